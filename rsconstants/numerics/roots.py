"""The root of a decreasing function on [0, ∞), in floats or in mpmath numbers.

Steps are taken in x = ln(1 + h), where the logarithm of a tail probability is nearly straight.
This module does not import NumPy.
"""

from collections.abc import Callable

from rsconstants._errors import ConvergenceError
from rsconstants.numerics.maths import Maths

_MAX_STEPS = 200
"""Enough to cross the whole range of a float in longest steps, or to halve a bracket to nothing."""
_PATIENCE = 20
"""After so many steps, every third one halves the bracket. Secants only creep where one end of it
is on a plateau. A usual search takes under ten steps, and never gets here."""
_LONGEST_STEP = 2.0
"""In x. It keeps a poor first slope from throwing the search far away."""


def find_root(
    function: Callable[[float], float], start: float, slope: float, tolerance: float, xp: Maths
) -> tuple[float, float]:
    """The root, and the slope in x there, by inverse interpolation inside a bracket.

    `function` is positive at 0, and `slope` is a rough first guess. `xp` is `math` or an mpmath
    context. The root returned is extrapolated: the caller confirms it with one more value.
    """
    low, high = 0 * start, None
    h, value = start, function(start)
    step = last = bend = low
    before = value
    for count in range(_MAX_STEPS):
        if value > 0:
            low = h
        elif value < 0:
            high = h
        older, last, step = last, step, -value / slope + bend * value * before
        if last and _error_of(step, last, older if bend else 1) < tolerance:
            return h + (1 + h) * xp.expm1(step), slope
        if not last and abs(step) < tolerance**0.5 / 4:
            # The start is already good: step aside anyway, to measure the slope.
            step = tolerance**0.5 / (2 if value >= 0 else -2)
        ahead = _inside_bracket(h, step, low, high, xp)
        if count >= _PATIENCE and count % 3 == 0 and high is not None:
            ahead = _middle(low, high, xp)
        step = xp.log1p((ahead - h) / (1 + h))
        if not step:
            return h, slope
        reached = function(ahead)
        secant = (reached - value) / step
        bend = 0
        if not secant < 0:
            # Flat to rounding, far from the root: stride on.
            secant = -abs(reached) / _LONGEST_STEP or slope
        elif last and reached != before and 0.5 < secant / slope < 2:
            # Two slopes that are alike give the curvature too.
            bend = (1 / secant - 1 / slope) / (reached - before)
        h, before, value, slope = ahead, value, reached, secant
    raise ConvergenceError("the search for the root did not settle")


def _error_of(step: float, last: float, older: float) -> float:
    """A secant step errs by about the product of the last two steps, a quadratic one of three."""
    return abs(step) * (min(1, max(abs(last), abs(step))) * min(1, abs(older)))


def _inside_bracket(h: float, step: float, low: float, high: float | None, xp: Maths) -> float:
    """The point one step from h, or the middle of the bracket if that step would leave it."""
    step = max(-_LONGEST_STEP, min(_LONGEST_STEP, step))
    ahead = h + (1 + h) * xp.expm1(step)
    too_low = ahead < 0 or (ahead <= low and low > 0)
    too_high = high is not None and ahead >= high
    if too_low or too_high:
        return _middle(low, h if high is None else high, xp)
    return ahead


def _middle(low: float, high: float, xp: Maths) -> float:
    return xp.expm1((xp.log1p(low) + xp.log1p(high)) / 2)
