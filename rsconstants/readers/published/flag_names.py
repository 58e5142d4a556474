"""Let --rows, --columns and --value-column name what a header does not, or overrule it."""

from collections.abc import Sequence

from rsconstants.readers.notation import counts_up
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import (
    UNNAMED,
    UNSURE_LEVEL,
    Contradiction,
    P,
    Settings,
    Unclear,
    in_words,
)
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.request import TWIN, Request
from rsconstants.readers.sheet import Row

OPEN = (UNSURE_LEVEL, UNNAMED)
"""Names that a flag may replace without overruling the file: they say nothing for certain."""


def named_by_flags(
    header: Header, rows: Sequence[Row], request: Request, dialect: Dialect
) -> Header:
    if header.long:
        return _long_form(header, request)
    if request.rows and header.labels:
        header = _with_rows_named(header, rows, request)
    return _with_columns_named(header, request, dialect)


def _with_rows_named(header: Header, rows: Sequence[Row], request: Request) -> Header:
    labels, last = dict(header.labels), max(header.labels)
    if UNNAMED in header.across and labels[last] in request.columns:
        # The corner names the columns, since --rows gives the rows another name.
        header, labels[last] = header.renamed(labels[last]), UNNAMED
    candidates = dict(labels)
    if len(labels) > len(request.rows) or request.rows[-1] in request.lists:
        # The flags can do without a column, so one that only numbers the rows holds no labels.
        for at, name in labels.items():
            if name == UNNAMED and counts_up([row.cell(at) for row in rows]):
                del candidates[at]
                break
    return header._replace(labels=labels | _new_names(candidates, request, header))


def _with_columns_named(header: Header, request: Request, dialect: Dialect) -> Header:
    texts = header.lowest_headings
    are_placeholders = counts_up([text.removeprefix("V") for text in texts])
    for name in request.columns[::-1] or _list_of_headings(header, request, dialect):
        free = [old for old in header.across if old not in request.columns]
        if name in header.across or not free:
            continue
        old = next((old for old in (*OPEN, TWIN.get(name)) if old in free), None)
        if name in request.lists and (old is None or (old == UNNAMED and are_placeholders)):
            continue  # The labels will come from the list.
        header = header.renamed(name, old or free[0])
    return header


def _list_of_headings(header: Header, request: Request, dialect: Dialect) -> list[str]:
    """Headings with no name take that of a flag which lists exactly those headings."""
    if UNNAMED in header.across:
        for name in request.loose:
            if dialect.are_labels(name, header.lowest_headings, request.lists[name]):
                return [name]
    return []


def _new_names(labels: dict[int, str], request: Request, header: Header) -> dict[int, str]:
    """By column, the names of --rows that the header lacks.

    If there is a name for each free column, they go in order. Fewer names go to the last columns
    that have no name, or whose name is a twin of theirs.
    """
    wanted = [name for name in request.rows if name not in labels.values()]
    if len(request.rows) > len(labels):
        wanted = [name for name in wanted if name not in request.lists]
    free = [at for at, name in labels.items() if name not in request.rows]
    if len(wanted) < len(free):
        twins = [TWIN.get(name) for name in wanted]
        free = [at for at in free if labels[at] in (*OPEN, *twins)]
        free = free[max(0, len(free) - len(wanted)) :]
    if len(wanted) != len(free) and not set(wanted) <= set(request.lists):
        raise Contradiction(
            f"--rows {','.join(request.rows)} contradicts {header.row.place()}, where the rows "
            f"are labelled {in_words(labels.values()) or 'by nothing'}.",
            "rows",
        )
    return dict(zip(free, wanted, strict=True)) if len(wanted) == len(free) else {}


def _long_form(header: Header, request: Request) -> Header:
    labels, heads = dict(header.labels), list(header.heads)
    if request.value_column is not None:
        chosen = _column_headed(request.value_column, header)
        labels = dict(sorted((dict.fromkeys(heads, UNNAMED) | labels).items()))
        labels.pop(chosen, None)
        heads = [chosen]
    for name in (*request.rows, *request.columns):
        if name not in (*labels.values(), *request.lists, "value"):
            labels[_take_column(name, labels, heads, header.row, request)] = name
    if len(heads) == 1:
        return header._replace(labels=labels, heads=dict.fromkeys(heads, ()))
    printed = {*labels.values(), *map(TWIN.get, labels.values())}
    if len(heads) == request.count(name for name in request.lists if name not in printed):
        # It is a grid after all, and the lists give a label for each of its columns.
        unread: dict[int, Settings] = {at: ((UNNAMED, header.heading(at)),) for at in heads}
        return header._replace(labels=labels, heads=unread, long=False)
    listed = ", ".join(header.heading(at) for at in heads)
    raise Unclear(
        f"{header.row.place()} is ambiguous: any of the columns {listed} may hold the values."
    )


def _column_headed(heading: str, header: Header) -> int:
    columns = {header.heading(at): at for at in (*header.labels, *header.remarks, *header.heads)}
    if heading not in columns:
        raise Contradiction(
            f"there is no column {heading!r} on {header.row.place()}.", "value_column"
        )
    return columns[heading]


def _take_column(
    name: str, labels: dict[int, str], heads: list[int], row: Row, request: Request
) -> int:
    """The column for a name from the flags: an open label, or else one taken out of `heads`."""
    for old in (*OPEN, TWIN.get(name), P):
        for at in labels:
            if labels[at] == old:
                return at
    if len(heads) == 1:
        raise Contradiction(
            f"{name} in --rows or --columns contradicts {row.place()}, which has no such column.",
            "rows" if name in request.rows else "columns",
        )
    return heads.pop(0)
