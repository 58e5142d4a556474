"""Paulson's (1964) constant for the best mean, and the bounds of his three-way tests."""

import math
from typing import Any, NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.case import Case, exact, in_precision
from rsconstants.constants.closed_form import ClosedForm, deflated_log, epsilon, inflated_log
from rsconstants.constants.paulson_defaults import (
    level_of_tests,
    ratio_of_variances,
    slope_of_a,
    slope_of_means,
)


class PaulsonBounds(NamedTuple):
    """b(r) and a(r) for a sum of differences; u(r) and v(r) for a variance ratio of 1."""

    mean_inner: Any
    mean_outer: Any
    variance_inner: Any
    variance_outer: Any


class ThreeWay:
    """The bounds at stage r, in `xp`: `math`, an mpmath context, or NumPy for arrays of r."""

    def __init__(self, case: Case, xp: Any, scalars: Any = math) -> None:
        d = slope_of_means(case)
        self.xp, self.d = xp, in_precision(scalars, d)
        self.inner_slope = in_precision(scalars, exact(case.delta) - d)
        self.excess = in_precision(scalars, ratio_of_variances(case) - 1)
        self.log_lam = scalars.log1p(self.excess)
        self.log_inner = -scalars.log(in_precision(scalars, level_of_tests(case)))
        self.log_outer = self.log_inner + scalars.log(2)

    def mean_inner(self, r: Any, variance: Any) -> Any:
        """Within ± this, a sum of r differences shows equal means."""
        return r * self.inner_slope - variance * self._margin(r, self.log_inner)

    def mean_outer(self, r: Any, variance: Any) -> Any:
        """Beyond ± this, it shows unequal means."""
        return r * self.d + variance * self._margin(r, self.log_outer)

    def _margin(self, r: Any, log_odds: Any) -> Any:
        return inflated_log(log_odds, r - 1, self.xp) / (2 * self.d)

    def shrink(self, r: Any, log_odds: Any) -> Any:
        """v(r) at `log_outer`, and 1/u(r) at `log_inner`; 0 until r allows a decision."""
        share = log_odds / (r - 1)
        gain = self.xp.expm1(self.log_lam - share)
        return (gain + abs(gain)) / (2 * (1 + self.excess) * (self.excess - self.xp.expm1(-share)))


def _a(case: Case, xp: Any) -> tuple[Any, Any]:
    df = in_precision(xp, case.df) if case.df < math.inf else None
    log_odds = xp.log((case.k - 1) / in_precision(xp, case.alpha))
    scale = in_precision(xp, exact(case.variance) / (exact(case.delta) - slope_of_a(case)))
    value = scale * inflated_log(log_odds, df, xp)
    return value, value * (4 + 4 * log_odds / (df or math.inf))


def _a_failure(case: Case, a: float) -> float:
    if not case.variance:
        raise DomainError("variance = 0 is not allowed here: a is then 0 for every P*.")
    inflated = a * float(exact(case.delta) - slope_of_a(case)) / case.variance
    log_odds = deflated_log(inflated, case.df if case.df < math.inf else None, math)
    return (case.k - 1) * math.exp(-log_odds)


def _n0(case: Case, xp: Any) -> tuple[Any, Any]:
    tests = ThreeWay(case, xp, xp)
    stages = tests.log_inner / tests.log_lam
    nearest = int(stages + 0.5)
    if abs(stages - nearest) <= 8 * epsilon(xp) * (1 + stages + 1 / tests.log_lam):
        return nearest + 2, math.inf
    return int(stages) + 3, 0


def _n0_failure(case: Case, n0: float) -> float:
    if case.alpha_k is not None:
        raise DomainError("alpha_k is not allowed here: n0 then does not depend on P*.")
    stages = max(0, math.floor(n0) - 2)
    return case.k * (case.k - 1) * math.exp(-stages * ThreeWay(case, math).log_lam)


def _bound(case: Case, xp: Any) -> tuple[Any, Any]:
    tests, r = ThreeWay(case, xp, xp), case.r
    if case.bound.startswith("mean"):
        value = getattr(tests, case.bound)(r, in_precision(xp, case.variance))
        size = abs(value) + (2 * r * tests.inner_slope if case.bound == "mean_inner" else 0)
        return value, size * (5 + 4 * tests.log_outer / (r - 1))
    inner = case.bound == "variance_inner"
    log_odds = tests.log_inner if inner else tests.log_outer
    shrink = tests.shrink(r, log_odds)
    gap, size = abs(tests.log_lam - log_odds / (r - 1)), tests.log_lam + (1 + log_odds) / (r - 1)
    if gap <= 8 * epsilon(xp) * size:
        return (xp.inf if inner else 0 * shrink), math.inf
    if not shrink:
        return (xp.inf if inner else shrink), 0
    value = 1 / shrink if inner else shrink
    return value, value * (6 + 2 * size + 2 * size / gap)


def _bound_failure(case: Case, value: float) -> float:
    raise DomainError("paulson-bounds is four numbers, so one value has no P* of its own.")


A = ClosedForm(_a, _a_failure)
N0 = ClosedForm(_n0, _n0_failure)
BOUND = ClosedForm(_bound, _bound_failure)
