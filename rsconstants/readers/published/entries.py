"""What the cells of a published table turn into, and the faults that stop a reading."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from rsconstants._errors import DataError
from rsconstants.constants.parameters import ParameterValue
from rsconstants.readers.sheet import Row

Setting = tuple[str, str]
"""A parameter's name and the text of its value."""
Settings = tuple[Setting, ...]
Label = Decimal | ParameterValue
"""A parameter's value as a file or a flag gives it. It may lie outside the domain."""
UNNAMED = "?"
"""The name of a label, while it is not known which parameter that label is."""
UNSURE_LEVEL = "unsure_level"
"""The name of a label headed `p` or `level`. Its values will show whether it is P*, k or k − 1."""
P = "p"
"""That heading, in messages. A constant may also have a parameter of its own with this name."""
LONE_NUMBER = "it stands alone on its line, as a page number does"


def in_words(names: Iterable[str]) -> str:
    """The names of some labels, for a message."""
    return ", ".join(P if name == UNSURE_LEVEL else name for name in names)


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
    parameters: dict[str, Label]
    block: int
    column: object
    row: object
    """`block`, `column` and `row` group the cells. Each group may have its own precision."""


class Problem(NamedTuple):
    """A cell or row that could not be checked, or numbers that were skipped."""

    place: str
    printed: str
    reason: str


class Unclear(DataError):
    """The table cannot be read with these flags. Other flags may read it."""


class _AboutFlag(Unclear):
    def __init__(self, message: str, name: str = "") -> None:
        super().__init__(message)
        self.name = name


class MissingParameter(_AboutFlag):
    """Neither the file nor the flags give the parameter `name`."""


class Contradiction(_AboutFlag):
    """The flag `name` contradicts the file."""


class ConflictingTables(Unclear):
    """Several tables can be read, and give different values for the same parameters."""
