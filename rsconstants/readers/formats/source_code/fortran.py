"""Fortran's fixed form, where a character's column gives its meaning, to free form."""

import re

from rsconstants.readers.sheet import Unread

_STATEMENT = re.compile(
    r"^(?: {6}|\t) *+(?:data ?(?:\w++ *+[/(,\n]|[( ]++\w++ *+\()|(?:subroutine|dimension) \w++ *+\("
    r"|(?:real|double precision)\b[^\n:;]{0,60}::|program \w++$)",
    re.IGNORECASE | re.MULTILINE,
)
_NO_CODE = re.compile(r"[Cc*#]|(?! {5}!)\s*+(?:!|$)")
_MARGIN = re.compile(r"[ \d]{0,5}\t([1-9]?)|[ \d]{5}(.)")
"""A label, and the mark of a continuation. A tab may stand for the columns up to 6."""
_BLANKS_IN_NUMBER = re.compile(
    r"(?<=[\d.]) ++(?=[\d.]|[EDed] *+[-+\d])|(?<=[\d. ][EDed]) ++(?=[-+\d])"
)
_REST_OF_NUMBER = re.compile(r" *+(?:[\d.]|[EDed][-+]?\d)[\w.+-]*+")
_WIDTH = 66
"""A statement stands in columns 7 to 72. Columns 73 to 80 were for numbering the cards."""


def is_fixed_form(text: str) -> bool:
    if not _STATEMENT.search(text):
        return False
    code = [line for line in text.split("\n") if not _NO_CODE.match(line)]
    if any(line[6:72].partition("!")[0].rstrip().endswith("&") for line in code):
        return False
    # A pasted piece may have a heading, so one line in ten need not keep the margin.
    return sum(not _MARGIN.match(line) for line in code) <= 1 + len(code) // 10


def as_free_form(text: str) -> tuple[str, list[Unread]]:
    """The same lines, with ! before each comment and & before each continuation."""
    lines = text.split("\n")
    margins = {
        at: margin
        for at, line in enumerate(lines)
        if not _NO_CODE.match(line) and (margin := _MARGIN.match(line))
    }
    # Compilers can be told to read on. A file that has brackets or slashes there relies on it.
    ends = [lines[at][margin.end() :].partition("!")[0][_WIDTH:] for at, margin in margins.items()]
    # So does one with more there than the 8 columns of a card's number.
    wide = any(len(end.rstrip()) > 8 or re.search(r"[/()]", end) for end in ends)
    free = ["!" + line[1:] if line.startswith(("C", "c", "*")) else line for line in lines]
    unread, last = [], 0
    for at, margin in margins.items():
        code, mark, comment = lines[at][margin.end() :].partition("!")
        if not wide:
            if re.search(r"[.,]\d|\d[.,]", code[_WIDTH - 1 :]):
                unread.append(Unread(f"the end of line {at + 1}", "Fortran stops at column 72"))
            code = code[:_WIDTH]
        code = _BLANKS_IN_NUMBER.sub("", code).rstrip()
        if (margin[1] or margin[2] or " ") not in " 0":
            before, bang, remark = free[last].partition("!")
            if re.search(r"[\d.]$", before[-1:]) and (rest := _REST_OF_NUMBER.match(code)):
                free[last], code = before + rest[0].lstrip() + bang + remark, code[rest.end() :]
            code = "& " + code
        free[at], last = code + mark + comment, at
    return "\n".join(free), unread
