"""The subset constant and the sample size for selecting by variance.

With G the distribution function of X ~ chi²(df), the chance of success at a ratio c is

    E[(1 - G(cX))^(k - 1)] for the smallest variance, and E[G(X/c)^(k - 1)] for the largest

(Gupta and Sobel, 1962; Bechhofer and Sobel, 1954). Each falls as c grows. Each is the chance
that the other k - 1 sums of squares, a normal vector of dimension (k - 1) df, lie in a set
scaled by sqrt(X). A df that is not whole changes nothing: the bound only uses their gamma
densities.

One more observation never lowers the chance. If each system is as likely as another to be the
one that differs, the posterior is monotone in its sum of squares, so selecting by that sum is
the Bayes rule. With n + 1 observations it does at least as well as a rule that ignores the last.
"""

from collections.abc import Iterator
from fractions import Fraction

from flint import arb

from rsconstants.proofs.balls import ball, chi_square_cost, chi_square_tail, power
from rsconstants.proofs.claims import Exact, Root, Size, is_zero
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.trapezoid import variance_points, variance_rule


def subset(problem: Problem) -> Root | Exact:
    """Return the claim for c, which is positive, and rises to 1 as df grows."""
    df = problem.df
    if df is None:
        return Exact(1)
    return Root(lambda c, effort: ball(problem.pstar) - _success(c, df, problem, effort))


def size(problem: Problem) -> Size:
    """Return the claim for the least n at which c = 1/sd_ratio², with df = n - 1, reaches P*."""
    ratio = 1 / problem.sd_ratio**2

    def margin(n: int, effort: Effort) -> arb:
        return _success(ball(ratio), Fraction(n - 1), problem, effort) - ball(problem.pstar)

    def is_tie(n: int, margin: arb) -> bool:
        if n % 2 == 0:  # no denominator is known at an odd df, so a tie would stay undecided
            return False
        denominator = arb(problem.pstar.denominator)
        for factor in _factors_of_denominator(ratio, (n - 1) // 2, problem):
            denominator *= factor
            if not is_zero(margin, denominator):  # stop early: there may be billions of factors
                return False
        return True

    return Size(margin, is_tie, least=2)


def _success(c: arb, df: Fraction, problem: Problem, effort: Effort) -> arb:
    rivals = problem.k - 1
    wants_smallest = problem.goal == "smallest"
    scale = c if wants_smallest else 1 / c
    effort.afford(variance_points(df, rivals * df, effort.tolerance) * chi_square_cost(df))
    rule = variance_rule(df, rivals * df, (scale * ball(df)).log(), effort.tolerance)
    above = effort.remembering(
        ("chi-square tail", df), lambda w: chi_square_tail(arb(w).exp(), ball(df))
    )
    return rule.mean(
        power(above(w) if wants_smallest else 1 - above(w), rivals) for w in rule.points
    )


def _factors_of_denominator(c: Fraction, shape: int, problem: Problem) -> Iterator[arb]:
    """Yield whole numbers whose product with the probability is whole, at df = 2 shape.

    There 1 - G(rx) is exp(-rx/2) times a polynomial of degree shape - 1. With r = u/v, the
    mean of its j-th power is a sum of whole numbers over (v + ju)^i, where i is at most
    shape + j (shape - 1). The smallest variance needs j = k - 1, and the largest every j.
    """
    rivals = problem.k - 1
    if problem.goal == "smallest":
        ratio, powers = c, range(rivals, rivals + 1)
    else:
        ratio, powers = 1 / c, range(1, rivals + 1)
    for j in powers:
        yield arb(ratio.denominator + j * ratio.numerator) ** (shape + j * (shape - 1))
