"""Bytes to text, with plain line ends and without what pasting leaves behind."""

import codecs
import re

from rsconstants._errors import DataError, DomainError
from rsconstants.readers.sheet import GAP

# Invisible characters go; full-width digits and no-break spaces become plain ones.
_TYPED = str.maketrans("０１２３４５６７８９．－\u00a0", "0123456789.- ", "\ufeff\u200b")
_LOST_SIGN = re.compile(r"[\x1a\x1e](?=[.,]?\d)")
"""A converter's substitute for a character that it lacks, and Word's hyphen that does not break."""
_PASTED = re.compile(r"^```\w*$|\x1b\[[\d;]*m", re.MULTILINE)
"""Code fences and terminal colours."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")
_START = 2000
"""So many bytes are enough to show that a file is UTF-16 or binary, since both abound in zeros."""


def has_zero_bytes(data: bytes) -> bool:
    return b"\0" in data[:_START]


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    if encoding:
        text, name = _named(data, encoding), encoding
    elif (start := _appended_at(data)) is not None:
        text, name = _with_appended(data, start)
    else:
        text, codec = _guessed(data)
        name = _in_words(codec)
    return tidied(re.sub("\r+\n?" if "\r\n" in text else "\r", "\n", text)), name


def codec_of(head: bytes, encoding: str | None) -> tuple[str, str]:
    """The codec of a file that starts with `head`, and the codec's name in words."""
    if encoding:
        return _known(encoding), encoding
    # Cut where no character can be split. Only an accent tells UTF-8 from Windows-1252, and the
    # first may come late, so far more of such text is looked at.
    if has_zero_bytes(head):
        end = min(len(head), 100_000) // 4 * 4
    else:
        end = head.rfind(b"\n", 0, 5_000_000) + 1
    codec = _guessed(head[:end])[1]
    return codec, _in_words(codec)


def _in_words(codec: str) -> str:
    name = codec.replace("-sig", " with a byte-order mark")
    return name.replace("utf", "UTF").replace("windows", "Windows")


def _appended_at(data: bytes) -> int | None:
    """Where UTF-16 starts after lines of 8-bit text, as it does after PowerShell's >>."""
    start = data.rfind(b"\n", 0, max(0, data.find(b"\0"))) + 1
    # Three Latin characters in a row, near the start of that line, show UTF-16.
    wide = re.match(rb"(?:\xff\xfe)?(?s:..)*?(?:[^\0]\0){3}", data[start : start + 200])
    return start if start and wide and not data.startswith(b"\xff\xfe") else None


def _with_appended(data: bytes, start: int) -> tuple[str, str]:
    first, codec = _guessed(data[:start])
    rest = data[start:].decode("utf-16-le", "replace")
    if _BINARY.search(rest) or not re.search(r"[\n\d]\s*\Z", rest[-100:]) or "\ufffd" in rest:
        raise DataError("the file changes to UTF-16 and back: save all of it again as UTF-8.")
    return first + rest, f"{_in_words(codec)} with UTF-16 appended"


def tidied(text: str) -> str:
    if "\x1a" in text or "\x1e" in text:
        text = _LOST_SIGN.sub(GAP, text).replace("\x1a", "")  # DOS ends a file with that too.
    return _PASTED.sub("", text.translate(_TYPED))


def _known(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise DomainError(
            f"encoding = {encoding!r} is not known: give a text encoding, such as cp1251 or gbk."
        ) from None
    return encoding


def _named(data: bytes, encoding: str) -> str:
    codec = _known(encoding)
    try:
        text = data.decode(codec)
        text.encode()  # Some codecs yield halves of characters.
    except ValueError as fault:
        line = data.count(b"\n", 0, getattr(fault, "start", 0)) + 1
        raise DataError(
            f"the file is not in {encoding}, at line {line}. --encoding latin-1 takes any byte."
        ) from None
    if _BINARY.search(text):
        raise DataError(f"the file is not text in {encoding}: leave out --encoding.")
    return text


def _guessed(data: bytes) -> tuple[str, str]:
    candidates = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    start = data[:_START]
    if not candidates and 5 * start.count(0) > len(start):
        # UTF-16 without its mark: in Latin text half the bytes are zero. A fifth allows for others.
        candidates = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    for encoding in candidates or ["utf-8", "windows-1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as fault:
            if not candidates and encoding == "utf-8":
                _refuse_mixture(data, fault.start)
            continue
        if not _BINARY.search(text):
            return text, encoding
    if _BINARY.search(data.decode("latin-1")):
        raise DataError("the file is not text, nor a workbook, a Word document or a PDF.")
    raise DataError(
        "the file is not text in UTF-8, UTF-16 or Windows-1252. Name its encoding, as in "
        "--encoding cp1251; --encoding latin-1 takes any byte."
    )


def _refuse_mixture(data: bytes, position: int) -> None:
    """UTF-8 with a stray byte would decode as Windows-1252, with every accent garbled."""
    text = data.decode(errors="replace")
    broken = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - broken > broken:
        line = data.count(b"\n", 0, position) + 1
        raise DataError(
            f"the file is UTF-8 except for a byte on line {line}: save it again as UTF-8, or name "
            "its encoding. --encoding latin-1 takes any byte."
        )
