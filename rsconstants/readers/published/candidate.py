"""A row that may be a header, with what the recognisers of headers need to know about it."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rsconstants.readers.conventions import INDEX_NAMES, REMARK_NAMES
from rsconstants.readers.notation import is_count
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.header import Header
from rsconstants.readers.sheet import Row

REMARK = re.compile(
    rf"(?:{REMARK_NAMES}|references?)(?: ?\d)?|error|source|{INDEX_NAMES}|id|#", re.IGNORECASE
)
"""The heading of a column that is no part of the table."""


class Candidate(NamedTuple):
    row: Row
    filled: Mapping[int, str]
    """The row's cells that are not empty, by column."""
    after: Sequence[str]
    """The next row's cells that are not empty."""
    current: Header | None
    """The header that is in force above the row."""
    dialect: Dialect

    def are_counts(self, texts: Sequence[str]) -> bool:
        """Whether these are whole numbers and the constant is not, so that they must be labels."""
        return not self.dialect.constant.whole and all(map(is_count, texts))

    def before(self, column: int) -> list[str]:
        return [text for at, text in self.filled.items() if at < column]

    def beyond(self, column: int) -> list[str]:
        return [text for at, text in self.filled.items() if at > column]


def percent_columns(row: Row, labels: Mapping[int, str]) -> frozenset[int]:
    return frozenset(at for at in labels if "%" in row.cells[at])
