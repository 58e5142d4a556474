"""Sample sizes by hand: the constant and sizes of each fixed-stage procedure, without a run."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from rsconstants._errors import DomainError
from rsconstants.api.functions import bechhofer_n
from rsconstants.api.solving import solve
from rsconstants.constants.case import Case, share
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import LEVEL, require
from rsconstants.constants.domains import above_chance
from rsconstants.numerics.double import Array
from rsconstants.procedures.arguments import checked, checked_list
from rsconstants.procedures.engine.estimators import Batches
from rsconstants.procedures.engine.run import alpha_from
from rsconstants.procedures.engine.stages import first_weights, total_sizes
from rsconstants.procedures.plan_result import Plan

TAKES = {
    "bechhofer": ("k", "sigma"),
    "rinott": ("variances", "n0", "batch_size", "estimator"),
    "dudewicz-dalal": ("variances", "n0"),
    "koenig-law": ("variances", "n0", "m", "goal"),
    "nelson-matejcik": ("k", "variances", "n0"),
    "clark-yang": ("k", "variances", "n0"),
    "nsgs": ("k", "variances", "n0"),
}
"""What each procedure needs besides delta and P*. Those of `_DEFAULTS` may be left out."""
_DEFAULTS = {"batch_size": 1, "estimator": "bm", "goal": "contains-best"}
_ONE_VARIANCE = ("nelson-matejcik", "clark-yang")
_WEIGHTED = ("dudewicz-dalal", "koenig-law")
"""These weight the two stages, so each system needs at least one observation in the second."""


def single_size(z: float, k: int, alpha: float, delta: float, sigma: float) -> float:
    """Bechhofer's n. One that is past every limit is only estimated, for the caller to refuse."""
    rough = 2 * (z * sigma / delta) ** 2
    return rough if rough > 1e17 else bechhofer_n(k=k, alpha=alpha, delta=delta, sigma=sigma)


def constant_of(
    procedure: str, k: int, alpha: float, df: int = 1, m: object = None, goal: object = None
) -> tuple[str, float]:
    """The symbol and value of a fixed-stage procedure's constant. `df` is each system's own."""
    given: dict[str, Any] = {"k": k, "df": df, "alpha": alpha}
    name = procedure
    if procedure == "bechhofer":
        given["df"] = None
    elif procedure == "nelson-matejcik":
        name, given["df"] = "multivariate-t", (k - 1) * df
    elif procedure == "clark-yang":
        name = "screening-t"
    elif procedure == "koenig-law":
        given["m"] = checked("m", m)
        if checked("goal", goal) == "m-best":
            name = "koenig-law-h3"
    elif procedure == "nsgs":
        above_chance(Case(k, alpha))
        name, given["alpha"] = "rinott", share(alpha, 2)
    return CATALOGUE[name].symbol, solve(name, **given).value


def sample_size(
    procedure: str,
    /,
    *,
    delta: float,
    pstar: float | None = None,
    alpha: float | None = None,
    **parameters: object,
) -> Plan:
    """The constant, the total and additional sample sizes, and any weights, of a procedure.

    - "bechhofer": `k` and `sigma`.
    - "rinott", "dudewicz-dalal": `n0`, and `variances`, one for each system. "rinott" also takes
      `batch_size` and `estimator`; `variances` are then the batch estimates m·V².
    - "koenig-law": those and `m`, and perhaps `goal`.
    - "nelson-matejcik": `k`, `n0`, and `variance`: its S².
    - "clark-yang": the same, with the largest variance of a pair's differences.
    - "nsgs": the original `k`, `n0`, and the `variances` of the systems that survived screening.

    >>> plan = sample_size("dudewicz-dalal", variances=[14.52, 7.96, 9.45, 8.25, 6.20],
    ...                    n0=20, delta=1, pstar=0.9)
    >>> plan.sizes, round(plan.weights[0], 2)
    ((110, 61, 72, 63, 47), 0.21)
    """
    shared = {"delta": delta, "pstar": pstar, "alpha": alpha}
    procedure, given = _arguments(
        procedure, parameters, [key for key in shared if shared[key] is not None]
    )
    delta, alpha = checked("delta", delta), alpha_from(pstar, alpha)
    listed = checked_list("variances", given["variances"]) if "variances" in given else []
    k = checked("k", given.get("k", len(listed)))
    _require_count(procedure, k, len(listed))
    if procedure == "bechhofer":
        return _one_stage(k, alpha, delta, checked("sigma", given["sigma"]))

    batches = Batches.checked(given["n0"], given["batch_size"], given["estimator"])
    variances = np.array(listed * k if procedure in _ONE_VARIANCE else listed)
    symbol, constant = constant_of(procedure, k, alpha, batches.df, given.get("m"), given["goal"])
    n0, is_weighted = batches.n0, procedure in _WEIGHTED
    if len(variances) == 1:  # A lone survivor of screening needs no second stage.
        sizes = np.full(1, n0)
    else:
        sizes = total_sizes(constant, variances, delta, least=n0 + 1 if is_weighted else n0)
    totals, weights = _whole(sizes, delta), None
    if is_weighted:
        weights = tuple(first_weights(constant, variances, delta, n0, sizes).tolist())
    further = tuple(total - n0 for total in totals)
    return Plan(symbol, constant, tuple(variances.tolist()), totals, further, weights)


def _require_count(procedure: str, k: int, count: int) -> None:
    """Of the variances. After screening, NSGS may have fewer than k."""
    most = 1 if procedure in _ONE_VARIANCE else k
    is_too_few = count < most and procedure not in ("bechhofer", "nsgs")
    if count > most or is_too_few:
        raise DomainError(
            f"{count} variances are not allowed: with k = {k}, {procedure} takes {most}."
        )


def _one_stage(k: int, alpha: float, delta: float, sigma: float) -> Plan:
    symbol, z = constant_of("bechhofer", k, alpha)
    totals = _whole(np.full(k, float(single_size(z, k, alpha, delta, sigma))), delta)
    return Plan(symbol, z, (sigma**2,) * k, totals, totals, None)


def _whole(sizes: Array, delta: float) -> tuple[int, ...]:
    if sizes.max() > 1e15:
        raise DomainError(f"delta = {delta:g} is not allowed: it asks for over 1e15 observations.")
    return tuple(map(int, sizes))


def required(procedure: str, given: Collection[str]) -> list[Sequence[str]]:
    """What a plan needs, each in its spellings."""
    own = [key for key in TAKES[_name(procedure)] if key not in _DEFAULTS]
    return [
        *(["variance" if key == "variances" and "variance" in given else key] for key in own),
        ["delta"],
        LEVEL,
    ]


def _name(procedure: str) -> str:
    name = str(procedure).replace("_", "-")
    if name not in TAKES:
        raise DomainError(
            f"procedure = {procedure!r} has no sample size to plan: choose from "
            f"{', '.join(TAKES)}. "
            "A sequential procedure decides as it goes: use `rsconstants select`."
        )
    return name


def _arguments(
    procedure: str, parameters: Mapping[str, object], shared: Sequence[str]
) -> tuple[str, dict[str, object]]:
    name = _name(procedure)
    given = {key: value for key, value in parameters.items() if value is not None}
    if "variance" in given and "variances" not in given and "variances" in TAKES[name]:
        given["variances"] = given.pop("variance")
    if extra := set(given).difference(TAKES[name], ["k"]):
        raise DomainError(
            f"{name} has no parameter {min(extra)}: it takes {', '.join(TAKES[name])}, delta, "
            "and pstar or alpha."
        )
    require(name, required(name, given), {*given, *shared})
    return name, {**_DEFAULTS, **given}
