"""A Word document to rows. Each paragraph, and each row of a table, counts as a line."""

import functools
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats import plain
from rsconstants.readers.formats.raised import NUDGE, SCRIPTS, Run
from rsconstants.readers.formats.spans import Spanning, count_of, expanded
from rsconstants.readers.formats.styled import (
    STRUCK,
    as_cell,
    as_prose,
    in_doubt,
    in_font,
    is_decoration,
    printed,
)
from rsconstants.readers.formats.word.styles import OFF, Styles, value_of
from rsconstants.readers.formats.xml_stream import tree
from rsconstants.readers.notation import looks_numeric
from rsconstants.readers.sheet import (
    Row,
    Sheet,
    Unread,
    collect,
    readable,
    too_many_cells,
    unknown,
)

_WRAPPERS = re.compile(
    "sdt|sdtContent|customXml|smartTag|hyperlink|ins|moveTo|fldSimple|dir"
    "|oMathPara|oMath|sSub|sSup|sSubSup|e|box"
)
_SILENT = re.compile(
    r"\w+Pr|tblPrEx|tblGrid|\w+(?:Start|End)|del|moveFrom|proofErr|lastRenderedPageBreak"
    r"|softHyphen|delText|delInstrText|(?:footnote|endnote|comment)Reference"
)
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_DRAWINGS = ("drawing", "pict", "object")
_PICTURES = {"blip", "imagedata", "chart", "relIds", "OLEObject", "contentPart", "textpath"}
_SILENT_FIELD = re.compile(r"(?i)\s*(?:XE|TC|TA|RD|SET|SEQ|ADDIN|PRIVATE|MACROBUTTON MT\w+)\b")
_SIDE_PART = re.compile(r"(?:header|footer|footnotes|endnotes|comments)\d*\.xml")
_MOST_ELEMENTS = 5 * MOST_CELLS  # The plainest cell has four, and its row has one.
_UNITS_PER_PIXEL = 9525  # Word counts 914,400 units to an inch, and an inch is 96 pixels.
_FEWEST_NUMBERS = 4  # Fewer are a date or a page number.


def read(parts: dict[str, bytes], main: str) -> Sheet:
    folder = main[: main.rfind("/") + 1]
    beside = {name.removeprefix(folder): xml for name, xml in parts.items()}
    with readable("Word document"):
        styles = next((name for name in beside if re.fullmatch(r"styles\d*\.xml", name)), "")
        document = _Document(Styles(_parsed(beside.get(styles, b"<styles/>"))))
        bodies = _parsed(parts[main]).findall("body")
        rows = collect(row for body in bodies for row in document.rows(body, None))
        for name, xml in beside.items():
            if _SIDE_PART.fullmatch(name) and _may_hold_table(_parsed(xml)):
                reason = "it may hold a table, and only the document's body is read"
                document.unread.append(Unread(f"the part {name.removesuffix('.xml')}", reason))
    return Sheet(rows, "Word", unread=tuple(dict.fromkeys(document.unread)))


def _parsed(xml: bytes) -> Element:
    """Without namespaces, which differ between Word's strict and usual files."""
    if xml.count(b"<") - xml.count(b"</") > _MOST_ELEMENTS:
        raise too_many_cells()
    root = tree(xml)
    local = functools.cache(lambda name: name.rpartition("}")[2])
    for element in root.iter():
        if items := element.items():
            element.attrib = {local(name): value for name, value in items}
    return root


def _may_hold_table(part: Element) -> bool:
    """Whether it has several numbers that stand alone, in cells or between tabs."""
    breaks = {"p": "\t", "tab": "\t"}
    text = "".join(
        one.text or "" if one.tag == "t" else breaks.get(one.tag, "") for one in part.iter()
    )
    return sum(looks_numeric(cell.strip()) for cell in text.split("\t")) >= _FEWEST_NUMBERS


def _children(parent: Element) -> Iterator[Element]:
    """The elements that may print, taken out of what only wraps them."""
    for child in parent:
        if child.tag == "AlternateContent":  # Each of its children holds the same content.
            if len(child):
                yield from _children(child[0])
        elif _WRAPPERS.fullmatch(child.tag) and (len(child) or child.tag != "fldSimple"):
            yield from _children(child)
        elif not _SILENT.fullmatch(child.tag):
            yield child


def _text_boxes(parent: Element) -> Iterator[Element]:
    for child in _children(parent):
        if child.tag == "txbxContent":
            yield child
        else:
            yield from _text_boxes(child)


def _rise(properties: dict[str, str]) -> float:
    position = properties.get("position", "0")
    rise = SCRIPTS.get(properties.get("vertAlign", ""), 0)
    if re.search("[1-9]", position):
        return rise - NUDGE if position.startswith("-") else rise + NUDGE
    return rise


class _Document:
    def __init__(self, styles: Styles) -> None:
        self.unread: list[Unread] = []
        self._styles = styles
        self._line = 0
        self._fields: list[list[str]] = []
        """The instructions so far of each field whose result has not begun."""
        self._drawings: list[Element] = []

    def rows(self, parent: Element, table: str | None) -> Iterator[Row]:
        """`table` names the style of the table around `parent`."""
        runs: list[Run] = []
        for element in _children(parent):
            if element.tag == "p":
                self._line += 1
                self._drawings = []
                runs += self._paragraph(element, table)
                if runs[-1:] == [Run("\n")]:
                    yield from self._lines(runs)
                    runs = []
                for drawing in self._drawings:
                    yield from self._beside_text(drawing)
            elif element.tag == "tbl":
                yield from self._table(element)
            else:
                place = f"the {element.tag} after line {self._line}"
                self.unread.append(Unread(place, "what it prints is not known"))
        yield from self._lines(runs)

    def _lines(self, runs: list[Run]) -> Iterator[Row]:
        if any(run.text.strip() for run in runs):
            for row in plain.spaced(as_prose(printed(runs))):
                yield row._replace(line=self._line)

    def _beside_text(self, drawing: Element) -> Iterator[Row]:
        tags = {one.tag: one for one in drawing.iter()}
        is_equation = "Equation" in tags.get("OLEObject", drawing).get("ProgID", "")
        sizes = [tags.get("extent", drawing).get(side) for side in ("cx", "cy")]
        is_small = all(sizes) and is_decoration(
            *(count_of(one) / _UNITS_PER_PIXEL for one in sizes)
        )
        if tags.keys() & _PICTURES and not is_equation and not is_small:
            place = f"the picture or object on line {self._line}"
            self.unread.append(Unread(place, "it may show a table"))
        for box in _text_boxes(drawing):
            yield from self.rows(box, None)

    def _table(self, table: Element) -> Iterator[Row]:
        style, part = value_of(table, "tblPr/tblStyle"), self._line + 1
        waiting: list[tuple[Row, list[Spanning]]] = []
        for row in _children(table):
            cells = [one for one in _children(row) if one.find("tcPr/cellDel") is None]
            is_deleted = row.find("trPr/del") is not None
            spans = [] if is_deleted else [self._cell(cell, style) for cell in cells]
            if spans and self._is_row_number(cells[0], style):
                spans[0] = spans[0]._replace(text="")
            holds_table = next(row.iter("tbl"), None) is not None and not is_deleted
            if holds_table and not any(looks_numeric(span.text) for span in spans):
                # The row only lays out the page.
                yield from expanded(waiting)
                waiting = []
                for cell in cells:
                    yield from self.rows(cell, style)
                continue
            if before := count_of(value_of(row, "trPr/gridBefore") or "0"):
                spans.insert(0, Spanning("", before))
            self._line += 1
            waiting.append((Row(self._line, (), part=part), spans))
        yield from expanded(waiting)

    def _cell(self, cell: Element, table: str | None) -> Spanning:
        """Word keeps a cell under a merged one, and does not print it."""
        layout = {one.tag: one.get("val") for listed in cell.findall("tcPr") for one in listed}
        columns = count_of(layout.get("gridSpan")) or 1
        if any(layout.get(merge, "restart") != "restart" for merge in ("vMerge", "hMerge")):
            return Spanning("", columns)
        runs: list[Run] = []
        for element in _children(cell):
            if element.tag != "p":
                runs.append(Run(unknown(f"Word's <{element.tag}>")))
                continue
            own = self._paragraph(element, table)
            if self._is_listed(element, table) and not printed(own)[:1].isalpha():
                runs.append(Run(unknown("the number or bullet of a list")))
            runs += own
        return Spanning(as_cell(runs), columns)

    def _is_row_number(self, cell: Element, table: str | None) -> bool:
        """An empty item of a list, in the first column, only counts the rows."""
        match list(_children(cell)):
            case [only] if next(_children(only), None) is None:
                return self._is_listed(only, table)
        return False

    def _is_listed(self, paragraph: Element, table: str | None) -> bool:
        layout = paragraph.find("pPr")
        if layout is None:
            return False
        styled = self._styles.of(layout, table, value_of(layout, "pStyle")).get("numId", "0")
        return (value_of(layout, "numPr/numId") or styled) != "0"

    def _paragraph(self, paragraph: Element, table: str | None) -> list[Run]:
        """It ends in a line break, unless its mark is hidden or deleted."""
        layout = paragraph.find("pPr")
        style = None if layout is None else value_of(layout, "pStyle")
        runs = list(self._runs(paragraph, table, style))
        if self._fields:
            self._fields.clear()
            runs.append(Run(unknown("a field that does not end")))
        mark = {} if layout is None else self._styles.of(layout, table, style)
        if mark.get("vanish", "0") in OFF and not mark.keys() & {"del", "moveFrom"}:
            runs.append(Run("\n"))
        return runs

    def _runs(self, parent: Element, table: str | None, style: str | None) -> Iterator[Run]:
        for element in _children(parent):
            if element.tag == "r":
                yield from self._run(element, self._styles.of(element, table, style))
            elif element.tag in SCRIPTS:
                for run in self._runs(element, table, style):
                    yield Run(run.text, run.rise + SCRIPTS[element.tag])
            else:
                yield Run(unknown(f"Word's <{element.tag}>"))

    def _run(self, run: Element, properties: dict[str, str]) -> Iterator[Run]:
        for element in _children(run):
            is_field = element.tag in ("fldChar", "instrText")
            text = self._field(element) if is_field else ""
            if self._fields or properties["vanish"] not in OFF:
                continue
            if not is_field:
                text = self._text(element, properties.get("font", ""))
            if properties["strike"] not in OFF or properties.get("dstrike", "0") not in OFF:
                text = in_doubt(text, STRUCK)
            if "regional" in properties:
                text = in_doubt(text, "the table's style may hide or raise it")
            if text:
                yield Run(text, _rise(properties))

    def _field(self, element: Element) -> str:
        """A field prints its stored result. Without one, Word draws it from its instructions."""
        step = element.get("fldCharType")
        if step == "begin":
            self._fields.append([])
        elif not self._fields:
            return ""
        elif step is None:
            self._fields[-1].append(element.text or "")
        elif step == "separate":
            # A field inside the instructions of another prints nothing, not even its result.
            if len(self._fields) == 1:
                self._fields.pop()
        elif not _SILENT_FIELD.match(instructions := "".join(self._fields.pop())):
            return unknown(f"the field {instructions.strip()}")
        return ""

    def _text(self, element: Element, font: str) -> str:
        if element.tag == "t":
            return in_font((element.text or "").replace("\n", " "), font)
        if element.tag == "sym" and re.fullmatch(
            r"(?i)[0-9a-cef][0-9a-f]{3}", element.get("char", "")
        ):
            return in_font(
                chr(int(element.attrib["char"], 16)), element.get("font", "Symbol").lower()
            )
        if element.tag in _DRAWINGS:
            self._drawings.append(element)
            if not {one.tag for one in element.iter()} & {*_PICTURES, "t", "inline"}:
                return ""  # A floating line or box, such as the diagonal of a corner cell.
            return unknown("a picture, text box or object")
        return _CHARACTERS.get(element.tag) or unknown(f"Word's <{element.tag}>")
