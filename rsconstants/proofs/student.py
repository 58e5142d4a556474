"""Student's distribution in balls, with bounds on its density off the real line."""

from fractions import Fraction
from typing import Protocol

from flint import arb, arb_poly

from rsconstants.proofs.balls import ball, normal_density, normal_tail
from rsconstants.proofs.trapezoid import variance_rule

# Up to here the closed form, of df/2 terms, is quicker than the mean over the variance.
_MOST_DF_IN_CLOSED_FORM = 2000


class Distribution(Protocol):
    """A distribution that is symmetric about 0."""

    cost: float  # of one `cdf`, in evaluations of the normal tail

    def cdf(self, t: arb) -> arb:
        """Return the chance of a value below t."""

    def density(self, t: arb) -> arb:
        """Return the density at t."""

    def largest_density(self, distance: arb, height: arb) -> arb:
        """Bound |density(x + iy)| for |x| >= distance and |y| <= height.

        The bound is finite only if the density is analytic there.
        """


def student(df: Fraction | None, tolerance: arb) -> Distribution:
    """Return Student's distribution, with its `cdf` good to the tolerance."""
    if df is None:
        return _Normal()
    if df.denominator == 1 and df <= _MOST_DF_IN_CLOSED_FORM:
        return _WholeDf(df)
    return _AnyDf(df, tolerance)


class _Normal:
    cost = 1.0

    def cdf(self, t: arb) -> arb:
        return normal_tail(-t)

    def density(self, t: arb) -> arb:
        return normal_density(t)

    def largest_density(self, distance: arb, height: arb) -> arb:
        return normal_density(distance) * (height * height / 2).exp()


class _StudentDensity:
    """The density C (1 + t²/df)^(-(df + 1)/2)."""

    def __init__(self, df: Fraction) -> None:
        self.df = ball(df)
        self._exponent = -ball((df + 1) / 2)
        log_ratio = (-self._exponent).lgamma() - (self.df / 2).lgamma()
        self._peak = log_ratio.exp() / (self.df * arb.pi()).sqrt()

    def density(self, t: arb) -> arb:
        return self._peak * (1 + t * t / self.df) ** self._exponent

    def largest_density(self, distance: arb, height: arb) -> arb:
        # |df + z²| is at least its real part. It is also at least x², since it is the product
        # of z's distances from two points of the imaginary axis. If either bound is positive,
        # the region misses the branch cuts, which run along that axis from ±i sqrt(df) outwards.
        square = distance * distance
        least = square.max(self.df + square - height * height)
        if least > 0:
            return self._peak * (least / self.df) ** self._exponent
        return arb.pos_inf()


class _WholeDf(_StudentDensity):
    """The finite sums of Abramowitz and Stegun (1964), 26.7.3 and 26.7.4."""

    def __init__(self, df: Fraction) -> None:
        super().__init__(df)
        # The sum has df/2 terms. The 50 is a rough figure, which only decides what is refused.
        self.cost = 1 + float(df) / 50
        self._is_odd = df % 2 == 1
        coefficients = []
        term = arb(1)
        for j in range(2 if self._is_odd else 1, int(df) + 1, 2):
            coefficients.append(term)
            term = term * j / (j + 1)
        self._series = arb_poly(coefficients)

    def cdf(self, t: arb) -> arb:
        tangent = t / self.df.sqrt()
        cosine_squared = 1 / (1 + tangent * tangent)
        series = tangent * self._series(cosine_squared)
        if self._is_odd:
            return 0.5 + (tangent.atan() + series * cosine_squared) / arb.pi()
        return 0.5 + series * cosine_squared.sqrt() / 2


class _AnyDf(_StudentDensity):
    """The mean of Phi(tS) over the variance S². Its vector is one normal variable."""

    def __init__(self, df: Fraction, tolerance: arb) -> None:
        super().__init__(df)
        self._rule = variance_rule(df, 1, arb(0), tolerance)
        self._deviations = [(arb(w) / 2).exp() for w in self._rule.points]
        self.cost = float(len(self._deviations))

    def cdf(self, t: arb) -> arb:
        return self._rule.mean(normal_tail(-t * deviation) for deviation in self._deviations)
