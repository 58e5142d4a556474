import csv
import random
import subprocess
import sys

import make_tables
import pytest
from helpers import ROOT, fresh, run

import rsconstants as rs
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.vocabulary import parse


@pytest.mark.parametrize("name", make_tables.TABULATED)
def test_a_sample_of_each_table_is_what_the_code_computes(name):
    rows = list(csv.DictReader((ROOT / "tables" / f"{name}.csv").read_text().splitlines()))
    rules = CATALOGUE[name].rules
    for row in [rows[0], rows[-1], *random.Random(name).sample(rows, 60)]:
        value, error = float(row.pop("value")), float(row.pop("error"))
        parameters = {key: parse(key, text, rules.get(key)) for key, text in row.items()}
        assert abs(fresh(name, **parameters).value - value) <= 2 * error <= 1e-12 * max(1, value)
        assert rs.solve(name, **parameters) == (value, error, "table")


def test_tables_stay_under_four_megabytes():
    assert sum(path.stat().st_size for path in (ROOT / "tables").iterdir()) < 4_000_000


def test_a_near_miss_is_never_served_from_a_table():
    assert rs.solve("rinott", k=10, df=19, alpha=0.05).source == "table"
    assert rs.solve("rinott", k=10, df=19.000000000000004, alpha=0.05).source == "computed"
    assert rs.solve("paulson-n0", k=2, sd_ratio=1.1, pstar=0.95, lam=1.05).source == "computed"
    assert rs.solve("paulson-n0", k=2, sd_ratio=1.1, pstar=0.95, alpha_k=0.001) == (
        105,
        0,
        "computed",
    )
    assert (
        run("rinott --k 10 --n0 20 --pstar 0.950000000000000000001 --format json").json[0]["source"]
        == "computed"
    )


def test_a_look_up_imports_nothing_heavy():
    arguments = "rinott --k 10 --n0 20 --pstar 0.95".split()  # noqa: SIM905
    command = [sys.executable, "-X", "importtime", "-m", "rsconstants", *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout == "3.87527663565\n"
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert not imported & {"numpy", "scipy", "mpmath", "sqlite3", "tabulate"}


def test_the_tables_command_lists_ranges_and_paths():
    assert "rinott.csv\n  k           2:20, 25," in run("tables").out
