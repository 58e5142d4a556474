"""The `check` command that reads a table as the search has found it. Each is tried on the file."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from rsconstants._errors import Error, flag
from rsconstants.checking.arguments import request_of
from rsconstants.checking.document import Document
from rsconstants.checking.verdicts import case_of
from rsconstants.constants.case import complement, show
from rsconstants.constants.constant import Axes, Constant, Values
from rsconstants.constants.parameters import ParameterValue
from rsconstants.matching.fits import Match, constant_of
from rsconstants.readers.published.choosing import read_chosen, size_of
from rsconstants.readers.published.outline import Outline
from rsconstants.readers.published.request import Request
from rsconstants.readers.sheet import Span

Matches = Mapping[int, Match]
_MUST_READ = 0.95
"""The cells that the command and the search read alike must be this share of the cells of each.

It is below 1 to allow for a stray number or an unreadable cell.
"""
_MOST_AROUND = 5
"""A whole file is tried only if its tables hold at most this many times the cells in question."""
_MOST_CELLS_TRIED, _FEWEST_TRIES = 40_000, 8
"""The search for a command stops after so many cells, or a second or two, but not before so many
tries. If it stops too soon, no command is suggested."""


def command_for(document: Document, table: Matches, others: Matches) -> str | None:
    """A command that reads the `table`. It may also read `others`, the cells of other tables."""
    constant = constant_of(table)
    if len({(match.constant, *sorted(match.parameters)) for match in table.values()}) > 1:
        return None
    wanted, allowed = (_cases(document, constant, matches) for matches in (table, others))
    requests = list(_requests(document, table))
    tries = (
        (outline, request._replace(table=number), lines)
        for outline, number, lines in _parts(document, constant, table)
        for request in requests
    )
    tried = 0
    for count, (outline, request, lines) in enumerate(tries):
        chosen = [outline.tables[request.table - 1]] if request.table else outline.tables
        tried += sum(map(size_of, chosen))
        if tried > _MOST_CELLS_TRIED and count >= _FEWEST_TRIES:
            break
        if _reads(outline, request, wanted, allowed | wanted):
            part = {"--lines": f"{lines[0]}:{lines[1]}"} if lines else {}
            return document.command(["check", constant.name], part | request.flags())
    return None


def _cases(document: Document, constant: Constant, matches: Matches) -> dict[object, object]:
    """The case of each match, by place and value, since a pasted cell may hold several values."""
    return {
        (document.numerals[at].place, document.numerals[at].number): constant.case(match.parameters)
        for at, match in matches.items()
        if match.constant == constant.name
    }


def _reads(
    outline: Outline,
    request: Request,
    wanted: Mapping[object, object],
    allowed: Mapping[object, object],
) -> bool:
    """The flags are parsed from their text, as they will be when the command is pasted."""
    constant = outline.dialect.constant
    texts = {name: request.flags()[flag(name)] for name in request.parameters}
    try:
        typed = request_of(constant, texts, request.rows, request.columns, None, request.table)
        cells = read_chosen(outline, typed)[0].cells
    except Error:
        return False
    read = {(cell.place, cell.number): case_of(constant, cell.parameters) for cell in cells}
    alike = {key for key, case in read.items() if allowed.get(key) == case}
    return min(len(alike & wanted.keys()) / len(wanted), len(alike) / len(read)) >= _MUST_READ


def _parts(
    document: Document, constant: Constant, table: Matches
) -> Iterator[tuple[Outline, int | None, Span | None]]:
    """The whole file, one of its tables, or some of its lines: the likeliest first."""
    outline, rows = document.outline(constant), [document.numerals[at].row for at in table]
    own = {(row.tab, row.page, row.line, row.part) for row in rows}
    numbers = [
        number
        for number, blocks in enumerate(outline.tables, 1)
        if any((row.tab, row.page, row.line, row.part) in own for b in blocks for row in b.rows)
    ]
    if len(outline.tables) > 1 and len(numbers) == 1:
        yield outline, numbers[0], None
    is_most = _MOST_AROUND * len(table) >= sum(map(size_of, outline.tables))
    if numbers and (is_most or len(outline.tables) == 1 or rows[0].page):
        yield outline, None, None
    if rows[0].page is None:
        lines = [line for row in rows for line, _ in row.places or [(row.line, 0)]]
        # With a line more on each side, for a heading or for the brackets of a list.
        for span in ((max(1, min(lines) - 1), max(lines) + 1), (min(lines), max(lines))):
            try:
                yield document.outline(constant, span), None, span
            except Error:
                continue


def _requests(document: Document, table: Matches) -> Iterator[Request]:
    """From the fewest flags to the most."""
    cells = [dict(match.parameters) for match in table.values()]
    spellings = [cells]
    if len({cell["alpha"] for cell in cells}) > 1:
        spellings.append([_with_pstar(cell) for cell in cells])
    first = next(iter(table))
    for spelled in spellings:
        labels = {name: list(dict.fromkeys(cell[name] for cell in spelled)) for name in spelled[0]}
        fixed = {
            name: one[0] for name, one in labels.items() if len(one) == 1 and one[0] is not False
        }
        # What changes most often runs across.
        axes = sorted(
            (name for name in labels if len(labels[name]) > 1),
            key=lambda name: sum(
                one[name] != two[name] for one, two in itertools.pairwise(spelled)
            ),
        )
        yield Request(fixed)
        yield from _grids(fixed, {name: labels[name] for name in axes})
        if columns := _long_form(document, first, spelled[0], axes):
            yield Request(
                {name: fixed[name] for name in fixed if name not in columns}, rows=columns
            )


def _with_pstar(cell: Values) -> dict[str, ParameterValue]:
    pstar = complement(float(show(cell["alpha"])))
    return {name: value for name, value in cell.items() if name != "alpha"} | {"pstar": pstar}


def _grids(fixed: Values, labels: Axes) -> Iterator[Request]:
    """Each way to name the axes, with lists of labels for none of them, for one, and so on."""
    axes = tuple(labels)
    for down in dict.fromkeys([max(len(axes) - 1, 0), 1, len(axes)]):
        for count in range(len(axes) + 1):
            for listed in itertools.combinations(axes[::-1], count):
                lists = {name: labels[name] for name in axes if name in listed}
                yield Request(fixed, lists, axes[:down], axes[down:])
                # A list that runs neither down nor across labels whole blocks.
                if down > 1 and axes[0] in lists:
                    yield Request(fixed, lists, axes[1:down], axes[down:])


def _long_form(
    document: Document, position: int, cell: Values, axes: Sequence[str]
) -> tuple[str, ...]:
    """The name of each column of a record, if every number in it is the value or a label."""
    row, names = document.numerals[position].row, []
    for at in range(max(0, position - len(cell)), position + len(cell) + 1):
        if at < len(document.numerals) and (numeral := document.numerals[at]).row is row:
            number = None if numeral.number is None else float(numeral.number)
            fitting = [
                name for name in (*axes, *cell) if cell[name] == number and name not in names
            ]
            names.append("value" if at == position else next(iter(fitting), ""))
    return tuple(names) if all(names) and len(names) > 1 else ()
