"""KN's eta and h² (Kim and Nelson, 2001), and the feasibility eta (Andradóttir and Kim, 2010).

With h² = 2c eta df, KN's constant is where one rival's share of alpha equals

    sum over l = 1..c of (-1)^(l + 1) (1 + h² (2c - l) l/(c² df))^(-df/2),

with the last term halved. At infinite df each power is exp(-h² (2c - l) l/(2c²)).

That sum falls as h² grows. It is the mean, over the variance, of the chance that a Brownian
motion with positive drift leaves a triangle by its lower side (Fabian, 1974). Scale and shear
the triangle so that this side is the line -1. A larger h² then raises the drift and lowers the
upper side, and each makes that exit less likely, path by path.
"""

from flint import arb

from rsconstants.proofs.balls import ball
from rsconstants.proofs.claims import Exact, Formula, Root
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.shares import share_of_alpha


def kn_h_squared(problem: Problem) -> Root:
    """Return the claim for h², which is positive."""
    return Root(lambda h_squared, effort: _margin(h_squared, problem, effort))


def kn_eta(problem: Problem) -> Root | Exact:
    """Return the claim for eta, which is positive, and falls to 0 as df grows."""
    if problem.df is None:
        return Exact(0)
    scale = 2 * problem.c * problem.df
    return Root(lambda eta, effort: _margin(eta * ball(scale), problem, effort))


def feasibility(problem: Problem) -> Formula | Exact:
    """Return the claim for eta = ((2 beta)^(-2/df) - 1)/2, with beta one check's share."""
    df = problem.df
    if df is None:
        return Exact(0)

    def eta() -> arb:
        beta = share_of_alpha(problem, problem.k) / problem.constraints
        return (-2 * (2 * beta).log() / ball(df)).expm1() / 2

    return Formula(eta)


def _margin(h_squared: arb, problem: Problem, effort: Effort) -> arb:
    c = problem.c
    effort.afford(4 * c)
    error = arb(0)
    for index in range(1, c + 1):
        exponent = h_squared * ((2 * c - index) * index) / (c * c)
        if problem.df is not None:
            exponent = ball(problem.df) * (exponent / ball(problem.df)).log1p()
        term = (-exponent / 2).exp()
        if index == c:
            term /= 2
        error += term if index % 2 == 1 else -term
    return share_of_alpha(problem, problem.k - 1) - error
