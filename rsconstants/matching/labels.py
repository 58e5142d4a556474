"""The labels that tables have, and how surprising each is, in bits.

A fit pays these bits for its freedom. They are rough, and judged from the tables in books and
programs. If one is off by a bit or two, only a choice between readings that fit alike can change.
"""

import math
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

K, DF, ALPHA = AXES = range(3)
Point = tuple[float, float, float]
"""k, df and alpha."""

SCALES = {1.0: 0.0, math.sqrt(0.5): 3.0, math.sqrt(2): 4.0}
"""The factors by which a table may differ from its constant, and the cost of each."""
EXPECTED = 0.4
"""The cost of a label that the file prints, or that continues a progression."""
BACKWARDS = 8.0
"""The further cost of a label that breaks the order."""

_USUAL_LEVELS = {0.05: 1.5, 0.01: 2.0, 0.1: 2.5, 0.025: 3.5, 0.005: 4.0, 0.001: 4.0}
_USUAL_LEVELS |= {0.2: 4.5, 0.25: 4.5, 0.02: 5.0, 0.15: 5.5, 0.3: 6.0, 0.002: 6.0}
"""By alpha, its cost. A cost of b bits says that about one table in 2^b has that level."""
LEVELS = sorted(
    {*_USUAL_LEVELS, *(percent / 100 for percent in range(1, 31))}
    | {0.125, 0.075, 0.0125, 0.0025, 0.0005, 0.0001}
)
"""The levels that are tried: every whole percentage, and the halves and tenths of usual levels."""
HIGH_LEVELS = (0.325, 0.35, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9)
"""Only a table of a whole distribution has these, and it has the usual levels too."""
_ROUND = (120, 125, 140, 150, 160, 180, 200, 240, 250, 300, 360, 400, 500, 600, 1000)
_EVERY_UP_TO = 101
"""Every whole label up to this is tried. Above it, only the `_ROUND` ones and their neighbours."""


class Spelling(NamedTuple):
    """Whether a table counts k − 1 in place of k, and n0 = df + 1 in place of df."""

    dim: bool = False
    n0: bool = False

    def printed(self, axis: int, label: float) -> float:
        if axis == K and self.dim:
            return label - 1
        return label + 1 if axis == DF and self.n0 else label

    def meant(self, axis: int, printed: float) -> float:
        return printed - self.printed(axis, 0)


def candidates(axis: int, seen: Collection[float]) -> list[float]:
    """The labels to try along an axis, given those that were `seen`.

    A run of consecutive labels may go on to twice its last. High levels are tried only in a table
    that looks like a whole distribution: four or more levels, which reach 0.2.
    """
    if axis == ALPHA:
        goes_higher = len(seen) > 3 and max(seen) >= 0.2
        return sorted({*LEVELS, *seen, *(HIGH_LEVELS if goes_higher else ())})
    ends = [int(label) for label in seen if label < math.inf and label - 1 in seen]
    every = range(1, max(_EVERY_UP_TO, 2 * max(ends, default=0)) + 1)
    spelled = (label + (1 if axis == K else -1) for label in _ROUND)
    labels = {*every, *seen, *_ROUND, *spelled}
    return sorted(labels | {math.inf} if axis == DF else labels)


@lru_cache(maxsize=16384)
def rarity(axis: int, label: float, spelling: Spelling) -> float:
    """The cost of a label by itself. The rounder a label is, the more tables have it.

    The costs are judgements, from the labels of printed tables. If one is off by a bit or two, a
    small table may be missed, or another of two tied labels may be named first.
    """
    if axis == ALPHA:
        return _USUAL_LEVELS.get(label, 8.0 if label in (*LEVELS, *HIGH_LEVELS) else 11.0)
    if label == math.inf or (axis == K and label == 2):
        return 1.0
    printed = spelling.printed(axis, label)
    if printed <= 10 or printed in (12, 15, 20, 24, 25, 30, 40, 50, 60, 100, 120):
        return 3.5
    if printed <= 20 or printed % 10 == 0:
        return 5.0
    return 6.0 if printed % 5 == 0 or printed % 12 == 0 else 8.0


def first(axis: int, label: float, spelling: Spelling, printed: Collection[float]) -> float:
    """The cost of a label that follows no other. `printed` are the numbers that may be labels."""
    return EXPECTED if is_printed(axis, label, spelling, printed) else rarity(axis, label, spelling)


def following(
    axis: int,
    before: float,
    step: float,
    label: float,
    spelling: Spelling,
    printed: Collection[float],
) -> float:
    """The cost of a label after another, which was reached by `step` (0 for the first)."""
    if is_printed(axis, label, spelling, printed):
        return EXPECTED
    cost, gap = rarity(axis, label, spelling), label - before
    if gap * step < 0 or not gap:
        return cost + BACKWARDS
    if axis == ALPHA:
        return cost
    if gap == step or (gap == 1 and not step):
        return EXPECTED
    if spelling.printed(axis, label) == 2 * spelling.printed(axis, before):
        return min(cost, 3.0)  # Doubling, as in 30, 60, 120, is commoner than any one label.
    # Steps grow along a table, and seldom shrink.
    return cost + 2 if abs(gap) < abs(step) < math.inf else cost


def is_printed(axis: int, label: float, spelling: Spelling, printed: Collection[float]) -> bool:
    """Whether the label is among these numbers. A level may be alpha or P*, or a percentage."""
    if axis != ALPHA:
        return spelling.printed(axis, label) in printed
    return any(round(one, 8) in printed for one in (label, 1 - label, 100 - 100 * label))
