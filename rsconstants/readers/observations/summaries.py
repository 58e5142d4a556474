"""A file of summary statistics: a row for each system, with its size, mean and spread."""

import re
from collections.abc import Sequence

import numpy as np

from rsconstants._errors import DataError
from rsconstants.numerics.double import Array
from rsconstants.readers.observations import structure, words
from rsconstants.readers.observations.choices import Choices, Doubt
from rsconstants.readers.observations.design import Design, Role
from rsconstants.readers.observations.found import Statistics
from rsconstants.readers.observations.replications import counters_of
from rsconstants.readers.observations.structure import count_of, groups_of
from rsconstants.readers.observations.table import LARGEST, Column, Table, listed

_STATISTICS = {
    "mean": "mean|average|avg|xbar",
    "sd": "sd|s|std|stdev|stddev|(?:std?|standard) dev(?:iation)?",
    "variance": "var|variance|s2",
    "se": "se|sem|stderr|(?:std?|standard) err(?:or)?",
    "size": "n|size|count|nobs|reps|runs|replications(?: required| completed)?|"
    "(?:n|num|number of|no of) ?(?:reps|runs|obs|observations|replications|seeds|trials|folds|"
    "samples)",
}
_OTHER = re.compile(r".*\b(?:min|max|median|ci\d*|low(?:er)?|high|upper|half ?width|\d+%)(?:\b.*)?")
"""Statistics that are not used. They differ from row to row, but are not the systems' names."""
_MOST_COLUMNS, _MOST_SYSTEMS = 500, 100_000
"""A larger file is taken to hold observations, without a search of its headings."""
Statistic = tuple[str, str]
"""Which statistic, and of which response: `wait_mean` is the mean of wait."""


def _statistic_in(heading: str) -> Statistic | None:
    heading = words.words_of(heading).removeprefix("sample ")
    for form in ("()(?:{})", "(.+) (?:{})", "(?:{}) (?:of )?(.+)"):  # mean, wait mean, mean of wait
        for kind, spellings in _STATISTICS.items():
            if match := re.fullmatch(form.format(spellings), heading):
                return kind, match[1]
    return None


def _statistics(table: Table, choices: Choices) -> dict[Statistic, Column]:
    filled = [one for one in table.columns if one.is_numeric and one.missing.mean() < 0.5]
    found = {statistic: one for one in filled if (statistic := _statistic_in(one.name))}
    # Beside a bare "sd" and a size, the mean may be headed by the response's own name.
    if choices.response and ("sd", "") in found and (("size", "") in found or choices.sizes):
        response = table.find(choices.response)
        if response not in found.values():
            found.setdefault(("mean", ""), response)
    return found


def _spreads(statistics: dict[Statistic, Column]) -> dict[str, str]:
    """For each response that has a mean, the kind of its spread."""
    spreads = ("sd", "variance", "se")
    return {of: kind for kind, of in statistics if kind in spreads and ("mean", of) in statistics}


def design_of(table: Table, choices: Choices) -> Design | None:
    """The roles, if the file has a row of statistics for each system."""
    size = len(table.lines)
    if len(table.columns) > _MOST_COLUMNS or not 1 < size <= _MOST_SYSTEMS:
        return None
    _refuse_transposed(table.columns[0])
    statistics = _statistics(table, choices)
    sizes = statistics.get(("size", ""))
    if not _spreads(statistics) and not (sizes and sizes.numbers.min() > 1):
        return None
    by = [table.find(name) for name in choices.by]
    given = [table.find(name) for name in choices.system_column]
    keys = given or _keys(table, choices, statistics)
    if keys is None or (keys and count_of(groups_of([*by, *keys], size)) < size):
        return None
    roles = {one.at: Role.CONSTANT if one.count == 1 else Role.REMARK for one in table.columns}
    roles |= {one.at: Role.STATISTIC for one in statistics.values()}
    roles |= {one.at: Role.FACTOR for one in (*by, *keys)}
    return Design(table, roles, [one.at for one in keys])


def _refuse_transposed(first: Column) -> None:
    named = [text for text in first.texts[:20] if words.says(words.STATISTIC, text)]
    is_short_list = first.count == len(first.codes) < 20
    if is_short_list and len(named) > 2 and "mean" in map(str.lower, named):
        message = f"the file has a row for each statistic ({', '.join(named)}). Give --transpose."
        raise Doubt(message, transpose=True)


def _keys(
    table: Table, choices: Choices, statistics: dict[Statistic, Column]
) -> list[Column] | None:
    """The columns that name the systems. None if the rows are runs, with spreads of their own."""
    taken = [one for one in statistics.values() if one.title not in choices.by]
    counters = [one for one in counters_of(table, choices) if one not in taken]
    labels = _labels(table, choices, [*taken, *counters])
    for column in labels:
        if not column.is_numeric and column.count == len(table.lines):
            return [column]
    numbers_runs = not all(words.says(words.INDEX, one.name) for one in counters)
    if numbers_runs or not _spreads(statistics):
        return None

    factors = _factors(labels, taken)
    levels = groups_of(map(table.find, choices.by), len(table.lines))
    has_sizes = bool(choices.sizes) or ("size", "") in statistics
    if len(factors) > 1 and not has_sizes:
        return _plain_keys(factors, levels)
    files = [table.files] if table.files else []
    keys = structure.fewest([*factors, *files], levels) or counters[:1]
    return None if not keys and choices.response and labels else keys


def _labels(table: Table, choices: Choices, taken: Sequence[Column]) -> list[Column]:
    return [one for one in table.columns if one not in taken and _may_name(one, choices)]


def _factors(labels: Sequence[Column], statistics: Sequence[Column]) -> list[Column]:
    """Words, and the numbers that stand before the statistics. Later numbers are results."""
    first = min(one.at for one in statistics)
    return [one for one in labels if one.at < first or not one.is_numeric]


def _plain_keys(factors: Sequence[Column], levels: Array) -> list[Column] | None:
    """With no sizes, the rows may well be runs. Only plain factors show that they are not."""
    plain = [one for one in factors if one.is_name or one.is_setting]
    return structure.fewest(plain, levels) or None


def _may_name(column: Column, choices: Choices) -> bool:
    is_statistic = column.is_numeric and not column.recurs and words.says(_OTHER, column.name)
    is_set_aside = column.title in (*choices.by, *choices.ignore_column)
    return column.count > 1 and not is_statistic and not is_set_aside


def read(design: Design, choices: Choices) -> Statistics:
    table, statistics = design.table, _statistics(design.table, choices)
    names = design.systems()[1] if design.keys else [str(at + 1) for at in range(len(table.lines))]
    response = _response(statistics, choices)
    kind = _spreads(statistics)[response]
    mean, spread = statistics["mean", response], statistics[kind, response]
    size = statistics.get(("size", response), statistics.get(("size", "")))
    if size and size.at in design.keys:
        size = None

    sizes = _sizes(table, size, names, choices.sizes)
    spreads = _numbers(table, spread, names, spread.numbers >= 0, "a number, 0 or more")
    variances = {"variance": spreads, "sd": spreads**2, "se": spreads**2 * sizes}[kind]
    means = _numbers(table, mean, names, ~np.isnan(mean.numbers), "a finite number")
    source = "from --sizes" if choices.sizes or not size else f"in {size.title!r}"
    note = f"sizes {source}, means in {mean.title!r}, {kind} in {spread.title!r}"
    return Statistics(names, sizes, means, variances, [*table.notes, f"summary statistics: {note}"])


def _response(statistics: dict[Statistic, Column], choices: Choices) -> str:
    """The one whose statistics are used. --response may be its name, or the heading of its mean."""
    wanted = words.words_of(choices.response or "")
    every = {response: statistics["mean", response] for response in _spreads(statistics)}
    means = {
        response: mean
        for response, mean in every.items()
        if wanted in ("", response, words.words_of(mean.name))
    }
    if not means:
        what = repr(choices.response) if choices.response else "them"
        raise DataError(
            "the file has a row of means for each system, and no standard deviation or variance of "
            f"{what}. Export the replications themselves."
        )
    columns = list(means.values())
    if len(columns) > 1:
        raise Doubt(
            f"the file has statistics of several responses: name one of {listed(columns)} with "
            "--response.",
            response=columns[0].title,
        )
    return next(iter(means))


def _sizes(
    table: Table, column: Column | None, names: Sequence[str], given: Sequence[int]
) -> Array:
    if given:
        if len(given) not in (1, len(names)):
            raise DataError(
                f"--sizes has {len(given)} values for {len(names)} rows: give one, or one for each."
            )
        return np.broadcast_to(given, len(names))
    if not column:
        raise DataError(
            "the file has means and their spreads, but no column of sizes, such as n. Give the "
            "number of replications behind each mean with --sizes N."
        )
    numbers = column.numbers
    allowed = (numbers >= 1) & (numbers <= 1e9) & (numbers == np.floor(numbers))
    return _numbers(table, column, names, allowed, "a whole number from 1 to 1e9").astype(np.int64)


def _numbers(
    table: Table, column: Column, names: Sequence[str], allowed: Array, kind: str
) -> Array:
    table.require_readable(column)
    usable = allowed & (np.abs(column.numbers) <= LARGEST)
    if not usable.all():
        row = int(usable.argmin())
        place = table.place(row, column)
        raise DataError(f"{place} (system {names[row]!r}) is {column.text(row)!r}, not {kind}.")
    return column.numbers
