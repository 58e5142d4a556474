"""An xlsx workbook to rows."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

import openpyxl

from rsconstants._errors import DataError
from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.sheet import MOST_BYTES, Row, Sheet, collect, too_many_cells

_DISPLAY = Context(prec=400, rounding=ROUND_HALF_UP)


def read_workbook(data: bytes, tab: str | None) -> Sheet:
    """Every visible worksheet in turn, or the one named."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl remarks on styles that it drops.
            formulas = _survey(data)
            with closing(_open(data, True)) as book, closing(_open(data, False)) as sources:
                if tab is not None and tab not in book.sheetnames:
                    raise DataError(
                        f"there is no sheet {tab!r}: choose from {', '.join(book.sheetnames)}."
                    )
                names = (
                    [tab]
                    if tab
                    else [
                        sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"
                    ]
                )
                rows = collect(
                    row
                    for name in names
                    for row in _rows(book[name], sources[name] if formulas else None)
                )
    except DataError:
        raise
    except Exception as error:  # A damaged workbook can fail in the zip, XML or openpyxl layer.
        raise DataError(f"the file is not a readable xlsx workbook ({error}).") from None
    return Sheet(rows, f"xlsx ({', '.join(dict.fromkeys(row.tab or '' for row in rows))})")


def _open(data: bytes, results: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)


def _survey(data: bytes) -> bool:
    """Refuse a workbook past the limits before parsing it; say whether it has formulas."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            raise DataError(
                f"the workbook unpacks to more than {MOST_BYTES // 10**6} MB, which is the limit."
            )
        sheets = b"".join(
            archive.read(name) for name in archive.namelist() if "worksheets/" in name
        )
    if sheets.count(b"</v>") + sheets.count(b"</is>") > MOST_CELLS:
        raise too_many_cells()
    return bool(re.search(rb"<(\w+:)?f[ >]", sheets))


def _rows(sheet: Any, source: Any) -> Iterator[Row]:
    # The size that a sheet declares is often wrong, and would cut it short or pad it hugely.
    sheet.reset_dimensions()
    if source:
        source.reset_dimensions()
    written, width = source.iter_rows() if source else None, 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        width += len(cells)
        if width > 10 * MOST_CELLS:
            raise too_many_cells()
        texts = [_text(cell.value) for cell in cells]
        for at, cell in enumerate(next(written) if written else ()):
            if cell.data_type == "f" and not texts[at] and cells[at].data_type not in ("s", "str"):
                texts[at] = "(a formula that was never calculated)"
        shown = {at: text for at, cell in enumerate(cells) if (text := _displayed(cell))}
        yield Row(number, texts, tab=sheet.title, shown=shown or None)


def _text(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def _displayed(cell: Any) -> str | None:
    """A number as a format such as 0.000 shows it; General shows at most 15 digits."""
    if type(cell.value) not in (int, float):
        return None
    form = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", cell.number_format or "").split(";")[0]
    number = Decimal(f"{cell.value:.15g}")
    if not (found := re.search(r"[#0?][#0?,]*(?:\.([#0?]*))?|\.([#0?]+)", form)) or "%" in form:
        return str(number)
    decimals = len(found[1] or found[2] or "")
    place = number.adjusted() - decimals if "E" in form.upper() else -decimals
    return str(number.quantize(Decimal((0, (1,), place)), context=_DISPLAY))
