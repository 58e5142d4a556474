"""Find the columns that fit a lattice's rows."""

import numpy as np

from rsconstants.matching import labels
from rsconstants.matching.chains import Link
from rsconstants.matching.labels import AXES, Spelling
from rsconstants.matching.lattice import Lattice, labels_between, usual_gap
from rsconstants.matching.numbers import Numbers, spread_sample
from rsconstants.matching.options import (
    SAMPLE,
    UNEVEN,
    Trial,
    best_labels,
    options_around,
    without_overlaps,
)


def with_columns(numbers: Numbers, lattice: Lattice) -> Lattice:
    axis, lines, offsets = lattice.axis, list(lattice.rows.values()), list(lattice.columns)
    sample, anchors = spread_sample(len(lines), SAMPLE), lattice.anchors
    names = labels.candidates(axis, set(lattice.columns.values()))
    true = lattice.values([lines[at] for at in sample], names).T
    costs = np.array([labels.rarity(axis, name, lattice.spelling) for name in names])
    usual, way = usual_gap(offsets), np.sign(np.diff(list(lattice.columns.values())[:2])[0])
    reach = 2 * usual + 10  # Enough to get from k = 40 to k = 50, if every k has a column.
    trial = Trial(anchors[sample], names, true, costs, anchors[sample] + offsets[0])
    options = options_around(numbers, trial, offsets[0], offsets[-1], reach)
    if not options:
        return lattice._replace(columns={})
    likeliest = [found[0][0] for found in options.values()]
    options = without_overlaps(numbers, options, anchors, lattice.values(lines, likeliest).T)
    span = max(options) - min(options)
    first = int(anchors[0]) + offsets[0]
    heading = labels_between(numbers, first - 2 * span - len(AXES), first)
    beside = {
        at: heading | labels_between(numbers, anchors[0] + at - 1, anchors[0] + at)
        for at in options
    }

    def cost(spelling: Spelling, link: Link[float] | None, at: int, label: float) -> float | None:
        printed = beside[at]
        if link is None:
            return labels.first(axis, label, spelling, printed)
        if at - link.place > reach or (label - link.label) * way <= 0:
            return None
        gap, step = at - link.place, 0.0
        paid = 0.0 if gap == usual else UNEVEN
        if link.before:
            step = (link.label - link.before.label) * gap / (link.place - link.before.place)
        return paid + labels.following(axis, link.label, step, label, spelling, printed)

    pivot = max(options.keys() & set(offsets), key=lambda at: options[at][0][1], default=0)
    columns, spelling = best_labels(options, cost, pivot, lattice, [axis])
    return lattice._replace(columns=columns, spelling=spelling)
