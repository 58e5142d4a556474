"""The headings of a published table: which parameter each column and label holds."""

from collections.abc import Sequence
from typing import NamedTuple

from rsconstants.readers.published.entries import UNNAMED, Settings
from rsconstants.readers.sheet import Row


class Header(NamedTuple):
    """Columns of labels, and columns of values. `long` form has only one column of values."""

    row: Row
    labels: dict[int, str]
    """By column, the parameter that it holds, or UNNAMED."""
    heads: dict[int, Settings]
    """For each column of values, the parameters that its headings set, the lowest heading first."""
    long: bool = False
    remarks: tuple[int, ...] = ()
    """Columns whose heading says that they are no part of the table."""
    percent: frozenset[int] = frozenset()
    """Label columns whose heading says that they hold percentages."""

    @property
    def width(self) -> int:
        return max([self.needed, *(at + 1 for at in self.remarks)])

    @property
    def needed(self) -> int:
        """The width without remarks at the end. `labels` and `heads` are in order of column."""
        return max(next(reversed(self.labels), 0), next(reversed(self.heads))) + 1

    @property
    def start(self) -> int:
        """The first column of values."""
        return next(iter(self.heads))

    @property
    def across(self) -> list[str]:
        return list(dict.fromkeys(name for settings in self.heads.values() for name, _ in settings))

    @property
    def leading(self) -> list[str]:
        """The labels that stand before the values, or all those of long form."""
        return [name for at, name in self.labels.items() if self.long or at < self.start]

    @property
    def corner(self) -> str:
        """The name of the last leading label that has one."""
        return next((name for name in reversed(self.leading) if name != UNNAMED), UNNAMED)

    @property
    def is_bare(self) -> bool:
        """Whether none of its labels has a name."""
        return set(self.labels.values()) <= {UNNAMED}

    @property
    def lowest_headings(self) -> list[str]:
        """In a grid, the label just over each column of values."""
        return [settings[0][1] for settings in self.heads.values()]

    def heading(self, column: int) -> str:
        """In long form, the text over a column."""
        return self.row.cell(column - self.width + len(self.row.cells))

    def renamed(self, new: str, old: str = UNNAMED) -> "Header":
        """With `old` renamed to `new`, in the lowest heading of each column that has that name."""

        def rename(settings: Settings) -> Settings:
            for at, (name, text) in enumerate(settings):
                if name == old:
                    return (*settings[:at], (new, text), *settings[at + 1 :])
            return settings

        return self._replace(heads={at: rename(found) for at, found in self.heads.items()})

    def with_labels(self, names: Sequence[str]) -> "Header":
        """With these labels. The values move to follow them, in spaced text or if room is short."""
        moves = self.row.spans is not None or self.start < len(names)
        moved = self.shifted(len(names) - self.start if moves else 0)
        return moved._replace(labels=dict(enumerate(names, moved.start - len(names))))

    def shifted(self, by: int) -> "Header":
        return self._replace(
            labels={at + by: name for at, name in self.labels.items()},
            heads={at + by: found for at, found in self.heads.items()},
            remarks=tuple(at + by for at in self.remarks),
            percent=frozenset(at + by for at in self.percent),
        )
