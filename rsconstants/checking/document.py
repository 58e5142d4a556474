"""A file that has been read once, with each view of it worked out when it is first needed."""

import os
import shlex
from collections.abc import Sequence
from functools import cached_property

from rsconstants.checking.records import numbers_of
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import Constant
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.variants import is_searched
from rsconstants.readers.formats.reading import Selection, Source, sheet_of
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.numerals import Numeral, numerals_of
from rsconstants.readers.published.outline import Outline, outline_of
from rsconstants.readers.published.statements import Statement, statements
from rsconstants.readers.sheet import Sheet, Span


class Document:
    def __init__(self, source: Source, data: bytes, selection: Selection, sheet: Sheet) -> None:
        self.name = os.fspath(source) if isinstance(source, str | os.PathLike) else "-"
        self.selection, self.sheet, self._data = selection, sheet, data
        self._outlines: dict[tuple[str, Span | None], Outline] = {}

    @cached_property
    def numerals(self) -> list[Numeral]:
        return numerals_of(self.sheet)

    @cached_property
    def numbers(self) -> Numbers:
        return numbers_of(self.numerals)

    @cached_property
    def statements(self) -> list[list[Statement]]:
        """What the file says of its cells, in the words of any constant."""
        first, *others = filter(is_searched, CATALOGUE.values())
        outline = outline_of(self.sheet, Dialect.of(self.sheet, first, others))
        return [found for table in outline.tables for found in statements(table, outline)]

    def outline(self, constant: Constant, lines: Span | None = None) -> Outline:
        """The outline that `check` would use for this constant, with --lines if they are given."""
        if (constant.name, lines) not in self._outlines:
            selection = self.selection._replace(lines=lines)
            sheet = sheet_of(self._data, selection) if lines else self.sheet
            self._outlines[constant.name, lines] = outline_of(sheet, Dialect.of(sheet, constant))
        return self._outlines[constant.name, lines]

    def identify_command(self) -> str:
        return shlex.join(["rsconstants", "identify", self._argument])

    @property
    def _argument(self) -> str:
        """The file's name, written so that it cannot be taken for a flag."""
        return f"./{self.name}" if self.name.startswith("-") and self.name != "-" else self.name

    def command(self, words: Sequence[str], flags: dict[str, str]) -> str:
        """A command on this file, which keeps the user's choice of a part of it."""
        tab, encoding, lines, pages, _ = self.selection
        chosen = {
            "--sheet": tab,
            "--encoding": encoding,
            "--lines": lines and f"{lines[0]}:{lines[1]}",
            "--pages": pages and f"{pages[0]}:{pages[1]}",
        }
        parts = ["rsconstants", *words, self._argument]
        for flag, text in (chosen | flags).items():
            if text == "true":
                parts.append(flag)
            elif text:
                parts += [flag, text]
        return shlex.join(parts)
