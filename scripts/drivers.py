"""Run a generated file of routines in its own language, as a user's program would.

Each driver reads calls.txt, a call to a line, and writes a value and its seconds to results.txt.
A call that fails in the language's own way gives nan.
"""

import math
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape

from rsconstants.routines.files import routine_file
from rsconstants.routines.language import fill
from rsconstants.routines.languages import LANGUAGES
from rsconstants.routines.listing import routines

Call = tuple[str, Sequence[float]]


class Driver(NamedTuple):
    language: str
    file: str
    program: str
    """It holds a $branch for each function."""
    branch: str
    argument: str
    """The $place-th number of a line, on which the function's own number is the 0th."""
    commands: list[str]

    @property
    def tools(self) -> list[str]:
        return [line.split()[0] for line in self.commands if not line.startswith("./")]

    @property
    def is_present(self) -> bool:
        return all(map(shutil.which, self.tools))


_C = r"""#include <stdio.h>
#include <time.h>
#include "rsconstants.h"
int main(void) {
    double x[7], value = 0;
    FILE *in = fopen("calls.txt", "r"), *out = fopen("results.txt", "w");
    while (fscanf(in, "%lf%lf%lf%lf%lf%lf%lf", x, x+1, x+2, x+3, x+4, x+5, x+6) == 7) {
        clock_t start = clock();
        $branches
        fprintf(out, "%.17g %g\n", value, (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    return fclose(out);
}"""
_JAVA = """import java.nio.file.*;
public class Main {
    public static void main(String[] unused) throws Exception {
        StringBuilder out = new StringBuilder();
        for (String line : Files.readAllLines(Paths.get("calls.txt"))) {
            double[] x = java.util.Arrays.stream(line.split(" "))
                .mapToDouble(Double::parseDouble).toArray();
            double value = Double.NaN;
            long start = System.nanoTime();
            try {
                $branches
            } catch (IllegalArgumentException refusal) {}
            out.append(value + " " + (System.nanoTime() - start) / 1e9 + "\\n");
        }
        Files.write(Paths.get("results.txt"), out.toString().getBytes());
    }
}"""
_CSHARP = """using System; using System.IO; using System.Globalization;
static class Program {
    static void Main() {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        using (var results = new StreamWriter("results.txt"))
        foreach (var line in File.ReadAllLines("calls.txt")) {
            double[] x = Array.ConvertAll(line.Split(' '), double.Parse);
            double value = double.NaN;
            var watch = System.Diagnostics.Stopwatch.StartNew();
            try {
                $branches
            } catch (ArgumentException) {}
            results.WriteLine("{0:G17} {1}", value, watch.Elapsed.TotalSeconds);
        }
    }
}"""
_JAVASCRIPT = """const fs = require("fs"), rs = require("./rsconstants.js");
const lines = fs.readFileSync("calls.txt", "utf8").trim().split("\\n").map((line) => {
  const x = line.split(" ").map(Number), start = performance.now();
  let value = NaN;
  try {
    $branches
  } catch (error) { if (!(error instanceof RangeError)) throw error; }
  return value + " " + (performance.now() - start) / 1000;
});
fs.writeFileSync("results.txt", lines.join("\\n"));"""
_R = """options(warn = 2)
source("rsconstants.R")
value_of <- function(x) {
  $branches
}
writeLines(sapply(strsplit(readLines("calls.txt"), " "), function(words) {
  start <- Sys.time()
  value <- tryCatch(value_of(as.numeric(words)), error = function(e) {
    if (grepl("must|is.na", conditionMessage(e))) NaN else stop(e)
  })
  sprintf("%.17g %g", value, as.numeric(Sys.time() - start, units = "secs"))
}), "results.txt")"""
_OCTAVE = """warning('error', 'Octave:language-extension');
meta.class.fromName('rsconstants');
warning('off', 'Octave:language-extension');
out = fopen('results.txt', 'w');
for line = strsplit(strtrim(fileread('calls.txt')), "\\n")
  x = str2double(strsplit(strrep(line{1}, 'Infinity', 'Inf')));
  value = NaN; tic;
  try
    $branches
  catch refusal
    if ~strcmp(refusal.identifier, 'rsconstants:domain'), rethrow(refusal); end
  end
  fprintf(out, '%.17g %g\\n', value, toc);
end
fclose(out);"""
# Each call is a worksheet's formula over other cells. LibreOffice shows #NUM! by its number.
_BASIC = """Sub Main
    book = StarDesktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, Array())
    sheet = book.Sheets(0)
    Open "$folder/calls.txt" For Input As #1
    Open "$folder/results.txt" For Output As #2
    Do While Not EOF(1)
        Line Input #1, text
        x = Split(Replace(text, "Infinity", "1E+300"), " ")
        cell = sheet.getCellByPosition(8, 0)
        cell.Formula = ""
        For i = 1 To 6
            sheet.getCellByPosition(0, i - 1).Value = Val(x(i))
        Next i
        start = GetSystemTicks()
        $branches
        text = Replace(cell.String, "Error 2036", "nan")
        If IsNumeric(text) Then text = InFull(cell.Value)
        Print #2, text & " " & Str((GetSystemTicks() - start) / 1000)
    Loop
    Close
    book.close(True)
End Sub

' Str keeps only 14 decimals, so a small value is scaled first.
Function InFull(value As Double) As String
    Dim power As Long
    If value <> 0 And Abs(value) < 1 Then power = Int(Log(Abs(value)) / Log(10))
    InFull = Str(value / 10 ^ power)
    If power <> 0 Then InFull = InFull & "e" & power
End Function"""
_PYTHON = """import time, rs_routines as rs
with open("calls.txt") as calls, open("results.txt", "w") as results:
    for line in calls:
        x, start = [*map(float, line.split())], time.perf_counter()
        try:
            $branches
        except ValueError as refusal:
            assert "must" in str(refusal), line
            value = "nan"
        print(value, time.perf_counter() - start, file=results)"""

_IF = "if (x[0] == $number) value = $call;"
_STRICT = "-O2 -Wall -Wextra -Wshadow -Wconversion -pedantic -Werror"
STRICT_TYPESCRIPT = (
    "--strict --noUncheckedIndexedAccess --noUnusedLocals --target es2020 --module commonjs"
)
_OFFICE = "soffice -env:UserInstallation=file://$folder/profile --headless"
DRIVERS = {
    "C": Driver(
        "c", "main.c", _C, _IF, "x[$place]", [f"gcc -std=c99 {_STRICT} main.c -lm", "./a.out"]
    ),
    "C++": Driver(
        "c", "main.cpp", _C, _IF, "x[$place]", [f"g++ -std=c++11 {_STRICT} main.cpp", "./a.out"]
    ),
    "Java": Driver(
        "java",
        "Main.java",
        _JAVA,
        _IF,
        "x[$place]",
        ["javac -Xlint:all -Werror Main.java RsConstants.java", "java Main"],
    ),
    "C#": Driver(
        "csharp",
        "Main.cs",
        _CSHARP,
        _IF,
        "x[$place]",
        ["mcs -optimize -warn:4 -warnaserror -doc:doc.xml Main.cs RsConstants.cs", "mono Main.exe"],
    ),
    "JavaScript": Driver(
        "javascript",
        "main.js",
        _JAVASCRIPT,
        _IF.replace("$call", "rs.$call"),
        "x[$place]",
        ["node main.js"],
    ),
    "TypeScript": Driver(
        "typescript",
        "main.js",
        _JAVASCRIPT,
        _IF.replace("$call", "rs.$call"),
        "x[$place]",
        [f"tsc {STRICT_TYPESCRIPT} rsconstants.ts", "node main.js"],
    ),
    "R": Driver(
        "r", "main.R", _R, "if (x[1] == $number) return($call)", "x[$place + 1]", ["Rscript main.R"]
    ),
    "Octave": Driver(
        "matlab",
        "main.m",
        _OCTAVE,
        "if x(1) == $number, value = $call; end",
        "x($place + 1)",
        ["octave --no-gui --norc --quiet main.m"],
    ),
    "VBA": Driver(
        "vba",
        "Driver.bas",
        _BASIC,
        'If Val(x(0)) = $number Then cell.Formula = Replace("=$call", ",", ";")',
        "A$place",
        [f"{_OFFICE} macro:///Standard.Driver.Main"],
    ),
    "Python": Driver(
        "python",
        "main.py",
        _PYTHON,
        "if x[0] == $number: value = rs.$call",
        "x[$place]",
        ["python3 -S main.py"],
    ),
}


def _program(driver: Driver, functions: list[str], folder: Path) -> str:
    language, branches = LANGUAGES[driver.language], []
    truth = "" if driver.language == "vba" else " > 0"
    for number, function in enumerate(functions):
        listed = []
        for place, name in enumerate(routines()[function].arguments, 1):
            argument = fill(driver.argument, place=str(place))
            listed.append(argument + truth if name in ("independent", "largest") else argument)
        call = fill(
            language.public_call,
            name=Path(language.file).stem,
            function=language.names.public(function),
            arguments=", ".join(listed),
        )
        branches.append(fill(driver.branch, number=str(number), call=call))
    program = fill(
        driver.program.replace("    ", "\t"), branches="\n".join(branches), folder=str(folder)
    )
    return program.replace("\t", "    ") + "\n"


def _install_macros(folder: Path) -> None:
    """Make a LibreOffice profile whose standard library holds the modules."""
    first_start = fill(f"{_OFFICE} --terminate_after_init", folder=str(folder))
    subprocess.run(first_start.split(), check=True, capture_output=True)
    library = folder / "profile/user/basic/Standard"
    # LibreOffice adds this option itself when it opens an Excel workbook.
    for name, option in (("RsConstants", "Option VBASupport 1\n"), ("Driver", "")):
        code = escape(option + (folder / f"{name}.bas").read_text())
        (library / f"{name}.xba").write_text(
            '<script:module xmlns:script="http://openoffice.org/2000/script" '
            f'script:name="{name}" script:language="StarBasic">{code}</script:module>'
        )
    listing = (library / "script.xlb").read_text()
    both = '"RsConstants"/><library:element library:name="Driver"'
    (library / "script.xlb").write_text(listing.replace('"Module1"', both))


def run(
    name: str, calls: Sequence[Call], folder: Path, timeout: float = 600
) -> list[tuple[float, float]]:
    """(value, seconds) of each call, from a file that holds only the functions called."""
    driver, functions = DRIVERS[name], list(dict.fromkeys(function for function, _ in calls))
    source = routine_file(driver.language, functions)
    (folder / LANGUAGES[driver.language].file).write_text(source, encoding="ascii")
    (folder / driver.file).write_text(_program(driver, functions, folder))
    rows = ([functions.index(function), *values, *[0] * 6][:7] for function, values in calls)
    text = "".join(" ".join(repr(float(x)) for x in row) + "\n" for row in rows)
    (folder / "calls.txt").write_text(text.replace("inf", "Infinity").replace("nan", "NaN"))
    if driver.language == "vba":
        _install_macros(folder)
    for line in driver.commands:
        command = [fill(word, folder=str(folder)) for word in line.split()]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=timeout)
        if done.returncode or "warning" in done.stderr:
            raise RuntimeError(f"{line}:\n{done.stdout}{done.stderr}")
    lines = (folder / "results.txt").read_text().splitlines()
    return [(_value(text), float(seconds)) for text, seconds in map(str.split, lines)]


def _value(text: str) -> float:
    """VBA has 1E+300 for infinity."""
    return math.inf if float(text) == 1e300 else float(text)


def version(name: str) -> str:
    """The tool that compiles or runs it, and its version."""
    tool = DRIVERS[name].tools[0]
    said = subprocess.run([tool, "--version"], capture_output=True, text=True)
    number = re.findall(r"\d+\.\d+", said.stdout + said.stderr)[0]
    return f"{ {'mcs': 'Mono', 'soffice': 'LibreOffice'}.get(tool, tool) } {number}"
