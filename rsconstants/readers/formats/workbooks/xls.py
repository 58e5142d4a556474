"""An Excel 97-2003 workbook to rows. xlrd gives the number formats, and cannot crash Python."""

import io
import re
import struct
from collections.abc import Iterator
from itertools import pairwise

import xlrd

from rsconstants._errors import DataError
from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats.workbooks import cells
from rsconstants.readers.formats.workbooks.cells import Cell, Font
from rsconstants.readers.formats.workbooks.workbook import Area, Worksheet, workbook
from rsconstants.readers.sheet import MOST_BLANKS, Sheet, locked, readable, too_many_cells

_PASSWORD = re.compile(rb"\x09\x08\x10\x00.{16}(?:\x86\x00\x00\x00)?\x2f\x00", re.DOTALL)
"""A FILEPASS record, straight after the workbook's first."""

# The records of which xlrd tells nothing, by their names in Microsoft's [MS-XLS].
_BOF, _EOF, _FORMULA, _RECALC_ID = 0x809, 0xA, 0x6, 0x1C1
_AREAS_AT = {0x1B0: 14, 0x879: 26}
"""Where the list of areas starts in CondFmt and CondFmt12."""
_FLAGS_AT = {0x1B1: 6, 0x87A: 22}
"""Where the flags of the format stand in the rules that follow them, CF and CF12."""
_SETS_NUMBER_FORMAT = 1 << 25
_NO_RESULT = (bytes(8), b"\3\0\0\0\0\0\xff\xff")
"""Zero and empty text: what a program that cannot calculate stores for a formula."""


def read(data: bytes, tab: str | None) -> Sheet:
    # Word, and every encrypted Office file, use the same container.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise locked()
    if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
        raise DataError("the file is an old Word document (.doc): save it as docx.")
    with readable("xls workbook"):
        try:
            book = xlrd.open_workbook(
                file_contents=data,
                formatting_info=True,
                ragged_rows=True,
                on_demand=True,  # This keeps the bytes of the records.
                logfile=io.StringIO(),
            )
        except xlrd.XLRDError:
            if _PASSWORD.search(data):
                raise locked() from None
            raise
        return workbook("xls", _worksheets(book, tab), tab)


def _worksheets(book: xlrd.Book, tab: str | None) -> Iterator[Worksheet]:
    rises = {1: 1, 2: -1}
    fonts = {
        at: Font(rises.get(font.escapement, 0), bool(font.struck_out))
        for at, font in enumerate(book.font_list)
    }
    # Excel and LibreOffice record which version of them last calculated the workbook.
    calculated = any(code == _RECALC_ID for code, _ in _records(book, book.base))
    filled = room = 0
    for sheet in map(book.sheet_by_index, range(book.nsheets)):
        # A small file can spread its cells far apart, and xlrd makes each cell between them.
        for values in map(sheet.row_values, range(sheet.nrows)):
            room += len(values)
            filled += len(values) - values.count("") if tab in (None, sheet.name) else 0
        if filled > MOST_CELLS or room > MOST_BLANKS:  # So many take about 200 MB.
            raise too_many_cells()
    for sheet in book.sheets():
        worksheet = Worksheet(sheet.name, bool(sheet.visibility))
        if tab in (None, sheet.name):
            _fill(worksheet, sheet, fonts)
            start = book._sh_abs_posn[sheet.number]
            worksheet.conditional = [(area, None) for area in _conditional(book, start)]
            if not calculated:
                _mark_uncalculated(worksheet, book, start)
        yield worksheet


def _fill(worksheet: Worksheet, sheet: xlrd.sheet.Sheet, fonts: dict[int, Font]) -> None:
    for row in range(sheet.nrows):
        for column, value in enumerate(sheet.row_values(row)):
            if value != "":
                worksheet.put(row, column, _cell(sheet, row, column, fonts))
    for top, below, left, beyond in sheet.merged_cells:
        worksheet.merged.append(Area(top, below - 1, left, beyond - 1))
    lines = (*sheet.rowinfo_map.values(), *sheet.colinfo_map.values())
    worksheet.hides_rows_or_columns = any(line.hidden for line in lines)


def _cell(sheet: xlrd.sheet.Sheet, row: int, column: int, fonts: dict[int, Font]) -> Cell:
    book, cell = sheet.book, sheet.cell(row, column)
    style = book.xf_list[cell.xf_index]
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return cells.error_cell(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell(str(bool(cell.value)))
    if cell.ctype == xlrd.XL_CELL_TEXT:
        changes = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ())]
        units = cell.value.encode("utf-16-le")  # The changes of font are counted in these.
        runs = [
            (
                units[2 * start : 2 * end].decode("utf-16-le", "replace"),
                fonts.get(font, cells.PLAIN),
            )
            for (start, font), (end, _) in pairwise([*changes, (len(units), 0)])
        ]
        return cells.text_cell(runs)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return Cell("(a date)")
    form = getattr(book.format_map.get(style.format_key), "format_str", None) or ""
    return cells.number_cell(
        cell.value, form, fonts.get(style.font_index, cells.PLAIN), book.datemode
    )


def _records(book: xlrd.Book, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the workbook or worksheet that starts here, without those of its charts."""
    depth = 0
    while book.mem and at + 4 <= len(book.mem):
        code, size = struct.unpack_from("<HH", book.mem, at)
        if code == _BOF:
            depth += 1
        elif code == _EOF:
            depth -= 1
        if depth <= 0:
            return
        if depth == 1:
            yield code, book.mem[at + 4 : at + 4 + size]
        at += 4 + size


def _conditional(book: xlrd.Book, start: int) -> Iterator[Area]:
    areas = b""
    for code, record in _records(book, start):
        if code in _AREAS_AT:
            areas = record[_AREAS_AT[code] :]
        elif code in _FLAGS_AT:
            flags = int.from_bytes(record[_FLAGS_AT[code] :][:4], "little")
            # A CF12 of bars or icons has a format of no bytes, whose size stands before it.
            if flags & _SETS_NUMBER_FORMAT and (code == 0x1B1 or any(record[18:22])):
                yield from map(Area._make, struct.iter_unpack("<4H", areas))
                areas = b""


def _mark_uncalculated(worksheet: Worksheet, book: xlrd.Book, start: int) -> None:
    """A result of zero or empty text may be true, so it is doubted only if all results are."""
    records = (record for code, record in _records(book, start) if code == _FORMULA)
    formulas = [struct.unpack_from("<HH2x8s", record) for record in records]
    if all(result in _NO_RESULT for _, _, result in formulas):
        for row, column, _ in formulas:
            worksheet.put(row, column, cells.NEVER_CALCULATED)
