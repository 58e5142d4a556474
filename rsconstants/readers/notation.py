"""Numbers as a file writes them: decimal points or commas, and separated thousands."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from rsconstants.constants.parameters import read_number
from rsconstants.constants.vocabulary import PARAMETERS
from rsconstants.readers.sheet import GAP, Unreadable

_NUMBER = re.compile(
    r"[+\-−–]?(?:(?:\d{1,3}(?:[.,' \u00a0\u202f\u2009’]\d{3})+|\d+)(?:[.,·]\d*)?|[.,·]\d+)"
    r"(?:[eE][+\-−]?\d{1,3})?\s?%?"
    r"|\+?(?:∞|inf|infty|infinity)",
    re.IGNORECASE | re.ASCII,
)
NUMBER_IN_TEXT = r"(?<![\w.])-?(?:\d{1,30}(?:\.\d{0,120})?|\.\d{1,120})(?:[eE][-+]?\d{1,3})?"
"""A pattern for a number among other text, as programs write it."""
_EITHER = re.compile(r"[+\-−–]?[1-9]\d{0,2}[.,]\d{3}")
_BLANK = re.compile(r"[-–—−.…·]*|n/?a|null|none", re.IGNORECASE)
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_MARKER = re.compile(
    rf"\s?(?:\^?(?:[*†‡§{_RAISED}ᵃᵇᶜ]+|\([a-z]\)|\[\^?\w{{1,3}}\])"
    r"|\^[(*†‡]?\w{1,3}(?:, ?\w{1,3})*[)^]?)$"
)
_POWER = re.compile(rf"(?:(\d(?:\.\d+)?) ?[×x·] ?)?10(?:\^([-−]?\d\d?)|(⁻?[{_RAISED}]{{1,2}}))")
_COUNT = re.compile(r"\d+|\d{1,3}(,000)+|\d[eE]\+?\d+|\+?(?:∞|inf\w*)", re.IGNORECASE | re.ASCII)
_DECIMALS = re.compile(r"[-+−–(]?\d*[.,·]\d\S*$")
WORDS = {"true", "false", "yes", "no"}.union(*(rule.words for rule in PARAMETERS.values()))
_OTHER_MARK = {".": ",", ",": "."}
LONGEST_NUMBER = 200
"""In characters: twice the most digits that can be checked. Longer text is never a number."""
_TIDY = str.maketrans("−–·", "--.", "' \u00a0\u202f\u2009’")


def looks_numeric(text: str) -> bool:
    return len(text) <= LONGEST_NUMBER and _NUMBER.fullmatch(text) is not None


def is_blank(text: str) -> bool:
    """Empty, or a dash or the like that stands for nothing."""
    return _BLANK.fullmatch(text) is not None


def is_lost_number(text: str) -> bool:
    """Whether an unreadable cell stands in the place of a number, and is no name or sentence."""
    if not isinstance(text, Unreadable):
        return False
    return GAP not in text or not any(mark.isalpha() and mark not in "eE" for mark in text)


def has_ambiguous_mark(text: str) -> bool:
    """Whether it is like 1,234: a decimal in one notation and a whole number in the other."""
    return _EITHER.fullmatch(text) is not None


def _mark_of(text: str) -> str | None:
    """The decimal mark that a number implies. A mark that is repeated separates thousands."""
    last = max(text.rfind("."), text.rfind(","))
    if last < 0:
        return None
    return text[last] if text.count(text[last]) == 1 else _OTHER_MARK[text[last]]


class Notation(NamedTuple):
    """A file's decimal `mark`. A mark is `proven` if some number can only be read with it."""

    mark: str
    proven: frozenset[str]

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Notation":
        votes: Counter[str] = Counter()
        proven = set()
        for text in texts:
            if (mark := _mark_of(text)) and looks_numeric(text):
                votes[mark] += 1
                if mark not in proven and not has_ambiguous_mark(text):
                    proven.add(mark)
        return cls("," if votes[","] > votes["."] else ".", frozenset(proven))

    def read(self, text: str) -> Decimal | None:
        """The number, with the digits that were printed; None if the text is not one."""
        return _read(text, self.mark) if looks_numeric(text) else None


@lru_cache(maxsize=4096)
def _read(text: str, usual_mark: str) -> Decimal | None:
    mark = usual_mark if has_ambiguous_mark(text) else _mark_of(text) or "."
    return read_number(text.replace(_OTHER_MARK[mark], "").replace(",", ".").translate(_TIDY))


def unmarked(text: str) -> str:
    """A number without its footnote mark. Text too long to be one is cut, to save time."""
    plain = text[-1:].isascii() and text[-1:].isdigit() and "^" not in text
    return text if plain else _MARKER.sub("", text[:300])


def power_of_ten(text: str) -> str | None:
    """`1e3` for 10^3, which may also be 10 with a footnote."""
    if not (found := _POWER.fullmatch(text)):
        return None
    exponent = (found[2] or found[3]).translate(str.maketrans(_RAISED + "⁻−", "0123456789--"))
    return f"{found[1] or 1}e{exponent}"


def is_count(text: str) -> bool:
    """Whether it is a whole number with no decimal point, or infinity: as k and df are written."""
    return _COUNT.fullmatch(text) is not None


def has_decimals(text: str) -> bool:
    """Whether it is, or was meant to be, a number that is not whole: 2.57, or the misread 2.5Z."""
    return _DECIMALS.match(text) is not None and not is_count(text)


def resembles_value(text: str) -> bool:
    """Whether a cell holds a value or a misprint of one, which must be reported and not skipped."""
    return is_value(text) or has_decimals(text)


def counts_up(texts: Sequence[str]) -> bool:
    """Whether these number their rows or columns, from 0 or 1."""
    start = 0 if texts and texts[0] == "0" else 1
    return all(text == str(at) for at, text in enumerate(texts, start))


@lru_cache(maxsize=4096, typed=True)
def is_value(text: str) -> bool:
    """Whether a cell of a published table holds a value, of the constant or of a parameter."""
    return (
        looks_numeric(unmarked(text))
        or text.lower() in WORDS
        or fraction(text) is not None
        or power_of_ten(text) is not None
        or is_lost_number(text)
    )


def fraction(text: str) -> Decimal | None:
    """The value of a correlation such as 1/3."""
    found = re.fullmatch(r"(\d)/([1-9]\d?)", text)
    return Decimal(repr(int(found[1]) / int(found[2]))) if found else None
