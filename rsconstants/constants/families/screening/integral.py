"""Student's point, as the root of its own tail: SciPy's inverse is too inexact."""

from collections.abc import Callable, Sequence

from rsconstants.constants.case import Case
from rsconstants.constants.integral import Batch, Integral
from rsconstants.numerics import grids
from rsconstants.numerics.double import Arithmetic, Array, Elementwise, normal_point, rough_student
from rsconstants.numerics.mixture import Mixture


def any_of_rivals(
    cases: Sequence[Case], tails: Callable[[Array], Array], xp: Arithmetic
) -> Mixture:
    """The chance of losing to any of k − 1 independent rivals, from that of losing to one."""
    return Mixture(xp, xp.array([[1.0]]), tails, xp.array([[case.k - 1] for case in cases]))


def _guess(batch: Batch, alpha: Array, xp: Elementwise) -> Array:
    rivals = batch.k - 1
    tail = -xp.expm1(xp.log1p(-alpha) / rivals) if batch.own.independent else alpha / rivals
    # Any small addition will do: it keeps the guess above 0 where the tail is one half.
    return abs(rough_student(batch.df, normal_point(tail), xp)) + 1e-3


def _rule(cases: Sequence[Case], low: float, high: float, level: grids.Level) -> Mixture:
    xp, df = level.xp, level.xp.number(cases[0].df)

    def tails(t: Array) -> Array:
        return xp.student_cdf(df, -t[:, None])

    if cases[0].own.independent:
        return any_of_rivals(cases, tails, xp)
    return Mixture(xp, xp.array([[case.k - 1] for case in cases]), tails)


T = Integral(_rule, _guess, shared=lambda case: (case.df, case.own))
