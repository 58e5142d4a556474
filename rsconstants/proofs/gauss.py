"""Gauss-Legendre quadrature on panels, with a bound on its error.

Let g be analytic, with |g| <= M, inside the ellipse with foci -1 and 1 whose half-axes add up
to rho. Then the rule of N >= 2 points is within

    (64/15) M rho^(-2(N - 1))/(rho² - 1)

of g's integral over [-1, 1] (Trefethen, 2013, Theorem 19.3). Here rho = 3, so the ellipse
lies in the rectangle |x| <= 5/3, |y| <= 4/3, and the bound is (8/15) M/9^(N - 1).
"""

import math
from collections.abc import Callable
from functools import cache

from flint import arb, ctx

from rsconstants.proofs.balls import plus_or_minus

# Given the left and right ends of a rectangle and its height above the real line, a bound on
# the integrand's modulus there. It must be finite only if the integrand is analytic there.
Bound = Callable[[arb, arb, arb], arb]


def integral(
    integrand: Callable[[arb], arb], bound: Bound, start: arb, end: arb, tolerance: arb
) -> arb:
    """Return a ball that holds the integral, halving panels until each meets the tolerance."""
    # A panel that needs over 3 points more than M = 1 would is cheaper in two halves.
    most_points = _points_for(1 / tolerance) + 3
    total = arb(0)
    panels = [(start, end)]
    while panels:
        left, right = panels.pop()
        middle, radius = (left + right) / 2, (right - left) / 2
        reach = radius * 5 / 3
        size = (radius * bound(middle - reach, middle + reach, radius * 4 / 3)).abs_upper()
        if 2 * size < tolerance:  # the whole panel is too small to matter
            total += plus_or_minus(2 * size)
        elif size < tolerance * 9 ** (most_points - 1):
            count = _points_for(size / tolerance)
            rule = _rule(count, ctx.prec)
            total += radius * sum(weight * integrand(middle + radius * x) for x, weight in rule)
            total += plus_or_minus(size * 8 / (15 * 9 ** (count - 1)))
        elif left < middle < right:
            panels += [(left, middle), (middle, right)]
        else:  # the precision has run out
            return plus_or_minus(arb.pos_inf())
    return total


def _points_for(reduction: arb) -> int:
    """Return the number of points that divides M by this much."""
    return max(2, 1 + math.ceil(float(reduction.log()) / math.log(9)))


@cache
def _rule(count: int, precision: int) -> list[tuple[arb, arb]]:
    with ctx.workprec(precision):
        return [arb.legendre_p_root(count, index, weight=True) for index in range(count)]
