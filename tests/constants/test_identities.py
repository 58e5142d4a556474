import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

import rsconstants as rs


def spread(low, high):
    return st.floats(math.log(low), math.log(high)).map(lambda x: min(high, max(low, math.exp(x))))


ks = spread(2, 1e9).map(round)
small_ks = spread(3, 1e6).map(round)
dfs = spread(1, 1e6) | st.just(math.inf)
alphas = spread(1e-12, 0.45)


def same(value):
    return pytest.approx(value, rel=1e-12, abs=1e-12)


@given(dfs, alphas, st.floats(0, 0.99))
def test_two_systems(df, alpha, rho):
    assert rs.rinott_h(k=2, df=df, alpha=alpha) == same(
        rs.dudewicz_dalal_h1(k=2, df=df, alpha=alpha)
    )
    assert rs.bechhofer_z(k=2, alpha=alpha, rho=rho) == same(-special.ndtri(alpha))
    assert rs.bechhofer_z(k=2, alpha=alpha, rho=rho, sides=2) == same(-special.ndtri(alpha / 2))
    g = rs.multivariate_t_g(k=2, df=df, alpha=alpha, rho=rho)
    assert special.stdtr(min(df, 1e30), -g) == pytest.approx(alpha, rel=1e-12)
    assert rs.rinott_h(k=2, df=1, alpha=alpha) == same(2 / math.tan(math.pi * alpha))


@given(small_ks, dfs, alphas, st.floats(0, 1))
def test_the_student_family(k, df, alpha, share):
    shared = {"k": k, "df": df, "alpha": alpha}
    h1, m = rs.dudewicz_dalal_h1(**shared), max(1, int((k / 2) ** share))
    assert rs.koenig_law_h2(**shared, m=1) == same(h1)
    assert rs.koenig_law_h3(**shared, m=1) == same(h1)
    assert rs.koenig_law_h3(**shared, m=m) == same(rs.koenig_law_h3(**shared, m=k - m))
    assert rs.koenig_law_h2(**shared, m=m) <= h1 * (1 + 1e-12)
    assert h1 <= rs.rinott_h(**shared) * (1 + 1e-12)


@given(ks, alphas, st.sampled_from([1e16, 1e19, 1e25, 1e300, math.inf]))
def test_the_limit_of_large_df_has_no_jump(k, alpha, df):
    z = rs.bechhofer_z(k=k, alpha=alpha)
    tail = -math.expm1(math.log1p(-alpha) / (k - 1))
    assert rs.dudewicz_dalal_h1(k=k, df=df, alpha=alpha) == same(math.sqrt(2) * z)
    assert rs.multivariate_t_g(k=k, df=df, alpha=alpha) == same(z)
    assert rs.rinott_h(k=k, df=df, alpha=alpha) == same(-math.sqrt(2) * special.ndtri(tail))
    assert rs.kn_h_squared(k=k, df=df, alpha=alpha) == same(2 * math.log((k - 1) / alpha / 2))


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("rinott", {}),
        ("dudewicz-dalal", {}),
        ("koenig-law", {"m": 2}),
        ("koenig-law-h3", {"m": 2}),
        ("bechhofer", {"df": None, "rho": 0.2}),
        ("multivariate-t", {"sides": 2}),
        ("kn", {"c": 2}),
        ("kn-h-squared", {"independent": True}),
        ("paulson", {"delta": 0.5, "variance": 3}),
    ],
)
@given(k=small_ks, df=spread(1, 1e4), alpha=spread(1e-9, 0.3))
def test_each_grows_and_is_inverted(name, more, k, df, alpha):
    shared = {"df": df, **more}
    value = rs.solve(name, k=k, alpha=alpha, **shared).value
    assert value < rs.solve(name, k=2 * k, alpha=alpha, **shared).value
    assert value < rs.solve(name, k=k, alpha=alpha / 2, **shared).value
    assert rs.achieved_pstar(name, value, k=k, **shared) == pytest.approx(1 - alpha, abs=1e-13)


def test_a_constant_of_zero_gives_chance_and_a_huge_one_certainty():
    assert rs.achieved_pstar("dudewicz-dalal", [0, 1e300], k=5, n0=20) == same([0.2, 1])
    assert rs.achieved_pstar("koenig-law", 0, k=5, m=3, n0=2) == same(0.6)
    assert rs.achieved_pstar("rinott", 0, k=4, n0=9) == same(0.125)
    assert rs.achieved_pstar("multivariate-t", 0, k=4, n0=9, sides=[1, 2]) == same([0.25, 0])
    assert rs.achieved_pstar("paulson-n0", 57, k=2, sd_ratio=1.1) >= 0.95
    assert rs.achieved_pstar("paulson-n0", 56, k=2, sd_ratio=1.1) < 0.95


@pytest.mark.parametrize("name", ["rinott", "dudewicz-dalal", "multivariate-t"])
def test_a_whole_table_is_inverted_at_once(name):
    shared = {"k": [[[3]], [[4]], [[7]]], "df": [[9], [9.5], [12], [15]]}
    levels = [0.8, 0.85, 0.9, 0.95, 0.99]
    found = rs.achieved_pstar(name, rs.solve(name, pstar=levels, **shared).value, **shared)
    assert abs(found - levels).max() < 1e-13
