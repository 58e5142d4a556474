"""Cells that span rows or columns, laid out on a plain grid."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.sheet import Row, too_many_cells


class Spanning(NamedTuple):
    text: str
    columns: int = 1
    rows: int = 1


def count_of(text: str | None) -> int:
    """A span as an attribute gives it. Nonsense counts as 1. Twelve digits exceed every limit."""
    digits = (text or "").strip()
    return int(digits[:12]) if digits.isascii() and digits.isdecimal() else 1


def expanded(rows: Iterable[tuple[Row, Sequence[Spanning]]]) -> Iterator[Row]:
    """A cell is repeated in each row that it spans, and leaves its further columns empty."""
    reaching: dict[int, dict[int, Spanning]] = {}  # By table, then by column.
    total = 0
    for row, cells in rows:
        above, waiting = reaching.pop(row.part, {}), list(reversed(cells))
        texts: list[str] = []
        below = reaching[row.part] = {}
        while waiting or above:
            if len(texts) in above:
                cell = above.pop(len(texts))
            else:
                cell = waiting.pop() if waiting else Spanning("")
            if cell.rows > 1:
                below[len(texts)] = cell._replace(rows=cell.rows - 1)
            total += cell.columns if cell.text or cell.columns > 1 or cell.rows > 1 else 0
            if total > MOST_CELLS:
                raise too_many_cells()
            for covered in range(len(texts) + 1, len(texts) + cell.columns):
                above.pop(covered, None)
            texts += [cell.text, *[""] * (cell.columns - 1)]
        yield row._replace(cells=texts, width=len(texts) if len(texts) > 1 else None)
