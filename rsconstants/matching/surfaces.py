"""A constant at any k, df and alpha in microseconds, by interpolation.

These values only guide the search. Every verdict is made from a computed value.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache

import numpy as np
from scipy.special import ndtri

from rsconstants.constants import usual
from rsconstants.constants.case import complement
from rsconstants.matching.variants import Variant, computed, variants
from rsconstants.numerics.double import Array
from rsconstants.store import shipped

_ORDER = 6
"""Each value comes from this many nodes along each axis. With the nodes below, the relative error
is typically under 1e-5, and the tests hold it to 1e-3. Fewer nodes would lose tables whose labels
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


class Surface:
    """One function of k, df and alpha. Its `variants` are the names that it goes by."""

    def __init__(self, equals: Sequence[Variant], alphas: tuple[float, ...] = _ALPHA) -> None:
        self.variants = equals
        self.has_df = equals[0].has_df
        # The variant with the largest shipped table has the fewest nodes to compute.
        self._source = max(equals, key=lambda one: (_largest_k(one), _is_shipped(one)))
        ks = _K if _is_shipped(self._source) and alphas == _ALPHA else _FEW_K
        self._nodes = (
            tuple(k for k in ks if k <= _largest_k(self._source)),
            _df_nodes(self._source),
            alphas,
        )

    @cached_property
    def _high(self) -> "Surface":
        """For the high levels, which are not shipped, and so are computed only if they are met."""
        return Surface(self.variants, _HIGH_ALPHA)

    @cached_property
    def _known(self) -> tuple[Array, Array, Scale]:
        """The nodes' values on a smooth scale, which nodes have none, and the inverse scale."""
        values = _exact(self._source, *self._nodes)
        # A constant that comes close to 0 and stays positive falls like a power, so its logarithm
        # is smooth. Another may be 0, where arcsinh is smooth and the logarithm is not.
        is_power = 0 < values[~np.isnan(values)].min(initial=1) < 1e-4
        forth, back = (np.log, np.exp) if is_power else (np.arcsinh, np.sinh)
        return np.nan_to_num(forth(values)), np.isnan(values), back

    @cached_property
    def _df_scale(self) -> Scale:
        """1/df or its root, whichever better predicts the last finite node from the others."""
        dfs, smooth = self._nodes[1], self._known[0].swapaxes(1, 2)
        if len(dfs) == 1:
            return _inverse

        def miss(scale: Scale) -> float:
            others = _weights(scale, (*dfs[:-2], dfs[-1]), dfs[-2:-1])[0]
            return float(np.median(abs(np.delete(smooth, -2, axis=2) @ others - smooth[..., -2])))

        return min(_inverse, _inverse_root, key=miss)

    def table(self, ks: Labels, dfs: Labels, alphas: Labels) -> Array:
        """The value at every combination, indexed in that order. It is NaN where none is known."""
        smooth, absent, back = self._known
        k_nodes, df_nodes, alpha_nodes = self._nodes
        weights = [
            _weights(np.log, k_nodes, tuple(ks)),
            _weights(self._df_scale, df_nodes, tuple(dfs)),
            _weights(_upper_point, alpha_nodes, tuple(alphas)),
        ]
        with np.errstate(over="ignore"):
            values = back(_contracted(smooth, weights))
        if absent.any():
            values[_contracted(absent, [np.abs(one) for one in weights]) > 0] = np.nan
        is_high = np.array(alphas) > _HIGHEST
        if is_high.any() and alpha_nodes == _ALPHA:
            values[..., is_high] = self._high.table(ks, dfs, np.array(alphas)[is_high].tolist())
        values[np.array(ks) > k_nodes[-1] + 1] = np.nan  # One more, for a last label of k − 1.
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
