"""Tukey's q: the studentized range."""

from math import exp, log, sqrt

from rsconstants.numerics.fits import RANGE_DENSITY, range_density, range_sharpness
from rsconstants.routines.portable.checks import NEARLY_NORMAL, check_df, check_level
from rsconstants.routines.portable.distributions import (
    log_normal_cdf,
    normal_tail,
    rarer_outcome,
    rough_point,
)
from rsconstants.routines.portable.maxima import maximum_guess
from rsconstants.routines.portable.rules import density, node, variance_rule, variance_weight
from rsconstants.routines.portable.search import advance, depth_of, root_of, search_for


def range_chance(q: float, k: float, df: float, alpha: float, depth: float) -> float:
    """The rarer of failure and success. It fails if the range of k normal variables exceeds q S."""
    # If the largest is z, each of the others is below z - w with chance Phi(z - w) / Phi(z).
    cut = depth + log(k / alpha)
    # The largest is below this with chance exp(-depth). The 0.2 allows for a rough point's error.
    low = -rough_point(exp(-depth / k), NEARLY_NORMAL) - 0.2
    per_unit = density(RANGE_DENSITY, range_density(k), depth)
    count = int((sqrt(2 * cut) - low) * per_unit) + 2
    below = [0.0] * count
    weights = [0.0] * count
    inner_mass = 0.0
    for i in range(count):
        z = low + i / per_unit
        below[i] = normal_tail(-z)
        weights[i] = exp((k - 1) * log_normal_cdf(z) - z * z / 2)
        inner_mass += weights[i]
    # Left of the knee q S is below 1, and the chance no longer bends.
    rule = variance_rule(df, alpha, -2 * log(2 + q), range_sharpness(k), depth)
    # Many nodes, and many pairs of them, weigh too little to matter. The 10 allows for their sum.
    negligible = alpha * exp(-depth) / 10
    total = 0.0
    mass = 0.0
    for j in range(rule.count):
        w = q * exp(node(rule, j) / 2)
        weight = variance_weight(rule, j, df)
        mass += weight
        # Some pair differs by over w with a chance below k^2 exp(-w^2/4).
        if alpha > 0.5 or weight * k * k * exp(-w * w / 4) > negligible:
            for i in range(count):
                both = weight * weights[i] / inner_mass
                if both > negligible:
                    trailing = normal_tail(w - low - i / per_unit) / below[i]
                    total += both * rarer_outcome(trailing, k - 1, alpha)
    return total / mass


def tukey_q(k: float, df: float, pstar: float) -> float:
    check_level(k, pstar)
    check_df(df)
    nu = min(df, NEARLY_NORMAL)
    alpha = 1 - pstar
    pairs = k * (k - 1) / 2
    # The differences are taken to share one correlation, which is fitted.
    state = search_for(sqrt(2) * maximum_guess(pairs + 1, nu, alpha, 0.3, 2), pstar)
    while state.running:
        state = advance(state, range_chance(state.x, k, nu, alpha, depth_of(state)))
    return root_of(state)
