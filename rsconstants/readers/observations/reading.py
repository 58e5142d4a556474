"""The systems in files of results, with their observations or their statistics.

Nothing is dropped, pooled or moved in silence: whatever is not plainly an observation is an error
with its place, or is mentioned in the notes.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from rsconstants._errors import DataError
from rsconstants.readers.formats.reading import Source
from rsconstants.readers.observations import doubts, gathering, summaries, transposing
from rsconstants.readers.observations.choices import Choices, Doubt, Refusal, within
from rsconstants.readers.observations.design import Design, Role
from rsconstants.readers.observations.filtering import filtered
from rsconstants.readers.observations.found import Found, Level
from rsconstants.readers.observations.loading import Files
from rsconstants.readers.observations.roles import design_of
from rsconstants.readers.observations.structure import groups_of
from rsconstants.readers.observations.systems import chosen, names_of
from rsconstants.readers.observations.table import Table

Check = Callable[[Found], object]
"""Raises a DataError if its caller cannot use what was found."""
_MOST_REMEDIES = 6


def read_results(sources: Sequence[Source], choices: Choices, check: Check = id) -> Found:
    return read_levels(sources, choices, check)[0][1]


def read_levels(sources: Sequence[Source], choices: Choices, check: Check = id) -> list[Level]:
    """One for each level of --by. A refusal shows the roles, and flags that read the file."""
    files = Files(sources)
    try:
        return _read(files, choices, check)
    except DataError as error:
        raise _explained(error, files, choices, check) from None


def _read(files: Files, choices: Choices, check: Check) -> list[Level]:
    table = files.table(choices)
    choices = choices._replace(systems=_listed_systems(choices.systems, table))
    design = design_of(filtered(table, choices), choices)
    if not design.having(Role.STATISTIC):
        if choices.sizes:
            raise DataError("--sizes is only for a file of means, and this one holds observations.")
        doubts.require_clear(design, choices)
    if not choices.by:
        found = chosen(_found(design, choices), choices.systems)
        check(found)
        return [({}, found)]
    return _at_each_level(design, choices, check)


def _listed_systems(given: Sequence[str], table: Table) -> Sequence[str]:
    """One --systems lists names between commas, unless the file has that very name."""
    if len(given) != 1 or any(given[0] in (one.title, *one.texts) for one in table.columns):
        return given
    return [name.strip() for name in given[0].split(",")]


def _found(design: Design, choices: Choices) -> Found:
    if design.having(Role.STATISTIC):
        return summaries.read(design, choices)
    if design.keys:
        return gathering.long_form(design, choices)
    return gathering.wide_form(design, choices)


def _at_each_level(design: Design, choices: Choices, check: Check) -> list[Level]:
    columns = [design.table.find(name) for name in choices.by]
    groups = groups_of(columns, len(design.table.lines))
    levels, alone = [], []
    for rows in np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1]):
        level = {one.title: one.text(rows[0]) for one in columns}
        name = ", ".join(f"{title}={text}" for title, text in level.items())
        try:
            found = _found(design.take(rows), choices)
            if len(names_of(found)) < 2:
                alone.append(name)
                continue
            found = chosen(found, choices.systems)
            check(found)
        except DataError as error:
            raise within(f"at {name}", error) from None
        levels.append((level, found))
    if not levels:
        raise DataError("each level of --by holds only one system: leave a factor out of --by.")
    notes = [f"left out, as it holds one system: {name}" for name in alone[:5]]
    return [(level, found._replace(notes=[*found.notes, *notes])) for level, found in levels]


def _explained(error: DataError, files: Files, given: Choices, check: Check) -> Refusal:
    message, flags = str(error), ""
    choices, last_error = _follow_remedies(error, files, given, check)
    if last_error is None:
        flags = choices.flags_beyond(given)
    elif choices != given:
        message += f" With `{choices.flags_beyond(given)}`, {last_error}"
    design = _best_design(files, given) or _best_design(files, choices)
    if design is None:
        return Refusal(message, flags)
    across = transposing.numbered_headings(design.table)
    if across and transposing.names_runs(across[0]) and "--transpose" not in message and not flags:
        message += f" If {across[0]!r} to {across[-1]!r} are replications, give --transpose alone."
    return Refusal(f"{message}\n\n{design.shown()}", flags)


def _follow_remedies(
    error: DataError, files: Files, choices: Choices, check: Check
) -> tuple[Choices, DataError | None]:
    """Add each refusal's flags, until the file is read or a refusal offers nothing new."""
    for _ in range(_MOST_REMEDIES):
        if not isinstance(error, Doubt) or choices.adding(error.remedy) == choices:
            break
        choices = choices.adding(error.remedy)
        try:
            _read(files, choices, check)
        except DataError as later:
            error = later
        else:
            return choices, None
    return choices, error


def _best_design(files: Files, given: Choices) -> Design | None:
    """Under the user's flags or, if they name no column of the file, under none."""
    for choices in (given, Choices(transpose=given.transpose)):
        with suppress(DataError):
            return design_of(filtered(files.table(given), choices), choices)
    return None
