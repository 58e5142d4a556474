"""The least n at which the extreme sample variance is that of the right system."""

import decimal
import math
from decimal import Decimal

import numpy as np

from rsconstants.constants.case import Case, in_precision
from rsconstants.constants.decimals import exact
from rsconstants.constants.families.counts.search import Search
from rsconstants.constants.families.variances.integral import rule
from rsconstants.numerics.maths import context
from rsconstants.numerics.solve import LEVELS

MOST = 1_000_000
"""The largest n. It is a chosen limit, far past any published table."""


def _failure(case: Case, n: int) -> float:
    if n < 2:  # There is no sample variance yet, so the pick is blind.
        return (case.k - 1) / case.k
    h = float(exact(case.own.sd_ratio) ** 2 - 1)
    # The second level is the one that confirms c to 12 digits. A near tie needs only 9.
    with np.errstate(all="ignore"):
        return float(rule([case._replace(df=n - 1)], h, h, LEVELS[1])(np.array([h]))[0])


def _settle(case: Case, n: int) -> Decimal:
    from rsconstants.numerics import multiprecision

    if n < 2:
        return Decimal(case.k - 1) / case.k
    digits = decimal.getcontext().prec
    ctx = context(digits + len(str(case.k * n)))
    xp = multiprecision.arithmetic(ctx, lambda number: in_precision(ctx, number))
    h = in_precision(ctx, exact(case.own.sd_ratio) ** 2 - 1)
    mixture = rule([case._replace(df=n - 1)], h, h, multiprecision.level_for(xp, digits, 0))
    return Decimal(ctx.nstr(mixture(np.array([h], dtype=object))[0], digits))


def _effect(case: Case) -> float:
    """The logarithm of a sample variance has a variance of about 2/n."""
    return math.sqrt(2) * math.log(case.own.sd_ratio)


N = Search(_failure, _settle, _effect, gap="sd_ratio", most=MOST)
