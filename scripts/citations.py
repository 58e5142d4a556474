"""Find author-year citations in prose, and their entries in docs/bibliography.md."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

BIBLIOGRAPHY = Path(__file__).resolve().parent.parent / "docs" / "bibliography.md"

_NAME = r"[A-ZÀ-Þ][a-zß-ÿ][^\W\d_]*(?:-[A-Z][^\W\d_]+)?"
_YEAR = r"(?:1[89]|20)\d\d[a-z]?"
_CITATION = re.compile(
    rf"\b(?P<authors>{_NAME}(?:,\s+{_NAME})*(?:,?\s+and\s+{_NAME}|\s+et\s+al\.)?)"
    rf"(?:(?:['’]s)?\s+\((?P<year>{_YEAR})\)|,?\s+(?P<inside>{_YEAR})(?=[);]))"
)
CODE = r"^ *```.*?^ *```|(?<=\n\n)(?: {4}[^\n]*\n)+|`[^`]+`"
"""Fenced, indented and inline code. Needs re.DOTALL and re.MULTILINE."""
_NOT_PROSE = re.compile(rf"{CODE}|<!--.*?-->", re.DOTALL | re.MULTILINE)
_LINK = re.compile(r"\[[^\[\]]*\]\(([^()]*)\)")


class Citation(NamedTuple):
    text: str
    start: int
    anchor: str | None
    """Of its entry, if it has one."""
    target: str | None
    """Of the link that it stands in, if any."""


def anchor_of(heading: str) -> str:
    """As a forge makes it, and as scripts/mkdocs.yml has the site make it."""
    words = re.sub(r"\]\([^()]*\)", "", heading)
    return re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-")


def _surnames(authors: str) -> tuple[str, ...]:
    """Without accents, which the catalogue leaves out."""
    plain = unicodedata.normalize("NFD", authors).encode("ascii", "ignore").decode()
    return tuple(re.findall(_NAME, plain))


def entries() -> dict[tuple[tuple[str, ...], str], str]:
    """The anchor of each dated entry, by its surnames and year."""
    text = BIBLIOGRAPHY.read_text(encoding="utf-8")
    return {
        (_surnames(heading[2]), heading[3]): anchor_of(heading[1])
        for heading in re.finditer(rf"^### ((.*) \(({_YEAR})\))$", text, re.MULTILINE)
    }


def find(text: str) -> Iterator[Citation]:
    """Each of "Wang (2012)", "Wang's (2012)" and "(Wang, 2012)" outside code."""
    known = entries()
    prose = _NOT_PROSE.sub(lambda code: "\0" * len(code[0]), text)
    links = list(_LINK.finditer(prose))
    for match in _CITATION.finditer(prose):
        authors, year = match["authors"], match["year"] or match["inside"]
        start, anchor = match.start(), None
        # A word before a comma may be no author, as in "However, Wang (2012)".
        for skipped in [0, *(comma.end() for comma in re.finditer(r",\s+", authors))]:
            names = _surnames(authors[skipped:])
            fitting = [
                known[full, dated]
                for full, dated in known
                if dated == year
                and (full[:-2] and full[:1] == names if authors.endswith("al.") else full == names)
            ]
            if len(fitting) == 1:
                start, anchor = start + skipped, fitting[0]
                break
        target = next((link[1] for link in links if link.start() < start < link.end()), None)
        yield Citation(text[start : match.end()], start, anchor, target)


def linked(text: str, page: str = BIBLIOGRAPHY.name) -> str:
    """The text, with each bare citation that has an entry made a link to it on `page`."""
    for cited, start, anchor, target in reversed(list(find(text))):
        if anchor and target is None:
            text = f"{text[:start]}[{cited}]({page}#{anchor}){text[start + len(cited) :]}"
    return text
