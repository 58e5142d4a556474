"""The one vocabulary of parameters, and the check of a single value."""

import math
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.case import complement, from_exact, show

BOUNDS = ("mean_inner", "mean_outer", "variance_inner", "variance_outer")
_YES = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_INFINITE = ("∞", "+∞", "infty")


class Parameter(NamedTuple):
    """`kind` is int, float, bool or str; `allowed` says in words what `accepts` tests."""

    kind: type
    allowed: str
    accepts: Callable[[Any], bool]
    meaning: str


def whole(least: int, most: int, meaning: str) -> Parameter:
    """A whole number in a closed range."""
    return Parameter(
        int, f"a whole number from {least} to {most:,}", lambda x: least <= x <= most, meaning
    )


def real(least: float, most: float, meaning: str) -> Parameter:
    """A number in a closed range."""
    return Parameter(
        float, f"a number from {least:g} to {most:g}", lambda x: least <= x <= most, meaning
    )


def one_of(*words: str, meaning: str) -> Parameter:
    """One of a few words."""
    return Parameter(str, "one of " + ", ".join(words), lambda x: x in words, meaning)


def switch(meaning: str) -> Parameter:
    """True or false."""
    return Parameter(bool, "true or false", lambda x: True, meaning)


PARAMETERS = {
    "k": whole(2, 10**12, "Number of systems, the best included."),
    "dim": whole(1, 10**12 - 1, "Dimension, k - 1. Instead of k."),
    "m": whole(1, 10**12 - 1, "Subset size."),
    "n0": Parameter(int, "a whole number, 2 or more", lambda x: x >= 2, "First-stage sample size."),
    "df": Parameter(
        float, "1 or more, or inf", lambda x: x >= 1, "Degrees of freedom, or inf. Instead of n0."
    ),
    "pstar": Parameter(
        float,
        "a probability between 0 and 1 (from 1e-6 to 1 - 1e-30)",
        lambda x: 1e-6 <= x <= 1 and complement(x) >= 1e-30,
        "Probability of correct selection, as 0.95 or 95%.",
    ),
    "alpha": Parameter(
        float,
        "a probability between 0 and 1 (from 1e-30 to 1 - 1e-6)",
        lambda x: 1e-30 <= x <= 0.999999,
        "1 - P*. Instead of pstar.",
    ),
    "rho": Parameter(float, "at least 0 and below 1", lambda x: 0 <= x < 1, "Common correlation."),
    "sides": whole(1, 2, "1 bounds the largest variable, 2 the largest absolute value."),
    "c": whole(1, 10_000, "KN's shape constant."),
    "independent": switch("Systems are simulated independently: no common random numbers."),
    "delta": real(1e-50, 1e50, "Indifference amount: the smallest difference worth detecting."),
    "variance": real(0, 1e100, "The variance, or its estimate."),
    "sd_ratio": Parameter(
        float,
        "a number above 1, up to 1e6",
        lambda x: 1 < x <= 1e6,
        "Smallest ratio of standard deviations worth detecting.",
    ),
    "r": whole(2, 10**15, "Stage: observations so far from each system."),
    "lam": real(1e-60, 1e50, "Paulson's lambda."),
    "d": real(1e-60, 1e50, "Slope of the outer bound on means."),
    "alpha_k": Parameter(
        float, "from 1e-60 to below 1", lambda x: 1e-60 <= x < 1, "Error allowed to each test."
    ),
    "bound": one_of(*BOUNDS, meaning="Which of the four bounds."),
    "value": Parameter(
        float, "a finite number, 0 or more", lambda x: 0 <= x < math.inf, "A value of the constant."
    ),
    "decimals": whole(0, 100, "Decimal places."),
    "digits": whole(1, 100, "Significant digits, all of them right."),
}


def clean(name: str, value: Any, rule: Parameter | None = None, place: str = "") -> Any:
    """The value as a plain int, float, bool or str; DomainError if it is not allowed."""
    rule = rule or PARAMETERS[name]
    plain = _plain(value, rule.kind)
    if rule.kind is int and plain == math.inf and name != "n0":
        plain = None
    if plain is not None and rule.accepts(plain):
        return plain
    hint = ""
    if name in ("pstar", "alpha") and plain is not None and 1 < plain < 100:
        hint = f" Did you mean {Decimal(show(plain)).scaleb(-2).normalize()}?"
    if isinstance(value, str) and rule.kind is float:
        hint = " Write it as a decimal number."
    shown = repr(value) if isinstance(value, str) else show(value)
    raise DomainError(
        f"{name}{place} = {shown[:60]} is not allowed: {name} must be {rule.allowed}.{hint}"
    )


def _plain(value: Any, kind: type) -> Any:
    if kind is float and type(value) is float:
        return value + 0.0  # Never −0.0.
    if kind is int and type(value) is int and abs(value) < 1e300:
        return value
    if kind is str:
        return str(value) if isinstance(value, str) else None
    if kind is bool:
        return bool(value) if str(value) in ("True", "False", "0", "1") else None
    if kind is float and isinstance(value, float) and hasattr(value, "exact"):
        return value
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return None
    try:
        rough = float(value)
    except (OverflowError, ValueError):
        return None
    if math.isnan(rough):
        return None
    if math.isinf(rough):
        return rough if "inf" in str(value).lower() else None
    if kind is int:
        return int(value) if value == int(value) else None  # type: ignore[arg-type]
    # Through its text, so that a float32 or a Decimal also means the decimal that it shows.
    return from_exact(Fraction(str(value))) if rough else 0.0


def read_number(text: str) -> Decimal | None:
    """The number that this text spells (0.95, 95%, 1e6, inf, ∞), if any."""
    text = text.strip().replace("−", "-")
    if text.lower() in _INFINITE:
        return Decimal("inf")
    try:
        number = Decimal(text.removesuffix("%"))
    except InvalidOperation:
        return None
    if len(text) > 400 or number.is_nan():
        return None
    if text.endswith("%") and number.is_finite():
        sign, digits, exponent = number.as_tuple()
        return Decimal((sign, digits, int(exponent) - 2))
    return number


def parse(name: str, text: str, rule: Parameter | None = None) -> Any:
    """As `clean`, for a value typed on the command line or in a file."""
    rule = rule or PARAMETERS[name]
    value: Any = text.strip()
    if rule.kind is bool:
        value = _YES.get(value.lower(), value)
    elif rule.kind is str:
        value = value.lower()
    elif (number := read_number(text)) is not None:
        value = number
    return clean(name, value, rule)
