"""Generated files inside a user's own project, and the docs' recipes for an old routine."""

import re
import subprocess
import sys

import drivers
import pytest
from helpers import ROOT, printed, require, run

import rsconstants as rs

PAGE = (ROOT / "docs" / "other-programs.md").read_text(encoding="utf-8")
RECIPES = PAGE.partition("### Replacing an old routine")[2].partition("\n### ")[0]
OCTAVE = ["octave", "--no-gui", "--norc", "--eval"]
H = rs.rinott_h(k=10, n0=20, pstar=0.95)
# The last is what a knockout tournament over 20,000 systems asks for.
OLD_CALLS = {
    "rinott(10, 0.95, 19)": H,
    "rinott(1, 0.95, 19)": 0,
    "rinott(10, 0.3, 19)": rs.rinott_h(k=10, n0=20, pstar=0.3),
    "find_eta(50, 0.025, 1000)": rs.gsp_eta(k=1000, n0=50, alpha=0.025),
    "find_eta(50, 0.025, 1)": 0,
    "rinott(2, 0.99999924, 19)": rs.rinott_h(k=2, n0=20, alpha=7.6e-7),
}


def recipe(language):
    return RECIPES.split(f"```{language}\n")[1].partition("```")[0]


def each_call(template):
    return "".join(template.replace("CALL", call) for call in OLD_CALLS)


def are_the_true_values(words):
    return [float(word) for word in words] == pytest.approx(list(OLD_CALLS.values()), rel=1e-9)


def test_the_recipe_in_c(tmp_path):
    require("C")
    run("routine c rinott gsp --output", tmp_path / "rsconstants.h")
    body = each_call('printf("%.17g ", CALL);')
    (tmp_path / "main.c").write_text(f"{recipe('c')}#include <stdio.h>\nint main(void) {{{body}}}")
    printed(["gcc", "main.c", "-lm"], tmp_path)
    assert are_the_true_values(printed(["./a.out"], tmp_path))


def test_the_recipe_in_a_java_package(tmp_path):
    require("Java")
    run("routine java rinott gsp --package my.models --output", tmp_path / "RsConstants.java")
    main = f"public static void main(String[] a) {{{each_call('System.out.println(CALL);')}}}"
    (tmp_path / "Old.java").write_text(f"package my.models; class Old {{{recipe('java')}{main}}}")
    printed(["javac", "-d", ".", "Old.java", "RsConstants.java"], tmp_path)
    assert are_the_true_values(printed(["java", "my.models.Old"], tmp_path))


def test_the_recipe_in_python(tmp_path):
    run("routine python rinott gsp --output", tmp_path / "rs_routines.py")
    (tmp_path / "old.py").write_text(recipe("python") + each_call("print(CALL)\n"))
    assert are_the_true_values(printed([sys.executable, "old.py"], tmp_path))


def test_the_recipe_in_r(tmp_path):
    require("R")
    run("routine r rinott gsp --output", tmp_path / "rsconstants.R")
    (tmp_path / "old.R").write_text(recipe("r") + each_call('cat(sprintf("%.17g ", CALL))\n'))
    assert are_the_true_values(printed(["Rscript", "old.R"], tmp_path))


def test_the_recipes_in_matlab(tmp_path):
    require("Octave")
    run("routine matlab rinott gsp --output", tmp_path / "rsconstants.m")
    for function in recipe("matlab").split("\n\n"):
        name = re.search(r"= (\w+)\(", function)[1]
        (tmp_path / f"{name}.m").write_text(function + "\n")
    assert are_the_true_values(printed([*OCTAVE, each_call("printf('%.17g ', CALL);")], tmp_path))
    others = """[h, upper] = Rinott_Number(10, 20, 0.95, 0.99, 10000);
        printf('%.17g ', h, upper, calcRinott(10, 0.05, 20))"""
    assert list(map(float, printed([*OCTAVE, others], tmp_path))) == pytest.approx([H] * 3)


def test_an_old_matlab_call_to_a_file_of_its_name_is_an_error(tmp_path):
    require("Octave")
    run("routine matlab rinott --output", tmp_path / "rinott.m")
    code = """try, h = rinott(10, .95, 19); catch problem, disp(problem.identifier); end
        printf('%.4f', rinott.rinott_h(10, 20, .95))"""
    assert printed([*OCTAVE, code], tmp_path) == ["rsconstants:usage", "3.8753"]


def test_two_c_headers_in_one_file(tmp_path):
    require("C")
    run("routine c rinott kn --output", tmp_path / "a.h")
    run("routine c rinott tukey --output", tmp_path / "b.h")
    (tmp_path / "main.c").write_text(
        '#include "a.h"\n#include "b.h"\n#include <stdio.h>\nint main(void) {'
        'printf("%.2f %.2f", kn_eta(2, 3, 0.95, 1, false), tukey_q(2, 2, 0.6));}'
    )
    printed(["gcc", "-Wall", "-Werror", "main.c", "-lm"], tmp_path)
    assert printed(["./a.out"], tmp_path) == ["4.50", "1.50"]


def test_three_csharp_files_in_one_program(tmp_path):
    require("C#")
    run("routine csharp kn --output", tmp_path / "A.cs")
    run("routine csharp tukey --output", tmp_path / "B.cs")
    run("routine csharp tukey kn --package My.Models --output", tmp_path / "C.cs")
    (tmp_path / "Main.cs").write_text(
        "class Program {static void Main() {System.Console.Write("
        '"{0:F0} {1:F0} {2:F0}", 10 * RsConstants.KnEta(2, 3, 0.95, 1, false), '
        "10 * RsConstants.TukeyQ(2, 2, 0.6), 10 * My.Models.RsConstants.TukeyQ(2, 2, 0.6));}}"
    )
    printed(["mcs", "-warnaserror", "Main.cs", "A.cs", "B.cs", "C.cs"], tmp_path)
    assert printed(["mono", "Main.exe"], tmp_path) == ["45", "15", "15"]


def test_javascript_in_a_project_of_es_modules(tmp_path):
    require("JavaScript")
    (tmp_path / "package.json").write_text('{"type": "module"}')
    (tmp_path / "lib").mkdir()
    assert "ES module" in run("routine js rinott --output", tmp_path / "lib" / "rs.js").err
    (tmp_path / "main.js").write_text(
        'import { rinottH } from "./lib/rs.js"; console.log(rinottH(10, 20, 0.95).toFixed(4));'
    )
    assert printed(["node", "main.js"], tmp_path) == ["3.8753"]
    # A script that was written elsewhere, and copied in, says what to do.
    (tmp_path / "copied.js").write_text(run("routine js rinott").out)
    done = subprocess.run(["node", "copied.js"], cwd=tmp_path, capture_output=True, text=True)
    assert "Rename it to end in .cjs" in done.stderr


def test_typescript_declarations_describe_the_javascript(tmp_path):
    require("TypeScript")
    run("routine js kn --output", tmp_path / "rs.js")
    run("routine js kn --output", tmp_path / "rs.d.ts")
    (tmp_path / "main.ts").write_text("""
        import { knEta } from "./rs";
        const eta: number = knEta(2, 3, 0.95, 1, false);
        console.log(eta.toFixed(2));
        // @ts-expect-error
        export const wrong = () => knEta(2, 3, 0.95, 1, "false");""")
    printed(["tsc", *drivers.STRICT_TYPESCRIPT.split(), "main.ts"], tmp_path)
    assert printed(["node", "main.js"], tmp_path) == ["4.50"]
