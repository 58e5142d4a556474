"""The least n at which a chance of failure, which never rises with n, is at most α."""

import decimal
import math
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from rsconstants._errors import DomainError, keyword, setting
from rsconstants.constants.case import Case, complement, show
from rsconstants.constants.decimals import exact
from rsconstants.constants.families.counts import MOST_TRIALS
from rsconstants.constants.families.equicoordinate import Z

DEPTH = 40.0
"""Counts with a chance below e^−40 are left out: a double cannot show them beside 1."""
_DOUBT = 1e-9
"""Above the relative error of a sum in doubles. Closer than this to α is a near tie."""


class Search(NamedTuple):
    """The `Method` of a sample size."""

    failure: Callable[[Case, int], float]
    settle: Callable[[Case, int], Decimal]
    """The same, to the digits of the decimal context."""
    effect: Callable[[Case], float]
    """The δ/σ of the normal problem that is about as hard."""
    gap: str
    """The parameter that says how far the best leads."""
    most: int = MOST_TRIALS

    def _reaches(self, case: Case, n: int, failure: float) -> bool:
        if abs(failure - case.alpha) > _DOUBT * case.alpha:
            return failure < case.alpha
        digits = 40 + len(str(exact(case.alpha).denominator))
        with decimal.localcontext(decimal.Context(digits + 20, Emin=-(10**9), Emax=10**9)):
            # What agrees to this many digits is equal, and equal reaches P*.
            return self.settle(case, n) <= as_decimal(case.alpha) + Decimal(10) ** -digits

    def value(self, case: Case) -> tuple[int, float]:
        z = Z.method.value(case._replace(own=Z.own))[0]
        n = math.ceil(min(2 * (z / self.effect(case)) ** 2, self.most)) or 1
        # It fails at `low` and reaches at `high`. The logarithm of the failure is nearly straight.
        low, high, steps = 0, self.most + 1, 0
        before = 0, math.log((case.k - 1) / case.k / case.alpha)
        while high - low > 1:
            failure = self.failure(case, n)
            low, high = (low, n) if self._reaches(case, n, failure) else (n, high)
            excess, steps = math.log(max(failure, 1e-300) / case.alpha), steps + 1
            slope, before = (excess - before[1]) / (n - before[0]), (n, excess)
            ahead = n - excess / slope if slope < -1e-12 else n + math.copysign(2, excess)
            if steps > 8 and steps % 2:  # The secant is slow here: halve the bracket in turn.
                ahead = min((low + high) / 2, 2 * n)
            n = max(low + 1, min(high - 1, math.ceil(ahead)))
        if high > self.most:
            name = self.gap
            raise DomainError(
                f"{setting(name, show(getattr(case.own, name)))} is not allowed with k = {case.k} "
                f"and P* = {show(complement(case.alpha))}: n would be over {self.most:,}, which "
                f"is the limit. Choose a larger {keyword(name)}."
            )
        return high, 0.0

    def precise(self, case: Case, digits: int) -> tuple[int, float]:
        return self.value(case)

    def together(self, cases: Sequence[Case]) -> Iterator[tuple[int, float, float]]:
        return iter(())

    def achieved(
        self, cases: Sequence[Case], values: Sequence[float]
    ) -> Iterator[tuple[int, float]]:
        for at, (case, n) in enumerate(zip(cases, values, strict=True)):
            if n > self.most:
                raise DomainError(
                    f"{setting('value', show(n))} is not allowed: n is at most {self.most:,}."
                )
            yield at, 1 - self.failure(case, int(n)) if n >= 1 else 1 / case.k


def as_decimal(number: float) -> Decimal:
    ratio = exact(number)
    return Decimal(ratio.numerator) / ratio.denominator
