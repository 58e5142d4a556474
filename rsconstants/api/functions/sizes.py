"""Sample sizes for selecting in one stage. Each is the least n that reaches P*, exactly."""

from typing import Generic, Required, Unpack, overload

from rsconstants.api.solving import whole_value
from rsconstants.api.types import Counts, Many, Scalar, Systems, T
from rsconstants.constants.families.counts import SIGMA

__all__ = ["bechhofer_n", "bernoulli_n", "multinomial_n"]


class _Difference(Systems[T], Generic[T]):
    delta: Required[T]


class _Normal(_Difference[T], Generic[T], total=False):
    sigma: T


class _Bernoulli(_Difference[T], Generic[T], total=False):
    p: T | None


class _Ratio(Systems[T], Generic[T]):
    theta: Required[T]


@overload
def bechhofer_n(**given: Unpack[_Normal[Scalar]]) -> int: ...
@overload
def bechhofer_n(**given: Unpack[_Normal[Many]]) -> Counts: ...
def bechhofer_n(
    *,
    k: Many,
    delta: Many,
    pstar: Many | None = None,
    alpha: Many | None = None,
    sigma: Many = SIGMA,
) -> int | Counts:
    """The sample size of each system, for selecting the best mean with a known common σ.

    n = ⌈2(Zσ/δ)²⌉, with Z of `bechhofer_z`, up to 10¹⁸. P* must exceed 1/k. Bechhofer (1954).

    >>> bechhofer_n(k=4, pstar=0.99, delta=0.2)
    361
    """
    return whole_value("bechhofer-n", k=k, delta=delta, pstar=pstar, alpha=alpha, sigma=sigma)


@overload
def multinomial_n(**given: Unpack[_Ratio[Scalar]]) -> int: ...
@overload
def multinomial_n(**given: Unpack[_Ratio[Many]]) -> Counts: ...
def multinomial_n(
    *, k: Many, theta: Many, pstar: Many | None = None, alpha: Many | None = None
) -> int | Counts:
    """The total number of trials, for selecting the likeliest of k cells.

    It is the least n that reaches P* when the probabilities are as θ : 1 : … : 1, with ties broken
    at random. It needs θ > 1, P* > 1/k, k ≤ 1,000 and n ≤ 20,000. Bechhofer, Elmaghraby and Morse
    (1959).

    >>> multinomial_n(k=3, theta=1.4, pstar=0.95)
    185
    """
    return whole_value("multinomial-n", k=k, theta=theta, pstar=pstar, alpha=alpha)


@overload
def bernoulli_n(**given: Unpack[_Bernoulli[Scalar]]) -> int: ...
@overload
def bernoulli_n(**given: Unpack[_Bernoulli[Many]]) -> Counts: ...
def bernoulli_n(
    *,
    k: Many,
    delta: Many,
    pstar: Many | None = None,
    alpha: Many | None = None,
    p: Many | None = None,
) -> int | Counts:
    """The number of trials of each system, for selecting the largest probability of success.

    It is the least n that reaches P* when one probability is p and the rest p − δ, with ties
    broken at random. Without `p`, it holds at the worst p. It needs 0 < δ ≤ p ≤ 1, P* > 1/k,
    k ≤ 1,000 and n ≤ 20,000. Sobel and Huyett (1957).

    >>> bernoulli_n(k=4, delta=0.1, pstar=0.95)
    212
    >>> bernoulli_n(k=4, delta=0.1, p=0.9, pstar=0.95)
    108
    """
    return whole_value("bernoulli-n", k=k, delta=delta, pstar=pstar, alpha=alpha, p=p)
