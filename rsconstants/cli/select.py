"""`select`: a command for each procedure, with flags that follow from its signature."""

from functools import partial
from typing import Any

import click

from rsconstants.cli import common, results
from rsconstants.constants.constant import LEVEL
from rsconstants.procedures.catalogue import PROCEDURES, Procedure
from rsconstants.procedures.selection import replayed
from rsconstants.procedures.selection_result import as_text
from rsconstants.reports import figures, run_pictures
from rsconstants.reports.selections import as_json

_HELP = "Select from the observations so far, or learn how many more are needed."
_OF_FILE = f"""{results.FILES} Exit code 3 means that more observations are needed: append them
and run the same command again."""
_FILE = "docs/examples/policies.csv"


def _example(procedure: Procedure) -> str:
    return f"select {procedure.name} {_FILE} {procedure.example} --pstar 0.9 --minimize"


def _command(procedure: Procedure) -> click.Command:
    own, rules = procedure.keywords, procedure.rules
    params: list[click.Parameter] = [
        click.Argument(["files"], nargs=-1, required=True, metavar="FILE...")
    ]
    for key in [*own, "pstar", "alpha", "minimize", "max_observations", "k"]:
        if key == "standard":
            params.append(
                click.Option(["--standard"], metavar="NAME", help="The standard's column.")
            )
        else:
            params.append(
                common.option(
                    key,
                    rules[key],
                    own[key].default if key in own and key not in procedure.needed else None,
                    hidden=key in ("k", "block"),
                )
            )
    params += [
        *results.options(),
        common.format_option("text", "json"),
        common.plot_option("the intervals or the paths"),
    ]
    return results.Command(
        procedure.name,
        params=params,
        callback=partial(_select, procedure),
        short_help=procedure.selects,
        help=common.with_example(f"{procedure.selects}.\n\n{_OF_FILE}", _example(procedure)),
    )


def _select(
    procedure: Procedure,
    files: tuple[str, ...],
    everything: bool,
    form: str | None,
    plot: str | None,
    standard: str | None = None,
    **flags: Any,
) -> None:
    reading = results.reading_of(flags) | {"standard": standard}
    given = common.single_values(flags, procedure.rules, lists=["quantiles"])
    common.require(
        {**given, "standard": standard},
        [*([name] for name in procedure.needed), LEVEL],
        procedure.name,
    )
    if plot is not None:
        figures.prepare(plot)
    outcome, how = replayed(procedure, files, plot is not None, given | reading)
    if plot is not None:
        caution: str | None = "there is nothing to plot until you add the observations needed."
        if outcome.result or outcome.run.trace:
            caution = figures.save(
                partial(run_pictures.draw, outcome.run, outcome.result, outcome.names), plot
            )
        common.warn(caution)
    common.emit(
        [as_json(outcome, how) if form == "json" else as_text(outcome, how, everything), "\n"]
    )
    raise SystemExit(0 if outcome.result else 3)


select = common.Suggesting(
    "select",
    [_command(procedure) for procedure in PROCEDURES.values()],
    help=common.with_example(f"{_HELP}\n\n{_OF_FILE}", _example(PROCEDURES["kn"])),
    subcommand_metavar="PROCEDURE FILE... [FLAGS]",
)
