"""The chance that one of k − 1 rivals beats a sample variance by a factor of 1/c.

It is solved for h = 1/c − 1, which grows as α falls, as the solver expects. An error in ln(1 + h)
is then the relative error of c.
"""

import math
from collections.abc import Iterator, Sequence

from scipy import special

from rsconstants.constants.case import Case
from rsconstants.constants.domains import no_pstar_at_infinity
from rsconstants.constants.integral import Batch, Integral
from rsconstants.numerics import fits, grids
from rsconstants.numerics.double import Array, Elementwise, normal_point, rough_student
from rsconstants.numerics.maths import Long, context
from rsconstants.numerics.mixture import Mixture

_LARGEST_C = 1e12
"""A larger value is taken as this one, so that 1 + h is still above 0 in a double."""


def _guess(batch: Batch, alpha: Array, xp: Elementwise) -> Array:
    """The ratio for a single rival, times how far the extreme rival lies from the median one.

    For one rival, √ν sinh(ln(ratio)/2) is Student's variable on ν degrees of freedom.
    """
    t = rough_student(batch.df, normal_point(alpha), xp) / xp.sqrt(batch.df)
    pair = 2 * xp.copysign(xp.log(abs(t) + xp.sqrt(1 + t * t)), t)
    point = special.gammainccinv if batch.own.goal == "largest" else special.gammaincinv
    extreme = abs(xp.log(point(batch.df / 2, 1 / batch.k) / point(batch.df / 2, 0.5)))
    return xp.expm1(abs(pair + extreme))


def rule(cases: Sequence[Case], low: float, high: float, level: grids.Level) -> Mixture:
    """Over the logarithm u of the sample variance of the system that is wanted."""
    xp, df, largest = level.xp, cases[0].df, cases[0].own.goal == "largest"
    # Failures come from the left tail of u for the largest, and from the right for the smallest.
    # So that tail is cut deeper.
    deep = level.depth - math.log(min(case.alpha for case in cases))
    left, right = (deep, level.depth) if largest else (level.depth, deep)
    rivals = max(case.k for case in cases) - 1
    if largest:
        sharpness = fits.largest_variance_sharpness(rivals, df)
    else:
        sharpness = fits.smallest_variance_sharpness(rivals, df)
    u, _ = grids.log_chi_square([df], left, -math.inf, sharpness, level._replace(depth=right))
    nu = xp.number(df)
    weights = xp.exp((u - xp.expm1(u)) * (nu / 2))

    def tails(h: Array) -> Array:
        shift = xp.log1p(h)[:, None]
        return xp.variance_tail(nu, u + shift if largest else u - shift, largest)

    powers = xp.array([[case.k - 1] for case in cases])
    return Mixture(xp, (weights / weights.sum())[None], tails, powers)


_EXCESS = Integral(rule, _guess, shared=lambda case: (case.df, case.own))


class _C:
    """At ν = ∞ a sample variance is exact, and c is 1."""

    def value(self, case: Case) -> tuple[float, float]:
        return _c(*_EXCESS.value(case)) if case.df < math.inf else (1.0, 0.0)

    def together(self, cases: Sequence[Case]) -> Iterator[tuple[int, float, float]]:
        finite = [at for at, case in enumerate(cases) if case.df < math.inf]
        for at, h, error in _EXCESS.together([cases[at] for at in finite]):
            yield finite[at], *_c(h, error)

    def precise(self, case: Case, digits: int) -> tuple[Long, Long]:
        if case.df == math.inf:
            return context(digits).mpf(1), 0
        h, error = _EXCESS.precise(case, digits)
        return 1 / (1 + h), error / (1 + h) ** 2

    def achieved(
        self, cases: Sequence[Case], values: Sequence[float]
    ) -> Iterator[tuple[int, float]]:
        if any(case.df == math.inf for case in cases):
            raise no_pstar_at_infinity("c is then 1 for every P*.")
        excesses = [1 / min(c, _LARGEST_C) - 1 if c else math.inf for c in values]
        return _EXCESS.achieved(cases, excesses)


def _c(h: float, error: float) -> tuple[float, float]:
    c = 1 / (1 + h)
    return c, c * (c * error + 2.0**-52)


C = _C()
