"""Files that hold one system's results, with titles where a header would be. Arena writes such."""

import itertools
import re

from rsconstants._errors import DataError
from rsconstants.readers.notation import looks_numeric
from rsconstants.readers.sheet import Row

_REPORT = re.compile(r"summary for (?:replication \d+ of \d+|\d+ replications)", re.IGNORECASE)
_SCIENTIFIC = re.compile(r"-?\d\.\d+[eE][-+]\d+")


def refuse_report(rows: list[Row]) -> None:
    """Its tables of statistics would pass for data, and each statistic for a system."""
    texts = [" ".join(row.filled) for row in rows[:40]]
    if any(map(_REPORT.search, texts)) and any(text.startswith("Identifier ") for text in texts):
        raise DataError(
            "the file is a text report, such as Arena's .out, and not a table of replications. "
            "Export one value for each replication: in Arena, give an Output statistic an output "
            "file, and export that from the Output Analyzer. Then give one file for each scenario."
        )


def numbered_values(rows: list[Row]) -> tuple[Row, list[Row]] | None:
    """A header and a body, for titles, then pairs of a number and a value, and then −1."""
    if len(rows) < 3 or _is_pair(rows[0]):
        return None
    if not _is_pair(rows[-1]) or float(rows[-1].cells[0]) >= 0:
        return None
    body = list(itertools.takewhile(_is_pair, reversed(rows[:-1])))[::-1]
    if any(float(row.cells[0]) != number for number, row in enumerate(body, 1)):
        raise DataError(
            "the file holds values from within runs, which are not replications: export an "
            "output statistic, which has one value for each replication."
        )
    last_title = rows[-len(body) - 2]
    return last_title._replace(cells=["replication", "value"]), body


def _is_pair(row: Row) -> bool:
    return len(row.cells) == 2 and all(map(_SCIENTIFIC.fullmatch, row.cells))


def lone_column(rows: list[Row]) -> tuple[Row, list[Row]] | None:
    """A header and a body, for one number on each line. The last title names the column."""
    titles = list(itertools.takewhile(lambda row: not looks_numeric(row.cells[0]), rows))
    body = rows[len(titles) :]
    if not body or not all(len(row.cells) == 1 and looks_numeric(row.cells[0]) for row in body):
        return None
    name = " ".join(titles[-1].cells) if titles else "value"
    return (titles or body)[-1]._replace(cells=[name]), body
