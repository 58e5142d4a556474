"""A published table as a list of printed values, each with its parameters and its place."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.constant import Constant
from rsconstants.constants.parameters import PARAMETERS
from rsconstants.readers.headings import UNNAMED, Header
from rsconstants.readers.layout import Entry, Unplaced, Walker
from rsconstants.readers.names import Vocabulary
from rsconstants.readers.notation import Notation, unmarked
from rsconstants.readers.settings import Settings, with_captions_below, with_centred_labels
from rsconstants.readers.sheet import Sheet


class Printed(NamedTuple):
    """`parameters` are as the file has them, and may yet be outside the domain."""

    place: str
    text: str
    number: Decimal
    parameters: dict[str, Any]
    block: int
    column: object


class Problem(NamedTuple):
    """A cell or row that could not be checked."""

    place: str
    printed: str
    reason: str


class Table(NamedTuple):
    cells: list[Printed]
    problems: list[Problem]
    how: str


def read_table(
    sheet: Sheet,
    constant: Constant,
    flags: Mapping[str, Any],
    rows: Sequence[str],
    columns: str | None,
) -> Table:
    """`flags`, `rows` and `columns` supply what the file does not say."""
    own = (constant.name, constant.function, constant.symbol, constant.title)
    words = Vocabulary([*constant.parameters, *(["bound"] if constant.parts else [])], own)
    notation = Notation.of(text for row in sheet.rows for text in row.cells)
    walker = Walker(
        words,
        notation,
        constant.whole,
        [_name(words, text) for text in rows],
        columns and _name(words, columns),
    )
    found = list(walker.entries(sheet.rows))
    entries = [entry for entry in found if isinstance(entry, Entry)]
    problems = [
        Problem(
            one.row.place(one.column),
            " ".join(one.row.cells)[:60] if one.column is None else one.row.cell(one.column),
            one.reason,
        )
        for one in found
        if isinstance(one, Unplaced)
    ]
    wanted = [
        entry
        for entry in entries
        if all(name != "constant" or text.lower() in (own[:2]) for name, text in entry.own)
    ]

    wanted = with_captions_below(with_centred_labels(wanted), walker.afterword)
    reader = Settings(constant, notation, flags, walker.afterword, wanted)
    cells = []
    for entry in wanted:
        place, number = entry.row.place(entry.column), notation.read(unmarked(entry.text))
        try:
            parameters = reader.parameters(entry)
        except DomainError as error:
            problems.append(Problem(place, entry.text, str(error)))
            continue
        if number is None or "%" in entry.text or (number.is_infinite() and not constant.parts):
            problems.append(Problem(place, entry.text, "it is not a number."))
        else:
            cells.append(Printed(place, entry.text, number, parameters, *entry.group))

    notes = [sheet.how, *(["decimal commas"] if notation.mark == "," else [])]
    notes += list(
        dict.fromkeys(
            _describe(header, reader.meanings) for header in walker.headers if header.named
        )
    )[:3]
    notes += [
        f"{', '.join(names)} from {origin}" for origin, names in reader.origins.items() if names
    ]
    if len(wanted) < len(entries):
        notes.append(f"{len(entries) - len(wanted)} rows of other constants left out")
    return Table(cells, problems, "; ".join(notes))


def _name(words: Vocabulary, text: str) -> str:
    name = words.exact(text)
    if name is None or name in ("p", "value", "constant"):
        allowed = ", ".join(name for name in PARAMETERS if name in words.known and name != "value")
        raise DomainError(f"{text!r} is not allowed in --rows or --columns: choose from {allowed}.")
    return name


def _describe(header: Header, meanings: Mapping[str, str]) -> str:
    def listed(names: Sequence[str]) -> str:
        return ", ".join(
            f"{meanings[name]} (by its values)" if name in meanings else name for name in names
        )

    labels = [name for name in header.labels.values() if name != UNNAMED or not header.long]
    if not header.long:
        return f"a grid with {listed(labels)} down and {listed(header.across)} across"
    unused = [header.row.cells[at] for at, name in header.labels.items() if name == UNNAMED]
    return f"long form with columns {listed(labels)}" + (
        f" (not used: {', '.join(unused)})" if unused else ""
    )
