"""Numbers as a file writes them: decimal points or commas, and separated thousands."""

import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from rsconstants.constants.parameters import BOUNDS, read_number

_NUMBER = re.compile(
    r"[+\-−–]?(?:(?:\d{1,3}(?:[.,' \u00a0\u202f\u2009’]\d{3})+|\d+)(?:[.,·]\d*)?|[.,·]\d+)"
    r"(?:[eE][+\-−]?\d{1,3})?\s?%?"
    r"|\+?(?:∞|inf|infty|infinity)",
    re.IGNORECASE | re.ASCII,
)
_EITHER = re.compile(r"[+\-−–]?[1-9]\d{0,2}[.,]\d{3}")
_BLANK = re.compile(r"[-–—−.…·]*|n/?a|null|none", re.IGNORECASE)
_MARKER = re.compile(r"\s?\^?(?:[*†‡§¹²³ᵃᵇᶜ]+|\([a-z]\)|\[\^?\w\])$")
_TIDY = str.maketrans("−–·", "--.", "' \u00a0\u202f\u2009’")


def looks_numeric(text: str) -> bool:
    return len(text) <= 200 and _NUMBER.fullmatch(text) is not None


def is_blank(text: str) -> bool:
    """Empty, or a dash or the like that stands for nothing."""
    return _BLANK.fullmatch(text) is not None


def is_two_faced(text: str) -> bool:
    """Like 1,234: a decimal in one notation and a whole number in the other."""
    return _EITHER.fullmatch(text) is not None


def _mark_of(text: str) -> str | None:
    """The decimal mark that a number implies, taking a lone separator to be one."""
    last = max(text.rfind("."), text.rfind(","))
    if last < 0:
        return None
    return text[last] if text.count(text[last]) == 1 else ",."[text[last] == ","]


class Notation(NamedTuple):
    """A file's decimal `mark`, and the marks that some number in it could not do without."""

    mark: str
    proven: frozenset[str]

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Notation":
        votes: Counter[str] = Counter()
        proven = set()
        for text in texts:
            if (mark := _mark_of(text)) and looks_numeric(text):
                votes[mark] += 1
                if mark not in proven and not is_two_faced(text):
                    proven.add(mark)
        return cls("," if votes[","] > votes["."] else ".", frozenset(proven))

    def read(self, text: str) -> Decimal | None:
        """The number, with the digits that were printed; None if the text is not one."""
        if not looks_numeric(text):
            return None
        mark = self.mark if is_two_faced(text) else _mark_of(text) or "."
        return read_number(text.replace(",."[mark == ","], "").replace(",", ".").translate(_TIDY))


def unmarked(text: str) -> str:
    """A number without its footnote mark."""
    return text if text[-1:].isascii() and text[-1:].isdigit() else _MARKER.sub("", text[:300])


def is_value(text: str) -> bool:
    """Whether a cell of a published table holds a value, of the constant or of a parameter."""
    words = ("true", "false", "yes", "no", *BOUNDS)
    return looks_numeric(unmarked(text)) or text.lower() in words or fraction(text) is not None


def fraction(text: str) -> Decimal | None:
    """The value of a correlation such as 1/3."""
    found = re.fullmatch(r"(\d)/([1-9]\d?)", text)
    return Decimal(repr(int(found[1]) / int(found[2]))) if found else None
