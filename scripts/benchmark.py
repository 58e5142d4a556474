"""Measure speed and memory, beside peers, with nothing cached. Needs Linux or macOS.

PyPRS, one of them, is not a dependency: `pip install --no-deps pyprs==1.0.0` first.
"""

import click
import report
from benchmarks.formats import formats
from benchmarks.identifying import identify
from benchmarks.jobs import blocks, files, large
from benchmarks.proofs import long_proofs, proofs
from benchmarks.results import results
from benchmarks.routines import calculator, routines
from benchmarks.values import bulk, corners, digits, peers, singles, sizes, start_up

VALUES = (singles, peers, sizes, corners, bulk, start_up, digits, proofs, long_proofs)
SECTIONS = {
    one.__name__: one
    for one in (*VALUES, routines, calculator, large, files, formats, identify, results, blocks)
}


@click.command(help=__doc__)
@click.option("--only", multiple=True, type=click.Choice(list(SECTIONS)))
@click.option("--write", is_flag=True, help="Update docs/speed.md.")
def main(only: tuple[str, ...], write: bool) -> None:
    for name in only or SECTIONS:
        report.publish("speed.md", name, report.table(*SECTIONS[name]()), write)
    report.publish("speed.md", "machine", f"Measured on: {report.machine()}.", write)


if __name__ == "__main__":
    main()
