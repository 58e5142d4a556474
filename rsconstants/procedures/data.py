"""Data in hand, in whatever form it is given."""

import io
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.procedures.engine.sources import LARGEST
from rsconstants.readers.formats.reading import Frame, Source
from rsconstants.readers.observations.choices import Choices
from rsconstants.readers.observations.found import Level, Observations
from rsconstants.readers.observations.reading import Check, read_levels
from rsconstants.readers.observations.systems import chosen

Data = Source | Sequence[Source] | Mapping[Any, Any]
"""A path, an open file or a DataFrame, several of those, or names and their observations."""


def read(data: Data, choices: Choices, check: Check) -> list[Level]:
    """One for each level of `choices.by`. `check` may refuse what was found."""
    if isinstance(data, Mapping):
        if choices != Choices(choices.systems, paired=choices.paired):
            raise DataError(
                "a mapping has no columns, so the keywords for files do not apply, except systems."
            )
        series = {str(name): _series(str(name), values) for name, values in data.items()}
        if len(series) < len(data):
            raise DataError("two systems have the same name.")
        found = Observations(series, ["a mapping of names to observations"], True)
        check(kept := chosen(found, choices.systems))
        return [({}, kept)]
    sources = list(data) if isinstance(data, list | tuple) else [cast(Source, data)]
    if not sources:
        raise DataError("no file was given.")
    if any(isinstance(source, Frame) for source in sources):
        choices = choices._replace(header=True)
    files = [_as_file(one) if isinstance(one, Frame) else one for one in sources]
    return read_levels(files, choices, check)


def _as_file(frame: Any) -> Source:
    """An index counts as a column only if it has a name, or names the rows."""
    index = getattr(frame, "index", None)
    kept = index is not None and (any(index.names) or index.dtype.kind not in "iu")
    return io.StringIO("sep=,\n" + frame.to_csv(index=kept))


def _series(name: str, values: Any) -> Array:
    try:
        array = np.asarray(
            values
            if hasattr(values, "dtype") or isinstance(values, str | Mapping)
            else list(values)
        )
        if array.ndim != 1 or array.dtype.kind not in "fiubO" or np.ma.is_masked(values):
            raise TypeError
        array = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise DataError(f"system {name!r} is not a list of real numbers.") from None
    usable = np.abs(array) <= LARGEST
    if not usable.all():
        at = usable.argmin()
        raise DataError(
            f"system {name!r} has {array[at]} at [{at}]: observations must be finite numbers, at "
            "most 1e100 in size."
        )
    return array
