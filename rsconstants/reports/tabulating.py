"""From a request for values to their text: what a constant's command and `rs.table` share."""

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Literal

from rsconstants._errors import DomainError, keyword
from rsconstants.api.grids import Grid, axes_of, fill
from rsconstants.constants import catalogue
from rsconstants.constants.constant import Constant, Progress
from rsconstants.constants.parameters import one_of
from rsconstants.constants.ranges import names_of
from rsconstants.constants.vocabulary import as_flag, clean
from rsconstants.reports import intervals
from rsconstants.reports.formats import FORMATS, Format, Order, Packer, Writer
from rsconstants.reports.numbers import Rounding, Style

Names = str | Sequence[str] | None
_NOT_WRITTEN = (".xls", ".ods", ".tsv", ".pdf", ".docx", ".png", ".svg")


def table(
    constant: str,
    /,
    *,
    format: str = "text",
    decimals: int | None = None,
    digits: int | None = None,
    round: Literal["nearest", "up", "safe"] = "nearest",
    rows: Names = None,
    columns: Names = None,
    explain: bool = False,
    prove: bool = False,
    **parameters: object,
) -> str:
    """The text that a constant's command prints: one value, a table, or an export.

    Each parameter is one value, a list, or a flag's text such as "2:10", and the table has every
    combination. With `value` in place of `pstar`, it holds the P* that each value achieves.
    `format` is text, markdown, latex, html, csv, json, c, java, r, matlab or python. A workbook
    is no text: the command writes it, with `--output FILE.xlsx`. `prove` adds each value's
    proven interval, in text, csv or json.

    >>> print(table("rinott", k=[2, 3], n0=20, pstar=0.95, format="csv", decimals=3), end="")
    k,n0,pstar,value
    2,20,0.95,2.452
    3,20,0.95,2.937
    """
    style = Style(
        None if decimals is None else clean("decimals", decimals),
        None if digits is None else clean("digits", digits),
        Rounding(clean("round", round, one_of(*(way.value for way in Rounding), meaning=""))),
    )
    given = {name: value for name, value in parameters.items() if value is not None}
    order = order_of(catalogue.find(constant), given, style, rows, columns, None)
    form = format_of(format, None)
    if form.binary:
        raise DomainError(
            f"format = {form.name!r} is not allowed: table() gives text. The command writes "
            f"that format: rsconstants {order.constant.name} ... --output FILE{form.ending}."
        )
    if as_flag("prove", prove):
        order = to_be_proven(order, form)
    write = writer_of(order, form, as_flag("explain", explain))
    return "".join(write(grid_of(order, bool(digits), None)))


def to_be_proven(order: Order, form: Format) -> Order:
    """The same order with proofs, if they can be made and written."""
    from rsconstants.api.proving import require_prover

    prove = keyword("prove")
    if "value" in order.axes:
        raise DomainError(f"{prove} is for a constant, not for a P*: drop {keyword('value')}.")
    if form.name not in ("text", "csv", "json"):
        raise DomainError(f"{prove} is written in text, csv or json, and not in {form.name}.")
    if order.rows or order.columns:
        raise DomainError(
            f"{prove} gives each value a line: drop {keyword('rows')} and {keyword('columns')}."
        )
    require_prover()
    return order._replace(prove=True)


def grid_of(order: Order, disk: bool, progress: Progress | None) -> Grid:
    """The values that are ordered, with any proofs."""
    grid = fill(order.constant, order.axes, order.style.digits, disk, progress)
    if not order.prove:
        return grid
    from rsconstants.api.proving import with_proofs

    return with_proofs(grid, progress)


def format_of(name: str | None, path: str | None) -> Format:
    """The one named, or else the one of the file's ending."""
    if name is not None:
        return FORMATS[clean("format", name, one_of(*FORMATS, meaning=""))]
    ending = os.path.splitext(path or "")[1].lower()
    found = next((form for form in FORMATS.values() if form.ending == ending), None)
    if found is None and ending in _NOT_WRITTEN:
        raise DomainError(
            f"--output {path} is not allowed: tables are not written in that format. For a "
            "spreadsheet, use .xlsx or .csv. For a picture, use --plot."
        )
    return found or FORMATS["text"]


def order_of(
    constant: Constant,
    given: Mapping[str, object],
    style: Style,
    rows: Names,
    columns: Names,
    path: str | None,
) -> Order:
    axes = axes_of(constant, given)
    if "value" in axes and (style.digits or style.rounding is not Rounding.NEAREST):
        raise DomainError(
            "--value gives P* to 12 digits, rounded to nearest: drop --digits and --round."
        )
    stem, ending = os.path.splitext(os.path.basename(path or ""))
    down, across = (
        tuple(name.replace("-", "_") for name in names_of(one)) for one in (rows, columns)
    )
    return Order(constant, axes, style, down, across, stem if ending else None)


def writer_of(order: Order, form: Format, explain: bool) -> Writer:
    alone = form.name == "text" and order.is_one_value
    if order.prove and form.name == "text" and not (alone or explain):
        return partial(intervals.listing, order.style)
    if not explain:
        plain = alone and not (order.rows or order.columns)
        return partial(_alone, order.style) if plain else form.writer(order)
    if not alone:
        raise DomainError(
            "--explain is for one value in text: drop the lists, ranges and --format."
        )
    from rsconstants.reports.explain import explanation

    return lambda grid: explanation(grid, order.style)


def packer_of(order: Order, form: Format, explain: bool, path: str | None) -> Packer:
    """As `writer_of`, for a binary format, which has to go to a file."""
    if explain:
        raise DomainError(f"--explain is for one value in text: it is not written as {form.name}.")
    if path is None:
        raise DomainError(
            f"--format {form.name} is not text, so it is not printed: "
            f"give --output FILE{form.ending}."
        )
    pack: Packer = form.writer(order)
    return pack


def _alone(style: Style, grid: Grid) -> Iterator[str]:
    parts = grid.constant.parts
    names = [f"{name:<16}" for name in parts.names] if parts else [""]
    for name, cell, side in zip(names, grid.cells, grid.sides, strict=True):
        if cell:
            yield f"{name}{style.text(cell, side)}\n"
    if grid.enclosures:
        yield from (f"{line}\n" for line in intervals.statements(grid))
