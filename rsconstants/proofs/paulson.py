"""Paulson's bound a (Paulson, 1964), and the risk-aware procedure's bounds and first stage.

All are closed forms. Where one jumps, the side of the jump is settled in exact fractions.
"""

import math
from fractions import Fraction

from flint import arb, ctx

from rsconstants.proofs.balls import ball
from rsconstants.proofs.claims import Exact, Formula, Size, is_zero
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem


def paulson(problem: Problem) -> Formula:
    """Return the claim for a = variance L/(delta - lam).

    L is ln((k - 1)/alpha) for a known variance, and (df/2)(exp(2L/df) - 1) for an estimate.
    """
    lam = problem.delta / 4 if problem.lam is None else problem.lam

    def a() -> arb:
        log_odds = ball((problem.k - 1) / problem.alpha).log()
        if problem.df is not None:
            shape = ball(problem.df / 2)
            log_odds = shape * (log_odds / shape).expm1()
        return ball(problem.variance / (problem.delta - lam)) * log_odds

    return Formula(a)


def first_stage(problem: Problem) -> Size:
    """Return the claim for n0 = ceil(1 - ln(alpha_k)/ln(lam)) + 1.

    That is the least n with alpha_k lam^(n - 2) >= 1.
    """
    lam, alpha_k = _lam(problem), _alpha_k(problem)

    def margin(n: int, effort: Effort) -> arb:
        return ball(alpha_k) * ball(lam) ** (n - 2) - 1

    def is_tie(n: int, margin: arb) -> bool:
        return is_zero(margin, alpha_k.denominator * arb(lam.denominator) ** (n - 2))

    return Size(margin, is_tie, least=2)


def bound(problem: Problem) -> Formula | Exact:
    """Return the claim for one of the four bounds after r observations."""
    is_inner = problem.bound.endswith("inner")
    level = _alpha_k(problem) if is_inner else _alpha_k(problem) / 2
    if problem.bound.startswith("mean"):
        return Formula(lambda: _mean_bound(level, problem))
    lam, steps = _lam(problem), problem.r - 1
    if not _passes_one(level, lam, steps):  # too early for the variances to tell anything
        return Exact(math.inf if is_inner else 0)

    def variance_bound() -> arb:
        root = (ball(level).log() / steps).exp()
        inner = ball(lam) * (ball(lam) - root) / (ball(lam) * root - 1)
        return inner if is_inner else 1 / inner

    return Formula(variance_bound)


def _mean_bound(level: Fraction, problem: Problem) -> arb:
    d = 3 * problem.delta / 8 if problem.d is None else problem.d
    steps = problem.r - 1
    width = ball(problem.variance * steps / (4 * d)) * (-2 * ball(level).log() / steps).expm1()
    if problem.bound == "mean_inner":
        return ball(problem.r * (problem.delta - d)) - width
    return ball(problem.r * d) + width


def _passes_one(level: Fraction, lam: Fraction, steps: int) -> bool:
    """Return whether level lam^steps > 1."""
    # It can be exactly 1 only if lam's numerator, to that power, is level's denominator.
    if steps <= level.denominator.bit_length():
        return level * lam**steps > 1
    precision = ctx.prec
    while True:
        with ctx.workprec(precision):
            product = ball(level) * ball(lam) ** steps
        if product > 1 or product < 1:
            return product > 1
        precision *= 2


def _lam(problem: Problem) -> Fraction:
    return 1 + Fraction(7, 10) * (problem.sd_ratio - 1) if problem.lam is None else problem.lam


def _alpha_k(problem: Problem) -> Fraction:
    if problem.alpha_k is None:
        return problem.alpha / (problem.k * (problem.k - 1))
    return problem.alpha_k
