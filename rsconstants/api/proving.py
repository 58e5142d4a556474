"""`prove`, which hands the solver's value to the prover."""

import importlib.util
import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, Generic, NamedTuple, TypeVar

from rsconstants._errors import DomainError
from rsconstants.api.broadcasting import Shape, each, shaped
from rsconstants.api.grids import Grid, combinations
from rsconstants.api.solving import checked_names
from rsconstants.api.types import Many
from rsconstants.constants import catalogue
from rsconstants.constants.case import Case, fields_of
from rsconstants.constants.constant import Constant, Progress
from rsconstants.constants.decimals import exact
from rsconstants.proofs.problem import Problem
from rsconstants.store import lookup

End = TypeVar("End")

# The fields of a case that are no decimals.
_AS_THEY_ARE = {"k", "m", "sides", "c", "independent", "constraints", "goal", "r", "bound"}


class Enclosure(NamedTuple, Generic[End]):
    """An interval that is proven to hold a constant: `lower <= true value <= upper`.

    The ends are `decimal.Decimal`s, at most 2e-12 apart: relative, or absolute below 1.
    They are equal for a sample size, and for a value that is known exactly.
    """

    lower: End
    """No more than the true value."""
    upper: End
    """No less than the true value."""


def prove(constant: str, /, **parameters: Many | None) -> Enclosure[Any]:
    """An interval that provably holds a constant, in ball arithmetic.

    `constant` is a command's name, and the parameters are those of its function. A parameter
    means its decimal digits exactly: 0.95 is 19/20. Arrays broadcast, and each end is then an
    array. For "paulson-bounds" each end is a `PaulsonBounds`.

    It needs the extra `prove`. A proof that would take over about a minute raises
    `DomainError` at once, and one that fails raises `ConvergenceError`.

    >>> lower, upper = prove("rinott", k=10, n0=20, pstar=0.95)
    >>> print(f"{lower:.12f} {upper:.12f}")
    3.875276635647 3.875276635655
    """
    entry = catalogue.find(constant)
    shape, cases = each(checked_names(entry, parameters), entry.rules, entry.case)
    if not entry.parts:
        return _in_shape(entry, cases, shape)
    parts = [
        _in_shape(entry, [entry.parts.pick(case, name) for case in cases], shape)
        for name in entry.parts.names
    ]
    lowers, uppers = zip(*parts, strict=True)
    return Enclosure(entry.parts.gather(*lowers), entry.parts.gather(*uppers))


def require_prover() -> None:
    """Refuse, and say what to install, if python-flint is missing."""
    if importlib.util.find_spec("flint") is None:
        raise DomainError(
            'a proof needs python-flint, which is not installed: pip install "rsconstants[prove]".'
        )


def with_proofs(grid: Grid, progress: Progress | None) -> Grid:
    """The same grid, with the interval of each cell."""
    cells = zip(combinations(grid.axes), grid.cells, strict=True)
    cases = [grid.constant.case(parameters) for parameters, cell in cells if cell]
    values = [cell.value for cell in grid.cells if cell]
    found = iter(_enclosures(grid.constant, cases, values, progress))
    return grid._replace(enclosures=[next(found) if cell else None for cell in grid.cells])


def _enclosures(
    constant: Constant,
    cases: Sequence[Case],
    values: Sequence[object],
    progress: Progress | None = None,
) -> list[Enclosure[Decimal]]:
    """Prove each value, sharing work between them. Each is taken as `str()` prints it."""
    from rsconstants.proofs.prover import Prover

    prover = Prover()
    found: list[Enclosure[Decimal]] = []
    for case, value in zip(cases, values, strict=True):
        if progress:
            progress(len(found), len(cases))
        ends = prover.enclose(constant.name, problem_of(case), Decimal(str(value)))
        found.append(Enclosure(*ends))
    return found


def problem_of(case: Case) -> Problem:
    """The same parameters as exact fractions."""
    fields: dict[str, Any] = fields_of(case)
    for name, value in fields.items():
        if name in _AS_THEY_ARE or value is None:
            continue
        if isinstance(value, tuple):
            fields[name] = tuple(map(exact, value))
        else:
            fields[name] = None if value == math.inf else exact(value)
    return Problem(**fields)


def _in_shape(constant: Constant, cases: Sequence[Case], shape: Shape) -> Enclosure[object]:
    require_prover()
    solutions = lookup.solutions(constant, cases, None, disk=False)
    found = _enclosures(constant, cases, [solution.value for solution in solutions])
    return Enclosure(
        shaped([lower for lower, _ in found], shape, object),
        shaped([upper for _, upper in found], shape, object),
    )
