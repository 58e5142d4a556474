"""One fully specified constant, and the exact meaning of its numbers."""

import math
from decimal import Context
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

PROMISE = 1e-12
"""The largest error of any value: relative, or absolute for a value below 1."""


class Case(NamedTuple):
    """Checked parameters in one spelling: k for dim, df for n0, alpha for P*."""

    k: int
    alpha: float
    df: float = math.inf
    m: int = 1
    rho: float = 0.5
    sides: int = 1
    c: int = 1
    independent: bool = False
    delta: float = 1.0
    variance: float = 1.0
    sd_ratio: float = 2.0
    r: int = 2
    lam: float | None = None
    d: float | None = None
    alpha_k: float | None = None
    bound: str = ""


class Solution(NamedTuple):
    """A constant's `value`, an estimate of its absolute `error`, and its `source`.

    `source` is "table", "cache" or "computed". With `digits`, `value` is an `mpmath.mpf`.
    """

    value: Any
    error: Any
    source: str


class _LongDecimal(float):
    """A float that remembers a decimal with more digits than it can hold.

    It equals no plain float, so no table or cache takes it for its rounded neighbour.
    """

    exact: Fraction

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _LongDecimal) and self.exact == other.exact

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.exact)


@lru_cache(maxsize=4096)
def exact(number: float) -> Fraction:
    """The decimal that was typed: 0.95 is 19/20, not the nearest binary fraction."""
    return number.exact if isinstance(number, _LongDecimal) else Fraction(str(number))


def from_exact(number: Fraction) -> float:
    """The float for which `exact` gives `number` back."""
    if exact(float(number)) == number:
        return float(number)
    long = _LongDecimal(number)
    long.exact = number
    return long


@lru_cache(maxsize=4096)
def complement(probability: float) -> float:
    """1 − p without rounding: 0.999999 gives 1e-6."""
    return from_exact(1 - exact(probability))


def in_precision(xp: Any, number: float | Fraction) -> Any:
    """The typed decimal as a number of `xp`, which is `math` or an mpmath context."""
    if xp is math:
        return float(number)
    if number == math.inf:
        return xp.inf
    ratio = number if isinstance(number, Fraction) else exact(number)
    return xp.mpf(ratio.numerator) / ratio.denominator


def show(value: Any) -> str:
    """A parameter as people write it: 19 for 19.0, true for True, every typed digit kept."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, _LongDecimal):
        return str(Context(prec=400).divide(value.exact.numerator, value.exact.denominator))
    return str(value).removesuffix(".0")
