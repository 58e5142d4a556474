"""Procedures with one or two stages, whose sizes follow from a constant."""

import math
from collections.abc import Sequence
from typing import Unpack

import numpy as np

from rsconstants.api.functions import screening_t
from rsconstants.constants.case import share, show
from rsconstants.numerics.double import Array
from rsconstants.procedures import promises
from rsconstants.procedures.arguments import checked
from rsconstants.procedures.engine import stages
from rsconstants.procedures.engine.estimators import Batches, of_quantiles
from rsconstants.procedures.engine.run import Options, Run, start
from rsconstants.procedures.engine.sources import Simulator
from rsconstants.procedures.engine.triangle import in_bands, limit_systems, paired_reach
from rsconstants.procedures.plans import constant_of, single_size
from rsconstants.procedures.result import Result


def _constant(
    run: Run, procedure: str, df: int = 1, m: object = None, goal: object = None
) -> float:
    symbol, value = constant_of(procedure, run.k, run.alpha, df, m, goal)
    run.constants[symbol] = value
    return value


def bechhofer(
    simulate: Simulator, *, delta: float, sigma: float, **options: Unpack[Options]
) -> Result:
    """Select the best mean in one stage, with a known common variance (Bechhofer, 1954).

    Every system gets n = ⌈2(σZ/δ)²⌉ observations, with Z of `bechhofer_z`.

    >>> bechhofer(lambda i, n: np.full(n, i), k=6, delta=0.306, sigma=1.5, pstar=0.95).counts[0]
    240
    """
    run, delta, sigma = start(simulate, **options), checked("delta", delta), checked("sigma", sigma)
    n = single_size(_constant(run, "bechhofer"), run.k, run.alpha, delta, sigma)
    means, origin = stages.single_stage(run, n)
    promise = promises.best(delta, promises.KNOWN_VARIANCE)
    return run.result("Bechhofer", stages.leaders(run, means[:, 0]), means[:, 0] + origin, promise)


def gupta(simulate: Simulator, *, n: int, sigma: float, **options: Unpack[Options]) -> Result:
    """Select a subset that holds the best mean, with a known common variance (Gupta, 1956).

    After n observations of each, a system stays if its mean is within Zσ√(2/n) of the best, with Z
    of `bechhofer_z`.

    >>> gupta(lambda i, n: np.full(n, i), k=4, n=4, sigma=1, pstar=0.95).selected
    (2, 3)
    """
    run, n, sigma = start(simulate, **options), checked("n", n), checked("sigma", sigma)
    width = _constant(run, "bechhofer") * sigma * math.sqrt(2 / n)
    means, origin = stages.single_stage(run, n)
    kept = _survivors(run, means[:, 0] < means.max() - width)
    return run.result(
        "Gupta", kept, means[:, 0] + origin, promises.subset(None, promises.KNOWN_VARIANCE)
    )


def rinott(
    simulate: Simulator,
    *,
    delta: float,
    n0: int,
    batch_size: int = 1,
    estimator: str = "bm",
    **options: Unpack[Options],
) -> Result:
    """Select the best mean in two stages, with unknown variances (Rinott, 1978).

    System i gets max(n0, ⌈h²S²/δ²⌉) observations in all, where S² is its first-stage variance and
    h is `rinott_h`. With a `batch_size`, S² comes from batch means ("bm") or overlapping ones
    ("obm"): that is R+.

    >>> rng = np.random.default_rng(1)
    >>> rinott(lambda i, n: rng.normal(i, 1, n), k=5, delta=1, pstar=0.95, n0=20).selected
    (4,)
    """
    run, delta = start(simulate, **options), checked("delta", delta)
    batches = Batches.checked(n0, batch_size, estimator)
    h = _constant(run, "rinott", batches.df)
    first = stages.first_stage(run, batches.n0)
    sizes = stages.planned(run, first, batches.variances(first[..., 0]), h, delta, batches.n0)
    means, origin = stages.overall_means(run, first, sizes)
    name, data = ("R+", promises.BATCHED) if batches.size > 1 else ("Rinott", promises.INDEPENDENT)
    return _best_with_mcb(run, name, means[:, 0], origin, delta, data)


def dudewicz_dalal(
    simulate: Simulator, *, delta: float, n0: int, **options: Unpack[Options]
) -> Result:
    """Select the best weighted mean in two stages (Dudewicz and Dalal, 1975).

    System i gets max(n0 + 1, ⌈h1²S²/δ²⌉) observations in all, where S² is its first-stage variance
    and h1 is `dudewicz_dalal_h1`. That is usually fewer than Rinott's, as h1 ≤ h. The means of the
    two stages are weighted so that the guarantee holds.

    >>> rng = np.random.default_rng(1)
    >>> dudewicz_dalal(lambda i, n: rng.normal(i, 1, n), k=5, delta=1, pstar=0.9, n0=20).selected
    (4,)
    """
    run, delta, n0 = start(simulate, **options), checked("delta", delta), checked("n0", n0)
    means, origin = _weighted_means(run, _constant(run, "dudewicz-dalal", n0 - 1), delta, n0)
    return _best_with_mcb(run, "Dudewicz-Dalal", means, origin, delta, promises.INDEPENDENT)


def koenig_law(
    simulate: Simulator,
    *,
    delta: float,
    n0: int,
    m: int,
    goal: str = "contains-best",
    **options: Unpack[Options],
) -> Result:
    """Select m systems that include the best, or that are the m best (Koenig and Law, 1985).

    Sizes and weights are Dudewicz and Dalal's, with h2, or h3 for `goal="m-best"`.

    >>> rng = np.random.default_rng(1)
    >>> koenig_law(lambda i, n: rng.normal(i, 1, n), k=5, m=2, delta=1, pstar=0.9, n0=20).selected
    (3, 4)
    """
    run, delta, n0 = start(simulate, **options), checked("delta", delta), checked("n0", n0)
    means, origin = _weighted_means(run, _constant(run, "koenig-law", n0 - 1, m, goal), delta, n0)
    promise = promises.subset(delta, promises.INDEPENDENT, m_best=goal == "m-best")
    return run.result("Koenig-Law", stages.leaders(run, means, int(m)), means + origin, promise)


def nelson_matejcik(
    simulate: Simulator, *, delta: float, n0: int, **options: Unpack[Options]
) -> Result:
    """Select the best mean in two stages, with common random numbers (Nelson and Matejcik, 1995).

    Every system gets max(n0, ⌈g²S²/δ²⌉) observations, where S² is the variance of a difference,
    taken to be the same for all pairs (sphericity), and g is `multivariate_t_g`.

    >>> rng = np.random.default_rng(1)
    >>> nelson_matejcik(lambda i, n: rng.normal(i, 1, n), k=5, delta=1, pstar=0.9, n0=20).selected
    (4,)
    """
    run, delta, n0 = start(simulate, **options), checked("delta", delta), checked("n0", n0)
    g = _constant(run, "nelson-matejcik", n0 - 1)
    first = stages.first_stage(run, n0)
    deviations = Batches(n0).deviations(first[..., 0])
    variance = 2 * np.square(deviations - deviations.mean(axis=0)).sum() / (run.k - 1)
    data = "normal, with the same variance for every pair's differences"
    return _all_alike(run, "Nelson-Matejcik", first, g, float(variance), delta, data)


def clark_yang(simulate: Simulator, *, delta: float, n0: int, **options: Unpack[Options]) -> Result:
    """Select the best mean in two stages, with any common random numbers (Clark and Yang, 1986).

    Every system gets max(n0, ⌈t²S²/δ²⌉) observations, where S² is the largest variance of a pair's
    differences, and t is Student's point at α/(k − 1).

    >>> rng = np.random.default_rng(1)
    >>> clark_yang(lambda i, n: rng.normal(i, 1, n), k=5, delta=1, pstar=0.9, n0=20).selected
    (4,)
    """
    run, delta, n0 = start(simulate, **options), checked("delta", delta), checked("n0", n0)
    limit_systems(run)
    t = _constant(run, "clark-yang", n0 - 1)
    first, everyone = stages.first_stage(run, n0), np.arange(run.k)
    variances = paired_reach(Batches(n0).deviations(first[..., 0]), 1)
    largest = max(variances(everyone[band], everyone).max() for band in in_bands(run.k, run.k))
    return _all_alike(run, "Clark-Yang", first, t, float(largest), delta, promises.PAIRED)


def _all_alike(
    run: Run, name: str, first: Array, constant: float, variance: float, delta: float, data: str
) -> Result:
    """A second stage of one size for all, from the variance of a difference."""
    n0, run.constants["s_squared"] = first.shape[1], variance
    sizes = stages.planned(run, first, np.full(run.k, variance), constant, delta, n0)
    run.first_variances = Batches(n0).variances(first[..., 0])
    means, origin = stages.overall_means(run, first, sizes)
    return _best_with_mcb(run, name, means[:, 0], origin, delta, data)


def nsgs(simulate: Simulator, *, delta: float, n0: int, **options: Unpack[Options]) -> Result:
    """Screen after a first stage, then finish with Rinott (Nelson, Swann, Goldsman, Song, 2001).

    System i is screened out if some j leads it by more than max(0, t√((S_i² + S_j²)/n0) − δ).
    Each phase gets half of α, t is the independent `screening_t`, and h is for the original k.

    >>> rng = np.random.default_rng(1)
    >>> nsgs(lambda i, n: rng.normal(2 * i, 1, n), k=3, delta=1, pstar=0.95, n0=20).eliminated_at
    (20, 20, None)
    """
    run, delta, n0 = start(simulate, **options), checked("delta", delta), checked("n0", n0)
    limit_systems(run)
    h = _constant(run, "nsgs", n0 - 1)
    t = run.constants["t"] = screening_t(
        k=run.k, n0=n0, alpha=share(run.alpha, 2), independent=True
    )
    first = stages.first_stage(run, n0)
    early, variances = (
        (first - stages.common_origin(first)).mean(axis=(1, 2)),
        Batches(n0).variances(first[..., 0]),
    )
    beaten = np.zeros(run.k, dtype=bool)
    for band in in_bands(run.k, run.k):
        width = t * np.sqrt((variances[band, None] + variances) / n0)
        beaten[band] = (early - early[band, None] > np.maximum(0, width - delta)).any(axis=1)
    finalists = len(_survivors(run, beaten))

    sizes = np.where(
        beaten | (finalists == 1), n0, stages.planned(run, first, variances, h, delta, n0)
    )
    means, origin = stages.overall_means(run, first, sizes)
    best = stages.leaders(run, np.where(beaten, -np.inf, means[:, 0]))
    return run.result(
        "NSGS", best, means[:, 0] + origin, promises.best(delta, promises.INDEPENDENT)
    )


def qbs(
    simulate: Simulator,
    *,
    delta: float,
    quantiles: Sequence[float],
    n0: int = 10,
    sample_size: int = 100,
    estimator: str = "hd",
    **options: Unpack[Options],
) -> Result:
    """Keep each system that no other beats at every quantile (Batur and Choobineh, 2009).

    This is quantile-based selection (QBS). Rinott's procedure runs on quantile estimates from
    samples of `sample_size` observations, with h at α over the number of `quantiles`, and each
    system's largest variance. `n0` counts samples. Quantiles are of your own data, also under
    `minimize`. `estimator` is Harrell-Davis ("hd") or the sample quantile ("sq").

    >>> rng = np.random.default_rng(1)
    >>> qbs(lambda i, n: rng.normal(0, 1 + i, n), k=2, delta=0.5, pstar=0.95,
    ...     quantiles=[0.1, 0.9]).selected
    (0, 1)
    """
    run, delta, n0 = start(simulate, **options), checked("delta", delta), checked("n0", n0)
    limit_systems(run)
    run.require_above_chance()
    sampling, levels = of_quantiles(quantiles, sample_size, estimator, run.sign)
    _, h = constant_of("rinott", run.k, share(run.alpha, levels), n0 - 1)
    run.constants["h"] = h
    first = stages.first_stage(run, n0, sampling)
    variances = np.max(
        [Batches(n0).variances(first[..., level]) for level in range(levels)], axis=0
    )
    means, origin = stages.overall_means(
        run, first, stages.planned(run, first, variances, h, delta, n0), sampling
    )
    dominated = np.array(
        [((means >= own).all(axis=1) & (means > own).any(axis=1)).any() for own in means]
    )
    promise = (
        "the selected systems include every system that leads all others by at least "
        f"{show(delta)} at some quantile, and a system that leads by so much at every quantile is "
        f"selected alone, if the observations are {promises.SAMPLED}"
    )
    return run.result("QBS", _survivors(run, dominated), means + origin, promise)


def _survivors(run: Run, beaten: Array) -> Array:
    for system in np.flatnonzero(beaten):
        run.eliminate(int(system))
    return np.flatnonzero(~beaten)


def _weighted_means(run: Run, h: float, delta: float, n0: int) -> tuple[Array, Array]:
    """Both stages of Dudewicz and Dalal: the weighted means, and the origin they are from."""
    first = stages.first_stage(run, n0)[..., 0]
    variances, own, origin = Batches(n0).variances(first), first[:, :1], stages.common_origin(first)
    sizes = stages.planned(run, first, variances, h, delta, n0 + 1)
    # A tiny variance makes a huge weight, so both stages are measured from the system's own data.
    second = stages.further_sums(run, sizes - n0, own)[:, 0] / (sizes - n0)
    weights = stages.first_weights(h, variances, delta, n0, sizes)
    return own[:, 0] - origin + second + weights * ((first - own).mean(axis=1) - second), origin


def _best_with_mcb(
    run: Run, name: str, means: Array, origin: Array, delta: float, data: str
) -> Result:
    intervals = stages.mcb(run, means, delta)
    return run.result(
        name, stages.leaders(run, means), means + origin, promises.best(delta, data), mcb=intervals
    )
