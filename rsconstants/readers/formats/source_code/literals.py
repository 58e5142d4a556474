"""The lists of numbers in a tree of brackets, each with the keys that lead to it."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rsconstants.readers.formats.source_code.brackets import Group, Item
from rsconstants.readers.formats.source_code.scalars import (
    LONGEST_NAME,
    as_operand,
    cell,
    is_number,
    labels_of,
    parted_at_spaces,
    scalar,
    unreadable,
)
from rsconstants.readers.formats.source_code.tokens import Kind, Token

_MOST_KEYS = 4
"""More numbers than this before a list are a row of their own, and not that list's keys."""
_MAKES_LIST = re.compile(r"c|.*(?:list|array|of|vec|tuple|row|new).*", re.IGNORECASE)
_LABEL = re.compile(r"\d+|0?\.\d+|inf")
"""A count or a probability."""
_OPERATOR_BEFORE = re.compile(r"(?:[w(\[]\.?[-+*/^]|±)$")
_OPERATOR_AFTER = re.compile(r"(?:\.w|[.'])*[-+*/^±]")
"""These match the shapes of `_is_operand`: w is a word or a number, and ± is one with a sign."""


class Name(NamedTuple):
    """What a literal is assigned to, and the line of its first statement."""

    text: str
    line: int


class Leaf(NamedTuple):
    """An innermost list, or a string that holds a table."""

    cells: Sequence[Token]
    keys: tuple[Token, ...] = ()
    subscripts: tuple[Token, ...] = ()
    """As in `table[5] = ...`: either labels or mere positions."""
    fields: tuple[str, ...] = ()
    """The name of each cell, in a record."""
    name: Name | None = None

    @property
    def has_decimals(self) -> bool:
        return any("." in one.text and is_number(one) for one in self.cells)

    @property
    def is_string(self) -> bool:
        return self.cells[0].kind is Kind.TABLE


class _Entry(NamedTuple):
    """One item, split into what names it and what it holds."""

    item: Item
    word: str
    keys: tuple[Token, ...]
    subscripts: tuple[Token, ...]
    value: Item
    scalar: Token | None
    leaves: list[Leaf]

    @property
    def assigned(self) -> bool:
        return len(self.value) < len(self.item)

    @property
    def is_decimal(self) -> bool:
        return self.scalar is not None and "." in self.scalar.text

    @property
    def has_decimals(self) -> bool:
        return any(leaf.has_decimals or leaf.is_string for leaf in self.leaves)

    @property
    def name(self) -> Name:
        return Name(self.word, self.item[0].line)

    @property
    def cell(self) -> Token:
        return self.scalar or cell(self.value or self.item)


def leaves_of(group: Group) -> list[Leaf]:
    if not group.statements:
        return [leaf for items in group.lines for leaf in _listing([*map(_entry, items)], group)]
    found: list[Leaf] = []
    name, growing = None, False
    for entry in map(_entry, group.items):
        leaves = _keyed(entry)
        if leaves and entry.word:
            # Rows that are filled in one by one, or added by like calls, are one table.
            adds = bool(entry.subscripts) or not entry.assigned
            if not (name and name.text == entry.word and growing and adds):
                name = entry.name
            growing = adds
            leaves = _named(leaves, name)
        found += leaves
    return found


def _marks(item: Item) -> list[int]:
    """The positions of marks such as = and :. The colon of `a ? b : c` is not one."""
    marks, asked = [], False
    for at, atom in enumerate(item):
        if isinstance(atom, Token):
            if atom.kind is Kind.MARK and not (asked and atom.text == ":"):
                marks.append(at)
            asked |= atom.text == "?"
    return marks


def _entry(item: Item) -> _Entry:
    if len(item) == 1 and isinstance(item[0], Token) and item[0].kind is Kind.NUMBER:
        return _Entry(item, "", (), (), item, item[0], [])
    marks = _marks(item)
    key, value = (item[: marks[0]], item[marks[-1] + 1 :]) if marks else (item, item)
    keys = labels_of(key) if marks else ()
    if len(marks) > 1 and not keys and not _groups(item[marks[0] : marks[-1]]) and _groups(key):
        key = item[marks[-2] + 1 : marks[-1]]  # After a condition, not before a type.
    word, after = ("", []) if keys else _last_word(key)
    indices = (scalar(one) for group in _groups(after) for one in group.items)
    subscripts = tuple(filter(None, indices)) if marks else ()
    number = scalar(value)
    leaves = [] if number else _lists_in(value)
    return _Entry(item, word, keys, subscripts, value, number, leaves)


def _is_operand(value: Item, at: int) -> bool:
    """Whether these brackets are part of a sum or product, as in `c(...)/100` and `-[...]`."""

    def shape(atom: Token | Group) -> str:
        if isinstance(atom, Group):
            return atom.opener
        if atom.kind in (Kind.NUMBER, Kind.SIGN):
            return "±" if atom.text[0] in "+-" else "w"
        return atom.text if atom.kind is Kind.OTHER else "w"

    # The longest pattern has three atoms.
    before = "".join(map(shape, value[max(0, at - 3) : at]))
    after = "".join(map(shape, value[at + 1 : at + 4]))
    if shape(value[at]) == "(":
        before = before.removesuffix("w")  # The name of a function, such as R's c.
    if shape(value[at]) == "[":  # Between square brackets, a plus joins two lists.
        before, after = before.removesuffix("[+"), after.removeprefix("+[")
    return bool(_OPERATOR_BEFORE.search(before) or _OPERATOR_AFTER.match(after))


def _last_word(atoms: Item) -> tuple[str, Item]:
    """A name, and what follows it."""
    for at in reversed(range(len(atoms))):
        if isinstance(atom := atoms[at], Token) and atom.kind in (Kind.WORD, Kind.STRING):
            return atom.text, atoms[at + 1 :]
    return "", []


def _lists_in(value: Item) -> list[Leaf]:
    nested = []
    for at, atom in enumerate(value):
        if isinstance(atom, Group):
            nested.append(_lists_in_brackets(atom, value, at))
        elif atom.kind is Kind.TABLE:
            nested.append([Leaf([atom])])
    # Beside a list of decimals, other brackets hold sizes and conditions.
    rich = [ones for ones in nested if any(leaf.has_decimals or leaf.is_string for leaf in ones)]
    return [leaf for leaves in rich or nested for leaf in leaves]


def _lists_in_brackets(group: Group, value: Item, at: int) -> list[Leaf]:
    """The group is `value[at]`."""
    leaves, before = leaves_of(group), value[at - 1] if at else None
    if leaves and not group.statements and _is_operand(value, at):
        leaves = [leaf._replace(cells=list(map(as_operand, leaf.cells))) for leaf in leaves]
    if len(leaves) != 1 or len(leaves[0].cells) != 1 or leaves[0].keys or leaves[0].is_string:
        return leaves
    # The single numbers in `sqrt(2.5)`, `(2.5)` and `x[2]` are no lists.
    follows_name = isinstance(before, Token) and before.kind is Kind.WORD
    return [] if group.opener == "(" or (follows_name and group.opener in "([") else leaves


def _groups(atoms: Item) -> list[Group]:
    return [atom for atom in atoms if isinstance(atom, Group)]


def _keyed(entry: _Entry) -> list[Leaf]:
    """The entry's lists, under its keys. A single number counts as a list if it has keys."""
    leaves = entry.leaves
    if entry.scalar and (entry.keys or entry.subscripts):
        leaves = [Leaf([entry.scalar])]
    elif entry.keys and not leaves and entry.value and entry.cell.kind is not Kind.STRING:
        leaves = [Leaf([unreadable(entry.value)])]
    return _under(leaves, entry.keys, entry.subscripts)


def _under(
    leaves: list[Leaf], keys: Sequence[Token], subscripts: Sequence[Token] = ()
) -> list[Leaf]:
    if not keys and not subscripts:
        return leaves
    return [
        leaf._replace(keys=(*keys, *leaf.keys), subscripts=(*subscripts, *leaf.subscripts))
        for leaf in leaves
    ]


def _named(leaves: list[Leaf], name: Name) -> list[Leaf]:
    return [leaf if leaf.name else leaf._replace(name=name) for leaf in leaves]


def _listing(entries: list[_Entry], group: Group) -> list[Leaf]:
    """Items parted by commas: numbers, a record, a map, or further lists."""
    rich = [entry for entry in entries if entry.leaves and entry.has_decimals]
    decimals = any(entry.is_decimal for entry in entries)
    first_only = len(rich) == 1 and rich[0] is entries[0] and not entries[0].keys
    if group.opener == "(" and first_only and not decimals:
        return entries[0].leaves  # The other arguments of `matrix(...)` give its shape.
    lists = rich if decimals else [entry for entry in entries if entry.leaves]
    if _holds_lists(entries, lists):
        return _as_records(entries) or _nested(_with_odd_rows(entries))
    return _record_or_row(entries, group) if group.closed else []


def _holds_lists(entries: list[_Entry], lists: list[_Entry]) -> bool:
    """Whether there are lists or keys here, and not just a few expressions in a row of numbers."""
    holders = lists + [entry for entry in entries if entry.keys]
    decimals = sum(entry.is_decimal and not entry.assigned for entry in entries)
    return bool(holders) and not (decimals > len(holders) and all(map(_is_expression, holders)))


def _record_or_row(entries: list[_Entry], group: Group) -> list[Leaf]:
    named = [entry for entry in entries if entry.assigned]
    if 2 * len(named) > len(entries):
        record = Leaf([entry.cell for entry in named], fields=tuple(one.word for one in named))
        return [record] if len(named) > 1 or named[0].is_decimal else []
    cells = _row(entries, group)
    return [Leaf(cells)] if _is_row(cells, group) else []


def _is_expression(entry: _Entry) -> bool:
    """Among numbers, `pow(2.5, 2)` and `1:3` are not lists, as `c(2.5, 2)` and `(2.5, 2)` are."""
    match entry.value:
        case [Token(Kind.WORD, name), Group("(")]:
            return not _MAKES_LIST.fullmatch(name[-LONGEST_NAME:])
        case [*_, Group("[" | "{")] | [Group()] | [Token(Kind.TABLE)]:
            return False
    return True


def _is_row(cells: Sequence[Token], group: Group) -> bool:
    numbers = sum(is_number(one) or one.text in ("-", "inf") for one in cells)
    headings = len(cells) > 1 and all(one.kind in (Kind.STRING, Kind.NUMBER) for one in cells)
    in_matrix = group.opener == "[" and len(group.lines) > 1 and numbers > 0
    return 2 * numbers > len(cells) or headings or in_matrix


def _row(entries: list[_Entry], group: Group) -> list[Token]:
    """The cells of a list, without options such as `nrow = 3`."""
    last = max((at for at, entry in enumerate(entries) if not entry.assigned), default=0)
    cells = []
    for at, entry in enumerate(entries):
        if not entry.assigned:
            cells += [entry.scalar] if entry.scalar else _spaced(entry, group, len(entries) == 1)
        elif not entry.word:
            cells.append(unreadable(entry.item))
        elif entry.is_decimal and at < last:
            cells.append(entry.cell)
    return cells


def _spaced(entry: _Entry, group: Group, alone: bool) -> list[Token]:
    """Spaces may part numbers. Where commas do too, `2 -1` may be a difference, so it is left."""
    pieces = parted_at_spaces(entry.value)
    numbers = [scalar(piece) for piece in pieces]
    unsigned = any(one and one.kind is Kind.NUMBER and one.text[0] != "-" for one in numbers[1:])
    matrix = group.opener != "(" and (alone or len(group.lines) > 1)
    if matrix or (all(numbers) and (unsigned or (alone and len(pieces) > 2))):
        return [cell(piece) for piece in pieces]
    return [entry.cell]


def _with_odd_rows(entries: list[_Entry]) -> list[_Entry]:
    """Where most items are plain rows of one width, so is any other item of that width."""

    def width(entry: _Entry) -> int:
        plain = len(entry.leaves) == 1 and not entry.leaves[0].keys and entry.has_decimals
        return len(entry.leaves[0].cells) if plain and not entry.leaves[0].fields else 0

    usual, count = Counter(map(width, entries)).most_common(1)[0]
    if usual < 2 or 2 * count <= len(entries):
        return entries
    rows = []
    for entry in entries:
        items = [item for group in _groups(entry.value[-1:]) for item in group.items]
        odd = not width(entry) and len(items) == usual and any(map(scalar, items))
        rows.append(entry._replace(leaves=[Leaf([*map(cell, items)])]) if odd else entry)
    return rows


def _as_records(entries: list[_Entry]) -> list[Leaf]:
    """Named lists of one length are the columns of long form, if most of them hold labels."""
    if not all(entry.assigned and entry.word and len(entry.leaves) == 1 for entry in entries):
        return []
    lists = [entry.leaves[0] for entry in entries]
    if len({len(leaf.cells) for leaf in lists}) > 1 or any(one.keys or one.fields for one in lists):
        return []
    labels = sum(all(_LABEL.fullmatch(one.text) for one in leaf.cells) for leaf in lists)
    if labels == len(lists) or 2 * labels <= len(lists):
        return []
    fields = tuple(entry.word for entry in entries)
    return [Leaf(row, fields=fields) for row in zip(*(leaf.cells for leaf in lists), strict=True)]


def _nested(entries: list[_Entry]) -> list[Leaf]:
    """Numbers that stand before a list are its keys, as in `(5, [...])` and `put(5, [...])`."""
    holders = sum(bool(entry.leaves) for entry in entries)
    settings = [
        Token(Kind.STRING, f"{entry.word} = {entry.cell.text}", entry.name.line)
        for entry in entries
        if entry.assigned and entry.word and not entry.leaves and (entry.scalar or holders == 1)
    ]
    found: list[Leaf] = []
    before: list[Token] = []
    for entry in entries:
        if leaves := _keyed(entry):
            if entry.assigned and entry.word:
                leaves = _by_word(leaves, entry, holders > 1, bool(settings))
            if len(before) > _MOST_KEYS:
                found.append(Leaf(before))
                before = []
            found += _under(leaves, [] if leaves[0].name else before)
            before = []
        elif not entry.assigned and (entry.scalar or entry.cell.kind is Kind.STRING):
            before.append(entry.cell)
    if before and Leaf(before).has_decimals:
        found.append(Leaf(before))
    return _under(found, settings[:_MOST_KEYS])


def _by_word(leaves: list[Leaf], entry: _Entry, siblings: bool, settings: bool) -> list[Leaf]:
    """A word before one row is the row's key. Before a whole table, it is the table's name."""
    records = bool(leaves[0].fields) and any(one.opener == "[" for one in _groups(entry.value))
    if (records and not settings) or (siblings and (len(leaves) > 1 or leaves[0].is_string)):
        return _named(leaves, entry.name)
    return _under(leaves, [Token(Kind.STRING, entry.word, entry.name.line)] if siblings else [])
