"""A PDF to rows: its text as laid out, split at spaces. Lines are counted on each page."""

import io
import itertools
import logging
import re
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from pdfminer import pdftypes
from pdfminer.lzw import LZWDecoder
from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import PDFObjRef, PDFStream
from pdfminer.psparser import PSKeyword, PSStackEntry

from rsconstants._errors import DataError
from rsconstants.readers.formats import plain
from rsconstants.readers.formats.pdf.fonts import Fonts
from rsconstants.readers.formats.pdf.glyphs import Drawing, Glyph, Painter
from rsconstants.readers.formats.pdf.lines import lines_of
from rsconstants.readers.notation import looks_numeric
from rsconstants.readers.sheet import (
    MOST_BYTES,
    Row,
    Sheet,
    Span,
    Unread,
    collect,
    damage,
    locked,
    readable,
    refuse_many_numbers,
    too_large,
)

MOST_PAGES = 500
"""Enough for a book. The limit keeps a mistaken file from taking many minutes."""
_LARGE_PICTURE = 0.04
"""As a share of the page: 6 cm by 4 cm on A4, which is a small table. A logo is smaller."""
_PAGE_NUMBER = re.compile(
    r"(?:page |p\. ?|[-–—] ?)?\d{1,4}(?: ?(?:of|/) ?\d+| ?[-–—])?", re.IGNORECASE
)

# Without a handler, pdfminer would report every flaw that it mends on standard error.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


class _Parser(PDFParser):
    """Counts the bytes that are unpacked, since pdfminer sets no limit."""

    spent = 0

    def spend(self, size: int) -> None:
        self.spent += size
        if self.spent > MOST_BYTES:
            raise too_large("unpacks to")

    def push(self, *entries: PSStackEntry[PSKeyword | PDFStream | PDFObjRef | None]) -> None:
        for at, entry in entries:
            super().push((at, _Stream(entry, self) if type(entry) is PDFStream else entry))


class _Stream(PDFStream):
    def __init__(self, packed: PDFStream, parser: _Parser) -> None:
        super().__init__(packed.attrs, packed.rawdata or b"", packed.decipher)
        self.spend = parser.spend

    def decode(self) -> None:
        """Each filter's output is measured before pdfminer makes it."""
        data = self.rawdata or b""
        if self.decipher:
            data = self.decipher(self.objid or 0, self.genno or 0, data, self.attrs)
        for name, parameters in self.get_filters():
            if name in pdftypes.LITERALS_FLATE_DECODE:
                self.spend(len(zlib.decompressobj().decompress(data, MOST_BYTES + 1)))
            elif name in pdftypes.LITERALS_LZW_DECODE:
                for piece in LZWDecoder(io.BytesIO(data)).run():
                    self.spend(len(piece))
            elif name in pdftypes.LITERALS_RUNLENGTH_DECODE:
                self.spend(64 * len(data))  # Two bytes stand for at most 128.
            elif name not in pdftypes.LITERALS_ASCII85_DECODE + pdftypes.LITERALS_ASCIIHEX_DECODE:
                raise ValueError(f"text is packed with {name}")
            data = PDFStream({"Filter": name, "DecodeParms": parameters}, data).get_data()
        self.data = data


def read(data: bytes, chosen: Span | None) -> Sheet:
    parser, fonts = _Parser(io.BytesIO(data.lstrip())), Fonts()
    unread: list[Unread] = []
    damaged: list[Unread] = []

    def rows_of(number: int) -> list[Row]:
        try:
            drawing = Painter(fonts, parser.spend).draw(pages[number - 1])
            rows = _rows(drawing, number)
        except DataError:
            raise
        except Exception as error:  # A damaged page can fail in any layer of the library.
            damaged.append(Unread(f"page {number}", damage(error)))
            return []
        unread.extend(Unread(f"page {number}", reason) for reason in _left_out(drawing, rows))
        return rows

    with readable("PDF"):
        try:
            pages = list(PDFPage.create_pages(PDFDocument(parser)))
        except PDFEncryptionError:
            raise locked() from None
        numbers = _numbers(len(pages), chosen)
        _refuse_large([pages[number - 1] for number in numbers])
        rows = collect(row for number in numbers for row in rows_of(number))
    which = f"page {numbers[0]}" if len(numbers) == 1 else f"pages {numbers[0]} to {numbers[-1]}"
    if damaged and not rows:
        raise DataError(f"{damaged[0].place} of the PDF cannot be read: {damaged[0].reason}.")
    if not rows:
        raise DataError(
            f"the PDF has no text on {which}: it is a scan. Have its text recognised (OCR) first."
        )
    blank = sorted(set(numbers) - {row.page for row in rows})
    lacking = f" (no text, as in a scan, on {', '.join(map(str, blank[:20]))})" if blank else ""
    return Sheet(rows, f"PDF, {which}{lacking}", unread=damaged + unread)


def _numbers(count: int, chosen: Span | None) -> range:
    if not count:
        raise ValueError("it has no pages")
    first, last = chosen or (1, count)
    if first > count:
        raise DataError(f"the PDF has no page {first}: choose within --pages 1:{count}.")
    numbers = range(first, min(last, count) + 1)
    if len(numbers) > MOST_PAGES:
        raise DataError(
            f"{len(numbers):,} pages are too many: the limit is {MOST_PAGES}. Choose some, as in "
            f"--pages {first}:{first + MOST_PAGES - 1}."
        )
    return numbers


def _refuse_large(pages: Sequence[PDFPage]) -> None:
    """The contents are unpacked and counted before any is parsed."""
    contents, size = [], 0
    for stream in itertools.chain.from_iterable(page.contents for page in pages):
        with suppress(zlib.error, ValueError):  # Damage is reported when its page is drawn.
            contents.append(pdftypes.stream_value(stream).get_data())
            size += len(contents[-1])
        if size > MOST_BYTES:
            raise too_large("unpacks to")
    refuse_many_numbers(b"".join(contents).decode("latin-1"), ")")


def _is_recognised_scan(drawing: Drawing) -> bool:
    """Whether its invisible text stands for its picture. A scan may bear a visible stamp too."""
    counts = Counter[bool]()
    for layer, glyphs in drawing.layers.items():
        counts[layer.invisible] += len(glyphs)
    return counts[True] > counts[False] and (drawing.pictured > _LARGE_PICTURE or not counts[False])


def _rows(drawing: Drawing, number: int) -> list[Row]:
    scan = _is_recognised_scan(drawing)
    layers = [layer for layer in drawing.layers if scan or not layer.invisible]
    # Upright text comes first if it is the main text. Otherwise the order is that of drawing.
    main = max(layers, key=lambda layer: len(drawing.layers[layer]), default=None)
    layers.sort(key=lambda layer: layer != main or layer.degrees != 0)
    rows: list[Row] = []
    for layer in layers:
        lines = enumerate(filter(str.strip, lines_of(drawing.layers[layer])), len(rows) + 1)
        found = [row._replace(page=number) for at, line in lines for row in plain.spaced(line, at)]
        rows += _page_numbers_aside(found)
    return rows


def _page_numbers_aside(rows: Sequence[Row]) -> Iterator[Row]:
    """A lone number at the top or bottom is a page number, unless most lines have one cell."""
    lone = sum(len(row.cells) == 1 for row in rows) > max(2, len(rows) / 2)
    for at, row in enumerate(rows):
        edge = at in (0, len(rows) - 1) and not lone
        yield row._replace(aside=edge and bool(_PAGE_NUMBER.fullmatch(" ".join(row.cells))))


def _left_out(drawing: Drawing, rows: Sequence[Row]) -> Iterator[str]:
    """The reasons why a page may hold numbers that are not in its rows."""
    yield from dict.fromkeys(drawing.flaws)
    if all(row.aside for row in rows) and (drawing.pictured or drawing.painted):
        yield "it has a picture or a drawing, and no text"
    elif drawing.pictured > _LARGE_PICTURE and not _is_recognised_scan(drawing):
        yield "it has a large picture, which may be a table"
    if any(map(_has_clipped_numbers, drawing.layers.values())):
        yield "it has numbers beyond the edge of the page or of their frame"


def _has_clipped_numbers(glyphs: Sequence[Glyph]) -> bool:
    """A printer's note in the margin has a date or a page number among words, and is no data."""
    for line in lines_of([glyph._replace(clipped=False) for glyph in glyphs if glyph.clipped]):
        numbers = [word for word in line.split() if looks_numeric(word)]
        if len(numbers) == len(line.split()) or any("." in number[:-1] for number in numbers):
            return True
    return False
