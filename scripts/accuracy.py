"""Compare seeded random points over the whole domain with the slow method of `reference`."""

import math
import os
import random
from concurrent.futures import ProcessPoolExecutor
from typing import Any, NamedTuple

# One process runs on each core, so each keeps to one thread.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import click
import reference
import report
from tqdm import tqdm

import rsconstants as rs
from rsconstants.constants.case import PROMISE
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.closed_form import ClosedForm
from rsconstants.constants.compute import compute
from rsconstants.constants.constant import Question

REAL = {name: one for name, one in CATALOGUE.items() if not one.whole and not one.parts}
CLOSED_FORMS = [name for name, one in REAL.items() if isinstance(one.method, ClosedForm)]
INTEGRALS = [name for name in REAL if name not in CLOSED_FORMS]
REGIONS = ["ordinary", "small df", "large df", "large k", "small alpha", "corners", "anywhere"]
BULK = "in a table"


class Trial(NamedTuple):
    """Errors are relative, or absolute where the promise is."""

    name: str
    region: str
    point: dict[str, Any]
    value: float
    estimate: float
    error: float
    """Infinite where the package did not converge."""
    in_doubles: float | None = None
    """For a point that was settled in more digits, what its error seemed to be before."""

    @property
    def share(self) -> float:
        """The error over the estimate. An exact value has neither."""
        return self.error / self.estimate if self.estimate else math.inf if self.error else 0.0

    @property
    def holds(self) -> bool:
        return self.error <= self.estimate and self.error <= PROMISE


def random_point(name: str, region: str, rng: random.Random) -> dict[str, Any]:
    """Parameters inside the promise. A region moves one of them from its ordinary range."""

    def spread(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    most = CATALOGUE[name].promised_k
    k, df, alpha = round(spread(2, 1000)), round(spread(5, 200)), spread(0.001, 0.25)
    rho = rng.choice([0.5, rng.uniform(0, 0.99)])
    if region == "small df":
        df = rng.choice([1, 2, spread(1, 5)])
    elif region == "large df":
        df = rng.choice([math.inf, spread(200, 1e6), spread(200, 1e6), spread(1e6, 1e12)])
    elif region == "large k":
        k = round(spread(1000, most))
    elif region == "small alpha":
        alpha = spread(1e-12, 1e-3)
    elif region == "corners":
        k, df = rng.choice([2, 3, most]), rng.choice([1, 2, 1e6, math.inf])
        alpha, rho = rng.choice([1e-12, 0.5]), rng.choice([0, 0.5, 0.99])
    elif region == "anywhere":
        k, df = round(spread(2, most)), spread(1, rng.choice([10, 1e3, 1e6]))
        alpha = spread(rng.choice([1e-12, 0.01]), 0.5)
    few = min(k - 1, round(spread(1, k)))
    m = rng.choice([1, k // 2, k - 1] if region == "corners" else [few, few, k - few])
    ceiling = (k - (m if name == "koenig-law" else 1)) / k
    if alpha >= ceiling:
        alpha = ceiling * (0.999 if region == "corners" else rng.uniform(0.01, 1))
    point = {"k": k, "df": df, "alpha": alpha, "m": m, "rho": rho, "sides": rng.choice([1, 2])}
    point |= {"c": rng.choice([1, 2, 3, 10]), "independent": rng.random() < 0.5}
    point |= {"delta": spread(0.01, 10), "variance": spread(0.01, 100)}
    if name == "feasibility":
        point["constraints"] = round(spread(1, 100))
    if name == "variance-subset":
        # Beyond the promise, SciPy's incomplete gamma function is too inexact to be the reference.
        point |= {
            "goal": rng.choice(["smallest", "largest"]),
            "df": min(df, 1e6) if df < math.inf else df,
        }
    if "sizes" in CATALOGUE[name].parameters and rng.random() < 0.7:
        # Up to 300 to 1, and at times so many that the package sums them by a rule of its own.
        count = min(point.pop("k"), rng.choice([3, 5, 8, 8, 50]))
        point["sizes"] = tuple(round(spread(1, 300 if count < 50 else 120)) for _ in range(count))
        point["sizes"] = (max(point["sizes"][0], 20 * (count == 50)), *point["sizes"][1:])
        point["alpha"] = min(alpha, 0.49)
    return {key: value for key, value in point.items() if key in CATALOGUE[name].parameters}


def trial(name: str, region: str, seed: int) -> Trial:
    """One point, computed afresh: alone, or among 59 neighbours so that it takes the bulk path."""
    rng, constant = random.Random(f"{name} {region} {seed}"), CATALOGUE[name]
    point = random_point(name, rng.choice(REGIONS) if region == BULK else region, rng)
    points = [point]
    for _ in range(59 if region == BULK else 0):
        other = point | {"alpha": point["alpha"] * rng.uniform(0.2, 1)}
        if constant.question is Question.COMPARE:
            other["df"] *= rng.uniform(1, 4)
        else:
            other["k"] = round(other["k"] * rng.uniform(1, 4))
        points.append(other)
    found = dict(compute(constant, [constant.case(one) for one in points]))[0]
    if isinstance(found, rs.ConvergenceError):
        return Trial(name, region, point, math.nan, 0.0, math.inf)
    scale = max(constant.absolute_below, found.value)
    error = reference.distance(name, found.value, point)
    return settled(Trial(name, region, point, found.value, found.error / scale, error / scale))


def settled(one: Trial) -> Trial:
    """Past the estimate, the reference's own rounding may be at fault: take it in more digits."""
    if one.holds or one.name in CLOSED_FORMS:
        return one
    error = reference.distance(one.name, one.value, one.point, digits=True)
    scale = max(CATALOGUE[one.name].absolute_below, one.value)
    return one._replace(error=error / scale, in_doubles=one.error)


def summary(trials: list[Trial]) -> list[Any]:
    return [
        f"{len(trials):,}",
        f"{max(one.error for one in trials):.1e}",
        f"{max(one.estimate for one in trials):.1e}",
        f"{max(one.share for one in trials):.2f}",
    ]


def page(trials: list[Trial]) -> str:
    """A row for each constant, and what became of the points that doubles could not judge."""
    names = dict.fromkeys(one.name for one in trials)
    rows = [[name, *summary([one for one in trials if one.name == name])] for name in names]
    headers = ["Constant", "Points", "Largest error", "Largest estimate"]
    table = report.table(
        [*headers, "Largest error / estimate"], [*rows, ["**all**", *summary(trials)]]
    )
    text = f"Points that miss the promise or the estimate: {sum(not one.holds for one in trials)}."
    if again := [one for one in trials if one.in_doubles is not None]:
        text += (
            f" Points settled in more digits: {len(again)}, where the error is at most "
            f"{max(one.share for one in again):.2f} of the estimate."
        )
    return f"{table}\n\n{text}\n\nMeasured on: {report.machine()}."


@click.command(help=__doc__)
@click.option("--points", default=80, show_default=True, help="For each constant and region.")
@click.option("--seed", default=0, show_default=True)
@click.option("--workers", type=click.IntRange(1), help="Processes.  [default: one for each core]")
@click.option("--write", is_flag=True, help="Update docs/accuracy.md.")
def main(points: int, seed: int, workers: int | None, write: bool) -> None:
    cells = [(name, region) for name in INTEGRALS for region in [*REGIONS, BULK]]
    cells += [(name, region) for name in CLOSED_FORMS for region in ("corners", "anywhere")]
    cells = [cell for cell in cells if "df" in CATALOGUE[cell[0]].parameters or "df" not in cell[1]]
    jobs = [(*cell, seed * points + at) for cell in cells for at in range(points)]
    trials = []
    with ProcessPoolExecutor(workers) as pool:
        results = pool.map(trial, *zip(*jobs, strict=True), chunksize=4)
        for one in tqdm(results, total=len(jobs), disable=None):
            trials.append(one)
            if not one.holds or one.in_doubles is not None:
                tqdm.write(f"{'Settled' if one.holds else 'Not covered'}: {one}")
    report.publish("accuracy.md", "sweep", page(trials), write)
    raise SystemExit(not all(one.holds for one in trials))


if __name__ == "__main__":
    main()
