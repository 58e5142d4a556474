"""A function for each constant.

Give exactly one of `n0` and `df`, and one of `pstar` and `alpha`. Scalars give a Python number;
arrays broadcast and give an array. The error is at most 1e-12, relative (absolute below 1).
"""

from typing import TYPE_CHECKING, Any, TypeAlias

from rsconstants._functions.general import solve

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    Numbers: TypeAlias = ArrayLike
else:
    Numbers = Any


def rinott_h(
    *,
    k: Numbers,
    n0: Numbers | None = None,
    df: Numbers | None = None,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
) -> Any:
    """Rinott's h, for selecting the best of k systems in two stages.

    It solves E_Y[(E_X Φ(h/√(1/X + 1/Y)))^(k−1)] = P*, where X and Y are independent χ²(ν)/ν
    variables and ν = n0 − 1. P* must exceed 1/k. Rinott (1978).

    >>> round(rinott_h(k=10, n0=20, pstar=0.95), 11)
    3.87527663565
    >>> rinott_h(k=[2, 5, 10], n0=20, pstar=0.95).round(3).tolist()
    [2.452, 3.385, 3.875]
    """
    return solve("rinott", k=k, n0=n0, df=df, pstar=pstar, alpha=alpha).value


def dudewicz_dalal_h1(
    *,
    k: Numbers,
    n0: Numbers | None = None,
    df: Numbers | None = None,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
) -> Any:
    """Dudewicz and Dalal's h1, for selecting the best of k systems by weighted means.

    It solves ∫ F(t + h)^(k−1) f(t) dt = P*, where F and f are Student's on ν = n0 − 1 degrees of
    freedom. P* must exceed 1/k. Dudewicz and Dalal (1975).

    >>> round(dudewicz_dalal_h1(k=5, n0=20, pstar=0.90), 11)
    2.74709258184
    """
    return solve("dudewicz-dalal", k=k, n0=n0, df=df, pstar=pstar, alpha=alpha).value


def koenig_law_h2(
    *,
    k: Numbers,
    m: Numbers,
    n0: Numbers | None = None,
    df: Numbers | None = None,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
) -> Any:
    """Koenig and Law's h2, for selecting m systems that include the best.

    It solves ∫ I(F(t + h); k − m, m) f(t) dt = P*, where I is the regularised incomplete beta
    function and ν = n0 − 1. It needs m < k and P* > m/k. Koenig and Law (1985).

    >>> round(koenig_law_h2(k=5, m=3, n0=20, pstar=0.90), 11)
    1.24341370603
    """
    return solve("koenig-law", k=k, m=m, n0=n0, df=df, pstar=pstar, alpha=alpha).value


def koenig_law_h3(
    *,
    k: Numbers,
    m: Numbers,
    n0: Numbers | None = None,
    df: Numbers | None = None,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
) -> Any:
    """Koenig and Law's h3, for selecting exactly the m best systems.

    It solves m ∫ F(t + h)^(k−m) (1 − F(t))^(m−1) f(t) dt = P*, with ν = n0 − 1. It needs m < k
    and P* > 1/C(k, m). Koenig and Law (1985).

    >>> round(koenig_law_h3(k=5, m=3, n0=20, pstar=0.90), 11)
    3.01618639191
    """
    return solve("koenig-law-h3", k=k, m=m, n0=n0, df=df, pstar=pstar, alpha=alpha).value


def bechhofer_z(
    *,
    k: Numbers | None = None,
    dim: Numbers | None = None,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
    rho: Numbers = 0.5,
    sides: Numbers = 1,
) -> Any:
    """Bechhofer's Z: the P* point of the largest of dim = k − 1 equicorrelated normal variables.

    It solves ∫ Φ((Z + √ρ x)/√(1 − ρ))^(k−1) φ(x) dx = P*. With `sides=2` it bounds the largest
    absolute value. Some tables print √2·Z. It needs 0 ≤ ρ < 1. Bechhofer (1954).

    >>> round(bechhofer_z(k=6, pstar=0.95), 11)
    2.23381696087
    """
    return solve("bechhofer", k=k, dim=dim, pstar=pstar, alpha=alpha, rho=rho, sides=sides).value


def multivariate_t_g(
    *,
    k: Numbers | None = None,
    dim: Numbers | None = None,
    n0: Numbers | None = None,
    df: Numbers | None = None,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
    rho: Numbers = 0.5,
    sides: Numbers = 1,
) -> Any:
    """The P* point g of the largest of dim = k − 1 equicorrelated Student variables.

    It solves the equation of `bechhofer_z` with g√Y for Z, averaged over Y = χ²(ν)/ν. From n0,
    ν = (k − 1)(n0 − 1); for a one-way layout give df = k(n − 1). `sides=2` gives Dunnett's
    two-sided points. It needs 0 ≤ ρ < 1. Dunnett (1955); Nelson and Matejcik (1995).

    >>> round(multivariate_t_g(k=5, n0=20, pstar=0.90), 11)
    1.86096384595
    """
    return solve(
        "multivariate-t", k=k, dim=dim, n0=n0, df=df, pstar=pstar, alpha=alpha, rho=rho, sides=sides
    ).value


def kn_eta(
    *,
    k: Numbers,
    n0: Numbers | None = None,
    df: Numbers | None = None,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
    c: Numbers = 1,
    independent: Numbers = False,
) -> Any:
    """Kim and Nelson's η, for fully sequential selection.

    It solves Σ_{l=1..c} (−1)^(l+1) (1 − ½[l = c]) (1 + 2η(2c − l)l/c)^(−ν/2) = β, with ν = n0 − 1.
    β is α/(k − 1), which allows common random numbers, or 1 − (1 − α)^(1/(k−1)) if `independent`.
    P* must exceed 1/k. Kim and Nelson (2001).

    >>> round(kn_eta(k=6, n0=20, pstar=0.95), 12)
    0.254760132695
    """
    return solve(
        "kn", k=k, n0=n0, df=df, pstar=pstar, alpha=alpha, c=c, independent=independent
    ).value


def kn_h_squared(
    *,
    k: Numbers,
    n0: Numbers | None = None,
    df: Numbers | None = None,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
    c: Numbers = 1,
    independent: Numbers = False,
) -> Any:
    """Kim and Nelson's h² = 2cην, with the conventions of `kn_eta`. It stays finite at ν = ∞.

    >>> round(kn_h_squared(k=6, n0=20, pstar=0.95), 11)
    9.68088504241
    """
    return solve(
        "kn-h-squared", k=k, n0=n0, df=df, pstar=pstar, alpha=alpha, c=c, independent=independent
    ).value


def paulson_a(
    *,
    k: Numbers,
    delta: Numbers,
    variance: Numbers,
    n0: Numbers | None = None,
    df: Numbers | None = None,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
    lam: Numbers | None = None,
) -> Any:
    """Paulson's a, for sequential selection under a common variance.

    a = σ² ln((k − 1)/α)/(δ − λ). With an estimate S² on ν degrees of freedom (`df`, or k(n0 − 1)
    pooled), a = νS² (((k − 1)/α)^(2/ν) − 1)/(2(δ − λ)). It needs 0 < λ < δ; `lam` is δ/4 by
    default. Paulson (1964).

    >>> round(paulson_a(k=6, pstar=0.95, delta=1, variance=1), 11)
    6.14022691465
    """
    return solve(
        "paulson",
        k=k,
        delta=delta,
        variance=variance,
        n0=n0,
        df=df,
        pstar=pstar,
        alpha=alpha,
        lam=lam,
    ).value


def paulson_n0(
    *,
    k: Numbers,
    sd_ratio: Numbers,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
    alpha_k: Numbers | None = None,
    lam: Numbers | None = None,
) -> Any:
    """The first-stage size of Paulson's three-way test of variances.

    n0 = ⌈1 − ln α_K/ln λ⌉ + 1. By default α_K = α/(k(k − 1)) and λ = 1 + 0.7(R − 1), where R is
    `sd_ratio`, above 1. Batur and Choobineh (2010).

    >>> paulson_n0(k=2, pstar=0.95, sd_ratio=1.1)
    57
    """
    return solve(
        "paulson-n0", k=k, sd_ratio=sd_ratio, pstar=pstar, alpha=alpha, alpha_k=alpha_k, lam=lam
    ).value


def paulson_bounds(
    *,
    k: Numbers,
    delta: Numbers,
    sd_ratio: Numbers,
    r: Numbers,
    variance: Numbers,
    pstar: Numbers | None = None,
    alpha: Numbers | None = None,
    alpha_k: Numbers | None = None,
    d: Numbers | None = None,
    lam: Numbers | None = None,
) -> Any:
    """The four bounds of Paulson's three-way tests at stage r, as a named tuple.

    `mean_inner` and `mean_outer` bound a sum of r differences that each have this `variance`.
    `variance_inner` and `variance_outer` multiply a sample variance ratio; they are ∞ and 0 until
    r is large enough to decide. `d` is 3δ/8 by default; α_K and λ are as in `paulson_n0`.
    Paulson (1964), as stated by Batur and Choobineh (2010).

    >>> bounds = paulson_bounds(k=2, pstar=0.95, delta=0.1, sd_ratio=1.1, r=1000, variance=2)
    >>> round(bounds.mean_outer, 9)
    154.868115882
    """
    return solve(
        "paulson-bounds",
        k=k,
        delta=delta,
        sd_ratio=sd_ratio,
        r=r,
        variance=variance,
        pstar=pstar,
        alpha=alpha,
        alpha_k=alpha_k,
        d=d,
        lam=lam,
    ).value
