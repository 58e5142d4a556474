"""Bechhofer's Z, the multivariate t's g, Dunnett's d and Tukey's q.

Each is the t at which k - 1 normal contrasts, divided by one estimate of their standard
deviation, lie in t times a fixed set with probability P*.

The inner mean is over one normal variable. Its integrand is a product of factors
Phi(a + cx), or differences of two with the same c. Integrating the density along the line
Im z = y shows that each has modulus at most exp(c² y²/2) there.

The outer mean is over the variance, and the contrasts are its vector, of dimension k - 1.
"""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from rsconstants.proofs.balls import ball, normal_tail, power
from rsconstants.proofs.claims import Root, Size
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.trapezoid import normal_points, normal_rule, variance_points, variance_rule


@dataclass(frozen=True)
class KnownVariance:
    """The probability of success at each t, if the variance is known."""

    name: Hashable  # equal only for equal functions
    success: Callable[[arb], arb]


def largest_contrast(problem: Problem) -> Root:
    """Return the claim for Z, g or d: every contrast, or its size, is at most t."""

    def margin(t: arb, effort: Effort) -> arb:
        known = _contrasts(problem, effort)
        return _studentized(known, t, problem, effort) - ball(problem.pstar)

    return Root(margin)


def tukey(problem: Problem) -> Root:
    """Return the claim for q: the range of k normal variables is at most q."""

    def margin(q: arb, effort: Effort) -> arb:
        known = _range(problem, effort)
        return _studentized(known, q, problem, effort) - ball(problem.pstar)

    return Root(margin)


def _contrasts(problem: Problem, effort: Effort) -> KnownVariance:
    """Return the mean of the product over j of Phi((t + l_j X)/sqrt(1 - l_j²)).

    With two sides, each factor loses the same at -t. The correlation of contrasts i and j
    is l_i l_j: l² is rho, or n_j/(n_j + n_0) beside a control of size n_0.
    """
    if problem.sizes:
        control, *others = problem.sizes
        loadings = Counter(size / (size + control) for size in others)
    else:
        loadings = Counter({problem.rho: problem.k - 1})
    stretch = Fraction(1) + sum(count * square / (1 - square) for square, count in loadings.items())
    _afford(normal_points(stretch, effort.tolerance) * len(loadings), problem, effort)
    rule = normal_rule(stretch, effort.tolerance)

    def success(t: arb) -> arb:
        products = [arb(1)] * len(rule.points)
        for square, count in loadings.items():
            start, slope = t / ball(1 - square).sqrt(), ball(square / (1 - square)).sqrt()
            outside = [normal_tail(start + slope * x) for x in rule.points]
            if problem.sides == 2:  # the lower tail at x is the upper tail at -x
                outside = [high + low for high, low in zip(outside, outside[::-1], strict=True)]
            products = [
                product * power(1 - miss, count)
                for product, miss in zip(products, outside, strict=True)
            ]
        return rule.mean(products)

    name = ("contrasts", problem.sides, frozenset(loadings.items()))
    return KnownVariance(name, success)


def _range(problem: Problem, effort: Effort) -> KnownVariance:
    """Return k times the mean of (Phi(X + t) - Phi(X))^(k - 1), where X is the least of k."""
    k = problem.k
    _afford(normal_points(Fraction(k), effort.tolerance / k), problem, effort)
    rule = normal_rule(Fraction(k), effort.tolerance / k)
    above = effort.remembering("normal tail", lambda x: normal_tail(arb(x)))

    def success(t: arb) -> arb:
        return k * rule.mean(power(above(x) - normal_tail(t + x), k - 1) for x in rule.points)

    return KnownVariance(("range", k), success)


def _afford(inner_points: float, problem: Problem, effort: Effort) -> None:
    if problem.df is None:  # the rule is built and summed once for each end of the interval
        effort.afford(4 * inner_points)
    else:
        effort.afford(inner_points * variance_points(problem.df, problem.k - 1, effort.tolerance))


def _studentized(known: KnownVariance, t: arb, problem: Problem, effort: Effort) -> arb:
    """Return the mean of the success at tS, where S² is chi²(df)/df."""
    if problem.df is None:
        return known.success(t)
    rule = variance_rule(problem.df, problem.k - 1, 2 * t.log(), effort.tolerance)
    success = effort.remembering(known.name, lambda w: known.success((arb(w) / 2).exp()))
    return rule.mean(map(success, rule.points))


def bechhofer_size(problem: Problem) -> Size:
    """Return the claim for the least n at which Z = delta sqrt(n/2)/sigma reaches P*."""

    def margin(n: int, effort: Effort) -> arb:
        z = ball(problem.delta / problem.sigma) * (arb(n) / 2).sqrt()
        return _studentized(_contrasts(problem, effort), z, problem, effort) - ball(problem.pstar)

    return Size(margin)
