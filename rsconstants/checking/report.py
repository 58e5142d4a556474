"""What `check` found, and its text."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rsconstants.constants.parameters import ParameterValue
from rsconstants.readers.published.entries import Problem
from rsconstants.text import counted, harmless, list_limit, settings, wrapped

VERDICTS = ("correct", "close", "wrong")


@dataclass(frozen=True, slots=True)
class Cell:
    """One printed value. `value` is None for a cell whose parameters, as labelled, have none."""

    place: str
    parameters: dict[str, ParameterValue]
    printed: Decimal
    decimals: int
    value: Any
    """A float or an int, or with `digits` an `mpmath.mpf`."""
    verdict: str
    unsafe: bool
    achieved_pstar: float | None

    @property
    def relative_error(self) -> float:
        """(printed − true)/true. It is kept finite, for JSON: 1 if the true value is 0 or inf."""
        if self.value is None or self.printed == Decimal(self.value):
            return 0.0
        true = float(self.value)
        if not 0 < abs(true) < 1e308:
            return 1.0
        return max(-1e300, min(1e300, float(self.printed - Decimal(self.value)) / abs(true)))


@dataclass(frozen=True)
class Report:
    """The verdicts on a table. `str` gives the report that the command prints."""

    title: str
    """The constant's name in words."""
    cells: list[Cell]
    """Each has `place`, `parameters`, `printed`, `decimals`, the true `value`, `verdict`,
    `unsafe`, `achieved_pstar` and `relative_error`."""
    problems: list[Problem]
    """Cells that could not be read, or lie outside the domain: `place`, `printed`, `reason`."""
    diagnosis: str | None
    """The mix-up that would explain the wrong cells, if there is one."""
    notes: list[str]
    """Remarks on the table as a whole, such as how it is rounded."""
    read_as: str
    """How the file was read."""
    skipped: Sequence[Problem] = ()
    """Numbers that are neither values nor labels, and other tables, each with the reason."""
    passed: bool = True
    """Whether the command exits with 0: no cell is wrong or, under `strict`, left unchecked."""
    unchecked: int = 0
    """How many values were not checked: those of `problems`, and of tables that were left out."""
    unread: int = 0
    """How many pages, worksheets or other parts were not read. `skipped` names them."""

    @property
    def summary(self) -> dict[str, int]:
        """How many cells are correct, close and wrong."""
        return summary_of(self.cells)

    def __str__(self) -> str:
        return as_text(self, everything=False)


def summary_of(cells: Sequence[Cell]) -> dict[str, int]:
    return {word: sum(cell.verdict == word for cell in cells) for word in VERDICTS}


def as_text(report: Report, everything: bool) -> str:
    """The summary, then the cells that need attention, worst first."""
    first = f"{report.title}, {tally(report.cells, report.unchecked)}"
    if report.unread:
        first += f"; {counted(report.unread, 'part')} of the file not read"
    lines = [first]
    if report.diagnosis:
        lines.append(f"Diagnosis: {report.diagnosis}")
    lines += [*report.notes, wrapped(f"Read as: {report.read_as}.")]
    lines += listing(report.cells, report.problems, everything)
    if everything and report.skipped:
        lines += ["", "Skipped:", *map(_problem_line, report.skipped)]
    return harmless("\n".join(lines))


def tally(cells: Sequence[Cell], unchecked: int) -> str:
    """`16 cells: 15 correct, 0 close, 1 wrong (1 unsafe)`."""
    words = ", ".join(f"{count:,} {word}" for word, count in summary_of(cells).items())
    if unsafe := sum(cell.unsafe for cell in cells):
        words += f" ({unsafe:,} unsafe)"
    if unchecked:
        words += f"; {unchecked:,} not checked"
    return f"{counted(len(cells), 'cell')}: {words}"


def listing(cells: Sequence[Cell], problems: Sequence[Problem], everything: bool) -> list[str]:
    """The cells that need attention, worst first, and those that were not checked."""
    from tabulate import tabulate

    listed = [cell for cell in cells if everything or cell.verdict != "correct"]
    listed.sort(
        key=lambda cell: (VERDICTS.index(cell.verdict), cell.unsafe, abs(cell.relative_error)),
        reverse=True,
    )
    limit = list_limit(everything)
    varying = {
        name
        for cell in cells
        for name, value in cell.parameters.items()
        if value != cells[0].parameters.get(name)
    }
    rows = [_row(cell, varying) for cell in listed[:limit]]
    lines = []
    if rows:
        headers = ["place", "parameters", "printed", "true", "verdict", "achieves P*"]
        lines += ["", tabulate(rows, headers, "simple", disable_numparse=True)]
    if problems:
        lines += ["", "Not checked:", *map(_problem_line, problems[:limit])]
    if hidden := len(listed) - len(rows) + len(problems) - len(problems[:limit]):
        lines += ["", f"{hidden:,} more are not shown: --all lists every cell."]
    return lines


def _row(cell: Cell, varying: set[str]) -> list[str]:
    names = [name for name in cell.parameters if name in varying or not varying]
    return [
        cell.place,
        settings(names, [cell.parameters[name] for name in names]),
        str(cell.printed),
        "none" if cell.value is None else f"{Decimal(cell.value):.{_shown_decimals(cell)}f}",
        f"{cell.verdict}, unsafe" if cell.unsafe else cell.verdict,
        "" if cell.achieved_pstar is None else _probability(cell.achieved_pstar),
    ]


def _problem_line(problem: Problem) -> str:
    printed = f" {problem.printed[:60]!r}:" if problem.printed else ""
    return f"  {problem.place}:{printed} {problem.reason}"


def _shown_decimals(cell: Cell) -> int:
    """Two more decimals than were printed, as far as the true value is known."""
    if isinstance(cell.value, int):
        return 0
    # A float is good to 13 significant digits. A longer value is computed to at most 100.
    known = 12 - Decimal(cell.value).adjusted() if isinstance(cell.value, float) else 100
    return max(0, min(cell.decimals + 2, known))


def _probability(pstar: float) -> str:
    """With three significant digits of 1 − P*, but no fewer than 5 decimals or more than 13."""
    return f"{pstar:.{min(13, max(5, 2 - Decimal(1 - pstar).adjusted()))}f}"
