"""Where a search starts: the labels under which a run of numbers lies along some constant."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from rsconstants.matching.fits import surprise
from rsconstants.matching.labels import AXES, DF, EXPECTED, SCALES, Point, Spelling, rarity
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.runs import SHORTEST, Run
from rsconstants.matching.surfaces import Surface, surfaces
from rsconstants.numerics.double import Array

_GRID = (
    (*range(2, 22), 24, 25, 30, 40, 50, 60, 80, 100),
    (*range(1, 31), 34, 36, 39, 40, 49, 50, 59, 60, 80, 100, 120, math.inf),
    (0.3, 0.25, 0.2, 0.15, 0.12, 0.1, 0.08, 0.07, 0.06, 0.05, 0.04, 0.03, 0.025, 0.02, 0.01,
     0.005, 0.002, 0.001),
)  # fmt: skip
"""A seed's k, df and alpha. A table is found only if one of its rows has labels near these."""
_MOST_STEPS = 10
"""How many labels of the grid a table may skip, as from k = 10 to 20."""
_TYPICAL_SCORE = 4.5
"""About what `Numbers.scores` gives a right cell of three or four digits."""
_BEAM, _MOST_ECHOED = 2000, 60
"""How many readings of a run are followed, and how many are tried on its echoes.

Larger numbers cost time. Smaller ones may drop the true reading of a run that has few digits.
"""


class Seed(NamedTuple):
    bits: float
    surface: Surface
    scale: float
    axis: int
    positions: Sequence[int]
    points: Sequence[Point]


class _Readings(NamedTuple):
    """Ways to read the start of a run, one in each row."""

    cells: Array
    """Each number's cell of the atlas."""
    scales: Array
    axes: Array
    bits: Array

    def take(self, rows: Array) -> "_Readings":
        return _Readings(*(field[rows] for field in self))


class Atlas:
    """Every surface on one grid, flattened, and sorted so that a value can be looked up."""

    def __init__(self, searched: Sequence[Surface]) -> None:
        self._surfaces = searched
        # NaN between the lines keeps a step from running on into the next line.
        self._shape = (len(searched), *(len(labels) + _MOST_STEPS for labels in _GRID))
        values = np.full(self._shape, np.nan, dtype=np.float32)
        ks, dfs, alphas = map(len, _GRID)
        for block, surface in zip(values, searched, strict=True):
            first = 0 if surface.has_df else dfs - 1
            block[:ks, first:dfs, :alphas] = surface.table(_GRID[0], _GRID[DF][first:], _GRID[2])
        self._values = values.ravel()
        self._strides = np.array(values.strides[1:]) // values.itemsize
        known = np.flatnonzero(self._values > 0)
        self._order = known[np.argsort(self._values[known])]
        self._sorted = self._values[self._order]
        self._costs = np.zeros((len(AXES), max(self._shape[1:])))
        for axis in AXES:
            self._costs[axis, : len(_GRID[axis])] = [_either(axis, one) for one in _GRID[axis]]

    def seeds(self, numbers: Numbers, run: Run, most: int) -> list[Seed]:
        """The best readings of the run, judged with its echoes."""
        printed = numbers.take(np.vstack([run.positions, run.echoes]))
        # A fit to numbers that could have been guessed shows little.
        most_bits = surprise(printed.values, printed.units) + 1
        readings, found = self._starts(numbers, run), []
        for count, position in enumerate(run.positions[1:], 2):
            readings = self._stepped(readings, numbers.take(position), most_bits[0, count - 1])
            if not len(readings.bits):
                break
            if count >= SHORTEST:
                best = readings.take(np.argsort(-readings.bits)[:_MOST_ECHOED])
                found.append(best)
        seeds: dict[object, Seed] = {}
        for best in found[-3:]:  # The run's last two numbers may belong to the next row.
            echoes = np.s_[1:, : best.cells.shape[1]]
            echoed = self._echoed(best, printed[echoes], most_bits[echoes])
            best = best._replace(bits=best.bits + echoed)
            for row in np.argsort(-best.bits)[:most]:
                seed = self._seed(best.take(row), run)
                key = seed.surface, seed.scale, seed.axis, seed.points[0]
                seeds[key] = max(seed, seeds.get(key, seed), key=lambda one: one.bits)
        return sorted(seeds.values(), key=lambda seed: -seed.bits)[:most]

    def _starts(self, numbers: Numbers, run: Run) -> _Readings:
        first = numbers.take(run.positions[0])
        ends = first.values + np.array([-1, 1]) * _tolerance(first)
        found = [
            self._order[slice(*np.searchsorted(self._sorted, (ends / scale).astype(np.float32)))]
            for scale in SCALES
        ]
        sizes, cells = list(map(len, found)), np.concatenate(found)
        scales = np.repeat(list(SCALES), sizes)
        bits = first.scores(scales * self._values[cells]) - np.repeat(list(SCALES.values()), sizes)
        for axis, places in enumerate(np.unravel_index(cells, self._shape)[1:]):
            bits -= self._costs[axis, places]
        once = _Readings(cells[:, None], scales, np.zeros_like(cells), bits)
        each = once.take(np.tile(np.arange(len(cells)), len(AXES)))
        return each._replace(axes=np.repeat(AXES, len(cells)))

    def _stepped(self, readings: _Readings, number: Numbers, most_bits: float) -> _Readings:
        """The readings that can go on to this number, by some step along their axis."""
        last, strides = readings.cells[:, -1], self._strides[readings.axes]
        wanted = (number.values / readings.scales).astype(np.float32)
        here, ahead, behind = (self._at(last + step) for step in (0, strides, -strides))
        rises = np.where(np.isnan(ahead), here > behind, ahead > here)
        moves = np.where(rises == (wanted > here), strides, -strides)
        cells = last[:, None] + moves[:, None] * np.arange(1, _MOST_STEPS + 1)
        margins = (_tolerance(number) / readings.scales).astype(np.float32)
        rows, steps = np.nonzero(np.abs(self._at(cells) - wanted[:, None]) <= margins[:, None])
        kept, cells = readings.take(rows), cells[rows, steps]
        places = np.choose(kept.axes, np.unravel_index(cells % len(self._values), self._shape)[1:])
        before = kept.cells[:, -1] - kept.cells[:, -2] if kept.cells.shape[1] > 1 else strides[rows]
        costs = np.where(
            cells - kept.cells[:, -1] == before, EXPECTED, self._costs[kept.axes, places]
        )
        bits = kept.bits + _at_most(number.scores(kept.scales * self._at(cells)), most_bits) - costs
        longer = kept._replace(cells=np.column_stack([kept.cells, cells]), bits=bits)
        return longer.take(np.argsort(-bits)[:_BEAM])

    def _echoed(self, readings: _Readings, echoes: Numbers, most_bits: Array) -> Array:
        """The bits that the echoes add, each read as the parallel line that fits it best."""
        best = np.zeros((len(readings.bits), len(echoes.values)))
        places = np.unravel_index(readings.cells[:, 0], self._shape)[1:]
        echoes = echoes[:, None, None, :]
        for axis in AXES:
            count = len(_GRID[axis])
            moves = (np.arange(count) - places[axis][:, None]) * self._strides[axis]
            lines = self._at(readings.cells[:, None, :] + moves[:, :, None])
            scores = echoes.scores(lines * readings.scales[:, None, None])
            bits = _at_most(scores, most_bits[:, None, None, :]).sum(axis=3)
            parallel = (moves != 0) & (readings.axes != axis)[:, None]
            bits = np.where(parallel, bits - self._costs[axis, :count], 0)
            best = np.maximum(best, bits.max(axis=2).T)
        total: Array = best.sum(axis=1)
        return total

    def _at(self, cells: Array) -> Array:
        values: Array = self._values.take(cells, mode="wrap")
        return values

    def _seed(self, reading: _Readings, run: Run) -> Seed:
        blocks, *places = np.unravel_index(reading.cells, self._shape)
        points = [
            (_GRID[0][k], _GRID[1][df], _GRID[2][alpha])
            for k, df, alpha in zip(*places, strict=True)
        ]
        return Seed(
            float(reading.bits),
            self._surfaces[blocks[0]],
            float(reading.scales),
            int(reading.axes),
            run.positions[: len(points)].tolist(),
            points,
        )


@cache
def atlas_of(constants: frozenset[str]) -> Atlas:
    return Atlas([one for one in surfaces() if constants & {name for name, _ in one.variants}])


def _at_most(scores: Array, most_bits: Array | float) -> Array:
    """Scores limited to about `most_bits`. They are scaled, so the closer fit still earns more."""
    scaled: Array = np.where(scores > 0, scores * np.minimum(1, most_bits / _TYPICAL_SCORE), scores)
    return scaled


def _either(axis: int, label: float) -> float:
    """A label's cost, before its spelling is known. Half a bit favours k and df in a tie."""
    return min(rarity(axis, label, Spelling()), rarity(axis, label, Spelling(True, True)) + 0.5)


def _tolerance(number: Numbers) -> float:
    """One unit, since some tables are truncated. At least 5e-4 of the value, for a large df that
    lies between two lines of the grid."""
    return float(max(1.02 * number.units, 5e-4 * number.values))
