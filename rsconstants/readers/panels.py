"""A published table that is folded into panels side by side, each with its own labels."""

import itertools
from collections.abc import Iterator, Sequence

from rsconstants.readers.names import Vocabulary
from rsconstants.readers.notation import is_value
from rsconstants.readers.sheet import Row


def unfolded(rows: Sequence[Row], words: Vocabulary) -> list[Row]:
    """The rows with each panel below the one before. Cells keep their columns."""
    result: list[Row] = []
    at = 0
    while at < len(rows):
        starts = _starts(rows[at], words)
        end = at + 1
        while (
            starts
            and end < len(rows)
            and 2 * sum(map(is_value, rows[end].filled)) > len(rows[end].filled)
        ):
            end += 1
        if end > at + 1:
            titled = (
                result
                and len(result[-1].filled) == len(starts)
                and all(map(words.sets, result[-1].filled))
            )
            result += _panels(rows[at:end], starts, result.pop() if titled else None)
        else:
            result.append(rows[at])
        at = end
    return result


def _starts(row: Row, words: Vocabulary) -> list[int]:
    """The columns at which a header's first label stands, if it stands more than once."""
    first = row.filled[0]
    if (
        row.cells.count(first) < 2
        or words.sets(first)
        or not (words.name(first) or words.corner(first))
    ):
        return []
    starts = [at for at, text in enumerate(row.cells) if text == first]
    return starts if starts[1] - starts[0] > 1 and len(starts) <= 12 else []


def _panels(rows: Sequence[Row], starts: list[int], titles: Row | None) -> Iterator[Row]:
    for number, (start, end) in enumerate(itertools.pairwise([*starts, len(rows[0].cells)])):
        cut = [row._replace(cells=[""] * start + row.cells[start:end], spans=None) for row in rows]
        if len(cut[0].filled) > 1:  # Not just the labels again, at the right edge.
            if titles:
                yield titles._replace(cells=[titles.filled[number]], spans=None)
            yield from (row for row in cut if row.filled)
