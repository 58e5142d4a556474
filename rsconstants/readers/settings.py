"""From the texts around a printed value to its parameters."""

import itertools
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from rsconstants._errors import DataError, DomainError
from rsconstants.constants.case import show
from rsconstants.constants.constant import ALTERNATIVES, Constant
from rsconstants.constants.parameters import PARAMETERS, parse
from rsconstants.readers.headings import UNNAMED, Setting
from rsconstants.readers.layout import Entry
from rsconstants.readers.notation import Notation, fraction

_TWIN = {name: other for pair in ALTERNATIVES for name, other in (pair, pair[::-1])}


def _unset(name: str, found: Mapping[str, Any]) -> bool:
    """Whether a parameter is missing in both its spellings."""
    return name not in found and _TWIN.get(name) not in found


def with_centred_labels(entries: list[Entry]) -> list[Entry]:
    """If the first row lacks the first label, labels stand in the middle of their groups.

    A group then ends where the second label comes round again.
    """
    if not entries or entries[0].labelled or len(entries[0].own) < 2:
        return entries
    groups: list[list[Entry]] = [[]]
    seen: set[Setting] = set()
    for _, cells in itertools.groupby(entries, lambda entry: id(entry.row)):
        row = list(cells)
        if row[0].own[1:2] and row[0].own[1] in seen:
            groups.append([])
            seen.clear()
        seen.update(row[0].own[1:2])
        groups[-1] += row
    labels = [{entry.own[0] for entry in group if entry.labelled} for group in groups]
    if any(len(found) != 1 for found in labels):
        return entries
    return [
        entry._replace(own=[*found, *entry.own[1:]])
        for group, found in zip(groups, labels, strict=True)
        for entry in group
    ]


def with_captions_below(entries: list[Entry], afterword: list[Setting]) -> list[Entry]:
    """What is set after every table, and not before the first, holds for the table above."""
    blocks = [
        list(block) for _, block in itertools.groupby(entries, lambda entry: id(entry.titles))
    ]
    if len(blocks) < 2:
        return entries
    late = set(dict(afterword)) & set(dict(blocks[1][0].titles)) - set(dict(blocks[0][0].titles))
    following = [*(block[0].titles for block in blocks[1:]), afterword]
    return [
        entry._replace(titles=[*entry.titles, *(one for one in titles if one[0] in late)])
        if late
        else entry
        for block, titles in zip(blocks, following, strict=True)
        for entry in block
    ]


class Settings:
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
        bare = [notation.read(text) for name, text in seen if name == UNNAMED]
        if (
            bare
            and not {"pstar", "alpha", "p"} & {*names, *flags, *dict(afterword)}
            and all(number and 0.5 <= number < 1 for number in bare)
        ):
            self.meanings[UNNAMED] = "pstar"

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
            "it is P*, alpha or the dimension. Say which with --rows or --columns, as in "
            "--columns pstar, --columns alpha or --columns dim."
        )

    def _value(self, name: str, text: str) -> Any:
        if (name, text) not in self.values:
            if PARAMETERS[name].kind in (bool, str):
                value = parse(name, text)
            elif (value := fraction(text) or self.notation.read(text)) is None:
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
            if _unset(name, found):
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
            and _unset(name, found)
            and any(name in spellings for spellings in self.constant.required)
        ]:
            raise DomainError(f"its {blank[0]} is blank.")
        self._require_all(entry, found)
        return found

    def _require_all(self, entry: Entry, found: dict[str, Any]) -> None:
        for spellings in [*self.constant.required, *([("bound",)] if self.constant.parts else [])]:
            if _unset(spellings[0], found):
                flags = " or ".join(f"--{name.replace('_', '-')}" for name in spellings)
                raise DataError(
                    f"the file does not say what {' or '.join(spellings)} is for "
                    f"{entry.row.place(entry.column)}. "
                    f"Give {flags}; or, if the table lists it under no name or another, name its "
                    "rows and columns, as in --rows df --columns k."
                )
        for name, default in self.constant.optional.items():
            if default is not None and _unset(name, found):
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
