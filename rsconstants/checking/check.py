"""`check`: from a file to a report."""

import math
import statistics
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from rsconstants._errors import DataError, DomainError
from rsconstants.checking.diagnosis import diagnose
from rsconstants.checking.precision import decimals_of
from rsconstants.checking.report import Cell, Report
from rsconstants.checking.verdicts import Truth, excess, truths, verdict
from rsconstants.constants import catalogue
from rsconstants.constants.compute import achieved
from rsconstants.constants.constant import Constant, Progress, refuse_both
from rsconstants.constants.parameters import clean
from rsconstants.readers.files import Source, read_sheet
from rsconstants.readers.published import Printed, Problem, read_table

_UNSAFE_WHEN_LARGE = ("mean_inner", "variance_outer")


def check(
    constant: str,
    file: Source,
    /,
    *,
    rows: str | Sequence[str] = (),
    columns: str | None = None,
    decimals: int | None = None,
    digits: int | None = None,
    sheet: str | None = None,
    cache: bool = True,
    progress: Progress | None = None,
    **parameters: Any,
) -> Report:
    """Judge every cell of a published table of this constant, at the precision printed.

    `file` is a path or an open file. `parameters`, `rows` and `columns` supply what it does not
    say; `decimals` overrides its precision; `digits` compares beyond double precision, using
    the disk cache unless `cache` is false; `sheet` picks a worksheet;
    `progress(done, total)` is called as values are computed.

    >>> import io
    >>> report = check("rinott", io.StringIO("k,h\\n2,2.452\\n10,3.785\\n"), n0=20, pstar=0.95)
    >>> report.summary
    {'correct': 1, 'close': 0, 'wrong': 1}
    >>> report.cells[1].unsafe, round(report.cells[1].achieved_pstar, 3)
    (True, 0.942)
    """
    entry = catalogue.find(constant)
    given = {name: value for name, value in parameters.items() if value is not None}
    entry.refuse_unknown(set(given) - {"dim", "bound"})
    refuse_both(given)
    flags = {name: clean(name, value) for name, value in given.items()}
    digits = None if digits is None else clean("digits", digits)
    decimals = None if decimals is None else clean("decimals", decimals)
    names = rows.split(",") if isinstance(rows, str) else rows
    printed, problems, how = read_table(read_sheet(file, sheet), entry, flags, names, columns)
    if not printed:
        raise _nothing(problems, how)

    places, precision = (
        decimals_of(printed)
        if decimals is None
        else ([decimals] * len(printed), f"{decimals} decimals, as asked")
    )
    found = truths(entry, [cell.parameters for cell in printed], digits, cache, progress)
    verdicts = {
        at: verdict(printed[at].number, places[at], truth.solution)
        for at, truth in enumerate(found)
        if isinstance(truth, Truth)
    }
    failed = [at for at in range(len(printed)) if verdicts.get(at, "wrong") == "wrong"]
    diagnosis = diagnose(entry, printed, places, failed)
    pstars = _achieved(entry, printed, found, progress)

    cells, judged = [], []
    for at, (cell, truth) in enumerate(zip(printed, found, strict=True)):
        if isinstance(truth, Truth):
            gap = excess(cell.number, truth.solution)
            unsafe = verdicts[at] == "wrong" and (gap > 0) == (
                truth.case.bound in _UNSAFE_WHEN_LARGE
            )
            cells.append(
                Cell(
                    cell.place,
                    truth.parameters,
                    cell.number,
                    places[at],
                    truth.solution.value,
                    verdicts[at],
                    unsafe,
                    pstars.get(at),
                )
            )
            judged.append((cells[-1], gap, truth.solution.error))
        elif diagnosis and diagnosis.verdicts[at] != "wrong":
            # Its labels make no sense, and the diagnosis says why.
            labels = {
                name: float(value) if isinstance(value, Decimal) else value
                for name, value in cell.parameters.items()
            }
            cells.append(
                Cell(cell.place, labels, cell.number, places[at], None, "wrong", False, None)
            )
        else:
            problems.append(Problem(cell.place, cell.text, str(truth)))
    if not cells:
        raise _nothing(problems, how)
    notes = [] if diagnosis else [*_digits_that_hold(cells), *_rounding(judged)]
    notes += _repeats(cells)
    if any(error * 10.0 ** min(cell.decimals, 200) > 1 for cell, _, error in judged):
        notes.append("More digits are printed than were compared: --digits N compares up to 100.")
    return Report(
        entry.title,
        cells,
        problems,
        diagnosis.words if diagnosis else None,
        notes,
        f"{how}; {precision}",
    )


def _nothing(problems: Sequence[Problem], how: str) -> DataError:
    if problems:
        return DataError(
            f"there is nothing to check in the file ({how}). At {problems[0].place}: "
            f"{problems[0].reason}"
        )
    return DataError(
        f"there is nothing to check in the file ({how}): no values were found under a header that "
        "names the parameters. If the table has no names, give --rows and --columns."
    )


def _achieved(
    constant: Constant, printed: Sequence[Printed], found: Sequence[Any], progress: Progress | None
) -> dict[int, float]:
    """By position, the P* that a printed value gives, where that is defined."""
    valid = [
        at
        for at, truth in enumerate(found)
        if isinstance(truth, Truth) and truth.solution.value and 0 <= printed[at].number < 1e300
    ]
    try:
        pstars = achieved(
            constant,
            [found[at].case for at in valid],
            [float(printed[at].number) for at in valid],
            progress,
        )
    except DomainError:
        return {}
    return dict(zip(valid, pstars, strict=True))


def _digits_that_hold(cells: Sequence[Cell]) -> list[str]:
    wrong = [cell for cell in cells if cell.verdict == "wrong" and cell.relative_error]
    if len(wrong) < max(2, len(cells) / 5):
        return []
    hold = [max(0, math.floor(-math.log10(abs(cell.relative_error)))) for cell in wrong]
    shown = statistics.median_low(cell.decimals + cell.printed.adjusted() + 1 for cell in wrong)
    typical, worst = (
        statistics.median_low(hold),
        max(wrong, key=lambda cell: abs(cell.relative_error)),
    )
    percent = abs(worst.relative_error) * 100
    notes = [
        f"The worst cell is {percent:{'.2g' if percent < 10 else ',.0f'}}% too "
        f"{'large' if worst.relative_error > 0 else 'small'}."
    ]
    if 2 <= typical < shown:
        notes.append(
            f"About {shown} digits are printed; in the wrong cells typically {typical} digits "
            f"hold, and at worst {min(hold)}."
        )
    return notes


def _repeats(cells: Sequence[Cell]) -> list[str]:
    first: dict[object, Cell] = {}
    for cell in cells:
        earlier = first.setdefault(frozenset(cell.parameters.items()), cell)
        if earlier.printed != cell.printed and "wrong" in (cell.verdict, earlier.verdict):
            return [
                f"Caution: {earlier.place} and {cell.place} were read with the same parameters. "
                "A heading or label between them may not have been understood."
            ]
    return []


def _rounding(judged: Sequence[tuple[Cell, Decimal, float]]) -> list[str]:
    near = [(cell, gap) for cell, gap, _ in judged if cell.verdict != "wrong"]
    close = sum(cell.verdict == "close" for cell, _ in near)
    if len(near) >= max(5, 0.8 * len(judged)) and close >= 2:
        if all(gap >= 0 for _, gap in near):
            return ["The table is consistently rounded up, which keeps the guarantee."]
        if all(gap <= 0 for _, gap in near):
            return [
                "The table is consistently truncated (rounded down), so it falls just short of P*."
            ]
    return []
