"""What the flags say of a table."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rsconstants._errors import flag
from rsconstants.constants.case import complement, show
from rsconstants.constants.constant import ALTERNATIVES
from rsconstants.constants.parameters import ParameterValue

TWIN = {name: other for pair in ALTERNATIVES for name, other in (pair, pair[::-1])}
"""The other way to give the same parameter: dim for k, df for n0, alpha for pstar, and back."""
_ACROSS = ("m", "dim", "k")
"""The parameters that usually run across a table, the likeliest first."""


class Request(NamedTuple):
    values: Mapping[str, ParameterValue] = {}
    """Parameters that hold for the whole table."""
    lists: Mapping[str, Sequence[ParameterValue]] = {}
    """For each parameter that varies, its labels in the order of the table."""
    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    value_column: str | None = None
    table: int | None = None

    @property
    def parameters(self) -> list[str]:
        return [*self.lists, *self.values]

    @property
    def pstars(self) -> list[float]:
        """Each P* that the flags give, whether as --pstar or as --alpha."""

        def given(name: str) -> list[float]:
            labels = self.lists.get(name, [self.values.get(name)])
            return [one for one in labels if isinstance(one, float) and one <= 1]

        return given("pstar") + [complement(alpha) for alpha in given("alpha")]

    @property
    def loose(self) -> list[str]:
        """The lists that run neither down nor across. They label whole blocks."""
        return [name for name in self.lists if name not in (*self.rows, *self.columns)]

    @property
    def axes(self) -> list[str]:
        """The parameters that vary, from the slowest to the fastest."""
        return [*self.loose, *self.rows, *self.columns]

    @property
    def supplies_all(self) -> bool:
        return bool(self.lists) and all(name in self.lists for name in self.axes)

    def count(self, names: Iterable[str]) -> int:
        return math.prod(len(self.lists[name]) for name in names if name in self.lists)

    def sizes(self, names: Iterable[str]) -> str:
        return " by ".join(f"{len(self.lists[name]):,} of {name}" for name in names)

    def filled_in(self) -> "Request":
        """For a table with no header, where every axis needs a list and every list an axis.

        A single value that --rows or --columns names becomes a list of one label.
        """
        single = {name: (self.values[name],) for name in self.axes if name in self.values}
        if not self.lists and not (single and self.columns):
            return self
        values = {name: value for name, value in self.values.items() if name not in single}
        full = self._replace(values=values, lists={**self.lists, **single})
        loose = full.loose
        if not full.columns and (len(loose) == 1 or (loose and full.rows)):
            across = next((name for name in _ACROSS if name in loose), loose[-1])
            return full._replace(columns=(across,))
        if not full.rows and len(loose) == 1:
            return full._replace(rows=tuple(loose))
        return full

    def flags(self) -> dict[str, str]:
        """The text of each flag that gives this request."""
        texts = {
            "table": str(self.table or ""),
            "rows": ",".join(self.rows),
            "columns": ",".join(self.columns),
            "value_column": self.value_column or "",
            **{name: listed(values) for name, values in self.lists.items()},
            **{name: show(value) for name, value in self.values.items()},
        }
        return {flag(name): text for name, text in texts.items() if text}


def listed(values: Iterable[object]) -> str:
    """As a flag takes them, with runs of whole numbers as first:last."""
    runs: list[list[str]] = []
    for text in (show(value).replace("Infinity", "inf") for value in values):
        if runs and text.isdecimal() and runs[-1][-1] == str(int(text) - 1):
            runs[-1].append(text)
        else:
            runs.append([text])
    return ",".join(f"{run[0]}:{run[-1]}" if len(run) > 2 else ",".join(run) for run in runs)
