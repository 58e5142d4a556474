"""What the page says of each constant and parameter, taken from the package's own descriptions."""

import math

from rsconstants.constants import usual
from rsconstants.constants.case import show
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import ALTERNATIVES, LEVEL, Constant, Question
from rsconstants.constants.families.paulson import slope_of
from rsconstants.constants.families.student import CONSTANTS as WEIGHTED
from rsconstants.constants.vocabulary import PARAMETERS, parse
from rsconstants.routines.header import ACCURACY, NOTES, usage
from rsconstants.routines.identifiers import camel
from rsconstants.routines.listing import Routine, routines, routines_of
from rsconstants.routines.portable.checks import LEAST_PSTAR, MOST_PSTAR

_EXAMPLES = {"dunnett": "--k 3 --df 12 --sides 2 --pstar 0.95"}
"""In place of an example that has a parameter which the routine lacks."""
_PARAMETER_OF = {"largest": "goal"}
"""For an argument of a routine that the package names differently."""


def functions() -> list[str]:
    """The portable functions that the page calls."""
    sizes = [routine for routine in routines().values() if routine.constant.whole]
    return [*routines(), *map(_failure_function, sizes)]


def _failure_function(routine: Routine) -> str:
    """For a sample size: the function that takes n in the place of P*, and gives α."""
    return f"{routine.name}_alpha"


def descriptions() -> dict[str, object]:
    groups = [group for constant in CATALOGUE.values() for group in _fields(constant)]
    books = {"k": usual.K, "n0": [*usual.FEW_N0, math.inf], "df": usual.DF, "pstar": usual.PSTAR}
    return {
        "questions": [_heading(question) for question in Question],
        "constants": {name: _constant(constant) for name, constant in CATALOGUE.items()},
        "parameters": {name: _parameter(name) for group in groups for name in group},
        "books": {name: " ".join(map(show, values)) for name, values in books.items()},
        "accuracy": ACCURACY,
        "leastPstar": LEAST_PSTAR,
        "mostPstar": MOST_PSTAR,
        "usualLam": float(slope_of(1.0, None)),
    }


def _heading(question: Question) -> str:
    return f"To {question.value}"


def _parameter(name: str) -> dict[str, object]:
    rule = PARAMETERS[name]
    meaning = rule.meaning.partition(" Instead of")[0]
    return {
        "kind": rule.kind.__name__,
        "meaning": meaning,
        "allowed": rule.allowed,
        "words": rule.words or None,
    }


def _fields(constant: Constant) -> list[tuple[str, ...]]:
    """For each parameter that its routines take, the ways to give it. A value may replace P*."""
    taken = {
        _PARAMETER_OF.get(name, name)
        for routine in routines_of(constant)
        for name in routine.arguments
    }
    together = {name: group for group in ALTERNATIVES for name in group}
    fields = []
    for name in constant.parameters:
        spellings = tuple(one for one in together.get(name, [name]) if one in constant.parameters)
        if spellings == LEVEL and not constant.parts:
            spellings = (*spellings, "value")
        if taken.intersection(spellings) and spellings not in fields:
            fields.append(spellings)
    return fields


def _example(constant: Constant) -> dict[str, str]:
    words = _EXAMPLES.get(constant.name, constant.example).split()
    names = [flag.removeprefix("--").replace("-", "_") for flag in words[::2]]
    return dict(zip(names, words[1::2], strict=True))


def _constant(constant: Constant) -> dict[str, object]:
    fields = _fields(constant)
    lacks = [name for name in constant.parameters if not any(name in field for field in fields)]
    described: dict[str, object] = {
        "function": constant.function,
        "routines": [_routine(routine) for routine in routines_of(constant)],
        "question": _heading(constant.question),
        **{key: getattr(constant, key) for key in ("title", "symbol", "purpose", "source")},
        "equation": constant.equation,
        "usage": " ".join(usage(constant)),
        "whole": constant.whole,
        "hasBounds": constant.parts is not None,
        "absoluteBelow": constant.absolute_below,
        "fields": fields,
        "lacks": lacks,
        "meanings": {name: rule.meaning for name, rule in constant.rules.items()},
        "example": _example(constant),
        "optional": list(constant.optional),
        "defaults": {name: show(one) for name, one in constant.optional.items() if one is not None},
        "conventions": _conventions(constant, lacks),
    }
    if freedom := constant.freedom:
        # Every ν is (a k + b)(n0 − 1).
        slope = freedom.of(1, 2) - freedom.of(0, 2)
        described["freedom"] = {"text": freedom.text, "a": slope, "b": freedom.of(0, 2)}
    if constant.question is Question.TWO_STAGES:
        described["sizes"] = "weighted" if constant in WEIGHTED else "plain"
    return described


def _routine(routine: Routine) -> dict[str, object]:
    constant = routine.constant
    part = {constant.parts.parameter: routine.variant} if constant.parts else {}
    described: dict[str, object] = {
        "name": camel(routine.name),
        "variant": routine.variant,
        "arguments": routine.arguments,
        "safeSide": constant.safe_side(part),
    }
    if constant.whole:
        described["failure"] = camel(_failure_function(routine))
    return described


def _conventions(constant: Constant, lacks: list[str]) -> list[dict[str, object]]:
    """Its own, for each setting of its switch, and then what its routines fix or limit.

    A line is left out if it names a parameter that the page lacks, or if it quotes a number of the
    example. That shows when the example's numbers are doubled.
    """
    switches: list[dict[str, float]] = [{}]
    for name, values in (("sides", (1, 2)), ("independent", (False, True))):
        if name in constant.parameters:
            switches = [{name: value} for value in values]
    given = {name: parse(name, text) for name, text in _example(constant).items()}
    moved = given | {name: 2 * given[name] for name in ("k", "delta") if name in given}
    found: list[dict[str, object]] = []
    for switch in switches:
        lines, others = (
            constant.conventions(constant.case(one | switch)) for one in (given, moved)
        )
        for line in lines:
            if line in others and set(lacks).isdisjoint(line.replace(",", " ").split()):
                found.append({"when": switch, "text": line})
    if constant.name in NOTES:
        found.append({"when": {}, "text": NOTES[constant.name]})
    return found
