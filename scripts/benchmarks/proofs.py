"""How long a proof takes."""

import random
import statistics
from functools import partial

import rsconstants as rs
from benchmarks.timing import COMMAND, Table, process, seconds
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.vocabulary import parse
from rsconstants.store import shipped


def proofs() -> Table:
    rows = []
    for name, constant in CATALOGUE.items():
        columns, lines = shipped.load(name)
        if not lines:
            continue
        times = []
        for line in random.Random(name).sample(lines, 20):
            texts = zip(columns, line.split(","), strict=False)
            given = {key: parse(key, text, constant.rules.get(key)) for key, text in texts}
            times.append(seconds(partial(rs.prove, name, **given)))
        rows.append([name, f"{statistics.median(times) * 1e3:,.1f} ms", f"{max(times):.2f} s"])
    return ["One proof", "Median", "Slowest of 20"], rows


def long_proofs() -> Table:
    rows = []
    for flags in (
        "rinott --k 1000 --df 1",
        "tukey --k 1000 --df 1",
        "dunnett --k 1000 --df 1 --sides 2",
        "koenig-law --k 1000 --m 998 --df 2000",
        "multinomial-n --k 1000 --theta 3",
        "bernoulli-n --k 1000 --delta 0.2",
    ):
        elapsed, peak = process(COMMAND, *flags.split(), "--pstar=0.999", "--prove")
        rows.append([f"`{flags}`", f"{elapsed:.0f} s", f"{peak:.0f} MB"])
    return ["At P* = 0.999", "Time", "Peak memory"], rows
