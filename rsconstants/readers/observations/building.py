"""Build a column of numbers from the texts of its cells, which come a piece at a time."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from rsconstants.numerics.double import Array
from rsconstants.readers.notation import Notation, has_ambiguous_mark, is_lost_number, looks_numeric
from rsconstants.readers.observations.names import composed
from rsconstants.readers.observations.table import LARGEST, Column, is_missing
from rsconstants.readers.sheet import Row, trimmed

_PLAIN = re.compile(r"[-+\d.eE ]*", re.ASCII)
_MOST_WORDS = 200_000
"""In one column. Further ones are kept as "(text)", so that free text cannot fill the memory."""
_BOTH_MARKS = frozenset(".,")


def _has_both_marks(text: str) -> bool:
    return "," in text and "." in text and looks_numeric(text)


class Numerals(NamedTuple):
    """A file's notation, and the marks that are beyond doubt in a number such as 1,234."""

    notation: Notation
    sure: frozenset[str]

    @classmethod
    def of(cls, rows: Sequence[Row], semicolons: bool, chosen: str | None) -> "Numerals":
        texts = [text for row in rows for text in row.cells]
        may_use_commas = semicolons or any("," in text for text in texts)
        notation = Notation.of(texts if may_use_commas else ["0.5"])
        if chosen:
            return cls(notation._replace(mark=chosen), _BOTH_MARKS)
        if len(notation.proven) == 1:
            (mark,) = notation.proven
            # Beside 1,234.5 a lone 1,234 is plainly thousands; beside 987.5 it might be a slip.
            is_plain = any(map(_has_both_marks, texts)) or (mark == "." and not semicolons)
            return cls(notation._replace(mark=mark), _BOTH_MARKS if is_plain else frozenset(mark))
        is_usual = not notation.proven and (notation.mark == "." or semicolons)
        return cls(notation, frozenset(notation.mark if is_usual else ""))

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


class ColumnBuilder:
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
