"""Say in words how a table's numbers differ from what its labels claim."""

import math
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from rsconstants._errors import flag
from rsconstants.constants.case import Case, complement, fields_of, show
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import Constant
from rsconstants.matching.fits import Match
from rsconstants.matching.variants import AXES
from rsconstants.readers.published.request import listed

_MOST = 0.9
"""A difference in this share of the cells is a convention, such as k for k − 1, and not a slip."""
_MOST_LISTED = 6
"""How many wrong labels a sentence quotes."""
_RENAMED = {
    ("n0", "df"): "the numbers labelled n0 are degrees of freedom (df)",
    ("df", "n0"): "the numbers labelled df are first-stage sizes (n0)",
    ("k", "dim"): "the numbers labelled k are k - 1 (dim), leaving out the best system",
    ("dim", "k"): "the numbers labelled k - 1 (dim) are k, counting the best system",
    ("pstar", "alpha"): "the numbers labelled P* are alpha = 1 - P*",
    ("alpha", "pstar"): "the numbers labelled alpha are P* = 1 - alpha",
}


class Difference(NamedTuple):
    words: str
    rename: tuple[str, str] | None = None
    """The file's name for some labels, and the name that they should have."""


class _Pair(NamedTuple):
    said: Mapping[str, object]
    constant: Constant
    case: Case


def differences(
    said: Sequence[Mapping[str, object]], matches: Sequence[Match]
) -> Iterator[Difference]:
    """For each cell, `said` has the parameters that the file gives it."""
    pairs = [
        _Pair(labels, CATALOGUE[match.constant], CATALOGUE[match.constant].case(match.parameters))
        for labels, match in zip(said, matches, strict=True)
    ]
    for old, new in _RENAMED:
        yield from _of_labels([pair for pair in pairs if old in pair.said], old, new)
    for name in (name for name in pairs[0].constant.parameters if name not in AXES):
        found = [(pair.said.get(name), fields_of(pair.case).get(name)) for pair in pairs]
        others = [true for label, true in found if label is not None and not _same(label, true)]
        if others and name != "sizes":
            yield Difference(_of_setting(name, others[0]))


def of_scale(scale: float) -> list[Difference]:
    if scale == 1:
        return []
    if scale > 1:
        return [Difference("it holds √2 (sqrt(2)) times the constant")]
    return [Difference("it holds the constant divided by √2 (sqrt(2))")]


def sentence(found: Sequence[Difference]) -> str:
    words = ", and ".join(one.words for one in found)
    return f"{words[0].upper()}{words[1:]}."


def _same(label: object, true: object) -> bool:
    if isinstance(label, Decimal | float | int) and isinstance(true, float | int):
        return math.isclose(label, true, rel_tol=1e-9)  # Only rounding may part them.
    return label == true


def _true_label(pair: _Pair, name: str) -> float:
    """The label that the cell's numbers have, under this name."""
    k, df, freedom = pair.case.k, pair.case.df, pair.constant.freedom
    if name == "n0":  # df rises by the same amount with each observation.
        return df / freedom.of(k, 2) + 1 if freedom else df
    labels = {"k": k, "dim": k - 1, "df": df, "alpha": pair.case.alpha}
    return labels[name] if name in labels else complement(pair.case.alpha)


def _of_labels(pairs: Sequence[_Pair], name: str, twin: str) -> Iterator[Difference]:
    def share(other: str, shift: int = 0) -> float:
        fitting = (_same(pair.said[name], _true_label(pair, other) + shift) for pair in pairs)
        return sum(fitting) / len(pairs)

    wrong = {
        show(pair.said[name]): _true_label(pair, name)
        for pair in pairs
        if not _same(pair.said[name], _true_label(pair, name))
    }
    if not wrong:
        return
    if share(twin) >= _MOST:
        yield Difference(_RENAMED[name, twin], (name, twin))
    elif name == "n0" and share("df", 1) >= _MOST:
        yield Difference("it uses df = n0 - 1")
    elif name in ("pstar", "alpha"):
        yield Difference(_of_levels(name, wrong))
    else:
        labels, true = list(wrong)[:_MOST_LISTED], list(wrong.values())[:_MOST_LISTED]
        yield Difference(
            f"the cells labelled {name} = {listed(labels)} have {name} = {listed(true)}"
        )


def _of_levels(name: str, wrong: Mapping[str, float]) -> str:
    label, true = next(iter(wrong.items()))
    said, alpha = (float(label), true) if name == "alpha" else (1 - float(label), complement(true))
    words = (
        f"its level is P* = {show(complement(alpha))} (alpha = {show(alpha)}), "
        f"not {name.replace('pstar', 'P*')} = {label}"
    )
    if math.isclose(2 * alpha, said):
        return f"{words}: it uses alpha/2, as a two-sided table would"
    return f"{words}: it uses 2 alpha" if math.isclose(alpha, 2 * said) else words


def _of_setting(name: str, true: object) -> str:
    if name == "sides":
        own, other = ("one", "two") if true == 1 else ("two", "one")
        return f"it is {own}-sided (--sides {true}), not {other}-sided"
    if name == "independent":
        form = "independent systems (--independent)" if true else "common random numbers"
        return f"it is the form for {form}"
    kind = ", as the studentized maximum modulus has" if (name, true) == ("rho", 0) else ""
    return f"it has {name} = {show(true)} ({flag(name)} {show(true)}){kind}"
