"""Which claim defines each constant, and the attempts to settle it."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction

from flint import ctx

from rsconstants._errors import ConvergenceError, DomainError
from rsconstants.proofs import normal_means, paulson, sequential, two_stage, variances
from rsconstants.proofs.bernoulli import bernoulli
from rsconstants.proofs.claims import Claim, Exact, Root, Size
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.gsp import gsp
from rsconstants.proofs.multinomial import multinomial
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.rinott import rinott

CLAIMS: dict[str, Callable[[Problem], Claim | Exact]] = {
    "rinott": rinott,
    "dudewicz-dalal": two_stage.best_in_subset,
    "koenig-law": two_stage.best_in_subset,
    "koenig-law-h3": two_stage.m_best,
    "screening-t": two_stage.screening_t,
    "bechhofer": normal_means.largest_contrast,
    "multivariate-t": normal_means.largest_contrast,
    "dunnett": normal_means.largest_contrast,
    "tukey": normal_means.tukey,
    "bechhofer-n": normal_means.bechhofer_size,
    "kn": sequential.kn_eta,
    "kn-h-squared": sequential.kn_h_squared,
    "feasibility": sequential.feasibility,
    "gsp": gsp,
    "paulson": paulson.paulson,
    "paulson-n0": paulson.first_stage,
    "paulson-bounds": paulson.bound,
    "variance-subset": variances.subset,
    "variance-n": variances.size,
    "multinomial-n": multinomial,
    "bernoulli-n": bernoulli,
}

# Just under the promise of 1e-12, so that the whole interval is within 2e-12 of either end.
HALF_WIDTH = Fraction(99, 10**14)
# The constants whose error is relative even below 1, since they may be tiny.
_RELATIVE = {"variance-subset"}
_DIGITS = 16
"""Of the ends of an interval, which are rounded outwards."""
# Past this, a df that was worked out from n0 in doubles may not be the one that was meant.
_MOST_DF = 10**15


class Prover:
    """Proves values one after another, and keeps the work that they can share."""

    def __init__(self) -> None:
        self._efforts: dict[int, Effort] = {}

    def enclose(self, name: str, problem: Problem, value: Decimal) -> tuple[Decimal, Decimal]:
        """Return an interval around `value` that is proven to hold the constant.

        Its ends are equal for a sample size, and for a constant that is known exactly.

        Raises:
            ConvergenceError: if the constant is outside it, or the balls cannot tell.
            DomainError: if the proof would take over about a minute.
        """
        if problem.df is not None and problem.df > _MOST_DF:
            raise DomainError(
                f"a proof takes at most {_MOST_DF:.0e} degrees of freedom, or infinitely many."
            )
        with ctx.workprec(_precision(64, problem)):
            claim = CLAIMS[name](problem)
        if isinstance(claim, Exact):
            lower = upper = Decimal(claim.value)
            verdict: bool | None = value == claim.value
        elif value.is_finite():
            lower, upper = _interval(name, claim, value)
            verdict = self._settle(claim, problem, Fraction(lower), Fraction(upper))
        else:
            verdict = False
        if verdict is None:
            raise ConvergenceError(
                f"{name} = {value} could be neither proven nor disproven: the bounds stayed "
                "too wide at the highest precision that is tried."
            )
        if not verdict:
            raise ConvergenceError(
                f"{name} = {value} is disproven: the true value is further from it than is "
                "promised. Please report this, with the parameters."
            )
        return lower, upper

    def _settle(
        self, claim: Claim, problem: Problem, lower: Fraction, upper: Fraction
    ) -> bool | None:
        for bits in claim.efforts(problem):
            effort = self._efforts.setdefault(bits, Effort(bits))
            with ctx.workprec(_precision(bits, problem)):
                verdict = claim.within(lower, upper, effort)
            if verdict is not None:
                return verdict
        return None


def _precision(bits: int, problem: Problem) -> int:
    """Return a precision at which rounding is far below the tolerance.

    Sums of millions of terms lose some 20 bits, a k-th power loses those of k, and the
    logarithm of a variance's density those of df.
    """
    df = 1 if problem.df is None else math.ceil(problem.df)
    return bits + 40 + problem.k.bit_length() + df.bit_length()


def _interval(name: str, claim: Claim, value: Decimal) -> tuple[Decimal, Decimal]:
    if isinstance(claim, Size):
        return value, value
    centre = Fraction(value)
    reach = HALF_WIDTH * (abs(centre) if name in _RELATIVE else max(Fraction(1), abs(centre)))
    lower, upper = centre - reach, centre + reach
    if isinstance(claim, Root):  # every root is positive, and its equation holds only there
        if centre <= 0:
            raise ConvergenceError(f"{name} = {value} cannot be proven: it must be above 0.")
        lower = max(lower, centre / 2)
    return _rounded(lower, ROUND_CEILING), _rounded(upper, ROUND_FLOOR)


def _rounded(number: Fraction, rounding: str) -> Decimal:
    return Context(prec=_DIGITS, rounding=rounding).divide(number.numerator, number.denominator)
