"""What a procedure decided."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from rsconstants.output.tables import wrapped


@dataclass(frozen=True)
class Result:
    """The outcome of a run. Systems are numbered from 0; `print` gives a table."""

    procedure: str
    selected: tuple[int, ...]
    counts: tuple[int, ...]
    """Observations used, for each system."""
    means: tuple[Any, ...]
    """The estimates that decided, in the data's own units. For QBS, a tuple for each system."""
    constants: dict[str, float]
    eliminated_at: tuple[int | None, ...]
    """How many observations a system had when it was eliminated, or None if it never was."""
    guarantee: str
    surplus: tuple[int, ...]
    """Observations drawn because of `block`, and not used."""
    mcb: tuple[tuple[float, float], ...] | None = None
    """Simultaneous intervals for each mean less the best of the others."""
    pairs: dict[tuple[int, int], str] = field(default_factory=dict)
    """Each pair of selected systems, as "equal" or "nondominant" (MVS, CMVS and RAMS)."""
    variances: tuple[float, ...] | None = None
    """The estimates that decided (MVS and CMVS)."""
    standard_count: int = 0
    """Observations used of CMVS's standard."""
    standard_surplus: int = 0
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return describe(self, [str(system) for system in range(len(self.counts))])


def printable(name: str) -> str:
    """A name with its control characters spelled out."""
    return "".join(mark if mark.isprintable() else repr(mark)[1:-1] for mark in name)


def table(columns: dict[str, Sequence[Any]]) -> str:
    """The columns that have something in them, the first to the left and the rest to the right."""
    from tabulate import tabulate

    kept = {
        title: ["" if cell is None else str(cell) for cell in cells]
        for title, cells in columns.items()
        if any(cell is not None for cell in cells)
    }
    return tabulate(
        kept, "keys", disable_numparse=True, colalign=["left"] + ["right"] * (len(kept) - 1)
    )


def _digits(values: Sequence[float]) -> int:
    """Six significant digits, and more where the values differ only far down."""
    spread, size = max(values) - min(values), max(map(abs, values))
    return min(15, max(6, 3 + len(str(int(min(size / spread, 1e15)))))) if spread else 6


def describe(result: Result, names: Sequence[str]) -> str:
    names = [printable(name) for name in names]
    means = [mean if isinstance(mean, tuple) else (mean,) for mean in result.means]
    digits, chosen = _digits([value for mean in means for value in mean]), set(result.selected)
    columns: dict[str, Sequence[Any]] = {
        "system": names,
        "observations": result.counts,
        "estimate": [", ".join(f"{value:#.{digits}g}" for value in mean) for mean in means],
        "variance": [f"{variance:#.6g}" for variance in result.variances or ()],
        "eliminated at": result.eliminated_at,
        "MCB interval": [f"[{low:.6g}, {high:.6g}]" for low, high in result.mcb or ()],
        "selected": ["yes" if system in chosen else None for system in range(len(names))],
    }
    verdict = (
        ", ".join(names[system] for system in result.selected) or "none: no system is feasible"
    )
    lines = [
        f"{result.procedure} selected {verdict}",
        wrapped(result.guarantee),
        "",
        table(columns),
        "",
    ]
    lines += [f"{names[i]} and {names[j]} are {word}." for (i, j), word in result.pairs.items()]
    lines.append(
        "Constants: "
        + ", ".join(f"{name} = {value:.6g}" for name, value in result.constants.items())
    )
    total = f"Observations: {sum(result.counts) + result.standard_count:,}"
    total += f", {result.standard_count:,} of them of the standard" if result.standard_count else ""
    surplus = sum(result.surplus) + result.standard_surplus
    total += f"; {surplus:,} more were drawn and not used" if surplus else ""
    return "\n".join([*lines, total, *result.notes])
