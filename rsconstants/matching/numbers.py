"""A file's numbers in reading order, and how well they agree with true values, in bits."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from rsconstants.numerics.double import Array

_BY_EYE = 0.04
"""Every smooth table can be fitted to within about this share of its values.

So only closer agreement earns bits. With a larger share, tables of other things would earn bits
too.
"""
_FINEST = 3e-5
"""The least relative difference that counts: a few times the typical error of `surfaces`."""
_FEWEST_FOR_NOISE = 20
"""With fewer cells, a wrong label could pass for the noise of a table made by simulation."""
_TOLL = 3.0
"""The bits that a cell must earn before it counts in favour of a label.

A cell of three digits then counts against its label once it is about two units off.
"""
_LEVELS = (0.975, 0.995, 0.999, 0.9995, 0.9999)
"""These have as many digits as a value has, but are nearly always labels."""


@dataclass(frozen=True)
class Numbers:
    """Labels, page numbers and padding are among them. An empty cell is NaN, and keeps its place.

    One NaN follows the last, and `take` gives it for any position outside the file.
    """

    values: Array
    units: Array
    """One unit of the last place printed."""
    rows: Array
    """Which row of the file each number is in."""
    parts: Array
    """Which worksheet, table or literal each number is in."""
    like_values: Array
    """Whether it is written as a value is, and not as a label such as 20, 5.0 or 0.95."""
    finest: float = _FINEST
    """The least difference that counts, relative to the value."""

    @classmethod
    def of(
        cls, printed: Sequence[Decimal | None], rows: Sequence[int], parts: Sequence[int]
    ) -> "Numbers":
        values = np.array([*(np.nan if one is None else float(one) for one in printed), np.nan])
        units = 10.0 ** np.clip([*map(_last_place, printed), 0], -300, 300)
        with np.errstate(all="ignore"):
            has_three_digits = values / units >= 99.5
            # 5 and 5.0 are labels, but 5.00 is a value.
            whole = (values == np.floor(values)) & (units > 0.05)
        like_values = (units < 1) & ~whole & ((values > 1) | has_three_digits) & (values > 0)
        like_values &= ~np.isin(values, _LEVELS) & (values < 1e7)  # Larger ones are dates or sizes.
        return cls(values, units, np.array([*rows, -1]), np.array([*parts, -1]), like_values)

    def take(self, positions: Array) -> "Numbers":
        inside = np.where((positions >= 0) & (positions < len(self.values)), positions, -1)
        return self[inside]

    def __getitem__(self, index: Array | int | tuple[slice | None, ...] | None) -> "Numbers":
        fields = self.values, self.units, self.rows, self.parts, self.like_values
        values, units, rows, parts, like_values = (field[index] for field in fields)
        return Numbers(values, units, rows, parts, like_values, self.finest)

    @property
    def informative(self) -> Array:
        """Whether each has enough digits to tell one label from another, as 3.64 and 135 have.

        A unit must be at most 2% of the value, which is half of `_BY_EYE`.
        """
        informative: Array = self.like_values | (self.values >= 50 * self.units)
        return informative

    def noise(self, true: Array) -> float:
        """What `finest` should be for these cells. A table made by simulation has large errors.

        If the typical error is two units or more, this is five times that error, which nearly all
        such errors are below. It stays well under `_BY_EYE`, so that agreement still means
        something.
        """
        with np.errstate(all="ignore"):
            off = np.abs(self.values - true)[self.like_values & ~np.isnan(true)]
            shares = off / true[self.like_values & ~np.isnan(true)]
        if len(off) < _FEWEST_FOR_NOISE or np.median(off) < 2 * np.median(self.units):
            return _FINEST
        return float(np.clip(5 * np.median(shares), _FINEST, _BY_EYE / 5))

    def scores(self, true: Array) -> Array:
        """The bits by which each number speaks for, or against, being this true value."""
        with np.errstate(all="ignore"):
            half = np.maximum(self.units, self.finest * self.values) / 2
            most = np.maximum(np.log2(_BY_EYE * self.values / half), 0)
            # A cell that does not exist is as bad as a value that is far off.
            off = np.fmin(np.abs(self.values - true) / half, 1e9)
            gain = np.maximum(most - np.log2(np.maximum(off, 1)), 0)
            rounded = np.where(off <= 1.02, np.minimum(most, 1), 0)  # A bit for right rounding.
            # A cell of few digits pays less, or it could never count in favour.
            bits = gain + rounded - np.minimum(_TOLL, most * 0.6)
        scores: Array = np.where(np.isfinite(bits), bits, 0)
        return scores

    def are_rounded(self, true: Array) -> Array:
        """Whether each is its true value rounded to nearest, as far as interpolation can tell."""
        near: Array = np.abs(self.values - true) <= self.units / 2 + self.finest * self.values
        return near

    def agree(self, true: Array) -> Array:
        """Whether each is within about a unit of its last place, or of its fourth digit."""
        with np.errstate(all="ignore"):
            margins = np.maximum(1.05 * self.units, max(1e-3, self.finest) * self.values)
            near = np.abs(self.values - true) <= margins
            # A unit of a whole number is too wide a margin, so it must also be within about 1%.
            agreeing: Array = near & (np.abs(self.values - true) < 0.01 * true + 0.005)
        return agreeing


def spread_sample(count: int, size: int) -> Array:
    """Up to `size` positions below `count`, evenly spread, with the first and the last."""
    return np.unique(np.linspace(0, count - 1, size).round().astype(int))


def _last_place(number: Decimal | None) -> int:
    return int(number.as_tuple().exponent) if number is not None and number.is_finite() else 0
