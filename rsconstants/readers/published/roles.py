"""The second stage: give every row exactly one role."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from rsconstants.readers.conventions import is_mostly_numbers
from rsconstants.readers.notation import (
    has_decimals,
    is_value,
    looks_numeric,
    resembles_value,
)
from rsconstants.readers.published import grid_headers, long_headers
from rsconstants.readers.published.candidate import Candidate
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNNAMED
from rsconstants.readers.published.header import Header
from rsconstants.readers.sheet import Row

_RECOGNISERS = (
    grid_headers.of_settings,
    grid_headers.of_numbers,
    grid_headers.of_placeholders,
    long_headers.of_names,
)
_ROWS_AHEAD = 3
"""A title and a row of units may stand between a header and its data."""


class Role(Enum):
    TEXT = auto()
    HEADER = auto()
    NAMES = auto()
    """A line under a header that names its labels."""
    DATA = auto()


class Line(NamedTuple):
    row: Row
    role: Role
    header: Header | None = None


def with_roles(rows: Sequence[Row], dialect: Dialect) -> tuple[Line, ...]:
    """Each row is judged by itself, the next row, and the last header of its part of the file."""
    lines: list[Line] = []
    current = None
    for at, row in enumerate(rows):
        if current and (row.tab != current.row.tab or row.part not in (0, current.row.part)):
            current = None
        follows_header = bool(lines) and lines[-1].role is Role.HEADER
        ahead = rows[at + 1 : at + 1 + _ROWS_AHEAD]
        lines.append(_line(row, ahead, current, follows_header, dialect))
        current = lines[-1].header or current
    return tuple(lines)


def names_itself(text: str, dialect: Dialect) -> bool:
    """Whether a row's first cell says what the row is, as `n0 = 20` and `h` do."""
    return not looks_numeric(text) and bool(
        dialect.words.sets(text) or dialect.words.exact(text) == "value"
    )


def _line(
    row: Row, ahead: Sequence[Row], current: Header | None, follows_header: bool, dialect: Dialect
) -> Line:
    texts = row.filled
    if current and follows_header and not current.long and _are_names(texts, dialect):
        return Line(row, Role.NAMES)
    continues_long_form = current and current.long and is_value(texts[0])
    if not continues_long_form and (header := _header(row, ahead, current, dialect)):
        return Line(row, Role.HEADER, header)
    return Line(row, Role.DATA if _is_data(row, current, dialect) else Role.TEXT)


def _header(
    row: Row, ahead: Sequence[Row], current: Header | None, dialect: Dialect
) -> Header | None:
    # A line such as `alpha = 0.05` may stand between a header and its data.
    below = (one.filled for one in ahead if len(one.filled) > 1 or "=" not in one.cells[-1])
    filled = {at: text for at, text in enumerate(row.cells) if text}
    candidate = Candidate(row, filled, next(below, []), current, dialect)
    header = _recognised(candidate)
    if not header and _stands_over_units(row.filled, candidate.after, dialect):
        return _recognised(candidate._replace(after=next(below, [])))
    return header


def _recognised(candidate: Candidate) -> Header | None:
    row = candidate.row
    if not candidate.after:
        return None
    # In source code, a row with a key is data, unless it is a list of labels: `k = c(2, 3)`.
    if row.keys:
        key = row.cell(row.keys - 1)
        if (is_value(key) and key != "0") or not candidate.are_counts(row.cells[row.keys :]):
            return None
    return next(filter(None, (recognise(candidate) for recognise in _RECOGNISERS)), None)


def _stands_over_units(texts: Sequence[str], after: Sequence[str], dialect: Dialect) -> bool:
    """Units, types or the columns' numbers may stand between a header and its data."""
    words = dialect.words
    return (
        1 < len(after) <= len(texts)
        and not any(map(resembles_value, after))
        and bool(words.name(texts[0]) or words.corner(texts[0]))
        and not any(words.exact(text) or words.sets(text) for text in after)
    )


def _are_names(texts: Sequence[str], dialect: Dialect) -> bool:
    return all(
        "=" not in text and dialect.words.name(text) not in (None, "value") for text in texts
    )


def _is_data(row: Row, header: Header | None, dialect: Dialect) -> bool:
    texts = row.filled
    if row.aside or row.places:
        return not row.aside
    numbers = sum(map(resembles_value, texts))
    if header:
        if _has_values_under(header, row):
            return True
        if numbers and len(texts) == 2 and header.width == 2:
            return is_value(texts[0]) or row.spans is None or names_itself(texts[0], dialect)
        if is_value(texts[0]) and len(row.cells) == header.width and row.spans is None:
            return True
    # A sentence seldom starts with a number and has four decimals. A row with a long remark does.
    if is_value(texts[0]) and sum(map(has_decimals, texts)) >= 4:
        return True
    return is_mostly_numbers(texts, numbers, names=1 if names_itself(texts[0], dialect) else 0)


def _has_values_under(header: Header, row: Row) -> bool:
    """Only the columns of parameters and values count, since remarks beside them may be words."""
    if len(header.heads) > len(row.cells):
        return False
    named = [at for at, name in header.labels.items() if name != UNNAMED or not header.long]
    cells = list(map(row.cell, [*named, *header.heads]))
    values = sum(map(is_value, cells))
    return values >= 2 and (values == len(cells) or row.spans is None)
