"""The one registry of the formats in which a grid of values is written."""

import importlib
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from rsconstants.api.grids import Grid
from rsconstants.constants.constant import Axes, Constant
from rsconstants.reports.numbers import Style

Writer = Callable[[Grid], Iterable[str]]
Packer = Callable[[Grid], bytes]
"""The writer of a binary format."""


class Order(NamedTuple):
    """What is to be written. A writer refuses a bad order before any value is computed."""

    constant: Constant
    axes: Axes
    style: Style
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    stem: str | None
    """The name of the file, without its ending."""
    prove: bool = False

    @property
    def is_one_value(self) -> bool:
        part = self.constant.parts and self.constant.parts.parameter
        return all(len(values) == 1 for name, values in self.axes.items() if name != part)


class Format(NamedTuple):
    name: str
    ending: str
    module: str
    """Of this package. It has `writer(name, order)`, and is imported only for its formats."""
    binary: bool = False

    def writer(self, order: Order) -> Any:
        """A `Writer`, or for a binary format a `Packer`."""
        return importlib.import_module(f"{__package__}.{self.module}").writer(self.name, order)


FORMATS = {
    form.name: form
    for form in (
        Format("text", ".txt", "tables"),
        Format("markdown", ".md", "tables"),
        Format("latex", ".tex", "tables"),
        Format("html", ".html", "tables"),
        Format("xlsx", ".xlsx", "workbook", binary=True),
        Format("csv", ".csv", "records"),
        Format("json", ".json", "records"),
        Format("c", ".c", "exports"),
        Format("java", ".java", "exports"),
        Format("r", ".r", "exports"),
        Format("matlab", ".m", "exports"),
        Format("python", ".py", "exports"),
    )
}
