"""The shipped tables are the ones that were proven, and the script that proves them."""

import hashlib
import json
import random
from concurrent.futures import ThreadPoolExecutor

import make_tables
import prove_tables
import pytest
from helpers import ROOT, run

from rsconstants.store import proof_record, shipped

RECORD = json.loads((ROOT / "tables" / "proofs.json").read_text())


def test_every_table_is_on_record():
    assert set(RECORD) == {path.name for path in (ROOT / "tables").glob("*.csv")}


def test_the_readme_counts_the_cells_on_record():
    cells = sum(entry["cells"] for entry in RECORD.values())
    assert f"| All {cells:,} |" in (ROOT / "README.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", make_tables.TABULATED)
def test_a_table_is_the_one_that_was_proven(name):
    content, entry = (ROOT / "tables" / f"{name}.csv").read_bytes(), RECORD[f"{name}.csv"]
    assert entry["sha256"] == hashlib.sha256(content).hexdigest(), (
        f"The table has changed. Run: python scripts/prove_tables.py {name}"
    )
    assert entry["cells"] == content.count(b"\n") - 1
    assert entry["width"] <= 2e-12


@pytest.mark.parametrize("name", make_tables.TABULATED)
def test_a_sample_of_each_table_is_proven_again(name):
    lines = random.Random(name).sample(shipped.load(name)[1], 6)
    width, failures = prove_tables.prove_lines(name, lines)
    assert failures == []
    assert width <= RECORD[f"{name}.csv"]["width"]


def test_explain_vouches_only_for_a_value_from_a_proven_table(monkeypatch):
    command = "rinott --n0 20 --pstar 0.95 --explain --k"
    assert "proven table" in run(f"{command} 10").out
    assert "proven" not in run(f"{command} 33").out
    monkeypatch.setattr(proof_record, "digest", lambda name: "that of a changed table")
    assert "proven" not in run(f"{command} 10").out


@pytest.fixture
def small_table(tmp_path, monkeypatch):
    """A function that proves a table of Tukey's q with the given last value, in a folder."""
    monkeypatch.setattr(shipped, "path", lambda name: str(tmp_path / f"{name}.csv"))
    monkeypatch.setattr(shipped, "load", shipped.load.__wrapped__)
    monkeypatch.setattr(prove_tables, "UNFINISHED", tmp_path / "unfinished")

    def prove(last):
        rows = ["k,df,pstar,value,error", "2,2,0.6,1.5,0", f"3,inf,0.95,{last},0"]
        (tmp_path / "tukey.csv").write_text("\n".join(rows) + "\n")
        with ThreadPoolExecutor(1) as pool:
            return prove_tables.prove_table("tukey", pool)

    return prove


def test_a_wrong_cell_takes_its_table_off_the_record(small_table):
    assert small_table("3.3144931553981") == []
    assert proof_record.is_proven("tukey")
    assert proof_record.load()["tukey.csv"]["cells"] == 2
    (failure,) = small_table("3.3144931554081")
    assert failure.startswith("tukey.csv: 3,inf,0.95,3.3144931554081,0: ")
    assert proof_record.load() == {}


def test_an_interrupted_run_goes_on_where_it_stopped(small_table, monkeypatch):
    prove_lines, begun = prove_tables.prove_lines, []

    def interrupted_once(name, lines):
        begun.append(lines[0][0])
        if len(begun) == 2:
            raise InterruptedError
        return prove_lines(name, lines)

    monkeypatch.setattr(prove_tables, "prove_lines", interrupted_once)
    monkeypatch.setattr(prove_tables, "as_completed", list)  # in the order that they began
    with pytest.raises(InterruptedError):
        small_table("3.3144931553981")
    assert not proof_record.is_proven("tukey")
    assert small_table("3.3144931553981") == []
    assert begun == ["3", "2", "2"]
    assert proof_record.is_proven("tukey")
