"""The third stage: group the lines into tables, and their data into blocks under one header.

Nothing up to here depends on the flags.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import Settings
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.label_columns import width_of
from rsconstants.readers.published.preamble import Preamble, read_preamble, updated_titles
from rsconstants.readers.published.roles import Line, Role, with_roles
from rsconstants.readers.published.tidying import tidied
from rsconstants.readers.sheet import Row, Sheet, line_up

_MOST_LINES_TO_HEADER = 20
"""A header further above some numbers than this is no sign that those numbers are a table."""


class Block(NamedTuple):
    """A run of data, with the lines above it and the header and titles that apply to it."""

    preamble: Sequence[Line]
    rows: Sequence[Row]
    header: Header | None
    titles: Settings
    caption: str | None
    table: int

    def key(self, number: int) -> int:
        """From its `number` within its table, one that no other block of the file has."""
        return self.table * MOST_CELLS + number


class Outline(NamedTuple):
    sheet: Sheet
    dialect: Dialect
    tables: Sequence[Sequence[Block]]
    footer: Sequence[Line]
    """The lines after the last data."""
    footer_settings: Settings
    """The parameters that those lines set."""


def outline_of(sheet: Sheet, dialect: Dialect) -> Outline:
    lines = with_roles(tidied(sheet.rows, dialect.words), dialect)
    blocks: list[Block] = []
    footer: list[Line] = []
    opening: Settings = ()
    first = None
    for before, data in _sections(lines):
        last = blocks[-1] if blocks else None
        footer += before
        if not _holds_values(footer, data, last, sheet.code, dialect):
            footer += [Line(row, Role.TEXT) for row in data]
            continue
        # A worksheet, or a literal, takes nothing from those before it.
        own = [line for line in footer if _home(line.row, sheet) == _home(data[0], sheet)]
        if last is None or _home(last.rows[0], sheet) != _home(data[0], sheet):
            tab = tuple(dialect.words.assignments(data[0].tab or ""))
            last = Block((), (), None, tab, None, last.table if last else 0)
        preamble = read_preamble(own, data, last.header, dialect)
        opening = opening if last.caption else last.titles
        block = _next_block(last, first, preamble, own, data, opening)
        blocks.append(block._replace(preamble=tuple(footer)))
        first, footer = first if block.table == last.table else block, []
    footer_settings = () if sheet.code else read_preamble(footer, (), None, dialect).titles
    tables = itertools.groupby(
        _with_captions_below(blocks, footer_settings), lambda block: block.table
    )
    return Outline(
        sheet, dialect, tuple(tuple(one) for _, one in tables), tuple(footer), footer_settings
    )


def _home(row: Row, sheet: Sheet) -> object:
    """The literal or the worksheet that a row is in."""
    return row.part if sheet.code else row.tab


def _sections(lines: Sequence[Line]) -> Iterator[tuple[list[Line], list[Row]]]:
    """Each run of data, with the lines before it. The last run may be empty."""
    preamble: list[Line] = []
    runs = itertools.groupby(
        lines, lambda line: (line.role is Role.DATA, line.row.tab, line.row.part)
    )
    for (is_data, *_), run in runs:
        if is_data:
            yield preamble, [line.row for line in run]
            preamble = []
        else:
            preamble += run
    yield preamble, []


def _holds_values(
    above: Sequence[Line], data: Sequence[Row], last: Block | None, code: bool, dialect: Dialect
) -> bool:
    """Page numbers, lists of labels and small arrays in code are no tables."""
    if not data:
        return False
    here = data[0].tab, data[0].part
    if last and (last.rows[0].tab, last.rows[0].part) == here:
        return True
    headed = any(line.header and line.row.tab == here[0] for line in above[-_MOST_LINES_TO_HEADER:])
    if headed and not code and any(len(row.cells) > 1 for row in data):
        return True
    if headed:
        enough = 1
    elif code:
        enough = 3  # Code is full of pairs of numbers, such as sizes and limits.
    else:
        enough = 1 if len(data) > 1 else 2
    return len(list(itertools.islice(_values(data, code, dialect), enough))) == enough


def _values(data: Sequence[Row], code: bool, dialect: Dialect) -> Iterator[str]:
    """Source code may write a label as 5.0, so there such a number is not counted."""
    values = (text for row in data for text in row.cells[row.keys :] if dialect.may_be_value(text))
    if code and not dialect.constant.whole:
        return (text for text in values if not text.endswith(".0"))
    return values


def _next_block(
    last: Block,
    first: Block | None,
    preamble: Preamble,
    lines: Sequence[Line],
    data: Sequence[Row],
    opening: Settings,
) -> Block:
    """The next block: of the table that runs from `first` to `last`, or of a new table.

    `opening` are the titles that stood before the first caption.
    """
    is_captioned = bool(last.caption and preamble.caption not in (None, last.caption))
    # If a new `Table N` sets nothing, the titles of the table before it do not apply.
    inherited = opening if is_captioned and not preamble.titles else last.titles
    titles = updated_titles(inherited, preamble.titles)
    is_retitled = set(titles) != set(last.titles)
    if not is_retitled:
        titles = last.titles
    header = preamble.header
    if not last.rows or first is None:
        goes_on = False
    elif header:
        goes_on = not is_captioned and not is_retitled and _goes_on(first, header, data)
    else:
        is_as_wide = width_of(data) == width_of(first.rows)
        is_apart = is_captioned or data[0].part != last.rows[0].part
        if is_apart:
            keeps_header = is_as_wide and (is_retitled or not lines)
        else:
            keeps_header = not _has_strange_heading(lines, data, is_as_wide)
        header = last.header if keeps_header else None
        goes_on = not is_apart and header is last.header
    table = last.table if goes_on else last.table + 1
    return Block((), data, header, titles, preamble.caption or last.caption, table)


def _goes_on(first: Block, header: Header, data: Sequence[Row]) -> bool:
    """Whether a header is only repeated, as on a new page, or carried on to more columns."""
    start = first.header
    if not start or start.across != header.across:
        return False
    if list(start.labels.values()) != list(header.labels.values()):
        return False
    return _first_labels(start, first.rows[0]) != _first_labels(header, data[0])


def _first_labels(header: Header, row: Row) -> tuple[list[str], Settings]:
    return list(filter(None, row.cells[: header.start])), header.heads[header.start]


def _has_strange_heading(lines: Sequence[Line], data: Sequence[Row], alike: bool) -> bool:
    """Whether the data stand under words that head their columns, but name no parameter."""
    row = lines[-1].row if lines else None
    if row is None or row.aside or any(mark.isdigit() for text in row.cells for mark in text[-1:]):
        return False
    if len(row.filled) < 2 or len(row.filled) != width_of(data):
        return False
    # A running head may have as many words as there are columns, but not one over each.
    return row.spans is None or not alike or bool(line_up(row.spans, data[0].spans or ()))


def _with_captions_below(blocks: Sequence[Block], footer_settings: Settings) -> Sequence[Block]:
    """Captions may stand below their tables.

    If a parameter is set after every table, and not before the first, each setting applies to the
    table above it.
    """
    runs = [list(run) for _, run in itertools.groupby(blocks, lambda block: block.titles)]
    if len(runs) < 2:
        return blocks
    late = set(dict(footer_settings)) & set(dict(runs[1][0].titles)) - set(dict(runs[0][0].titles))
    following = [*(run[0].titles for run in runs[1:]), footer_settings]
    return [
        block._replace(
            titles=updated_titles(block.titles, [one for one in titles if one[0] in late])
        )
        for run, titles in zip(runs, following, strict=True)
        for block in run
    ]
