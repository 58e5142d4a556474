"""What `compare` found, and its text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rsconstants.constants.case import show
from rsconstants.procedures.engine.intervals import MODELS
from rsconstants.text import (
    constants_line,
    digits_for,
    list_limit,
    list_of_names,
    not_shown,
    printable,
    table,
    wrapped,
)

Interval = tuple[float, float]
_METHODS = {
    "unequal": "Welch's approximate intervals, each at alpha_each",
    "paired": "paired t intervals, of half-width t_pairs S_ij/sqrt(n)",
    "pooled": "intervals of half-width s sqrt(1/n_i + 1/n_j) times q/sqrt(2), or times "
    "d_pairs against a control",
}


class System(NamedTuple):
    name: str
    n: int
    mean: float
    sd: float | None
    interval: Interval | None
    """Its own t interval. With one observation there is none."""
    mcb: Interval
    """For its mean less the best of the others."""


class Pair(NamedTuple):
    systems: tuple[str, str]
    difference: float
    interval: Interval


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. Its fields are the JSON keys, and `print` gives the report."""

    could_be_best: tuple[str, ...]
    """The names of the systems that the data do not rule out."""
    systems: tuple[System, ...]
    """Each has `name`, `n`, `mean`, `sd`, its own t `interval`, and `mcb` (multiple comparisons
    with the best): the interval for its mean less the best of the others."""
    pairs: tuple[Pair, ...]
    """If asked for. Each has two `systems`, their `difference` and its `interval`."""
    model: str
    """One of "unequal", "paired" and "pooled"."""
    constants: dict[str, float]
    """The constants used, by name."""
    guarantee: str
    """The promise and its assumptions, in one sentence."""
    notes: tuple[str, ...]
    """Remarks on the data."""
    read_as: str
    """How the data were read."""
    pstar: float
    """The probability with which the guarantee holds."""
    minimize: bool
    """Whether smaller is better."""
    by: dict[str, str] = field(default_factory=dict)
    """With `by`, the level of each of those columns."""

    def __str__(self) -> str:
        return as_text(self, everything=False)


def best_first(found: Comparison) -> list[System]:
    return sorted(found.systems, key=lambda system: system.mean, reverse=not found.minimize)


def differs(pair: Pair) -> bool:
    """Whether the interval for the pair's difference leaves out 0."""
    return not pair.interval[0] <= 0 <= pair.interval[1]


def as_text(found: Comparison, everything: bool) -> str:
    """The answer, the tables, and all that is needed to repeat the comparison by hand."""
    ranked = best_first(found)
    lines = []
    if found.by:
        level = ", ".join(f"{name} = {value}" for name, value in found.by.items())
        lines.append(f"At {printable(level)}:")
    lines += [wrapped(_answer(found, ranked, everything)), ""]
    lines += [*_table_of_systems(found, ranked, everything), ""]
    if found.pairs:
        lines += _table_of_pairs(found, ranked, everything)
    lines += map(wrapped, _explanation(found))
    return "\n".join(lines)


def _answer(found: Comparison, ranked: Sequence[System], everything: bool) -> str:
    kept = set(found.could_be_best)
    names = [system.name for system in ranked if system.name in kept]
    which = "smallest" if found.minimize else "largest"
    claim = f"could be the best (the {which} mean), at P* = {show(found.pstar)}"
    if len(names) == 1:
        return f"Only {printable(names[0])} {claim}."
    return f"{len(names):,} of {len(ranked):,} systems {claim}: {list_of_names(names, everything)}."


def _table_of_systems(found: Comparison, ranked: Sequence[System], everything: bool) -> list[str]:
    kept = set(found.could_be_best)
    shown = ranked[: list_limit(everything)]
    digits = digits_for([system.mean for system in ranked])
    columns: dict[str, Sequence[object]] = {
        "system": [printable(system.name) for system in shown],
        "n": [system.n for system in shown],
        "mean": [f"{system.mean:#.{digits}g}" for system in shown],
        "sd": [None if system.sd is None else f"{system.sd:#.6g}" for system in shown],
        "own interval": [_bracketed(system.interval, digits) for system in shown],
        "MCB interval": [_bracketed(system.mcb) for system in shown],
        "could be best": ["yes" if system.name in kept else None for system in shown],
    }
    return [table(columns), *not_shown(len(ranked), "systems", everything)]


def _table_of_pairs(found: Comparison, ranked: Sequence[System], everything: bool) -> list[str]:
    """The pairs of the best systems come first."""
    rank = {system.name: at for at, system in enumerate(ranked)}
    shown = sorted(found.pairs, key=lambda pair: sorted(map(rank.__getitem__, pair.systems)))
    shown = shown[: list_limit(everything)]
    columns: dict[str, Sequence[object]] = {
        "first less second": [" vs ".join(map(printable, pair.systems)) for pair in shown],
        "difference": [f"{pair.difference:#.6g}" for pair in shown],
        "interval": [_bracketed(pair.interval) for pair in shown],
        "differ": ["yes" if differs(pair) else None for pair in shown],
    }
    subject = f"These {len(found.pairs):,} hold together" if len(shown) > 1 else "This one holds"
    claim = (
        f"{subject} with probability {show(found.pstar)}, which is a separate statement from the "
        f"one about the best system. Method: {_METHODS[found.model]}."
    )
    return [table(columns), *not_shown(len(found.pairs), "pairs", everything), "", wrapped(claim)]


def _bracketed(interval: Interval | None, digits: int = 6) -> str:
    return f"[{interval[0]:.{digits}g}, {interval[1]:.{digits}g}]" if interval else ""


def _explanation(found: Comparison) -> list[str]:
    sentences = [
        found.guarantee,
        "An MCB (multiple comparisons with the best) interval is for a mean minus the best of the "
        "others. An own interval is for one mean, and holds by itself.",
        f"System i is ruled out if some j leads it by more than {MODELS[found.model].formula}.",
        constants_line(found.constants),
        *found.notes,
    ]
    if len(found.could_be_best) > 1:
        sentences.append(_next_step(found))
    sentences.append(f"Read as: {found.read_as}.")
    return sentences


def _next_step(found: Comparison) -> str:
    procedure = "clark-yang" if found.model == "paired" else "nsgs"
    n0 = max(2, min(system.n for system in found.systems))
    command = f"rsconstants select {procedure} FILE --delta D --n0 {n0} --pstar {show(found.pstar)}"
    if found.minimize:
        command += " --minimize"
    return (
        "To go on to one system, choose the smallest difference D that matters. Then "
        f"`{command}`, on the observations "
        "and with the same flags for reading them, says how many more each needs."
    )
