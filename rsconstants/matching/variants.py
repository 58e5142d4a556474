"""What a table may hold: each constant of the catalogue, at the settings that people print."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from rsconstants._errors import DomainError, Error
from rsconstants.constants.case import Case
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import DIM, LEVEL, SIZE, Constant
from rsconstants.constants.parameters import ParameterValue
from rsconstants.constants.vocabulary import clean, parse
from rsconstants.matching.labels import Point
from rsconstants.store import lookup

AXES = (*DIM, *SIZE, *LEVEL)
"""The parameters that label the rows and columns of most tables."""


class Variant(NamedTuple):
    """A constant with its own parameters fixed, such as Dunnett's d with two sides."""

    name: str
    own: tuple[tuple[str, ParameterValue], ...]

    @property
    def constant(self) -> Constant:
        return CATALOGUE[self.name]

    @property
    def has_df(self) -> bool:
        return "df" in self.constant.parameters

    def at(self, point: Point) -> dict[str, ParameterValue]:
        """The parameters of one cell."""
        k, df, alpha = point
        size = {"df": float(df)} if self.has_df else {}
        return {"k": int(k), "alpha": float(alpha), **size, **dict(self.own)}


def checked_case(constant: Constant, parameters: Mapping[str, ParameterValue]) -> Case:
    """Raises DomainError if the constant does not allow these parameters."""
    constant.accept("k" if name == "dim" else name for name in parameters)
    rules = constant.rules
    return constant.case(
        {name: clean(name, one, rules.get(name)) for name, one in parameters.items()}
    )


def computed(constant: Constant, cells: Sequence[Mapping[str, ParameterValue]]) -> list[float]:
    """The true value of each cell, or NaN if it has none."""
    cases = {}
    for at, parameters in enumerate(cells):
        with suppress(DomainError):
            cases[at] = checked_case(constant, parameters)
    values = [math.nan] * len(cells)
    for at, found in zip(cases, lookup.outcomes(constant, list(cases.values())), strict=True):
        if not isinstance(found, Error) and math.isfinite(found.value):
            values[at] = found.value
    return values


def is_searched(constant: Constant) -> bool:
    """Whole numbers have too few digits to be recognised, and a set of bounds is not one number."""
    return not constant.whole and not constant.parts


@cache
def variants() -> list[Variant]:
    """Those with the fewest parameters come first: of equal variants, the plainest is named."""
    found = [
        Variant(constant.name, own)
        for constant in filter(is_searched, CATALOGUE.values())
        for own in dict.fromkeys(_settings(constant))
    ]
    return sorted(found, key=lambda variant: len(variant.own) + (1 if variant.has_df else 0))


def _settings(constant: Constant) -> Iterator[tuple[tuple[str, ParameterValue], ...]]:
    """From its shipped grid and `also_printed`. A constant with neither has its example's."""
    grids = [*constant.grid, *constant.also_printed] or [_example(constant)]
    for grid in grids:
        names = [name for name in constant.parameters if name in grid and name not in AXES]
        for values in itertools.product(*(grid[name] for name in names)):
            yield tuple(zip(names, values, strict=True))


def _example(constant: Constant) -> dict[str, list[ParameterValue]]:
    words = constant.example.split()
    pairs = zip(words[::2], words[1::2], strict=False)
    named = {flag.removeprefix("--").replace("-", "_"): text for flag, text in pairs}
    return {name: [parse(name, text)] for name, text in named.items()}
