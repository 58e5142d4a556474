"""A grid laid out as books do, in text, Markdown, LaTeX or HTML."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.api.grids import Grid
from rsconstants.constants.case import show
from rsconstants.constants.constant import Axes
from rsconstants.reports.captions import conventions, fixed, title
from rsconstants.reports.formats import Order, Writer
from rsconstants.reports.numbers import Rounding, Style
from rsconstants.text import label, settings

_TABULATE = {"text": "plain", "markdown": "pipe", "latex": "latex", "html": "html"}
_ACROSS = ("m", "k", "dim")
_DOWN = ("r", "n0", "df", "k", "dim")
_LEVELS = ("pstar", "alpha")
_ROUNDED = {
    Rounding.NEAREST: "",
    Rounding.UP: " Values are rounded up.",
    Rounding.SAFE: " Values are rounded to the safe side.",
}


class Layout(NamedTuple):
    """The parameters that change from block to block, down the rows and across the columns."""

    blocks: list[str]
    rows: list[str]
    columns: list[str]


def choose_layout(axes: Axes, rows: Sequence[str], columns: Sequence[str]) -> Layout:
    """Honour what was asked for, and place the other varying parameters as books do."""
    # A design of sizes is one value, which belongs in the title.
    axes = {name: values for name, values in axes.items() if not isinstance(values[0], tuple)}
    _require_parameters(axes, rows, columns)
    free = [name for name in axes if len(axes[name]) > 1 and name not in (*rows, *columns)]
    others = [name for name in free if name not in _LEVELS]
    words = [name for name in others if isinstance(axes[name][0], str)]
    if not rows and not columns and len(others) == 1 and not words:
        # One long list reads best downwards, with a column for each P*.
        return Layout([], others, _take(free, _LEVELS))

    preferred = [*words, *_ACROSS]
    if rows:
        preferred += [*reversed(others), *_LEVELS]
    elif len(others) > 1:
        preferred += reversed(others)
    across = list(columns) or _take(free, preferred)
    down = list(rows) or _down(axes, free, others, across)
    return Layout(free, down, across)


def _require_parameters(axes: Axes, rows: Sequence[str], columns: Sequence[str]) -> None:
    asked = [*rows, *columns]
    for name in asked:
        if name not in axes or asked.count(name) > 1:
            raise DomainError(
                f"{name!r} is not allowed in --rows or --columns: "
                f"name each of {', '.join(axes)} at most once."
            )
    if len(columns) > 1:
        raise DomainError(f"--columns {','.join(columns)} is not allowed: name one parameter.")


def _take(free: list[str], preferred: Sequence[str]) -> list[str]:
    """Remove the first of the preferred parameters that is free. The list is empty if none is."""
    for name in preferred:
        if name in free:
            free.remove(name)
            return [name]
    return []


def _down(axes: Axes, free: list[str], others: list[str], across: list[str]) -> list[str]:
    down = _take(free, [*_DOWN, *others, *_LEVELS])
    if not down:  # Nothing is left that varies, so the table has one row.
        down = [next(name for name in axes if name not in across)]
    if "m" in across:  # Each k has its own range of m, which shows best in one block.
        down += _take(free, ("k", "dim"))
    return down


def caption(grid: Grid, layout: Layout, style: Style) -> list[str]:
    rest = fixed(grid, but=layout.rows + layout.columns)
    heading = f"{title(grid)}: {rest}" if rest else title(grid)
    return [heading, conventions(grid) + _ROUNDED[style.rounding]]


def headings(grid: Grid, layout: Layout) -> list[str]:
    """Over each column of labels, and then over each column of values."""
    alone = "P*" if grid.of_pstar else "value"
    across = (settings(layout.columns, values) for values, _ in grid.along(layout.columns))
    return [*map(label, layout.rows), *(text or alone for text in across)]


def writer(form: str, order: Order) -> Writer:
    return partial(_render, choose_layout(order.axes, order.rows, order.columns), order.style, form)


def _render(layout: Layout, style: Style, form: str, grid: Grid) -> Iterator[str]:
    """The caption and each block, as pieces of text."""
    from tabulate import tabulate

    across, down = grid.along(layout.columns), grid.along(layout.rows)
    headers = headings(grid, layout)
    yield from (_paragraph(line, form) for line in caption(grid, layout, style))
    sides = grid.sides
    for block, start in grid.along(layout.blocks):
        body = []
        for labels, offset in down:
            places = (start + offset + step for _, step in across)
            texts = (
                style.text(cell, sides[at]) if (cell := grid.cells[at]) else "" for at in places
            )
            body.append([*map(show, labels), *texts])
        if form == "text":
            # Blanks at the end of a line can stay blank; others need a mark to keep their column.
            for row in body:
                last = max(at for at, text in enumerate(row) if text)
                row[:last] = [text or "-" for text in row[:last]]
        if form == "text" or start:
            yield "\n"
        if block:
            yield _paragraph(settings(layout.blocks, block), form)
        table = tabulate(body, headers, _TABULATE[form], disable_numparse=True, stralign="right")
        yield "\n".join(line.rstrip() for line in table.splitlines()) + "\n"


def _paragraph(text: str, form: str) -> str:
    if form == "html":
        import html

        return f"<p>{html.escape(text)}</p>\n"
    if form == "latex":
        return text.replace("^", r"\^{}").replace("_", r"\_") + "\n\n"
    return text.replace("*", r"\*") + "\n\n" if form == "markdown" else text + "\n"
