"""The sample size for selecting the largest Bernoulli probability (Sobel and Huyett, 1957).

The best system has p, the others p - delta, and ties are broken at random. The chance is

    P(n, p) = sum over j of Binomial(j; n, p) (C^(k-1) + C^(k-2) A + ... + A^(k-1))/k,

where C and A are the chances that a rival has at most j successes, and fewer than j.

If each system is as likely as another to be the best, this rule is the Bayes rule, and by
symmetry its chance is P. With n + 1 trials it does at least as well as a rule that ignores the
last. So P never falls as n grows, and neither does its least value over p.

If p is not known, P* must be reached at every p in [delta, 1]. Put p - delta =
(1 - delta)(1 + x)/2. On the ellipse |1 + x| + |1 - x| = 2 cosh(tau), both |p| + |1 - p| and the
same for a rival are at most delta + (1 - delta) cosh(tau). P is a sum over the outcomes of
nk trials, each with a weight of at most 1. So |P| <= (delta + (1 - delta) cosh(tau))^(nk) there,
and `chebyshev` encloses its least value.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar, cast

from flint import acb, arb, ctx, fmpq_poly

from rsconstants.proofs import chebyshev
from rsconstants.proofs.balls import ball, plus_or_minus, power, rational
from rsconstants.proofs.claims import Size, is_zero
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem

Number = TypeVar("Number", arb, fmpq_poly)

# The degree nk up to which P is factored exactly. The ties that were seen have nk below 10.
_MOST_EXACT_DEGREE = 200


def bernoulli(problem: Problem) -> Size:
    """Return the claim for the least n that reaches P*, at the given p or at every p."""
    p = problem.p
    if p is None:
        return Size(
            lambda n, effort: _least_success(n, problem, effort) - ball(problem.pstar),
            lambda n, margin: _never_falls_short(n, problem),
        )

    def margin(n: int, effort: Effort) -> arb:
        effort.afford(n * _cost_of_a_count(problem.k))
        rivals = ball(p - problem.delta)
        return _success(n, ball(p), rivals, problem.k, effort.tolerance) - ball(problem.pstar)

    def is_tie(n: int, margin: arb) -> bool:
        trial = math.lcm(p.denominator, problem.delta.denominator)
        denominator = arb(trial) ** (n * problem.k) * math.lcm(*range(1, problem.k + 1))
        return is_zero(margin, denominator * problem.pstar.denominator)

    return Size(margin, is_tie)


def _least_success(n: int, problem: Problem, effort: Effort) -> arb:
    k = problem.k
    decay = effort.bits * math.log(2) + math.log(100 * n * k)
    # These make M rho^-N about exp(-decay), since ln M is about nk tau²/2 at most.
    tau = arb(math.sqrt(2 * decay / (n * k)))
    size = (1 + ball(1 - problem.delta) * (tau.cosh() - 1)) ** (n * k)
    count = math.ceil((float(size.log()) + decay) / float(tau))
    counts = min(n, n * float(problem.delta) + 3 * math.sqrt(n * decay))
    # The search for the least value sums the series some four times for each bit.
    effort.afford(2 * count * (counts * _cost_of_a_count(k) + effort.bits))

    # An error in the values is multiplied by up to count³ in the bound on the curvature.
    tolerance = effort.tolerance / count**3

    def success(x: arb) -> arb:
        rivals = ball(1 - problem.delta) * (1 + x) / 2
        return _success(n, rivals + ball(problem.delta), rivals, k, tolerance)

    # 1 - p is at most 1 - delta, and the subtraction loses as many bits as that is small.
    lost_bits = problem.delta.denominator.bit_length()
    with ctx.workprec(ctx.prec + lost_bits):
        coefficients = chebyshev.interpolant(success, count)
    least = chebyshev.least_value(coefficients, effort.tolerance)
    return least + plus_or_minus(chebyshev.interpolation_error(size, tau, count))


def _success(n: int, best: arb, rivals: arb, k: int, tolerance: arb) -> arb:
    """Return P(n, p), from the outcomes in which every count is near its mean.

    A count is more than t from its mean with chance at most 2 exp(-2t²/n) (Hoeffding, 1963).
    """
    reach = math.ceil(math.sqrt(n * float((2 * k / tolerance).log()) / 2))
    # The 1 on each side covers the rounding of the two means to doubles.
    first = max(0, math.floor(n * float(rivals)) - reach - 1)
    last = min(n, math.ceil(n * float(best)) + reach + 1)
    counts = range(first, last + 1)
    wins = _wins(_binomial(n, best, counts), _binomial(n, rivals, counts), k)
    if len(counts) > n:
        return wins
    return wins + plus_or_minus(2 * k * (arb(-2 * reach * reach) / n).exp())


def _binomial(n: int, p: arb, counts: range) -> list[arb]:
    if p == 1:
        return [arb(1) if j == n else arb(0) for j in counts]
    first, odds = counts.start, p / (1 - p)
    chances = [arb.bin_uiui(n, first) * power(p, first) * power(1 - p, n - first)]
    for j in counts[1:]:
        chances.append(chances[-1] * odds * (n - j + 1) / j)
    return chances


def _wins(best: Sequence[Number], rival: Sequence[Number], k: int) -> Number:
    """Return P from the chances of each count, as a ball or as a polynomial in p."""
    total = fewer = 0 * best[0]
    for best_chance, rival_chance in zip(best, rival, strict=True):
        at_most = fewer + rival_chance
        total = total + best_chance * _mixed_powers(at_most, fewer, k)
        fewer = at_most
    return total / k


def _mixed_powers(c: Number, a: Number, k: int) -> Number:
    """Return (c^k - a^k)/(c - a), by doubling k, since c - a may be 0 or nearly so."""
    total, c_power, a_power = 0 * c + 1, c, a
    for digit in f"{k:b}"[1:]:
        total = total * (c_power + a_power)
        c_power, a_power = c_power * c_power, a_power * a_power
        if digit == "1":
            total = total * c + a_power
            c_power, a_power = c_power * c, a_power * a
    return total


def _cost_of_a_count(k: int) -> float:
    """Return the time of one term of P, in evaluations of the normal tail. Measured."""
    return (4 + k.bit_length()) / 20


def _never_falls_short(n: int, problem: Problem) -> bool:
    """Return True if the exact polynomial P - P* is nowhere negative on [delta, 1]."""
    if n * problem.k > _MOST_EXACT_DEGREE:
        return False
    delta = rational(problem.delta)
    best, rival = (
        [math.comb(n, j) * p**j * (1 - p) ** (n - j) for j in range(n + 1)]
        for p in (fmpq_poly([0, 1]), fmpq_poly([-delta, 1]))
    )
    margin = _wins(best, rival, problem.k) - rational(problem.pstar)
    for factor, multiplicity in margin.factor()[1]:
        if multiplicity % 2 == 1 and not _has_no_root_inside(factor, problem.delta):
            return False
    # The margin keeps one sign, and its integral tells which.
    area = margin.integral()
    return area(1) >= area(delta)


def _has_no_root_inside(irreducible: fmpq_poly, delta: Fraction) -> bool:
    if irreducible(rational(delta)) == 0 or irreducible(1) == 0:  # then that is its only root
        return True
    # flint's stubs leave out the multiplicity that comes with each root.
    roots = cast(list[tuple[acb, int]], irreducible.complex_roots())
    return all(abs(root.imag) > 0 or root.real < ball(delta) or root.real > 1 for root, _ in roots)
