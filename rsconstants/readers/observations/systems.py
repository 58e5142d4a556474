"""Which of the systems that were found are compared, and what is worth saying of them."""

import re
from collections.abc import Sequence

import numpy as np

from rsconstants._errors import DataError
from rsconstants.readers.observations import words
from rsconstants.readers.observations.found import Found, Observations, Statistics
from rsconstants.readers.observations.names import spelled_as

_MEAN = re.compile(r"(?:grand |overall )?(?:mean|average|avg|sum|all)")
_MOST_NAMED = 25


def names_of(found: Found) -> list[str]:
    return list(found.series if isinstance(found, Observations) else found.names)


def chosen(found: Found, systems: Sequence[str]) -> Found:
    """With only these systems if any are named, and else without summaries. Two must be left."""
    names, notes = names_of(found), list(found.notes)
    if systems:
        kept = _named(systems, names)
    else:
        summaries = _summaries(found)
        notes += [f"{name!r} is left out as a summary (--systems keeps it)" for name in summaries]
        kept = [name for name in names if name not in summaries]
    if len(kept) < 2:
        raise DataError(
            f"the file holds {'1 system' if kept else 'no system'} ({found.notes[0]}): at least 2 "
            "are needed. If each has a file of its own, give them all."
        )
    if not "".join(names).isascii() and any("Windows-1252" in note for note in notes):
        notes.append("if the names look garbled, give --encoding")
    if isinstance(found, Observations):
        found = found._replace(series={name: found.series[name] for name in kept})
        return found._replace(notes=[*notes, *_identical(found)])
    places = {name: at for at, name in enumerate(names)}
    rows = [places[name] for name in kept]
    return Statistics(kept, found.sizes[rows], found.means[rows], found.variances[rows], notes)


def _named(systems: Sequence[str], names: Sequence[str]) -> list[str]:
    """The systems of --systems, as the file spells them."""
    kept = list(dict.fromkeys(spelled_as(name, names) for name in systems))
    if unknown := [name for name in kept if name not in names]:
        some = ", ".join(map(repr, names[:_MOST_NAMED]))
        if len(names) > _MOST_NAMED:
            some += ", ..."
        raise DataError(f"there is no system {unknown[0]!r} in the file: it has {some}.")
    if len(kept) == 1:
        raise DataError(f"--systems names only {kept[0]!r}: at least 2 are needed.")
    return kept


def _summaries(found: Found) -> list[str]:
    """A total is one by its name. A policy may be called "mean", so its numbers must agree too."""
    names = names_of(found)
    totals = [
        name
        for name in names
        if any(words.says(words.TOTAL, level.rpartition("=")[2]) for level in name.split(", "))
    ]
    means = [name for name in names if words.says(_MEAN, name) and _sums_up(found, name)]
    return [*totals, *means] if len(names) > 2 else []


def _sums_up(found: Found, name: str) -> bool:
    """Whether it is the mean or the sum of the other systems, or a lone row under their runs."""
    if isinstance(found, Statistics):
        rows, weights = dict(zip(found.names, found.means[:, None], strict=True)), found.sizes
    else:
        rows, weights = dict(found.series), np.ones(len(found.series))
    weights, own = np.delete(weights, list(rows).index(name)), rows.pop(name)
    if any(len(other) != len(own) for other in rows.values()) or not len(own):
        return len(own) == 1
    others = np.array(list(rows.values()))
    results = others.mean(axis=0), np.average(others, 0, weights), others.sum(axis=0)
    # A fiftieth of the spread allows for rounding.
    return any(abs(result - own).max() < others.std() / 50 for result in results)


def _identical(found: Observations) -> list[str]:
    first: dict[int, str] = {}
    twins = []
    for name, values in found.series.items():
        earlier = first.setdefault(hash(values.tobytes()), name)
        if earlier != name and len(values) > 1:
            twins.append((earlier, name))
    if not twins:
        return []
    more = f", as do {len(twins) - 1:,} more" if len(twins) > 1 else ""
    return [f"caution: {twins[0][0]!r} and {twins[0][1]!r} have identical results{more}"]
