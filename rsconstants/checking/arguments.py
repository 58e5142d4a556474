"""Validate the arguments of `check`, and turn them into a request for the readers."""

import math
from collections.abc import Iterable, Mapping, Sequence

from rsconstants._errors import DomainError
from rsconstants.constants.constant import Constant, refuse_both
from rsconstants.constants.parameters import Parameter, ParameterValue, whole
from rsconstants.constants.ranges import names_of, refuse_many_cells, values_of
from rsconstants.constants.vocabulary import PARAMETERS, clean, parse
from rsconstants.readers.published.request import Request
from rsconstants.readers.sheet import Span

Extent = str | int | Sequence[int]
_LAST = 10**9
"""Stands for the end of the file. No file within the limits has so many lines."""
_PLACE = whole(1, _LAST, "")


def request_of(
    constant: Constant,
    parameters: Mapping[str, object],
    rows: str | Sequence[str],
    columns: str | Sequence[str] | None,
    value_column: str | None,
    table: int | None,
) -> Request:
    given = {name: value for name, value in parameters.items() if value is not None}
    constant.refuse_unknown(set(given).difference(constant.labels))
    refuse_both(given)
    labels = {name: _labels(constant, name, value) for name, value in given.items()}
    refuse_many_cells(math.prod(map(len, labels.values())))
    single = {name: found[0] for name, found in labels.items() if len(found) == 1}
    return Request(
        {name: clean(name, value, constant.rules.get(name)) for name, value in single.items()},
        {name: found for name, found in labels.items() if len(found) > 1},
        names_of(rows),
        names_of(columns),
        value_column,
        None if table is None else clean("table", table, _PLACE),
    )


def _labels(constant: Constant, name: str, value: object) -> list[ParameterValue]:
    """Labels may repeat, or lie outside the domain, as the padding of an array does."""
    rule = constant.rules.get(name, PARAMETERS[name])
    if rule.kind in (int, float) and _is_list(value):
        rule = rule._replace(accepts=lambda number: number >= 0)
    return values_of(name, value, rule)


def _is_list(value: object) -> bool:
    return bool(set(value) & set(",:")) if isinstance(value, str) else isinstance(value, Iterable)


def extent(name: str, given: Extent | None) -> Span | None:
    """From "3:9", "3:", "3", 3, (3, 9) or range(3, 10)."""
    if given is None:
        return None
    rule: Parameter = _PLACE._replace(allowed="first:last, counting from 1")
    if isinstance(given, str):
        first, colon, last = given.partition(":")
        ends = [
            parse(name, text, rule)
            for text in (first or "1", last or (str(_LAST) if colon else first))
        ]
    elif isinstance(given, range) and given and given.step == 1:
        ends = [clean(name, end, rule) for end in (given[0], given[-1])]
    else:
        pair = given if isinstance(given, Sequence) and len(given) == 2 else [given] * 2
        ends = [clean(name, end, rule) for end in pair]
    if ends[0] > ends[1]:
        raise DomainError(
            f"{name} = {ends[0]}:{ends[1]} is not allowed: the range ends before it starts."
        )
    return ends[0], ends[1]
