"""Give entries the labels that are in the flags and not in the file.

Entries that the file does not tell apart take the labels in turn. This one rule serves for a
missing header, for missing row labels, and for blocks without titles.
"""

import itertools
from collections import defaultdict
from collections.abc import Sequence

from rsconstants.constants.case import show
from rsconstants.readers.notation import looks_numeric
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import UNNAMED, Entry, Setting, Unclear, Unplaced
from rsconstants.readers.published.request import TWIN, Request


def unprinted_lists(entries: Sequence[Entry], request: Request) -> list[str]:
    """The lists whose labels the file does not print. One title is not a list of labels."""
    if not request.lists:
        return []
    printed = {name for entry in entries for name, _ in entry.own}
    titles = {one for titles in {entry.titles for entry in entries} for one in titles}
    names = [name for name, _ in titles]
    printed |= {name for name in names if names.count(name) > 1}
    found = [
        name
        for name in request.axes
        if name in request.lists and printed.isdisjoint((name, TWIN.get(name)))
    ]
    if len(loose := [name for name in found if name in request.loose]) > 1:
        raise Unclear(
            f"the flags do not say which of {' and '.join(loose)} runs down, and which across."
        )
    return found


def with_mended_labels(
    entries: Sequence[Entry], request: Request, dialect: Dialect
) -> Sequence[Entry]:
    """Mend a label that is no number, such as a garbled ∞, if most labels match a flag's list."""
    repairs: dict[Setting, Setting] = {}
    for name, labels in request.lists.items():
        texts = list(dict.fromkeys(text for one in entries for key, text in one.own if key == name))
        pairs = list(zip(texts, labels, strict=False))
        garbled = {text: one for text, one in pairs if not dialect.is_label(name, text, [one])}
        mostly_match = len(texts) == len(labels) and 2 * len(garbled) < len(labels)
        if mostly_match and not any(map(looks_numeric, garbled)):
            repairs |= {(name, text): (name, show(one)) for text, one in garbled.items() if text}
    if not repairs:
        return entries
    return [one._replace(own=tuple(repairs.get(own, own) for own in one.own)) for one in entries]


def with_flag_labels(
    entries: Sequence[Entry], names: Sequence[str], request: Request
) -> tuple[Sequence[Entry], list[Unplaced]]:
    """The entries with labels from the lists `names`, and the entries that those do not fit."""
    if not names or not entries:
        return entries, []
    blocks = list(dict.fromkeys(entry.group[0] for entry in entries))
    if names[0] in request.loose and len(request.lists[names[0]]) == len(blocks):
        # A list that runs neither down nor across labels whole blocks, however long each is.
        of_block = dict(zip(blocks, map(show, request.lists[names[0]]), strict=True))
        entries = [
            one._replace(own=(*one.own, (names[0], of_block[one.group[0]]))) for one in entries
        ]
        return with_flag_labels(entries, names[1:], request)
    return _labelled_in_turn(entries, names, request)


def _labelled_in_turn(
    entries: Sequence[Entry], names: Sequence[str], request: Request
) -> tuple[Sequence[Entry], list[Unplaced]]:
    alike: dict[object, list[int]] = defaultdict(list)
    for at, entry in enumerate(entries):
        alike[entry.titles, tuple(one for one in entry.own if one[0] != UNNAMED)].append(at)
    due, sizes = request.count(names), request.sizes(names)
    if all(len(group) != due for group in alike.values()):
        group = next(iter(alike.values()))
        raise Unclear(
            f"the flags give {due:,} labels ({sizes}), but there are {len(group):,} values for "
            f"them from {entries[group[0]].row.place(entries[group[0]].column)}."
        )
    labels = list(
        itertools.product(*([(name, show(one)) for one in request.lists[name]] for name in names))
    )
    placed: dict[int, Entry] = {}
    unplaced = []
    for group in alike.values():
        if len(group) == due:
            placed |= {
                at: entries[at]._replace(own=entries[at].own + label)
                for at, label in zip(group, labels, strict=True)
            }
        else:
            reason = f"its group has {len(group):,} values, but there are {due:,} labels ({sizes})."
            unplaced += [Unplaced(entries[at].row, entries[at].column, reason) for at in group]
    return [placed[at] for at in sorted(placed)], unplaced
