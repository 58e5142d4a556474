"""Once the numbers bear out a table's printed labels, every cell under those labels is its own.

Without this, a row that is nowhere near its true values would be passed over in silence.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rsconstants.constants.case import complement
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.parameters import ParameterValue
from rsconstants.matching.fits import Fit, Match
from rsconstants.matching.labelled import Record, plain
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.variants import computed

_BORNE_OUT = 0.95
"""The share of a fit's cells at which a printed label must be the one that the numbers have."""
_MOST_ADDED = 2
"""For each cell of the fit. Past this, the fit is too small a part to vouch for the table."""


class _Source(NamedTuple):
    """The printed label that gives a parameter, and how."""

    slot: str
    meaning: Callable[[float], float]


def extended(numbers: Numbers, fit: Fit, records: Sequence[Record], taken: Collection[int]) -> Fit:
    """The fit, with those `records` of the same printed table that no fit has `taken`."""
    inside = [record for record in records if record.position in fit.cells]
    outside = [record for record in records if record.position not in taken]
    if not outside or len(outside) > _MOST_ADDED * len(inside):
        return fit
    matches = [fit.cells[record.position] for record in inside]
    sources = _sources(inside, matches)
    if not sources:
        return fit

    # A label that gives no parameter may mark another statistic, so it must be one already met.
    used = {source.slot for source in sources.values()}
    met = {_other_labels(record, used) for record in inside}
    seen = {tuple(match.parameters.items()) for match in matches}
    cells: dict[int, dict[str, ParameterValue]] = {}
    for record in outside:
        labels = {name: plain(one.meaning(record.slots[one.slot])) for name, one in sources.items()}
        parameters = {**matches[0].parameters, **labels}
        if _other_labels(record, used) in met and tuple(parameters.items()) not in seen:
            cells[record.position] = parameters

    name = matches[0].constant
    true = computed(CATALOGUE[name], list(cells.values()))
    # Their rows are numbered below zero, apart from the fit's own.
    added = {
        at: Match(name, parameters, -1 - int(numbers.rows[at]), -1)
        for (at, parameters), value in zip(cells.items(), true, strict=True)
        if not np.isnan(value)
    }
    return fit._replace(cells=dict(sorted({**fit.cells, **added}.items())))


def _sources(records: Sequence[Record], matches: Sequence[Match]) -> Mapping[str, _Source]:
    """One for each parameter that varies, or none at all if the labels do not account for one."""
    if len({(match.constant, *match.parameters) for match in matches}) > 1:
        return {}
    sources = {}
    for name in matches[0].parameters:
        found = [match.parameters[name] for match in matches]
        if len(set(found)) == 1:
            continue
        meanings: list[Callable[[float], float]] = [float]
        if name == "alpha":
            meanings.append(complement)
        tried = (_Source(slot, meaning) for slot in records[0].slots for meaning in meanings)
        source = next((one for one in tried if _is_borne_out(one, records, found)), None)
        if source is None:
            return {}
        sources[name] = source
    return sources


def _is_borne_out(
    source: _Source, records: Sequence[Record], found: Sequence[ParameterValue]
) -> bool:
    said = [source.meaning(record.slots[source.slot]) for record in records]
    same = sum(label == true for label, true in zip(said, found, strict=True))
    return same >= _BORNE_OUT * len(found)


def _other_labels(record: Record, used: Collection[str]) -> tuple[object, ...]:
    unused = [label for slot, label in record.slots.items() if slot not in used]
    return *unused, *record.own.items()
