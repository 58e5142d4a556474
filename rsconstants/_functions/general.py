"""`solve` and `achieved_pstar`, which take a constant by name and broadcast over arrays."""

import math
from collections.abc import Callable, Mapping, Sequence
from numbers import Number
from typing import Any

from rsconstants._errors import DomainError
from rsconstants.constants import catalogue
from rsconstants.constants.case import Case, Solution
from rsconstants.constants.compute import achieved
from rsconstants.constants.constant import ANY_ALPHA, MOST_CELLS, Constant, refuse_both
from rsconstants.constants.parameters import clean
from rsconstants.constants.paulson import PaulsonBounds
from rsconstants.store import lookup

Shape = tuple[int, ...] | None
_SCALARS = (int, float, str, Number)


def solve(constant: str, /, *, digits: int | None = None, **parameters: Any) -> Solution:
    """A constant with its estimated absolute error and where it came from.

    `constant` is a command's name, and the parameters are those of its function. With `digits`
    (1 to 100), `value` is an `mpmath.mpf` with at least that many right, and the disk cache is
    used. Arrays broadcast: each field of the solution is then an array.

    >>> import mpmath
    >>> solution = solve("bechhofer", k=6, pstar=0.95, digits=25)
    >>> mpmath.nstr(solution.value, 25)
    '2.233816960870015564913534'
    >>> solve("rinott", k=10, n0=20, pstar=0.95).source
    'table'
    """
    entry = catalogue.find(constant)
    digits = None if digits is None else clean("digits", digits)
    shape, cases = _each(_given(entry, parameters), entry.case)
    if not entry.parts:
        return _solve(entry, cases, shape, digits)
    parts = [
        _solve(entry, [case._replace(bound=part) for case in cases], shape, digits)
        for part in entry.parts
    ]
    values, errors, sources = zip(*parts, strict=True)
    return Solution(PaulsonBounds(*values), PaulsonBounds(*errors), sources[0])


def achieved_pstar(constant: str, value: Any, /, **parameters: Any) -> Any:
    """The P* that `value` really guarantees as this constant, to about 1e-13. Arrays broadcast.

    >>> round(achieved_pstar("rinott", 3.875, k=10, n0=20), 6)
    0.949977
    """
    entry = catalogue.find(constant)
    for name in ("pstar", "alpha"):
        if parameters.get(name) is not None:
            raise DomainError(f"{name} is not allowed together with a value: P* is the answer.")

    def split(cell: dict[str, Any]) -> tuple[float, Case]:
        return cell.pop("value"), entry.case(cell)

    shape, cells = _each({**_given(entry, parameters | ANY_ALPHA), "value": value}, split)
    found = achieved(entry, [case for _, case in cells], [number for number, _ in cells])
    return _shaped(found, shape, float)


def _given(entry: Constant, parameters: Mapping[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in parameters.items() if value is not None}
    entry.accept(given)
    refuse_both(given)
    return given


def _solve(entry: Constant, cases: Sequence[Case], shape: Shape, digits: int | None) -> Solution:
    if shape and len(cases) > lookup.MOST_AT_ONCE:
        import numpy as np

        # Packed piece by piece, since a million solutions as Python objects take 130 MB.
        pieces = (
            cases[at : at + lookup.MOST_AT_ONCE] for at in range(0, len(cases), lookup.MOST_AT_ONCE)
        )
        fields = zip(*(_solve(entry, piece, (-1,), digits) for piece in pieces), strict=True)
        return Solution._make(np.concatenate(field).reshape(shape) for field in fields)
    found = lookup.solutions(entry, cases, digits, disk=digits is not None)
    values = [solution.value for solution in found]
    kind: type = int if entry.whole else object if digits else float
    if kind is object:
        import mpmath

        values = [mpmath.mpf(str(value).replace("Infinity", "inf"), dps=130) for value in values]
    if shape is None:
        return Solution(values[0], *found[0][1:])
    return Solution(
        _shaped(values, shape, kind),
        _shaped([solution.error for solution in found], shape, float),
        _shaped([solution.source for solution in found], shape, str),
    )


def _shaped(values: list[Any], shape: Shape, kind: type) -> Any:
    if shape is None:
        return values[0]
    import numpy as np

    return np.array(values, dtype=kind).reshape(shape)


def _each(
    given: Mapping[str, Any], function: Callable[[dict[str, Any]], Any]
) -> tuple[Shape, list[Any]]:
    """The broadcast shape (None for scalars), and `function` of each cell's checked values."""
    if all(isinstance(value, _SCALARS) for value in given.values()):
        return None, [function({name: clean(name, value) for name, value in given.items()})]
    import numpy as np

    arrays = {name: _cleaned(name, value) for name, value in given.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise DomainError(f"the shapes do not broadcast together: {shapes}.") from None
    if math.prod(shape) > MOST_CELLS:
        raise DomainError(f"{math.prod(shape):,} cells are too many: the limit is {MOST_CELLS:,}.")
    columns = [np.broadcast_to(array, shape).ravel().tolist() for array in arrays.values()]
    answers: list[Any] = []
    try:
        for cell in zip(*columns, strict=True):
            answers.append(function(dict(zip(arrays, cell, strict=True))))
    except DomainError as error:
        place = [int(at) for at in np.unravel_index(len(answers), shape)]
        raise DomainError(f"at element {place}, {error}" if shape else str(error)) from None
    return shape or None, answers


def _cleaned(name: str, value: Any) -> Any:
    """An object array of checked values."""
    import numpy as np

    if np.ma.is_masked(value):
        raise DomainError(f"{name} has masked elements: every element needs a value.")
    if isinstance(value, range) and value[MOST_CELLS:]:
        raise DomainError(f"{name} = {value} is too long: the limit is {MOST_CELLS:,} cells.")
    try:
        # Lists keep each element's own type, so that a stray True or "5" is not converted.
        array = np.asarray(value, dtype=None if hasattr(value, "dtype") else object)
    except ValueError:
        raise DomainError(f"{name} is not allowed: its rows must be of equal length.") from None
    if array.size > MOST_CELLS:
        raise DomainError(f"{name} has {array.size:,} elements: the limit is {MOST_CELLS:,} cells.")
    # Narrow floats stay NumPy scalars, whose text is the decimal that was typed.
    elements = list(array.flat) if array.dtype in ("f2", "f4") else array.ravel().tolist()
    cleaned = np.empty(array.size, dtype=object)
    for at, element in enumerate(elements):
        try:
            cleaned[at] = clean(name, element)
        except DomainError:
            place = [int(index) for index in np.unravel_index(at, array.shape)]
            clean(name, element, place=str(place) if place else "")
    return cleaned.reshape(array.shape)
