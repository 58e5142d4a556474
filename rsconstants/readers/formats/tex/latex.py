"""Whether text is LaTeX. The modules that read it are imported only when it is."""

import re

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats.tex.commands import TABLES
from rsconstants.readers.sheet import Sheet, too_many_cells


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
