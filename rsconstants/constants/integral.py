"""Solve the integral constants: one at a time, many together, or to many digits."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from rsconstants._errors import ConvergenceError
from rsconstants.constants.case import Case, in_precision
from rsconstants.numerics import solve
from rsconstants.numerics.double import Array
from rsconstants.numerics.grids import Level
from rsconstants.numerics.mixture import Mixture

_FEWEST_TOGETHER = 10
_MOST_TOGETHER = 1000


class Integral(NamedTuple):
    """The `Method` for an integral that gives alpha, and falls as the constant grows."""

    rule: Callable[[Sequence[Case], float, float, Level], Mixture]
    """The failure probability of each case, for a constant between two values."""
    guess: Callable[[Case, Any, Any], Any]
    """A starting value at this alpha: in `math`, or in NumPy if k, alpha, df and m are arrays."""
    shared: Callable[[Case], object]
    """What cases must have in common to use one rule."""

    def _start(self, case: Case, xp: Any) -> tuple[Any, Any]:
        """A first value, and the slope of ln α in ln(1 + h) that the guess implies."""
        here, further = self.guess(case, case.alpha, xp), self.guess(case, 0.99 * case.alpha, xp)
        return here, math.log(0.99) / (abs(further - here) / (1 + here) + 1e-5)

    def _root(self, case: Case) -> tuple[float, float, float]:
        with np.errstate(all="ignore"):
            start, slope = self._start(case, math)
            build = partial(self.rule, [case])
            return solve.solve_one(build, float(case.alpha), float(start), float(slope))

    def value(self, case: Case) -> tuple[float, float]:
        return self._root(case)[:2]

    def together(self, cases: Sequence[Case]) -> Iterator[tuple[int, float, float]]:
        groups: dict[object, list[int]] = {}
        for position, case in enumerate(cases):
            groups.setdefault(self.shared(case), []).append(position)
        for group in groups.values():
            if len(group) >= _FEWEST_TOGETHER:
                for at, root, error in self._group([cases[position] for position in group]):
                    yield group[at], root, error

    def _group(self, cases: list[Case]) -> Iterator[tuple[int, float, float]]:
        k, alpha, df, m = np.array([case[:4] for case in cases], dtype=float).T
        with np.errstate(all="ignore"):
            starts, slopes = self._start(cases[0]._replace(k=k, alpha=alpha, df=df, m=m), np)
        # One rule serves a part only if its cases need much the same nodes.
        scales = np.log([1 + starts, np.minimum(df, 1e300), np.minimum(m, k - m)])
        for part in _alike(scales / [[1.2], [2], [2]], np.arange(len(cases))):

            def build(which: Array, *window: Any, part: Array = part) -> Mixture:
                return self.rule([cases[at] for at in part[which].tolist()], *window)

            try:
                with np.errstate(all="ignore"):
                    roots, errors = solve.solve_many(build, alpha[part], starts[part], slopes[part])
            except ConvergenceError:
                continue  # These cases are left to be solved one at a time.
            yield from zip(part.tolist(), roots.tolist(), errors.tolist(), strict=True)

    def precise(self, case: Case, digits: int) -> tuple[Any, Any]:
        from rsconstants.numerics import multiprecision

        root, error, slope = self._root(case)
        # A small root, or a flat integral, needs more digits of the integral.
        digits += round(math.log10(1 + 1 / max(root, error)))
        flat = max(0.0, -math.log10(-slope))
        # Tails as small as α/k are kept to absolute precision, and ν multiplies a difference.
        guard = [case.k / case.alpha, case.df if case.df < math.inf else 1, 1 + root]
        ctx = multiprecision.context(digits + 8 + math.ceil(flat + sum(map(math.log10, guard))))
        build, number = partial(self.rule, [case]), partial(in_precision, ctx)
        return multiprecision.polish(build, case.alpha, (root, slope), digits, ctx, number)

    def achieved(self, case: Case, value: float) -> float:
        with np.errstate(all="ignore"):
            if value > 10 * self.guess(case, 1e-20, math):
                return 1.0
            # P* is a float, so only absolute accuracy can show: cut the tails as for this alpha.
            failure = solve.evaluate(partial(self.rule, [case._replace(alpha=0.01)]), value)
        return min(1.0, max(0.0, 1 - failure))


def _alike(scales: Array, members: Array) -> Iterator[Array]:
    """Split the members until no row of `scales` spans more than 1 within a part."""
    if len(members) < _FEWEST_TOGETHER:
        return
    spans = np.ptp(scales[:, members], axis=1)
    widest = scales[spans.argmax(), members]
    if spans.max() > 1:
        below = widest < (widest.min() + widest.max()) / 2
        yield from _alike(scales, members[below])
        yield from _alike(scales, members[~below])
    else:
        yield from np.array_split(members[widest.argsort()], -(-len(members) // _MOST_TOGETHER))
