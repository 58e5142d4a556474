"""A file of results as columns of arrays, so that millions of rows fit in memory."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.readers.notation import (
    Notation,
    has_ambiguous_mark,
    is_blank,
    is_lost_number,
    looks_numeric,
)
from rsconstants.readers.observations import words
from rsconstants.readers.observations.choices import Doubt
from rsconstants.readers.observations.names import composed
from rsconstants.readers.sheet import Row, Unreadable, trimmed

_PLAIN = re.compile(r"[-+\d.eE ]*", re.ASCII)
LARGEST = 1e100
_MOST_WORDS = 200_000
_LOOKED_AT = 100_000
"""The rows that are enough to describe a column."""


def is_missing(text: str) -> bool:
    return is_blank(text) or text.lower() in ("nan", "#n/a")


class Numerals(NamedTuple):
    """A file's notation, and the marks that are beyond doubt in a number such as 1,234."""

    notation: Notation
    sure: frozenset[str]

    @classmethod
    def of(cls, rows: Sequence[Row], semicolons: bool, chosen: str | None) -> "Numerals":
        texts = [text for row in rows for text in row.cells]
        commas = any("," in text for text in texts)
        mark, proven = notation = Notation.of(texts if commas or semicolons else ["0.5"])
        if chosen:
            mark, sure = chosen, {".", ","}
        elif len(proven) == 1:
            # Beside 1,234.5 a lone 1,234 is plainly thousands; beside 987.5 it might be a slip.
            (mark,) = proven
            grouped = any("," in text and "." in text and looks_numeric(text) for text in texts)
            sure = {".", ","} if grouped or (mark == "." and not semicolons) else {mark}
        else:
            sure = {mark} if not proven and (mark == "." or semicolons) else set()
        return cls(notation._replace(mark=mark), frozenset(sure))

    def read(self, texts: Sequence[str]) -> Array:
        """NaN for what is no number, and infinity for one that cannot be used."""
        mark, joined = self.notation.mark, " ".join(texts)
        if mark in self.sure and (mark == "." or "." not in joined):
            plain = texts if mark == "." else [text.replace(",", ".") for text in texts]
            if _PLAIN.fullmatch(joined.replace(mark, ".")):
                filled = plain if all(plain) else [text or "nan" for text in plain]
                with suppress(ValueError):
                    return np.fromiter(map(float, filled), float, len(filled))
        return np.array([self._one(trimmed(text)) for text in texts])

    def _one(self, text: str) -> float:
        number = self.notation.read(text)
        if number is None:
            return np.inf if is_lost_number(text) and not is_missing(text) else np.nan
        doubtful = has_ambiguous_mark(text) and text[-4] not in self.sure
        return np.inf if doubtful or abs(number) > Decimal(LARGEST) else float(number)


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
        if all(re.match(r"\d\.[05]0{5}", f"{abs(one):.6e}") for one in values.tolist()):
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


class Gatherer:
    """Builds a column piece by piece. Past `most` distinct texts, numbers are kept as numbers."""

    def __init__(self, numerals: Numerals, most: int) -> None:
        self._numerals, self._most = numerals, most
        self._known: dict[str, int] = {"": 0}
        self._values = np.array([np.nan])
        # These grow in place; joining pieces at the end would need their memory twice.
        self._numbers, self._codes = bytearray(), bytearray()

    def add(self, texts: Sequence[str]) -> None:
        known = self._known
        if len(known) <= self._most:
            if fresh := [text for text in dict.fromkeys(texts) if text not in known]:
                known.update(zip(fresh, range(len(known), len(known) + len(fresh)), strict=True))
                self._values = np.concatenate([self._values, self._numerals.read(fresh)])
            codes = np.fromiter(map(known.__getitem__, texts), np.int32, len(texts))
            numbers = self._values[codes]
        else:
            numbers, codes = self._numerals.read(texts), np.full(len(texts), -1, dtype=np.int32)
            for at in np.flatnonzero(~np.isfinite(numbers)).tolist():
                text = texts[at] if texts[at] in known or len(known) < _MOST_WORDS else "(text)"
                codes[at] = known.setdefault(text, len(known))
        self._numbers += numbers.tobytes()
        self._codes += codes.tobytes()

    def column(self, name: str, at: int) -> Column:
        numbers, codes = np.frombuffer(self._numbers), np.frombuffer(self._codes, np.int32)
        texts = list(map(trimmed, self._known))
        # Texts that differ only in the spaces around them, or in how an accent is typed, are one.
        first: dict[str, int] = {}
        recoded = [first.setdefault(composed(text), code) for code, text in enumerate(texts)]
        if len(first) < len(texts):
            codes = np.array([*recoded, -1], dtype=np.int32)[codes]
        return Column(name, at, numbers, codes, texts)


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
            for row in np.flatnonzero(column.holds(text == name for text in column.texts))[:1]:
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
        for row in np.flatnonzero(unreadable & ~column.missing)[:1]:
            place = f"{self.place(row, column)} (under {column.title!r})"
            raise DataError(f"{place} {column.fault(row)}")


def listed(columns: Sequence[Column]) -> str:
    titles = ", ".join(repr(column.title) for column in columns[:12])
    return f"{titles}, ..." if len(columns) > 12 else titles
