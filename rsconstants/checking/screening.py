"""A quick look at a file in a folder, to see whether it is worth reading in full.

Parsing source code takes ten times as long as searching its numbers, and nearly all of it holds
no table. A file that the user names is always read in full.
"""

import os
import re
from collections.abc import Collection
from decimal import Decimal

import numpy as np

from rsconstants.matching.fits import ENOUGH
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.search import grids_in
from rsconstants.numerics.double import Array
from rsconstants.readers.formats.reading import is_document
from rsconstants.readers.notation import NUMBER_IN_TEXT

_SOURCE_CODE = re.compile(
    r"\.(?:py[ix]?|[ch](?:c|pp|xx)?|cs|java|kt|scala|go|rs|swift|[cm]?[jt]sx?|r|m|jl|rb|p[lm]|php)",
    re.IGNORECASE,
)
_DECIMAL = re.compile(rb"\d(?:[.,]|\xc2\xb7|\{?\\cdot ?\}?|\{,\})\d\d|\.\d{3}|\d\d\.\d")
_NUMBER = re.compile(NUMBER_IN_TEXT, re.ASCII)
_FEWEST_VALUES = 4
"""Fewer decimals than this are too little evidence for a table, so the file is passed over."""
_WIDEST = 40
"""The most numbers in a row of a labelled table that the quick look allows for."""


def may_hold_table(name: str, data: bytes, constants: Collection[str]) -> bool:
    if is_document(data) or b"\0" in data:
        return True
    if len(_DECIMAL.findall(data)) < _FEWEST_VALUES:
        return False
    if not _SOURCE_CODE.fullmatch(os.path.splitext(name)[1]):
        return True  # In markup, the numbers that are written need not be those that print.
    numbers = _numbers_in(data.decode("latin-1"))
    if np.count_nonzero(numbers.like_values) < _FEWEST_VALUES:
        return False
    has_labels = any(_has_labelled_column(numbers, width) for width in range(2, _WIDEST + 1))
    return has_labels or bool(grids_in(numbers, constants, ENOUGH))


def _numbers_in(text: str) -> Numbers:
    found = [
        (Decimal(number), at)
        for at, line in enumerate(text.split("\n"))
        for number in _NUMBER.findall(line)
    ]
    return Numbers.of([number for number, _ in found], [at for _, at in found], [0] * len(found))


def _has_labelled_column(numbers: Numbers, width: int) -> bool:
    """Whether evenly spaced rows of this width have a column of values, and one of labels."""
    count = len(numbers.values) - (_FEWEST_VALUES - 1) * width
    if count < width:
        return False
    columns = np.arange(count)[:, None] + width * np.arange(_FEWEST_VALUES)
    cells = numbers[columns]
    steps = np.diff(cells.rows)
    # Each record takes as many lines: at most one for each number, and two for its brackets.
    is_even = (steps == steps[:, :1]).all(axis=1) & (steps[:, 0] <= width + 2)
    changes = cells.values[:, 1:] != cells.values[:, :-1]
    # Values have at least two decimals, and differ from row to row.
    are_values = (cells.like_values & (cells.units < 0.05)).all(axis=1) & changes.all(axis=1)
    are_whole = ((cells.values >= 1) & (cells.values == np.floor(cells.values))).all(axis=1)
    values = np.flatnonzero(is_even & are_values)
    labels = np.flatnonzero(is_even & are_whole & changes.any(axis=1))
    return _any_within(values, labels, width - 1)


def _any_within(positions: Array, others: Array, distance: int) -> bool:
    before = np.searchsorted(others, positions - distance)
    return bool((np.searchsorted(others, positions + distance, side="right") > before).any())
