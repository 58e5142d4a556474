"""The mechanism of Paulson's three-way tests: is one mean, or variance, greater, equal or less?"""

from typing import NamedTuple

import numpy as np

from rsconstants.constants.case import Case
from rsconstants.constants.families.three_way import ThreeWay
from rsconstants.numerics.double import Array
from rsconstants.procedures.engine.run import Run

MOST_SYSTEMS = 1000


class View(NamedTuple):
    """Running statistics at each of the next stages. The last two axes are [estimate, stage]."""

    systems: Array
    r: Array
    lead: Array
    """[i, j]: the sum of i's estimates less the sum of j's."""
    variances: Array
    pair_variances: Array


class Verdicts(NamedTuple):
    """What a test has decided of each [i, j]. Less is greater with i and j swapped."""

    equal: Array
    greater: Array

    @property
    def less(self) -> Array:
        return self.greater.swapaxes(0, 1)

    @property
    def decided(self) -> Array:
        decided: Array = self.equal | self.greater | self.less
        return decided


class Tests:
    """The tests at the levels of a case, on a view."""

    def __init__(self, case: Case) -> None:
        self.bounds = ThreeWay[Array](case, np.expm1)
        self.most_ratio = case.own.sd_ratio**2

    def of_means(self, view: View) -> Verdicts:
        equal = np.abs(view.lead) < self.bounds.mean_inner(view.r, view.pair_variances)
        return Verdicts(
            equal, ~equal & (view.lead > self.bounds.mean_outer(view.r, view.pair_variances))
        )

    def not_above(self, own: Array, other: Array, r: Array) -> Array:
        """Whether the ratio of true variances is shown to be below R². Either may be 0."""
        bound = other * self.most_ratio * self.bounds.shrink(r, self.bounds.log_inner)
        shown: Array = (own < bound) | (own == 0)
        return shown

    def above(self, own: Array, other: Array, r: Array, one_sided: bool = False) -> Array:
        """Whether it is shown to be above 1."""
        log_odds = self.bounds.log_inner if one_sided else self.bounds.log_outer
        return own * self.bounds.shrink(r, log_odds) > other

    def of_variances(self, view: View) -> Verdicts:
        own, other = view.variances[:, None], view.variances
        within = self.not_above(own, other, view.r)
        equal = within & within.swapaxes(0, 1)
        return Verdicts(equal, ~equal & self.above(own, other, view.r))

    def last_stage(self, pair_variance: float, variances_too: bool) -> float:
        """About when the regions of "equal" and "greater" meet, so that the tests must decide."""
        r, bounds = np.ceil(np.geomspace(10, 1e18, 20_000)), self.bounds
        met = bounds.mean_inner(r, pair_variance) >= bounds.mean_outer(r, pair_variance)
        if variances_too:
            inner, outer = bounds.shrink(r, bounds.log_inner), bounds.shrink(r, bounds.log_outer)
            met &= self.most_ratio * inner * outer >= 1
        return float(r[met.argmax() if met.any() else -1])


class Contest:
    """Which systems are still in, and which of their pairs are settled."""

    def __init__(self, run: Run) -> None:
        self.run, self.alive = run, np.ones(run.k, dtype=bool)
        self.unsettled = ~np.eye(run.k, dtype=bool)
        self._settled: dict[tuple[int, int], str] = {}

    def undecided(self) -> Array:
        """The systems that still need observations."""
        return np.flatnonzero(self.unsettled.any(axis=1))

    def open_pairs(self, systems: Array) -> Array:
        """Which [i, j] of these systems are unsettled, with room for an axis of stages."""
        return self.unsettled[systems][:, systems, None]

    def settle(self, systems: Array, pairs: Array, word: str) -> None:
        for i, j in np.sort(systems[np.argwhere(pairs)]).tolist():
            self.unsettled[i, j] = self.unsettled[j, i] = False
            self._settled[i, j] = word

    def remove(self, system: int, by: int | None = None) -> None:
        self.run.eliminate(system, by)
        self.alive[system] = self.unsettled[system] = self.unsettled[:, system] = False

    def eliminate(self, systems: Array, beats: Array) -> None:
        """Remove each j with beats[i, j]. Tolerances can make a cycle, so the last one stays."""
        for column in np.flatnonzero(beats.any(axis=0))[::-1]:
            if self.alive[systems[column]] and self.alive.sum() > 1:
                self.remove(int(systems[column]), int(systems[beats[:, column].argmax()]))

    @property
    def pairs(self) -> dict[tuple[int, int], str]:
        return {
            pair: word
            for pair, word in sorted(self._settled.items())
            if self.alive[list(pair)].all()
        }
