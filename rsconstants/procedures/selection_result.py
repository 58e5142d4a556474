"""What `select` decided or still needs, and its text."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from rsconstants.procedures.replay import Outcome
from rsconstants.procedures.result import Result, table_of_systems
from rsconstants.procedures.result import as_text as result_as_text
from rsconstants.text import constants_line, digits_for, printable, shortened_list, wrapped


@dataclass(frozen=True)
class Selection:
    """What `select` decided, or still needs. `print` gives the report."""

    status: Literal["done", "needs-data"]
    """Either "done" or "needs-data"."""
    selected: tuple[str, ...]
    """The names of the selected systems, once it is done."""
    needed: dict[str, int]
    """The further observations needed now, of each system that lacks some."""
    result: Result | None
    """Once it is done. Its systems are numbered in the order of `names`."""
    names: tuple[str, ...]
    """The names of all the systems."""
    constants: dict[str, float]
    """The constants used so far, by name."""
    read_as: str
    """How the data were read."""
    _outcome: Outcome = field(repr=False, compare=False)

    def __str__(self) -> str:
        return as_text(self._outcome, self.read_as, everything=False)


def as_text(outcome: Outcome, read_as: str, everything: bool) -> str:
    names, run = outcome.names, outcome.run
    if outcome.result:
        lines = [result_as_text(outcome.result, names[: run.k], everything, run.sign)]
    else:
        lines = [
            f"More observations are needed: {sum(outcome.needed):,} now.",
            *_table_of_needs(outcome, everything),
            constants_line(run.constants),
            *_advice(outcome),
        ]
    unused = [
        f"{count:,} of {name}" for name, count in zip(names, outcome.unused, strict=True) if count
    ]
    if unused:
        lines.append(wrapped(f"Left unused: {shortened_list(unused, everything)}."))
    lines.append(wrapped(f"Read as: {read_as}."))
    return "\n".join(lines)


def _table_of_needs(outcome: Outcome, everything: bool) -> list[str]:
    run, means = outcome.run, outcome.first_means
    digits = digits_for(means or [0])
    columns: dict[str, Sequence[object]] = {
        "system": [printable(name) for name in outcome.names],
        "first mean": [f"{mean:#.{digits}g}" for mean in means],
        "first variance": [f"{variance:#.6g}" for variance in outcome.first_variances],
        "total": outcome.totals,
        "in the file": outcome.available,
        "needed now": outcome.needed,
        "at most" if outcome.certain else "at most, about": outcome.most or (),
        # A standard comes last, and is never eliminated.
        "eliminated at": [*run.eliminated_at, None][: len(outcome.names)],
    }
    rank = [
        (needed == 0, -run.sign * means[system] if means else 0)
        for system, needed in enumerate(outcome.needed)
    ]
    return table_of_systems(columns, rank, everything)


def _advice(outcome: Outcome) -> list[str]:
    """Where the totals come from, and what to do next."""
    constants, is_sequential = outcome.run.constants, bool(outcome.most)
    lines = []
    if outcome.first_variances and not is_sequential:
        symbol = next(iter(constants))
        variance = "s_squared" if "s_squared" in constants else "(first variance)"
        lines.append(
            f"Each total is {symbol}^2 {variance}/delta^2, rounded up, or the least allowed."
        )
    lines.append("Append them to the file and run the same command again.")
    if is_sequential:
        lines.append("Appending more at once changes no decision.")
    if not outcome.certain:
        lines.append(
            "This procedure has no fixed last stage. The most that it may need is an estimate, "
            "from the variances so far."
        )
    return lines
