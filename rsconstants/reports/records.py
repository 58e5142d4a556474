"""A grid in long form, for programs: CSV and JSON."""

import math
from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from rsconstants.api.grids import Grid, combinations
from rsconstants.constants.case import Solution, show
from rsconstants.reports.encoding import to_json
from rsconstants.reports.formats import Order, Writer
from rsconstants.reports.intervals import ends_as_text
from rsconstants.reports.numbers import Rounding, Style


def writer(form: str, order: Order) -> Writer:
    return partial(_csv if form == "csv" else _json, order.style)


def _csv(style: Style, grid: Grid) -> Iterator[str]:
    """A column for each parameter, then the value: in full, unless rounding was asked for."""
    header = [*grid.axes, "pstar" if grid.of_pstar else "value"]
    yield ",".join([*header, "lower", "upper"] if grid.enclosures else header) + "\n"
    cells = zip(combinations(grid.axes), grid.cells, grid.sides, strict=True)
    for at, (parameters, cell, side) in enumerate(cells):
        text = "" if not cell else repr(cell.value) if style == Style() else style.text(cell, side)
        fields = [*map(show, parameters.values()), text]
        if grid.enclosures:
            ends = grid.enclosures[at]
            fields += ends_as_text(ends) if ends else ["", ""]
        yield ",".join(fields) + "\n"


def _json(style: Style, grid: Grid) -> Iterator[str]:
    """A list with an object for each cell. A constant's parts are gathered in one object."""
    part, parts = grid.constant.parts[:2] if grid.constant.parts else (None, ())
    axes = {name: values for name, values in grid.axes.items() if name != part}
    size, sides = len(parts) or 1, grid.sides
    for at, parameters in enumerate(combinations(axes)):
        record: dict[str, object] = dict(parameters)
        cells = grid.cells[at * size : (at + 1) * size]
        values, errors = zip(
            *(_rounded(cell, style, side) for cell, side in zip(cells, sides, strict=False)),
            strict=True,
        )
        record["pstar" if grid.of_pstar else "value"] = (
            dict(zip(parts, values, strict=True)) if parts else values[0]
        )
        record["error"] = dict(zip(parts, errors, strict=True)) if parts else errors[0]
        record["source"] = cells[0].source if cells[0] else None
        if grid.enclosures:
            intervals = grid.enclosures[at * size : (at + 1) * size]
            texts = [ends_as_text(ends) if ends else None for ends in intervals]
            record["enclosure"] = dict(zip(parts, texts, strict=True)) if parts else texts[0]
        yield (",\n  " if at else "[\n  ") + to_json(record)
    yield "\n]\n"


def _rounded(cell: Solution | None, style: Style, side: int) -> tuple[object, float | None]:
    if cell is None:
        return None, None
    if style == Style() or isinstance(cell.value, int) or cell.value == math.inf:
        return "inf" if cell.value == math.inf else cell.value, cell.error
    text = style.text(cell, side)
    if style.decimals is None and style.rounding is Rounding.NEAREST:
        return text, cell.error
    error = cell.error + float(abs(Decimal(text) - Decimal(cell.value)))
    return text if style.digits else int(text) if style.decimals == 0 else float(text), error
