"""`check`: from a file to a report."""

import math
from collections.abc import Sequence
from decimal import Decimal

from rsconstants._errors import Error
from rsconstants.checking.arguments import Extent, extent, request_of
from rsconstants.checking.diagnosis import Diagnosis, diagnose
from rsconstants.checking.document import Document
from rsconstants.checking.judging import Judged, judge, verdicts_of
from rsconstants.checking.notes import notes_on
from rsconstants.checking.precision import decimals_of
from rsconstants.checking.refusing import refusal
from rsconstants.checking.report import Cell, Report
from rsconstants.checking.verdicts import Truth, truths
from rsconstants.constants import catalogue
from rsconstants.constants.constant import Constant, Progress
from rsconstants.constants.vocabulary import as_flag, clean
from rsconstants.readers.formats.reading import Selection, Source, bytes_of, sheet_of
from rsconstants.readers.published.entries import Printed, Problem, Unclear
from rsconstants.readers.published.reading import Table, read_table

_FEWEST_TO_REFUSE, _NEARLY_ALL = 4, 0.9
"""A table is refused as something else only if it has so many cells, and this share is wrong."""
_OTHER_SIZE, _OTHER_SIZE_IF_WHOLE = 5, 2
"""Its typical value must also be off by this factor.

A mix-up of levels or scales is seldom off by 5. Whole numbers are suspect already, as sample sizes.
A table that is nearer than this has its cells listed as wrong.
"""


def check(
    constant: str,
    file: Source,
    /,
    *,
    rows: str | Sequence[str] = (),
    columns: str | Sequence[str] | None = None,
    value_column: str | None = None,
    table: int | None = None,
    lines: Extent | None = None,
    pages: Extent | None = None,
    encoding: str | None = None,
    strict: bool = False,
    decimals: int | None = None,
    digits: int | None = None,
    sheet: str | None = None,
    cache: bool = True,
    progress: Progress | None = None,
    **parameters: object,
) -> Report:
    """Judge every cell of a published table of this constant, at the precision printed.

    `file` is a path, an open file or a DataFrame. `parameters` supply what it does not say: one
    value, or a list of the labels that it lacks. `rows` and `columns` say which run down and which
    across, and overrule its headings; `value_column` names the column of values in long form.
    `sheet`, `table`, `lines` and `pages` choose a part of it, the last two as (first, last) from 1.
    `decimals` overrides its precision; `digits` compares beyond double precision, using the disk
    cache unless `cache` is false. With `strict`, a report has not `passed` if anything was left
    unchecked. `progress(done, total)` is called as values are computed.

    >>> import io
    >>> report = check("rinott", io.StringIO("k,h\\n2,2.452\\n10,3.785\\n"), n0=20, pstar=0.95)
    >>> report.summary
    {'correct': 1, 'close': 0, 'wrong': 1}
    >>> report.cells[1].unsafe, round(report.cells[1].achieved_pstar, 3)
    (True, 0.942)
    """
    entry = catalogue.find(constant)
    request = request_of(entry, parameters, rows, columns, value_column, table)
    selection = Selection(sheet, encoding, extent("lines", lines), extent("pages", pages), True)
    digits = None if digits is None else clean("digits", digits)
    decimals = None if decimals is None else clean("decimals", decimals)
    strict, cache = as_flag("strict", strict), as_flag("cache", cache)
    data = bytes_of(file)
    document = Document(file, data, selection, sheet_of(data, selection))
    try:
        read = read_table(document.outline(entry), request)
        parameters_of_cells = [cell.parameters for cell in read.reading.cells]
        found = truths(entry, parameters_of_cells, digits, cache, progress)
        return _report(read, found, decimals, strict, progress)
    except Unclear as fault:
        raise refusal(document, entry, request, fault) from None


def _report(
    read: Table,
    found: Sequence[Truth | Error],
    decimals: int | None,
    strict: bool,
    progress: Progress | None,
) -> Report:
    constant, printed = read.outline.dialect.constant, read.reading.cells
    if decimals is None:
        places, precision = decimals_of(printed)
    else:
        places, precision = [decimals] * len(printed), f"{decimals} decimals, as asked"
    failed = [at for at, word in enumerate(verdicts_of(printed, places, found)) if word == "wrong"]
    diagnosis = diagnose(constant, read, places, failed)
    if not diagnosis:
        _refuse_other_quantity(constant, printed, found, len(failed))
    judged = judge(constant, printed, places, found, progress=progress)
    cells, outside = _cells(printed, places, found, judged, diagnosis)
    problems = [*read.reading.problems, *outside]
    if not cells:
        raise Unclear(
            f"there is nothing to check in the file ({read.how}). At {problems[0].place}: "
            f"{problems[0].reason}"
        )
    skipped, how = read.reading.skipped, [read.how, precision]
    if skipped:
        how.append(f"other numbers skipped on {len(skipped):,} of its lines (--all says why)")
    unread = [Problem(part.place, "", f"{part.reason}.") for part in read.outline.sheet.unread]
    notes = notes_on(cells, list(judged.values()), bool(diagnosis), read.left_out, unread)
    is_whole = not (problems or read.left_out or unread)
    return Report(
        constant.title,
        cells,
        problems,
        diagnosis.words if diagnosis else None,
        [*notes, *read.reading.notes],
        "; ".join(how),
        [*unread, *read.left_out, *skipped],
        (is_whole or not strict) and all(cell.verdict != "wrong" for cell in cells),
        read.reading.unchecked + len(outside),
        len(unread),
    )


def _cells(
    printed: Sequence[Printed],
    places: Sequence[int],
    found: Sequence[Truth | Error],
    judged: dict[int, Judged],
    diagnosis: Diagnosis | None,
) -> tuple[list[Cell], list[Problem]]:
    """The cells in order, and those that lie outside the domain."""
    cells, outside = [], []
    for at, cell in enumerate(printed):
        if at in judged:
            cells.append(judged[at].cell)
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
            outside.append(Problem(cell.place, cell.text, str(found[at])))
    return cells, outside


def _refuse_other_quantity(
    constant: Constant, printed: Sequence[Printed], found: Sequence[Truth | Error], failed: int
) -> None:
    """Values of quite another size are some other quantity, and not misprints of this constant."""
    pairs = [
        (abs(float(cell.number)), float(truth.solution.value), cell)
        for cell, truth in zip(printed, found, strict=True)
        if isinstance(truth, Truth) and cell.number and 0 < truth.solution.value < math.inf
    ]
    if len(pairs) < _FEWEST_TO_REFUSE or failed < _NEARLY_ALL * len(printed):
        return
    pairs.sort(key=lambda pair: max(pair[0] / pair[1], pair[1] / max(pair[0], 1e-300)))
    value, true, cell = pairs[len(pairs) // 2]
    whole = not constant.whole and all(value.is_integer() for value, *_ in pairs)
    most = _OTHER_SIZE_IF_WHOLE if whole else _OTHER_SIZE
    if not true / most <= value <= true * most:
        kind = "whole numbers, like sample sizes" if whole else "of another size altogether"
        raise Unclear(
            f"this cannot be a table of {constant.title}: its values are {kind}. A typical cell, "
            f"at {cell.place}, has {cell.text} where {constant.symbol} is {true:.4g}."
        )
