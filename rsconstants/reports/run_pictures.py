"""Pictures of a run: its MCB intervals, its estimates, or its paths in the continuation region."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from rsconstants.procedures.engine.run import Run, Stretch
from rsconstants.procedures.result import Result
from rsconstants.reports.figures import legend, line_style
from rsconstants.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

_LONGEST_NAME = 32


def short(name: str) -> str:
    name = printable(name)
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}"


def draw(run: Run, result: Result | None, names: Sequence[str], figure: "Figure") -> None:
    """`result` is None for a sequential run that needs more data."""
    plot, names = figure.subplots(), [short(name) for name in names]
    chosen = [names[system] for system in result.selected] if result else []
    listed = ", ".join(chosen) if len(chosen) <= 2 else f"{len(chosen)} systems"
    plot.set_title(
        f"{result.procedure} selected {listed or 'none'}"
        if result
        else "More observations are needed"
    )
    if run.trace:
        _paths(run, names, plot, figure)
    elif result:
        figure.set_size_inches(8, max(3, 1.4 + 0.28 * run.k))
        _intervals(result, names[: run.k], plot)


def bars(
    plot: "Axes", rows: Sequence[tuple[str, Sequence[float], bool]], intervals: bool = True
) -> None:
    """A named line through each row's points, in green if the row is marked."""
    for at, (_, points, marked) in enumerate(rows):
        marker, size = ("|", 10) if intervals else ("o", 6)
        colour = "C2" if marked else "0.4"
        plot.plot(
            points, [at] * len(points), color=colour, linewidth=2.5, marker=marker, markersize=size
        )
    if intervals:
        plot.axvline(0, color="black", linewidth=0.8)
    plot.ticklabel_format(axis="x", useOffset=False)
    plot.set_yticks(range(len(rows)), [name for name, *_ in rows])
    plot.set_ylim(len(rows) - 0.5, -0.5)
    plot.grid(axis="x", alpha=0.25)


def _intervals(result: Result, names: Sequence[str], plot: "Axes") -> None:
    points = result.mcb or [np.atleast_1d(mean).tolist() for mean in result.means]
    bars(
        plot,
        [(name, points[at], at in result.selected) for at, name in enumerate(names)],
        bool(result.mcb),
    )
    what = "mean less the best of the others: MCB intervals" if result.mcb else "estimate"
    plot.set_xlabel(f"{what} (selected in green)")


def _paths(run: Run, names: Sequence[str], plot: "Axes", figure: "Figure") -> None:
    """Each system against the one that eliminated it, or else against the leader."""
    trace, labels = run.trace or [], []
    lines: list[Line2D] = []
    leader = _leader(run, trace[-1])
    for system in range(run.k):
        rival = run.eliminated_by.get(system, leader)
        shared = [one for one in trace if system in one.systems and rival in one.systems]
        if system != rival and shared:
            marker = "o" if run.eliminated_at[system] is None else "X"
            lines += _path(plot, shared, [system, rival], line_style(len(lines))[0], marker)
            labels.append(f"{names[system]} vs {names[rival]}")
    plot.axhline(0, color="black", linewidth=0.8)
    plot.locator_params(axis="x", integer=True)
    plot.set_xlabel("stage (dotted: each pair's region; ✕: eliminated)")
    plot.set_ylabel("sum of differences (above 0: the first is ahead)")
    longest = max(map(len, labels), default=0)
    figure.set_size_inches(7.5 + 0.07 * longest, max(4.8, 0.2 * len(lines)))
    legend(figure, lines, labels)


def _leader(run: Run, last: Stretch) -> int:
    standing = [
        at
        for at, system in enumerate(last.systems)
        if system < run.k and run.eliminated_at[system] is None
    ]
    return int(last.systems[max(standing or [0], key=lambda at: last.lead[at, 0, -1])])


def _path(
    plot: "Axes", stretches: Sequence[Stretch], pair: list[int], colour: str, marker: str
) -> "list[Line2D]":
    """One pair's sum of differences, between the dotted bounds of its region."""
    pieces = []
    for one in stretches:
        i, j = np.searchsorted(one.systems, pair)
        inner = np.zeros(len(one.stages)) if one.inner is None else one.inner[i, j]
        pieces.append([one.stages, one.lead[i, j], one.outer[i, j], inner])
    stages, lead, outer, inner = np.hstack(pieces)
    dash = "_" if len(stages) == 1 else ""  # A line through one point would not show.
    for bound in (outer, np.where(inner > 0, inner, np.nan)):
        for side in (1, -1):
            plot.plot(stages, side * bound, color=colour, linestyle=":", linewidth=1, marker=dash)
    return plot.plot(stages, lead, color=colour, marker=marker, markevery=[-1], markersize=8)
