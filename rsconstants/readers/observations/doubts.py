"""Refuse a design that leaves a role in doubt, and say which flags would settle it."""

import numpy as np

from rsconstants._errors import DataError
from rsconstants.readers.observations import structure, transposing, words
from rsconstants.readers.observations.choices import Choices, Doubt
from rsconstants.readers.observations.design import Design, Role
from rsconstants.readers.observations.steps import remedy_for
from rsconstants.readers.observations.structure import divides, groups_of
from rsconstants.readers.observations.table import Column, listed

_IF_SYSTEMS = "If it is a system, list them all with --systems."
_UNLIKE = 10
"""Levels whose typical values differ by this factor are different measures, and not systems."""


def require_clear(design: Design, choices: Choices) -> None:
    if design.having(Role.SYSTEM) and choices.systems:
        return
    _refuse_across(design, choices)
    _refuse_log(design, choices)
    _refuse_agents(design, choices)
    for column in design.columns(design.unsure):
        _refuse_unsure(design, column)
    if design.having(Role.SYSTEM):
        return
    if not design.keys:
        raise DataError(
            "no column tells systems apart, so the file holds 1 system. If a column does, name it "
            "with --system-column. If each system has a file of its own, give them all."
        )
    if not (responses := responses_of(design, choices)):
        raise DataError("no column is left to hold the observations: name it with --response.")
    _refuse_factors(design, choices, responses[0])
    _refuse_responses(design, choices, responses)


def _refuse_across(design: Design, choices: Choices) -> None:
    if choices.response or choices.transpose:
        return
    across = transposing.numbered_headings(design.table)
    names = [one for one in design.table.columns if one.is_name and not one.recurs]
    if across and (transposing.names_runs(across[0]) or names):
        raise Doubt(
            f"the columns {across[0]!r} to {across[-1]!r} look like replications, with a system in "
            "each row. If so, give --transpose. If they are systems, list them with --systems.",
            transpose=True,
        )


def _refuse_log(design: Design, choices: Choices) -> None:
    """In a log, most rows have no result, and a column of words says which rows do."""
    if not choices.response or choices.drop_missing:
        return
    missing = design.table.find(choices.response).missing
    if not len(missing) / 2 < missing.sum() < len(missing):
        return
    for column in design.table.columns:
        is_kind = column.is_name and column.recurs
        if is_kind and not divides(missing, structure.in_order(column.levels)):
            raise DataError(
                f"most rows have no {choices.response!r}, and {column.title!r} says which do: the "
                "file is a log with several kinds of row. Keep one kind with --where. If factors "
                "stand in rows of their own, export a table with a row for each run instead."
            )


def _refuse_agents(design: Design, choices: Choices) -> None:
    size = len(design.table.lines)
    marks = [
        one for one in design.having(Role.REPLICATION) if not words.says(words.INDEX, one.name)
    ]
    moments = groups_of([*design.having(Role.FACTOR), *design.having(Role.STEP), *marks], size)
    for agent in design.having(Role.ENTITY):
        if not divides(agent.levels, moments):
            continue
        message = (
            f"the column {agent.title!r} suggests a row for each agent or entity, and those of one "
            "run are not replications: average them within each run first. If it numbers the "
            "replications, give --replication-column."
        )
        # One agent's rows will do for a response that all of them share.
        shared = [one for one in responses_of(design, choices) if not divides(one.levels, moments)]
        is_throughout = np.count_nonzero(agent.levels == agent.levels[0]) == moments.max() + 1
        if shared and is_throughout:
            raise Doubt(message, where=f"{agent.title}={agent.text(0)}", response=shared[0].title)
        raise DataError(message)


def _refuse_unsure(design: Design, column: Column) -> None:
    role = design.roles.get(column.at)
    if role is Role.STEP:
        raise Doubt(
            f"the column {column.title!r} looks like time, and the steps of a run are not "
            "replications. --step-column takes the last step of each run. If each row is a run of "
            f"its own, give --ignore-column. {_IF_SYSTEMS}",
            **remedy_for(column),
        )
    if role is Role.REPLICATION:
        raise _unsure_replication(design, column)
    if role is Role.REMARK:
        raise _words_among_systems(design, column)


def _unsure_replication(design: Design, column: Column) -> DataError:
    name = column.title
    if design.having(Role.SYSTEM):
        message = f"the column {name!r} counts up, so it may number the replications."
        return Doubt(f"{message} {_IF_SYSTEMS}", replication_column=name)
    message = (
        f"no two rows have the same factors, unless {name!r} names the replications. Name the "
        "column that does with --replication-column. If none does, export several runs of each "
        "system."
    )
    has_rival = any(_is_as_likely(key, column) for key in design.columns(design.keys))
    if has_rival or (column.is_setting and not column.counts_up):
        return DataError(message)
    return Doubt(message, replication_column=name)


def _is_as_likely(factor: Column, replication: Column) -> bool:
    """Whether the factor could just as well be the one that names the replications."""
    if factor.counts_up:
        return 2 * factor.count >= replication.count
    return not replication.counts_up and factor.count >= replication.count


def _words_among_systems(design: Design, column: Column) -> DataError:
    row = int(column.missing.argmin())
    message = (
        f"the column {column.title!r} holds no numbers, so it is not a system: "
        f"{design.table.place(row, column)} is {column.text(row)[:40]!r}."
    )
    if column.at == 0 and column.count > 1 and not column.text(0)[:1].isdigit():
        return DataError(f"{message} If it names a system in each row, give --transpose.")
    return Doubt(
        f"{message} Leave it out, or list the systems with --systems.", ignore_column=column.title
    )


def _refuse_factors(design: Design, choices: Choices, response: Column) -> None:
    keys = design.columns(design.keys)
    titles = [one.title for one in keys]
    unnamed = [one for one in design.having(Role.FACTOR) if one.title not in choices.claimed]
    for column in unnamed:
        if len(keys) > 1 and _names_measures(column, response):
            raise Doubt(
                f"the column {column.title!r} seems to say what each row measures, so each system "
                "has several series. Choose one with --where. If it is a factor, give "
                "--system-column.",
                where=f"{column.title}={column.text(0)}",
            )
    added = [one for one in keys if one in unnamed]
    if added and choices.system_column:
        raise Doubt(
            f"the rows of one system differ in {listed(added)}, which would be pooled. Name every "
            "factor with --system-column, or keep one level with --where.",
            system_column=titles,
        )
    if unsure := [one for one in keys if one.at in design.unsure]:
        raise Doubt(
            f"it is unclear whether {listed(unsure)} divides the systems. If so, name every factor "
            "with --system-column. If not, give --ignore-column.",
            system_column=titles,
        )


def _refuse_responses(design: Design, choices: Choices, responses: list[Column]) -> None:
    if choices.response or sum(words.says(words.VALUE, one.name) for one in responses) == 1:
        return
    if len(responses) > 1:
        raise Doubt(
            f"the file has {len(responses)} responses. Choose one with --response. If they are "
            "systems, list them with --systems.",
            response=responses[0].title,
        )
    keys = design.columns(design.keys)
    if not choices.system_column and not any(one.is_name for one in keys):
        raise Doubt(
            f"the column {keys[0].title!r} repeats a few values, so it may be a factor. If so, "
            f"give --response or --system-column. {_IF_SYSTEMS}",
            response=responses[0].title,
        )


def responses_of(design: Design, choices: Choices) -> list[Column]:
    """The likeliest first. A column of constants or of words is one only if there is no other."""
    if choices.response:
        return [design.table.find(choices.response)]
    constants = [one for one in design.having(Role.CONSTANT) if one.is_numeric]
    return sorted(
        design.having(Role.RESPONSE) or constants or design.having(Role.REMARK),
        key=lambda one: (not words.says(words.VALUE, one.name), one.missing.any(), one.is_whole),
    )


def _names_measures(factor: Column, response: Column) -> bool:
    if factor.is_numeric:
        return False
    if words.says(words.MEASURE, factor.name):
        return True
    if words.words_of(factor.name) not in ("name", "variable", "key"):
        return False
    levels = structure.in_order(factor.levels)
    sizes = np.nan_to_num(np.abs(response.numbers), posinf=0)
    typical = np.bincount(levels, sizes) / np.bincount(levels)
    return words.says(words.VALUE, response.name) and typical.max() > _UNLIKE * typical.min()
