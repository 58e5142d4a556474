"""The branches of a preprocessor's #if: which are compiled, which are not, and which may be."""

import re
from dataclasses import dataclass

from rsconstants.readers.formats.source_code.tokens import Kind, Token
from rsconstants.readers.sheet import Unread

_DIRECTIVE = re.compile(r"# *+(if|elif|else ?if|else|end ?if)((?:n?def)?\b.*)", re.IGNORECASE)
_CONSTANT = re.compile(r"[ \t(]*+(0|1|true|false)[\s)]*+(?:$|/[/*]|then)", re.IGNORECASE)


@dataclass
class _Condition:
    line: int
    test: str
    outer_hidden: bool
    hidden: bool = False
    settled: bool = False
    """A branch so far is certain to be compiled, if no earlier one is."""
    doubted: bool = False
    """A branch so far may be compiled."""
    rival: bool = False
    """This branch is hidden only because an earlier one was read in its place."""


class Branches:
    def __init__(self, text: str) -> None:
        self.used = re.search(r"(?i)# *+end ?if\b", text) is not None
        """Without an #endif, `# if` and `# else` start comments."""
        self.hidden_lines: set[int] = set()
        self.unread: list[Unread] = []
        self._open: list[_Condition] = []
        self._ended: _Condition | None = None
        """The last condition, if no value has followed its #endif."""

    def hide(self, token: Token, in_literal: bool) -> bool:
        """Whether a token is no part of the program. Call this for every token, in order."""
        if token.kind is Kind.COMMENT and (found := _DIRECTIVE.match(token.text)):
            self._follow(found[1].lower().replace(" ", ""), found[2], token.line, in_literal)
            return True
        if not (self._open and self._open[-1].hidden):
            if token.kind is Kind.NUMBER or token.kind is Kind.CLOSE:
                self._ended = None
            return False
        self.hidden_lines.update(token.lines)
        if token.kind is Kind.NUMBER and (condition := self._open[-1]).rival:
            condition.rival = False
            reason = f"it depends on the #if on line {condition.line}, whose first branch was read"
            self.unread.append(Unread(f"the branch from line {token.line}", reason))
        return True

    def _follow(self, word: str, test: str, line: int, in_literal: bool) -> None:
        if word == "if":
            outer = self._open[-1] if self._open else _Condition(line, "", False)
            self._open.append(_Condition(line, test, outer.hidden, rival=outer.rival))
            # With no #else, the blocks #if A and #if B may be rivals all the same.
            last = self._ended
            if last and last.doubted and not last.settled and last.test != test:
                self._open[-1].line, self._open[-1].doubted = last.line, True
        if not self._open:
            return
        condition = self._open[-1]
        if word == "endif":
            self._ended = self._open.pop()
            self._ended.doubted &= in_literal
        elif condition.outer_hidden:
            condition.hidden = True
        else:
            constant = _CONSTANT.match("1" if word == "else" else test)
            possible = not condition.settled and not (constant and constant[1][0] in "0fF")
            # Whole statements of rival branches make tables of their own. Rows would run together.
            condition.rival = possible and condition.doubted and in_literal
            condition.hidden = not possible or condition.rival
            condition.settled |= possible and constant is not None
            condition.doubted |= possible
