"""The second stage: give every row exactly one role."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from rsconstants.readers.conventions import is_mostly_numbers
from rsconstants.readers.notation import has_decimals, is_figure, is_value, looks_numeric
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNNAMED
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.recognisers import Candidate, recognise
from rsconstants.readers.sheet import Row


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
        under = bool(lines) and lines[-1].role is Role.HEADER
        lines.append(_line(row, rows[at + 1 : at + 4], current, under, dialect))
        current = lines[-1].header or current
    return tuple(lines)


def names_itself(text: str, dialect: Dialect) -> bool:
    """Like `n0 = 20` or `h` at the start of a row."""
    return not looks_numeric(text) and bool(
        dialect.words.sets(text) or dialect.words.exact(text) == "value"
    )


def _line(
    row: Row, ahead: Sequence[Row], current: Header | None, under: bool, dialect: Dialect
) -> Line:
    texts = row.filled
    if current and under and not current.long and _are_names(texts, dialect):
        return Line(row, Role.NAMES)
    if not (current and current.long and is_value(texts[0])):
        # A line such as `alpha = 0.05` may stand between a header and its data.
        below = (one.filled for one in ahead if len(one.filled) > 1 or "=" not in one.cells[-1])
        filled = {at: text for at, text in enumerate(row.cells) if text}
        candidate = Candidate(row, filled, next(below, []), current, dialect)
        header = recognise(candidate)
        if not header and _stands_over_units(texts, candidate.after, dialect):
            header = recognise(candidate._replace(after=next(below, [])))
        if header:
            return Line(row, Role.HEADER, header)
    return Line(row, Role.DATA if _is_data(row, current, dialect) else Role.TEXT)


def _stands_over_units(texts: Sequence[str], after: Sequence[str], dialect: Dialect) -> bool:
    """Units, types or the columns' numbers may stand between a header and its data."""
    words = dialect.words
    return (
        1 < len(after) <= len(texts)
        and not any(map(is_figure, after))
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
    numbers = sum(map(is_figure, texts))
    if header:
        # Notes beside the values may be words; the parameters are not.
        named = [at for at, name in header.labels.items() if name != UNNAMED or not header.long]
        columns = [*named, *header.heads] if len(header.heads) <= len(row.cells) else []
        inside = list(map(row.cell, columns))
        found = sum(map(is_value, inside))
        if found >= 2 and (found == len(inside) or row.spans is None):
            return True
        if len(texts) == 2 == header.width and numbers:
            return is_value(texts[0]) or row.spans is None or names_itself(texts[0], dialect)
        if is_value(texts[0]) and len(row.cells) == header.width and row.spans is None:
            return True
    if sum(map(has_decimals, texts)) > 3 and is_value(texts[0]):
        return True
    return is_mostly_numbers(texts, numbers, names=1 if names_itself(texts[0], dialect) else 0)
