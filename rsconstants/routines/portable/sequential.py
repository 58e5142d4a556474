"""KN's η and h², the feasibility η, and Paulson's a."""

from math import exp, expm1, log, log1p

from rsconstants.routines.portable.checks import (
    MOST_C,
    MOST_CONSTRAINTS,
    MOST_SYSTEMS,
    NEARLY_NORMAL,
    check_delta,
    check_df,
    check_first_stage,
    check_n0,
    check_pstar,
    check_selection,
    check_variance,
    is_whole,
)
from rsconstants.routines.portable.distributions import pair_level
from rsconstants.routines.portable.search import advance, begin_search, root_of


def inflated(log_odds: float, df: float) -> float:
    """What takes the place of these log odds when the variance is an estimate."""
    nu = min(df, NEARLY_NORMAL)
    return nu / 2 * expm1(2 * log_odds / nu)


def kn_failure(h_squared: float, df: float, c: float) -> float:
    """The chance of losing to one rival: an alternating sum, whose last term is halved."""
    total = 0.0
    term = 0.0
    signum = 1.0
    for i in range(int(c)):
        n = i + 1
        term = signum * exp(-df / 2 * log1p(h_squared * (2 * c - n) * n / (c * c * df)))
        total += term
        signum = -signum
    return total - term / 2


def kn_constant(k: float, n0: float, pstar: float, c: float, independent: bool) -> float:
    """KN's h^2: a closed form at c = 1, and otherwise a root."""
    check_first_stage(k, n0, pstar)
    if not is_whole(c, 1, MOST_C):
        raise ValueError("c must be a whole number from 1 to 1,000")
    df = min(n0 - 1, NEARLY_NORMAL)
    level = pair_level(k, pstar, independent)
    plain = 2 * inflated(-log(2 * level), df)
    if c == 1:
        return plain
    # At large c the first term alone gives this root.
    state = begin_search(plain * c / 2, level)
    while state.running:
        state = advance(state, kn_failure(state.x, df, c))
    return root_of(state)


def kn_eta(k: float, n0: float, pstar: float, c: float, independent: bool) -> float:
    return kn_constant(k, n0, pstar, c, independent) / (2 * c) / (n0 - 1)


def kn_h_squared(k: float, n0: float, pstar: float, c: float, independent: bool) -> float:
    return kn_constant(k, n0, pstar, c, independent)


def feasibility_eta(
    k: float, n0: float, pstar: float, constraints: float, independent: bool
) -> float:
    if not is_whole(k, 1, MOST_SYSTEMS):
        raise ValueError("k must be a whole number from 1 to 10,000,000")
    check_n0(n0)
    check_pstar(pstar)
    if not is_whole(constraints, 1, MOST_CONSTRAINTS):
        raise ValueError("constraints must be a whole number from 1 to 1,000,000")
    # All k systems can be misjudged, as k rivals could win.
    level = pair_level(k + 1, pstar, independent) / constraints
    if level >= 0.5:
        raise ValueError("pstar must exceed what a constant of 0 gives")
    return inflated(-log(2 * level), n0 - 1) / (n0 - 1)


def paulson_a(
    k: float, pstar: float, delta: float, variance: float, df: float, lam: float
) -> float:
    check_selection(k, pstar)
    check_df(df)
    check_delta(delta)
    check_variance(variance)
    if not (lam > 0 and lam < delta):
        raise ValueError("lam must be above 0 and below delta")
    return variance / (delta - lam) * inflated(log((k - 1) / (1 - pstar)), df)
