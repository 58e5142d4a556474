"""Find the rows that fit a lattice's columns."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from rsconstants.matching import labels
from rsconstants.matching.chains import Link
from rsconstants.matching.labels import ALPHA, AXES, DF, Spelling
from rsconstants.matching.lattice import Lattice, Line, labels_between
from rsconstants.matching.numbers import Numbers, spread_sample
from rsconstants.matching.options import (
    SAMPLE,
    UNEVEN,
    Options,
    Trial,
    best_labels,
    options_around,
    options_at,
    without_overlaps,
)
from rsconstants.matching.surfaces import Surface

_NEAR = 140
"""How far to look for more rows, in numbers. It is a little beyond the reach of a run's echoes."""
_SEEN, _OTHER_SURFACE = 1.0, 4.0
"""The bits paid for a label that comes round again, and for a row of a new variant."""
_NEW_PLANE, _BETTER = 4.0, 3.0
"""A further level or variant must earn so many bits beyond its cost. For that, a row counts only
as far as it fits so many bits better. With less, misprinted rows would get levels of their own."""


def with_rows(numbers: Numbers, lattice: Lattice, pivot: int) -> Lattice:
    """The rows are found afresh. There are none unless one of them has its anchor at `pivot`."""
    offsets, axes = lattice.offsets, [axis for axis in AXES if axis != lattice.axis]
    reach = _NEAR + 2 * int(offsets[-1] - offsets[0])
    options = _in_few_planes(_options(numbers, lattice, axes, reach), lattice, pivot)
    if pivot not in options:
        return lattice._replace(rows={})
    likeliest = [found[0][0] for found in options.values()]
    columns = list(lattice.columns.values())
    options = without_overlaps(numbers, options, offsets, lattice.values(likeliest, columns))
    beside = {
        at: labels_between(numbers, at + offsets[0] - len(AXES), at + offsets[0]) for at in options
    }
    seen = [{line.point[axis] for line in lattice.rows.values()} for axis in AXES]
    surfaces = {line.surface for line in lattice.rows.values()}
    cost = _RowCosts(axes, reach, beside, seen, surfaces).of
    rows, spelling = best_labels(options, cost, pivot, lattice, axes)
    return lattice._replace(rows=rows, spelling=spelling)


def _options(numbers: Numbers, lattice: Lattice, axes: list[int], reach: int) -> Options[Line]:
    sample, lines = spread_sample(len(lattice.columns), SAMPLE), _lines_to_try(lattice)
    true = lattice.values(lines, np.array(list(lattice.columns.values()))[sample].tolist())
    surfaces = {line.surface for line in lattice.rows.values()}

    def cost(line: Line) -> float:
        """Only for ranking the options of one place, where a known variant is much preferred."""
        bits = sum(labels.rarity(axis, line.point[axis], lattice.spelling) for axis in axes)
        return bits if line.surface in surfaces else bits + 4 * _OTHER_SURFACE

    trial = Trial(lattice.offsets[sample], lines, true, np.array(list(map(cost, lines))))
    start, stop = min(lattice.rows) - reach, max(lattice.rows) + reach
    if len(lattice.rows) == 1:
        return options_at(numbers, np.arange(start, stop), trial)
    return options_around(numbers, trial, start, stop, reach)


class _RowCosts(NamedTuple):
    """The bits that a row pays for its labels, given the rows before it."""

    axes: list[int]
    reach: int
    beside: dict[int, frozenset[float]]
    """By place, the numbers before the row that may be its printed labels."""
    seen: list[set[float]]
    """By axis, the labels that the last round found."""
    surfaces: set[Surface]

    def of(self, spelling: Spelling, link: Link[Line] | None, at: int, line: Line) -> float | None:
        axes, reach, beside, seen, surfaces = self
        if link is None:
            return sum(labels.first(axis, line.point[axis], spelling, beside[at]) for axis in axes)
        if at - link.place > reach:
            return None
        paid = 0.0
        if line.surface is not link.label.surface:
            paid += _SEEN if line.surface in surfaces else _OTHER_SURFACE
        if link.before and at - link.place != link.place - link.before.place:
            paid += UNEVEN
        if line == link.label:
            return paid + labels.BACKWARDS
        changed = [axis for axis in axes if line.point[axis] != link.label.point[axis]]
        restarts = len(changed) > 1 or line.surface is not link.label.surface
        for axis in changed:
            label, before = line.point[axis], link.label.point[axis]
            each = labels.following(axis, before, _step(link, axis), label, spelling, beside[at])
            recurs = label in seen[axis] and (restarts or axis == ALPHA)
            paid += min(each, _SEEN) if recurs else each
        return paid


def _lines_to_try(lattice: Lattice) -> list[Line]:
    """Every row of the planes that are known, and a few rows of every other plane."""
    main, known = lattice.main_axis, list(lattice.rows.values())
    (other,) = set(AXES) - {lattice.axis, main}
    names = labels.candidates(main, {line.point[main] for line in known})
    lines = [
        plane.at(main, name)
        for plane in dict.fromkeys(map(lattice.plane_of, known))
        for name in (names if main != DF or plane.surface.has_df else [math.inf])
    ]
    levels = {line.point[ALPHA] for line in known} if other == ALPHA else set()
    # A few rows are enough to find a new plane, and the next round finds the rest of it.
    for line in (known[at] for at in spread_sample(len(known), SAMPLE)[::2]):
        if other != DF or line.surface.has_df:
            lines += [line.at(other, name) for name in labels.candidates(other, levels)]
        alike = (one for one in line.surface.siblings if one.has_df == line.surface.has_df)
        lines += [Line(surface, line.point) for surface in alike]
    return list(dict.fromkeys(lines))


def _in_few_planes(options: Options[Line], lattice: Lattice, pivot: int) -> Options[Line]:
    """Each plane must explain its rows clearly better than the planes chosen before it do.

    Otherwise every misprinted row would find some level or variant that fits it a little better.
    """
    planes: dict[Line, dict[int, float]] = defaultdict(dict)
    for place, found in options.items():
        for line, bits in found:
            best = planes[lattice.plane_of(line)]
            best[place] = max(bits, best.get(place, 0))
    explained: dict[int, float] = defaultdict(float)

    def gain(plane: Line) -> float:
        better = (bits - explained[place] - _BETTER for place, bits in planes[plane].items())
        return sum(max(0, bits) for bits in better) - _cost_of_plane(plane, lattice)

    chosen: set[Line] = set()
    eligible = [plane for plane in planes if pivot in planes[plane]]
    while eligible and (gain(plane := max(eligible, key=gain)) > _NEW_PLANE or not chosen):
        chosen.add(plane)
        explained |= {place: max(bits, explained[place]) for place, bits in planes[plane].items()}
        eligible = [plane for plane in planes if plane not in chosen]
    kept = {
        place: [one for one in found if lattice.plane_of(one[0]) in chosen]
        for place, found in options.items()
    }
    return {place: found for place, found in kept.items() if found}


def _cost_of_plane(plane: Line, lattice: Lattice) -> float:
    (axis,) = set(AXES) - {lattice.axis, lattice.main_axis}
    is_known = any(plane.surface is line.surface for line in lattice.rows.values())
    cost = labels.rarity(axis, plane.point[axis], lattice.spelling)
    return cost if is_known else cost + _OTHER_SURFACE


def _step(link: Link[Line], axis: int) -> float:
    """The last change along an axis. Where levels alternate, it is a few rows back."""
    label, earlier = link.label.point[axis], link.before
    for _ in range(SAMPLE):
        if earlier is None:
            break
        if step := label - earlier.label.point[axis]:
            # A jump back at the start of a new block sets no direction.
            restarted = step < 0 and earlier.label.at(axis, 0) != link.label.at(axis, 0)
            return 0.0 if restarted or math.isnan(step) else step
        earlier = earlier.before
    return 0.0
