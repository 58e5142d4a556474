"""Run a procedure on the observations made so far, and report the selection or what is lacking."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, cast

from rsconstants._errors import DomainError
from rsconstants.numerics.double import Array
from rsconstants.procedures.engine.run import Options, Run
from rsconstants.procedures.engine.sources import NeedsData, Record
from rsconstants.procedures.result import Result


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
    totals: Sequence[int] = ()
    """If observations are lacking, how many each system must have now."""

    @property
    def first_means(self) -> list[float]:
        """The means of the first stage. Empty if the run has not kept them."""
        return [] if self.run.first_means is None else self.run.first_means.tolist()

    @property
    def first_variances(self) -> list[float]:
        """The variances of the first stage. Empty if the run has not kept them."""
        return [] if self.run.first_variances is None else self.run.first_variances.tolist()

    @property
    def unused(self) -> list[int]:
        """Observations that will never be looked at."""
        left = (self.available - self.run.counts).tolist()
        out = {at for at, stage in enumerate(self.run.eliminated_at) if stage is not None}
        return [count if self.result or at in out else 0 for at, count in enumerate(left)]


def replay(
    procedure: Callable[..., Result],
    series: Mapping[str, Sequence[float] | Array],
    standard: str | None,
    trace: bool,
    parameters: Mapping[str, object],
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
    record = Record([series[name] for name in names])
    options = {name: given[name] for name in Options.__annotations__ if name in given}
    run = Run(record, trace, **cast(Options, options))  # The run checks each of them.
    if standard is not None:
        given["standard"] = record.draw  # The record serves it, as the system after the last.
    available = record.lengths.tolist()
    try:
        result = procedure(run, **given)
    except NeedsData as lack:
        outcome = Outcome(
            names, run, None, available, lack.needed.tolist(), totals=lack.totals.tolist()
        )
        if not run.horizon:
            return outcome
        totals, certain = run.horizon()
        most = [
            max(int(total) - have, needed)
            for total, have, needed in zip(totals, available, outcome.needed, strict=True)
        ]
        return outcome._replace(most=most, certain=certain)
    return Outcome(names, run, result, available, [0] * len(names))
