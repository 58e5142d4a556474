"""Decide which columns hold a header's labels, once the data under it show how many there are."""

from collections import Counter
from collections.abc import Sequence

from rsconstants.readers.conventions import are_numbered, starts_left_of
from rsconstants.readers.notation import is_blank, is_count, resembles_value
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNNAMED
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.roles import names_itself
from rsconstants.readers.sheet import Row

_ROWS_SAMPLED = 200
"""The first rows show a table's shape. Looking at all the rows would only take longer."""


def width_of(data: Sequence[Row]) -> int:
    """How many cells a full row has, without remarks at its end."""

    def count(row: Row) -> int:
        ends = range(len(row.cells), 0, -1)
        return next(
            (at for at in ends if resembles_value(text := row.cells[at - 1]) or is_blank(text)), 0
        )

    counts = [count(row) for row in data[:_ROWS_SAMPLED] if len(row.cells) > 1] or [1]
    return max(counts[0], Counter(counts).most_common(1)[0][0])


def with_label_columns(
    header: Header, data: Sequence[Row], last: Header | None, dialect: Dialect
) -> Header:
    """`last` is the previous header, which lends its names to a header that has none."""
    width = width_of(data)
    if indexed := _with_row_numbers(header, data, width, dialect):
        return indexed
    if header.long:
        return header.shifted(data[0].keys) if header.row.aside else header
    if len(header.leading) < len(header.labels):
        return _without_margins(header, data[0])
    first = next((row for row in data if len(row.cells) > 1), data[0])
    if header.row.spans is not None:
        count = _count_labels(width - len(header.heads), first, dialect)
        header = _with_count(header, count, data)
    else:
        count = _count_labels(width - header.needed, first, dialect)
        header = _without_margins(header, first)
        if not header.labels:
            header = _with_count(header, count, data)
    if header.is_bare and last and not last.long:
        header = _with_names_of(last, header)
    return _as_rows_say(header, first, dialect)


def _with_row_numbers(
    header: Header, data: Sequence[Row], width: int, dialect: Dialect
) -> Header | None:
    """The header, if the first column holds the row numbers of R or pandas."""
    is_numbered = (header.long or len(data) > 1) and are_numbered(data)
    lacks_a_heading = not header.is_bare and width == header.needed + 1 and not header.remarks
    if lacks_a_heading and (is_numbered or _has_row_names(header, data, dialect)):
        return header.shifted(1)._replace(remarks=(0,))
    if is_numbered and data[0].cells[0] == "0" and _names_columns(header):
        return header.renamed(header.labels[0])._replace(labels={**header.labels, 0: UNNAMED})
    return None


def _count_labels(unheaded: int, first: Row, dialect: Dialect) -> int:
    """The cells that have no heading are labels. There is at least one, unless a value is first."""
    if unheaded > 0:
        return unheaded
    return 0 if not dialect.constant.whole and dialect.may_be_value(first.filled[0]) else 1


def _has_row_names(header: Header, data: Sequence[Row], dialect: Dialect) -> bool:
    """Whether the first column has R's row numbers, out of order after sorting or filtering.

    Such a column has no heading, or is repeated in the next column.
    """
    names, first = [row.cells[0] for row in data], data[0]
    unheaded = starts_left_of(first, header.row)
    repeated = all(row.cell(1) == row.cells[0] for row in data)
    # If the next columns hold no labels, it is a column of values that lacks its heading.
    labelled = all(
        is_count(text) or (name in ("alpha", "pstar", "rho") and dialect.could_be(name, text))
        for at, name in header.labels.items()
        for text in [first.cell(at + 1)]
    )
    return (unheaded or repeated) and labelled and len(set(filter(is_count, names))) == len(names)


def _names_columns(header: Header) -> bool:
    """Whether pandas has put the name of the columns over row numbers. No k or df starts at 0."""
    name = header.labels.get(0)
    return len(header.labels) > 1 and UNNAMED in header.across and name in ("k", "dim", "n0", "df")


def _without_margins(header: Header, first: Row) -> Header:
    """Columns with neither a heading nor a label are only a margin."""
    labels = header.labels.items()
    kept = {
        at: name for at, name in labels if name != UNNAMED or first.cell(at) or header.row.cell(at)
    }
    return header._replace(labels=kept)


def _with_count(header: Header, count: int, data: Sequence[Row]) -> Header:
    """With `count` labels. In spaced text, the corner may have more words than that, or none."""
    names = list(header.labels.values())
    if header.is_bare:
        return header.with_labels([UNNAMED] * count)
    if len(names) <= count:
        return header
    names = list(dict.fromkeys(name for name in names if name != UNNAMED))
    grouped = any(len(row.cells) == 1 and not is_count(row.cells[0]) for row in data)
    # A label may stand in the middle of its group, or at the end.
    grouped |= any(
        width_of([row]) == len(names) + len(header.heads) for row in data[:_ROWS_SAMPLED]
    )
    if len(names) > max(1, count) and UNNAMED in header.across and not grouped:
        header = header.renamed(names.pop())
    return header.with_labels([UNNAMED] * (count - len(names)) + names)


def _with_names_of(last: Header, header: Header) -> Header:
    """A header of bare numbers continues the header before it, and takes its names."""
    if len(last.labels) == len(header.labels):
        header = header._replace(labels=dict(zip(header.labels, last.labels.values(), strict=True)))
    elif header.labels:
        return header
    return header.renamed(last.across[0])


def _as_rows_say(header: Header, first: Row, dialect: Dialect) -> Header:
    """Where the rows name themselves, as `n0 = 20` does, the corner names the columns."""
    at = max(header.labels, default=None)
    if at is None or not names_itself(first.cell(at), dialect):
        return header
    name = (dialect.words.sets(first.cell(at)) or [("value", "")])[0][0]
    if header.labels[at] != name:
        header = header.renamed(header.labels[at])
    return header._replace(labels={**header.labels, at: name})
