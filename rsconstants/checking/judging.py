"""From printed values with their parameters to cells with their verdicts."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from rsconstants._errors import DomainError, Error
from rsconstants.checking.report import Cell
from rsconstants.checking.verdicts import Truth, excess, verdict
from rsconstants.constants.case import Solution
from rsconstants.constants.compute import achieved
from rsconstants.constants.constant import Constant, Progress
from rsconstants.readers.published.entries import Printed


class Judged(NamedTuple):
    cell: Cell
    safe_by: Decimal
    """How far the printed value is on the safe side of the true one."""
    error: float
    """The error estimate of the true value."""


def scaled(truth: Truth | Error, scale: float) -> Truth | Error:
    """For a table that prints a multiple of its constant. The product has its own rounding."""
    if scale == 1 or isinstance(truth, Error):
        return truth
    value, error, source = truth.solution
    return truth._replace(solution=Solution(value * scale, 2 * error, source))


def verdicts_of(
    printed: Sequence[Printed], decimals: Sequence[int], found: Sequence[Truth | Error]
) -> list[str]:
    """A cell that has no true value counts as wrong."""
    return [
        verdict(cell.number, places, truth.solution) if isinstance(truth, Truth) else "wrong"
        for cell, places, truth in zip(printed, decimals, found, strict=True)
    ]


def judge(
    constant: Constant,
    printed: Sequence[Printed],
    decimals: Sequence[int],
    found: Sequence[Truth | Error],
    scale: float = 1.0,
    progress: Progress | None = None,
) -> dict[int, Judged]:
    """The cells that have a true value, by position. `found` is already `scaled`."""
    known = {at: truth for at, truth in enumerate(found) if isinstance(truth, Truth)}
    pstars = _achieved(constant, printed, known, scale, progress)
    judged = {}
    for at, truth in known.items():
        number, solution = printed[at].number, truth.solution
        word = verdict(number, decimals[at], solution)
        safe_by = constant.safe_side(truth.parameters) * excess(number, solution)
        cell = Cell(
            printed[at].place,
            truth.parameters,
            number,
            decimals[at],
            solution.value,
            word,
            word == "wrong" and safe_by < 0,
            pstars.get(at),
        )
        judged[at] = Judged(cell, safe_by, solution.error)
    return judged


def _achieved(
    constant: Constant,
    printed: Sequence[Printed],
    known: dict[int, Truth],
    scale: float,
    progress: Progress | None,
) -> dict[int, float]:
    """By position, the P* that a printed value gives, where that is defined and fits in a float."""
    valid = [at for at in known if known[at].solution.value and 0 <= printed[at].number < 1e300]
    values = [float(printed[at].number) / scale for at in valid]
    try:
        pstars = achieved(constant, [known[at].case for at in valid], values, progress)
    except DomainError:
        return {}
    return dict(zip(valid, pstars, strict=True))
