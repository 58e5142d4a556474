"""Take in the rows and columns that fit no label, but stand where the table must have one.

Without this, a misprinted row would be passed over, and never called wrong.
"""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from rsconstants.matching import labels
from rsconstants.matching.labels import AXES
from rsconstants.matching.lattice import Lattice, Line, labels_between, usual_gap
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.printed_labels import with_printed_labels
from rsconstants.numerics.double import Array

_MOST_MISSING = 3
"""How many bad rows or columns may be taken in, one after another. More may be another table."""
_FEWEST_AROUND_A_STRAY = 4
"""With fewer rows at its main level, a table may really have one row at another level."""
_NEARLY = 0.12
"""A bad row at the edge of a table is taken in if it is typically this near its true values.

With more, the first row of the next table would be taken in, and called wrong.
"""


class _Series(NamedTuple):
    """Rows that differ only along one axis, or the columns."""

    axis: int
    labels: Mapping[int, float]
    """By place, in order."""
    cells: Array
    """The positions of a place's cells, relative to the place."""
    true: Callable[[list[float]], Array]
    """The values of those cells, for each of some labels."""
    printed: Callable[[int], frozenset[float]]
    """The numbers that may label a place."""


def completed(numbers: Numbers, lattice: Lattice) -> Lattice:
    lattice = _with_strays_in_place(numbers, lattice)
    rows: dict[int, Line] = {}
    axis = max(
        set(AXES) - {lattice.axis},
        key=lambda axis: len({line.point[axis] for line in lattice.rows.values()}),
    )
    for base in dict.fromkeys(line.at(axis, 0) for line in lattice.rows.values()):
        found = _filled(numbers, lattice, _rows_like(numbers, lattice, base, axis))
        rows |= {anchor: base.at(axis, label) for anchor, label in found.items()}
    lattice = lattice._replace(rows=dict(sorted(rows.items())))
    lattice = lattice._replace(columns=_filled(numbers, lattice, _columns(numbers, lattice)))
    return with_printed_labels(numbers, lattice)


def _with_strays_in_place(numbers: Numbers, lattice: Lattice) -> Lattice:
    """A lone row of another level, in the same list as a table, is a bad row of that table.

    It keeps its label if the table lacks that one. Otherwise it is dropped, to be labelled afresh.
    """
    sizes = Counter(map(lattice.plane_of, lattice.rows.values()))
    main, most = sizes.most_common(1)[0]
    if len(sizes) == 1 or most < _FEWEST_AROUND_A_STRAY:
        return lattice
    own = [at for at, line in lattice.rows.items() if lattice.plane_of(line) == main]
    rows, first, gap = dict(lattice.rows), int(lattice.offsets[0]), usual_gap(own)
    for at, line in lattice.rows.items():
        nearest = min(own, key=lambda anchor: abs(anchor - at))
        is_beside = abs(nearest - at) < 1.5 * gap  # Nearer one row away than two.
        if sizes[lattice.plane_of(line)] > 1 or not is_beside:
            continue
        if numbers.take(np.array([at + first])).parts != numbers.parts[nearest + first]:
            continue
        rows[at] = main.at(lattice.main_axis, line.point[lattice.main_axis])
        if rows[at] in lattice.rows.values() or (at - nearest) % gap:
            true = lattice.values([line], list(lattice.columns.values()))[0]
            rows[at] = line
            if numbers.take(at + lattice.offsets).agree(true).mean() < 0.5:
                del rows[at]
    return lattice._replace(rows=rows)


def _rows_like(numbers: Numbers, lattice: Lattice, base: Line, axis: int) -> _Series:
    first, columns = int(lattice.offsets[0]), list(lattice.columns.values())
    return _Series(
        axis,
        {at: line.point[axis] for at, line in lattice.rows.items() if line.at(axis, 0) == base},
        lattice.offsets,
        lambda names: lattice.values([base.at(axis, name) for name in names], columns),
        lambda at: labels_between(numbers, at + first - len(AXES), at + first),
    )


def _columns(numbers: Numbers, lattice: Lattice) -> _Series:
    first = int(lattice.positions[0, 0])
    heading = labels_between(numbers, first - 2 * int(np.ptp(lattice.offsets)) - len(AXES), first)
    return _Series(
        lattice.axis,
        lattice.columns,
        lattice.anchors,
        lambda names: lattice.values(list(lattice.rows.values()), names).T,
        lambda _: heading,
    )


def _filled(numbers: Numbers, lattice: Lattice, series: _Series) -> dict[int, float]:
    if len(series.labels) < 3:  # Fewer show no usual gap, and no order to break.
        return dict(series.labels)
    strays = set(_out_of_order(series.labels))
    found = {place: label for place, label in series.labels.items() if place not in strays}
    gap = usual_gap(list(series.labels))
    taken = np.setdiff1d(lattice.positions, np.array(list(strays))[:, None] + series.cells)

    def is_free(place: int) -> bool:
        cells = place + series.cells
        free = numbers.take(cells).like_values & ~np.isin(cells, taken)
        return bool(2 * free.sum() > len(cells))

    for start, end in itertools.pairwise(list(found)):
        missing = range(start + gap, end, gap)
        if (end - start) % gap == 0 and len(missing) <= _MOST_MISSING:
            for place in filter(is_free, missing):
                found |= _between(numbers, lattice, series, found, place, end)
    for way in (gap, -gap):
        for _ in range(_MOST_MISSING):
            last = max(found) if way > 0 else min(found)
            if is_free(last + way):
                found |= _beyond(numbers, lattice, series, found, last, way)
    # A stray that could be given no other label keeps its own.
    return dict(sorted({**series.labels, **found}.items()))


def _out_of_order(found: Mapping[int, float]) -> Iterator[int]:
    """Places whose label alone breaks the order, as that of a row copied from another does."""
    places, names = list(found), list(found.values())
    way = 1 if np.median(np.diff(np.minimum(names, 1e9))) > 0 else -1  # 1e9 stands for inf.
    previous = way * names[0]
    for place, name, following in zip(places[1:], names[1:], names[2:], strict=False):
        if previous < way * following and not previous < way * name < way * following:
            yield place
        else:
            previous = way * name


def _between(
    numbers: Numbers,
    lattice: Lattice,
    series: _Series,
    found: Mapping[int, float],
    place: int,
    end: int,
) -> dict[int, float]:
    """The least surprising label between those of its neighbours, if there is room for one."""
    earlier = [found[at] for at in sorted(found) if at < place][-2:]
    before, after, step = earlier[-1], found[end], earlier[-1] - earlier[0]
    low, high = sorted((before, after))
    names = [one for one in labels.candidates(series.axis, {*found.values()}) if low < one < high]
    if not names:
        return {}
    bits = numbers.take(place + series.cells).scores(series.true(names)).mean(axis=1)
    bits -= [
        labels.following(series.axis, before, step, name, lattice.spelling, series.printed(place))
        + labels.following(series.axis, name, name - before, after, lattice.spelling, ()) / 2
        for name in names
    ]
    return {place: names[bits.argmax()]}


def _beyond(
    numbers: Numbers,
    lattice: Lattice,
    series: _Series,
    found: Mapping[int, float],
    last: int,
    way: int,
) -> dict[int, float]:
    """A label for the place past the `last`, if an expected label nearly fits it."""
    place, inner = last + way, sorted(found, key=lambda at: abs(at - last))[1]
    printed, neighbour = numbers.take(place + series.cells), numbers.take(last + series.cells)
    step = found[last] - found[inner]
    names = [
        name
        for name in labels.candidates(series.axis, {*found.values()})
        if (name - found[last]) * step > 0
        and labels.following(
            series.axis, found[last], step, name, lattice.spelling, series.printed(place)
        )
        <= labels.EXPECTED
    ]
    if not names or (printed.parts != neighbour.parts).all():
        return {}
    with np.errstate(all="ignore"):
        off = np.median(np.nan_to_num(np.abs(printed.values / series.true(names) - 1), nan=1), 1)
    # The last number of a list belongs to that list, however wrong it is.
    further = numbers.take(place + way + series.cells)
    closes = len(series.cells) == 1 and not (further.like_values & (further.parts == printed.parts))
    alike = np.median(printed.units) == np.median(neighbour.units)
    label = names[off.argmin()]
    is_labelled = len(series.cells) > 1 and series.axis != lattice.axis
    is_labelled &= labels.is_printed(series.axis, label, lattice.spelling, series.printed(place))
    return {place: label} if off.min() < _NEARLY or (alike and (closes or is_labelled)) else {}
