"""The cells of a request: every combination of the values given."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rsconstants.constants.case import Solution, show
from rsconstants.constants.constant import Constant

_LABELS = {"pstar": "P*"}


def label(name: str) -> str:
    """A parameter's name as tables print it."""
    return _LABELS.get(name, name)


def combinations(axes: Mapping[str, Sequence[Any]]) -> Iterator[dict[str, Any]]:
    """The parameters of each cell, the last axis changing fastest."""
    return (dict(zip(axes, cell, strict=True)) for cell in itertools.product(*axes.values()))


class Grid(NamedTuple):
    """A solution for each of `combinations(axes)`, or None where the cell does not exist."""

    constant: Constant
    axes: Mapping[str, Sequence[Any]]
    cells: Sequence[Solution | None]
    of_pstar: bool = False
    """The cells are the P* that the axis `value` achieves, and not the constant."""

    @property
    def title(self) -> str:
        return ("P* achieved by " if self.of_pstar else "") + self.constant.title

    @property
    def varying(self) -> list[str]:
        return [name for name, values in self.axes.items() if len(values) > 1]

    @property
    def strides(self) -> dict[str, int]:
        """How far apart in `cells` the neighbours along each axis are."""
        sizes = [len(values) for values in self.axes.values()]
        return {name: math.prod(sizes[at + 1 :]) for at, name in enumerate(self.axes)}

    def along(self, names: Sequence[str]) -> list[tuple[tuple[Any, ...], int]]:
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

    def fixed(self, but: Sequence[str] = ()) -> str:
        """The parameters that have one value, as `name = value`."""
        names = [name for name, values in self.axes.items() if len(values) == 1 and name not in but]
        return settings(names, [self.axes[name][0] for name in names])

    @property
    def conventions(self) -> str:
        """What the parameters mean, in a sentence."""
        notes = ["dim is one less than the number of systems"]
        if "dim" not in self.axes:
            notes = ["k counts all systems"]
        if "n0" in self.axes and self.constant.freedom:
            notes.append(f"degrees of freedom are {self.constant.freedom.text}")
        return "; ".join(notes) + f". Source: {self.constant.source}."


def settings(names: Sequence[str], values: Sequence[Any]) -> str:
    """`P* = 0.95, m = 2`."""
    return ", ".join(
        f"{label(name)} = {show(value)}" for name, value in zip(names, values, strict=True)
    )
