"""The words at the top of a file of routines."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from rsconstants import __version__
from rsconstants.constants.constant import Constant
from rsconstants.routines.language import Language, fill
from rsconstants.routines.listing import Routine
from rsconstants.routines.portable import checks
from rsconstants.routines.portable.bechhofer import MOST_NORMAL
from rsconstants.routines.portable.trials import MOST_TRIALS

ACCURACY = 1e-9
"""The largest error of a routine: relative, or absolute for a value below 1."""


class _Argument(NamedTuple):
    meaning: str
    example: str


_ARGUMENTS = {
    "k": _Argument(
        f"The number of systems, the best included: 2 to {checks.MOST_SYSTEMS:,.0f}.", "10"
    ),
    "m": _Argument(
        "The size of the subset: 1 to k - 1. In a function that takes m, k is at most "
        f"{checks.MOST_WITH_SUBSETS:,.0f}.",
        "3",
    ),
    "n0": _Argument(
        "The first-stage sample size, not its degrees of freedom: 2 or more, or {infinity} for a "
        "known variance. It stands for df = n0 - 1, and need not be whole.",
        "20",
    ),
    "df": _Argument("The degrees of freedom: 1 or more, or {infinity} for a known variance.", "20"),
    "pstar": _Argument(
        "P* = 1 - alpha, the probability of correct selection or the confidence level: "
        "1e-6 to 1 - 1e-10. For a selection it must also exceed the chance of a blind pick. The "
        "result is for the double that you pass, which holds alpha only to about 1e-16.",
        "0.95",
    ),
    "rho": _Argument(f"The common correlation: 0 to {checks.MOST_RHO}. Selection uses 0.5.", "0.5"),
    "sides": _Argument("1 bounds the largest variable, and 2 the largest absolute value.", "1"),
    "c": _Argument(f"KN's shape constant: 1 to {checks.MOST_C:,.0f}, and usually 1.", "1"),
    "constraints": _Argument(
        f"The number of constraints on each system: 1 to {checks.MOST_CONSTRAINTS:,.0f}.", "1"
    ),
    "independent": _Argument(
        "True only if the systems are simulated independently. False allows common random numbers.",
        "false",
    ),
    "largest": _Argument("True to select the largest variance, and false the smallest.", "false"),
    "delta": _Argument("The indifference amount: 1e-50 to 1e50.", "0.5"),
    "sigma": _Argument("The known standard deviation: 1e-50 to 1e50.", "1"),
    "theta": _Argument("The best cell's probability over the next: above 1, up to 1e6.", "2"),
    "p": _Argument("The best system's chance of success: delta to 1.", "0.9"),
    "sd_ratio": _Argument(
        "The smallest ratio of standard deviations worth detecting: above 1, up to 1e6.", "1.5"
    ),
    "r": _Argument("The observations so far from each system: 2 to 1e15.", "100"),
    "variance": _Argument("The variance, or its estimate: 0 to 1e100.", "1"),
    "lam": _Argument("Paulson's lambda: above 0 and below delta, and usually delta/4.", "0.125"),
}
_SIZES = (
    "A sample size is exact. If pstar is so near a step from one size to the next that doubles "
    "cannot tell the side, the function fails as it does outside the domain: move pstar a little."
)
_BOUNDS = (
    "An infinite bound is {infinity}. Within about a millionth of the zero of mean_inner, or of "
    "the pole of variance_inner, digits would be lost, and the function may fail."
)
_PAIRS = "beta = alpha/(k - 1), or 1 - (1 - alpha)^(1/(k-1)) if independent."
_LEVELS = {
    "kn": _PAIRS,
    "kn-h-squared": _PAIRS,
    "screening-t": _PAIRS,
    "feasibility": "k may be 1. beta = alpha/(k constraints), or "
    "(1 - (1 - alpha)^(1/k))/constraints if independent.",
}
"""What beta is, in the equations that have one."""
_TUNING = "Here alpha_k = alpha/(k (k - 1)), and lam = 1 + 0.7 (sd_ratio - 1)."
_SUMS = f"k is at most {checks.MOST_WITH_SUBSETS:,.0f}, and n at most {MOST_TRIALS:,.0f}."
NOTES = {
    "paulson-n0": _TUNING,
    "paulson-bounds": _TUNING + " The slope d is 3 delta/8.",
    "dunnett": "The groups have equal sizes, so every l_j^2 is 1/2.",
    "bechhofer-n": f"n is at most {MOST_NORMAL:,.0f}.",
    "variance-subset": "The error of c is relative, however small c is.",
    "variance-n": f"n is at most {MOST_TRIALS:,.0f}.",
    "multinomial-n": _SUMS,
    "bernoulli-n": f"delta is at most 1. {_SUMS}",
}
"""What the routines of a constant fix or limit, beyond their arguments' own ranges."""
_POINTER = re.compile(r"`rsconstants |see `")


def usage(constant: Constant) -> list[str]:
    """How to use it, less the lines that point to a command, which this reader may not have."""
    return [line for line in constant.usage.splitlines() if not _POINTER.search(line)]


def example_call(language: Language, routine: Routine, unit: str) -> str:
    values = [_ARGUMENTS[name].example for name in routine.arguments]
    return fill(
        language.public_call,
        name=unit,
        function=language.names.public(routine.name),
        arguments=", ".join(language.words.get(value, value) for value in values),
    )


def header(language: Language, chosen: Sequence[Routine], unit: str) -> str:
    """`unit` is the class or file that holds the functions."""
    lines = [
        f"Ranking-and-selection constants for {language.title}, from rsconstants {__version__}.",
        "",
        fill(language.loading, call=example_call(language, chosen[0], unit)),
        "",
        f"Accuracy: the error is at most {ACCURACY:.0e}".replace("e-0", "e-")
        + ", relative, or absolute for a value below 1. A finer integral checks every root. "
        f"No value is ever capped. Outside the domain, a function {language.failure}.",
    ]
    if any(routine.constant.whole for routine in chosen):
        lines += ["", _SIZES]
    lines += ["", "Arguments, and their domain:"]
    for name, argument in _ARGUMENTS.items():
        if any(name in routine.arguments for routine in chosen):
            meaning = argument.meaning.format(infinity=language.infinity)
            lines += [f"  {language.names.variable(name)}", f"    {meaning}"]
    for _, group in groupby(chosen, lambda routine: routine.constant.name):
        lines += ["", *_entry(language, list(group))]
    return "\n".join(lines)


def _entry(language: Language, group: Sequence[Routine]) -> list[str]:
    """The functions of one constant, its definition, and how to use it."""
    constant, names = group[0].constant, language.names
    calls = [
        f"{names.public(routine.name)}({', '.join(map(names.variable, routine.arguments))})"
        for routine in group
    ]
    told = [f"{constant.title}. Source: {constant.source}."]
    told += [*constant.equation.splitlines(), *usage(constant)]
    told += [notes[constant.name] for notes in (_LEVELS, NOTES) if constant.name in notes]
    if constant.parts:
        told.append(_BOUNDS.format(infinity=language.infinity))
    if constant.freedom and "df" in group[0].arguments:
        told.append(f"With n0 observations of each system, pass df = {constant.freedom.text}.")
    return [*calls, *(f"  {line}" for line in told)]
