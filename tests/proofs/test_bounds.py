"""Each rule's ball holds a value that is known by other means, however coarse the rule."""

import itertools
import math
from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb, ctx

from rsconstants.proofs import chebyshev, gauss
from rsconstants.proofs.balls import ball, normal_tail, power
from rsconstants.proofs.bernoulli import bernoulli
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.multinomial import multinomial
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.student import student
from rsconstants.proofs.trapezoid import normal_rule, variance_rule

pytestmark = pytest.mark.parametrize("bits", [3, 10, 30, 60])


@pytest.fixture(autouse=True)
def precise():
    with ctx.workprec(200):
        yield


def holds(enclosure, true, bits):
    return enclosure.overlaps(true) and enclosure.rad() < 2 ** (4 - bits)


def test_the_normal_rule(bits):
    # The chance that the first of 30 normal variables is the least.
    rule = normal_rule(Fraction(30), arb(2) ** -bits)
    mean = rule.mean(power(normal_tail(arb(x)), 29) for x in rule.points)
    assert holds(mean, arb(1) / 30, bits)
    # cos(5x) grows as fast as exp(5|y|), so this product is as wild as the rule allows.
    rule = normal_rule(Fraction(26), arb(2) ** -bits)
    mean = rule.mean((5 * arb(x)).cos() * arb(-0.5).exp() for x in rule.points)
    assert holds(mean, arb(-13).exp(), bits)


@pytest.mark.parametrize("df", [Fraction(1), Fraction(5, 2), Fraction(400)])
def test_the_variance_rule(bits, df):
    # exp(-e^w/2) is the chance that a normal vector of dimension 2 is longer than e^(w/2).
    rule = variance_rule(df, 2, arb(3).log(), arb(2) ** -bits)
    mean = rule.mean((-arb(w).exp() / 2).exp() for w in rule.points)
    assert holds(mean, ball(1 + 3 / df) ** ball(-df / 2), bits)


def test_gauss_panels(bits):
    law = student(Fraction(1), arb(0))

    def bound(left, right, height):
        return law.largest_density(left.max(-right).max(arb(0)).lower(), height)

    found = gauss.integral(law.density, bound, arb(-3), arb(40), arb(2) ** -bits)
    assert holds(found, (arb(40).atan() + arb(3).atan()) / arb.pi(), bits)


@pytest.mark.parametrize("df", [1, 2, 7, 30, Fraction(7, 2), 5000])
def test_students_distribution(bits, df):
    law = student(Fraction(df), arb(2) ** -bits)
    with mpmath.workdps(70):
        nu = mpmath.mpf(df.numerator) / df.denominator
        tail = mpmath.betainc(nu / 2, 0.5, 0, nu / (nu + 4), regularized=True) / 2
        assert holds(law.cdf(arb(-2)), arb(mpmath.nstr(tail, 60), 1e-55), bits)
    for distance, height in [(0, 0.5), (1, 1.25), (3, 4)]:
        shape = (1 + acb(distance, height) ** 2 / ball(Fraction(df))) ** -ball(Fraction(df + 1, 2))
        assert not abs(shape) * law.density(arb(0)) > law.largest_density(
            arb(distance), arb(height)
        )


def test_the_least_value_of_a_function(bits):
    # Its least value is -1, between the nodes. |cos(9z + 1)| <= cosh(9 Im z).
    tau, count = arb(2), 20 + bits // 2
    coefficients = chebyshev.interpolant(lambda x: (9 * x + 1).cos(), count)
    error = chebyshev.interpolation_error((9 * tau.sinh()).cosh(), tau, count)
    least = chebyshev.least_value(coefficients, arb(2) ** -bits) + arb(0, error.upper())
    assert holds(least, arb(-1), bits)


def share_of_a_win(counts):
    return Fraction(1, counts.count(counts[0])) if counts[0] == max(counts) else 0


@pytest.mark.parametrize(("k", "n"), [(2, 150), (3, 40), (5, 7)])
def test_the_multinomial_probability_against_every_outcome(bits, k, n):
    theta, exact = Fraction(13, 10), Fraction(0)
    for others in itertools.product(range(n + 1), repeat=k - 1):
        if sum(others) <= n:
            counts = (n - sum(others), *others)
            ways = math.factorial(n) // math.prod(map(math.factorial, counts))
            exact += share_of_a_win(counts) * ways * theta ** counts[0] / (theta + k - 1) ** n
    margin = multinomial(Problem(k, Fraction(1), theta=theta)).margin(n, Effort(bits))
    assert holds(margin, ball(exact), bits)


@pytest.mark.parametrize(("k", "n"), [(2, 100), (3, 9), (6, 2)])
def test_the_bernoulli_probability_against_every_outcome(bits, k, n):
    delta, p = Fraction(1, 10), Fraction(11, 20)
    best, rival = (
        [math.comb(n, j) * one**j * (1 - one) ** (n - j) for j in range(n + 1)]
        for one in (p, p - delta)
    )
    exact = sum(
        share_of_a_win(counts) * best[counts[0]] * math.prod(rival[j] for j in counts[1:])
        for counts in itertools.product(range(n + 1), repeat=k)
    )
    at_p = bernoulli(Problem(k, Fraction(1), delta=delta, p=p)).margin(n, Effort(bits))
    assert holds(at_p, ball(exact), bits)
    least = bernoulli(Problem(k, Fraction(1), delta=delta)).margin(n, Effort(bits))
    assert not least > ball(exact)
    if k == 2:  # then this p, which is (1 + delta)/2, is the worst
        assert holds(least, ball(exact), bits)
