"""Means over a normal variable and over a sample variance, by the trapezoid rule.

Let g be analytic on the strip |Im x| <= b and vanish at its ends, with the integral of
|g(x + iy)| dx at most M for every |y| <= b. Then the infinite trapezoid sum of step s, at
any offset, is within 2M/(exp(2 pi b/s) - 1) of g's integral (Trefethen and Weideman, 2014,
Theorem 5.1).

Here g is a density times a function f, and |f| <= 1 on the real line. Both densities are
log-concave, so the terms that are left out are below a geometric series.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from rsconstants._errors import DomainError
from rsconstants.proofs.balls import ball, normal_density, plus_or_minus


@dataclass(frozen=True)
class Rule:
    """Points, their weights, and a bound on what the step and the tails leave out."""

    points: list[float]  # exact: whole multiples of the step
    weights: list[arb]
    error: arb

    def mean(self, values: Iterable[arb]) -> arb:
        """Return a ball that holds the mean of f, given f at each point."""
        total = plus_or_minus(self.error)
        for weight, value in zip(self.weights, values, strict=True):
            total += weight * value
        return total


def normal_rule(stretch: Fraction, tolerance: arb) -> Rule:
    """Return a rule for the mean of f(Z), for a standard normal Z. It is symmetric about 0.

    f must be entire, with |f(x + iy)| <= exp((stretch - 1) y²/2). The density's modulus
    integrates to exp(y²/2), so M = exp(stretch b²/2). The best b is 2 pi/(stretch s).
    """
    step = _normal_step(stretch, _decay(tolerance))
    strip = 2 * arb.pi() / (ball(stretch) * step)
    size = (ball(stretch) * strip * strip / 2).exp()

    def weight(index: int) -> arb:
        return step * normal_density(arb(index * step))

    right, tail = _walk(weight, 1, 1, tolerance)
    points = [index * step for index in range(-len(right), len(right) + 1)]
    weights = [*reversed(right), weight(0), *right]
    return Rule(points, weights, _step_error(size, strip, step) + 2 * tail)


def variance_rule(df: Fraction, dimension: Fraction | int, shift: arb, tolerance: arb) -> Rule:
    """Return a rule for the mean of f(w), where w = shift + ln(chi²(df)/df).

    f(w) must be the chance that a standard normal vector of this dimension lies in the set
    exp(w/2) A. The set A may be random, if it is independent of the vector. Scaling the
    variable of integration gives

        f(w) = integral over A of (2 pi)^(-d/2) exp(dw/2 - exp(w) |a|²/2) da,

    which is analytic for |Im w| < pi/2. At Im w = b its modulus is at most (cos b)^(-d/2),
    since the integrand's is a normal density with the precision times cos b. In the same way
    the modulus of w's density integrates to (cos b)^(-df/2). So M = (cos b)^(-(df + d)/2).

    A caller puts its constant into `shift`. The points then do not depend on the constant,
    and f's values can be shared between both ends of an interval, and between cells.
    """
    strip, step = _strip_and_step(float(df + dimension) / 2, _decay(tolerance))
    size = arb(strip).cos() ** -ball((df + dimension) / 2)
    shape = ball(df / 2)
    log_scale = shape * shape.log() - shape.lgamma() + arb(step).log()

    def weight(index: int) -> arb:
        u = arb(step) * index - shift
        return (log_scale + shape * (u - u.exp())).exp()

    mode = round(float(shift) / step)
    left, left_tail = _walk(weight, mode - 1, -1, tolerance)
    right, right_tail = _walk(weight, mode, 1, tolerance)
    indexes = range(mode - len(left), mode + len(right))
    if max(-indexes.start, indexes.stop) > 2**50:  # times 3/4, an index must fit a double
        raise DomainError("a proof cannot take so many degrees of freedom at this k.")
    error = _step_error(size, arb(strip), step) + left_tail + right_tail
    return Rule([index * step for index in indexes], [*reversed(left), *right], error)


def normal_points(stretch: Fraction, tolerance: arb) -> float:
    """Return about how many points `normal_rule` would have, without building it."""
    decay = _decay(tolerance)
    return 2 * math.sqrt(2 * decay) / _normal_step(stretch, decay)


def variance_points(df: Fraction, dimension: Fraction | int, tolerance: arb) -> float:
    """Return about how many points `variance_rule` would have, without building it."""
    decay = _decay(tolerance)
    _, step = _strip_and_step(float(df + dimension) / 2, decay)
    # The density falls like exp(df w/2) far to the left, and like a normal one near its mode.
    return math.hypot(2 * decay / df, 4 * math.sqrt(decay / df)) / step


def _normal_step(stretch: Fraction, decay: float) -> float:
    return _round_step(math.pi * math.sqrt(2 / (float(stretch) * decay)))


def _step_error(size: arb, strip: arb, step: float) -> arb:
    return 2 * size / (2 * arb.pi() * strip / step).expm1()


def _decay(tolerance: arb) -> float:
    """Return the L at which an error of 2 exp(-L) is half of the tolerance."""
    return float((4 / tolerance).log())


def _strip_and_step(exponent: float, decay: float) -> tuple[float, float]:
    """Return the b that allows the longest step when M = (cos b)^-exponent, and that step."""

    def longest_step(strip: float) -> float:
        log_cos = math.log1p(-2 * math.sin(strip / 2) ** 2)  # keeps its digits at a tiny b
        return 2 * math.pi * strip / (decay - exponent * log_cos)

    # The best b is below this, which it nears as the exponent grows. Any b < pi/2 is valid.
    widest = min(1.55, math.sqrt(2 * decay / exponent))
    strip = max((widest * part / 16 for part in range(8, 17)), key=longest_step)
    return strip, _round_step(longest_step(strip))


def _round_step(longest: float) -> float:
    """Round down to a power of two, or 3/4 of one, so that rules share their points."""
    mantissa, exponent = math.frexp(longest)
    return math.ldexp(0.75 if mantissa >= 0.75 else 0.5, exponent)


def _walk(
    weight: Callable[[int], arb], start: int, direction: int, tolerance: arb
) -> tuple[list[arb], arb]:
    """Return the weights from `start` outwards, and a bound on the sum of all the rest.

    The ratio of each log-concave weight to the one before never grows. So once it is
    r < 1, the weights from W on add up to at most W/(1 - r).
    """
    allowed = tolerance / 4
    weights = [weight(start)]
    while True:
        following = weight(start + direction * len(weights))
        if following < allowed and following < weights[-1]:
            rest = following / (1 - following / weights[-1])
            if rest < allowed:
                return weights, rest
        weights.append(following)
