"""From the worksheets of any kind of workbook to one sheet."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rsconstants._errors import DataError
from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats.decoding import tidied
from rsconstants.readers.formats.workbooks.cells import EMPTY, Cell
from rsconstants.readers.formats.workbooks.number_formats import displayed
from rsconstants.readers.sheet import (
    MOST_BYTES,
    Row,
    Sheet,
    Unread,
    Unreadable,
    collect,
    joined,
    too_large,
    too_many_cells,
)

MOST_COLUMNS = 1 << 14  # Excel's own limit.
_MOST_VISITS = 4 * MOST_CELLS
"""Areas may overlap, so a small file could have its cells visited without end.

This many visits take a second or two, and let every cell lie in two areas.
"""


class Area(NamedTuple):
    """A rectangle of cells, counted from 0. The bottom row and right column belong to it."""

    top: int
    bottom: int
    left: int
    right: int


class Worksheet:
    def __init__(self, name: str, hidden: bool) -> None:
        self.name = name
        self.hidden = hidden
        self.hides_rows_or_columns = False
        self.cells: dict[int, dict[int, Cell]] = {}
        self.merged: list[Area] = []
        self.conditional: list[tuple[Area, str | None]] = []
        """Where conditional formatting may set a number format, and that format if it is known."""

    def put(self, row: int, column: int, cell: Cell) -> None:
        if row < 0 or not 0 <= column < MOST_COLUMNS:
            raise ValueError("a cell lies outside its worksheet")
        if cell.text:
            self.cells.setdefault(row, {})[column] = cell


def workbook(kind: str, worksheets: Iterable[Worksheet], tab: str | None) -> Sheet:
    """The rows of every visible worksheet, or of the one named by `tab`."""
    chosen, unread = _chosen(list(worksheets), tab)
    filled = (row.values() for one in chosen for row in one.cells.values())
    if sum(len(cell.text) for cells in filled for cell in cells) > MOST_BYTES:
        raise too_large("unpacks to")  # Many cells can share one long text.
    rows = collect(row for one in chosen for row in _rows(one))
    how = f"{kind} ({', '.join(dict.fromkeys(row.tab or '' for row in rows))})"
    if any(one.hides_rows_or_columns for one in chosen):
        how += ", with its hidden rows or columns included"
    return Sheet(rows, how, unread=tuple(unread))


def _chosen(every: list[Worksheet], tab: str | None) -> tuple[list[Worksheet], list[Unread]]:
    if tab is None:
        hidden = (one.name for one in every if one.hidden and one.cells)
        unread = [Unread(f"the worksheet {name}", "it is hidden") for name in hidden]
        return [one for one in every if not one.hidden], unread
    if named := [one for one in every if one.name == tab]:
        return named, []
    names = ", ".join(one.name for one in every)
    raise DataError(f"there is no sheet {tab!r}: give --sheet one of {names}.")


def _rows(worksheet: Worksheet) -> Iterator[Row]:
    _mark_conditional(worksheet)
    _mark_covered(worksheet)
    for row, cells in sorted(worksheet.cells.items()):
        texts = [""] * (max(cells) + 1)
        for column, cell in cells.items():
            texts[column] = cell.text if cell.text.isascii() else joined([cell.text], tidied)
        shown = {column: cell.shown for column, cell in cells.items() if cell.shown is not None}
        yield Row(row + 1, texts, tab=worksheet.name, shown=shown or None)


def _mark_conditional(worksheet: Worksheet) -> None:
    """Mark the cells whose displayed digits a rule may change. The rules are never run."""
    forms: dict[tuple[int, int], str | None] = {}
    for rule, row, column in _filled(worksheet, [area for area, _ in worksheet.conditional]):
        form = worksheet.conditional[rule][1]
        if forms.setdefault((row, column), form) != form:
            forms[row, column] = None
    for (row, column), form in forms.items():
        text, shown = worksheet.cells[row][column]
        if shown is not None and (form is None or displayed(float(text), form) != shown):
            reason = "conditional formatting may change the digits that it displays"
            worksheet.cells[row][column] = Cell(text, Unreadable(shown, reason))


def _mark_covered(worksheet: Worksheet) -> None:
    """A merged cell displays only its first value. The same value may be repeated under it."""
    for index, row, column in _filled(worksheet, worksheet.merged):
        area, cells = worksheet.merged[index], worksheet.cells[row]
        if cells[column].text != worksheet.cells.get(area.top, {}).get(area.left, EMPTY).text:
            cells[column] = Cell(Unreadable(cells[column].text, "it is hidden under a merged cell"))


def _filled(worksheet: Worksheet, areas: list[Area]) -> Iterator[tuple[int, int, int]]:
    """Each filled cell of each area: the area's index, the row and the column."""
    rows, visits = sorted(worksheet.cells), 0
    for index, area in enumerate(areas):
        span = range(area.left, area.right + 1)
        for row in rows[bisect_left(rows, area.top) : bisect_right(rows, area.bottom)]:
            cells = worksheet.cells[row]
            columns = span if len(span) < len(cells) else list(cells)
            visits += len(columns) + 1
            if visits > _MOST_VISITS:
                raise too_many_cells()
            yield from ((index, row, at) for at in columns if at in cells and at in span)
