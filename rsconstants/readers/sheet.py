"""What every kind of file becomes: rows of text that know their place.

One rule holds for every format. Markup is known to print nothing, or known to print a character.
Anything else makes its cell `Unreadable`, and is never dropped. Likewise, a page, worksheet or
other part that was not read is listed as `Unread`.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple, Self

from rsconstants._errors import DataError, Error
from rsconstants.constants.constant import MOST_CELLS

MOST_BYTES, MOST_BYTES_IN_PIECES = 50_000_000, 1_000_000_000
"""The limits on a file keep reading within ordinary memory. docs/formats.md lists them."""
MOST_NESTING = 100
"""Far deeper than real files nest, and well within Python's limit on recursion."""
UNCALCULATED = "(a formula that was never calculated)"
GAP = "\ufffd"
"""The replacement character. In a cell's text, it stands where something could not be read."""
MOST_BLANKS = 10 * MOST_CELLS
"""Empty cells cost little memory, so a sparse worksheet may have more of them than of values."""
_COULD_PASS = re.compile(r"[-+−–\d\s.,·eE%]*")
"""Text that could pass for a number or for an empty cell."""
Span = tuple[int, int]
"""Where a range starts and ends: of characters in a line, of lines, or of pages."""


class Unreadable(str):
    """The text of a cell whose value is not known. It is never taken for a number.

    `reason` is a clause such as "it is the error #DIV/0!". The methods of `str` return plain text,
    so a format puts the pieces of a cell together with `joined`.
    """

    reason: str

    def __new__(cls, text: str, reason: str) -> Self:
        if _COULD_PASS.fullmatch(text):
            text += GAP
        cell = super().__new__(cls, text)
        cell.reason = reason
        return cell

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return str(self), self.reason


def unknown(markup: str) -> Unreadable:
    """What stands in a cell for markup that the format's reader does not know."""
    return Unreadable(GAP, f"it holds {markup[:60]}, and what that prints is not known")


def joined(pieces: Sequence[str], tidy: Callable[[str], str] = str) -> str:
    """The tidied text of the pieces. If one of them is unreadable, so is the whole."""
    text = tidy("".join(pieces))
    for piece in pieces:
        if isinstance(piece, Unreadable):
            return Unreadable(text, piece.reason)
    return text


class Unread(NamedTuple):
    """A part of a file that may hold numbers, and was not read."""

    place: str
    """Such as "page 3" or "the worksheet Old"."""
    reason: str
    """A clause such as "it is hidden"."""


class Row(NamedTuple):
    """One line. Cells are trimmed, and empty ones at the end are dropped."""

    line: int
    cells: Sequence[str]
    spans: Sequence[Span] | None = None
    """Where each cell stands, in text split at spaces. There an empty cell leaves no trace."""
    width: int | None = None
    """How many cells there were, with the empty ones, if the format marks empty cells."""
    part: int = 0
    """Which table of the file it is in, if the format marks tables: as HTML and source code do."""
    tab: str | None = None
    """The worksheet's name."""
    page: int | None = None
    shown: Mapping[int, str] | None = None
    """By column, a worksheet's number as its format displays it."""
    keys: int = 0
    """In source code, how many of the first cells are keys of a map or labels from a comment."""
    aside: bool = False
    """It is a comment or a page number: it may say something about a table, but has no values."""
    places: Sequence[Span] | None = None
    """The line and column of each cell, for a row that is wrapped over lines."""
    pages: Sequence[int | None] | None = None
    """With `places`, the page of each cell, for a row that is too wide for one."""

    @property
    def filled(self) -> list[str]:
        return [text for text in self.cells if text]

    @property
    def is_bracketed(self) -> bool:
        """Whether brackets in source code, or the like, show exactly where the row ends."""
        return bool(self.places and self.width)

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def displayed(self, column: int) -> str:
        """The cell as it is seen. A worksheet may hold more digits than it displays."""
        return (self.shown or {}).get(column, self.cells[column])

    def place(self, column: int | None = None) -> str:
        """Where to look, counting from 1."""
        if self.tab is not None:
            if column is None:
                return f"{self.tab} row {self.line}"
            return f"{self.tab}!{_letters(column + 1)}{self.line}"
        page, line = self.page, self.line
        if self.places and column is not None:
            page = self.pages[column] if self.pages else page
            line, column = self.places[column]
        where = f"line {line}" if page is None else f"page {page}, line {line}"
        return where if column is None else f"{where}, column {column + 1}"


def _letters(column: int) -> str:
    rest, last = divmod(column - 1, 26)
    return (_letters(rest) if rest else "") + chr(ord("A") + last)


class Sheet(NamedTuple):
    """The rows that are not empty. `how` says in words how they were read."""

    rows: Sequence[Row]
    how: str
    semicolons: bool = False
    code: bool = False
    """It is source code: each part is a literal, and the text around it is comments."""
    unread: Sequence[Unread] = ()
    text: str = ""
    """The file's own text, if it is source code or HTML: not all its numbers are in the rows."""

    @property
    def unread_sentence(self) -> str:
        """For the end of a refusal: the first part that was not read, if there is one."""
        if not self.unread:
            return ""
        return f" Not read: {self.unread[0].place}, as {self.unread[0].reason}."


def too_many_cells() -> DataError:
    return DataError(f"the file has more than {MOST_CELLS:,} cells, which is the limit.")


def too_deep() -> DataError:
    return DataError(f"the file nests more than {MOST_NESTING} levels deep, which is the limit.")


def too_large(verb: str = "is") -> DataError:
    return DataError(f"the file {verb} more than {MOST_BYTES // 10**6} MB, which is the limit.")


@contextmanager
def readable(kind: str) -> Iterator[None]:
    """A damaged file can fail in any layer of its library: give one message for them all."""
    try:
        yield
    except (Error, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in compiled code is no Exception.
        raise DataError(f"the file is not a readable {kind}: {damage(error)}.") from None


def damage(error: BaseException) -> str:
    """A clause that quotes the start of a library's error."""
    cause = " ".join(str(error).split())[:100].rstrip(".") or type(error).__name__
    return f"it is damaged ({cause})"


def locked() -> DataError:
    return DataError("the file is encrypted: save a copy without its password.")


def refuse_many_numbers(text: str, ends: str) -> None:
    """Refuse a text with too many numbers, before any time is spent on parsing it.

    A number is counted wherever a digit stands just before one of the characters `ends`.
    """
    if len(text) > MOST_CELLS:
        shapes = text.encode(errors="replace").translate(bytes.maketrans(b"123456789", b"0" * 9))
        if sum(shapes.count(b"0" + end.encode()) for end in ends) > MOST_CELLS:
            raise too_many_cells()


def collect(rows: Iterable[Row]) -> tuple[Row, ...]:
    """Trim the rows and drop the empty ones, stopping as soon as there are too many cells."""
    kept, count, blanks = [], 0, 0
    for row in rows:
        cells = list(map(trimmed, row.cells))
        empty = cells.count("")
        count, blanks = count + len(cells) - empty, blanks + empty
        if count > MOST_CELLS or blanks > MOST_BLANKS:
            raise too_many_cells()
        if empty < len(cells):
            while not cells[-1]:
                cells.pop()
            kept.append(Row(row.line, tuple(cells), *row[2:]))
    return tuple(kept)


def trimmed(cell: str) -> str:
    return Unreadable(cell.strip(), cell.reason) if isinstance(cell, Unreadable) else cell.strip()


def line_up(spans: Sequence[Span], columns: Sequence[Span]) -> list[int] | None:
    """The column of each span. None unless each overlaps exactly one column, and its own."""
    found, start = [], 0
    for left, right in spans:
        while start < len(columns) and columns[start][1] <= left:
            start += 1
        if start == len(columns) or columns[start][0] >= right:
            return None
        if start + 1 < len(columns) and columns[start + 1][0] < right:
            return None
        found.append(start)
        start += 1
    return found


def widen(columns: Sequence[Span], spans: Sequence[Span]) -> list[Span]:
    """Each column stretched to take in a full row's cell."""
    return [(min(a, c), max(b, d)) for (a, b), (c, d) in zip(columns, spans, strict=True)]
