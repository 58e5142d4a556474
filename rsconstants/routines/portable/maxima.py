"""Z, g and d: bounds on the largest of several correlated normal or Student variables."""

from math import exp, hypot, log, pi, sqrt

from rsconstants.numerics.fits import NORMAL_DENSITY, maximum_density, maximum_sharpness
from rsconstants.routines.portable.checks import (
    MOST_RHO,
    NEARLY_NORMAL,
    check_df,
    check_level,
    check_selection,
    is_whole,
)
from rsconstants.routines.portable.distributions import normal_tail, rarer_outcome, rough_point
from rsconstants.routines.portable.rules import density, node, variance_rule, variance_weight
from rsconstants.routines.portable.search import advance, depth_of, root_of, search_for


def maximum_chance(
    z: float, k: float, rho: float, sides: float, alpha: float, depth: float
) -> float:
    """The rarer of failure and success. It fails if any of k - 1 normal variables exceeds z."""
    if k == 2 or rho == 0:
        return rarer_outcome(sides * normal_tail(z), k - 1, alpha)
    ratio = sqrt(rho / (1 - rho))
    limit = z / sqrt(1 - rho)
    abrupt = maximum_density(sides * (k - 1))
    per_unit = density(NORMAL_DENSITY * hypot(1, ratio), abrupt * ratio, depth)
    # It is a mean over their common part, which is near z sqrt(rho) when one of them exceeds z.
    reach = sqrt(2 * (depth + log(k)))
    low = z * sqrt(rho) - reach * sqrt(1 - rho)
    high = min(z * sqrt(rho) + reach, sqrt(z * z + 2 * depth))
    if alpha > 0.5:
        # A success may come from any likely value of the common part.
        high = sqrt(2 * depth)
        low = -high
    if sides == 2:
        # Two sides are symmetric in the common part, so half of the line is enough.
        low = max(low, 0.5 / per_unit)
    count = int((high - low) * per_unit) + 2
    # Beyond this, the far side's tail is negligible beside the near one's. The 1e-9 allows z = 0.
    both_sides_end = depth / (2 * ratio * limit + 1e-9)
    total = 0.0
    for i in range(count):
        x = low + i / per_unit
        tail = normal_tail(limit - ratio * x)
        if sides == 2 and x < both_sides_end:
            tail += normal_tail(limit + ratio * x)
        total += exp(-x * x / 2) * rarer_outcome(tail, k - 1, alpha)
    return sides * total / (per_unit * sqrt(2 * pi))


def check_correlated(k: float, pstar: float, rho: float, sides: float) -> None:
    """Refuse the arguments of a bound on correlated variables, if they are outside the domain."""
    if not (rho >= 0 and rho <= MOST_RHO):
        raise ValueError("rho must be from 0 to 0.9")
    if not is_whole(sides, 1, 2):
        raise ValueError("sides must be 1 or 2")
    check_level(k, pstar)
    if sides == 1 and pstar <= 0.5:
        if rho == 0.5 or k == 2:
            check_selection(k, pstar)
        # A depth of 40 gives that chance to its last digit, and 1e-14 covers its rounding.
        if pstar <= maximum_chance(0, k, rho, 1, 1, 40) + 1e-14:
            raise ValueError("pstar must exceed what a constant of 0 gives")


def maximum_guess(k: float, df: float, alpha: float, rho: float, sides: float) -> float:
    """Student's point, scaled for as many variables as act independently."""
    # That number is fitted. It is right at rho = 0 and at rho = 1.
    apart = exp((1 - rho * rho) * log(k - 1))
    # Both points of the ratio below are 0 at a tail of 1/2, so keep clear of it.
    alone = min(alpha, 0.3)
    z = rough_point(alpha / (sides * apart), NEARLY_NORMAL)
    return z * rough_point(alone, df) / rough_point(alone, NEARLY_NORMAL)


def normal_maximum(k: float, pstar: float, rho: float, sides: float) -> float:
    """The z that none of k - 1 correlated normal variables exceeds, with chance pstar."""
    alpha = 1 - pstar
    state = search_for(maximum_guess(k, NEARLY_NORMAL, alpha, rho, sides), pstar)
    while state.running:
        state = advance(state, maximum_chance(state.x, k, rho, sides, alpha, depth_of(state)))
    return root_of(state)


def bechhofer_z(k: float, pstar: float, rho: float, sides: float) -> float:
    check_correlated(k, pstar, rho, sides)
    return normal_maximum(k, pstar, rho, sides)


def multivariate_chance(
    g: float, k: float, df: float, rho: float, sides: float, alpha: float, depth: float
) -> float:
    """The rarer of failure and success. It fails if any of k - 1 Student variables exceeds g."""
    sharpness = maximum_sharpness(sides * (k - 1))
    # Left of this, g S is too small beside the variables' own parts for the chance to bend.
    knee = log(1 - rho) - 2 * log(2 + g)
    if sides == 1:
        # The common part blurs the maximum, as the variances of a sum add. The 7.5 is fitted.
        sharpness /= sqrt(1 + 7.5 * sharpness * rho / (1 - rho))
    rule = variance_rule(df, alpha, knee, sharpness, depth)
    total = 0.0
    mass = 0.0
    for i in range(rule.count):
        z = g * exp(node(rule, i) / 2)
        weight = variance_weight(rule, i, df)
        mass += weight
        # A node that can add only a little to the total needs only a few digits.
        needed = depth + log(weight / alpha + 1e-300)
        if alpha <= 0.5:
            needed += min(0, log(k) - z * z / 2)
        if needed > 0:
            # Below a depth of 3, the inner rule would have too few nodes to mean anything.
            total += weight * maximum_chance(z, k, rho, sides, alpha, max(3, min(depth, needed)))
    return total / mass


def student_maximum(k: float, df: float, pstar: float, rho: float, sides: float) -> float:
    """The g that none of k - 1 correlated Student variables exceeds, with chance pstar."""
    check_correlated(k, pstar, rho, sides)
    check_df(df)
    nu = min(df, NEARLY_NORMAL)
    alpha = 1 - pstar
    state = search_for(maximum_guess(k, nu, alpha, rho, sides), pstar)
    while state.running:
        chance = multivariate_chance(state.x, k, nu, rho, sides, alpha, depth_of(state))
        state = advance(state, chance)
    return root_of(state)


def multivariate_t_g(k: float, df: float, pstar: float, rho: float, sides: float) -> float:
    return student_maximum(k, df, pstar, rho, sides)


def dunnett_d(k: float, df: float, pstar: float, sides: float) -> float:
    return student_maximum(k, df, pstar, 0.5, sides)
