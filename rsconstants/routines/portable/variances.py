"""Selecting by variance: the subset constant c, and the size of a single stage."""

from math import exp, expm1, hypot, log, log1p, sqrt

from rsconstants.numerics.fits import (
    STRIP_DENSITY,
    largest_variance_sharpness,
    smallest_variance_sharpness,
    variance_density,
)
from rsconstants.routines.portable.checks import (
    MOST_WITH_SUBSETS,
    check_first_stage,
    check_sd_ratio,
    check_selection,
    check_systems,
)
from rsconstants.routines.portable.chi_square import variance_tail
from rsconstants.routines.portable.distributions import rarer_outcome
from rsconstants.routines.portable.rules import (
    density,
    least_log_variance,
    most_log_variance,
    node,
    stretched,
    variance_weight,
)
from rsconstants.routines.portable.search import advance, depth_of, root_of, search_for
from rsconstants.routines.portable.sizing import begin_sizing, check_clear, narrow, ties_exactly
from rsconstants.routines.portable.trials import MOST_TRIALS

EXACT_VARIANCE = 1e24
"""With more degrees of freedom than these, c is within 2e-11 of 1."""


def variance_chance(
    shift: float, k: float, df: float, largest: bool, alpha: float, depth: float
) -> float:
    """The rarer of failure and success. It fails if a rival's ln S^2 leads by over the shift."""
    # Failures come from one tail of the wanted system's own ln S^2, so that tail is cut deeper.
    # Left of the knee, a rival's chance to win is near 0 or 1, and no longer bends.
    side = -1.0
    low = least_log_variance(df, depth)
    high = most_log_variance(df, depth - log(alpha))
    knee = min(0, shift - 2 * log(k) / df) - 2
    sharpness = smallest_variance_sharpness(k - 1, df)
    if largest:
        side = 1.0
        low = least_log_variance(df, depth - log(alpha))
        high = most_log_variance(df, depth)
        knee = -shift - 2
        sharpness = largest_variance_sharpness(k - 1, df)
    # The integrand is a product of two densities' flanks, which is narrower by sqrt(2).
    per_unit = density(variance_density(2 * df), hypot(STRIP_DENSITY, sharpness), depth)
    rule = stretched(low, high, knee, per_unit, depth)
    total = 0.0
    mass = 0.0
    for i in range(rule.count):
        weight = variance_weight(rule, i, df)
        beaten = variance_tail(node(rule, i) + side * shift, df, side)
        total += weight * rarer_outcome(beaten, k - 1, alpha)
        mass += weight
    return total / mass


def variance_subset_c(k: float, n0: float, pstar: float, largest: bool) -> float:
    check_first_stage(k, n0, pstar)
    df = n0 - 1
    if df > EXACT_VARIANCE:
        return 1.0
    alpha = 1 - pstar
    # The search is for -ln(c) / unit = ln(1 + x), which stays of order 1 as df grows.
    unit = min(1, 2 / sqrt(df))
    # It starts from the left tail of one variance, at the odds that give c for df = 2.
    log_odds = log1p((k - 1) * pstar / alpha)
    state = search_for(expm1(-least_log_variance(df, log_odds) / unit), pstar)
    while state.running:
        chance = variance_chance(unit * log1p(state.x), k, df, largest, alpha, depth_of(state))
        state = advance(state, chance)
    return exp(-unit * log1p(root_of(state)))


def variance_failure(k: float, df: float, sd_ratio: float, largest: bool, alpha: float) -> float:
    """The chance of selecting another system, to 13 digits if it is at least alpha."""
    return variance_chance(2 * log(sd_ratio), k, df, largest, min(alpha, 0.5), 32)


def variance_n(k: float, pstar: float, sd_ratio: float, largest: bool) -> float:
    check_selection(k, pstar)
    check_sd_ratio(sd_ratio)
    # With 3 observations the chance is often a simple fraction, which can equal pstar.
    square = sd_ratio * sd_ratio
    is_simple = k == 2 or (not largest and k <= MOST_WITH_SUBSETS)
    if is_simple and square <= 1e6 and ties_exactly(square / (square + k - 1), pstar, square):
        return 3.0
    # The search is for df = n - 1. The logarithm of a sample variance has a variance of about 2/df.
    sizing = begin_sizing(k, pstar, sqrt(2) * log(sd_ratio), MOST_TRIALS - 1)
    while sizing.running:
        sizing = narrow(sizing, variance_failure(k, sizing.n, sd_ratio, largest, sizing.alpha))
    check_clear(sizing.margin, 1)
    if sizing.high + 1 > MOST_TRIALS:
        raise ValueError("sd_ratio must be larger: n would be over 2,000")
    return sizing.high + 1


def variance_n_alpha(k: float, n: float, sd_ratio: float, largest: bool) -> float:
    """The chance of failure with n observations of each system."""
    check_systems(k)
    check_sd_ratio(sd_ratio)
    if n < 2:
        # There is no sample variance yet, so the pick is blind.
        return (k - 1) / k
    return variance_failure(k, min(n - 1, EXACT_VARIANCE), sd_ratio, largest, 1e-12)
