"""Files whose replications run across: turn their rows into columns."""

import itertools
import re
from collections.abc import Sequence

from rsconstants._errors import DataError
from rsconstants.readers.notation import counts_up, is_blank, looks_numeric
from rsconstants.readers.observations import words
from rsconstants.readers.observations.table import Table
from rsconstants.readers.sheet import Row, joined

_NUMBER = re.compile(r"\d+")


def numbered(headings: Sequence[str]) -> list[int]:
    """The places of the most headings that differ only in a count, as Rep 1 and Rep 2 do."""
    families: dict[str, dict[int, str]] = {}
    for at, heading in enumerate(headings):
        if number := _NUMBER.search(heading[:200]):
            families.setdefault(_NUMBER.sub("#", heading, 1), {})[at] = number[0]
    counting = [list(one) for one in families.values() if counts_up(list(one.values()))]
    longest = max(counting, key=len, default=[])
    return longest if len(longest) > 1 else []


def numbered_headings(table: Table) -> list[str]:
    headings = [column.name for column in table.columns]
    return [headings[at] for at in numbered(headings)]


def names_runs(heading: str) -> bool:
    stem = words.words_of(_NUMBER.split(heading)[0])
    return stem in ("split", "seed") or bool(words.RUN.fullmatch(stem))


def transposed(rows: Sequence[Row]) -> tuple[Row, list[Row], list[str]]:
    """The header, the body and a note. Each row of the result has the number of its column."""
    width = max((len(row.cells) for row in rows), default=0)
    header, body = _header_and_body(rows, width)
    runs = numbered(header.cells) if header else []
    across = runs or list(itertools.dropwhile(lambda at: _is_labels(body, at), range(width)))
    names = _names(body, header, [at for at in range(width) if at not in across])
    columns = [[row.cell(at) for row in body] for at in across]
    if header:
        names.insert(0, "replication" if runs else "system")
        for number, (at, column) in enumerate(zip(across, columns, strict=True), 1):
            column.insert(0, str(number) if runs else header.cell(at))
    turned = [Row(at + 1, column) for at, column in zip(across, columns, strict=True)]
    note = f"transposed from {(header or body[0]).place()} on, so lines and columns are exchanged"
    return Row(1, names), turned, [note]


def _header_and_body(rows: Sequence[Row], width: int) -> tuple[Row | None, Sequence[Row]]:
    for at, row in enumerate(rows):
        if len(row.cells) == width and _is_header(row):
            return row, rows[at + 1 :]
    for at, row in enumerate(rows):
        if any(map(looks_numeric, row.cells)):
            return None, rows[at:]
    raise DataError("no observations were found.")


def _is_header(row: Row) -> bool:
    numbers = [text for text in row.cells if looks_numeric(text)]
    return not numbers or (len(numbers) > 2 and len(numbered(numbers)) == len(numbers))


def _is_labels(body: Sequence[Row], at: int) -> bool:
    texts = [row.cell(at) for row in body if not is_blank(row.cell(at))]
    return 2 * sum(map(looks_numeric, texts)) <= len(texts)


def _names(body: Sequence[Row], header: Row | None, labels: Sequence[int]) -> list[str]:
    """From one column of words if that tells the rows apart, and else from the first columns."""
    for at in labels:
        if _is_labels(body, at) and _count_distinct(body, [at]) == len(body):
            return [row.cell(at) for row in body]
    needed: list[int] = []
    for at in labels:
        if _count_distinct(body, [*needed, at]) > _count_distinct(body, needed):
            needed.append(at)
    return [_name(row, header, needed) or str(number) for number, row in enumerate(body, 1)]


def _count_distinct(body: Sequence[Row], columns: Sequence[int]) -> int:
    return len({tuple(map(row.cell, columns)) for row in body})


def _name(row: Row, header: Row | None, columns: Sequence[int]) -> str:
    """Such as `depth=3, rate=0.1`."""
    pieces = []
    for at in columns:
        heading = header.cell(at) if header else ""
        pieces += [", ", f"{heading}=" if heading else "", row.cell(at)]
    return joined(pieces[1:])
