"""`check`."""

from functools import partial
from typing import Any

import click

from rsconstants.checking.check import check as check_table
from rsconstants.checking.report import as_text
from rsconstants.cli import common
from rsconstants.constants.vocabulary import PARAMETERS
from rsconstants.reports import error_map, figures
from rsconstants.reports.checks import as_csv, as_json

_HELP = """Check a published table, cell by cell.

CONSTANT is a constant's command, such as rinott. FILE is CSV, text, Markdown, LaTeX, HTML, JSON,
source code, PDF, xlsx, xls, ods or docx, or - for standard input. Flags supply what the file does
not say: a list or range, such as --df 5,10,20 or --dim 1:9, gives labels that it lacks, in order.
The exit code is 1 if a cell is wrong."""


@click.command(
    help=common.with_example(_HELP, "check rinott docs/examples/rinott-with-typo.txt"),
    params=[
        click.Argument(["constant"]),
        click.Argument(["file"]),
        click.Option(["--rows"], metavar="NAMES", help="The parameters that label the rows."),
        click.Option(["--columns"], metavar="NAMES", help="The parameters that head the columns."),
        click.Option(
            ["--value-column"], metavar="NAME", help="In long form, the column of values."
        ),
        click.Option(["--table"], type=int, metavar="N", help="Only the N-th table of the file."),
        click.Option(["--lines"], metavar="A:B", help="Only these lines."),
        click.Option(["--pages"], metavar="A:B", help="Only these pages of a PDF."),
        common.encoding_option(),
        click.Option(
            ["--strict"], is_flag=True, help="Exit with 1 also if a cell was not checked."
        ),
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
    everything: bool,
    form: str | None,
    plot: str | None,
    no_cache: bool,
    **flags: Any,
) -> None:
    if plot is not None:
        figures.prepare(plot)
    precision = common.single_values({name: flags.pop(name) for name in ("decimals", "digits")})
    labels: dict[str, Any] = common.texts(
        {name: flags.pop(name) for name in PARAMETERS if name in flags}
    )
    with common.progress_bar() as progress:
        report = check_table(
            constant, file, progress=progress, cache=not no_cache, **flags, **labels, **precision
        )
    if plot is not None:
        common.warn(figures.save(partial(error_map.draw, report), plot))
    if form == "json":
        text = as_json(report)
    elif form == "csv":
        text = as_csv(report)
    else:
        text = as_text(report, everything)
    common.emit([text, "\n"])
    raise SystemExit(0 if report.passed else 1)
