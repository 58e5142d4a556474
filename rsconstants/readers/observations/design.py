"""The design of a file of results: one role for each column.

Flags set roles, and the rest are inferred. The reading, the "Read as" line and every refusal come
from this one value.
"""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.readers.observations.structure import first_rows, groups_of
from rsconstants.readers.observations.table import Column, Table

_MOST_SHOWN, _MOST_VALUES, _WIDEST = 30, 6, 40


class Role(StrEnum):
    CONSTANT = "constant"
    REPLICATION = "replication"
    STEP = "step"
    ENTITY = "agent"
    FACTOR = "factor"
    POOLED = "pooled factor"
    RESPONSE = "response"
    SYSTEM = "system"
    """The observations of one system, in wide form."""
    STATISTIC = "statistic"
    REMARK = "remark"


class Design(NamedTuple):
    table: Table
    """With a row for each run, or for each system's statistics."""
    roles: Mapping[int, Role]
    """By each column's place."""
    keys: Sequence[int] = ()
    """The factors that name the systems. The other factors follow from these."""
    unsure: Sequence[int] = ()
    """The columns whose role is only the likeliest."""

    def having(self, role: Role) -> list[Column]:
        return [one for one in self.table.every_column if self.roles.get(one.at) is role]

    def columns(self, places: Sequence[int]) -> list[Column]:
        by_place = {one.at: one for one in self.table.every_column}
        return [by_place[at] for at in places]

    def systems(self) -> tuple[Array, list[str]]:
        """Each row's system, and their names."""
        table, keys = self.table, self.columns(self.keys)
        for key in keys:
            table.require_readable(key)
        nameless = np.all([key.codes == 0 for key in keys], axis=0)
        if nameless.any() and not keys[0].texts[0]:
            place = table.place(int(nameless.argmax()), keys[0])
            raise DataError(f"{place} is empty: each observation needs its system's name.")
        systems = groups_of(keys, len(table.lines))
        rows = first_rows(systems)
        if len(keys) == 1:
            return systems, [keys[0].text(row) for row in rows]
        return systems, [", ".join(f"{key.title}={key.text(row)}" for key in keys) for row in rows]

    def take(self, rows: Array) -> "Design":
        return self._replace(table=self.table.take(rows))

    def shown(self) -> str:
        """The roles as a table. Of very many columns, the last responses are left out."""
        columns = [one for one in self.table.every_column if one.at in self.roles]
        lesser = (Role.RESPONSE, Role.SYSTEM, Role.CONSTANT, Role.STATISTIC, Role.REMARK)
        kept = sorted(columns, key=lambda one: self.roles[one.at] in lesser)[:_MOST_SHOWN]
        rows = [("column", "role", "values")]
        for column in sorted(kept, key=lambda one: one.at):
            role = (
                f"{self.roles[column.at]}?" if column.at in self.unsure else self.roles[column.at]
            )
            rows.append((_short(column.title), role, _values(column, self.roles[column.at])))
        left, middle = (max(len(row[at]) for row in rows) for at in (0, 1))
        lines = [f"  {name:{left}}  {role:{middle}}  {text}".rstrip() for name, role, text in rows]
        if len(kept) < len(columns):
            lines.append(f"  and {len(columns) - len(kept):,} more columns")
        return "\n".join(lines)


def _values(column: Column, role: Role) -> str:
    numbers = column.numbers[np.isfinite(column.numbers)]
    is_listed = role is Role.FACTOR and column.count <= _MOST_VALUES
    if len(numbers) and column.is_numeric and column.count > 1 and not is_listed:
        return f"{numbers.min():.6g} to {numbers.max():.6g}"
    return ", ".join(map(_short, column.first_texts(_MOST_VALUES)))


def _short(text: str) -> str:
    text = " ".join(text.split()) or "(empty)"
    return text if len(text) <= _WIDEST else text[: _WIDEST - 3] + "..."
