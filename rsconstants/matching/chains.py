"""The best sequence of labelled rows or columns, by dynamic programming."""

from collections.abc import Callable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

Label = TypeVar("Label")
_LOOK_BACK = 4
"""A link may reach back over so many places that have options. More would cost time."""
_MUST = 1e6
"""Given to the pivot, so that the best chain includes it. No table earns nearly as many bits."""


class Link(NamedTuple, Generic[Label]):
    place: int
    label: Label
    bits: float
    """What the whole chain earns, up to and including this link."""
    before: "Link[Label] | None"


def best_chain(
    options: Mapping[int, Sequence[tuple[Label, float]]],
    cost: Callable[[Link[Label] | None, int, Label], float | None],
    pivot: int,
) -> tuple[dict[int, Label], float]:
    """The labels by place that earn most, and what they earn. The chain includes `pivot`.

    `options` gives the labels that each place may have, each with its bits. `cost` gives the bits
    that a label at a place must pay after a link, or None if it cannot follow that link.
    """
    recent: list[list[Link[Label]]] = []
    best: Link[Label] | None = None
    for place in sorted(options):
        earlier = [None, *(link for links in recent[-_LOOK_BACK:] for link in links)]
        links = []
        for label, bits in options[place]:
            bits += _MUST if place == pivot else 0
            ways = [
                Link(place, label, (before.bits if before else 0) + bits - paid, before)
                for before in earlier
                if (paid := cost(before, place, label)) is not None
            ]
            links.append(max(ways, key=lambda link: link.bits))
        recent.append(links)
        best = max(filter(None, [best, *links]), key=lambda link: link.bits, default=None)
    if best is None or best.bits < _MUST / 2:
        return {}, 0.0
    chain, total = {}, best.bits - _MUST
    while best:
        chain[best.place], best = best.label, best.before
    return dict(reversed(chain.items())), total
