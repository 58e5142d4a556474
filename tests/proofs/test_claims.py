"""Every constant can be proven, and a wrong value cannot."""

import csv
import math
from decimal import Decimal
from fractions import Fraction

import pytest
from catalogue_cases import combinations, ways_to_call
from flint import ctx
from helpers import DATA

import rsconstants as rs
from rsconstants.api.proving import problem_of
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.proofs.balls import ball
from rsconstants.proofs.effort import Effort
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.prover import CLAIMS, Prover

WAYS = ways_to_call()
LONG_REFERENCES = list(csv.DictReader((DATA / "constants-32-digits.csv").read_text().splitlines()))


def problems_and_values(name, parameters):
    """One of each, or one for each part of a constant that has several."""
    constant = CATALOGUE[name]
    case, value = constant.case(parameters), rs.solve(name, **parameters).value
    if not constant.parts:
        return [(problem_of(case), Decimal(value))]
    return [
        (problem_of(constant.parts.pick(case, part)), Decimal(one))
        for part, one in zip(constant.parts.names, value, strict=True)
    ]


def test_every_constant_has_a_claim():
    assert set(CLAIMS) == set(CATALOGUE)


@pytest.mark.parametrize("way", WAYS)
def test_a_value_is_proven_and_one_moved_by_3e_12_is_disproven(way):
    name, varying, fixed = WAYS[way]
    constant, prover = CATALOGUE[name], Prover()
    for parameters in combinations(name, varying)[:8]:
        for problem, value in problems_and_values(name, parameters | fixed | {"alpha": 0.0213}):
            lower, upper = prover.enclose(name, problem, value)
            assert lower <= value <= upper
            if value.is_infinite():
                moved = [Decimal("1e300")]
            else:
                scale = max(abs(value), Decimal(constant.absolute_below))
                assert upper - lower <= Decimal("2e-12") * scale
                shift = 1 if constant.whole else Decimal("3e-12") * scale
                moved = [value - shift, value + shift]
            for wrong in moved:
                with pytest.raises(rs.ConvergenceError, match="is disproven"):
                    prover.enclose(name, problem, wrong)


def margin_at_the_reference(row, bits):
    df = None if row["df"] == "inf" else Fraction(row["df"])
    problem = Problem(int(row["k"]), Fraction(row["alpha"]), df, m=int(row["m"] or 1))
    with ctx.workprec(160):
        return CLAIMS[row["constant"]](problem).margin(ball(Fraction(row["value"])), Effort(bits))


@pytest.mark.parametrize("row", LONG_REFERENCES, ids=lambda row: row["constant"])
@pytest.mark.parametrize("bits", [4, 8, 16])
def test_a_coarse_step_gives_a_wide_ball_that_holds_the_reference(row, bits):
    margin = margin_at_the_reference(row, bits)
    assert margin.rad() > 1e-10
    # The sum alone is far off, so it is the bounds that bring the true value back in.
    assert abs(margin.mid()) > 1e-13
    assert margin.contains(0)


@pytest.mark.parametrize("row", LONG_REFERENCES, ids=lambda row: row["constant"])
def test_a_fine_step_confirms_28_digits_of_the_reference(row):
    assert abs(margin_at_the_reference(row, 100)) < 1e-28


@pytest.mark.parametrize("way", WAYS)
def test_a_coarse_ball_holds_the_fine_one(way):
    name, varying, fixed = WAYS[way]
    for parameters in combinations(name, varying)[:4]:
        for problem, value in problems_and_values(name, parameters | fixed | {"alpha": 0.0213}):
            with ctx.workprec(128):
                claim = CLAIMS[name](problem)
                if not hasattr(claim, "margin"):
                    continue
                point = int(value) if CATALOGUE[name].whole else ball(Fraction(value))
                fine = claim.margin(point, Effort(40))
                assert all(claim.margin(point, Effort(bits)).overlaps(fine) for bits in (2, 6, 12))


def test_balls_that_are_too_wide_prove_nothing(monkeypatch):
    monkeypatch.setattr("rsconstants.proofs.claims.Root.efforts", lambda self, problem: [8, 20])
    with pytest.raises(rs.ConvergenceError, match="neither proven nor disproven"):
        rs.prove("rinott", k=10, n0=20, pstar=0.95)


@pytest.mark.parametrize(
    ("name", "parameters", "expected"),
    [
        # At k = 2 and df = 1, h is twice a Cauchy quantile.
        ("rinott", {"k": 2, "df": 1, "pstar": 0.75}, 2),
        ("dudewicz-dalal", {"k": 2, "df": 1, "pstar": 0.75}, 2),
        ("multivariate-t", {"k": 2, "df": 1, "pstar": 0.75}, 1),
        ("tukey", {"k": 2, "df": 2, "pstar": 0.6}, Fraction(3, 2)),
        ("kn", {"k": 2, "df": 2, "pstar": 0.95}, Fraction(9, 2)),
        ("variance-subset", {"k": 5, "df": 2, "pstar": 0.8, "goal": "smallest"}, Fraction(1, 16)),
    ],
)
def test_an_interval_holds_a_value_known_in_closed_form(name, parameters, expected):
    lower, upper = rs.prove(name, **parameters)
    assert lower < expected < upper


@pytest.mark.parametrize(
    ("name", "parameters", "expected"),
    [
        ("gsp", {"k": 5, "df": math.inf}, 0),
        ("kn", {"k": 5, "df": math.inf}, 0),
        ("feasibility", {"k": 5, "df": math.inf}, 0),
        ("variance-subset", {"k": 5, "df": math.inf, "goal": "largest"}, 1),
    ],
)
def test_a_limit_is_exact(name, parameters, expected):
    assert rs.prove(name, pstar=0.9, **parameters) == (expected, expected)


def test_a_root_a_hair_above_zero_is_proven():
    # Near 0, Cauchy's quantile is pi (P* - 1/2).
    lower, upper = rs.prove("multivariate-t", k=2, df=1, pstar=0.5000000000001)
    assert 0 < lower < math.pi * 1e-13 < upper


@pytest.mark.parametrize(
    ("name", "parameters", "pstar", "n"),
    [
        ("multinomial-n", {"k": 2, "theta": 3}, "0.75", 1),
        ("multinomial-n", {"k": 2, "theta": 1.5}, "0.648", 3),
        ("bernoulli-n", {"k": 2, "delta": 0.5}, "0.75", 1),
        # Here the least probability is inside the range of p, at 0.75.
        ("bernoulli-n", {"k": 2, "delta": 0.5}, "0.84375", 2),
        ("bernoulli-n", {"k": 2, "delta": 0.5, "p": 1}, "0.875", 2),
        ("bernoulli-n", {"k": 2, "delta": 0.5, "p": 0.5}, "0.875", 2),
        ("variance-n", {"k": 2, "sd_ratio": 3, "goal": "largest"}, "0.9", 3),
        ("variance-n", {"k": 5, "sd_ratio": 4, "goal": "smallest"}, "0.8", 3),
        ("paulson-n0", {"k": 2, "sd_ratio": 3, "lam": 2}, "0.875", 6),
    ],
)
def test_a_tie_reaches_pstar_and_a_hair_more_does_not(name, parameters, pstar, n):
    assert rs.prove(name, pstar=Decimal(pstar), **parameters) == (n, n)
    assert rs.prove(name, pstar=Decimal(pstar) + Decimal("1e-14"), **parameters).lower > n


def test_a_parameter_means_its_decimal_digits():
    # The double nearest to this P* is off by 2e-5 of alpha, and eta = (1/(2 alpha) - 1)/2.
    lower, upper = rs.prove("kn", k=2, df=2, pstar=0.999999999999)
    assert lower < Decimal("249999999999.5") < upper


def test_the_jump_of_a_variance_bound_is_settled_at_a_billion_stages():
    # lam^(r - 1) is 1/alpha_k to 25 digits, and has billions of digits as a fraction.
    def inner_bound(alpha_k):
        lam, r = Fraction("1.000000001"), 10**9 + 1
        problem = Problem(2, Fraction(1, 20), r=r, lam=lam, alpha_k=alpha_k, bound="variance_inner")
        return CLAIMS["paulson-bounds"](problem)

    assert inner_bound(Fraction("0.3678794413553820421046")).value == math.inf
    assert callable(inner_bound(Fraction("0.3678794413553820421047")).value)


def test_a_bernoulli_delta_a_hair_below_one():
    assert rs.prove("bernoulli-n", k=1000, delta=0.9999999999999999, pstar=0.75) == (1, 1)
