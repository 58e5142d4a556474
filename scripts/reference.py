"""A slow second opinion that shares no code, rule or rearrangement with the package.

The defining integrals are taken as they are written, by Gauss-Legendre panels that are bisected
until they agree. The closed forms are typed in naively and evaluated with 80 digits.
"""

import math
from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np
import reference_digits
from scipy import special

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(20)


def _panels(low: Any, high: Any) -> tuple[Any, Any]:
    half = (high - low)[:, None] / 2
    return low[:, None] + half * (1 + _NODES), half * _WEIGHTS


def _fixed(edges: Any) -> tuple[Any, Any]:
    nodes, weights = _panels(edges[:-1], edges[1:])
    return nodes.ravel(), weights.ravel()


def _adaptive(function: Callable[[Any], Any], edges: Any, size: float) -> float:
    """The integral over the edges, of which about `size` is expected."""

    def sums(low: Any, high: Any) -> Any:
        nodes, weights = _panels(low, high)
        return np.array([function(x) @ w for x, w in zip(nodes, weights, strict=True)])

    low, high, kept = edges[:-1], edges[1:], []
    whole = sums(low, high)
    for _ in range(40):
        middle = (low + high) / 2
        left, right = sums(low, middle), sums(middle, high)
        good = abs(left + right - whole) <= 1e-16 * size + 1e-13 * abs(whole)
        kept += [*left[good], *right[good]]
        if good.all():
            return math.fsum(kept)
        low, high = np.r_[low[~good], middle[~good]], np.r_[middle[~good], high[~good]]
        whole = np.r_[left[~good], right[~good]]
    raise ArithmeticError("the reference did not converge")


def _chi_square(df: float, width: float) -> tuple[Any, Callable[[Any], Any]]:
    """Panel edges in ln(χ²/ν), and the density there."""
    spread = math.sqrt(2 / df)
    low, high = -14 * spread - 190 / df, min(14 * spread, math.log(1 + 14 * spread + 100 / df))
    edges = np.linspace(low, high, math.ceil((high - low) / (width * min(1, 2 * spread))) + 1)

    def shape(u: Any) -> Any:
        # u − (e^u − 1) by its series where it cancels, since a large ν magnifies the rounding.
        series = -sum(u**n / math.factorial(n) for n in range(11, 1, -1))
        return np.exp(df / 2 * np.where(abs(u) < 0.1, series, u - np.expm1(u)))

    nodes, weights = _fixed(np.linspace(low, high, 8 * len(edges)))
    total = math.fsum(shape(nodes) * weights)
    return edges, lambda u: shape(u) / total


def _any_of(q: Any, count: int) -> Any:
    return -np.expm1(count * np.log1p(-np.minimum(q, 1)))


def _rinott(h: float, k: int, df: float, alpha: float) -> float:
    if df == math.inf:
        return float(_any_of(special.ndtr(-h / math.sqrt(2)), k - 1))
    edges, density = _chi_square(df, 1.5)
    u, weights = _fixed(edges)
    weights = weights * density(u)

    def outer(v: Any) -> Any:
        tails = special.ndtr(-h / np.sqrt(np.exp(-v)[:, None] + np.exp(-u)))
        return _any_of((tails * weights).sum(axis=1), k - 1) * density(v)

    return _adaptive(outer, edges, alpha)


def _student(h: float, k: int, df: float, alpha: float, m: int, best: int) -> float:
    """The chance that m systems miss one of the `best` best, where `best` is 1 or m."""

    def cdf(t: Any) -> Any:
        return special.ndtr(t) if df == math.inf else special.stdtr(df, t)

    def shape(t: Any) -> Any:
        return np.exp(-t * t / 2 if df == math.inf else -(df + 1) / 2 * np.log1p(t * t / df))

    def integrand(t: Any, s: Any) -> Any:
        if best == 1:
            upper, lower = special.betainc(m, k - m, cdf(-s)), special.betaincc(k - m, m, cdf(s))
            return np.where(s > 0, upper, lower) * shape(t)
        return m * _any_of(cdf(-s), k - m) * np.exp((m - 1) * np.log1p(-cdf(t))) * shape(t)

    steps = np.r_[np.arange(1, 32) / 2, 2.0 ** np.arange(4, 140)]
    edges = np.r_[-steps[::-1], 0, steps]
    total = _adaptive(shape, edges, 1)
    # Left of −h/2 the variable is s = t + h, since t cannot resolve a unit step beside a huge h.
    centre = special.stdtrit(min(df, 1e9), 1 - m / k)
    near = centre + (1 + abs(centre)) / math.sqrt(min(m, k - m)) * np.arange(-12, 13) / 2
    in_t, in_s = np.unique(np.r_[edges, near - h]), np.unique(np.r_[edges, near])
    right = _adaptive(lambda t: integrand(t, t + h), np.r_[-h / 2, in_t[in_t > -h / 2]], alpha)
    left = _adaptive(lambda s: integrand(s - h, s), np.r_[in_s[in_s < h / 2], h / 2], alpha)
    return (left + right) / total


def _equicoordinate(g: float, k: int, df: float, alpha: float, rho: float, sides: int) -> float:
    common, own = math.sqrt(rho), math.sqrt(1 - rho)
    width = min(1, 2 * own / (common + 1e-9) / math.sqrt(1 + 2 * math.log(k)))
    x, weights = _fixed(np.linspace(-12, 12, math.ceil(24 / width) + 1))
    weights = weights * np.exp(-x * x / 2) / math.sqrt(2 * math.pi)

    def normal(z: Any) -> Any:
        tails = special.ndtr((-z[:, None] - common * x) / own)
        if sides == 2:
            tails += special.ndtr((-z[:, None] + common * x) / own)
        return (_any_of(tails, k - 1) * weights).sum(axis=1)

    return _studentized(normal, g, df, alpha)


def _studentized(normal: Callable[[Any], Any], g: float, df: float, alpha: float) -> float:
    if df == math.inf:
        return float(normal(np.array([g]))[0])
    edges, density = _chi_square(df, 3)
    return _adaptive(lambda u: normal(g * np.exp(u / 2)) * density(u), edges, alpha)


def _tukey(q: float, k: int, df: float, alpha: float) -> float:
    """Over the smallest variable, x: the range passes w unless all the others are below x + w."""
    x, weights = _fixed(np.linspace(-13, 13, 53 + 26 * (k > 100)))
    weights = (
        weights * np.exp((k - 1) * special.log_ndtr(-x) - x * x / 2) * k / math.sqrt(2 * math.pi)
    )

    def normal(w: Any) -> Any:
        return _any_of(special.ndtr(-x - w[:, None]) / special.ndtr(-x), k - 1) @ weights

    return _studentized(normal, q, df, alpha)


def _dunnett(d: float, sizes: list[int], df: float, alpha: float, sides: int) -> float:
    control, others = sizes[0], np.array(sizes[1:])[:, None, None]
    common, own = np.sqrt(others / (others + control)), np.sqrt(control / (others + control))
    width = min(1, 2 * (own / common).min() / math.sqrt(1 + 2 * math.log(len(sizes))))
    x, weights = _fixed(np.linspace(-12, 12, math.ceil(24 / width) + 1))
    weights = weights * np.exp(-x * x / 2) / math.sqrt(2 * math.pi)

    def normal(z: Any) -> Any:
        tails = sum(
            special.ndtr((side * common * x - z[:, None]) / own) for side in (1, -1)[:sides]
        )
        return -np.expm1(np.log1p(-np.minimum(tails, 1)).sum(axis=0)) @ weights

    return _studentized(normal, d, df, alpha)


def _gsp(eta: float, k: int, df: float, alpha: float) -> float:
    """The smaller of two χ² variables has twice the density of one, times its upper tail."""
    edges, density = _chi_square(df, 0.5)
    u, weights = _fixed(edges)
    weights = weights * density(u) * special.gammaincc(df / 2, df / 2 * np.exp(u))
    tails = 2 * special.ndtr(-eta * np.sqrt(df * np.exp(u)))
    return float(_any_of(math.fsum(tails * weights) / math.fsum(weights), k - 1))


def _screening(t: float, k: int, df: float, alpha: float, independent: bool) -> float:
    """Student's tail as the mean of a normal one."""
    tail = _studentized(lambda z: special.ndtr(-z), t, df, alpha / k)
    return float(_any_of(tail, k - 1)) if independent else tail * (k - 1)


def _variances(c: float, k: int, df: float, alpha: float, goal: str) -> float:
    edges, density = _chi_square(df, 1.5)

    def lost(u: Any) -> Any:
        x = df / 2 * np.exp(u)
        if goal == "largest":
            return _any_of(special.gammaincc(df / 2, x / c), k - 1) * density(u)
        return _any_of(special.gammainc(df / 2, x * c), k - 1) * density(u)

    return _adaptive(lost, edges, alpha)


def failure(name: str, value: float, point: dict[str, Any]) -> float:
    """1 − P* that this value of an integral constant gives."""
    sizes = point.get("sizes")
    shared = (value, len(sizes) if sizes else point["k"], point.get("df", math.inf), point["alpha"])
    m = point.get("m", 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        if name == "rinott":
            return _rinott(*shared)
        if name in ("tukey", "gsp"):
            return (_tukey if name == "tukey" else _gsp)(*shared)
        if name == "variance-subset":
            return _variances(*shared, point["goal"])
        if name == "screening-t":
            return _screening(*shared, point["independent"])
        if sizes:
            return _dunnett(value, sizes, *shared[2:], point["sides"])
        if name in ("bechhofer", "multivariate-t", "dunnett"):
            return _equicoordinate(*shared, point.get("rho", 0.5), point.get("sides", 1))
        return _student(*shared, m, m if name == "koenig-law-h3" else 1)


def _closed_form(name: str, value: float, point: dict[str, Any]) -> Any:
    given = {key: mpmath.mpf(str(number)) for key, number in point.items() if key != "independent"}
    k, alpha = given["k"], given["alpha"]
    df = min(given["df"], mpmath.mpf(10) ** 40)
    if name == "paulson":
        growth = ((k - 1) / alpha) ** (2 / df) - 1
        return df * given["variance"] * growth / (2 * given["delta"] * 3 / 4)
    if name == "feasibility":
        each = 1 - (1 - alpha) ** (1 / k) if point["independent"] else alpha / k
        return ((2 * each / given["constraints"]) ** (-2 / df) - 1) / 2 if value else 0
    c = point["c"]
    beta = 1 - (1 - alpha) ** (1 / (k - 1)) if point["independent"] else alpha / (k - 1)
    scale = 1 if name == "kn" else 2 * c * df

    def equation(ratio: Any) -> Any:
        eta = value * ratio / scale
        terms = [
            (-1) ** (i + 1) * (1 - (i == c) / 2) * (1 + 2 * eta * (2 * c - i) * i / c) ** (-df / 2)
            for i in range(1, c + 1)
        ]
        return sum(terms) / beta - 1

    return value * mpmath.findroot(equation, (1, 1 + 1e-9), tol=1e-50) if value else 0


def distance(name: str, value: float, point: dict[str, Any], digits: bool = False) -> float:
    """How far `value` is from the true constant, by one Newton step from it.

    With `digits`, an integral is taken in mpmath. Its slope still comes from doubles.
    """
    if name in ("kn", "kn-h-squared", "paulson", "feasibility"):
        with mpmath.workdps(80):
            return float(abs(_closed_form(name, value, point) - value))
    if name == "gsp" and point["df"] == math.inf:
        return value
    if name == "variance-subset" and point["df"] == math.inf:
        return abs(value - 1)
    if name == "variance-subset":
        step = 1e-5 * value * point["df"] ** -0.5
    else:
        step = 1e-5 * (value + (point["df"] ** -0.5 if name == "gsp" else 1))
    here, there = failure(name, value, point), failure(name, value + step, point)
    excess = math.log(here / point["alpha"])
    if digits:
        mp = reference_digits.mp
        excess = mp.log(reference_digits.failure(name, value, point) / mp.mpf(str(point["alpha"])))
    return abs(float(excess) * step / math.log(there / here))
