"""Run a procedure on the observations made so far, and report the selection or what is lacking."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from rsconstants._errors import DomainError
from rsconstants.output.records import to_json
from rsconstants.output.tables import wrapped
from rsconstants.procedures.result import Result, describe, printable, table
from rsconstants.procedures.run import Run
from rsconstants.procedures.sources import NeedsData, Record


class Outcome(NamedTuple):
    """Lists have an entry for each system, and then one for a standard if there is one."""

    names: list[str]
    run: Run
    result: Result | None
    available: list[int]
    needed: list[int]
    most: list[int] | None = None
    """For a sequential procedure, the most further observations that it could still ask for."""
    certain: bool = True
    """Whether `most` is a bound, or only an estimate from the variances so far."""

    @property
    def unused(self) -> list[int]:
        """Observations that will never be looked at."""
        out = [bool(self.result) or at is not None for at in [*self.run.eliminated_at, None]]
        return [
            (have - used) * done
            for have, used, done in zip(self.available, self.run.counts.tolist(), out, strict=False)
        ]


def replay(
    procedure: Callable[..., Result],
    series: Mapping[str, Sequence[float]],
    standard: str | None,
    trace: bool,
    parameters: Mapping[str, Any],
) -> Outcome:
    names, given = [name for name in series if name != standard], dict(parameters)
    if given.setdefault("k", len(names)) != len(names):
        raise DomainError(f"--k {given['k']} contradicts the file, which has {len(names)} systems.")
    if standard is not None:
        if standard not in series:
            raise DomainError(
                f"standard = {standard!r} is not in the file: choose from "
                f"{', '.join(map(repr, series))}."
            )
        names.append(standard)
    record = Record([series[name] for name in names], trace)
    if standard is not None:
        given["standard"] = record  # The record serves it, as the system after the last.
    available = record.lengths.tolist()
    try:
        result = procedure(record, **given)
    except NeedsData as lack:
        outcome = Outcome(names, record.run, None, available, lack.needed.tolist())
        if not record.run.horizon:
            return outcome
        totals, certain = record.run.horizon()
        most = [
            max(int(total) - have, needed)
            for total, have, needed in zip(totals, available, outcome.needed, strict=True)
        ]
        return outcome._replace(most=most, certain=certain)
    return Outcome(names, record.run, result, available, [0] * len(names))


def as_text(outcome: Outcome, how: str) -> str:
    names = [printable(name) for name in outcome.names]
    if outcome.result:
        lines = [describe(outcome.result, outcome.names[: outcome.run.k])]
    else:
        columns: dict[str, Sequence[Any]] = {
            "system": names,
            "in the file": outcome.available,
            "needed now": outcome.needed,
            "at most" if outcome.certain else "at most, about": outcome.most or (),
            "eliminated at": [*outcome.run.eliminated_at, None][: len(names)],
        }
        lines = [
            f"More observations are needed: {sum(outcome.needed):,} now.",
            "",
            table(columns),
            "",
        ]
        lines.append("Append them to the file and run the same command again.")
        if outcome.most:
            lines.append("Appending more at once changes no decision.")
        if not outcome.certain:
            lines.append(
                "This procedure has no fixed bound: the last figures assume the variances so far."
            )
    if unused := [
        f"{count:,} of {name}" for name, count in zip(names, outcome.unused, strict=True) if count
    ]:
        lines.append(wrapped(f"Left unused: {', '.join(unused)}."))
    return "\n".join([*lines, wrapped(f"Read as: {how}.")])


def as_json(outcome: Outcome, how: str) -> str:
    names, run, result = outcome.names, outcome.run, outcome.result
    fields: dict[str, Sequence[Any]] = {
        "name": names,
        "available": outcome.available,
        "used": run.counts.tolist(),
        "unused": outcome.unused,
        "needed": outcome.needed,
        "most_needed": outcome.most or (),
        "eliminated_at": run.eliminated_at,
        "mean": result.means if result else (),
        "variance": (result and result.variances) or (),
        "mcb": (result and result.mcb) or (),
    }
    systems = [
        {key: values[at] if at < len(values) else None for key, values in fields.items()}
        for at in range(len(names))
    ]
    pairs = result.pairs.items() if result else ()
    report = {
        "status": "done" if result else "needs-data",
        "selected": [names[system] for system in result.selected] if result else [],
        "needed": {name: count for name, count in zip(names, outcome.needed, strict=True) if count},
        "most_needed_is_a_bound": outcome.certain if outcome.most else None,
        "guarantee": result.guarantee if result else None,
        "constants": run.constants,
        "pairs": [{"systems": [names[i], names[j]], "relation": word} for (i, j), word in pairs],
        "systems": systems[: run.k],
        "standard": systems[run.k] if len(names) > run.k else None,
        "notes": run.notes,
        "read_as": how,
    }
    return to_json(report, indent=1)
