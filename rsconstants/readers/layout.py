"""Walk the rows of a published table, telling titles from headers from data."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.parameters import BOUNDS, PARAMETERS, clean
from rsconstants.readers import headings
from rsconstants.readers.headings import UNNAMED, Header, Setting
from rsconstants.readers.names import Vocabulary
from rsconstants.readers.notation import Notation, is_blank, looks_numeric
from rsconstants.readers.sheet import Row, line_up, widen

_MARKER = re.compile(r"\s?\^?(?:[*†‡§¹²³ᵃᵇᶜ]+|\([a-z]\)|\[\^?\w\])$")
_WORDS = ("true", "false", "yes", "no", *BOUNDS)


class Entry(NamedTuple):
    """The text of one value, with that of its parameters: from titles first, then its headings."""

    row: Row
    column: int
    text: str
    titles: list[Setting]
    own: list[Setting]
    group: tuple[int, int]
    """The numbers of its block and of its column under the header."""


class Unplaced(NamedTuple):
    """A row of numbers that does not fit under its header."""

    row: Row
    reason: str


def unmarked(text: str) -> str:
    """A number without its footnote mark."""
    return text if text[-1:].isascii() and text[-1:].isdigit() else _MARKER.sub("", text[:300])


def _is_value(text: str) -> bool:
    return looks_numeric(unmarked(text)) or text.lower() in _WORDS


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
        self.titles: list[Setting] = []
        self.afterword: list[Setting] = []
        self.above: Row | None = None
        self.upper: list[tuple[int, Setting]] = []
        self.carried: dict[int, Setting] = {}
        self.header: Header | None = None
        self.block = 0

    def entries(self, rows: Sequence[Row]) -> Iterator[Entry | Unplaced]:
        rows = [self._phrases(row) for row in rows]
        tab = None
        for at, row in enumerate(rows):
            ahead = (other for other in rows[at + 1 : at + 4] if not self._is_block_line(other))
            following = next(ahead, None)
            if row.tab != tab:
                tab, self.header, self.titles = row.tab, None, []
                self._title(self.words.assignments(row.tab or ""))
            if self._take_header(row, following):
                continue
            if self.header and self._is_data(row):
                self._finish(self.header, row)
                self.above, self.upper, self.afterword = None, [], []
                yield from self._data(self.header, row)
            else:
                self._take_text(row)

    def _is_block_line(self, row: Row) -> bool:
        return "=" in row.cells[-1] and row.cells.count("") == len(row.cells) - 1

    def _phrases(self, row: Row) -> Row:
        """Rejoin a name of several words, such as `degrees of freedom`, that spaces have split."""
        if not row.spans or looks_numeric(row.cells[0]) or len(row.cells) > 5000:
            return row
        cells, spans, at = [], [], 0
        while at < len(row.cells):
            size = 1
            for count in (5, 4, 3, 2):
                piece = row.cells[at : at + count]
                close = len(piece) == count and row.spans[at + count - 1][1] - row.spans[at][
                    0
                ] == len(" ".join(piece))
                name = re.split(r"[=\\]", " ".join(piece))[0].strip()
                if (
                    close
                    and name.count(" ") >= count - 1
                    and not looks_numeric(piece[-1])
                    and self.words.exact(name.removesuffix("(%)"))
                ):
                    size = count
                    break
            cells.append(" ".join(row.cells[at : at + size]))
            spans.append((row.spans[at][0], row.spans[at + size - 1][1]))
            at += size
        return row._replace(cells=cells, spans=spans)

    def _is_data(self, row: Row) -> bool:
        texts = [text for text in row.cells if text]
        numbers = sum(map(_is_value, texts))
        filled = numbers + sum(map(is_blank, texts))
        if self.header and self.header.long and row.spans is None:
            # Notes beside the values may be words; the parameters are not.
            inside = [
                row.cells[at]
                for at in [*self.header.labels, *self.header.heads]
                if at < len(row.cells)
            ]
            if sum(map(_is_value, inside)) >= 2:
                return True
        if self.header and len(texts) == 2 == self.header.width and numbers:
            return _is_value(texts[0]) or row.spans is None or self._is_label(texts[0])
        return numbers > 0 and 2 * filled > len(texts) - self._is_label(texts[0])

    def _is_label(self, text: str) -> bool:
        return not looks_numeric(text) and bool(
            self._sets(text) or self.words.exact(text) == "value"
        )

    def _sets(self, text: str) -> list[Setting]:
        """What a heading such as `k = 5` sets. A sentence is not a heading."""
        found = self.words.assignments(text) if "=" in text else []
        return found if len(text) <= 32 * len(found) else []

    def _take_header(self, row: Row, following: Row | None) -> bool:
        filled = {at: text for at, text in enumerate(row.cells) if text}
        first = next(iter(filled.values()))
        if self.header and self.header.long and _is_value(first):
            return False
        after = [text for text in following.cells if text] if following else []
        header = self._headed_by_settings(row, filled, after)
        header = header or self._headed_by_numbers(row, filled, after)
        if header is None and following:
            if self._takes_labels(row, filled):
                return True
            header = self._headed_by_names(row, filled, following)
        if header is None:
            return self.header is None and self._bare_long_form(row, len(filled))
        if self.upper and not header.long:
            headings.spread(self.upper, header)
        self._borrow_names(header)
        self.headers.append(header)
        self.header, self.above, self.upper, self.carried = header, None, [], {}
        self.block += 1
        return True

    def _takes_labels(self, row: Row, filled: dict[int, str]) -> bool:
        """A second header line that names the labels: the first then named the columns."""
        header, names = self.header, [self.words.name(text) or "value" for text in filled.values()]
        if (
            not header
            or header.named
            or header.long
            or "value" in names
            or "=" in "".join(row.cells)
        ):
            return False
        if header.labels and UNNAMED in header.across:
            header.name_columns(list(header.labels.values())[-1])
        self._set_labels(header, names)
        return True

    def _headed_by_names(self, row: Row, filled: dict[int, str], following: Row) -> Header | None:
        """`k, n0, pstar, value`, unless it only names the parts of a header on the next line."""
        after = [text for text in following.cells if text]
        if (
            len(filled) < 2
            or any(map(_is_value, filled.values()))
            or any(map(self._sets, filled.values()))
        ):
            return None
        if not after or 3 * sum(map(_is_value, after)) < len(after):
            return None
        if "value" not in map(self.words.name, filled.values()):
            counts = all(map(self._is_count, after)) and not self.whole
            if counts or self.words.name(after[0]) or self.words.corner(after[0]):
                return None
        return headings.long_header(row, self.words)

    def _bare_long_form(self, row: Row, count: int) -> bool:
        """With --rows alone, a file needs no header. The row is data, so this is always False."""
        if (
            self.rows
            and not self.columns
            and count == len(row.cells) == len(self.rows) + 1
            and all(map(_is_value, row.cells))
        ):
            self.header = Header(row, dict(enumerate(self.rows)), {count - 1: []}, long=True)
            self.headers.append(self.header)
        return False

    def _headed_by_settings(
        self, row: Row, filled: dict[int, str], after: list[str]
    ) -> Header | None:
        """`n0   k = 2   k = 3`, or `n0   k = 2   3   4`."""
        heads = {at: found for at, text in filled.items() if (found := self._sets(text))}
        if not heads or not any(map(_is_value, after)):
            return None
        name, start = heads[min(heads)][0][0], min(heads)
        rest = {at: text for at, text in filled.items() if at > start and at not in heads}
        before = [text for at, text in filled.items() if at < start]
        if len(heads) == 1 and rest and before and all(map(looks_numeric, rest.values())):
            heads |= {at: [(name, text)] for at, text in rest.items()}
        elif (
            rest
            or any(found[0][0] != name for found in heads.values())
            or any(map(_is_value, before))
        ):
            return None
        elif len(before) > 4 or (len(heads) == 1 and not all(map(self.words.name, before or [""]))):
            return None
        elif not before and len(heads) > 1 and self._spans_another(after, len(heads)):
            return None
        return headings.grid_header(row, heads, self.words)

    def _spans_another(self, after: list[str], count: int) -> bool:
        """Whether the next row is itself a header, with more columns than this one has headings."""
        numbers = [text for text in after if looks_numeric(text)]
        return not self.whole and len(numbers) >= 2 * count and all(map(self._is_count, numbers))

    def _is_count(self, text: str) -> bool:
        return re.fullmatch(r"\d+|\d{1,3}(,000)+|∞|inf\w*", text, re.IGNORECASE) is not None

    def _headed_by_numbers(
        self, row: Row, filled: dict[int, str], after: list[str]
    ) -> Header | None:
        """`df \\ k   2   3   4`, or the numbers alone."""
        start = max((at for at, text in filled.items() if not _is_value(text)), default=-1)
        heads = {at: text for at, text in filled.items() if at > start}
        before = [text for at, text in filled.items() if at <= start]
        if not heads or len(before) > 4 or not after or any(map(_is_value, before)):
            return None
        names = [self.words.name(text) for text in before]
        cornered = any(map(self.words.corner, before))
        counts = len(heads) > 1 and all(map(self._is_count, heads.values()))
        known = self.header and [[text] for text in heads.values()] == [
            [text for _, text in found[:1]] for found in self.header.heads.values()
        ]
        if cornered or (
            before and all(names) and "value" not in names and not any(map(self._sets, before))
        ):
            # `alpha ; 0.05` on a line of its own is a title, unless one column of values follows.
            fits = (
                cornered
                or len(heads) > 1
                or (not self.header and len(after) == len(filled) and all(map(_is_value, after)))
            )
        elif self.header:
            indented = min(heads) > max(self.header.labels, default=0) or row.spans is not None
            fits = (
                not self.header.long
                and indented
                and (
                    bool(known)
                    or (counts and not self.whole and len(heads) <= len(self.header.heads))
                )
            )
        else:
            # An empty or unknown corner: the data below must be as wide as this.
            wide = 0 < len(after) - len(heads) <= 3 or min(heads) > 0
            numeric = 2 * sum(map(_is_value, after)) > len(after) or all(
                map(self.words.name, after)
            )
            fits = len(heads) > 1 and wide and numeric and (row.spans is None or len(before) <= 2)
        if not fits:
            return None
        return headings.grid_header(
            row, {at: [(UNNAMED, text)] for at, text in heads.items()}, self.words
        )

    def _borrow_names(self, header: Header) -> None:
        """Take missing names from the line above the header, or else from the header before."""
        if header.long:
            return
        cells = [text for text in self.above.cells if text] if self.above else []
        names = [self.words.name(text) for text in cells]
        if cells and (whole := self.words.name(" ".join(cells))) and not all(names):
            names = [whole]
        found = [name for name in names if name and name != "value"] if all(names) else []
        if found and UNNAMED in header.across and found[-1] not in header.labels.values():
            header.name_columns(found.pop())
        elif found and found[-1] in header.across:
            found.pop()
        if set(header.labels.values()) <= {UNNAMED}:
            if not found and self.header and not self.header.long:
                found = list(self.header.labels.values())
                if UNNAMED in header.across:
                    header.name_columns(self.header.across[0])
            if found:
                self._set_labels(header, found)

    def _set_labels(self, header: Header, names: Sequence[str]) -> None:
        """Make these the labels. In spaced text, the columns of values move along to follow them."""
        start = min(header.heads)
        if header.row.spans is not None or start < len(names):
            header.heads = {at - start + len(names): found for at, found in header.heads.items()}
            start = len(names)
        header.labels = dict(enumerate(names, start - len(names)))

    def _finish(self, header: Header, row: Row) -> None:
        """Settle the header's labels, now that the first row of data is there to be seen."""
        if header.named:
            return
        header.named = True
        if not header.long:
            if header.row.spans is None:
                # Columns with neither a name nor a label are only a margin.
                used = [
                    at
                    for at, name in header.labels.items()
                    if name != UNNAMED or "".join(row.cells[at : at + 1])
                ]
                header.labels = {at: header.labels[at] for at in used}
            if set(header.labels.values()) <= {UNNAMED} and (header.row.spans or not header.labels):
                count = len(self.rows) or max(1, len(row.cells) - len(header.heads))
                self._set_labels(header, [UNNAMED] * count)
            last = max(header.labels)
            label = "".join(row.cells[last : last + 1])
            if UNNAMED in header.across and (
                self._is_label(label) or (self.rows and self.columns == header.labels[last])
            ):
                # The corner names the columns, since the rows name themselves.
                header.name_columns(header.labels[last])
                header.labels[last] = UNNAMED
            if self._is_label(label):
                header.labels[last] = (self._sets(label) or [("value", "")])[0][0]
        headings.apply_flags(header, self.rows, self.columns)
        if spans := header.row.spans:
            # Labels without a heading lie somewhere to the left of the first one.
            lacking = header.width - len(spans)
            header.columns = [(at, at + 1) for at in range(lacking)] + list(
                spans[max(0, -lacking) :]
            )

    def _take_text(self, row: Row) -> None:
        cells = [text for text in row.cells if text]
        text = (" " if row.spans else " ; ").join(cells)
        if len(cells) == 2 and _is_value(cells[1]) and self.words.name(cells[0]):
            text = f"{cells[0].rstrip('=: ')} = {cells[1]}"
        found = self.words.assignments(text)
        if (
            len(found) > 1
            and len({name for name, _ in found}) == 1
            and all(map(self._sets, cells[-len(found) :]))
        ):
            self.upper = [
                (at, sets[0]) for at, cell in enumerate(row.cells) if (sets := self._sets(cell))
            ]
            return
        names = [name for name, _ in found]
        found = self.words.statements(text) + [
            setting for setting in found if names.count(setting[0]) == 1
        ]
        self._title(found)
        self.above = self.above if found else row

    def _title(self, found: list[Setting]) -> None:
        if found:
            fresh = {name for name, _ in found}
            self.titles = [setting for setting in self.titles if setting[0] not in fresh] + found
            self.afterword += found
            self.block += 1

    def _data(self, header: Header, row: Row) -> Iterator[Entry | Unplaced]:
        columns = self._columns(header, row)
        if columns is None:
            reason = (
                f"its {len(row.cells)} cells do not line up with the header on {header.row.place()}"
            )
            yield Unplaced(row, reason)
            return
        source = {column: at for at, column in enumerate(columns)}
        labels, leading = [], True
        for column, name in header.labels.items():
            text = row.cells[source[column]] if column in source else ""
            if text and text not in ('"', "″", "〃") and not is_blank(text):
                leading, sets = False, self._sets(text)
                suffix = "%" if column in header.percent and "%" not in text else ""
                self.carried[column] = sets[0] if sets else (name, unmarked(text) + suffix)
            elif (
                not leading
                and header.long
                and name in ("rho", "sides", "c", "independent", "lam", "d", "alpha_k", "m")
            ):
                continue
            labels.append(self.carried.get(column, (name, "")))
        for column, at in source.items():
            text = (row.shown or {}).get(at, row.cells[at])
            if column in header.heads and not is_blank(text):
                yield Entry(
                    row, at, text, self.titles, labels + header.heads[column], (self.block, column)
                )
            elif column not in header.labels and not header.long and looks_numeric(text):
                yield Unplaced(row, f"{text} in column {at + 1} has no heading")

    def _columns(self, header: Header, row: Row) -> Sequence[int] | None:
        """The header's column for each cell. Only spaces leave room for doubt."""
        count, width = len(row.cells), header.width
        if row.spans is None or header.columns is None:
            return range(count)
        if count >= width:
            header.columns = widen(header.columns, row.spans[:width])
            return None if count > width and _is_value(row.cells[width]) else range(width)
        labels = list(header.labels.values())
        aligned = (
            any(b[0] - a[1] > 1 for a, b in zip(row.spans, row.spans[1:], strict=False))
            or row.spans[0][0] > 1
        )
        placed = line_up(row.spans, header.columns) if aligned else None
        if placed and (header.long or len(labels) - 1 in placed):
            return placed
        # Leading labels are left out after the first row of a group, and values at the row's end.
        for skipped in sorted(range(len(labels)), key=lambda skipped: skipped + count != width):
            fits = all(map(self._could_be, labels[skipped:], row.cells))
            complete = skipped + count == width or count == 1
            if fits and (complete or self._is_triangle(header, labels[skipped:], row)):
                return range(skipped, skipped + count)
        return None

    def _is_triangle(self, header: Header, labels: list[str], row: Row) -> bool:
        """Whether the row is short only of cells with m ≥ k, or with P* no better than m/k."""
        return header.across == ["m"] and "k" in labels and len(row.cells) >= len(labels)

    def _could_be(self, name: str, text: str) -> bool:
        number = self.notation.read(text)
        if name not in PARAMETERS or number is None:
            return True
        try:
            clean(name, number / 100 if name == "pstar" and number >= 50 else number)
        except DomainError:
            return False
        return True
