"""The defining integrals once more, in mpmath, for points where doubles cannot judge.

Like `reference`, it shares no code or rule with the package. It does not use SciPy's distribution
functions either. A single integral takes seconds, and a double one minutes.
"""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

import mpmath

mp = mpmath.MPContext()
mp.dps = 45
_AGREEMENT = 1e-24
"""Of a panel and its halves, as a share of the whole integral."""
_RULE = list(zip(*mp.gauss_quadrature(20, "legendre"), strict=True))
Function = Callable[[Any], Any]


def _integral(function: Function, edges: Iterable[Any], size: Any) -> Any:
    """Over the edges, by panels that are bisected until they agree. About `size` is expected."""

    def panel(low: Any, high: Any) -> Any:
        half = (high - low) / 2
        return half * mp.fsum(weight * function(low + half * (1 + x)) for x, weight in _RULE)

    def refined(low: Any, high: Any, whole: Any, depth: int) -> Any:
        middle = (low + high) / 2
        left, right = panel(low, middle), panel(middle, high)
        if abs(left + right - whole) <= _AGREEMENT * size:
            return left + right
        if depth == 40:
            raise ArithmeticError("the reference did not converge")
        return refined(low, middle, left, depth + 1) + refined(middle, high, right, depth + 1)

    ends = itertools.pairwise(sorted(set(map(mp.mpf, edges))))
    return mp.fsum(refined(low, high, panel(low, high), 0) for low, high in ends)


def _beta(a: Any, b: Any, x: Any, y: Any) -> Any:
    """I_x(a, b), with y = 1 − x, by its continued fraction: mpmath's series fails at large a."""
    if x * (a + b + 2) > a + 1:
        return 1 - _beta(b, a, y, x)
    product, above, below = mp.one, mp.one, mp.zero
    for step in itertools.count(1):
        n = step // 2
        term = x * (-(a + n) * (a + b + n) if step % 2 else n * (b - n))
        term /= (a + step - 1) * (a + step)
        above, below = 1 + term / above, 1 / (1 + term * below)
        product *= above * below
        if step % 2 and abs(above * below - 1) < 1e-38:
            break
    scale = mp.exp(mp.loggamma(a + b) - mp.loggamma(a) - mp.loggamma(b))
    return x**a * y**b * scale / (a * product)


def _tails(t: Any, df: Any) -> tuple[Any, Any]:
    """The chances that Student's variable is above t, and below it."""
    if df == mp.inf:
        far = mp.ncdf(-min(abs(t), 1000))
    else:
        far = _beta(df / 2, mp.mpf(0.5), df / (df + t * t), t * t / (df + t * t)) / 2
    return (far, 1 - far) if t > 0 else (1 - far, far)


def _any_of(chance: Any, count: int) -> Any:
    return -mp.expm1(count * mp.log1p(-chance)) if chance < 1 else mp.one


def _over_normal(function: Function, size: Any) -> Any:
    return _integral(lambda x: function(x) * mp.npdf(x), range(-15, 16, 5), size)


def _over_variance(function: Function, df: Any, size: Any) -> Any:
    """The mean of function(χ²/ν), over its logarithm."""
    if df == mp.inf:
        return function(mp.one)
    half, spread = df / 2, mp.sqrt(2 / df)
    scale = half * mp.log(half) - mp.loggamma(half)
    low, high = -14 * spread - 230 / df, mp.log(1 + 14 * spread + 200 / df)
    edges = [low, high, *(u for n in (0, 4, 16, 64) if (u := -n * spread) > low)]

    def weighted(u: Any) -> Any:
        return function(mp.exp(u)) * mp.exp(scale + half * (u - mp.exp(u)))

    return _integral(weighted, edges, size)


def _student(h: Any, k: int, df: Any, alpha: Any, m: int, best: int) -> Any:
    """The chance that m systems miss one of the `best` best, where `best` is 1 or m."""
    if df < mp.inf:
        scale = mp.exp(mp.loggamma((df + 1) / 2) - mp.loggamma(df / 2)) / mp.sqrt(df * mp.pi)

    def integrand(t: Any, s: Any) -> Any:
        density = mp.npdf(t) if df == mp.inf else scale * (1 + t * t / df) ** (-(df + 1) / 2)
        if density * (1 + abs(t)) * best < alpha * 1e-32:
            return mp.zero
        if best == 1:
            return _beta(mp.mpf(m), mp.mpf(k - m), *_tails(s, df)) * density
        return m * _any_of(_tails(s, df)[0], k - m) * _tails(t, df)[0] ** (m - 1) * density

    # In the inverse sinh of t to the right of −h/2, and in that of s = t + h to its left.
    steps, cut = [0, 1, 2, 3, *range(4, 130, 8)], mp.asinh(h / 2)
    edges = [-cut, *(u for step in steps for u in (step, -step) if u > -cut)]

    def right(u: Any) -> Any:
        return integrand(mp.sinh(u), mp.sinh(u) + h) * mp.cosh(u)

    def left(u: Any) -> Any:
        return integrand(-mp.sinh(u) - h, -mp.sinh(u)) * mp.cosh(u)

    return _integral(right, edges, alpha) + _integral(left, edges, alpha)


def _rinott(h: Any, k: int, df: Any, alpha: Any) -> Any:
    def given(y: Any) -> Any:
        tail = _over_variance(lambda x: mp.ncdf(-h / mp.sqrt(1 / x + 1 / y)), df, alpha / k)
        return _any_of(tail, k - 1)

    return _over_variance(given, df, alpha)


def _gsp(eta: Any, k: int, df: Any, alpha: Any) -> Any:
    def smaller(x: Any) -> Any:
        upper = mp.gammainc(df / 2, df / 2 * x, regularized=True)
        return 2 * upper * 2 * mp.ncdf(-eta * mp.sqrt(df * x))

    return _any_of(_over_variance(smaller, df, alpha / k), k - 1)


def _variances(c: Any, k: int, df: Any, alpha: Any, goal: str) -> Any:
    def lost(x: Any) -> Any:
        ends = (df / 2 * x / c, mp.inf) if goal == "largest" else (0, df / 2 * x * c)
        return _any_of(mp.gammainc(df / 2, *ends, regularized=True), k - 1)

    return _over_variance(lost, df, alpha)


def _largest(z: Any, rhos: Counter[Any], sides: int, alpha: Any) -> Any:
    """Of normal variables that each have a share ρ of their variance in common."""

    def given(x: Any) -> Any:
        logs = mp.zero
        for rho, count in rhos.items():
            common, own = mp.sqrt(rho) * x, mp.sqrt(1 - rho)
            tail = sum(mp.ncdf((side * common - z) / own) for side in (1, -1)[:sides])
            if tail >= 1:
                return mp.one
            logs += count * mp.log1p(-tail)
        return -mp.expm1(logs)

    return _over_normal(given, alpha)


def _range(w: Any, k: int, alpha: Any) -> Any:
    def smallest(x: Any) -> Any:
        above = mp.ncdf(-x)
        return k * above ** (k - 1) * _any_of(mp.ncdf(-x - w) / above, k - 1)

    return _over_normal(smallest, alpha)


def failure(name: str, value: Any, point: dict[str, Any]) -> Any:
    """1 − P* that this value of an integral constant gives, to about 24 digits.

    The parameters mean their decimals, and the value means its bits.
    """
    value, sizes, m = mp.mpf(value), point.get("sizes"), point.get("m", 1)
    k = len(sizes) if sizes else point["k"]
    df, alpha = mp.mpf(str(point.get("df", math.inf))), mp.mpf(str(point["alpha"]))
    if name in ("rinott", "gsp"):
        return (_rinott if name == "rinott" else _gsp)(value, k, df, alpha)
    if name == "variance-subset":
        return _variances(value, k, df, alpha, point["goal"])
    if name == "screening-t":
        tail = _tails(value, df)[0]
        return _any_of(tail, k - 1) if point["independent"] else tail * (k - 1)
    if name == "tukey":
        return _over_variance(lambda x: _range(value * mp.sqrt(x), k, alpha), df, alpha)
    if name in ("bechhofer", "multivariate-t", "dunnett"):
        rhos = Counter({mp.mpf(str(point.get("rho", 0.5))): k - 1})
        if sizes:
            rhos = Counter(mp.mpf(size) / (size + sizes[0]) for size in sizes[1:])
        sides = point.get("sides", 1)
        return _over_variance(lambda x: _largest(value * mp.sqrt(x), rhos, sides, alpha), df, alpha)
    return _student(value, k, df, alpha, m, m if name == "koenig-law-h3" else 1)
