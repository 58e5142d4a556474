"""The four bounds of Paulson's three-way tests, and the first stage that they need.

They take the usual tuning: α_K = α/(k(k − 1)), d = 3δ/8 and λ = 1 + 0.7 (R − 1).
"""

from math import exp, expm1, floor, inf, log, log1p

from rsconstants.routines.portable.checks import (
    check_delta,
    check_sd_ratio,
    check_selection,
    check_systems,
    check_variance,
    is_whole,
)
from rsconstants.routines.portable.sequential import inflated
from rsconstants.routines.portable.sizing import ROUNDING, check_clear

MOST_CANCELLED = 5e-7
"""A difference below this share of its terms keeps fewer than nine digits."""


def log_odds_of_test(k: float, pstar: float) -> float:
    """-ln(alpha_k), where alpha_k is the error allowed to each test."""
    return log(k * (k - 1) / (1 - pstar))


def lambda_excess(sd_ratio: float) -> float:
    """Paulson's lambda, less 1."""
    return 0.7 * (sd_ratio - 1)


def paulson_n0(k: float, pstar: float, sd_ratio: float) -> float:
    check_selection(k, pstar)
    check_sd_ratio(sd_ratio)
    log_lam = log1p(lambda_excess(sd_ratio))
    stages = log_odds_of_test(k, pstar) / log_lam
    # What the rounding of pstar, of sd_ratio and of the arithmetic could add.
    doubt = ROUNDING * (1 / ((1 - pstar) * log_lam) + stages * (8 + 2 / (sd_ratio - 1)))
    check_clear(stages - floor(stages + 0.5), doubt)
    return floor(stages) + 3


def paulson_n0_alpha(k: float, n: float, sd_ratio: float) -> float:
    """The least alpha for which a first stage of n is enough."""
    check_systems(k)
    check_sd_ratio(sd_ratio)
    return k * (k - 1) * exp(-max(0, n - 2) * log1p(lambda_excess(sd_ratio)))


def check_stage(
    k: float, pstar: float, delta: float, sd_ratio: float, r: float, variance: float
) -> None:
    """Refuse the arguments of the bounds, if they are outside the domain."""
    check_selection(k, pstar)
    check_delta(delta)
    check_sd_ratio(sd_ratio)
    check_variance(variance)
    if not is_whole(r, 2, 1e15):
        raise ValueError("r must be a whole number from 2 to 1e15")


def paulson_mean_inner(
    k: float, pstar: float, delta: float, sd_ratio: float, r: float, variance: float
) -> float:
    check_stage(k, pstar, delta, sd_ratio, r, variance)
    d = 3 * delta / 8
    log_odds = log_odds_of_test(k, pstar)
    margin = variance * inflated(log_odds, r - 1) / (2 * d)
    bound = r * (delta - d) - margin
    # The power in the margin multiplies the rounding by its exponent.
    if max(1, abs(bound)) < MOST_CANCELLED * margin * (2 + log_odds / (r - 1)):
        raise ValueError("r must not be so near a zero of this bound: its digits are lost there")
    return bound


def paulson_mean_outer(
    k: float, pstar: float, delta: float, sd_ratio: float, r: float, variance: float
) -> float:
    check_stage(k, pstar, delta, sd_ratio, r, variance)
    d = 3 * delta / 8
    return r * d + variance * inflated(log_odds_of_test(k, pstar) + log(2), r - 1) / (2 * d)


def shrinkage(share: float, excess: float) -> float:
    """(lam p - 1)/(lam (lam - p)), where p = exp(-share) and lam = 1 + excess."""
    return expm1(log1p(excess) - share) / ((1 + excess) * (excess - expm1(-share)))


def paulson_variance_inner(
    k: float, pstar: float, delta: float, sd_ratio: float, r: float, variance: float
) -> float:
    check_stage(k, pstar, delta, sd_ratio, r, variance)
    excess = lambda_excess(sd_ratio)
    share = log_odds_of_test(k, pstar) / (r - 1)
    gap = log1p(excess) - share
    if abs(gap) < MOST_CANCELLED * share:
        raise ValueError("r must not be so near the pole of this bound: its digits are lost there")
    if gap < 0:
        return inf
    return 1 / shrinkage(share, excess)


def paulson_variance_outer(
    k: float, pstar: float, delta: float, sd_ratio: float, r: float, variance: float
) -> float:
    check_stage(k, pstar, delta, sd_ratio, r, variance)
    share = (log_odds_of_test(k, pstar) + log(2)) / (r - 1)
    return max(0.0, shrinkage(share, lambda_excess(sd_ratio)))
