"""The portable source, run as the Python that it is."""

import math
import random
import runpy

import mpmath
import numpy as np
import pytest
from helpers import reference_rows, run
from try_routines import USUAL

import rsconstants as rs
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.routines import listing
from rsconstants.routines.portable import distributions, fallbacks, search
from rsconstants.store import shipped


@pytest.fixture(scope="module")
def routines(tmp_path_factory):
    path = tmp_path_factory.mktemp("routines") / "routines.py"
    assert run("routine python --output", path) == (0, "", "")
    return runpy.run_path(str(path))


@pytest.mark.parametrize(
    "name, points",
    [
        ("erfc", np.linspace(-7, 25, 1601)),
        ("lgamma", [0.5, 0.75, 3.5, 7, 15.99, 16, 16.5, 100, 1000.5]),
        ("log1p", [-0.999, -1e-3, -1e-9, -1e-17, 1e-300, 3e-16, 1e-8, 0.3, 1e200]),
        ("expm1", [-800, -40, -0.5, -1e-9, 1e-300, 3e-16, 1e-8, 0.5, 0.51, 700]),
        ("asinh", [-1e100, -3, -0.1, 0.1, 3, 1e100]),
    ],
)
def test_our_own_functions_agree_with_mpmath(name, points):
    true = getattr(mpmath, name.replace("lgamma", "loggamma"))
    with mpmath.workdps(40):
        expected = [float(true(float(x))) for x in points]
    found = [getattr(fallbacks, name)(float(x)) for x in points]
    assert found == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("df", [1, 1.5, 2, 19, 300, 2000, 2000.001, 1e5])
def test_students_tail_on_both_sides_of_each_switch(df):
    points = [1e-9, 0.5, 0.99, 1.01, 1.73, 1.74, 4, 7, 9]
    with mpmath.workdps(50):
        expected = [
            float(mpmath.betainc(df / 2, 0.5, 0, df / (df + mpmath.mpf(t) ** 2), True) / 2)
            for t in points
        ]
    factor = distributions.student_factor(df)
    found = [distributions.student_tail(t, df, factor) for t in points]
    assert found == pytest.approx(expected, rel=3e-11, abs=0)


def test_the_brute_force_references(routines):
    """They were computed without the package, and so without its way of writing the integrals."""
    errors = []
    rows = [*reference_rows("constants.csv"), *reference_rows("more-constants.csv")]
    for name, given, value in rows:
        function = CATALOGUE[name].function
        case = CATALOGUE[name].case(given)
        # No routine takes unequal sizes. And a double near 1 does not hold a tiny alpha's digits.
        if "sizes" in given or case.alpha < 1e-6:
            continue
        values = USUAL | dict(zip(getattr(case.own, "_fields", ()), case.own, strict=True))
        values |= {"k": case.k, "m": case.m, "n0": case.df + 1, "df": case.df}
        values |= {"largest": values.get("goal") == "largest"}
        values |= {"pstar": 1 - case.alpha, "lam": values["lam"] or values["delta"] / 4}
        try:
            found = routines[function](
                *(values[name] for name in listing.routines()[function].arguments)
            )
        except ValueError:
            assert case.k > 1000 or values["rho"] > 0.9
            continue
        errors.append(abs(found - float(value)) / max(1, float(value)))
    assert len(errors) > 60 and max(errors) < 1e-9


@pytest.mark.parametrize("alpha", [7.6e-7, 1e-10])
def test_a_tiny_alpha_is_that_of_the_double_that_was_passed(routines, alpha):
    # At k = 2 and n0 = 2, h is 2 cot(pi alpha). 1 - pstar is exact in doubles.
    pstar = 1 - alpha
    true = 2 / math.tan(math.pi * (1 - pstar))
    assert routines["rinott_h"](2, 2, pstar) == pytest.approx(true, rel=1e-9)


def test_pstar_goes_down_to_the_chance_of_a_blind_pick(routines):
    true = rs.rinott_h(k=1000, n0=20, pstar=0.0011)
    assert routines["rinott_h"](1000, 20, 0.0011) == pytest.approx(true, rel=1e-9)
    with pytest.raises(ValueError, match="blind pick"):
        routines["rinott_h"](1000, 20, 0.001)


@pytest.mark.parametrize("name", [name for name, one in CATALOGUE.items() if one.whole])
def test_a_sample_size_is_the_tables_or_is_refused(routines, name):
    columns, lines = shipped.load(name)
    (routine, *_), answered = listing.routines_of(CATALOGUE[name]), 0
    small = [line for line in lines if int(line.split(",")[-2]) <= 60]
    for line in random.Random(name).sample(small, 40):
        *texts, n, _ = line.split(",")
        row = dict(zip(columns, texts, strict=True), sigma=1)
        row["largest"] = row.get("goal") == "largest"
        try:
            found = routines[routine.name](*(float(row[one]) for one in routine.arguments))
        except ValueError as error:
            assert "too near a step" in str(error)
            continue
        assert (found, type(found)) == (int(n), int)
        answered += 1
    assert answered >= 38


def test_a_size_that_doubles_cannot_settle_or_that_is_too_large_is_refused(routines):
    # With theta = 1.5, three trials succeed with a chance of exactly 0.648.
    assert routines["multinomial_n"](2, 0.6479, 1.5) == 3
    assert routines["multinomial_n"](2, 0.6481, 1.5) == 5
    with pytest.raises(ValueError, match="too near a step"):
        routines["multinomial_n"](2, 0.648, 1.5)
    with pytest.raises(ValueError, match="over 2,000"):
        routines["bernoulli_n"](2, 0.95, 0.01)


@pytest.mark.parametrize("largest", [False, True])
def test_c_at_a_huge_df_is_its_normal_limit(routines, largest):
    # The logarithm of a sample variance is then normal, with variance 2/df.
    limit = math.exp(-2 * rs.bechhofer_z(k=50, pstar=0.95) / math.sqrt(1e14))
    assert routines["variance_subset_c"](50, 1e14, 0.95, largest) == pytest.approx(limit, rel=1e-11)


def test_text_is_never_taken_for_true(routines):
    with pytest.raises(ValueError, match="independent must be True or False"):
        routines["screening_t"](10, 20, 0.95, "False")


def test_a_float32_does_not_cost_digits(routines):
    found = routines["rinott_h"](np.int8(2), np.float32(2), np.float32(0.75))
    assert found == pytest.approx(2 / math.tan(math.pi / 4), rel=1e-10)


def solved(chance, guess=3.0, target=0.05):
    state = search.begin_search(guess, target)
    while state.running:
        state = search.advance(state, chance(state.x, state.depth))
    return search.root_of(state)


@pytest.mark.parametrize("guess", [0, 1e-3, math.log(20), 50, 1e12])
def test_the_search_finds_a_root_from_afar(guess):
    assert solved(lambda x, depth: math.exp(-x), guess) == pytest.approx(math.log(20), rel=1e-10)


def test_a_lucky_guess_on_a_flat_curve_is_not_taken_for_the_root():
    assert solved(lambda x, depth: 0.05 * ((4 + 1e-6) / (1 + x)) ** 1e-4) == pytest.approx(
        3 + 1e-6, rel=1e-9
    )


@pytest.mark.parametrize(
    "chance",
    [
        lambda x, depth: math.exp(-x) * (1 + 1e-5 / depth),
        lambda x, depth: 0.5,
        lambda x, depth: 0.0,
        lambda x, depth: math.nan,
    ],
    ids=["rules that never agree", "no root", "nothing", "not a number"],
)
def test_what_has_not_converged_is_never_returned(chance):
    with pytest.raises(ArithmeticError, match="did not converge"):
        solved(chance)
