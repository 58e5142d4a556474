"""Plain text keeps each sign, digit and point, or gives no number."""

import pytest

from rsconstants import DataError
from rsconstants.readers.formats.reading import Selection, sheet_of
from rsconstants.readers.notation import Notation


def numbers(text):
    cells = sheet_of(text.encode(), Selection()).rows[-1].cells
    values = map(Notation(".", frozenset()).read, cells)
    return [None if value is None else float(value) for value in values]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.5 2.5 3.5\n1.5 -2.571, 3.571.", [1.5, -2.571, 3.571]),
        ("10\u202f000 2.5\n20\u2009000 3.5", [20000, 3.5]),
        ("1,\x1a5.4,2", [1, None, 2]),
        ("1,\x1e5.4,2", [1, None, 2]),
        ("1,\xad5.4,2", [1, None, 2]),
        ("1,5.4,2\x1a", [1, 5.4, 2]),
    ],
)
def test_a_number_is_kept_or_is_no_number(text, expected):
    assert numbers(text) == expected


def test_a_number_that_goes_on_after_its_quotes_is_refused():
    with pytest.raises(DataError, match=r"line 2 .* closing quotation mark"):
        numbers('1.5,2.5\n3.5,"2.5"7\n')
