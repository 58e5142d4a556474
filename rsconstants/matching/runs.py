"""Short runs of numbers that rise or fall smoothly, as a row or column of a table does."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rsconstants.matching.numbers import Numbers
from rsconstants.numerics.double import Array

_STRIDES = (1, 2, 3, 4)
"""A run takes every value, or every second, third or fourth, where columns alternate."""
SHORTEST, _ALONE, _LONGEST = 3, 5, 8
"""The lengths of runs. Noise has many runs shorter than `_ALONE`, so such a run needs echoes."""
_SMOOTH = (1 / 12, 5)
"""The range of the ratio of one step to the step before.

Steps shrink fastest after df = 1, and grow where the labels skip, as from k = 10 to 20.
A wider range lets in more noise, which costs time.
"""
_ALIKE = 1.35
"""Two rows of a table are in proportion to within this factor, in their values and their steps."""
_ECHO_REACH = 130
"""How far to look for echoes, in values. So the rows of a wider table have none."""


class Run(NamedTuple):
    positions: Array
    echoes: Array
    """The positions of up to three runs of the same shape nearby, which may be other rows."""


def runs(numbers: Numbers, sure: bool) -> Iterator[Run]:
    """Runs of neighbouring values come first. If a table is `sure` to exist, short runs count."""
    places = np.flatnonzero(numbers.like_values)
    values = numbers.values[places]
    stretch_of = {stride: np.full(len(places), -1) for stride in _STRIDES}
    for stride in _STRIDES:
        for phase in range(stride):
            lane = np.arange(phase, len(places), stride)
            for start, length in _smooth_stretches(values[lane]):
                stretch = lane[start : start + length]
                stretch_of[stride][stretch] = stretch[0]
                # Every second value of a smooth stretch is smooth too, and tells nothing new.
                finer = [stretch_of[one][stretch] for one in range(1, stride) if stride % one == 0]
                if any(owners[1] == owners[-2] >= 0 and length > SHORTEST for owners in finer):
                    continue
                for skip in _skips(length):
                    if run := _run(numbers, places, values, stretch[skip : skip + _LONGEST], sure):
                        yield run


def _skips(length: int) -> list[int]:
    """Where in a stretch to start runs. A misprint spoils a run, so a long stretch has several.

    The starts skip a steep first step, then a misprint among the first four, then all but the end.
    """
    if length <= _ALONE + 1:
        return [0]
    return [0, 1, 4, length - _LONGEST] if length > _LONGEST + 4 else [0, 1, 4]


def _run(numbers: Numbers, places: Array, values: Array, members: Array, sure: bool) -> Run | None:
    """These `members` of the values at `places`, if they are worth looking up."""
    own, units = values[members], numbers.units[places[members]]
    steps = np.abs(np.diff(own))
    if len(members) < SHORTEST or (own < 100 * units).all() or np.ptp(steps) < 0.5 * units.min():
        return None  # Too few digits, or a straight line such as a count.
    shifts = _echoes(values, members)
    if not len(shifts) and np.mean(steps[1:] <= steps[:-1] + units.min()) < 0.6:
        return None  # With no echo, most steps must shrink, as a constant's do along k and df.
    if len(members) + len(shifts) < (SHORTEST + 1 if sure else _ALONE):
        return None
    return Run(places[members], places[members + shifts[:, None]])


def _smooth_stretches(values: Array) -> list[tuple[int, int]]:
    """The start and length of each stretch that moves one way, in steps of like size."""
    with np.errstate(all="ignore"):
        steps = np.diff(values)
        ratios = steps[1:] / steps[:-1]
        smooth = (ratios > _SMOOTH[0]) & (ratios < _SMOOTH[1])
    edges = np.flatnonzero(np.diff(smooth, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), (edges[1::2] - edges[::2] + 2).tolist(), strict=True))


def _echoes(values: Array, members: Array) -> Array:
    """The nearest shifts at which the run's steps recur in proportion, at about the same size."""
    first, span = int(members[0]), int(members[-1] - members[0]) + 1
    reach = _ECHO_REACH if len(members) >= _ALONE else 2 * span + 2
    start = max(0, first - reach)
    windows = sliding_window_view(values[start : first + span + reach], span)[:, members - first]
    run = values[members]
    with np.errstate(all="ignore"):
        growth = np.diff(windows) / np.diff(run)
        sizes = windows / run
        least, most = growth.min(axis=1), growth.max(axis=1)
        alike = (most < _ALIKE * least) & (sizes.max(axis=1) < _ALIKE * sizes.min(axis=1))
        alike &= (least > 0.2) & (most < 5)  # The steps of nearby rows are within a factor of 5.
    shifts: Array = np.flatnonzero(alike) + start - first
    shifts = shifts[~np.isin(shifts, members - first) & ~np.isin(-shifts, members - first)]
    # More than three echoes would cost time, and add little.
    nearest: Array = shifts[np.argsort(np.abs(shifts), kind="stable")[:3]]
    return nearest
