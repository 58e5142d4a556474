"""The eta of the Good Selection Procedure (Ni, Ciocan, Henderson and Hunter, 2017).

With R the smaller of two independent chi²(df) variables, eta is where

    E[1 - 2 Q(eta sqrt(R))]^(k - 1) = P*.

Either variable is the smaller half of the time. So the mean is twice that, over one of
them, X, of the chance that the other is above X and a normal variable is within
eta sqrt(X) of 0. That is a set scaled by sqrt(X), for a vector of dimension df + 1. A df
that is not whole changes nothing: the bound only uses the gamma density of the other.
"""

from flint import arb

from rsconstants.proofs.balls import ball, chi_square_cost, chi_square_tail, normal_tail, power
from rsconstants.proofs.claims import Exact, Root
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.trapezoid import variance_rule


def gsp(problem: Problem) -> Root | Exact:
    """Return the claim for eta, which is positive, and falls to 0 as df grows."""
    df = problem.df
    if df is None:
        return Exact(0)

    def margin(eta: arb, effort: Effort) -> arb:
        rule = variance_rule(df, df + 1, ball(df).log(), effort.tolerance / problem.k)
        effort.afford(len(rule.points) * chi_square_cost(df))
        other_is_above = effort.remembering(
            ("chi-square tail", df), lambda w: chi_square_tail(arb(w).exp(), ball(df))
        )
        one_rival = 2 * rule.mean(
            other_is_above(w) * (1 - 2 * normal_tail(eta * (arb(w) / 2).exp())) for w in rule.points
        )
        return power(one_rival, problem.k - 1) - ball(problem.pstar)

    return Root(margin)
