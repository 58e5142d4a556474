"""Bechhofer's n, from his Z."""

from math import floor, sqrt

from rsconstants.routines.portable.checks import check_delta, check_selection, check_systems
from rsconstants.routines.portable.maxima import maximum_chance, normal_maximum
from rsconstants.routines.portable.sizing import ROUNDING, check_clear

MOST_NORMAL = 1e6
"""The share of sizes that are too near a step to tell grows with n. Here it is about 1 in 1,000."""


def check_spread(delta: float, sigma: float) -> None:
    """Refuse an indifference amount or a standard deviation that is outside the domain."""
    check_delta(delta)
    if not (sigma >= 1e-50 and sigma <= 1e50):
        raise ValueError("sigma must be from 1e-50 to 1e50")


def bechhofer_n(k: float, pstar: float, delta: float, sigma: float) -> float:
    check_selection(k, pstar)
    check_spread(delta, sigma)
    z = normal_maximum(k, pstar, 0.5, 1)
    size = 2 * (z * sigma / delta) * (z * sigma / delta)
    if size > MOST_NORMAL:
        raise ValueError("delta must be larger: n would be over 1,000,000")
    # Z is good to 4e-10, and the rounding of pstar moves it by less than twice that of ln(alpha).
    doubt = 4e-10 * max(1, z) + 2 * ROUNDING / (1 - pstar)
    check_clear(z - delta / sigma * sqrt(max(1, floor(size + 0.5)) / 2), doubt)
    return floor(size) + 1


def bechhofer_n_alpha(k: float, n: float, delta: float, sigma: float) -> float:
    """The chance of failure with n observations of each system."""
    check_systems(k)
    check_spread(delta, sigma)
    # Past 40 the tail underflows. Tails are cut at exp(-32), which leaves 13 digits.
    return maximum_chance(min(40, delta / sigma * sqrt(n / 2)), k, 0.5, 1, 0.5, 32)
