"""A file of results as columns of arrays, so that millions of rows fit in memory."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.readers.notation import (
    has_ambiguous_mark,
    is_blank,
)
from rsconstants.readers.observations import words
from rsconstants.readers.observations.choices import Doubt
from rsconstants.readers.observations.names import composed
from rsconstants.readers.sheet import Row, Unreadable

LARGEST = 1e100
"""The largest observation. Sums of millions of their squares are still finite."""
_LOOKED_AT = 100_000
"""The rows that are enough to describe a column."""
_ROUND = re.compile(r"\d\.[05]0{5}")
"""Such as 2, 30 or 0.15, in scientific notation."""


def is_missing(text: str) -> bool:
    return is_blank(text) or text.lower() in ("nan", "#n/a")


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    at: int
    numbers: Array
    codes: Array
    """Each cell's place in `texts`, or −1 for a number whose text was not kept."""
    texts: Sequence[str]

    @property
    def title(self) -> str:
        """What a flag calls it."""
        return self.name or str(self.at + 1)

    def text(self, row: int) -> str:
        code = self.codes[row]
        return self.texts[code] if code >= 0 else repr(float(self.numbers[row])).removesuffix(".0")

    def first_texts(self, most: int) -> list[str]:
        rows = np.sort(np.unique(self.levels[:_LOOKED_AT], return_index=True)[1])[:most]
        return [*map(self.text, rows), *(["..."] if self.count > len(rows) else [])]

    def holds(self, tests: Iterable[bool]) -> Array:
        """By row, from an answer for each of `texts`."""
        found: Array = np.array([*tests, False])[self.codes]
        return found

    def take(self, rows: Array) -> "Column":
        return replace(self, numbers=self.numbers[rows], codes=self.codes[rows])

    @cached_property
    def missing(self) -> Array:
        wordy: Array = np.isnan(self.numbers)
        return wordy & self.holds(map(is_missing, self.texts)) if wordy.any() else wordy

    @cached_property
    def is_numeric(self) -> bool:
        numbers = np.count_nonzero(~np.isnan(self.numbers))
        return bool(2 * numbers >= np.count_nonzero(~self.missing))

    @cached_property
    def is_spelled(self) -> bool:
        """Whether every cell's text was kept. If not, it has too many values to be a factor."""
        return bool(self.codes.min(initial=0) >= 0)

    @cached_property
    def levels(self) -> Array:
        """A small whole number for each distinct value."""
        if self.is_spelled:
            return self.codes
        low, high = self.numbers.min(), self.numbers.max()
        if high < low + len(self.numbers) and self.is_whole:
            # Whole numbers that lie close together can index an array, which saves a costly sort.
            offsets = (self.numbers - low).astype(np.int32)
            ranks: Array = np.cumsum(np.bincount(offsets) > 0, dtype=np.int32)[offsets] - 1
            return ranks
        return np.unique(self.numbers, return_inverse=True)[1].astype(np.int32)

    @cached_property
    def count(self) -> int:
        """How many distinct values it has."""
        if self.is_spelled:
            return int(np.count_nonzero(np.bincount(self.codes)))
        return len(np.unique(self.numbers))

    @property
    def is_constant(self) -> bool:
        return len(self.codes) > 0 and self.codes[0] == self.codes[-1] and self.count == 1

    @property
    def recurs(self) -> bool:
        return 2 * self.count <= len(self.codes) + 1

    @property
    def is_name(self) -> bool:
        """Whether it holds words, or is headed as a column of systems is."""
        return not self.is_numeric or words.says(words.SYSTEM, self.name)

    @property
    def is_whole(self) -> bool:
        return bool(((self.numbers == np.floor(self.numbers)) | self.missing).all())

    @cached_property
    def counts_up(self) -> bool:
        """Whether its values are whole numbers, and mostly neighbours."""
        if not self.is_whole:
            return False
        every = np.unique(self.numbers[np.isfinite(self.numbers)])
        return len(every) > 1 and bool(np.median(np.diff(every)) == 1)

    @cached_property
    def is_setting(self) -> bool:
        """Whether its numbers are such as people choose: round, or evenly spaced, or doubling."""
        values = np.unique(self.numbers[np.isfinite(self.numbers)][:_LOOKED_AT])
        if all(_ROUND.match(f"{abs(one):.6e}") for one in values.tolist()):
            return self.is_numeric
        is_steady = np.allclose(np.diff(values, 2), 0) or np.allclose(values[1:], 2 * values[:-1])
        return self.is_numeric and len(values) > 2 and bool(is_steady)

    def fault(self, row: int) -> str:
        """Why this cell is no observation."""
        text = self.text(row)
        if is_missing(text):
            return (
                f"is {repr(text) if text else 'empty'}, but later observations follow. Fill the "
                "gap, or leave such runs out with --drop-missing."
            )
        if isinstance(text, Unreadable):
            return f"cannot be read: {text.reason}."
        if has_ambiguous_mark(text):
            return (
                f"is {text}, which is ambiguous: its mark may be decimal or may separate "
                "thousands. Say which with --decimal-mark point or --decimal-mark comma."
            )
        return f"is {text[:40]!r}, which is not a finite number (at most 1e100 in size)."


class Table(NamedTuple):
    columns: Sequence[Column]
    lines: Array
    header: Row
    notes: Sequence[str]
    files: Column | None = None
    """Where several were read, the name of each row's own."""

    @property
    def every_column(self) -> list[Column]:
        return [*self.columns, self.files] if self.files else list(self.columns)

    def take(self, rows: Array, *notes: str) -> "Table":
        columns = [column.take(rows) for column in self.columns]
        files = self.files and self.files.take(rows)
        return Table(columns, self.lines[rows], self.header, [*self.notes, *notes], files)

    def noting(self, *notes: str) -> "Table":
        return self._replace(notes=[*self.notes, *notes])

    def place(self, row: int, column: Column | None = None) -> str:
        within = self.header._replace(line=int(self.lines[row]), places=None)
        if self.files:
            where = f", column {column.title!r}" if column else ""
            return f"{self.files.text(row)}, {within.place()}{where}"
        return within.place(column.at if column else None)

    def find(self, name: str) -> Column:
        for column in self.every_column:
            if composed(name) in (composed(column.name), column.title):
                return column
        for column in self.columns:
            holds_name = column.holds(text == name for text in column.texts)
            if holds_name.any():
                row = int(holds_name.argmax())
                cells = ", ".join(filter(None, (one.text(row)[:30] for one in self.columns[:8])))
                raise Doubt(
                    f"{name!r} is not a heading but a cell, at {self.place(row)} ({cells}). If the "
                    "runs go across, give --transpose. If the file is a log with a row for each "
                    "attribute, export a table with a row for each run.",
                    transpose=True,
                )
        raise DataError(f"there is no column {name!r}: the file has {listed(self.every_column)}.")

    def require_readable(self, column: Column) -> None:
        """Refuse a column of names, or its heading, if a name cannot be read."""
        if isinstance(column.name, Unreadable):
            place = self.header.place(column.at)
            raise DataError(f"the heading at {place} cannot be read: {column.name.reason}.")
        unreadable = column.holds(isinstance(text, Unreadable) for text in column.texts)
        unreadable &= ~column.missing
        if unreadable.any():
            row = int(unreadable.argmax())
            place = f"{self.place(row, column)} (under {column.title!r})"
            raise DataError(f"{place} {column.fault(row)}")


def listed(columns: Sequence[Column]) -> str:
    titles = ", ".join(repr(column.title) for column in columns[:12])
    return f"{titles}, ..." if len(columns) > 12 else titles
