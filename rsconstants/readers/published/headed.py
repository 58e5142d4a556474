"""Place the cells of a table that has a header."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rsconstants.readers.notation import has_decimals, is_blank, is_count, is_value
from rsconstants.readers.published.alignment import columns_of, extents, without_remark
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import (
    LONE_NUMBER,
    UNNAMED,
    Claim,
    Entry,
    PassedOver,
    Setting,
    Unplaced,
)
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.outline import Block
from rsconstants.readers.published.request import TWIN
from rsconstants.readers.sheet import Row, joined

_DITTO = ('"', "″", "〃", "''")
_MAY_BE_LEFT_OUT = ("rho", "sides", "c", "independent", "lam", "d", "alpha_k", "m")
"""In long form, an empty cell for one of these means its default, and not the cell above."""


class _Aligned(NamedTuple):
    block: int
    header: Header
    row: Row
    source: Mapping[int, int]
    """For each of the header's columns, the position of the row's cell that stands under it."""
    labels: Sequence[Setting | None]
    """The labels that the row prints itself, with None for each that it leaves out."""


def place(blocks: Sequence[Block], dialect: Dialect) -> Iterator[Claim]:
    """The blocks are those of one table, and their headers are fully named."""
    rows: list[_Aligned] = []
    for number, block in enumerate(blocks):
        if header := block.header:
            for found in _align(number, header, block.rows, dialect):
                if isinstance(found, _Aligned):
                    rows.append(found)
                else:
                    yield found
    for one, labels in zip(rows, _carried(_centred(rows)), strict=True):
        yield from _claims(one, labels, blocks[one.block], dialect)


def _align(
    number: int, header: Header, rows: Sequence[Row], dialect: Dialect
) -> Iterator[_Aligned | Claim]:
    for _, run in itertools.groupby(rows, lambda row: row.page):
        page = list(run)
        bodies = [without_remark(row, header, dialect) for row in page]
        spans = extents(header, bodies)
        for row, body, following in zip(page, bodies, [*bodies[1:], None], strict=True):
            if body is not row:
                yield PassedOver(row, range(len(body.cells), len(row.cells)), "it is in a remark")
            if len(row.cells) == 1 and header.needed > 1:
                columns = _lone(row, following, header, dialect)
                if columns is None and is_count(row.cells[0]):
                    yield PassedOver(row, [0], LONE_NUMBER)
                    continue
            else:
                columns = columns_of(body, header, spans, dialect)
            if columns is None:
                where = header.row.place()
                yield Unplaced(
                    row,
                    None,
                    f"its {len(row.cells)} cells do not line up with the header on {where}.",
                )
            else:
                source = {column: at for at, column in enumerate(columns)}
                yield _Aligned(number, header, row, source, _printed(row, source, header, dialect))


def _lone(
    row: Row, following: Row | None, header: Header, dialect: Dialect
) -> Sequence[int] | None:
    """The column of a number that is alone on its line, or None if it is no label.

    It may label the group of rows below it, or a row that has no values.
    """
    if not header.labels:
        return None
    at, name = next(iter(header.labels.items()))
    if row.spans is None and row.width != 1:
        return [0]
    grouped = following and len(header.labels) > 1 and 1 < len(following.filled) < header.needed
    return [at] if grouped and dialect.could_be(name, row.cells[0]) else None


def _printed(
    row: Row, source: Mapping[int, int], header: Header, dialect: Dialect
) -> list[Setting | None]:
    """The labels that a row prints. None means that the label is that of the row above.

    An empty cell, a ditto mark or a dash means the same as above. But `n/a`, or a dash in every
    label, means that the label is missing.
    """
    labels: list[Setting | None] = []
    texts = [row.cell(source[column]) if column in source else "" for column in header.labels]
    for (column, name), text in zip(header.labels.items(), texts, strict=True):
        if not text or text in _DITTO:
            labels.append(None)
        elif is_blank(text):
            missing = text[0].isalpha() or all(map(is_blank, texts))
            labels.append((name, "") if missing else None)
        elif sets := dialect.words.sets(text):
            labels.append((name, sets[0][1]) if TWIN.get(name) == sets[0][0] else sets[0])
        elif column in header.percent and "%" not in text:
            labels.append((name, joined([text, "%"])))
        else:
            labels.append((name, text))
    return labels


def _centred(rows: Sequence[_Aligned]) -> Sequence[_Aligned]:
    """If the first row lacks the first label, labels stand in the middle of their groups.

    A group then ends where the second label comes round again.
    """
    if not rows or rows[0].labels[:1] != [None] or any(len(one.labels) < 2 for one in rows):
        return rows
    groups: list[list[_Aligned]] = [[]]
    seen: set[Setting | None] = set()
    for one in rows:
        if one.labels[1] and one.labels[1] in seen:
            groups.append([])
            seen.clear()
        seen.add(one.labels[1])
        groups[-1].append(one)
    firsts = [{one.labels[0] for one in group} - {None} for group in groups]
    if any(len(found) != 1 for found in firsts) or (rows[0].header.long and len(groups) == 1):
        return rows
    return [
        one._replace(labels=[*found, *one.labels[1:]])
        for group, found in zip(groups, firsts, strict=True)
        for one in group
    ]


def _carried(rows: Sequence[_Aligned]) -> Iterator[tuple[Setting, ...]]:
    """Each row's labels. One that it leaves out is taken from above, even from an earlier page."""
    above: dict[int, Setting] = {}
    for one in rows:
        labels, leading = [], True
        for at, (name, label) in enumerate(
            zip(one.header.labels.values(), one.labels, strict=True)
        ):
            if label:
                above[at], leading = label, False
            elif one.header.long and name in _MAY_BE_LEFT_OUT and not leading:
                continue
            labels.append(above.get(at, (name, "")))
        yield tuple(labels)


def _claims(
    one: _Aligned, labels: tuple[Setting, ...], block: Block, dialect: Dialect
) -> Iterator[Claim]:
    header, row, start = one.header, one.row, one.header.start
    for column, at in one.source.items():
        text = row.displayed(at)
        name = header.labels.get(column)
        if column in header.heads:
            group = block.key(one.block), column
            yield Entry(row, at, text, block.titles, labels + header.heads[column], group)
        elif name not in (None, UNNAMED) or text in row.cells[: min(at, start)]:
            yield PassedOver(row, [at])  # A label, or one that stands again at the right edge.
        elif column in header.remarks or (
            (name or column < start) and not _is_unheaded_value(text, column, header)
        ):
            yield PassedOver(row, [at], "its column holds no parameter")
        elif is_value(text):
            yield Unplaced(
                row, at, "its column has no heading that names a parameter or its value."
            )


def _is_unheaded_value(text: str, column: int, header: Header) -> bool:
    """Whether a decimal in a grid's last column of labels is a value whose heading was not read."""
    is_last_of_several = len(header.labels) > 1 and column == max(header.labels)
    return not header.long and is_last_of_several and has_decimals(text)
