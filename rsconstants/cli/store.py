"""`tables` and `cache`: what is stored, and where."""

import os
import textwrap

import click

from rsconstants._errors import DataError
from rsconstants.cli.common import emit, with_example
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.parameters import read_number
from rsconstants.store import disk, shipped

_MOST_LISTED = 24


@click.command(help=with_example("List the shipped tables, their ranges and paths.", "tables"))
def tables() -> None:
    for name in CATALOGUE:
        columns, rows = shipped.load(name)
        if rows:
            emit([f"{name}: {len(rows):,} rows in {shipped.path(name)}\n"])
            for column, texts in zip(
                columns, zip(*(row.split(",")[:-2] for row in rows), strict=True), strict=True
            ):
                line = f"  {column:<12}{_ranges(set(texts))}"
                emit([textwrap.fill(line, 100, subsequent_indent=" " * 14), "\n"])


def _ranges(texts: set[str]) -> str:
    """The values in order, with runs of whole numbers as first:last."""
    runs: list[list[str]] = []
    for text in sorted(texts, key=lambda text: text if read_number(text) is None else float(text)):
        if runs and text.isdigit() and runs[-1][-1] == str(int(text) - 1):
            runs[-1].append(text)
        else:
            runs.append([text])
    words = [f"{run[0]}:{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs]
    return ", ".join(words if len(words) <= _MOST_LISTED else [*words[:8], "...", *words[-2:]])


@click.group(
    help=with_example("Show or empty the disk cache. RSCONSTANTS_CACHE_DIR moves it.", "cache info")
)
def cache() -> None:
    pass


@cache.command(help=with_example("Show the cache's path and size.", "cache info"))
def info() -> None:
    path = disk.path()
    try:
        entries = f"{disk.count():,}"
    except disk.FAULTS as fault:
        entries = f"unknown ({fault}); `rsconstants cache clear` starts afresh"
    size = os.path.getsize(path) if os.path.exists(path) else 0
    emit(
        [
            f"path     {path}\nformat   {disk.FORMAT_VERSION}\n"
            f"entries  {entries}\nsize     {size:,} bytes\n"
        ]
    )


@cache.command(help=with_example("Remove every cached value.", "cache clear"))
def clear() -> None:
    try:
        disk.clear()
    except OSError as error:
        raise DataError(f"cannot remove {error.filename}: {error.strerror}.") from None
    click.echo(f"Cleared {disk.path()}", err=True)
