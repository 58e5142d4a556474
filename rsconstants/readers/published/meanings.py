"""Decide from their values what the labels headed `p`, and labels with no heading, stand for.

Tables seldom have a P* below 0.5, or an alpha above it. So a number from 0.5 to 1 is taken for P*.
"""

from collections.abc import Collection, Sequence

from rsconstants.constants.constant import DIM, LEVEL, Question
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNNAMED, UNSURE_LEVEL, P, Setting, Unclear
from rsconstants.readers.published.request import Request


def meanings_of(
    seen: Collection[Setting], footer: Sequence[Setting], request: Request, dialect: Dialect
) -> dict[str, str]:
    """The parameter for each such name. `seen` has the labels and titles of all the entries."""
    taken = {*dict(seen), *request.values}
    meanings = {}
    if unsure := _texts(UNSURE_LEVEL, seen):
        meanings[UNSURE_LEVEL] = _meaning_of_p(unsure, taken, dialect)
    said = {*dict(seen), *dict(footer)}
    own = _texts(P, [*seen, *footer])
    if own and not _is_own_p(own, said, request, dialect):
        meanings[P] = _meaning_of_p(own, taken, dialect)
    has_level = not {*said, *taken, *meanings.values()}.isdisjoint((*LEVEL, UNSURE_LEVEL))
    bare = [dialect.notation.read(text) for text in _texts(UNNAMED, seen)]
    if bare and not has_level and all(number and 0.5 <= number < 1 for number in bare):
        meanings[UNNAMED] = "pstar"
    return meanings


def _texts(name: str, settings: Collection[Setting]) -> list[str]:
    return [text for key, text in settings if key == name]


def _is_own_p(texts: Sequence[str], said: set[str], request: Request, dialect: Dialect) -> bool:
    """Whether p is the constant's own parameter of that name. Books also write p for P* or k − 1.

    It is the parameter if a flag gives it, or if most values fit and something else gives P*.
    """
    if P in request.parameters:
        return True
    if 2 * sum(dialect.could_be(P, text) for text in texts) <= len(texts):
        return False
    if not said.isdisjoint((*LEVEL, UNSURE_LEVEL)):
        return True
    # A flag for the level may only repeat what the file calls p.
    pstars = request.pstars
    return bool(pstars) and not all(dialect.is_label("pstar", text, pstars) for text in texts)


def _meaning_of_p(texts: Sequence[str], taken: set[str], dialect: Dialect) -> str:
    """P* or a number of systems. A number from 50 to 100 may be P* as a percentage."""
    numbers = [one for text in texts if (one := dialect.notation.read(text)) is not None]
    if all(number >= 1 for number in numbers):
        if not taken.isdisjoint(DIM):
            return "pstar"
        if not taken.isdisjoint(LEVEL) or not all(50 <= number < 100 for number in numbers):
            # Dunnett's p leaves out the control. Tukey's counts all the means.
            constant = dialect.constant
            counts_all = constant.question is Question.COMPARE and "dim" not in constant.parameters
            return "k" if counts_all else "dim"
    elif all(0.5 <= number < 1 for number in numbers):
        return "pstar"
    raise Unclear(
        f"p is ambiguous: its values ({', '.join(sorted(texts)[:5])}) do not show whether "
        "it is P*, alpha or the dimension."
    )
