"""Text that is split at spaces, where only a cell's position shows which column it is in."""

import itertools

from rsconstants._errors import DataError
from rsconstants.readers.conventions import are_numbered, starts_left_of
from rsconstants.readers.notation import looks_numeric
from rsconstants.readers.sheet import Row, Span, line_up, widen


def with_names_joined(row: Row) -> Row:
    """The words of a name such as `Policy 2` go in one cell, if wider gaps part the cells."""
    spans = list(row.spans or ())
    if all(right[0] - left[1] == 1 for left, right in itertools.pairwise(spans)):
        return row
    cells: list[str] = []
    joined: list[Span] = []
    for text, span in zip(row.cells, spans, strict=True):
        if joined and span[0] - joined[-1][1] == 1 and not looks_numeric(cells[-1]):
            cells[-1], joined[-1] = f"{cells[-1]} {text}", (joined[-1][0], span[1])
        else:
            cells.append(text)
            joined.append(span)
    return row._replace(cells=cells, spans=joined)


def lined_up(header: Row, body: list[Row]) -> tuple[Row, list[Row]]:
    """Put the cells of short rows under their headings by position, which must leave no doubt."""
    body = [with_names_joined(row) for row in body]
    header, columns = _header_over(body, header)
    for row in body:
        if len(row.cells) == len(columns) and row.spans:
            columns = widen(columns, row.spans)
    are_apart = all(left[1] <= right[0] for left, right in itertools.pairwise(columns))
    return header, [_placed(row, columns, are_apart) for row in body]


def _header_over(body: list[Row], header: Row) -> tuple[Row, list[Span]]:
    """The header with a cell for each column of the body, and where those columns stand."""
    width = max((len(row.cells) for row in body), default=0)
    needed = width - 1 if body and starts_left_of(body[0], header) else width
    if len(with_names_joined(header).cells) >= needed:
        header = with_names_joined(header)
    columns = list(header.spans or ())
    top = list(itertools.takewhile(lambda row: looks_numeric(row.cells[0]), body))
    if width == len(columns) + 1 and are_numbered(top):
        return header._replace(cells=["", *header.cells]), [(0, 1), *columns]
    return header, columns


def _placed(row: Row, columns: list[Span], are_apart: bool) -> Row:
    if len(row.cells) >= len(columns):
        return row
    places = line_up(row.spans or (), columns) if are_apart else None
    if places is None:
        raise DataError(
            f"{row.place()} has {len(row.cells)} of {len(columns)} cells, and the spacing does "
            "not show which columns they are in. Put a dash in each empty cell, or separate "
            "cells with commas or tabs."
        )
    by_column = dict(zip(places, row.cells, strict=True))
    return row._replace(cells=[by_column.get(at, "") for at in range(places[-1] + 1)])
