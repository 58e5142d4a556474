"""A design while it is being worked out. Columns stop being free as they get their roles."""

from collections.abc import Iterable, Sequence

from rsconstants.readers.observations import steps, words
from rsconstants.readers.observations.choices import Choices
from rsconstants.readers.observations.design import Design, Role
from rsconstants.readers.observations.replications import counters_of, numbering
from rsconstants.readers.observations.structure import divides, groups_of, split
from rsconstants.readers.observations.table import Column, Table


class Draft:
    """It starts with the roles that the flags give, and the counters."""

    def __init__(self, table: Table, choices: Choices) -> None:
        self.table, self.choices, self.size = table, choices, len(table.lines)
        self.by = [table.find(name) for name in choices.by]
        self.given = [table.find(name) for name in choices.system_column]
        self.ignored = [table.find(name) for name in choices.ignore_column]
        self.roles = dict.fromkeys(self.ignored, Role.REMARK)
        self.roles |= dict.fromkeys(counters_of(table, choices), Role.REPLICATION)
        if choices.step_column:
            self.roles[table.find(choices.step_column)] = Role.STEP
        if choices.response:
            self.roles[table.find(choices.response)] = Role.RESPONSE
        self.unsure: list[Column] = []
        self.systems = groups_of([], self.size)
        """Each row's combination of the factors so far."""
        self.add_factors([*self.by, *self.given])
        self.numbers = numbering(self.having(Role.REPLICATION), self.size)
        self.labels = groups_of(self.numbers, self.size)
        """Each row's replication, by those `numbers`."""

    def having(self, role: Role) -> list[Column]:
        return [column for column, own in self.roles.items() if own is role]

    @property
    def factors(self) -> list[Column]:
        """Those that tell systems apart, which the columns of --by do not."""
        return [one for one in self.having(Role.FACTOR) if one not in self.by]

    @property
    def free(self) -> list[Column]:
        return [one for one in self.table.columns if one not in self.roles]

    @property
    def candidates(self) -> list[Column]:
        """The free columns that could be factors, the best names for systems first."""
        found = (one for one in self.free if one.is_spelled and one.count > 1 and one.recurs)
        return best_names(filter(may_be_factor, found))

    def divides(self, column: Column) -> bool:
        return not column.is_spelled or divides(column.levels, self.systems)

    def add_factors(self, columns: Sequence[Column], role: Role = Role.FACTOR) -> None:
        self.roles |= dict.fromkeys(columns, role)
        for column in columns:
            self.systems = split(self.systems, column.levels)

    def add_unsure(self, column: Column, role: Role) -> None:
        if role is Role.FACTOR:
            self.add_factors([column])
        self.roles[column] = role
        self.unsure.append(column)

    def finished(self, keys: Sequence[Column]) -> Design:
        roles = {column.at: role for column, role in self.roles.items()}
        return Design(self.table, roles, [one.at for one in keys], [one.at for one in self.unsure])


def best_names(columns: Iterable[Column]) -> list[Column]:
    """Of columns that follow from each other, the first in this order names the systems."""

    def rank(column: Column) -> tuple[int, ...]:
        is_measure = words.says(words.MEASURE, column.name)
        return not column.is_name, is_measure, not column.is_setting, column.at

    return sorted(columns, key=rank)


def may_be_factor(column: Column) -> bool:
    """Steps and agents go with every replication, as factors do. Only their names tell."""
    is_value = column.is_numeric and words.says(words.VALUE, column.name)
    return not (is_value or steps.may_be_step(column) or is_entity(column))


def is_entity(column: Column) -> bool:
    return words.says(words.ENTITY, column.name) and (column.is_whole or not column.is_numeric)
