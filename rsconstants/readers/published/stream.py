"""Place values one after another, when the flags give every label.

Labels that the file also prints are told from values by their place and by the flags.
"""

import itertools
import math
import operator
import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from rsconstants.constants.parameters import ParameterValue
from rsconstants.readers.notation import is_count
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import Claim, Entry, PassedOver, Unclear
from rsconstants.readers.published.outline import Block
from rsconstants.readers.published.request import Request, listed
from rsconstants.readers.published.sequence import Kind, Number, numbers_of

Sizes = tuple[float, float]
"""A whole number that is no label counts as a value if it lies between these."""
_PADDING = re.compile(r"(?:0|-\d+)(?:\.0*)?")
"""What programs put in an array where there is no cell, so that labels can be its subscripts."""
_NO_SIZES: Sizes = (math.inf, 0)


class _Printed(Enum):
    """A guess at which labels the file prints before each row of values."""

    OWN = auto()
    """The row's own label."""
    NONE = auto()
    OUTER = auto()
    """Only the labels of its block."""


class _Split(NamedTuple):
    values: list[Number]
    labels: list[Number]
    strays: list[Number]
    """Numbers that are neither, such as page numbers."""


def place(blocks: Sequence[Block], request: Request, dialect: Dialect) -> Iterator[Claim]:
    numbers = numbers_of(blocks, request.axes, dialect)
    filled = [one for one in numbers if one.kind is not Kind.BLANK]
    padding = [one for one in filled if _PADDING.fullmatch(one.text)]
    sizes = _sizes_of_values(numbers, dialect)
    # Blanks and padding are tried first as cells, and then as no part of the table.
    split = _fitting_split(numbers, sizes, request, dialect)
    split = split or _fitting_split(filled, sizes, request, dialect)
    if split or not padding:
        padding = []
    else:
        unpadded = [one for one in filled if not _PADDING.fullmatch(one.text)]
        split = _fitting_split(unpadded, sizes, request, dialect)
    if not split:
        raise _misfit(numbers, blocks[0], request, dialect)
    _refuse_ragged(split.values, request)
    across = request.count(request.columns)
    for order, one in enumerate(split.values):
        yield Entry(one.row, one.column, one.text, one.titles, (), (0, order % across))
    for others, reason in (
        (split.labels, None),
        (padding, "it is padding"),
        (split.strays, "it is neither a label nor a value"),
    ):
        yield from (PassedOver(one.row, [one.column], reason) for one in others)


def _fitting_split(
    numbers: Sequence[Number], sizes: Sizes, request: Request, dialect: Dialect
) -> _Split | None:
    """The first split that leaves exactly one value for each cell, under each set of titles."""
    due = request.count(request.axes)
    if len(numbers) < due:
        return None
    for printed, allowed in itertools.product(_Printed, (sizes, _NO_SIZES)):
        if split := _LabelFinder(numbers, printed, allowed, request, dialect).split():
            groups = itertools.groupby(split.values, lambda one: one.titles)
            if {len(list(group)) for _, group in groups} == {due}:
                return split
    return None


def _misfit(numbers: Sequence[Number], first: Block, request: Request, dialect: Dialect) -> Unclear:
    count = sum(_counts_as_value(one, request, dialect) for one in numbers)
    due = request.count(request.axes)
    if count == due:
        given = " and ".join(f"{name} = {listed(request.lists[name])}" for name in request.axes)
        return Unclear(f"the labels that the file prints among its values are not {given}.")
    return Unclear(
        f"the flags' labels make {due:,} cells ({request.sizes(request.axes)}), but the table from "
        f"{first.rows[0].place()} has {count:,} values."
    )


def _counts_as_value(one: Number, request: Request, dialect: Dialect) -> bool:
    """A rough test, which serves only to count the values for a message."""
    if one.kind is Kind.WHOLE:
        return dialect.constant.whole or bool(one.row.places and one.column)
    levels = (name for name in ("alpha", "pstar") if name in request.lists)
    label = any(dialect.is_label(name, one.text, request.lists[name]) for name in levels)
    return one.kind is not Kind.KEY and not label


def _size(number: Number, dialect: Dialect) -> float:
    value = dialect.notation.read(number.text)
    return math.nan if value is None else float(value)


def _sizes_of_values(numbers: Sequence[Number], dialect: Dialect) -> Sizes:
    """The sizes at which a whole number may be a value that has lost its trailing zeros.

    There are none if the table keeps its zeros. Otherwise a value is within a factor of 2 of the
    others, which most page numbers are not.
    """
    values = [one for one in numbers if one.kind is Kind.VALUE]
    if dialect.constant.whole or not values or values[0].row.places:
        return -math.inf, math.inf
    if any(re.search(r"[1-9][.,]\d+0$", one.text) for one in values):
        return _NO_SIZES
    sizes = [size for one in values if not math.isnan(size := _size(one, dialect))] or [0]
    return min(sizes) / 2, max(sizes) * 2


class _LabelFinder:
    """Tells labels from values, under one guess at which labels are printed."""

    def __init__(
        self,
        numbers: Sequence[Number],
        printed: _Printed,
        sizes: Sizes,
        request: Request,
        dialect: Dialect,
    ) -> None:
        self.numbers, self.printed, self.sizes = numbers, printed, sizes
        self.request, self.dialect, self.down = request, dialect, [*request.loose, *request.rows]
        self.rows = list(itertools.product(*(request.lists[name] for name in self.down)))

    def split(self) -> _Split | None:
        """None if the numbers do not fit the guess."""
        across, found = self.request.count(self.request.columns), _Split([], [], [])
        rows_after_strays = []
        at, has_label = 0, False
        while at < len(self.numbers):
            row, column = divmod(len(found.values), across)
            starts_row = column == 0 and not has_label
            if starts_row:
                count, has_label = self._labels_at(at, row)
                if count:
                    found.labels.extend(self.numbers[at : at + count])
                    at += count
                    continue
            one = self.numbers[at]
            at += 1
            lacks_label = starts_row and self.printed is _Printed.OWN
            if self._is_value(one) and not (lacks_label and one.kind is Kind.WHOLE):
                if lacks_label and not self._is_for_infinity(row):
                    return None
                found.values.append(one)
                has_label = False
            elif self._may_be_stray(one, column):
                found.strays.append(one)
                if column == 0 and is_count(one.text):
                    rows_after_strays.append(row)
            else:
                return None
        return None if self._are_other_labels(rows_after_strays, across) else found

    def _is_for_infinity(self, row: int) -> bool:
        """Such a row may lack its label, since the sign for infinity is often lost in copying."""
        return self.rows[row % len(self.rows)][-1:] == (math.inf,)

    def _may_be_stray(self, one: Number, column: int) -> bool:
        """A page number stands between two rows, or alone on its line."""
        if one.name or self.dialect.constant.whole:
            return False
        return column == 0 or len(one.row.cells) == 1

    def _are_other_labels(self, rows_after_strays: list[int], across: int) -> bool:
        """Strays before every row, or a whole heading of them, are labels that the flags lack."""
        before_every_row = len(set(rows_after_strays)) >= max(2, len(self.rows))
        return before_every_row or (across > 1 and rows_after_strays.count(0) >= across)

    def _is_value(self, one: Number) -> bool:
        if one.kind is Kind.WHOLE:
            return self.sizes[0] <= _size(one, self.dialect) <= self.sizes[1]
        return one.kind is not Kind.KEY

    def _is(self, one: Number, name: str, *labels: ParameterValue) -> bool:
        return one.name in (None, name) and self.dialect.is_label(name, one.text, labels)

    def _labels_at(self, at: int, row: int) -> tuple[int, bool]:
        """How many labels stand at this position before a row, and whether one is the row's own."""
        one, lists, columns = self.numbers[at], self.request.lists, self.request.columns
        prints_own = self.printed is _Printed.OWN
        # A heading is a whole list of labels. The labels of the rows may come as a list too.
        for name in columns if prints_own else (*columns, *self.down):
            if self._starts_list(at, name):
                return len(lists[name]), False
        labels = list(zip(self.down, self.rows[row % len(self.rows)], strict=True))
        if prints_own and labels:
            if self._is(one, *labels[-1]):
                return 1, True
            # The label of the row before may stand again at its end.
            labels.insert(0, (self.down[-1], self.rows[(row - 1) % len(self.rows)][-1]))
        if self.printed is _Printed.NONE and one.kind is not Kind.KEY:
            return 0, False
        is_heading = one.name in columns and self._is(one, one.name, *lists[one.name])
        is_label = is_heading or any(self._is(one, *label) for label in labels[:-1])
        return (1 if is_label else 0), False

    def _starts_list(self, at: int, name: str) -> bool:
        labels = self.request.lists[name]
        if len(labels) < 2 or at + len(labels) > len(self.numbers):
            return False
        return all(self._is(self.numbers[n], name, label) for n, label in enumerate(labels, at))


def _refuse_ragged(values: Sequence[Number], request: Request) -> None:
    """Where brackets mark the rows, a row that lacks a value must not take one from the next."""
    if not request.columns:
        return
    lengths = (len(request.lists[name]) for name in request.axes[::-1])
    allowed = {1, *itertools.accumulate(lengths, operator.mul)}
    for _, group in itertools.groupby(values, lambda one: id(one.row)):
        run = list(group)
        if run[0].row.is_bracketed and len(run) not in allowed:
            raise Unclear(
                f"the row on {run[0].row.place()} has {len(run)} values, but the flags give "
                f"{request.sizes(request.columns)} across."
            )


def caution(entries: Sequence[Entry], request: Request) -> str | None:
    """A warning, if the lines look like whole rows whose length is not what the flags imply."""
    counts = [len(list(run)) for _, run in itertools.groupby(entries, lambda entry: id(entry.row))]
    across, down = request.count(request.columns), request.count([*request.loose, *request.rows])
    has_line_for_each_label = len(counts) > 1 and len(counts) in (down, across)
    lines_are_like_rows = across in counts or set(counts) == {down}
    if has_line_for_each_label and lines_are_like_rows and set(counts) != {across}:
        return (
            f"Caution: the values were taken {across} to a row, but the lines hold "
            f"{', '.join(map(str, sorted(set(counts))))}."
        )
    return None
