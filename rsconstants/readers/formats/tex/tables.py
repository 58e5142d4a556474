"""The tables of a LaTeX file, their captions and the text around them, to rows."""

import itertools
import re
from collections.abc import Iterator

from rsconstants._errors import DataError
from rsconstants.readers.formats.spans import count_of
from rsconstants.readers.formats.tex.columns import Column, Columns
from rsconstants.readers.formats.tex.commands import BETWEEN_ROWS, TABLES
from rsconstants.readers.formats.tex.pieces import untex
from rsconstants.readers.formats.tex.source import Source, argument, cut, seamless
from rsconstants.readers.sheet import (
    MOST_NESTING,
    Row,
    Sheet,
    Unread,
    Unreadable,
    collect,
    too_deep,
)

_OPTION = r"(?:\s*+\[[^\]\n]{0,200}\])?"
_GROUP = r"\s*+\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_BEGIN = re.compile(rf"\\begin\{{({TABLES})\}}{_OPTION}")
_CAPTION = re.compile(rf"\\caption(?:of\{{table\}})?\*?{_OPTION}(?=\s*+\{{)")
_POSITION = re.compile(r"\s*+\[[tbc]\]")
_UPWARD = re.compile(rf"\\multirow{_OPTION}\{{-(\d+)")
_TABULARRAY_PRINTS = re.compile(r"\b(?:preto|appto|cmd) *=")
_DEPTH = {"{": 1, "}": -1, "begin": 1, "end": -1}
_BOUNDARY = re.compile(
    rf"[&{{}}]|\\(?:(?P<table>begin|end)\{{(?:{TABLES})\}}"
    r"|(?P<head>end(?:first)?head|end(?:last)?foot)\b|(?P<row>\\\*?|tabularnewline|cr\b|kill\b)"
    r"(?:\[[^\]\n]{0,60}\]|\s*+\[[-\d. ]+[a-z]{2}\])?|.)|\Z"
)
_RULES = re.compile(
    r"(?:\s"
    + "".join(
        rf"|\\{name}(?![A-Za-z])"
        + "".join({"[": _OPTION, "{": _GROUP}[kind] for kind in rule.arguments)
        for name, rule in BETWEEN_ROWS.items()
    )
    + ")*+"
)
_TRIMMING = re.compile(rf"(\\cmidrule{_OPTION}) ?\([^()]{{0,40}}\)")
_LENGTH = r" *+-?[\d.]*+ ?(?:pt|em|ex|[cm]m|in|mu|fill?|\\tabcolsep|\\fill|\\arrayrulewidth)"
_SPACE = re.compile(
    rf"\\(?:[hv]skip|m?kern|tabcolsep ?=?){_LENGTH}(?: (?:plus|minus){_LENGTH})* ?"
    rf"|\\vrule\b(?: width{_LENGTH})?"
)
_INCLUDED = re.compile(
    r"\\(?:input|include|subfile|pgfplotstabletypeset|csvauto[a-z]+|csvreader)(?![A-Za-z])"
)
_SIUNITX_NUMBER = re.compile(r"\\(?:num|numprint|tablenum|SI|qty)\b")
_SIUNITX_CHANGES = re.compile(
    r"round-mode *= *(?:places|figures|uncertainty)|table-auto-round|(?:drop|omit|fixed)-exponent"
    r"|exponent-base|evaluate-expression|\\nprounddigits"
)


_Rows = list[tuple[int, list[str]]]  # The line of each row, and the source of its cells.


def read(text: str) -> Sheet:
    reader = _Reader(text)
    return Sheet(collect(reader.rows()), "LaTeX", unread=reader.source.unread)


def _boundaries(text: str, at: int) -> Iterator[re.Match[str]]:
    """What ends each cell of a table's body. The last one ends the table too."""
    braces, tables = 0, 0
    for found in _BOUNDARY.finditer(text, at):
        braces += _DEPTH.get(found[0], 0)
        tables += _DEPTH.get(found["table"], 0)
        if max(braces, tables) > MOST_NESTING:
            raise too_deep()
        if tables < 0 or not found[0]:
            if braces > 0:
                raise DataError(
                    f"a brace in a LaTeX table is never closed: {text[at : at + 40].strip()!r}."
                )
            yield found
            return
        if braces <= 0 and not tables and (found[0] == "&" or found["row"] or found["head"]):
            at = found.end()
            yield found


def _split(text: str, at: int, line: int) -> tuple[_Rows, int]:
    """The rows that a table's body prints, and where the table ends."""
    sections: dict[str, _Rows] = {}
    rows, cells = [], []
    for found in _boundaries(text, at):
        cells.append(text[at : found.start()])
        at = found.end()
        if found[0] == "&":
            continue
        if found["row"] != "kill":
            rows.append((line, cells))
        line, cells = line + "".join([*cells, found[0]]).count("\n"), []
        if found["head"]:
            sections[found["head"]], rows = rows, []
    # A longtable prints its other head and foot only where it breaks between pages.
    head = sections.get("endfirsthead", sections.get("endhead", []))
    return head + rows + sections.get("endlastfoot", sections.get("endfoot", [])), at


def _raise_labels(grid: list[list[str]], row: int, column: int, rows: int) -> None:
    """\\multirow{-3} is written in the last of its rows, but a label is looked for in the first."""
    first = grid[max(0, row - rows + 1)]
    if column < len(first) and not first[column]:
        first[column], grid[row][column] = grid[row][column], ""


def _included(text: str) -> Iterator[Unread]:
    """Other files that may hold a table. Those in the preamble hold only definitions."""
    preamble = max(0, text.find("\\begin{document}"))
    first = text.count("\n", 0, preamble) + 1
    for line, words in enumerate(text[preamble:].split("\n"), first):
        if found := _INCLUDED.search(words):
            yield Unread(f"{found[0]} at line {line}", "what it brings in is not in this file")


class _Reader:
    def __init__(self, text: str) -> None:
        self.source = Source(text)
        self.parts = itertools.count(1)
        self.columns = Columns(self.source)
        self.rounds = _SIUNITX_CHANGES.search(self.source.text) is not None
        self.decimal_commas = not re.search("input-(?:ignore|decimal)", self.source.text)

    def rows(self) -> Iterator[Row]:
        # These take arguments of a form that pylatexenc cannot be told of.
        text, line = _TRIMMING.sub(r"\1", _SPACE.sub(r"\\hspace{}", self.source.text)), 1
        self.source.unread += _included(text)
        for float_text in re.split(r"(?=\\begin\{table\*?\})", text):
            # A caption speaks for its own table, even from below it.
            rest, at, first = [], 0, line
            while caption := _CAPTION.search(float_text, at):
                words, end = argument(float_text, caption.end())
                rest += [float_text[at : caption.start()], cut(float_text[caption.start() : end])]
                line += rest[-2].count("\n")
                yield Row(line, [untex(seamless(words), whole=False)])
                line, at = line + rest[-1].count("\n"), end
            yield from self._text("".join(rest) + float_text[at:], first)
            line += float_text.count("\n", at)

    def _text(self, text: str, line: int) -> Iterator[Row]:
        at = 0
        while True:
            begin = _BEGIN.search(text, at)
            for offset, words in enumerate(text[at : begin.start() if begin else None].split("\n")):
                if words:
                    yield Row(line + offset, [untex(seamless(words), whole=False)])
            if not begin:
                return
            specification, start = argument(text, begin.end())
            if begin[1] in ("tabular*", "tabularx", "tabulary", "xltabular"):  # That was a width.
                option = _POSITION.match(text, start)
                specification, start = argument(text, option.end() if option else start)
            line += text.count("\n", at, start)
            rows, at = _split(text, start, line)
            if _TABULARRAY_PRINTS.search(specification):
                self.source.unread.append(
                    Unread(f"the table at line {line}", "its options change what its cells print")
                )
            else:
                yield from self._table(rows, self.columns.of(specification))
            line += text.count("\n", start, at)

    def _table(self, rows: _Rows, columns: list[Column]) -> Iterator[Row]:
        part, lines, inner = next(self.parts), [], []
        grid: list[list[str]] = []
        for line, cells in rows:
            rules = _RULES.match(cells[0])
            start = rules.end() if rules else 0
            line += cells[0].count("\n", 0, start)
            lines.append(line)
            cells[0] = cells[0][start:]
            for at, cell in enumerate(cells):
                # A whole table in a cell is only placed by this one, and is read after it.
                if _BEGIN.search(cell) and "&" in cell.replace("\\&", ""):
                    inner.append((cell, line))
                    cells[at] = ""
                line += cell.count("\n")
            sources = self.columns.printed_cells(cells, columns) if cells != [""] else []
            grid.append([self._cell(source) for source in sources])
            for column, source in enumerate(sources):
                if "\\multirow" in source and (upward := _UPWARD.search(source)):
                    _raise_labels(grid, len(grid) - 1, column, count_of(upward[1]))
        for line, texts in zip(lines, grid, strict=True):
            yield Row(line, texts, width=len(texts) if len(texts) > 1 else None, part=part)
        for cell, line in inner:
            self.source.spend(len(cell))
            yield from self._text(cell, line)

    def _cell(self, source: str) -> str:
        if "\\" in source and _SIUNITX_NUMBER.search(source):
            if self.rounds:
                return Unreadable(
                    untex(source), "siunitx or numprint is set to print other digits than these"
                )
            if self.decimal_commas:  # To siunitx, 1,234 is a little more than 1.
                source = re.sub(r"(?<=\d),(?=\d)", ".", source)
        return untex(source)
