"""A grid as an xlsx workbook: a worksheet for each block of the table that `tables` lays out."""

import io
import math
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter

from rsconstants._errors import DomainError
from rsconstants.api.grids import Grid
from rsconstants.constants.case import Solution, show
from rsconstants.reports.formats import Order, Packer
from rsconstants.reports.numbers import Rounding, Style
from rsconstants.reports.tables import Layout, caption, choose_layout, headings
from rsconstants.text import settings

# Excel's limits. That of 1,048,576 rows is beyond a table's own limit on cells.
_MOST_COLUMNS = 16_384
_LONGEST_NAME = 31
_WIDEST_COLUMN = 255
_MOST_DIGITS = 15
_MOST_DECIMALS = 20
"""Excel's formats go to 30, and LibreOffice's to 20."""
_MOST_SHEETS = 50
"""More tabs than this are harder to search than rows are."""
_WIDEST_PAGE = 200
"""In characters. A wider table is printed on several pages, and not shrunk to one."""
_TEXT = "General"
_BOLD = Font(name="Calibri", size=11, bold=True)
_KEPT_AS_TEXT = " Values too long for a spreadsheet's numbers are kept as text."


class _Entry(NamedTuple):
    """What a cell holds, the number format that shows it, and how many characters that takes."""

    content: str
    form: str
    width: int


_Sheet: TypeAlias = Any
"""A write-only worksheet. The published types of openpyxl lack most of its attributes."""
Rows = Sequence[Sequence[_Entry | None]]


def writer(form: str, order: Order) -> Packer:
    layout = choose_layout(order.axes, order.rows, order.columns)
    if math.prod(len(order.axes[name]) for name in layout.blocks) > _MOST_SHEETS:
        layout = Layout([], layout.blocks + layout.rows, layout.columns)
    columns = len(layout.rows) + math.prod(len(order.axes[name]) for name in layout.columns)
    if columns > _MOST_COLUMNS:
        raise DomainError(
            f"a worksheet of {columns:,} columns is not allowed: the limit is {_MOST_COLUMNS:,}. "
            f"List {layout.columns[0]} in --rows."
        )
    return partial(_pack, layout, order.style)


def _pack(layout: Layout, style: Style, grid: Grid) -> bytes:
    # A value may refuse its decimals, so all are rounded before openpyxl opens any file.
    values = [
        cell and _value(cell, side, style)
        for cell, side in zip(grid.cells, grid.sides, strict=True)
    ]
    title, conventions = caption(grid, layout, style)
    if any(one and one.form == _TEXT and one.content != "inf" for one in values):
        conventions += _KEPT_AS_TEXT
    across, blocks = grid.along(layout.columns), grid.along(layout.blocks)
    down = [([*map(_label, labels)], offset) for labels, offset in grid.along(layout.rows)]
    names, heads = _names(layout.blocks, [block for block, _ in blocks]), headings(grid, layout)
    book = Workbook(write_only=True)
    book.properties.title, book.properties.creator = title, "rsconstants"
    for name, (block, start) in zip(names, blocks, strict=True):
        lead = [title, conventions, "", *filter(None, [settings(layout.blocks, block)])]
        rows = [
            [*labels, *(values[start + offset + step] for _, step in across)]
            for labels, offset in down
        ]
        sheet = book.create_sheet(name or grid.constant.name)
        if any(any(row[len(layout.rows) :]) for row in rows):
            _fill(sheet, lead, heads, rows, len(layout.rows))
        else:
            _introduce(sheet, [*lead, "None of these cells exists."])
        sheet.close()
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def _value(solution: Solution, safe_side: int, style: Style) -> _Entry:
    """In full, unless a number format could not give the digits that were asked for.

    A format only rounds to nearest, and `digits` computes few more than it shows.
    """
    text = style.text(solution, safe_side)
    in_full = style.rounding is Rounding.NEAREST and not style.digits
    return _number(text, str(solution.value) if in_full else text)


def _label(value: object) -> _Entry:
    text = show(value)
    return _words(text) if isinstance(value, str | bool) else _number(text, text)


def _words(text: str) -> _Entry:
    return _Entry(text, _TEXT, len(text))


def _number(text: str, content: str) -> _Entry:
    """A number that is displayed with the digits of `text`, or that text if none can be."""
    number, (mantissa, _, exponent) = Decimal(text), text.partition("e")
    decimals = len(mantissa.partition(".")[2])
    if (
        not number.is_finite()
        or len(number.as_tuple().digits) > _MOST_DIGITS
        or decimals > _MOST_DECIMALS
        or abs(number.adjusted()) > 307
    ):
        return _words(text)
    if exponent:  # A spreadsheet prints the exponent's sign, which takes one more character.
        return _Entry(content, _format(decimals) + "E+00", len(text) + 1)
    return _Entry(content, _format(decimals), len(text))


@lru_cache
def _format(decimals: int) -> str:
    return f"{0:.{decimals}f}"


def _names(parameters: Sequence[str], blocks: Sequence[Sequence[object]]) -> list[str]:
    """For the tabs: as much of each block's setting as fits. A name cannot hold the * of P*."""
    for spell in ("{} = {}".format, "{1}".format):
        names = [", ".join(map(spell, parameters, map(show, block))) for block in blocks]
        if max(map(len, names)) <= _LONGEST_NAME:
            return names
    return [f"Block {number}" for number in range(1, len(blocks) + 1)]


def _fill(
    sheet: _Sheet, lead: Sequence[str], heads: Sequence[str], rows: Rows, labels: int
) -> None:
    """The lines that lead up to a table, its headings, and rows that start with their labels."""
    widths = [
        # The margin is for a wider font than the one asked for.
        min(_WIDEST_COLUMN, 2 + 1.15 * max(len(head), *(one.width if one else 0 for one in column)))
        for head, column in zip(heads, zip(*rows, strict=True), strict=True)
    ]
    _arrange(sheet, widths, len(lead) + 1, labels)
    _introduce(sheet, lead)
    right, ruled = Alignment(horizontal="right"), Border(bottom=Side(style="thin"))
    sheet.append(
        [_cell(sheet, _words(head), font=_BOLD, alignment=right, border=ruled) for head in heads]
    )
    # Styling costs more than writing, so one cell of each style is filled again and again.
    styled: dict[tuple[str, bool], Cell] = {}

    def cell(entry: _Entry, is_label: bool) -> Cell:
        if (key := (entry.form, is_label)) not in styled:
            styled[key] = _cell(sheet, entry, alignment=right, font=_BOLD if is_label else None)
        return _holding(styled[key], entry)

    for row in rows:
        sheet.append(entry and cell(entry, at < labels) for at, entry in enumerate(row))


def _introduce(sheet: _Sheet, lines: Sequence[str]) -> None:
    """In bold, but for the second line, which has the conventions."""
    for at, line in enumerate(lines):
        sheet.append([_cell(sheet, _words(line), font=None if at == 1 else _BOLD)] if line else [])


def _cell(sheet: _Sheet, entry: _Entry, **styles: object) -> Cell:
    cell = WriteOnlyCell(sheet)
    for name, style in {"number_format": entry.form, **styles}.items():
        if style is not None:
            setattr(cell, name, style)
    return _holding(cell, entry)


def _holding(cell: Cell, entry: _Entry) -> Cell:
    """Left to itself, openpyxl cuts a float to 16 digits, and takes `=...` for a formula."""
    cell.value = entry.content
    cell.data_type = "s" if entry.form == _TEXT else "n"
    return cell


def _arrange(sheet: _Sheet, widths: Sequence[float], top: int, left: int) -> None:
    """Keep the `top` rows and `left` columns in sight, on the screen and on every page."""
    for number, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(number)].width = round(width, 1)
    sheet.freeze_panes = f"{get_column_letter(left + 1)}{top + 1}"
    sheet.print_title_rows = f"1:{top}"
    sheet.page_setup.orientation = "landscape"
    if sum(widths) <= _WIDEST_PAGE:
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    else:
        sheet.print_title_cols = f"A:{get_column_letter(left)}"
