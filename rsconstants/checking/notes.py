"""What is worth saying of a checked table as a whole."""

import math
import statistics
from collections.abc import Sequence

from rsconstants.checking.judging import Judged
from rsconstants.checking.report import Cell
from rsconstants.readers.published.entries import Problem

_MOST_NAMED = 3
"""How many tables, or parts that were not read, the notes name."""


def notes_on(
    cells: Sequence[Cell],
    judged: Sequence[Judged],
    diagnosed: bool,
    left_out: Sequence[Problem],
    unread: Sequence[Problem],
) -> list[str]:
    notes = [] if diagnosed else remarks(judged)
    notes += _repeats(cells)
    # Our error may exceed a unit of the last place. The cap only prevents an overflow.
    if any(error * 10.0 ** min(cell.decimals, 200) > 1 for cell, _, error in judged):
        notes.append("More digits are printed than were compared: --digits N compares up to 100.")
    if left_out:
        listed = ", ".join(f"{one.printed} ({one.place})" for one in left_out[:_MOST_NAMED])
        if len(left_out) > _MOST_NAMED:
            listed += f" and {len(left_out) - _MOST_NAMED:,} more"
        notes.append(f"Not checked, as your flags do not fit them: {listed}. --table N says why.")
    notes += [f"Not read: {part.place}, as {part.reason}" for part in unread[:_MOST_NAMED]]
    if len(unread) > _MOST_NAMED:
        notes.append(f"{len(unread) - _MOST_NAMED:,} more parts were not read: --all lists them.")
    return notes


def remarks(judged: Sequence[Judged]) -> list[str]:
    """How many digits hold, and whether the table is rounded one way."""
    return [*_digits_that_hold([one.cell for one in judged]), *_rounding(judged)]


def _digits_that_hold(cells: Sequence[Cell]) -> list[str]:
    """How large the errors are, if a fifth of the cells are wrong. Fewer are only misprints."""
    wrong = [cell for cell in cells if cell.verdict == "wrong" and cell.relative_error]
    if len(wrong) < max(2, len(cells) / 5):
        return []
    hold = [max(0, math.floor(-math.log10(abs(cell.relative_error)))) for cell in wrong]
    shown = statistics.median_low(cell.decimals + cell.printed.adjusted() + 1 for cell in wrong)
    typical, worst = (
        statistics.median_low(hold),
        max(wrong, key=lambda cell: abs(cell.relative_error)),
    )
    percent = abs(worst.relative_error) * 100
    notes = [
        f"The worst cell is {percent:{'.2g' if percent < 10 else ',.0f'}}% too "
        f"{'large' if worst.relative_error > 0 else 'small'}."
    ]
    if 2 <= typical < shown:
        notes.append(
            f"About {shown} digits are printed; in the wrong cells typically {typical} digits "
            f"hold, and at worst {min(hold)}."
        )
    return notes


def _repeats(cells: Sequence[Cell]) -> list[str]:
    first: dict[object, Cell] = {}
    for cell in cells:
        earlier = first.setdefault(frozenset(cell.parameters.items()), cell)
        if earlier.printed != cell.printed and "wrong" in (cell.verdict, earlier.verdict):
            return [
                f"Caution: {earlier.place} and {cell.place} were read with the same parameters. "
                "A heading or label between them may not have been understood."
            ]
    return []


def _rounding(judged: Sequence[Judged]) -> list[str]:
    """Whether all the cells err to one side.

    Five cells do so by chance once in 16 times, so two must also be close: not rounded to nearest.
    At most a fifth may be wrong.
    """
    near = [(cell, gap) for cell, gap, _ in judged if cell.verdict != "wrong"]
    close = sum(cell.verdict == "close" for cell, _ in near)
    if len(near) >= max(5, 0.8 * len(judged)) and close >= 2:
        upward = all((cell.relative_error >= 0) == (gap > 0) for cell, gap in near if gap)
        if all(gap >= 0 for _, gap in near):
            way = "up" if upward else "to the safe side"
            return [f"The table is consistently rounded {way}, which keeps the guarantee."]
        if all(gap <= 0 for _, gap in near):
            way = "truncated (rounded down)" if upward else "rounded to the unsafe side"
            return [f"The table is consistently {way}, so it falls just short of P*."]
    return []
