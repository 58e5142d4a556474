"""The first stage: mend what printing did to the rows, before any is interpreted."""

import re
from collections.abc import Sequence

from rsconstants.readers.notation import looks_numeric
from rsconstants.readers.published.panels import unfolded, unwrapped, without_overflow
from rsconstants.readers.published.vocabulary import MOST_WORDS_IN_A_NAME, Vocabulary
from rsconstants.readers.sheet import Row

_PROMPT = re.compile(r"\[\d+,?\]|#>|##")
"""What R and knitr put before each row that they print."""
_MADE_A_NAME = re.compile(r"(?:[X`]|(?=Inf\.))(\d+(?:\.\d+)?|\.\d+|Inf)[`.]?")
"""R puts an X before a heading that is a number, or quotes it."""
_PAGE_NUMBER = re.compile(r"([-–—]) \d+ \1")
_DECORATED_LABEL = re.compile(r"(\d+|inf|Inf|∞):|(∞)(?:∞|\\infty)+")
"""A label that is followed by a colon, or that a formula renderer has printed twice."""
_MOST_CELLS_IN_A_HEADER = 5000
"""A longer line is not searched for names, which would be slow."""


def tidied(rows: Sequence[Row], words: Vocabulary) -> tuple[Row, ...]:
    mended = (_rejoined(_undecorated(_without_marks_of_r(row)), words) for row in rows)
    return unfolded(unwrapped(without_overflow([row for row in mended if row.filled])), words)


def _undecorated(row: Row) -> Row:
    if not row.spans or row.aside:
        return row
    if len(row.cells) == 3 and _PAGE_NUMBER.fullmatch(" ".join(row.cells)):
        return row._replace(aside=True)
    if row.cells[-1] == "\\":  # With this, pandas says that more columns follow below.
        return row._replace(cells=row.cells[:-1], spans=row.spans[:-1])
    if found := _DECORATED_LABEL.fullmatch(row.cells[0]):
        return row._replace(cells=[found[1] or found[2], *row.cells[1:]])
    return row


def _without_marks_of_r(row: Row) -> Row:
    for _ in range(2):  # knitr's prompt may stand before R's own.
        if row.spans and _PROMPT.fullmatch(row.cells[0]):
            row = row._replace(cells=row.cells[1:], spans=row.spans[1:])
    if not any(text.startswith(("X", "`")) for text in row.cells[-2:]):
        return row
    found = [_MADE_A_NAME.fullmatch(text) for text in row.cells]
    cells = [one[1] if one else text for one, text in zip(found, row.cells, strict=True)]
    return row._replace(cells=cells) if sum(map(bool, found)) > 1 else row


def _rejoined(row: Row, words: Vocabulary) -> Row:
    """The row with each name of several words, such as `degrees of freedom`, in one cell."""
    if not row.spans or looks_numeric(row.cells[0]) or len(row.cells) > _MOST_CELLS_IN_A_HEADER:
        return row
    cells, spans, at = [], [], 0
    while at < len(row.cells):
        sizes = range(MOST_WORDS_IN_A_NAME, 1, -1)
        size = next((n for n in sizes if _is_phrase(row, at, n, words)), 1)
        cells.append(" ".join(row.cells[at : at + size]))
        spans.append((row.spans[at][0], row.spans[at + size - 1][1]))
        at += size
    return row._replace(cells=cells, spans=spans)


def _is_phrase(row: Row, start: int, count: int, words: Vocabulary) -> bool:
    piece = row.cells[start : start + count]
    if len(piece) < count or not row.spans or looks_numeric(piece[-1]):
        return False
    text = " ".join(piece)
    name = re.split(r"[=\\]", text)[0].strip()
    close = row.spans[start + count - 1][1] - row.spans[start][0] == len(text)
    return close and name.count(" ") >= count - 1 and bool(words.exact(name.removesuffix("(%)")))
