"""Where observations come from: a live simulator, or a record of those made so far."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from rsconstants._errors import DataError, Error
from rsconstants.numerics.double import Array

Simulator = Callable[[int, int], Any]
LARGEST = 1e100


class LimitError(Error, RuntimeError):
    """Going on would pass `max_observations`. `needed` is the least total that would be drawn."""

    def __init__(self, message: str, needed: int = 0) -> None:
        super().__init__(message)
        self.needed = needed


class NeedsData(Exception):
    """A record ran out. `needed` says how many more observations each system needs now."""

    def __init__(self, needed: Array) -> None:
        self.needed = needed


class Record:
    """Observations to replay in place of a simulator. `run` is the run that replays them."""

    def __init__(self, series: Sequence[Sequence[float]], trace: bool = False) -> None:
        self.series, self.trace = [np.asarray(one, dtype=float) for one in series], trace
        self.lengths = np.array([len(one) for one in series])
        self.run: Any = None
        self._next = [0] * len(series)

    def __call__(self, system: int, n: int) -> Array:
        self._next[system] += n
        return self.series[system][self._next[system] - n : self._next[system]]


def drawn_from(
    simulate: Simulator, systems: Sequence[int], n: int, name: Callable[[int], str]
) -> Array:
    """A row of n checked observations for each system."""
    rows = np.empty((len(systems), n))
    for at, system in enumerate(systems):
        returned = simulate(system, n)
        try:
            values = np.asarray(returned)
            if values.dtype.kind not in "fiubO" or returned is None or np.ma.is_masked(returned):
                raise TypeError
            if values.shape != (n,) and not (n == 1 and values.ndim == 0):
                raise DataError(
                    f"{name(system)} was asked for {n} observations and returned shape "
                    f"{values.shape}, not ({n},)."
                )
            rows[at] = values
        except DataError:
            raise
        except (TypeError, ValueError, OverflowError):
            raise DataError(
                f"{name(system)} returned {repr(returned)[:60]}, which is not an array of "
                "real numbers."
            ) from None
    if not np.abs(rows).max() <= LARGEST:
        row, column = np.argwhere(~(np.abs(rows) <= LARGEST))[0]
        raise DataError(
            f"{name(systems[row])} returned {rows[row, column]}: observations must be finite "
            "numbers, at most 1e100 in size."
        )
    return rows
