"""A table as places in a file's numbers: each cell is at its row's anchor plus its column's offset.

That holds for nested and flat arrays, text, keyed values and sorted long form alike, wherever the
lines break. Columns differ in one parameter. Rows differ in all the others, and may interleave.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rsconstants.matching.labels import AXES, DF, K, Point, Spelling
from rsconstants.matching.numbers import Numbers
from rsconstants.matching.surfaces import Surface
from rsconstants.numerics.double import Array


class Line(NamedTuple):
    """The labels of one row. Its point is 0 on the axis that the columns run along."""

    surface: Surface
    point: Point

    def at(self, axis: int, label: float) -> "Line":
        k, df, alpha = (label if one == axis else self.point[one] for one in AXES)
        return Line(self.surface, (k, df, alpha))


class Lattice(NamedTuple):
    axis: int
    scale: float
    columns: Mapping[int, float]
    """Each column's label on the `axis`, by its offset, in order."""
    rows: Mapping[int, Line]
    """Each row's labels, by its anchor, in order."""
    spelling: Spelling = Spelling()

    @property
    def offsets(self) -> Array:
        return np.array(list(self.columns))

    @property
    def anchors(self) -> Array:
        return np.array(list(self.rows))

    @property
    def positions(self) -> Array:
        positions: Array = self.anchors[:, None] + self.offsets
        return positions

    @property
    def main_axis(self) -> int:
        """The axis that most tables vary from row to row: df if k runs across, and otherwise k."""
        return DF if self.axis == K else K

    def plane_of(self, line: Line) -> Line:
        """A row's labels without that on the main axis: usually a variant and a level."""
        return line.at(self.main_axis, 0)

    def values(self, lines: Sequence[Line], labels: Sequence[float]) -> Array:
        """What the table would print in these rows and columns."""
        values = np.empty((len(lines), len(labels)))
        for surface in {line.surface for line in lines}:
            rows = [at for at, line in enumerate(lines) if line.surface is surface]
            points = list(np.array([lines[at].point for at in rows]).T[:, :, None])
            points[self.axis] = np.array(labels, dtype=float)
            values[rows] = surface.at(*points)
        return self.scale * values

    def true(self) -> Array:
        return self.values(list(self.rows.values()), list(self.columns.values()))


def labels_between(numbers: Numbers, start: int, stop: int) -> frozenset[float]:
    """The numbers at these positions that are written as labels are."""
    start, stop = max(0, start), max(0, stop)
    return frozenset(numbers.values[start:stop][~numbers.like_values[start:stop]].tolist())


def usual_gap(places: Sequence[int]) -> int:
    gaps, counts = np.unique(np.diff(places), return_counts=True)
    return int(gaps[counts.argmax()]) if len(gaps) else 1
