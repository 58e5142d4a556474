"""GSP's integral, solved for z = η√ν.

The sum of the two χ² variables is independent of the smaller one's share b of it. So the mean over
the sum is Student's distribution on 2ν, and one integral is left: over t = ln((1 − b)/b) ≥ 0, whose
density is proportional to cosh(t/2)^−ν.
"""

import math
from collections.abc import Iterator, Sequence

from rsconstants.constants.case import Case, in_precision
from rsconstants.constants.domains import no_pstar_at_infinity
from rsconstants.constants.families.screening.integral import any_of_rivals
from rsconstants.constants.integral import Batch, Integral
from rsconstants.numerics import fits, grids
from rsconstants.numerics.double import Array, Elementwise, normal_point, rough_student
from rsconstants.numerics.maths import Long, context, context_of
from rsconstants.numerics.mixture import Mixture


def _guess(batch: Batch, alpha: Array, xp: Elementwise) -> Array:
    """Student's point, between what one variance gives and twice that tail.

    The 0.3 is fitted by trial. A poor guess costs steps of the search, and never a digit.
    """
    tail = -xp.expm1(xp.log1p(-alpha) / (batch.k - 1)) / 2
    plain, halved = (rough_student(batch.df, normal_point(tail / n), xp) for n in (1, 2))
    return xp.sqrt(plain * halved) * (1 + 0.3 / xp.sqrt(batch.df))


def _rule(cases: Sequence[Case], low: float, high: float, level: grids.Level) -> Mixture:
    xp, df = level.xp, cases[0].df
    depth = level.depth + math.log(
        max(case.k for case in cases) / min(case.alpha for case in cases)
    )
    # t = scale·ln(1 + e^u) is even in u where t is large, and spreads out the end at t = 0.
    scale, drop = min(1.0, 2 / math.sqrt(df)), depth / df
    end = 2 * (drop + math.log1p(math.sqrt(-math.expm1(-2 * drop)))) / scale
    # The map has its poles at u = ±iπ, which asks for 1.7 nodes. The 2.6 is fitted, as in `fits`.
    density = level.density(fits.NORMAL_DENSITY, 2.6)
    u, spacing = grids.stretched((-level.depth, end), (-2, math.inf), density, level)
    rising = xp.exp(u)
    t, nu = xp.log1p(rising) * scale, xp.number(df)
    gain = xp.expm1(t / 2)
    weights = xp.exp(xp.log1p(gain * gain / (2 + 2 * gain)) * -nu) * (
        spacing * rising / (1 + rising)
    )
    weights, shrink = 2 * weights / weights.sum(), -xp.sqrt(2 / (1 + xp.exp(t)))

    def tails(z: Array) -> Array:
        chance: Array = xp.student_cdf(2 * nu, z[:, None] * shrink).dot(weights)
        return chance.clip(max=1)[:, None]

    return any_of_rivals(cases, tails, xp)


_SCALED = Integral(_rule, _guess, shared=lambda case: case.df)


class _Eta:
    """η falls like 1/√ν, to 0 at ν = ∞, while z stays of a size that the solver expects."""

    def value(self, case: Case) -> tuple[float, float]:
        z, error = _SCALED.value(case) if case.df < math.inf else (0, 0)
        return _eta(case, z, error)

    def together(self, cases: Sequence[Case]) -> Iterator[tuple[int, float, float]]:
        finite = [at for at, case in enumerate(cases) if case.df < math.inf]
        for at, z, error in _SCALED.together([cases[at] for at in finite]):
            yield finite[at], *_eta(cases[finite[at]], z, error)

    def precise(self, case: Case, digits: int) -> tuple[Long, Long]:
        if case.df == math.inf:
            return context(digits).mpf(0), 0
        z, error = _SCALED.precise(case, digits)
        root = context_of(z).sqrt(in_precision(context_of(z), case.df))
        return z / root, error / root

    def achieved(
        self, cases: Sequence[Case], values: Sequence[float]
    ) -> Iterator[tuple[int, float]]:
        if any(case.df == math.inf for case in cases):
            raise no_pstar_at_infinity("eta is then 0 for every P*.")
        scaled = [eta * math.sqrt(case.df) for case, eta in zip(cases, values, strict=True)]
        return _SCALED.achieved(cases, scaled)


def _eta(case: Case, z: float, error: float) -> tuple[float, float]:
    return z / math.sqrt(case.df), (error + z * 2.0**-52) / math.sqrt(case.df)


ETA = _Eta()
