"""Find where the table starts and ends in a file of results, and what its columns are called."""

import re
from typing import NamedTuple

from rsconstants._errors import DataError
from rsconstants.readers.conventions import is_mostly_numbers
from rsconstants.readers.notation import counts_up, is_blank, is_lost_number, looks_numeric
from rsconstants.readers.observations import one_system, spacing
from rsconstants.readers.observations.choices import Choices, Doubt
from rsconstants.readers.observations.headers import with_whole_header
from rsconstants.readers.observations.transposing import transposed
from rsconstants.readers.observations.words import COUNTER, says
from rsconstants.readers.sheet import Row, Sheet


class Heading(NamedTuple):
    header: Row
    rows: list[Row]
    notes: list[str]


def find_heading(sheet: Sheet, choices: Choices, alone: bool) -> Heading:
    """A file that is not `alone` may hold just one system."""
    rows = _one_worksheet([row for row in sheet.rows if not _is_comment(row)], choices)
    one_system.refuse_report(rows)
    if choices.transpose:
        return Heading(*transposed(rows))
    if numbered := one_system.numbered_values(rows):
        return Heading(*numbered, ["titles, then numbered values that end at -1"])
    if not alone and (column := one_system.lone_column(rows)):
        return Heading(*column, [])

    header, body, notes = _between_titles_and_footnotes(rows, sheet)
    has_header = _is_header(header, body) if choices.header is None else choices.header
    if not has_header:
        body = [header, *body]
        widest = max(body, key=lambda row: len(row.cells))
        header = widest._replace(cells=[str(at + 1) for at in range(len(widest.cells))])
        notes.append("no header: columns are named by their numbers")
    if header.spans is not None:
        return Heading(*spacing.lined_up(header, body), notes)
    return Heading(*with_whole_header(header, body, _holds_data), notes)


def _is_comment(row: Row) -> bool:
    """`# text`. A lone `#` heads the replication numbers, and `#1` or `#N/A` is a cell."""
    first = row.cells[0]
    if row.spans is None:
        return first.startswith("# ") and len(row.filled) == 1
    return first == "#" and row.cell(1).islower() and len(row.cells) > 3


def _one_worksheet(rows: list[Row], choices: Choices) -> list[Row]:
    if all(row.tab is None for row in rows):
        return rows
    tabs = list(dict.fromkeys(row.tab for row in rows if _holds_data(row)))
    if choices.sheet is not None and choices.sheet in tabs:
        tabs = [choices.sheet]
    if len(tabs) > 1:
        with_response = (row.tab for row in rows if choices.response in row.cells)
        raise Doubt(
            f"several worksheets hold numbers ({', '.join(map(str, tabs))}): choose one with "
            "--sheet.",
            sheet=next(with_response, tabs[0]),
        )
    return [row for row in rows if not tabs or row.tab == tabs[0]]


def _between_titles_and_footnotes(rows: list[Row], sheet: Sheet) -> Heading:
    starts = (at for at in range(len(rows)) if _starts_table(rows, at))
    start = next((at for at in starts if not _is_settings(rows, at)), None)
    if start is None:
        raise DataError(
            f"no observations were found ({sheet.how}). The file needs a column for each system, "
            "with its name on top, or the two columns system and value." + sheet.unread_sentence
        )
    header, body, notes = rows[start], rows[start + 1 :], []
    _refuse_runs_across(header, body)
    if start:
        notes.append(f"the text above {header.place()} is taken for titles")

    end = len(body)
    while end and _is_remark(body[end - 1]):
        end -= 1
    # A footnote stands after an empty line. Without one, the text is a word in a column.
    if 0 < end < len(body) and body[end].line > body[end - 1].line + 1:
        notes.append(f"the text from {body[end].place()} on is taken for a footnote")
        body = body[:end]
    return Heading(header, body, notes)


def _holds_data(row: Row) -> bool:
    texts = row.filled
    numbers = sum(looks_numeric(text) or is_lost_number(text) for text in texts)
    if row.spans is None:
        # Separators show that the cells are no sentence, so any number of them may be words.
        return numbers > 0
    if len(texts) > 2:
        texts = spacing.with_names_joined(row).filled
    return is_mostly_numbers(texts, numbers, names=1)


def _is_remark(row: Row) -> bool:
    return not _holds_data(row) and not any(map(is_blank, row.filled))


def _is_headings(row: Row) -> bool:
    """Several words, all different, and no number."""
    return len(set(row.filled)) == len(row.filled) > 1 and not any(map(looks_numeric, row.filled))


def _starts_table(rows: list[Row], at: int) -> bool:
    """In doubt, the table starts here: an error is better than a lost row."""
    row, below = rows[at], rows[at + 1 : at + 3]
    if len(row.cells) == 2 and not row.cells[0] and below and below[0].cells[0] in ("0", "1"):
        return True  # One column, beside an index that has no name.
    if len(row.filled) < 2 or row.filled[0].endswith(":"):
        return False
    if all(map(looks_numeric, row.filled)) or not below:
        return True
    width = max(len(spacing.with_names_joined(other).cells) for other in below)
    if not _holds_data(below[0]):
        is_next_line = below[0].line <= row.line + 1
        return is_next_line and width <= len(row.cells) and _heads_broken_data(rows, at, width)
    if looks_numeric(below[0].filled[0]):
        width -= 1  # R writes no heading over its row numbers.
    return width <= len(row.cells)


def _heads_broken_data(rows: list[Row], at: int, width: int) -> bool:
    """Whether a row with no numbers under it is still a header, and not a title."""
    row, below = rows[at], rows[at + 1 : at + 3]
    if row.spans is None:
        # A title may have two cells, such as a tool and its version. Then a wider header follows.
        headers = filter(_is_headings, rows[at : at + 9])
        has_wider = any(len(other.filled) > len(row.filled) for other in headers)
        return len(below[0].filled) > 1 or not has_wider
    # In spaced text, a title's words look like cells. But data repeat themselves.
    repeats = below[0].cells[0] == below[-1].cells[0] or len(set(below[0].cells)) < width
    return len(row.cells) == len(below[0].cells) and repeats


def _is_settings(rows: list[Row], at: int) -> bool:
    """Whether the row is the names, or the values, of a model's settings above the table."""
    if at and _is_headings(rows[at - 1]) and not _is_headings(rows[at]):
        return _is_settings(rows, at - 1)
    if at + 3 >= len(rows):
        return False
    names, values, header, data = rows[at : at + 4]
    if not _is_headings(names) or not all(map(looks_numeric, values.filled)):
        return False
    is_header = _is_headings(header) or not header.cells[0] or says(COUNTER, header.cells[0])
    # On the file's first line, names as wide as the header below them are the header themselves.
    stands_apart = at > 0 or len(header.cells) != len(names.cells)
    return is_header and header.cells != names.cells and stands_apart and _holds_data(data)


def _refuse_runs_across(header: Row, body: list[Row]) -> None:
    first, *others = header.cells
    numbers_runs = says(COUNTER, first) and others and all(map(str.isdecimal, others))
    if numbers_runs and body and not re.search(r"^$|\d$", body[0].cells[0]):
        raise Doubt(
            f"the file has a column for each run, from {header.place()}. Give --transpose, or "
            "export a table with a row for each run.",
            transpose=True,
        )


def _is_header(first: Row, body: list[Row]) -> bool:
    worded = [at for at, text in enumerate(first.cells) if text and not looks_numeric(text)]
    if len(worded) == 1 and len(first.filled) == 2:
        # Long form may start straight away, with a system's name that recurs below.
        return all(row.cell(worded[0]) != first.cells[worded[0]] for row in body)
    if worded or _numbers_the_systems(first, body):
        return True
    raise Doubt(
        f"{first.place()} holds only numbers, which may be the systems' names or their first "
        "observations. Say which with --header or --no-header.",
        header=counts_up(first.cells),
    )


def _numbers_the_systems(first: Row, body: list[Row]) -> bool:
    """Different whole numbers over fractions; or the numbers of pandas, after an empty corner."""
    names, below = first.filled, [text for row in body for text in row.filled]
    are_labels = all(map(str.isdecimal, names)) and len(set(names)) == len(names)
    over_fractions = 2 * sum(text.lstrip("-").isdecimal() for text in below) < len(below)
    return (are_labels and over_fractions) or (not first.cells[0] and counts_up(first.cells[1:]))
