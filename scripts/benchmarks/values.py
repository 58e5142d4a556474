"""The speed of the constants, beside their peers."""

import compileall
import itertools
import math
import random
import statistics
import sys
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import optimize, stats

import rsconstants as rs
from benchmarks.timing import COMMAND, INTEGRALS, Table, process, pyprs, seconds
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.compute import compute


def scipy_g(k: int, n0: int) -> float:
    shape = (np.eye(k - 1) + 1) / 2
    distribution = stats.multivariate_t(shape=shape, df=(k - 1) * (n0 - 1), seed=1)
    return optimize.brentq(lambda g: distribution.cdf(np.full(k - 1, g)) - 0.95, 1.5, 4, xtol=1e-4)


def points(count: int) -> list[tuple[int, int]]:
    """k in 3..1000 and n0 in 10..50, none of them in a shipped table."""
    rng = random.Random(1)
    drawn = ((rng.randint(3, 1000), rng.randint(10, 50)) for _ in itertools.count())
    fresh = (p for p in drawn if rs.solve("rinott", k=p[0], n0=p[1], pstar=0.95).source != "table")
    return list(itertools.islice(fresh, count))


def singles() -> Table:
    peer, chosen = pyprs().rinott, points(200)
    ours = {"Rinott h": rs.rinott_h, "h1": rs.dudewicz_dalal_h1, "g": rs.multivariate_t_g}
    ours["c"] = rs.variance_subset_c
    times: dict[str, list[float]] = {name: [] for name in [*ours, "peer", "cold"]}
    errors = []
    # In rounds, so that a slow spell of the machine falls on all alike.
    for start in range(0, len(chosen), 20):
        for name, function in ours.items():
            times[name] += [
                seconds(partial(function, k=k, n0=n0, pstar=0.95))
                for k, n0 in chosen[start : start + 20]
            ]
        for k, n0 in chosen[start : start + 5]:
            times["peer"].append(seconds(partial(peer, k, 0.95, n0 - 1)))
            times["cold"].append(seconds(partial(rs.rinott_h, k=k, n0=n0, pstar=0.95)))
            errors.append(abs(peer(k, 0.95, n0 - 1) / rs.rinott_h(k=k, n0=n0, pstar=0.95) - 1))
    median = {name: statistics.median(found) for name, found in times.items()}

    def row(what: str, name: str, compared: str) -> list[str]:
        return [what, f"{median[name] * 1e3:.2f} ms", compared]

    rows = [
        row(
            "PyPRS 1.0.0, Rinott h",
            "peer",
            f"error: median {statistics.median(errors):.0e}, worst {max(errors):.0e}",
        ),
        row(
            "Rinott h",
            "Rinott h",
            f"{median['peer'] / median['Rinott h']:.0f} times as fast as PyPRS",
        ),
        row(
            "Rinott h, one call straight after PyPRS",
            "cold",
            f"{median['peer'] / median['cold']:.0f} times as fast as PyPRS",
        ),
        *(
            row(name, name, f"{median[name] / median['Rinott h']:.1f} times Rinott's time")
            for name in ("h1", "g", "c")
        ),
    ]
    # SciPy's time grows steeply with k, so it gets the small end of the range only.
    for k in (3, 10, 30, 100):
        found = []
        slow = seconds(lambda k=k, found=found: found.append(scipy_g(k, 23)))
        fast = statistics.median(
            seconds(partial(rs.multivariate_t_g, k=k, n0=23, pstar=0.951)) for _ in range(9)
        )
        error = abs(found[0] / rs.multivariate_t_g(k=k, n0=23, pstar=0.95) - 1)
        rows.append(
            [
                f"Root of SciPy's `multivariate_t.cdf`, k = {k}",
                f"{slow * 1e3:,.0f} ms",
                f"error {error:.0e}; g is {slow / fast:,.0f} times as fast",
            ]
        )
    return ["One value", "Median time", "Compared"], rows


def peers() -> Table:
    """Each call of a peer is followed by nine of ours."""
    rng, rows = np.random.default_rng(1), []
    find_eta = pyprs("etafunc").EtaFunc.find_eta

    def scipy_d(sizes: list[int]) -> float:
        """The critical point, from the half-width of its first interval."""
        control, *groups = samples = [rng.normal(size=n) for n in sizes]
        interval = stats.dunnett(*groups, control=control).confidence_interval(0.95)
        pooled = sum((len(one) - 1) * one.var(ddof=1) for one in samples) / (
            sum(sizes) - len(sizes)
        )
        return (
            (interval.high[0] - interval.low[0])
            / 2
            / math.sqrt(pooled * (1 / sizes[0] + 1 / sizes[1]))
        )

    designs = [rng.integers(4, 30, 5).tolist() for _ in range(15)]
    contests = {
        "q, against `scipy.stats.studentized_range.ppf`": [
            (
                partial(rs.tukey_q, k=k, df=df, pstar=0.951),
                partial(stats.studentized_range.ppf, 0.951, k, df),
            )
            for k, df in itertools.product((3, 5, 10, 20, 100), (5, 23, 200))
        ],
        "d, five unequal groups, against `scipy.stats.dunnett`": [
            (partial(rs.dunnett_d, sizes=sizes, sides=2, pstar=0.95), partial(scipy_d, sizes))
            for sizes in designs
        ],
        "GSP's η, against PyPRS": [
            (partial(rs.gsp_eta, k=k, n0=n0, alpha=0.025), partial(find_eta, n0, 0.025, k))
            for k, n0 in points(7)
        ],
    }
    for what, pairs in contests.items():
        ours, theirs, errors = [], [], []
        for own, peer in pairs:
            start = time.perf_counter()
            found = peer()
            theirs.append(time.perf_counter() - start)
            ours.append(statistics.median(seconds(own) for _ in range(9)))
            errors.append(abs(found / own() - 1))
        fast, slow = statistics.median(ours), statistics.median(theirs)
        error = f"median {statistics.median(errors):.0e}, worst {max(errors):.0e}"
        rows.append(
            [what, f"{fast * 1e3:.2f} ms", f"{slow * 1e3:,.0f} ms", f"{slow / fast:,.0f}", error]
        )
    return ["One value", "Ours", "The peer", "Times as fast", "The peer's error"], rows


def sizes() -> Table:
    rows = []
    for what, flags in (
        (
            "Dunnett, 1,000 groups of 2 to 1,001",
            f"dunnett --sides=2 --sizes={','.join(map(str, range(2, 1002)))}",
        ),
        ("Multinomial n = 1,983, k = 10", "multinomial-n --k=10 --theta=1.26"),
        ("Multinomial n = 19,085, k = 10", "multinomial-n --k=10 --theta=1.08"),
        ("Bernoulli n = 1,920, k = 10", "bernoulli-n --k=10 --delta=0.039"),
        ("Bernoulli n = 18,694, k = 10", "bernoulli-n --k=10 --delta=0.0125"),
    ):
        elapsed, peak = process(COMMAND, *flags.split(), "--pstar=0.95")
        rows.append([what, f"{elapsed:.1f} s", f"{peak:.0f} MB"])
    return ["Whole process", "Time", "Peak memory"], rows


def corner_cases(name: str) -> Iterator[dict[str, Any]]:
    most = CATALOGUE[name].promised_k
    for k, df, alpha in itertools.product(
        (2, 1000, most), (1, 2, 5, 50, 1e6), (1e-12, 0.05, 0.499)
    ):
        for m, rho, sides in itertools.product({1, k // 2, k - 1}, (0, 0.29, 0.5, 0.99), (1, 2)):
            given = {"k": k, "df": df, "alpha": alpha, "m": m, "rho": rho, "sides": sides}
            if name == "koenig-law":
                given["alpha"] = min(alpha, (k - m) / k * 0.9999)
            yield {key: value for key, value in given.items() if key in CATALOGUE[name].parameters}


def corners() -> Table:
    rows = []
    for name in INTEGRALS:
        constant = CATALOGUE[name]
        cases = {constant.case(given): given for given in corner_cases(name)}
        times = {
            case: seconds(lambda case=case, constant=constant: list(compute(constant, [case])))
            for case in cases
        }
        slowest = max(times, key=times.get)
        flags = [f"--{key}={value}" for key, value in cases[slowest].items()]
        peak = process(COMMAND, name, *flags)[1]
        where = ", ".join(f"{key} = {value:g}" for key, value in cases[slowest].items())
        rows.append(
            [name, str(len(cases)), f"{times[slowest] * 1e3:,.0f} ms", f"{peak:.0f} MB", where]
        )
    return ["Constant", "Corners", "Slowest", "Its process", "At"], rows


def digits() -> Table:
    rows = []
    for name in INTEGRALS:
        constant = CATALOGUE[name]
        times = [
            process(COMMAND, name, *constant.example.split(), f"--digits={count}")[0]
            for count in (30, 100)
        ]
        rows.append([f"`{name} {constant.example}`", *(f"{one:.1f} s" for one in times)])
    return ["Whole process", "30 digits", "100 digits"], rows


def start_up() -> Table:
    compileall.compile_dir(Path(rs.__file__).parent, quiet=1)  # As pip does on installing.
    rows = []
    for what, k, module in (
        ("A value in a shipped table", 10, "click"),
        ("A freshly computed value", 33, "scipy.special"),
    ):
        commands = [
            (COMMAND, "rinott", f"--k={k}", "--n0=20", "--pstar=0.95"),
            (sys.executable, "-c", f"import {module}"),
        ]
        ours, base = np.median(
            [[process(*command)[0] for command in commands] for _ in range(31)], axis=0
        )
        rows.append(
            [what, f"{ours * 1e3:.0f} ms", f'{ours / base:.2f} times `python -c "import {module}"`']
        )
    return ["Whole process", "Median time", "Compared"], rows


def bulk() -> Table:
    peer, k, n0 = pyprs().rinott, np.arange(2, 102)[:, None, None], np.arange(11, 51)[:, None]
    rows = []
    for what, name, given in [
        ("Rinott h", "rinott", {"k": k, "n0": n0}),
        ("h1", "dudewicz-dalal", {"k": k, "n0": n0}),
        ("h2 (m = 2, k = 3..102)", "koenig-law", {"k": k + 1, "n0": n0, "m": 2}),
        ("Z (k = 2..4001)", "bechhofer", {"k": np.arange(2, 4002)[:, None]}),
        ("g", "multivariate-t", {"k": k, "n0": n0}),
        ("g, two-sided (df = 11..50)", "multivariate-t", {"k": k, "df": n0, "sides": 2}),
        ("q (df = 11..50)", "tukey", {"k": k, "df": n0}),
        ("GSP's η", "gsp", {"k": k, "n0": n0}),
    ]:
        # These three P* are in no shipped table.
        table = partial(rs.solve, name, pstar=[0.91, 0.951, 0.991], **given)
        rounds = [
            (
                seconds(table) / 12_000,
                seconds(lambda: [peer(n, 0.95, 29) for n in range(10, 100, 10)]) / 9,
            )
            for _ in range(5)
        ]
        ours, theirs = np.median(rounds, axis=0)
        found = table()
        worst = (found.error / np.maximum(1, found.value)).max()
        rows.append([what, f"{ours * 1e6:.0f} µs", f"{theirs / ours:,.0f}", f"{worst:.0e}"])
    return [
        "12,000 cells",
        "Per cell",
        "Times as fast as PyPRS's h",
        "Largest error estimate",
    ], rows
