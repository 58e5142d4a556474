"""One self-contained source file that computes the chosen constants."""

import ast
import math
import os
import re
from collections.abc import Mapping, Sequence

from rsconstants import __version__
from rsconstants.routines import translator
from rsconstants.routines.header import example_call, header
from rsconstants.routines.identifiers import package_name, pascal, unit_name
from rsconstants.routines.language import WIDTH, Language, fill
from rsconstants.routines.languages import language_for
from rsconstants.routines.listing import Routine, chosen_routines
from rsconstants.routines.source import Definition, definitions, names_in, needed


def routine_file(
    form: str, names: Sequence[str] = (), path: str | None = None, package: str | None = None
) -> str:
    """The file's text, which in some languages depends on its name."""
    language, chosen = language_for(form, path), chosen_routines(names)
    stem = None if path is None else os.path.splitext(os.path.basename(path))[0]
    pieces = _pieces(language, chosen)
    # A class or a file would hide any function of its own name.
    taken = set(re.findall(r"(\w+)\(", pieces["helpers"] + pieces["publics"]))
    if language.lone_unit and [routine.name for routine in chosen] == [stem]:
        taken.discard(chosen[0].name)
        language = language._replace(unit=language.lone_unit, public_call="$function($arguments)")
    unit = unit_name(language.file.partition(".")[0], language.name, stem, taken)
    template, called = language.unit, unit
    if package is not None:
        called = f"{package_name(package, language.name)}.{unit}"
        template = language.packaged_unit
    text = fill(
        template,
        header=language.comment.of(header(language, chosen, called), WIDTH - 2),
        name=unit,
        package=package or "",
        example=example_call(language, chosen[0], unit),
        **pieces,
    )
    return _laid_out(text, language)


def functions_alone(language: Language, names: Sequence[str]) -> str:
    """These portable functions as a program's own code, with no header for a reader."""
    source = definitions()
    pieces = _translated(language, needed(source, names, language.native), {})
    exports = [fill(language.export, name=language.names.public(name)) for name in names]
    text = fill(language.unit, header="", exports="\n".join(exports), **pieces)
    return _laid_out(text, language)


def _pieces(language: Language, chosen: Sequence[Routine]) -> dict[str, str]:
    """All the code that a language's template for a file may ask for."""
    source = definitions()
    publics = {
        routine.name: translator.Public(routine.summary, routine.constant.whole)
        for routine in chosen
    }
    parts = needed(source, publics, language.native)
    used = {name for part in parts.values() for name in names_in(part.node)}
    # Two files that share no function get different names, and so can share a class.
    inner = f"{pascal(chosen[0].name)}Routines"
    exports = [translator.export(language, source, name, publics[name], inner) for name in publics]
    return _translated(language, parts, publics) | {
        "imports": ", ".join(sorted(used.intersection(dir(math)))),
        "exports": language.export_gap.join(exports),
        "inner": inner,
        "version": re.sub(r"\W", "_", __version__),
    }


def _translated(
    language: Language, parts: Mapping[str, Definition], publics: Mapping[str, translator.Public]
) -> dict[str, str]:
    """The declarations, the helpers and the public functions."""
    source = definitions()
    constants, records, helpers = [], [], []
    for name, part in parts.items():
        if isinstance(part.node, ast.Assign):
            constants.append(translator.declaration(language, source, name))
        elif isinstance(part.node, ast.ClassDef):
            records.append(translator.declaration(language, source, name))
        elif name not in publics:
            helpers.append(translator.function(language, source, name))
    functions = [translator.function(language, source, name, publics[name]) for name in publics]
    return {
        "declarations": language.gap.join(filter(None, ["\n".join(constants), *records])),
        "helpers": language.gap.join(helpers),
        "publics": language.gap.join(functions),
    }


def _laid_out(text: str, language: Language) -> str:
    lines = text.replace("\t", language.indent).splitlines()
    return "".join(f"{piece}\n" for line in lines for piece in _folded(line, language))


def _folded(line: str, language: Language, indent: str = "") -> list[str]:
    """A long line of code, broken after a comma or an opening bracket outside any string."""
    if len(line) <= WIDTH or line.lstrip().startswith((language.comment.mark, "* ", "/")):
        return [line]
    masked = re.sub(r"""(["']).*?\1""", lambda found: "x" * len(found[0]), line)
    room = masked[: WIDTH - len(language.continuation)]
    commas = [found.start() + 1 for found in re.finditer(", ", room)][::-1]
    outermost = min(
        commas, key=lambda at: room.count("(", 0, at) - room.count(")", 0, at), default=0
    )
    at = outermost or room.rfind("(") + 1
    indent = indent or line.removesuffix(line.lstrip()) + 2 * language.indent
    if at <= len(indent):
        return [line]
    return [
        line[:at] + language.continuation,
        *_folded(indent + line[at:].lstrip(), language, indent),
    ]
