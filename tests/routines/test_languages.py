"""Each language really runs its file. scripts/try_routines.py does the same on many more points."""

import math
import re
import sys

import drivers
import pytest
from helpers import printed, require, run
from try_routines import SLOW, call, corners, drawn, error, outside, truth

from rsconstants.routines.header import ACCURACY
from rsconstants.routines.listing import routines


@pytest.mark.parametrize("name", drivers.DRIVERS)
def test_values_and_refusals_are_the_packages(name, tmp_path):
    require(name)
    # With ten million systems and a P* near its floor, the package takes minutes. The script waits.
    quick = [one for one in corners() if not (one[1][0] == 10**7 and min(one[1][1:3]) < 0.1)]
    inside = [*drawn(4), *quick[:: 23 if name == "Python" else 3]]
    if name in SLOW:
        inside = [*map(call, routines()), *[one for one in corners() if one[1][0] == 2][::23]]
    refused = outside(nan=name != "VBA")
    found = [value for value, _ in drivers.run(name, inside + refused, tmp_path)]
    true = [*map(truth, inside), *[math.nan] * len(refused)]
    results = zip(inside + refused, found, true, strict=True)
    assert [result for result in results if error(*result) > ACCURACY] == []


@pytest.mark.parametrize("function", routines())
def test_one_constant_brings_all_that_it_needs_and_no_more(function, tmp_path):
    require("C")
    # Without `inline`, the compiler warns of any function or constant that is never used.
    text = run(f"routine c {function}").out.replace("static inline", "static")
    (tmp_path / "one.c").write_text(re.sub(r"static double (?!rs_)", "double ", text))
    printed(["gcc", "-c", "-Wall", "-Wextra", "-Werror", "one.c"], tmp_path)
    run(f"routine python {function} --output", tmp_path / "one.py")
    printed([sys.executable, "-m", "ruff", "check", "--isolated", "--select=F,W", "."], tmp_path)


def test_the_header_may_be_included_twice_and_in_several_files(tmp_path):
    require("C")
    run("routine c --output", tmp_path / "rs.h")
    (tmp_path / "a.c").write_text('#include "rs.h"\ndouble h(void) {return rinott_h(10, 2, .95);}')
    (tmp_path / "b.c").write_text(
        '#include "rs.h"\n#include "rs.h"\n#include <stdio.h>\ndouble h(void);\n'
        'int main(void) {printf("%.2f %.2f", h(), rinott_h(2, 2, .75));}'
    )
    printed(["gcc", "-Wall", "-Werror", "a.c", "b.c", "-lm"], tmp_path)
    assert printed(["./a.out"], tmp_path) == ["79.63", "2.00"]  # h = 2 cot(πα) at k = n0 = 2.


def test_java_names_its_class_after_the_file(tmp_path):
    require("Java")
    run("routine java rinott --output", tmp_path / "Selection.java")
    (tmp_path / "Main.java").write_text(
        "class Main {public static void main(String[] a) {"
        "System.out.println(Math.round(100 * Selection.rinottH(10, 2, 0.95)));}}"
    )
    printed(["javac", "-Xdoclint:html,syntax", "-Werror", "Main.java", "Selection.java"], tmp_path)
    assert printed(["java", "Main"], tmp_path) == ["7963"]


def test_javascript_as_a_script_and_as_a_module_and_given_text(tmp_path):
    require("JavaScript")
    run("routine javascript rinott kn --output", tmp_path / "rs.js")
    run("routine javascript rinott kn --output", tmp_path / "rs.mjs")
    (tmp_path / "main.mjs").write_text("""
        import { rinottH, knEta } from "./rs.mjs";
        import fs from "fs";
        import vm from "vm";
        const page = {};
        vm.runInNewContext(fs.readFileSync("rs.js", "utf8"), page);
        console.log(Object.keys(page).join(), page.rinottH(10, 2, 0.95).toFixed(2));
        for (const wrong of [() => rinottH(10, "20", 0.95), () => knEta(3, 9, 0.9, 1, "false")]) {
          try { wrong(); } catch (error) { console.log(error.name); }
        }""")
    found = printed(["node", "main.mjs"], tmp_path)
    assert found == ["rinottH,knEta", "79.63", "TypeError", "TypeError"]


def test_r_takes_vectors_and_shows_only_its_functions(tmp_path):
    require("R")
    run("routine r rinott --output", tmp_path / "rs.R")
    code = 'source("rs.R"); cat(ls(), round(rinott_h(c(2L, 10L), 2L, c(0.75, 0.95)), 2))'
    assert printed(["Rscript", "-e", code], tmp_path) == ["rinott_h", "2", "79.63"]


def test_matlab_is_a_plain_function_in_a_file_of_its_name_and_takes_integers(tmp_path):
    require("Octave")
    run("routine matlab rinott --output", tmp_path / "rinott_h.m")
    run("routine matlab rinott --output", tmp_path / "Mine.m")
    code = """printf('%.2f ', rinott_h(int32(10), int8(2), 0.95), Mine.rinott_h(2, 2, 0.75));
        try, rinott_h([2 3], 20, 0.9); catch, disp('refused'); end"""
    found = printed(["octave", "--no-gui", "--norc", "--eval", code], tmp_path)
    assert found == ["79.63", "2.00", "refused"]
