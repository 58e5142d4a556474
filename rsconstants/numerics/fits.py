"""How many nodes a trapezoid rule needs for 14 digits: the tuned numbers, each with its origin.

None of them can make a value wrong, since every root is checked on a finer rule. One that is too
small costs further rules, and in the end a ConvergenceError. One that is too large costs time.
Those called fitted were set by trial, and are tested by the sweep of `scripts/accuracy.py`: k up to
1e9, any ν from 1, and α from 1e-12.
"""

from math import log, sqrt

NORMAL_DENSITY = 1.3
"""Nodes per standard deviation. Derived: with d of them the error is e^(−2π²d²), here e^−33."""
RANGE_DENSITY = 1.9
"""The same for Tukey's range, a product of two normal densities: √2 times as many, rounded up."""
STRIP_DENSITY = 3.7
"""Nodes per unit of ln χ². Derived: the integrand is analytic within π/2 of the axis, so the error
is e^(−π²d). That asks for 3.3, and a tenth is added since the edge of the strip cannot be used."""
GUMBEL_DENSITY = 3.3
"""Nodes per unit of x for exp(−e^−x), the law of an extreme. Derived: its strip is π/2 wide too."""


def variance_density(df: float) -> float:
    """Nodes per unit of ln χ² at large ν. Derived: NORMAL_DENSITY over the spread √(2/ν)."""
    return 0.93 * sqrt(df)


def maximum_density(count: float) -> float:
    """Nodes per unit for the largest of `count` normal variables, whose scale is 1/√(2 ln count).

    Fitted: a normal maximum is a little less abrupt than the limit that GUMBEL_DENSITY is for.
    """
    return 2.8 * sqrt(2 * log(count))


def range_density(count: float) -> float:
    """The same for their range. Derived from the limit."""
    return GUMBEL_DENSITY * sqrt(2 * log(count))


def maximum_sharpness(count: float) -> float:
    """Nodes per unit of ln z² for the tail of that maximum, whose scale there is 1/ln count.

    Fitted, as `maximum_density` is.
    """
    return 2.4 * log(count)


def range_sharpness(count: float) -> float:
    """The same for the tail of their range. Fitted, just below the limit."""
    return 3.2 * log(count)


def rinott_sharpness(rivals: float, df: float) -> float:
    """Further nodes per unit of ln Y: one of many rivals wins ever more abruptly as Y falls.

    Fitted, as a straight line in ln(rivals). Below about 25 rivals, or more at a large ν, the nodes
    that the density of Y needs are already enough.
    """
    return max(0.0, 2.1 * (log(rivals) - 3.2 - df / 14))


def rinott_knee(h: float, df: float, depth: float) -> float:
    """The ln Y below which Rinott's nodes may thin out.

    Left of Y = 1/h² the integrand only bends where X = Y. That bend weighs Y^(ν + 1/2), so it is
    below e^−depth after depth/(ν + 1/2). The nodes widen slowly, and may start sooner: by how much
    is fitted.
    """
    reach = depth / (df + 0.5)
    return -2 * log(2 + h) - max(0.0, reach - 3 * sqrt(reach))


def largest_variance_sharpness(rivals: float, df: float) -> float:
    """Further nodes per unit of ln χ², for the largest of `rivals` sample variances.

    Derived: it is an extreme, whose scale there is about 1/(ln(rivals) + √(ν ln(rivals))).
    """
    return GUMBEL_DENSITY * (log(rivals) + sqrt(df * log(rivals)))


def smallest_variance_sharpness(rivals: float, df: float) -> float:
    """The same for the smallest. Its left tail is a power, so its scale is never below 2/ν."""
    return GUMBEL_DENSITY * min(df / 2, sqrt(df * log(rivals)))
