"""Selecting by variance, the feasibility η, and Bernoulli n at a known p."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import reference_digits
from helpers import fresh, reference_rows, refusal, run
from scipy import stats

import rsconstants as rs
from rsconstants.numerics.double import DOUBLE

GOALS = ["smallest", "largest"]


@pytest.mark.parametrize(("name", "parameters", "text"), list(reference_rows("variances.csv")))
def test_the_reference_values(name, parameters, text):
    assert fresh(name, **parameters).value == pytest.approx(float(text), rel=1e-13, abs=0)


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("alpha", [0.3, 1e-3, 1e-12])
def test_two_systems_give_a_point_of_the_f_distribution(goal, alpha):
    found = rs.variance_subset_c(k=2, df=1, alpha=alpha, goal=goal)
    assert found == pytest.approx(math.tan(math.pi * alpha / 2) ** 2, rel=1e-13, abs=0)
    for df in (7.5, 300):
        found = rs.variance_subset_c(k=2, df=df, alpha=alpha, goal=goal)
        assert stats.f.cdf(found, df, df) == pytest.approx(alpha, rel=1e-11, abs=0)


@pytest.mark.parametrize("k", [3, 1000, 10**9])
def test_two_degrees_of_freedom_have_a_closed_form(k):
    true = Fraction(3, 97 * (k - 1))
    assert rs.variance_subset_c(k=k, df=2, alpha=0.03) == pytest.approx(true, rel=1e-13, abs=0)
    with mpmath.workdps(60):
        long = rs.solve("variance-subset", k=k, df=2, alpha=0.03, digits=40).value
        assert abs(long * true.denominator / true.numerator - 1) < 1e-40


@pytest.mark.parametrize("upper", [False, True])
def test_the_expansion_for_a_large_df_is_the_incomplete_gamma_function(upper):
    mp, df = reference_digits.mp, 100_002
    points = np.array([-9, -2.5, 0, 0.4, 8]) * math.sqrt(2 / df)
    for u, tail in zip(points, DOUBLE.variance_tail(df, points, upper), strict=True):
        x = mp.exp(u) * df / 2
        lower = mp.exp(df / 2 * mp.log(x) - x - mp.loggamma(df / 2 + 1))
        lower *= mp.hyp1f1(1, df / 2 + 1, x, maxterms=10**5)
        assert tail == pytest.approx(float(1 - lower if upper else lower), rel=1e-11, abs=0)


@pytest.mark.parametrize("goal", GOALS)
def test_simulated_variances_keep_the_wanted_system_at_pstar(goal):
    c = rs.variance_subset_c(k=6, n0=8, pstar=0.9, goal=goal)
    variances = np.random.default_rng(0).standard_normal((40_000, 6, 8)).var(axis=2)
    if goal == "smallest":
        kept = c * variances[:, 0] <= variances.min(axis=1)
    else:
        kept = variances[:, 0] >= c * variances.max(axis=1)
    assert kept.mean() == pytest.approx(0.9, abs=4 * math.sqrt(0.09 / 40_000))


def test_c_is_rounded_down_to_be_safe():
    command = "variance-subset --k 5 --df 10 --pstar 0.95 --goal largest --decimals 3"
    assert run(command).out == "0.247\n"
    assert run(f"{command} --round safe").out == "0.246\n"


def test_the_ends_of_c():
    assert rs.variance_subset_c(k=5, df=math.inf, pstar=0.95) == 1
    found = rs.achieved_pstar("variance-subset", [0, 1, 3], k=5, df=2)
    assert found == pytest.approx([1, 1 / 5, 1 / 13], abs=1e-13)
    assert "1 for every P*" in refusal(run("variance-subset --k 5 --df inf --value 0.5"))


def test_a_variance_size_that_ties_with_pstar_reaches_it():
    # With three observations of two systems, P(CS) is R²/(1 + R²).
    assert rs.variance_n(k=2, sd_ratio=3, pstar=0.9) == 3
    assert rs.variance_n(k=2, sd_ratio=3, pstar=Fraction(9, 10) + Fraction(1, 10**25)) == 4


def test_a_variance_size_past_the_limit_is_refused():
    assert "over 1,000,000" in refusal(run("variance-n --k 4 --sd-ratio 1.0001 --pstar 0.95"))


def test_feasibility_counts_one_more_system_than_kn():
    for independent in (False, True):
        shared = {"n0": 12, "alpha": 0.07, "independent": independent}
        assert rs.feasibility_eta(k=4, **shared) == pytest.approx(rs.kn_eta(k=5, **shared))


def test_only_feasibility_allows_one_system():
    assert run("feasibility --k 1 --n0 20 --pstar 0.95").out == "0.137137492852\n"
    assert "exceed 0.5" in refusal(run("feasibility --k 1 --n0 20 --pstar 0.5"))
    assert "from 2" in refusal(run("kn --k 1 --n0 20 --pstar 0.95"))


def test_a_known_p_needs_no_more_trials_than_the_worst():
    known = rs.bernoulli_n(k=3, delta=0.2, p=np.arange(2, 11) / 10, pstar=0.9)
    assert known.max() == rs.bernoulli_n(k=3, delta=0.2, pstar=0.9) > known.min()
    assert "from delta = 0.2 to 1" in refusal(run("bernoulli-n --k 3 --delta .2 --p .1 --alpha .1"))


def test_a_known_p_that_ties_with_pstar_reaches_it():
    # At p = 1, only a tie can go wrong: two systems fail with chance (1 − δ)^n/2.
    assert rs.bernoulli_n(k=2, delta=0.5, p=1, alpha=1 / 32) == 4


def test_an_export_says_which_number_stands_for_each_goal():
    text = rs.table("variance-subset", k=3, n0=5, pstar=0.9, goal=GOALS[::-1], format="python")
    assert "goal: 0 is largest, 1 is smallest" in text


def test_a_search_that_starts_on_a_plateau_still_ends():
    # With a P* this low, the first guess is where nearly every sample fails.
    given = {"k": 53978, "df": 9578, "pstar": 0.00195, "goal": "largest"}
    lower, upper = rs.prove("variance-subset", **given)
    assert lower < rs.variance_subset_c(**given) < upper
