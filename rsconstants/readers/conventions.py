"""Habits of R, pandas and people that show in published tables and in files of results alike."""

from collections.abc import Sequence

from rsconstants.readers.notation import counts_up, is_blank
from rsconstants.readers.sheet import Row

INDEX_NAMES = "index|row|unnamed:? 0"
"""A pattern for the headings of a column that only numbers the rows."""
REMARK_NAMES = "(?:note|comment|remark)s?"
"""A pattern for the headings of a column of remarks."""


def are_numbered(rows: Sequence[Row]) -> bool:
    """Whether the first cells count the rows: from 1 as R does, or from 0 as pandas does."""
    return bool(rows) and counts_up([row.cells[0] for row in rows])


def starts_left_of(row: Row, header: Row) -> bool:
    """Whether the row's first cell ends before the header begins, as R's row names do."""
    return bool(row.spans and header.spans and row.spans[0][1] <= header.spans[0][0])


def is_mostly_numbers(texts: Sequence[str], numbers: int, names: int) -> bool:
    """The test for a row of data: numbers and dashes are more than half of its filled cells.

    `texts` are the filled cells, and `numbers` says how many of them are numbers. `names` says how
    many cells may hold the row's own name: those are not counted.
    """
    return numbers > 0 and 2 * (numbers + sum(map(is_blank, texts))) > len(texts) - names
