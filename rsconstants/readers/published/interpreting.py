"""The stages that depend on the flags: from an outline to labelled cells."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.constant import Constant
from rsconstants.constants.vocabulary import clean
from rsconstants.readers.notation import counts_up, is_blank, is_count
from rsconstants.readers.published.accounts import account, values_in
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import (
    UNNAMED,
    UNSURE_LEVEL,
    Entry,
    PassedOver,
    Printed,
    Problem,
    Unclear,
    Unplaced,
)
from rsconstants.readers.published.flag_labels import (
    unprinted_lists,
    with_flag_labels,
    with_mended_labels,
)
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.outline import Block, Outline
from rsconstants.readers.published.parameters import Interpreter
from rsconstants.readers.published.placing import Placed, by_structure, in_order
from rsconstants.readers.published.request import TWIN, Request


class Reading(NamedTuple):
    cells: Sequence[Printed]
    problems: Sequence[Problem]
    skipped: Sequence[Problem]
    how: Sequence[str]
    notes: Sequence[str]
    request: Request
    """With the axes that the file has named."""
    unchecked: int
    """How many values were not checked: those in `problems`, and in tables that were left out."""


def interpret(blocks: Sequence[Block], outline: Outline, request: Request) -> Reading:
    """The cells of these blocks. Raises Unclear if the file and the flags do not fix them."""
    if as_data := _with_heading_as_data(blocks, request, outline.dialect):
        with suppress(Unclear):
            return interpret(as_data, outline, request)
    blocks = _with_unsure_level_named(blocks, request, outline.dialect)
    overruled: list[str] = []
    if outline.sheet.code:
        blocks, overruled = _without_overruled_comments(blocks, request)
    full = request.filled_in()
    if not (full.supplies_all and full.rows and full.columns):
        placed = by_structure(blocks, request, outline.dialect)
    else:
        try:
            placed = by_structure(blocks, request, outline.dialect)
            reading = _labelled(blocks, placed, outline, overruled)
            if not _is_ragged(placed, full):
                return reading
        except Unclear:
            if not any(block.header for block in blocks) and not blocks[0].rows[0].keys:
                raise
        placed = in_order(blocks, full, outline.dialect)
    return _labelled(blocks, placed, outline, overruled)


def _with_heading_as_data(
    blocks: Sequence[Block], request: Request, dialect: Dialect
) -> list[Block] | None:
    """The blocks with their header as a first row of data, or None if it is a true header."""
    first, header = blocks[0], blocks[0].header
    if not header or not _may_be_data(header, first) or not _is_overruled(header, request, dialect):
        return None
    preamble = [line for line in first.preamble if line.row is not header.row]
    first = first._replace(preamble=preamble, rows=[header.row, *first.rows])
    return [
        one._replace(header=None) if one.header is header else one for one in (first, *blocks[1:])
    ]


def _may_be_data(header: Header, block: Block) -> bool:
    """Whether the header is a full row of whole numbers that do not just number the columns."""
    cells = header.row.cells
    if header.long or header.row.aside or len(cells) != len(block.rows[0].cells):
        return False
    return all(map(is_count, cells)) and cells[0] != "0" and not counts_up(header.lowest_headings)


def _is_overruled(header: Header, request: Request, dialect: Dialect) -> bool:
    """Whether the flags list a label for each column, and those labels are not the headings."""
    texts = header.lowest_headings
    lists = [(name, one) for name, one in request.lists.items() if len(one) == len(texts)]
    is_listed = any(all(dialect.is_label(name, text, one) for text in texts) for name, one in lists)
    return bool(lists) and not is_listed


def _with_unsure_level_named(
    blocks: Sequence[Block], request: Request, dialect: Dialect
) -> Sequence[Block]:
    """A p in titles may mean several things. If a flag lists the same values, p means that flag."""
    said = (text for block in blocks for name, text in block.titles if name == UNSURE_LEVEL)
    texts = list(dict.fromkeys(said))
    for name, labels in request.lists.items():
        if dialect.are_labels(name, texts, labels):
            return [_retitled(block, name) for block in blocks]
    return blocks


def _retitled(block: Block, meaning: str) -> Block:
    titles = ((meaning if name == UNSURE_LEVEL else name, text) for name, text in block.titles)
    return block._replace(titles=tuple(titles))


def _is_ragged(placed: Placed, request: Request) -> bool:
    """Whether some cells have no place, or the values do not fill the lists' grid evenly."""
    unplaced = any(isinstance(claim, Unplaced) for claim in placed.claims)
    return unplaced or len(placed.entries) % request.count(request.axes) > 0


def _without_overruled_comments(
    blocks: Sequence[Block], request: Request
) -> tuple[list[Block], list[str]]:
    """Comments are often out of date, so a flag overrules them. Also gives a note to say so."""
    given = [*request.values, *request.lists]
    said = Counter(name for name, _ in {one for block in blocks for one in block.titles})
    # Comments that give a parameter several values are the labels of blocks.
    names = sorted(name for name in said if said[name] == 1 and {name, TWIN.get(name)} & {*given})
    kept = [
        block._replace(titles=tuple(one for one in block.titles if one[0] not in names))
        for block in blocks
    ]
    if not names:
        return kept, []
    return kept, [f"flags overrule what the comments say of {', '.join(names)}"]


def _labelled(
    blocks: Sequence[Block], placed: Placed, outline: Outline, notes: Sequence[str]
) -> Reading:
    """Give each placed entry its parameters. `notes` are more clauses for the "Read as" line."""
    dialect, request, entries = outline.dialect, placed.request, placed.entries
    unprinted = unprinted_lists(entries, request)
    mended = with_mended_labels(entries, request, dialect)
    labelled, unplaced = with_flag_labels(mended, unprinted, request)
    wanted, foreign = _of_this_constant(labelled, dialect.constant)
    problems, skipped = account(blocks, [*placed.claims, *unplaced, *foreign], dialect)

    interpreter = Interpreter(dialect, request, unprinted, outline.footer_settings, wanted)
    cells, unreadable = _cells(wanted, blocks[0].header, interpreter, dialect)
    problems += unreadable
    _refuse_nothing(cells, problems, dialect.constant)

    how = [*placed.how, *notes, *interpreter.how()]
    if foreign:
        how.append(f"{len(foreign)} rows of other constants left out")
    if any(block.rows[0].pages for block in blocks):
        how.append("columns on later pages are taken to continue the rows of earlier pages")
    # A row that does not fit is one problem, but holds several values.
    rows = [one.row for one in placed.claims if isinstance(one, Unplaced) and one.column is None]
    unchecked = len(problems) + sum(max(0, values_in(row, dialect) - 1) for row in rows)
    return Reading(cells, problems, skipped, how, placed.notes, request, unchecked)


def _of_this_constant(
    entries: Sequence[Entry], constant: Constant
) -> tuple[list[Entry], list[PassedOver]]:
    """The entries to check, and those of other constants. Blank entries are dropped."""
    wanted, foreign = [], []
    own_names = constant.name, constant.function
    for entry in entries:
        if is_blank(entry.text):
            continue
        if any(name == "constant" and text.lower() not in own_names for name, text in entry.own):
            foreign.append(PassedOver(entry.row, [entry.column], "it is of another constant"))
        else:
            wanted.append(entry)
    return wanted, foreign


def _cells(
    entries: Sequence[Entry], header: Header | None, interpreter: Interpreter, dialect: Dialect
) -> tuple[list[Printed], list[Problem]]:
    """The entries as numbers with parameters, and those that cannot be read."""
    seen: dict[object, tuple[list[str], Printed]] = {}
    cells, problems = [], []
    may_be_infinite = bool(dialect.constant.parts)
    for entry in entries:
        place = entry.row.place(entry.column)
        try:
            parameters, number = interpreter.parameters(entry), dialect.number(entry.text)
        except DomainError as error:
            problems.append(Problem(place, str(entry.text), str(error)))
            continue
        if number is None or "%" in entry.text or (number.is_infinite() and not may_be_infinite):
            problems.append(Problem(place, entry.text, "it is not a number."))
            continue
        cells.append(Printed(place, entry.text, number, parameters, *entry.group, id(entry.row)))
        if not (header and header.long):
            _refuse_unnamed(entry, cells[-1], seen, bool(header))
    return cells, problems


def _refuse_unnamed(
    entry: Entry, cell: Printed, seen: dict[object, tuple[list[str], Printed]], headed: bool
) -> None:
    """Refuse two different values with the same parameters: some label would be ignored.

    `seen` has the first cell for each set of parameters, with its labels that have no name.
    """
    unnamed = [text for name, text in entry.own if name == UNNAMED]
    if not unnamed and (headed or entry.own):
        return
    labels, earlier = seen.setdefault(frozenset(cell.parameters.items()), (unnamed, cell))
    if earlier.number != cell.number and (labels != unnamed or not headed):
        message = f"no parameter tells {earlier.place} from {cell.place}"
        if labels != unnamed:
            message += f" ({', '.join(labels)[:40]} and {', '.join(unnamed)[:40]})"
        if is_count(earlier.text) and is_count(cell.text):
            message += ". Its values are whole, like sample sizes"
        raise Unclear(f"{message}.")


def _refuse_nothing(
    cells: Sequence[Printed], problems: Sequence[Problem], constant: Constant
) -> None:
    """Refuse a table in which no cell has parameters that are allowed."""
    if not all(_fault(cell.parameters, constant) for cell in cells):
        return
    message = "there is nothing to check in the table."
    if cells:
        message += f" At {cells[0].place}: {_fault(cells[0].parameters, constant)}"
    elif problems:
        message += f" At {problems[0].place}: {problems[0].reason}"
    raise Unclear(message)


def _fault(parameters: Mapping[str, object], constant: Constant) -> str:
    try:
        for name, value in parameters.items():
            clean(name, value, constant.rules.get(name))
    except DomainError as error:
        return str(error)
    return ""
