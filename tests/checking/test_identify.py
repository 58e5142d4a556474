"""Tables that say nothing of themselves, in the layouts that programs and books have."""

import csv
import io
import itertools
import math
import random

import numpy as np
import pytest
from helpers import DATA, counts, refusal, run, suggested
from scipy import stats

import rsconstants as rs
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.matching.surfaces import surfaces
from rsconstants.matching.variants import computed

KINDS = [
    ("rinott", {}, "n0"),
    ("dudewicz-dalal", {}, "n0"),
    ("tukey", {}, "df"),
    ("dunnett", {"sides": 1}, "df"),
    ("dunnett", {"sides": 2}, "df"),
    ("multivariate-t", {"sides": 2, "rho": 0}, "df"),
]
KS = [
    range(2, 11),
    range(3, 9),
    [2, 3, 4, 5, 6, 8, 10, 15, 20],
    [2, 5, 10, 20, 50, 100],
    range(2, 31),
]
SIZES = [
    range(5, 13),
    [5, 10, 15, 20, 30, 40, 60],
    [7, 14, 28, 56],
    [6, 8, 10, 12, 16, 24, math.inf],
]


def grid(name, own, size, sizes, ks, alpha, decimals=3, scale=1):
    values = rs.solve(name, k=list(ks), alpha=alpha, **{size: np.c_[list(sizes)]}, **own).value
    return [[f"{scale * value:.{decimals}f}" for value in row] for row in values]


def nested(rows, sizes, ks):
    return "T = [\n" + "".join(f"  [{', '.join(row)}],\n" for row in rows) + "]\n"


def flat(rows, sizes, ks):
    cells = list(itertools.chain(*rows))
    lines = (", ".join(cells[at : at + 7]) for at in range(0, len(cells), 7))
    return "t <- c(" + ",\n".join(lines) + ")\n"


def keyed(rows, sizes, ks):
    lines = (
        f"  '{size}': {{{', '.join(f'{k}: {text}' for k, text in zip(ks, row, strict=True))}}},\n"
        for size, row in zip(sizes, rows, strict=True)
    )
    return "const T = {\n" + "".join(lines) + "};\n"


def text(rows, sizes, ks):
    lines = [
        ["", *map(str, ks)],
        *([str(size), *row] for size, row in zip(sizes, rows, strict=True)),
    ]
    return "".join("".join(f"{cell:>9}" for cell in line) + "\n" for line in lines)


def by_columns(rows, sizes, ks):
    return flat(list(zip(*rows, strict=True)), ks, sizes)


def padded(rows, sizes, ks):
    return nested([["0"] * (len(ks) + 2), *(["0", "0", *row] for row in rows)], sizes, ks)


def long_form(rows, sizes, ks):
    lines = [
        f"{k},{size},{value}\n"
        for size, row in zip(sizes, rows, strict=True)
        for k, value in zip(ks, row, strict=True)
    ]
    random.Random(1).shuffle(lines)
    return "".join(lines)


def statements(rows, sizes, ks):
    return "".join(
        f"if (size == {size} && k == {k}) return {value};\n"
        for size, row in zip(sizes, rows, strict=True)
        for k, value in zip(ks, row, strict=True)
    )


LAYOUTS = [nested, flat, keyed, text, by_columns, padded, long_form, statements]


def only(text, **options):
    (table,) = rs.identify(io.StringIO(text), **options)
    return table


def random_table(seed):
    rng = random.Random(seed)
    name, own, size = rng.choice(KINDS)
    ks, sizes = list(rng.choice(KS)), list(rng.choice(SIZES))
    alpha = rng.choice([0.05, 0.05, 0.01, 0.1, 0.025, 0.2, 0.3, 0.12])
    scale = rng.choice([1, 1, 1, 1, math.sqrt(0.5)])
    rows = grid(name, own, size, sizes, ks, alpha, rng.choice([2, 3, 3, 4]), scale)
    places = rng.sample(list(np.ndindex(len(sizes), len(ks))), rng.choice([0, 1, len(ks) // 2]))
    for row, column in places:
        decimals = len(rows[row][column].partition(".")[2])
        rows[row][column] = (
            f"{float(rows[row][column]) + rng.choice([-0.4, 0.2, 0.5]):.{decimals}f}"
        )
    return (
        LAYOUTS[seed % len(LAYOUTS)](rows, sizes, ks),
        (name, alpha, scale),
        len(rows) * len(ks),
        len(places),
    )


@pytest.mark.parametrize("seed", range(48))
def test_a_table_is_named_in_any_layout_and_its_misprints_are_found(seed):
    text, kind, size, wrong = random_table(seed)
    table = only(text)
    assert (table.constant, table.alpha, table.scale) == kind
    assert (len(table.cells), table.summary["wrong"]) == (size, wrong)
    if table.command:
        command = table.command.removeprefix("rsconstants ")
        assert run(f"{command} --format json", stdin=text.encode()).json["summary"] == table.summary


@pytest.mark.parametrize("layout", [nested, flat, keyed, text, by_columns, padded, long_form])
def test_the_labels_and_the_command(layout):
    sizes, ks = [5, 10, 20, 40], [2, 3, 4, 6, 8]
    table = only(layout(grid("rinott", {}, "n0", sizes, ks, 0.1), sizes, ks))
    assert {name: sorted(labels) for name, labels in table.labels.items()} == {"n0": sizes, "k": ks}
    assert table.command.startswith("rsconstants check rinott - ") and not table.conflicts


@pytest.mark.parametrize("across", [True, False])
def test_levels_that_take_turns(across):
    sizes, ks = range(5, 11), range(2, 7)
    five, one = (grid("tukey", {}, "df", sizes, ks, alpha, 2) for alpha in (0.05, 0.01))
    rows = [row for pair in zip(five, one, strict=True) for row in pair]
    if across:
        rows = [
            list(itertools.chain(*zip(*pair, strict=True))) for pair in zip(five, one, strict=True)
        ]
    text = nested(rows, sizes, ks)
    tables = rs.identify(io.StringIO(text))
    assert [(one.alpha, one.summary["correct"]) for one in tables] == [(0.05, 30), (0.01, 30)]
    command = tables[0].command.removeprefix("rsconstants ")
    assert counts(run(f"{command} --format json", stdin=text.encode()).json) == "60/0/0/0"


@pytest.mark.parametrize(
    "command",
    [
        "bechhofer --k 2:10 --pstar 0.75,0.9,0.95,0.99 --decimals 4",
        "bechhofer --k 2:12 --rho 0.1,0.3,0.5 --pstar 0.95 --decimals 3",
        "koenig-law --k 3:10 --m 2:4 --n0 20 --pstar 0.9 --decimals 3",
        "koenig-law-h3 --k 4:10 --m 2:3 --n0 10,20 --pstar 0.95 --decimals 3",
        "kn --k 2:9 --n0 5,10,20 --pstar 0.95 --decimals 4",
        "kn-h-squared --k 2:9 --n0 5,10,20 --pstar 0.95 --decimals 3",
        "gsp --k 10,20,50,100 --n0 5,10,20 --pstar 0.975 --decimals 4",
        "screening-t --k 2:9 --n0 5,10,20 --pstar 0.95 --decimals 3",
        "paulson --k 2:9 --df 10,20 --pstar 0.95 --delta 0.5 --variance 2 --decimals 3",
        "multivariate-t --k 2:6 --n0 5,10,20 --pstar 0.95 --rho 0.37 --decimals 3",
        "rinott --k 1000,10000,1000000 --n0 10,20,51 --pstar 0.911 --decimals 4",
        "tukey --k 2:150 --df inf --pstar 0.95 --decimals 4",
        "tukey --k 2:21 --df 21:120 --pstar 0.9 --decimals 3",
    ],
)
def test_our_own_tables_are_named(command):
    printed = run(command).out
    tables = rs.identify(io.StringIO(printed))
    assert {table.constant for table in tables} == {command.split()[0]}
    cells = run(f"check {command.split()[0]} - --format json", stdin=printed.encode()).json["cells"]
    assert sum(table.summary["correct"] for table in tables) == len(cells)
    assert not any(table.conflicts for table in tables)


def test_a_second_panel_is_more_of_the_same_table():
    sizes = [*range(5, 16), 20, 30, 60]
    panels = (range(2, 11), range(11, 21))
    table = only(
        "\n".join(text(grid("tukey", {}, "df", sizes, ks, 0.05, 2), sizes, ks) for ks in panels)
    )
    assert table.summary["correct"] == 19 * len(sizes)


@pytest.mark.parametrize("sizes", [[5, 6, 8, 10, 20, 30], [math.inf]])
def test_neighbours_that_share_their_first_columns_each_keep_their_own(sizes):
    columns = {0.05: [*range(2, 13), 15, 20], 0.01: [*range(2, 11), 15, 20], 0.1: range(2, 40)}
    text = "".join(
        nested(grid("tukey", {}, "df", sizes, ks, alpha), sizes, ks)
        for alpha, ks in columns.items()
    )
    found = {table.alpha: table.labels["k"] for table in rs.identify(io.StringIO(text))}
    assert found == {alpha: list(ks) for alpha, ks in columns.items()}


@pytest.mark.parametrize("fault", ["copied", "garbage", "column", "many"])
def test_bad_rows_and_many_misprints_are_wrong_cells(fault):
    sizes, ks, rng = range(5, 15), range(2, 10), random.Random(2)
    rows = grid("tukey", {}, "df", sizes, ks, 0.05)
    spoilt = {
        "copied": [(4, column) for column in range(8)],
        "garbage": [(4, column) for column in range(8)],
        "column": [(row, 3) for row in range(10)],
        "many": rng.sample(list(np.ndindex(10, 8)), 24),
    }[fault]
    for row, column in spoilt:
        other = f"{float(rows[row][column]) + rng.uniform(0.2, 0.9):.3f}"
        rows[row][column] = rows[1][column] if fault == "copied" else other
    table = only(nested(rows, sizes, ks))
    assert (len(table.cells), table.summary["wrong"]) == (80, len(spoilt))


def smooth_tables():
    dfs, rng = np.c_[[*range(2, 21), 30, 60, 120]], np.random.default_rng(1)
    levels, sizes = np.array([0.1, 0.05, 0.025, 0.01, 0.005]), np.arange(3, 30)
    t = stats.t.isf(0.05 / (2 * sizes), sizes - 2)
    duncan = 1 - 0.95 ** np.arange(1, 8)
    yield "t", stats.t.isf(levels, dfs)
    yield "chi-square", stats.chi2.isf(levels, dfs)
    yield "F", stats.f.isf(0.05, np.arange(1, 9), dfs)
    yield "Grubbs", [(sizes - 1) / np.sqrt(sizes) * np.sqrt(t**2 / (sizes - 2 + t**2))]
    yield "Duncan", rs.tukey_q(k=np.arange(2, 9), df=dfs, alpha=duncan.round(6))
    yield "logarithms", np.log(np.arange(3, 40) * np.c_[1:4])
    for at in range(6):
        a, b, c = rng.uniform(1, 3), rng.uniform(0.3, 1), rng.uniform(1, 4)
        yield f"smooth {at}", (a + b * np.log(np.arange(2, 10)) ** 0.8) * (1 + c / dfs[3:12])


@pytest.mark.parametrize("decimals", [2, 3])
@pytest.mark.parametrize(("name", "values"), list(smooth_tables()), ids=lambda one: str(one)[:10])
def test_other_smooth_tables_are_not_ours(name, values, decimals):
    rows = [[f"{value:.{decimals}f}" for value in row] for row in values]
    assert rs.identify(io.StringIO(nested(rows, (), ()))) == []


def test_readings_that_the_digits_cannot_tell_apart_are_listed():
    rows = grid("dunnett", {"sides": 2}, "df", [20, 30, 60, 120], range(2, 10), 0.01, 2)
    words = [one.words for one in only(nested(rows, (), ())).also_fits]
    assert "multivariate-t at alpha = 0.01, rho = 0.5, sides = 2" in words
    assert "dunnett at alpha = 0.005, sides = 1" in words
    assert any(one.startswith("df = 120 could be any from") for one in words)


@pytest.mark.parametrize(
    ("title", "corner", "labels", "words"),
    [
        ("P* = 0.90", "n0\\k", [5, 10, 20, 40], "its level is P* = 0.95"),
        ("", "df\\k", [5, 10, 20, 40], "labelled df are first-stage sizes"),
        ("", "n0\\k", [5, 10, 30, 40], "n0 = 30 have n0 = 20"),
        ("", "", [5, 10, 30, 40], "is 30, but its numbers are those of n0 = 20"),
        ("Tukey's points", "n0\\k", [5, 10, 20, 40], "names Tukey"),
    ],
)
def test_what_the_file_says_otherwise_is_a_conflict(title, corner, labels, words):
    rows = grid("rinott", {}, "n0", [5, 10, 20, 40], range(2, 8), 0.05)
    table = only(f"{title}\n{corner}" + text(rows, labels, range(2, 8)))
    assert table.summary["correct"] == 24
    assert [words.lower() in conflict.lower() for conflict in table.conflicts] == [True]


def test_a_false_comment_is_a_conflict():
    (table,) = rs.identify(DATA / "unlabelled" / "10-false-comment.js")
    assert "not P* = 0.8" in table.conflicts[0]


def test_the_surfaces_are_near_the_computed_values():
    points = list(itertools.product([2, 7, 17, 70], [1, 8, 27, 300], [0.15, 0.07, 0.002]))
    for surface in surfaces():
        variant = surface.variants[0]
        if "m" not in dict(variant.own):
            true = computed(variant.constant, [variant.at(point) for point in points])
            assert surface.at(*np.array(points).T) == pytest.approx(true, rel=2e-3), variant


def test_every_real_constant_is_searched_for():
    searched = {variant.name for surface in surfaces() for variant in surface.variants}
    assert searched == {name for name, one in CATALOGUE.items() if not (one.whole or one.parts)}


def test_a_folder(tmp_path):
    (tmp_path / "lib" / ".git").mkdir(parents=True)
    table = (DATA / "unlabelled" / "02-false-comment.js").read_bytes()
    files = {"lib/=t.js": table, "lib/.git/t.js": table, "a.py": b"x = 1", "b.bin": b"\0\1\2" * 9}
    for name, data in (files | {"big.csv": b"1.25," * 500_000}).items():
        (tmp_path / name).write_bytes(data)
    outcome = run("identify", tmp_path)
    assert outcome.code == 1
    assert (
        "1 table of our constants found in 2 files. Skipped: 1 oversized, 1 binary" in outcome.out
    )
    rows = list(csv.DictReader(io.StringIO(run("identify --format csv", tmp_path).out)))
    assert [row["verdict"] for row in rows].count("wrong") == 1
    assert run("identify --constant tukey --constant kn", tmp_path).code == 0


def test_refusals(tmp_path):
    assert "cannot read" in refusal(run("identify", tmp_path / "absent"))
    assert "not text" in refusal(run("identify -", stdin=b"\0\1\2" * 9))
    assert "whole numbers" in refusal(run("identify - --constant bechhofer-n"))
    assert "not known" in refusal(run("identify - --constant nothing"))


def test_check_suggests_another_constant_or_identify_itself():
    rows = grid("tukey", {}, "df", [5, 10, 20], range(2, 8), 0.05)
    assert suggested(run("check rinott -", stdin=nested(rows, (), ()).encode())).startswith(
        "check tukey"
    )
    outcome = run("check tukey", DATA / "unlabelled" / "05-by-column.csv")
    assert "divided by √2" in outcome.err and run(suggested(outcome)).code == 1


def found_in(text):
    return [
        (table.constant, table.alpha, len(table.cells), table.summary["wrong"])
        for table in rs.identify(io.StringIO(text))
    ]


def test_copies_of_a_list_may_differ_in_length():
    lists = [
        (alpha, grid("tukey", {}, "df", [math.inf], range(2, last + 1), alpha, scale=0.5**0.5)[0])
        for last in (10, 29)
        for alpha in (0.05, 0.1)
    ]
    code = "".join(f"double[] q = {{{', '.join(row)}}};\n" for _, row in lists)
    assert found_in(code) == [("tukey", alpha, len(row), 0) for alpha, row in lists]


def test_the_next_list_does_not_join_a_table_by_coming_close():
    """Duncan's ranges are Tukey's q at a level that changes with k, and pass near Dunnett's d."""
    dfs, ks = [*range(5, 21), 30, 40, 60, 120], range(2, 11)
    duncan = [
        [f"{rs.tukey_q(k=k, df=df, pstar=0.95 ** (k - 1)):.2f}" for k in ks]
        for df in (20, 30, 40, 60, 120, math.inf)
    ]
    dunnett = grid("dunnett", {"sides": 2}, "df", dfs, ks, 0.01, decimals=2)
    code = nested(dunnett, dfs, ks) + nested(duncan, dfs, ks)
    assert found_in(code) == [("dunnett", 0.01, len(dfs) * len(ks), 0)]


def test_a_table_of_t_that_is_a_unit_off_here_and_there_is_not_ours():
    points = stats.t.isf([0.1, 0.05, 0.025, 0.01, 0.005], np.c_[1:101])
    points += np.random.default_rng(0).uniform(-6e-4, 6e-4, points.shape)
    assert found_in(nested([[f"{t:.3f}" for t in row] for row in points], (), ())) == []


@pytest.mark.parametrize("layout", [nested, flat, keyed, by_columns, padded])
def test_the_quick_look_at_a_folder_loses_no_table(tmp_path, layout):
    sizes, ks = SIZES[1], KS[1]
    (tmp_path / "t.py").write_text(layout(grid("rinott", {}, "n0", sizes, ks, 0.05), sizes, ks))
    assert [len(table.cells) for table in rs.identify(tmp_path)] == [len(sizes) * len(ks)]


def test_the_quick_look_keeps_records_in_no_order(tmp_path):
    cases = random.Random(0).sample(list(itertools.product(range(3, 9), (5, 10, 20, 40))), 16)
    lines = (f"  ({k}, {df}, {rs.tukey_q(k=k, df=df, pstar=0.95):.3f}),\n" for k, df in cases)
    (tmp_path / "t.py").write_text("CASES = [\n" + "".join(lines) + "]\n")
    assert [(table.constant, len(table.cells)) for table in rs.identify(tmp_path)] == [
        ("tukey", 16)
    ]


@pytest.mark.parametrize("fault", ["another level", "far too low"])
def test_a_stray_first_row_is_a_bad_row_of_its_table(fault):
    dfs, ks = [2, 3, 4, 5, 6, 7, 8], range(2, 11)
    rows = grid("tukey", {}, "df", dfs, ks, 0.05)
    if fault == "another level":
        rows[0] = grid("tukey", {}, "df", dfs[:1], ks, 0.01)[0]
    else:
        rows[0] = [f"{0.7 * float(cell):.3f}" for cell in rows[0]]
    assert found_in(text(rows, dfs, ks)) == [("tukey", 0.05, 63, 9)]


def test_a_table_of_the_whole_distribution():
    alphas = [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.04, 0.03, 0.02, 0.01, 0.001]
    values = rs.tukey_q(k=3, df=np.c_[3:15], alpha=alphas)
    found = found_in(nested([[f"{q:.3f}" for q in row] for row in values], (), ()))
    assert found == [("tukey", alpha, 12, 0) for alpha in alphas]


def test_inexact_rows_are_judged_under_the_labels_that_they_have():
    dfs, ks = [5, 6, 7, 8, 9, 10, 20, 30, 40, 60], range(2, 11)
    rows = grid("dunnett", {"sides": 2}, "df", [*dfs, 100, 300], ks, 0.01, decimals=2)
    rows[-2][0], rows[-1][0] = "2.62", "2.58"  # Those of 120 and of infinity.
    (table,) = rs.identify(io.StringIO(text(rows, [*dfs, 120, math.inf], ks)))
    assert table.labels["df"] == [*dfs, 120, math.inf]
    assert table.summary["wrong"] > 0


def test_a_comment_over_several_levels_need_name_only_the_first():
    def conflicts(first):
        rows = [grid("tukey", {}, "df", [math.inf], range(2, 21), one)[0] for one in (0.01, 0.05)]
        code = f"# Tukey's q. Row 1 is for alpha = {first}, then 0.05.\n" + nested(rows, (), ())
        return [bool(table.conflicts) for table in rs.identify(io.StringIO(code))]

    assert conflicts(0.01) == [False, False]
    assert conflicts(0.1) == [True, True]


def test_a_labelled_row_that_is_nowhere_near_is_a_row_of_wrong_cells():
    dfs, ks = range(1, 13), range(2, 11)
    rows = grid("tukey", {}, "df", dfs, ks, 0.001, decimals=2)
    # As when a thousands separator is taken for the point.
    rows[0][1:] = [f"{float(cell) / 1000:.3f}" for cell in rows[0][1:]]
    table = only(text(rows, dfs, ks))
    assert table.labels["df"] == list(dfs)
    assert table.summary == {"correct": 100, "close": 0, "wrong": 8}


def test_false_levels_among_true_ones_are_judged_under_their_labels():
    ks, levels = range(2, 61), [0.001, 0.005, 0.01, 0.025, 0.05, 0.1]
    true = rs.tukey_q(k=np.c_[list(ks)], df=math.inf, alpha=[0.01, 0.05, 0.1]) / math.sqrt(2)
    lines = ["models," + ",".join(map(str, levels))]
    for k, (one, five, ten) in zip(ks, true, strict=True):
        # The other three levels are drawn on a straight line.
        guessed = [one + (five - one) * (level - 0.01) / 0.04 for level in (0.001, 0.005, 0.025)]
        row = [*guessed[:2], one, guessed[2], five, ten]
        lines.append(f"{k}," + ",".join(f"{value:.4f}" for value in row))
    tables = rs.identify(io.StringIO("\n".join(lines)))
    wrong = {table.alpha: table.summary["wrong"] for table in tables}
    assert wrong == {0.001: 59, 0.005: 59, 0.01: 0, 0.025: 59, 0.05: 0, 0.1: 0}


@pytest.mark.parametrize(
    "name, given",
    [
        ("feasibility", {"k": "1:6", "n0": "10:50:10", "constraints": 3}),
        ("variance-subset", {"k": "2:8", "df": "2:20:2", "goal": "largest"}),
        ("variance-subset", {"k": "2:8", "df": "2:20:2", "goal": "smallest"}),
    ],
)
def test_a_constant_with_its_own_words_or_its_own_k(name, given, tmp_path):
    # At twice the k and twice the alpha, the feasibility eta is the same. The labels decide.
    path = tmp_path / "table.txt"
    path.write_text(rs.table(name, pstar=0.95, decimals=4, **given))
    report, (table,) = rs.check(name, path), rs.identify(path)
    assert (table.constant, table.alpha, list(table.conflicts)) == (name, 0.05, [])
    assert report.unchecked == 0
    assert [cell.verdict for cell in table.cells] == ["correct"] * len(report.cells)


@pytest.mark.parametrize("mark", ["-", "~", "～", "—", "−", "--", "->", "..", " to "])
def test_a_range_in_a_comment_is_not_a_label(mark):
    rows = rs.tukey_q(k=range(2, 9), df=[[5], [10], [20]], alpha=0.05).round(2).tolist()
    text = f"// Tukey, for k=2{mark}8\nq = {rows};"
    (table,) = rs.identify(io.StringIO(text))
    assert (table.summary["correct"], list(table.conflicts)) == (21, [])


@pytest.mark.parametrize("column", ["k", "df", "pstar"])
def test_an_infinite_label_does_not_hide_the_table(column):
    text = rs.table("tukey", k="2:7", df=[5, 10, 20, 30], pstar=0.95, decimals=3, format="csv")
    header, first, *rest = csv.reader(io.StringIO(text))
    first[header.index(column)] = "inf"
    (table,) = rs.identify(io.StringIO("\n".join(map(",".join, [header, first, *rest]))))
    assert (table.constant, table.alpha) == ("tukey", 0.05)
    assert table.summary["correct"] >= 23
