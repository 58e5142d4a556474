"""From the texts around a printed value to its parameters."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from rsconstants._errors import DomainError, flag
from rsconstants.constants.case import show
from rsconstants.constants.constant import DIM, LEVEL
from rsconstants.constants.parameters import ParameterValue, read_number
from rsconstants.constants.vocabulary import PARAMETERS
from rsconstants.readers.published.dialect import Dialect, same
from rsconstants.readers.published.entries import (
    Contradiction,
    Entry,
    Label,
    MissingParameter,
    Setting,
    Settings,
    in_words,
)
from rsconstants.readers.published.meanings import meanings_of
from rsconstants.readers.published.request import TWIN, Request, listed


def _unset(name: str, found: Mapping[str, Label]) -> bool:
    """Whether a parameter is missing in both its spellings."""
    return name not in found and TWIN.get(name) not in found


class Interpreter:
    """Turns each entry's texts into parameters, and refuses flags that contradict the file.

    `supplied` names the lists whose labels came from the flags, and not from the file.
    """

    def __init__(
        self,
        dialect: Dialect,
        request: Request,
        supplied: Sequence[str],
        footer_settings: Settings,
        entries: Sequence[Entry],
    ) -> None:
        self._dialect, self._constant, self._flags = dialect, dialect.constant, request.values
        self._supplied = {name: request.lists[name] for name in supplied}
        self._labels = dialect.constant.labels
        self._lists = {name: one for name, one in request.lists.items() if name not in supplied}
        self._values: dict[Setting, Label] = {}
        self._agreed: dict[tuple[str, Label, Label | None], Label] = {}
        self._origins: dict[str, dict[str, None]] = {"titles": {}, "flags": {}, "defaults": {}}
        # A footnote sets a parameter only if nothing above the footnote has set that parameter.
        seen = {setting for entry in entries for setting in (*entry.titles, *entry.own)}
        names = {name for name, _ in seen}
        self._footer_settings = [
            one for one in footer_settings if not {one[0], TWIN.get(one[0])} & names
        ]
        self._meanings = meanings_of(seen, self._footer_settings, request, dialect)

    def how(self) -> list[str]:
        """For the "Read as" line: where the parameters so far came from."""
        meanings = self._meanings.items()
        how = [f"{in_words([old])} stands for {new}, by its values" for old, new in meanings]
        for name, labels in self._supplied.items():
            how.append(f"{name} = {listed(labels)} from flags, in order")
        for origin, found in self._origins.items():
            if found:
                how.append(f"{', '.join(found)} from {origin}")
        return how

    def _value(self, name: str, text: str) -> Label:
        if (name, text) not in self._values:
            given = read_number(text) if name in self._supplied else None
            self._values[name, text] = self._dialect.label(name, text) if given is None else given
        return self._values[name, text]

    def parameters(self, entry: Entry) -> dict[str, Label]:
        """From the entry's own labels, then from titles, and then from the flags."""
        own = {self._meanings.get(name, name): text for name, text in entry.own}
        found = self._from_titles(entry, own)
        for name, text in own.items():
            if name in PARAMETERS and name != "value" and text:
                found[name] = self._value(name, text)
        self._add_flags(found, entry)
        for name, text in own.items():
            if not text and _unset(name, found) and self._is_required(name):
                raise DomainError(f"its {name} is blank.")
        self._require_all(entry, found)
        return found

    def _is_required(self, name: str) -> bool:
        return any(name in spellings for spellings in self._constant.required)

    def _from_titles(self, entry: Entry, own: Mapping[str, str]) -> dict[str, Label]:
        """What the titles set, except for the parameters that the entry has `own` labels for."""
        found: dict[str, Label] = {}
        for name, text in [*self._footer_settings, *entry.titles]:
            name = self._meanings.get(name, name)
            if name in self._labels:
                found.pop(TWIN.get(name, ""), None)
                found[name] = self._value(name, text)
        for name in own:
            found.pop(name, None)
            found.pop(TWIN.get(name, ""), None)
        self._origins["titles"] |= dict.fromkeys(found)
        return found

    def _add_flags(self, found: dict[str, Label], entry: Entry) -> None:
        """A flag fills in what the file leaves out, and must agree with what the file says."""
        for name, value in self._flags.items():
            if _unset(name, found):
                found[name] = value
                self._origins["flags"][f"{name} = {show(value)}"] = None
            else:
                self._require_agreement(name, [value], found, entry)
        for name, values in self._lists.items():
            if not _unset(name, found):
                self._require_agreement(name, values, found, entry)

    def _require_agreement(
        self, name: str, values: Sequence[ParameterValue], found: dict[str, Label], entry: Entry
    ) -> None:
        """Refuse a label that is none of the flag's `values`. A key such as 999 may become inf."""
        said = name if name in found else TWIN[name]
        # Whether n0 agrees with df may depend on k.
        key = name, found[said], None if said == name else found.get("k", found.get("dim"))
        if key not in self._agreed:
            fitting = [value for value in values if self._agree(name, value, found)]
            if not fitting:
                raise Contradiction(
                    f"{flag(name)} {listed(values)} contradicts the file, which has "
                    f"{said} = {show(found[said])} for {entry.row.place(entry.column)}.",
                    name,
                )
            infinite = said == name and len(values) > 1 and fitting == [float("inf")]
            self._agreed[key] = Decimal("inf") if infinite else found[said]
        found[said] = self._agreed[key]

    def _require_all(self, entry: Entry, found: dict[str, Label]) -> None:
        constant = self._constant
        required = list(constant.required)
        if constant.parts:
            required.append((constant.parts.parameter,))
        for spellings in required:
            if all(_unset(name, found) for name in spellings):
                raise MissingParameter(
                    f"the file does not say what {' or '.join(spellings)} is for "
                    f"{entry.row.place(entry.column)}.",
                    spellings[0],
                )
        for name, default in constant.optional.items():
            if default is not None and _unset(name, found):
                self._origins["defaults"][f"{name} = {show(default)}"] = None

    def _agree(self, name: str, value: ParameterValue, found: Mapping[str, Label]) -> bool:
        """Whether the flag's value is what the file says, in either spelling of the parameter."""
        if name in found:
            strict = name in self._flags and value == float("inf")
            return found[name] == value if strict else same(found[name], value)
        given, other = _as_decimal(value), _as_decimal(found[TWIN[name]])
        if name in LEVEL:
            return given + other == 1
        if name in DIM:
            return other.is_finite() and given - other == (1 if name == "k" else -1)
        n0, df = (given, other) if name == "n0" else (other, given)
        known: dict[str, Label] = {**self._flags, **found}
        k = _as_decimal(known["k"]) if "k" in known else _as_decimal(known.get("dim", 1)) + 1
        freedom = self._constant.freedom
        # A label may be inf, which has no int. No constant allows a k as large as this cap.
        return freedom is not None and freedom.of(int(min(k, Decimal(10**18))), float(n0)) == df


def _as_decimal(number: Label) -> Decimal:
    return number if isinstance(number, Decimal) else Decimal(show(number))
