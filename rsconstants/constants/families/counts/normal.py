"""Bechhofer's n, from his Z."""

import math
from collections.abc import Iterator, Sequence

from rsconstants._errors import DomainError, setting
from rsconstants.constants.case import Case, in_precision, show
from rsconstants.constants.decimals import exact
from rsconstants.constants.families.equicoordinate import Z
from rsconstants.numerics.maths import context_of

MOST = 10**18
"""The largest n. It fits a 64-bit integer, as arrays of sizes need."""


def _of_z(case: Case) -> Case:
    return case._replace(own=Z.own)


def _size(case: Case, z: float, error: float) -> int:
    ratio = exact(case.own.sigma) / exact(case.own.delta)
    least, most = (2 * (float(ratio) * max(0, z + side * 2 * error)) ** 2 for side in (-1, 1))
    if least > MOST:
        raise DomainError(
            f"{setting('delta', show(case.own.delta))} is not allowed with "
            f"{setting('sigma', show(case.own.sigma))}: "
            f"n would be {least:.1e}, and the limit is {MOST:.0e}."
        )
    if math.ceil(least) == math.ceil(most):
        return math.ceil(most)
    precise, _ = Z.method.precise(_of_z(case), 40)  # The 18 digits of n, and over 20 more.
    ctx = context_of(precise)
    return int(ctx.ceil(2 * (precise * in_precision(ctx, ratio)) ** 2))


class _Size:
    def value(self, case: Case) -> tuple[int, float]:
        return _size(case, *Z.method.value(_of_z(case))), 0.0

    def precise(self, case: Case, digits: int) -> tuple[int, float]:
        return self.value(case)

    def together(self, cases: Sequence[Case]) -> Iterator[tuple[int, float, float]]:
        for at, z, error in Z.method.together([_of_z(case) for case in cases]):
            # A larger n needs more digits of Z than a double has, and is done alone.
            if error < 1e-12 and z * cases[at].own.sigma / cases[at].own.delta < 1e8:
                yield at, _size(cases[at], z, error), 0.0

    def achieved(
        self, cases: Sequence[Case], values: Sequence[float]
    ) -> Iterator[tuple[int, float]]:
        points = [
            case.own.delta / case.own.sigma * math.sqrt(math.floor(n) / 2)
            for case, n in zip(cases, values, strict=True)
        ]
        return Z.method.achieved([_of_z(case) for case in cases], points)


N = _Size()
