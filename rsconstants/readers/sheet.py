"""What every kind of file becomes: rows of text that know their place."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rsconstants._errors import DataError
from rsconstants.constants.constant import MOST_CELLS

MOST_BYTES = 50_000_000
Span = tuple[int, int]


class Row(NamedTuple):
    """One line. Cells are trimmed, and empty ones at the end are dropped."""

    line: int
    cells: list[str]
    spans: Sequence[Span] | None = None
    """For text split at spaces, where an empty cell leaves no trace: the extent of each cell."""
    tab: str | None = None
    """The worksheet's name."""
    shown: Mapping[int, str] | None = None
    """By column, a worksheet's number as its format displays it."""

    @property
    def filled(self) -> list[str]:
        return [text for text in self.cells if text]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def place(self, column: int | None = None) -> str:
        """Where to look, counting from 1."""
        if self.tab is None:
            return f"line {self.line}" + ("" if column is None else f", column {column + 1}")
        from openpyxl.utils import get_column_letter

        if column is None:
            return f"{self.tab} row {self.line}"
        return f"{self.tab}!{get_column_letter(column + 1)}{self.line}"


class Sheet(NamedTuple):
    """The rows that are not empty, and in words how they were read."""

    rows: list[Row]
    how: str
    semicolons: bool = False


def too_many_cells() -> DataError:
    return DataError(f"the file has more than {MOST_CELLS:,} cells, which is the limit.")


def refuse_many_numbers(text: str, ends: str) -> None:
    """Count the numbers that stand before one of `ends`, which is far quicker than parsing."""
    if len(text) > MOST_CELLS:
        shapes = text.encode().translate(bytes.maketrans(b"123456789", b"0" * 9))
        if sum(shapes.count(b"0" + end.encode()) for end in ends) > MOST_CELLS:
            raise too_many_cells()


def collect(rows: Iterable[Row]) -> list[Row]:
    """Trim the rows and drop the empty ones, stopping as soon as there are too many cells."""
    kept, count = [], 0
    for row in rows:
        cells = [cell.strip() for cell in row.cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            count += len(cells) - cells.count("")
            if count > MOST_CELLS:
                raise too_many_cells()
            row.cells[:] = cells
            kept.append(row)
    return kept


def line_up(spans: Sequence[Span], columns: Sequence[Span]) -> list[int] | None:
    """The column that each span stands under, if each overlaps exactly one, and a different one."""
    found, start = [], 0
    for left, right in spans:
        while start < len(columns) and columns[start][1] <= left:
            start += 1
        if start == len(columns) or columns[start][0] >= right:
            return None
        if start + 1 < len(columns) and columns[start + 1][0] < right:
            return None
        found.append(start)
        start += 1
    return found


def widen(columns: Sequence[Span], spans: Sequence[Span]) -> list[Span]:
    """Each column stretched to take in a full row's cell."""
    return [(min(a, c), max(b, d)) for (a, b), (c, d) in zip(columns, spans, strict=True)]
