"""What the readers give, in the form that the search takes."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from rsconstants._errors import DomainError
from rsconstants.constants.vocabulary import PARAMETERS, clean
from rsconstants.matching.labelled import Record
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.variants import AXES
from rsconstants.readers.published.numerals import Numeral


def numbers_of(numerals: Sequence[Numeral]) -> Numbers:
    rows: dict[int, int] = {}
    parts: dict[object, int] = {}
    return Numbers.of(
        [one.number for one in numerals],
        [rows.setdefault(id(one.row), len(rows)) for one in numerals],
        [parts.setdefault((one.row.tab, one.row.part), len(parts)) for one in numerals],
    )


def records_of(labels: Mapping[int, Mapping[str, object]]) -> list[Record]:
    """A record for each position whose labels have the commonest set of names."""
    groups: dict[tuple[str, ...], list[Record]] = {}
    for position, said in labels.items():
        slots = {
            name: float(value)
            for name, value in said.items()
            if (name in AXES or name not in PARAMETERS) and isinstance(value, Decimal | float | int)
        }
        try:
            own = {name: clean(name, said[name]) for name in said if name not in slots}
        except (DomainError, KeyError):
            continue
        groups.setdefault(tuple(sorted(said)), []).append(Record(position, slots, own))
    return max(groups.values(), key=len, default=[])
