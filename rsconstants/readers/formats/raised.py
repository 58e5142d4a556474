"""Raised and lowered text, in every format: it never joins the number beside it.

A lowered index is a part of its name, as in n0. A mark after a number, or before a whole cell's
number, is written after a caret, as in 2.57^1. Anywhere else in a number, it makes that unreadable.
"""

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from rsconstants.readers.sheet import GAP, Unreadable, joined

UP, LOW, END = "\0", "\1", "\3"
"""Raised text stands between UP and END, and lowered text between LOW and END."""
SCRIPTS = {"superscript": 1, "super": 1, "sup": 1, "subscript": -1, "sub": -1}
"""The rise of a script, by the names that the formats have for it."""
NUDGE = 0.5
"""The rise of text that is only moved up. A whole cell that is moved so is not a footnote."""

_MARKERS = str.maketrans("", "", UP + LOW + END)
_TEXT = f"[^{UP}{LOW}{END}]"
_ALL_OFF_THE_LINE = re.compile(rf"\s*(?!{UP}\d\d?(?:,\d\d?)*{END})[{UP}{LOW}]+{_TEXT}*+{END}+\s*")
"""A whole cell may be raised only to get small type. But a lone 1 or 12 may mark a footnote."""
_INDEX = re.compile(rf"(?<=[^\s\d.,·+\-−–{END}])({UP}{_TEXT}*+{END})?{LOW}({_TEXT}*+){END}")
_LEADING = re.compile(rf"\A\s*({UP}{_TEXT}{{1,12}}{END}) ?([-+−–]?[\d.,]+)\s*\Z")
_INSIDE_NUMBER = re.compile(
    rf"{END}(?=[.,·]?\d)"  # The number goes on after it,
    rf"|(?:\A|[-+−–\d.,·{END}] ?)(?={LOW}[.,]?\d)"  # or it may be a last, uncertain digit,
    rf"|\A\s*[-+−–]?\d*+[.,·](?={UP}\d)|\A\s*[-+−–](?={UP}\d)"  # or it ends what is no number yet,
    rf"|\A\s*{UP}[\d,]++{END}(?= ?[-+−–\d]|\s*\Z)"  # or it would pass for a number itself.
)
_JOINING = re.compile(rf"(?<=\d) ?[{UP}{LOW}] ?(?=[^\s{END}])|(?<=\S){UP}(?=[-+−–.(]?\w)")


class Run(NamedTuple):
    text: str
    rise: float = 0
    """Above 0 for raised text, and below 0 for lowered text."""


def marked(runs: Sequence[Run]) -> str:
    """The text, with the markers around whatever is off the line of the rest."""
    rises = {run.rise for run in runs if run.text.strip()}
    base = min(rises, key=abs, default=0)
    if len(rises) == 1 and base > NUDGE:
        base = 0
    pieces: list[str] = []
    for rise, group in itertools.groupby(runs, lambda run: run.rise - base):
        text = joined([run.text for run in group])
        pieces += [UP if rise > 0 else LOW, text, END] if rise and text.strip() else [text]
    return joined(pieces)


def with_carets(text: str) -> str:
    """What text with markers prints. It is `Unreadable` if a number in it is in doubt."""
    if UP not in text and LOW not in text and END not in text:
        return text
    if _ALL_OFF_THE_LINE.fullmatch(text):
        return joined([text], lambda whole: whole.translate(_MARKERS))
    gapped, doubts = _INSIDE_NUMBER.subn(rf"\g<0>{GAP}", _marks_last(text))
    printed = _JOINING.sub("^", gapped).translate(_MARKERS)
    if doubts:
        return Unreadable(printed, "it has raised or lowered text that would join a number")
    return joined([text], lambda _: printed)


def _marks_last(text: str) -> str:
    """With each index joined to its name, and each mark after what it marks."""
    text = re.sub(rf"[{UP}{LOW}](\s*){END}", r"\1", text)
    text = re.sub(rf"({UP}\d+){END}{UP}(?=\d)", r"\1,", text)  # Two footnotes.
    text = re.sub(rf"({UP}{_TEXT}*+){END}{UP}", r"\1", text)
    return _LEADING.sub(r"\2\1", _INDEX.sub(r"\2\1", text))
