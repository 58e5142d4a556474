"""Source code in any language to tokens. It is read as text, and never run."""

import re
from collections import Counter
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from rsconstants.readers.formats.source_code.languages import Language
from rsconstants.readers.sheet import Unreadable


class Kind(Enum):
    NUMBER = auto()
    WORD = auto()
    STRING = auto()
    TABLE = auto()
    """A string of several lines that holds rows of numbers."""
    MARK = auto()
    """What stands between a key or a name and its value."""
    SIGN = auto()
    """A plus or minus that touches what follows, and nothing before. A number includes its own."""
    OTHER = auto()
    COMMENT = auto()
    OPEN = auto()
    CLOSE = auto()
    COMMA = auto()
    END = auto()
    NEWLINE = auto()
    CONTINUATION = auto()
    """Fortran's mark that this line goes on from the last line of code."""


class Token(NamedTuple):
    kind: Kind
    text: str
    line: int

    @property
    def lines(self) -> range:
        return range(self.line, self.line + self.text.count("\n") + 1)


# The groups in capitals are kinds. Those in lower case need a closer look.
_TOKEN = re.compile(
    r"""(?P<CONTINUATION>(?<=\n)[ \t]*+&(?![&\[HO]))|[ \t]*+(?:
    (?P<COMMA>,)
    |(?P<NEWLINE>\n)
    |(?P<NUMBER>(?:(?<![\w)\].])-)?(?:[1-9]\d*+|0)(?:\.\d++)?(?=[\s,;:)\]}]))
    |(?P<number>(?:(?<![\w)\].])[-+])?(?:\d|(?<!\.)\.\d|&[HO](?=[\dA-F]++\b))
        (?:\w|\.(?!\.)|'(?=\d)|(?<=[\d.][eEdDqQfpP])[-+](?=\d)|&\ *+\n\ *+&(?=[\w.]))*+
        (?:[#!@](?=\ ?[,)}]))?)
    |(?P<joint>(?:\.\.\.(?![\w$,])[^\n()\[\]{}]{0,200}|\\|(?<=\ )_|&\ *+)\n|&(?=\ *+!)
        |\#\ *+define\b|```++)
    |(?P<block>/\*|[%\#]\{(?=\ *+\n)|\#=|<\#|--\[=*+\[|(?<![^\n])=(?:begin|pod|head\d)\b
        |\(\*(?=[^()]++(?<=\*)\)|\**+\s[^()]*+\()|\{-(?=[^{}]++(?<=-)\}|\s[^{}]*+\{)
        |\"\"\"|'''|<<[<~-]?["']?[A-Z_]++["']?(?=[^\n]{0,80}\n))
    |(?P<COMMENT>\#[^\n]*+)
    |(?P<doubtful>//|(?<!\w)--|%(?![\w*/]*+%)|(?<!\w)!(?!=))
    |(?P<MARK>=>|->|<<?-|:=|to\b|=(?!=)|:(?!:))
    |(?P<WORD>static_cast<[\w :]{1,40}>|[\w$]++(?:(?:\.|::)[\w$]++)*+)
        (?:<[\w ,.\[\]<>?:&'|;]{1,100}>)?
    |(?P<OPEN>\(/(?![/*])|[(\[{])
    |(?P<CLOSE>/\)|[)\]}])
    |(?P<END>;)
    |(?P<quote>["`]|(?<![\w)\]}&<.'])')
    |(?P<SIGN>(?<=[\s,=(\[])[-+](?=[\w(\[]))
    |(?P<OTHER>::|[=!<>]==?|\\?.)
    |\Z)""",
    re.VERBOSE,
)
_KINDS = dict(Kind.__members__)
_QUOTED = {quote: re.compile(rf"(?s)(?:[^{quote}\\]|\\.)*+(?={quote})") for quote in "\"'`"}
_NESTING = {"/*": "*/", "%{": "%}", "#{": "#}", "#=": "=#", "(*": "*)", "{-": "-}"}
_CLOSERS = {"<#": "#>", "=begin": "\n=end", '"""': '"""', "'''": "'''"}
_LIST = re.compile(r"[(\[{]\s*+-?\d*+\.\d")
_LIST_GOES_ON = re.compile(r" ?[\w.]++ ?, *+(?:[-\d]|$)")
_PROSE = re.compile(r"[&<]|\b[a-z]{4,}+\W++(?:\d++\W++)?[a-z]{4}")
"""Two words near each other, or the markup of LaTeX or HTML."""
_NEAR = 300
"""How far along a line to look. A longer line is minified code, which has no comments."""
_MOST_UNCLOSED = 10
"""The search for a missing end runs through the whole text, so it is not made again and again."""


def tabulated(line: str) -> int:
    """How many numbers a line has, or 0 if it has as many words, or looks like code."""
    numbers = len(re.findall(r"\d+(?:\.\d+)?", line))
    if numbers <= len(re.findall(r"[A-Za-z]{2,}", line)) or re.search(r"[=(\[]", line):
        return 0
    return numbers


def _holds_rows(text: str) -> bool:
    """Titles and a header may take up to two thirds of the lines."""
    lines = [line for line in text.split("\n") if line.strip()]
    counts = [count for line in lines if not _PROSE.search(line) and (count := tabulated(line))]
    return "\n" in text and sum(counts) > 2 and 3 * len(counts) >= len(lines)


class Tokeniser:
    def __init__(self, text: str, language: Language) -> None:
        self.text, self.language = text, language
        self.at = 0
        self.unclosed: Counter[str] = Counter()

    def __iter__(self) -> Iterator[Token]:
        line, text = 1, self.text
        closer_look = {
            "number": self._number,
            "block": self._block,
            "doubtful": self._comment_or_operator,
            "quote": self._string,
        }
        while (match := _TOKEN.match(text, self.at)) and (name := match.lastgroup):
            piece, self.at = match[name], match.end()
            if piece == "{" and self.language.shows("Pascal"):
                name = "block"
            if name in _KINDS:
                yield Token(_KINDS[name], piece, line)
                if name != "NEWLINE":
                    continue
            elif name != "joint":
                yield Token(*closer_look[name](piece), line)
            line += text.count("\n", match.start(), self.at)

    def _number(self, literal: str) -> tuple[Kind, str]:
        digits = self.language.number(literal.lstrip("+-"))
        if digits is None:
            reason = "it is not a decimal number that every language would read alike"
            return Kind.WORD, Unreadable(f"({literal[:60]})", reason)
        return Kind.NUMBER, "-" + digits if literal[0] == "-" else digits

    def _take(self, end: int, closer: str = "") -> str:
        piece, self.at = self.text[self.at : end], end + len(closer)
        return piece

    def _line_comment(self) -> tuple[Kind, str]:
        end = self.text.find("\n", self.at)
        return Kind.COMMENT, self._take(len(self.text) if end < 0 else end)

    def _before(self, mark: str) -> str:
        """The end of the line before a mark that was just read, without its last spaces."""
        start = self.at - len(mark)
        return self.text[max(0, start - _NEAR) : start].rpartition("\n")[2].rstrip()

    def _comment_or_operator(self, mark: str) -> tuple[Kind, str]:
        """One language's comment is another's operator, after which the brackets or list go on."""
        if self.language.shows("Python"):
            return Kind.OTHER, mark
        before = self._before(mark)
        unary = mark in ("!", "--") and not self.text.startswith(" ", self.at)
        lacks_operand = not unary and not re.search(r"[\w)\]]", before[-1:])
        fortran = mark == "!" and self.language.shows("Fortran")
        if lacks_operand or fortran or self.language.shows(mark):
            return self._line_comment()
        rest = self.text[self.at : self.at + _NEAR].partition("\n")[0]
        closes = sum(map(rest.count, ")]}")) > sum(map(rest.count, "([{"))
        minified = len(rest) == _NEAR
        if closes or minified or (re.search(r"[,(\[{]", before) and _LIST_GOES_ON.match(rest)):
            return Kind.OTHER, mark
        return self._line_comment()

    def _string(self, quote: str) -> tuple[Kind, str]:
        if quote == "'" and self.language.shows("Basic"):
            return self._line_comment()
        if self._is_in_pattern(quote) or not (found := _QUOTED[quote].match(self.text, self.at)):
            return Kind.OTHER, quote
        # A stray quotation mark must not hide the code up to the next one.
        is_value = "\n" not in found[0] or (
            self._before(quote).rstrip("r#@R").rstrip().endswith(("=", "(", "<-", ",", ":"))
            and not _LIST.search(found[0])
        )
        if not is_value:
            return Kind.OTHER, quote
        body = self._take(found.end(), quote)
        return Kind.TABLE if "\n" in body and _holds_rows(body) else Kind.STRING, body

    def _is_in_pattern(self, quote: str) -> bool:
        """Whether it has no partner in a regular expression, such as /"/ or /[',]/."""
        if not re.match(rf"[^/{quote}\n]*+/", self.text[self.at : self.at + _NEAR]):
            return False
        return bool(re.search(rf"(?:[=(,:!&|?~]|\breturn) */[^/{quote}]*$", self._before(quote)))

    def _block(self, opener: str) -> tuple[Kind, str]:
        """A comment or string that runs to a closing mark. Without that mark, there is no block."""
        if opener == "#=" and not self.language.shows("Julia"):
            return self._line_comment()
        closer, end = self._end_of(opener)
        if end < 0 and opener[0] in "({":
            self.at -= len(opener) - 1
            return Kind.OPEN, opener[0]
        if end < 0:
            return self._line_comment() if opener[0] in "%#" else (Kind.OTHER, opener)
        body = self._take(end, closer)
        if opener.startswith("<<"):
            body = "\n" + body.partition("\n")[2]
        is_string = opener.startswith(("<<", '"', "'"))
        return Kind.TABLE if is_string and _holds_rows(body) else Kind.COMMENT, body

    def _end_of(self, opener: str) -> tuple[str, int]:
        if opener in _NESTING and self.unclosed["nested " + opener] < _MOST_UNCLOSED:
            closer, depth = _NESTING[opener], 1
            marks = re.compile(f"{re.escape(opener)}|{re.escape(closer)}")
            for mark in marks.finditer(self.text, self.at):
                depth += 1 if mark[0] == opener else -1
                if depth == 0:
                    return closer, mark.start()
            self.unclosed["nested " + opener] += 1  # As in C, whose comments do not nest.
        if self.unclosed[opener[:2]] >= _MOST_UNCLOSED:
            return "", -1
        if found := re.compile(_closer(opener)).search(self.text, self.at):
            return found[0], found.start()
        self.unclosed[opener[:2]] += 1
        return "", -1


def _closer(opener: str) -> str:
    """A pattern for the end of a block."""
    if opener.startswith("<<"):
        return r"\n[ \t]*+" + opener.strip("<~-\"'") + r"\b"
    if opener.startswith("--"):
        return re.escape(opener[2:].replace("[", "]"))
    return re.escape({**_NESTING, **_CLOSERS, "{": "}"}.get(opener, "\n=cut"))
