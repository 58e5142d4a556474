"""Small things that python-flint's balls lack.

A comparison of two balls is true only if it holds for every pair of points in them. So
`not a < b` does not show that a >= b, and every proof here rests on a true comparison.
"""

import math
from fractions import Fraction

from flint import arb, fmpq


def rational(number: Fraction) -> fmpq:
    """Return a fraction in flint's own type."""
    return fmpq(number.numerator, number.denominator)


def ball(number: Fraction) -> arb:
    """Return a ball that holds a fraction."""
    return arb(rational(number))


def plus_or_minus(error: arb) -> arb:
    """Return a ball that holds every number as small as `error`, of either sign."""
    return arb(0, error.abs_upper())


def power(base: arb, exponent: int) -> arb:
    """Return a whole power, also of a ball that holds 0, where flint's own is not finite."""
    if base > 0:
        return base**exponent
    if exponent == 0:
        return arb(1)
    return plus_or_minus(base.abs_upper() ** exponent)


def normal_tail(x: arb) -> arb:
    """Return Q(x), the chance that a standard normal variable is above x."""
    return (x / arb(2).sqrt()).erfc() / 2


def normal_density(x: arb) -> arb:
    """Return the standard normal density."""
    return (-x * x / 2).exp() / (2 * arb.pi()).sqrt()


def chi_square_tail(x: arb, df: arb) -> arb:
    """Return the chance that a chi-square variable is above x."""
    # flint's lower function loses most of its digits at large df, and the upper does not.
    return (x / 2).gamma_upper(df / 2, regularized=1)


def chi_square_cost(df: Fraction) -> float:
    """Return the time of one `chi_square_tail`, in evaluations of the normal tail. Measured."""
    return 10 + math.sqrt(df)
