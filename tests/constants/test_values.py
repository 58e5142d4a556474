import math
from decimal import Decimal

import accuracy
import mpmath
import numpy as np
import pytest
from helpers import fresh, reference_rows

import rsconstants as rs
from rsconstants.constants.catalogue import CATALOGUE


@pytest.mark.parametrize(("name", "parameters", "text"), list(reference_rows("constants.csv")))
def test_reference_rows(name, parameters, text):
    found, true = fresh(name, **parameters), float(text)
    scale = max(1, true)
    # The file is good to 5e-15.
    assert abs(found.value - true) <= found.error + 5e-15 * scale
    assert 0 < found.error <= 1e-13 * scale


@pytest.mark.parametrize("region", ["ordinary", "corners", "anywhere", accuracy.BULK])
@pytest.mark.parametrize("name", accuracy.INTEGRALS + accuracy.CLOSED_FORMS)
def test_estimate_covers_the_error_against_the_independent_method(name, region):
    trial = accuracy.trial(name, region, seed=1000)
    assert trial.error <= trial.estimate <= 2e-13


@pytest.mark.parametrize(
    ("name", "parameters", "text"), list(reference_rows("constants-32-digits.csv"))
)
def test_thirty_digits_and_a_tight_estimate(name, parameters, text):
    with mpmath.workdps(7):
        found = rs.solve(name, digits=30, **parameters)
        assert mpmath.mp.dps == 7
    assert isinstance(found.value, mpmath.mpf)
    assert mpmath.nstr(found.value, 30, strip_zeros=False) == f"{Decimal(text):.29f}"
    double = fresh(name, **parameters)
    assert (
        abs(Decimal(double.value) - Decimal(text)) <= double.error <= 300 * math.ulp(double.value)
    )


@pytest.mark.parametrize(
    ("name", "digits", "parameters", "exact"),
    [
        ("bechhofer", 100, {"k": 2, "pstar": 0.95}, lambda: mpmath.sqrt(2) * mpmath.erfinv("0.9")),
        (
            "dudewicz-dalal",
            35,
            {"k": 2, "df": 1, "alpha": 1e-6},
            lambda: 2 / mpmath.tan(mpmath.pi / 10**6),
        ),
        ("rinott", 25, {"k": 2, "df": 1, "pstar": 0.95}, lambda: 2 / mpmath.tan(mpmath.pi / 20)),
        (
            "multivariate-t",
            20,
            {"k": 2, "df": 1, "alpha": 0.1, "sides": 2},
            lambda: 1 / mpmath.tan(mpmath.pi / 20),
        ),
        ("kn", 100, {"k": 6, "n0": 20, "pstar": 0.95}, lambda: (mpmath.root(2500, 19) - 1) / 2),
        (
            "paulson",
            100,
            {"k": 6, "pstar": 0.95, "delta": 0.1, "variance": 0.3},
            lambda: 4 * mpmath.log(100),
        ),
        (
            "kn-h-squared",
            60,
            {"k": 2, "df": math.inf, "pstar": Decimal("0." + "9" * 25)},
            lambda: 2 * mpmath.log(5 * 10**24),
        ),
    ],
)
def test_many_digits_match_closed_forms(name, digits, parameters, exact):
    found = rs.solve(name, digits=digits, **parameters)
    with mpmath.workdps(130):
        assert abs(found.value - exact()) <= found.error <= exact() / mpmath.mpf(10) ** digits


def test_closed_forms_of_the_definitions():
    kn = {"k": 6, "n0": 20, "pstar": 0.95}
    assert rs.kn_eta(**kn, independent=True) == pytest.approx(0.253140165863773, abs=1e-15)
    assert rs.kn_eta(**kn, c=[2, 3]) == pytest.approx(
        [0.197780835722210, 0.181579286453551], abs=1e-15
    )
    assert rs.kn_eta(k=6, df=math.inf, pstar=0.95) == 0
    assert rs.paulson_a(k=6, pstar=0.95, delta=1, variance=1, df=19) == pytest.approx(
        7.90117202972381, rel=1e-14
    )
    bounds = rs.paulson_bounds(k=2, pstar=0.95, delta=0.1, sd_ratio=1.1, r=1000, variance=2)
    assert bounds == pytest.approx(
        (-36.2342533687, 154.868115882, 1.19358555294, 0.820736417633), rel=5e-12
    )


def test_variance_bounds_permit_no_decision_until_they_hold():
    bounds = rs.paulson_bounds(
        k=2, pstar=0.95, delta=1, sd_ratio=1.1, r=[2, 55, 56, 65, 66], variance=1
    )
    assert np.isinf(bounds.variance_inner).tolist() == [True, True, False, False, False]
    assert (bounds.variance_outer > 0).tolist() == [False, False, False, False, True]


def test_bounds_hold_their_accuracy_beside_a_pole():
    given = {
        "k": 2,
        "pstar": 0.95,
        "delta": 1,
        "sd_ratio": 4,
        "variance": 1,
        "r": 3,
        "alpha_k": 0.01,
    }
    assert rs.paulson_bounds(**given, lam=10).variance_inner == math.inf
    near = rs.paulson_bounds(**given, lam=10.0000001).variance_inner
    assert near == pytest.approx(10.0000001 * 9.9000001 / 1e-8, rel=1e-14)


def test_first_stage_size_is_exact_at_a_whole_number():
    sizes = rs.paulson_n0(k=2, pstar=0.95, sd_ratio=4, lam=10, alpha_k=[0.001, 0.00099999999999])
    assert sizes.tolist() == [5, 6]


@pytest.mark.parametrize("name", accuracy.INTEGRALS)
def test_tables_agree_with_single_values_within_their_estimates(name):
    given = {"k": np.arange(21, 61)[:, None], "m": 3, "df": 27.0, "alpha": np.array([0.11, 0.003])}
    given = {key: value for key, value in given.items() if key in CATALOGUE[name].parameters}
    given |= {"sides": 2} if name == "dunnett" else {}
    if name in ("multivariate-t", "dunnett", "tukey"):
        given["k"], given["df"] = 21, given["k"] + 0.5
    table = rs.solve(name, **given)
    cells = [
        dict(zip(given, (x.item() for x in cell), strict=True))
        for cell in np.broadcast(*given.values())
    ]
    alone = [fresh(name, **cell) for cell in cells]
    assert (abs(table.value.ravel() - [one.value for one in alone]) <= table.error.ravel()).all()
    assert (table.error <= 1e-13 * table.value).all()
    cases = [CATALOGUE[name].case(cell) for cell in cells]
    assert sum(error < 1e-12 for *_, error in CATALOGUE[name].method.together(cases)) == 80


def test_an_ill_conditioned_value_still_keeps_the_promise():
    # With one degree of freedom and one system left out, h2 is about 1.6e5 (1 - k alpha).
    given = {"k": 10**6, "m": 10**6 - 1, "df": 1, "alpha": 9.9999e-7}
    found = rs.solve("koenig-law", **given)
    assert (
        abs(found.value - rs.solve("koenig-law", digits=18, **given).value) <= found.error < 1e-13
    )


def test_a_value_that_cannot_be_reached_raises():
    with pytest.raises(rs.ConvergenceError, match="100 digits"):
        rs.solve("bechhofer", k=10, rho=1 - 1e-12, sides=2, alpha=0.05, digits=100)


@pytest.mark.parametrize("gap", [1e-4, 1e-7, 1e-10])
def test_one_degree_of_freedom_just_above_chance(gap):
    found = rs.solve("dudewicz-dalal", k=2, df=1, alpha=0.5 - gap)
    assert found.value == pytest.approx(2 * math.tan(math.pi * gap), abs=1e-14)


def test_paulsons_bounds_with_a_tuning_of_ones_own():
    r, d, lam, level, variance = 50, 0.2, 1.3, 0.004, 1.5
    p, q = level ** (1 / (r - 1)), (level / 2) ** (1 / (r - 1))
    expected = [
        r * (1 - d) - variance * (r - 1) * (1 / p**2 - 1) / (4 * d),
        r * d + variance * (r - 1) * (1 / q**2 - 1) / (4 * d),
        lam * (lam - p) / (lam * p - 1),
        (lam * q - 1) / (lam * (lam - q)),
    ]
    tuning = {"d": d, "lam": lam, "alpha_k": level}
    found = rs.paulson_bounds(k=3, pstar=0.9, delta=1, sd_ratio=2, r=r, variance=variance, **tuning)
    assert found == pytest.approx(expected, rel=1e-12)


def test_paulsons_a_has_no_pstar_without_a_variance():
    with pytest.raises(rs.DomainError, match="0 for every P"):
        rs.achieved_pstar("paulson", 1, k=3, delta=1, variance=0)
