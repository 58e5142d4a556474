"""A published table as a list of printed values, each with its parameters and its place."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from rsconstants._errors import DataError, DomainError
from rsconstants.constants.case import show
from rsconstants.constants.constant import ALTERNATIVES, Constant
from rsconstants.constants.parameters import PARAMETERS, parse
from rsconstants.readers.headings import UNNAMED, Header, Setting
from rsconstants.readers.layout import Entry, Unplaced, Walker
from rsconstants.readers.names import Vocabulary
from rsconstants.readers.notation import Notation, unmarked
from rsconstants.readers.sheet import Sheet

_TWIN = {name: other for pair in ALTERNATIVES for name, other in (pair, pair[::-1])}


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

    reader = _Settings(constant, notation, flags, walker.afterword, wanted)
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


class _Settings:
    """Turns each entry's texts into parameters, and holds the flags to what the file says."""

    def __init__(
        self,
        constant: Constant,
        notation: Notation,
        flags: Mapping[str, Any],
        afterword: list[Setting],
        entries: list[Entry],
    ) -> None:
        self.constant, self.notation, self.flags = constant, notation, flags
        self.origins: dict[str, dict[str, None]] = {"titles": {}, "flags": {}, "defaults": {}}
        self.values: dict[Setting, Any] = {}
        # A footnote speaks for the whole table only of what nothing above it has set.
        seen = {setting for entry in entries for setting in [*entry.titles, *entry.own]}
        names = {name for name, _ in seen}
        self.afterword = [one for one in afterword if not {one[0], _TWIN.get(one[0])} & names]
        self.meanings = {"p": self._meaning_of_p(seen, names)} if "p" in names else {}

    def _meaning_of_p(self, seen: set[Setting], names: set[str]) -> str:
        texts = [text for name, text in seen if name == "p"]
        numbers = [number for text in texts if (number := self.notation.read(text)) is not None]
        taken = names | set(self.flags)
        if all(number >= 1 for number in numbers):
            if taken & {"k", "dim"}:
                return "pstar"
            if taken & {"pstar", "alpha"} or not all(50 <= number < 100 for number in numbers):
                return "dim"
        elif all(0.5 <= number < 1 for number in numbers):
            return "pstar"
        raise DataError(
            f"p is ambiguous: its values ({', '.join(sorted(texts)[:5])}) do not show whether "
            "it is P*, "
            "alpha or the dimension. Say which with --rows or --columns, as in --columns pstar, "
            "--columns alpha or --columns dim."
        )

    def _value(self, name: str, text: str) -> Any:
        if (name, text) not in self.values:
            if PARAMETERS[name].kind in (bool, str):
                value = parse(name, text)
            elif (value := self.notation.read(text)) is None:
                raise DomainError(f"{name} = {text[:40]!r} is not a number.")
            elif name == "pstar" and 50 <= value < 100:
                value = value.scaleb(-2)
            self.values[name, text] = value
        return self.values[name, text]

    def parameters(self, entry: Entry) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, text in [*self.afterword, *entry.titles]:
            name = self.meanings.get(name, name)
            if name in self.constant.parameters or name in ("dim", "bound"):
                found.pop(_TWIN.get(name, ""), None)
                found[name] = self._value(name, text)
        own = {self.meanings.get(name, name): text for name, text in entry.own}
        for name in own:
            found.pop(name, None)
            found.pop(_TWIN.get(name, ""), None)
        self.origins["titles"] |= dict.fromkeys(found)
        found |= {
            name: self._value(name, text)
            for name, text in own.items()
            if name in PARAMETERS and name != "value" and text
        }
        for name, value in self.flags.items():
            if name not in found and _TWIN.get(name) not in found:
                found[name] = value
                self.origins["flags"][f"{name} = {show(value)}"] = None
            elif not self._agree(name, value, found):
                said = name if name in found else _TWIN[name]
                raise DataError(
                    f"--{name.replace('_', '-')} {show(value)} contradicts the file, which has "
                    f"{said} = {show(found[said])} for {entry.row.place(entry.column)}."
                )
        if blank := [
            name
            for name, text in own.items()
            if not text
            and name in PARAMETERS
            and name not in found
            and _TWIN.get(name) not in found
            and any(name in spellings for spellings in self.constant.required)
        ]:
            raise DomainError(f"its {blank[0]} is blank.")
        self._require_all(entry, found)
        return found

    def _require_all(self, entry: Entry, found: dict[str, Any]) -> None:
        for spellings in [*self.constant.required, *([("bound",)] if self.constant.parts else [])]:
            if spellings[0] not in found and _TWIN.get(spellings[0]) not in found:
                flags = " or ".join(f"--{name.replace('_', '-')}" for name in spellings)
                raise DataError(
                    f"the file does not say what {' or '.join(spellings)} is for "
                    f"{entry.row.place(entry.column)}. "
                    f"Give {flags}; or, if the table lists it under no name or another, name its "
                    "rows and columns, as in --rows df --columns k."
                )
        for name, default in self.constant.optional.items():
            if default is not None and name not in found and _TWIN.get(name) not in found:
                self.origins["defaults"][f"{name} = {show(default)}"] = None

    def _agree(self, name: str, value: Any, found: Mapping[str, Any]) -> bool:
        if isinstance(value, bool | str):
            return bool(found[name] == value)
        flag = Decimal(show(value))
        if name in found:
            return bool(found[name] == flag)
        other = found[_TWIN[name]]
        if name in ("pstar", "alpha"):
            return bool(flag + other == 1)
        if name in ("k", "dim"):
            return bool(flag - other == (1 if name == "k" else -1))
        n0, df = (flag, other) if name == "n0" else (other, flag)
        given = {**self.flags, **found}
        k = int(given["k"] if "k" in given else given.get("dim", 1) + 1)
        return self.constant.freedom is not None and self.constant.freedom.of(k, float(n0)) == df
