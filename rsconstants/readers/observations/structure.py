"""How a factor shows in the rows, whatever its heading says.

A factor is set before a run, and a response is known only after it. So a factor goes with every
replication alike, and its levels come in a pattern or equally often. A response does neither.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from scipy import special

from rsconstants.numerics.double import Array
from rsconstants.readers.observations.table import Column

_SURPRISING = 6.5
"""A pattern that would arise by chance less than once in e^this, or 700, times is designed. With
less, small counts pass for factors; with more, the factors of a small file are left in doubt."""
_CONVINCING = 20
"""Levels that are equally common and in a pattern are designed. A small file can show no more."""


def in_order(keys: Array) -> Array:
    """A number from 0 for each distinct key, in the order in which they first appear."""
    size = len(keys)
    small = size and keys.dtype.kind == "i" and keys.min() >= 0 and keys.max() < 2 * size
    # Small whole numbers can index an array, which saves a costly sort.
    places: Array = keys if small else np.unique(keys, return_inverse=True)[1]
    first = np.full(places.max(initial=0) + 1, size, dtype=np.int32)
    np.minimum.at(first, places, np.arange(size, dtype=np.int32))
    is_first = np.zeros(size + 1, dtype=bool)
    is_first[first] = True
    ranks: Array = (np.cumsum(is_first, dtype=np.int32)[first] - 1)[places]
    return ranks


def count_of(groups: Array) -> int:
    return int(groups.max(initial=-1)) + 1


def split(groups: Array, levels: Array) -> Array:
    """A group for each level within each group."""
    return in_order(groups.astype(np.int64) * count_of(levels) + levels)


def groups_of(columns: Iterable[Column], size: int) -> Array:
    """Each row's combination of these columns, numbered from 0."""
    groups = np.zeros(size, dtype=np.int32)
    for column in columns:
        groups = split(groups, column.levels)
    return groups


def first_rows(groups: Array) -> Array:
    """The first row of each group, if they are numbered in order."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(groups), prepend=-1))


def divides(levels: Array, groups: Array) -> bool:
    """Whether the level changes within some group."""
    return bool((levels[first_rows(groups)][groups] != levels).any())


def tells_apart(groups: Array, levels: Array) -> bool:
    """Whether no two rows of a group have the same level."""
    cells = np.sort(groups.astype(np.int64) * count_of(levels) + levels)
    return bool((cells[1:] != cells[:-1]).all())


def fewest(columns: Sequence[Column], given: Array) -> list[Column]:
    """Those that are needed to divide the `given` groups as all of them do. The first are kept."""
    kept, groups = [], given
    for column in columns:
        if divides(column.levels, groups):
            kept.append(column)
            groups = split(groups, column.levels)
    for column in kept[-2::-1]:
        others = [one for one in kept if one is not column]
        if not divides(column.levels, split(given, groups_of(others, len(given)))):
            kept = others
    return kept


def _systems_needed(groups: Array, labels: Array) -> tuple[int, int]:
    """In all, and in the group that needs most. A system has each replication's label once."""
    cells = split(groups, labels)
    most = np.zeros(count_of(groups), dtype=np.int64)
    np.maximum.at(most, groups[first_rows(cells)], np.bincount(cells))
    return int(most.sum()), int(most.max(initial=0))


def crossed(candidates: Sequence[Column], systems: Array, labels: Array) -> list[Column]:
    """The factors that tell apart the rows of one replication.

    If the commonest replication has five rows, the file has five systems. Dividing the rows by a
    factor leaves that number as it is. Dividing them by a response cuts a system in pieces.
    """
    found = []
    needed, most = _systems_needed(systems, labels)
    for column in candidates:
        if most > 1 and column.count <= needed and divides(column.levels, systems):
            finer = split(systems, column.levels)
            if (after := _systems_needed(finer, labels))[0] == needed:
                found.append(column)
                systems, most = finer, after[1]
    return found


def designed(
    candidates: Sequence[Column], systems: Array, rows: Array, rivals: int
) -> list[Column]:
    """The factors whose levels show a design, in these `rows`, which are in the order of the runs.

    Among many columns one may show a pattern by chance, so the `rivals` raise the bar.
    """
    found, left, systems = [], list(candidates), in_order(systems[rows])
    while left:
        left = [one for one in left if divides(one.levels[rows], systems)]
        surprises = [_surprise(in_order(one.levels[rows]), systems) for one in left]
        if max(surprises, default=0) <= _SURPRISING + math.log(rivals):
            break
        found.append(left.pop(int(np.argmax(surprises))))
        systems = split(systems, found[-1].levels[rows])
    return found


def _surprise(levels: Array, systems: Array) -> float:
    """Minus the logarithm of the chance that a response would be as regular as this column."""
    cells = split(systems, levels)
    counts, sizes = np.bincount(cells), np.bincount(systems)
    if np.median(counts) < 2:
        return 0
    owners = systems[first_rows(cells)]
    kinds = np.bincount(owners)  # How many levels each system has.
    # The logarithm of the number of orders in which the same rows could have come.
    orders = special.gammaln(sizes + 1).sum() - special.gammaln(counts + 1).sum()
    by_system = np.argsort(systems, kind="stable")
    is_in_blocks = np.count_nonzero(np.diff(cells[by_system])) < len(counts)
    if is_in_blocks:
        pattern = orders - special.gammaln(kinds + 1).sum()
    else:
        pattern = orders * (1 - 1 / max(_repeats(levels), _repeats(levels[by_system])))

    is_balanced = (counts * kinds[owners] == sizes[owners]).all()
    if not is_balanced:
        # A level with one row suggests a response, unless many other levels have many rows.
        is_well_filled = counts.min() > 1 or (np.median(counts) > 4 and len(counts) > 4)
        return float(pattern) if is_well_filled else 0
    if pattern > 0 and counts.min() >= 3:
        pattern += _CONVINCING
    balance = (sizes * np.log(kinds)).sum() - orders
    return float(pattern + balance)


def _repeats(levels: Array) -> int:
    """How many times over the levels say one thing: in blocks of one length, or in a cycle."""
    size = len(levels)
    block = int(np.gcd.reduce(np.flatnonzero(np.diff(levels)) + 1))
    lengths = np.arange(1, size // 2 + 1)
    for period in lengths[(size % lengths == 0) | (lengths == count_of(levels))]:
        if levels[period] == levels[0] and (levels[period:] == levels[:-period]).all():
            return max(block, size // int(period))
    return max(block, 1)


def is_even(column: Column, systems: Array) -> bool:
    """Whether it divides the systems into groups of like size, as a factor with lost runs does."""
    counts = np.bincount(split(systems, column.levels))
    if len(counts) == count_of(systems) or counts.min() < max(2, counts.max() / 2):
        return False
    if column.is_numeric and np.bincount(in_order(column.levels)).min() < 4:
        return False
    # A count, or a yes or no, is often about even by chance. So it may lack one run at most.
    is_count = column.counts_up or column.text(0).lower() in ("true", "false")
    return not is_count or bool((counts.max() - counts).sum() <= 1)


def rises_evenly(numbers: Array) -> bool:
    """Whether they climb by one amount, perhaps starting again, as a counter or a clock does."""
    if not np.isfinite(numbers).all():
        return False
    gaps = np.diff(numbers)
    rising = gaps[gaps > 0]
    if not len(rising):
        return False
    restarts = numbers[1:][gaps <= 0]
    is_steady = np.allclose(rising, rising[0], rtol=1e-6) and (restarts == numbers[0]).all()
    return bool(is_steady and len(rising) >= 2 * (len(restarts) + 1))
