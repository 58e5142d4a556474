"""The one reader: from a file, however it was saved, to rows of text.

The content decides the format. Each format's library is imported only for that format.
"""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, NamedTuple, Protocol, cast, runtime_checkable

from rsconstants._errors import DataError
from rsconstants.readers.formats import plain, records
from rsconstants.readers.formats.decoding import decode, has_zero_bytes
from rsconstants.readers.formats.tex import latex
from rsconstants.readers.formats.web import markdown
from rsconstants.readers.sheet import (
    MOST_BYTES,
    MOST_BYTES_IN_PIECES,
    Sheet,
    Span,
    collect,
    refuse_many_numbers,
    too_large,
)


@runtime_checkable
class Frame(Protocol):
    def to_csv(self) -> str: ...


Source = str | os.PathLike[str] | IO[str] | IO[bytes] | Frame
_ZIP, _OLD_OFFICE, _PDF = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-"
_FOREIGN = {
    b"\x1f\x8b": "compressed: unpack it first",
    b"{\\rtf": "RTF: save it as docx or text",
    b"\x89PNG": "a picture: have its text recognised (OCR), or type it",
    b"\xff\xd8\xff": "a picture: have its text recognised (OCR), or type it",
}
_HTML = re.compile(r"<(?:table|t[rdh]|pre)[\s>]", re.IGNORECASE)
_LITERAL = re.compile(r"[\[{(/:>=][\s'\"`&]*+[-+]? ?\.?\d|[=(-] ?r?['\"`]|<<|/ *\n|[\[{(][\s#%/]")


class Selection(NamedTuple):
    """Which part of a file to read, and how. Ranges are inclusive, from 1."""

    tab: str | None = None
    encoding: str | None = None
    lines: Span | None = None
    pages: Span | None = None
    literals: bool = False
    """Whether the file may be source code."""


def bytes_of(source: Source) -> bytes:
    """Read a path, `-` for standard input, or an open file, up to one byte past the limit."""
    with opened(source) as file:
        return file.read(MOST_BYTES + 1)


def is_document(data: bytes) -> bool:
    """Whether it is a workbook, a Word document or a PDF, whose text is packed."""
    return data.startswith((_ZIP, _OLD_OFFICE)) or _is_pdf(data)


def _is_pdf(data: bytes) -> bool:
    """Programs that show PDFs look for the mark within the first 1,024 bytes."""
    return data[:1024].lstrip().startswith(_PDF)


def loose_sheet(data: bytes, selection: Selection) -> Sheet:
    """As `sheet_of`. But text that breaks the rules of its format is split at its spaces."""
    try:
        return sheet_of(data, selection)
    except DataError:
        if is_document(data) or len(data) > MOST_BYTES or has_zero_bytes(data):
            raise
        text, _ = decode(data, "latin-1")
        return Sheet(collect(plain.spaced(text)), "text split at spaces")


def sheet_of(data: bytes, selection: Selection) -> Sheet:
    if len(data) > MOST_BYTES:
        raise too_large()
    sheet = _binary(data, selection)
    if sheet is None:
        sheet = _text(*decode(data, selection.encoding), selection)
    elif lines := selection.lines:
        rows = tuple(row for row in sheet.rows if lines[0] <= row.line <= lines[1])
        sheet = sheet._replace(rows=rows)
    if selection.tab is not None and any(row.tab is None for row in sheet.rows):
        raise DataError(f"--sheet is not allowed: the file is not a workbook ({sheet.how}).")
    if selection.pages and any(row.page is None for row in sheet.rows):
        raise DataError(
            f"--pages is not allowed: the file is not a PDF ({sheet.how}). Use --lines."
        )
    if lines := selection.lines:
        sheet = sheet._replace(how=f"{sheet.how}, lines {lines[0]} to {lines[1]}")
    return sheet


@contextmanager
def opened(source: Source) -> Iterator[IO[bytes]]:
    """The bytes of a source. What is text already comes as UTF-8."""
    if getattr(source, "closed", False) is True or (isinstance(source, str) and "\0" in source):
        raise DataError(f"cannot read {str(source)[:200]!r}: it is closed, or is not a valid path.")
    try:
        if isinstance(source, Frame):
            yield io.BytesIO(source.to_csv().encode(errors="replace"))
        elif source == "-":
            yield sys.stdin.buffer
        elif isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                yield file
        elif not callable(getattr(source, "read", None)):
            kind = type(source).__name__
            raise DataError(f"a {kind} is not allowed as the file: give a path or an open file.")
        elif isinstance(source.read(0), str):
            yield io.BytesIO(_text_of(source).encode(errors="replace"))
        else:
            yield cast(IO[bytes], source)
    except OSError as error:
        raise DataError(f"cannot read {str(source)[:200]}: {error.strerror or error}.") from None


def _text_of(file: IO[str] | IO[bytes]) -> str:
    try:
        return str(file.read(MOST_BYTES_IN_PIECES + 1))
    except UnicodeError:
        raise DataError(
            "the file was opened as text, and is not text in that encoding: "
            'give its path, or open it with "rb".'
        ) from None


def _binary(data: bytes, selection: Selection) -> Sheet | None:
    if data.startswith(_ZIP):
        from rsconstants.readers.formats import archive

        return archive.read(data, selection.tab)
    if data.startswith(_OLD_OFFICE):
        from rsconstants.readers.formats.workbooks import xls

        return xls.read(data, selection.tab)
    if _is_pdf(data):
        from rsconstants.readers.formats.pdf import reading as pdf

        return pdf.read(data, selection.pages)
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise DataError(f"the file is {kind}.")
    return None


def _text(text: str, encoding: str, selection: Selection) -> Sheet:
    if lines := selection.lines:
        # The other lines are emptied, so that these keep their numbers and alone set the format.
        kept = text.split("\n", lines[1])[lines[0] - 1 : lines[1]]
        text = "\n" * (lines[0] - 1 if kept else 0) + "\n".join(kept)
    refuse_many_numbers(text, " \n\t;|&<")
    sheet = records.read(text, selection.literals)
    if sheet is None and selection.literals and _LITERAL.search(text):
        from rsconstants.readers.formats.source_code import reading as code

        sheet = code.read(text)
        sheet = sheet and sheet._replace(text=text)
    if sheet is None:
        records.refuse_other_json(text, selection.literals)
        sheet = latex.read(text) or _html(text) or markdown.read(text) or latex.read_rows(text)
    sheet = sheet or plain.read(text)
    return sheet._replace(how=f"{sheet.how}, {encoding}")


def _html(text: str) -> Sheet | None:
    if not _HTML.search(text):
        return None
    from rsconstants.readers.formats.web import html

    return html.read(text)._replace(text=text)
