"""Upper tails, which keep their digits however small they are, and rough inverses."""

from math import erfc, exp, expm1, lgamma, log, log1p, pi, sqrt

MANY_DF = 2000.0
"""Beyond this, a tail is found from the normal one, by an expansion then good to 3e-11."""


def normal_tail(z: float) -> float:
    """The chance that a standard normal variable exceeds z."""
    return erfc(z * sqrt(0.5)) / 2


def log_normal_cdf(z: float) -> float:
    """The logarithm of the chance that a standard normal variable is below z."""
    if z < 0:
        # Here and elsewhere, 1e-300 only keeps an underflow from becoming the logarithm of 0.
        return log(normal_tail(-z) + 1e-300)
    return log1p(-normal_tail(z))


def student_factor(df: float) -> float:
    """1/B(df/2, 1/2), which every Student tail on df needs."""
    half = min(df, MANY_DF) / 2
    return exp(lgamma(half + 0.5) - lgamma(half)) / sqrt(pi)


def beta_fraction(x: float, a: float, b: float) -> float:
    """The continued fraction of the incomplete beta function, by Lentz's method."""
    upper = 1.0
    lower = 1 / (1 - (a + b) * x / (a + 1))
    fraction = lower
    n = 0.0
    ratio = 0.0
    while abs(ratio - 1) > 1e-15:
        n += 1
        term = n * (b - n) * x / ((a + 2 * n - 1) * (a + 2 * n))
        upper = 1 + term / upper
        lower = 1 / (1 + term * lower)
        fraction *= upper * lower
        term = -(a + n) * (a + b + n) * x / ((a + 2 * n) * (a + 2 * n + 1))
        upper = 1 + term / upper
        lower = 1 / (1 + term * lower)
        ratio = upper * lower
        fraction *= ratio
    return fraction


def student_tail(t: float, df: float, factor: float) -> float:
    """The chance that Student's t on df degrees of freedom exceeds t."""
    if t < 0:
        return 1 - student_tail(-t, df, factor)
    square = t * t
    growth = log1p(square / df)
    if df > MANY_DF:
        # The fraction would lose digits here, and Hill's (1970) expansion needs only three terms.
        y = (df - 0.5) * growth
        b = 48 * (df - 0.5) * (df - 0.5)
        third = (((0.4 * y + 3.3) * y + 24) * y + 85.5) / (b + 0.8 * y * y)
        return normal_tail(sqrt(y) * (1 + (y + 3 - third) / b))
    front = factor * exp(-df / 2 * growth) * sqrt(square / (df + square))
    # The fraction converges quickly only on one side of this point, so the other uses symmetry.
    if square > 3 * df / (df + 2):
        return front * beta_fraction(df / (df + square), df / 2, 0.5) / df
    return 0.5 - front * beta_fraction(square / (df + square), 0.5, df / 2)


def rough_point(tail: float, df: float) -> float:
    """About the Student point with this upper tail: for starting values and for placing nodes."""
    y = -log(4 * tail * (1 - tail))
    # The normal point's square rises from pi/2 times y, at a tail of 1/2, towards 2y. The 4.3 meets
    # the first, and the 10 is fitted. The 1e-8 avoids 0/0. Then the two tails' leading terms match.
    share = (y * (2 - 4.3 / (10 + y)) + 1e-8) / df
    t = sqrt(df * expm1(share - log(-expm1(-share) / share) / df))
    if tail > 0.5:
        return -t
    return t


def any_of(chance: float, count: float) -> float:
    """1 - (1 - chance)^count: that any of so many independent events happens."""
    if chance >= 1:
        return 1.0
    return -expm1(count * log1p(-chance))


def rarer_outcome(chance: float, count: float, alpha: float) -> float:
    """That any of so many events happens; or that none does, if alpha is above 1/2.

    An integral sums the smaller of alpha and pstar, since the larger would round its digits away.
    """
    if alpha <= 0.5:
        return any_of(chance, count)
    if chance >= 1:
        return 0.0
    return exp(count * log1p(-chance))


def exp_excess(u: float) -> float:
    """exp(u) - 1 - u. Near 0 the difference would cancel, and six terms of its series suffice."""
    if abs(u) > 0.01:
        return expm1(u) - u
    higher = 1 + u / 5 * (1 + u / 6 * (1 + u / 7))
    return u * u / 2 * (1 + u / 3 * (1 + u / 4 * higher))


def pair_level(k: float, pstar: float, independent: bool) -> float:
    """The chance of losing to one rival that is allowed, by Sidak's bound or by Bonferroni's."""
    if independent:
        return -expm1(log(pstar) / (k - 1))
    return (1 - pstar) / (k - 1)
