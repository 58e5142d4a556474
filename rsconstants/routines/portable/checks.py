"""The domain of the routines. Each test is written so that NaN fails it."""

from math import floor

MOST_SYSTEMS = 1e7
MOST_WITH_SUBSETS = 1e3
LEAST_PSTAR = 1e-6
MOST_PSTAR = 0.9999999999
MOST_RHO = 0.9
MOST_C = 1e3
MOST_CONSTRAINTS = 1e6
NEARLY_NORMAL = 1e16
"""More degrees of freedom than these change no digit."""


def is_whole(x: float, least: float, most: float) -> bool:
    """Whether x is a whole number in this closed range."""
    return x >= least and x <= most and x == floor(x)


def check_pstar(pstar: float) -> None:
    """Refuse a probability that is outside the domain."""
    if not (pstar >= LEAST_PSTAR and pstar <= MOST_PSTAR):
        raise ValueError("pstar must be from 1e-6 to 1 - 1e-10")


def check_level(k: float, pstar: float) -> None:
    """Refuse a number of systems or a probability that is outside the domain."""
    if not is_whole(k, 2, MOST_SYSTEMS):
        raise ValueError("k must be a whole number from 2 to 10,000,000")
    check_pstar(pstar)


def check_selection(k: float, pstar: float) -> None:
    """Also refuse a probability that a blind pick achieves."""
    check_level(k, pstar)
    if pstar <= 1 / k:
        raise ValueError("pstar must exceed 1/k, the chance of a blind pick")


def check_systems(k: float) -> None:
    """For a function that takes no pstar. This one is allowed at every k."""
    check_selection(k, 0.75)


def check_n0(n0: float) -> None:
    """Refuse a first stage that gives no variance."""
    if not (n0 >= 2):
        raise ValueError("n0 must be 2 or more: it is a sample size, not degrees of freedom")


def check_first_stage(k: float, n0: float, pstar: float) -> None:
    """Refuse the arguments of a procedure with a first stage, if they are outside the domain."""
    check_n0(n0)
    check_selection(k, pstar)


def check_df(df: float) -> None:
    """Refuse degrees of freedom that are outside the domain."""
    if not (df >= 1):
        raise ValueError("df must be 1 or more")


def check_few(k: float) -> None:
    """Refuse more systems than a subset or an exact sum allows."""
    if not is_whole(k, 2, MOST_WITH_SUBSETS):
        raise ValueError("k must be a whole number from 2 to 1,000")


def check_subset(k: float, m: float, n0: float, pstar: float) -> None:
    """Refuse the arguments of a selection of m systems, if they are outside the domain."""
    check_few(k)
    if not is_whole(m, 1, k - 1):
        raise ValueError("m must be a whole number from 1 to k - 1")
    check_n0(n0)
    check_pstar(pstar)


def check_delta(delta: float) -> None:
    """Refuse an indifference amount that is outside the domain."""
    if not (delta >= 1e-50 and delta <= 1e50):
        raise ValueError("delta must be from 1e-50 to 1e50")


def check_variance(variance: float) -> None:
    """Refuse a variance that is outside the domain."""
    if not (variance >= 0 and variance <= 1e100):
        raise ValueError("variance must be from 0 to 1e100")


def check_sd_ratio(sd_ratio: float) -> None:
    """Refuse a ratio of standard deviations that is outside the domain."""
    if not (sd_ratio > 1 and sd_ratio <= 1e6):
        raise ValueError("sd_ratio must be above 1, and at most 1e6")
