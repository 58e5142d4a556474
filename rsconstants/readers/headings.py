"""The headings of a published table: which parameter each column and label holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from rsconstants._errors import DataError
from rsconstants.readers.names import Vocabulary
from rsconstants.readers.sheet import Row, Span

Setting = tuple[str, str]
"""A parameter's name and the text of its value."""
UNNAMED = "?"


@dataclass
class Header:
    """Label columns, then columns of values. Long form is labels and one column of values."""

    row: Row
    labels: dict[int, str]
    """By column, the parameter that it holds, or UNNAMED."""
    heads: dict[int, list[Setting]]
    """By column of values, what its heading sets."""
    percent: set[int] = field(default_factory=set)
    """Label columns whose heading says that they hold percentages."""
    long: bool = False
    columns: list[Span] | None = None
    """In text aligned with spaces, the extent of every column so far."""
    named: bool = False
    """Data have been seen under it, so its names are final."""

    @property
    def width(self) -> int:
        return max([*self.labels, *self.heads, len(self.row.cells) - 1]) + 1

    def name_columns(self, name: str) -> None:
        """Give bare numbers in the heading their parameter."""
        for settings in self.heads.values():
            settings[:] = [(name if old == UNNAMED else old, text) for old, text in settings]

    def set_labels(self, names: Sequence[str]) -> None:
        """Make these the labels. In spaced text, the values move along to follow them."""
        start = min(self.heads)
        if self.row.spans is not None or start < len(names):
            self.heads = {at - start + len(names): found for at, found in self.heads.items()}
            start = len(names)
        self.labels = dict(enumerate(names, start - len(names)))

    @property
    def across(self) -> list[str]:
        return list(dict.fromkeys(name for settings in self.heads.values() for name, _ in settings))


def long_header(row: Row, words: Vocabulary) -> Header | None:
    """A row of names, with a column of values among them."""
    names = {at: words.name(text) for at, text in enumerate(row.cells) if text}
    labels = {at: name for at, name in names.items() if name and name != "value"}
    values = [at for at, name in names.items() if name == "value"]
    unknown = [
        at for at, name in names.items() if not name and row.cells[at].lower() not in _ASIDES
    ]
    exact = [at for at in values if row.cells[at].lower() == "value"]
    if not values and not unknown and "constant" in labels.values():
        values = [at for at, name in labels.items() if name == "constant"]
        labels.pop(values[0])
    candidates = exact or values or unknown
    if not labels or not candidates or (row.spans and len(unknown) > 1):
        return None
    if len(candidates) > 1 or len(set(labels.values())) < len(labels):
        listed = ", ".join(row.cells[at] for at in (candidates if len(candidates) > 1 else labels))
        raise DataError(
            f"{row.place()} is ambiguous: of the columns {listed}, exactly one must hold the "
            "values, "
            'and each parameter have one. Name the column of values "value".'
        )
    labels |= {at: UNNAMED for at in unknown if at != candidates[0]}
    return Header(row, labels, {candidates[0]: []}, _percent(row, labels), long=True)


_ASIDES = (
    "error",
    "source",
    "note",
    "notes",
    "comment",
    "comments",
    "id",
    "row",
    "index",
    "#",
    "unnamed: 0",
)


def _percent(row: Row, labels: Mapping[int, str]) -> set[int]:
    return {at for at in labels if "%" in row.cells[at]}


def grid_header(row: Row, heads: dict[int, list[Setting]], words: Vocabulary) -> Header:
    """The header whose columns of values are `heads`; the cells before them name the labels."""
    labels: dict[int, str] = {}
    header = Header(row, labels, heads)
    for at, text in enumerate(row.cells[: min(heads)]):
        if corner := words.corner(text):
            text = corner[0]
            header.name_columns(words.name(corner[1]) or UNNAMED)
        labels[at] = words.name(text) or UNNAMED
    header.percent = _percent(row, labels)
    return header


def spread(upper: Sequence[tuple[int, Setting]], header: Header) -> None:
    """Add a row of headings that each span several columns, such as P* = 0.90 over k = 2..10."""
    columns = sorted(header.heads)
    size, rest = divmod(len(columns), len(upper))
    lower = [header.heads[at] for at in columns]
    if not rest and lower == lower[:size] * len(upper):
        starts = columns[::size]
    elif header.row.spans is None:
        starts = [at for at, _ in upper]
    else:
        raise DataError(
            f"{header.row.place()}: it is unclear which columns the headings above it span."
        )
    for at in columns:
        header.heads[at] += [
            setting for start, (_, setting) in zip(starts, upper, strict=True) if start <= at
        ][-1:]


def apply_flags(header: Header, rows: Sequence[str], columns: str | None) -> None:
    """Let --rows and --columns name what the file does not. They may not contradict it."""
    open_names = (UNNAMED, "p")
    if header.long:
        spare = [name for name in [*rows, columns] if name and name not in header.labels.values()]
        for at, name in header.labels.items():
            if name == "p" and spare:
                header.labels[at] = spare.pop(0)
        for at, name in header.labels.items():
            if name == UNNAMED and spare:
                header.labels[at] = spare.pop(0)
        if spare:
            raise DataError(
                f"{spare[0]} in --rows or --columns contradicts {header.row.place()}, which "
                "has no such column."
            )
        return
    if rows:
        known = list(header.labels.values())
        if len(known) != len(rows) or any(
            a not in (*open_names, b) for a, b in zip(known, rows, strict=True)
        ):
            raise DataError(
                f"--rows {','.join(rows)} contradicts {header.row.place()}, where the rows "
                f"are labelled {', '.join(known)}."
            )
        header.labels = dict(zip(header.labels, rows, strict=True))
    if columns and columns not in header.across:
        if not set(open_names) & set(header.across):
            raise DataError(
                f"--columns {columns} contradicts {header.row.place()}, where the columns are "
                f"{', '.join(header.across)}."
            )
        for settings in header.heads.values():
            settings[:] = [
                (columns if name in open_names else name, text) for name, text in settings
            ]
