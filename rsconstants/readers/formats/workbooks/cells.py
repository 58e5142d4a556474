"""A worksheet's values as text: in full, and as they are displayed."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from rsconstants.readers.formats.raised import Run, marked, with_carets
from rsconstants.readers.formats.styled import STRUCK
from rsconstants.readers.formats.workbooks.number_formats import displayed, is_date, is_duration
from rsconstants.readers.sheet import UNCALCULATED, Unreadable


class Cell(NamedTuple):
    text: str
    shown: str | None = None
    """For a number, what is displayed."""


class Font(NamedTuple):
    rise: float = 0
    struck: bool = False


PLAIN = Font()
EMPTY = Cell("")
NEVER_CALCULATED = Cell(
    Unreadable(
        UNCALCULATED,
        "it is a formula that was never calculated: open the workbook in a spreadsheet, "
        "calculate it and save it",
    )
)


def error_cell(text: str) -> Cell:
    return Cell(Unreadable(text, f"it is the error {text}"))


def in_full(value: float) -> str:
    return repr(value).removesuffix(".0")


def number_cell(value: float, form: str, font: Font, from_1904: bool) -> Cell:
    """A number of Excel's, which its number format may make a date."""
    if font.struck:
        return Cell(Unreadable(in_full(value), STRUCK))
    if not math.isfinite(value):
        return Cell(in_full(value))
    if not is_date(form):
        return Cell(in_full(value), displayed(value, form))
    try:
        return Cell(_date(value, form, from_1904))
    except OverflowError:
        return Cell(Unreadable(in_full(value), "it is formatted as a date, but is not one"))


def _date(days: float, form: str, from_1904: bool) -> str:
    elapsed = timedelta(milliseconds=round(days * 86_400_000))
    if is_duration(form):
        return str(elapsed)
    if elapsed.days == 0:
        return str((datetime.min + elapsed).time())
    if from_1904:
        return str(datetime(1904, 1, 1) + elapsed)
    # Excel's day 60 is 29 February 1900, which never was.
    return str(datetime(1899, 12, 31 if 0 < days < 60 else 30) + elapsed)


def text_cell(runs: Sequence[tuple[str, Font]]) -> Cell:
    """Text in one or more fonts."""
    if len(runs) == 1 and runs[0][1] == PLAIN:
        return Cell(runs[0][0])
    if any(font.struck and text.strip() for text, font in runs):
        return Cell(Unreadable("".join(text for text, _ in runs), STRUCK))
    return Cell(with_carets(marked([Run(text, font.rise) for text, font in runs])))
