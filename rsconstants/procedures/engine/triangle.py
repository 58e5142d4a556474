"""The mechanism of elimination in a triangular region.

At stage r, system i goes if some j leads it, in the sum of their differences, by more than
max(0, reach(i, j) − slope·r).
"""

from collections.abc import Callable, Iterator

import numpy as np

from rsconstants._errors import DomainError
from rsconstants.numerics.double import Array
from rsconstants.procedures.engine.estimators import Sampling
from rsconstants.procedures.engine.run import AT_ONCE, Run, Stretch
from rsconstants.procedures.engine.stages import common_origin

MOST_PAIRED_SYSTEMS = 10_000
Reach = Callable[[Array, Array], Array]
"""The region's half-width at stage 0, for each of some systems against each of some others."""


def limit_systems(run: Run, most: int = MOST_PAIRED_SYSTEMS) -> None:
    if run.k > most:
        raise DomainError(
            f"k = {run.k} is not allowed: this procedure compares every pair of systems, so k "
            f"must be at most {most:,}."
        )


def paired_reach(deviations: Array, scale: float) -> Reach:
    """scale × the variance of each pair's differences, worked out as needed: k² are never held."""
    # What is common to all systems cancels in a difference, and would only add rounding.
    rows = deviations - np.median(deviations, axis=0)
    if rows.shape[1] > len(rows):
        rows = np.asarray(np.linalg.qr(rows.T, mode="r")).T
    squares = np.square(rows).sum(axis=1)

    def reach(some: Array, others: Array) -> Array:
        products: Array = rows[some] @ (-2 * rows[others].T)
        products += squares[some, None]
        products += squares[others]
        np.maximum(products, 0, out=products)
        products *= scale
        return products

    return reach


def in_bands(count: int, width: int) -> Iterator[slice]:
    """Slices of `count` rows, each few enough to hold at `width` values a row."""
    step = max(1, AT_ONCE // 4 // max(1, width))
    return (slice(at, at + step) for at in range(0, count, step))


def eliminate(
    run: Run, first: Array, reach: Reach, slope: float, sampling: Sampling
) -> tuple[int, Array]:
    """From a first stage of [system, stage], the last system standing and every system's mean."""
    origin, stage = common_origin(first), first.shape[1]
    alive, means = np.arange(run.k), np.zeros(run.k)
    run.first_means = run.sign * first.mean(axis=1)
    run.first_variances = (first - first[:, :1]).var(axis=1, ddof=1) if stage > 1 else None
    paths = (first - origin).sum(axis=1, keepdims=True)
    narrowest = np.concatenate(
        [_narrowest(reach, alive[band], alive) for band in in_bands(run.k, run.k)]
    )

    def horizon() -> tuple[Array, bool]:
        counts = run.counts.astype(float)
        for band in in_bands(len(alive), len(alive)):
            counts[alive[band]] = (
                np.ceil(_widest(reach, alive[band], alive) / slope) * sampling.size
            )
        return np.maximum(counts, run.counts), True

    run.horizon, fresh = horizon, False
    while True:
        stages = stage + np.arange(paths.shape[1])
        at, losers = _first_losses(run, paths, alive, narrowest[alive], reach, slope * stages)
        if fresh:
            run.use((at + 1) * sampling.size)
        if run.trace is not None:
            outer = np.maximum(0, reach(alive, alive)[..., None] - slope * stages[: at + 1])
            lead = paths[:, None, : at + 1] - paths[:, : at + 1]
            run.trace.append(Stretch(alive, stages[: at + 1], lead, outer))
        stage, sums = stage + at, paths[:, at]
        means[alive] = sums / stage + origin
        if losers:
            for loser, winner in losers.items():
                run.eliminate(loser, winner)
            kept = ~np.isin(alive, list(losers))
            alive, sums = alive[kept], sums[kept]
            if len(alive) == 1:
                return int(alive[0]), means
        ahead = sampling.estimate(
            run.ahead(alive, sampling.size, min(4096, AT_ONCE // 16 // len(alive) ** 2))
        )
        # A running sum from the carried one adds in the same order whatever the block.
        steps = ahead[..., 0] - origin
        steps[:, 0] += sums
        paths, stage, fresh = np.cumsum(steps, axis=1), stage + 1, True


def _narrowest(reach: Reach, some: Array, others: Array) -> Array:
    """The least reach of each of some systems against the others."""
    least: Array = np.where(some[:, None] == others, np.inf, reach(some, others)).min(axis=1)
    return least


def _widest(reach: Reach, some: Array, others: Array) -> Array:
    greatest: Array = np.where(some[:, None] == others, 0, reach(some, others)).max(axis=1)
    return greatest


def _first_losses(
    run: Run, paths: Array, alive: Array, narrowest: Array, reach: Reach, closing: Array
) -> tuple[int, dict[int, int]]:
    """The first stage of the paths with an elimination (or else the last), and who beat whom."""
    # Only a system far enough from the top can lose, and one far enough from the bottom can win.
    least = narrowest[:, None] * (1 - 1e-9) - closing
    weak = np.flatnonzero((paths.max(axis=0) - paths >= least).any(axis=1))
    strong = np.flatnonzero((paths - paths.min(axis=0) >= least).any(axis=1))
    first, tied = len(closing) - 1, False
    losers: dict[int, int] = {}
    for band in in_bands(len(weak), len(strong) * len(closing)):
        rows = weak[band]
        lead = paths[strong] - paths[rows, None]
        margin = reach(alive[rows], alive[strong])[..., None] - closing
        beaten = lead > np.maximum(margin, 0)
        # Once the region has closed, an exact tie goes to the earlier system.
        beaten |= (lead == 0) & (margin <= 0) & (strong < rows[:, None])[..., None]
        when = np.flatnonzero(beaten.any(axis=(0, 1)))
        if len(when) and when[0] <= first:
            if when[0] < first:
                first, losers, tied = int(when[0]), {}, False
            for row in np.flatnonzero(beaten[..., first].any(axis=1)):
                winner = np.where(beaten[row, :, first], lead[row, :, first], -1).argmax()
                losers[int(alive[rows[row]])] = int(alive[strong[winner]])
                tied = tied or lead[row, winner, first] == 0
    if tied:
        run.note_tie()
    return first, losers
