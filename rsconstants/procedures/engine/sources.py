"""Where observations come from: a live simulator, or a record of those made so far."""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from rsconstants._errors import DataError, Error
from rsconstants.numerics.double import Array

Simulator = Callable[[int, int], ArrayLike]
Standard = Callable[[int], ArrayLike]
LARGEST = 1e100


class LimitError(Error, RuntimeError):
    """Going on would pass `max_observations`.

    Its attribute `needed` is the least total that would be drawn. It is also a `RuntimeError`.
    """

    def __init__(self, message: str, needed: int = 0) -> None:
        super().__init__(message)
        self.needed = needed


class NeedsData(Exception):
    """A record ran out. Each system needs its `totals` now, which is `needed` more."""

    def __init__(self, totals: Array, needed: Array) -> None:
        self.totals, self.needed = totals.astype(np.int64), needed.astype(np.int64)


class Source(Protocol):
    """Counts have an entry for each system, and then one for a standard if there is one."""

    @property
    def size(self) -> int: ...

    def draw(self, systems: Sequence[int], n: int) -> Array:
        """A row of the next n observations for each system."""

    def spent(self, used: Array) -> Array:
        """The observations that have had to be made, when these have been used."""

    def require(self, totals: Array) -> None:
        """Raise NeedsData if there are not this many in all."""

    def stages_at_once(self, systems: Array, used: Array, unit: int, room: int) -> int:
        """How many stages of `unit` observations to draw ahead, when the limit leaves `room`."""


class Record:
    """The observations made so far. Looking ahead in them costs nothing."""

    def __init__(self, series: Sequence[Sequence[float] | Array]) -> None:
        self._series = [np.asarray(one, dtype=float) for one in series]
        self.size, self.lengths = len(series), np.array([len(one) for one in series])
        self._next = np.zeros(self.size, dtype=np.int64)

    def draw(self, systems: Sequence[int], n: int) -> Array:
        rows = np.array([self._series[at][self._next[at] : self._next[at] + n] for at in systems])
        self._next[systems] += n
        return rows

    def spent(self, used: Array) -> Array:
        return used

    def require(self, totals: Array) -> None:
        if (totals > self.lengths).any():
            raise NeedsData(totals, np.maximum(totals - self.lengths, 0))

    def stages_at_once(self, systems: Array, used: Array, unit: int, room: int) -> int:
        return min(room, int((self.lengths - used)[systems].min()) // unit)


class Simulation:
    """A live simulator, which is asked for `block` stages at a time."""

    def __init__(self, simulate: Simulator, k: int, block: int, standard: Standard | None) -> None:
        self._k, self._block = k, block
        self.size = k if standard is None else k + 1
        self._simulate = simulate
        if standard:
            self._simulate = lambda system, n: standard(n) if system == k else simulate(system, n)
        self._drawn = np.zeros(self.size, dtype=np.int64)

    def draw(self, systems: Sequence[int], n: int) -> Array:
        rows = _drawn_from(self._simulate, systems, n, self._name)
        self._drawn[systems] += n
        return rows

    def _name(self, system: int) -> str:
        return "the standard" if system == self._k else f"system {system}"

    def spent(self, used: Array) -> Array:
        spent: Array = np.maximum(used, self._drawn)
        return spent

    def require(self, totals: Array) -> None:
        pass

    def stages_at_once(self, systems: Array, used: Array, unit: int, room: int) -> int:
        # Near the limit blocks shrink, so that little of it goes on surplus.
        return min(self._block, room // 4)


def _drawn_from(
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
