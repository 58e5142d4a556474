"""Selecting by variance: the constant c of the subset rule, and the size of a single stage."""

from typing import NamedTuple

from rsconstants.constants import usual
from rsconstants.constants.case import Case
from rsconstants.constants.constant import LEVEL, PER_SYSTEM, SIZE, Constant, K, Question
from rsconstants.constants.domains import above_chance
from rsconstants.constants.parameters import one_of

GOAL = "smallest"
_GOALS = ("smallest", "largest")
PARAMETERS = {"goal": one_of(*_GOALS, meaning="Which variance is wanted: smallest or largest.")}
_INTEGRALS = (
    "smallest: integral of (1 - G(c x))^(k-1) g(x) dx\n"
    "largest:  integral of G(x/c)^(k-1) g(x) dx\n"
    "G and g are the chi-square distribution and density on df degrees of freedom."
)


class Wanted(NamedTuple):
    """`sd_ratio` is for the sample size alone."""

    goal: str = GOAL
    sd_ratio: float | None = None


def _conventions(case: Case[Wanted]) -> list[str]:
    return ["observations must be normal and independent; the means may differ"]


C = Constant(
    name="variance-subset",
    function="variance_subset_c",
    symbol="c",
    title="Variance subset c",
    equation=f"c makes the integral for its goal equal to P*.\n{_INTEGRALS}",
    usage="Take n0 observations of every system, with sample variances S_i^2.\n"
    "For the smallest variance, keep system i if c S_i^2 <= min S_j^2.\n"
    "For the largest, keep it if S_i^2 >= c max S_j^2. To be safe, round c down.",
    source="Gupta and Sobel (1962); Gupta (1963)",
    example="--k 5 --n0 11 --pstar 0.95",
    required=(K, SIZE, LEVEL),
    own=Wanted(),
    optional={"goal": GOAL},
    freedom=PER_SYSTEM,
    conventions=_conventions,
    computed_by=f"{__name__}.integral.C",
    check=above_chance,
    safe_when_small=lambda values: True,
    absolute_below=0.0,
    question=Question.SCREEN,
    purpose="Keeping the systems that could have the smallest, or the largest, variance",
    grid=[{**usual.TWO_STAGE, "n0": usual.FEW_N0, "goal": _GOALS}],
)
N = Constant(
    name="variance-n",
    function="variance_n",
    symbol="n",
    title="Variance n",
    equation="n is the least size at which the integral for its goal reaches P*,\n"
    f"with c = 1/sd_ratio^2 and df = n - 1.\n{_INTEGRALS}",
    usage="Take n observations of every system, and select the smallest sample variance,\n"
    "or the largest if that is the goal.",
    source="Bechhofer and Sobel (1954)",
    example="--k 4 --sd-ratio 1.5 --pstar 0.95",
    required=(K, LEVEL, ("sd_ratio",)),
    own=Wanted(),
    optional={"goal": GOAL},
    conventions=_conventions,
    whole=True,
    computed_by=f"{__name__}.size.N",
    check=above_chance,
    question=Question.ONE_STAGE,
    purpose="Sizing the selection of the smallest, or the largest, variance",
    grid=[
        {
            "k": range(2, 11),
            "pstar": usual.PSTAR,
            "sd_ratio": [1.1, 1.2, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0],
            "goal": _GOALS,
        }
    ],
)
CONSTANTS = [C, N]
