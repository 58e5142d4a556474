"""Transformations of the observations: batch means for variances, and quantile estimates."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from rsconstants._errors import DomainError
from rsconstants.constants.decimals import exact
from rsconstants.constants.vocabulary import clean
from rsconstants.numerics.double import Array
from rsconstants.procedures.arguments import QUANTILE_ESTIMATOR, checked, checked_list


class Batches(NamedTuple):
    """How a first stage of n0 observations gives a variance. Batches of 1 give the usual S²."""

    n0: int
    size: int = 1
    overlapping: bool = False

    @classmethod
    def checked(cls, n0: object, size: object = 1, estimator: object = "bm") -> "Batches":
        count: int = checked("n0", n0)
        length: int = checked("batch_size", size)
        # Batches of 1 cannot overlap: the estimate is S², with no more than its own freedom.
        overlapping = checked("estimator", estimator) == "obm" and length > 1
        if count < 2 * length or (count % length and not overlapping):
            raise DomainError(
                f"batch_size = {length} is not allowed: n0 = {count} must be "
                f"{'' if overlapping else 'a whole number of batches, and '}at least 2 batches."
            )
        return cls(count, length, overlapping)

    @property
    def df(self) -> int:
        if self.overlapping:
            return 3 * (self.n0 - self.size) // (2 * self.size)
        return self.n0 // self.size - 1

    def deviations(self, first: Array) -> Array:
        """Rows whose squares sum to each system's variance estimate.

        They are linear in the data, so the difference of two rows does so for the paired series.
        """
        n, m = self.n0, self.size
        centred = first - first[:, :1]
        centred = centred - centred.mean(axis=1, keepdims=True)
        if self.overlapping:
            sums = np.cumsum(np.pad(centred, ((0, 0), (1, 0))), axis=1)
            means, scale = (sums[:, m:] - sums[:, :-m]) / m, n * m / ((n - m + 1) * (n - m))
        else:
            means, scale = centred.reshape(len(first), -1, m).mean(axis=2), m / self.df
        scaled: Array = means * math.sqrt(scale)
        return scaled

    def variances(self, first: Array) -> Array:
        found: Array = np.square(self.deviations(first)).sum(axis=1)
        return found


class Sampling(NamedTuple):
    """What one stage is: `size` observations, and the estimates made of them."""

    size: int
    estimate: Callable[[Array], Array]
    """From [..., observation] to [..., estimate]."""


RAW = Sampling(1, lambda observations: observations)


def harrell_davis_weights(size: int, q: float) -> Array:
    """The weight of each order statistic (Harrell and Davis, 1982)."""
    below: Array = special.betainc(q * (size + 1), (1 - q) * (size + 1), np.arange(size + 1) / size)
    return np.diff(below)


def of_quantiles(
    quantiles: Sequence[float], size: int, estimator: str, sign: float
) -> tuple[Sampling, int]:
    """Estimates at these levels of the user's own data, and how many levels there are.

    Observations arrive multiplied by `sign`, and so do the estimates leave.
    """
    levels, size = checked_list("quantiles", quantiles), checked("sample_size", size)
    if len(set(levels)) < len(levels):
        raise DomainError(f"quantiles = {levels} is not allowed: a level is repeated.")
    by_rank = clean("estimator", estimator, QUANTILE_ESTIMATOR) == "sq"
    ranks = [math.floor(size * exact(q)) for q in levels]  # X[⌊Nq + 1⌋], counted from 0.
    weights = [] if by_rank else [harrell_davis_weights(size, q) for q in levels]

    def estimate(samples: Array) -> Array:
        ordered = np.sort(samples * sign, axis=-1)
        if by_rank:
            return ordered[..., ranks] * sign
        # Summed about the least value, and not by BLAS, whose rounding depends on the block.
        spread = ordered - ordered[..., :1]
        means = np.stack([(spread * row).sum(axis=-1) for row in weights], axis=-1)
        estimates: Array = (means + ordered[..., :1]) * sign
        return estimates

    return Sampling(size, estimate), len(levels)


def of_window(size: int, q: float) -> Sampling:
    """Estimates at the multiples of 1/size on either side of q, as Wang (2012) makes them.

    At the level j/size, that is the midpoint of the j-th order statistic and the next.
    """
    ranks = np.unique([math.floor(q * size), math.ceil(q * size)])

    def estimate(samples: Array) -> Array:
        ordered = np.sort(samples, axis=-1)
        midpoints: Array = (ordered[..., ranks - 1] + ordered[..., ranks]) / 2
        return midpoints

    return Sampling(size, estimate)
