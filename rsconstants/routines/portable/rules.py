"""Trapezoid rules, which converge geometrically on these smooth integrands."""

from math import exp, expm1, hypot, log, log1p, sqrt

from rsconstants.numerics.fits import STRIP_DENSITY, variance_density
from rsconstants.routines.portable.distributions import exp_excess


class Trapezoid:
    """Nodes that are evenly spaced right of a knee, and ever wider apart left of it."""

    first: float
    pitch: float
    knee: float
    bend: float
    count: int


def density(gaussian: float, sharpness: float, depth: float) -> float:
    """Nodes per unit, given what a normal curve and a steep flank each need at a depth of 32."""
    # With d nodes per unit, the first error falls as exp(-d^2) and the second as exp(-d).
    return hypot(gaussian * sqrt(depth / 32), sharpness * depth / 32)


def stretched(low: float, high: float, knee: float, per_unit: float, depth: float) -> Trapezoid:
    """A rule from low to high, for an integrand that is a smooth exponential left of the knee."""
    rule = Trapezoid()
    rule.pitch = 1 / per_unit
    # The widening has an error of its own, exp(-pi^2 bend per_unit). 8 is pi^2, less a margin.
    rule.bend = depth / (8 * per_unit)
    # A knee five bends beyond the end widens the nodes by under 1%, so it need go no further.
    rule.knee = max(knee - rule.bend, low - 5 * rule.bend)
    rule.first = max(low, rule.knee - rule.bend * log1p(abs(rule.knee - low) / rule.bend))
    rule.count = int((high - rule.first) * per_unit) + 2
    return rule


def spacing(rule: Trapezoid, place: int) -> float:
    """The relative spacing of a rule's nodes at this place, counted from 0."""
    return 1 + exp((rule.knee - rule.first - place * rule.pitch) / rule.bend)


def node(rule: Trapezoid, place: int) -> float:
    """A rule's node at this place, counted from 0."""
    return rule.first + place * rule.pitch - rule.bend * (spacing(rule, place) - 1)


def least_log_variance(df: float, depth: float) -> float:
    """The u = ln Y, for Y = chi-square(df)/df, left of which the density is below exp(-depth)."""
    # The density is exp(-df/2 (e^u - 1 - u)).
    fall = 2 * depth / df
    return -fall - sqrt(-expm1(-2 * fall))


def most_log_variance(df: float, depth: float) -> float:
    """The u right of which the same holds."""
    return log1p(2 * depth / df + sqrt(4 * depth / df))


def variance_rule(
    df: float, alpha: float, knee: float, sharpness: float, depth: float
) -> Trapezoid:
    """A rule in u = ln Y, for the mean of a chance of about alpha over Y = chi-square(df)/df."""
    # The chance is at its largest in the left tail, so that tail is cut deeper.
    low = least_log_variance(df, depth - log(alpha))
    high = most_log_variance(df, depth)
    per_unit = density(variance_density(df), hypot(STRIP_DENSITY, sharpness), depth)
    return stretched(low, high, knee, per_unit, depth)


def variance_weight(rule: Trapezoid, place: int, df: float) -> float:
    """The weight at this place of a rule for a variance. The caller divides by their sum."""
    return exp(-df / 2 * exp_excess(node(rule, place))) * spacing(rule, place)
