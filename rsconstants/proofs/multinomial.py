"""The sample size for selecting the most probable cell (Bechhofer, Elmaghraby and Morse, 1959).

One cell is theta times as likely as each of the others, and ties are broken at random. If each
cell is as likely as another to be that one, this rule is the Bayes rule, and by symmetry its
chance is P(n). With n + 1 trials it does at least as well as a rule that ignores the last. So
P(n) never falls as n grows.

Let the number of trials be Poisson with mean n. The counts are then independent, with means
mu = n/(theta + k - 1) and theta mu, and summing over the best cell's count j gives

    G(z) = sum over i of P(i) Poisson(i; n) z^i
         = sum over j of theta^j exp(mu - theta mu) (A[j + 1]^k - A[j]^k)/k,

where A[j] is the sum over i < j of Poisson(i; mu) z^i. The mean of G(z)/z^n over the N-th roots
of unity is the sum of the coefficients at n, n ± N, n ± 2N and so on. No coefficient of any term
is negative, so the two things left out are below tails of Poisson distributions:

- the coefficients other than n's, below the chance that Poisson(n) is N or more from n;
- the terms with j far from theta mu, below the chance that Poisson(theta mu) is so far.

A Poisson variable is t or more from its mean with chance at most 2 exp(-t²/(2(mean + t)))
(Chernoff's bound).
"""

import math

from flint import acb, arb, ctx, fmpq

from rsconstants.proofs.balls import ball, plus_or_minus
from rsconstants.proofs.claims import Size, is_zero
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem


def multinomial(problem: Problem) -> Size:
    """Return the claim for the least n with P(n) >= P*."""
    k, theta = problem.k, problem.theta

    def margin(n: int, effort: Effort) -> arb:
        return _success(n, problem, effort) - ball(problem.pstar)

    def is_tie(n: int, margin: arb) -> bool:
        # A trial's chances are whole numbers over `outcomes`, and a tie is shared by 1 to k.
        outcomes = theta.numerator + (k - 1) * theta.denominator
        denominator = arb(outcomes) ** n * math.lcm(*range(1, min(k, n) + 1))
        return is_zero(margin, denominator * problem.pstar.denominator)

    return Size(margin, is_tie)


def _success(n: int, problem: Problem, effort: Effort) -> arb:
    k, theta = problem.k, problem.theta
    mu = n / (theta + k - 1)
    # The answer is divided by Poisson(n; n), which is about 1/sqrt(2 pi n).
    decay = effort.bits * math.log(2) + math.log(100 * n) / 2
    points = _far(n, decay)
    reach = _far(float(theta * mu), decay)
    # A count above n adds nothing to the coefficient at n.
    counts = range(
        max(0, math.floor(theta * mu) - reach), min(n, math.ceil(theta * mu) + reach) + 1
    )
    # The differences of powers cancel, by as much as theta^j exp(mu - theta mu) is large.
    lost_bits = max(0, math.ceil(counts.stop * math.log2(theta) - mu * (theta - 1) / math.log(2)))
    effort.afford(points * (counts.stop / 4 + len(counts)) * (1 + lost_bits / 200))

    with ctx.workprec(ctx.prec + lost_bits):
        coefficient = _mean_over_roots(n, points, counts, problem)
        left_out = _poisson_tails(arb(n), points) + _poisson_tails(ball(theta * mu), reach)
        poisson_at_n = (n * arb(n).log() - n - arb(n + 1).lgamma()).exp()
        return (coefficient + plus_or_minus(left_out)) / poisson_at_n


def _mean_over_roots(n: int, points: int, counts: range, problem: Problem) -> arb:
    k, theta = problem.k, ball(problem.theta)
    mu = n / (theta + k - 1)
    poisson = [(-mu).exp()]
    for i in range(1, counts.stop):
        poisson.append(poisson[-1] * mu / i)
    ratios = [theta**j * (mu - theta * mu).exp() / k for j in counts]
    # Powers of z come from this list: a long chain of complex products would widen the balls.
    roots = [acb(arb(fmpq(2 * index, points))).exp_pi_i() for index in range(points)]

    def term(index: int) -> arb:
        partial = sum((poisson[i] * roots[index * i % points] for i in range(counts.start)), acb(0))
        total, before = acb(0), partial**k
        for j, ratio in zip(counts, ratios, strict=True):
            partial += poisson[j] * roots[index * j % points]
            after = partial**k
            total += ratio * (after - before)
            before = after
        return (total * roots[-index * n % points]).real

    # The number of points is odd, so every root but 1 is the conjugate of another.
    return (term(0) + 2 * sum(map(term, range(1, points // 2 + 1)))) / points


def _far(mean: float, decay: float) -> int:
    """Return an odd t at which t²/(2(mean + t)) is at least `decay`."""
    half = (decay + math.sqrt(decay * decay + 2 * decay * mean)) / 2
    return 2 * math.ceil(half) + 1


def _poisson_tails(mean: arb, distance: int) -> arb:
    return 2 * (-distance * distance / (2 * (mean + distance))).exp()
