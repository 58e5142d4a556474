"""Both tails of a sample variance, each to its own digits however small it is."""

from math import exp, lgamma, log, pi, sqrt

from rsconstants.routines.portable.distributions import exp_excess, normal_tail

MANY_VARIANCE_DF = 4000.0
"""Beyond this the series is slow, and Temme's expansion moves a constant by under 1e-12."""


def gamma_series(x: float, a: float) -> float:
    """The lower incomplete gamma function over x^a exp(-x), for x below a + 1."""
    term = 1 / a
    total = term
    n = a
    while term > 1e-16 * total:
        n += 1
        term *= x / n
        total += term
    return total


def gamma_fraction(x: float, a: float) -> float:
    """The upper one over the same, for larger x: a continued fraction, by Lentz's method."""
    b = x + 1 - a
    lower = 1 / b
    # The method starts from an infinite ratio.
    upper = 1e100
    fraction = lower
    n = 0.0
    ratio = 0.0
    while abs(ratio - 1) > 1e-15:
        n += 1
        b += 2
        lower = 1 / (b + n * (a - n) * lower)
        upper = b + n * (a - n) / upper
        ratio = upper * lower
        fraction *= ratio
    return fraction


def nearly_normal_tail(u: float, a: float, side: float) -> float:
    """The same tail as below at a large a = df/2, by two terms of Temme's (1979) expansion."""
    # Beyond 1, either tail is 0 or 1 in a double.
    eta = min(1, sqrt(2 * exp_excess(u)))
    if u < 0:
        eta = -eta
    leading = 1 / 12.0 + eta * (-2 / 135.0 + eta * (1 / 864.0 + eta / 2835))
    terms = -1 / 3.0 + eta * leading - (1 / 540.0 + eta / 288) / a
    correction = terms * exp(-a * eta * eta / 2) / sqrt(2 * pi * a)
    return max(0, normal_tail(side * eta * sqrt(a)) + side * correction)


def variance_tail(u: float, df: float, side: float) -> float:
    """The chance that ln(chi-square(df)/df) is above u if side is 1, or below u if side is -1."""
    a = df / 2
    if df > MANY_VARIANCE_DF:
        return nearly_normal_tail(u, a, side)
    x = a * exp(u)
    front = exp(a * (log(a) - 1 - exp_excess(u)) - lgamma(a))
    if x < a + 1:
        below = front * gamma_series(x, a)
        if side < 0:
            return below
        return 1 - below
    above = 0.0
    if front > 0:
        above = front * gamma_fraction(x, a)
    if side > 0:
        return above
    return 1 - above
