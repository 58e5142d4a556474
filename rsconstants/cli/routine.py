"""`routine`: source code that computes the constants in another language."""

from pathlib import Path

import click

from rsconstants.cli.common import deliver, warn, with_example
from rsconstants.routines.languages import LANGUAGES, OTHER_NAMES, holds_modules, language_for
from rsconstants.routines.languages.javascript import JAVASCRIPT, JAVASCRIPT_MODULE


def _listed(name: str) -> str:
    names = ", ".join([name, *(other for other, usual in OTHER_NAMES.items() if usual == name)])
    return f"  {names:<18}{LANGUAGES[name].title}, as {LANGUAGES[name].file}"


_HELP = """Write a source file that computes the constants, in your language.

It needs nothing but the language's standard library, and is good to 1e-9. Its header says how to
call it. Name constants as their commands do, or name none to get all of them.

\b
{languages}

For JavaScript, the file's name chooses the form: .mjs is an ES module, .cjs is for require() or a
script tag, .js is whichever your package.json asks for, and .d.ts is TypeScript's declarations.
""".format(languages="\n".join(map(_listed, LANGUAGES)))


@click.command(
    help=with_example(
        _HELP,
        "routine c --output rsconstants.h",
        "routine r rinott kn",
        "routine java gsp --package my.models",
    ),
)
@click.argument("form", metavar="LANGUAGE", type=click.Choice([*LANGUAGES, *OTHER_NAMES], False))
@click.argument("constants", metavar="[CONSTANT]...", nargs=-1)
@click.option("--output", metavar="FILE", help="Write to this file.")
@click.option("--package", metavar="NAME", help="Java's package, or C#'s namespace.")
def routine(form: str, constants: tuple[str, ...], output: str | None, package: str | None) -> None:
    from rsconstants.routines.files import routine_file

    language = language_for(form, output)
    newline = "\n" if output is None else language.newline
    deliver(lambda: [routine_file(form, constants, output, package).replace("\n", newline)], output)
    if language is JAVASCRIPT and output is None and holds_modules(Path()):
        warn(
            "package.json asks for ES modules, and this code is not one. "
            "To get a module, give --output rsconstants.js."
        )
    if language is JAVASCRIPT_MODULE and output is not None and output.endswith(".js"):
        click.echo(
            "This is an ES module, as package.json asks. "
            "For require() or a plain script tag, end the file's name in .cjs.",
            err=True,
        )
