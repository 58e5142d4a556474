"""What a search finds: a label for every cell, and the evidence that it is no accident."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import Constant
from rsconstants.constants.parameters import ParameterValue
from rsconstants.matching.labels import ALPHA, DF, Point
from rsconstants.matching.numbers import Numbers
from rsconstants.numerics.double import Array

ENOUGH = 18.0
"""The bits that a table must show when nothing is known of the file. It is set on files that hold
no table, as docs/checking.md reports. With less, smooth tables of other things begin to pass; with
more, true tables of a dozen cells are missed."""
ENOUGH_IF_NAMED = 3.0
"""The bits that are enough if the user has named the constant, and so says there is a table."""
BEYOND_DOUBT = 8 * ENOUGH
"""With so many bits, no other reading is looked for."""

_LEAST_SURPRISE, MOST_SURPRISE = 0.8, 6.0
"""The least and most bits that one cell can give. So a few long numbers cannot make a table."""
_MOST_ALTERNATING = 3
"""A cell is predicted from up to so many rows above, since levels may take turns."""
_NEAR_MISS = 8
"""In units of the last place. A cell that is further off is taken for a misprint."""
_CLOSE, _MISSED, _MISPRINTED = 1.0, 2.5, 1.0
"""The bits lost by a cell that is a unit off, by a near miss of a few units, and by a cell that is
further off. Near misses are the mark of another smooth table; misprints fall anywhere."""
_DIGITS_THAT_HOLD = {3e-4: 1.0, 4e-3: 0.4}
"""Programs often print more digits than hold. So a table is judged at about four digits, and
again at three for a smaller share of the bits."""
_STUDENT_LEVELS = np.array([0.4, 0.3, 0.25, 0.2, 0.15, 0.125, 0.1, 0.075, 0.05, 0.04, 0.03, 0.025])
_STUDENT_LEVELS = np.outer([1, 0.1, 0.01, 0.001], _STUDENT_LEVELS).ravel()
"""The round levels at which Student's t is tabulated."""
_MOSTLY_STUDENTS = 0.85
"""The share of cells at such levels that makes a table one of t. It allows for some misprints."""


class Match(NamedTuple):
    """One cell. Its parameters are spelled as the table seems to spell them."""

    constant: str
    parameters: Mapping[str, ParameterValue]
    row: int
    column: int


class Mislabel(NamedTuple):
    """The file prints another label at `position` than the numbers have."""

    position: int
    name: str
    label: float


class Fit(NamedTuple):
    cells: Mapping[int, Match]
    """By position among the file's numbers, in order."""
    scale: float
    bits: float
    agreeing: float
    """The share of its cells that agree with their labels. It is 0 if the table cannot be ours."""
    mislabels: Sequence[Mislabel] = ()


def constant_of(cells: Mapping[int, Match]) -> Constant:
    """The constant of the first cell."""
    return CATALOGUE[next(iter(cells.values())).constant]


def evidence(printed: Numbers, true: Array) -> float:
    """The bits that the cells give, by rows. `true` is NaN where there is no cell."""
    totals = []
    for finest, share in _DIGITS_THAT_HOLD.items():
        with np.errstate(all="ignore"):
            units = np.maximum(printed.units, finest * printed.values)
            off = np.abs(printed.values - true) / units
            earned = surprise(true, units)
        # Half a unit and one unit, with a little more for the error of interpolation.
        bits = np.select(
            [off <= 0.52, off <= 1.02, off <= _NEAR_MISS],
            [earned, earned - _CLOSE, -_MISSED],
            -_MISPRINTED,
        )
        totals.append(share * bits[~np.isnan(true)].sum())
    return float(max(totals))


def surprise(values: Array, units: Array) -> Array:
    """The bits of each cell that could not have been guessed from the cells before it.

    A smooth table can be continued by eye: along the row, or in step with one of the rows above.
    """
    steps = np.diff(values, prepend=0)
    misses = np.abs(np.diff(steps, prepend=0))
    for back in range(1, min(len(values), _MOST_ALTERNATING + 1)):
        misses[back:] = np.fmin(misses[back:], np.abs(steps[back:] - steps[:-back]))
    bits: Array = np.log2(1 + np.nan_to_num(misses) / units).clip(_LEAST_SURPRISE, MOST_SURPRISE)
    return bits


def may_be_ours(printed: Numbers, true: Array, points: Sequence[Point]) -> bool:
    """False for a table of t, chi-square or the like, which our constants equal in special cases.

    Those cases are a single k and df, and k = 2.
    """
    if len({point[:ALPHA] for point in points}) < 2:
        return False
    right = printed.agree(true)
    if not right.any():
        return False
    dfs = np.array(points, dtype=float)[right, DF]
    # The true values too, since a table of t may be a unit off in its last place.
    return not any(
        _is_students(values[right], printed.units[right], dfs) for values in (printed.values, true)
    )


def _is_students(values: Array, units: Array, dfs: Array) -> bool:
    """Whether nearly all are points of Student's t, or the normal, at round levels.

    Such a table is our constants at k = 2, and its columns can pass for those of the screening t.
    But it is a table of t. One whose levels are alpha/(k − 1) has too many that are not round.
    """
    with np.errstate(all="ignore"):
        # A little over half a unit, or the fourth digit of a table that prints more than hold.
        margins = np.maximum(0.6 * units, 3e-4 * values)
        finite = np.minimum(dfs, 1e9)  # There t is normal to nine digits.
        least, most = (special.stdtr(finite, -values + way * margins) for way in (-1, 1))
    rounded = (least[:, None] <= _STUDENT_LEVELS) & (most[:, None] >= _STUDENT_LEVELS)
    return bool(rounded.any(axis=1).mean() > _MOSTLY_STUDENTS)
