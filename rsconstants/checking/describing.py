"""From the cells that the search found to a table with its verdicts, ties and conflicts."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

import numpy as np

from rsconstants.checking.commands import Matches, command_for
from rsconstants.checking.differences import differences, sentence
from rsconstants.checking.document import Document
from rsconstants.checking.finding import Found, labels_by_position
from rsconstants.checking.identified import IdentifiedTable, OtherReading
from rsconstants.checking.judging import Judged, judge, scaled
from rsconstants.checking.notes import remarks
from rsconstants.checking.precision import decimals_of
from rsconstants.checking.verdicts import truths
from rsconstants.constants.case import complement, show
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.parameters import ParameterValue
from rsconstants.matching.fits import Match, constant_of
from rsconstants.matching.lattice import labels_between
from rsconstants.matching.ties import Cells, Tie, label_ranges, ties_of
from rsconstants.readers.published.entries import Printed, Problem
from rsconstants.readers.published.vocabulary import authors_in, is_author
from rsconstants.readers.sheet import Unreadable

_HEADING = 120
"""How many numbers before a table may be its labels."""
_LINES_OF_TITLE = 6
"""How many lines above a table are searched for the name of another constant."""


def described(document: Document, tables: Sequence[Found]) -> list[IdentifiedTable]:
    if not tables:
        return []
    every = {at: match for table in tables for at, match in table.cells.items()}
    said: dict[int, Mapping[str, object]] = {}
    for labels in labels_by_position(document):
        said |= labels
    commands: dict[int, str | None] = {}

    def command(table: Found) -> str | None:
        """For the table alone or, where levels take turns, for all of them at once."""
        if table.fit.scale != 1:
            return None
        span = range(min(table.cells), max(table.cells))
        shared = any(at in span and at not in table.cells for at in table.fit.cells)
        if not shared and (found := command_for(document, table.cells, every)):
            return found
        if id(table.fit) not in commands and table.fit.cells.keys() > table.cells.keys():
            commands[id(table.fit)] = command_for(document, table.fit.cells, every)
        return commands.get(id(table.fit))

    return [_table(document, table, every, said, command(table)) for table in tables]


def _table(
    document: Document,
    table: Found,
    every: Matches,
    said: Mapping[int, Mapping[str, object]],
    command: str | None,
) -> IdentifiedTable:
    judged, first = _judged(document, table), next(iter(table.cells.values()))
    cells = [one.cell for one in judged]
    names = sorted(
        cells[0].parameters,
        key=lambda name: sum(
            one.parameters[name] != two.parameters[name] for one, two in itertools.pairwise(cells)
        ),
    )
    labels = {name: list(dict.fromkeys(cell.parameters[name] for cell in cells)) for name in names}
    del labels["alpha"]
    fixed = {name: values[0] for name, values in labels.items() if len(values) == 1}
    others = list(_other_readings(document, table, fixed))
    return IdentifiedTable(
        document.name,
        f"{cells[0].place} to {cells[-1].place}",
        first.constant,
        CATALOGUE[first.constant].case(first.parameters).alpha,
        fixed,
        {name: values for name, values in labels.items() if len(values) > 1},
        table.fit.scale,
        cells,
        list(_left_over(document, table, every)),
        remarks(judged),
        others,
        list(_conflicts(document, table, said, others)),
        command,
    )


def _judged(document: Document, table: Found) -> list[Judged]:
    constant = constant_of(table.cells)
    printed = [
        Printed(one.place, one.text, one.number, dict(match.parameters), 0, match.column, match.row)
        for at, match in table.cells.items()
        if (one := document.numerals[at]).number is not None
    ]
    found = truths(constant, [cell.parameters for cell in printed])
    found = [scaled(truth, table.fit.scale) for truth in found]
    judged = judge(constant, printed, decimals_of(printed)[0], found, table.fit.scale)
    return list(judged.values())


def _left_over(document: Document, table: Found, every: Matches) -> Iterator[Problem]:
    """The numbers that look like the table's values and stand among them, but are in no table."""
    numbers, own = document.numbers, np.array(list(table.cells))
    if len(set(numbers.rows[own].tolist())) == len(own):
        return  # In long form, the other columns hold other things.
    start, stop = np.searchsorted(numbers.rows[:-1], numbers.rows[own[[0, -1]]] + [0, 1])
    unit, values = np.median(numbers.units[own]), numbers.values[own]
    first_column = min(document.numerals[at].column for at in table.cells)
    least, most = values.min() / 3, values.max() * 3  # Others are too far off to be its values.
    for at in range(start, stop):
        numeral = document.numerals[at]
        is_alike = numbers.like_values[at] and numbers.units[at] == unit
        if isinstance(numeral.text, Unreadable) and numeral.column >= first_column:
            yield Problem(numeral.place, str(numeral.text), f"{numeral.text.reason}.")
        elif at not in every and is_alike and least < numbers.values[at] < most:
            yield Problem(numeral.place, numeral.text, "it fits no label.")


def _other_readings(
    document: Document, table: Found, fixed: Mapping[str, ParameterValue]
) -> Iterator[OtherReading]:
    cells = Cells.of(document.numbers, table.cells, table.fit.scale)
    if cells is None:
        return
    for tie in ties_of(cells):
        yield OtherReading(
            tie.variant.name, tie.alpha, dict(tie.variant.own), tie.scale, _words(tie)
        )
    printed = labels_between(document.numbers, min(table.cells) - _HEADING, max(table.cells))
    for name, label, least, most in label_ranges(cells, printed):
        words = f"{name} = {show(label)} could be any from {show(least)} to {show(most)}"
        own = cells.tie
        yield OtherReading(own.variant.name, own.alpha, dict(fixed), own.scale, words)


def _words(tie: Tie) -> str:
    settings = [("alpha", tie.alpha), *tie.variant.own]
    scale = "" if tie.scale == 1 else " times √2" if tie.scale > 1 else " divided by √2"
    listed = ", ".join(f"{name} = {show(value)}" for name, value in settings)
    return f"{tie.variant.name}{scale} at {listed}"


def _conflicts(
    document: Document,
    table: Found,
    said: Mapping[int, Mapping[str, object]],
    others: Sequence[OtherReading],
) -> Iterator[str]:
    labels = _labels_said(document, table, said)
    matches = list(table.cells.values())
    found = list(differences(labels, matches))
    yield from (sentence([one]) for one in found)
    span = range(min(table.cells) - _HEADING, max(table.cells))
    for position, name, label in table.fit.mislabels:
        nearest = min((at for at in table.fit.cells if at > position), default=None)
        if (
            position in span
            and nearest in table.cells
            and not any(name in one.words for one in found)
        ):
            numeral = document.numerals[position]
            yield (
                f"The label at {numeral.place} is {numeral.text}, but its numbers are those of "
                f"{name} = {show(label)}."
            )
    yield from _other_names(document, table, matches[0], others)


def _labels_said(
    document: Document, table: Found, said: Mapping[int, Mapping[str, object]]
) -> list[Mapping[str, object]]:
    """The file's labels for each cell. A comment over several levels need name only one of them."""
    parts = document.numbers.parts
    together = [at for at in table.fit.cells if parts[at] == parts[min(table.cells)]]
    alphas = {table.fit.cells[at].parameters["alpha"] for at in together}
    stated = {_alpha_in(said.get(at, {})) for at in together}
    labels = [said.get(at, {}) for at in table.cells]
    if not document.sheet.code or len(stated) > 1 or not stated <= alphas:
        return labels
    return [{name: one[name] for name in one if name not in ("alpha", "pstar")} for one in labels]


def _alpha_in(labels: Mapping[str, object]) -> float | None:
    if isinstance(alpha := labels.get("alpha"), Decimal | float):
        return float(alpha)
    pstar = labels.get("pstar")
    if isinstance(pstar, Decimal | float) and math.isfinite(pstar):
        return complement(float(pstar))
    return None


def _other_names(
    document: Document, table: Found, match: Match, others: Sequence[OtherReading]
) -> Iterator[str]:
    """The title, comment or variable above a table may name another constant, and not its own."""
    start = document.numerals[min(table.cells)].row
    rows = document.sheet.rows
    above = [
        row
        for row in rows
        if (row.tab, row.page) == (start.tab, start.page)
        and start.line - _LINES_OF_TITLE <= row.line <= start.line
        and (row.part == start.part or not document.sheet.code)
    ]
    named = authors_in(" ".join(cell for row in above for cell in row.cells))
    fitting = [CATALOGUE[name] for name in (match.constant, *(one.constant for one in others))]
    if named and not any(is_author(author, one) for author in named for one in fitting):
        yield f"The text above it names {named[0].title()}, but its numbers are {fitting[0].title}."
