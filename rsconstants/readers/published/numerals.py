"""Every number that a sheet prints, in reading order, whether it is a value or a label."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from rsconstants.readers.formats import plain
from rsconstants.readers.notation import (
    NUMBER_IN_TEXT,
    Notation,
    is_blank,
    is_lost_number,
    is_value,
    unmarked,
)
from rsconstants.readers.published.panels import unwrapped, without_overflow
from rsconstants.readers.sheet import Row, Sheet, Unreadable

_IN_TEXT = re.compile(
    rf"{NUMBER_IN_TEXT}(?![\d.]*\d)|∞|\binf(?:inity)?\b", re.IGNORECASE | re.ASCII
)
_DECIMAL = re.compile(r"\d?\.\d\d+")


class Numeral(NamedTuple):
    row: Row
    column: int
    text: str
    number: Decimal | None
    """None for a cell that is empty or unreadable. It keeps the others in their places."""

    @property
    def place(self) -> str:
        return self.row.place(self.column)


def numerals_of(sheet: Sheet) -> list[Numeral]:
    rows = [row for row in unwrapped(without_overflow(sheet.rows)) if not row.aside]
    notation = Notation.of(text for row in rows for text in row.cells)
    return [one for row in [*rows, *_passed_over(sheet, rows)] for one in _of_row(row, notation)]


def _of_row(row: Row, notation: Notation) -> Iterator[Numeral]:
    for column in range(len(row.cells)):
        text = row.displayed(column)
        if is_lost_number(text) or is_blank(text):
            yield Numeral(row, column, text, None)
        elif is_value(text):
            yield Numeral(row, column, text, notation.read(unmarked(text).removesuffix("%")))
        elif not isinstance(text, Unreadable):
            for found in _IN_TEXT.findall(text):
                yield Numeral(row, column, found, Decimal("inf" if found == "∞" else found))


def _passed_over(sheet: Sheet, rows: Sequence[Row]) -> Iterator[Row]:
    """The lines whose decimals are in no row of the sheet: other code, comments and scripts."""
    if not sheet.text:
        return
    taken = {line for row in rows for line, _ in row.places or [(row.line, 0)]}
    # Markup does not say on which line each cell stands, so there the digits must tell.
    printed = set() if sheet.code else set(_DECIMAL.findall(" ".join(map(_text_of, rows))))
    part = 1 + max((row.part for row in sheet.rows), default=0)
    for number, line in enumerate(sheet.text.split("\n"), 1):
        if number not in taken and not printed.issuperset(_DECIMAL.findall(line)):
            yield from (row._replace(part=part) for row in plain.spaced(line, number))


def _text_of(row: Row) -> str:
    return " ".join(row.cells)
