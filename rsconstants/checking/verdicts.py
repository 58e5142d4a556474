"""Compare printed values with true ones."""

from collections.abc import Mapping, Sequence
from decimal import Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from rsconstants._errors import DomainError, Error
from rsconstants.constants.case import Case, Solution, show
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import ALTERNATIVES, Constant, Progress
from rsconstants.constants.parameters import ParameterValue
from rsconstants.constants.vocabulary import clean
from rsconstants.readers.published.entries import Label
from rsconstants.store import lookup

_EXACT = Context(prec=250)
"""More digits than the longest number that is read, which has 200 characters."""
_FIXED = Case._field_defaults | {
    name: value for constant in CATALOGUE.values() for name, value in constant.optional.items()
}
"""The value that a parameter is taken to have, in a constant that lacks that parameter."""
_clean = lru_cache(maxsize=8192, typed=True)(clean)


class _Checked(NamedTuple):
    parameters: dict[str, ParameterValue]
    case: Case


class Truth(NamedTuple):
    parameters: dict[str, ParameterValue]
    case: Case
    solution: Solution


def _checked(constant: Constant, raw: Mapping[str, Label]) -> _Checked:
    """A file may spell k as dim, repeat a parameter in two spellings, or list one that is fixed."""
    values = {name: _clean(name, value, constant.rules.get(name)) for name, value in raw.items()}
    used = dict(values)
    repeats = [
        (first, second) for first, second in ALTERNATIVES if first in used and second in used
    ]
    for _, second in repeats:
        del used[second]
    for name in set(used).difference(constant.labels):
        if (value := used.pop(name)) != _FIXED.get(name):
            raise DomainError(
                f"{constant.name} has no parameter {name}, but {name} = {show(value)}."
            )
    case = constant.case(used)
    for first, second in repeats:
        others = {name: value for name, value in used.items() if name != first}
        if constant.case(others | {second: values[second]}) != case:
            raise DomainError(f"its {first} and {second} disagree.")
    return _Checked(values, case)


def case_of(constant: Constant, raw: Mapping[str, Label]) -> Case | None:
    """The case that a cell's parameters mean, if they are allowed."""
    try:
        return _checked(constant, raw).case
    except DomainError:
        return None


def truths(
    constant: Constant,
    parameters: Sequence[Mapping[str, Label]],
    digits: int | None = None,
    cache: bool = False,
    progress: Progress | None = None,
) -> list[Truth | Error]:
    """For each set of parameters, the true value or the reason that there is none."""
    found: dict[int, Truth | Error] = {}
    valid: dict[int, _Checked] = {}
    for at, raw in enumerate(parameters):
        try:
            valid[at] = _checked(constant, raw)
        except DomainError as error:
            found[at] = error
    cases = [checked.case for checked in valid.values()]
    solutions = lookup.outcomes(constant, cases, digits, cache and bool(digits), progress)
    for at, solution in zip(valid, solutions, strict=True):
        found[at] = solution if isinstance(solution, Error) else Truth(*valid[at], solution)
    return [found[at] for at in range(len(parameters))]


def excess(printed: Decimal, solution: Solution) -> Decimal:
    """The printed value minus the true value, moved towards 0 by our own error estimate."""
    true = Decimal(solution.value)
    if printed == true:
        return Decimal(0)
    gap = _EXACT.subtract(printed, true)
    return max(Decimal(0), _EXACT.subtract(gap.copy_abs(), Decimal(solution.error))).copy_sign(gap)


def verdict(printed: Decimal, decimals: int, solution: Solution) -> str:
    """Correct: the true value rounded to nearest. Close: under one unit of the last place away."""
    units = excess(printed, solution).copy_abs().scaleb(decimals, _EXACT)
    return "correct" if units <= 0.5 else "close" if units < 1 else "wrong"
