"""The mean of a tail probability R(g·S), where S² is a χ²(ν)/ν variable.

R is an integral itself, and the costly part. So the nodes are fixed in z = g·S, where R is computed
once, and it is their weights that move with g and ν.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rsconstants.numerics import grids
from rsconstants.numerics.double import Array
from rsconstants.numerics.mixture import Mixture, Rule

_MOST_WIDTHS = 60
"""How many standard deviations of S a table's nodes may span. Both ways of placing them give the
same value: this is about where moving the nodes becomes the quicker."""
_LARGEST_DF = 1e12
"""Beyond this, the rounding of g is too large a part of the spread of S for the weights to move."""


class Tail(NamedTuple):
    """R, and what a rule for its mean must know of it."""

    of: Callable[[Array], Array]
    work: int
    """The integrand values in one value of R."""
    negligible: float
    """The z beyond which it is 0."""
    smooth_below: float
    """The z below which it is a smooth power series."""
    sharpness: float
    """The nodes that it needs for each unit of ln z²."""


def studentized(
    tail: Tail, dfs: Sequence[float], low: float, high: float, depth: float, level: grids.Level
) -> Rule:
    """A rule for each ν, for g between `low` and `high`."""
    widths = math.log((high + 1e-300) / (low + 1e-300)) * math.sqrt(2 * max(dfs))
    # Fixed nodes must cover the whole range of g. Past a hundredfold range they save no work.
    if low < high * 0.01 or widths > _MOST_WIDTHS or max(dfs) > _LARGEST_DF:
        return _moving_nodes(tail, dfs, high, depth, level)
    return _MovingWeights(tail, dfs, (low, high), depth, level)


def _values(tail: Tail, z: Array, level: grids.Level) -> Array:
    """R at ascending z."""
    live = int(np.count_nonzero(z <= tail.negligible)) or 1
    level.afford(live * tail.work)
    values = np.zeros(len(z), dtype=z.dtype)
    values[:live] = grids.blockwise(tail.of, z[:live], tail.work)
    return values


def _moving_nodes(
    tail: Tail, dfs: Sequence[float], high: float, depth: float, level: grids.Level
) -> Mixture:
    """Where S is so narrow that values of g would share no nodes."""
    knee = 2 * math.log(tail.smooth_below / (2 + high))
    y, weights = grids.chi_square(dfs, depth, knee, tail.sharpness, level)
    scale = level.xp.sqrt(y)

    def tails(g: Array) -> Array:
        z = g[:, None] * scale
        if len(g) == 1:
            return _values(tail, z[0], level)[None]
        # A table asks for this one smooth function at thousands of points.
        level.afford(len(scale) * tail.work)
        chance = Mixture(
            level.xp, np.ones((1, 1)), lambda z: grids.blockwise(tail.of, z, tail.work)[:, None]
        )
        top = max(min(z.max(), tail.negligible), 1.01 * z.min())
        # A sharper tail needs a higher degree. The next level checks this fit as well.
        fit = chance.fitted(z.min(), top, level.fineness * (1.5 + tail.sharpness / 2))
        values = grids.blockwise(fit.tails, np.minimum(z, top).ravel(), 32).reshape(z.shape)
        return np.asarray(values)

    return Mixture(level.xp, weights, tails)


class _MovingWeights:
    def __init__(
        self,
        tail: Tail,
        dfs: Sequence[float],
        window: tuple[float, float],
        depth: float,
        level: grids.Level,
    ) -> None:
        self._tail, self._dfs, self._depth, self._level = tail, dfs, depth, level
        self._half = level.xp.array([[level.xp.number(df) / 2] for df in dfs])
        self._single = window[0] == window[1]
        self._low, self._high = (math.inf, 0.0) if self._single else window
        if not self._single:
            self._place(math.sqrt(window[0] * window[1]), math.log(window[1] / window[0]))

    def _place(self, centre: float, reach: float) -> None:
        """Nodes for every g whose ln g² is within `reach` of that of the centre."""
        xp, tail = self._level.xp, self._tail
        knee = 2 * math.log(min(1, tail.smooth_below / (2 + float(centre)))) - reach
        self._u, self._spacing = grids.log_chi_square(
            self._dfs, self._depth, knee, tail.sharpness, self._level, reach
        )
        self._centre, self._values = (
            centre,
            _values(tail, xp.exp(self._u / 2) * centre, self._level),
        )
        self._low, self._high = (float(centre) * math.exp(side * reach / 2) for side in (-1, 1))

    def __call__(self, g: Array) -> Array:
        xp = self._level.xp
        if self._single and not self._low < g[0] < self._high:
            if not g[0]:
                return np.asarray(self._tail.of(g))
            # Room for the search to move by a standard deviation or so, without new nodes.
            self._place(g[0], min(0.2, 2 / math.sqrt(self._dfs[0])))
        u = self._u - 2 * xp.log1p((g - self._centre) / self._centre)[:, None]
        weights = xp.exp(self._half * (u - xp.expm1(u))) * self._spacing
        means: Array = weights.dot(self._values) / weights.sum(axis=1)
        return means

    def fitted(self, low: float, high: float, fineness: float) -> Rule:
        return self
