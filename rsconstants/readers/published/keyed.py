"""Place the cells of a table with no header, whose rows start with their labels."""

from collections.abc import Iterator, Sequence

from rsconstants.constants.vocabulary import PARAMETERS
from rsconstants.readers.notation import is_blank, is_count, is_value, resembles_value
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import (
    LONE_NUMBER,
    UNNAMED,
    Claim,
    Entry,
    PassedOver,
    Setting,
    Unclear,
    Unplaced,
)
from rsconstants.readers.published.outline import Block
from rsconstants.readers.published.request import TWIN, Request
from rsconstants.readers.sheet import Row


def place(blocks: Sequence[Block], request: Request, dialect: Dialect) -> Iterator[Claim]:
    """A row without labels continues the row above, unless brackets mark where rows end."""
    first = next((row for row in blocks[0].rows if len(row.cells) > 1), blocks[0].rows[0])
    names = _printed_names(first, dict(blocks[0].titles), request, dialect)
    across = _labels_across(names, request)
    if across is None:
        _refuse_several_values(first, names, dialect)
    above: list[Setting] = []
    for number, block in enumerate(blocks):
        for row in block.rows:
            if len(row.cells) == 1 and is_count(row.cells[0]) and not row.places:
                yield PassedOver(row, [0], LONE_NUMBER)
                continue
            keys, rest, start = _keys(row, names, dialect)
            printed = _count_labels(row, start, rest, request, dialect)
            left_out, end = len(rest) - printed, start + printed
            values = [at for at in range(end, len(row.cells)) if _is_cell(row.cells[at])]
            if left_out > len(above) or (left_out and row.is_bracketed):
                yield Unplaced(row, None, f"it does not start with its {' and '.join(rest)}.")
            elif reason := _too_many(row, len(values), across):
                yield Unplaced(row, None, reason)
            else:
                above[left_out:] = zip(rest[left_out:], row.cells[start:end], strict=True)
                yield PassedOver(row, range(end))
                for order, at in enumerate(values):
                    group = block.key(number), order
                    yield Entry(row, at, row.displayed(at), block.titles, (*keys, *above), group)


def _labels_across(printed: Sequence[str], request: Request) -> int | None:
    """How many labels the flags give for the values of a row. None if they give no list at all."""
    if all(name in printed for name in request.lists):
        return None
    return request.count(name for name in request.columns if name not in printed)


def _refuse_several_values(first: Row, names: Sequence[str], dialect: Dialect) -> None:
    _, rest, start = _keys(first, names, dialect)
    count = sum(map(_is_cell, first.cells[start + len(rest) :]))
    if count > 1:
        raise Unclear(
            f"the table from {first.place()} has no header to say what its columns are, and no "
            f"list gives their labels. Its first row has {count:,} numbers."
        )


def _too_many(row: Row, values: int, across: int | None) -> str | None:
    """The reason, if the row's values do not fit the labels across."""
    if values > 1 and across is None:
        return f"it has {values} values, and the columns have no labels."
    if values > 1 and across and row.is_bracketed and values % across:
        return f"it has {values} values, and there are {across} labels across."
    return None


def _is_cell(text: str) -> bool:
    """Whether it holds a value or stands for one, and is no remark."""
    return resembles_value(text) or is_blank(text) or text.startswith("(")


def _printed_names(
    row: Row, titles: dict[str, str], request: Request, dialect: Dialect
) -> list[str]:
    """The parameters whose labels the rows print.

    These are tried in turn: all the axes, the axes that run down, and the axes that have no list.
    """
    down = [name for name in request.rows if name not in titles]
    across = [name for name in request.columns if name not in titles]
    unlisted = [name for name in (*down, *across) if name not in request.lists]
    for names in (down + across, down + [name for name in across if name in unlisted], unlisted):
        _, rest, start = _keys(row, names, dialect)
        values = len(row.cells) - start - len(rest)
        whole_row = names == unlisted or not across or names != down + across or values == 1
        if whole_row and _count_labels(row, start, rest, request, dialect) == len(rest):
            return names
    raise Unclear(
        f"the table has no header, and {row.place()} does not start with its "
        f"{' and '.join(unlisted)}: its labels must be given as lists."
    )


def _keys(row: Row, names: Sequence[str], dialect: Dialect) -> tuple[list[Setting], list[str], int]:
    """The labels in a row's keys, the `names` with no key, and the column after the keys."""
    ends = (at for at, text in enumerate(row.cells) if at >= row.keys and text and _is_cell(text))
    start = next(ends, len(row.cells))
    own: list[Setting] = []
    bare = []
    for text in filter(None, row.cells[:start]):
        if is_value(text):
            bare.append(text)
        else:
            own += dialect.words.sets(text) or [(UNNAMED, text)]
    own = [(TWIN[name] if TWIN.get(name) in names else name, text) for name, text in own]
    rest = [name for name in names if name not in dict(own)]
    spare = [UNNAMED] * (len(bare) - len(rest))
    return [*own, *zip([*spare, *rest], bare, strict=False)], rest[len(bare) :], start


def _count_labels(
    row: Row, start: int, names: Sequence[str], request: Request, dialect: Dialect
) -> int:
    """How many cells from `start` are labels. They belong to the last of the `names`."""
    cells = row.cells[start:]
    # A row of exactly one value leaves no doubt which cells are labels.
    if len(cells) == len(names) + 1 and not request.lists:
        return len(names)

    def fits(name: str, text: str) -> bool:
        if name in request.lists:
            return dialect.is_label(name, text, request.lists[name])
        whole = name == "df" or PARAMETERS[name].kind is int
        counted = is_count(text) or (text.endswith(".0") and bool(row.places))
        return is_value(text) and (counted if whole else dialect.could_be(name, text))

    sizes = range(min(len(names), len(cells) - 1), 0, -1)
    return next((n for n in sizes if all(map(fits, names[len(names) - n :], cells))), 0)
