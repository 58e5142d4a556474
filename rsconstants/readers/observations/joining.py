"""Several files of results as one table, with a further column for the name of the file."""

import os
from collections.abc import Mapping, Sequence
from pathlib import PurePath

import numpy as np

from rsconstants._errors import DataError
from rsconstants.readers.formats.reading import Source
from rsconstants.readers.observations.choices import Choices, within
from rsconstants.readers.observations.names import composed
from rsconstants.readers.observations.replications import counters_of
from rsconstants.readers.observations.table import Column, Table

_MOST_NOTES = 8


def short_names(sources: Sequence[Source]) -> list[str]:
    """As little of each path as tells the files apart."""
    paths = [_path(source, number) for number, source in enumerate(sources, 1)]
    for names in (
        [path.stem for path in paths],
        [path.name for path in paths],
        [path.parent.name for path in paths],
        [str(path) for path in paths],
    ):
        if len(set(names)) == len(paths) and all(names):
            return names
    raise DataError("a file is given twice: its rows would count double.")


def _path(source: Source, number: int) -> PurePath:
    if isinstance(source, str | os.PathLike):
        return PurePath(source)
    return PurePath(str(getattr(source, "name", number)))


def joined(tables: Mapping[str, Table], choices: Choices) -> Table:
    """`tables` are by the names of their files."""
    sizes = [len(table.lines) for table in tables.values()]
    by_heading = _matched_columns(tables, choices)
    headings = dict.fromkeys(heading for columns in by_heading for heading in columns)
    columns = [
        _stacked(heading, at, [own.get(heading) for own in by_heading], sizes)
        for at, heading in enumerate(headings)
    ]
    codes = np.repeat(np.arange(len(tables), dtype=np.int32), sizes)
    files = Column("file", len(columns), np.full(len(codes), np.nan), codes, list(tables))
    own_notes = dict.fromkeys(note for table in tables.values() for note in table.notes)
    notes = [f"{len(tables)} files", *own_notes][:_MOST_NOTES]
    lines = np.concatenate([table.lines for table in tables.values()])
    header = next(iter(tables.values())).header._replace(tab=None)
    return Table(columns, lines, header, notes, files)


def _matched_columns(tables: Mapping[str, Table], choices: Choices) -> list[dict[str, Column]]:
    """For each file, its columns by heading. If each has one column of values, those match."""
    values = [_value_columns(table, choices) for table in tables.values()]
    one_each = not choices.response and all(len(columns) == 1 for columns in values)
    matched = []
    for (name, table), own in zip(tables.items(), values, strict=True):
        columns = {("value" if one_each and one in own else one.name): one for one in table.columns}
        _require_usable(name, table, columns, choices.response)
        matched.append(columns)
    headings = {frozenset(column.name for column in columns) for columns in values}
    if len(headings) > 1 and not one_each and not choices.response:
        raise DataError(
            "the files have different columns of values: name the one to use with --response."
        )
    return matched


def _value_columns(table: Table, choices: Choices) -> list[Column]:
    counters = counters_of(table, choices)
    others = [
        one for one in table.columns if one not in counters and one.title != choices.step_column
    ]
    return [one for one in others if one.is_numeric and not (one.is_name and one.is_constant)]


def _require_usable(
    name: str, table: Table, columns: Mapping[str, Column], response: str | None
) -> None:
    needed = [one for one in table.columns if not response or one.name == response]
    if any(one not in columns.values() for one in needed):
        raise DataError(f"in {name}, two columns have the same name.")
    if not len(table.lines):
        raise DataError(f"{name} has no rows under its header.")
    if response:
        try:
            table.find(response)
        except DataError as error:
            raise within(f"in {name}", error) from None


def _stacked(name: str, at: int, parts: Sequence[Column | None], sizes: Sequence[int]) -> Column:
    """One column from those of the files. A file that lacks it gets empty cells."""
    known, numbers, codes = {"": 0}, [], []
    spellings: dict[str, str] = {}
    for part, size in zip(parts, sizes, strict=True):
        if part is None:
            numbers.append(np.full(size, np.nan))
            codes.append(np.zeros(size, np.int32))
            continue
        texts = (spellings.setdefault(composed(text), text) for text in part.texts)
        recoded = [known.setdefault(text, len(known)) for text in texts]
        numbers.append(part.numbers)
        codes.append(np.array([*recoded, -1], np.int32)[part.codes])
    return Column(name, at, np.concatenate(numbers), np.concatenate(codes), list(known))
