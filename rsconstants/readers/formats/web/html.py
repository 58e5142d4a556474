"""HTML to rows: each row of a table, and each paragraph or caption as a row of one cell."""

import re
from collections import Counter
from collections.abc import Iterator

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats import plain
from rsconstants.readers.formats.spans import Spanning, expanded
from rsconstants.readers.formats.styled import as_cell, as_prose, printed
from rsconstants.readers.formats.tex.pieces import marked_tex
from rsconstants.readers.formats.web.css import Styles
from rsconstants.readers.formats.web.page import Cell, Page
from rsconstants.readers.notation import looks_numeric
from rsconstants.readers.sheet import (
    MOST_BLANKS,
    Row,
    Sheet,
    collect,
    joined,
    too_many_cells,
    unknown,
)

_UNSEEN = re.compile(r"(?is)<!--.*?(?:-->|\Z)|<(script|style)\b([^<>]*)>(.*?)(?:</\1\s*>|\Z)")
_DECLARATION = re.compile(r"<[!?][^<>]*>")
_TAG_OR_STRAY = re.compile(r"""(</?[A-Za-z](?:(?:="[^"]{0,500}"|[^<>])*+|[^<>]*+)>)|<""")
_FILLED = re.compile(r"<t[dh]\b[^<>]*>\s*[^<\s&]")
_TEX = re.compile(r"(\\\(.{1,200}?\\\)|\$[^$]{0,200}\\[^$]{1,200}\$)")


def _with_tex_read(text: str) -> str:
    if "\\" not in text:
        return text
    pieces = [marked_tex(piece) if at % 2 else piece for at, piece in enumerate(_TEX.split(text))]
    return joined([text, *pieces], lambda _: "".join(pieces))


def _cells(row: Row, cells: list[Cell], is_only_row: bool) -> list[Spanning]:
    texts = [as_cell(cell.runs, _with_tex_read) for cell in cells]
    # A table of one row without a digit is a banner or a menu.
    if not row.part or (is_only_row and not re.search(r"\d", "".join(texts))):
        texts = list(map(as_prose, texts))
    # Beside numbers, a table inside a cell is not the layout of the page.
    if any(cell.holds_table for cell in cells) and any(map(looks_numeric, texts)):
        inner = unknown("another table")
        texts = [inner if cell.holds_table else texts[at] for at, cell in enumerate(cells)]
    return [
        Spanning(text, cell.columns, cell.rows) for text, cell in zip(texts, cells, strict=True)
    ]


def _rows(page: Page) -> Iterator[Row]:
    heights = Counter(row.part for row, _ in page.rows)
    grid = expanded((row, _cells(row, cells, heights[row.part] == 1)) for row, cells in page.rows)
    for row, (_, cells) in zip(grid, page.rows, strict=True):
        if row.spans is None:
            yield row
        else:
            yield from plain.spaced(printed(cells[0].runs), row.line)


def read(text: str) -> Sheet:
    count = text.count("<td") + text.count("<th")
    if count > MOST_BLANKS or (count > MOST_CELLS and _FILLED.subn("", text)[1] > MOST_CELLS):
        raise too_many_cells()
    sheets = []

    def emptied(match: re.Match[str]) -> str:
        tag, attributes, content = (group or "" for group in match.groups())
        lines = "\n" * match[0].count("\n")
        if tag.lower() == "style" and not re.search("media=.?print", attributes):
            sheets.append(content.replace("<!--", "").replace("-->", ""))
        if "math/tex" in attributes and "MathJax-Element" not in attributes:  # Not yet drawn.
            return f"\\({' '.join(content.split()).replace('<', '&lt;')}\\){lines}"
        return f"<wbr{lines}>" if lines else ""  # The lines are counted, and print no space.

    # Python's parser fails on some stray brackets, and takes quadratic time on others.
    text = _DECLARATION.sub(lambda match: "\n" * match[0].count("\n"), _UNSEEN.sub(emptied, text))
    page = Page(Styles("\n".join(sheets)))
    page.feed(_TAG_OR_STRAY.sub(lambda match: match[1] or "&lt;", text))
    page.close()
    return Sheet(collect(_rows(page)), "HTML", unread=tuple(page.unread))
