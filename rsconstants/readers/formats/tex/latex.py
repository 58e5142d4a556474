"""Whether text is LaTeX. The modules that read it are imported only when it is."""

import re

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats.raised import END, UP, with_carets
from rsconstants.readers.sheet import Sheet, too_many_cells

TABLES = r"tabular[*xy]?|longtable\*?|array|(?:long|tall)?tblr|(?:super|xl)tabular|NiceTabular"
APART = "\2"
"""Stands for what prints no character, but parts two numbers: a wide space, a break, a link."""
_MARKUP = re.compile(r"[\\${}~]|--")
_BETWEEN_NUMBERS = re.compile(rf"(?<=\d)[ \n]*+{APART}[\s{APART}]*+(?=[.,]?\d)")


def read(text: str) -> Sheet | None:
    """The rows, if the text has a table's environment."""
    if "\\begin{" not in text or not re.search(rf"\\begin\{{(?:{TABLES})\}}\s*+[\[{{%]", text):
        return None
    if text.count("&") > 2 * MOST_CELLS or text.count("\\\\") > MOST_CELLS:
        raise too_many_cells()
    from rsconstants.readers.formats.tex import tables

    return tables.read(text)


def read_rows(text: str) -> Sheet | None:
    """The rows, if the text is a table's body without its environment."""
    # Such text has a row near its start. The limits keep the search quick on other text.
    if not re.search(r"\d[ $}]*&[^\n]{0,2000}\\\\", text[:200_000]):
        return None
    return read("\\begin{tabular}{}" + text)


def untex(text: str, whole: bool = True) -> str:
    """What a piece of LaTeX prints. It is `Unreadable` if that is not known."""
    return with_carets(marked_tex(text, whole))


def marked_tex(text: str, whole: bool = True) -> str:
    """As `untex`, for LaTeX within other text: a raised mark may belong to a number outside it."""
    if not _MARKUP.search(text):
        return " ".join(text.split())
    from rsconstants.readers.formats.tex.printing import printed

    return printed(text, whole)


def kept_apart(text: str) -> str:
    """With single spaces, and a semicolon where two numbers would run into one."""
    if APART in text:
        text = re.sub(f"{APART}?([{UP}{END}]){APART}?", r"\1", text)  # A mark may be a link.
        text = _BETWEEN_NUMBERS.sub("; ", text).replace(APART, "")
    return " ".join(text.split())
