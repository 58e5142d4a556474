"""Recognise a row as a header: one small function for each shape that books and programs use."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rsconstants.readers.conventions import INDEX_NAMES, REMARK_NAMES
from rsconstants.readers.notation import is_count, is_value, looks_numeric
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNNAMED, Settings
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.request import TWIN
from rsconstants.readers.sheet import Row, line_up

_MOST_LABELS = 4
REMARK = re.compile(
    rf"(?:{REMARK_NAMES}|references?)(?: ?\d)?|error|source|{INDEX_NAMES}|id|#", re.IGNORECASE
)
_LIKE_A_VALUE = re.compile(r"[1-9]\d?[.,]\d\d+")


class Candidate(NamedTuple):
    """A row that may be a header, with what surrounds it."""

    row: Row
    filled: Mapping[int, str]
    """Its cells that are not empty, by column."""
    after: Sequence[str]
    """Those of the next row."""
    current: Header | None
    dialect: Dialect

    def counts(self, texts: Sequence[str]) -> bool:
        """Whether these are whole numbers, where the constant is not."""
        return not self.dialect.constant.whole and all(map(is_count, texts))

    def before(self, column: int) -> list[str]:
        return [text for at, text in self.filled.items() if at < column]


def recognise(candidate: Candidate) -> Header | None:
    row = candidate.row
    # In source code, a row with a key is data, unless it is a list of labels: `k = c(2, 3)`.
    if not candidate.after:
        return None
    if row.keys:
        key = row.cell(row.keys - 1)
        if (is_value(key) and key != "0") or not candidate.counts(row.cells[row.keys :]):
            return None
    return next(filter(None, (one(candidate) for one in _RECOGNISERS)), None)


def _of_settings(candidate: Candidate) -> Header | None:
    """`n0   k = 2   k = 3`, or `n0   k = 2   3   4`."""
    words, filled, after = candidate.dialect.words, candidate.filled, candidate.after
    heads = {at: tuple(found) for at, text in filled.items() if (found := words.sets(text))}
    if not heads or not (any(map(is_value, after)) or all(map(words.exact, after))):
        return None
    start, name = min(heads), heads[min(heads)][0][0]
    before, end = candidate.before(start), _end(candidate, max(heads))
    rest = {at: text for at, text in filled.items() if start < at < end and at not in heads}
    if len(heads) == 1 and rest and all(map(looks_numeric, rest.values())):
        down = candidate.current.labels.values() if candidate.current else ()
        labels = candidate.counts([heads[start][0][1], *rest.values()]) and name not in down
        if not before and not labels:
            return None  # A row that names itself.
        heads |= {at: ((name, text),) for at, text in rest.items()}
    elif rest and (end > max(heads) + 1 or not _are_beside(candidate, list(rest.values()))):
        return None
    if any(found[0][0] != name for found in heads.values()):
        return None
    wordy = len(before) > _MOST_LABELS and not all(map(words.exact, before))
    if wordy or any(map(is_value, before)):
        return None
    if len(heads) == 1 and not (before and all(map(words.name, before))):
        return None  # A title.
    below = [text for text in after if looks_numeric(text)]
    if not before and len(below) >= 2 * len(heads) and candidate.counts(below):
        return None  # These headings span those of the next row.
    return _grid(candidate, heads)


def _of_numbers(candidate: Candidate) -> Header | None:
    """`df \\ k   2   3   4`, or the numbers alone."""
    words, filled, current = candidate.dialect.words, candidate.filled, candidate.current
    end = _end(candidate, max((at for at, text in filled.items() if is_value(text)), default=-1))
    start = max((at for at, text in filled.items() if at < end and not is_value(text)), default=-1)
    heads = {at: text for at, text in filled.items() if start < at < end}
    before = candidate.before(start + 1)
    if not heads or len(before) > _MOST_LABELS or any(map(is_value, before)):
        return None
    names = [None if words.sets(text) else words.name(text) for text in before]
    texts, after = list(heads.values()), candidate.after
    later = [text for at, text in filled.items() if at >= end and words.exact(text)]
    if any(map(words.corner, before)):
        fits = True
    elif later and not any(names):
        fits = len(heads) > 1 and len(after) == len(filled) and candidate.counts(texts)
    elif names and all(names) and "value" not in names:
        # `alpha ; 0.05` is a title, unless one column of values follows.
        column = len(after) == len(filled) and all(map(is_value, after))
        fits = len(heads) > 1 or (column and (not current or names == [*current.labels.values()]))
    elif current and not before and _has_only_labels(candidate, current):
        fits = False  # A row whose cells do not exist, or are bounds that nothing passes.
    elif current and len(after) > len(heads) and _is_like_values(after[:1], candidate.dialect):
        fits = False  # The start of a row that is broken over two lines.
    elif current and _continues(candidate, current, heads):
        fits = True
    elif not before and _has_number_for_corner(candidate, texts):
        fits = not current
        heads.pop(min(heads))
    else:
        fits = (not current or candidate.counts(texts)) and _has_unknown_corner(candidate, heads)
    return (
        _grid(candidate, {at: ((UNNAMED, text),) for at, text in heads.items()}) if fits else None
    )


def _has_only_labels(candidate: Candidate, current: Header) -> bool:
    """Whether the row has each named label of the header, and beside them at most 0 and inf."""
    row, above, labels = candidate.row, current.row.spans, [*current.labels]
    rest = {text for at, text in candidate.filled.items() if at not in labels}
    if not labels or UNNAMED in current.labels.values() or rest - {"0", "inf"}:
        return False
    if row.spans and above:
        return line_up(row.spans[: len(labels)], above) == labels
    return all(at in candidate.filled for at in labels)


def _continues(candidate: Candidate, current: Header, heads: Mapping[int, str]) -> bool:
    """Whether bare numbers repeat the last header, or carry it on to more columns."""
    if current.long or (
        candidate.row.spans is None and min(heads) <= max(current.labels, default=0)
    ):
        return False
    texts = list(heads.values())
    before = (found[0][1] for found in current.heads.values())
    repeats = len(texts) == len(current.heads) and texts == list(before)
    return repeats or (1 < len(texts) <= len(current.heads) and candidate.counts(texts))


def _has_number_for_corner(candidate: Candidate, texts: Sequence[str]) -> bool:
    """`0  2  3  4` over `5  2.57  3.03  3.29`, as an array of numbers must have it."""
    after = candidate.after
    return (
        len(texts) == len(after) > 2
        and min(candidate.filled) == 0
        and candidate.counts([*texts, after[0]])
        and all(map(candidate.dialect.may_be_value, after[1:]))
    )


def _is_like_values(texts: Sequence[str], dialect: Dialect) -> bool:
    like = sum(_LIKE_A_VALUE.fullmatch(text) is not None for text in texts)
    return not dialect.constant.whole and 2 * like >= len(texts)


def _has_unknown_corner(candidate: Candidate, heads: Mapping[int, str]) -> bool:
    """Then the numbers must look like labels, and the data below be about as wide."""
    after, dialect, texts = candidate.after, candidate.dialect, list(heads.values())
    counts, spare, first = candidate.counts(texts), len(after) - len(heads), not candidate.current
    wordy = candidate.row.spans is not None and len(candidate.before(min(heads))) > 2
    if (
        len(heads) < 2
        or (wordy and not (counts and len(heads) > 2))
        or _is_like_values(texts, dialect)
    ):
        return False
    if all(map(dialect.words.name, after)):
        return True
    wide = 0 < spare < _MOST_LABELS or (first and min(heads) > 0) or (counts and not spare)
    valued = any(map(dialect.may_be_value, after)) or (first and spare > 0)
    return wide and valued and 2 * sum(map(is_value, after)) > len(after)


def _of_names(candidate: Candidate) -> Header | None:
    """`k, n0, pstar, value`, unless it only names the parts of a header on the next line."""
    words, after = candidate.dialect.words, candidate.after
    texts = list(candidate.filled.values())
    if len(texts) < 2 or any(map(is_value, texts)) or any(map(words.sets, texts)):
        return None
    names = {at: words.name(text) for at, text in candidate.filled.items()}
    valued = "value" in names.values()
    beyond_doubt = valued and all(map(words.exact, texts))
    if not beyond_doubt and 3 * sum(map(is_value, after)) < len(after):
        return None
    headed = candidate.counts(after) or words.name(after[0]) or words.corner(after[0])
    if headed and not valued:
        return None
    if not valued and all(names.values()) and _has_unheaded_value(candidate):
        row = candidate.row._replace(cells=[*candidate.row.cells, "value"])
        return _long(row, names | {len(candidate.row.cells): "value"}, len(after))
    return _long(candidate.row, names, len(after))


def _has_unheaded_value(candidate: Candidate) -> bool:
    """As pandas prints a series: only the labels are named."""
    after = candidate.after
    return (
        len(after) == len(candidate.row.cells) + 1
        and all(map(is_value, after))
        and all(map(candidate.dialect.words.exact, candidate.filled.values()))
        and candidate.dialect.may_be_value(after[-1])
    )


def _of_placeholders(candidate: Candidate) -> Header | None:
    """`V1, V2, V3`: what R calls columns that have no names."""
    heads = {at: text for at, text in candidate.filled.items() if re.fullmatch(r"V\d+", text)}
    if len(heads) < 2 or len(heads) < len(candidate.filled):
        return None
    return _grid(candidate, {at: ((UNNAMED, text),) for at, text in heads.items()})


_RECOGNISERS = (_of_settings, _of_numbers, _of_placeholders, _of_names)


def _end(candidate: Candidate, last: int) -> int:
    """Where the headings stop, leaving out labels and remarks that follow the one at `last`."""
    rest = [text for at, text in candidate.filled.items() if at > last]
    beside = all(map(REMARK.fullmatch, rest)) or _are_beside(candidate, rest)
    return last + 1 if beside else len(candidate.row.cells)


def _are_beside(candidate: Candidate, texts: Sequence[str]) -> bool:
    """Whether these head labels or remarks beside a grid's values, and are no sentence."""
    words, cells = candidate.dialect.words, list(candidate.filled.values())
    unknown = [text for text in texts if not (words.name(text) or REMARK.fullmatch(text))]
    if any(re.search(r"\d", text) or is_value(text) for text in unknown):
        return False
    named = words.name(cells[0]) or words.corner(cells[0])
    if candidate.row.spans is None:
        return bool(named) or len(unknown) < len(texts)
    # In spaced text, the next row must have a number under every other heading.
    numbers, headings = sum(map(is_value, candidate.after)), len(cells) - len(unknown)
    return numbers >= headings > 2 and (not unknown or (bool(named) and len(unknown) <= 3))


def _percent(row: Row, labels: Mapping[int, str]) -> frozenset[int]:
    return frozenset(at for at in labels if "%" in row.cells[at])


def _grid(candidate: Candidate, heads: dict[int, Settings]) -> Header:
    """The header whose columns of values are `heads`; the other cells name the labels."""
    row, words = candidate.row, candidate.dialect.words
    labels, across = {}, UNNAMED
    for at, text in enumerate(row.cells[: min(heads)]):
        if corner := words.corner(text):
            text, across = corner[0], words.name(corner[1]) or UNNAMED
        labels[at] = words.name(text) or UNNAMED
    first, last = min(heads), max(heads)
    taken = {across, *labels.values(), *dict(heads[first]), "value", "constant"}
    for at, text in candidate.filled.items():
        name = words.name(text) if at > first and at not in heads else None
        if name and taken.isdisjoint((name, TWIN.get(name))):
            labels[at] = name
            taken.add(name)
    remarks = tuple(at for at in candidate.filled if at > last and at not in labels)
    if len(remarks) == 1 and not labels and is_count(candidate.after[-1]):
        labels, remarks = {remarks[0]: UNNAMED}, ()  # The only labels stand after the values.
    return Header(row, labels, heads, False, remarks, _percent(row, labels)).renamed(across)


def _long(row: Row, names: Mapping[int, str | None], below: int) -> Header | None:
    """Where several columns may hold the values, each is a head, and the flags must choose."""
    labels: dict[int, str] = {}
    for at, name in names.items():
        if name and name != "value":
            labels[at] = UNNAMED if name in labels.values() else name
    values = [at for at, name in names.items() if name == "value"]
    unknown = [at for at, name in names.items() if not name and not REMARK.fullmatch(row.cells[at])]
    exact = [at for at in values if row.cells[at].lower() == "value"]
    if not values and not unknown and "constant" in labels.values():
        values = [at for at, name in labels.items() if name == "constant"]
        labels.pop(values[0])
    heads = exact or values or unknown
    like_a_header = below - len(names) in (0, 1) and 2 * len(labels) >= len(names)
    like_a_header |= bool(values) and len(labels) > 1 and min(unknown, default=0) > len(labels)
    sentence = row.spans and len(unknown) > 1 and not like_a_header
    if not labels or not heads or sentence:
        return None
    labels |= dict.fromkeys(set(unknown).difference(heads), UNNAMED)
    remarks = tuple(set(names).difference(labels, heads))
    labels = dict(sorted(labels.items()))
    return Header(row, labels, dict.fromkeys(heads, ()), True, remarks, _percent(row, labels))
