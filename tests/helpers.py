import csv
import io
import json
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import drivers
import numpy as np
import pytest

from rsconstants.cli import main
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.compute import compute
from rsconstants.constants.vocabulary import parse

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
PUBLISHED = ROOT.parent / "shared" / "published"


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        def refuse(word):
            raise AssertionError(f"{word} is not strict JSON")

        return json.loads(self.out, parse_constant=refuse)


def run(command, *paths, stdin=b""):
    """A command line, in this process. Any exception but an exit fails the test."""
    out, err = io.StringIO(), io.StringIO()
    source = io.TextIOWrapper(io.BytesIO(stdin))
    with redirect_stdout(out), redirect_stderr(err), mock.patch("sys.stdin", source):
        try:
            main([*shlex.split(command), *map(str, paths)], prog_name="rsconstants")
        except SystemExit as stop:
            return Outcome(stop.code, out.getvalue(), err.getvalue())


def spawn(command, **options):
    """A command line, in a process of its own."""
    arguments = [sys.executable, "-m", "rsconstants", *shlex.split(command)]
    done = subprocess.run(arguments, capture_output=True, text=True, **options)
    return Outcome(done.returncode, done.stdout, done.stderr)


def require(*names):
    """Skip the test unless these languages of `drivers`, or these programs, are installed."""
    for name in names:
        for tool in drivers.DRIVERS[name].tools if name in drivers.DRIVERS else [name]:
            if not shutil.which(tool):
                pytest.skip(f"{tool} must be installed")


def printed(command, folder):
    """The words that another program prints. It must succeed."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.split()


def refusal(outcome):
    """What a refused command printed: one line, unless a table or a command follows it."""
    assert (outcome.code, outcome.out) == (2, "")
    first, *more = outcome.err.splitlines()
    assert first.startswith("Error: ")
    assert all(not line or line.startswith(("  ", "rsconstants ")) for line in more)
    return outcome.err


def suggested(outcome):
    """The command that a refusal ends with, without the program's name, or None."""
    program, _, command = refusal(outcome).splitlines()[-1].partition(" ")
    return command if program == "rsconstants" else None


def fresh(name, **parameters):
    """A solution that no table or cache served."""
    constant = CATALOGUE[name]
    return dict(compute(constant, [constant.case(parameters)]))[0]


def reference_rows(name):
    """(constant, parameters, value as text) for each row of a file in tests/data."""
    for row in csv.DictReader((DATA / name).read_text().splitlines()):
        constant, value = row.pop("constant"), row.pop("value")
        taken, rules = CATALOGUE[constant].parameters, CATALOGUE[constant].rules
        yield (
            constant,
            {
                key: parse(key, text, rules.get(key))
                for key, text in row.items()
                if text and key in taken
            },
            value,
        )


class Streams:
    """A simulator whose j-th observation of a system does not depend on how they are asked for."""

    def __init__(self, means, sds=1.0, seed=0, common=0.0):
        self.means, self.sds = np.asarray(means, dtype=float), np.broadcast_to(sds, len(means))
        self.own = [np.random.default_rng([seed, system]) for system in range(len(means))]
        self.common = common
        self.shared = [np.random.default_rng([seed, 10**6]) for _ in means] if common else None
        self.drawn = [0] * len(means)

    def __call__(self, system, n):
        self.drawn[system] += n
        values = self.means[system] + self.sds[system] * self.own[system].standard_normal(n)
        return (
            values + self.common * self.shared[system].standard_normal(n) if self.common else values
        )


def cases(folder):
    """(arguments, the outcomes that are acceptable) for each row of a folder's index."""
    lines = (DATA / folder / "index.tsv").read_text(encoding="utf-8").splitlines()
    return [tuple(line.split("\t")) for line in lines[1:]]


def meets(outcome, expected):
    """Whether a run with --format json is one of the outcomes that an index allows."""
    return any(
        all(_holds(outcome, part.strip()) for part in one.split("&"))
        for one in expected.lower().split("|")
    )


def _holds(outcome, expected):
    kind, _, rest = expected.partition(" ")
    if kind == "exit":
        return outcome.code == int(rest)
    if kind == "lacks":
        return rest not in (outcome.out + outcome.err).lower()
    if kind == "refusal":
        return outcome.code == 2 and rest in outcome.err.lower()
    if kind == "suggests":
        command = outcome.code == 2 and suggested(outcome)
        return bool(command) and _holds(run(f"{command} --format json"), rest)
    if outcome.code == 2:
        return False
    if kind == "systems":
        wanted = [tuple(map(float, one.split("x"))) for one in rest.split()]
        found = [(one["n"], one["mean"]) for one in outcome.json["systems"]]
        return len(found) == len(wanted) and np.allclose(sorted(found), sorted(wanted), 0, 1e-4)
    if kind == "identifies":
        found = [
            f"{one['constant'].replace('multivariate-t', 'dunnett')} {one['alpha']:g} "
            f"{len(one['cells'])}/{one['summary']['wrong']}"
            for one in outcome.json["tables"]
        ]
        return sorted(found or ["nothing"]) == sorted(rest.split("; "))
    if kind == "cells":
        return rest == counts(outcome.json)
    said = outcome.out + outcome.err if kind == "mentions" else outcome.json[kind] or ""
    return rest in said.lower()


def counts(report):
    """Correct, close, wrong and not checked, as "11/0/1/0"."""
    return "/".join(map(str, [*report["summary"].values(), len(report["problems"])]))


def pdf_of(pages, turned=False, **options):
    """A PDF whose pages are lists of rows, with each cell drawn in its own column."""
    from reportlab.pdfgen.canvas import Canvas

    out = io.BytesIO()
    canvas = Canvas(out, pagesize=(1400, 1400), invariant=True, **options)
    for rows in pages:
        if turned:
            canvas.translate(1400, 0)
            canvas.rotate(90)
        for line, row in enumerate(rows):
            for column, text in enumerate(row):
                canvas.drawString(40 + 110 * column, 1350 - 16 * line, text)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def replayed(series):
    """A simulator that hands out these observations in order."""
    left = [iter(one) for one in series]
    return lambda system, n: [next(left[system]) for _ in range(n)]
