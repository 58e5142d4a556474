"""From a lattice to a fit: which places hold cells, their parameters, and the evidence in bits."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from rsconstants.constants.parameters import ParameterValue
from rsconstants.matching import labels
from rsconstants.matching.fits import Fit, Match, Mislabel, evidence, may_be_ours
from rsconstants.matching.labels import ALPHA, AXES, DF, SCALES, K, Spelling
from rsconstants.matching.lattice import Lattice, Line, labels_between
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.printed_labels import disagreements
from rsconstants.matching.surfaces import Surface
from rsconstants.matching.variants import Variant
from rsconstants.numerics.double import Array

_EACH_SURFACE = 4.0
"""The bits to name a variant: about 2⁴ = 16 variants are in common use."""
_WRAPPED = 0.2
"""If over this share of the rows have right cells on a second line, the table's rows wrap."""


def fit_of(numbers: Numbers, lattice: Lattice, constants: Collection[str]) -> Fit:
    """Its cells are named after one of the `constants` where they can be."""
    lattice = _without_df(lattice, constants)
    positions, true, spelling = lattice.positions, lattice.true(), lattice.spelling
    printed = numbers.take(positions)
    is_cell = _cells(printed, true, positions)
    names, columns = _names(lattice, constants), list(lattice.columns.values())
    lines, cells, points = list(lattice.rows.values()), {}, []
    for row, column in zip(*np.nonzero(is_cell), strict=True):
        line = lines[row].at(lattice.axis, columns[column])
        variant = names[line.surface]
        parameters = _parameters(variant, line.point, lattice.spelling)
        cells[int(positions[row, column])] = Match(variant.name, parameters, int(row), int(column))
        points.append(line.point)
    bits = evidence(printed, np.where(is_cell, true, np.nan)) - _freedom(numbers, lattice)
    if not may_be_ours(printed[is_cell], true[is_cell], points):
        return Fit(cells, lattice.scale, -math.inf, 0)
    agreeing = replace(printed, finest=printed.noise(true)).agree(true)[is_cell].mean()
    mislabels = [
        Mislabel(one.position, _name(one.axis, spelling), spelling.printed(one.axis, one.found))
        for one in disagreements(numbers, lattice)
    ]
    return Fit(dict(sorted(cells.items())), lattice.scale, bits, float(agreeing), mislabels)


def _without_df(lattice: Lattice, constants: Collection[str]) -> Lattice:
    """A table wholly at df = inf is named after the constant for a known variance, if one fits."""
    if any(line.point[DF] < math.inf for line in lattice.rows.values()):
        return lattice
    for scale in SCALES:
        twins = {
            line.surface: line.surface.limit(lattice.scale / scale)
            for line in lattice.rows.values()
        }
        if all(twin and twin.variants[0].name in constants for twin in twins.values()):
            rows = {
                at: line._replace(surface=twins[line.surface] or line.surface)
                for at, line in lattice.rows.items()
            }
            return lattice._replace(rows=rows, scale=scale)
    return lattice


def _cells(printed: Numbers, true: Array, positions: Array) -> Array:
    """Which places hold a cell, right or wrong. In a short row, the rest hold something else."""
    right = printed.agree(true)
    before = np.maximum.accumulate(right, axis=1)
    after = np.maximum.accumulate(right[:, ::-1], axis=1)[:, ::-1]
    home = np.take_along_axis(printed.rows, right.argmax(axis=1)[:, None], axis=1)
    at_home = printed.rows == home
    # Where rows keep to their lines, a number on another line is of another row.
    wrapped = (right & ~at_home).any(axis=1).mean() > _WRAPPED or not at_home[right].any()
    like_a_cell = printed.like_values & (wrapped | at_home)
    enclosed = before & after & (printed.values > 0) & np.isfinite(printed.values)
    wrong = (like_a_cell | enclosed) & ~np.isnan(true) & ~np.isin(positions, positions[right])
    cells: Array = right | wrong
    return cells


def _names(lattice: Lattice, constants: Collection[str]) -> dict[Surface, Variant]:
    """A variant for each surface: one of the `constants` if possible, and the commonest name."""
    surfaces = {line.surface for line in lattice.rows.values()}
    names = [variant.name for surface in surfaces for variant in surface.variants]
    return {
        surface: max(
            surface.variants, key=lambda one: (one.name in constants, names.count(one.name))
        )
        for surface in surfaces
    }


def _name(axis: int, spelling: Spelling) -> str:
    return ("dim" if spelling.dim else "k", "n0" if spelling.n0 else "df", "alpha")[axis]


def _parameters(
    variant: Variant, point: labels.Point, spelling: Spelling
) -> dict[str, ParameterValue]:
    axes = (ALPHA, DF, K) if variant.has_df else (ALPHA, K)
    printed = {_name(axis, spelling): spelling.printed(axis, point[axis]) for axis in axes}
    return {**printed, **dict(variant.own)}


def _freedom(numbers: Numbers, lattice: Lattice) -> float:
    """The bits that it takes to say which table this is, and where its cells are."""
    positions, lines = lattice.positions, list(lattice.rows.values())
    start = int(positions[0, 0]) - 2 * int(np.ptp(lattice.offsets)) - len(AXES)
    heading = labels_between(numbers, start, int(positions[0, -1]))
    bits = SCALES[lattice.scale] + _EACH_SURFACE * len({line.surface for line in lines})
    bits += _cost(lattice.axis, list(lattice.columns.values()), lattice.spelling, heading)
    beside = frozenset().union(
        *(labels_between(numbers, first - len(AXES), first) for first in positions[:, 0])
    )
    planes: dict[Line, list[float]] = defaultdict(list)
    for line in lines:
        planes[lattice.plane_of(line)].append(line.point[lattice.main_axis])
    (other,) = set(AXES) - {lattice.axis, lattice.main_axis}
    names = list(dict.fromkeys(plane.point[other] for plane in planes))
    bits += _cost(other, names, lattice.spelling, beside | heading)
    # Planes that have the same labels pay for them once.
    for series in set(map(tuple, planes.values())):
        bits += _cost(lattice.main_axis, series, lattice.spelling, beside)
    return bits + _unevenness(lattice.anchors) + _unevenness(lattice.offsets)


def _cost(
    axis: int, names: Sequence[float], spelling: Spelling, printed: frozenset[float]
) -> float:
    bits = labels.first(axis, names[0], spelling, printed)
    for earlier, before, name in zip([names[0], *names], names, names[1:], strict=False):
        bits += labels.following(axis, before, before - earlier, name, spelling, printed)
    return bits


def _unevenness(places: Array) -> float:
    """Each gap that is unlike the two before it is a choice among gaps of that size."""
    gaps = np.diff(places)
    new = (gaps != np.roll(gaps, 1)) & (gaps != np.roll(gaps, 2))
    return float(np.log2(1 + gaps[new]).sum())
