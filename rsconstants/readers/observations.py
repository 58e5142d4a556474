"""Observations of each system, from a column per system or from long form.

Nothing is dropped or moved in silence: whatever is not plainly an observation is an error with its
place, or is mentioned in `how`.
"""

import itertools
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from rsconstants._errors import DataError
from rsconstants.readers.columns import Columns, find_columns
from rsconstants.readers.notation import Notation, is_blank, is_two_faced, looks_numeric
from rsconstants.readers.sheet import Row, Sheet

_COUNTER = re.compile(
    r"|#|unnamed: ?0|(rep|repl|replicat(e|ion)|run|obs|observation|trial|index|idx|iter|"
    r"iteration|sample|row|case|seed|id|no|nr|num|number)s?"
    r"[ ._-]*(#|no\.?|nr\.?|num|number|id|index)?",
    re.IGNORECASE,
)
_SYSTEM = re.compile(
    r"(system|sys|scenario|alternative|policy|design|config|configuration|option|group|treatment|"
    r"name|variable|model)s?[ ._-]*(#|no\.?|name|number|id)?",
    re.IGNORECASE,
)
_VALUE = re.compile(r"values?|observations?|obs|response|output|result", re.IGNORECASE)


class Observations(NamedTuple):
    series: dict[str, list[float]]
    how: str


class Choices(NamedTuple):
    """What the flags settle."""

    systems: Sequence[str] = ()
    response: str | None = None
    header: bool | None = None
    decimal_mark: str | None = None


def read_observations(sheet: Sheet, choices: Choices) -> Observations:
    table = find_columns(sheet, choices.header)
    reader = _Reader(table, sheet.semicolons, choices)
    key = reader.system_column()
    series = reader.wide() if key is None else reader.long(key)
    if unknown := [name for name in choices.systems if name not in series]:
        raise DataError(
            f"there is no system {unknown[0]!r} in the file: it has {', '.join(map(repr, series))}."
        )
    series = {name: series[name] for name in choices.systems or series}
    if len(series) < 2:
        raise DataError(
            f"the file holds {len(series)} system ({sheet.how}): at least 2 are needed."
        )
    return Observations(series, "; ".join([sheet.how, *table.notes, *reader.notes]))


def _is_missing(text: str) -> bool:
    return is_blank(text) or text.lower() in ("nan", "#n/a")


class _Reader:
    def __init__(self, table: Columns, semicolons: bool, choices: Choices) -> None:
        self.names, self.rows, self.choices = table.names, table.rows, choices
        self.notes: list[str] = []
        self.notation = Notation.of(text for row in self.rows for text in row.cells)
        mark, proven = self.notation
        if choices.decimal_mark:
            mark, self.sure = choices.decimal_mark, {".", ","}
        elif len(proven) == 1:
            # Beside 1,234.5 a lone 1,234 is plainly thousands; beside 987.5 it might be a slip.
            (mark,) = proven
            grouped = any(
                "." in text and "," in text and looks_numeric(text)
                for row in self.rows
                for text in row.cells
            )
            self.sure = {".", ","} if grouped or (mark == "." and not semicolons) else {mark}
        else:
            self.sure = {mark} if not proven and (mark == "." or semicolons) else set()
        self.notation = self.notation._replace(mark=mark)
        self.notes += ["decimal commas"] * (mark == ",")

    def column(self, at: int) -> list[str]:
        return [row.cell(at) for row in self.rows]

    def is_counter(self, at: int) -> bool:
        """A column that numbers the replications."""
        texts = [text for text in self.column(at) if text]
        if not _COUNTER.fullmatch(self.names[at]) or self.names[at] in self.choices.systems:
            return False
        whole = [re.fullmatch(r"[^\d.,-]*\d+([.,]0+)?", text) is not None for text in texts]
        return 2 * sum(whole) >= len(whole)

    def system_column(self) -> int | None:
        """The column that names the system, if the file is in long form."""
        others = [at for at in self.names if not self.is_counter(at)]
        valued = any(_VALUE.fullmatch(self.names[at]) for at in others)
        for at in others:
            texts = [text for text in self.column(at) if not _is_missing(text)]
            repeats = 2 * len(set(texts)) <= len(texts)
            # A system may itself be called "Alternative"; its column then holds measurements.
            labels = valued or repeats or all(text.isdecimal() for text in texts)
            if 2 * sum(map(looks_numeric, texts)) < len(texts):
                if repeats or len(others) == 2 or _SYSTEM.fullmatch(self.names[at]):
                    return at
            elif _SYSTEM.fullmatch(self.names[at]) and labels and (texts or valued):
                return at
        if len(others) == 2 and self.names[others[1]].lower() == "value":
            return others[0]
        return None

    def number(self, row: Row, at: int, system: str) -> float:
        text, place = row.cell(at), f"{row.place(at)} (system {system!r})"
        if _is_missing(text):
            raise DataError(
                f"{place} is {repr(text) if text else 'empty'}, but later observations follow. "
                "Fill the gap, or remove that replication from every system."
            )
        number = self.notation.read(text)
        if number is None or not abs(number) <= Decimal("1e100"):
            raise DataError(
                f"{place} is {text[:40]!r}, which is not a finite number (at most 1e100 in size)."
            )
        if is_two_faced(text) and text[-4] not in self.sure:
            raise DataError(
                f"{place} is {text}, which is ambiguous: its mark may be decimal or may separate "
                "thousands. Say which with --decimal-mark point or --decimal-mark comma."
            )
        return float(number)

    def series(self, rows: list[Row], at: int, system: str) -> list[float]:
        """Down to the last entry: a ragged end is allowed, a gap is not."""
        end = len(rows)
        while end and _is_missing(rows[end - 1].cell(at)):
            end -= 1
        if marked := next((row for row in rows[end:] if row.cell(at)), None):
            self.notes.append(
                f"{system!r} ends before the {marked.cell(at)!r} at {marked.place(at)}"
            )
        return [self.number(row, at, system) for row in rows[:end]]

    def wide(self) -> dict[str, list[float]]:
        if self.choices.response:
            raise DataError(
                "--response is for long form, but the file has a column for each system."
            )
        counters = [at for at in self.names if self.is_counter(at)]
        for at, row in itertools.product(counters, self.rows):
            if row.cell(at) and not re.search(r"\d", row.cell(at)):
                raise DataError(
                    f"{row.place(at)} is {row.cell(at)[:40]!r}, not a replication number: "
                    "remove that row."
                )
        systems = {at: name for at, name in self.names.items() if at not in counters}
        first = min(systems, default=0)
        if self.choices.systems and set(self.choices.systems) <= set(systems.values()):
            systems = {at: name for at, name in systems.items() if name in self.choices.systems}
        elif not counters and len(systems) > 2 and len(self.rows) > 2 and self._counts_up(first):
            raise DataError(
                f"the column {systems[first]!r} counts up by one, so it may number the "
                "replications "
                'or be a system. Name it "replication", or list the systems with --systems.'
            )
        seen: dict[str, int] = {}
        for at, name in systems.items():
            if not name or name in seen:
                fault = (
                    f"has the same name as column {seen[name] + 1}, {name!r}"
                    if name
                    else "has no name"
                )
                raise DataError(f"column {at + 1} {fault}: give each system a name of its own.")
            seen[name] = at
        self.notes.append("a column for each system")
        self.notes += [
            f"column {self.names[at] or at + 1!r} numbers the replications" for at in counters
        ]
        return {name: self.series(self.rows, at, name) for at, name in systems.items()}

    def _counts_up(self, at: int) -> bool:
        texts = self.column(at)
        return texts[0] in ("0", "1") and texts == [
            str(int(texts[0]) + step) for step in range(len(texts))
        ]

    def long(self, key: int) -> dict[str, list[float]]:
        others = [at for at in self.names if at != key]
        counters = [at for at in others if self.is_counter(at)] if len(others) > 1 else []
        candidates = [at for at in others if at not in counters]
        named = [at for at in others if self.names[at] == self.choices.response]
        if not self.choices.response:
            named = [at for at in candidates if _VALUE.fullmatch(self.names[at])] or candidates
        if len(named) != 1:
            listed = ", ".join(repr(self.names[at]) for at in candidates or others)
            raise DataError(
                f"it is unclear which column holds the observations: name one of {listed} "
                "with --response."
            )
        (value,) = named
        for at in () if self.choices.response else set(candidates) - {value}:
            kinds = len({(row.cell(key), row.cell(at)) for row in self.rows})
            if len(set(self.column(key))) < kinds <= len(self.rows) / 2:
                raise DataError(
                    f"the column {self.names[at]!r} may divide each system's rows into "
                    "several series. "
                    f"Remove it, or give --response {self.names[value]} to ignore it."
                )
        groups = self._grouped(key)
        if counters and counters[0] != value:
            self._put_in_order(groups, counters[0])
        self.notes.append(
            f"long form, with systems in {self.names[key]!r} and observations in "
            f"{self.names[value]!r}"
        )
        return {name: self.series(rows, value, name) for name, rows in groups.items()}

    def _grouped(self, key: int) -> dict[str, list[Row]]:
        names = self.column(key)
        written = [name for name in names if name]
        if "" in names and (not names[0] or len(set(written)) < len(written)):
            raise DataError(
                f"{self.rows[names.index('')].place(key)} is empty: each observation needs "
                "its system's name."
            )
        groups: dict[str, list[Row]] = {}
        # A name that is given once stands for the rows below it.
        current = ""
        for name, row in zip(names, self.rows, strict=True):
            current = name or current
            groups.setdefault(current, []).append(row)
        return groups

    def _put_in_order(self, groups: dict[str, list[Row]], counter: int) -> None:
        """Where systems share replication numbers, the j-th observations must be the same one."""
        if not all(re.fullmatch(r"\d{1,18}", text) for text in self.column(counter)):
            return
        numbers = {
            name: sorted(int(row.cell(counter)) for row in rows) for name, rows in groups.items()
        }
        every = sorted(set().union(*numbers.values()))
        if len(every) == len(self.rows) or self.names[counter].lower().startswith("seed"):
            return
        for name, rows in groups.items():
            rows.sort(key=lambda row: int(row.cell(counter)))
            for row, number, expected in itertools.zip_longest(
                rows, numbers[name], every[: len(rows)]
            ):
                if number != expected:
                    fault = (
                        f"lacks replication {expected}"
                        if expected is not None and number > expected
                        else f"repeats replication {number}"
                    )
                    raise DataError(f"system {name!r} {fault}: see {row.place(counter)}.")
        self.notes.append(f"in the order of {self.names[counter]!r}")
