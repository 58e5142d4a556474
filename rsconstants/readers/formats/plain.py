"""Plain text to rows: separated by commas, semicolons, tabs or bars, or aligned with spaces."""

import csv
import io
import itertools
import re
from collections.abc import Iterator

from rsconstants._errors import DataError
from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.notation import looks_numeric
from rsconstants.readers.sheet import (
    GAP,
    MOST_BLANKS,
    Row,
    Sheet,
    Unreadable,
    collect,
    refuse_many_numbers,
    too_many_cells,
)

_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_RULE = re.compile(r"^[ +|]*[=_─═-]{3}[ +|=_─═-]*$", re.MULTILINE)
SAMPLE, _LINES_SAMPLED = 200_000, 400
"""The separator is chosen from so many characters and lines at the start of the file.

That is enough to get past any title, and keeps the choice quick.
"""
_QUOTED = re.compile(r'"[^"]*"')
_WRAPPED = re.compile(r'^"((?:[^"\n]|"")*+)";*$', re.MULTILINE)
# A word, kept in one piece across `k = 5`, `df \ k`, `k - 1`, `95 %` and the thin space of 10 000.
_WORD = re.compile(
    r'"[^"]{0,200}"(?!\S)|\S+(?:(?:(?<=[=\\/]) {1,3}(?=\S)| {1,3}(?=[=\\/%])'
    r"|(?<=\d)[\u2009\u202f](?=\d{3}(?!\d))"
    r"|(?<=[A-Za-zαν]0|.[A-Za-zαν]) (?=[-−–] ?1\b(?![.,]\d))"
    r"|(?<=[A-Za-z]0 [-−–]|.[A-Za-z] [-−–]) (?=1\b)"
    r"|(?<=\b1) (?=[-−–] ?(?:α|alpha|P))|(?<=\b1 [-−–]) (?=α|alpha|P))\S+)*"
)


def read(text: str) -> Sheet:
    """Split at the separator that leaves the most digits in cells that are numbers."""
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    if declared and declared[1] in _NAMES:
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        text = _unwrapped(text)
        separator = separator_of(text)
    if separator in " |":
        text = _RULE.sub("", text)
    if separator == " ":
        return Sheet(collect(spaced(text)), "text split at spaces")
    return separated(text, separator)


def separator_of(text: str) -> str:
    sample = text.lstrip("\n")[:SAMPLE]
    present = [mark for mark in _NAMES if mark in sample]
    if present == [","] and _is_one_column(sample):
        present = []
    return max([*present, " "], key=lambda mark: _score(sample, mark))


def separated(text: str, separator: str) -> Sheet:
    if text.count(separator) > MOST_BLANKS:
        raise too_many_cells()
    refuse_many_numbers(text, separator + "\n")
    rows = collect(_separated(text, separator))
    if separator == "\t":
        rows = _closed_up(rows)
    return Sheet(rows, f"text separated by {_NAMES[separator]}", separator == ";")


def _unwrapped(text: str) -> str:
    """A spreadsheet that took each line for one cell has saved it in quotes."""
    lines = list(filter(None, text[:SAMPLE].split("\n")))
    if 2 * sum(',""' in line and bool(_WRAPPED.fullmatch(line)) for line in lines) <= len(lines):
        return text
    return _WRAPPED.sub(lambda line: line[1].replace('""', '"'), text)


def _is_one_column(sample: str) -> bool:
    """Whether the commas are decimal ones, in a table pasted with one cell to a line."""
    cut = [len(line.split(",")) for line in sample.split("\n") if looks_numeric(line.strip())]
    return sample.count(",") == cut.count(2) and cut[:1] == [1]


def _closed_up(rows: tuple[Row, ...]) -> tuple[Row, ...]:
    """Where every row has the same number of entries, extra tabs are there only to align them."""
    body = [row for row in rows if len(row.filled) > 1]
    if len({len(row.filled) for row in body}) != 1 or not all(row.cells[0] for row in body):
        return rows
    return tuple(
        row._replace(cells=row.filled, width=None) if len(row.filled) > 1 else row for row in rows
    )


def _score(sample: str, separator: str) -> int:
    """How many digits stand in cells that are numbers, if the first lines are split so."""
    lines = list(itertools.islice(filter(None, sample.split("\n")), _LINES_SAMPLED))
    if separator == " ":
        # Spaces inside quotation marks separate nothing.
        rows = [_QUOTED.sub(lambda cell: cell[0].replace(" ", "_"), line).split() for line in lines]
    else:
        # The csv module refuses a cell of more than 131,072 characters.
        rows = [
            next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True))
            for line in lines
        ]
    numbers = (cell for row in rows if len(row) > 1 for cell in row if looks_numeric(cell.strip()))
    return sum(character.isdigit() for cell in numbers for character in cell)


def _separated(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        # The csv module would make 2.57 of "2.5"7. Its strict mode refuses harmless text too.
        quoted = rf'(?m)(?:^|{re.escape(separator)}) *+"[-+−–\d.,]++"(?=\d|\.\d)'
        if '"' in text and (split := re.search(quoted, text)):
            line += text.count("\n", 0, split.start())
            raise csv.Error("a number goes on after its closing quotation mark")
        for cells in reader:
            # A quote that is never closed would swallow the rows after it without a word.
            if reader.line_num > line and any(
                re.search(r"\n.*\d" + re.escape(separator), cell) for cell in cells
            ):
                raise csv.Error("a quotation mark is not closed")
            if cells:
                yield Row(line, cells, width=len(cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise DataError(f"line {line} cannot be read: {error}.") from None


def _bare(word: str) -> str:
    """The word without its quotes, or the comma or full stop that follows a number in a list.

    With that comma, `2.571,` would be read as the whole number 2571.
    """
    listed = word[-1] in ",." and re.fullmatch(r"[-+−–]?\d*\.\d+[,.]", word)
    return word[:-1] if listed else word.strip('"')


def spaced(text: str, first_line: int = 1) -> Iterator[Row]:
    """Each line split at its spaces. Only the words that have a gap stay unreadable."""
    for number, line in enumerate(io.StringIO(text), first_line):
        if line.isspace():
            continue
        line = " " + line.expandtabs()  # The look-behinds need one more.
        words = list(itertools.islice(_WORD.finditer(line), MOST_CELLS + 1))
        cells = [_bare(word[0]) for word in words]
        if isinstance(text, Unreadable):
            cells = [Unreadable(cell, text.reason) if GAP in cell else cell for cell in cells]
        yield Row(number, cells, [(word.start() - 1, word.end() - 1) for word in words])
