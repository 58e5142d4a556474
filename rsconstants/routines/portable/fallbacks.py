"""Functions of Python's `math`, and `min` and `max`, for the languages that lack them."""

from math import exp, log, pi, sqrt


def erfc(x: float) -> float:
    """The complementary error function, by the midpoint rule and the residue at its pole."""
    # Beyond these ends it is within 3e-17 of 2, or below 1e-295.
    if x < -6:
        return 2.0
    if x > 26:
        return 0.0
    square = x * x
    # The terms are exp(-t^2) / (x^2 + t^2), for t = 0.275, 0.825, ... in steps of 0.55.
    # That step leaves an error of exp(-(pi/0.55)^2) = 7e-15, and an eleventh term is below it.
    total = 0.9271638278117531 / (square + 0.075625) + 0.5063004556733813 / (square + 0.680625)
    total += 0.1509774184559146 / (square + 1.890625) + 0.02458484703551266 / (square + 3.705625)
    total += 0.00218612436338938 / (square + 6.125625) + 0.00010615343611148 / (square + 9.150625)
    total += 2.81478408757e-06 / (square + 12.780625) + 4.075753934e-08 / (square + 17.015625)
    total += 3.2227207e-10 / (square + 21.855625) + 1.39152e-12 / (square + 27.300625)
    total *= 1.1 / pi * x * exp(-square)
    if x > pi / 0.55:
        return total
    return total + 2 / (1 + exp(2 * pi / 0.55 * x))


def lgamma(x: float) -> float:
    """The logarithm of the gamma function, for x > 0, by Stirling's series."""
    y = x
    product = 1.0
    # From 16 up, the first term that the series leaves out is below 2e-16.
    while y < 16:
        product *= y
        y += 1
    r = 1 / (y * y)
    higher = (2 - r * (1.5 - r * 70 / 33)) / 7
    series = (1 - r * (1 - r * higher) / 30) / (12 * y)
    return (y - 0.5) * log(y) - y + series + log(sqrt(2 * pi) / product)


def log1p(x: float) -> float:
    """ln(1 + x), exact for small x too: the rounding of the sum cancels in the ratio."""
    rounded = 1 + x
    if rounded == 1:
        return x
    return log(rounded) * (x / (rounded - 1))


def expm1(x: float) -> float:
    """exp(x) - 1, exact for small x too: the rounding of the power cancels in the ratio."""
    rounded = exp(x)
    if rounded == 1:
        return x
    if abs(x) > 0.5:
        return rounded - 1
    return (rounded - 1) * (x / log(rounded))


def asinh(x: float) -> float:
    """The inverse hyperbolic sine."""
    size = log(abs(x) + hypot(x, 1))
    if x < 0:
        return -size
    return size


def hypot(x: float, y: float) -> float:
    """The root of the sum of squares."""
    return sqrt(x * x + y * y)


def min(x: float, y: float) -> float:
    """The smaller of two numbers."""
    if x < y:
        return x
    return y


def max(x: float, y: float) -> float:
    """The larger of two numbers."""
    if x > y:
        return x
    return y
