"""The numbers of a table in reading order, wherever its lines break."""

import itertools
import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from rsconstants.readers.notation import counts_up, is_blank, is_count, is_value, resembles_value
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import Settings
from rsconstants.readers.published.outline import Block
from rsconstants.readers.published.preamble import updated_titles
from rsconstants.readers.published.roles import Role
from rsconstants.readers.sheet import Row, Unreadable


class Kind(Enum):
    VALUE = auto()
    WHOLE = auto()
    """A label, a page number, or a value that has lost its zeros."""
    KEY = auto()
    BLANK = auto()


class Number(NamedTuple):
    row: Row
    column: int
    text: str
    kind: Kind
    titles: Settings
    name: str | None = None
    """The parameter, for a label that names itself."""


def numbers_of(blocks: Sequence[Block], axes: Sequence[str], dialect: Dialect) -> list[Number]:
    """A title that sets one of the `axes` comes as a label, where it stands among the numbers."""
    found: list[Number] = []
    for block in blocks:
        titles = tuple(one for one in block.titles if one[0] not in axes)
        found += _in_preamble(block, titles, axes, dialect)
        found += _in_data(block, titles, axes, dialect)
    return found


def _in_preamble(
    block: Block, titles: Settings, axes: Sequence[str], dialect: Dialect
) -> Iterator[Number]:
    for row, role, _ in block.preamble:
        is_elsewhere = row.part != block.rows[0].part and (row.places or role is not Role.TEXT)
        if row.aside or is_elsewhere:
            continue
        for run in _runs(row, titles, axes, dialect):
            yield from _of_text(run) if role is Role.TEXT else run


def _in_data(
    block: Block, titles: Settings, axes: Sequence[str], dialect: Dialect
) -> Iterator[Number]:
    keys = dict.fromkeys(row.cell(row.keys - 1) for row in block.rows if row.keys)
    keys_only_count = counts_up(list(keys))
    for row in block.rows:
        if not row.places and not is_value(row.cells[0]):
            # A title may be on the same line. It is at the start, so a long line is cut.
            said = dialect.words.title(" ".join(row.cells[:500]))
            titles = updated_titles(titles, [one for one in said if one[0] not in axes])
        for number in itertools.chain.from_iterable(_runs(row, titles, axes, dialect)):
            if number.name or not (keys_only_count and number.kind is Kind.KEY):
                yield number


def _of_text(run: list[Number]) -> list[Number]:
    """In a line of text, only a run of values counts, or a label that is the whole line."""
    if sum(one.kind is Kind.VALUE for one in run) > 1:
        return run
    return [
        one for one in run if len(one.row.cells) == 1 and (one.name or one.text in one.row.cells)
    ]


def _runs(
    row: Row, titles: Settings, axes: Sequence[str], dialect: Dialect
) -> Iterator[list[Number]]:
    """The numbers of a row, split wherever a word stands between them."""
    run: list[Number] = []
    for at in range(len(row.cells)):
        cell = row.displayed(at)
        if isinstance(cell, Unreadable) and resembles_value(cell):
            run.append(Number(row, at, cell, Kind.KEY if at < row.keys else Kind.VALUE, titles))
        elif sets := dialect.words.sets(cell):
            run += [
                Number(row, at, text, Kind.KEY, titles, name) for name, text in sets if name in axes
            ]
        else:
            for text in _words(cell, row):
                if kind := _kind(text, row, at):
                    run.append(Number(row, at, text, kind, titles))
                elif run and at >= row.keys:
                    yield run
                    run = []
    yield run


def _words(cell: str, row: Row) -> list[str]:
    """Pasted text may have several numbers in one cell."""
    words = [cell] if is_value(cell) or row.places else re.findall(r"[^\s;{}\[\]()=]+", cell)
    return [word.strip(",") for word in words]


def _kind(text: str, row: Row, column: int) -> Kind | None:
    """None if the text is a word."""
    if column < row.keys:
        return Kind.KEY if is_value(text) else None
    if text and is_blank(text):
        return Kind.BLANK
    if is_count(text.removesuffix(".0") if row.places else text):
        return Kind.WHOLE
    is_expression = row.places and text.startswith("(")
    return Kind.VALUE if resembles_value(text) or is_expression else None
