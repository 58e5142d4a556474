"""Compare a lattice's labels with the bare numbers that the file prints beside its cells."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from rsconstants.matching.labels import ALPHA, AXES, DF, K, Spelling, rarity
from rsconstants.matching.lattice import Lattice
from rsconstants.matching.numbers import Numbers
from rsconstants.numerics.double import Array

_STANDS_FOR_INFINITY = 199
"""Programs key their last row by a number from this up, or by 0 or -1."""
_MOST = 0.7
"""Numbers beside a table are its labels if this share of them is within 1 of the labels found.

With less, other numbers would be reported as wrong labels. With more, wrong labels go unreported.
"""


class Disagreement(NamedTuple):
    position: int
    """Of the printed label."""
    axis: int
    place: int
    """The anchor of its row, or the offset of its column."""
    found: float
    printed: float


def disagreements(numbers: Numbers, lattice: Lattice) -> Iterator[Disagreement]:
    starts, first = lattice.positions[:, 0], lattice.positions[0]
    for axis in {K, DF} - {lattice.axis}:
        found = {anchor: line.point[axis] for anchor, line in lattice.rows.items()}
        before = [starts - back for back in range(1, len(AXES) + 1)]
        yield from _along(numbers, lattice.spelling, axis, found, before)
    if lattice.axis != ALPHA:
        # The labels of columns may stand in a heading, or each before its value.
        heading = first[0] - len(first) + np.arange(len(first))
        above = [first - 1, *(heading - back for back in range(len(AXES) + 1))]
        yield from _along(numbers, lattice.spelling, lattice.axis, lattice.columns, above)


def _along(
    numbers: Numbers, spelling: Spelling, axis: int, found: Mapping[int, float], tried: list[Array]
) -> Iterator[Disagreement]:
    """The labels stand at whichever of the positions `tried` hold most of them."""
    wanted = np.array([spelling.printed(axis, label) for label in found.values()], dtype=float)
    printed = numbers.take(np.array(tried))
    values = np.where(printed.like_values, np.nan, printed.values)
    values[np.isinf(wanted) & ((values >= _STANDS_FOR_INFINITY) | (values <= 0))] = np.inf
    values[values <= 0] = np.nan
    with np.errstate(invalid="ignore"):
        near = (values == wanted) | (np.abs(values - wanted) <= 1)
    best = (near.sum(axis=1) + (values == wanted).mean(axis=1)).argmax()
    counts = np.arange(len(found))
    only_counts = any((printed.values[best] == start + counts).all() for start in (0, 1))
    # One or two labels could match any numbers nearby, by chance.
    if len(set(found.values())) < 3 or near[best].mean() < _MOST or only_counts:
        return
    for place, position, label in zip(found, tried[best].tolist(), values[best], strict=True):
        meant = spelling.meant(axis, float(label))
        if meant != found[place] and not np.isnan(meant):
            yield Disagreement(position, axis, place, found[place], meant)


def with_printed_labels(numbers: Numbers, lattice: Lattice) -> Lattice:
    """Where most printed labels are right, trust the others too.

    A row that is labelled 40, and fits 42 best, is an inexact row for 40. The exception is a row
    whose numbers are exactly those of another label that is as round.
    """
    found = list(disagreements(numbers, lattice))
    if not found:
        return lattice
    rows, columns = dict(lattice.rows), dict(lattice.columns)
    printed_cells = numbers.take(lattice.positions)
    is_off = printed_cells.like_values & ~printed_cells.are_rounded(lattice.true())
    inexact_rows = set(lattice.anchors[is_off.any(axis=1)].tolist())
    inexact_columns = set(lattice.offsets[is_off.any(axis=0)].tolist())
    for _, axis, place, label, printed in found:
        is_across = axis == lattice.axis
        # If over a third disagree, the file counts in another way, and its labels do not stand.
        are_few = 3 * sum(one.axis == axis for one in found) <= len(columns if is_across else rows)
        if not are_few or not _is_label(axis, printed):
            continue
        is_rounder = rarity(axis, printed, lattice.spelling) < rarity(axis, label, lattice.spelling)
        if is_rounder or place in (inexact_columns if is_across else inexact_rows):
            meant = printed if math.isinf(printed) else int(printed)
            if is_across:
                columns[place] = meant
            else:
                rows[place] = rows[place].at(axis, meant)
    return lattice._replace(rows=rows, columns=columns)


def _is_label(axis: int, printed: float) -> bool:
    """Whether k or df could have this value in a grid. A million or more is some other number."""
    return axis == DF if math.isinf(printed) else 2 <= printed < 1e6 and printed % 1 == 0
