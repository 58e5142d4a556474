"""An xlsx workbook to rows (ECMA-376, part 1, 18).

It is read from its XML. As a stream, openpyxl gives no merged cells or conditional formats, and
gives a formula or its value but not both.
"""

import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats.raised import SCRIPTS
from rsconstants.readers.formats.workbooks import cells
from rsconstants.readers.formats.workbooks.cells import Cell, Font
from rsconstants.readers.formats.workbooks.workbook import MOST_COLUMNS, Area, Worksheet, workbook
from rsconstants.readers.formats.xml_stream import elements, links
from rsconstants.readers.sheet import Sheet, readable, too_many_cells, unknown

_MOST_ROWS = 1 << 20  # Excel's own limit.
_TRUE = ("1", "true")
_REFERENCE = re.compile(r"\$?([A-Z]{0,3})\$?(\d*)")
_ESCAPED = re.compile(r"_x(000[9AD]|005F)_")
_BUILT_IN = {
    **dict.fromkeys((1, 3, 5, 6, 37, 38, 41, 42), "0"),
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)), "yyyy"),
} | {9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "?/?", 13: "?/?", 46: "[h]", 48: "##0.0E+0"}
"""By its number, a format that gives the same digits, or the same kind of date."""


def read(parts: Mapping[str, bytes], main: str, tab: str | None) -> Sheet:
    sheets = [xml for name, xml in parts.items() if "worksheets/" in name]
    if sum(xml.count(b"v>") + xml.count(b"is>") for xml in sheets) > 2 * MOST_CELLS:
        raise too_many_cells()  # Each cell has a tag that opens its value, and one that closes it.
    with readable("xlsx workbook"):
        return workbook("xlsx", _Book(parts, main).worksheets(tab), tab)


class _Book:
    """What the worksheets share."""

    def __init__(self, parts: Mapping[str, bytes], main: str) -> None:
        self.parts = dict(parts)
        self.links = links(parts, main)
        self.main = list(elements(parts[main]))
        settings = {name: value for one in self.main for name, value in one.items()}
        self.from_1904 = settings.get("date1904") in _TRUE
        # A program that cannot calculate stores 0 for each formula, and asks that this be done.
        self.stale = settings.get("fullCalcOnLoad") in _TRUE
        shared = {kind: parts.get(path) for _, kind, path in self.links}
        strings = elements(shared.get("sharedStrings") or b"<sst/>", ("si",))
        self.strings = [_runs(one) for one in strings if one.tag == "si"]
        self.texts: dict[tuple[int, Font], Cell] = {}
        lists = ("numFmts", "fonts", "cellXfs", "dxfs")
        styles = {one.tag: list(one) for one in elements(shared.get("styles") or b"<a/>", lists)}
        forms = _BUILT_IN | {
            int(one.attrib["numFmtId"]): one.attrib["formatCode"]
            for one in styles.get("numFmts", ())
        }
        fonts = dict(enumerate(map(_font, styles.get("fonts", ()))))
        self.styles = {
            at: (forms.get(int(xf.get("numFmtId", 0)), ""), fonts.get(int(xf.get("fontId", 0))))
            for at, xf in enumerate(styles.get("cellXfs", ()))
        }
        self.rule_formats = {
            str(at): one.find("numFmt") for at, one in enumerate(styles.get("dxfs", ()))
        }

    def worksheets(self, tab: str | None) -> Iterator[Worksheet]:
        paths = {key: path for key, kind, path in self.links if kind == "worksheet"}
        for entry in self.main:
            key = next((value for name, value in entry.items() if name.endswith("}id")), "")
            if entry.tag == "sheet" and key in paths:
                hidden = entry.get("state", "visible") != "visible"
                worksheet = Worksheet(entry.attrib["name"], hidden)
                if tab in (None, worksheet.name):
                    self._fill(worksheet, self.parts.pop(paths[key]))  # No part is read twice.
                yield worksheet

    def _fill(self, worksheet: Worksheet, xml: bytes) -> None:
        row = column = -1
        for element in elements(xml, ("c", "conditionalFormatting")):
            if element.tag == "c":
                place = element.get("r")
                column = _column(place.rstrip("0123456789")) if place else column + 1
                if len(element):
                    worksheet.put(row, column, self._cell(element))
            elif element.tag == "row":
                row, column = int(float(element.get("r", row + 2))) - 1, -1
                if row >= _MOST_ROWS:
                    raise ValueError("a row lies beyond the last")
            elif element.tag == "mergeCell":
                worksheet.merged.append(_area(element.attrib["ref"]))
            elif element.tag == "conditionalFormatting":
                worksheet.conditional += self._conditional(element)
            if element.tag in ("row", "col") and element.get("hidden") in _TRUE:
                worksheet.hides_rows_or_columns = True

    def _conditional(self, element: Element) -> list[tuple[Area, str | None]]:
        found = [self.rule_formats.get(rule.get("dxfId", "")) for rule in element]
        found += element.iter("numFmt")  # Since Excel 2010, a rule may hold its own format.
        forms = {one.get("formatCode") for one in found if one is not None}
        if not forms:
            return []
        form = forms.pop() if len(forms) == 1 else None
        areas = element.get("sqref") or element.findtext("sqref", "")
        return [(_area(area), form) for area in areas.split()]

    def _cell(self, element: Element) -> Cell:
        kind, value = element.get("t", "n"), element.findtext("v")
        form, font = self.styles.get(int(element.get("s") or 0), ("", None))
        font = font or cells.PLAIN
        if (inline := element.find("is")) is not None:
            return _text(_runs(inline), font)
        if element.find("f") is not None:
            missing = not value and kind not in ("s", "str")
            if missing or (self.stale and value in ("0", "0.0")):
                return cells.NEVER_CALCULATED
        return self._value(kind, value, form, font) if value else cells.EMPTY

    def _value(self, kind: str, value: str, form: str, font: Font) -> Cell:
        if kind == "n":
            number = int(value) if value.lstrip("-").isdecimal() else float(value)
            return cells.number_cell(number, form, font, self.from_1904)
        if kind == "s":
            if (key := (int(value), font)) not in self.texts:
                self.texts[key] = _text(self.strings[int(value)], font)
            return self.texts[key]
        if kind == "e":
            return cells.error_cell(value)
        if kind == "b":
            return Cell(str(value in _TRUE))
        if kind == "d":
            return Cell(value.replace("T", " ").removesuffix("Z"))
        known = kind in ("str", "inlineStr")
        return cells.text_cell([(value if known else unknown(f"a value of type {kind}"), font)])


def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper()[:4]:  # Four letters already lie beyond the last column.
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _area(text: str) -> Area:
    """Such as B2, B2:D9, B:D or 2:9."""
    corners = [_REFERENCE.findall(corner)[0] for corner in text.upper().split(":")]
    (left, top), (right, bottom) = corners[0], corners[-1]
    last = _column(right) if right else MOST_COLUMNS
    return Area(int(top or 1) - 1, int(bottom or _MOST_ROWS) - 1, _column(left or "A"), last)


def _font(properties: Element) -> Font:
    values = {one.tag: one.get("val", "true") for one in properties}
    return Font(SCRIPTS.get(values.get("vertAlign", ""), 0), values.get("strike") in _TRUE)


def _runs(string: Element) -> list[tuple[str, Font | None]]:
    """A run with no font of its own takes the cell's."""
    runs: list[tuple[str, Font | None]] = []
    font = None
    for child in string:
        if child.tag == "t":
            runs.append((_ESCAPED.sub(lambda code: chr(int(code[1], 16)), child.text or ""), font))
        elif child.tag == "r":
            runs += _runs(child)
        elif child.tag == "rPr":
            font = _font(child)
        elif child.tag not in ("rPh", "phoneticPr"):  # These say how Japanese is pronounced.
            runs.append((unknown(f"<{child.tag}>"), font))
    return runs


def _text(runs: list[tuple[str, Font | None]], cell_font: Font) -> Cell:
    return cells.text_cell([(text, font or cell_font) for text, font in runs])
