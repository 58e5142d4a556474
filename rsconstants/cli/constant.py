"""The command of each constant: one value, a table, or an export."""

from functools import partial
from typing import Any

import click

from rsconstants.api.grids import Grid
from rsconstants.cli import common
from rsconstants.constants.constant import Constant
from rsconstants.constants.vocabulary import parse
from rsconstants.reports.formats import FORMATS
from rsconstants.reports.numbers import Rounding, Style
from rsconstants.reports.tabulating import (
    format_of,
    grid_of,
    order_of,
    packer_of,
    to_be_proven,
    writer_of,
)


def command_for(constant: Constant) -> click.Command:
    options: list[click.Parameter] = [
        common.option(name, constant.rules.get(name), constant.optional.get(name))
        for name in constant.parameters
    ]
    options += [
        click.Option(
            ["--value"], metavar="X", multiple=True, help="Print the P* that this value achieves."
        ),
        click.Option(
            ["--explain"], is_flag=True, help="Add the equation, conventions, use and source."
        ),
        click.Option(
            ["--prove"], is_flag=True, help="Add an interval that is proven to hold the value."
        ),
        click.Option(
            ["--digits"], metavar="N", help="Significant digits, up to 100.  [default: 12]"
        ),
        click.Option(["--decimals"], metavar="N", help="Decimal places to print."),
        click.Option(
            ["--round", "rounding"],
            type=click.Choice([way.value for way in Rounding]),
            help="safe rounds in the direction that keeps the guarantee.  [default: nearest]",
        ),
        click.Option(["--rows"], metavar="NAMES", help="Parameters to list down a table."),
        click.Option(["--columns"], metavar="NAME", help="Parameter to list across a table."),
        common.format_option(*FORMATS),
        click.Option(
            ["--output"], metavar="FILE", help="Write here; its ending sets the default format."
        ),
        common.plot_option("the constant against a parameter"),
        common.no_cache_option(),
    ]
    text = (
        f"{constant.title}.\n\n\b\n{constant.equation}\n\n"
        "Lists and inclusive ranges, such as --k 2:10 or --k 10,20:50:10, make a table."
    )
    return click.Command(
        constant.name,
        params=options,
        callback=partial(_run, constant),
        short_help=constant.title,
        help=common.with_example(text, f"{constant.name} {constant.example}"),
    )


def _run(
    constant: Constant,
    explain: bool,
    prove: bool,
    digits: str | None,
    decimals: str | None,
    rounding: str | None,
    rows: str | None,
    columns: str | None,
    form: str | None,
    output: str | None,
    plot: str | None,
    no_cache: bool,
    **flags: Any,
) -> None:
    output = None if output == "-" else output
    style = Style(
        None if decimals is None else parse("decimals", decimals),
        None if digits is None else parse("digits", digits),
        Rounding(rounding or "nearest"),
    )
    order = order_of(constant, common.texts(flags), style, rows, columns, output)
    chosen = format_of(form, output)
    if prove:
        order = to_be_proven(order, chosen)
    if chosen.binary:
        pack = packer_of(order, chosen, explain, output)
    else:
        write = writer_of(order, chosen, explain)
    if plot is not None:
        from rsconstants.reports import curves, figures

        figures.prepare(plot)
        along = curves.choose_axis(order.axes, order.rows)

    def computed() -> Grid:
        with common.progress_bar() as progress:
            grid = grid_of(order, not no_cache, progress)
        if plot is not None:
            common.warn(figures.save(partial(curves.draw, grid, along), plot))
        return grid

    if chosen.binary and output is not None:
        from rsconstants.reports.writing import write_binary

        write_binary(lambda: pack(computed()), output)
    else:
        common.deliver(lambda: write(computed()), output)
