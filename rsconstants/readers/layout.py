"""Walk the rows of a published table, keeping track of the titles and the header in force."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rsconstants.readers import headings, spacing
from rsconstants.readers.headings import UNNAMED, Header, Setting
from rsconstants.readers.names import Vocabulary
from rsconstants.readers.notation import Notation, is_blank, is_value, looks_numeric, unmarked
from rsconstants.readers.panels import unfolded
from rsconstants.readers.sheet import Row
from rsconstants.readers.spotting import Candidate

_DITTO = ('"', "″", "〃")
_MAY_BE_LEFT_OUT = ("rho", "sides", "c", "independent", "lam", "d", "alpha_k", "m")


class Entry(NamedTuple):
    """The text of one value, with that of its parameters: from titles, and from its headings."""

    row: Row
    column: int
    text: str
    titles: list[Setting]
    own: list[Setting]
    labelled: bool
    """Its row has its first label, and does not carry one down from above."""
    group: tuple[int, int]
    """The numbers of its block and of its column under the header."""


class Unplaced(NamedTuple):
    """A row, or one cell of it, that does not fit under its header."""

    row: Row
    column: int | None
    reason: str


class Walker:
    """Reads rows in order. `headers` and `afterword` are there once `entries` is exhausted."""

    def __init__(
        self,
        words: Vocabulary,
        notation: Notation,
        whole: bool,
        rows: Sequence[str],
        columns: str | None,
    ) -> None:
        self.words, self.notation, self.whole = words, notation, whole
        self.rows, self.columns = rows, columns
        self.headers: list[Header] = []
        self.afterword: list[Setting] = []
        """What the lines after the last data set."""
        self._header: Header | None = None
        self._titles: list[Setting] = []
        self._above: Row | None = None
        self._spanning: list[tuple[int, Setting]] = []
        self._carried: dict[int, Setting] = {}
        self._block = 0

    def entries(self, rows: Sequence[Row]) -> Iterator[Entry | Unplaced]:
        rows, tab = unfolded([spacing.rejoined(row, self.words) for row in rows], self.words), None
        for at, row in enumerate(rows):
            if row.tab != tab:
                tab, self._header, self._titles = row.tab, None, []
                self._set_titles(self.words.assignments(row.tab or ""))
            if self._take_header(row, rows[at + 1 : at + 4]):
                continue
            if self._header and self._is_data(row, self._header):
                if not self._header.named:
                    self._settle(self._header, row)
                self._above, self._spanning, self.afterword = None, [], []
                yield from self._data(self._header, row)
            else:
                self._take_text(row)

    def _is_label(self, text: str) -> bool:
        """Like `n0 = 20` or `h` at the start of a row."""
        return not looks_numeric(text) and bool(
            self.words.sets(text) or self.words.exact(text) == "value"
        )

    def _is_data(self, row: Row, header: Header) -> bool:
        texts = row.filled
        numbers = sum(map(is_value, texts))
        if header.long and row.spans is None:
            # Notes beside the values may be words; the parameters are not.
            inside = [row.cell(at) for at in [*header.labels, *header.heads]]
            if sum(map(is_value, inside)) >= 2:
                return True
        if len(texts) == 2 == header.width and numbers:
            return is_value(texts[0]) or row.spans is None or self._is_label(texts[0])
        if is_value(texts[0]) and len(row.cells) == header.width and row.spans is None:
            return True
        return numbers > 0 and 2 * (numbers + sum(map(is_blank, texts))) > len(
            texts
        ) - self._is_label(texts[0])

    def _take_header(self, row: Row, ahead: Sequence[Row]) -> bool:
        current, texts = self._header, row.filled
        if current and current.long and is_value(texts[0]):
            return False
        if current and not current.named and not current.long and self._take_labels(current, texts):
            return True
        # A line such as `alpha = 0.05` may stand between a header and its data.
        after = next(
            (
                other.filled
                for other in ahead
                if len(other.filled) > 1 or "=" not in other.cells[-1]
            ),
            [],
        )
        filled = {at: text for at, text in enumerate(row.cells) if text}
        header = Candidate(row, filled, after, current, self.words, self.whole).header()
        if header:
            if self._spanning and not header.long:
                headings.spread(self._spanning, header)
            if not header.long:
                self._borrow_names(header)
            self._start(header)
        elif (
            not current
            and self.rows
            and not self.columns
            and len(texts) == len(self.rows) + 1
            and all(map(is_value, row.cells))
        ):
            # With --rows alone, long form needs no header.
            self._start(Header(row, dict(enumerate(self.rows)), {len(self.rows): []}, long=True))
        return header is not None

    def _start(self, header: Header) -> None:
        self.headers.append(header)
        self._header, self._above, self._spanning, self._carried = header, None, [], {}
        self._block += 1

    def _take_labels(self, header: Header, texts: list[str]) -> bool:
        """A second header line that names the labels: the first then named the columns."""
        names = [self.words.name(text) or "value" for text in texts]
        if "value" in names or "=" in "".join(texts):
            return False
        if header.labels:
            header.name_columns(list(header.labels.values())[-1])
        header.set_labels(names)
        return True

    def _borrow_names(self, header: Header) -> None:
        """Take missing names from the line above the header, or else from the header before."""
        texts = self._above.filled if self._above else []
        names = [self.words.name(text) for text in texts]
        if not all(names):
            names = [self.words.name(" ".join(texts))]
        found = [name for name in names if name and name != "value"]
        if found and UNNAMED in header.across and found[-1] not in header.labels.values():
            header.name_columns(found.pop())
        elif found and found[-1] in header.across:
            found.pop()
        if set(header.labels.values()) <= {UNNAMED}:
            if not found and self._header and not self._header.long:
                found = list(self._header.labels.values())
                header.name_columns(self._header.across[0])
            if found:
                header.set_labels(found)

    def _settle(self, header: Header, row: Row) -> None:
        """Fix the header's labels, now that the first row of data is there to be seen."""
        header.named = True
        if not header.long:
            if header.row.spans is None:
                # Columns with neither a heading nor a label are only a margin.
                header.labels = {
                    at: name
                    for at, name in header.labels.items()
                    if name != UNNAMED or row.cell(at) or header.row.cell(at)
                }
            if set(header.labels.values()) <= {UNNAMED} and (header.row.spans or not header.labels):
                header.set_labels(
                    [UNNAMED] * (len(self.rows) or max(1, len(row.cells) - len(header.heads)))
                )
            last = max(header.labels)
            named_rows = self._is_label(row.cell(last))
            if UNNAMED in header.across and (
                named_rows or (self.rows and self.columns == header.labels[last])
            ):
                # The corner names the columns, since the rows are named elsewhere.
                header.name_columns(header.labels[last])
                header.labels[last] = UNNAMED
            if named_rows:
                header.labels[last] = (self.words.sets(row.cell(last)) or [("value", "")])[0][0]
        headings.apply_flags(header, self.rows, self.columns)
        if spans := header.row.spans:
            # Labels without a heading lie somewhere to the left of the first one.
            lacking = header.width - len(spans)
            header.columns = [(at, at + 1) for at in range(lacking)] + list(
                spans[max(0, -lacking) :]
            )

    def _take_text(self, row: Row) -> None:
        texts = row.filled
        text = (" " if row.spans else " ; ").join(texts)
        if len(texts) == 2 and is_value(texts[1]) and self.words.name(texts[0]):
            text = f"{texts[0].rstrip('=: ')} = {texts[1]}"
        found = self.words.assignments(text)
        names = [name for name, _ in found]
        spanning = [
            (at, sets[0]) for at, cell in enumerate(row.cells) if (sets := self.words.sets(cell))
        ]
        if len(spanning) > 1 and len({name for _, (name, _) in spanning}) == 1:
            self._spanning = spanning
            return
        found = self.words.statements(text) + [one for one in found if names.count(one[0]) == 1]
        self._set_titles(found)
        self._above = self._above if found else row

    def _set_titles(self, found: list[Setting]) -> None:
        if found:
            fresh = {name for name, _ in found}
            self._titles = [one for one in self._titles if one[0] not in fresh] + found
            self.afterword += found
            self._block += 1

    def _data(self, header: Header, row: Row) -> Iterator[Entry | Unplaced]:
        columns = spacing.columns_of(row, header, self.notation)
        if columns is None:
            yield Unplaced(
                row,
                None,
                f"its {len(row.cells)} cells do not line up with the header on "
                f"{header.row.place()}.",
            )
            return
        source = {column: at for at, column in enumerate(columns)}
        labels, leading = [], True
        for column, name in header.labels.items():
            text = row.cell(source[column]) if column in source else ""
            if text not in _DITTO and not is_blank(text):
                leading, sets = False, self.words.sets(text)
                suffix = "%" if column in header.percent and "%" not in text else ""
                self._carried[column] = sets[0] if sets else (name, unmarked(text) + suffix)
            elif header.long and name in _MAY_BE_LEFT_OUT and not leading:
                continue
            labels.append(self._carried.get(column, (name, "")))
        for column, at in source.items():
            text = (row.shown or {}).get(at, row.cells[at])
            if column in header.heads and not is_blank(text):
                yield Entry(
                    row,
                    at,
                    text,
                    self._titles,
                    labels + header.heads[column],
                    min(header.labels) in source and bool(row.cell(source[min(header.labels)])),
                    (self._block, column),
                )
            elif (
                not header.long
                and header.labels.get(column, UNNAMED) == UNNAMED
                and looks_numeric(text)
            ):
                yield Unplaced(
                    row, at, "its column has no heading that names a parameter or its value."
                )
