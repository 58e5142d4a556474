"""Procedures that eliminate in a triangular region: Paulson's, KN and AQ."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np

from rsconstants._errors import DomainError
from rsconstants.api.functions import kn_eta, kn_h_squared, paulson_a
from rsconstants.constants.families.kn import C
from rsconstants.constants.families.paulson import slope_of
from rsconstants.constants.usual import INDEPENDENT
from rsconstants.numerics.double import Array
from rsconstants.procedures import promises
from rsconstants.procedures.arguments import checked
from rsconstants.procedures.engine import triangle
from rsconstants.procedures.engine.estimators import RAW, Batches, Sampling, of_quantiles
from rsconstants.procedures.engine.run import Options, Run, start
from rsconstants.procedures.engine.sources import Simulator
from rsconstants.procedures.engine.stages import first_stage
from rsconstants.procedures.result import Result


def paulson(
    simulate: Simulator,
    *,
    delta: float,
    sigma: float | None = None,
    n0: int | None = None,
    lam: float | None = None,
    block: int = 1,
    **options: Unpack[Options],
) -> Result:
    """Select the best mean sequentially, under a common variance (Paulson, 1964).

    A system goes once its mean trails the best by more than max(0, a/r − λ) at stage r, where a is
    `paulson_a`. Give the known `sigma`, or `n0` to pool the variance over a first stage. `lam` is
    λ: δ/4 by default.

    >>> paulson(lambda i, n: np.full(n, i), k=3, delta=1, sigma=1, pstar=0.95).counts
    (3, 4, 4)
    """
    run, delta = start(simulate, block, **options), checked("delta", delta)
    triangle.limit_systems(run)
    if (sigma is None) == (n0 is None):
        raise DomainError("paulson needs exactly one of sigma and n0.")
    lam = float(slope_of(delta, None)) if lam is None else checked("lam", lam)
    known = None if sigma is None else checked("sigma", sigma) ** 2
    n0 = None if n0 is None else checked("n0", n0)
    per_variance = paulson_a(**run.level, delta=delta, lam=lam, variance=1, n0=n0)

    first = first_stage(run, n0 or 1)[..., 0]
    a = per_variance * (float(Batches(n0).variances(first).mean()) if n0 else known)
    run.constants |= {"a": a, "lam": lam}
    best, means = triangle.eliminate(
        run, first, lambda i, j: np.full((len(i), len(j)), a), lam, RAW
    )
    data = f"{promises.INDEPENDENT}, with one variance" if n0 else promises.KNOWN_VARIANCE
    return run.result("Paulson", [best], means, promises.best(delta, data))


def kn(
    simulate: Simulator,
    *,
    delta: float,
    n0: int,
    c: int = C,
    independent: bool = INDEPENDENT,
    batch_size: int = 1,
    estimator: str = "bm",
    block: int = 1,
    **options: Unpack[Options],
) -> Result:
    """Select the best mean sequentially, with unknown variances (Kim and Nelson, 2001).

    System i goes once its mean trails that of some j by more than
    max(0, δ/(2cr)·(h²S²/δ² − r)) at stage r, where S² is the first-stage variance of their
    differences and h² is `kn_h_squared`. Common random numbers are allowed unless `independent`.
    With a `batch_size`, S² comes from batch means ("bm") or overlapping ones ("obm"): that is KN+.

    >>> rng = np.random.default_rng(1)
    >>> kn(lambda i, n: rng.normal(i, 1, n), k=5, delta=1, pstar=0.95, n0=20).selected
    (4,)
    """
    run, delta = start(simulate, block, **options), checked("delta", delta)
    batches = Batches.checked(n0, batch_size, estimator)
    best, means = _kn(
        run, delta, batches, checked("c", c), checked("independent", independent), RAW
    )
    data = (
        promises.BATCHED
        if batches.size > 1
        else promises.INDEPENDENT
        if independent
        else promises.PAIRED
    )
    return run.result(
        "KN+" if batches.size > 1 else "KN", [best], means, promises.best(delta, data)
    )


def aq(
    simulate: Simulator,
    *,
    delta: float,
    quantiles: Sequence[float],
    n0: int = 10,
    sample_size: int = 100,
    estimator: str = "hd",
    block: int = 1,
    **options: Unpack[Options],
) -> Result:
    """Select the best average of some quantiles, sequentially (Batur and Choobineh, 2009).

    This is the average-quantile procedure (AQ): `kn` on each sample's average of the `quantiles`.
    A stage is a sample of `sample_size` observations, and `n0` counts such samples. Quantiles are
    of your own data, also under `minimize`. `estimator` is Harrell-Davis ("hd") or the sample
    quantile ("sq").

    >>> rng = np.random.default_rng(1)
    >>> aq(lambda i, n: rng.normal(0, 1 + i, n), k=2, delta=0.5, pstar=0.95,
    ...    quantiles=[0.8, 0.9], minimize=True).selected
    (0,)
    """
    run, delta = start(simulate, block, **options), checked("delta", delta)
    each, _ = of_quantiles(quantiles, sample_size, estimator, run.sign)
    average = Sampling(
        each.size, lambda samples: each.estimate(samples).mean(axis=-1, keepdims=True)
    )
    best, means = _kn(run, delta, Batches.checked(n0), 1, False, average)
    return run.result(
        "AQ", [best], means, promises.best(delta, promises.SAMPLED, "average quantile")
    )


def _kn(
    run: Run, delta: float, batches: Batches, c: int, independent: bool, sampling: Sampling
) -> tuple[int, Array]:
    triangle.limit_systems(run)
    eta = kn_eta(**run.level, df=batches.df, c=c, independent=independent)
    h_squared = kn_h_squared(**run.level, df=batches.df, c=c, independent=independent)
    run.constants |= {"eta": eta, "h_squared": h_squared, "df": batches.df}
    first = first_stage(run, batches.n0, sampling)[..., 0]
    reach = triangle.paired_reach(batches.deviations(first), h_squared / (2 * c * delta))
    return triangle.eliminate(run, first, reach, delta / (2 * c), sampling)
