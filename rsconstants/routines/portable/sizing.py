"""The least n at which a chance of failure, which never rises with n, is at most α.

The package settles a near tie with many digits. A routine has only doubles, so it refuses one.
"""

from math import floor, log

from rsconstants.routines.portable.checks import NEARLY_NORMAL
from rsconstants.routines.portable.maxima import maximum_guess

ROUNDING = 1.2e-16
"""The most by which a double near 1 differs from the decimal that it stands for."""
RELATIVE_DOUBT = 1e-9
"""Above the relative error of any chance of failure that is summed for a sample size."""


class Bracket:
    """A search for the least n."""

    n: float
    """Where the chance of failure is wanted next."""
    low: float
    """The largest n that is known to fall short."""
    high: float
    """The least n that is known to be enough, or at first one above the limit."""
    alpha: float
    last: float
    """The n before."""
    excess: float
    """ln(failure / alpha) at the n before."""
    margin: float
    """The last failure's distance from alpha, in units of the doubt about it."""
    rounds: int
    running: bool


def check_clear(gap: float, doubt: float) -> None:
    """Refuse a sample size that rounding could have changed."""
    if not (abs(gap) > doubt):
        raise ValueError("pstar must be moved a little: it is too near a step of the sample size")


def is_short(x: float) -> bool:
    """Whether x stands for a decimal of at most four places."""
    return x == floor(x * 1e4 + 0.5) / 1e4


def ties_exactly(chance: float, pstar: float, gap: float) -> bool:
    """Whether the chance of success in one trial, a simple fraction of the gap, equals pstar."""
    # With four places in each, the two fractions are either equal or at least 9e-15 apart.
    return is_short(pstar) and is_short(gap) and abs(chance - pstar) < 2e-15


def begin_sizing(k: float, pstar: float, effect: float, most: float) -> Bracket:
    """Start from the normal problem that is about as hard, in which delta/sigma is the effect."""
    sizing = Bracket()
    sizing.alpha = 1 - pstar
    ratio = maximum_guess(k, NEARLY_NORMAL, sizing.alpha, 0.5, 1) / effect
    sizing.n = min(most, floor(2 * ratio * ratio) + 1)
    sizing.low = 0.0
    sizing.high = most + 1
    # With no observations, the choice is blind.
    sizing.last = 0.0
    sizing.excess = log((k - 1) / k / sizing.alpha)
    sizing.margin = 0.0
    sizing.rounds = 0
    sizing.running = True
    return sizing


def narrow(sizing: Bracket, failure: float) -> Bracket:
    """Take one secant step on the logarithm of the failure, which is nearly straight in n."""
    sizing.margin = abs(failure - sizing.alpha) / (RELATIVE_DOUBT * sizing.alpha + ROUNDING)
    if failure < sizing.alpha:
        sizing.high = sizing.n
    else:
        sizing.low = sizing.n
    excess = log(max(failure, 1e-300) / sizing.alpha)
    slope = (excess - sizing.excess) / (sizing.n - sizing.last)
    ahead = min((sizing.low + sizing.high) / 2, 2 * sizing.n)
    sizing.rounds += 1
    # The failure may be the same at n and n + 1. And ten steps are enough unless the secant creeps.
    if slope < -1e-12 and sizing.rounds <= 10:
        ahead = sizing.n - excess / slope
    sizing.last = sizing.n
    sizing.excess = excess
    sizing.n = max(sizing.low + 1, min(sizing.high - 1, floor(ahead) + 1))
    sizing.running = sizing.margin > 1 and sizing.high - sizing.low > 1
    return sizing
