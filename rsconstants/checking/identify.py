"""`identify`: the tables of our constants in a file or a folder, named from their numbers."""

import os
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from rsconstants._errors import DataError, DomainError
from rsconstants.checking.describing import described
from rsconstants.checking.document import Document
from rsconstants.checking.finding import fits_in, tables_of
from rsconstants.checking.identified import IdentifiedTable
from rsconstants.checking.screening import may_hold_table
from rsconstants.constants import catalogue
from rsconstants.constants.constant import Progress
from rsconstants.matching.fits import ENOUGH
from rsconstants.matching.variants import is_searched
from rsconstants.readers.formats.reading import Selection, Source, bytes_of, loose_sheet
from rsconstants.readers.published.entries import Problem

MOST_BYTES_IN_FOLDER = 2_000_000
"""Larger files in a folder are taken for data, and skipped. A named file has the usual limit."""


class Survey(NamedTuple):
    tables: list[IdentifiedTable]
    searched: int
    """How many files."""
    skipped: list[Problem]
    """The files of a folder that were not searched, and the parts of a file that were not read."""


def identify(
    path: Source,
    /,
    *,
    constant: str | Sequence[str] | None = None,
    progress: Progress | None = None,
) -> list[IdentifiedTable]:
    """Find every table of one of our constants, from its numbers alone, and judge its cells.

    `path` is a file in any format that `check` reads, an open file, or a folder to search.
    `constant` is one name or several, and narrows the search. There is an entry for each constant
    and level in each table, and none if nothing fits. `progress(done, total)` counts the files.

    >>> import io
    >>> text = "q = [1.960, 2.344, 2.569, 2.728, 2.850, 2.948, 3.031, 3.012, 3.164]"
    >>> (table,) = identify(io.StringIO(text))
    >>> table.constant, table.alpha, round(table.scale, 4), table.labels
    ('tukey', 0.05, 0.7071, {'k': [2, 3, 4, 5, 6, 7, 8, 9, 10]})
    >>> table.summary
    {'correct': 8, 'close': 0, 'wrong': 1}
    """
    return survey([path], constant, progress).tables


def survey(
    paths: Sequence[Source], constant: str | Sequence[str] | None, progress: Progress | None
) -> Survey:
    constants = _constants(constant)
    skipped: list[Problem] = []
    files = [one for path in paths for one in _files(path, skipped)]
    tables, searched = [], 0
    for done, (file, is_named) in enumerate(files):
        if progress:
            progress(done, len(files))
        try:
            tables += _tables_in(file, constants, skipped, is_named)
            searched += 1
        except DataError as error:
            if is_named:
                raise DataError(f"in {file}, {error}" if len(files) > 1 else str(error)) from None
            kind = "binary" if "not text" in str(error) or "picture" in str(error) else "unreadable"
            skipped.append(Problem(str(file), kind, str(error)))
    return Survey(tables, searched, skipped)


def _constants(given: str | Sequence[str] | None) -> Collection[str]:
    names = [given] if isinstance(given, str) else given or ()
    chosen = [catalogue.find(name) for name in names]
    for constant in chosen:
        if not is_searched(constant):
            raise DomainError(
                f"{constant.name} cannot be identified: its values are whole numbers, or several "
                "to a cell. Use check."
            )
    return [one.name for one in chosen or filter(is_searched, catalogue.CATALOGUE.values())]


def _files(path: Source, skipped: list[Problem]) -> Iterator[tuple[Source, bool]]:
    """Each file, and whether the user named it. Hidden folders and links are not followed."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path) or not os.path.isdir(path):
        yield path, True
        return

    def refused(error: OSError) -> None:
        skipped.append(Problem(str(error.filename), "unreadable", f"{error.strerror}."))

    for folder, inner, names in os.walk(path, onerror=refused):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        for file in (os.path.join(folder, name) for name in sorted(names)):
            if os.path.islink(file) or not os.path.isfile(file):
                skipped.append(Problem(file, "special", "it is a link, a pipe or a device."))
            elif os.path.getsize(file) > MOST_BYTES_IN_FOLDER:
                reason = f"it is over {MOST_BYTES_IN_FOLDER // 10**6} MB: name it to search it."
                skipped.append(Problem(file, "oversized", reason))
            else:
                yield file, False


def _tables_in(
    file: Source, constants: Collection[str], skipped: list[Problem], is_named: bool
) -> list[IdentifiedTable]:
    data = bytes_of(file)
    if not is_named and not may_hold_table(str(file), data, constants):
        return []
    selection = Selection(literals=True)
    document = Document(file, data, selection, loose_sheet(data, selection))
    skipped += [
        Problem(f"{document.name}: {part.place}", "part", f"{part.reason}.")
        for part in document.sheet.unread
        if not document.sheet.code  # The search does read what stands outside the lists of code.
    ]
    return described(document, tables_of(document, fits_in(document, constants, ENOUGH)))
