"""What the commands share: flags made from parameters, progress, and writing results."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import click

from rsconstants._errors import DomainError
from rsconstants.constants.case import show
from rsconstants.constants.parameters import PARAMETERS, Parameter, parse


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def option(name: str, rule: Parameter | None = None, default: Any = None) -> click.Option:
    """A flag that keeps its text, so that our own checks and messages apply."""
    rule = rule or PARAMETERS[name]
    note = "" if default is None or rule.kind is bool else f"  [default: {show(default)}]"
    if rule.kind is bool:
        return click.Option([flag(name), name], is_flag=True, help=rule.meaning)
    metavar = {int: "N", float: "X"}.get(rule.kind, "WORD")
    return click.Option(
        [flag(name), name], metavar=metavar, multiple=True, help=rule.meaning + note
    )


def texts(flags: Mapping[str, Any]) -> dict[str, str]:
    """The text of each flag from `option` that was given. A repeated flag is a list."""
    return {
        name: "true" if given is True else ",".join(given) for name, given in flags.items() if given
    }


def single_values(
    flags: Mapping[str, Any], rules: Mapping[str, Parameter] = PARAMETERS
) -> dict[str, Any]:
    """The checked value of each flag that was given."""
    for name, given in flags.items():
        if isinstance(given, tuple) and len(given) > 1:
            raise DomainError(f"{flag(name)} was given {len(given)} times: give it once.")
    return {name: parse(name, text, rules[name]) for name, text in texts(flags).items()}


def format_option(*choices: str) -> click.Option:
    kind = click.Choice(choices, case_sensitive=False)
    return click.Option(["--format", "form"], type=kind, help="How to print.  [default: text]")


def plot_option(what: str) -> click.Option:
    return click.Option(["--plot"], metavar="FILE", help=f"Draw {what} (.png, .svg or .pdf).")


def sheet_option() -> click.Option:
    return click.Option(["--sheet"], metavar="NAME", help="The worksheet to read in an xlsx file.")


def no_cache_option() -> click.Option:
    return click.Option(["--no-cache"], is_flag=True, help="Neither read nor write the disk cache.")


def with_example(text: str, *examples: str) -> str:
    """Help text that ends in commands to try."""
    return text + "\n\n\b\nExample:\n" + "\n".join(f"  rsconstants {line}" for line in examples)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """A `progress(done, total)` that shows a bar once work has been slow, on a terminal only."""
    if not sys.stderr.isatty():
        yield None
        return
    bars: list[Any] = []

    def progress(done: int, total: int) -> None:
        if not bars and done < total:
            from tqdm import tqdm

            bars.append(tqdm(total=total, delay=0.5, leave=False, unit="cell"))
        for bar in bars:
            bar.update(done - bar.n)

    try:
        yield progress
    finally:
        for bar in bars:
            bar.close()


def emit(pieces: Iterable[str]) -> None:
    """Print results. A character that the terminal lacks is escaped, not fatal."""
    encoding = sys.stdout.encoding or "utf-8"
    sys.stdout.write("".join(pieces).encode(encoding, "backslashreplace").decode(encoding))
    sys.stdout.flush()
