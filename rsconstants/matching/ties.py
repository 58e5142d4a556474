"""Other readings of a table that its digits cannot tell from the one that was found."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import PER_SYSTEM
from rsconstants.matching import labels
from rsconstants.matching.fits import Match
from rsconstants.matching.labels import DF, SCALES, K, Spelling
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.surfaces import surface_of, surfaces
from rsconstants.matching.variants import AXES, Variant, variants
from rsconstants.numerics.double import Array

_ALIKE = 2.5
"""Two readings tie if they are within so many bits: about the rounding of one cell.

With more, the report lists readings that the digits do rule out. With less, it omits true ones.
"""
_SAMPLE = 12
"""Every other reading is tried on so many cells first, and on all the cells only if it passes."""


class Tie(NamedTuple):
    variant: Variant
    alpha: float
    scale: float


class LabelRange(NamedTuple):
    """A label, and the least and most that it could be."""

    name: str
    label: float
    least: float
    most: float


class Cells(NamedTuple):
    """The cells of one variant and level."""

    printed: Numbers
    points: Array
    """A row of k, df and alpha for each."""
    tie: Tie
    spelling: Spelling

    @classmethod
    def of(cls, numbers: Numbers, matches: Mapping[int, Match], scale: float) -> "Cells | None":
        """None if they are of several variants, or of one that has no surface."""
        first = next(iter(matches.values()))
        constant = CATALOGUE[first.constant]
        owns = {_own(match) for match in matches.values()}
        known = [
            one
            for one in variants()
            if one.name == constant.name
            and {**constant.optional, **dict(one.own)} == {**constant.optional, **dict(_own(first))}
        ]
        if len(owns) > 1 or not known:
            return None
        cases = [constant.case(match.parameters) for match in matches.values()]
        points = np.array([(case.k, case.df, case.alpha) for case in cases])
        spelling = Spelling("dim" in first.parameters, "n0" in first.parameters)
        tie = Tie(known[0], cases[0].alpha, scale)
        return cls(numbers.take(np.array(list(matches))), points, tie, spelling)

    def scores(self, tie: Tie, points: Array) -> Array:
        true = surface_of(tie.variant).at(points[..., K], points[..., DF], np.array(tie.alpha))
        return self.printed.scores(tie.scale * true)


def _own(match: Match) -> tuple[tuple[str, object], ...]:
    return tuple((name, value) for name, value in match.parameters.items() if name not in AXES)


def ties_of(cells: Cells) -> Iterator[Tie]:
    """Other constants, levels and scales that give these digits at the same k and df."""
    sample = np.unique(np.linspace(0, len(cells.points) - 1, _SAMPLE).astype(int))
    ks, dfs = cells.points[sample, K], cells.points[sample, DF]
    own = cells.scores(cells.tie, cells.points)
    levels = labels.candidates(labels.ALPHA, [cells.tie.alpha])
    for surface in surfaces():
        if not surface.has_df and np.isfinite(dfs).any():
            continue
        true = surface.at(ks, dfs, np.array(levels)[:, None])
        for scale in SCALES:
            bits = cells.printed[sample].scores(scale * true).sum(axis=1)
            for at in np.flatnonzero(bits >= max(0, own[sample].sum() - _ALIKE)):
                tied = [Tie(variant, levels[at], scale) for variant in surface.variants]
                if cells.scores(tied[0], cells.points).sum() >= own.sum() - _ALIKE:
                    yield from (tie for tie in tied if tie != cells.tie)


def label_ranges(cells: Cells, printed: Collection[float]) -> Iterator[LabelRange]:
    """For each label that is not printed, the range of labels that give the same digits."""
    names = {K: "dim" if cells.spelling.dim else "k", DF: "n0" if cells.spelling.n0 else "df"}
    is_pooled = cells.spelling.n0 and cells.tie.variant.constant.freedom is not PER_SYSTEM
    for axis in (K, DF) if cells.tie.variant.has_df and not is_pooled else (K,):
        found = np.unique(cells.points[:, axis]).tolist()
        tried = labels.candidates(axis, found)
        for before, label, after in zip([0, *found], found, [*found[1:], math.nan], strict=False):
            between = [one for one in tried if one > before and not one >= after]
            if len(between) > 1 and not labels.is_printed(axis, label, cells.spelling, printed):
                alike = _alike(cells, axis, label, between)
                if len(alike) > 1:
                    spell = partial(cells.spelling.printed, axis)
                    yield LabelRange(names[axis], spell(label), spell(alike[0]), spell(alike[-1]))


def _alike(cells: Cells, axis: int, label: float, tried: Sequence[float]) -> list[float]:
    members = np.flatnonzero(cells.points[:, axis] == label)
    some = cells._replace(printed=cells.printed[members])
    points = np.repeat(cells.points[None, members], len(tried), axis=0)
    points[:, :, axis] = np.array(tried)[:, None]
    bits = some.scores(cells.tie, points).sum(axis=1)
    least = bits[tried.index(label)] - _ALIKE / 2
    return [one for one, earned in zip(tried, bits, strict=True) if earned >= least]
