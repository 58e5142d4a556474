"""Array arithmetic in mpmath, and the many-digit counterpart of `solve`."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias, cast

import numpy as np

from rsconstants._errors import ConvergenceError
from rsconstants.numerics.double import Arithmetic, Array, Function
from rsconstants.numerics.grids import Level
from rsconstants.numerics.maths import Long
from rsconstants.numerics.mixture import Rule
from rsconstants.numerics.roots import find_root

_Context: TypeAlias = Any
"""An mpmath context. mpmath has no types, and this file uses more of it than `LongMaths` lists."""
_MOST_WORK = 1.5e7
"""Values of an integrand in one integral: a few minutes' work."""
_KNOT_BITS = 5
"""Φ is expanded about multiples of 1/32. Wider knots need more terms."""
_MOST_TERMS = 10**5
"""Of a hypergeometric series."""


class _NormalCdf:
    """Φ to the context's absolute precision, from Taylor series about multiples of 1/32.

    A double integral takes up to millions of values, and mpmath's erfc is ten to fifty times
    slower than this integer Horner sum.
    """

    def __init__(self, ctx: _Context) -> None:
        self.ctx, self.bits = ctx, ctx.prec + 16  # Guard bits, for the roundings of a series.
        self.reach = math.sqrt(2 * self.bits * math.log(2)) * 2**_KNOT_BITS
        self.series: dict[int, list[int]] = {}

    def __call__(self, z: Long) -> Long:
        bits = self.bits
        fixed, spacing = self.ctx.to_fixed(z, bits), bits - _KNOT_BITS
        knot = (fixed + (1 << (spacing - 1))) >> spacing
        if abs(knot) > self.reach:
            certain: Long = self.ctx.one if knot > 0 else self.ctx.zero
            return certain
        offset, total = fixed - (knot << spacing), 0
        for coefficient in self.series.get(knot) or self._expand(knot):
            total = coefficient + (total * offset >> bits)
        chance: Long = self.ctx.mpf((total, -bits))
        return chance

    def _expand(self, knot: int) -> list[int]:
        z = self.ctx.ldexp(knot, -_KNOT_BITS)
        terms = [self.ctx.ncdf(z), self.ctx.npdf(z)]
        # Φ'' = −zΦ' gives the recurrence; the n-th term is scaled by at most 64^−n.
        while any(self.ctx.mag(term) - 6 * (len(terms) - 2) > -self.bits for term in terms[-2:]):
            n = len(terms)
            terms.append(-(z * (n - 1) * terms[-1] + (n - 2) * terms[-2]) / (n * (n - 1)))
        self.series[knot] = [term.to_fixed(self.bits) for term in reversed(terms)]
        return self.series[knot]


def _each(function: Callable[[Long], Long]) -> Function:
    return cast(Function, np.frompyfunc(function, 1, 1))


def _student_cdf(ctx: _Context, df: Long, points: Array) -> Array:
    """F from whichever of two hypergeometric series converges at least as fast as 2^−n."""
    a = (df + 1) / 2
    scale = ctx.gammaprod([a], [df / 2]) / ctx.sqrt(df * ctx.pi)
    floor = ctx.ldexp(1, -2 * ctx.prec)

    def cdf(t: Long) -> Long:
        x = df / (df + t * t)
        lead = abs(t) * scale * x**a
        if x < 0.5:
            tail: Long = lead / df * ctx.hyp2f1(a, 1, df / 2 + 1, x)
        elif abs(t) > 1 and lead < floor:
            tail = ctx.zero
        else:
            tail = max(ctx.zero, 0.5 - lead * ctx.hyp2f1(a, 1, 1.5, 1 - x, maxterms=_MOST_TERMS))
        return tail if t < 0 else 1 - tail

    return _each(cdf)(points)


def _variance_tail(ctx: _Context, df: Long, points: Array, upper: bool) -> Array:
    """From Kummer's series for the lower tail, whose terms are all positive."""
    half = df / 2
    scale, floor = half * (ctx.log(half) - 1) - ctx.loggamma(half + 1), -ctx.prec * math.log(2)
    if half * ctx.prec > _MOST_TERMS**2:  # Near the mean, it takes about √(half·prec) terms.
        raise ConvergenceError(f"a series would need over {_MOST_TERMS:,} terms")

    def tail(u: Long) -> Long:
        # By Chernoff's bound, the smaller tail is below e^drop.
        drop = half * (1 + u - ctx.exp(u))
        if drop < floor:
            lower: Long = ctx.one if u > 0 else ctx.zero
        else:
            series = ctx.hyp1f1(1, half + 1, half * ctx.exp(u), maxterms=10 * _MOST_TERMS)
            lower = min(ctx.one, ctx.exp(scale + drop) * series)
        return 1 - lower if upper else lower

    return _each(tail)(points)


def arithmetic(ctx: _Context, number: Callable[[float], Long]) -> Arithmetic:
    """Guard digits stand in for the cancellation that expm1 and log1p avoid in doubles."""
    normal_cdf = _each(_NormalCdf(ctx))
    return Arithmetic(
        number=number,
        array=lambda values: _each(ctx.mpf)(np.asarray(values).astype(object)),
        multiples=lambda first, last, step: np.array(
            [ctx.mpf(step) * n for n in range(first, last + 1)]
        ),
        exp=_each(ctx.exp),
        expm1=_each(lambda x: ctx.exp(x) - 1),
        log=_each(ctx.log),
        log1p=_each(lambda x: ctx.log(max(ctx.zero, 1 + x))),
        sqrt=_each(ctx.sqrt),
        normal_cdf=normal_cdf,
        student_cdf=lambda df, t: normal_cdf(t) if df == math.inf else _student_cdf(ctx, df, t),
        variance_tail=partial(_variance_tail, ctx),
        any_of=lambda q, n: 1 - (1 - q) ** n,
        any_of_kinds=lambda q, n: 1 - ((1 - q) ** n[:, None]).prod(axis=0),
    )


def level_for(xp: Arithmetic, digits: float, rung: int) -> Level:
    """A fineness of 1 gives 14 digits. Each rung adds 15% to the digits, and two to the tails."""
    depth = (digits + 2 + 2 * rung) * math.log(10)
    return Level(xp, (digits + 1) / 14 * 1.15**rung, depth, _MOST_WORK)


def polish(
    build: Callable[[float, float, Level], Rule],
    target: float,
    root: tuple[float, float],
    digits: int,
    ctx: _Context,
    number: Callable[[float], Long],
) -> tuple[Long, Long]:
    """From a (root, slope) in doubles, the root and its error, at most 10^−digits·(1 + h)."""
    xp, tolerance = arithmetic(ctx, number), ctx.mpf(10) ** -digits
    h, slope = ctx.mpf(root[0]), ctx.mpf(root[1])
    needed = digits + max(0, -math.log10(-root[1]))
    for rung in range(12):
        mixture = build(root[0], root[0], level_for(xp, needed, rung))

        def excess(at: Long, mixture: Rule = mixture) -> Long:
            logarithm: Long = ctx.log(mixture(np.array([at], dtype=object))[0] / number(target))
            return logarithm

        shift = -(1 + h) * excess(h) / slope if rung else ctx.inf
        if abs(shift) <= tolerance * (1 + h) / 2:
            return h + shift, abs(shift) + tolerance * (1 + h) / 100
        if abs(shift) < tolerance * (1 + h) * 1e6:  # The slope is good to six digits.
            h += shift
        else:
            h, slope = find_root(excess, h, slope, tolerance / 10, ctx)
    raise ConvergenceError("ever finer integration rules still disagree")
