"""What the catalogue says of a constant, and the step from parameters to a checked case."""

import importlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, Protocol

from rsconstants._errors import DomainError
from rsconstants.constants.case import Case, complement, show

Values = Mapping[str, Any]
Progress = Callable[[int, int], object]
"""Called with the cells done and the cells in all."""
MOST_CELLS = 1_000_000
ANY_ALPHA = {"alpha": 1e-30}
"""For a case whose P* is the unknown: this alpha is above every floor, and is not used."""


class NoSuchCell(DomainError):
    """Each parameter is allowed, but not together. A table leaves such a cell blank."""


class Method(Protocol):
    """How a constant is computed. Values come with an estimate of their absolute error."""

    def value(self, case: Case) -> tuple[float, float]: ...
    def precise(self, case: Case, digits: int) -> tuple[Any, Any]: ...
    def achieved(
        self, cases: Sequence[Case], values: Sequence[float]
    ) -> Iterator[tuple[int, float]]:
        """(position, P* that the value gives), in any order. A case's own alpha is ignored."""

    def together(self, cases: Sequence[Case]) -> Iterator[tuple[int, float, float]]:
        """(position, value, error) for those cases that are quicker to solve as a group."""


class Freedom(NamedTuple):
    """How ν follows from k and n0."""

    text: str
    of: Callable[[int, float], float]


class Constant(NamedTuple):
    """One entry of the catalogue."""

    name: str
    function: str
    symbol: str
    title: str
    equation: str
    usage: str
    source: str
    example: str
    required: tuple[tuple[str, ...], ...]
    """For each parameter, its spellings: exactly one must be given."""
    computed_by: str
    """`module.NAME` of its `Method`, imported only when something must be computed."""
    check: Callable[[Case], None]
    """Raises NoSuchCell for parameters that do not go together."""
    optional: Values = {}  # noqa: RUF012
    """Defaults. None stands for one that follows from the other parameters."""
    freedom: Freedom | None = None
    conventions: Callable[[Case], list[str]] = lambda case: []
    parts: tuple[str, ...] = ()
    """The values of `bound`, for a constant that is several numbers."""
    whole: bool = False
    version: int = 1
    """Raise this when a fix changes any value: it is part of the cache key."""

    @property
    def parameters(self) -> list[str]:
        """Every name that may be given."""
        return [name for spellings in self.required for name in spellings] + list(self.optional)

    @property
    def method(self) -> Method:
        return _method(self.computed_by)

    def refuse_unknown(self, names: set[str]) -> None:
        if unknown := names.difference(*self.required, self.optional):
            known = ", ".join(self.parameters)
            raise DomainError(f"{self.name} has no parameter {min(unknown)}: it takes {known}.")

    def accept(self, names: Iterable[str]) -> None:
        """Refuse a set of parameter names that does not fix a value."""
        given = set(names)
        self.refuse_unknown(given)
        for spellings in self.required:
            if given.isdisjoint(spellings):
                raise DomainError(f"{self.name} needs {' or '.join(spellings)}.")

    def case(self, values: Values) -> Case:
        """The case for values that are each allowed, and whose names `accept` has passed."""
        fields = dict(values)
        if "dim" in fields:
            fields["k"] = fields.pop("dim") + 1
        if "pstar" in fields:
            fields["alpha"] = complement(fields.pop("pstar"))
        if "n0" in fields and self.freedom:
            fields["df"] = self.freedom.of(fields["k"], float(fields.pop("n0")))
        case = Case(**fields)
        self.check(case)
        return case

    def in_full(self, values: Values) -> dict[str, Any]:
        """The values in the catalogue's order, with the defaults that apply."""
        full = {**self.optional, **values}
        if "n0" in full:
            full.pop("df", None)
        return {
            name: full[name] for name in [*self.parameters, "bound"] if full.get(name) is not None
        }


ALTERNATIVES = (("k", "dim"), ("n0", "df"), ("pstar", "alpha"))


def refuse_both(values: Values) -> None:
    """Refuse two spellings of one parameter."""
    for first, second in ALTERNATIVES:
        if first in values and second in values:
            both = " and ".join(f"{name} = {show(values[name])[:40]}" for name in (first, second))
            raise DomainError(f"{both} were both given: give exactly one of {first} and {second}.")


def require_above(case: Case, floor: float, ceiling: float, why: str) -> None:
    """P* must exceed `floor`. `ceiling` is 1 − floor, worked out without rounding."""
    if case.alpha >= ceiling:
        pstar = show(complement(case.alpha))
        hint = f" Did you mean alpha = {pstar}?" if case.alpha >= 0.75 else ""
        raise NoSuchCell(
            f"pstar = {pstar} (alpha = {show(case.alpha)}) is not allowed: with k = {case.k}, "
            f"pstar must exceed {floor:.12g} ({why}).{hint}"
        )


@cache
def _method(path: str) -> Method:
    module, name = path.split(".")
    method: Method = getattr(importlib.import_module(f"{__package__}.{module}"), name)
    return method
