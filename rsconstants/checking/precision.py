"""The precision at which a table was printed.

Precision belongs to a table, or to one of its blocks, columns or rows, and never to a lone cell.
So a cell that is shorter than the rest has lost zeros or digits, and is judged at their precision.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from rsconstants.readers.published.entries import Printed

# The logarithms of the chances of what is seen, under each rule for a table. A last digit is 0 once
# in ten times. The other chances are judgements: if they are off, a very small table may be judged
# at one decimal too many or too few. The report states the precision, and --decimals overrides it.
_LAST_DIGIT_ZERO = math.log(0.1)
_STRAY_DIGIT = math.log(0.01)
_STRAY_CELL = math.log(1e-6)
"""A cell of quite another length is one slip, however many digits it lacks."""
_ANY_LENGTH = math.log(0.2)
_ONE_MORE_RULE = math.log(0.02)
_RULE_OF_ITS_OWN = math.log(0.003)
"""For a row or column that differs from its table: rarer than two zeros in a row."""
_MOST_TRIED = 5
"""Only so many of the commonest lengths are tried as the rule."""


class Shape(NamedTuple):
    decimals: int
    magnitude: int
    """The power of ten of the first digit."""

    @classmethod
    def of(cls, number: Decimal) -> "Shape":
        if not number.is_finite():
            return cls(0, 0)
        return cls(-int(number.as_tuple().exponent), number.adjusted())

    @property
    def digits(self) -> int:
        return self.decimals + self.magnitude + 1


Rule = tuple[float, float] | None
"""The most decimals and significant digits that were kept; None takes each cell as printed."""
Grouping = Callable[[Printed], object]


def decimals_of(cells: Sequence[Printed]) -> tuple[list[int], str]:
    """The decimals to judge each cell at, and in words how they were found."""
    shapes = [Shape.of(cell.number) for cell in cells]
    # Some programs write 3 as 3.0, so only a zero after another decimal shows that zeros are kept.
    zeros = [
        cell.number.as_tuple().digits[-1:] == (0,) and shape.decimals > 0
        for cell, shape in zip(cells, shapes, strict=True)
    ]
    keeps_zeros = any(
        zero and shape.decimals > 1 for zero, shape in zip(zeros, shapes, strict=True)
    )
    rules = _rules(cells, shapes, keeps_zeros)
    decimals = [
        shape.decimals if keeps_zeros and zero else max(shape.decimals, _kept(rule, shape))
        for rule, shape, zero in zip(rules, shapes, zeros, strict=True)
    ]
    digits = {count + shape.magnitude + 1 for count, shape in zip(decimals, shapes, strict=True)}
    if len(set(decimals)) > 1 and len(digits) == 1:
        words = f"{min(digits)} significant digits"
    else:
        words = " to ".join(map(str, sorted({min(decimals), max(decimals)}))) + " decimals"
    if any(count > shape.decimals for count, shape in zip(decimals, shapes, strict=True)):
        words += ", for its shorter cells too" if keeps_zeros else ", with trailing zeros dropped"
    return decimals, words


def _rules(cells: Sequence[Printed], shapes: Sequence[Shape], keeps_zeros: bool) -> list[Rule]:
    """One rule for the table, for each block or for each column. A row may then have its own."""

    def groups(grouping: Grouping) -> dict[object, list[int]]:
        found = defaultdict(list)
        for at, cell in enumerate(cells):
            found[grouping(cell)].append(at)
        return found

    def best_for(members: Sequence[int]) -> tuple[float, Rule]:
        return _best_rule(Counter(shapes[at] for at in members), keeps_zeros)

    splits: list[Grouping] = [lambda cell: 0, lambda cell: cell.block, lambda cell: cell.column]
    tried = [[(members, *best_for(members)) for members in groups(one).values()] for one in splits]
    chosen = max(tried, key=lambda fits: sum(score + _ONE_MORE_RULE for _, score, _ in fits))
    by_position = {at: rule for members, _, rule in chosen for at in members}
    rules = [by_position[at] for at in range(len(cells))]
    for members in (*groups(lambda cell: cell.row).values(), *groups(splits[2]).values()):
        now = sum(_score(rules[at], shapes[at], keeps_zeros) for at in members)
        short = sum(_kept(rules[at], shapes[at]) > shapes[at].decimals for at in members)
        if short > 1 and (own := best_for(members))[0] + _RULE_OF_ITS_OWN > now:
            for at in members:
                rules[at] = own[1]
    return rules


def _kept(rule: Rule, shape: Shape) -> int:
    return shape.decimals if rule is None else int(min(rule[0], rule[1] - 1 - shape.magnitude))


def _score(rule: Rule, shape: Shape, keeps_zeros: bool) -> float:
    """The logarithm of the chance of this cell's length."""
    if rule is None:
        return _ANY_LENGTH
    dropped = _kept(rule, shape) - shape.decimals
    each = _LAST_DIGIT_ZERO if dropped > 0 and not keeps_zeros else _STRAY_DIGIT
    return max(abs(dropped) * each, _STRAY_CELL)


def _best_rule(shapes: Counter[Shape], keeps_zeros: bool) -> tuple[float, Rule]:
    """The score of the likeliest rule for these cells, and that rule."""
    decimals = Counter(shape.decimals for shape in shapes.elements()).most_common(_MOST_TRIED)
    digits = Counter(shape.digits for shape in shapes.elements()).most_common(_MOST_TRIED)
    best: tuple[float, Rule] = (_ONE_MORE_RULE + _ANY_LENGTH * shapes.total(), None)
    for most_digits in [math.inf, *(count for count, _ in digits)]:
        for most_decimals in [*(count for count, _ in decimals), math.inf]:
            rule = most_decimals, most_digits
            if min(rule) == math.inf:
                continue
            score = sum(count * _score(rule, one, keeps_zeros) for one, count in shapes.items())
            score += _ONE_MORE_RULE if max(rule) < math.inf else 0
            if score > best[0]:
                best = (score, rule)
    return best
