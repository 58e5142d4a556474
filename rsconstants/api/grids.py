"""The cells of a request: every combination of the values given."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple, cast

from rsconstants._errors import DomainError, keyword
from rsconstants.constants.case import Case, Solution
from rsconstants.constants.constant import ANY_ALPHA, Axes, Constant, Progress, refuse_both
from rsconstants.constants.domains import NoSuchCell
from rsconstants.constants.parameters import ParameterValue
from rsconstants.constants.ranges import axes_from
from rsconstants.store import lookup

_PSTAR_ERROR = 1e-13
"""Twice the agreement that `numerics.solve.evaluate` asks of two rules."""


def combinations(axes: Axes) -> Iterator[dict[str, ParameterValue]]:
    """The parameters of each cell, the last axis changing fastest."""
    return (dict(zip(axes, cell, strict=True)) for cell in itertools.product(*axes.values()))


class Grid(NamedTuple):
    """A solution for each of `combinations(axes)`, or None where the cell does not exist."""

    constant: Constant
    axes: Axes
    cells: Sequence[Solution | None]
    of_pstar: bool = False
    """The cells are the P* that the axis `value` achieves, and not the constant."""
    enclosures: Sequence[tuple[Decimal, Decimal] | None] = ()
    """The proven interval of each cell that exists, if proofs were asked for."""

    @property
    def varying(self) -> list[str]:
        return [name for name, values in self.axes.items() if len(values) > 1]

    @property
    def sides(self) -> Sequence[int]:
        """For each cell, 1 if rounding up keeps the guarantee, and -1 if rounding down does."""
        parts = self.constant.parts
        picks = [{parts.parameter: name} for name in parts.names] if parts else [{}]
        sides = [self.constant.safe_side(pick) for pick in picks]
        return sides * (len(self.cells) // len(sides))

    @property
    def strides(self) -> dict[str, int]:
        """How far apart in `cells` the neighbours along each axis are."""
        sizes = [len(values) for values in self.axes.values()]
        return {name: math.prod(sizes[at + 1 :]) for at, name in enumerate(self.axes)}

    def along(self, names: Sequence[str]) -> list[tuple[tuple[ParameterValue, ...], int]]:
        """Each combination of these axes' values, and its offset in `cells`."""
        strides = self.strides
        steps = [
            [(value, at * strides[name]) for at, value in enumerate(self.axes[name])]
            for name in names
        ]
        return [
            (tuple(value for value, _ in step), sum(offset for _, offset in step))
            for step in itertools.product(*steps)
        ]


def axes_of(constant: Constant, given: Mapping[str, object]) -> dict[str, list[ParameterValue]]:
    """The values of every parameter, defaults included, in the catalogue's order."""
    refuse_both(given)
    if "value" in given and ("pstar" in given or "alpha" in given):
        raise DomainError(
            f"{keyword('value')} is not allowed with {keyword('pstar')} or {keyword('alpha')}: "
            "the answer is the P* that the value achieves."
        )
    constant.accept("alpha" if name == "value" else name for name in given)
    parts = constant.parts
    axes = axes_from(given, constant.rules, len(parts.names) if parts else 1)
    if parts:
        axes[parts.parameter] = list(parts.names)
    full = constant.in_full(axes).items()
    return {name: one if isinstance(one, list) else [one] for name, one in full} | axes


def fill(
    constant: Constant, axes: Axes, digits: int | None, disk: bool, progress: Progress | None
) -> Grid:
    """Look up every cell that exists. If none does, the reason is an error."""
    of_pstar = "value" in axes
    cases: list[Case | None] = []
    values: list[float] = []
    refusal = None
    for cell in combinations(axes):
        value = cast(float, cell.pop("value", math.nan))
        try:
            cases.append(constant.case(cell | ANY_ALPHA if of_pstar else cell))
            values.append(value)
        except NoSuchCell as error:
            cases.append(None)
            refusal = refusal or error
    real = [case for case in cases if case]
    if refusal and not real:
        raise refusal
    if of_pstar:
        from rsconstants.constants.compute import achieved

        chances = achieved(constant, real, values, progress)
        found = [Solution(pstar, _PSTAR_ERROR, "computed") for pstar in chances]
    else:
        found = lookup.solutions(constant, real, digits, disk, progress)
    solutions = iter(found)
    return Grid(constant, axes, [next(solutions) if case else None for case in cases], of_pstar)
