"""Solve mixture(h) = target on ever finer rules, until two in a row agree."""

import math
from collections.abc import Callable

import numpy as np

from rsconstants._errors import ConvergenceError
from rsconstants.numerics.double import DOUBLE, Array, Numbers
from rsconstants.numerics.grids import Level
from rsconstants.numerics.mixture import Rule
from rsconstants.numerics.roots import find_root

_EPS = 2.0**-52
_AGREEMENT = 5e-14
"""Two rules agree if their roots are this close: a twentieth of the promised error."""
LEVELS = [Level(DOUBLE, 1.35**rung, min(33.0 + 4 * rung, 45.0), 4e7) for rung in range(10)]
"""The first is for e^−33, or 14 digits. With 1.35 times the nodes that error becomes e^−45, so the
change from one rule to the next is the error of the coarser. 4e7 values take about a second."""
_NEAR = 1e-10
"""After a correction this small, one Newton step is enough. A larger one needs a new search."""
_BULK_LEVELS, _BULK_STEPS = 5, 12
"""A problem that needs more of either is left to be solved alone."""
_FIRST_MARGIN, _NARROW_MARGIN, _WIDE_MARGIN = 0.07, 0.002, 0.3
"""How far a shared rule reaches beyond the roots: at first, once they are found, and after one has
left its window. The first is fitted to the usual error of a guess. A miss costs one more level."""

BuildMany = Callable[[Array, float, float, Level], Rule]
"""(which, low, high, level): the rule for the problems numbered `which`, for h in that window."""


def _rounding(h: Numbers, slope: Numbers, log1p: Callable[[Numbers], Numbers]) -> Numbers:
    """What rounding alone can do to the root: through the nodes, and through the sum.

    The 4 and the 24 are fitted, in units of the last bit. If they were too small, the estimate of
    the error would be too: the sweep of `scripts/accuracy.py` fails wherever that is so.
    """
    error: Numbers = _EPS * (1 + h) * (4 + log1p(h) + 24 / abs(slope))
    return error


def solve_one(
    build: Callable[[float, float, Level], Rule], target: float, start: float, slope: float
) -> tuple[float, float, float]:
    """The root, its estimated error, and the slope of ln(mixture) in ln(1 + h).

    `build(low, high, level)` gives a rule for h in that window. The root comes from the finer of
    two rules; the error is its distance from the coarser one's root, plus rounding.
    """
    h = start
    for rung, level in enumerate(LEVELS):
        mixture = build(h, h, level)

        def excess(at: float, mixture: Rule = mixture) -> float:
            return math.log(max(mixture(np.array([at])).item() / target, 1e-300))

        shift = -(1 + h) * excess(h) / slope if rung else math.inf
        rounding = _rounding(h, slope, math.log1p)
        if abs(shift) <= max(_AGREEMENT * max(1, h), rounding):
            return h + shift, abs(shift) + rounding, slope
        if abs(shift) < _NEAR * (1 + h):
            h += shift
        else:
            h, slope = find_root(excess, h, slope, 1e-14, math)
    raise ConvergenceError("ever finer integration rules still disagree")


def solve_many(
    build: BuildMany,
    targets: Array,
    starts: Array,
    slopes: Array,
) -> tuple[Array, Array]:
    """As `solve_one`, for problems that share their tails. The error is ∞ where it gave up."""
    roots, errors = starts.copy(), np.full(len(starts), np.inf)
    which, margin = np.arange(len(starts)), _FIRST_MARGIN
    for rung, level in enumerate(LEVELS[:_BULK_LEVELS]):
        h, target = roots[which], targets[which]
        low, high = max(0, (1 + h.min()) / (1 + margin) - 1), (1 + h.max()) * (1 + margin) - 1
        mixture = build(which, low, high, level)
        value = np.log(mixture(h) / target)
        shift, rounding = -(1 + h) * value / slopes, _rounding(h, slopes, np.log1p)
        done = (np.abs(shift) <= np.maximum(_AGREEMENT * np.maximum(1, h), rounding)) & (rung > 0)
        # The fit adds rounding of its own: it sums logarithms of tails as small as the target.
        rounding *= 2 - np.log(target) / 8
        errors[which[done]] = (np.abs(shift) + rounding)[done]
        moved = h + shift
        if np.abs(shift / (1 + h)).max() >= _NEAR:
            moved, slopes = _secant(mixture, target, h, value, slopes, (low, high))
        roots[which] = np.where(done, h + shift, moved)
        going = ~done & np.isfinite(moved)
        margin = _WIDE_MARGIN if ((moved <= low) | (moved >= high)).any() else _NARROW_MARGIN
        which, slopes = which[going], slopes[going]
        if not len(which):
            break
    return roots, errors


def _secant(
    mixture: Rule,
    target: Array,
    h: Array,
    value: Array,
    slopes: Array,
    window: tuple[float, float],
) -> tuple[Array, Array]:
    """Secant steps on all the problems at once. No safeguard: the next level judges the result."""
    last = np.ones(len(h))
    for _ in range(_BULK_STEPS):
        ahead = np.clip(h + (1 + h) * np.expm1(-value / slopes), *window)
        step = np.log1p((ahead - h) / (1 + h))
        if not (np.abs(step * last) > 1e-15).any():
            return ahead, slopes
        reached = np.log(mixture(ahead) / target)
        secant = (reached - value) / step
        # Over a shorter step than this, a slope is mostly rounding.
        slopes = np.where((np.abs(step) > 1e-11) & (secant < 0), secant, slopes)
        h, value, last = ahead, reached, step
    return h, slopes


def evaluate(build: Callable[[float, float, Level], Rule], h: float) -> float:
    """mixture(h), to an absolute error of about 1e-14."""
    last = math.inf
    for level in LEVELS:
        value = float(build(h, h, level)(np.array([h]))[0])
        if abs(value - last) <= _AGREEMENT:
            return value
        last = value
    raise ConvergenceError("ever finer integration rules still disagree")


def evaluate_many(build: BuildMany, h: Array) -> tuple[Array, Array]:
    """As `evaluate`, for problems that share their tails. The error is ∞ where it gave up."""
    values, errors = np.full(len(h), np.inf), np.full(len(h), np.inf)
    which = np.arange(len(h))
    for level in LEVELS[:_BULK_LEVELS]:
        # The range is widened a little, so that it has a length even if every h is the same.
        finer = build(which, h[which].min(), h[which].max() * 1.001 + 0.001, level)(h[which])
        change, values[which] = np.abs(finer - values[which]), finer
        done = change <= _AGREEMENT
        errors[which[done]], which = change[done], which[~done]
        if not len(which):
            break
    return values, errors
