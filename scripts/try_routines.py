"""Run the routines in each language that is present, against the package. It installs nothing."""

import itertools
import math
import random
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from pathlib import Path

import click
import drivers
import report
from drivers import Call

import rsconstants as rs
from rsconstants.api.broadcasting import each
from rsconstants.routines.header import ACCURACY
from rsconstants.routines.listing import routines

USUAL = {"k": 10, "m": 3, "n0": 20, "df": 19, "pstar": 0.95, "rho": 0.5, "sides": 2, "c": 2}
USUAL |= {"independent": False, "largest": True, "constraints": 3, "variance": 2, "sigma": 2}
USUAL |= {"delta": 0.5, "lam": 0.125, "sd_ratio": 1.5, "r": 100, "theta": 4, "p": 0.9}
BEYOND = {
    "k": [0, 2.5, 10**7 + 1, math.inf],
    "m": [0, 1.5, 10],
    "n0": [1.99, 0.95, -math.inf],
    "df": [0.99, -math.inf],
    "pstar": [9e-7, 1 - 9e-11, 1, 95],
    "rho": [-0.01, 0.91],
    "sides": [0, 1.5, 3],
    "c": [0, 1.5, 1001],
    "constraints": [0, 1.5, math.inf],
    "delta": [0, math.inf],
    "variance": [-1, math.inf],
    "sigma": [0, math.inf],
    "lam": [0, 0.5],
    "sd_ratio": [1, 2e6],
    "r": [1, 2.5, math.inf],
    "theta": [1, 2e6],
    "p": [0.49, 1.01],
}
SUMS = ("multinomial_n", "bernoulli_n", "bernoulli_n_at")
MOST_SIZE = dict.fromkeys(SUMS, 2000) | {"bechhofer_n": 10**6, "variance_n": 2000}
SLOW = ("R", "Octave", "VBA")


def call(function: str, **values: float) -> Call:
    return function, tuple((USUAL | values)[name] for name in routines()[function].arguments)


def most_systems(function: str) -> int:
    return 1000 if "m" in routines()[function].arguments or function in SUMS else 10**7


def _drawn_pstar(rng: random.Random, k: int) -> float:
    """Usual, high, just above the chance of a blind pick, or as low as any may be."""
    above_chance = 1 / k + (1 - 1 / k) * 1e-6 ** rng.random()
    high = [1 - 0.5 * least ** rng.random() for least in (1e-3, 2e-10, 2e-10)]
    return min(1 - 1e-10, max(1e-6, rng.choice([*high, above_chance, 1e-6 ** rng.random()])))


def drawn(count: int, seed: int = 0) -> Iterator[Call]:
    """For each function, points from all over the domain."""
    rng = random.Random(seed)
    for _, function in itertools.product(range(count), routines()):
        k = round(2 * (most_systems(function) / 2) ** (rng.random() ** rng.choice([1, 3])))
        df = rng.choice([rng.randint(1, 60), *(10 ** rng.uniform(0, top) for top in (1, 5, 18))])
        if function == "variance_subset_c":
            df = min(df, 1e11)  # Beyond this the package may refuse c, and so cannot judge it.
        delta = 0.03 ** rng.random()
        yield call(
            function,
            k=k,
            m=rng.choice([rng.randint(1, k - 1), min(k - 1, rng.randint(1, 5))]),
            n0=df + 1,
            df=df,
            pstar=_drawn_pstar(rng, k),
            rho=rng.choice([0.5, rng.uniform(0, 0.9)]),
            sides=rng.choice([1, 2]),
            c=rng.choice([1, 2, round(1000 ** rng.random())]),
            constraints=rng.choice([1, round(1e6 ** rng.random())]),
            independent=rng.random() < 0.5,
            largest=rng.random() < 0.5,
            variance=10 ** rng.uniform(-3, 3),
            sigma=10 ** rng.uniform(-1, 1),
            delta=delta,
            lam=delta * rng.uniform(0.01, 0.99),
            p=rng.choice([delta, 1, rng.uniform(delta, 1), rng.uniform(delta, 1)]),
            theta=1 + 10 ** rng.uniform(-1, 2),
            sd_ratio=1 + 10 ** rng.uniform(-1.5, 1),
            r=round(2 * 10 ** (rng.choice([3, 3, 14]) * rng.random())),
        )


def corners() -> list[Call]:
    """The ends of every range, together. At some the package and the routine must both refuse."""
    shapes = [
        {"c": 1, "independent": True, "largest": True, "constraints": 1, "r": 2},
        {"c": 1000, "independent": False, "largest": False, "constraints": 1e6, "r": 1e15},
    ]
    found = [
        call(function, k=k, m=m, n0=df + 1, df=df, pstar=pstar, rho=rho, sides=sides, **shape)
        for function in routines()
        for k in (2, most_systems(function))
        for m in (1, k // 2, k - 1)
        for df in (1, math.inf)
        for pstar in (1e-6, 1 / k + 1e-6, 0.5, 1 - 1e-10)
        for rho, sides in itertools.product((0, 0.9), (1, 2))
        for shape in shapes
    ]
    return list(dict.fromkeys([*found, *(call(function, k=1) for function in routines())]))


def outside(nan: bool = True) -> list[Call]:
    """Calls that must fail. VBA has no NaN to pass."""
    calls = [call(function, k=1001) for function in routines() if most_systems(function) == 1000]
    for function, routine in routines().items():
        for name in sorted(BEYOND.keys() & routine.arguments):
            values = [*BEYOND[name], math.nan] if nan else BEYOND[name]
            calls += [call(function, **{name: value}) for value in values]
    return calls


def _from_package(function: str, values: dict[str, object]) -> float:
    routine = routines()[function]
    constant = routine.constant
    if not (constant.parts or constant.whole):
        # At a tiny P* the package takes up to a minute for 12 digits, and 10 are enough here.
        _, (case,) = each(values, constant.rules, constant.case)
        value, doubt = constant.method.value(case)
        if doubt <= ACCURACY / 20 * max(constant.absolute_below, abs(value)):
            return value
    value = getattr(rs, constant.function)(**values)
    return getattr(value, routine.variant) if constant.parts else value


@cache
def truth(one: Call) -> float:
    """The package's value, or NaN where the routine should refuse."""
    function, numbers = one
    values = dict(zip(routines()[function].arguments, numbers, strict=True))
    if "n0" in values:
        values["df"] = values.pop("n0") - 1
    if "largest" in values:
        values["goal"] = "largest" if values.pop("largest") else "smallest"
    # The package takes a float for its shortest decimal, and a routine for the double that it is.
    if values["pstar"] > 0.99 and not routines()[function].constant.whole:
        values["pstar"] = Decimal(values["pstar"])
    try:
        value = _from_package(function, values)
    except rs.DomainError:
        return math.nan
    return value if value <= MOST_SIZE.get(function, math.inf) else math.nan


def is_near_a_step(one: Call) -> bool:
    """Whether a sample size changes within a few times the routines' doubt of this P*."""
    function, numbers = one
    if not routines()[function].constant.whole:
        return False
    k, pstar, *rest = numbers
    doubt = 2e-8 * (1 - pstar) + 4e-15
    below, above = (truth((function, (k, near, *rest))) for near in (pstar - doubt, pstar + doubt))
    return below < above


def error(one: Call, value: float, true: float) -> float:
    """Infinite if only one of the two is a refusal, unless it is that of a near tie."""
    if math.isnan(value):
        return 0.0 if math.isnan(true) or is_near_a_step(one) else math.inf
    if value == true:
        return 0.0
    if not math.isfinite(true) or routines()[one[0]].constant.whole:
        return math.inf
    size = abs(true) if one[0] == "variance_subset_c" else max(1, abs(true))
    return abs(value - true) / size


@click.command(help=__doc__)
@click.option("--only", multiple=True, type=click.Choice(list(drivers.DRIVERS)))
@click.option(
    "--count", default=500, help="Random points for each function; 1/25 of it in R, Octave and VBA."
)
@click.option("--seed", default=0)
@click.option("--write", is_flag=True, help="Update docs/routines.md.")
def main(only: tuple[str, ...], count: int, seed: int, write: bool) -> None:
    rows, failed = [], False
    for name in only or drivers.DRIVERS:
        if not drivers.DRIVERS[name].is_present:
            rows.append([name, "not installed", "", "", ""])
            continue
        inside = [*drawn(count // 25 if name in SLOW else count, seed), *corners()]
        refused = outside(nan=name != "VBA")
        with tempfile.TemporaryDirectory() as folder:
            results = drivers.run(name, inside + refused, Path(folder), timeout=7200)
            version = drivers.version(name)
        true = [*map(truth, inside), *[math.nan] * len(refused)]
        values = [value for value, _ in results]
        errors = list(itertools.starmap(error, zip(inside + refused, values, true, strict=True)))
        for one, size in zip(inside + refused, errors, strict=True):
            if size > ACCURACY:
                failed = True
                click.echo(f"{name}: {one} is off by {size:.1e}", err=True)
        refusals = sum(map(math.isnan, values))
        rows.append(
            [name, version, f"{len(true) - refusals:,}", f"{max(errors):.0e}", f"{refusals:,}"]
        )
        click.echo(rows[-1], err=True)
    headers = ["Language", "Run in", "Values", "Largest error", "Refusals"]
    report.publish("routines.md", "sweep", report.table(headers, rows), write and not failed)
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
