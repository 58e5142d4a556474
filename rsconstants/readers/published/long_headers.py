"""Recognise the header of long form: a name for each column, such as `k, n0, pstar, value`."""

from collections.abc import Mapping

from rsconstants.readers.notation import is_value
from rsconstants.readers.published.candidate import REMARK, Candidate, percent_columns
from rsconstants.readers.published.entries import UNNAMED
from rsconstants.readers.published.header import Header
from rsconstants.readers.sheet import Row

Names = Mapping[int, str | None]
"""By column, the parameter that its heading means, or "value". None if the heading is unknown."""


def of_names(candidate: Candidate) -> Header | None:
    """None if the names only describe the parts of a header on the next line."""
    words, after, row = candidate.dialect.words, candidate.after, candidate.row
    texts = list(candidate.filled.values())
    if len(texts) < 2 or any(map(is_value, texts)) or any(map(words.sets, texts)):
        return None
    names = {at: words.name(text) for at, text in candidate.filled.items()}
    # A row of long form may have remarks, so a third of its cells are enough.
    data_follow = 3 * sum(map(is_value, after)) >= len(after)
    if "value" in names.values():
        is_header = data_follow or all(map(words.exact, texts))
        return _header(row, names, len(after)) if is_header else None
    header_follows = candidate.are_counts(after) or words.name(after[0]) or words.corner(after[0])
    if header_follows or not data_follow:
        return None
    if all(names.values()) and _has_unheaded_value(candidate):
        names[len(row.cells)] = "value"
        row = row._replace(cells=[*row.cells, "value"])
    return _header(row, names, len(after))


def _has_unheaded_value(candidate: Candidate) -> bool:
    """As pandas prints a series: only the labels are named."""
    after = candidate.after
    return (
        len(after) == len(candidate.row.cells) + 1
        and all(map(is_value, after))
        and all(map(candidate.dialect.words.exact, candidate.filled.values()))
        and candidate.dialect.may_be_value(after[-1])
    )


def _header(row: Row, names: Names, width_below: int) -> Header | None:
    """If several columns may hold the values, all are kept, and --value-column must choose."""
    labels = _label_columns(names)
    values = [at for at, name in names.items() if name == "value"]
    unknown = [at for at, name in names.items() if not name and not REMARK.fullmatch(row.cells[at])]
    if not values and not unknown and "constant" in labels.values():
        values = [at for at, name in labels.items() if name == "constant"]
        del labels[values[0]]
    heads = [at for at in values if row.cells[at].lower() == "value"] or values or unknown
    if not labels or not heads or (row.spans and _is_sentence(names, unknown, width_below)):
        return None
    labels |= dict.fromkeys(set(unknown).difference(heads), UNNAMED)
    remarks = tuple(set(names).difference(labels, heads))
    labels = dict(sorted(labels.items()))
    percent = percent_columns(row, labels)
    return Header(row, labels, dict.fromkeys(heads, ()), True, remarks, percent)


def _label_columns(names: Names) -> dict[int, str]:
    """Of two columns with one name, only the first keeps the name."""
    labels: dict[int, str] = {}
    for at, name in names.items():
        if name and name != "value":
            labels[at] = UNNAMED if name in labels.values() else name
    return labels


def _is_sentence(names: Names, unknown: list[int], width_below: int) -> bool:
    """Whether a line of spaced text is prose that happens to name some parameters."""
    if len(unknown) < 2:
        return False
    labels = len(_label_columns(names))
    fits_the_data = width_below - len(names) in (0, 1) and 2 * labels >= len(names)
    starts_with_names = "value" in names.values() and labels > 1 and unknown[0] > labels
    return not (fits_the_data or starts_with_names)
