"""What it takes to show that an interval holds a constant, for each kind of definition."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from flint import arb

from rsconstants.proofs.balls import ball
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem


class Claim(Protocol):
    """The definition of one constant at one set of parameters."""

    def within(self, lower: Fraction, upper: Fraction, effort: Effort) -> bool | None:
        """Return whether the constant is in the interval, or None if the balls are too wide."""

    def efforts(self, problem: Problem) -> list[int]:
        """Return the bits of tolerance to try, cheapest first."""


def _bits_of_level(problem: Problem) -> int:
    """Return the b at which 2^-b is just under the smaller of alpha and P*."""
    smaller = min(problem.alpha, problem.pstar)
    # Every alpha down to 2^-10 gets one tolerance, so that the cells of a table share work.
    return max(10, math.ceil(1 / smaller).bit_length())


def _bits_for_twelve_digits(problem: Problem) -> list[int]:
    """Return tolerances that can tell a constant from one that is 1e-12 away.

    Such a move changes alpha by about 2^-40 of itself, and 6 more bits leave room for the
    sum of the bounds. The second try is for a probability that is unusually flat.
    """
    bits = 46 + _bits_of_level(problem)
    return [bits, bits + 24]


@dataclass(frozen=True)
class Root:
    """The point at which `margin`, continuous and increasing, passes through 0."""

    margin: Callable[[arb, Effort], arb]

    def within(self, lower: Fraction, upper: Fraction, effort: Effort) -> bool | None:
        at_lower = self.margin(ball(lower), effort)
        if at_lower > 0:
            return False
        at_upper = self.margin(ball(upper), effort)
        if at_upper < 0:
            return False
        return True if at_lower < 0 < at_upper else None

    def efforts(self, problem: Problem) -> list[int]:
        return _bits_for_twelve_digits(problem)


@dataclass(frozen=True)
class Formula:
    """A closed form."""

    value: Callable[[], arb]

    def within(self, lower: Fraction, upper: Fraction, effort: Effort) -> bool | None:
        value = self.value()
        if value < ball(lower) or value > ball(upper):
            return False
        return True if ball(lower) < value < ball(upper) else None

    def efforts(self, problem: Problem) -> list[int]:
        """The bits to try in turn. A closed form needs more only if its terms cancel."""
        return [64, 256, 1024]


@dataclass(frozen=True)
class Exact:
    """A constant that its definition gives outright, such as a limit. It may be infinite."""

    value: float


@dataclass(frozen=True)
class Size:
    """The least n at which `margin`, which never falls as n grows, is at least 0.

    No ball can show that a margin is exactly 0. So `is_reached` is asked whenever the ball
    holds 0. It gets n and the ball, and says True only if the margin is surely not negative.
    """

    margin: Callable[[int, Effort], arb]
    is_reached: Callable[[int, arb], bool] = lambda n, margin: False
    least: int = 1  # the smallest n that the constant's definition allows

    def within(self, lower: Fraction, upper: Fraction, effort: Effort) -> bool | None:
        at_upper = self._reaches(math.floor(upper), effort)
        if not at_upper:
            return at_upper
        below_lower = self._reaches(math.ceil(lower) - 1, effort)
        return None if below_lower is None else not below_lower

    def efforts(self, problem: Problem) -> list[int]:
        # Most sizes are far from a tie. Only the rest pay for the later tries.
        bits = 14 + _bits_of_level(problem)
        return [bits, bits + 40, bits + 136, bits + 376]

    def _reaches(self, n: int, effort: Effort) -> bool | None:
        if n < self.least:
            return False
        margin = self.margin(n, effort)
        if margin < 0:
            return False
        return True if margin > 0 or self.is_reached(n, margin) else None


def is_zero(margin: arb, denominator: arb) -> bool:
    """Return True if a ball can hold no multiple of 1/denominator but 0."""
    return abs(margin) * denominator < 1
