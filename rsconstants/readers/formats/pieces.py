"""Separated text that is too large to be one sheet: its start, then the rest in pieces."""

import csv
import io
import itertools
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import IO

from rsconstants._errors import DataError
from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats import plain
from rsconstants.readers.formats.decoding import codec_of, tidied
from rsconstants.readers.formats.reading import Selection, Source, opened, sheet_of
from rsconstants.readers.sheet import MOST_BYTES, MOST_BYTES_IN_PIECES, Sheet

MOST_ROWS, MOST_CELLS_IN_PIECES = 5_000_000, 40_000_000
"""These keep a file of results within ordinary memory. docs/results.md lists them."""
_TITLE_LINES = 100
"""A file with exactly the most rows may still have a header and titles."""
Piece = tuple[Sequence[int], Sequence[Sequence[str]]]
"""Rows' line numbers, and their cells."""
_AT_ONCE = 100_000
"""About how many cells the first sheet has, and the most that any later piece has."""
_FEW_ROWS = 500
"""The most rows in a piece. Larger pieces are slower, as the garbage collector scans them often."""
_MARKUP = ("<", "[{", "{", "\\", "|", "PK\x03", "%PDF")


@contextmanager
def read_in_pieces(
    source: Source, selection: Selection
) -> Iterator[tuple[Sheet, Iterator[Piece] | None]]:
    """There are no pieces if the sheet is the whole file."""
    with opened(source) as file:
        head = file.read(MOST_BYTES + 1)
        large = (
            len(head) > MOST_BYTES or sum(map(head.count, (b",", b";", b"\t", b"\n"))) > MOST_CELLS
        )
        found = _separator(head, selection) if large and selection.tab is None else None
        if found is None:
            yield sheet_of(head, selection), None
            return
        codec, encoding, separator = found
        stream = _Continued(head, file)
        del head
        _refuse_large(stream, file)
        text = io.TextIOWrapper(io.BufferedReader(stream), codec, newline="")
        try:
            lines = list(itertools.islice(text, 50))  # Enough to get past any title.
            width = 1 + max(line.count(separator) for line in lines)
            lines += itertools.islice(text, _AT_ONCE // width)
            # A quoted cell may run over several lines, and must not be cut.
            while (
                sum(line.count('"') for line in lines) % 2
                and len(lines) < _AT_ONCE
                and (more := text.readline())
            ):
                lines.append(more)
            start = "".join(line.rstrip("\r\n") + "\n" for line in lines)
            sheet = plain.separated(tidied(start), separator)
            yield (
                sheet._replace(how=f"{sheet.how}, {encoding}"),
                _pieces(text, separator, len(lines), width),
            )
        except UnicodeError:
            raise DataError(
                f"the file starts as {encoding}, but a later part is in another encoding. Name "
                "that with --encoding; latin-1 takes any byte."
            ) from None


def _separator(head: bytes, selection: Selection) -> tuple[str, str, str] | None:
    """The codec, its name in words, and the separator, if this is separated text."""
    try:
        codec, encoding = codec_of(head, selection.encoding)
    except DataError:
        return None
    sample = (
        tidied(head[: plain.SAMPLE].decode(codec, "ignore"))
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )
    separator = (
        " "
        if sample.lstrip().replace("\n", "").replace(" ", "").startswith(_MARKUP)
        else plain.separator_of(sample)
    )
    return None if separator in " |" else (codec, encoding, separator)


class _Continued(io.RawIOBase):
    """What was read of a file, and then the rest of it."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self.head, self._rest, self._size = io.BytesIO(head), rest, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        data = self.head.read(len(buffer))
        if not data:
            self.head, data = io.BytesIO(), self._rest.read(len(buffer))
        self._size += len(data)
        if self._size > MOST_BYTES_IN_PIECES:
            raise _past_limit()
        buffer[: len(data)] = data
        return len(data)


def _past_limit() -> DataError:
    return DataError(
        f"the file is past the limit for separated text: {MOST_BYTES_IN_PIECES // 10**6:,} MB, "
        f"{MOST_ROWS:,} rows and {MOST_CELLS_IN_PIECES:,} cells."
    )


def _refuse_large(stream: _Continued, file: IO[bytes]) -> None:
    """Counting lines and separators is far quicker than parsing. A pipe is counted as it comes."""
    blocks: Iterator[bytes] = iter([stream.head.getvalue()])
    if seekable := file.seekable():
        here = file.tell()
        if file.seek(0, os.SEEK_END) > MOST_BYTES_IN_PIECES:
            raise _past_limit()
        file.seek(here)
        blocks = itertools.chain(blocks, iter(lambda: file.read(1 << 24), b""))
    marks = dict.fromkeys((b"\n", b",", b";", b"\t"), 0)
    for block in blocks:
        marks = {mark: count + block.count(mark) for mark, count in marks.items()}
        if marks[b"\n"] > MOST_ROWS + _TITLE_LINES or max(marks.values()) > MOST_CELLS_IN_PIECES:
            raise _past_limit()
    if seekable:
        file.seek(here)


def _pieces(text: IO[str], separator: str, done: int, width: int) -> Iterator[Piece]:
    reader, cells = csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True), 0
    try:
        while True:
            before = done + reader.line_num
            rows = list(itertools.islice(reader, min(_FEW_ROWS, 1 + _AT_ONCE // width)))
            if not rows:
                return
            cells += sum(map(len, rows))
            if before + len(rows) > MOST_ROWS + _TITLE_LINES or cells > MOST_CELLS_IN_PIECES:
                raise _past_limit()
            filled = list(map(any, rows))
            lines = itertools.compress(itertools.count(before + 1), filled)
            yield list(lines), list(itertools.compress(rows, filled))
    except csv.Error as error:
        raise DataError(f"line {done + reader.line_num} cannot be read: {error}.") from None
