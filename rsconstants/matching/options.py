"""The labels that could fit each place: a step that the searches for rows and for columns share."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Generic, NamedTuple

import numpy as np

from rsconstants.constants.constant import PER_SYSTEM
from rsconstants.matching.chains import Label, Link, best_chain
from rsconstants.matching.labels import DF, K, Spelling
from rsconstants.matching.lattice import Lattice
from rsconstants.matching.numbers import Numbers
from rsconstants.numerics.double import Array

Options = dict[int, list[tuple[Label, float]]]
"""By place, the labels that it could have, each with the bits that it earns. The best is first."""
Cost = Callable[[Spelling, Link[Label] | None, int, Label], float | None]
"""What a label at a place must pay after a link, as `best_chain` takes it, under a spelling."""
UNEVEN = 2.0
"""The bits paid for a gap between rows or columns that is unlike the other gaps."""
SAMPLE = 10
"""How many of its cells a row or column is judged by. More would be slower, and fewer less sure."""
_MOST_OPTIONS, _WITHIN = 5, 9.0
"""A place keeps at most so many labels, and only those within so many bits of its best.

A rare label costs about 8 bits more than an expected one, so a label further behind seldom wins.
"""
_BLAME_ELSEWHERE = 0.25
"""The share of its penalty that a cell pays if it is on another line than its row starts on."""


class Trial(NamedTuple, Generic[Label]):
    """Labels to try on places: on the anchors of rows, or on the offsets of columns."""

    cells: Array
    """The positions of some of a place's cells, relative to the place."""
    names: Sequence[Label]
    true: Array
    """The values of those cells, for each name."""
    costs: Array
    starts: Array | None = None
    """For a column, where the row of each of those cells starts."""


def options_at(numbers: Numbers, places: Array, trial: Trial[Label]) -> Options[Label]:
    """For each place, the labels under which its `cells` agree on the whole."""
    cells, names, true, costs, starts = trial
    printed = numbers.take(places[:, None] + cells)
    # The cells of a short row run into the next line, whose numbers say little against it.
    homes = numbers.take(places[:, None] + cells[:1] if starts is None else starts).rows
    blame = np.where(printed.rows == homes, 1, _BLAME_ELSEWHERE)
    at_place, at_name = _near_pairs(printed, true)
    scores = printed[at_place].scores(true[at_name])
    bits = np.where(scores < 0, scores * blame[at_place], scores).sum(axis=1)
    best = np.zeros(len(places))
    np.maximum.at(best, at_place, bits)
    good = np.flatnonzero(bits > np.maximum(0, best[at_place] - _WITHIN))
    # Costs only break ties here: a label that continues a progression will pay less.
    ranked = good[np.lexsort((costs[at_name[good]] / 4 - bits[good], at_place[good]))]
    options: Options[Label] = {}
    pairs = places[at_place[ranked]].tolist(), at_name[ranked].tolist(), bits[ranked].tolist()
    for place, name, earned in zip(*pairs, strict=True):
        kept = options.setdefault(place, [])
        if len(kept) < _MOST_OPTIONS:
            kept.append((names[name], earned))
    return options


def _near_pairs(printed: Numbers, true: Array) -> tuple[Array, Array]:
    """The pairs of a row of `printed` and a row of `true` that are near each other.

    Near is within 1% in two fifths of the cells. This quick test spares most pairs from being
    scored. It is loose enough for a row in which half of the cells are misprinted or missing.
    """
    # A row needs two cells with enough digits, or half of its cells if it has under four.
    rows = np.flatnonzero(2 * printed.informative.sum(axis=1) >= min(true.shape[1], 4))
    values, units = printed.values[rows], printed.units[rows]
    near = np.zeros((len(rows), len(true)), dtype=np.int8)
    with np.errstate(invalid="ignore"):
        lowest, highest = 0.99 * values - units, 1.01 * values + units
    for cell, column in enumerate(np.ascontiguousarray(true.T)):
        near += (column > lowest[:, cell, None]) & (column < highest[:, cell, None])
    at_row, at_true = np.nonzero(5 * near >= 2 * np.count_nonzero(values > 0, axis=1)[:, None])
    return rows[at_row], at_true


def options_around(
    numbers: Numbers, trial: Trial[Label], start: int, stop: int, reach: int
) -> Options[Label]:
    """The options from `start` to `stop`, and onwards until `reach` places in a row have none."""
    options = options_at(numbers, np.arange(start, stop + 1), trial)
    while options and (lowest := min(options) - reach) < start:
        options |= options_at(numbers, np.arange(lowest, start), trial)
        start = lowest
    while options and (highest := max(options) + reach) > stop:
        options |= options_at(numbers, np.arange(stop + 1, highest + 1), trial)
        stop = highest
    return options


def without_overlaps(
    numbers: Numbers, options: Options[Label], cells: Array, true: Array
) -> Options[Label]:
    """Of two places that would share over a fifth of their numbers, keep the better.

    `true` has the values of each place under its best label.
    """
    places = list(options)
    positions = np.array(places, dtype=int)[:, None] + cells
    printed = numbers.take(positions)
    agreeing, bits = printed.agree(true), np.maximum(printed.scores(true), 0).sum(axis=1)
    taken: set[int] = set()
    kept = {}
    for at in np.argsort(-bits, kind="stable"):
        claimed = set(positions[at, agreeing[at]].tolist())
        if len(claimed & taken) <= len(claimed) // 5:
            kept[places[at]] = options[places[at]]
            taken |= claimed
    return kept


def best_labels(
    options: Options[Label], cost: Cost[Label], pivot: int, lattice: Lattice, axes: Sequence[int]
) -> tuple[dict[int, Label], Spelling]:
    """The best chain of labels through `pivot`, and the spelling of `axes` under which it is."""
    found = []
    for spelling, paid in _spellings(lattice, axes):
        chain, bits = best_chain(options, partial(cost, spelling), pivot)
        found.append((bits - paid, chain, spelling))
    return max(found, key=lambda one: one[0])[1:]


def _spellings(lattice: Lattice, axes: Sequence[int]) -> Iterator[tuple[Spelling, float]]:
    """The ways to spell these axes, each with its cost in bits. Other axes keep their spelling.

    A spelling that the constant's own tables use costs under a bit, which only breaks ties.
    Otherwise k − 1 costs 3 bits: about one such table in eight counts so.
    """
    constants = [one.constant for one in next(iter(lattice.rows.values())).surface.variants]
    dims = {lattice.spelling.dim: 0.0}
    if K in axes:
        dims = {False: 0.0, True: 0.3 if "dim" in constants[0].parameters else 3.0}
    sizes = {lattice.spelling.n0: 0.0}
    if DF in axes:
        sizes = {True: 0.0, False: 0.5} if constants[0].freedom is PER_SYSTEM else {False: 0.0}
    for dim, n0 in itertools.product(dims, sizes):
        yield Spelling(dim, n0), dims[dim] + sizes[n0]
