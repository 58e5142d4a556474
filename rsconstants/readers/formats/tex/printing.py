"""What a short piece of LaTeX prints, from pylatexenc's parse tree."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from pylatexenc import latexwalker as tree
from pylatexenc import macrospec

from rsconstants.readers.formats.apart import APART, kept_apart
from rsconstants.readers.formats.raised import END, UP
from rsconstants.readers.formats.tex.commands import COMMANDS, ENVIRONMENTS
from rsconstants.readers.sheet import GAP, Unreadable, joined, too_deep, unknown

_LONGEST = 10_000  # Several pages. On longer text, pylatexenc's time can grow as the square.
_ZEROS = str.maketrans("123456789", "0" * 9)
_NO_LENGTH = re.compile(r"\{ *(?:[0.]+ *[a-z]{2}|\\z@) *\}")
_WHITE_PADDING = re.compile(r"\\(?:text)?color\{white\}[{$ ]*[-+0.]+[$ ]*\}")
_CONTEXT = macrospec.LatexContextDb()
_CONTEXT.add_context_category(
    "known",
    [macrospec.MacroSpec(name, known.arguments) for name, known in COMMANDS.items()],
    [macrospec.EnvironmentSpec(name, known.arguments) for name, known in ENVIRONMENTS.items()],
    [macrospec.SpecialsSpec("^", macrospec.MacroStandardArgsParser("{"))],
)


def printed(source: str, whole: bool) -> str:
    """Prose is read line by line, so it need not be `whole`: its braces may be left open."""
    if len(source) > _LONGEST:
        return Unreadable(GAP, f"it holds more than {_LONGEST:,} characters of LaTeX")
    if _WHITE_PADDING.search(source) and "\\cellcolor" not in source:
        return unknown("a white sign or zero")
    if "^" in source:  # pylatexenc would part the command in ^\text{a} from its argument.
        source = re.sub(r"\^ *(\\[A-Za-z]+\{[^{}]*\})", r"^{\1}", source)
    try:
        nodes = _parsed(source.translate(_ZEROS), whole)
        if nodes is None:
            return Unreadable(GAP, f"its LaTeX is not complete: {source[:60]}")
        return joined([_nodes(nodes, source)], _tidied)
    except RecursionError:
        raise too_deep() from None


@lru_cache(maxsize=256)
def _parsed(shape: str, whole: bool) -> list[tree.LatexNode] | None:
    """Parsing is slow, so all the cells that differ only in their digits share one tree."""
    walker = tree.LatexWalker(shape + "{}", _CONTEXT, tolerant_parsing=not whole)
    try:
        return list(walker.get_latex_nodes()[0])
    except tree.LatexWalkerError:
        return None


def _tidied(text: str) -> str:
    return unicodedata.normalize("NFC", kept_apart(text))  # An accent joins its letter.


def _nodes(nodes: Iterable[tree.LatexNode], source: str) -> str:
    return joined([_node(node, source) for node in nodes])


def _source_of(node: tree.LatexNode, source: str) -> str:
    return source[node.pos : node.pos + node.len]


def _node(node: tree.LatexNode | None, source: str) -> str:
    match node:
        case None:
            return ""
        case tree.LatexCharsNode():
            text = _source_of(node, source).replace("~", " ")
            if node.parsing_state.in_math_mode:
                return re.sub(r"\A *([-+]) +(?=[\d.])", r"\1", text) if " " in text else text
            return text.replace("---", "—").replace("--", "–")
        case tree.LatexGroupNode() | tree.LatexMathNode():
            return _nodes(node.nodelist, source)
        case tree.LatexMacroNode(nodeargd=macrospec.ParsedMacroArgs()) if (
            node.macroname in COMMANDS
        ):
            return _command(node, source)
        case tree.LatexMacroNode():
            return _symbol(node.macroname, node.macro_post_space)
        case tree.LatexSpecialsNode(nodeargd=macrospec.ParsedMacroArgs()):
            return joined([UP, _nodes(node.nodeargd.argnlist, source), END])
        case tree.LatexEnvironmentNode():
            name = node.environmentname
            start = APART if name in ENVIRONMENTS else unknown(f"\\begin{{{name}}}")
            return joined([start, _nodes(node.nodelist, source), APART])
    return unknown(_source_of(node, source))


def _command(node: tree.LatexMacroNode, source: str) -> str:
    name, arguments = node.macroname, node.nodeargd.argnlist
    if not arguments:
        return _symbol(name, node.macro_post_space)
    if name == "rule" and not _NO_LENGTH.search(_source_of(node, source)):
        return unknown("a \\rule that can be seen")  # It may be drawn as a minus sign.
    pieces = COMMANDS[name].prints.split("#")
    for at, piece in enumerate(pieces[1:], 1):
        text = _node(arguments[int(piece[0]) - 1], source)
        if name in "^~" and not text:  # An accent over nothing is printed as a character.
            return str(name)
        if name.endswith("frac") and not re.fullmatch(r"[\w.]+", text):
            text = joined(["(", text, ")"])
        pieces[at] = joined([text, piece[1:]])
    return joined(pieces)


@lru_cache(maxsize=256)
def _symbol(name: str, space: str) -> str:
    """A command without arguments. The space after it is kept, unless it would part a number."""
    if name in COMMANDS:
        if COMMANDS[name].arguments:
            return unknown(f"\\{name} without its argument")
        text = COMMANDS[name].prints
    else:
        from pylatexenc.latex2text import get_default_latex_context_db

        spec = get_default_latex_context_db().get_macro_spec(name)
        text = str(spec.simplify_repl) if spec else ""
        if len(text) != 1 or not text.isprintable():
            return unknown(f"\\{name}")
    return text if text in ("", "−", "–", "·") else text + space
