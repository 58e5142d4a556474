"""The constants for selecting by variance."""

from typing import Generic, Required, Unpack, overload

from rsconstants.api.solving import real_value, whole_value
from rsconstants.api.types import Counts, Floats, Many, Scalar, Systems, T, TwoStage
from rsconstants.constants.families.variances import GOAL

__all__ = ["variance_n", "variance_subset_c"]


class _Subset(TwoStage[T], Generic[T], total=False):
    goal: str | T


class _Size(Systems[T], Generic[T], total=False):
    sd_ratio: Required[T]
    goal: str | T


@overload
def variance_subset_c(**given: Unpack[_Subset[Scalar]]) -> float: ...
@overload
def variance_subset_c(**given: Unpack[_Subset[Many]]) -> Floats: ...
def variance_subset_c(
    *,
    k: Many,
    n0: Many | None = None,
    df: Many | None = None,
    pstar: Many | None = None,
    alpha: Many | None = None,
    goal: Many = GOAL,
) -> float | Floats:
    """The c that keeps a subset with the smallest, or the largest, of k normal variances.

    With G and g the distribution and density of χ²(ν), and ν = n0 − 1, it solves
    ∫ (1 − G(cx))^(k−1) g(x) dx = P* for the `goal` "smallest", and ∫ G(x/c)^(k−1) g(x) dx = P* for
    "largest". c is at most 1, a smaller c is the safe one, and its error is relative. P* must
    exceed 1/k. Gupta and Sobel (1962); Gupta (1963).

    >>> round(variance_subset_c(k=5, df=10, pstar=0.95), 12)
    0.225036279226
    """
    return real_value("variance-subset", k=k, n0=n0, df=df, pstar=pstar, alpha=alpha, goal=goal)


@overload
def variance_n(**given: Unpack[_Size[Scalar]]) -> int: ...
@overload
def variance_n(**given: Unpack[_Size[Many]]) -> Counts: ...
def variance_n(
    *,
    k: Many,
    sd_ratio: Many,
    pstar: Many | None = None,
    alpha: Many | None = None,
    goal: Many = GOAL,
) -> int | Counts:
    """The sample size of each system, for selecting the smallest or the largest variance.

    It is the least n at which the integral of `variance_subset_c` reaches P*, with ν = n − 1 and
    c = 1/`sd_ratio`². It needs P* > 1/k and n ≤ 1,000,000. Bechhofer and Sobel (1954).

    >>> variance_n(k=4, sd_ratio=1.5, pstar=0.95, goal="largest")
    28
    """
    return whole_value("variance-n", k=k, sd_ratio=sd_ratio, pstar=pstar, alpha=alpha, goal=goal)
