import math
from fractions import Fraction

import numpy as np
import pytest

import rsconstants as rs

GOOD = {"k": 10, "n0": 20, "pstar": 0.95}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"k": 1}, "k = 1 .* from 2"),
        ({"k": 2.5}, "k = 2.5 .* whole number"),
        ({"k": True}, "k = true"),
        ({"k": "5"}, "k = '5'"),
        ({"k": 10**400}, "k = 1000"),
        ({"k": math.inf}, "k = inf"),
        ({"k": 3j}, "k = 3j"),
        ({"k": [2, 1, 5]}, r"k\[1\] = 1 "),
        ({"k": [2, None]}, r"k\[1\] = None"),
        ({"k": [[2, 3], [4]]}, r"k\[0\]"),
        ({"k": np.ma.array([2, 3], mask=[0, 1])}, "masked"),
        ({"k": range(2, 10**12)}, "limit"),
        ({"k": [2, 3], "n0": [5, 6, 7]}, "broadcast"),
        ({"k": np.arange(2, 2000)[:, None], "n0": np.arange(2, 2000)}, "too many"),
        ({"n0": 1}, "n0 = 1 .* 2 or more"),
        ({"n0": None}, "needs n0 or df"),
        ({"df": 19}, "n0 = 20 and df = 19"),
        ({"n0": None, "df": 0.5}, "df = 0.5"),
        ({"pstar": 95}, "pstar = 95 .* mean 0.95"),
        ({"pstar": math.nan}, "pstar = nan"),
        ({"pstar": 1}, "pstar = 1 "),
        ({"pstar": 0.1}, "must exceed 0.1 "),
        ({"pstar": [0.9, 0.05]}, r"element \[1\], pstar = 0.05"),
        ({"alpha": 0.05}, "exactly one of pstar and alpha"),
        ({"m": 2}, "no parameter m"),
        ({"digits": 101}, "digits = 101"),
    ],
)
def test_bad_parameters_are_named(change, words):
    with pytest.raises(rs.DomainError, match=words):
        rs.solve("rinott", **GOOD | change)


@pytest.mark.parametrize(
    ("name", "parameters", "words"),
    [
        ("koenig-law", {"k": 5, "m": 5, "n0": 20, "pstar": 0.9}, "m = 5 .* 1 to 4"),
        ("koenig-law", {"k": 5, "m": 3, "n0": 20, "pstar": 0.6}, "exceed 0.6 "),
        ("koenig-law-h3", {"k": 5, "m": 3, "n0": 20, "pstar": 0.1}, "exceed 0.1 "),
        ("bechhofer", {"k": 3, "rho": 0, "pstar": 0.25}, "exceed 0.25 "),
        ("bechhofer", {"k": 3, "rho": 1, "pstar": 0.9}, "rho = 1 "),
        ("paulson", {"k": 3, "delta": 1, "variance": 1, "lam": 1, "pstar": 0.9}, "lam = 1 "),
        ("rinot", {}, "choose from rinott"),
    ],
)
def test_parameters_that_do_not_go_together(name, parameters, words):
    with pytest.raises(ValueError, match=words):
        rs.solve(name, **parameters)


def test_a_float_means_the_decimal_that_was_typed():
    expected = rs.rinott_h(k=2, df=1, alpha=1e-6)
    for pstar in (0.999999, np.float32(0.999999), np.float64(0.999999), Fraction(999999, 10**6)):
        assert rs.rinott_h(k=2.0, df=1, pstar=pstar) == expected


def test_scalars_give_numbers_and_arrays_broadcast():
    assert type(rs.rinott_h(k=np.int64(33), n0=np.array(20), pstar=0.95)) is float
    assert type(rs.paulson_n0(k=33, sd_ratio=1.1, pstar=0.95)) is int
    assert rs.rinott_h(k=[[2], [3]], n0=[10, 20, 30], pstar=0.95).shape == (2, 3)
    assert rs.rinott_h(k=[], n0=20, pstar=0.95).shape == (0,)
    assert rs.bechhofer_z(dim=5, pstar=0.95) == rs.bechhofer_z(k=6, alpha=0.05)


def test_numpy_error_settings_do_not_matter():
    with np.errstate(all="raise"):
        assert rs.koenig_law_h2(k=10**6, m=1000, df=[1, 2, 1e6], alpha=1e-12).min() > 0


def test_a_large_array_is_served_in_pieces():
    k = np.arange(2, 60_002).reshape(2, -1)
    found = rs.solve("kn-h-squared", k=k, df=math.inf, alpha=0.05)
    np.testing.assert_allclose(found.value, 2 * np.log(10 * (k - 1)), rtol=1e-14)
    assert found.error.shape == found.source.shape == k.shape
