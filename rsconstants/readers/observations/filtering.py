"""Keep the rows that --where asks for, once every row has its system's name."""

import re

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.readers.observations.choices import Choices
from rsconstants.readers.observations.names import composed
from rsconstants.readers.observations.table import Column, Table
from rsconstants.readers.observations.words import SYSTEM, says


def filtered(table: Table, choices: Choices) -> Table:
    """With only the rows of --where, and with names that are given once filled down."""
    table = table._replace(columns=[_filled_down(one, table, choices) for one in table.columns])
    for condition in choices.where:
        column, kept = _matching(table, condition)
        if column.title not in choices.claimed:
            table = table._replace(columns=[one for one in table.columns if one is not column])
        table = table.take(np.flatnonzero(kept), f"{kept.sum():,} rows with {condition}")
    may_use_any = not choices.systems and not choices.response
    for column in table.columns:
        may_be_used = may_use_any or column.title in choices.claimed
        if may_be_used and column.title not in choices.ignore_column:
            table.require_readable(column)
    return table


def _filled_down(column: Column, table: Table, choices: Choices) -> Column:
    """A system's name that is given once stands for the rows below it."""
    is_given = column.title in choices.system_column
    follows_names = any(one.is_name for one in table.columns if one.at < column.at)
    is_first_of_words = not column.is_numeric and not follows_names
    if not (is_given or is_first_of_words or says(SYSTEM, column.name)):
        return column
    filled = np.flatnonzero(column.codes)
    has_gaps_below = 0 < len(filled) < len(column.codes) and filled[0] == 0
    if not has_gaps_below or column.count <= len(filled):  # If a name recurs, gaps are mistakes.
        return column
    if column.is_numeric and not column.is_whole and not is_given:
        return column
    return column.take(filled[np.cumsum(column.codes != 0) - 1])


def _matching(table: Table, condition: str) -> tuple[Column, Array]:
    cuts = [at for at, mark in enumerate(condition) if mark == "="]  # A name may hold = too.
    if not cuts:
        raise DataError(f"--where {condition} is not allowed: write COLUMN=VALUE.")
    titles = {column.title for column in table.columns}
    cut = next((at for at in cuts if condition[:at].strip() in titles), cuts[0])
    column, wanted = table.find(condition[:cut].strip()), condition[cut + 1 :].strip()
    kept = column.holds(composed(text) == composed(wanted) for text in column.texts)
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", wanted):
        kept |= column.numbers == float(wanted)
    if not kept.any():
        found = ", ".join(map(repr, column.first_texts(12)))
        raise DataError(f"no row has {condition}: the column has {found}.")
    return column, kept
