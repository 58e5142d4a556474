"""From files to one table. A large one is read in pieces, and never held as text."""

import itertools
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rsconstants._errors import DataError
from rsconstants.readers.formats.pieces import Piece, read_in_pieces
from rsconstants.readers.formats.reading import Selection, Source
from rsconstants.readers.observations import joining
from rsconstants.readers.observations.building import ColumnBuilder, Numerals
from rsconstants.readers.observations.choices import Choices, within
from rsconstants.readers.observations.heading import find_heading
from rsconstants.readers.observations.table import Table
from rsconstants.readers.observations.tidying import tidied
from rsconstants.readers.sheet import Sheet

_MOST_SPELLED = 100_000
"""Distinct texts that are kept, over all the columns."""


class Files:
    """Each is read once, since it may be a pipe, and can then be tried under other flags."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self._sources = sources
        self._sheets: dict[int, Sheet] = {}
        """Of the files that were read whole. Only the start of a large file is ever a sheet."""
        self._tables: dict[object, Table] = {}
        self._read: set[int] = set()

    def table(self, choices: Choices) -> Table:
        if len(self._sources) == 1:
            return self._one(0, choices)
        tables = {}
        for at, name in enumerate(joining.short_names(self._sources)):
            try:
                tables[name] = self._one(at, choices)
            except DataError as error:
                raise within(f"in {name}", error) from None
        return joining.joined(tables, choices)

    def _one(self, at: int, choices: Choices) -> Table:
        key = at, choices.transpose, choices.sheet, choices.header
        if key not in self._tables:
            self._tables[key] = self._load(at, choices)
        return tidied(self._tables[key], choices)

    def _load(self, at: int, choices: Choices) -> Table:
        alone = len(self._sources) == 1
        if at in self._sheets:
            return _table(self._sheets[at], (), choices, alone)
        if at in self._read:
            raise DataError("the file is too large to be read a second time, under other flags.")
        self._read.add(at)
        selection = Selection(choices.sheet, choices.encoding)
        with read_in_pieces(self._sources[at], selection) as (sheet, rest):
            if rest is None:
                self._sheets[at] = sheet
            elif choices.transpose:
                raise DataError("--transpose is not allowed: the file has over 1,000,000 cells.")
            return _table(sheet, rest or (), choices, alone)


def _table(sheet: Sheet, rest: Iterable[Piece], choices: Choices, alone: bool) -> Table:
    header, rows, notes = find_heading(sheet, choices, alone)
    numerals = Numerals.of(rows, sheet.semicolons, choices.decimal_mark)
    first: Piece = [row.line for row in rows], [row.cells for row in rows]
    width = max(len(header.cells), *map(len, first[1]), 0)
    builders = [ColumnBuilder(numerals, max(1000, _MOST_SPELLED // width)) for _ in range(width)]
    lines = []
    for numbers, cells in itertools.chain([first], rest):
        lines.append(np.array(numbers, dtype=np.int32))
        for builder, texts in zip(builders, _by_column(cells, numbers, width), strict=True):
            builder.add(texts)
    columns = [builder.column(header.cell(at), at) for at, builder in enumerate(builders)]
    notes = [sheet.how, *notes]
    if numerals.notation.mark == ",":
        notes.append("decimal commas")
    notes += [f"caution: {part.place} was not read, as {part.reason}" for part in sheet.unread[:5]]
    return Table(columns, np.concatenate(lines), header, notes)


def _by_column(
    rows: Sequence[Sequence[str]], lines: Sequence[int], width: int
) -> Iterator[Sequence[str]]:
    if max(map(len, rows), default=0) > width:
        for line, row in zip(lines, rows, strict=True):
            if any(text.strip() for text in row[width:]):
                raise DataError(f"line {line} has more than the header's {width} columns.")
    columns: Iterable[Sequence[str]] = itertools.zip_longest(*rows, fillvalue="")
    return itertools.islice(itertools.chain(columns, itertools.repeat([""] * len(rows))), width)
