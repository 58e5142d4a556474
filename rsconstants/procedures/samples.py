"""The statistics that `compare` works from, and what is worth saying of them."""

import numpy as np

from rsconstants._errors import DataError, DomainError
from rsconstants.constants.elements import list_of
from rsconstants.constants.families.dunnett import MOST_GROUPS
from rsconstants.constants.parameters import real, whole
from rsconstants.numerics.double import Array
from rsconstants.procedures.engine.intervals import Sample
from rsconstants.procedures.engine.triangle import MOST_PAIRED_SYSTEMS
from rsconstants.readers.observations.choices import Doubt
from rsconstants.readers.observations.found import Observations, Statistics
from rsconstants.readers.observations.names import likeness_to_any

SUMMARY = {
    "means": real(-1e100, 1e100, "In place of a file: each system's mean."),
    "sds": real(0, 1e100, "Their standard deviations, or one for all."),
    "sizes": whole(
        1, 10**9, "Their numbers of observations, or one for all. Also for a file of means."
    ),
}


def given(means: object, sds: object, sizes: object) -> Statistics:
    three = {"means": means, "sds": sds, "sizes": sizes}
    if missing := [name for name, values in three.items() if values is None]:
        raise DomainError(f"summary statistics need {' and '.join(missing)} too.")
    lists = {name: list_of(name, values, SUMMARY[name]) for name, values in three.items()}
    k = len(lists["means"])
    if k < 2 or not {len(lists["sds"]), len(lists["sizes"])} <= {1, k}:
        counts = ", ".join(f"{len(values)} {name}" for name, values in lists.items())
        raise DomainError(
            f"{counts} do not fit: give two or more means. Give the sds and the sizes once for "
            "each mean, or once for all."
        )
    labels = {
        name: [*map(str, keys())]
        for name, one in three.items()
        if (keys := getattr(one, "keys", None))
    }
    if len({tuple(one) for one in labels.values()}) > 1:
        raise DomainError(f"{' and '.join(labels)} have different labels: align them first.")
    names = labels.get("means", [str(at) for at in range(1, k + 1)])
    arrays = [np.broadcast_to(values, k) for values in lists.values()]
    return Statistics(names, arrays[2], arrays[0], arrays[1] ** 2, ["summary statistics, as given"])


def summarised(found: Observations) -> Statistics:
    if empty := [name for name, values in found.series.items() if not len(values)]:
        raise Doubt(f"system {empty[0]!r} has no observations.", drop_missing=True)
    sizes = np.array([len(values) for values in found.series.values()])
    means, variances = np.array([_moments(values) for values in found.series.values()]).T
    return Statistics(list(found.series), sizes, means, variances, found.notes)


def _moments(values: Array) -> tuple[float, float]:
    """The mean and variance. Measured from its first value, a constant has exactly no variance."""
    shifted = values - values[0]
    return values[0] + shifted.mean(), shifted.var(ddof=1) if len(values) > 1 else 0


def sample_of(found: Observations | Statistics, stats: Statistics, model: str) -> Sample:
    """Refuse what the model cannot take."""
    k, least, most = len(stats.names), int(stats.sizes.argmin()), int(stats.sizes.argmax())
    uneven = stats.sizes[least] < stats.sizes[most]
    limit = MOST_GROUPS if model == "pooled" and uneven else MOST_PAIRED_SYSTEMS
    if k > limit:
        raise DataError(f"{k:,} systems are too many: here the limit is {limit:,}.")
    if stats.sizes[most if model == "pooled" else least] < 2:
        way = " --model pooled takes it from the others." if uneven else ""
        name = stats.names[least]
        raise DataError(
            f"system {name!r} has one observation, and it takes two to show a variance."
            + (likeness_to_any(name, stats.names) or way)
        )
    if model != "paired":
        return Sample(stats.sizes, stats.variances, None)
    if isinstance(found, Statistics):
        raise DataError("the paired model needs the observations themselves, not their statistics.")
    if uneven:
        likeness = likeness_to_any(stats.names[least], stats.names)
        raise Doubt(
            f"the paired model needs the same replications of every system, but "
            f"{stats.names[least]!r} has {stats.sizes[least]} and {stats.names[most]!r} "
            f"has {stats.sizes[most]}.{likeness}",
            drop_missing=found.shared and not likeness,
        )
    return Sample(stats.sizes, stats.variances, np.array(list(found.series.values())))


def notes_of(found: Observations | Statistics, stats: Statistics, model: str) -> list[str]:
    notes, varying = [], stats.variances > 0
    if flat := [
        name
        for name, n, varies in zip(stats.names, stats.sizes, varying, strict=True)
        if n > 1 and not varies
    ]:
        who = f"{flat[0]!r} and {len(flat) - 1:,} more" if len(flat) > 1 else repr(flat[0])
        notes.append(
            f"The observations of {who} do not vary: check that each replication had its own seed."
        )
    if isinstance(found, Statistics):
        return notes
    if model == "paired" and not found.shared:
        notes.append(
            "The systems share no replication numbers: they were paired in the file's order."
        )
    if model != "paired" and found.shared and not np.ptp(stats.sizes) and varying.sum() > 1:
        rows = np.array(list(found.series.values()))[varying]
        correlation = _mean_correlation(rows)
        # Columns that were each sorted would seem correlated too.
        ordered = (np.diff(rows) >= 0).all() or (np.diff(rows) <= 0).all()
        if correlation > max(0.5, 2.5 / np.sqrt(rows.shape[1] * (len(rows) - 1))) and not ordered:
            notes.append(
                f"The systems' replications are strongly correlated ({correlation:.2f} on "
                "average), as under common random numbers. If so, --model paired is the right "
                "one, and gives narrower intervals."
            )
    return notes


def _mean_correlation(rows: Array) -> float:
    centred = rows - rows.mean(axis=1, keepdims=True)
    centred /= np.abs(centred).max(axis=1, keepdims=True)
    total = (centred / np.linalg.norm(centred, axis=1, keepdims=True)).sum(axis=0)
    return float((total @ total - len(rows)) / (len(rows) * (len(rows) - 1)))
