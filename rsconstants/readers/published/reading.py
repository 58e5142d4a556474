"""A published table as a list of printed values, each with its parameters and its place."""

from collections.abc import Sequence
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.vocabulary import PARAMETERS
from rsconstants.readers.published.choosing import read_chosen
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNSURE_LEVEL, Problem, Unclear
from rsconstants.readers.published.interpreting import Reading
from rsconstants.readers.published.outline import Outline
from rsconstants.readers.published.request import Request


class Table(NamedTuple):
    reading: Reading
    left_out: Sequence[Problem]
    """The other tables of the file."""
    how: str
    outline: Outline

    def transposed(self) -> Reading | None:
        """The same cells, if the lists for --rows and --columns had been exchanged."""
        request = self.reading.request
        if not (request.supplies_all and request.rows and request.columns):
            return None
        try:
            other, _ = read_chosen(
                self.outline, request._replace(rows=request.columns, columns=request.rows)
            )
        except Unclear:
            return None
        return other if len(other.cells) == len(self.reading.cells) else None


def read_table(outline: Outline, request: Request) -> Table:
    """Raises Unclear if the file and the flags do not fix the cells."""
    dialect = outline.dialect
    request = request._replace(
        rows=_names(request.rows, dialect), columns=_names(request.columns, dialect)
    )
    if repeated := [name for name in request.axes if request.axes.count(name) > 1]:
        raise DomainError(f"{repeated[0]} is not allowed twice in --rows and --columns.")
    reading, left_out = read_chosen(outline, request)
    how = [outline.sheet.how]
    if dialect.notation.mark == ",":
        how.append("decimal commas")
    return Table(reading, left_out, "; ".join([*how, *reading.how]), outline)


def _names(texts: Sequence[str], dialect: Dialect) -> tuple[str, ...]:
    words = dialect.words
    for text in texts:
        name = words.exact(text)
        # The word `value` marks the column of values in long form, so labels must go with it.
        is_stray_value = name == "value" and (text != name or len(texts) < 2)
        if name in (None, UNSURE_LEVEL, "constant") or is_stray_value:
            allowed = ", ".join(one for one in PARAMETERS if one in words.known and one != "value")
            raise DomainError(
                f"{text!r} is not allowed in --rows or --columns: choose from {allowed}."
            )
    return tuple(words.exact(text) or "" for text in texts)
