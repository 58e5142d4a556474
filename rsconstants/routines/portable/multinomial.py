"""The multinomial n.

Let the k cells be equally likely, with counts N_i, of which M is the largest. Weighting by θ^N_1
makes cell 1 the best, so with C = (k/(θ + k − 1))^n the chance of failure is
C E[Σ θ^N_i − θ^M]/k. Write θ^N as 1 + (θ − 1) Σ θ^m over m < N. Then each m adds the number of
cells that pass m, less the first to do so. Every term is positive, so a small chance keeps its
digits.
"""

from math import exp, floor, log, log1p, sqrt

from rsconstants.routines.portable.checks import check_few, check_selection
from rsconstants.routines.portable.sizing import begin_sizing, check_clear, narrow, ties_exactly
from rsconstants.routines.portable.trials import MOST_TRIALS, check_trials, log_choose

LEAST_TERM = 1e-27
"""A million terms of this size are still far below the doubt about an alpha of 1e-10."""


def log_passing(m: float, others: float, cells: float) -> float:
    """ln of the chance that a given cell passes m just when the other cells hold this many."""
    return log_choose(m + others, m) + others * log(1 - 1 / cells + 1e-300) - (m + 1) * log(cells)


def passing_ratio(m: float, others: float, cells: float) -> float:
    """That chance at one more in the other cells, over the chance at this many."""
    return (m + others + 1) / (others + 1) * (1 - 1 / cells)


def fewest_others(m: float, most: float, cells: float, log_scale: float) -> float:
    """The least count in the other cells at which that chance, times exp(log_scale), matters."""
    others = min(most, m * (cells - 1))
    term = exp(log_scale + log_passing(m, others, cells))
    while others > 0 and term > LEAST_TERM:
        others -= 1
        term /= passing_ratio(m, others, cells)
    return others


def overtaken(k: float, n: float, m: float, log_scale: float) -> float:
    """exp(log_scale) times the chance that a given cell passes m in n trials, but not first."""
    # Cells are added one at a time. An entry is the chance that one of the cells so far passes m,
    # in the trials up to that place that are left when each cell still to come has taken m + 1.
    passed = [0.0] * int(n + 1)
    waiting = min(k, floor(n / (m + 1))) - 1
    total = 0.0
    while waiting >= 0:
        cells = k - waiting
        taken = (waiting + 1) * (m + 1)
        weight = log(cells)
        if waiting == 0:
            weight = log_scale
        others = fewest_others(m, n - taken, cells, weight)
        term = exp(weight + log_passing(m, others, cells))
        place = int(taken + others)
        total = 0.0
        while place <= n:
            if waiting == 0:
                total += term * passed[place]
            else:
                # The first cell to pass does so when none of the others has.
                total = min(1, total + term * (1 - passed[place]))
                passed[place] = total
            term *= passing_ratio(m, place - taken, cells)
            place += 1
        waiting -= 1
    return total


def multinomial_failure(k: float, n: float, theta: float) -> float:
    """The chance of missing the best cell in n trials."""
    log_common = -n * log1p((theta - 1) / k)
    # Some cell surely passes each m below n/k, so those terms need only the binomial law.
    m = floor(n / k)
    failure = -exp(log_common + m * log(theta)) / k
    for i in range(int(n + 1)):
        binomial = log_choose(n, i) + (n - i) * log(k - 1) - n * log(k)
        failure += exp(log_common + binomial + min(i, m) * log(theta))
    # The terms rise and then fall ever faster, so those left out sum to under 1e-11 of the whole.
    term = failure
    while 2 * (m + 1) <= n and term > 1e-13 * failure:
        term = overtaken(k, n, m, log_common + log(theta - 1) + m * log(theta))
        failure += term
        m += 1
    return failure


def check_cells(k: float, theta: float) -> None:
    """Refuse a number of cells or a ratio that is outside the domain."""
    check_few(k)
    if not (theta > 1 and theta <= 1e6):
        raise ValueError("theta must be above 1, and at most 1e6")


def multinomial_n(k: float, pstar: float, theta: float) -> float:
    check_cells(k, theta)
    check_selection(k, pstar)
    if ties_exactly(theta / (theta + k - 1), pstar, theta):
        return 1.0
    # The square root of a count has a variance of about 1/4.
    effect = 2 * (theta - 1) / (sqrt(theta) + 1) / sqrt(theta + k - 1)
    sizing = begin_sizing(k, pstar, effect, MOST_TRIALS)
    while sizing.running:
        sizing = narrow(sizing, multinomial_failure(k, sizing.n, theta))
    check_clear(sizing.margin, 1)
    if sizing.high > MOST_TRIALS:
        raise ValueError("theta must be larger: n would be over 2,000")
    return sizing.high


def multinomial_n_alpha(k: float, n: float, theta: float) -> float:
    """The chance of failure with n trials."""
    check_cells(k, theta)
    check_trials(n)
    return multinomial_failure(k, n, theta)
