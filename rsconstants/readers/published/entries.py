"""What the cells of a published table turn into, and the faults that stop a reading."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from rsconstants._errors import DataError
from rsconstants.readers.sheet import Row

Setting = tuple[str, str]
"""A parameter's name and the text of its value."""
Settings = tuple[Setting, ...]
UNNAMED = "?"
"""The name of a label, while it is not known which parameter that label is."""
LONE_NUMBER = "it stands alone on its line, as a page number does"


class Entry(NamedTuple):
    """The text of one value, with the texts of its parameters.

    `titles` come from the text above the table. `own` come from its row's labels and its heading.
    """

    row: Row
    column: int
    text: str
    titles: Settings
    own: Settings
    group: tuple[int, int] = (0, 0)
    """The numbers of its block and of its column under the header."""


class Unplaced(NamedTuple):
    """A row, or one cell of it, that does not fit its labels."""

    row: Row
    column: int | None
    reason: str


class PassedOver(NamedTuple):
    """Cells that hold no value. They are labels, or are skipped for the `reason` given."""

    row: Row
    columns: Sequence[int]
    reason: str | None = None


Claim = Entry | Unplaced | PassedOver


class Printed(NamedTuple):
    """One value of the table. Its `parameters` are as printed, and may lie outside the domain."""

    place: str
    text: str
    number: Decimal
    parameters: dict[str, Any]
    block: int
    column: object
    row: object
    """`block`, `column` and `row` group the cells, since a group may have a precision of its
    own."""


class Problem(NamedTuple):
    """A cell or row that could not be checked, or numbers that were skipped."""

    place: str
    printed: str
    reason: str


class Unclear(DataError):
    """The table cannot be read with these flags. Other flags may read it."""


class MissingParameter(Unclear):
    """Neither the file nor the flags give the parameter `name`."""

    def __init__(self, message: str, name: str = "") -> None:
        super().__init__(message)
        self.name = name


class Contradiction(Unclear):
    """The flag `name` contradicts the file."""

    def __init__(self, message: str, name: str = "") -> None:
        super().__init__(message)
        self.name = name


class ConflictingTables(Unclear):
    """Several tables can be read, and give different values for the same parameters."""
