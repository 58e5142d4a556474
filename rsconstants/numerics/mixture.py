"""The one form that every integral takes: a weighted mean of tail probabilities."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from rsconstants.numerics.double import Arithmetic, Array

_TINY = 1e-300
"""Stands in for a tail that has underflowed, so that it has a logarithm."""


class Rule(Protocol):
    """A chance of failure as a function of the constant, for one problem or each of many."""

    def __call__(self, h: Array, /) -> Array: ...

    def fitted(self, low: float, high: float, fineness: float) -> "Rule":
        """The same between these values, made quick for many problems."""


class Mixture(NamedTuple):
    """h ↦ Σ_j weights_j · (1 − (1 − tails_j(h))^power), for one problem or a row for each of many.

    `tails` is the costly part, and is the same for all the problems.
    """

    xp: Arithmetic
    weights: Array
    tails: Callable[[Array], Array]
    power: Array | int | None = None
    """A column with a row for each problem, or one number for all."""

    def __call__(self, h: Array) -> Array:
        terms = self.tails(h)
        if self.power is not None:
            terms = self.xp.any_of(terms, self.power)
        if len(self.weights) == 1:
            means: Array = terms.dot(self.weights[0])
        else:
            means = np.einsum("ij,ij->i", terms, self.weights)
        return means

    def fitted(self, low: float, high: float, fineness: float) -> "Mixture":
        """The same on [low, high], with a Chebyshev fit of ln(tails) in ln(1 + h) for `tails`.

        The degree grows with `fineness`, so comparing two levels checks the fit as well.
        """
        width = math.log1p((high - low) / (1 + low))
        # Fitted, for 14 digits over the shipped tables. With too few, a cell fails its check on the
        # next level, and is solved alone.
        count = math.ceil(fineness * (10 + 13 * width))
        nodes = np.cos(np.pi * np.arange(count) / (count - 1))
        points = low + (1 + low) * np.expm1(width * (1 + nodes) / 2)
        samples = np.log(np.maximum(self.tails(points), _TINY))
        signs = (-1.0) ** np.arange(count)
        signs[[0, -1]] /= 2

        def tails(h: Array) -> Array:
            # The barycentric formula (Berrut and Trefethen, 2004).
            gaps = (2 * np.log1p((h - low) / (1 + low)) / width - 1)[:, None] - nodes
            shares = signs / np.where(gaps == 0, 1e-100, gaps)
            logs: Array = (shares / shares.sum(axis=1, keepdims=True)) @ samples
            return np.exp(np.minimum(logs, 0, out=logs), out=logs)  # The fit may pass 1.

        return self._replace(tails=tails)
