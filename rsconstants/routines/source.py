"""The portable source, parsed: its definitions, and those that some functions need."""

import ast
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from importlib import resources
from itertools import pairwise
from typing import NamedTuple

from rsconstants import numerics
from rsconstants.routines import portable

_FROM_MATH = "pi = 3.141592653589793\ninf = 1e300"
"""For a language that lacks them."""
_TUNED = "A tuned number, explained in numerics/fits.py of the package."


class Definition(NamedTuple):
    """A function, a record or a constant."""

    node: ast.FunctionDef | ast.ClassDef | ast.Assign
    doc: str
    lines: list[str]
    """Of its module, for the comments and the spelling of numbers, which `ast` drops."""


def documented(body: list[ast.stmt]) -> Iterable[tuple[ast.stmt, str]]:
    """Each statement that is not a docstring, with its own or the one that follows it."""
    for node, after in pairwise([*body, ast.Pass()]):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node, ast.get_docstring(node) or ""
        elif not _text(node):
            yield node, _text(after)


def _text(node: ast.stmt) -> str:
    match node:
        case ast.Expr(ast.Constant(str(text))):
            return text
    return ""


def parse(texts: Iterable[str]) -> dict[str, Definition]:
    """The definitions of these modules, by name. They share one name space."""
    found: dict[str, Definition] = {}
    for text in texts:
        for node, doc in documented(ast.parse(text).body):
            match node:
                case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Assign([ast.Name(name)]):
                    if name in found:
                        raise SyntaxError(f"{name} is defined twice in the portable source")
                    found[name] = Definition(node, doc, text.splitlines())
    return found


@cache
def definitions() -> dict[str, Definition]:
    files = sorted(resources.files(portable).iterdir(), key=lambda file: file.name)
    texts = [file.read_text("utf-8") for file in files if file.name.endswith(".py")]
    fits = (resources.files(numerics) / "fits.py").read_text("utf-8")
    found = parse([*texts, fits, _FROM_MATH])
    # Their own explanations are not ASCII, and speak of the package.
    return found | {name: found[name]._replace(doc=_TUNED) for name in parse([fits])}


def needed(
    source: Mapping[str, Definition], names: Iterable[str], native: Collection[str]
) -> dict[str, Definition]:
    """These definitions and all that they use, each after what it uses, less what is native."""
    found: dict[str, Definition] = {}

    def add(name: str) -> None:
        if name in source and name not in native and name not in found:
            for used in names_in(source[name].node):
                if used != name:
                    add(used)
            found[name] = source[name]

    for name in names:
        add(name)
    return found


def names_in(node: ast.AST) -> list[str]:
    return list(dict.fromkeys(one.id for one in ast.walk(node) if isinstance(one, ast.Name)))
