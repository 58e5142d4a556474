"""The mechanism of fixed stages: a first stage, sizes from its variances, and a second stage."""

from collections.abc import Iterator

import numpy as np

from rsconstants._errors import DomainError
from rsconstants.numerics.double import Array
from rsconstants.procedures.engine.estimators import RAW, Sampling
from rsconstants.procedures.engine.run import AT_ONCE, Run

_MOST_HELD = 50_000_000


def total_sizes(constant: float, variances: Array, delta: float, least: int) -> Array:
    """max(least, ⌈constant²·S²/δ²⌉), as floats, since it can be astronomical."""
    with np.errstate(over="ignore"):
        sizes: Array = np.maximum(least, np.ceil(constant**2 * variances / delta**2))
    return sizes


def planned(
    run: Run, first: Array, variances: Array, constant: float, delta: float, least: int
) -> Array:
    """`total_sizes`, with the working kept in the run."""
    run.first_means = run.sign * first.reshape(run.k, -1).mean(axis=1)
    run.first_variances = variances
    return total_sizes(constant, variances, delta, least)


def first_weights(constant: float, variances: Array, delta: float, n0: int, sizes: Array) -> Array:
    """Dudewicz and Dalal's weight on the first-stage mean. With no variance, the plain one."""
    needed = constant**2 * variances / delta**2
    slack = np.divide(sizes, needed, out=np.ones(len(sizes)), where=needed > 1e-290) - 1
    weights: Array = n0 / sizes * (1 + np.sqrt((sizes - n0) / n0 * np.maximum(slack, 0)))
    return weights


def first_stage(run: Run, n0: int, sampling: Sampling = RAW) -> Array:
    """n0 stages of every system, as [system, stage, estimate]."""
    run.reserve(n0 * sampling.size)
    if run.k * n0 > _MOST_HELD:
        raise DomainError(
            f"k = {run.k} with n0 = {n0} is not allowed: k times n0 must be at most {_MOST_HELD:,}."
        )
    return np.array(
        [np.concatenate([*_pieces(run, system, n0, sampling)]) for system in range(run.k)]
    )


def _pieces(run: Run, system: int, stages: int, sampling: Sampling) -> Iterator[Array]:
    step = max(1, AT_ONCE // sampling.size)
    for done in range(0, stages, step):
        count = min(step, stages - done)
        yield sampling.estimate(run.take([system], count * sampling.size).reshape(count, -1))


def further_sums(run: Run, further: Array, origins: Array, sampling: Sampling = RAW) -> Array:
    """Each system's sum, less its own origin at every stage, over this many further stages."""
    run.reserve(further * sampling.size)
    sums = np.zeros(origins.shape)
    for system, stages in enumerate(further.astype(np.int64).tolist()):
        for piece in _pieces(run, system, stages, sampling):
            sums[system] += (piece - origins[system]).sum(axis=0)
    return sums


def common_origin(first: Array) -> Array:
    """A value near the best systems, from a first stage of [system, stage, ...].

    Measuring from it keeps a large common offset, or one hopeless system, from costing digits.
    """
    origin: Array = first[:, 0].max(axis=0)
    return origin


def overall_means(
    run: Run, first: Array, sizes: Array, sampling: Sampling = RAW
) -> tuple[Array, Array]:
    """Means over both stages as [system, estimate], and the origin that they are measured from."""
    own, origin = first[:, 0], common_origin(first)
    sums = (first - own[:, None]).sum(axis=1) + further_sums(
        run, sizes - first.shape[1], own, sampling
    )
    return own - origin + sums / sizes[:, None], origin


def single_stage(run: Run, n: float) -> tuple[Array, Array]:
    """As `overall_means`, for n observations of every system."""
    run.reserve(n)
    return overall_means(run, first_stage(run, 1), np.full(run.k, float(n)))


def leaders(run: Run, means: Array, count: int = 1) -> Array:
    """The systems with the `count` largest means."""
    order = np.argsort(-means, kind="stable")
    if means[order[count - 1]] == means[order[count]]:
        run.note_tie()
    return order[:count]


def mcb(run: Run, means: Array, delta: float) -> tuple[tuple[float, float], ...]:
    """For each mean less the best of the others, D: [min(0, D − δ), max(0, D + δ)]."""
    second, top = np.sort(means)[-2:]
    gaps = run.sign * (means - np.where(means == top, second, top))
    return tuple((min(0.0, gap - delta), max(0.0, gap + delta)) for gap in gaps.tolist())
