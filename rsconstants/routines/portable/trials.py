"""What the sample sizes that are exact sums share."""

from math import lgamma

from rsconstants.routines.portable.checks import is_whole

MOST_TRIALS = 2000.0


def check_trials(n: float) -> None:
    """Refuse a number of trials that is outside the domain."""
    if not is_whole(n, 1, MOST_TRIALS):
        raise ValueError("n must be a whole number from 1 to 2,000")


def log_choose(n: float, m: float) -> float:
    """The logarithm of the number of ways to choose m of n."""
    return lgamma(n + 1) - lgamma(m + 1) - lgamma(n - m + 1)
