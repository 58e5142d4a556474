"""Which parameters go together: the checks that the catalogue's entries name."""

import math

from rsconstants.constants.case import Case, exact, show
from rsconstants.constants.constant import NoSuchCell, require_above


def above_chance(case: Case) -> None:
    require_above(case, 1 / case.k, (case.k - 1) / case.k, "1/k, the chance of a blind pick")


def _proper_subset(case: Case) -> None:
    if case.m >= case.k:
        raise NoSuchCell(
            f"m = {case.m} is not allowed: with k = {case.k}, m must be from 1 to {case.k - 1}."
        )


def contains_best(case: Case) -> None:
    _proper_subset(case)
    require_above(
        case, case.m / case.k, (case.k - case.m) / case.k, "m/k, the chance of a blind pick"
    )


def all_best(case: Case) -> None:
    _proper_subset(case)
    # With more than 30 on each side, the floor is below any P* that is allowed.
    if case.alpha >= 0.5 and min(case.m, case.k - case.m) <= 30:
        ways = math.comb(case.k, case.m)
        require_above(case, 1 / ways, (ways - 1) / ways, "1/C(k, m), the chance of a blind pick")


def equicoordinate(case: Case) -> None:
    if case.sides == 2 or case.alpha < 0.5:
        return
    if case.rho == 0.5 or case.k == 2:
        above_chance(case)
        return
    from rsconstants.constants.equicoordinate import INTEGRAL

    _, floor = next(INTEGRAL.achieved([case._replace(df=math.inf)], [0.0]))
    require_above(case, floor, 1 - floor - 1e-14, "what a constant of 0 gives")


def _below_delta(name: str, value: float | None, case: Case) -> None:
    if value is not None and exact(value) >= exact(case.delta):
        raise NoSuchCell(
            f"{name} = {show(value)} is not allowed: it must be above 0 and below "
            f"delta = {show(case.delta)}."
        )


def paulson(case: Case) -> None:
    above_chance(case)
    _below_delta("lam", case.lam, case)


def three_way(case: Case) -> None:
    above_chance(case)
    _below_delta("d", case.d, case)
    if case.lam is not None and not 1 < exact(case.lam) < exact(case.sd_ratio) ** 2:
        raise NoSuchCell(
            f"lam = {show(case.lam)} is not allowed: it must be above 1 and below "
            f"sd_ratio^2 = {case.sd_ratio**2:.12g}."
        )
