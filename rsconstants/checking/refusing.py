"""End the refusal of a table with a way out: a command that works, or the flags to fill in."""

import itertools
from collections.abc import Iterator, Sequence

from rsconstants._errors import DataError, flag
from rsconstants.checking.commands import Matches, command_for
from rsconstants.checking.differences import of_scale
from rsconstants.checking.document import Document
from rsconstants.checking.finding import fits_in, tables_of
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import LEVEL, Constant
from rsconstants.constants.parameters import ParameterValue
from rsconstants.matching.fits import ENOUGH, ENOUGH_IF_NAMED, Fit, constant_of
from rsconstants.readers.published.entries import (
    ConflictingTables,
    Contradiction,
    MissingParameter,
    Unclear,
)
from rsconstants.readers.published.request import TWIN, Request

_MOST_TRIED = 6
"""For how many sets of cells a command is looked for. Each search may take a second or two."""


def refusal(document: Document, constant: Constant, request: Request, fault: Unclear) -> DataError:
    fits = fits_in(document, [constant.name], ENOUGH_IF_NAMED) or fits_in(
        document, CATALOGUE, ENOUGH
    )
    fits.sort(key=lambda fit: (-_likeness(fit, request), -len(fit.cells)))
    plain = [fit for fit in fits if fit.scale == 1]
    every = {at: match for fit in plain for at, match in fit.cells.items()}
    for cells in itertools.islice(_choices(document, plain, request), _MOST_TRIED):
        if command := command_for(document, cells, every):
            return DataError(
                f"{fault} The cells agree with the labels in the command below. Those labels were "
                f"chosen to fit, so confirm that they are the table's own.\n{command}"
            )
    if fits and (fits := fits_in(document, CATALOGUE, ENOUGH)):
        held = constant_of(fits[0].cells)
        scale = "".join(f": {one.words}" for one in of_scale(fits[0].scale))
        return DataError(
            f"{fault} The numbers agree with {held.title}{scale}. No flags were found that make "
            f"check read them that way. To judge them, run:\n{document.identify_command()}"
        )
    return DataError(f"{fault}{_placeholders(constant, fault)}")


def _likeness(fit: Fit, request: Request) -> int:
    """How many of the user's flags the fit bears out."""
    given = {**request.values, "alpha": _alpha_of(request)}
    settings = {one for match in fit.cells.values() for one in match.parameters.items()}
    return len(settings & set(given.items()))


def _alpha_of(request: Request) -> ParameterValue | None:
    """If the flags give one level. It is rounded as the search rounds its own levels."""
    pstar = request.values.get("pstar")
    return round(1 - pstar, 14) if isinstance(pstar, float) else request.values.get("alpha")


def _choices(document: Document, fits: Sequence[Fit], request: Request) -> Iterator[Matches]:
    """The table that the user chose; or else all the file's tables, and then fewer."""
    tables = [table.cells for fit in fits for table in tables_of(document, [fit])]
    if not tables:
        return
    constant = constant_of(tables[0])
    blocks = dict(enumerate(document.outline(constant).tables, 1)).get(request.table or 0, ())
    chosen = {row.place() for block in blocks for row in block.rows}
    level = _alpha_of(request)
    named = [cells for cells in tables if document.numerals[min(cells)].row.place() in chosen]
    named = named or [one for one in tables if one[min(one)].parameters["alpha"] == level]
    every = dict(sorted(cell for cells in tables for cell in cells.items()))
    seen: list[Matches] = []
    for cells in (*named, every, *(fit.cells for fit in fits), *tables):
        if cells not in seen:
            seen.append(cells)
            yield cells


def _placeholders(constant: Constant, fault: Unclear) -> str:
    if isinstance(fault, MissingParameter):
        name = fault.name
        flags = " or ".join(flag(one) for one in (name, TWIN.get(name)) if one in constant.labels)
        return (
            f" Give {flags}: `{flag(name)} VALUE` if one value holds for the whole table, or "
            f"`{flag(name)} LABELS` with a list of them. If the file prints these labels without "
            f"naming them, give --rows {name} or --columns {name}."
        )
    if isinstance(fault, Contradiction):
        return f" Correct {flag(fault.name)}, or leave it out."
    if isinstance(fault, ConflictingTables):
        return " Choose one with `--table N`."
    lists = " ".join(f"{flag(names[0])} LABELS" for names in constant.required if names != LEVEL)
    return (
        " If it is such a table, say what runs down and across with `--rows NAME --columns NAME`, "
        f"and give the labels that it lacks, as in `{lists}`."
    )
