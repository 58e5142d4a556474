"""The preamble of a run of data is the lines above it. Find what they set, and their header."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rsconstants.readers.notation import is_value
from rsconstants.readers.published.candidate import REMARK
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNNAMED, Setting, Settings
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.label_columns import with_label_columns
from rsconstants.readers.published.roles import Line, Role
from rsconstants.readers.published.vocabulary import Vocabulary
from rsconstants.readers.sheet import Row

_CAPTION = re.compile(
    r"\W{0,4}tab(?:le|la|elle|leau|\.) ?([A-Z]?\.?\d+(?:[.-]\d+)*[a-z]?|[A-Z]|[IVX]+)\b",
    re.IGNORECASE,
)
Spanning = Sequence[tuple[int, Setting]]
"""Headings that each stand over several columns: the first column of each, and what it sets."""


class Preamble(NamedTuple):
    titles: Settings
    caption: str | None
    """The number in the last line that starts as `Table 4` does."""
    header: Header | None


def title_of(row: Row, words: Vocabulary) -> list[Setting]:
    """The parameters that a line of text sets."""
    texts = row.filled
    if len(texts) == 2 and is_value(texts[1]) and words.name(texts[0]):
        return words.title(f"{texts[0].rstrip('=: ')} = {texts[1]}")
    return words.title((" " if row.spans else " ; ").join(texts))


def updated_titles(titles: Settings, found: Sequence[Setting]) -> Settings:
    """The titles, with what was `found` in place of earlier settings of the same parameters."""
    fresh = {name for name, _ in found}
    return (*(one for one in titles if one[0] not in fresh), *found) if found else titles


def read_preamble(
    lines: Sequence[Line], data: Sequence[Row], last: Header | None, dialect: Dialect
) -> Preamble:
    """`last` is the previous header, which lends its names to a header that has none."""
    words = dialect.words
    titles: Settings = ()
    caption = header = above = None
    spanning: Spanning = ()
    for previous, (row, role, found) in zip([None, *lines], lines, strict=False):
        if found and (not row.aside or _fits(found, data)):
            if header and previous and previous.role is Role.HEADER:
                spanning, above = _as_spanning(header), None
            header = (
                found if found.long else _spread(spanning, _with_names_above(found, above, words))
            )
            spanning = ()
        elif role is Role.NAMES and header:
            header = _with_names(header, [words.name(text) or UNNAMED for text in row.filled])
        elif over := _spanning(row, words):
            spanning = over
        else:
            if numbered := _CAPTION.match(" ".join(row.filled[:3])):  # A mark, Table, a number.
                caption = numbered[1].lower()
            said = title_of(row, words)
            titles, above = updated_titles(titles, said), above if said else row
    return Preamble(
        titles,
        caption,
        with_label_columns(header, data, last, dialect) if header and data else None,
    )


def _fits(header: Header, data: Sequence[Row]) -> bool:
    """A comment is a header only if it has a heading for each value."""
    if not data:
        return False
    width, keys = len(data[0].cells), data[0].keys
    if header.long:
        return width - keys == header.width
    return width - len(header.heads) in ((keys,) if keys else (0, 1))


def _spanning(row: Row, words: Vocabulary) -> Spanning:
    """Headings such as P* = 0.90 and P* = 0.95 that each stand over several columns."""
    cells = ((at, cell) for at, cell in enumerate(row.cells) if cell)
    found = [(at, sets[0]) for at, cell in cells if (sets := words.sets(cell))]
    return found if len(found) > 1 and len({name for _, (name, _) in found}) == 1 else ()


def _as_spanning(upper: Header) -> Spanning:
    """Where one header stands directly on another, the upper one spans the columns of the lower."""
    if upper.long:
        return ()
    named = upper.renamed(upper.corner) if len(upper.labels) < 2 else upper
    return [(at, found[0]) for at, found in named.heads.items()]


def _spread(upper: Spanning, header: Header) -> Header:
    """The header, with each of the `upper` headings added to the columns that it stands over."""
    if not upper:
        return header
    columns, lower = list(header.heads), list(header.heads.values())
    size, rest = divmod(len(columns), len(upper))
    if not rest and (size == 1 or lower == lower[:size] * len(upper)):
        starts = columns[::size]
    elif header.row.spans is None:
        starts = [at for at, _ in upper]
    else:
        # Groups of unequal size end where the lower headings come round again.
        starts = [at for at in columns if header.heads[at] == lower[0]]
    over = dict(zip(starts, (setting for _, setting in upper), strict=False))
    if len(starts) != len(upper):  # Then the flags must say what tells the columns apart.
        return header._replace(
            heads={at: (*found, (UNNAMED, str(at))) for at, found in header.heads.items()}
        )
    heads = {}
    setting: Settings = ()
    for at in range(max(columns) + 1):
        setting = (over[at],) if at in over else setting
        if at in header.heads:
            heads[at] = header.heads[at] + setting
    return header._replace(heads=heads)


def _with_names_above(header: Header, above: Row | None, words: Vocabulary) -> Header:
    """Take the names that the header lacks from the line above it. The last name runs across."""
    if above is None:
        return header
    names = _names_in(above, max(header.heads) + 1, words)
    if names and UNNAMED in header.across and names[-1] not in header.labels.values():
        header = header.renamed(names.pop())
    elif names and names[-1] in header.across:
        names.pop()
    return header.with_labels(names) if names and header.is_bare else header


def _names_in(row: Row, width: int, words: Vocabulary) -> list[str]:
    """The parameters that a line names, in the `width` columns that the table has."""
    cells = row.cells if row.spans else row.cells[:width]
    texts = [text for text in cells if text and not REMARK.fullmatch(text)]
    if not any(cells):
        texts = row.filled
    names = [words.name(text) for text in texts]
    if not all(names):
        # In spaced text the words make one phrase. Otherwise only the last cell counts.
        names = [words.name(" ".join(texts) if row.spans else texts[-1])]
    return [name for name in names if name and name not in ("value", "constant")]


def _with_names(header: Header, names: Sequence[str]) -> Header:
    """If a second line names the labels, then the name in the first line is that of the columns."""
    return header.renamed(header.corner).with_labels(names)
