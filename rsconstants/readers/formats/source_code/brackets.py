"""Tokens to a tree of brackets.

Nothing here knows a grammar. What it gets wrong in code costs nothing, so long as the literals of
numbers come out whole.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats.source_code.branches import Branches
from rsconstants.readers.formats.source_code.languages import Language
from rsconstants.readers.formats.source_code.tokens import Kind, Token, Tokeniser
from rsconstants.readers.sheet import MOST_NESTING, too_deep, too_many_cells

_OPENERS = {")": "(", "]": "[", "}": "{", "/": "/"}
_OPERATORS = {"+", "-", "−", "*", "/", "^", "?"}
_VALUES = (Kind.NUMBER, Kind.STRING, Kind.TABLE)
_BETWEEN_KEY_AND_BRACES = Token(Kind.MARK, "", 0)


class Group(NamedTuple):
    """What a pair of brackets holds: lines, ended by semicolons, of items parted by commas."""

    opener: str
    line: int
    lines: list[list["Item"]]
    statements: bool
    """It is a block of code, not a value."""
    closed: bool

    @property
    def items(self) -> list["Item"]:
        return [item for items in self.lines for item in items]


Item = list[Token | Group]


@dataclass
class _Open:
    """A group that is still being read."""

    opener: str
    line: int
    lines: list[list[Item]] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    item: Item = field(default_factory=list)
    statements: bool = False
    last_value: int = 0
    """How many lines there are up to the last that has a number or a string."""
    assigns: bool = False
    """The line so far has a mark."""
    wraps: bool = False
    """A line has ended with a comma, so line breaks alone do not part the items."""

    def end_item(self) -> None:
        if self.item:
            self.items.append(self.item)
            self.item = []

    def end_line(self) -> None:
        self.end_item()
        # Statements with no value are dropped, to save time and memory.
        if self.items and (self.last_value > len(self.lines) or not self.statements):
            self.lines.append(self.items)
        self.items, self.assigns = [], False

    def goes_on(self, token: Token) -> bool:
        """Whether the first token of a line belongs to the item on the line before."""
        last = self.item[-1]
        if token.kind in (Kind.COMMA, Kind.CLOSE, Kind.MARK) or token.text in ("{", "/"):
            return True
        if isinstance(last, Token) and last.kind is Kind.MARK:
            return True
        if self.statements:
            return False
        if isinstance(last, Token) and last.kind is Kind.OTHER and last.text in _OPERATORS:
            return True
        return self.wraps and token.kind is not Kind.STRING and token.text[:1] in _OPERATORS

    def is_data(self) -> bool:
        """Fortran's DATA statement has slashes for brackets."""
        first = (self.items[0] if self.items else self.item)[:1]
        word = first[0].text.lower() if first and isinstance(first[0], Token) else ""
        return self.statements and not self.assigns and word in ("data", "real", "double")

    def has_only_key(self) -> bool:
        """Tcl puts nothing between a key and its braces."""
        match self.item:
            case [Token(kind, text)]:
                return kind is Kind.NUMBER or re.fullmatch(r"(?i)inf|[\d.]+", text) is not None
        return False

    def group(self, closed: bool) -> Group:
        self.end_line()
        # A bracket that was missed must not turn the statements after it into one value.
        # The first lines are enough to show that.
        assignments = sum(
            any(isinstance(atom, Token) and atom.text in ("=", "<-") for atom in items[0])
            for items in self.lines[:1000]
        )
        return Group(self.opener, self.line, self.lines, self.statements or assignments > 1, closed)


class Program:
    """The tree of a text. Brackets that do not match are closed where they must be."""

    def __init__(self, text: str, fixed_form: bool) -> None:
        self.comments: list[Token] = []
        self.numbers: list[Token] = []
        self.branches = Branches(text)
        self._stack = [_Open("", 1, statements=True)]
        self._repeats = 0
        new_line = False
        for token in Tokeniser(text, Language(text, fixed_form)):
            kind, here = token.kind, self._stack[-1]
            if self.branches.used and self.branches.hide(token, not here.statements):
                continue
            if kind is Kind.COMMENT:
                self.comments.append(token)
            elif kind is Kind.NEWLINE:
                new_line = True
                here.wraps |= bool(here.items) and not here.item
            elif kind is Kind.CONTINUATION:
                new_line = False
            else:
                if new_line and here.item and not here.goes_on(token):
                    here.statements |= here.opener == "{" and kind is Kind.WORD
                    here.end_line()
                new_line = False
                self._add(token, here)
        while len(self._stack) > 1:
            self._close(False)
        self.top = self._stack[0].group(False)

    def _add(self, token: Token, here: _Open) -> None:
        kind = token.kind
        if kind is Kind.OTHER and token.text == "/":
            if here.opener == "/":
                kind = Kind.CLOSE
            elif here.is_data():
                kind = Kind.OPEN
        if kind is Kind.COMMA:
            here.end_item()
        elif kind is Kind.END:
            here.statements |= here.opener == "{"
            here.end_line()
        elif kind is Kind.OPEN:
            self._open(token, here)
        elif kind is Kind.CLOSE:
            self._close_up_to(_OPENERS[token.text[-1]])
        else:
            here.item.append(token)
            here.assigns |= kind is Kind.MARK
            if kind in _VALUES:
                here.last_value = len(here.lines) + 1
            if kind is Kind.NUMBER:
                self.numbers.append(token)
                self._count()

    def _count(self) -> None:
        if len(self.numbers) + self._repeats > MOST_CELLS:
            raise too_many_cells()

    def _open(self, token: Token, here: _Open) -> None:
        if token.text == "{" and here.has_only_key():
            here.item.append(_BETWEEN_KEY_AND_BRACES)
        self._stack.append(_Open(token.text[0], token.line))
        if len(self._stack) > MOST_NESTING + 1:
            raise too_deep()

    def _close_up_to(self, opener: str) -> None:
        stack = self._stack
        while stack[-1].opener != opener and any(one.opener == opener for one in stack):
            self._close(False)
        if len(stack) > 1:
            self._close(stack[-1].opener == opener)

    def _close(self, closed: bool) -> None:
        inner, outer = self._stack.pop(), self._stack[-1]
        if inner.last_value:
            outer.last_value = len(outer.lines) + 1
        group = inner.group(closed)
        if group.opener == "/":
            group.lines[:] = [[one for item in group.items for one in self._repeated(item)]]
        outer.item.append(group)
        if len(outer.item) == 3 and outer.item[1] is _BETWEEN_KEY_AND_BRACES:
            outer.end_item()

    def _repeated(self, item: Item) -> list[Item]:
        """In a DATA statement, 3*0.0 is three zeros."""
        match item:
            case [Token(Kind.NUMBER, count), Token(Kind.OTHER, "*"), _, *_] if count.isdecimal():
                times = int(count[:20])  # So many digits are already far past the limit.
                self._repeats += times
                self._count()
                return [item[2:]] * times
        return [item]
