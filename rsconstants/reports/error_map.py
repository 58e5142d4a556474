"""A picture of a checked table: each cell coloured by its error."""

import math
import textwrap
from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from rsconstants._errors import DomainError
from rsconstants.checking.report import Cell, Report
from rsconstants.constants.case import show
from rsconstants.constants.parameters import ParameterValue
from rsconstants.text import label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

_MOST_TICKS = 40
_MOST_SQUARES = 4_000_000
Key = tuple[ParameterValue, ...]


def _units(cell: Cell) -> float:
    """The error in units of the last printed place."""
    if cell.value is None or not cell.printed.is_finite() or cell.value == math.inf:
        return 0 if cell.verdict == "correct" else math.nan
    units = max(-1e15, min(1e15, float((cell.printed - Decimal(cell.value)).scaleb(cell.decimals))))
    return max(-0.5, min(0.5, units)) if cell.verdict == "correct" else units


def _ticks(axis: "Axis", keys: Sequence[Key], names: Sequence[str]) -> None:
    chosen = range(0, len(keys), math.ceil(len(keys) / _MOST_TICKS))
    axis.set_ticks(chosen, [", ".join(map(show, keys[at])) for at in chosen], fontsize=8)
    axis.set_label_text(", ".join(map(label, names)))


def _axes(cells: Sequence[Cell]) -> tuple[list[str], list[str]]:
    """k (or the parameter with most values) runs across; the others that vary run down."""
    counts = {
        name: len({cell.parameters.get(name) for cell in cells}) for name in cells[0].parameters
    }
    across = max(counts, key=lambda name: (name in ("k", "dim") and counts[name] > 1, counts[name]))
    down = [name for name in counts if counts[name] > 1 and name != across]
    return sorted(down, key=counts.__getitem__), [across]


def _places(cells: Sequence[Cell], names: Sequence[str]) -> tuple[list[Key], list[int]]:
    """Along one axis: its labels in order, and the place of each cell."""
    keys = [tuple(cell.parameters.get(name, math.nan) for name in names) for cell in cells]
    places = {key: at for at, key in enumerate(sorted(set(keys)))}
    return list(places), [places[key] for key in keys]


def draw(report: Report, figure: "Figure") -> None:
    import numpy as np
    from matplotlib.colors import SymLogNorm

    cells = report.cells
    down, across = _axes(cells)
    (rows, ys), (columns, xs) = _places(cells, down), _places(cells, across)
    if len(rows) * len(columns) > _MOST_SQUARES:
        raise DomainError(
            f"--plot is not allowed: a map of {len(rows):,} by {len(columns):,} cells is too large."
        )
    squares = list(zip(ys, xs, cells, strict=True))
    errors = np.full((len(rows), len(columns)), np.nan)
    # If cells share a square, the worst comes last and is the one shown.
    for y, x, cell in sorted(squares, key=lambda square: abs(square[2].relative_error)):
        errors[y, x] = _units(cell)

    figure.set_size_inches(9, min(11, max(3.2, 1.8 + 0.24 * len(rows))))
    plot, reach = figure.subplots(), max(10.0, float(np.nanmax(abs(errors), initial=0)))
    plot.set_facecolor("0.8")
    scale = SymLogNorm(1, vmin=-reach, vmax=reach)
    image = plot.imshow(errors, cmap="RdBu", norm=scale, aspect="auto", interpolation="nearest")
    has_room = len(columns) <= 14 and len(rows) <= 45
    if has_room:
        for y, x, cell in squares:
            _write(plot, x, y, cell, on_dark=abs(scale(errors[y, x]) - 0.5) > 0.3)
    _ticks(plot.xaxis, columns, across)
    _ticks(plot.yaxis, rows, down)
    plot.tick_params(axis="x", rotation=0 if has_room else 90)
    bar = figure.colorbar(image, ticks=_powers_of_ten(reach), format="%g")
    bar.set_label("printed − true, in units of the last place\n(red is too small)", fontsize=9)
    counts = ", ".join(f"{count:,} {word}" for word, count in report.summary.items())
    plot.set_title(textwrap.fill(f"{report.title}: {counts}", 80))


def _write(plot: "Axes", x: int, y: int, cell: Cell, on_dark: bool) -> None:
    weight = "bold" if cell.verdict == "wrong" else "normal"
    colour = "white" if on_dark else "black"
    text = f"{cell.printed:.6g}"
    plot.text(x, y, text, ha="center", va="center", fontsize=8, weight=weight, color=colour)


def _powers_of_ten(reach: float) -> list[int]:
    """0, and about four on each side of it."""
    highest = int(math.log10(reach))
    powers = range(0, highest + 1, 1 + highest // 4)
    return [0, *(sign * 10**power for power in powers for sign in (-1, 1))]
