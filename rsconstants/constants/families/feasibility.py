"""The η for deciding which systems meet constraints on their means."""

import math
from typing import NamedTuple

from rsconstants.constants import usual
from rsconstants.constants.case import Case, in_precision
from rsconstants.constants.closed_form import ClosedForm
from rsconstants.constants.constant import LEVEL, PER_SYSTEM, SIZE, Constant, K, Question
from rsconstants.constants.domains import no_pstar_at_infinity, require_above
from rsconstants.constants.parameters import whole
from rsconstants.numerics.maths import Maths

CONSTRAINTS = 1
PARAMETERS = {"constraints": whole(1, 10**6, "Number of constraints on each system.")}


class Checks(NamedTuple):
    constraints: int = CONSTRAINTS
    independent: bool = usual.INDEPENDENT


def _positive(case: Case[Checks]) -> None:
    """η is above 0 while β is below ½. Only a single constraint can make β so large."""
    if case.own.constraints == 1 and (case.own.independent or case.k == 1):
        floor = 0.5**case.k
        require_above(case, floor, 1 - floor, "what a constant of 0 gives")


def _eta(case: Case[Checks], xp: Maths) -> tuple[float, float]:
    if case.df == math.inf:
        return in_precision(xp, 0), 0
    alpha, df = in_precision(xp, case.alpha), in_precision(xp, case.df)
    each = -xp.expm1(xp.log1p(-alpha) / case.k) if case.own.independent else alpha / case.k
    log_odds = -xp.log(2 * each / case.own.constraints)
    value = xp.expm1(2 * log_odds / df) / 2
    return value, (5 + 2 * abs(log_odds)) * (1 + 2 * value) / df + 3 * value


def _failure(case: Case[Checks], eta: float) -> float:
    if case.df == math.inf:
        raise no_pstar_at_infinity("eta is then 0 for every P*.")
    each = case.own.constraints * math.exp(-case.df / 2 * math.log1p(2 * eta)) / 2
    if case.own.independent and each < 1:
        return -math.expm1(case.k * math.log1p(-each))
    return case.k * each


def _conventions(case: Case[Checks]) -> list[str]:
    if case.own.independent:
        return ["beta = (1 - (1 - alpha)^(1/k))/constraints: systems must be independent"]
    return ["beta = alpha/(k constraints): valid with common random numbers too"]


ETA = Constant(
    name="feasibility",
    function="feasibility_eta",
    symbol="eta",
    title="Feasibility eta",
    equation="eta = ((2 beta)^(-2/df) - 1)/2, and h^2 = 2 eta df.\n"
    "beta is the error allowed to one constraint of one system.",
    usage="For a constraint mean <= q with tolerance e, let T be the sum of r values of\n"
    "(observation - q), and W = max(0, h^2 S^2/(2 e) - e r/2), where h^2 = 2 eta df and S^2\n"
    "is the first-stage variance. It is met once T <= -W, and broken once T >= W.\n"
    "A system is feasible if it meets every constraint.",
    # In ASCII, since it goes into generated code.
    source="Andradottir and Kim (2010); Batur and Kim (2010)",
    example="--k 10 --n0 20 --pstar 0.95 --constraints 3",
    required=(K, SIZE, LEVEL),
    own=Checks(),
    optional=Checks._field_defaults,
    rules={"k": whole(1, 10**12, "Number of systems to decide on.")},
    freedom=PER_SYSTEM,
    conventions=_conventions,
    computed_by=ClosedForm(_eta, _failure),
    check=_positive,
    question=Question.SEQUENTIAL,
    purpose="Deciding sequentially which systems meet constraints on their means",
    grid=[
        {
            "k": [*range(1, 11), 20, 50, 100],
            "n0": usual.FEW_N0,
            "pstar": [0.9, 0.95, 0.99],
            "constraints": [1, 2, 3],
            "independent": [False, True],
        }
    ],
)
CONSTANTS = [ETA]
