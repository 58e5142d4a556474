"""One run of a procedure: it is handed observations here, and its decisions are kept here."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Never, Required, TypedDict, Unpack

import numpy as np

from rsconstants._errors import DomainError
from rsconstants.constants.case import Case, complement, show
from rsconstants.constants.constant import refuse_both
from rsconstants.constants.domains import above_chance
from rsconstants.numerics.double import Array
from rsconstants.procedures.arguments import checked
from rsconstants.procedures.engine.sources import (
    LimitError,
    Simulation,
    Simulator,
    Source,
    Standard,
)
from rsconstants.procedures.result import Result

if TYPE_CHECKING:
    from tqdm import tqdm

AT_ONCE = 1 << 20
"""About the most values to draw, or to screen, in one go."""


class Options(TypedDict, total=False):
    """The keywords that every procedure takes: see `rsconstants.procedures`."""

    k: Required[int]
    pstar: float | None
    alpha: float | None
    minimize: bool
    max_observations: int | None
    progress: bool


class Level(TypedDict):
    k: int
    alpha: float


class Findings(TypedDict, total=False):
    """The fields of a `Result` that only some procedures have."""

    mcb: tuple[tuple[float, float], ...] | None
    pairs: dict[tuple[int, int], str]
    variances: tuple[float, ...]


class Stretch(NamedTuple):
    """Some stages of a sequential run, kept for its picture. The last three are [i, j, stage]."""

    systems: Array
    stages: Array
    lead: Array
    outer: Array
    inner: Array | None = None


def alpha_from(pstar: object, alpha: object) -> float:
    """alpha, from exactly one of the two."""
    given = {
        name: value for name, value in (("pstar", pstar), ("alpha", alpha)) if value is not None
    }
    refuse_both(given)
    if not given:
        raise DomainError("a procedure needs pstar or alpha.")
    level: float = checked("alpha", alpha) if pstar is None else complement(checked("pstar", pstar))
    return level


def start(
    simulate: "Simulator | Run",
    block: int = 1,
    standard: Standard | None = None,
    **options: Unpack[Options],
) -> "Run":
    """The run of a procedure on a simulator. A replay makes its own run, and passes that."""
    if isinstance(simulate, Run):
        return simulate
    if not callable(simulate):
        raise DomainError("simulate must be a function of (system, n) that returns n observations.")
    if "k" not in options:
        raise TypeError("a procedure needs k, the number of systems")
    source = Simulation(simulate, checked("k", options["k"]), checked("block", block), standard)
    return Run(source, False, **options)


class Run:
    """Observations come multiplied by `sign`, so that larger is always better."""

    def __init__(
        self,
        source: Source,
        trace: bool,
        /,
        *,
        k: int,
        pstar: float | None = None,
        alpha: float | None = None,
        minimize: bool = False,
        max_observations: int | None = 10**9,
        progress: bool = False,
    ) -> None:
        self.k: int = checked("k", k)
        self.alpha = alpha_from(pstar, alpha)
        self.sign = -1.0 if checked("minimize", minimize) else 1.0
        self._limit = checked(
            "max_observations", 10**18 if max_observations is None else max_observations
        )
        self._source = source
        self._shows_progress: bool = checked("progress", progress)
        self._bar: tqdm[Never] | None = None
        self.counts = np.zeros(source.size, dtype=np.int64)
        self._ahead, self._owners = np.empty((source.size, 0)), np.arange(source.size)
        self.constants: dict[str, float] = {}
        self.first_means: Array | None = None
        self.first_variances: Array | None = None
        """The working behind the sizes of a second stage."""
        self.notes: list[str] = []
        self.eliminated_at: list[int | None] = [None] * self.k
        self.eliminated_by: dict[int, int] = {}
        self.horizon: Callable[[], tuple[Array, bool]] | None = None
        """Gives the count by which each system will be done, and whether that is certain."""
        self.trace: list[Stretch] | None = [] if trace else None

    @property
    def level(self) -> Level:
        """k and alpha, to pass to a constant."""
        return {"k": self.k, "alpha": self.alpha}

    def require_above_chance(self) -> None:
        """For a procedure whose constant, taken at a share of alpha, would not see to it."""
        above_chance(Case(self.k, self.alpha))

    def reserve(self, further: float | Array) -> None:
        """Make sure that each system can have this many more observations, or stop the run."""
        further = np.broadcast_to(np.asarray(further, dtype=float), self.counts.shape)
        totals = self._source.spent(self.counts + further)
        needed = totals.sum()
        if not needed <= self._limit:
            needed = int(min(needed, 1e300))
            amount = f"{needed:,}" if needed < 10**18 else f"{needed:.1e}"
            raise LimitError(
                f"going on needs at least {amount} observations in all, but max_observations = "
                f"{self._limit:,}.{self._outlook()} Raise it, or choose a larger delta.",
                needed,
            )
        self._source.require(totals)

    def _outlook(self) -> str:
        if not self.horizon:
            return ""
        counts, certain = self.horizon()
        return f" Finishing may take {'up to' if certain else 'about'} {counts.sum():,.0f}."

    def draw(self, systems: Sequence[int], n: int) -> Array:
        """A row of n new observations for each system. They must have been reserved."""
        rows = self._source.draw(systems, n)
        if self._shows_progress and self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(unit=" observations", unit_scale=True)
        if self._bar is not None:
            self._bar.update(rows.size)
        return rows * self.sign

    def take(self, systems: Sequence[int], n: int) -> Array:
        """`draw`, and count them as used."""
        self.counts[systems] += n
        return self.draw(systems, n)

    def ahead(self, systems: Array, unit: int, stages: int, at_least: int = 1) -> Array:
        """The next observations, as [system, stage, unit], without using them.

        Gives from 1 to `stages` stages; `at_least` more are sure to be needed. The systems must be
        among those of the last call, in order.
        """
        if len(systems) < len(self._owners):
            self._ahead, self._owners = self._ahead[np.isin(self._owners, systems)], systems
        held = self._ahead.shape[1]
        if held < unit:
            further = np.zeros(len(self.counts))
            further[systems] = unit * at_least
            self.reserve(further)
            room = (self._limit - int(self._source.spent(self.counts).sum())) // (
                len(systems) * unit
            )
            wanted = max(at_least, self._source.stages_at_once(systems, self.counts, unit, room))
            wanted = max(1, min(wanted, AT_ONCE // (len(systems) * unit)))
            fresh = self.draw(systems.tolist(), wanted * unit - held)
            self._ahead = np.hstack([self._ahead, fresh]) if held else fresh
        stages = max(1, min(stages, self._ahead.shape[1] // unit))
        return self._ahead[:, : stages * unit].reshape(len(systems), stages, unit)

    def use(self, n: int) -> None:
        """Count the first n observations of each system in the last `ahead` as used."""
        self._ahead = self._ahead[:, n:]
        self.counts[self._owners] += n

    def eliminate(self, system: int, by: int | None = None) -> None:
        self.eliminated_at[system] = int(self.counts[system])
        if by is not None:
            self.eliminated_by[system] = by

    def note_tie(self) -> None:
        note = "An exact tie was settled in favour of the earlier system."
        if note not in self.notes:
            self.notes.append(note)

    def result(
        self,
        procedure: str,
        selected: Iterable[int],
        means: Array,
        promise: str,
        **more: Unpack[Findings],
    ) -> Result:
        """`means` are as drawn, with the sign; `promise` ends the sentence of the guarantee."""
        if self._bar is not None:
            self._bar.close()
        estimates = (np.asarray(means)[: self.k] * self.sign + 0.0).tolist()
        surplus = self._source.spent(self.counts) - self.counts
        return Result(
            procedure,
            selected=tuple(sorted(map(int, selected))),
            counts=tuple(self.counts[: self.k].tolist()),
            means=tuple(tuple(one) if isinstance(one, list) else one for one in estimates),
            constants=self.constants,
            eliminated_at=tuple(self.eliminated_at),
            guarantee=f"With probability at least {show(complement(self.alpha))}, {promise}.",
            surplus=tuple(surplus[: self.k].tolist()),
            standard_surplus=int(surplus[self.k :].sum()),
            standard_count=int(self.counts[self.k :].sum()),
            notes=tuple(self.notes),
            **more,
        )
