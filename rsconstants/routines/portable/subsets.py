"""h1, h2 and h3: a mean over an order statistic S of the rivals' Student variables.

F(S) is Beta(a, b). Selection fails when S - h exceeds any of `kept` other Student variables.
"""

from math import asinh, exp, expm1, hypot, log, log1p, sqrt

from rsconstants.routines.portable.checks import NEARLY_NORMAL, check_first_stage, check_subset
from rsconstants.routines.portable.distributions import (
    rarer_outcome,
    rough_point,
    student_factor,
    student_tail,
)
from rsconstants.routines.portable.rules import density
from rsconstants.routines.portable.search import advance, depth_of, root_of, search_for


class Flank:
    """Where the density of an order statistic is at its steepest."""

    centre: float
    breadth: float


def flank_of(a: float, b: float, df: float) -> Flank:
    """The flank that faces 0, of the a-th smallest of a + b - 1 Student variables."""
    spread = sqrt(1 / a + 1 / b)
    # In log odds it is centred on ln(a/b) with that spread. How far from there the flank lies, and
    # its breadth of 1.5 spreads, are fitted. Heavy tails move it further, at small df.
    logit = max(0, abs(log(a / b)) - spread * (1.5 + 3.5 * spread / df))
    steep = Flank()
    steep.centre = rough_point(1 / (1 + exp(logit)), df)
    steep.breadth = 1.5 * (rough_point(1 / (1 + exp(logit + spread)), df) - steep.centre)
    # The poles of Student's density lie at a distance of sqrt(df) from 0.
    steep.breadth = min(steep.breadth, hypot(steep.centre, sqrt(df)))
    if a < b:
        steep.centre = -steep.centre
    return steep


def far_end(a: float, b: float, df: float, depth: float) -> float:
    """A value that the same order statistic exceeds with a chance below exp(-depth)."""
    return sqrt(df * expm1(2 * (depth / b + 1 + log1p(a / b)) / df))


def mapped(s: float, one: Flank, other: Flank) -> float:
    """The variable of integration. Its even steps crowd s around two flanks, however far apart."""
    return asinh((s - one.centre) / one.breadth) + asinh((s - other.centre) / other.breadth)


def unmapped(x: float, one: Flank, other: Flank) -> float:
    """The s at this value of the variable of integration, from a quadratic."""
    gap = other.centre - one.centre
    square = one.breadth + other.breadth * exp(-x)
    fixed_part = one.breadth + other.breadth * exp(x)
    radical = sqrt(square * fixed_part + gap * gap) + abs(gap)
    p = radical / square
    if gap < 0:
        p = fixed_part / radical
    return one.centre + one.breadth * (p - 1 / p) / 2


def order_density(s: float, a: float, b: float, df: float, factor: float) -> float:
    """The density of that order statistic at s, scaled so as not to underflow."""
    tail = student_tail(abs(s), df, factor) + 1e-300
    below = log1p(-tail)
    above = log(tail)
    if s < 0:
        above = below
        below = log(tail)
    order = (a - 1) * (below + log1p(b / a)) + (b - 1) * (above + log1p(a / b))
    return exp(order - (df + 1) / 2 * log1p(s * s / df))


def subset_chance(
    h: float, a: float, b: float, kept: float, df: float, alpha: float, depth: float
) -> float:
    """The rarer of failure and success. It fails if the rivals' statistic leads by over h."""
    rivals = flank_of(a, b, df)
    own = flank_of(kept, 1, df)
    own.centre = h - own.centre
    low = mapped(-far_end(b, a, df, depth), rivals, own)
    high = mapped(far_end(a, b, df, depth - log(alpha)), rivals, own)
    # Fitted. It is about twice the density that the law of an extreme needs.
    per_unit = density(0, 6.7, depth)
    count = int((high - low) * per_unit) + 2
    factor = student_factor(df)
    total = 0.0
    mass = 0.0
    for i in range(count):
        s = unmapped(low + i / per_unit, rivals, own)
        crowding = 1 / hypot(s - rivals.centre, rivals.breadth)
        crowding += 1 / hypot(s - own.centre, own.breadth)
        weight = order_density(s, a, b, df, factor) / crowding
        total += weight * rarer_outcome(student_tail(h - s, df, factor), kept, alpha)
        mass += weight
    return total / mass


def subset_constant(a: float, b: float, kept: float, n0: float, pstar: float) -> float:
    """The h at which the chance of success is pstar."""
    df = min(n0 - 1, NEARLY_NORMAL)
    alpha = 1 - pstar
    # Start from the gap between the middles of the two sides, plus their spreads combined.
    rivals = rough_point(b / (a + b), df)
    own = rough_point(1 / (kept + 1), df)
    rivals_top = rough_point(b / (a + b) * exp(log(alpha) / b), df)
    guess = rivals + own + hypot(rivals_top - rivals, rough_point(alpha / kept, df) - own)
    state = search_for(guess, pstar)
    while state.running:
        state = advance(state, subset_chance(state.x, a, b, kept, df, alpha, depth_of(state)))
    return root_of(state)


def dudewicz_dalal_h1(k: float, n0: float, pstar: float) -> float:
    check_first_stage(k, n0, pstar)
    return subset_constant(k - 1, 1, 1, n0, pstar)


def koenig_law_h2(k: float, m: float, n0: float, pstar: float) -> float:
    check_subset(k, m, n0, pstar)
    if pstar <= m / k:
        raise ValueError("pstar must exceed m/k, the chance of a blind pick")
    return subset_constant(k - m, m, 1, n0, pstar)


def koenig_law_h3(k: float, m: float, n0: float, pstar: float) -> float:
    check_subset(k, m, n0, pstar)
    ways = 1.0
    for i in range(int(min(m, k - m))):
        # Whole, and so exact, for as long as it matters: pstar is at least 1e-6.
        ways = min(1e10, ways * (k - i) / (i + 1))
    if pstar <= 1 / ways:
        raise ValueError("pstar must exceed 1/C(k, m), the chance of a blind pick")
    return subset_constant(max(m, k - m), 1, min(m, k - m), n0, pstar)
