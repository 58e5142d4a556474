"""A grid laid out as books do, in text, Markdown, LaTeX or HTML."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.case import show
from rsconstants.output.grid import Grid, label, settings
from rsconstants.output.numbers import Style

_TABULATE = {"text": "plain", "markdown": "pipe", "latex": "latex", "html": "html"}
_ACROSS = ("bound", "m", "k", "dim")
_DOWN = ("r", "n0", "df", "k", "dim")
_LEVELS = ("pstar", "alpha")


class Layout(NamedTuple):
    """The parameters that change from block to block, down the rows and across the columns."""

    blocks: list[str]
    rows: list[str]
    columns: list[str]


def choose_layout(
    axes: dict[str, list[object]], rows: Sequence[str], columns: Sequence[str]
) -> Layout:
    """Honour what was asked for, and place the other varying parameters as books do."""
    asked = [*rows, *columns]
    for name in asked:
        if name not in axes or asked.count(name) > 1:
            raise DomainError(
                f"{name!r} is not allowed in --rows or --columns: "
                f"name each of {', '.join(axes)} at most once."
            )
    if len(columns) > 1:
        raise DomainError(f"--columns {','.join(columns)} is not allowed: name one parameter.")
    free = [name for name, values in axes.items() if len(values) > 1 and name not in asked]

    def take(*preferred: Sequence[str]) -> list[str]:
        for name in (name for names in preferred for name in names if name in free):
            free.remove(name)
            return [name]
        return []

    others = [name for name in free if name not in _LEVELS]
    if not rows and not columns and len(others) == 1 and "bound" not in others:
        # One long list reads best downwards, with a column for each P*.
        return Layout([], take(others), take(_LEVELS))
    across = list(columns) or take(
        _ACROSS, others[::-1] if len(others) > 1 or rows else (), _LEVELS if rows else ()
    )
    down = (
        list(rows)
        or take(_DOWN, others, _LEVELS)
        or [next(name for name in axes if name not in across)]
    )
    if not rows and "m" in across:
        down += take(("k", "dim"))
    return Layout(free, down, across)


def render(grid: Grid, layout: Layout, style: Style, form: str) -> Iterator[str]:
    """The caption and each block, as pieces of text."""
    from tabulate import tabulate

    across, down = grid.along(layout.columns), grid.along(layout.rows)
    headers = [label(name) for name in layout.rows]
    alone = "P*" if grid.of_pstar else "value"
    headers += [settings(layout.columns, values) or alone for values, _ in across]
    fixed = grid.fixed(but=layout.rows + layout.columns)
    yield _paragraph(grid.title + (f": {fixed}" if fixed else ""), form)
    yield _paragraph(grid.conventions + (" Values are rounded up." if style.up else ""), form)
    for block, start in grid.along(layout.blocks):
        body = []
        for labels, offset in down:
            cells = [grid.cells[start + offset + step] for _, step in across]
            body.append([*map(show, labels), *(style.text(cell) if cell else "" for cell in cells)])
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


def wrapped(sentence: str) -> str:
    """A long sentence of a report, on lines that fit a terminal."""
    return textwrap.fill(
        sentence, 100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )


def _paragraph(text: str, form: str) -> str:
    if form == "html":
        import html

        return f"<p>{html.escape(text)}</p>\n"
    if form == "latex":
        return text.replace("^", r"\^{}").replace("_", r"\_") + "\n\n"
    return text.replace("*", r"\*") + "\n\n" if form == "markdown" else text + "\n"
