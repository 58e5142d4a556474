"""From a seed to a lattice: find the rows that fit the columns, then the columns that fit the rows.

Each is found afresh in every round, so an early mistake does not last.
"""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from rsconstants.matching.columns import with_columns
from rsconstants.matching.lattice import Lattice, Line
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.rows import with_rows
from rsconstants.matching.seeds import Seed
from rsconstants.numerics.double import Array

_MOST_ROUNDS = 6
"""This only stops a lattice that keeps changing. With too few rounds, a large table is cut
short."""


def lattice_of(seed: Seed) -> Lattice:
    pivot, axis = seed.positions[0], seed.axis
    columns = {at - pivot: one[axis] for at, one in zip(seed.positions, seed.points, strict=True)}
    line = Line(seed.surface, seed.points[0]).at(axis, 0)
    return Lattice(axis, seed.scale, columns, {pivot: line})


def growth(numbers: Numbers, lattice: Lattice) -> Iterator[Lattice]:
    """The lattice after each round, until it stays the same. The first round looks only nearby."""
    (pivot,) = lattice.rows
    for _ in range(_MOST_ROUNDS):
        before = lattice
        lattice = with_rows(numbers, lattice, pivot)
        if lattice.rows:
            lattice = with_columns(numbers, lattice)
        if not lattice.rows or len(lattice.columns) < 2:
            return
        yield lattice
        if lattice == before:
            return
        numbers = _with_noise(numbers, lattice)


def _with_noise(numbers: Numbers, lattice: Lattice) -> Numbers:
    return replace(numbers, finest=numbers.take(lattice.positions).noise(lattice.true()))


def blocks_of(numbers: Numbers, lattice: Lattice) -> list[Lattice]:
    """Split a lattice into the tables that follow one another, and find the columns of each.

    Such tables may share only their first columns.
    """
    parts = numbers.take(lattice.positions[:, 0]).parts
    starts = sorted({*_starts_of_planes(lattice, parts), *_starts_of_lists(lattice, parts)})
    if not starts:
        return [lattice]
    rows, numbers = list(lattice.rows.items()), _with_noise(numbers, lattice)
    blocks = [
        lattice._replace(rows=dict(rows[start:stop]))
        for start, stop in itertools.pairwise([0, *starts, len(rows)])
    ]
    for _ in range(2):  # The second time, columns can reach past the labels that the first tried.
        blocks = [with_columns(numbers, block) for block in blocks]
        blocks = [block for block in blocks if len(block.columns) > 1]
    return blocks


def _starts_of_planes(lattice: Lattice, parts: Array) -> list[int]:
    """The rows at which a new level or variant starts a block.

    Planes that take turns are one block. So are planes of a single row, within one list or page.
    """
    planes = [lattice.plane_of(line) for line in lattice.rows.values()]
    last = {plane: at for at, plane in enumerate(planes)}
    runs: list[range] = []
    for at, plane in enumerate(planes):
        if runs and at < runs[-1].stop:
            runs[-1] = range(runs[-1].start, max(runs[-1].stop, last[plane] + 1))
        else:
            runs.append(range(at, last[plane] + 1))
    return [
        run.start
        for before, run in itertools.pairwise(runs)
        if min(len(before), len(run)) > 1 or parts[before.stop - 1] != parts[run.start]
    ]


def _starts_of_lists(lattice: Lattice, parts: Array) -> list[int]:
    """A new list starts a block if both lists have several rows, or if it repeats the first row."""
    lines, sizes = list(lattice.rows.values()), Counter(parts.tolist())
    return [
        at
        for at, (before, part) in enumerate(itertools.pairwise(parts), 1)
        if part != before and (lines[at] == lines[0] or min(sizes[before], sizes[part]) > 1)
    ]
