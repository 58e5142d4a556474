import os
import re
import sys

import pytest
from helpers import PUBLISHED, refusal, run, spawn

from rsconstants.constants.catalogue import CATALOGUE

POINT = "rinott --k 10 --n0 20 --pstar 0.95"


@pytest.mark.parametrize(
    ("name", "printed"),
    {
        "rinott": "3.87527663565",
        "dudewicz-dalal": "2.74709258184",
        "koenig-law": "1.24341370603",
        "koenig-law-h3": "3.01618639191",
        "bechhofer": "2.23381696087",
        "multivariate-t": "1.86096384595",
        "kn": "0.254760132695",
        "kn-h-squared": "9.68088504241",
        "paulson": "6.14022691465",
        "gsp": "1.09435655167",
        "tukey": "3.95829356095",
        "dunnett": "2.51348290360",
        "screening-t": "2.81272763444",
        "bechhofer-n": "361",
        "multinomial-n": "185",
        "bernoulli-n": "212",
        "paulson-n0": "57",
        "paulson-bounds": "mean_inner      -36.2342533687\nmean_outer      154.868115882\n"
        "variance_inner  1.19358555294\nvariance_outer  0.820736417633",
    }.items(),
)
def test_each_example(name, printed):
    command = f"{name} {CATALOGUE[name].example}"
    assert run(command) == (0, printed + "\n", "")
    explained = run(command + " --explain").out
    assert printed.split()[-1] in explained and CATALOGUE[name].source in explained
    given = {word[2:].replace("-", "_") for word in command.split() if word.startswith("--")}
    assert set(run(command + " --format json").json[0]) >= {*given, "value", "error", "source"}


def test_explain_states_the_conventions():
    assert "df = 19 " in run(POINT + " --explain").out
    assert "df = 76 " in run("multivariate-t --k 5 --n0 20 --pstar 90% --explain").out


def test_value_gives_the_achieved_pstar():
    assert run("rinott --k 10 --n0 20 --value 3.87527663565108").out == "0.950000000000\n"
    assert run("rinott --k 10 --n0 20 --value 3.875 --format json").json[0]["pstar"] < 0.95


def test_digits():
    assert run(POINT + " --digits 20").out == "3.8752766356510852668\n"
    assert run(POINT + " --digits 20 --format json").json[0]["value"] == "3.8752766356510852668"
    assert run("rinott --k 2 --df 1 --pstar 0.75 --digits 16").out == "2.000000000000000\n"


@pytest.mark.parametrize(
    ("command", "printed"),
    [
        (POINT + " --decimals 3", "3.875"),
        (POINT + " --decimals 3 --round up", "3.876"),
        (POINT + " --decimals 0", "4"),
        ("kn --k 2 --n0 3 --pstar 0.95 --decimals 3 --round up", "4.500"),
        ("kn --k 2 --df inf --pstar 0.95", "0"),
        ("rinott --k 2 --df 1 --alpha 1e-13", "6.36619772368e+12"),
        ("bechhofer --k 2 --pstar 0.5000001", "2.5066283e-7"),
    ],
)
def test_rounding(command, printed):
    assert run(command).out == printed + "\n"


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("rinott --k 1 --n0 20 --pstar 0.9", "--k 1 "),
        ("rinott --k ten --n0 20 --pstar 0.9", "--k 'ten' "),
        ("rinott --k 2,1 --n0 20 --pstar 0.9", "--k 1 "),
        ("rinott --k 10 --n0 20 --pstar 95", "mean 0.95?"),
        ("rinott --k 10 --n0 20 --pstar 0,95", "Write 0.95"),
        ("rinott --k 10 --n0 20 --pstar nan", "--pstar 'nan'"),
        ("rinott --k 10 --n0 20 --pstar 0.05", "mean --alpha 0.05?"),
        ("rinott --k 10 --pstar 0.9", "needs --n0 or --df"),
        (POINT + " --df 19", "exactly one of --n0 and --df"),
        (POINT + " --value 3", "--value is not allowed"),
        (POINT + " --decimals 20", "Add --digits"),
        (POINT + " --rows x", "'x' is not allowed"),
        ("koenig-law --k 5 --m 5,6 --n0 20 --pstar 0.9", "--m 5 "),
        ("rinott --k 10:2 --n0 20 --pstar 0.9", "last must not be below first"),
        ("rinott --k 2:5:0 --n0 20 --pstar 0.9", "step must be above 0"),
        ("rinott --k 2 --n0 20 --pstar 0.9:0.99", "passes its end"),
        ("rinott --k 2:inf --n0 20 --pstar 0.9", "first:last"),
        ("rinott --k 2:1e150 --n0 20 --pstar 0.9", "the limit is 1,000,000"),
        ("rinott --k 2:1002 --n0 2:1001 --pstar 0.9", "1,001,000 cells"),
        ("rinott --k 2:5 --n0 20 --pstar 0.9 --explain", "one value"),
    ],
)
def test_bad_parameters_get_one_message(command, words):
    assert words in refusal(run(command))


def test_ranges_are_inclusive_and_exact():
    cells = run("kn --k 9,2:8:3 --df inf --pstar 0.9:0.93:0.01 --format json").json
    assert [cell["pstar"] for cell in cells[:4]] == [0.9, 0.91, 0.92, 0.93]
    assert [(cell["k"], cell["df"]) for cell in cells[::4]] == [(k, "inf") for k in (9, 2, 5, 8)]


def test_cells_that_do_not_exist_are_blank():
    command = "koenig-law --k 2:3 --m 1:2 --n0 20 --pstar 0.9 --decimals 2"
    assert run(command + " --format csv").out.splitlines()[:3] == [
        "k,m,n0,pstar,value",
        "2,1,20,0.9,1.90",
        "2,2,20,0.9,",
    ]
    assert "<td" in run(command + " --format html").out
    assert run(command + " --rows m --columns k").out.split()[-3:] == ["2", "-", "1.14"]


@pytest.mark.skipif(not PUBLISHED.exists(), reason="the published tables are not here")
def test_the_table_in_the_book():
    ours = run("dudewicz-dalal --k 2:10 --n0 20,40 --pstar 0.9,0.95 --decimals 3").out
    found, printed = (
        re.findall(r"\d\.\d{3}", text) for text in (ours, (PUBLISHED / "h1.txt").read_text())
    )
    assert [pair for pair in zip(found, printed, strict=True) if len(set(pair)) > 1] == [
        ("2.452", "2.453")
    ]


def test_output_is_whole_or_untouched(tmp_path):
    target = tmp_path / "h.csv"
    assert run(POINT + " --decimals 3 --output", target) == (0, "", "")
    refusal(run(POINT + " --decimals 20 --output", target))
    assert target.read_text() == "k,n0,pstar,value\n10,20,0.95,3.875\n"
    assert [path.name for path in tmp_path.iterdir()] == ["h.csv"]
    assert "cannot write" in refusal(run(POINT + " --output", tmp_path / "no" / "h.csv"))
    assert "cannot write" in refusal(run(POINT + " --output", tmp_path))


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_progress_bar_shows_on_a_terminal_only(monkeypatch):
    import tqdm

    shown = []
    monkeypatch.setattr(tqdm.tqdm, "update", lambda bar, count: shown.append(bar.total))
    from rsconstants.cli.common import progress_bar

    with progress_bar() as progress:
        assert progress is None
    ours, theirs = os.openpty()
    with open(ours), open(theirs, "w") as terminal:
        monkeypatch.setattr(sys, "stderr", terminal)
        with progress_bar() as progress:
            progress(5, 10)
    assert shown == [10]


def test_a_real_process_prints_no_traceback_or_warning():
    assert spawn("rinott --k 1e9 --n0 2 --alpha 1e-12").err == ""
    too_sharp = "bechhofer --k 10 --rho 0.999999999999 --sides 2 --alpha 0.05 --digits 100"
    assert "did not converge" in refusal(spawn(too_sharp))
