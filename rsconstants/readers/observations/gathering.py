"""Gather each system's observations, as the design says."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.readers.observations import tidying
from rsconstants.readers.observations.choices import Choices, Doubt
from rsconstants.readers.observations.design import Design, Role
from rsconstants.readers.observations.doubts import responses_of
from rsconstants.readers.observations.found import Observations
from rsconstants.readers.observations.names import composed
from rsconstants.readers.observations.replications import numbering, order_of
from rsconstants.readers.observations.structure import groups_of
from rsconstants.readers.observations.table import LARGEST, Column, Table, listed

_MOST_NAMED = 12


class _Series(NamedTuple):
    name: str
    column: Column
    rows: Array
    labels: Array
    """Each row's replication, rising from 0."""


def long_form(design: Design, choices: Choices) -> Observations:
    table, response = design.table, responses_of(design, choices)[0]
    systems, names = design.systems()
    order = order_of(design, systems, names, choices)
    each = np.split(order.rows, np.cumsum(np.bincount(systems))[:-1])
    positions = np.arange(max(map(len, each)))
    series = []
    for name, rows in zip(names, each, strict=False):
        labels = positions[: len(rows)] if order.labels is None else order.labels[rows]
        series.append(_Series(name, response, rows, labels))
    keys = design.columns(design.keys)
    where = " and ".join(repr(key.title) for key in keys)
    layout = (
        "a system in each file, with"
        if keys == [table.files]
        else f"long form, with systems in {where} and"
    )
    notes = [*order.notes, f"{layout} observations in {response.title!r}"]
    used = [*keys, response, *design.having(Role.REPLICATION), *design.having(Role.STEP)]
    if pooled := design.having(Role.POOLED):
        notes.append(
            f"caution: the levels of {listed(pooled)} are pooled, though it looks like a factor"
        )
    others = [one for one in table.columns if one not in (*used, *pooled)]
    if unused := [one for one in others if one.title not in choices.by]:
        notes.append(f"not used: {listed(unused)}")
    found = _observed(table, series, choices, notes)
    if order.labels is None and choices.paired and _are_sorted(found):
        raise DataError(
            "each system's rows are sorted by their values, and nothing says which replication "
            "each is. To pair them, export the replication's number or seed, and name it with "
            "--replication-column."
        )
    return found._replace(shared=order.labels is not None and found.shared)


def _are_sorted(found: Observations) -> bool:
    """Beyond chance: two systems of four runs are both in order once in 300 times."""
    steps = np.concatenate([np.sign(np.diff(values)) for values in found.series.values()])
    return bool(np.count_nonzero(steps) >= 6 and ((steps >= 0).all() or (steps <= 0).all()))


def wide_form(design: Design, choices: Choices) -> Observations:
    table, columns = design.table, design.having(Role.SYSTEM)
    rows, counters = np.arange(len(table.lines)), design.having(Role.REPLICATION)
    _require_names(columns)
    notes = ["a column for each system"]
    if table.files:
        notes.append(
            "the files are more rows of the same columns (if each is a system, give --response)"
        )
    notes += [f"column {one.name or one.at + 1!r} numbers the replications" for one in counters]
    if choices.systems:
        notes += [
            f"caution: {one.title!r} repeats, and each row is still taken for a replication"
            for one in numbering(counters, len(rows))
        ]
    else:
        notes += order_of(design, groups_of([], len(rows)), [""], choices).notes[1:]
        if not counters:
            tidying.refuse_last_summary(table, columns)
    found = _observed(
        table, [_Series(one.name, one, rows, rows) for one in columns], choices, notes
    )
    sizes = [abs(values).mean() for values in found.series.values() if values.any()]
    if sizes and not choices.systems and max(sizes) > 10 * min(sizes):
        caution = "caution: the columns differ more than tenfold, so they may be several responses"
        return found._replace(notes=[*found.notes, caution])
    return found


def _require_names(columns: Sequence[Column]) -> None:
    seen: dict[str, Column] = {}
    for column in columns:
        first = seen.setdefault(composed(column.name), column)
        if not column.name or first is not column:
            fault = f"has the same name as column {first.at + 1}" if column.name else "has no name"
            raise DataError(
                f"column {column.at + 1} of the header {fault}: give each system a name of its own."
            )
        if column.name.lower() in ("system", "scenario") and column.missing.all():
            raise DataError(
                f"the column {column.title!r} is empty: each observation needs its system's name."
            )


def _observed(
    table: Table, series: Sequence[_Series], choices: Choices, notes: list[str]
) -> Observations:
    in_step = True
    if choices.drop_missing:
        series, dropped = _without_missing(series, choices)
        notes = [*notes, *dropped]
        in_step = choices.paired or not dropped
    values = {one.name: _values(table, one) for one in series}
    for name, column, rows, _ in series:
        after = rows[len(values[name]) :]
        marked = after[column.codes[after] != 0]
        if len(marked) and (mark := column.text(marked[0])):
            notes.append(f"{name!r} ends before the {mark!r} at {table.place(marked[0], column)}")
    return Observations(values, [*table.notes, *notes], in_step)


def _values(table: Table, series: _Series) -> Array:
    """A ragged end is no gap: that system has had fewer replications so far."""
    name, column, rows, _ = series
    present = ~column.missing[rows]
    end = len(rows) - int(present[::-1].argmax()) if present.any() else 0
    # A whole column needs no copy, which matters with millions of rows.
    is_whole_column = len(rows) == len(column.numbers) and (rows[1:] > rows[:-1]).all()
    values = column.numbers[:end] if is_whole_column else column.numbers[rows[:end]]
    usable = np.abs(values) <= LARGEST
    if not usable.all():
        row = rows[usable.argmin()]
        message = f"{table.place(row, column)} (system {name!r}) {column.fault(row)}"
        raise Doubt(message, drop_missing=bool(column.missing[row]))
    return values


def _without_missing(
    series: Sequence[_Series], choices: Choices
) -> tuple[list[_Series], list[str]]:
    kept, counts = [], {}
    for one in series:
        if choices.systems and one.name not in choices.systems:
            continue
        present = ~one.column.missing[one.rows]
        if lost := one.labels.max(initial=-1) + 1 - np.count_nonzero(present):
            counts[one.name] = lost
        if present.any():
            kept.append(one._replace(rows=one.rows[present], labels=one.labels[present]))
    some = [f"{count:,} of {name!r}" for name, count in counts.items()]
    if len(some) > _MOST_NAMED:
        some[_MOST_NAMED:] = [f"and {sum(list(counts.values())[_MOST_NAMED:]):,} of other systems"]
    caution = "caution: this biases a mean if failed runs differ from the others"
    notes = [f"left out, as they have no result: {', '.join(some)}", caution] if counts else []
    if choices.paired and kept:
        tally = np.bincount(np.concatenate([one.labels for one in kept]))
        kept = [one._replace(rows=one.rows[tally[one.labels] == len(kept)]) for one in kept]
        if partial := np.count_nonzero((tally > 0) & (tally < len(kept))):
            notes.append(f"to keep the pairs, every system lost {partial:,} of the replications")
    return kept, notes
