"""Tukey's q, Dunnett's d, the screening t and GSP's η, where neighbouring libraries have erred."""

import io
import itertools
import math
import subprocess
import sys

import mpmath
import numpy as np
import pytest
from helpers import fresh, reference_rows, refusal, run
from scipy import stats

import rsconstants as rs


@pytest.mark.parametrize(("name", "parameters", "text"), list(reference_rows("more-constants.csv")))
def test_reference_rows(name, parameters, text):
    # The file is good to 2e-14.
    assert fresh(name, **parameters).value == pytest.approx(float(text), rel=2e-14, abs=0)


@pytest.mark.parametrize("df", [1, 1.5, 2.7, 30, 1e5, 1e11, 1e13, math.inf])
def test_two_systems_give_students_point(df):
    t = stats.t.isf(0.025, df)
    found = [
        rs.tukey_q(k=2, df=df, alpha=0.05) / math.sqrt(2),
        rs.dunnett_d(sizes=[3, 50], df=df, sides=2, alpha=0.05),
        rs.screening_t(k=2, df=df, alpha=0.025),
    ]
    assert found == pytest.approx([found[0]] * 3, rel=1e-13)
    assert found[0] == pytest.approx(t, rel=1e-8)  # SciPy's inverse is no better.


@pytest.mark.parametrize(
    ("name", "parameters", "exact"),
    [
        ("tukey", {"k": 2, "df": 1}, lambda: mpmath.sqrt(2) * mpmath.cot(mpmath.pi / 40)),
        ("screening-t", {"k": 6, "df": 1}, lambda: mpmath.cot(mpmath.pi / 100)),
        ("dunnett", {"sizes": [1, 2], "sides": 1}, lambda: mpmath.cot(mpmath.pi / 20)),
        # The smaller of two χ²(2) is exponential, so 1 − α = η/√(η² + 2).
        ("gsp", {"k": 2, "df": 2}, lambda: mpmath.sqrt(mpmath.mpf(722) / 39)),
        ("gsp", {"k": 2, "df": math.inf}, lambda: 0),
    ],
)
def test_many_digits_against_closed_forms(name, parameters, exact):
    found = rs.solve(name, digits=20, alpha=0.05, **parameters).value
    with mpmath.workdps(40):
        assert abs(found - exact()) <= 1e-20 * exact()


@pytest.mark.parametrize(
    ("name", "parameters"),
    [("tukey", {"k": 7}), ("dunnett", {"sizes": (3, 9, 5), "sides": 2}), ("gsp", {"k": 50})],
)
def test_no_jump_where_a_method_switches_and_none_at_a_tables_edge(name, parameters):
    dfs = np.concatenate([np.geomspace(1, 1e15, 61), [119.999, 120, 120.001, 1e12 - 1, 1e12 + 1]])
    dfs.sort()
    together = rs.solve(name, df=dfs, pstar=0.95, **parameters).value
    alone = [fresh(name, df=df, alpha=0.05, **parameters).value for df in dfs.tolist()]
    assert together == pytest.approx(alone, rel=1e-13, abs=1e-14)
    assert (np.diff(alone) < 1e-13).all() and (np.diff(alone)[dfs[1:] < 1e11] < 0).all()
    assert alone[-1] == pytest.approx(
        rs.solve(name, df=math.inf, pstar=0.95, **parameters).value, abs=1e-6
    )


def test_equal_sizes_are_g_with_another_df_and_the_order_of_treatments_is_nothing():
    g = rs.multivariate_t_g(k=4, df=20, sides=2, pstar=0.95)
    for given in ({"sizes": [6] * 4}, {"k": 4, "n0": 6}, {"dim": 3, "df": 20}):
        assert rs.dunnett_d(sides=2, pstar=0.95, **given) == pytest.approx(g, rel=1e-14)
    third = rs.multivariate_t_g(k=4, df=16, rho=0.2, pstar=0.9)
    assert rs.dunnett_d(sizes=np.array([8, 2, 2, 2]), df=16, sides=1, pstar=0.9) == pytest.approx(
        third, rel=1e-14
    )
    found = rs.dunnett_d(sizes=(6, 5, 4), sides=[1, 2], pstar=[[0.9], [0.95]])
    assert found[1, 1] == rs.dunnett_d(sizes=[6, 4, 5], sides=2, pstar=0.95)


def test_hundreds_of_sizes_agree_with_the_sum_taken_term_by_term(monkeypatch):
    given = {"sizes": (30, *range(2, 300)), "sides": 2, "df": math.inf, "alpha": 1e-6}
    quick = fresh("dunnett", **given).value
    monkeypatch.setattr(
        "rsconstants.numerics.grids.gauss", lambda points, masses, _: (points, masses)
    )
    assert fresh("dunnett", **given).value == pytest.approx(quick, rel=1e-14)


def test_dunnett_covers_as_promised_and_is_the_same_on_every_run():
    sizes, rng = np.array([3, 20, 5, 9]), np.random.default_rng(1)
    d = rs.dunnett_d(sizes=sizes, sides=2, pstar=0.9)
    means = rng.normal(size=(200_000, 4)) / np.sqrt(sizes)
    scale = np.sqrt(rng.chisquare(33, (200_000, 1)) / 33 * (1 / sizes[1:] + 1 / 3))
    assert (abs(means[:, 1:] - means[:, :1]) <= d * scale).all(axis=1).mean() == pytest.approx(
        0.9, abs=0.002
    )
    code = "import rsconstants as rs; print(rs.dunnett_d(sizes=[3, 20, 5, 9], sides=2, pstar=0.9))"
    assert float(subprocess.check_output([sys.executable, "-c", code])) == d


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("dunnett --sizes 6,0,5 --sides 2", "sizes must be 2 to 1,000 whole numbers, each from 1"),
        ("dunnett --sizes 6 --sides 2", "sizes must be"),
        ("dunnett --sizes 6,4.5 --sides 2", "sizes must be"),
        ("dunnett --sizes 1,1,1 --sides 2", "no degrees of freedom"),
        ("dunnett --sizes 6,4 --k 2 --sides 2", "--k is not allowed with --sizes"),
        ("dunnett --sizes 6,4", "needs --sides. Give --sides 1 for"),
        ("dunnett --k 3 --sides 1", "needs --n0 or --df"),
        ("dunnett --sizes 60,4,5 --sides 1 --pstar 0.2", "what a constant of 0 gives"),
        ("gsp --k 4 --n0 9 --pstar 0.25", "must exceed 0.25"),
        ("screening-t --k 4 --n0 9 --pstar 0.25", "must exceed 0.25"),
    ],
)
def test_refusals(command, words):
    assert words in refusal(run(command + " --pstar 0.9" * ("--pstar" not in command)))


@pytest.mark.parametrize("name", ["gsp", "screening-t"])
def test_explain_says_that_alpha_is_a_share(name):
    assert "this constant alone" in run(f"{name} --k 9 --n0 9 --alpha 0.025 --explain").out


@pytest.mark.parametrize(
    ("name", "flags", "value", "words"),
    [
        ("tukey", {}, lambda **at: rs.tukey_q(**at, alpha=0.05) / 2**0.5, "divided by √2"),
        (
            "dunnett",
            {"sides": 2},
            lambda **at: rs.dunnett_d(**at, sides=1, alpha=0.05),
            "one-sided",
        ),
        ("dunnett", {"sides": 2}, lambda **at: rs.tukey_q(**at, alpha=0.05), "Tukey's q"),
        ("gsp", {}, lambda **at: rs.gsp_eta(**at, alpha=0.025), "alpha/2"),
        (
            "screening-t",
            {},
            lambda **at: rs.screening_t(**at, alpha=0.05, independent=True),
            "--independent",
        ),
    ],
)
def test_diagnoses(name, flags, value, words):
    lines = [
        f"{k},{df},{value(k=k, df=df):.4f}" for k, df in itertools.product((3, 5, 9), (5, 10, 20))
    ]
    report = rs.check(name, io.StringIO("\n".join(["k,df,value", *lines])), alpha=0.05, **flags)
    assert words in report.diagnosis


def test_a_book_heads_tukeys_columns_p():
    text = "alpha = 0.05\nf \\ p  2  3\n10  3.15  3.88\n"
    assert rs.check("tukey", io.StringIO(text)).summary["correct"] == 2


def test_help_groups_the_constants():
    shown = run("--help").out
    assert shown.index("compare means") < shown.index("  tukey") < shown.index("own data")


@pytest.mark.parametrize(
    ("sides", "bounded"), [(1, "largest difference"), (2, "absolute difference")]
)
def test_dunnetts_conventions(sides, bounded):
    text = run(f"dunnett --k 4 --df 9 --pstar 0.9 --sides {sides} --explain").out
    assert "3 comparisons with the control" in text and bounded in text
