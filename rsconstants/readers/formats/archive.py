"""Formats that are zip archives of XML: which one a file is, within the limit on size."""

import io
import re
import zipfile

from rsconstants._errors import DataError
from rsconstants.readers.formats.xml_stream import links
from rsconstants.readers.sheet import MOST_BYTES, Sheet, locked, readable, too_large

_PARTS_OF_TEXT = (".xml", ".rels", "mimetype")
_DOCUMENT = re.compile(rb"<(?:\w+:)?document[\s>]")
"""The root of a Word document. Only the short declaration of XML stands before it."""


def read(data: bytes, tab: str | None) -> Sheet:
    with readable("xlsx, ods or docx file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = _unpacked(archive)
        mains = (path for _, kind, path in links(parts, "") if kind == "officeDocument")
        main = next(mains, "word/document.xml")
    if b"opendocument.spreadsheet" in parts.get("mimetype", b""):
        from rsconstants.readers.formats.workbooks import ods

        return ods.read(parts, tab)
    if main in parts and (main.startswith("word/") or _DOCUMENT.search(parts[main], 0, 1000)):
        from rsconstants.readers.formats.word import docx

        return docx.read(parts, main)
    if any(name.startswith("xl/") and "sheet" in name and name.endswith(".xml") for name in parts):
        from rsconstants.readers.formats.workbooks import xlsx

        return xlsx.read(parts, main, tab)
    raise DataError(
        "the file is a zip archive, but not xlsx, ods or docx: unpack it, or save it as one."
    )


def _unpacked(archive: zipfile.ZipFile) -> dict[str, bytes]:
    """The parts that hold text, by name."""
    members = archive.infolist()
    if sum(member.file_size for member in members) > MOST_BYTES:
        raise too_large("unpacks to")
    if any(member.flag_bits & 1 for member in members):
        raise locked()
    parts = {}
    for member in members:
        if member.filename.endswith(_PARTS_OF_TEXT):
            with archive.open(member) as file:  # No more than it declares is unpacked.
                parts[member.filename] = file.read(member.file_size)
    # Without its zero bytes, UTF-16 reads as ASCII.
    if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts.values()):
        raise ValueError("it defines XML entities")
    return parts
