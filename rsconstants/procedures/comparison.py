"""`compare`: which systems could be the best, and by how much they differ."""

from collections.abc import Sequence
from typing import Literal, Unpack, overload

import numpy as np

from rsconstants._errors import DomainError
from rsconstants.constants.case import complement, show
from rsconstants.constants.elements import list_of
from rsconstants.constants.parameters import one_of
from rsconstants.constants.vocabulary import as_flag, clean
from rsconstants.numerics.double import Array
from rsconstants.procedures import samples
from rsconstants.procedures.arguments import checked
from rsconstants.procedures.comparison_result import Comparison, Pair, System
from rsconstants.procedures.data import Data, read
from rsconstants.procedures.engine.intervals import MODELS, Sample, two_sided_t, with_the_best
from rsconstants.procedures.engine.run import alpha_from
from rsconstants.readers.observations.choices import Choices, Reading, as_names
from rsconstants.readers.observations.found import Found, Level, Statistics
from rsconstants.readers.observations.names import spelled_as

_MOST_FOR_ALL_PAIRS = 1000


class _Keywords(Reading, total=False):
    pstar: float | None
    alpha: float | None
    minimize: bool
    model: Literal["unequal", "paired", "pooled"]
    all_pairs: bool
    control: str | None
    means: Sequence[float] | None
    sds: Sequence[float] | float | None
    sizes: Sequence[int] | int | None


@overload
def compare(
    data: Data | None = None, /, *, by: None = None, **keywords: Unpack[_Keywords]
) -> Comparison: ...
@overload
def compare(
    data: Data, /, *, by: str | Sequence[str], **keywords: Unpack[_Keywords]
) -> list[Comparison]: ...
def compare(
    data: Data | None = None,
    /,
    *,
    pstar: float | None = None,
    alpha: float | None = None,
    minimize: bool = False,
    model: Literal["unequal", "paired", "pooled"] = "unequal",
    all_pairs: bool = False,
    control: str | None = None,
    means: Sequence[float] | None = None,
    sds: Sequence[float] | float | None = None,
    sizes: Sequence[int] | int | None = None,
    by: str | Sequence[str] | None = None,
    **reading: Unpack[Reading],
) -> Comparison | list[Comparison]:
    """The systems that could be the best, with intervals for each against the best of the others.

    System i could be the best unless some j leads it by more than w_ij. The `model` sets w_ij:
    independent systems with `unequal` variances, `paired` by common random numbers, or `pooled`
    under one variance. `all_pairs` or `control` adds intervals for differences. P* is 0.95 by
    default. Nelson, Swann, Goldsman and Song (2001); Hsu (1984).

    `data` is a path or a list of them, an open file, a DataFrame, or a mapping of names to
    observations; the other keywords for reading it are the command's flags. Or give `means`, `sds`
    and `sizes`. With `by`, the name of one column or several, the result is a list, with a
    comparison at each of their levels.

    >>> compare(means=[5.2, 7.9, 7.7], sds=[0.8, 1.1, 0.9], sizes=20).could_be_best
    ('2', '3')
    """
    alpha = 0.05 if pstar is None and alpha is None else alpha_from(pstar, alpha)
    clean("model", model, one_of(*MODELS, meaning=""))
    sign = -1 if checked("minimize", minimize) else 1
    choices = Choices.of(reading)._replace(by=as_names(by), paired=model == "paired")
    has_summary = means is not None or sds is not None
    if (data is None and (by is not None or not (has_summary or sizes is not None))) or (
        data is not None and has_summary
    ):
        raise DomainError("compare needs either a file, or means, sds and sizes.")
    if data is None:
        levels: list[Level] = [({}, samples.given(means, sds, sizes))]
    else:
        if sizes is not None:
            choices = choices._replace(
                sizes=tuple(list_of("sizes", sizes, samples.SUMMARY["sizes"]))
            )
        levels = read(data, choices, lambda found: _sample(found, model))
    all_pairs = as_flag("all_pairs", all_pairs)
    found = [_compared(*level, model, alpha, sign, all_pairs, control) for level in levels]
    return found[0] if by is None else found


def _sample(found: Found, model: str) -> tuple[Statistics, Sample]:
    stats = found if isinstance(found, Statistics) else samples.summarised(found)
    return stats, samples.sample_of(found, stats, model)


def _compared(
    level: dict[str, str],
    found: Found,
    model: str,
    alpha: float,
    sign: int,
    all_pairs: bool,
    control: object,
) -> Comparison:
    stats, sample = _sample(found, model)
    names, chosen = list(stats.names), MODELS[model]
    i, j, against = _pairs(names, all_pairs, control)
    notes = samples.notes_of(found, stats, model)
    if level:
        notes.append("P* holds for this level by itself, and not for all the levels together.")

    widths, constants = chosen.widths(sample, alpha)
    best, lower, upper = with_the_best(sign * stats.means, widths)
    ends = np.sort(sign * np.stack([lower, upper], axis=1)) + 0.0
    halves, more = chosen.pairs(sample, alpha, i, j, against) if len(i) else (np.zeros(0), {})
    gaps = stats.means[i] - stats.means[j]
    return Comparison(
        tuple(name for name, kept in zip(names, best, strict=True) if kept),
        _systems(stats, ends, alpha),
        tuple(
            Pair((names[a], names[b]), gap, (gap - half, gap + half))
            for a, b, gap, half in zip(
                i.tolist(), j.tolist(), gaps.tolist(), halves.tolist(), strict=True
            )
        ),
        model,
        constants | more,
        f"With probability at least {show(complement(alpha))}, the best is among those that "
        f"could be, and all the MCB intervals hold, if the observations are {chosen.assumes}.",
        tuple(notes),
        "; ".join(found.notes),
        complement(alpha),
        sign < 0,
        level,
    )


def _pairs(names: list[str], all_pairs: bool, control: object) -> tuple[Array, Array, int | None]:
    if control is None:
        if all_pairs and len(names) > _MOST_FOR_ALL_PAIRS:
            raise DomainError(
                f"all pairs can be compared for at most {_MOST_FOR_ALL_PAIRS:,} systems."
            )
        i, j = np.triu_indices(len(names) if all_pairs else 0, 1)
        return i, j, None
    if all_pairs:
        raise DomainError("--all-pairs is not allowed with --control: give one of them.")
    name = spelled_as(str(control), names)
    if name not in names:
        some = ", ".join(map(repr, names[:25]))
        raise DomainError(f"control = {control!r} is not a system: choose from {some}.")
    at = names.index(name)
    return np.delete(np.arange(len(names)), at), np.full(len(names) - 1, at), at


def _systems(stats: Statistics, ends: Array, alpha: float) -> tuple[System, ...]:
    points = {n: two_sided_t(n, alpha) for n in set(stats.sizes.tolist()) - {1}}
    columns = (
        stats.names,
        stats.sizes.tolist(),
        stats.means.tolist(),
        np.sqrt(stats.variances).tolist(),
    )
    return tuple(
        System(
            name, n, mean, sd, (mean - (half := points[n] * sd / n**0.5), mean + half), (low, high)
        )
        if n > 1
        else System(name, n, mean, None, None, (low, high))
        for name, n, mean, sd, (low, high) in zip(*columns, ends.tolist(), strict=True)
    )
