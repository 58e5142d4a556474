"""Choose among the tables of a file, by the flags and by their shapes, never by the true values."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal

from rsconstants.readers.published.accounts import skipped_text, values_in
from rsconstants.readers.published.entries import (
    ConflictingTables,
    Contradiction,
    Problem,
    Unclear,
)
from rsconstants.readers.published.interpreting import Reading, interpret
from rsconstants.readers.published.outline import Block, Outline
from rsconstants.readers.published.request import Request, listed
from rsconstants.readers.published.vocabulary import authors_in, is_author

Table = Sequence[Block]
Choice = tuple[Reading, Sequence[Problem]]
"""The cells that were read, and the tables that were left out."""
_MOST_LISTED, _MOST_REMARKS = 8, 12
"""These keep messages short: the tables in a refusal, and the clauses of the "Read as" line."""
_SAME_CONSTANT = 0.02
"""Two tables of one constant agree within this share, which allows for rounding to one decimal.

With less, a rounded copy of a table would be refused as a different table.
"""


def size_of(table: Table) -> int:
    return sum(len(row.cells) for block in table for row in block.rows)


def read_chosen(outline: Outline, request: Request) -> Choice:
    """The cells of every table that can be read, and the tables that were left out."""
    tables = _candidates(outline, request)
    readings, faults = _read_each(tables, outline, request)
    for fault in faults.values():
        if isinstance(fault, Contradiction) and not outline.sheet.code:
            raise fault
    if not readings and request.lists and (choice := _together(tables, outline, request)):
        return choice
    if not readings:
        largest = faults[max(faults, key=lambda number: size_of(tables[number]))]
        if len(tables) > 1:
            largest.args = (f"{largest} {_listing(tables, outline)}",)
        raise largest
    _refuse_conflicts(readings, tables, outline)
    left_out = [_left_out(number, tables[number], str(fault)) for number, fault in faults.items()]
    others = [tables[number] for number in faults]
    return _merged(list(readings.values()), list(readings), others, outline), left_out


def _read_each(
    tables: Mapping[int, Table], outline: Outline, request: Request
) -> tuple[dict[int, Reading], dict[int, Unclear]]:
    """By each table's number, its reading or else the reason why it has none."""
    readings, faults = {}, {}
    for number, table in tables.items():
        try:
            readings[number] = interpret(table, outline, request)
        except Unclear as fault:
            faults[number] = fault
    foreign = {at: name for at in readings if (name := _other_author(tables[at], outline))}
    if len(foreign) < len(readings):
        for number, name in foreign.items():
            del readings[number]
            faults[number] = Unclear(f"its name says {name.title()}.")
    return readings, faults


def _name_of(table: Table, outline: Outline) -> str:
    """The name of the table's variable or key in source code, or of its worksheet."""
    first = table[0].rows[0]
    names = (line.row.cells[0] for line in table[0].preamble if line.row.part == first.part)
    return next(names, "") if outline.sheet.code else first.tab or ""


def _other_author(table: Table, outline: Outline) -> str | None:
    """The author in the table's name, if it names only the authors of other constants."""
    authors = authors_in(_name_of(table, outline))
    is_ours = any(is_author(name, outline.dialect.constant) for name in authors)
    return None if is_ours else next(iter(authors), None)


def _together(tables: Mapping[int, Table], outline: Outline, request: Request) -> Choice | None:
    """Read several tables as one: all of them, or all of one size.

    The lists of labels may run over several tables, as when there is a table for each alpha.
    """
    by_size: dict[tuple[int, int], list[int]] = {}
    for number, table in tables.items():
        by_size.setdefault((size_of(table), table[0].rows[0].keys), []).append(number)
    found: list[tuple[Reading, list[int]]] = []
    for numbers in (list(tables), *by_size.values()):
        if len(numbers) > 1 and not any(numbers == tried for _, tried in found):
            with suppress(Unclear):
                blocks = [block for number in numbers for block in tables[number]]
                found.append((interpret(blocks, outline, request), numbers))
        if found and len(numbers) == len(tables) and not found[0][0].problems:
            break
    found = [one for one in found if not one[0].problems] or found[:1]
    if len(found) != 1:
        return None
    reading, numbers = found[0]
    reason = "its size differs from that of the tables that were read."
    others = {at: table for at, table in tables.items() if at not in numbers}
    left_out = [_left_out(at, table, reason) for at, table in others.items()]
    return _merged([reading], numbers, others.values(), outline), left_out


def _left_out(number: int, table: Table, why: str) -> Problem:
    extent = f"{table[0].rows[0].place()} to {table[-1].rows[-1].place()}"
    return Problem(extent, f"table {number}", why)


def _merged(
    readings: Sequence[Reading], numbers: Sequence[int], others: Iterable[Table], outline: Outline
) -> Reading:
    """`others` are the tables that were left out."""
    skipped = [one for reading in readings for one in reading.skipped]
    how = [one for reading in readings for one in reading.how]
    if len(outline.tables) > len(numbers):
        how.insert(0, f"table {listed(numbers)} of {len(outline.tables)}")
    if len(outline.tables) in numbers:
        skipped += skipped_text(outline.footer, outline.dialect)
    unchecked = sum(reading.unchecked for reading in readings)
    rows_left_out = (row for table in others for block in table for row in block.rows)
    return Reading(
        [cell for reading in readings for cell in reading.cells],
        [one for reading in readings for one in reading.problems],
        skipped,
        list(dict.fromkeys(how))[:_MOST_REMARKS],
        [note for reading in readings for note in reading.notes],
        readings[0].request,
        unchecked + sum(values_in(row, outline.dialect) for row in rows_left_out),
    )


def _candidates(outline: Outline, request: Request) -> dict[int, Table]:
    tables = dict(enumerate(outline.tables, 1))
    if not tables:
        raise Unclear(
            f"there is nothing to check in the file ({outline.sheet.how}): "
            f"it has no table of values.{outline.sheet.unread_sentence}"
        )
    if request.table is None:
        return tables
    if request.table not in tables:
        raise Unclear(f"there is no table {request.table}. {_listing(tables, outline)}")
    return {request.table: tables[request.table]}


def _listing(tables: Mapping[int, Table], outline: Outline) -> str:
    """The largest tables, for choosing one with --table."""

    def described(table: Table) -> str:
        size = f"{sum(len(block.rows) for block in table)} rows from {table[0].rows[0].place()}"
        name = _name_of(table, outline)
        return f"{name[:40]}, {size}" if name else size

    shown = sorted(sorted(tables, key=lambda number: -size_of(tables[number]))[:_MOST_LISTED])
    parts = "; ".join(f"{number}: {described(tables[number])}" for number in shown)
    which = (
        "The tables for --table are"
        if len(shown) == len(tables)
        else f"Of {len(tables):,} tables for --table, the largest are"
    )
    return f"{which} {parts}."


def _refuse_conflicts(
    readings: Mapping[int, Reading], tables: Mapping[int, Table], outline: Outline
) -> None:
    """Tables that mostly give other values for the same parameters are of different constants."""
    if len(readings) < 2:
        return
    seen: dict[object, tuple[int, Decimal]] = {}
    for number, reading in readings.items():
        shared, rivals = 0, []
        for cell in reading.cells:
            rival, value = seen.setdefault(
                frozenset(cell.parameters.items()), (number, cell.number)
            )
            if rival != number:
                shared += 1
                if not math.isclose(value, cell.number, rel_tol=_SAME_CONSTANT):
                    rivals.append(rival)
        if 2 * len(rivals) > shared:
            read = _listing({at: tables[at] for at in readings}, outline)
            raise ConflictingTables(
                f"tables {rivals[0]} and {number} give different values for the same parameters, "
                f"so they cannot both be meant. {read}"
            )
