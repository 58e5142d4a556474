"""The screening t and GSP's η."""

from math import exp, expm1, log, log1p, sqrt

from rsconstants.numerics.fits import NORMAL_DENSITY
from rsconstants.routines.portable.checks import NEARLY_NORMAL, check_first_stage
from rsconstants.routines.portable.distributions import (
    pair_level,
    rough_point,
    student_factor,
    student_tail,
)
from rsconstants.routines.portable.rules import density, node, spacing, stretched
from rsconstants.routines.portable.search import advance, begin_search, root_of


def screening_t(k: float, n0: float, pstar: float, independent: bool) -> float:
    check_first_stage(k, n0, pstar)
    df = min(n0 - 1, NEARLY_NORMAL)
    level = pair_level(k, pstar, independent)
    factor = student_factor(df)
    state = begin_search(rough_point(level, df), level)
    while state.running:
        state = advance(state, student_tail(state.x, df, factor))
    return root_of(state)


def gsp_failure(z: float, df: float, level: float, depth: float) -> float:
    """The chance of losing to one rival, at z = eta sqrt(df).

    The sum of the two variances is independent of the logarithm t of their ratio. The mean over
    the sum is Student's tail on 2 df, and the density of t is proportional to cosh(t/2)^-df.
    """
    # t = unit ln(1 + e^u) is even in u where t is large, and spreads out the end at t = 0.
    unit = min(1, 2 / sqrt(df))
    fall = (depth - log(level)) / df
    high = 2 * (fall + log1p(sqrt(-expm1(-2 * fall)))) / unit
    # Left of u = -2 the integrand is nearly e^u. The 2.6 is fitted, for the map's poles at i pi.
    rule = stretched(-depth, high, -2, density(NORMAL_DENSITY, 2.6, depth), depth)
    factor = student_factor(2 * df)
    total = 0.0
    mass = 0.0
    for i in range(rule.count):
        rising = exp(node(rule, i))
        t = unit * log1p(rising)
        gain = expm1(t / 2)
        weight = exp(-df * log1p(gain * gain / (2 + 2 * gain)))
        weight *= spacing(rule, i) * rising / (1 + rising)
        total += weight * student_tail(z * sqrt(2 / (1 + exp(t))), 2 * df, factor)
        mass += weight
    return 2 * total / mass


def gsp_eta(k: float, n0: float, pstar: float) -> float:
    check_first_stage(k, n0, pstar)
    df = min(n0 - 1, NEARLY_NORMAL)
    level = pair_level(k, pstar, True)
    # Two tails of the smaller of two variances are 2 to 4 times one Student tail.
    state = begin_search(rough_point(level / 3, df), level)
    while state.running:
        state = advance(state, gsp_failure(state.x, df, level, state.depth))
    return root_of(state) / sqrt(n0 - 1)
