"""Find the tables in one file: search its numbers, and then split what is found into tables."""

import itertools
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rsconstants.checking.document import Document
from rsconstants.checking.records import records_of
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import DIM
from rsconstants.matching.extending import extended
from rsconstants.matching.fits import MOST_SURPRISE, Fit, Match
from rsconstants.matching.labelled import could_be_table, labelled_fit, slots_of
from rsconstants.matching.search import grids_in, strongest
from rsconstants.matching.variants import AXES

_MOST_FOR_LABELS = 30_000
"""In a file of more numbers, labels are read only if a grid was found. Reading them is slow."""


class Found(NamedTuple):
    """The cells of one constant and level in one table."""

    cells: Mapping[int, Match]
    fit: Fit


def fits_in(document: Document, constants: Collection[str], enough: float) -> list[Fit]:
    """Search by the numbers alone, and where that fails, with the labels beside them."""
    if np.count_nonzero(document.numbers.like_values) < 2:
        return []
    grids = grids_in(document.numbers, constants, enough)
    taken = {at for fit in grids for at in fit.cells}
    if not grids and len(document.numerals) > _MOST_FOR_LABELS:
        return []
    named = next(iter(constants)) if len(constants) == 1 else None
    labelled = [
        fit
        for said in labels_by_position(document)
        if not taken.issuperset(said)
        and len(said) * MOST_SURPRISE > enough
        and (fit := _labelled(document, said, constants, named))
        and fit.bits >= enough
    ]
    grids = [_as_labelled(document, fit, constants) or fit for fit in grids]
    return _with_every_labelled_cell(document, strongest([*grids, *labelled]))


def _as_labelled(document: Document, fit: Fit, constants: Collection[str]) -> Fit | None:
    """For a grid that contradicts the file's labels: a fit under those labels, if it is as good.

    Some constants depend on alpha/k alone, so that twice the alpha at twice the k fits too.
    """
    for said in labels_by_position(document):
        if not set(fit.cells) <= set(said) or not _changes_k(fit, said):
            continue
        own = _labelled(document, said, constants, None)
        if own and own.scale == 1 and own.agreeing >= fit.agreeing and not _changes_k(own, said):
            return own
    return None


def _changes_k(fit: Fit, said: Mapping[int, Mapping[str, object]]) -> bool:
    """Whether the file states a k for some cell, and the fit has another."""
    return any(
        name in said[at] and said[at][name] != match.parameters.get(name)
        for at, match in fit.cells.items()
        for name in DIM
    )


def _with_every_labelled_cell(document: Document, fits: list[Fit]) -> list[Fit]:
    if not fits:
        return []
    taken = {at for fit in fits for at in fit.cells}
    for said in labels_by_position(document):
        if taken.issuperset(said) or taken.isdisjoint(said):
            continue
        records = records_of(said)
        for number, fit in enumerate(fits):
            fits[number] = extended(document.numbers, fit, records, taken)
            taken.update(fits[number].cells)
    return fits


def labels_by_position(document: Document) -> Iterator[dict[int, Mapping[str, object]]]:
    positions = {
        document.numerals[at].place: at
        for at in np.flatnonzero(document.numbers.values > 0).tolist()
    }
    for found in document.statements:
        yield {positions[one.place]: one.labels for one in found if one.place in positions}


def _labelled(
    document: Document,
    said: Mapping[int, Mapping[str, object]],
    constants: Collection[str],
    named: str | None,
) -> Fit | None:
    records = records_of(said)
    printed = document.numbers.take(np.array([record.position for record in records], dtype=int))
    # Most values must have enough digits to fit, and most labels for k must be whole.
    if len(records) < 2 or printed.informative.mean() < 0.5:
        return None
    slots = slots_of(records)
    if all(len(np.unique(labels)) == 1 for labels in slots.values()) and not records[0].own:
        return None
    has_counts = any(
        np.mean(slots[name] == np.floor(slots[name])) > 0.5 for name in DIM if name in slots
    )
    if not has_counts and not could_be_table(printed.values, slots, bool(named)):
        return None
    return labelled_fit(document.numbers, records, constants, named)


def tables_of(document: Document, fits: Sequence[Fit]) -> list[Found]:
    """One for each constant and level in each table, in the order of the file."""
    pieces = sorted(
        (Found(cells, fit) for fit in fits for cells in _split(document, fit)),
        key=lambda found: min(found.cells),
    )
    tables: list[Found] = []
    for piece in pieces:
        for at, table in enumerate(tables):
            if _goes_on(document, table, piece):
                tables[at] = table._replace(cells={**table.cells, **piece.cells})
                break
        else:
            tables.append(piece)
    return tables


def _variant(match: Match) -> object:
    return {name: value for name, value in match.parameters.items() if name not in AXES}


def _case(match: Match) -> object:
    return CATALOGUE[match.constant].case(match.parameters)


def _split(document: Document, fit: Fit) -> Iterator[dict[int, Match]]:
    levels: dict[object, dict[int, dict[int, Match]]] = {}
    for at, match in fit.cells.items():
        rows = levels.setdefault((match.constant, match.parameters["alpha"]), {})
        rows.setdefault(match.row, {})[at] = match
    for rows in levels.values():
        yield from _blocks(document, list(rows.values()))


def _blocks(document: Document, rows: Sequence[dict[int, Match]]) -> Iterator[dict[int, Match]]:
    """Split the rows of one level where their labels start again, or their variant changes.

    Variants that take turns, or have one row each, stay in one table, as in that of Koenig and Law.
    """
    firsts = [next(iter(row.items())) for row in rows]
    runs = [len(list(run)) for _, run in itertools.groupby(firsts, lambda one: _variant(one[1]))]
    parts = document.numbers.parts
    cells, seen = dict(rows[0]), {_case(firsts[0][1])}
    for row, ((before, earlier), (at, match)) in zip(
        rows[1:], itertools.pairwise(firsts), strict=True
    ):
        moved = parts[at] != parts[before]
        varied = _variant(match) != _variant(earlier) and (moved or min(runs) > 1)
        repeated = _case(match) in seen and (moved or _case(match) != _case(earlier))
        is_grid = len(row) > 1
        if is_grid and (varied or repeated):
            yield cells
            cells, seen = {}, set()
        cells |= row
        seen.add(_case(match))
    yield cells


def _goes_on(document: Document, table: Found, piece: Found) -> bool:
    """Whether a piece is more of a table, as a second panel or page is."""
    (start, first), (at, match) = (next(iter(one.cells.items())) for one in (table, piece))
    parts = document.numbers.parts
    return (
        table.fit is not piece.fit
        and table.fit.scale == piece.fit.scale
        and (first.constant, _variant(first)) == (match.constant, _variant(match))
        and first.parameters.keys() == match.parameters.keys()
        and first.parameters["alpha"] == match.parameters["alpha"]
        and (parts[start] == parts[at] or not document.sheet.code)
        and set(map(_case, table.cells.values())).isdisjoint(map(_case, piece.cells.values()))
    )
