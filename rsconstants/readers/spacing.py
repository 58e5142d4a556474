"""Published tables split at spaces, where a name may be in pieces and an empty cell is unseen."""

import itertools
import re
from collections.abc import Sequence

from rsconstants._errors import DomainError
from rsconstants.constants.parameters import PARAMETERS, clean
from rsconstants.readers.headings import Header
from rsconstants.readers.names import Vocabulary
from rsconstants.readers.notation import Notation, is_value, looks_numeric
from rsconstants.readers.sheet import Row, line_up, widen


def rejoined(row: Row, words: Vocabulary) -> Row:
    """The row with each name of several words, such as `degrees of freedom`, in one cell."""
    if not row.spans or looks_numeric(row.cells[0]) or len(row.cells) > 5000:
        return row
    cells, spans, at = [], [], 0
    while at < len(row.cells):
        size = next((n for n in (5, 4, 3, 2) if _is_phrase(row, at, n, words)), 1)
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


def columns_of(row: Row, header: Header, notation: Notation) -> Sequence[int] | None:
    """The header's column for each cell, or None if that cannot be told."""
    count, width = len(row.cells), header.width
    if row.spans is None or header.columns is None:
        return range(count)
    if count >= width:
        header.columns = widen(header.columns, row.spans[:width])
        return None if count > width and is_value(row.cells[width]) else range(width)
    labels = list(header.labels.values())
    gaps = (right[0] - left[1] for left, right in itertools.pairwise([(0, 0), *row.spans]))
    placed = line_up(row.spans, header.columns) if max(gaps) > 1 else None
    if placed and (header.long or len(labels) - 1 in placed):
        return placed
    # Leading labels are left out after the first row of a group. Values are left out at the end
    # of a row only where m would reach k.
    for skipped in sorted(range(len(labels)), key=lambda skipped: skipped + count != width):
        kept = labels[skipped:]
        triangle = header.across == ["m"] and "k" in kept and count >= len(kept)
        if (skipped + count == width or count == 1 or triangle) and all(
            _could_be(name, text, notation) for name, text in zip(kept, row.cells, strict=False)
        ):
            return range(skipped, skipped + count)
        if header.across == ["k"] and kept[-1] == "m" and len(kept) < count < width - skipped:
            # With m down and k across, it is the first values that are left out.
            values = count - len(kept)
            last = len(labels) + len(header.heads) - values
            m, k = (
                notation.read(text)
                for text in (row.cells[len(kept) - 1], header.heads[last - 1][0][1])
            )
            if m is not None and k is not None and k <= m:
                return [*range(skipped, len(labels)), *range(last, last + values)]
    return None


def _could_be(name: str, text: str, notation: Notation) -> bool:
    number = notation.read(text)
    if name not in PARAMETERS or number is None:
        return True
    try:
        clean(name, number / 100 if name == "pstar" and number >= 50 else number)
    except DomainError:
        return False
    return True
