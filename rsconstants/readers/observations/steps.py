"""Files with a row for each step of a run: which column is the clock, and where each run ends."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.readers.observations import structure, words
from rsconstants.readers.observations.choices import Reading
from rsconstants.readers.observations.structure import count_of, groups_of, split
from rsconstants.readers.observations.table import Column, Table

_MOST_RISES = 2.75
"""Standard deviations by which chance may have a column rise more often than it falls."""
_FEWEST_STEPS = 5
"""A column of fewer values, as in epochs = 10, 20, 50, is a setting unless it starts at 0 or 1."""


def times_of(column: Column) -> Array:
    """With dates such as 2026-01-31 as seconds. Other spellings leave the month in doubt."""

    def seconds(text: str) -> float:
        try:
            moment = datetime.fromisoformat(text)
        except ValueError:
            return np.nan
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()

    if column.is_numeric:
        return column.numbers
    times: Array = np.array([*map(seconds, column.texts), np.nan])[column.codes]
    return times


def may_be_step(column: Column) -> bool:
    if not words.says(words.STEP, column.name) or column.count < 2:
        return False
    if not column.is_numeric:
        return any(mark.isdigit() for mark in column.text(0))
    return column.count >= _FEWEST_STEPS or column.numbers[0] in (0, 1)


def is_clock(column: Column, runs: Array) -> bool:
    """Whether it rises within these groups of rows, perhaps starting again."""
    order = np.argsort(runs, kind="stable")
    times = times_of(column)[order]
    if np.isnan(times).all():
        return structure.divides(column.levels, runs) and column.recurs
    with np.errstate(invalid="ignore"):
        gaps = np.diff(times)[np.diff(runs[order]) == 0]
    rises, falls = np.count_nonzero(gaps > 0), np.count_nonzero(gaps < 0)
    # Among n values in random order, rises less falls has a variance of (n + 1)/3.
    chance = math.sqrt((rises + falls + 2 * count_of(runs)) / 3)
    mostly_rises = rises >= 2 * falls and rises - falls > _MOST_RISES * chance
    always_rises = rises == len(gaps) and rises >= _FEWEST_STEPS
    return bool(mostly_rises or always_rises or (rises and structure.rises_evenly(times)))


def remedy_for(clock: Column) -> Reading:
    """Times of day that never start again say only when each run was made."""
    if ":" in clock.text(0) and (np.diff(times_of(clock)) >= 0).all():
        return Reading(ignore_column=clock.title)
    return Reading(step_column=clock.title)


def last_steps(
    table: Table, step: Column, counters: Sequence[Column], given: Sequence[Column]
) -> Table:
    """The last row of each run. `given` are the factors that the flags name."""
    times = times_of(step)
    if not np.isfinite(times).all():
        row = int(np.isfinite(times).argmin())
        raise DataError(
            f"{table.place(row, step)} is {step.text(row)!r}, which is not a step: a number, or a "
            "date written as 2026-01-31."
        )
    runs = _runs(table, step, counters, given)
    order = np.lexsort((times, runs))
    ends = np.diff(runs[order], append=-1) != 0
    copies = order[1:][~ends[:-1] & (np.diff(times[order]) == 0)]
    if len(copies):
        row = copies[0]
        raise DataError(
            f"{table.place(row, step)} repeats step {step.text(row)} of its run. Keep one row for "
            "each step of each run, with --where or by removing the copy."
        )
    rows = order[ends]
    by_step = rows[np.argsort(times[rows])]
    span = " to ".join(dict.fromkeys(map(step.text, [*by_step[:1], *by_step[-1:]])))
    return table.take(rows, f"the last {step.title!r} of each of {len(rows):,} runs ({span})")


def _runs(table: Table, step: Column, counters: Sequence[Column], given: Sequence[Column]) -> Array:
    """A run is told by its number, and by the columns that stay the same through it."""
    times, size = times_of(step), len(table.lines)
    numbers = [one for one in counters if one.count < size]
    varying = [one for one in table.every_column if one.is_spelled and one.count > 1]
    others = [one for one in varying if one not in (step, *numbers, *given)]
    steady = _steady(others, times, numbers)
    runs = groups_of([*numbers, *given, *steady], size)
    if not steady and not given:  # The systems take turns, row by row.
        found = structure.crossed(others, groups_of([], size), split(runs, step.levels))
        named = [one for one in others if one.is_name and one.recurs]
        runs = split(runs, groups_of(found or named[:1], size))
    return runs if numbers else _split_at_restarts(runs, times)


def _steady(columns: Sequence[Column], times: Array, numbers: Sequence[Column]) -> list[Column]:
    """Those that never change while a run goes on from one row to the next."""
    goes_on = np.diff(times) > 0
    for counter in numbers:
        goes_on &= np.diff(counter.levels) == 0
    if not goes_on.any():
        return []
    return [one for one in columns if not np.diff(one.levels)[goes_on].any()]


def _split_at_restarts(runs: Array, times: Array) -> Array:
    """Where nothing numbers the runs, a new one starts each time that the clock starts again."""
    order, numbered = np.argsort(runs, kind="stable"), np.empty(len(runs), dtype=np.int64)
    restarts = (np.diff(times[order]) <= 0) | (np.diff(runs[order]) != 0)
    numbered[order] = np.cumsum(np.concatenate([[0], restarts]))[: len(runs)]
    return structure.in_order(numbered)
