"""Values with their proven intervals, as text."""

from collections.abc import Iterator
from decimal import Decimal

from rsconstants.api.grids import Grid, combinations
from rsconstants.constants.case import show
from rsconstants.reports.numbers import Style


def ends_as_text(ends: tuple[Decimal, Decimal]) -> list[str]:
    """Both ends with every digit, in a form that any language reads as a number."""
    return ["inf" if end.is_infinite() else str(end).lower() for end in ends]


def statements(grid: Grid) -> list[str]:
    """What is proven of one value, or of each of its parts."""
    constant = grid.constant
    names = constant.parts.names if constant.parts else [constant.symbol]
    lines = []
    for name, ends in zip(names, grid.enclosures, strict=True):
        if ends:
            lower, upper = ends_as_text(ends)
            claim = f"{name} = {lower}" if lower == upper else f"{lower} <= {name} <= {upper}"
            lines.append(f"Proven: {claim}")
    return lines


def listing(style: Style, grid: Grid) -> Iterator[str]:
    """A line for each cell that exists, since an interval does not fit in a table's cell."""
    from tabulate import tabulate

    rows = [
        [*map(show, parameters.values()), style.text(cell, side), *ends_as_text(ends)]
        for parameters, cell, side, ends in zip(
            combinations(grid.axes), grid.cells, grid.sides, grid.enclosures, strict=True
        )
        if cell and ends
    ]
    headers = [*grid.axes, grid.constant.symbol, "proven lower", "proven upper"]
    yield tabulate(rows, headers, disable_numparse=True) + "\n"
