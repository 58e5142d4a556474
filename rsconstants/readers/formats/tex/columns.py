"""What a LaTeX table's specification of columns, such as r@{.}l, adds to its cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats.spans import count_of
from rsconstants.readers.formats.tex.pieces import untex
from rsconstants.readers.formats.tex.source import COST_OF_A_STEP, Source, argument, seamless
from rsconstants.readers.sheet import MOST_NESTING, too_deep, too_many_cells

_MULTICOLUMN = re.compile(r"\\multicolumn\s*+\{?\s*+([1-9]\d*+)\s*+\}?")
_COLUMN_ARGUMENTS = {"D": 3, "*": 2, "w": 2, "W": 2, **dict.fromkeys("<>@!pmb", 1)}
_COLUMN_TOKEN = re.compile(r"\[[^\]]{0,500}\]|\\[A-Za-z]+|[^\s|:]")


@dataclass
class Column:
    """What a table's specification prints in each cell of a column."""

    kind: str = "c"
    before: str = ""
    after: str = ""
    point: tuple[str, str] | None = None
    """For dcolumn, a character and what is printed for it."""
    joins_next: bool = False

    def around(self, cell: str) -> str:
        if self.point:
            cell = cell.replace(self.point[0], f"{{{self.point[1]}}}", 1)
        if self.kind == "S" and re.match(r"[^{]*\d|\\", cell):
            cell = f"\\num{{{cell}}}"
        return (f"{self.before}{{}}" if self.before else "") + cell + self.after


_PLAIN = Column()


class Columns:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.width = 0  # Of all the spans so far.
        self.specifications: dict[str, list[Column]] = {}

    def printed_cells(self, cells: list[str], columns: list[Column]) -> list[str]:
        """The source of each cell as it is seen: `2 & 57` under r@{.}l is the one cell 2.57."""
        sources: list[list[str]] = []
        at, joining = 0, False
        for cell in cells:
            cell, span = seamless(cell).strip(), 1
            column = columns[at] if at < len(columns) else _PLAIN
            if "\\multicolumn" in cell and (wide := _MULTICOLUMN.search(cell)):
                specification, end = argument(cell, wide.end())
                content, end = argument(cell, end)
                cell = cell[: wide.start()] + content + cell[end:]
                column, span = next(iter(self.of(specification)), _PLAIN), count_of(wide[1])
                self.width += span
                if self.width > MOST_CELLS:
                    raise too_many_cells()
            if not joining:
                sources.append([])
            sources[-1].append(column.around(cell))
            self.source.spend(len(sources[-1][-1]) - len(cell))
            if span > 1:
                joins = sum(covered.joins_next for covered in columns[at : at + span - 1])
                sources += [[] for _ in range(span - 1 - joins)]
            at += span
            joining = at < len(columns) and columns[at - 1].joins_next
            if joining and not column.joins_next:  # \multicolumn has replaced what joined them.
                sources[-1].append("\\quad ")
        return ["".join(pieces) for pieces in sources]

    def of(self, specification: str) -> list[Column]:
        if specification in self.specifications:
            return self.specifications[specification]
        columns: list[Column] = []
        before, abutting = "", False
        for kind, values in self._tokens(seamless(specification), 0):
            self.source.spend(len(before) + (len(columns[-1].after) if columns else 0))
            if kind in "@!" and not untex(values[0]).strip():
                abutting = not values[0] and bool(columns) and columns[-1].kind == "r"
            elif kind == ">":
                before = values[0] + before
            elif kind in "<@!" and columns:
                columns[-1].after += "{}" + values[0]
                columns[-1].joins_next |= kind != "<"
            elif kind in "<@!":
                before += values[0]
            else:
                if abutting and kind == "l":  # Under r@{}l, no space parts the two cells.
                    columns[-1].joins_next = True
                point = (
                    (values[0], values[1])
                    if kind == "D" and values[0] not in ("", values[1])
                    else None
                )
                columns.append(Column(kind, before, point=point))
                before, abutting = "", False
        self.specifications[specification] = columns
        return columns

    def _tokens(self, specification: str, depth: int) -> Iterator[tuple[str, list[str]]]:
        """Each letter with its arguments. A letter that is defined elsewhere is taken to align."""
        if depth > MOST_NESTING:
            raise too_deep()
        at = 0
        while found := _COLUMN_TOKEN.search(specification, at):
            self.source.spend(COST_OF_A_STEP)
            kind, at, values = found[0], found.end(), []
            if kind in self.source.macros:
                body, at = self.source.filled(kind, specification, at)
                yield from self._tokens(seamless(body), depth + 1)
                continue
            if kind == "{":
                at = argument(specification, found.start())[1]
            elif not kind.startswith("["):
                for _ in range(_COLUMN_ARGUMENTS.get(kind, 0)):
                    value, at = argument(specification, at)
                    values.append(value)
                if kind != "*":
                    yield kind, values
                    continue
                self.source.spend(count_of(values[0]) * (len(values[1]) + 1))
                yield from self._tokens(values[1] * count_of(values[0]), depth + 1)
