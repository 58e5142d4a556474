"""The η and h² of Kim and Nelson (2001)."""

import math
from typing import NamedTuple

from rsconstants.constants import usual
from rsconstants.constants.case import Case, in_precision
from rsconstants.constants.closed_form import ClosedForm, deflated_log, epsilon, inflated_log
from rsconstants.constants.constant import (
    LEVEL,
    PER_SYSTEM,
    SIZE,
    Constant,
    K,
    Question,
)
from rsconstants.constants.domains import above_chance, no_pstar_at_infinity
from rsconstants.constants.parameters import whole
from rsconstants.numerics.maths import Maths
from rsconstants.numerics.roots import find_root

C = 1
PARAMETERS = {"c": whole(1, 10_000, "KN's shape constant.")}


class Shape(NamedTuple):
    c: int = C
    independent: bool = usual.INDEPENDENT


def _pair_error(h_squared: float, df: float | None, c: int, xp: Maths) -> tuple[float, float]:
    """The chance β of losing to one rival, and the size of its rounding."""
    logs = [
        deflated_log(h_squared * (2 * c - i) * i / (2 * c * c), df, xp) for i in range(1, c + 1)
    ]
    terms = [xp.exp(-log) * (-1) ** at for at, log in enumerate(logs)]
    terms[-1] /= 2
    noise = xp.sqrt(xp.fsum((term * (2 + log)) ** 2 for term, log in zip(terms, logs, strict=True)))
    return xp.fsum(terms), noise


def _h_squared(case: Case[Shape], xp: Maths) -> tuple[float, float]:
    alpha, rivals, c = in_precision(xp, case.alpha), case.k - 1, case.own.c
    df = in_precision(xp, case.df) if case.df < math.inf else None
    beta = -xp.expm1(xp.log1p(-alpha) / rivals) if case.own.independent else alpha / rivals
    log_odds = -xp.log(2 * beta)
    value = 2 * inflated_log(log_odds, df, xp)
    if c == 1:
        return value, (4 + 2 * abs(log_odds)) * (2 + value * 2 / (df or math.inf)) + 3 * value

    def excess(at: float) -> float:
        return xp.log(max(_pair_error(at, df, c, xp)[0] / beta, 1e-300))

    # The tolerance is 1e-14 in doubles, just above the sum's rounding. One more step then follows.
    value, slope = find_root(excess, value * c / 2, -1 - 0 * value, 45 * epsilon(xp), xp)
    value += (1 + value) * -excess(value) / slope
    return value, (1 + value) * (4 + 3 * _pair_error(value, df, c, xp)[1] / beta / abs(slope))


def _eta(case: Case[Shape], xp: Maths) -> tuple[float, float]:
    value, units = _h_squared(case, xp)
    scale = 2 * case.own.c * in_precision(xp, case.df)
    return value / scale, units / scale


def _failure(case: Case[Shape], h_squared: float) -> float:
    df, rivals = case.df if case.df < math.inf else None, case.k - 1
    beta = _pair_error(min(h_squared, 1e290), df, case.own.c, math)[0]
    return float(-math.expm1(rivals * math.log1p(-beta)) if case.own.independent else beta * rivals)


def _eta_failure(case: Case[Shape], eta: float) -> float:
    if case.df == math.inf:
        raise no_pstar_at_infinity("eta is then 0 for every P*. Use kn-h-squared instead.")
    return _failure(case, 2 * case.own.c * case.df * eta)


ETA = Constant(
    name="kn",
    function="kn_eta",
    symbol="eta",
    title="KN eta",
    equation="sum over l = 1..c of (-1)^(l+1) (1 - [l = c]/2) (1 + 2 eta (2c - l) l/c)^(-df/2)"
    " = beta,\n"
    "and h^2 = 2 c eta df. At c = 1, eta = ((2 beta)^(-2/df) - 1)/2.",
    usage="At stage r, drop system i if its mean trails that of some j by more than\n"
    "W = max(0, delta/(2 c r) (h^2 S^2/delta^2 - r)), where h^2 = 2 c eta df and S^2 is the\n"
    "first-stage variance of their differences. No pair needs more than h^2 S^2/delta^2 stages.",
    source="Kim and Nelson (2001)",
    example="--k 6 --n0 20 --pstar 0.95",
    required=(K, SIZE, LEVEL),
    own=Shape(),
    optional=Shape._field_defaults,
    freedom=PER_SYSTEM,
    conventions=lambda case: [usual.level_of_each(case.own.independent)],
    computed_by=ClosedForm(_eta, _eta_failure),
    check=above_chance,
    question=Question.SEQUENTIAL,
    purpose="Selecting the best mean sequentially, by Kim and Nelson's procedure (KN)",
    grid=[{**usual.TWO_STAGE, "n0": usual.FEW_N0, "c": [1], "independent": [False, True]}],
)
H_SQUARED = ETA._replace(
    name="kn-h-squared",
    function="kn_h_squared",
    symbol="h^2",
    title="KN h^2",
    computed_by=ClosedForm(_h_squared, _failure),
    purpose="Running KN with the number that goes straight into its bound",
)
CONSTANTS = [ETA, H_SQUARED]
