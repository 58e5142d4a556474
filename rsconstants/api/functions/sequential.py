"""The constants of sequential procedures."""

from typing import Generic, Required, Unpack, overload

from rsconstants.api.solving import real_value, solve, whole_value
from rsconstants.api.types import Counts, Floats, Many, Scalar, Systems, T, TwoStage
from rsconstants.constants.families.feasibility import CONSTRAINTS
from rsconstants.constants.families.kn import C
from rsconstants.constants.families.three_way import PaulsonBounds
from rsconstants.constants.usual import INDEPENDENT

__all__ = ["feasibility_eta", "kn_eta", "kn_h_squared", "paulson_a", "paulson_bounds", "paulson_n0"]


class _KN(TwoStage[T], Generic[T], total=False):
    c: T
    independent: T


class _Feasibility(TwoStage[T], Generic[T], total=False):
    constraints: T
    independent: T


class _Paulson(TwoStage[T], Generic[T], total=False):
    delta: Required[T]
    variance: Required[T]
    lam: T | None


class _Variances(Systems[T], Generic[T], total=False):
    sd_ratio: Required[T]
    alpha_k: T | None
    lam: T | None


class _Bounds(_Variances[T], Generic[T], total=False):
    delta: Required[T]
    r: Required[T]
    variance: Required[T]
    d: T | None


@overload
def kn_eta(**given: Unpack[_KN[Scalar]]) -> float: ...
@overload
def kn_eta(**given: Unpack[_KN[Many]]) -> Floats: ...
def kn_eta(
    *,
    k: Many,
    n0: Many | None = None,
    df: Many | None = None,
    pstar: Many | None = None,
    alpha: Many | None = None,
    c: Many = C,
    independent: Many = INDEPENDENT,
) -> float | Floats:
    """Kim and Nelson's η, for fully sequential selection.

    It solves Σ_{l=1..c} (−1)^(l+1) (1 − ½[l = c]) (1 + 2η(2c − l)l/c)^(−ν/2) = β, with ν = n0 − 1.
    β is α/(k − 1), which allows common random numbers, or 1 − (1 − α)^(1/(k−1)) if `independent`.
    `c` is a whole number up to 10,000, and P* must exceed 1/k. Kim and Nelson (2001).

    >>> round(kn_eta(k=6, n0=20, pstar=0.95), 12)
    0.254760132695
    """
    return real_value(
        "kn", k=k, n0=n0, df=df, pstar=pstar, alpha=alpha, c=c, independent=independent
    )


@overload
def kn_h_squared(**given: Unpack[_KN[Scalar]]) -> float: ...
@overload
def kn_h_squared(**given: Unpack[_KN[Many]]) -> Floats: ...
def kn_h_squared(
    *,
    k: Many,
    n0: Many | None = None,
    df: Many | None = None,
    pstar: Many | None = None,
    alpha: Many | None = None,
    c: Many = C,
    independent: Many = INDEPENDENT,
) -> float | Floats:
    """Kim and Nelson's h², the form of η that goes straight into the bound.

    h² = 2cην, with the conventions and domain of `kn_eta`. It stays finite at ν = ∞, where η is 0.
    Kim and Nelson (2001).

    >>> round(kn_h_squared(k=6, n0=20, pstar=0.95), 11)
    9.68088504241
    """
    return real_value(
        "kn-h-squared", k=k, n0=n0, df=df, pstar=pstar, alpha=alpha, c=c, independent=independent
    )


@overload
def paulson_a(**given: Unpack[_Paulson[Scalar]]) -> float: ...
@overload
def paulson_a(**given: Unpack[_Paulson[Many]]) -> Floats: ...
def paulson_a(
    *,
    k: Many,
    delta: Many,
    variance: Many,
    n0: Many | None = None,
    df: Many | None = None,
    pstar: Many | None = None,
    alpha: Many | None = None,
    lam: Many | None = None,
) -> float | Floats:
    """Paulson's a, for sequential selection under a common variance.

    a = σ² ln((k − 1)/α)/(δ − λ). With an estimate S² on ν degrees of freedom (`df`, or k(n0 − 1)
    pooled), a = νS² (((k − 1)/α)^(2/ν) − 1)/(2(δ − λ)). `variance` is σ² or S², and `lam` is λ:
    δ/4 by default. It needs 0 < λ < δ and P* > 1/k. Paulson (1964).

    >>> round(paulson_a(k=6, pstar=0.95, delta=1, variance=1), 11)
    6.14022691465
    """
    return real_value(
        "paulson",
        k=k,
        delta=delta,
        variance=variance,
        n0=n0,
        df=df,
        pstar=pstar,
        alpha=alpha,
        lam=lam,
    )


@overload
def paulson_n0(**given: Unpack[_Variances[Scalar]]) -> int: ...
@overload
def paulson_n0(**given: Unpack[_Variances[Many]]) -> Counts: ...
def paulson_n0(
    *,
    k: Many,
    sd_ratio: Many,
    pstar: Many | None = None,
    alpha: Many | None = None,
    alpha_k: Many | None = None,
    lam: Many | None = None,
) -> int | Counts:
    """The first-stage size of Paulson's three-way test of variances.

    n0 = ⌈1 − ln α_K/ln λ⌉ + 1. By default α_K = α/(k(k − 1)) and λ = 1 + 0.7(R − 1), where R is
    `sd_ratio`: the smallest ratio of standard deviations worth detecting. It needs 1 < λ < R² and
    P* > 1/k. Paulson (1964), as stated by Batur and Choobineh (2010).

    >>> paulson_n0(k=2, pstar=0.95, sd_ratio=1.1)
    57
    """
    return whole_value(
        "paulson-n0", k=k, sd_ratio=sd_ratio, pstar=pstar, alpha=alpha, alpha_k=alpha_k, lam=lam
    )


@overload
def paulson_bounds(**given: Unpack[_Bounds[Scalar]]) -> PaulsonBounds[float]: ...
@overload
def paulson_bounds(**given: Unpack[_Bounds[Many]]) -> PaulsonBounds[Floats]: ...
def paulson_bounds(
    *,
    k: Many,
    delta: Many,
    sd_ratio: Many,
    r: Many,
    variance: Many,
    pstar: Many | None = None,
    alpha: Many | None = None,
    alpha_k: Many | None = None,
    d: Many | None = None,
    lam: Many | None = None,
) -> PaulsonBounds[float] | PaulsonBounds[Floats]:
    """The four bounds of Paulson's three-way tests at stage r, as a named tuple.

    With p = α_K^(1/(r−1)) and q = (α_K/2)^(1/(r−1)):

        mean_inner     = r(δ − d) − variance·(r − 1)(p⁻² − 1)/(4d)
        mean_outer     = rd + variance·(r − 1)(q⁻² − 1)/(4d)
        variance_inner = λ(λ − p)/(λp − 1)
        variance_outer = (λq − 1)/(λ(λ − q))

    `mean_inner` and `mean_outer` bound a sum of r differences that each have this `variance`.
    `variance_inner` and `variance_outer` multiply a sample variance ratio; they are ∞ and 0 until
    r is large enough to decide. `d` is 3δ/8 by default; α_K and λ are as in `paulson_n0`. It needs
    r ≥ 2, 0 < d < δ and P* > 1/k. Paulson (1964), as stated by Batur and Choobineh (2010).

    >>> bounds = paulson_bounds(k=2, pstar=0.95, delta=0.1, sd_ratio=1.1, r=1000, variance=2)
    >>> round(bounds.mean_outer, 9)
    154.868115882
    """
    bounds: PaulsonBounds[float] | PaulsonBounds[Floats] = solve(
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
    return bounds


@overload
def feasibility_eta(**given: Unpack[_Feasibility[Scalar]]) -> float: ...
@overload
def feasibility_eta(**given: Unpack[_Feasibility[Many]]) -> Floats: ...
def feasibility_eta(
    *,
    k: Many,
    n0: Many | None = None,
    df: Many | None = None,
    pstar: Many | None = None,
    alpha: Many | None = None,
    constraints: Many = CONSTRAINTS,
    independent: Many = INDEPENDENT,
) -> float | Floats:
    """The η for deciding sequentially which of k systems meet constraints on their means.

    η = ((2β)^(−2/ν) − 1)/2, with ν = n0 − 1. For s `constraints`, β is α/(ks), which allows common
    random numbers, or (1 − (1 − α)^(1/k))/s if `independent`. k may be 1, and β must be below ½.
    Andradóttir and Kim (2010); Batur and Kim (2010).

    >>> round(feasibility_eta(k=10, n0=20, pstar=0.95, constraints=3), 12)
    0.411422215481
    """
    return real_value(
        "feasibility",
        k=k,
        n0=n0,
        df=df,
        pstar=pstar,
        alpha=alpha,
        constraints=constraints,
        independent=independent,
    )
