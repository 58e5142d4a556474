"""The part of alpha that each of several comparisons may spend."""

from flint import arb

from rsconstants.proofs.balls import ball
from rsconstants.proofs.problem import Problem


def share_of_alpha(problem: Problem, parts: int) -> arb:
    """Return alpha/parts, or 1 - (1 - alpha)^(1/parts) if the systems are independent."""
    if problem.independent:
        return -((-ball(problem.alpha)).log1p() / parts).expm1()
    return ball(problem.alpha / parts)
