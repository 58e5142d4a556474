"""Sample sizes for selecting in one stage: the least n whose chance of being right reaches P*."""

from typing import NamedTuple

from rsconstants._errors import DomainError, keyword, setting
from rsconstants.constants import usual
from rsconstants.constants.case import Case, show
from rsconstants.constants.constant import LEVEL, Constant, K, Question
from rsconstants.constants.domains import NoSuchCell, above_chance
from rsconstants.constants.parameters import ratio, real

SIGMA = 1.0
MOST_SYSTEMS, MOST_TRIALS = 1000, 20_000
"""For the multinomial and Bernoulli sizes, which are exact sums."""
PARAMETERS = {
    "sigma": real(1e-50, 1e50, "The known standard deviation, common to all systems."),
    "theta": ratio(
        "Smallest ratio of the best cell's probability to the next that is worth detecting."
    ),
    "p": real(0, 1, "The best system's probability of success, if it is known."),
}
_BOOK = {"k": range(2, 11), "pstar": [0.6, 0.75, 0.8, 0.85, 0.9, 0.95, 0.99]}
_TIES = "Ties for first place are broken at random."


class Gap(NamedTuple):
    """How far the best leads. `delta` or `theta` must be given."""

    delta: float | None = None
    sigma: float = SIGMA
    theta: float | None = None
    p: float | None = None


def _summable(case: Case[Gap]) -> None:
    if case.k > MOST_SYSTEMS:
        raise DomainError(
            f"{setting('k', case.k)} is not allowed: for this sample size, {keyword('k')} must be "
            f"from 2 to {MOST_SYSTEMS:,}."
        )
    if (case.own.delta or 0) > 1:
        raise DomainError(
            f"{setting('delta', show(case.own.delta))} is not allowed: as a difference of "
            f"probabilities, {keyword('delta')} must be above 0 and at most 1."
        )
    if case.own.p is not None and case.own.p < (case.own.delta or 0):
        raise NoSuchCell(
            f"{setting('p', show(case.own.p))} is not allowed: the other systems have p - delta, "
            f"so {keyword('p')} must be from delta = {show(case.own.delta)} to 1."
        )
    above_chance(case)


BECHHOFER = Constant(
    name="bechhofer-n",
    function="bechhofer_n",
    symbol="n",
    title="Bechhofer's n",
    equation="n = ceil(2 (Z sigma/delta)^2), where Z is Bechhofer's constant.",
    usage="Take n observations of every system, and select the best mean. They must be\n"
    "normal and independent, with the standard deviation sigma. Tables list delta/sigma.",
    source="Bechhofer (1954)",
    example="--k 4 --pstar 0.99 --delta 0.2",
    required=(K, LEVEL, ("delta",)),
    own=Gap(),
    optional={"sigma": SIGMA},
    whole=True,
    computed_by=f"{__name__}.normal.N",
    check=above_chance,
    question=Question.ONE_STAGE,
    purpose="Sizing the selection of the best mean, when the variance is known",
    grid=[{**_BOOK, "pstar": usual.PSTAR, "delta": [step / 10 for step in range(1, 11)]}],
)
MULTINOMIAL = Constant(
    name="multinomial-n",
    function="multinomial_n",
    symbol="n",
    title="Multinomial n",
    equation="n is the least number of trials in which the first of k cells, with probabilities\n"
    f"in the ratio theta : 1 : ... : 1, has the largest count with probability P*.\n{_TIES}",
    usage="Make n trials in all, and select the cell that comes up most often. In a simulation,\n"
    "a trial is one replication of every system, and the cell that comes up is its winner.",
    source="Bechhofer, Elmaghraby and Morse (1959)",
    example="--k 3 --theta 1.4 --pstar 0.95",
    required=(K, LEVEL, ("theta",)),
    own=Gap(),
    whole=True,
    computed_by=f"{__name__}.multinomial.N",
    check=_summable,
    question=Question.ONE_STAGE,
    purpose="Sizing the selection of the likeliest outcome, or of the system likeliest to win",
    grid=[{**_BOOK, "theta": [step / 10 for step in range(12, 31, 2)]}],
)
BERNOULLI = Constant(
    name="bernoulli-n",
    function="bernoulli_n",
    symbol="n",
    title="Bernoulli n",
    equation="One system succeeds with chance p, and the other k - 1 with chance p - delta. n is\n"
    "the least number of trials of each in which the first has most successes with probability\n"
    f"P*. Unless p is given, the worst p in [delta, 1] is used. {_TIES}",
    usage="Make n independent trials of every system, and select the one with most successes.",
    source="Sobel and Huyett (1957)",
    example="--k 4 --delta 0.1 --pstar 0.95",
    required=(K, LEVEL, ("delta",)),
    own=Gap(),
    optional={"p": None},
    whole=True,
    computed_by=f"{__name__}.bernoulli.N",
    check=_summable,
    question=Question.ONE_STAGE,
    purpose="Sizing the selection of the largest probability of success",
    grid=[{**_BOOK, "delta": [step / 20 for step in range(1, 11)]}],
)
CONSTANTS = [BECHHOFER, MULTINOMIAL, BERNOULLI]
