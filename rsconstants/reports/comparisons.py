"""What `compare` found, as JSON, CSV and a picture."""

import csv
import io
from collections.abc import Sequence
from typing import TYPE_CHECKING

from rsconstants.constants.case import show
from rsconstants.procedures.comparison_result import Comparison, best_first, differs
from rsconstants.procedures.selection import MOST_DRAWN
from rsconstants.reports.encoding import inert, to_json
from rsconstants.reports.run_pictures import bars, short

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def as_json(levels: Sequence[Comparison]) -> str:
    """One report, or under --by a list of them."""
    reports = [
        {name: value for name, value in vars(found).items() if name != "by" or value}
        | {"systems": [one._asdict() for one in found.systems]}
        | {"pairs": [one._asdict() for one in found.pairs]}
        for found in levels
    ]
    return to_json(reports if levels[0].by else reports[0], indent=1)


def as_csv(levels: Sequence[Comparison]) -> str:
    """A row for each system, then one for each pair. The columns of --by come first."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    own = ["n", "mean", "sd", "mcb_lower", "mcb_upper", "could_be_best"]
    writer.writerow(
        [*map(inert, levels[0].by), "name", *own, "lower", "upper", "less", "difference"]
    )
    for found in levels:
        level, kept = list(map(inert, found.by.values())), set(found.could_be_best)
        for name, n, mean, sd, interval, mcb in found.systems:
            figures = [n, mean, sd, *mcb, show(name in kept), *(interval or ("", ""))]
            writer.writerow([*level, inert(name), *figures, "", ""])
        for (first, second), difference, ends in found.pairs:
            writer.writerow(
                [*level, inert(first), *[""] * len(own), *ends, inert(second), difference]
            )
    return out.getvalue().removesuffix("\n")


def draw(found: Comparison, figure: "Figure") -> None:
    """The MCB intervals of the best systems, and beside them those of the pairs."""
    ranked, kept = best_first(found)[:MOST_DRAWN], set(found.could_be_best)
    best = "could be the best"
    if len(found.systems) > MOST_DRAWN:
        best += f" (the best {MOST_DRAWN} are drawn)"
    panels = [
        (
            "Mean less the best of the others",
            best,
            [(short(one.name), one.mcb, one.name in kept) for one in ranked],
        )
    ]
    if pairs := found.pairs[:MOST_DRAWN]:
        rows = [
            (" vs ".join(map(short, pair.systems)), pair.interval, differs(pair)) for pair in pairs
        ]
        differ = "differ"
        if len(found.pairs) > MOST_DRAWN:
            differ += f" (the first {MOST_DRAWN} are drawn)"
        panels.append(("First less second", differ, rows))
    figure.set_size_inches(
        1 + 6.5 * len(panels), max(3, 1.4 + 0.28 * max(len(rows) for *_, rows in panels))
    )
    plots = figure.subplots(1, len(panels), squeeze=False)[0]
    for plot, (title, meaning, rows) in zip(plots, panels, strict=True):
        bars(plot, rows)
        plot.set(title=f"{title}, P* = {show(found.pstar)}", xlabel=f"green: {meaning}")
