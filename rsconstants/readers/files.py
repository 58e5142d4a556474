"""The one reader: from a file, however it was saved, to rows of text."""

import codecs
import os
import re
import sys
from typing import IO, Any

from rsconstants._errors import DataError
from rsconstants.readers import markup, plain
from rsconstants.readers.sheet import MOST_BYTES, Sheet, refuse_many_numbers

Source = str | os.PathLike[str] | IO[Any]
# Invisible characters go; full-width digits and no-break spaces become plain ones.
_TYPED = str.maketrans("０１２３４５６７８９．－\u00a0", "0123456789.- ", "\ufeff\u200b\x1a")
_PASTED = re.compile(r"^```\w*$|\x1b\[[\d;]*m", re.MULTILINE)
"""Code fences and terminal colours."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
}


def read_sheet(source: Source, tab: str | None = None) -> Sheet:
    """Read a path, `-` for standard input, or an open file. The content decides the format."""
    data = _contents(source)
    if data.startswith(b"PK\x03\x04"):
        from rsconstants.readers.workbook import read_workbook

        return read_workbook(data, tab)
    if tab is not None:
        raise DataError(f"--sheet {tab} is not allowed: the file is not an xlsx workbook.")
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise DataError(f"the file is {kind}: save or paste it as xlsx, CSV or text.")
    text, encoding = _decode(data)
    text = re.sub("\r+\n?" if "\r\n" in text else "\r", "\n", text).translate(_TYPED)
    text = _PASTED.sub("", text)
    refuse_many_numbers(text, " \n\t;|&<")
    sheet = markup.read(text) or plain.read(text)
    return sheet._replace(how=f"{sheet.how}, {encoding}")


def _contents(source: Source) -> bytes:
    try:
        if source == "-":
            data = sys.stdin.buffer.read(MOST_BYTES + 1)
        elif isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                data = file.read(MOST_BYTES + 1)
        else:
            read = source.read(MOST_BYTES + 1)
            data = read.encode() if isinstance(read, str) else read
    except OSError as error:
        raise DataError(f"cannot read {str(source)[:200]}: {error.strerror or error}.") from None
    if len(data) > MOST_BYTES:
        raise DataError(f"the file is larger than {MOST_BYTES // 10**6} MB, which is the limit.")
    return data


def _decode(data: bytes) -> tuple[str, str]:
    candidates = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not candidates and 5 * data[:2000].count(0) > len(data[:2000]):
        # UTF-16 without its mark: every other byte of plain text is zero.
        candidates = [
            "utf-16-le" if data[1:2000:2].count(0) > data[:2000:2].count(0) else "utf-16-be"
        ]
    for encoding in candidates or ["utf-8", "windows-1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as fault:
            if not candidates and encoding == "utf-8":
                _refuse_mixture(data, fault.start)
            continue
        if not re.search("[\x00-\x08\x0e-\x19]", text):
            return text, encoding.replace("-sig", " with a byte-order mark").replace(
                "utf", "UTF"
            ).replace("windows", "Windows")
    raise DataError("the file is not text in UTF-8, UTF-16 or Windows-1252, nor an xlsx workbook.")


def _refuse_mixture(data: bytes, position: int) -> None:
    """UTF-8 with a stray byte would decode as Windows-1252, with every accent garbled."""
    text = data.decode(errors="replace")
    broken = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - broken > broken:
        line = data.count(b"\n", 0, position) + 1
        raise DataError(f"the file is UTF-8 but for a byte on line {line}: save it again as UTF-8.")
