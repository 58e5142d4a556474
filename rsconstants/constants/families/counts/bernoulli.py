"""The chance of missing the best of k probabilities of success, at a given p or the worst."""

import math
from decimal import Decimal

import numpy as np

from rsconstants.constants.case import Case
from rsconstants.constants.families.counts.losing import losing
from rsconstants.constants.families.counts.search import DEPTH, Search, as_decimal
from rsconstants.numerics.double import Array

_GRID, _PEAKS, _ZOOMS = 65, 3, 10
"""The worst p is sought on a grid that is even in arcsin √p. Then each of the highest peaks is
narrowed fourfold, ten times over. These are set by trial. A peak that they missed could make n too
small."""


def _binomial(counts: Array, n: int, p: Array) -> Array:
    """A row of chances for each p, by ratios, over a run of counts that holds all that matters."""
    odds = np.log(np.maximum(p, 1e-200)) - np.log(np.maximum(1 - p, 1e-200))
    steps = np.log((n - counts[:, 1:] + 1) / counts[:, 1:]) + odds[:, None]
    # Summed outwards from the mode, where the sums are small.
    logs = np.zeros(counts.shape)
    logs[:, 1:] = np.cumsum(np.minimum(steps, 0), axis=1)
    logs[:, :-1] -= np.cumsum(np.maximum(steps, 0)[:, ::-1], axis=1)[:, ::-1]
    chances: Array = np.exp(logs)
    chances /= chances.sum(axis=1, keepdims=True)
    return chances


def _missing(k: int, best: Array, rival: Array) -> Array:
    """From the chances of each count, along the last axis."""
    below, above = 0 * rival, 0 * rival
    below[..., 1:] = np.cumsum(rival[..., :-1], axis=-1)
    above[..., :-1] = np.cumsum(rival[..., :0:-1], axis=-1)[..., ::-1]
    chances: Array = (best * losing(k, below, rival, above)).sum(axis=-1)
    return chances


def _at(case: Case, n: int, p: Array) -> Array:
    delta = float(case.own.delta)
    margin = math.sqrt((DEPTH + math.log(case.k)) * n / 2) + 1  # By Hoeffding's bound.
    width = min(n + 1, math.ceil(n * delta + 2 * margin))
    counts = np.clip(np.floor(n * (p - delta) - margin), 0, n + 1 - width)[:, None] + np.arange(
        width
    )
    return _missing(case.k, _binomial(counts, n, p), _binomial(counts, n, p - delta))


def _worst(case: Case, n: int) -> list[tuple[float, float]]:
    """(failure, p) at each of the highest peaks. At small n they are far from (1 + δ)/2."""
    delta = float(case.own.delta)
    grid = (delta + (1 - delta) * np.sin(np.linspace(0, math.pi / 2, _GRID)) ** 2).clip(delta, 1)
    values = _at(case, n, grid)
    padded = np.pad(values, 1)
    peaks = np.flatnonzero(
        (values >= padded[:-2]) & (values >= padded[2:]) & (values >= values.max() / 2)
    )
    found = []
    for peak in peaks[np.argsort(-values[peaks])][:_PEAKS]:
        points, chances = grid, values
        for _ in range(_ZOOMS):
            # Nine points across two gaps make each gap a quarter as wide.
            points = np.linspace(
                points[max(peak - 1, 0)], points[min(peak + 1, len(points) - 1)], 9
            )
            chances = _at(case, n, points)
            peak = chances.argmax()
        found.append((float(chances[peak]), float(points[peak])))
    return found


def _failure(case: Case, n: int) -> float:
    if case.own.p is None:
        return max(_worst(case, n))[0]
    return float(_at(case, n, np.array([float(case.own.p)]))[0])


def _settle(case: Case, n: int) -> Decimal:
    """Newton's steps sharpen each peak that doubles have found."""
    delta, counts = as_decimal(case.own.delta), np.arange(1, n + 1, dtype=object)

    def binomial(p: Decimal) -> Array:
        if p > Decimal("0.5"):
            return binomial(1 - p)[::-1]
        return np.cumprod(
            np.concatenate([[(1 - p) ** n], (n + 1 - counts) * (p / (1 - p)) / counts])
        )

    def at(p: Decimal) -> Decimal:
        return Decimal(_missing(case.k, binomial(p)[None], binomial(p - delta)[None])[0])

    if case.own.p is not None:
        return at(as_decimal(case.own.p))
    found, step = [at(delta), at(Decimal(1))], Decimal("1e-20")
    for _, peak in _worst(case, n):
        p = Decimal(peak)
        for _ in range(3):
            if not delta + step <= p <= 1 - step:
                break
            left, here, right = at(p - step), at(p), at(p + step)
            found.append(here)
            if left + right >= 2 * here:
                break
            p += step * (right - left) / (2 * (2 * here - left - right))
    return max(found)


def _effect(case: Case) -> float:
    """2 arcsin √p makes the variances 1. The worst p is about (1 + δ)/2."""
    p, delta = case.own.p, case.own.delta
    if p is None:
        return 2 * math.asin(delta)
    angle = math.asin(math.sqrt(p)) - math.asin(math.sqrt(p - delta))
    return max(2 * angle, float(delta))  # The angle is lost to rounding if δ is tiny.


N = Search(_failure, _settle, _effect, gap="delta")
