"""The running sums behind the three-way tests."""

from collections.abc import Callable

import numpy as np

from rsconstants.numerics.double import Array
from rsconstants.procedures.engine.estimators import RAW, Sampling
from rsconstants.procedures.engine.run import AT_ONCE, Run, Stretch
from rsconstants.procedures.engine.three_way import Tests, View


class RunningSums:
    """Running sums of every system's estimates, advanced in step from one event to the next."""

    def __init__(
        self,
        run: Run,
        tests: Tests,
        n0: int,
        sampling: Sampling = RAW,
        paired: bool = False,
        variances_too: bool = True,
    ) -> None:
        self.run, self.tests, self.n0, self.sampling, self.paired = run, tests, n0, sampling, paired
        self.stage, self._systems = 0, np.arange(len(run.counts))
        self._origins = self._sums = self._squares = self._spreads = np.empty(0)
        self.means, self.variances = np.zeros(len(run.counts)), np.zeros(len(run.counts))
        self._variances_too = variances_too
        run.horizon = None
        if run.trace:
            run.trace.clear()

    def advance(self, systems: Array, judge: Callable[[View], list[Array]]) -> list[Array]:
        """Go on to the first stage at which `judge` finds anything, and give what it finds there.

        `judge` gives arrays of truth values with a last axis of stages.
        """
        kept = np.isin(self._systems, systems)
        if self.stage and not kept.all():
            self._origins, self._sums = self._origins[kept], self._sums[kept]
            self._squares, self._spreads = (
                one[kept][:, kept] for one in (self._squares, self._spreads)
            )
        self._systems = systems
        while True:
            early = self.n0 - self.stage
            most = min(AT_ONCE // 8 // len(systems) ** 2, early if early > 0 else 8192)
            ahead = self.run.ahead(systems, self.sampling.size, most, max(1, early))
            sums, squares = self._running(self.sampling.estimate(ahead).swapaxes(1, 2))
            at = sums.shape[-1] - 1
            if at + 1 < early:
                self._commit(sums, squares, at)
                continue
            start = max(0, early - 1)
            view = self._view(sums[..., start:], squares[..., start:], self.stage + 1 + start)
            found = judge(view)
            events = np.flatnonzero(
                np.any([one.reshape(-1, len(view.r)).any(axis=0) for one in found], axis=0)
            )
            last = int(events[0]) if len(events) else at - start
            self._commit(sums, squares, start + last)
            self._record(view, last)
            if len(events):
                return [one[..., last] for one in found]

    def _running(self, estimates: Array) -> tuple[Array, Array]:
        """Sums and sums of squares at each new stage, about each system's own first estimate.

        Squares are [i, j] for paired differences; else [i, i] alone matters, and j has length 1.
        """
        if not self.stage:
            self._origins = estimates[..., :1].copy()
        steps = estimates - self._origins
        squares = np.square(steps)[:, None]
        if self.paired:
            squares = (
                np.square(steps[:, None] - steps) + squares * np.eye(len(steps))[..., None, None]
            )
        if self.stage:
            # Adding the carried sums to the first step keeps the order of addition for any block.
            steps[..., 0] += self._sums
            squares[..., 0] += self._squares if self.paired else self._squares[:, :1]
        return np.cumsum(steps, axis=-1), np.cumsum(squares, axis=-1)

    def _view(self, sums: Array, squares: Array, first: int) -> View:
        r = first + np.arange(sums.shape[-1], dtype=float)
        gaps, diagonal = sums[:, None] - sums, np.arange(len(sums))
        own = squares[diagonal, diagonal if self.paired else 0]
        variances = np.maximum(own - sums * sums / r, 0) / (r - 1)
        if self.paired:
            pair_variances = np.maximum(squares - gaps * gaps / r, 0) / (r - 1)
        else:
            pair_variances = variances[:, None] + variances
        lead = gaps + (self._origins[:, None] - self._origins) * r
        return View(self._systems, r, lead, variances, pair_variances)

    def _commit(self, sums: Array, squares: Array, at: int) -> None:
        self.run.use((at + 1) * self.sampling.size)
        self.stage += at + 1
        self._sums = sums[..., at]
        self._squares = np.broadcast_to(squares[..., at], (len(sums), *self._sums.shape))

    def _record(self, view: View, at: int) -> None:
        run, systems, stage = self.run, view.systems, self.stage
        self.means[systems] = (self._sums / stage + self._origins[..., 0]).mean(axis=1)
        self.variances[systems] = view.variances[:, 0, at]

        self._spreads, run.horizon = view.pair_variances[..., at].max(axis=2), self._horizon
        if run.trace is not None:
            r, bounds = view.r[: at + 1], self.tests.bounds
            spread = view.pair_variances[:, :, 0, : at + 1]
            lead = view.lead[:, :, 0, : at + 1].copy()
            outer, inner = bounds.mean_outer(r, spread), bounds.mean_inner(r, spread)
            run.trace.append(Stretch(systems, r, lead, outer, inner))

    def _horizon(self) -> tuple[Array, bool]:
        """About when the systems still sampled must be decided, at their variances so far."""
        run, rivals = self.run, self._systems < self.run.k
        spreads = self._spreads[rivals][:, rivals]
        widest = float((spreads * ~np.eye(len(spreads), dtype=bool)).max(initial=0))
        # Where there is a standard, variances are tested only while it is sampled.
        variances_too = self._variances_too and (len(run.counts) == run.k or not rivals.all())
        stages = max(1.0, self.tests.last_stage(widest, variances_too) - self.stage)
        counts = run.counts.astype(float)
        counts[self._systems] += stages * self.sampling.size
        return counts, False
