"""What differs between programming languages, as far as a text itself shows its language."""

import re
from collections import Counter

from rsconstants.readers.notation import LONGEST_NUMBER

_SIGNS = {
    "Fortran": r"(?i:implicit none|end (?:program|module|subroutine)|data \w++ *+/"
    r"|(?:real|integer|double precision)\b[^\n:;]{0,80}:: |.*(?:= ?|reshape\()\(/|.*, *+& *+$)",
    "Basic": r"(?:Dim \w|End (?:Sub|Function)|.*(?: _$|\bAs (?:Double|Variant)|, ++' [^'\n]*+$)"
    r"|' [^'\n]*+$)",
    "Julia": r"(?:[^#\n]*=#|.*#=[^=\n].{0,200}=#)",
    "Pascal": r"(?i:.*: ?array ?\[[^\]\n]{1,60}\] of )",
    "Python": r"(?:def \w++\(.*:$|from [\w.]++ import |import (?:numpy|scipy|math)\b)",
    "decimal": r"(?:[\w.]++ ?<-|%[ %]|using System|(?:pub )?fn \w|local \w|Dim \w)",
    # A mark that starts a line is no operator.
    "//": "//",
    "%": "%[ %]",
    "--": "-- ",
    "!": "! ",
}
_KINDS = ("1", "2", "4", "8", "10", "16")
"""The sizes in bytes that Fortran's numbers may have."""
_DECIMAL = re.compile(
    r"((?:\d[\d_']*+(?:\.[\d_']*+)?|\.\d[\d_']*+)(?:(?:[edq]|f(?!16|32|64))[-+]?\d++)?)"
    r"(?:(?:(?<=_)|_)\w+|[fiu](?:8|16|32|64|128|size)|[fdlmu]{1,3}|[nr#!@])?"
)
"""The number, and a suffix that gives only its type."""


class Language:
    """The signs of a language in a text. Each is looked for only once, and only when it matters."""

    def __init__(self, text: str, fixed_form: bool) -> None:
        self._text = text
        self._known = {"Fortran": True} if fixed_form else {}

    def shows(self, sign: str) -> bool:
        if sign not in self._known:
            found = re.search(r"(?m)^[ \t]*+" + _SIGNS[sign], self._text)
            self._known[sign] = found is not None
        return self._known[sign]

    def number(self, literal: str) -> str | None:
        """An unsigned literal in plain decimal digits. None if it is no number, or is in doubt."""
        literal = re.sub(r"&\s++&", "", literal.lower())  # Fortran may break it over two lines.
        if len(literal) > LONGEST_NUMBER:
            return None
        if literal.partition("_")[2] in _KINDS and self._has_kinds():
            literal = literal.partition("_")[0]
        if not (found := _DECIMAL.fullmatch(literal)):
            return None
        digits = re.sub("[dqf]", "e", re.sub("[_']", "", found[1]))
        # 010 is 8 in C, Java and JavaScript, and 10 in R, MATLAB and Fortran.
        is_octal = re.fullmatch(r"0+[1-7][0-7]+", digits) and not self.shows("decimal")
        return None if is_octal and not self.shows("Fortran") else digits

    def _has_kinds(self) -> bool:
        """Whether 2.5_8 is Fortran's 2.5, not 2.58. In a bare list, all then end alike."""
        if "kinds" not in self._known:
            ends = Counter(re.findall(r"(?<=[\d.])_(\d++)\b", self._text))
            alike = len(ends) == 1 and any(ends[kind] > 2 for kind in _KINDS)
            self._known["kinds"] = alike or self.shows("Fortran")
        return self._known["kinds"]
