"""Recognise the header of a grid: a function for each shape that books and programs use."""

import re
from collections.abc import Mapping, Sequence

from rsconstants.readers.notation import is_count, is_value, looks_numeric
from rsconstants.readers.published.candidate import REMARK, Candidate, percent_columns
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNNAMED, Settings
from rsconstants.readers.published.header import Header
from rsconstants.readers.published.request import TWIN
from rsconstants.readers.sheet import line_up

_MOST_LABELS = 4
"""The most columns of labels beside a grid. More words before the headings make a sentence."""
_LIKE_A_VALUE = re.compile(r"[1-9]\d?[.,]\d\d+")


def of_settings(candidate: Candidate) -> Header | None:
    """`n0   k = 2   k = 3`, or `n0   k = 2   3   4`."""
    words, filled, after = candidate.dialect.words, candidate.filled, candidate.after
    heads = {at: tuple(found) for at, text in filled.items() if (found := words.sets(text))}
    if not heads or not (any(map(is_value, after)) or all(map(words.exact, after))):
        return None
    heads = _with_other_headings(candidate, heads)
    names = {settings[0][0] for settings in heads.values()}
    if len(names) != 1 or _is_title(candidate, heads) or _spans_next_row(candidate, heads):
        return None
    return _grid(candidate, heads)


def _with_other_headings(candidate: Candidate, heads: dict[int, Settings]) -> dict[int, Settings]:
    """Take in the 3 and 4 of `k = 2   3   4`. Empty if the cells that set nothing do not fit."""
    start, end = min(heads), _end(candidate, max(heads))
    rest = {at: text for at, text in candidate.filled.items() if start < at < end}
    rest = {at: text for at, text in rest.items() if at not in heads}
    if not rest:
        return heads
    if len(heads) > 1 or not all(map(looks_numeric, rest.values())):
        are_remarks = end <= max(heads) + 1 and _are_beside(candidate, list(rest.values()))
        return heads if are_remarks else {}
    name, first = heads[start][0]
    runs_down = candidate.current is not None and name in candidate.current.labels.values()
    are_labels = candidate.are_counts([first, *rest.values()]) and not runs_down
    if not candidate.before(start) and not are_labels:
        return {}  # A row of data that starts with its own label, as in `n0 = 10   2.6   3.1`.
    return heads | {at: ((name, text),) for at, text in rest.items()}


def _is_title(candidate: Candidate, heads: Mapping[int, Settings]) -> bool:
    """Whether what stands before the settings is a title's words, and no names of labels."""
    words, before = candidate.dialect.words, candidate.before(min(heads))
    is_sentence = len(before) > _MOST_LABELS and not all(map(words.exact, before))
    if is_sentence or any(map(is_value, before)):
        return True
    return len(heads) == 1 and not (before and all(map(words.name, before)))


def _spans_next_row(candidate: Candidate, heads: Mapping[int, Settings]) -> bool:
    """Whether each setting stands over several headings of the next row."""
    below = [text for text in candidate.after if looks_numeric(text)]
    has_corner = bool(candidate.before(min(heads)))
    return not has_corner and len(below) >= 2 * len(heads) and candidate.are_counts(below)


def of_numbers(candidate: Candidate) -> Header | None:
    """`df \\ k   2   3   4`, or the numbers alone."""
    heads, current = _last_run_of_values(candidate), candidate.current
    if not heads:
        return None
    before, texts = candidate.before(min(heads)), list(heads.values())
    if len(before) > _MOST_LABELS or any(map(is_value, before)):
        return None
    is_header = _is_header_by_its_names(candidate, heads)
    if is_header is not None:
        return _unnamed_grid(candidate, heads) if is_header else None
    if current and _is_short_row(candidate, current, heads):
        return None
    if current and _continues(candidate, current, heads):
        return _unnamed_grid(candidate, heads)
    if not before and _has_number_for_corner(candidate, texts):
        del heads[min(heads)]
        return None if current else _unnamed_grid(candidate, heads)
    if current and not candidate.are_counts(texts):
        return None
    return _unnamed_grid(candidate, heads) if _has_unknown_corner(candidate, heads) else None


def _last_run_of_values(candidate: Candidate) -> dict[int, str]:
    """By column. Only the headings of labels and remarks may follow the run."""
    filled = candidate.filled
    end = _end(candidate, max((at for at, text in filled.items() if is_value(text)), default=-1))
    start = max((at for at, text in filled.items() if at < end and not is_value(text)), default=-1)
    return {at: text for at, text in filled.items() if start < at < end}


def _is_header_by_its_names(candidate: Candidate, heads: Mapping[int, str]) -> bool | None:
    """Judge the numbers by the parameters that are named beside them. None if none is named."""
    words, current, after = candidate.dialect.words, candidate.current, candidate.after
    before = candidate.before(min(heads))
    if any(map(words.corner, before)):
        return True
    names = [None if words.sets(text) else words.name(text) for text in before]
    is_as_wide = len(after) == len(candidate.filled)
    if not any(names) and any(map(words.exact, candidate.beyond(max(heads)))):
        return len(heads) > 1 and is_as_wide and candidate.are_counts(list(heads.values()))
    if not names or not all(names) or "value" in names:
        return None
    # `alpha ; 0.05` is a title, unless one column of values follows.
    heads_a_column = is_as_wide and all(map(is_value, after))
    has_same_labels = not current or names == list(current.labels.values())
    return len(heads) > 1 or (heads_a_column and has_same_labels)


def _is_short_row(candidate: Candidate, current: Header, heads: Mapping[int, str]) -> bool:
    """Whether it is a row of data with no values, or one whose values are on the next line."""
    if not candidate.before(min(heads)) and _has_only_labels(candidate, current):
        return True
    after = candidate.after
    return len(after) > len(heads) and _is_like_values(after[:1], candidate.dialect)


def _has_only_labels(candidate: Candidate, current: Header) -> bool:
    """Whether the row has all the header's labels, and no values but the bounds 0 and inf."""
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
    repeats = len(texts) == len(current.heads) and texts == current.lowest_headings
    return repeats or (1 < len(texts) <= len(current.heads) and candidate.are_counts(texts))


def _has_number_for_corner(candidate: Candidate, texts: Sequence[str]) -> bool:
    """`0 2 3 4` over `5 2.57 3.03 3.29`: an array of numbers cannot leave its corner empty."""
    after = candidate.after
    return (
        len(texts) == len(after) > 2
        and min(candidate.filled) == 0
        and candidate.are_counts([*texts, after[0]])
        and all(map(candidate.dialect.may_be_value, after[1:]))
    )


def _is_like_values(texts: Sequence[str], dialect: Dialect) -> bool:
    """Whether half or more are written like 2.57, as values are and labels are not."""
    like = sum(_LIKE_A_VALUE.fullmatch(text) is not None for text in texts)
    return not dialect.constant.whole and 2 * like >= len(texts)


def _has_unknown_corner(candidate: Candidate, heads: Mapping[int, str]) -> bool:
    """With no known name beside them, numbers are headings if they look like labels over data."""
    texts = list(heads.values())
    if len(heads) < 2 or _is_like_values(texts, candidate.dialect):
        return False
    # In spaced text, a sentence may end in two numbers. Three whole numbers are seldom a sentence.
    is_sentence = candidate.row.spans is not None and len(candidate.before(min(heads))) > 2
    if is_sentence and not (candidate.are_counts(texts) and len(heads) > 2):
        return False
    names_follow = all(map(candidate.dialect.words.name, candidate.after))
    return names_follow or _stands_over_data(candidate, heads)


def _stands_over_data(candidate: Candidate, heads: Mapping[int, str]) -> bool:
    """Whether the next row is mostly values, and is as wide as the headings and a few labels."""
    after, is_first = candidate.after, candidate.current is None
    labels = len(after) - len(heads)
    is_as_wide = (
        0 < labels < _MOST_LABELS
        or (is_first and min(heads) > 0)
        or (labels == 0 and candidate.are_counts(list(heads.values())))
    )
    has_values = any(map(candidate.dialect.may_be_value, after)) or (is_first and labels > 0)
    return is_as_wide and has_values and 2 * sum(map(is_value, after)) > len(after)


def of_placeholders(candidate: Candidate) -> Header | None:
    """`V1, V2, V3`: what R calls columns that have no names."""
    heads = candidate.filled
    if len(heads) < 2 or not all(re.fullmatch(r"V\d+", text) for text in heads.values()):
        return None
    return _unnamed_grid(candidate, heads)


def _end(candidate: Candidate, last: int) -> int:
    """Where the headings stop, leaving out labels and remarks that follow the one at `last`."""
    rest = candidate.beyond(last)
    beside = all(map(REMARK.fullmatch, rest)) or _are_beside(candidate, rest)
    return last + 1 if beside else len(candidate.row.cells)


def _are_beside(candidate: Candidate, texts: Sequence[str]) -> bool:
    """Whether these texts head labels or remarks beside a grid, and are not a sentence."""
    words, cells = candidate.dialect.words, list(candidate.filled.values())
    unknown = [text for text in texts if not (words.name(text) or REMARK.fullmatch(text))]
    if any(re.search(r"\d", text) or is_value(text) for text in unknown):
        return False
    named = words.name(cells[0]) or words.corner(cells[0])
    if candidate.row.spans is None:
        return bool(named) or len(unknown) < len(texts)
    # In spaced text, the next row must have a number under every known heading. The heading of a
    # remark may have up to three unknown words. More are taken for a sentence.
    numbers, headings = sum(map(is_value, candidate.after)), len(cells) - len(unknown)
    return numbers >= headings > 2 and (not unknown or (bool(named) and len(unknown) <= 3))


def _unnamed_grid(candidate: Candidate, heads: Mapping[int, str]) -> Header:
    return _grid(candidate, {at: ((UNNAMED, text),) for at, text in heads.items()})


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
    return Header(row, labels, heads, False, remarks, percent_columns(row, labels)).renamed(across)
