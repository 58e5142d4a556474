"""What the flags say about a file of results, and the refusals that another flag may cure."""

import shlex
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypedDict, Unpack

from rsconstants._errors import DataError, DomainError
from rsconstants.constants.vocabulary import as_flag

Names = str | Sequence[str] | None


class Reading(TypedDict, total=False):
    """The keywords for reading a file, each named after its flag."""

    systems: Names
    system_column: Names
    response: str | None
    where: Names | Mapping[str, object]
    replication_column: str | None
    step_column: str | None
    ignore_column: Names
    header: bool | None
    decimal_mark: str | None
    sheet: str | None
    encoding: str | None
    transpose: bool
    drop_missing: bool


class Choices(NamedTuple):
    systems: Sequence[str] = ()
    system_column: Sequence[str] = ()
    response: str | None = None
    where: Sequence[str] = ()
    replication_column: str | None = None
    step_column: str | None = None
    ignore_column: Sequence[str] = ()
    header: bool | None = None
    decimal_mark: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    transpose: bool = False
    drop_missing: bool = False
    by: Sequence[str] = ()
    sizes: Sequence[int] = ()
    paired: bool = False
    """Whether the j-th observations of the systems will be used together."""

    @classmethod
    def of(cls, given: Reading) -> "Choices":
        if unknown := set(given).difference(Reading.__annotations__):
            raise DomainError(f"there is no parameter {min(unknown)}.")
        marks = {None: None, "point": ".", "comma": ","}
        if given.get("decimal_mark") not in marks:
            raise DomainError("decimal_mark must be point or comma.")
        where, header = given.get("where"), given.get("header")
        if isinstance(where, Mapping):
            where = [f"{name}={value}" for name, value in where.items()]
        return cls(
            as_names(given.get("systems")),
            as_names(given.get("system_column")),
            _text(given.get("response")),
            as_names(where),
            _text(given.get("replication_column")),
            _text(given.get("step_column")),
            as_names(given.get("ignore_column")),
            None if header is None else as_flag("header", header),
            marks[given.get("decimal_mark")],
            given.get("sheet"),
            given.get("encoding"),
            as_flag("transpose", given.get("transpose", False)),
            as_flag("drop_missing", given.get("drop_missing", False)),
        )

    @property
    def claimed(self) -> list[str | None]:
        """The columns that the flags give a role other than that of the replication."""
        return [*self.systems, *self.system_column, *self.by, self.response, self.step_column]

    def adding(self, more: Reading) -> "Choices":
        """Lists grow. Any other flag is set only if it was not given."""
        merged: list[object] = []
        for old, new in zip(self, Choices.of(more), strict=True):
            if isinstance(old, tuple | list) and isinstance(new, tuple):
                merged.append(tuple(dict.fromkeys([*old, *new])))
            else:
                merged.append(new if old is None or new is True else old)
        return Choices._make(merged)

    def flags_beyond(self, given: "Choices") -> str:
        """The flags to add to those given."""
        words = []
        for name in Reading.__annotations__:
            flag = name.replace("_", "-")
            old, new = getattr(given, name), getattr(self, name)
            if new == old:
                continue
            if isinstance(new, bool):
                words.append(f"--{flag}" if new else f"--no-{flag}")
                continue
            for value in as_names(new):
                if value not in as_names(old):
                    words += [f"--{flag}", value]
        return shlex.join(words)


def _text(name: object) -> str | None:
    return None if name is None else str(name)


def as_names(names: Names) -> tuple[str, ...]:
    if names is None:
        return ()
    return (str(names),) if isinstance(names, str | int) else tuple(map(str, names))


class Doubt(DataError):
    """A refusal with a `remedy`: the flags that would settle it, not yet tried on the file."""

    def __init__(self, message: str, **remedy: Unpack[Reading]) -> None:
        super().__init__(message)
        self.remedy = remedy


def within(where: str, error: DataError) -> Doubt:
    """The same refusal, of one file or one level among several."""
    return Doubt(f"{where}, {error}", **(error.remedy if isinstance(error, Doubt) else Reading()))


class Refusal(DataError):
    """A refusal as the user sees it. `flags` were tried on the file, and read it."""

    def __init__(self, message: str, flags: str) -> None:
        super().__init__(message, flags)
        self.message, self.flags = message, flags

    def __str__(self) -> str:
        way_out = f"\n\nIt can be read with `{self.flags}`." if self.flags else ""
        return self.message + way_out
