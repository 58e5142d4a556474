"""The Bernoulli n, at a known chance of success or at the worst."""

from math import exp, floor, log, sqrt

from rsconstants.routines.portable.checks import check_few, check_selection
from rsconstants.routines.portable.distributions import any_of
from rsconstants.routines.portable.sizing import begin_sizing, check_clear, narrow, ties_exactly
from rsconstants.routines.portable.trials import MOST_TRIALS, check_trials, log_choose

WORST_P = -1.0
"""It stands for a p that is not known."""


def losing_a_tie(tied: float, k: float) -> float:
    """The chance of losing the draw, when each of k - 1 rivals is in it with this chance."""
    if k * tied > 1e-3:
        return 1 - any_of(tied, k) / (k * tied)
    # That difference would cancel. The first term that this series leaves out is 3e-15 of the sum.
    higher = 1 - (k - 3) * tied / 4 * (1 - (k - 4) * tied / 5)
    return (k - 1) * tied / 2 * (1 - (k - 2) * tied / 3 * higher)


def bernoulli_failure(k: float, n: float, delta: float, p: float) -> float:
    """The chance of missing the best, whose chance of success is p, in n trials of each system."""
    # By Hoeffding's bound, counts beyond this margin have a chance below exp(-48), or 1e-11 alpha.
    margin = sqrt((48 + log(k)) * n / 2) + 1
    lowest = max(0, n * (p - delta) - margin)
    wins = min(n, floor(n * p + margin))
    log_ways = log_choose(n, wins)
    best_wins = log(max(p, 1e-300))
    best_loses = log(max(1 - p, 1e-300))
    rival_wins = log(max(p - delta, 1e-300))
    rival_loses = log(max(1 - p + delta, 1e-300))
    above = 0.0
    failure = 0.0
    while wins >= lowest:
        level = exp(log_ways + wins * rival_wins + (n - wins) * rival_loses)
        beaten = any_of(above, k - 1)
        losing = beaten + (1 - beaten) * losing_a_tie(level / max(1 - above, level + 1e-300), k)
        failure += losing * exp(log_ways + wins * best_wins + (n - wins) * best_loses)
        above += level
        log_ways += log(max(wins, 1) / (n - wins + 1))
        wins -= 1
    return failure


def spread_p(place: float, delta: float) -> float:
    """A p from delta to 1, at a place from 0 to 1. Places crowd at the ends, as peaks do."""
    share = max(0, min(1, place))
    return delta + (1 - delta) * share * share * (3 - 2 * share)


def peak_failure(k: float, n: float, delta: float, middle: float, reach: float) -> float:
    """The largest failure within this reach of a place, by golden sections."""
    golden = (sqrt(5) - 1) / 2
    start = max(0, middle - reach)
    finish = min(1, middle + reach)
    place = start + golden * (finish - start)
    highest = bernoulli_failure(k, n, delta, spread_p(place, delta))
    # The height of a peak errs by the square of its place's error, times a curvature below 1,000.
    while abs(finish - start) > 3e-7:
        # The best place so far is always nearer to the finish, which may be on either side.
        trial = finish - golden * (finish - start)
        failure = bernoulli_failure(k, n, delta, spread_p(trial, delta))
        if failure > highest:
            finish = place
            place = trial
            highest = failure
        else:
            start = finish
            finish = trial
    return highest


def worst_failure(k: float, n: float, delta: float) -> float:
    """The largest failure at any p."""
    # With few trials it has many peaks. With many, one that is broad. The three numbers are fitted,
    # against the package's 64 steps at every n. Too few steps could miss a peak.
    steps = 64.0
    if n > 100:
        steps = 8.0
    failures = [0.0] * int(steps + 3)
    highest = 0.0
    for i in range(int(steps + 1)):
        failures[i + 1] = bernoulli_failure(k, n, delta, spread_p(i / steps, delta))
        highest = max(highest, failures[i + 1])
    for i in range(int(steps + 1)):
        if failures[i + 1] > highest / 2 and failures[i + 1] >= max(failures[i], failures[i + 2]):
            highest = max(highest, peak_failure(k, n, delta, i / steps, 1 / steps))
    return highest


def failure_at(k: float, n: float, delta: float, p: float) -> float:
    """The failure at p, or at the worst p."""
    if p == WORST_P:
        return worst_failure(k, n, delta)
    return bernoulli_failure(k, n, delta, p)


def check_difference(k: float, delta: float) -> None:
    """Refuse a number of systems or a difference of chances that is outside the domain."""
    check_few(k)
    if not (delta >= 1e-50 and delta <= 1):
        raise ValueError("delta must be above 0, and at most 1")


def check_known(k: float, delta: float, p: float) -> None:
    """Also refuse a chance of success that leaves the rivals none."""
    check_difference(k, delta)
    if not (p >= delta and p <= 1):
        raise ValueError("p must be from delta to 1")


def bernoulli_size(k: float, pstar: float, delta: float, p: float) -> float:
    """The least n, at p or at the worst p."""
    check_selection(k, pstar)
    if k == 2 and ties_exactly((1 + delta) / 2, pstar, delta):
        return 1.0
    middle = p - delta / 2
    if p == WORST_P:
        middle = 0.5
    sizing = begin_sizing(k, pstar, delta / sqrt(middle * (1 - middle) + 1e-300), MOST_TRIALS)
    while sizing.running:
        sizing = narrow(sizing, failure_at(k, sizing.n, delta, p))
    check_clear(sizing.margin, 1)
    if sizing.high > MOST_TRIALS:
        raise ValueError("delta must be larger: n would be over 2,000")
    return sizing.high


def bernoulli_n(k: float, pstar: float, delta: float) -> float:
    check_difference(k, delta)
    return bernoulli_size(k, pstar, delta, WORST_P)


def bernoulli_n_at(k: float, pstar: float, delta: float, p: float) -> float:
    check_known(k, delta, p)
    return bernoulli_size(k, pstar, delta, p)


def bernoulli_n_alpha(k: float, n: float, delta: float) -> float:
    """The chance of failure with n trials of each system, at the worst p."""
    check_difference(k, delta)
    check_trials(n)
    return worst_failure(k, n, delta)


def bernoulli_n_at_alpha(k: float, n: float, delta: float, p: float) -> float:
    """The same, at a known p."""
    check_known(k, delta, p)
    check_trials(n)
    return bernoulli_failure(k, n, delta, p)
