"""`sample-size`."""

import click

from rsconstants.cli import common
from rsconstants.procedures import plans
from rsconstants.procedures.arguments import RULES
from rsconstants.reports.plans import as_json

_HELP = f"""Sample sizes and weights from first-stage variances.

PROCEDURE is one of {", ".join(plans.TAKES)}. bechhofer takes --k and --sigma; nelson-matejcik and
clark-yang take --k, --n0 and their S^2 as --variance; the others take --n0 and --variances. For
nsgs, give the original --k and the variances of the systems that survived screening."""
_FLAGS = ("variances", "variance", "sigma", "k", "n0", "m", "goal", "batch_size", "estimator")


@click.command(
    "sample-size",
    help=common.with_example(
        _HELP,
        "sample-size dudewicz-dalal --variances 14.52,7.96,9.45 --n0 20 --delta 1 --pstar 0.9",
        "sample-size bechhofer --k 6 --sigma 1.5 --delta 0.306 --pstar 0.95",
    ),
    params=[
        click.Argument(["procedure"]),
        *(common.option(name, RULES[name]) for name in ("delta", "pstar", "alpha", *_FLAGS)),
        common.format_option("text", "json"),
        common.no_cache_option(hidden=True),
    ],
)
def sample_size(procedure: str, form: str | None, no_cache: bool, **flags: common.Typed) -> None:
    given = common.single_values(flags, RULES, lists=["variances"])
    common.require(given, plans.required(procedure, given), procedure)
    plan = plans.sample_size(procedure, **given)
    common.emit([as_json(plan) if form == "json" else str(plan), "\n"])
