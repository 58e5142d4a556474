"""Fit values that come with labels, in any order, by trying what each label might mean.

This reads long form, and finds what is wrong with a table whose labels mislead.
"""

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rsconstants._errors import Error
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.compute import achieved
from rsconstants.constants.constant import ANY_ALPHA, DIM, LEVEL, SIZE, Constant
from rsconstants.constants.parameters import ParameterValue
from rsconstants.matching import labels
from rsconstants.matching.fits import BEYOND_DOUBT, Fit, Match, evidence, may_be_ours
from rsconstants.matching.labels import ALPHA, SCALES, Spelling
from rsconstants.matching.numbers import Numbers, spread_sample
from rsconstants.matching.surfaces import LARGEST_K, surface_of
from rsconstants.matching.variants import Variant, checked_case, computed, variants
from rsconstants.numerics.double import Array

_SAMPLE = 10
"""Each reading is tried on so many cells. Only the best is then computed for all of them."""
_MUST_AGREE, _MUST_AGREE_BEYOND_DOUBT = 0.7, 0.4
"""The share of cells that must agree, if the user has not said that these are a table at all.

The smaller share is enough if the cells that agree put the table beyond doubt.
"""
_GOOD = 0.9
"""Surfaces are quick. Values are computed only if no surface earns this share of a perfect fit."""
_MOST_ROWS, _MOST_LABELS = 200, 4
"""`could_be_table` compares every pair of so many rows, in every direction of so many labels."""
_DISTINCT, _IN_ORDER = 0.7, 0.9
"""It needs these shares: of rows that have labels of their own, and of pairs that are in order.

Both leave room for repeated rows and misprints. Lower shares send more data to the slow fit.
"""
_FEWEST_PAIRS = 9
"""Fewer pairs of cells than this often move the right way by chance."""
_UNNAMED, _TWIN, _OTHER = 1.5, 3.0, 5.0
"""The bits paid for the meaning of a label.

`_UNNAMED` if it has no name. `_TWIN` if it is read as its twin (n0 as df), or if one of the
constant's own parameters is changed. `_OTHER` if it is read as anything else, or the constant is
another one.
"""


class Record(NamedTuple):
    position: int
    slots: Mapping[str, float]
    """Its k, df and level, by the names that the file gives them. Other keys stand for no name."""
    own: Mapping[str, ParameterValue]
    """Its other parameters."""


class _Way(NamedTuple):
    """A parameter's name, and its value in each record. With no name, it is left out."""

    name: str | None
    values: Array
    slot: str | None
    cost: float


class _Reading(NamedTuple):
    bits: float
    cost: float
    constant: Constant
    own: Mapping[str, ParameterValue] | None
    """The constant's own parameters. With None, each record keeps those that the file gives it."""
    ways: tuple[_Way, ...]
    scale: float

    def parameters(self, at: int, record: Record) -> dict[str, ParameterValue]:
        found = {way.name: plain(way.values[at]) for way in self.ways if way.name}
        return {**found, **(record.own if self.own is None else self.own)}


@np.errstate(all="ignore")  # Labels may be any numbers at all.
def labelled_fit(
    numbers: Numbers, records: Sequence[Record], constants: Collection[str], named: str | None
) -> Fit | None:
    """The best reading of records that have the same slots. `named` is the user's constant."""
    printed = numbers.take(np.array([record.position for record in records]))
    sample = spread_sample(len(records), _SAMPLE)
    best = _Search(records, slots_of(records), printed[sample], sample, named).best(constants)
    if best is None or best.bits <= 0:
        return None
    cells = [best.parameters(at, record) for at, record in enumerate(records)]
    true = best.scale * np.array(computed(best.constant, cells))
    known = np.flatnonzero(~np.isnan(true))
    cases = [best.constant.case(cells[at]) for at in known]
    points = [(case.k, case.df, case.alpha) for case in cases]
    agreeing = float(replace(printed, finest=printed.noise(true)).agree(true).mean())
    matches = {
        records[at].position: Match(best.constant.name, cells[at], at, 0) for at in known.tolist()
    }
    # A cell that is printed twice is evidence only once.
    distinct = known[list({case: at for at, case in enumerate(cases)}.values())]
    bits = evidence(printed[distinct][None], true[None, distinct]) - best.cost
    must_agree = _MUST_AGREE_BEYOND_DOUBT if bits >= BEYOND_DOUBT else _MUST_AGREE
    if not named and (
        agreeing < must_agree or not may_be_ours(printed[known], true[known], points)
    ):
        return None
    return Fit(matches, best.scale, bits, agreeing)


def slots_of(records: Sequence[Record]) -> dict[str, Array]:
    """For each slot, its label in every record."""
    return {name: np.array([one.slots[name] for one in records]) for name in records[0].slots}


class _Search(NamedTuple):
    records: Sequence[Record]
    slots: Mapping[str, Array]
    printed: Numbers
    """The values of the records in the `sample`."""
    sample: Array
    named: str | None

    def best(self, constants: Collection[str]) -> _Reading | None:
        searched = [variant for variant in variants() if variant.name in constants]
        readings = [one for variant in searched for one in self.as_variant(variant)]
        perfect = self.printed.scores(self.printed.values).sum()
        is_labelled = not set(DIM).isdisjoint(self.slots) or bool(self.records[0].own)
        if is_labelled and max((one.bits for one in readings), default=0) < _GOOD * perfect:
            for name in [self.named] if self.named else filter(self.is_uncovered, constants):
                readings += self.as_labelled(CATALOGUE[name])
        return max(readings, key=lambda one: one.bits - one.cost, default=None)

    def as_variant(self, variant: Variant) -> Iterator[_Reading]:
        """Every level is tried, since a surface gives them all at once."""
        surface, constant, own = surface_of(variant), variant.constant, dict(variant.own)
        levels = [*self._levels(), *map(self._fixed_level, labels.LEVELS)]
        alphas = np.array([way.values[self.sample] for way in levels])
        usual = {**constant.optional, **self.records[0].own}
        changed = sum(own[name] != usual.get(name, own[name]) for name in own)
        cost = _TWIN * changed + (0 if constant.name == self.named else _OTHER)
        for count, size in self._labellings(constant):
            if count.name is None:
                continue
            ks = count.values[self.sample] + (1 if count.name == "dim" else 0)
            dfs = size.values[self.sample]
            if size.name == "n0" and constant.freedom:
                dfs = np.array(list(map(constant.freedom.of, np.maximum(ks, 2), dfs)))
            true = surface.at(ks, np.maximum(dfs, 1), alphas)
            for scale, extra in SCALES.items():
                bits = self.printed.scores(scale * true).sum(axis=1)
                at = int(np.argmax(bits - [way.cost for way in levels]))
                ways = levels[at], size, count
                paid = cost + extra + sum(way.cost for way in ways)
                yield _Reading(float(bits[at]), paid, constant, own, ways, scale)

    def is_uncovered(self, name: str) -> bool:
        """Whether the labels lie where this constant has no surface."""
        owns = {tuple(record.own.items()) for record in self.records}
        known = [set(variant.own) for variant in variants() if variant.name == name]
        largest = max((self.slots[name].max() for name in DIM if name in self.slots), default=0)
        own = set(self.records[0].own.items())
        return len(owns) > 1 or largest > LARGEST_K or not any(own <= one for one in known)

    def as_labelled(self, constant: Constant) -> Iterator[_Reading]:
        """By computing: at any value of its own parameters, any k and any level."""
        if not set(self.records[0].own) <= set(constant.labels):
            return
        cost = 0 if constant.name == self.named else _OTHER
        for count, size in self._labellings(constant):
            start = _Reading(0, cost + size.cost + count.cost, constant, None, (size, count), 1)
            for scale, extra in SCALES.items():
                scaled = start._replace(scale=scale, cost=start.cost + extra)
                for level in [*self._levels(), *self._achieved_levels(scaled)]:
                    ways = level, size, count
                    yield self._scored(scaled._replace(ways=ways, cost=scaled.cost + level.cost))

    def _scored(self, reading: _Reading) -> _Reading:
        """Computing is slow, so two cells decide whether the rest of the sample is worth it."""
        bits = 0.0
        for part in (np.s_[:2], np.s_[2:]):
            cells = [reading.parameters(at, self.records[at]) for at in self.sample[part]]
            true = reading.scale * np.array(computed(reading.constant, cells))
            scores = self.printed[(part,)].scores(true)
            bits += scores.sum()
            if not (scores > 0).any():
                break
        return reading._replace(bits=bits)

    def _achieved_levels(self, reading: _Reading) -> list[_Way]:
        """The level that the first value achieves, to one, two and three digits.

        A level below 1e-9 is not tried: it is what a value of some other quantity would give.
        """
        at, constant = int(self.sample[0]), reading.constant
        with suppress(Error):
            case = checked_case(constant, reading.parameters(at, self.records[at]) | ANY_ALPHA)
            if not constant.whole and self.printed.values[0] > 0:
                alpha = 1 - achieved(constant, [case], [self.printed.values[0] / reading.scale])[0]
                rounded = {float(f"{alpha:.{digits}g}") for digits in (1, 2, 3)}
                return [self._fixed_level(one) for one in sorted(rounded) if 1e-9 < one < 1]
        return []

    def _fixed_level(self, alpha: float) -> _Way:
        overruled = _UNNAMED if set(LEVEL) & set(self.slots) else 0
        cost = labels.rarity(ALPHA, alpha, Spelling()) + overruled
        return _Way("alpha", np.full(len(self.records), alpha), None, cost)

    def _levels(self) -> Iterator[_Way]:
        """Each label as alpha or P*. Also half and twice that alpha, for a mix-up of sides."""
        for slot, values in self.slots.items():
            shares = values / 100 if (values >= 1).all() else values
            if slot in (*DIM, *SIZE) or not ((shares > 0) & (shares < 1)).all():
                continue
            # Rounding to 14 decimals removes the error of the subtraction.
            for name, alphas in (("alpha", shares), ("pstar", np.round(1 - shares, 14))):
                for factor, extra in ((1, 0), (0.5, _TWIN), (2, _TWIN)):
                    if (alphas * factor < 1).all():
                        yield _Way("alpha", alphas * factor, slot, _cost(slot, name, LEVEL) + extra)

    def _labellings(self, constant: Constant) -> Iterator[tuple[_Way, _Way]]:
        """Each way to find k, with each way to find the degrees of freedom."""
        nothing = _Way(None, np.full(len(self.records), math.inf), None, 0)
        counts, sizes = [], []
        for slot, values in self.slots.items():
            if slot not in LEVEL and (values >= 1).all():
                sizes += [_Way(name, values, slot, _cost(slot, name, SIZE)) for name in SIZE]
                if np.isfinite(values).all() and (values % 1 == 0).all():
                    counts += [_Way(name, values, slot, _cost(slot, name, DIM)) for name in DIM]
        if "n0" in self.slots:
            sizes.append(_Way("df", self.slots["n0"] - 1, "n0", _TWIN))
        ignored = _OTHER if set(SIZE) & set(self.slots) else 0
        if "df" not in constant.parameters:
            sizes = [nothing._replace(cost=ignored)]
        else:
            sizes.append(nothing._replace(name="df", cost=ignored + 1))
        for count, size in itertools.product(counts or [nothing], sizes):
            if count.slot is None or count.slot != size.slot:
                yield count, size


def _cost(slot: str, name: str, twins: Sequence[str]) -> float:
    if slot in twins:
        return 0 if slot == name else _TWIN
    return _OTHER if slot in (*DIM, *SIZE, *LEVEL) else _UNNAMED


def plain(number: float) -> float:
    return int(number) if math.isfinite(number) and number % 1 == 0 else float(number)


def _are_labels(column: Array) -> bool:
    """Whole numbers, as k and df are, or levels that repeat. A level may be a percentage."""
    if ((column >= 1) & (column == np.floor(column))).all():
        return True
    return bool(((column > 0) & (column < 100)).all()) and 2 * len(set(column)) <= len(column)


def could_be_table(values: Array, slots: Mapping[str, Array], is_named: bool) -> bool:
    """Whether the value moves one way with each of two or more labels, when the others are held.

    This is far quicker than a fit, and nearly all other data fail it.
    """
    values, columns = values[:_MOST_ROWS], [column[:_MOST_ROWS] for column in slots.values()]
    varying = [column for column in columns if len(np.unique(column)) > 1]
    # Columns that rise together are one label.
    orders = {np.argsort(one, kind="stable").tobytes() for one in varying if _are_labels(one)}
    if len(varying) > _MOST_LABELS or len(orders) < 2:
        return False
    if len(set(zip(*varying, strict=True))) < _DISTINCT * len(varying[0]):
        return False  # A table has one value for each set of labels.
    with np.errstate(invalid="ignore"):
        moves = np.nan_to_num([np.sign(column[:, None] - column) for column in varying])
    fewest_pairs = 1 if is_named else _FEWEST_PAIRS
    rises = np.sign(values[:, None] - values)
    for ways in itertools.product((1, -1), repeat=len(varying)):
        ordered = (moves * np.array(ways)[:, None, None] >= 0).all(axis=0) & moves.any(axis=0)
        if ordered.sum() >= fewest_pairs and (rises[ordered] >= 0).mean() >= _IN_ORDER:
            return True
    return False
