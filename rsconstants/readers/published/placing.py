"""Choose how a table's cells are placed: under its header, by their keys, or in order."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rsconstants.readers.published import headed, keyed, stream
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNNAMED, Claim, Entry, in_words
from rsconstants.readers.published.flag_names import OPEN, named_by_flags
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.outline import Block
from rsconstants.readers.published.request import Request

_MOST_DESCRIBED = 4
"""How many headers the "Read as" line describes. This keeps the line short."""


class Placed(NamedTuple):
    claims: Sequence[Claim]
    request: Request
    """With the axes that the file has named."""
    how: Sequence[str]
    notes: Sequence[str] = ()

    @property
    def entries(self) -> list[Entry]:
        return [claim for claim in self.claims if isinstance(claim, Entry)]


def by_structure(blocks: Sequence[Block], request: Request, dialect: Dialect) -> Placed:
    """Place the cells by the table's own header and labels, as far as it has them."""
    first = blocks[0].rows[0]
    if "value" in request.rows and not blocks[0].header:
        labels = {at: name for at, name in enumerate(request.rows) if name != "value"}
        header = Header(first, labels, {request.rows.index("value"): ()}, long=True)
        blocks = [block._replace(header=header) for block in blocks]
    if all(block.header for block in blocks):
        return _under_headers(blocks, request, dialect)
    request = request.filled_in()
    if request.supplies_all and not _rows_print_labels(blocks[0], request, dialect):
        return in_order(blocks, request, dialect)
    return Placed(
        list(keyed.place(blocks, request, dialect)), request, [f"no header{_axes(request)}"]
    )


def _rows_print_labels(block: Block, request: Request, dialect: Dialect) -> bool:
    """Whether the rows have keys, or are long form: a row for each cell, with all its labels."""
    first, axes = block.rows[0], request.axes
    if first.keys or dialect.words.sets(first.cells[0]):
        return True
    has_all = len(axes) > 1 and len(first.cells) == len(axes) + 1 and first.cells[0].isdecimal()
    return has_all and len(block.rows) == request.count(axes)


def in_order(blocks: Sequence[Block], request: Request, dialect: Dialect) -> Placed:
    claims = list(stream.place(blocks, request, dialect))
    placed = Placed(claims, request, [f"values in order{_axes(request)}"])
    caution = stream.caution(placed.entries, request)
    return placed._replace(notes=[caution] if caution else [])


def _axes(request: Request) -> str:
    ways = ((request.rows, "down"), (request.columns, "across"))
    said = " and ".join(f"{', '.join(names)} {way}" for names, way in ways if names)
    return f", with {said}" if said else ""


def _under_headers(blocks: Sequence[Block], request: Request, dialect: Dialect) -> Placed:
    ready: list[Block] = []
    how: dict[str, None] = {}
    for _, run in itertools.groupby(blocks, lambda block: id(block.header)):
        under = list(run)
        if printed := under[0].header:
            header = named_by_flags(printed, under[0].rows, request, dialect)
            ready += [block._replace(header=header) for block in under]
            how |= dict.fromkeys([_described(header), *_overruled(printed, header)])
    tables = itertools.groupby(ready, lambda block: block.table)
    claims = [claim for _, table in tables for claim in headed.place(list(table), dialect)]
    if not header.long:
        rows = tuple(name for name in header.labels.values() if name != UNNAMED)
        columns = tuple(name for name in header.across[::-1] if name != UNNAMED)
        request = request._replace(rows=request.rows or rows, columns=request.columns or columns)
    return Placed(claims, request, list(how)[:_MOST_DESCRIBED])


def _described(header: Header) -> str:
    labels = in_words(name for name in header.labels.values() if name != UNNAMED or not header.long)
    if not header.long:
        return f"a grid with {labels or 'no labels'} down and {in_words(header.across)} across"
    unused = ", ".join(header.heading(at) for at, name in header.labels.items() if name == UNNAMED)
    return f"long form with columns {labels}" + (f" (not used: {unused})" if unused else "")


def _overruled(before: Header, after: Header) -> Iterator[str]:
    pairs = [(name, after.labels.get(at, name)) for at, name in before.labels.items()]
    moved = after.across if UNNAMED in before.across else ()  # From the corner to the columns.
    for old, new in [*pairs, *zip(before.across, after.across, strict=False)]:
        if old not in (new, *OPEN, *moved) and new != UNNAMED:
            yield f"the flags overrule the file's heading: its {old} is read as {new}"
