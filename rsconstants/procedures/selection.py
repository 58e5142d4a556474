"""`select`: a procedure on the data in hand."""

from collections.abc import Mapping
from typing import cast

from rsconstants._errors import DataError, DomainError
from rsconstants.constants.constant import LEVEL, require
from rsconstants.procedures import catalogue
from rsconstants.procedures.data import Data, read
from rsconstants.procedures.engine.run import Options
from rsconstants.procedures.replay import Outcome, replay
from rsconstants.procedures.selection_result import Selection
from rsconstants.readers.observations.choices import Choices, Reading
from rsconstants.readers.observations.found import Found, Observations, Statistics
from rsconstants.readers.observations.names import spelled_as

MOST_DRAWN = 40


def select(procedure: str, data: Data, /, **parameters: object) -> Selection:
    """Run a procedure on the observations so far: it selects, or says how many more it needs.

    `data` is as for `compare`. The parameters are the procedure's own, without `k`, and the
    command's flags for reading a file. For "cmvs", `standard` is the name of a system.

    >>> found = select("rinott", {"a": [9, 11, 10], "b": [4, 8, 6]}, delta=2, n0=3, pstar=0.9)
    >>> found.status, found.needed
    ('needs-data', {'b': 7})
    """
    outcome, how = replayed(catalogue.find(procedure), data, False, parameters)
    names, result = outcome.names, outcome.result
    return Selection(
        "done" if result else "needs-data",
        tuple(names[system] for system in result.selected) if result else (),
        {name: count for name, count in zip(names, outcome.needed, strict=True) if count},
        result,
        tuple(names[: outcome.run.k]),
        outcome.run.constants,
        how,
        outcome,
    )


def replayed(
    procedure: catalogue.Procedure, data: Data, trace: bool, parameters: Mapping[str, object]
) -> tuple[Outcome, str]:
    """The outcome, and how the data were read."""
    given = {name: value for name, value in parameters.items() if value is not None}
    choices = Choices.of(
        cast(Reading, {name: given.pop(name) for name in Reading.__annotations__ if name in given})
    )
    if unknown := set(given).difference(procedure.keywords, Options.__annotations__):
        own = ", ".join(procedure.keywords)
        raise DomainError(f"{procedure.name} has no parameter {min(unknown)}: its own are {own}.")
    require(procedure.name, [*([name] for name in procedure.needed), LEVEL], given)
    standard = str(given.pop("standard")) if "standard" in given else None
    if choices.systems and standard is not None:
        listed = choices.systems[0].split(",") if len(choices.systems) == 1 else choices.systems
        choices = choices._replace(systems=[*(name.strip() for name in listed), standard])
    # Whole replications are dropped, since a procedure may rely on common random numbers.
    choices = choices._replace(paired=choices.drop_missing)
    found = _observations(read(data, choices, _observations)[0][1])
    if trace and len(found.series) > MOST_DRAWN:
        raise DomainError(
            f"--plot is not allowed with {len(found.series)} systems: the limit is {MOST_DRAWN}."
        )
    standard = standard and spelled_as(standard, found.series)
    return replay(procedure.run, found.series, standard, trace, given), "; ".join(found.notes)


def _observations(found: Found) -> Observations:
    if isinstance(found, Statistics):
        raise DataError(
            "the file holds summary statistics, and select needs the observations themselves. Use "
            "`rsconstants compare` on it, or `rsconstants sample-size` on its variances."
        )
    return found
