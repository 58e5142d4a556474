"""Array arithmetic in double precision.

Integrands are written against `Arithmetic`, so that one statement of each formula serves both
doubles and the many-digit numbers of `multiprecision`.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Array = NDArray[Any]
"""Of doubles, or of mpmath numbers as objects."""
Numbers = TypeVar("Numbers", float, Array)


class Function(Protocol):
    """Of a number, or of each element of an array."""

    def __call__(self, x: Numbers, /) -> Numbers: ...


class Elementwise(Protocol):
    """The functions that `math` has for a number, and NumPy for an array."""

    def expm1(self, x: Array, /) -> Array: ...
    def log(self, x: Array, /) -> Array: ...
    def log1p(self, x: Array, /) -> Array: ...
    def sqrt(self, x: Array, /) -> Array: ...
    def hypot(self, x: Array, y: Array, /) -> Array: ...
    def copysign(self, x: Array, y: Array, /) -> Array: ...


class Arithmetic(NamedTuple):
    """The elementwise functions that an integrand may call."""

    number: Callable[[float], float]
    """A parameter, with every digit that was typed."""
    array: Callable[[ArrayLike], Array]
    multiples: Callable[[int, int, float], Array]
    """first·step, ..., last·step."""
    exp: Function
    expm1: Function
    log: Function
    log1p: Function
    sqrt: Function
    normal_cdf: Function
    student_cdf: Callable[[float, Array], Array]
    variance_tail: Callable[[float, Array, bool], Array]
    """(ν, u, upper): the chance that ln(χ²(ν)/ν) is above u, or else below it."""
    any_of: Callable[[Array, Array | int], Array]
    """1 − (1 − q)^n: the chance that any of n independent events of chance q happens."""
    any_of_kinds: Callable[[Array, Array], Array]
    """The same, with a row of chances and a count for each kind of event."""


def _any_of(q: Array, n: Array | int) -> Array:
    chance: Array = -np.expm1(n * np.log1p(-q))
    return chance


def _any_of_kinds(q: Array, n: Array) -> Array:
    chance: Array = -np.expm1(n @ np.log1p(-np.minimum(q, 1)))
    return chance


def _student_cdf(df: float, t: Array) -> Array:
    if df == 1:
        # SciPy 1.17 is off by up to 3e-9 near t = 0 at exactly this df.
        chance: Array = np.arctan2(1, -t) / np.pi
    else:
        chance = special.ndtr(t) if df == np.inf else special.stdtr(df, t)
    return chance


_LARGE_DF = 1e5
"""Above about 3e5, SciPy cuts off the series of its incomplete gamma function too soon."""
_TEMME = (
    (-1 / 3, 1 / 12, -2 / 135, 1 / 864, 1 / 2835, -139 / 777600, 1 / 25515),
    (-1 / 540, -1 / 288, 1 / 378),
)
"""The series in η of c0 and c1 (Temme, 1979). Where a tail is above 1e-100, |η| is below 0.1."""


def _variance_tail(df: float, u: Array, upper: bool) -> Array:
    half = df / 2
    if df <= _LARGE_DF:
        tail: Array = (special.gammaincc if upper else special.gammainc)(half, half * np.exp(u))
        return tail
    u = u.clip(-1, 1)  # Beyond these, a tail is 0 or 1.
    eta = np.copysign(np.sqrt(2 * np.maximum(np.expm1(u) - u, 0)), u)
    first, second = (np.polyval(series[::-1], eta) for series in _TEMME)
    z, sign = eta * np.sqrt(half), 1 if upper else -1
    correction = np.exp(-z * z / 2) / np.sqrt(np.pi * df) * (first + second / half)
    chance: Array = np.maximum(special.ndtr(-sign * z) + sign * correction, 0)
    return chance


DOUBLE = Arithmetic(
    number=float,
    array=lambda values: np.asarray(values, dtype=float),
    multiples=lambda first, last, step: np.arange(first, last + 1.0) * step,
    exp=cast(Function, np.exp),
    expm1=cast(Function, np.expm1),
    log=cast(Function, np.log),
    log1p=cast(Function, np.log1p),
    sqrt=cast(Function, np.sqrt),
    normal_cdf=special.ndtr,
    student_cdf=_student_cdf,
    variance_tail=_variance_tail,
    any_of=_any_of,
    any_of_kinds=_any_of_kinds,
)


def rough_student(df: Array, z: Array, xp: Elementwise) -> Array:
    """About the t whose tail is that of the normal point z: for starting values only.

    It equates the leading terms of the two tails. `xp` is `math`, or NumPy for arrays.
    """
    # The tiny terms keep z = 0 and df = inf from dividing by 0.
    square = z * z + 1e-100
    share = square / df + 1e-200
    ratio = 1 - xp.log(xp.expm1(-share) / -share) / square
    point: Array = z * xp.sqrt(xp.expm1(ratio * share) / share)
    return point


def normal_point(tail: Numbers) -> Numbers:
    """The z with this upper tail."""
    point: Numbers = (
        -float(special.ndtri(tail)) if isinstance(tail, float) else -special.ndtri(tail)
    )
    return point


def student_point(df: float, tail: float) -> float:
    """The t with this upper tail, to the nine digits that placing nodes can use."""
    return -float(special.stdtrit(df, tail))
