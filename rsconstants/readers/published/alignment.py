"""Find the header's column for each cell of a row. If there is any doubt, give None."""

import itertools
from collections.abc import Sequence
from functools import reduce

from rsconstants.readers.notation import has_decimals, is_blank, is_value, resembles_value
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.header import Header
from rsconstants.readers.sheet import Row, Span, line_up, widen


def extents(header: Header, rows: Sequence[Row]) -> Sequence[Span]:
    """In spaced text, where each column lies: by the full rows of a page, or else by the header."""
    width = header.needed
    full = [row.spans[:width] for row in rows if row.spans and len(row.spans) >= width]
    if full:
        return reduce(widen, full)
    spans = (header.row.spans or ()) if header.row.page == rows[0].page else ()
    lacking = header.width - len(spans)
    if not spans or lacking <= 0:
        return spans[-lacking:]
    # Labels without a heading lie somewhere to the left of the first one.
    return [*((at, at + 1) for at in range(lacking)), *spans]


def without_remark(row: Row, header: Header, dialect: Dialect) -> Row:
    """In spaced text, drop the words at the end of a row. They must not fill a missing cell."""
    if not row.spans or (is_value(row.cells[-1]) and len(row.cells) <= header.needed):
        return row
    words = (at for at, text in enumerate(row.cells) if at > 1 and _is_word(text))
    end = next(words, len(row.cells))
    foreseen = any(at >= header.needed for at in header.remarks)
    fits = all(dialect.could_be(name, row.cell(at)) for at, name in header.labels.items())
    if header.long or (fits and not foreseen) or any(map(has_decimals, row.cells[end:])):
        return row
    return row._replace(cells=row.cells[:end], spans=row.spans[:end])


def _is_word(text: str) -> bool:
    return text[:1].isalpha() and not (is_value(text) or is_blank(text))


def columns_of(
    row: Row, header: Header, spans: Sequence[Span], dialect: Dialect
) -> Sequence[int] | None:
    """The column of each cell. `spans` are the `extents` of the columns."""
    count, width = len(row.cells), header.needed
    if count > header.width and row.tab is None:
        extra = row.cells[header.width]
        if resembles_value(extra) and extra not in row.cells[: header.start]:
            return None
    if count >= width or (row.spans is None and (row.width is None or row.width >= width)):
        return range(count)
    return _by_spacing(row, header, spans, dialect) or _by_counting(row, header, dialect)


def _by_spacing(
    row: Row, header: Header, spans: Sequence[Span], dialect: Dialect
) -> list[int] | None:
    """For a short row of aligned text. Single spaces throughout show no alignment."""
    gaps = (right[0] - left[1] for left, right in itertools.pairwise([(0, 0), *(row.spans or ())]))
    placed = line_up(row.spans or (), spans) if max(gaps, default=0) > 1 else None
    if not placed:
        return None
    if header.labels and not header.long and list(header.labels)[-1] not in placed:
        return None  # Every row of a grid prints its last label.
    names = (header.labels.get(at, "") for at in placed)
    return placed if all(map(dialect.could_be, names, row.cells)) else None


def _by_counting(row: Row, header: Header, dialect: Dialect) -> Sequence[int] | None:
    """For a row that is short for a known reason.

    The first labels are left out after the first row of a group. And there are no values where
    the subset size m reaches k, which makes the table a triangle.
    """
    count, width = len(row.cells), header.needed
    labels, start = header.leading, min(header.labels, default=0)
    across = [name for name, _ in header.heads[header.start]]
    for skipped in sorted(range(len(labels)), key=lambda skipped: start + skipped + count != width):
        kept, first = labels[skipped:], start + skipped
        triangle = "k" in kept and count >= len(kept) and across == ["m"]
        if (first + count == width or triangle) and all(
            dialect.could_be(name, text) for name, text in zip(kept, row.cells, strict=False)
        ):
            return range(first, first + count)
        if kept[-1] == "m" and len(kept) < count < width - first and across == ["k"]:
            # With m down and k across, it is the first values that are left out.
            last = width - (count - len(kept))
            m = dialect.notation.read(row.cells[len(kept) - 1])
            last_left_out = header.heads.get(last - 1)
            k = dialect.notation.read(last_left_out[0][1]) if last_left_out else None
            if m is not None and k is not None and k <= m:
                return [*range(first, first + len(kept)), *range(last, width)]
    return None
