"""What `identify` found."""

from dataclasses import dataclass

from rsconstants.checking.report import Cell, summary_of
from rsconstants.constants.parameters import ParameterValue
from rsconstants.readers.published.entries import Problem


@dataclass(frozen=True)
class OtherReading:
    """A reading that the digits cannot tell from the one that was given."""

    constant: str
    alpha: float
    parameters: dict[str, ParameterValue]
    scale: float
    words: str


@dataclass(frozen=True)
class IdentifiedTable:
    """The cells of one constant at one level, in one table of a file. Its fields are JSON keys."""

    file: str
    """The file's path, or - for an open file."""
    place: str
    """Where its first and last cells are."""
    constant: str
    """The name of the constant's command."""
    alpha: float
    """1 − P*."""
    parameters: dict[str, ParameterValue]
    """The other parameters that hold for the whole table."""
    labels: dict[str, list[ParameterValue]]
    """The parameters that vary, the slowest first, each with its values in order."""
    scale: float
    """The table prints the constant times this: 1, √2 or 1/√2."""
    cells: list[Cell]
    """As `check` gives them, with the labels that were inferred."""
    problems: list[Problem]
    """Its numbers that fit no label, or cannot be read: `place`, `printed`, `reason`."""
    notes: list[str]
    """Remarks on the table as a whole, such as how many of its digits hold."""
    also_fits: list[OtherReading]
    """Readings that the digits cannot tell from this one: `constant`, `alpha`, `parameters`,
    `scale`, and the same in `words`."""
    conflicts: list[str]
    """Where the file's own labels, title or comment say something else."""
    command: str | None
    """The `check` command that reads it so, if any flags can."""

    @property
    def summary(self) -> dict[str, int]:
        """How many cells are correct, close and wrong."""
        return summary_of(self.cells)
