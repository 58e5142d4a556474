"""A grid in long form, for programs: CSV and JSON."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from rsconstants.constants.case import Solution, show
from rsconstants.constants.parameters import read_number
from rsconstants.output.grid import Grid, combinations
from rsconstants.output.numbers import Style


def strict(value: Any) -> Any:
    """`value` with each infinity spelled as a string and NaN as null, as strict JSON requires."""
    if isinstance(value, dict):
        return {key: strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def to_json(value: Any, indent: int | None = None) -> str:
    """Strict JSON."""
    import json

    return json.dumps(strict(value), indent=indent, allow_nan=False)


def inert(text: str) -> str:
    """Text for a CSV cell that a spreadsheet will not run as a formula."""
    risky = text.lstrip().startswith(("=", "+", "-", "@")) and read_number(text) is None
    return "'" + text if risky else text


def csv_lines(grid: Grid, style: Style) -> Iterator[str]:
    """A column for each parameter, then the value: in full, unless rounding was asked for."""
    yield ",".join([*grid.axes, "pstar" if grid.of_pstar else "value"]) + "\n"
    for parameters, cell in zip(combinations(grid.axes), grid.cells, strict=True):
        text = "" if not cell else repr(cell.value) if style == Style() else style.text(cell)
        yield ",".join([*map(show, parameters.values()), text]) + "\n"


def json_lines(grid: Grid, style: Style) -> Iterator[str]:
    """A list with an object for each cell. A constant's parts are gathered in one object."""
    parts = grid.constant.parts
    axes = {name: values for name, values in grid.axes.items() if name != "bound"}
    size = len(parts) or 1
    for at, record in enumerate(combinations(axes)):
        cells = grid.cells[at * size : (at + 1) * size]
        values, errors = zip(*(_rounded(cell, style) for cell in cells), strict=True)
        record["pstar" if grid.of_pstar else "value"] = (
            dict(zip(parts, values, strict=True)) if parts else values[0]
        )
        record["error"] = dict(zip(parts, errors, strict=True)) if parts else errors[0]
        record["source"] = cells[0].source if cells[0] else None
        yield (",\n  " if at else "[\n  ") + to_json(record)
    yield "\n]\n"


def _rounded(cell: Solution | None, style: Style) -> tuple[Any, float | None]:
    if cell is None:
        return None, None
    if style == Style() or isinstance(cell.value, int) or cell.value == math.inf:
        return "inf" if cell.value == math.inf else cell.value, cell.error
    text = style.text(cell)
    if style.decimals is None and not style.up:
        return text, cell.error
    error = cell.error + float(abs(Decimal(text) - Decimal(cell.value)))
    return text if style.digits else int(text) if style.decimals == 0 else float(text), error
