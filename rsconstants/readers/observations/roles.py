"""Infer the role of each column that the flags leave open: by structure first, and then by name."""

from contextlib import suppress

import numpy as np

from rsconstants._errors import DataError
from rsconstants.readers.observations import factors, steps, structure, summaries, words
from rsconstants.readers.observations.choices import Choices
from rsconstants.readers.observations.design import Design, Role
from rsconstants.readers.observations.draft import Draft, best_names, is_entity
from rsconstants.readers.observations.replications import counters_of, numbering
from rsconstants.readers.observations.structure import groups_of, split
from rsconstants.readers.observations.table import Column, Table


def design_of(table: Table, choices: Choices) -> Design:
    if not choices.step_column:
        return summaries.design_of(table, choices) or _of_runs(Draft(table, choices))
    given = [table.find(name) for name in (*choices.by, *choices.system_column)]
    numbers = numbering(counters_of(table, choices), len(table.lines))
    runs = steps.last_steps(table, table.find(choices.step_column), numbers, given)
    design = _of_runs(Draft(runs, choices))
    for key in design.columns(design.keys):
        if key.count < table.find(key.title).count and not choices.system_column:
            raise DataError(
                f"the column {key.title!r} looks like a factor, but changes within a run. Name the "
                "factors with --system-column, and the runs with --replication-column."
            )
    return design


def _of_runs(draft: Draft) -> Design:
    if _are_listed(draft):
        return _wide(draft)
    clock = _shared_clock(draft)
    if not clock:
        factors.add_crossed(draft)
        clock = _clock(draft)
    if clock:
        return _with_step(draft, clock)
    factors.add_named(draft)
    factors.add_designed(draft, draft.candidates)
    if not draft.factors:
        factors.add_only_one(draft)
        if draft.factors:
            factors.add_designed(draft, draft.candidates)
    factors.add_doubtful(draft)
    if label := _unnamed_replication(draft):
        return _with_replication(draft, label)
    factors.add_files(draft)
    return _long(draft) if draft.factors or draft.choices.response else _wide(draft)


def _are_listed(draft: Draft) -> bool:
    """Whether --systems names columns."""
    listed = set(draft.choices.systems)
    return bool(listed) and not draft.given and listed <= {one.title for one in draft.table.columns}


def _shared_clock(draft: Draft) -> Column | None:
    """Steps that all the replications share. What follows from them would pass for a factor."""
    if draft.choices.step_column or not draft.numbers:
        return None
    for column in filter(steps.may_be_step, draft.free):
        is_shared = structure.crossed([column], draft.systems, draft.labels)
        if is_shared and structure.rises_evenly(np.unique(column.numbers)):
            return column
    return None


def _clock(draft: Draft) -> Column | None:
    """There is none if each row has a run's number of its own."""
    for counter in draft.having(Role.REPLICATION):
        is_run = (
            words.says(words.RUN, counter.name) or counter.title == draft.choices.replication_column
        )
        if is_run and counter.count == draft.size:
            return None
    if draft.choices.step_column:
        return None
    timed = (one for one in draft.free if steps.may_be_step(one))
    return next(
        (one for one in timed if steps.is_clock(one, split(draft.systems, draft.labels))), None
    )


def _with_step(draft: Draft, clock: Column) -> Design:
    """The other roles are those under the flag that the refusal will suggest."""
    with suppress(DataError):
        design = design_of(draft.table, draft.choices.adding(steps.remedy_for(clock)))
        roles = {**design.roles, clock.at: Role.STEP}
        return Design(draft.table, roles, design.keys, [clock.at])
    draft.add_unsure(clock, Role.STEP)
    moments = split(draft.labels, clock.levels)
    draft.add_factors(structure.crossed(draft.candidates, draft.systems, moments))
    return _long(draft)


def _unnamed_replication(draft: Draft) -> Column | None:
    """If the factors leave no two rows alike, one of them must be the replication."""
    if draft.numbers or draft.choices.replication_column or not draft.having(Role.FACTOR):
        return None
    # Its labels are shared, so it has hardly more of them than a system has rows.
    most = 1.5 * np.bincount(draft.systems).max(initial=0)
    # Irregular numbers are seeds or a response. That matters only for pairing.
    regular = [
        one
        for one in draft.candidates
        if one.is_name or one.is_setting or one.counts_up or draft.choices.paired
    ]
    labels = [
        one
        for one in regular
        if one.count <= most and structure.tells_apart(draft.systems, one.levels)
    ]
    inferred = [one for one in draft.factors if one not in draft.given]
    return max([*labels, *inferred], key=_like_a_replication) if labels else None


def _like_a_replication(column: Column) -> tuple[int, ...]:
    """For sorting: the signs of a replication, from the strongest to the weakest."""
    is_run, is_system = (words.says(one, column.name) for one in (words.RUN, words.SYSTEM))
    counts = column.counts_up and column.numbers.min() <= 1
    return is_run, not is_system, counts, column.is_name, column.count, column.at


def _with_replication(draft: Draft, label: Column) -> Design:
    """It is sure only if it is unlike a factor, and the systems are plain without it."""
    design = design_of(draft.table, draft.choices._replace(replication_column=label.title))
    is_unlike = label.counts_up or not label.is_setting
    are_named = label.is_numeric and all(one.is_name for one in design.columns(design.keys))
    if words.says(words.RUN, label.name) or (is_unlike and (draft.given or are_named)):
        note = f"{label.title!r} comes once in each system, and is taken for the replication"
        return design._replace(table=design.table.noting(note))
    return design._replace(unsure=[label.at, *design.unsure])


def _long(draft: Draft) -> Design:
    following = [one for one in draft.candidates if not draft.divides(one)]
    settled = groups_of([*draft.by, *draft.given], draft.size)
    inferred = structure.fewest(best_names([*draft.factors, *following]), settled)
    keys = [*draft.given, *sorted(inferred, key=lambda one: one.at)]
    for column in draft.factors:
        del draft.roles[column]
    draft.roles |= dict.fromkeys(keys, Role.FACTOR)
    has_response = bool(draft.choices.response) or any(
        one.is_numeric and draft.divides(one) for one in draft.free
    )
    draft.roles |= {one: _other_role(draft, one, has_response) for one in draft.free}
    factors.add_pooled(draft)
    return draft.finished(keys)


def _other_role(draft: Draft, column: Column, has_response: bool) -> Role:
    if column.is_constant:
        return Role.CONSTANT
    if is_entity(column):
        return Role.ENTITY
    # Each system's mean follows from the factors too, but is no setting.
    if not draft.divides(column) and (column.is_name or (has_response and column.is_setting)):
        return Role.FACTOR
    return Role.RESPONSE if column.is_numeric else Role.REMARK


def _wide(draft: Draft) -> Design:
    columns, are_listed = draft.free, _are_listed(draft)
    numeric = sum(one.is_numeric for one in columns)
    for column in columns:
        if are_listed:
            draft.roles[column] = (
                Role.SYSTEM if column.title in draft.choices.systems else Role.REMARK
            )
        elif numeric > 1 and np.isnan(column.numbers).all() and not column.missing.all():
            draft.add_unsure(column, Role.REMARK)
        elif _counts_rows(draft, column, columns):
            draft.add_unsure(column, Role.REPLICATION)
        else:
            draft.roles[column] = Role.SYSTEM
    return draft.finished([])


def _counts_rows(draft: Draft, column: Column, columns: list[Column]) -> bool:
    """A few numbers may rise evenly by chance, unless they come first and start at 0 or 1."""
    if not structure.rises_evenly(column.numbers):
        return False
    is_numbered = not all(
        words.says(words.INDEX, one.name) for one in draft.having(Role.REPLICATION)
    )
    comes_first = column is columns[0] and len(columns) > 2
    if comes_first and column.numbers[0] in (0, 1) and not is_numbered:
        return True
    return draft.size >= 8 and not all(structure.rises_evenly(one.numbers) for one in columns)
