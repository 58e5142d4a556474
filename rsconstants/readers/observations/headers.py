"""Headers that are not one full row: those of several rows, and those that lack a first cell."""

import itertools
from collections.abc import Callable

from rsconstants.readers.conventions import are_numbered
from rsconstants.readers.notation import looks_numeric
from rsconstants.readers.observations.words import COUNTER, STATISTIC, says
from rsconstants.readers.sheet import Row

_MOST_FACTORS = 5
"""In a header with a row for each factor. Further rows of words are taken for data."""


def with_whole_header(
    header: Row, body: list[Row], holds_data: Callable[[Row], bool]
) -> tuple[Row, list[Row]]:
    """A header with one name for each column, and the rows that are left under it."""
    if len(body) > 2 and _names_statistics(body[0]):
        depth = 1 if holds_data(body[1]) else 2  # A third row names the index.
        levels = [row.cells for row in (header, *body[:depth])]
        columns = itertools.zip_longest(*levels, fillvalue="")
        names = [" ".join(filter(None, words)) for words in columns]
        return header._replace(cells=names), body[depth:]
    if factors := _rows_of_factors(header, body):
        index, *data = body[len(factors) - 1 :]
        names = [
            ", ".join(f"{row.cell(0)}={row.cell(at)}" for row in factors)
            for at in range(1, len(header.cells))
        ]
        return header._replace(cells=[index.cell(0), *names]), data
    if _has_row_numbers_of_r(header, body):
        return header._replace(cells=["", *header.cells]), body
    return header, body


def _names_statistics(row: Row) -> bool:
    """Statistics under the names of their responses, as pandas writes an aggregate."""
    are_statistics = all(says(STATISTIC, text) for text in row.filled)
    return are_statistics and not row.cell(0) and "mean" in row.filled and len(row.filled) > 1


def _rows_of_factors(header: Row, body: list[Row]) -> list[Row]:
    """pandas writes a row for each factor, and then the name of the index on a row of its own."""
    top = body[:_MOST_FACTORS]
    worded = list(itertools.takewhile(lambda row: not looks_numeric(row.cells[0]), top))
    if not header.cell(0) or not 1 < len(worded) < len(body):
        return []
    *factors, index = worded
    is_index = len(index.cells) == 1 and says(COUNTER, index.cells[0])
    are_full = all(len(row.filled) == len(header.cells) for row in factors)
    return [header, *factors] if is_index and are_full else []


def _has_row_numbers_of_r(header: Row, body: list[Row]) -> bool:
    """R numbers its rows from 1, and writes no heading over the numbers."""
    is_one_wider = all(len(row.cells) == len(header.cells) + 1 for row in body)
    return is_one_wider and are_numbered(body) and body[0].cells[0] == "1"
