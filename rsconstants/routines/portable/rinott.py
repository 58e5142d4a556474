"""Rinott's h."""

from math import exp, hypot, sqrt

from rsconstants.numerics.fits import rinott_knee, rinott_sharpness
from rsconstants.routines.portable.checks import NEARLY_NORMAL, check_first_stage
from rsconstants.routines.portable.distributions import (
    normal_tail,
    pair_level,
    rarer_outcome,
    rough_point,
)
from rsconstants.routines.portable.rules import node, variance_rule, variance_weight
from rsconstants.routines.portable.search import advance, depth_of, root_of, search_for


def rinott_chance(h: float, k: float, df: float, alpha: float, depth: float) -> float:
    """The rarer of failure and success: a mean over a rival's variance X, then the best's Y."""
    knee = rinott_knee(h, df, depth)
    # One of many rivals wins ever more abruptly as Y falls, so the outer rule is the finer one.
    sharpness = rinott_sharpness(k - 1, df)
    inner = variance_rule(df, alpha / (k - 1), knee, 0, depth)
    outer = variance_rule(df, alpha, knee, sharpness, depth)
    inverses = [0.0] * inner.count
    weights = [0.0] * inner.count
    inner_mass = 0.0
    for i in range(inner.count):
        inverses[i] = exp(-node(inner, i))
        weights[i] = variance_weight(inner, i, df)
        inner_mass += weights[i]
    total = 0.0
    mass = 0.0
    for j in range(outer.count):
        inverse = exp(-node(outer, j))
        loss = 0.0
        for i in range(inner.count):
            loss += weights[i] * normal_tail(h / sqrt(inverses[i] + inverse))
        weight = variance_weight(outer, j, df)
        total += weight * rarer_outcome(loss / inner_mass, k - 1, alpha)
        mass += weight
    return total / mass


def rinott_h(k: float, n0: float, pstar: float) -> float:
    check_first_stage(k, n0, pstar)
    df = min(n0 - 1, NEARLY_NORMAL)
    tail = pair_level(k, pstar, True)
    # One variance is taken as estimated and the other as known.
    guess = hypot(rough_point(tail, df), rough_point(tail, NEARLY_NORMAL))
    state = search_for(guess, pstar)
    while state.running:
        state = advance(state, rinott_chance(state.x, k, df, 1 - pstar, depth_of(state)))
    return root_of(state)
