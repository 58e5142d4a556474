"""The one number that a piece of source code stands for, or else a cell that keeps its place."""

import re
from collections.abc import Sequence

from rsconstants.readers.formats.source_code.brackets import Group, Item
from rsconstants.readers.formats.source_code.tokens import Kind, Token
from rsconstants.readers.notation import LONGEST_NUMBER, is_blank, looks_numeric
from rsconstants.readers.sheet import Unreadable

_INFINITE = re.compile(
    r"(?!.*(?:neg|minus))(?:.*[.:_])?(?:inf|infinity|positiveinfinity|huge_val)|∞"
    r"|(?:.*[.:]|(?:u?int\d*|u?l?long|size|dbl|flt)_)?max(?:_?value|size|_safe_integer|int\d*)?",
    re.IGNORECASE,
)
_MISSING = re.compile(r"(?:.*[.:])?(?:nan|na_real_|nil|undefined)", re.IGNORECASE)
_KEEPS_VALUE = re.compile(
    r"(?:.*[.:])?(?:c?(?:float|double|dble?|sng|dec|real|single|longdouble)(?:_t|32|64|128)?|f32|f64"
    r"|(?:big)?(?:decimal|float)|fraction|mpf|number|numeric|parse(?:float|double)?|valueof|from"
    r"|some|ok|just|c|(?:list|array)?of|array|list)|static_cast<(?:long )?(?:double|float)>",
    re.IGNORECASE,
)
_KEEPS_WHOLE = re.compile(r"(?:.*\.)?(?:u?int(?:eger|\d*)|long)", re.IGNORECASE)
_TRIMMINGS = {"return", "case", "break", "new", "@", "as", "f64", "f32", "double", "float"}
_COMPUTED_NUMBER = re.compile(r"\((?:[\w.]*+\(|[-+*/^)]|[\d.]++)*+")
"""An expression with no variable in it, such as `(sqrt(2.5))`."""
_OPERAND = "its list is part of a sum or a product, and source code is never run"
_MINUS = ("-", "−")
LONGEST_NAME = 100
"""Only the end of a longer name is matched, since the patterns are slow on a huge one."""
_MOST_ATOMS = 8
"""No number with its keyword, sign and cast is longer."""


def scalar(atoms: Sequence[Token | Group]) -> Token | None:
    """The number, infinity or blank that these stand for, as in `Some(-2.57_f64)`."""
    if len(atoms) == 1 and isinstance(atoms[0], Token):
        return _single(atoms[0])
    if len(atoms) > _MOST_ATOMS:
        return None
    match [atom for atom in atoms if not _is_trimming(atom)]:
        case [Token(Kind.OTHER | Kind.SIGN, "+" | "-" | "−" as sign), *rest]:
            return _signed(sign, _unsigned(rest))
        case rest:
            return _unsigned(rest)


def _unsigned(atoms: Item) -> Token | None:
    match atoms:
        case [Token() as token]:
            return _single(token)
        case [Group("(", lines=[[item]])]:
            return scalar(item)
        case [*_, Token(Kind.WORD, name, line), Group("(", lines=[])]:
            return (
                Token(Kind.WORD, "inf", line) if _INFINITE.fullmatch(name[-LONGEST_NAME:]) else None
            )
        case [Token(Kind.WORD, name), Group("(", lines=[[item]])]:
            found = scalar(item)
            whole = (
                found and found.text.isdecimal() and _KEEPS_WHOLE.fullmatch(name[-LONGEST_NAME:])
            )
            return found if whole or _KEEPS_VALUE.fullmatch(name[-LONGEST_NAME:]) else None
        case [Token(Kind.WORD, "real" | "REAL"), Group("(", lines=[[item, _]])]:
            return scalar(item)  # The second argument is Fortran's kind.
    return None


def _signed(sign: str, number: Token | None) -> Token | None:
    if number is None or number.kind is not Kind.NUMBER:
        return None
    if sign not in _MINUS:
        return number
    negative = number.text.startswith((*_MINUS, "–"))
    return number._replace(text=number.text[1:] if negative else "-" + number.text.lstrip("+"))


def _single(token: Token) -> Token | None:
    if token.kind is Kind.NUMBER:
        return token
    if token.kind is Kind.MARK or len(token.text) > LONGEST_NUMBER:
        return None
    if _INFINITE.fullmatch(token.text):
        return token._replace(text="inf")
    if token.kind is Kind.STRING and looks_numeric(token.text):
        return token._replace(kind=Kind.NUMBER)
    missing = token.kind is not Kind.OTHER and (
        is_blank(token.text) or _MISSING.fullmatch(token.text)
    )
    return token._replace(kind=Kind.STRING, text="-") if missing else None


def _is_trimming(atom: Token | Group) -> bool:
    """A keyword or a cast."""
    match atom:
        case Token(_, text) | Group(lines=[[[Token(_, text)]]]):
            return text in _TRIMMINGS
    return False


def labels_of(atoms: Item) -> tuple[Token, ...]:
    """The numbers that a key stands for: `5`, `(2, 10)`, `[5]` or `"2_10"`."""
    if number := scalar(atoms):
        return (number,)
    parts: list[Token | None] = []
    match atoms:
        case [Group() as key]:
            parts = [scalar(item) for item in key.items]
        case [Token(Kind.STRING, text) as string]:
            pieces = [piece.strip() for piece in re.split(r"[_,;|:/-]", text.strip("()[]"))]
            parts = [scalar([string._replace(text=piece)]) if piece else None for piece in pieces]
    return tuple(filter(None, parts)) if all(parts) else ()


def is_number(token: Token) -> bool:
    """Whether a cell is a number, or an expression that is written in place of one."""
    if isinstance(token.text, Unreadable) and token.text.reason == _OPERAND:
        return True
    if token.kind is Kind.OTHER:
        return "." in token.text and _COMPUTED_NUMBER.fullmatch(token.text) is not None
    return token.kind is Kind.NUMBER


def cell(atoms: Item) -> Token:
    """Whatever is no number keeps its place in the row, so that nothing shifts."""
    if found := scalar(atoms):
        return found
    if len(atoms) == 1 and isinstance(atoms[0], Token) and atoms[0].kind is not Kind.OTHER:
        return atoms[0]
    return unreadable(atoms)


def unreadable(atoms: Item) -> Token:
    reason = "it is a name or an expression, and source code is never run"
    return Token(Kind.OTHER, Unreadable(f"({_shown(atoms)[:60]})", reason), atoms[0].line)


def as_operand(token: Token) -> Token:
    if token.kind is not Kind.NUMBER:
        return token
    return Token(Kind.OTHER, Unreadable(f"({token.text})", _OPERAND), token.line)


def _shown(atoms: Item) -> str:
    def piece(atom: Token | Group) -> str:
        match atom:
            case Token(_, text):
                return text
            case Group(lines=[[[Token(_, text)]]]):
                return f"({text})"
        return "(…)"

    return "".join(map(piece, atoms[:20]))


def parted_at_spaces(atoms: Item) -> list[Item]:
    """As in MATLAB, where `[1 -2]` has two numbers and `[1 - 2]` has one."""
    pieces: list[Item] = []
    complete = False
    for atom in atoms:
        kind = atom.kind if isinstance(atom, Token) else None
        operand = kind in (Kind.NUMBER, Kind.WORD, Kind.STRING)
        if not pieces or (complete and (operand or kind is Kind.SIGN)):
            pieces.append([])
        pieces[-1].append(atom)
        complete = (operand or kind is None) and not _is_trimming(atom)
    return pieces
