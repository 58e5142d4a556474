"""The reader's three rules: every number is accounted for, no reading is chosen for being true,
and a refusal ends with a command that works."""

import io
import random
import re
import statistics
import zipfile
from unittest import mock

import openpyxl
import pytest
from helpers import DATA, cases, counts, refusal, run, suggested

import rsconstants as rs

FOLDER = DATA / "tables"
FILES = sorted({tuple(arguments.split()[1:3]) for arguments, _ in cases("tables")})
GRID = "n0\\k,2,3,4\n10,2.614,3.166,3.476\n20,2.452,2.937,3.203\n30,2.407,2.874,3.129\n"
BOTH = "--rows n0 --columns k --n0 10,20,30 --k 2:4"


def check(text, flags=""):
    return run(f"check rinott - --pstar 0.95 --format json {flags}", stdin=text.encode())


WRONG_FLAGS = [
    "--pstar 0.8",
    "--rows df",
    "--columns dim",
    "--dim 1:7",
    "--df 3:9 --dim 1:7",
    "--rows df --columns k --df 3:9 --k 2:8",
    "--table 9",
]
# Each search takes time, so a file is tried with no flags, and with two of the others in turn.
TRIALS = [
    (constant, file, flags)
    for at, (constant, file) in enumerate(one for one in FILES if one[0] != "bechhofer")
    for flags in ("", WRONG_FLAGS[at % 7], WRONG_FLAGS[(at + 3) % 7])
]


@pytest.mark.parametrize(("constant", "file", "flags"), TRIALS)
def test_a_refusal_ends_with_a_command_under_which_the_cells_agree(constant, file, flags):
    outcome = run(f"check {constant} {flags}", FOLDER / file)
    if outcome.code != 2 or "has no parameter" in outcome.err:
        assert outcome.out or outcome.err
    elif command := suggested(outcome):
        report = run(f"{command} --format json").json
        cells = report.get("cells") or report["tables"][0]["cells"]
        agree = [
            one["verdict"] != "wrong" or abs(one["printed"] / one["value"] - 1) < 1e-4
            for one in cells
        ]
        assert sum(agree) >= 0.75 * len(cells)
    else:
        assert re.search(r"LABELS|--table N|leave it out", outcome.err)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("2,20,2.452\n3,20,2.937\n4,10,3.476\n2,30,2.407\n", ""),
        (",2,3,4\n19,2.452,2.937,3.203\n9,2.614,3.166,3.476\n", ""),
        ("k=2 k=3 k=4\n2.614 3.166 3.476\n2.452 2.937 3.203\n", ""),
        (GRID, ""),
        (GRID, "--rows alpha,df"),
        (GRID, "--k 5:7"),
    ],
)
def test_more_refusals_end_with_a_command_that_works(text, flags):
    outcome = run(f"check rinott - {flags}", stdin=text.encode())
    assert "labels were chosen to fit" in outcome.err
    report = run(f"{suggested(outcome)} --format json", stdin=text.encode()).json
    assert counts(report) == f"{text.count('.')}/0/0/0"


@pytest.mark.parametrize(
    "text", ["k,n0,mine,yours\n2,20,2.111,2.111\n", "5.11 5.93 6.02\n3.71 4.44 7.19\n"]
)
def test_where_nothing_fits_a_refusal_has_placeholders_and_no_command(text):
    outcome = run("check rinott -", stdin=text.encode())
    assert "--n0 LABELS" in refusal(outcome) and suggested(outcome) is None


def test_a_suggestion_gives_the_labels_that_the_file_prints():
    assert "--n0 10,20,30 --k 2:4" in refusal(run("check rinott", FOLDER / "run-on-line.txt"))


@pytest.mark.parametrize(
    "arguments", [one for one, expected in cases("tables") if re.fullmatch(r"cells \S+", expected)]
)
def test_the_reading_does_not_depend_on_the_true_values(arguments, monkeypatch):
    def cells():
        return run(f"{arguments} --format json").json["cells"]

    def reading():
        return [(cell["place"], cell["parameters"]) for cell in cells()]

    monkeypatch.chdir(FOLDER)
    honest = reading()
    # A table of another size altogether is refused, so the false value is of the right size.
    false = statistics.median(cell["value"] for cell in cells())
    with mock.patch(
        "rsconstants.store.lookup.outcomes",
        lambda _, cases, *rest: [rs.Solution(false, 0, "")] * len(cases),
    ):
        assert reading() == honest


@pytest.mark.parametrize("separator", [",", " ", "\t", "|", "</td><td>"])
@pytest.mark.parametrize("damaged", ["20,2.937,3.203", "20,2.452,2.5,2.937,3.203"])
def test_a_row_that_does_not_match_its_heading_is_never_shifted(damaged, separator):
    text = GRID.replace("20,2.452,2.937,3.203", damaged).replace(",", separator)
    if "<" in separator:
        text = "<table><tr><td>" + text.strip().replace("\n", "<tr><td>")
    assert counts(check(text).json) == "6/0/0/1"
    assert "9 cells" in refusal(check(text, BOTH))


def test_any_number_put_into_a_table_is_reported():
    rng, cells = random.Random(1), re.split(r"([,\n])", "Table 3\n" + GRID + "Page 4\n")
    for _ in range(150):
        at, separator = 2 * rng.randrange(len(cells) // 2), rng.choice(", ")
        planted = rng.choice(["7.777", "777"])
        text = "".join([*cells[:at], planted, rng.choice(",\n"), *cells[at:]]).replace(
            ",", separator
        )
        outcome = check(text)
        assert outcome.code == 2 or planted in outcome.out, text


def test_skipped_numbers_are_listed_with_their_reasons():
    text = "Table 7\nk,n0,h,id\n2,20,2.452,41\n"
    assert [(one["printed"], one["reason"]) for one in check(text).json["skipped"]] == [
        ("41", "its column holds no parameter"),
        ("7", "it is in a title or note"),
    ]
    assert (
        "line 1: '7': it is in a title"
        in run("check rinott - --pstar 0.95 --all", stdin=text.encode()).out
    )


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("2.614 3.166 3.476 2.452 2.937\n3.203 2.407 2.874 3.129", BOTH),
        (GRID, BOTH),
        (GRID, "--k 2:4"),
        (GRID.replace(",", "\n").replace("3.476", "3.476\n\n212\n"), BOTH),
        (GRID.replace(",", "\n").replace(".", ","), BOTH),
        ("Table 12 (1984) " + GRID.replace(",", " ").replace("\n", " ") + " page 7", BOTH),
        ("k=2,k=3,k=4\n" + re.sub(r"(?m)^\d+,", "", GRID[11:]), "--n0 10,20,30"),
        (GRID[11:].replace(",", " ").replace(" 2.937", "\n2.937"), "--rows n0 --k 2:4"),
        (",0,1,2\n0,2.614,3.166,3.476\n1,2.452,2.937,3.203\n2,2.407,2.874,3.129\n", BOTH),
        (
            "     [,1]  [,2]  [,3]\n[1,] 2.614 3.166 3.476\n[2,] 2.452 2.937 3.203\n[3,] 2.407 2.874 3.129",
            BOTH,
        ),
        (
            "  n0    X2    X3    X4\n1 10 2.614 3.166 3.476\n2 20 2.452 2.937 3.203\n3 30 2.407 2.874 3.129",
            "--columns k",
        ),
        (GRID.replace("n0\\k", "k\\df"), "--rows n0 --columns k"),
    ],
    ids=range(12),
)
def test_labels_from_the_flags(text, flags):
    assert counts(check(text, flags).json) == "9/0/0/0"


def test_flags_that_overrule_a_heading_are_reported_and_a_diagnosis_names_them():
    text = GRID.replace("2,3,4\n", "1,2,3\n")
    assert "give --columns dim" in check(text).json["diagnosis"]
    report = check(text, "--columns dim").json
    assert counts(report) == "9/0/0/0" and "its k is read as dim" in report["read_as"]


def test_every_flag_is_a_keyword():
    given = {"rows": "df", "columns": "dim", "df": [7, 14, 28], "dim": range(1, 5), "sides": 2}
    report = rs.check(
        "multivariate-t", FOLDER / "code-wrapped-rows.R", alpha=0.05, lines=(3, 8), table=1, **given
    )
    assert (report.summary["correct"], report.passed) == (12, True)
    assert not rs.check("rinott", FOLDER / "na-label.csv", strict=True, encoding="ascii").passed
    assert len(rs.check("multivariate-t", FOLDER / "three-blocks.pdf", pages="1:1").cells) == 180


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 5, 20])):
        at, size = rng.randrange(len(data) + 1), rng.choice([1, 1, 2, 8, 40])
        start = rng.randrange(len(data) + 1)
        pieces = [b"", data[start : start + size], rng.choice(JUNK), rng.randbytes(1)]
        data[at : at + rng.choice([0, size])] = rng.choices(pieces, [3, 3, 5, 1])[0]
    return bytes(data)


JUNK = [
    *(bytes([mark]) for mark in b"[]{}()<>,;:|&\\\"'=.-%#/*^\n\t 0"),
    *b"inf 1e999 -1 99999999999999999999 nan k= df n0 alpha=2 10^9 p <td> rowspan=9 X2 two.05".split(),
]


def fuzzed(data, rng):
    if not data.startswith(b"PK") or rng.random() < 0.2:
        return mutated(data, rng)
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            damaged = name.endswith(("content.xml", "document.xml", "sheet1.xml", "Strings.xml"))
            new.writestr(name, mutated(old.read(name), rng) if damaged else old.read(name))
    return out.getvalue()


@pytest.mark.parametrize("arguments", [arguments for arguments, _ in cases("tables")])
def test_damaged_files_end_in_a_result_or_a_data_error(arguments, rounds=6):
    _, constant, file, *words = [word for word in arguments.split() if word != "--strict"]
    flags = {name[2:]: text for name, text in zip(words[::2], words[1::2], strict=True)}
    flags |= {"table": int(flags["table"])} if "table" in flags else {}
    fuzz(constant, (FOLDER / file).read_bytes(), flags, random.Random(arguments), rounds)


@pytest.mark.parametrize("kind", ["xlsx", "latex", "markdown", "json"])
def test_damaged_exports_end_in_a_result_or_a_data_error(kind, rounds=25):
    fuzz("rinott", exported(kind), {"pstar": 0.95}, random.Random(kind), rounds)


def exported(kind):
    if kind != "xlsx":
        command = f"rinott --k 2:4 --n0 10,20 --pstar 0.95 --decimals 3 --format {kind}"
        return run(command).out.encode()
    book, file = openpyxl.Workbook(), io.BytesIO()
    for line in GRID.split():
        book.active.append([text if "k" in text else float(text) for text in line.split(",")])
    book.save(file)
    return file.getvalue()


def fuzz(constant, data, flags, rng, rounds):
    for _ in range(rounds):
        try:
            assert str(rs.check(constant, io.BytesIO(fuzzed(data, rng)), **flags))
        except rs.DataError as error:
            assert str(error)
