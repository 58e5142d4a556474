"""Leave out the rows and columns that hold no observations, and say so."""

import re
from collections.abc import Sequence

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.readers.observations.choices import Choices
from rsconstants.readers.observations.replications import counters_of
from rsconstants.readers.observations.table import Column, Table
from rsconstants.readers.observations.words import REMARK, STATISTIC, says


def tidied(table: Table, choices: Choices) -> Table:
    table = _without_repeated_headers(table)
    table = _without_summaries(table, choices)
    return _without_idle_columns(table, choices)


def _without_summaries(table: Table, choices: Choices) -> Table:
    """Where the replications are numbered, a row of values with no number is a summary."""
    counters = [one for one in counters_of(table, choices) if one.name or one.at == 0]
    if not counters:
        return table
    has_values = np.zeros(len(table.lines), dtype=bool)
    for column in table.columns:
        has_values |= ~np.isnan(column.numbers)
    deciding = [one for one in counters if one.name] or counters
    unnumbered = has_values & ~np.all([_has_digits(one) for one in deciding], axis=0)
    if unnumbered.all() or not unnumbered.any():
        return table
    rows = np.flatnonzero(unnumbered)
    _require_summaries(table, rows, counters[-1])
    where = table.place(rows[0])
    if len(rows) > 1:
        where += f" and {len(rows) - 1:,} more"
    return table.take(np.flatnonzero(~unnumbered), f"left out as summaries: {where}")


def _without_idle_columns(table: Table, choices: Choices) -> Table:
    """Without the columns of remarks, and those that have neither a heading nor a cell."""
    header, columns, notes = table.header, [], []
    for column in table.columns:
        filled = np.flatnonzero(column.codes)
        if len(filled) and column.at >= max(header.width or 0, len(header.cells)):
            raise DataError(
                f"{table.place(filled[0], column)} has no heading: the header on "
                f"{header.place()} ends at column {len(header.cells)}."
            )
        is_remark = says(REMARK, column.name) and np.isnan(column.numbers).all()
        if is_remark and column.name not in choices.claimed:
            notes.append(f"the column {column.name!r} is not used")
        elif column.name or len(filled):
            columns.append(column)
    return table._replace(columns=columns).noting(*notes)


def _has_digits(column: Column) -> Array:
    if not np.isnan(column.numbers).any():
        return np.ones(len(column.codes), dtype=bool)
    spelled = (
        bool(re.search(r"\d", text)) and not says(STATISTIC, text) and "%" not in text
        for text in column.texts
    )
    found: Array = ~np.isnan(column.numbers) | column.holds(spelled)
    return found


def _without_repeated_headers(table: Table) -> Table:
    """Appending one export to another brings its header along."""
    worded = [one for one in table.columns if one.name and not one.name[0].isdigit()]
    if not worded or not all(column.name in column.texts for column in worded):
        return table
    again = np.all([one.holds(text == one.name for text in one.texts) for one in worded], axis=0)
    if again.all() or not any(column.is_numeric for column in worded):
        return table
    return table.take(np.flatnonzero(~again), "the header is repeated") if again.any() else table


def _require_summaries(table: Table, rows: Array, counter: Column) -> None:
    """Each block of unnumbered rows must name a statistic, or start with the means above it."""
    start = 0
    for block in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1):
        if not any(says(STATISTIC, text) for text in _words(table, block[0]).values()):
            _require_means(table, block, start, counter)
        start = block[-1] + 1


def _require_means(table: Table, block: Array, start: int, counter: Column) -> None:
    """Of the rows from `start` to the block. Up to two more statistics may follow with no label."""
    first = block[0]
    if not any(_is_mean(one.numbers[first], one.numbers[start:first]) for one in table.columns):
        text = counter.text(first)
        raise DataError(
            f"{table.place(first, counter)} is {repr(text[:40]) if text else 'empty'}, not a "
            "replication number: number that row, or remove it."
        )
    for row in block[3:]:
        if all(text in ("", one.text(start)) for one, text in _words(table, row).items()):
            raise DataError(f"{table.place(row, counter)} is empty, not a replication number.")


def _words(table: Table, row: int) -> dict[Column, str]:
    return {one: one.text(row) for one in table.columns if np.isnan(one.numbers[row])}


def _is_mean(value: float, above: Array) -> bool:
    """To a fiftieth of their spread, which allows for rounding."""
    above = above[np.isfinite(above)]
    return len(above) > 1 and bool(abs(value - above.mean()) < above.std() / 50)


def refuse_last_summary(table: Table, columns: Sequence[Column]) -> None:
    """Where no row is numbered, the last may hold the means or totals of the others."""
    varying = [one.numbers for one in columns if np.isfinite(one.numbers).all() and one.count > 1]
    for summary, holds in (("means", _ends_in_mean), ("totals", _ends_in_total)):
        if len(varying) > 1 and len(table.lines) > 5 and all(map(holds, varying)):
            raise DataError(
                f"{table.place(len(table.lines) - 1)} holds the {summary} of the rows above: "
                "remove it. If it is an observation, list the systems with --systems."
            )


def _ends_in_mean(numbers: Array) -> bool:
    return _is_mean(numbers[-1], numbers[:-1]) and numbers[-1] % 1 != 0


def _ends_in_total(numbers: Array) -> bool:
    """A total within the range of the rest might be chance, as among rare counts."""
    last, above = numbers[-1], numbers[:-1]
    return bool(abs(last) > 2 * abs(above).max() and abs(last - above.sum()) <= above.std() / 5)
