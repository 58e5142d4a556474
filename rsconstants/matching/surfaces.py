"""A constant at any k, df and alpha in microseconds, by interpolation.

These values only guide the search. Every verdict is made from a computed value.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from rsconstants.constants import usual
from rsconstants.constants.case import complement
from rsconstants.matching.variants import Variant, computed, variants
from rsconstants.numerics.double import Array
from rsconstants.store import shipped

_ORDER = 6
"""Each value comes from this many nodes along each axis. With the nodes below, the relative error
is typically under 1e-5, and the tests hold it to 2e-3. Fewer nodes would lose tables whose labels
lie between them."""
LARGEST_K = 1000
"""No surface reaches further. A table of larger k is found only if it prints its labels."""
_K = (*range(2, 11), 12, 15, 20, 30, 50, 100, 200, LARGEST_K)
_DF = (1, 2, 3, 4, 5, 6, 7, 9, 14, 19, 24, math.inf)
_ALPHA = tuple(map(complement, usual.PSTAR))
"""The nodes along each axis. They are labels of the shipped tables, so few need computing."""
_HIGH_ALPHA, _HIGHEST = (0.9, 0.8, 0.65, 0.5, 0.4, 0.25), 0.3
"""The nodes for levels above _HIGHEST, which is as far as the others can be stretched."""
_FEW_K = (2, 3, 4, 6, 10, 20, 50, 200, LARGEST_K)
"""For a variant that is not shipped, since each k costs some milliseconds to compute."""
_SAMPLE = ((4, 9, 10), (9, math.inf), (0.05,))
"""Two variants that agree at these k, df and alpha are the same function."""

Labels = Sequence[float]
Scale = Callable[[Array], Array]
"""A rising function, against which a constant is nearly straight."""


class _Scales(NamedTuple):
    """For the values, with its inverse, and for df."""

    forth: Scale
    back: Scale
    df: Scale


class Surface:
    """One function of k, df and alpha. Its `variants` are the names that it goes by."""

    def __init__(self, equals: Sequence[Variant], alphas: tuple[float, ...] = _ALPHA) -> None:
        self.variants = equals
        self.has_df = equals[0].has_df
        # The variant with the largest shipped table has the fewest nodes to compute.
        self._source = max(equals, key=lambda one: (_largest_k(one), _is_shipped(one)))
        ks = _K if _is_shipped(self._source) and alphas == _ALPHA else _FEW_K
        one_system = [1] if 1 in self._source.constant.tabulated("k") else []
        self._nodes = (
            tuple(k for k in (*one_system, *ks) if k <= _largest_k(self._source)),
            _df_nodes(self._source),
            alphas,
        )

    @cached_property
    def _high(self) -> "Surface":
        """For the high levels, which are not shipped, and so are computed only if they are met."""
        return Surface(self.variants, _HIGH_ALPHA)

    @cached_property
    def _values(self) -> Array:
        """At the nodes. It is NaN where the constant has no value."""
        return _exact(self._source, *self._nodes)

    @cached_property
    def _scales(self) -> _Scales:
        """Those that best predict the values at the last finite df from the other nodes."""
        dfs = self._nodes[1]
        # A constant that comes close to 0 and stays positive falls like a power, so its logarithm
        # is smooth. Another may be 0, and needs a logarithm that is softened there.
        is_power = 0 < self._values[~np.isnan(self._values)].min(initial=1) < 1e-4
        pairs = _FOR_POWERS if is_power else _SOFTENED
        choices = [_Scales(*pair, df) for pair in pairs for df in (_inverse, _inverse_root)]
        if len(dfs) == 1:
            return choices[0]
        left_out = np.nan_to_num(self._values[:, -2])

        def miss(scales: _Scales) -> float:
            others = _weights(scales.df, (*dfs[:-2], dfs[-1]), dfs[-2:-1])[0]
            smooth = np.nan_to_num(scales.forth(np.delete(self._values, -2, axis=1)))
            predicted = scales.back(smooth.swapaxes(1, 2) @ others)
            return float(np.median(abs(predicted - left_out)))

        return min(choices, key=miss)

    @cached_property
    def _known(self) -> tuple[Array, Array]:
        """The nodes' values on their smooth scale, and which nodes have none."""
        return np.nan_to_num(self._scales.forth(self._values)), np.isnan(self._values)

    def table(self, ks: Labels, dfs: Labels, alphas: Labels) -> Array:
        """The value at every combination, indexed in that order. It is NaN where none is known."""
        smooth, absent = self._known
        k_nodes, df_nodes, alpha_nodes = self._nodes
        weights = [
            _weights(np.log, k_nodes, tuple(ks)),
            _weights(self._scales.df, df_nodes, tuple(dfs)),
            _weights(_upper_point, alpha_nodes, tuple(alphas)),
        ]
        with np.errstate(over="ignore"):
            values = self._scales.back(_contracted(smooth, weights))
        if absent.any():
            values[_contracted(absent, [np.abs(one) for one in weights]) > 0] = np.nan
        is_high = np.array(alphas) > _HIGHEST
        if is_high.any() and alpha_nodes == _ALPHA:
            values[..., is_high] = self._high.table(ks, dfs, np.array(alphas)[is_high].tolist())
        values[np.array(ks) > k_nodes[-1] + 1] = np.nan  # One more, for a last label of k − 1.
        values[np.array(ks) < k_nodes[0]] = np.nan
        return values

    def at(self, ks: Array, dfs: Array, alphas: Array) -> Array:
        """The values at points whose coordinates broadcast together."""
        labels, places = [], []
        for coordinates in (ks, dfs, alphas):
            distinct, inverse = np.unique(coordinates, return_inverse=True)
            labels.append(distinct.tolist())
            places.append(inverse.reshape(np.shape(coordinates)))
        values: Array = self.table(*labels)[tuple(places)]
        return values

    def limit(self, factor: float) -> "Surface | None":
        """The surface with no df that is `factor` times this one at df = inf, if there is one."""
        own = factor * self._at_infinity
        known = (one for one in surfaces() if not one.has_df)
        # Both sides are computed values. Different constants differ by far more than this.
        return next((one for one in known if np.allclose(one._at_infinity, own, 1e-6)), None)

    @cached_property
    def _at_infinity(self) -> Array:
        return _exact(self._source, _SAMPLE[0], [math.inf], _SAMPLE[2])

    @cached_property
    def siblings(self) -> list["Surface"]:
        """The surfaces of the same constant, with this one. One table may hold several of them."""
        names = {variant.name for variant in self.variants}
        return [one for one in surfaces() if any(other.name in names for other in one.variants)]


@cache
def surfaces() -> list[Surface]:
    equal: dict[object, list[Variant]] = {}
    for variant in variants():
        sample = _exact(variant, *_SAMPLE).ravel()
        equal.setdefault(tuple(f"{value:.9g}" for value in sample), []).append(variant)
    return [Surface(group) for group in equal.values()]


def surface_of(variant: Variant) -> Surface:
    return next(surface for surface in surfaces() if variant in surface.variants)


def _is_shipped(variant: Variant) -> bool:
    return any(
        all(value in grid[name] for name, value in variant.own) for grid in variant.constant.grid
    )


def _largest_k(variant: Variant) -> float:
    return max(variant.constant.tabulated("k"), default=_K[-1])


def _df_nodes(variant: Variant) -> tuple[float, ...]:
    """The usual nodes, and every second shipped df above 30, as those need no computing."""
    if not variant.has_df:
        return (math.inf,)
    if not _is_shipped(variant):
        return _DF
    tabulated = variant.constant.tabulated
    listed = tabulated("df") or [n0 - 1 for n0 in tabulated("n0")]
    return tuple(sorted({*_DF, *[df for df in listed if df > 30][::-2]}))


def _exact(variant: Variant, ks: Labels, dfs: Labels, alphas: Labels) -> Array:
    """From the shipped table where it has them, and else computed."""
    constant, own = variant.constant, dict(variant.own)
    axes = {"k": ks, "df": dfs, "alpha": alphas}
    values = np.array(shipped.block(constant, axes | {name: [own[name]] for name in own}))
    points = list(itertools.product(ks, dfs, alphas))
    missing = np.flatnonzero(np.isnan(values))
    values[missing] = computed(constant, [variant.at(points[at]) for at in missing])
    return values.reshape(len(ks), len(dfs), len(alphas))


def _contracted(values: Array, weights: Sequence[Array]) -> Array:
    """Each product replaces the first axis by a new last one, so that three restore the order."""
    for matrix in weights:
        values = np.tensordot(values, matrix, (0, 1))
    return values


def _of_eta(values: Array) -> Array:
    """ln(1 + 2v). On it, KN's η and the feasibility η are exactly straight in 1/df."""
    smooth: Array = np.log1p(2 * values)
    return smooth


def _to_eta(smooth: Array) -> Array:
    return np.expm1(smooth) / 2


_FOR_POWERS: list[tuple[Scale, Scale]] = [(np.log, np.exp)]
_SOFTENED: list[tuple[Scale, Scale]] = [(np.arcsinh, np.sinh), (_of_eta, _to_eta)]
"""The scales for values, each with its inverse."""


def _inverse(df: Array) -> Array:
    return -1 / df


def _inverse_root(df: Array) -> Array:
    return -1 / np.sqrt(df)


def _upper_point(alpha: Array) -> Array:
    point: Array = -ndtri(alpha)
    return point


@lru_cache(maxsize=512)
def _weights(scale: Scale, nodes: tuple[float, ...], labels: tuple[float, ...]) -> Array:
    """A row of Lagrange's weights for each label, on the nodes nearest to it."""
    known, wanted = scale(np.array(nodes, dtype=float)), scale(np.array(labels, dtype=float))
    order = min(_ORDER, len(nodes))
    first = np.clip(np.searchsorted(known, wanted) - order // 2, 0, len(nodes) - order)
    used = first[:, None] + np.arange(order)
    near, apart = known[used], ~np.eye(order, dtype=bool)
    above = np.where(apart, (wanted[:, None] - near)[:, None, :], 1)
    below = np.where(apart, near[:, :, None] - near[:, None, :], 1)
    weights = np.zeros((len(labels), len(nodes)))
    np.put_along_axis(weights, used, (above / below).prod(axis=2), axis=1)
    return weights
