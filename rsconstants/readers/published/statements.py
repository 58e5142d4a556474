"""The labels that a file gives each of its numbers, in titles and headings, without any flag."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.vocabulary import PARAMETERS
from rsconstants.readers.notation import has_decimals, is_value
from rsconstants.readers.published import placing
from rsconstants.readers.published.entries import UNNAMED, Entry, Label, Unclear
from rsconstants.readers.published.outline import Block, Outline
from rsconstants.readers.published.request import TWIN, Request

_MOST_IN_A_RECORD = 8
"""Only the first numbers of a row may be its labels. This keeps wide rows quick."""


class Statement(NamedTuple):
    place: str
    labels: dict[str, Label]
    """By parameter. Labels with no name have the keys ?1, ?2 and so on."""


def statements(table: Sequence[Block], outline: Outline) -> Iterator[list[Statement]]:
    """One list, or for rows with no header, a list for each column that may hold the values."""
    if all(block.header for block in table):
        with suppress(Unclear):
            entries = placing.by_structure(table, Request(), outline.dialect).entries
            yield [_statement(entry, outline) for entry in entries]
            return
    columns: dict[int, list[Statement]] = {}
    for block in table:
        for row in block.rows:
            keys = [
                one for text in row.cells[: row.keys] for one in outline.dialect.words.sets(text)
            ]
            numbers = [at for at, text in enumerate(row.cells) if is_value(text)]
            for column in (at for at in numbers if has_decimals(row.cells[at])):
                others = [
                    (UNNAMED, row.cells[at]) for at in numbers[:_MOST_IN_A_RECORD] if at != column
                ]
                entry = Entry(row, column, "", block.titles, (*keys, *others))
                columns.setdefault(column, []).append(_statement(entry, outline))
    yield from columns.values()


def _statement(entry: Entry, outline: Outline) -> Statement:
    labels: dict[str, Label] = {}
    unnamed = 0
    for name, text in (*outline.footer_settings, *entry.titles, *entry.own):
        if name not in PARAMETERS:
            unnamed += 1
            name = f"{UNNAMED}{unnamed}"
        labels.pop(TWIN.get(name, ""), None)
        with suppress(DomainError):
            labels[name] = outline.dialect.label(name, text)
    return Statement(entry.row.place(entry.column), labels)
