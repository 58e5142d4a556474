"""h1 (Dudewicz and Dalal, 1975), h2 and h3 (Koenig and Law, 1985), and the screening t.

With F and f Student's distribution function and density, each h is where

    integral of f(t) W(F(t + h), 1 - F(t + h), 1 - F(t)) dt = P*,

for a polynomial W with no negative coefficient. So bounds on the moduli of its three arguments,
put into W itself, bound its modulus. Integrating f from x up to x + iy gives those bounds:

    |F(x + iy)| <= F(x) + |y| max |f|,    |1 - F(x + iy)| <= 1 - F(x) + |y| max |f|.

On the real line 0 <= W <= m, so the tails beyond -T and T add at most 2m F(-T).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from flint import arb

from rsconstants.proofs import gauss
from rsconstants.proofs.balls import ball, plus_or_minus, power
from rsconstants.proofs.claims import Root
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.shares import share_of_alpha
from rsconstants.proofs.student import Distribution, student

# The integral has some tens of panels, so each gets this part of the tolerance.
_PANELS = 64


@dataclass(frozen=True)
class _Event:
    """What must happen, given that the best system's statistic is t."""

    # Of the chances that a rival is behind it, and that a rival is ahead of it.
    against_rivals: Callable[[arb, arb], arb]
    # How many other good systems must be ahead of it.
    good_ahead: int = 0


def best_in_subset(problem: Problem) -> Root:
    """Return the claim for h2: fewer than m rivals are ahead of the best. h1 has m = 1."""
    k, m = problem.k, problem.m

    def fewer_than_m_ahead(behind: arb, ahead: arb) -> arb:
        # The sum over j < m of C(k - 1, j) ahead^j behind^(k - 1 - j), by Horner's rule.
        total = term = arb(1)
        for j in range(1, m):
            term = term * ahead * (k - j) / j
            total = total * behind + term
        return total * power(behind, k - m)

    return _claim(_Event(fewer_than_m_ahead), problem)


def m_best(problem: Problem) -> Root:
    """Return the claim for h3: the worst of the m best, whichever it is, is ahead of the rest."""
    k, m = problem.k, problem.m
    return _claim(_Event(lambda behind, ahead: m * power(behind, k - m), m - 1), problem)


def screening_t(problem: Problem) -> Root:
    """Return the claim for the t whose upper tail is one rival's share of alpha."""

    def margin(t: arb, effort: Effort) -> arb:
        tail = student(problem.df, effort.tolerance / problem.k).cdf(-t)
        return share_of_alpha(problem, problem.k - 1) - tail

    return Root(margin)


def _claim(event: _Event, problem: Problem) -> Root:
    return Root(lambda h, effort: _success(h, event, problem, effort) - ball(problem.pstar))


def _success(h: arb, event: _Event, problem: Problem, effort: Effort) -> arb:
    tolerance = effort.tolerance / _PANELS
    # W multiplies an error in F by up to km.
    law = student(problem.df, tolerance / (problem.k * problem.m))
    effort.afford(_evaluations(problem, effort) * (law.cost + problem.m / 4))

    def integrand(t: arb) -> arb:
        behind = law.cdf(t + h)
        value = law.density(t) * event.against_rivals(behind, 1 - behind)
        return value * power(law.cdf(-t), event.good_ahead) if event.good_ahead else value

    def bound(left: arb, right: arb, height: arb) -> arb:
        density = _largest_density(law, left, right, height)
        rise = height * _largest_density(law, left + h, right + h, height)
        if not (density + rise).is_finite():
            return arb.pos_inf()
        rivals = event.against_rivals(law.cdf(right + h) + rise, law.cdf(-left - h) + rise)
        return density * rivals * power(law.cdf(-left) + height * density, event.good_ahead)

    # Panels that double in width follow a tail that falls as a power of t.
    end = arb(1)
    total = gauss.integral(integrand, bound, -end, end, tolerance)
    while (tails := 2 * problem.m * law.cdf(-end)) > effort.tolerance / 4:
        total += gauss.integral(integrand, bound, end, 2 * end, tolerance)
        total += gauss.integral(integrand, bound, -2 * end, -end, tolerance)
        end *= 2
    return total + plus_or_minus(tails)


def _largest_density(law: Distribution, left: arb, right: arb, height: arb) -> arb:
    distance_from_zero = left.max(-right).max(arb(0)).lower().max(arb(0))
    return law.largest_density(distance_from_zero, height)


def _evaluations(problem: Problem, effort: Effort) -> float:
    """Return about how many times a proof evaluates F. It only decides when to refuse."""
    doublings = 4 if problem.df is None else 4 + effort.bits / float(problem.df)
    panels = 4 * doublings + 4 * math.sqrt(problem.m)
    return 2 * panels * effort.bits / 2
