"""The one-stage sample sizes, by enumeration in exact fractions and by simulation."""

import io
import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from helpers import Streams, refusal, run
from scipy import optimize, stats

import rsconstants as rs
from rsconstants.constants.case import Case
from rsconstants.constants.families.counts.search import Search


def credit(counts):
    """The chance that the first is picked, with ties broken at random."""
    return Fraction(counts[0] == max(counts), counts.count(max(counts)))


def multinomial(k, theta, n):
    total = 0
    for counts in itertools.product(range(n + 1), repeat=k):
        if sum(counts) == n:
            ways = math.factorial(n) // math.prod(map(math.factorial, counts))
            total += ways * theta ** counts[0] * credit(counts)
    return total / (theta + k - 1) ** n


def bernoulli(k, delta, n, p):
    def chance(count, p):
        return math.comb(n, count) * p**count * (1 - p) ** (n - count)

    return sum(
        credit(counts)
        * chance(counts[0], p)
        * math.prod(chance(one, p - delta) for one in counts[1:])
        for counts in itertools.product(range(n + 1), repeat=k)
    )


@pytest.mark.parametrize(("k", "theta"), [(2, "1.4"), (3, "2"), (4, "3"), (5, "40")])
def test_multinomial_by_enumeration_with_ties_settled_exactly(k, theta):
    theta, hair = Fraction(theta), Fraction(1, 10**25)
    chances = [multinomial(k, theta, n) for n in range(1, 8)]
    found = rs.achieved_pstar("multinomial-n", range(1, 8), k=k, theta=theta)
    assert found == pytest.approx(list(map(float, chances)), abs=1e-13)
    for pstar in (chance + step for chance in chances[:5] for step in (-hair, 0, hair)):
        least = next(n for n, chance in enumerate(chances, 1) if chance >= pstar)
        assert rs.multinomial_n(k=k, theta=theta, pstar=pstar) == least


@pytest.mark.parametrize(("k", "delta", "n"), [(2, 0.3, 6), (3, 0.2, 2), (3, 0.5, 5), (5, 0.1, 2)])
def test_bernoulli_by_enumeration_at_the_worst_p(k, delta, n):
    grid = np.linspace(delta, 1, 21)
    at = min(grid, key=lambda p: bernoulli(k, delta, n, p))
    bounds = max(delta, at - 0.05), min(1, at + 0.05)
    inner = optimize.minimize_scalar(
        lambda p: bernoulli(k, delta, n, p), bounds=bounds, options={"xatol": 1e-9}
    )
    worst = min(inner.fun, bernoulli(k, delta, n, at))
    assert rs.achieved_pstar("bernoulli-n", n, k=k, delta=delta) == pytest.approx(worst, abs=1e-13)
    assert rs.bernoulli_n(k=k, delta=delta, pstar=[worst - 1e-11, worst + 1e-11]).tolist() == [
        n,
        n + 1,
    ]


def test_bernoulli_ties_are_settled_exactly():
    # With two systems the worst p is (1 + δ)/2, by symmetry.
    pstar = bernoulli(2, Fraction(1, 5), 7, Fraction(3, 5))
    found = rs.bernoulli_n(k=2, delta=0.2, pstar=[pstar, pstar + Fraction(1, 10**25)])
    assert found.tolist() == [7, 8]
    assert rs.bernoulli_n(k=1000, delta=1, alpha=1e-30) == 1


@pytest.mark.parametrize("alpha", [1e-6, 1e-14, 1e-30])
def test_two_cells_at_a_small_alpha_are_a_binomial_tail(alpha):
    n = rs.multinomial_n(k=2, theta=1.5, alpha=alpha)
    assert n % 2 and stats.binom.cdf(n // 2, n, 0.6) <= alpha < stats.binom.cdf(
        n // 2 - 1, n - 2, 0.6
    )


def test_by_simulation():
    rng, runs = np.random.default_rng(1), 200_000

    def right(counts):
        return ((counts + rng.random(counts.shape)).argmax(axis=1) == 0).mean()

    n = rs.multinomial_n(k=10, theta=1.5, pstar=0.8)
    assert right(rng.multinomial(n, np.array([1.5, *[1] * 9]) / 10.5, runs)) == pytest.approx(
        0.8, abs=0.003
    )
    n = rs.bernoulli_n(k=6, delta=0.05, pstar=0.8)
    assert right(rng.binomial(n, [0.525, *[0.475] * 5], (runs, 6))) == pytest.approx(0.8, abs=0.003)
    n = rs.bechhofer_n(k=5, delta=0.1, sigma=2, pstar=0.8)
    assert right(1e9 * rng.normal([0.1, 0, 0, 0, 0], 2 / n**0.5, (runs, 5))) == pytest.approx(
        0.8, abs=0.003
    )


def test_bechhofer_is_exact_beyond_doubles_and_is_the_procedures_own():
    # 2 Φ⁻¹(0.95)² is 5.41108690819082913...
    assert rs.bechhofer_n(k=2, pstar=0.95, delta=1e-8) == 54110869081908292
    assert rs.bechhofer_n(k=2, pstar=0.95, delta=100) == 1
    given = {"k": 4, "pstar": 0.99, "delta": 0.4, "sigma": 2}
    assert rs.procedures.bechhofer(Streams([0] * 4), **given).counts == (361,) * 4
    assert rs.achieved_pstar("bechhofer-n", 360, k=4, delta=0.2) < 0.99
    assert rs.achieved_pstar("bechhofer-n", 361, k=4, delta=0.2) > 0.99


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("multinomial-n --k 3 --theta 1", "theta must be a number above 1"),
        ("multinomial-n --k 3 --theta 1.0001", "over 20,000, which is the limit"),
        ("multinomial-n --k 1001 --theta 2", "from 2 to 1,000"),
        ("multinomial-n --k 4 --theta 2 --pstar 0.25", "must exceed 0.25"),
        ("bernoulli-n --k 3 --delta 1.1", "delta must be above 0 and at most 1"),
        ("bernoulli-n --k 3 --delta 0", "--delta 0 is not allowed"),
        ("bernoulli-n --k 3 --delta 1e-50", "over 20,000"),
        ("bechhofer-n --k 3 --delta 1e-10", "the limit is 1e+18"),
        ("bernoulli-n --k 3 --delta 0.1 --value 20001", "at most 20,000"),
    ],
)
def test_refusals(command, words):
    level = "" if "--pstar" in command or "--value" in command else " --pstar 0.9"
    assert words in refusal(run(command + level))


def test_a_cell_is_right_only_if_equal_and_unsafe_if_too_small():
    text = "P* = 0.95\nθ* \\ k  3  3  3\n1.4  184  185  186\n1.0001  9  -  -\n"
    report = rs.check("multinomial-n", io.StringIO(text))
    found = [(cell.verdict, cell.unsafe) for cell in report.cells]
    assert found == [("wrong", True), ("correct", False), ("wrong", False)]
    assert "limit" in report.problems[0].reason


def test_a_table_of_bechhofers_n_with_delta_over_sigma_across():
    text = "P* = 0.9\nk \\ δ/σ,0.25,0.5,0.75\n2,53,14,6\n5,109,28,13\n"
    assert rs.check("bechhofer-n", io.StringIO(text)).summary["correct"] == 6


@pytest.mark.parametrize("pstar", [0.51, 0.6, 0.8])
def test_bechhofers_n_where_z_is_below_one(pstar):
    expected = math.ceil(2 * (stats.norm.ppf(pstar) / 0.01) ** 2)
    assert rs.bechhofer_n(k=2, pstar=pstar, delta=0.01) == expected


def test_two_observations_already_tell_variances_apart():
    # The ratio of two standard deviations on one degree of freedom each is half-Cauchy.
    achieved = rs.achieved_pstar("variance-n", [1, 2], k=2, sd_ratio=3)
    assert achieved == pytest.approx([0.5, 2 / math.pi * math.atan(3)], abs=1e-12)


@pytest.mark.parametrize("least", [2, 777, 19_999])
def test_the_search_halves_its_bracket_where_secants_cannot_help(least):
    tried = []

    def failure(case, n):
        tried.append(n)
        return 0.01 if n >= least else 0.4

    search = Search(failure, None, lambda case: 0.1, "delta")
    assert search.value(Case(2, 0.05)) == (least, 0)
    assert len(tried) < 60
