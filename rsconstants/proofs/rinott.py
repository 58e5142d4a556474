"""Rinott's h (Rinott, 1978).

With X and Y each chi²(df)/df, h is where

    E_Y[ E_X[ Phi(h/sqrt(1/X + 1/Y)) ]^(k - 1) ] = P*.

Phi(h/sqrt(1/X + 1/Y)) is the chance that U/sqrt(X) + V/sqrt(Y) <= h, for independent
standard normal U and V. As a function of X, that is the chance that U lies in a set scaled
by sqrt(X): the inner mean has dimension 1. The power is the chance of k - 1 independent such
events at one Y, and their V's are a vector scaled by sqrt(Y): the outer has dimension k - 1.
"""

from flint import arb

from rsconstants.proofs.balls import ball, normal_tail, power
from rsconstants.proofs.claims import Root
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.trapezoid import variance_points, variance_rule

# Each value of the integrand is kept, at about 130 bytes. Counting it as three evaluations
# holds one proof to about 350 MB.
_COST_OF_KEEPING = 3


def rinott(problem: Problem) -> Root:
    """Return the claim for h, which is positive."""
    return Root(lambda h, effort: _success(h, problem, effort) - ball(problem.pstar))


def _success(h: arb, problem: Problem, effort: Effort) -> arb:
    rivals = problem.k - 1
    if problem.df is None:
        return power(1 - normal_tail(h / arb(2).sqrt()), rivals)
    # The points are x = ln(h² X) and y = ln(h² Y), so the integrand does not depend on h.
    shift = 2 * h.log()
    inner = variance_rule(problem.df, 1, shift, effort.tolerance / rivals)
    outer_points = variance_points(problem.df, rivals, effort.tolerance)
    effort.afford(_COST_OF_KEEPING * len(inner.points) * outer_points)
    outer = variance_rule(problem.df, rivals, shift, effort.tolerance)
    inverse = effort.remembering("exp(-w)", lambda w: (-arb(w)).exp())

    def beats_one_rival(y: float) -> arb:
        inverse_y = inverse(y)
        beats = effort.remembering(
            ("rinott", y), lambda x: 1 - normal_tail((inverse(x) + inverse_y).rsqrt())
        )
        return inner.mean(map(beats, inner.points))

    return outer.mean(power(beats_one_rival(y), rivals) for y in outer.points)
