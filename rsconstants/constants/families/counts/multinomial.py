"""The chance of missing the likeliest of k cells in n trials."""

import decimal
import math
from decimal import Decimal

import numpy as np
from scipy import special

from rsconstants.constants.case import Case
from rsconstants.constants.families.counts.losing import losing
from rsconstants.constants.families.counts.search import DEPTH, Search, as_decimal
from rsconstants.numerics.double import Array

_BLOCK = 1 << 16
"""Values in one array. No result depends on it."""


def _poisson(counts: Array, mean: float) -> Array:
    """By ratios from the mode, which keeps more digits than logarithms of factorials would."""
    steps = np.log(mean / np.maximum(counts, 1))
    mode = min(len(counts) - 1, max(0, int(mean) - int(counts[0])))
    logs = np.concatenate([-np.cumsum(steps[mode:0:-1])[::-1], [0], np.cumsum(steps[mode + 1 :])])
    chances: Array = np.exp(logs) / np.exp(logs).sum()
    return chances


def _around(low: float, high: float, depth: float) -> Array:
    """The counts outside which Poisson variables with means in this range are below e^−depth."""
    first = max(0, math.floor(low - math.sqrt(2 * depth * low)))
    return np.arange(first, math.ceil(high + math.sqrt(2 * depth * high) + depth) + 1)


def _failure(case: Case, n: int) -> float:
    """Multinomial counts are independent Poisson counts, given that their sum is n.

    For each count m of the best cell, the rivals' generating function is taken on a circle, and
    the term in which they total n − m is read from it. The means are those at which a failure is
    typical, so that a small chance is not lost beside its neighbours.
    """
    k, theta = case.k, float(case.own.theta)
    # Any common factor of the means cancels. With this one, a tie for first has a total near n.
    rival = n / (2 * math.sqrt(theta) + k - 2)
    best, total = rival * theta, rival * (theta + k - 1)
    depth = DEPTH + math.log(k)
    tie = rival * math.sqrt(theta)
    counts = _around(rival, min(best, 2 * tie), depth)
    totals = _around(n, n, depth)
    size = (len(totals) + len(counts)) | 1
    # In logarithms, since the best cell's own chances may be far below the smallest double.
    logs = special.xlogy(counts, best) - special.gammaln(counts + 1) + (total - best)
    logs += special.gammaln(n + 1) - n * math.log(total)
    weights, chances = np.exp(np.where(counts <= n, logs, -np.inf)), _poisson(counts, rival)
    circle, failure = np.exp(2j * np.pi * np.arange(size) / size), 0.0
    step = max(1, _BLOCK // len(counts))
    for start in range(0, size // 2 + 1, step):
        turns = np.arange(start, min(start + step, size // 2 + 1))[:, None]
        level = chances * circle[turns * counts % size]
        below, above = np.zeros_like(level), np.zeros_like(level)
        below[:, 1:] = np.cumsum(level[:, :-1], axis=1)
        above[:, :-1] = np.cumsum(level[:, :0:-1], axis=1)[:, ::-1]
        terms = losing(k, below, level, above) * circle[turns * (counts - n) % size]
        failure += float(np.where(turns[:, 0], 2, 1) @ terms.real @ weights) / size
    return failure


def _settle(case: Case, n: int) -> Decimal:
    """From the largest count M of k equally likely cells: P(CS) = E[θ^M] (k/(θ + k − 1))^n / k."""
    k, theta = case.k, as_decimal(case.own.theta)
    mean = n * float(theta / (theta + k - 1))
    # 2.4 is ln 10, rounded up: the counts beyond `last` change no digit of the context.
    last = min(n, int(_around(mean, mean, 2.4 * decimal.getcontext().prec)[-1]))
    first = (n - 1) // k + 1
    moment = theta**first + (theta - 1) * sum(
        theta**m * _exceeds(k, n, m) for m in range(first, last)
    )
    return 1 - moment * (k / (theta + k - 1)) ** n / k


def _exceeds(k: int, n: int, m: int) -> Decimal:
    """The chance that one of k equally likely cells passes m in n trials.

    The first to pass does so at trial t + 1, when the other cells have not in their t − m trials.
    """
    chances = np.zeros(n + 1, dtype=object)
    for cells in range(max(1, k + 1 - n // (m + 1)), k + 1):
        length = n - (k - cells) * (m + 1) - m
        others = np.arange(1, length, dtype=object)
        ratios = (others + m) * (Decimal(cells - 1) / cells) / others
        at_m = np.cumprod(np.concatenate([[Decimal(cells) ** -m], ratios]))
        chances = np.concatenate([[0] * (m + 1), np.cumsum(at_m * (1 - chances[:length]))]).astype(
            object
        )
    return Decimal(chances[n])


def _effect(case: Case) -> float:
    """The square root makes Poisson variances 1/4."""
    theta = float(case.own.theta)
    return 2 * (theta - 1) / (math.sqrt(theta) + 1) / math.sqrt(theta + case.k - 1)


N = Search(_failure, _settle, _effect, gap="theta")
