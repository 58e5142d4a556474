"""Recognise a row as a header, in each of the shapes that books and programs use."""

import re
from typing import NamedTuple

from rsconstants.readers.headings import UNNAMED, Header, grid_header, long_header
from rsconstants.readers.names import Vocabulary
from rsconstants.readers.notation import is_value, looks_numeric
from rsconstants.readers.sheet import Row

_MOST_LABELS = 4
_COUNT = re.compile(r"\d+|\d{1,3}(,000)+|∞|inf\w*", re.IGNORECASE)


class Candidate(NamedTuple):
    """A row that may be a header, with what surrounds it."""

    row: Row
    filled: dict[int, str]
    """Its cells that are not empty, by column."""
    after: list[str]
    """Those of the next row."""
    current: Header | None
    words: Vocabulary
    whole: bool
    """The constant is a whole number, so a row of whole numbers may be data."""

    def header(self) -> Header | None:
        if not self.after:
            return None
        return self._of_settings() or self._of_numbers() or self._of_names()

    def _counts(self, texts: list[str]) -> bool:
        return not self.whole and all(map(_COUNT.fullmatch, texts))

    def _of_settings(self) -> Header | None:
        """`n0   k = 2   k = 3`, or `n0   k = 2   3   4`."""
        heads = {at: found for at, text in self.filled.items() if (found := self.words.sets(text))}
        if not heads or not any(map(is_value, self.after)):
            return None
        start = min(heads)
        name = heads[start][0][0]
        before = [text for at, text in self.filled.items() if at < start]
        rest = {at: text for at, text in self.filled.items() if at > start and at not in heads}
        if len(heads) == 1 and before and all(map(looks_numeric, rest.values())):
            heads |= {at: [(name, text)] for at, text in rest.items()}
        elif rest or any(found[0][0] != name for found in heads.values()):
            return None
        if len(before) > _MOST_LABELS or any(map(is_value, before)):
            return None
        if len(heads) == 1 and not (before and all(map(self.words.name, before))):
            return None  # A title.
        below = [text for text in self.after if looks_numeric(text)]
        if not before and len(below) >= 2 * len(heads) and self._counts(below):
            return None  # These headings span those of the next row.
        return grid_header(self.row, heads, self.words)

    def _of_numbers(self) -> Header | None:
        """`df \\ k   2   3   4`, or the numbers alone."""
        start = max((at for at, text in self.filled.items() if not is_value(text)), default=-1)
        heads = {at: text for at, text in self.filled.items() if at > start}
        before = [text for at, text in self.filled.items() if at <= start]
        if not heads or len(before) > _MOST_LABELS or any(map(is_value, before)):
            return None
        names = [None if self.words.sets(text) else self.words.name(text) for text in before]
        if any(map(self.words.corner, before)):
            fits = True
        elif names and all(names) and "value" not in names:
            # `alpha ; 0.05` is a title, unless one column of values follows.
            column = len(self.after) == len(self.filled) and all(map(is_value, self.after))
            fits = len(heads) > 1 or (column and not self.current)
        elif self.current:
            fits = self._continues(self.current, heads)
        else:
            # An empty or unknown corner: the data below must be about as wide as this.
            wide = 0 < len(self.after) - len(heads) < _MOST_LABELS or min(heads) > 0
            data = 2 * sum(map(is_value, self.after)) > len(self.after)
            sentence = self.row.spans is not None and len(before) > 2
            fits = len(heads) > 1 and wide and not sentence
            fits = fits and (data or all(map(self.words.name, self.after)))
        bare = {at: [(UNNAMED, text)] for at, text in heads.items()}
        return grid_header(self.row, bare, self.words) if fits else None

    def _continues(self, current: Header, heads: dict[int, str]) -> bool:
        """Whether bare numbers repeat the last header, or carry it on to more columns."""
        if current.long or (
            self.row.spans is None and min(heads) <= max(current.labels, default=0)
        ):
            return False
        texts = list(heads.values())
        if texts == [found[0][1] for found in current.heads.values()]:
            return True
        return 1 < len(texts) <= len(current.heads) and self._counts(texts)

    def _of_names(self) -> Header | None:
        """`k, n0, pstar, value`, unless it only names the parts of a header on the next line."""
        texts = list(self.filled.values())
        if len(texts) < 2 or any(map(is_value, texts)) or any(map(self.words.sets, texts)):
            return None
        names = [self.words.name(text) for text in texts]
        beyond_doubt = "value" in names and all(map(self.words.exact, texts))
        if not beyond_doubt and 3 * sum(map(is_value, self.after)) < len(self.after):
            return None
        first = self.after[0]
        headed = self._counts(self.after) or self.words.name(first) or self.words.corner(first)
        return None if headed and "value" not in names else long_header(self.row, self.words)
