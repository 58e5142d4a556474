"""`check`."""

from functools import partial
from typing import Any

import click

from rsconstants.checking import error_map
from rsconstants.checking.check import check as check_table
from rsconstants.checking.report import as_csv, as_json, as_text
from rsconstants.cli import common
from rsconstants.constants.parameters import PARAMETERS
from rsconstants.output import figures

_HELP = """Check a published table, cell by cell.

CONSTANT is a constant's command, such as rinott. FILE is CSV, aligned text, Markdown, LaTeX, HTML,
JSON or xlsx, or - for standard input. Flags supply what the file does not say. The exit code is 1
if a cell is wrong."""


@click.command(
    help=common.with_example(_HELP, "check rinott docs/examples/rinott-with-typo.txt"),
    params=[
        click.Argument(["constant"]),
        click.Argument(["file"]),
        click.Option(["--rows"], metavar="NAMES", help="The parameters that label the rows."),
        click.Option(["--columns"], metavar="NAME", help="The parameter that heads the columns."),
        click.Option(["--all", "everything"], is_flag=True, help="List every cell."),
        common.sheet_option(),
        common.format_option("text", "json", "csv"),
        common.plot_option("a map of the errors"),
        common.no_cache_option(),
        *(common.option(name) for name in PARAMETERS if name != "value"),
    ],
)
def check(
    constant: str,
    file: str,
    rows: str | None,
    columns: str | None,
    everything: bool,
    sheet: str | None,
    form: str | None,
    plot: str | None,
    no_cache: bool,
    **flags: Any,
) -> None:
    if plot is not None:
        figures.prepare(plot)
    with common.progress_bar() as progress:
        given = common.single_values(flags)
        report = check_table(
            constant,
            file,
            rows=rows or (),
            columns=columns,
            sheet=sheet,
            progress=progress,
            cache=not no_cache,
            **given,
        )
    if plot is not None:
        figures.save(partial(error_map.draw, report), plot)
    text = (
        as_json(report)
        if form == "json"
        else as_csv(report)
        if form == "csv"
        else as_text(report, everything)
    )
    common.emit([text, "\n"])
    raise SystemExit(1 if report.summary["wrong"] else 0)
