"""The four bounds of Paulson's three-way tests, and the first stage that they need."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from rsconstants._errors import DomainError, either, keyword, setting
from rsconstants.constants import usual
from rsconstants.constants.case import Case, Value, in_precision, show
from rsconstants.constants.closed_form import ClosedForm, epsilon
from rsconstants.constants.constant import (
    ANY_ALPHA,
    LEVEL,
    Constant,
    K,
    Parts,
    Question,
)
from rsconstants.constants.decimals import exact
from rsconstants.constants.domains import NoSuchCell, above_chance
from rsconstants.constants.families.paulson import require_below_delta
from rsconstants.constants.parameters import Parameter, one_of, real, whole
from rsconstants.numerics.maths import Maths

if TYPE_CHECKING:
    from rsconstants.numerics.double import Array

Stage = TypeVar("Stage", float, "Array")
_SOURCE = "Paulson (1964), as stated by Batur and Choobineh (2010)"


class PaulsonBounds(NamedTuple, Generic[Value]):
    """The four bounds that `paulson_bounds` gives.

    T is the sum of r differences, F the larger sample variance over the smaller, and R is
    `sd_ratio`. In Batur and Choobineh (2010) the bounds are b(r) and a(r), and u(r) and v(r) at
    F = 1.
    """

    mean_inner: Value
    """The means are equal if |T| is below this."""
    mean_outer: Value
    """The means differ if |T| is above this."""
    variance_inner: Value
    """The variances are equal if F times this is below R²."""
    variance_outer: Value
    """The variances differ if F times this is above 1."""


PARAMETERS = {
    "r": whole(2, 10**15, "Stage: observations so far from each system."),
    "d": real(1e-60, 1e50, "Slope of the outer bound on means."),
    "alpha_k": Parameter(
        float,
        "from 1e-60 to below 1",
        lambda x: 1e-60 <= float(x) < 1,
        "Error allowed to each test.",
    ),
    "bound": one_of(*PaulsonBounds._fields, meaning="Which of the four bounds."),
}


class Tuning(NamedTuple):
    """The first four must be given where they matter. A stored key leaves out these values."""

    delta: float = 1.0
    variance: float = 1.0
    sd_ratio: float = 2.0
    r: int = 2
    lam: float | None = None
    d: float | None = None
    alpha_k: float | None = None
    bound: str = ""


def level_of_tests(case: Case[Tuning]) -> Fraction:
    """α_K, exactly, as are d and λ."""
    if case.own.alpha_k is not None:
        return exact(case.own.alpha_k)
    return exact(case.alpha) / (case.k * (case.k - 1))


def slope_of_means(case: Case[Tuning]) -> Fraction:
    """d. Its default, 3δ/8, is that of the source."""
    return exact(case.own.delta) * 3 / 8 if case.own.d is None else exact(case.own.d)


def ratio_of_variances(case: Case[Tuning]) -> Fraction:
    """λ. Its default, 1 + 0.7(R − 1), is that of the source."""
    own = case.own
    return 1 + (exact(own.sd_ratio) - 1) * 7 / 10 if own.lam is None else exact(own.lam)


def _three_way(case: Case[Tuning]) -> None:
    above_chance(case)
    own = case.own
    require_below_delta("d", own.d, own.delta)
    if own.lam is not None and not 1 < exact(own.lam) < exact(own.sd_ratio) ** 2:
        raise NoSuchCell(
            f"{setting('lam', show(own.lam))} is not allowed: {keyword('lam')} must be above 1 "
            f"and below {own.sd_ratio**2:.12g}, the square of {keyword('sd_ratio')}."
        )


class ThreeWay(Generic[Stage]):
    """The bounds at stage r. With NumPy's `expm1`, r and the variance may be arrays."""

    def __init__(
        self, case: Case[Tuning], expm1: Callable[[Stage], Stage], xp: Maths = math
    ) -> None:
        d = slope_of_means(case)
        self.expm1: Callable[[Stage], Stage] = expm1
        self.d = in_precision(xp, d)
        self.inner_slope = in_precision(xp, exact(case.own.delta) - d)
        self.excess = in_precision(xp, ratio_of_variances(case) - 1)
        self.log_lam = xp.log1p(self.excess)
        self.log_inner = -xp.log(in_precision(xp, level_of_tests(case)))
        self.log_outer = self.log_inner + xp.log(2)

    def mean_inner(self, r: Stage, variance: Stage | float) -> Stage:
        """Within ± this, a sum of r differences shows equal means."""
        bound: Stage = r * self.inner_slope - variance * self._margin(r, self.log_inner)
        return bound

    def mean_outer(self, r: Stage, variance: Stage | float) -> Stage:
        """Beyond ± this, it shows unequal means."""
        bound: Stage = r * self.d + variance * self._margin(r, self.log_outer)
        return bound

    def _margin(self, r: Stage, log_odds: float) -> Stage:
        margin: Stage = (r - 1) / 2 * self.expm1(2 * log_odds / (r - 1)) / (2 * self.d)
        return margin

    def shrink(self, r: Stage, log_odds: float) -> Stage:
        """v(r) at `log_outer`, and 1/u(r) at `log_inner`; 0 until r allows a decision."""
        share = log_odds / (r - 1)
        gain = self.expm1(self.log_lam - share)
        positive_gain: Stage = (gain + abs(gain)) / 2
        return positive_gain / ((1 + self.excess) * (self.excess - self.expm1(-share)))


def _n0(case: Case[Tuning], xp: Maths) -> tuple[float, float]:
    tests = ThreeWay(case, xp.expm1, xp)
    stages = tests.log_inner / tests.log_lam
    nearest = int(stages + 0.5)
    # Within its own rounding of a whole number, the ceiling needs more digits.
    if abs(stages - nearest) <= 8 * epsilon(xp) * (1 + stages + 1 / tests.log_lam):
        return nearest + 2, math.inf
    return int(stages) + 3, 0


def _n0_failure(case: Case[Tuning], n0: float) -> float:
    if case.own.alpha_k is not None:
        raise DomainError(
            f"{keyword('alpha_k')} is not allowed with {either('a value', '--value')}: "
            "n0 then does not depend on P*."
        )
    stages = max(0, math.floor(n0) - 2)
    return case.k * (case.k - 1) * math.exp(-stages * ThreeWay(case, math.expm1).log_lam)


def _bound(case: Case[Tuning], xp: Maths) -> tuple[float, float]:
    tests, r = ThreeWay(case, xp.expm1, xp), case.own.r
    if case.own.bound.startswith("mean"):
        value = getattr(tests, case.own.bound)(r, in_precision(xp, case.own.variance))
        size = abs(value) + (2 * r * tests.inner_slope if case.own.bound == "mean_inner" else 0)
        return value, size * (5 + 4 * tests.log_outer / (r - 1))
    inner = case.own.bound == "variance_inner"
    log_odds = tests.log_inner if inner else tests.log_outer
    shrink = tests.shrink(r, log_odds)
    gap, size = abs(tests.log_lam - log_odds / (r - 1)), tests.log_lam + (1 + log_odds) / (r - 1)
    if gap <= 8 * epsilon(xp) * size:  # Within a few roundings of the pole, its side is unknown.
        return (xp.inf if inner else 0 * shrink), math.inf
    if not shrink:
        return (xp.inf if inner else shrink), 0
    value = 1 / shrink if inner else shrink
    return value, value * (6 + 2 * size + 2 * size / gap)


def _bound_failure(case: Case[Tuning], value: float) -> float:
    raise DomainError(
        "paulson-bounds is four numbers that work together, so one value has no P* of its own."
    )


def _tests(case: Case[Tuning]) -> list[str]:
    level = f"alpha_k = {float(level_of_tests(case)):.12g} (by default alpha/(k (k - 1)))"
    ratio = f"lam = {float(ratio_of_variances(case)):.12g} (by default 1 + 0.7 (sd_ratio - 1))"
    return [ratio] if case.alpha == ANY_ALPHA["alpha"] else [level, ratio]


N0 = Constant(
    name="paulson-n0",
    function="paulson_n0",
    symbol="first stage",
    title="Paulson's first-stage size",
    equation="n0 = ceil(1 - ln(alpha_k)/ln(lam)) + 1.",
    usage="Take n0 observations of every system before the first three-way test of variances:\n"
    "with fewer, the test can decide nothing.",
    source=_SOURCE,
    example="--k 2 --pstar 0.95 --sd-ratio 1.1",
    required=(K, LEVEL, ("sd_ratio",)),
    conventions=_tests,
    whole=True,
    computed_by=ClosedForm(_n0, _n0_failure),
    check=_three_way,
    own=Tuning(),
    optional=dict.fromkeys(["alpha_k", "lam"]),
    question=Question.SEQUENTIAL,
    purpose="Sizing the first stage of a test of variances",
    grid=[{"k": usual.K, "sd_ratio": [1.05, 1.1, 1.2, 1.25, 1.5, 2.0], "pstar": usual.PSTAR}],
)
BOUNDS = Constant(
    name="paulson-bounds",
    function="paulson_bounds",
    symbol="bounds",
    title="Paulson's three-way bounds",
    equation="With p = alpha_k^(1/(r-1)) and q = (alpha_k/2)^(1/(r-1)):\n"
    "mean_inner = r (delta - d) - variance (r - 1) (1/p^2 - 1)/(4 d)\n"
    "mean_outer = r d + variance (r - 1) (1/q^2 - 1)/(4 d)\n"
    "variance_inner = lam (lam - p)/(lam p - 1), or inf while lam p <= 1\n"
    "variance_outer = (lam q - 1)/(lam (lam - q)), or 0 while lam q <= 1",
    usage="Let T be the sum of r differences, `variance` that of one difference, and F the\n"
    "larger sample variance over the smaller. The means are equal if |T| < mean_inner, and\n"
    "differ if |T| > mean_outer. The variances are equal if F variance_inner < sd_ratio^2,\n"
    "and differ if F variance_outer > 1. Otherwise take one more observation of each.",
    source=_SOURCE,
    example="--k 2 --pstar 0.95 --delta 0.1 --sd-ratio 1.1 --r 1000 --variance 2",
    required=(K, LEVEL, ("delta",), ("sd_ratio",), ("r",), ("variance",)),
    conventions=lambda case: [
        *_tests(case),
        f"d = {float(slope_of_means(case)):.12g} (by default 3 delta/8)",
    ],
    parts=Parts("bound", PaulsonBounds._fields, PaulsonBounds),
    safe_when_small=lambda values: values.get("bound") in ("mean_inner", "variance_outer"),
    computed_by=ClosedForm(_bound, _bound_failure),
    check=_three_way,
    own=Tuning(),
    optional=dict.fromkeys(["alpha_k", "d", "lam"]),
    question=Question.SEQUENTIAL,
    purpose="Testing sequentially whether means or variances are greater, equal or less",
)
CONSTANTS = [N0, BOUNDS]
