"""`rs.prove` and `--prove`, as a user meets them."""

import subprocess
import sys
from decimal import Decimal

import pytest
from flint import ctx
from helpers import refusal, run

import rsconstants as rs

ONE = "rinott --k 10 --n0 20 --pstar 0.95"
TRUE = Decimal("3.8752766356510852668260484597103")
BOUNDS = "paulson-bounds --k 5 --delta 1 --variance 2 --sd-ratio 1.5 --r 5 --pstar 0.95"


def test_the_function_gives_a_named_pair_of_decimals():
    before = ctx.prec
    found = rs.prove("rinott", k=10, n0=20, pstar=0.95)
    assert isinstance(found, rs.Enclosure)
    assert isinstance(found.lower, Decimal)
    assert found.lower < TRUE < found.upper
    assert ctx.prec == before


def test_arrays_broadcast():
    lower, upper = rs.prove("tukey", k=[[3], [4]], df=[20, 30, 41], pstar=0.95)
    assert lower.shape == (2, 3)
    assert (lower[1, 2], upper[1, 2]) == rs.prove("tukey", k=4, df=41, pstar=0.95)


def test_each_end_of_paulsons_bounds_has_four_parts():
    given = {"k": 5, "delta": 1, "variance": 2, "sd_ratio": 1.5, "r": 50, "pstar": 0.95}
    lower, upper = rs.prove("paulson-bounds", **given)
    assert lower.variance_outer < rs.paulson_bounds(**given).variance_outer < upper.variance_outer


def test_every_format_gives_the_same_interval():
    lower, upper = map(str, rs.prove("rinott", k=10, n0=20, pstar=0.95))
    statement = f"Proven: {lower} <= h <= {upper}\n"
    assert run(f"{ONE} --prove").out == f"3.87527663565\n{statement}"
    assert statement in run(f"{ONE} --prove --explain").out
    assert run(f"{ONE} --prove --format json").json[0]["enclosure"] == [lower, upper]
    assert run(f"{ONE} --prove --format csv").out.endswith(f",{lower},{upper}\n")
    assert run(f"{ONE} --k 11 --prove").out.splitlines()[2].split()[-2:] == [lower, upper]
    assert rs.table("rinott", k=10, n0=20, pstar=0.95, prove=True).endswith(statement)
    assert "enclosure" not in run(f"{ONE} --format json").json[0]


def test_a_cell_that_does_not_exist_has_no_interval():
    command = "koenig-law --k 2,3 --m 2 --n0 20 --pstar 0.95 --prove --format"
    missing, there = run(f"{command} json").json
    assert missing["enclosure"] is None
    assert float(there["enclosure"][0]) < there["value"] < float(there["enclosure"][1])
    assert run(f"{command} csv").out.splitlines()[:2] == [
        "k,m,n0,pstar,value,lower,upper",
        "2,2,20,0.95,,,",
    ]


def test_a_bound_that_is_not_yet_in_force_is_exact():
    assert (
        "Proven: variance_inner = inf\nProven: variance_outer = 0\n" in run(f"{BOUNDS} --prove").out
    )
    enclosure = run(f"{BOUNDS} --prove --format json").json[0]["enclosure"]
    assert enclosure["variance_inner"] == ["inf", "inf"]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (f"{ONE} --format latex", "in text, csv or json"),
        (f"{ONE} --k 11 --rows k", "drop --rows"),
        ("rinott --k 10 --n0 20 --value 3.9", "drop --value"),
        ("rinott --k 1000000 --n0 2 --pstar 0.95", "about a minute"),
        ("tukey --k 100000 --df 1 --pstar 0.95", "about a minute"),
        ("rinott --k 1000000000 --n0 2 --pstar 0.95", "about a minute"),
        ("kn --k 3 --n0 100000000000000008 --pstar 0.95", "degrees of freedom"),
    ],
)
def test_what_cannot_be_proven_is_refused(command, cause):
    outcome = run(f"{command} --prove")
    refusal(outcome)
    assert cause in outcome.err


def test_without_the_extra_only_proofs_are_refused():
    program = "import sys; sys.modules['flint'] = None; from rsconstants.cli import main; main()"

    def without_flint(flags):
        command = [sys.executable, "-c", program, *f"{ONE} {flags}".split()]
        return subprocess.run(command, capture_output=True, text=True)

    assert "proven table" in without_flint("--explain").stdout
    refused = without_flint("--prove")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "rsconstants[prove]" in refused.stderr
