"""Prove every cell of the shipped tables, and write `tables/proofs.json`.

    python scripts/prove_tables.py [NAME ...] [--again] [--jobs N]

A table whose digest is on record is skipped, unless --again is given. The cells of one k are
proven together, since they share work. Each such batch is noted in `build/proofs/` when it
ends, so an interrupted run goes on from there. If a cell fails, its table gets no entry, the
cell is printed, and the exit code is 1.
"""

import argparse
import json
import os
import shutil
import sys
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from decimal import ROUND_CEILING, Context, Decimal
from pathlib import Path

from tqdm import tqdm

import rsconstants as rs
from rsconstants.api.grids import axes_of, combinations
from rsconstants.api.proving import problem_of
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.proofs.problem import Problem
from rsconstants.proofs.prover import Prover
from rsconstants.reports.writing import write_binary
from rsconstants.store import proof_record, shipped

UNFINISHED = Path(__file__).resolve().parent.parent / "build" / "proofs"


def cell_of(name: str, line: str) -> tuple[Problem, Decimal]:
    """Return the parameters and the value that a line of a table prints."""
    constant = CATALOGUE[name]
    *texts, value, _ = line.split(",")
    given = dict(zip(shipped.load(name)[0], texts, strict=True))
    (cell,) = combinations(axes_of(constant, given))
    return problem_of(constant.case(cell)), Decimal(value)


def prove_lines(name: str, lines: Sequence[str]) -> tuple[float, list[str]]:
    """Return the width of the widest interval, and a message for each line that failed."""
    prover = Prover()
    widest = Decimal(0)
    failures = []
    for line in lines:
        problem, value = cell_of(name, line)
        try:
            lower, upper = prover.enclose(name, problem, value)
        except rs.Error as error:
            failures.append(f"{name}.csv: {line}: {error}")
            continue
        widest = max(widest, (upper - lower) / max(1, abs(value)))
    return float(Context(prec=3, rounding=ROUND_CEILING).plus(widest)), failures


def prove_table(name: str, pool: ProcessPoolExecutor) -> list[str]:
    """Prove the batches that are not done yet. Record the table if none of its cells failed."""
    digest, lines = proof_record.digest(name), shipped.load(name)[1]
    folder = UNFINISHED / f"{name}-{digest}"
    folder.mkdir(parents=True, exist_ok=True)
    batches: defaultdict[Path, list[str]] = defaultdict(list)
    for line in lines:
        batches[folder / line.partition(",")[0]].append(line)
    # The largest k takes longest, so it starts first.
    waiting = [note for note in reversed(batches) if not note.exists()]
    running = {pool.submit(prove_lines, name, batches[note]): note for note in waiting}
    done = len(lines) - sum(len(batches[note]) for note in waiting)
    failures = []
    with tqdm(desc=name, total=len(lines), initial=done, unit="cell") as bar:
        for future in as_completed(running):
            width, failed = future.result()
            failures += failed
            if not failed:
                _write(running[future], repr(width))
            bar.update(len(batches[running[future]]))
    if failures:
        _record(name, None)
        return failures
    widest = max(float(note.read_text()) for note in batches)
    _record(name, {"sha256": digest, "cells": len(lines), "width": widest})
    shutil.rmtree(folder)
    return []


def _record(name: str, entry: proof_record.Entry | None) -> None:
    entries = proof_record.load() | {f"{name}.csv": entry}
    proven = {file: entries[file] for file in sorted(entries) if entries[file]}
    _write(proof_record.path(), json.dumps(proven, indent=2) + "\n")


def _write(path: Path, text: str) -> None:
    write_binary(text.encode, str(path))


def main(arguments: Sequence[str] | None = None) -> int:
    tables = [name for name in CATALOGUE if shipped.load(name)[1]]
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help="a constant; all by default")
    parser.add_argument("--again", action="store_true", help="also those that are on record")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="cores; all by default")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.names if name not in tables]:
        parser.error(f"{unknown[0]} has no table. These have: {', '.join(tables)}")

    failures = []
    pool = ProcessPoolExecutor(options.jobs)
    try:
        for name in options.names or tables:
            if options.again or not proof_record.is_proven(name):
                failures += prove_table(name, pool)
    finally:
        pool.shutdown(cancel_futures=True)  # after an interruption, begin no further batch
    for failure in failures:
        print(failure, file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
