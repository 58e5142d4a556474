"""How one file, of one constant, spells its names and numbers."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.case import show
from rsconstants.constants.constant import Constant
from rsconstants.constants.parameters import ParameterValue
from rsconstants.constants.vocabulary import PARAMETERS, clean, parse
from rsconstants.readers.notation import (
    Notation,
    fraction,
    has_decimals,
    is_lost_number,
    is_value,
    power_of_ten,
    unmarked,
)
from rsconstants.readers.published.entries import Label
from rsconstants.readers.published.vocabulary import Vocabulary
from rsconstants.readers.sheet import Sheet, Unreadable

_SIDES = {"one": 1, "greater": 1, "less": 1, "upper": 1, "two": 2, "both": 2}
_STANDS_FOR_INFINITY = 199
"""Programs key their row for df = inf by a large number such as 999, or by 0 or -1.

Finite rows seldom go beyond 120. A key from this number up is infinity only if a flag says so.
"""


class Dialect(NamedTuple):
    constant: Constant
    words: Vocabulary
    notation: Notation
    powers: bool | None
    """Whether 10^3 is 1,000, and not 10 with a footnote. None if the file does not show which."""

    @classmethod
    def of(cls, sheet: Sheet, constant: Constant, others: Sequence[Constant] = ()) -> "Dialect":
        """For a table of this constant. It also understands the words of the `others`."""
        known = [constant, *others]
        own = [name for one in known for name in (one.name, one.function, one.symbol, one.title)]
        words = Vocabulary([name for one in known for name in one.labels], own)
        texts = [text for row in sheet.rows if not row.aside for text in row.cells]
        return cls(constant, words, Notation.of(texts), _has_powers(texts))

    def number(self, text: str) -> Decimal | None:
        if isinstance(text, Unreadable):
            raise DomainError(f"{text.reason}.")
        if power := power_of_ten(text):
            if self.powers is None:
                raise DomainError(f"{text} may be a power of ten, or 10 with a footnote.")
            text = power if self.powers else text
        return self.notation.read(unmarked(text))

    def label(self, name: str, text: str) -> Label:
        """The value of a parameter, which may yet be outside its domain."""
        if isinstance(text, Unreadable):
            raise DomainError(f"its {name} cannot be read: {text.reason}.")
        if name in PARAMETERS and PARAMETERS[name].kind in (bool, str, tuple):
            parsed: ParameterValue = parse(name, text)
            return parsed
        if name == "sides" and text.lower() in _SIDES:
            return _SIDES[text.lower()]
        value = fraction(text) or self.number(text)
        if value is None:
            raise DomainError(f"{name} = {text[:40]!r} is not a number.")
        # A P* from 50 to 100 can only be a percentage. A smaller number is left to be refused.
        return value.scaleb(-2) if name == "pstar" and 50 <= value < 100 else value

    def could_be(self, name: str, text: str) -> bool:
        """False only if the text is a number that the parameter does not allow."""
        if name not in PARAMETERS or not is_value(text) or is_lost_number(text):
            return True
        try:
            clean(name, self.label(name, text), self.constant.rules.get(name))
        except DomainError:
            return False
        return True

    def is_label(self, name: str, text: str, among: Sequence[ParameterValue]) -> bool:
        """Whether the text is one of these labels from the flags."""
        try:
            value = self.label(name, text)
        except DomainError:
            return False
        return any(same(value, one) for one in among)

    def are_labels(self, name: str, texts: Sequence[str], labels: Sequence[ParameterValue]) -> bool:
        """Whether the texts are these labels from the flags, one for one and in order."""
        return len(texts) == len(labels) and all(
            self.is_label(name, text, [label]) for text, label in zip(texts, labels, strict=True)
        )

    def may_be_value(self, text: str) -> bool:
        """Whether it is written as a value of the constant is, and not as a label is."""
        if self.constant.whole or is_lost_number(text):
            return is_value(text)
        return has_decimals(unmarked(text))


def _has_powers(texts: Sequence[str]) -> bool | None:
    """True if the file has several powers of ten, and False if its other numbers have footnotes."""
    raised = {text for text in texts if "^" in text or not text.isascii()}
    powers = set(filter(power_of_ten, raised))
    if len(powers) > 1 or any(not text.startswith("10") for text in powers):
        return True
    has_footnotes = any(is_value(text) and unmarked(text) != text for text in raised - powers)
    return False if has_footnotes else None


def same(printed: Label, given: ParameterValue) -> bool:
    """Whether a label in the file is a value from the flags."""
    if isinstance(given, bool | str | tuple) or isinstance(printed, bool | str | tuple):
        return printed == given
    number = Decimal(show(given))
    return printed == number or (number.is_infinite() and not 0 < printed < _STANDS_FOR_INFINITY)
