"""Which character each code of a PDF's font prints, and how wide it is."""

import re
import statistics
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache

from pdfminer.encodingdb import name2unicode
from pdfminer.pdffont import PDFFont, PDFSimpleFont, PDFType3Font, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.pdftypes import dict_value, list_value, resolve1, resolve_all
from pdfminer.psparser import literal_name

from rsconstants.readers.formats.styled import SYMBOL_FONT
from rsconstants.readers.sheet import GAP

_T1 = {code: chr(code) for code in (*range(33, 127), *range(192, 215), *range(216, 255))} | dict(
    zip(b"\x15\x16\x1b\x1c\x1d\x1e\x1f", "–—ﬀﬁﬂﬃﬄ", strict=True)
)
"""The characters of TeX's encoding T1 that a table may need, by their codes."""


class Fonts(PDFResourceManager):
    """Corrects pdfminer, which reads an unknown character as the Latin one with the same code."""

    def get_font(self, objid: object, spec: Mapping[str, object]) -> PDFFont:
        known = objid in self._cached_fonts
        font = super().get_font(objid, spec)
        if not known and isinstance(font, PDFSimpleFont):
            font.cid2unicode = _encoding(font, spec)
            widths = resolve_all(spec.get("Widths", []))
            font.widths = {
                **font.widths,
                **dict(enumerate(widths, resolve1(spec.get("FirstChar", 0)))),
            }
        return font


def _encoding(font: PDFSimpleFont, spec: Mapping[str, object]) -> dict[int, str]:
    characters, name = dict(font.cid2unicode), str(spec.get("BaseFont"))
    if re.search(r"['+]Symbol(?:MT)?\b", name):
        characters = {ord(code): sign for code, sign in SYMBOL_FONT.items()}
    elif re.search("dings|Dingbats|CMSY|CMEX|MSAM", name) and not hasattr(font, "fontfile"):
        characters = {}
    code = 0
    for entry in list_value(dict_value(spec.get("Encoding")).get("Differences")):
        if isinstance(entry, int):
            code = entry
            continue
        # pdfTeX names each glyph of a bitmap font by its code, in TeX's encoding T1.
        numbered = isinstance(font, PDFType3Font) and literal_name(entry) == f"a{code}"
        characters[code] = _T1.get(code, GAP) if numbered else GAP
        with suppress(KeyError, ValueError):
            characters[code] = name2unicode(literal_name(entry))
        code += 1
    return characters


@lru_cache(maxsize=4096)
def character(font: PDFFont, code: int) -> tuple[str, float]:
    """Its text, and its width at size 1."""
    try:
        text = font.to_unichr(code) or GAP
    except PDFUnicodeNotDefined:
        text = GAP
    if text != "\t" and any(unicodedata.category(one) in ("Cc", "Co", "Cs") for one in text):
        text = GAP
    return text, font.char_width(code)


@lru_cache(maxsize=256)
def em_of(font: PDFFont) -> float:
    """The font's height at size 1.

    A Type 3 font may have any scale. Letters are about half an em wide, so a typical width outside
    0.2 to 1.2 shows another scale.
    """
    if not isinstance(font, PDFType3Font):
        return 1
    width = statistics.median(
        [abs(one * font.hscale) for one in font.widths.values() if one] or [1]
    )
    return 1 if 0.2 < width < 1.2 else 2 * width
