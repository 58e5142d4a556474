"""What the commands share: flags made from parameters, progress, and writing results."""

import errno
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Never

import click

from rsconstants._errors import DomainError, flag
from rsconstants.constants import constant
from rsconstants.constants.case import show
from rsconstants.constants.parameters import Parameter
from rsconstants.constants.vocabulary import PARAMETERS, parse
from rsconstants.text import harmless

if TYPE_CHECKING:
    from tqdm import tqdm

Typed = Sequence[str] | bool
"""What click gives for a flag from `option`: its texts, or whether it was given."""


def option(
    name: str, rule: Parameter | None = None, default: object = None, hidden: bool = False
) -> click.Option:
    """A flag that keeps its text, so that our own checks and messages apply."""
    rule = rule or PARAMETERS[name]
    if rule.kind is bool:
        return click.Option([flag(name), name], is_flag=True, help=rule.meaning)
    text = rule.meaning + ("" if default is None else f"  [default: {show(default)}]")
    metavar = {int: "N", float: "X", tuple: "N,N..."}.get(rule.kind, "WORD")
    return click.Option(
        [flag(name), name], metavar=metavar, multiple=True, help=text, hidden=hidden
    )


def texts(flags: Mapping[str, Typed]) -> dict[str, str]:
    """The text of each flag from `option` that was given. A repeated flag is a list."""
    return {
        name: "true" if given is True else ",".join(given) for name, given in flags.items() if given
    }


def single_values(
    flags: Mapping[str, Typed],
    rules: Mapping[str, Parameter] = PARAMETERS,
    lists: Sequence[str] = (),
) -> dict[str, Any]:
    """The checked value of each flag that was given; for those in `lists`, a list of them."""
    values = {}
    for name, text in texts(flags).items():
        if name in lists:
            values[name] = [parse(name, item, rules[name]) for item in text.split(",")]
        elif not isinstance(typed := flags[name], bool) and len(typed) > 1:
            raise DomainError(f"{flag(name)} was given {len(typed)} times: give it once.")
        else:
            values[name] = parse(name, text, rules[name])
    return values


def require(given: Mapping[str, object], required: Iterable[Sequence[str]], command: str) -> None:
    """Refuse a command that lacks any flag that it requires."""
    present = [name for name, value in given.items() if value is not None]
    constant.require(command, required, present)


def format_option(*choices: str) -> click.Option:
    kind = click.Choice(choices, case_sensitive=False)
    return click.Option(["--format", "form"], type=kind, help="How to print.  [default: text]")


def plot_option(what: str) -> click.Option:
    return click.Option(["--plot"], metavar="FILE", help=f"Draw {what} (.png, .svg or .pdf).")


def sheet_option() -> click.Option:
    return click.Option(["--sheet"], metavar="NAME", help="The worksheet to read in a workbook.")


def encoding_option() -> click.Option:
    return click.Option(["--encoding"], metavar="NAME", help="The file's encoding, such as cp1251.")


def no_cache_option(hidden: bool = False) -> click.Option:
    """Commands that never use the cache accept it too, so that a script can always pass it."""
    text = "Neither read nor write the disk cache."
    return click.Option(["--no-cache"], is_flag=True, help=text, hidden=hidden)


def with_example(text: str, *examples: str) -> str:
    """Help text that ends in commands to try."""
    return text + "\n\n\b\nExample:\n" + "\n".join(f"  rsconstants {line}" for line in examples)


@contextmanager
def progress_bar(unit: str = "cell") -> Iterator[Callable[[int, int], None] | None]:
    """A `progress(done, total)` that shows a bar once work has been slow, on a terminal only."""
    if not sys.stderr.isatty():
        yield None
        return
    bars: list[tqdm[Never]] = []

    def progress(done: int, total: int) -> None:
        if not bars and done < total:
            from tqdm import tqdm

            # One slow cell never gets to update its bar, so that bar is shown at once.
            delay = 0.5 if total > 1 else 0
            bars.append(tqdm(total=total, delay=delay, leave=False, unit=unit))
        for bar in bars:
            bar.update(done - bar.n)

    try:
        yield progress
    finally:
        for bar in bars:
            bar.close()


def emit(pieces: Iterable[str]) -> None:
    """Print results. What the terminal lacks, or could be steered by, is spelled out."""
    encoding = sys.stdout.encoding or "utf-8"
    text = harmless("".join(pieces))
    if not hasattr(sys.stdout, "buffer"):
        sys.stdout.write(text)
        return
    # Unbuffered, Python's text layer drops in silence whatever a full disk does not take.
    left = memoryview(text.replace("\n", os.linesep).encode(encoding, "backslashreplace"))
    try:
        sys.stdout.flush()
        while left:
            left = left[sys.stdout.buffer.write(left) or 0 :]
        sys.stdout.buffer.flush()
    except OSError as error:
        # What is still in the buffer would fail once more, as Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno == errno.EINVAL:  # Windows says this of a closed pipe.
            raise BrokenPipeError from None
        raise


def deliver(make: Callable[[], Iterable[str]], path: str | None) -> None:
    """To standard output, or to a file. One that cannot be written is refused before the work."""
    if path is None:
        emit(make())
        return
    from rsconstants.reports.writing import whole_file

    with whole_file(path) as file:
        file.writelines(piece.encode() for piece in make())


def warn(caution: str | None) -> None:
    if caution:
        click.echo(f"Warning: {caution}", err=True)


class Suggesting(click.Group):
    """A group that names the command which a mistyped one is closest to."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if not (args[0].startswith("-") or ctx.resilient_parsing or self.get_command(ctx, args[0])):
            import difflib

            typed, names = args[0].lower().replace("_", "-"), self.list_commands(ctx)
            close = difflib.get_close_matches(typed, names) or [
                one for one in names if typed in one
            ]
            advice = f" Did you mean {' or '.join(close)}?" if close else ""
            ctx.fail(f"No such command {args[0]!r}.{advice}")
        return super().resolve_command(ctx, args)
