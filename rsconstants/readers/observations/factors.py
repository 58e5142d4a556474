"""Find the factors that the flags do not name, from the strongest evidence to the weakest."""

from collections.abc import Sequence

import numpy as np

from rsconstants.numerics.double import Array
from rsconstants.readers.observations import structure, words
from rsconstants.readers.observations.design import Role
from rsconstants.readers.observations.draft import Draft, may_be_factor
from rsconstants.readers.observations.table import Column

_MOST_COLUMNS_IN_DOUBT = 20
"""A file with more columns, and no sign of a factor, is taken to have a column for each system."""


def add_crossed(draft: Draft) -> None:
    """Those that are needed to tell apart the rows of one replication."""
    if draft.numbers:
        draft.add_factors(structure.crossed(draft.candidates, draft.systems, draft.labels))


def add_named(draft: Draft) -> None:
    """A column that is headed as systems are, and beside it any that says what is measured."""
    named = [one for one in draft.free if _names_systems(draft, one)]
    if named and not draft.given:
        draft.add_factors([one for one in named if draft.divides(one)][:1])
        measures = [one for one in draft.candidates if words.says(words.MEASURE, one.name)]
        draft.add_factors([one for one in measures if not one.is_numeric])


def _names_systems(draft: Draft, column: Column) -> bool:
    if not words.says(words.SYSTEM, column.name):
        return False
    # A system may itself be called "Alternative". Its column then holds measurements.
    has_values = any(words.says(words.VALUE, one.name) for one in draft.table.columns)
    is_long_form = len(draft.free) <= 2 and (has_values or not column.is_numeric)
    return column.recurs or is_long_form


def add_designed(draft: Draft, columns: Sequence[Column], role: Role = Role.FACTOR) -> None:
    """Those whose levels come in a pattern, or equally often.

    Words and settings go first. Under common random numbers a count of arrivals repeats from system
    to system, and only the real factors show it to be a response.
    """
    rivals = max(1, len(draft.free))
    likely = [one for one in columns if one.is_name or one.is_setting]
    unlikely = [one for one in columns if one not in likely]
    for tier in filter(None, (likely, unlikely)):
        # What belongs to a replication, whatever its system, is counted once for each.
        shared = [
            one for one in tier if draft.numbers and not structure.divides(one.levels, draft.labels)
        ]
        own = [one for one in tier if one not in shared]
        for part, rows in ((own, _run_order(draft)), (shared, structure.first_rows(draft.labels))):
            draft.add_factors(structure.designed(part, draft.systems, rows, rivals), role)


def _run_order(draft: Draft) -> Array:
    """Runs that were made side by side finish out of order, which would hide a pattern."""
    for counter in draft.having(Role.REPLICATION):
        if counter.count == draft.size and counter.counts_up:
            return np.argsort(counter.numbers)
    return np.arange(draft.size)


def add_only_one(draft: Draft) -> None:
    """If there is no factor yet: words that recur, or the only column beside the response."""
    even = [one for one in draft.candidates if structure.is_even(one, draft.systems)]
    names = [one for one in even or draft.candidates if not one.is_numeric]
    if names or draft.table.files:
        draft.add_factors(names[:1])
    elif len(others := _beside_the_response(draft)) == 1:
        draft.add_factors([one for one in others if one.recurs or one.is_name])


def _beside_the_response(draft: Draft) -> list[Column]:
    if draft.choices.response:
        varying = [one for one in draft.free if one.count > 1 and may_be_factor(one)]
        return [one for one in varying if not words.says(words.RUN, one.name)]
    # With no flag, the response is plain only beside one column of words.
    return [one for one in draft.free if not one.is_numeric] if len(draft.free) == 2 else []


def add_doubtful(draft: Draft) -> None:
    """Where nothing numbers the replications, a factor that has lost runs shows no design."""
    if draft.numbers and structure.tells_apart(draft.systems, draft.labels):
        return
    # If the systems are columns of small counts, some will be about even by chance.
    could_be_wide = not draft.having(Role.FACTOR) and not draft.choices.response
    ends_in_response = 0 < len(draft.free) < _MOST_COLUMNS_IN_DOUBT and not draft.free[-1].recurs
    if could_be_wide and not ends_in_response:
        return
    for column in draft.candidates:
        if structure.is_even(column, draft.systems):
            draft.add_unsure(column, Role.FACTOR)


def add_files(draft: Draft) -> None:
    """The files are the systems if nothing else is. Otherwise they are more rows, if that fits."""
    files = draft.table.files
    if not files or files in draft.roles or not draft.divides(files):
        return
    if not draft.factors:
        measures = [one for one in draft.free if not one.is_name]
        if draft.choices.response or len(measures) == 1:
            draft.add_factors([files])
        return
    if draft.numbers:
        are_more_rows = structure.tells_apart(draft.systems, draft.labels)
    else:
        are_named = bool(draft.given) or any(one.is_name for one in draft.factors)
        are_more_rows = are_named or structure.tells_apart(draft.systems, files.levels)
    if not are_more_rows:
        draft.add_unsure(files, Role.FACTOR)


def add_pooled(draft: Draft) -> None:
    """--ignore-column is not argued with, but the report names a factor that it pools."""
    ignored = [one for one in draft.ignored if one.is_spelled and one.recurs]
    if draft.numbers and ignored:
        draft.add_factors(structure.crossed(ignored, draft.systems, draft.labels), Role.POOLED)
    add_designed(draft, ignored, Role.POOLED)
    for column in ignored:
        counts = np.bincount(structure.in_order(column.levels))
        if draft.divides(column) and counts.min() == counts.max():
            draft.add_factors([column], Role.POOLED)
