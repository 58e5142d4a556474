"""The η and h² of Kim and Nelson (2001)."""

import math
from typing import Any

from rsconstants._errors import DomainError
from rsconstants.constants.case import Case, in_precision
from rsconstants.constants.closed_form import ClosedForm, deflated_log, epsilon, inflated_log
from rsconstants.numerics.roots import find_root


def _pair_error(h_squared: Any, df: Any, c: int, xp: Any) -> tuple[Any, Any]:
    """The chance β of losing to one rival, and the size of its rounding."""
    logs = [
        deflated_log(h_squared * (2 * c - i) * i / (2 * c * c), df, xp) for i in range(1, c + 1)
    ]
    terms = [xp.exp(-log) * (-1) ** at for at, log in enumerate(logs)]
    terms[-1] /= 2
    noise = xp.sqrt(xp.fsum((term * (2 + log)) ** 2 for term, log in zip(terms, logs, strict=True)))
    return xp.fsum(terms), noise


def _h_squared(case: Case, xp: Any) -> tuple[Any, Any]:
    alpha, rivals, c = in_precision(xp, case.alpha), case.k - 1, case.c
    df = in_precision(xp, case.df) if case.df < math.inf else None
    beta = -xp.expm1(xp.log1p(-alpha) / rivals) if case.independent else alpha / rivals
    log_odds = -xp.log(2 * beta)
    value = 2 * inflated_log(log_odds, df, xp)
    if c == 1:
        return value, (4 + 2 * abs(log_odds)) * (2 + value * 2 / (df or math.inf)) + 3 * value

    def excess(at: Any) -> Any:
        return xp.log(max(_pair_error(at, df, c, xp)[0] / beta, 1e-300))

    value, slope = find_root(excess, value * c / 2, -1 - 0 * value, 45 * epsilon(xp), xp)
    value += (1 + value) * -excess(value) / slope
    return value, (1 + value) * (4 + 3 * _pair_error(value, df, c, xp)[1] / beta / abs(slope))


def _eta(case: Case, xp: Any) -> tuple[Any, Any]:
    value, units = _h_squared(case, xp)
    scale = 2 * case.c * in_precision(xp, case.df)
    return value / scale, units / scale


def _failure(case: Case, h_squared: float) -> float:
    df, rivals = case.df if case.df < math.inf else None, case.k - 1
    beta = _pair_error(min(h_squared, 1e290), df, case.c, math)[0]
    return float(-math.expm1(rivals * math.log1p(-beta)) if case.independent else beta * rivals)


def _eta_failure(case: Case, eta: float) -> float:
    if case.df == math.inf:
        raise DomainError(
            "df = inf is not allowed here: eta is then 0 for every P*. Use kn-h-squared."
        )
    return _failure(case, 2 * case.c * case.df * eta)


ETA = ClosedForm(_eta, _eta_failure)
H_SQUARED = ClosedForm(_h_squared, _failure)
