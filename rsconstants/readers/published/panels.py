"""Tables that were printed in panels, side by side or one below another, to fit the page."""

import itertools
import re
from collections.abc import Iterator, Sequence

from rsconstants.readers.notation import has_decimals, is_blank, is_value, resembles_value
from rsconstants.readers.published.vocabulary import Vocabulary
from rsconstants.readers.sheet import Row

_NUMBERED = re.compile(r"\[,(\d+)\](?: \[,\d+\])*|Columns? (\d+)(?: (?:through|and) \d+)?:?")
"""How R, MATLAB and Octave head the panels of a matrix."""
_PAGE_WIDTH = 10_000
"""In characters: more than any page has."""
_MOST_SIDE_BY_SIDE = 12
"""No page has room for more panels. A name that is repeated more often heads something else."""


def unwrapped(rows: Sequence[Row]) -> list[Row]:
    """Rejoin the rows of a matrix whose later columns were printed below its first columns."""
    result: list[Row] = []
    panels: list[list[Row]] = []
    at = 0
    while at < len(rows):
        heading = _NUMBERED.fullmatch(" ".join(rows[at].cells)) if rows[at].spans else None
        end = at + 1
        while heading and end < len(rows) and _is_of_matrix(rows[end]):
            end += 1
        panel = list(rows[at + 1 : end])
        if heading and panels and "1" not in heading.groups() and len(panel) == len(panels[0]):
            panels.append(panel)
        else:
            result += [*map(_joined, zip(*panels, strict=True)), rows[at]]
            panels = [panel]
        at = end
    return [*result, *map(_joined, zip(*panels, strict=True))]


def _is_of_matrix(row: Row) -> bool:
    figures = all(resembles_value(text) or is_blank(text) for text in row.cells[1:] or row.cells)
    return figures and not _NUMBERED.fullmatch(" ".join(row.cells))


def _joined(pieces: Sequence[Row]) -> Row:
    """A row's name, which R prints in every panel, is kept once."""
    first = pieces[0]
    if len(pieces) == 1:
        return first
    named = not has_decimals(first.cells[0]) and all(
        row.cells[0] == first.cells[0] for row in pieces
    )
    cells = [
        (text, (row.line, at))
        for row in pieces
        for at, text in enumerate(row.cells)
        if at or row is first or not named
    ]
    texts, places = zip(*cells, strict=True)
    return first._replace(cells=texts, spans=None, width=len(texts), places=places)


def without_overflow(rows: Sequence[Row]) -> Sequence[Row]:
    """Rejoin the columns that a spreadsheet printed on later pages, without their labels."""
    if not rows or rows[0].page is None:
        return rows
    pages = [list(run) for _, run in itertools.groupby(rows, lambda row: row.page)]
    result: list[list[Row]] = []
    for is_overflow, run in itertools.groupby(pages, _is_overflow):
        later = list(run)
        count = _pages_continued(result, later) if is_overflow else 0
        if not count:
            result += later
            continue
        for at, page in enumerate(later):
            result[at % count - count] = _widened(result[at % count - count], page)
    return [row for page in result for row in page]


def _grid_of(page: Sequence[Row]) -> list[Row]:
    """The page's full rows of values."""
    rows = [row for row in page if not row.aside and has_decimals(row.cells[-1])]
    width = max((len(row.cells) for row in rows), default=0)
    return [row for row in rows if len(row.cells) == width and is_value(row.cells[0])]


def _is_overflow(page: Sequence[Row]) -> bool:
    """Whether every row starts with a value of 1 or more, and so has no label such as 5 or 0.95."""
    grid = _grid_of(page)
    return bool(grid) and all(has_decimals(row.cells[0]) and row.cells[0][0] != "0" for row in grid)


def _pages_continued(before: Sequence[Sequence[Row]], later: Sequence[Sequence[Row]]) -> int:
    """How many of the last pages `before` are continued by the `later` ones, row for row."""
    for count in range(min(len(before), len(later)), 0, -1):
        sizes = [len(_grid_of(page)) for page in before[-count:]]
        if sizes * (len(later) // count) == [len(_grid_of(page)) for page in later]:
            return count
    return 0


def _widened(page: Sequence[Row], more: Sequence[Row]) -> list[Row]:
    grid, rest = _grid_of(page), _grid_of(more)
    further = {id(row): other for row, other in zip(grid, rest, strict=True)}
    start, other_start = page.index(grid[0]), more.index(rest[0])
    if start and other_start and len(more[other_start - 1].cells) == len(rest[0].cells):
        further[id(page[start - 1])] = more[other_start - 1]
    used = set(map(id, further.values()))
    widened = [_beside(row, further[id(row)]) if id(row) in further else row for row in page]
    return [*widened, *(row._replace(aside=True) for row in more if id(row) not in used)]


def _beside(row: Row, other: Row) -> Row:
    shift = _PAGE_WIDTH * len(set(row.pages or [row.page]))
    return row._replace(
        cells=[*row.cells, *other.cells],
        spans=[*(row.spans or ()), *((a + shift, b + shift) for a, b in other.spans or ())],
        places=[
            *(row.places or ((row.line, at) for at in range(len(row.cells)))),
            *((other.line, at) for at in range(len(other.cells))),
        ],
        pages=[*(row.pages or [row.page] * len(row.cells)), *[other.page] * len(other.cells)],
    )


def unfolded(rows: Sequence[Row], words: Vocabulary) -> tuple[Row, ...]:
    """Move panels that stand side by side to stand one below another. Cells keep their columns."""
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
    return tuple(result)


def _starts(row: Row, words: Vocabulary) -> list[int]:
    """The columns at which a header's first label stands, if it stands more than once."""
    first = row.filled[0]
    if (
        row.aside
        or row.cells.count(first) < 2
        or words.sets(first)
        or not (words.name(first) or words.corner(first))
    ):
        return []
    starts = [at for at, text in enumerate(row.cells) if text == first]
    return starts if starts[1] - starts[0] > 1 and len(starts) <= _MOST_SIDE_BY_SIDE else []


def _panels(rows: Sequence[Row], starts: list[int], titles: Row | None) -> Iterator[Row]:
    for number, (start, end) in enumerate(itertools.pairwise([*starts, None])):
        cut = [
            row._replace(
                cells=[*[""] * (start or 0), *row.cells[start:end]], spans=None, width=None
            )
            for row in rows
        ]
        # Labels that stand again at the right edge are no panel, but any other numbers there are.
        if len(cut[0].filled) > 1 or any(len(row.filled) > 1 for row in cut):
            if titles:
                yield titles._replace(cells=[titles.filled[number]], spans=None)
            yield from (row for row in cut if row.filled)
