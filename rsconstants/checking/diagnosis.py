"""Say what a mostly wrong table really holds, if the search can tell."""

import math
import statistics
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from rsconstants._errors import flag
from rsconstants.checking.differences import Difference, differences, of_scale, sentence
from rsconstants.checking.judging import scaled, verdicts_of
from rsconstants.checking.records import records_of
from rsconstants.checking.report import VERDICTS
from rsconstants.checking.verdicts import Truth, truths
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import Constant
from rsconstants.matching.fits import ENOUGH_IF_NAMED, Fit, constant_of
from rsconstants.matching.labelled import labelled_fit
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.search import grids_in
from rsconstants.readers.published.entries import Printed
from rsconstants.readers.published.reading import Table
from rsconstants.readers.published.request import Request

_WORTH_DIAGNOSING, _MUST_EXPLAIN = 0.2, 0.9
"""The share of cells that must be wrong, and the share that must be right under the diagnosis.

Fewer wrong cells are misprints. A diagnosis that explains less could be a coincidence.
"""
_FEWEST_THAT_HOLD = 4
"""A table may print more digits than are right. This many right digits still show what it is."""


class Diagnosis(NamedTuple):
    words: str
    verdicts: list[str]
    """Each cell's verdict, if the table is read as the diagnosis says."""


class _Reading(NamedTuple):
    fit: Fit
    cells: Sequence[Printed]
    """With the labels that the fit is compared with."""
    found: Sequence[Difference] = ()


def diagnose(
    constant: Constant, table: Table, decimals: Sequence[int], failed: Sequence[int]
) -> Diagnosis | None:
    """A reading that makes nine cells in ten right, and three in four of those that `failed`."""
    cells = table.reading.cells
    if not failed or len(failed) < _WORTH_DIAGNOSING * len(cells):
        return None
    numbers = Numbers.of(
        [_padded(cell.number, places) for cell, places in zip(cells, decimals, strict=True)],
        [0] * len(cells),
        [0] * len(cells),
    )
    for reading in _readings(constant, table, numbers):
        if reading.fit.bits >= ENOUGH_IF_NAMED and (found := _differences(constant, reading)):
            counts, verdicts = _verdicts(reading.fit, cells, decimals)
            # One more misprint is allowed, except in a table so small that one cell is much of it.
            allowed = len(cells) * (1 - _MUST_EXPLAIN) + (1 if len(cells) >= 6 else 0)
            if verdicts.count("wrong") <= min(allowed, len(failed) / 4):
                flags = _flags(found, table.reading.request)
                return Diagnosis(f"{sentence(found)} Read so, {counts}.{flags}", verdicts)
    return None


def _padded(number: Decimal, decimals: int) -> Decimal:
    """With any trailing zeros that the table dropped. A huge number is left as it is."""
    return Decimal(f"{number:.{max(decimals, 0)}f}") if abs(number) < 1e15 else number


def _readings(constant: Constant, table: Table, numbers: Numbers) -> Iterator[_Reading]:
    """By the table's labels, by its lists exchanged, and then by its numbers alone."""
    cells = table.reading.cells
    found = []
    labellings: list[tuple[Sequence[Printed], list[Difference]]] = [(cells, [])]
    if other := table.transposed():
        flags = other.request.flags()
        words = f"it runs the other way (--rows {flags['--rows']} --columns {flags['--columns']})"
        labellings.append((other.cells, [Difference(words)]))
    for labelled, turned in labellings:
        records = records_of({at: cell.parameters for at, cell in enumerate(labelled)})
        if records and (fit := labelled_fit(numbers, records, CATALOGUE, constant.name)):
            found.append(_Reading(fit, labelled, turned))
    yield from sorted(found, key=lambda reading: -reading.fit.bits)
    yield from (_Reading(fit, cells) for fit in grids_in(numbers, [constant.name], ENOUGH_IF_NAMED))


def _differences(constant: Constant, reading: _Reading) -> list[Difference]:
    fit, found = reading.fit, list(reading.found)
    other = constant_of(fit.cells)
    if other is not constant:
        found.append(Difference(f"it holds {other.title} ({other.name}), not {constant.symbol}"))
    # What the table leaves unsaid, `check` has taken at its default.
    usual = {name: one for name, one in other.optional.items() if name != "df" and one is not None}
    said = [usual | reading.cells[at].parameters for at in fit.cells]
    return [*found, *differences(said, list(fit.cells.values())), *of_scale(fit.scale)]


def _verdicts(fit: Fit, cells: Sequence[Printed], decimals: Sequence[int]) -> tuple[str, list[str]]:
    """The verdicts under the fit, in words and by cell. Only the digits that hold are judged."""
    constant = constant_of(fit.cells)
    found = truths(constant, [match.parameters for match in fit.cells.values()])
    found = [scaled(truth, fit.scale) for truth in found]
    printed, places = [cells[at] for at in fit.cells], [decimals[at] for at in fit.cells]
    verdicts = verdicts_of(printed, places, found)
    words = "the table has " + ", ".join(f"{verdicts.count(one)} {one}" for one in VERDICTS)
    errors = [
        abs(float(cell.number) / truth.solution.value - 1)
        for cell, truth in zip(printed, found, strict=True)
        if isinstance(truth, Truth) and truth.solution.value
    ]
    hold = math.floor(-math.log10(max(statistics.median(errors or [1]), 1e-16)))
    if 2 * verdicts.count("wrong") > len(verdicts) and hold >= _FEWEST_THAT_HOLD:
        places = [_FEWEST_THAT_HOLD - 1 - cell.number.adjusted() for cell in printed]
        verdicts, words = verdicts_of(printed, places, found), f"about {hold} of its digits hold"
    by_position = dict(zip(fit.cells, verdicts, strict=True))
    return words, [by_position.get(at, "wrong") for at in range(len(cells))]


def _flags(found: Sequence[Difference], request: Request) -> str:
    """A sentence with the flags that undo a mix-up of names."""
    renames, flags = dict(one.rename for one in found if one.rename), []
    for option, names in (("--rows", request.rows), ("--columns", request.columns)):
        if renames.keys() & names:
            flags.append(f"{option} {','.join(renames.get(name, name) for name in names)}")
    given = {*request.values, *request.lists}
    flags += [
        f"{flag(new)} in place of {flag(old)}" for old, new in renames.items() if old in given
    ]
    return f" To check it that way, give {' and '.join(flags)}." if flags else ""
