"""Which columns number the replications, and the order in which they put each system's rows."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.readers.observations import structure, words
from rsconstants.readers.observations.choices import Choices, Doubt
from rsconstants.readers.observations.design import Design, Role
from rsconstants.readers.observations.names import likeness_to_any
from rsconstants.readers.observations.structure import count_of, groups_of
from rsconstants.readers.observations.table import Column, Table

_MOST_UNSHARED = 2
"""Systems share their replications unless the file has this many times as many as any system."""


def numbers_of(counter: Column) -> Array:
    """A counter's whole numbers, also where it spells them `1.0` or `Rep 1`; otherwise NaN."""
    numbers = np.where(counter.numbers == np.floor(counter.numbers), counter.numbers, np.nan)
    if np.isnan(counter.numbers).any():
        found = (re.fullmatch(r"[^\d.,-]+(\d{1,15})", text) for text in counter.texts)
        spelled = np.array([*(float(one[1]) if one else np.nan for one in found), np.nan])
        numbers = np.where(np.isnan(counter.numbers), spelled[counter.codes], numbers)
    return numbers


def counters_of(table: Table, choices: Choices) -> list[Column]:
    """The columns that number rows, runs or replications."""
    if len(table.columns) == 2 and any(one.is_name for one in table.columns):
        return []  # The other column holds the observations, though it is called "obs".
    size, taken = len(table.lines), {*choices.claimed, *choices.ignore_column}
    found = [one for one in table.columns if one.title not in taken and _is_counter(one)]
    # Beside the replication's own number, a count that recurs is something else, such as a step.
    harmless = [one for one in found if one.count == size or _is_seed_or_index(one)]
    if choices.replication_column:
        given = table.find(choices.replication_column)
        return [given, *(one for one in harmless if one is not given)]
    sure = [one for one in found if _is_run_or_seed(one)]
    if numbering(sure, size):
        return [one for one in found if one in (*sure, *harmless)]
    return found


def _is_counter(column: Column) -> bool:
    if not any(words.says(one, column.name) for one in (words.COUNTER, words.SEED, words.INDEX)):
        return False
    if words.words_of(column.name).endswith("s") and column.recurs and not column.counts_up:
        return False  # Such as iterations = 100, 200, 500.
    numbered = np.count_nonzero(~np.isnan(numbers_of(column)))
    return bool(2 * numbered >= np.count_nonzero(column.codes))


def _is_run_or_seed(counter: Column) -> bool:
    return words.says(words.RUN, counter.name) or words.says(words.SEED, counter.name)


def _is_seed_or_index(counter: Column) -> bool:
    """Seeds and row numbers may repeat or have gaps without any run being copied or lost."""
    return words.says(words.SEED, counter.name) or words.says(words.INDEX, counter.name)


def numbering(counters: Sequence[Column], size: int) -> list[Column]:
    """Those whose numbers recur from system to system, or from step to step."""
    named = [one for one in counters if not words.says(words.INDEX, one.name)]
    return [one for one in named if 1 < one.count < size]


class Order(NamedTuple):
    rows: Array
    """By system, and within one by replication."""
    labels: Array | None
    """Each row's replication, from 0, if the systems share them."""
    notes: list[str]


def order_of(design: Design, systems: Array, names: Sequence[str], choices: Choices) -> Order:
    """Replications are matched by their number, seed or name."""
    counters = sorted(design.having(Role.REPLICATION), key=_is_seed_or_index)
    notes = [
        f"caution: replications of one system share their {one.title!r}"
        for one in counters
        if words.says(words.SEED, one.name) and not structure.tells_apart(systems, one.levels)
    ]
    in_file, sizes = np.argsort(systems, kind="stable"), np.bincount(systems)
    naming = _naming(design, counters, systems, names)
    if not naming:
        return Order(in_file, None, notes)
    labels, counter = _labels(naming, systems), naming[0]
    order = np.lexsort((labels, systems))
    notes += _skipped_numbers(counter)
    if len(names) > 1 and count_of(labels) >= min(len(labels), _MOST_UNSHARED * sizes.max()):
        # Each system has numbers of its own. They still give the order in which to pair its runs.
        is_ordered = choices.paired and not _is_seed_or_index(counter)
        return Order(order if is_ordered else in_file, None, notes)

    expected = np.arange(len(order)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    gaps = np.flatnonzero(labels[order] != expected)
    if not len(gaps) or choices.drop_missing:
        return Order(order, labels, [f"in the order of {counter.title!r}", *notes])
    is_named = counter.title == choices.replication_column or _is_counter(counter)
    if choices.paired or (is_named and _is_count(counter, systems, order)):
        having = np.flatnonzero(labels == expected[gaps[0]])
        raise _lost_run(design.table, counter, systems, names, order[gaps[0]], having)
    return Order(in_file, None, notes)


def _lost_run(
    table: Table, counter: Column, systems: Array, names: Sequence[str], gap: int, having: Array
) -> Doubt:
    """`gap` is the row after the lost run, and `having` the rows of that run in other systems."""
    # The smallest system that has the run may be a misspelling of the one that lacks it.
    row = having[np.bincount(systems)[systems[having]].argmin()]
    lacking = names[systems[gap]]
    likeness = likeness_to_any(lacking, names)
    return Doubt(
        f"system {lacking!r} lacks replication {counter.text(row)}, which {names[systems[row]]!r} "
        f"has: see {table.place(gap, counter)}.{likeness}",
        drop_missing=not likeness,
    )


def _is_count(counter: Column, systems: Array, order: Array) -> bool:
    """Whether it goes up by about 1 within each system, so that a gap is a lost run."""
    steps = np.diff(numbers_of(counter)[order])[np.diff(systems[order]) == 0]
    return not _is_seed_or_index(counter) and len(steps) > 0 and bool(np.median(steps) < 2)


def _naming(
    design: Design, counters: Sequence[Column], systems: Array, names: Sequence[str]
) -> list[Column]:
    """The columns that tell each system's replications apart: those that systems share, if any."""
    size = len(systems)
    recurring = [one for one in counters if 1 < one.count < size]
    if len(counters) == 1 and counters[0].count == 1 and not _is_seed_or_index(counters[0]):
        recurring = list(counters)  # Every row is replication 1.
    named = [one for one in recurring if not words.says(words.INDEX, one.name)]
    for counter in named or recurring:
        if structure.tells_apart(systems, counter.levels):
            return [counter]
    if all(map(_is_seed_or_index, recurring)):
        return [one for one in counters if one.count == size and not _is_seed_or_index(one)][:1]
    together = [*named, *design.having(Role.POOLED)]
    cells = structure.split(systems, groups_of(together, size))
    copies = np.setdiff1d(np.arange(size), structure.first_rows(cells))
    if len(copies):
        row = copies[0]
        owner = f"system {names[systems[row]]!r}" if len(names) > 1 else "the file"
        raise DataError(
            f"{owner} repeats replication {together[0].text(row)}: see "
            f"{design.table.place(row, together[0])}. Remove the copy, or give new runs new "
            "numbers. If a column tells the two rows apart, name it with --system-column."
        )
    return together


def _labels(naming: Sequence[Column], systems: Array) -> Array:
    """In the order of their numbers. Seeds keep the file's order, if the systems agree on it."""
    labels, numbers = groups_of(naming, len(systems)), numbers_of(naming[0])
    if len(naming) > 1 or np.isnan(numbers).any():
        return labels
    if words.says(words.SEED, naming[0].name):
        by_system = np.argsort(systems, kind="stable")
        if ((np.diff(labels[by_system]) > 0) | (np.diff(systems[by_system]) > 0)).all():
            return labels
    ranks: Array = np.unique(numbers[structure.first_rows(labels)], return_inverse=True)[1][labels]
    return ranks


def _skipped_numbers(counter: Column) -> list[str]:
    if _is_seed_or_index(counter) or not counter.count:
        return []
    if np.ptp(counter.numbers) == counter.count - 1:  # This saves a sort in the usual case.
        return []
    every = np.unique(counter.numbers)
    if not counter.counts_up or np.diff(every).max() == 1:
        return []
    return [f"no row has {counter.title!r} = {every[np.argmax(np.diff(every) > 1)] + 1:.0f}"]
