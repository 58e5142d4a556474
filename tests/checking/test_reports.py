"""What the reports of check and identify say beyond the verdicts, and the commands they suggest."""

import io
import math
import os

import pytest
from helpers import counts, run

import rsconstants as rs
from rsconstants.checking.arguments import extent

KS, DFS = [2, 3, 4, 5, 6], [5, 10, 20, 40]


def grid(name="tukey", **given):
    return rs.table(name, **({"k": KS, "df": DFS, "pstar": 0.95, "decimals": 3} | given))


def literal(values):
    return "[\n" + "".join(f"  {row},\n" for row in values.round(3).tolist()) + "]"


def q(**level):
    return rs.tukey_q(k=KS, df=[[df] for df in DFS], **level)


@pytest.mark.parametrize(
    "given, span", [(3, (3, 3)), ((2, 4), (2, 4)), ([3, 4], (3, 4)), (range(2, 4), (2, 3))]
)
def test_lines_may_be_a_number_a_pair_or_a_range(given, span):
    assert extent("lines", given) == span


def test_a_diagnosis_names_the_level_and_counts_the_verdicts():
    text = grid(pstar=0.975).replace("0.975", "0.95")
    diagnosis = rs.check("tukey", io.StringIO(text)).diagnosis
    assert "P* = 0.975" in diagnosis and "it uses alpha/2" in diagnosis
    assert "20 correct, 0 close, 0 wrong" in diagnosis


def test_a_diagnosis_gives_the_flags_that_undo_a_mix_up():
    rows = [" ".join(f"{h:.3f}" for h in rs.rinott_h(k=KS, df=df, pstar=0.95)) for df in DFS]
    given = {"rows": "n0", "columns": "k", "n0": DFS, "k": KS, "pstar": 0.95}
    assert "--rows df" in rs.check("rinott", io.StringIO("\n".join(rows)), **given).diagnosis


def test_parts_that_were_not_read_are_counted_after_the_verdicts(tmp_path):
    path = tmp_path / "page.html"
    path.write_text(grid(format="html") + '<p><img src="table.png"></p>\n' * 13)
    first, *rest = run("check tukey", path).out.splitlines()
    assert first.endswith("20 correct, 0 close, 0 wrong; 13 parts of the file not read")
    named = sum(line.startswith("Not read:") for line in rest)
    assert f"{13 - named} more parts were not read: --all lists them." in rest


def test_all_lists_the_numbers_that_were_skipped():
    out = run("check tukey - --all", stdin=f"Printed in 1987\n\n{grid()}".encode()).out
    assert "1987" in out.partition("Skipped:")[2]


def test_an_infinite_bound_does_not_change_the_precision():
    given = {"k": 3, "pstar": 0.9, "delta": 1, "sd_ratio": 2, "variance": 1}
    text = rs.table("paulson-bounds", r=[3, 50], decimals=3, format="csv", **given)
    assert ",inf" in text
    report = rs.check("paulson-bounds", io.StringIO(text))
    assert report.summary == {"correct": 8, "close": 0, "wrong": 0}


def test_the_command_for_one_of_two_tables_chooses_it(tmp_path):
    path = tmp_path / "tables.py"
    path.write_text(f"five = {literal(q(alpha=0.05))}\none = {literal(q(alpha=0.01))}\n")
    for number, table in enumerate(rs.identify(path), 1):
        assert f"--table {number}" in table.command
        command = table.command.removeprefix("rsconstants ")
        assert counts(run(f"{command} --format json").json) == "20/0/0/0"


@pytest.mark.parametrize("author, conflicts", [("Tukey", 0), ("Dunnett", 1)])
def test_a_comment_in_code_may_name_another_constant(author, conflicts):
    (table,) = rs.identify(io.StringIO(f"# {author}'s table\nq = {literal(q(alpha=0.05))}\n"))
    assert len(table.conflicts) == conflicts


def test_another_reading_has_its_parameters_and_scale():
    d = rs.dunnett_d(k=KS, df=[[df] for df in DFS], alpha=0.05, sides=2)
    (table,) = rs.identify(io.StringIO(literal(d)))
    readings = [(one.constant, one.alpha, one.parameters, one.scale) for one in table.also_fits]
    assert ("multivariate-t", 0.05, {"rho": 0.5, "sides": 2}, 1) in readings
    (table,) = rs.identify(io.StringIO(literal(q(alpha=0.05) / math.sqrt(2))))
    assert table.scale == pytest.approx(1 / math.sqrt(2))


@pytest.mark.skipif(os.name == "nt", reason="a link needs special rights on Windows")
def test_a_folder_says_why_each_file_was_skipped(tmp_path):
    (tmp_path / "q.txt").write_text(grid())
    (tmp_path / "link.txt").symlink_to(tmp_path / "q.txt")
    (tmp_path / "damaged.pdf").write_bytes(b"%PDF-1.4 and no more")
    found = run("identify --format json", tmp_path).json
    reasons = {os.path.basename(one["place"]): one for one in found["skipped"]}
    assert (found["searched"], len(found["tables"])) == (1, 1)
    assert "link" in reasons["link.txt"]["reason"] and "damaged" in reasons["damaged.pdf"]["reason"]
    assert "unreadable" in run("identify", tmp_path).out
