"""How headers, corners and titles spell the parameters."""

import re
import unicodedata
from collections.abc import Collection
from functools import lru_cache

from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import DIM, LEVEL, SIZE, Constant
from rsconstants.constants.vocabulary import PARAMETERS
from rsconstants.readers.notation import WORDS, looks_numeric, unmarked
from rsconstants.readers.published.entries import UNSURE_LEVEL, P, Setting
from rsconstants.readers.sheet import Unreadable

_SPELLINGS = {
    "k": "systems, number of systems, no of systems, populations, number of populations, groups, "
    "number of groups, means, number of means, alternatives, "
    "number of alternatives, num systems, n systems",
    "dim": "k-1, a-1, t-1, dimension, dimensions, comparisons, number of comparisons, "
    "n comparisons",
    "n0": "n₀, first stage, first-stage size, first stage size, first-stage sample size, "
    "first stage sample size, initial sample size",
    "df": "ν, nu, v, f, dof, degrees of freedom, error df, df error, n0-1, deg of freedom, "
    "deg freedom, dfe, df for error, df for error term, error degrees of freedom, residual df, "
    "df within",
    "pstar": "p*, p-star, confidence, confidence level, conf, conf level, 1-alpha, 1-α, pcs, "
    "p(cs), probability, prob, probability of correct selection",
    "alpha": "α, significance, significance level, 1-p*, 1-pstar",
    "m": "subset size, subset",
    "rho": "ρ, correlation, corr",
    "sides": "tails, sided",
    "delta": "δ, d*, δ*, delta*, δ/σ, δ*/σ, delta/sigma",
    "theta": "θ, θ*, theta*",
    "sigma": "σ",
    "variance": "var, σ2, σ², sigma2, s2, s²",
    "lam": "λ, lambda",
    "value": "values, h, h*, h1, h2, h3, h₁, h₂, h₃, h², g, z, eta, η, a, critical value, "
    "critical, crit, quantile, constant value, result",
    "constant": "",
    UNSURE_LEVEL: "level",
}
_ALWAYS = (*DIM, *SIZE, *LEVEL, "rho", "sides", "value", "constant", UNSURE_LEVEL)
"""The names that are understood in a table of any constant."""
_LONGEST_NAME, _LONGEST_HEADING, _LONGEST_TITLE = 100, 200, 2000
"""In characters. Real ones are far shorter. These limits keep a huge cell from being slow."""
MOST_WORDS_IN_A_NAME = 5
"""As in `number of systems, k` and `probability of correct selection`, with a word to spare."""
_LONGEST_SETTING = 32
"""In characters: room for `first-stage sample size = 20`. Longer text is a title, not a heading."""
_NUMBER = (
    r"(?:\d/\d\d?|[+-]?(?:\d+(?:[.,·]\d+)*|[.,·]\d+)(?:e[+-]?\d+)?(?: ?%)?"
    r"|∞|inf(?:inity)?\b|" + "|".join(sorted(WORDS - {"yes", "no"})) + ")"
)
_ASSIGNMENT = re.compile(rf"([^=:,;]{{1,60}})([=:])\s*({_NUMBER})", re.IGNORECASE)
_HALF_OR_MORE = re.compile(r"[5-9]\d\S* ?%|0?[.,·][5-9]\d*")
_MORE = re.compile(r"(?: \d+)+")
_GOES_ON = re.compile(
    r"[\w\ufffd]|\s*(?:[,;]?\s*(?:and|or|to|through|\.\.|…)|[,;(:/+*^~〜～–—−→-]|--|->)"
    r"\s*(?:[\d…∞]|\.[\d.])(?!\s*[-−]?\s*(?:α|alpha|sided|tailed))",
    re.IGNORECASE,
)
"""What follows the first number of a list, a range or a formula, as in `k = 2, 3` or `k = 2-9`."""
_SIDES = re.compile(
    r"(?<![^\W_])(one|two|1|2)[-_. ]?(?:sided|tailed|tails?(?![a-z]))", re.IGNORECASE
)
_PERCENT = re.compile(
    r"(\d+(?:[.,]\d+)?) ?% (?:confidence|significance|level|points?)", re.IGNORECASE
)
_SUBSCRIPT = re.compile(
    r"(?<![^\W_])[cdghqtwzDQTZ][*'′|]?[_ ]?\{?(0?\.\d+|0,\d+(?=\}?\())\}?(?= ?[(,;:])"
    r"|(?<!\w)[cdghqtwzDQTZ]_?\{?(0?\.\d+)\}?(?!\S)"
    r"|(?<![^\W_])[cdghqtwzDQTZ][*'′]? ?\((?:[^\W\d][\w-]* ?[,;] ?)*(0?\.\d+)"
    r"(?: ?[,;] ?[^\W\d][\w-]*)*\)"
)
"""A level as the subscript or an argument of a symbol: d0.05(k, df), q(k, df; 0.05)."""
_LATER = re.compile(r"\b(?:then|followed by)\b.*", re.IGNORECASE)
"""What a title says after these words is of a later table."""
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉‐‑", "0123456789--")
_GLUED = re.compile(
    r"(?!V\d)([^\W\d_]+?\*?|n0(?=[._]))(?:_|\.(?=[1-9]|0\.)| )?(\d+(?:\.\d+)?|\.\d+|[Ii]nf)"
)
_SIDE = r"(?P<side>one|two|[12](?=[-_. ]?[st]))[-_. ]?(?:sided?|tail(?:ed|s)?|[st])?"
_LEVEL = r"(?:(?:alpha|α)[ =_.]*?)?(?P<level>0?\.\d+|0\d+|10|9[059]|\d+(?:\.\d+)? ?%)"
_SIDES_AND_LEVEL = [
    re.compile(rf"(?:[a-z][_.])?{first}[-_., (]*?{second}\)?", re.IGNORECASE)
    for first, second in ((_SIDE, _LEVEL), (_LEVEL, _SIDE))
]
_SIDED_ALPHA = re.compile(r"(α|alpha) ?\(([12])\)(?= ?[=:])")
_FOOTNOTE = re.compile(r"(?<=\d)(?<!\b10)\^\w{1,2}\b(?![.,]\d)")
_GAP_AMONG_WORDS = re.compile(r"(?<![\d.,])\ufffd(?![\d.,])")
"""Unknown markup in a title does no harm unless it touches a number."""
_CONTROL = re.compile(r"\b(ex|in)cl[a-z.]* (?:the )?(?:control|best)", re.IGNORECASE)
_IN_WORDS = re.compile(
    r"((?:significance|confidence) level|correlation)(?: of)? (?=[\d.])", re.IGNORECASE
)


@lru_cache(maxsize=4096)
def _squeezed(text: str) -> str:
    """In lower case, and without the spaces and marks that vary between spellings of a name."""
    text = unicodedata.normalize("NFKC", text).lower()  # A formula's italics are other letters.
    return re.sub(r"[\s_.${}^#'’]", "", text).translate(str.maketrans("−–∗⁎✱", "--***"))


def _spelled_out(text: str) -> str:
    """With `α(2) = 0.05` and `significance level of 0.05` as assignments, and no footnotes."""
    text = _FOOTNOTE.sub("", text[:_LONGEST_TITLE])
    return _IN_WORDS.sub(r"\1 = ", _SIDED_ALPHA.sub(r"\2-sided \1", text))


@lru_cache(maxsize=4096)
def _undoubled(key: str) -> str | None:
    """The parameter whose name a formula renderer has repeated, as in νν, ν\\nu or k-1k-1.

    Only symbols are repeated so. Each copy has under 8 characters, and there are three at most.
    """
    for size in range(1, min(len(key), 8)):
        name, rest = _BY_SPELLING.get(key[:size]), key[size:].lstrip("\\")
        if name and name in (_BY_SPELLING.get(rest), len(rest) < 16 and _undoubled(rest)):
            return name
    return None


def _level(text: str) -> Setting:
    """A probability with no name: P* if it is a half or more, else alpha."""
    share = float(text.replace(",", ".").rstrip("% ")) / (100 if "%" in text else 1)
    return "pstar" if share >= 0.5 else "alpha", text


_BY_SPELLING = (
    {_squeezed(name): name for name in PARAMETERS if name not in ("digits", "decimals")}
    | {
        _squeezed(spelling): name
        for name, spellings in _SPELLINGS.items()
        for spelling in [name, *spellings.split(", ")]
        if spelling
    }
    | {"sd-ratio": "sd_ratio", P: P}
)


class Vocabulary:
    """The names that a table of one constant may use."""

    def __init__(self, parameters: Collection[str], own_names: Collection[str]) -> None:
        self.known = {*parameters, *_ALWAYS}
        self.own = {_squeezed(name) for name in own_names}
        # Every recogniser asks this of the same few words.
        self.exact = lru_cache(maxsize=4096)(self._exact)

    def _exact(self, text: str) -> str | None:
        """The parameter that this text spells and nothing more."""
        key = _squeezed(text[:_LONGEST_NAME])
        name = _BY_SPELLING.get(key) or (None if key in self.own else _undoubled(key))
        if name in self.known:
            return name
        if name == P:
            return UNSURE_LEVEL
        return "value" if key in self.own else None

    def name(self, text: str) -> str | None:
        """The parameter that a heading means, as in `df`, `Confidence (%)` or `Systems, k`."""
        if len(text) > _LONGEST_NAME or looks_numeric(text):
            return None
        if counted := _CONTROL.search(text):
            return "dim" if counted[1].lower() == "ex" else "k"
        pieces = [text, text.rstrip("=: "), unmarked(text), *re.split(r"[(),\[\]=]", text)]
        found = [name for piece in pieces if (name := self.exact(piece))]
        if found:
            return found[0]
        # "Rinott's h" and "Sample size n0" end in a name. "Values of k for ..." does not.
        words = text.split()
        return self.exact(words[-1]) if 1 < len(words) <= MOST_WORDS_IN_A_NAME else None

    def corner(self, text: str) -> tuple[str, str] | None:
        """The two sides of `df \\ k`."""
        sides = re.split(r"\s*\\+\s*" if "\\" in text else r"\s*[/╲]+\s*", text)
        if self.exact(text):  # Such as δ/σ.
            return None
        names = set(map(self.name, sides)) if len(sides) == 2 else set()
        return (sides[0], sides[1]) if len(names) == 2 and names - {None, "value"} else None

    def assignments(self, text: str) -> list[Setting]:
        """Each (parameter, value) that a title or heading sets. `k = 2, 3, ...` sets nothing."""
        text, found = _spelled_out(text), []
        for match in _ASSIGNMENT.finditer(text):
            words = re.split(r"[\s(\[]+", match[1].strip(" )"))
            counts = range(MOST_WORDS_IN_A_NAME, 0, -1)
            names = (self.exact(" ".join(words[-count:])) for count in counts)
            name = next(filter(None, names), None)
            if name == UNSURE_LEVEL and _HALF_OR_MORE.fullmatch(match[3]):
                name = "pstar"
            if name and name not in ("value", "constant") and not _GOES_ON.match(text, match.end()):
                several = PARAMETERS[name].kind is tuple if name in PARAMETERS else False
                more = _MORE.match(text, match.end()) if several else None
                found.append((name, match[3] + (more[0] if more else "")))
        return found

    def sets(self, text: str) -> list[Setting]:
        """What a heading such as `k = 5` sets. A sentence is not a heading."""
        if len(text) > _LONGEST_HEADING or looks_numeric(text) or isinstance(text, Unreadable):
            return []
        if _SIDES.fullmatch(text):
            return self.statements(text)
        for pattern in _SIDES_AND_LEVEL:
            if both := pattern.fullmatch(text):
                number = f".{both['level']}" if both["level"].isdecimal() else both["level"]
                return [_level(number), _sides(both["side"])]
        name, colon, _ = text.partition(":")
        if "=" not in text and not (colon and self.exact(name)):
            return self._glued(text)
        found = self.assignments(text)
        found += [one for one in self.statements(text) if found and one[0] == "sides"]
        return found if len(text) <= _LONGEST_SETTING * len(found) else []

    def _glued(self, text: str) -> list[Setting]:
        """A heading that had to be an identifier: k2, df_5, alpha.05."""
        found = None if self.exact(text) else _GLUED.fullmatch(text)
        name = found and self.exact(found[1])
        if not found or name in (None, "value", "constant"):
            return []
        lacks_point = found[2].startswith("0") and found[2].isdecimal() and len(found[2]) > 1
        return [(str(name), f".{found[2]}" if lacks_point else found[2])]

    def statements(self, text: str) -> list[Setting]:
        """What a title says in words: "two-sided", "95% confidence", d0.05(k, df)."""
        text = _LATER.sub("", _spelled_out(text).translate(_LOWERED))
        sides = set(map(_sides, _SIDES.findall(text)))
        levels = {_level(share + "%") for share in _PERCENT.findall(text)}
        levels = levels or {_level("".join(found)) for found in _SUBSCRIPT.findall(text)}
        return [statement for found in (sides, levels) if len(found) == 1 for statement in found]

    def title(self, text: str) -> list[Setting]:
        """All that a line of text sets. A parameter that it gives two values is not set."""
        text = _GAP_AMONG_WORDS.sub(" ", text)
        found = dict.fromkeys(self.assignments(text))
        names = [name for name, _ in found]
        return self.statements(text) + [one for one in found if names.count(one[0]) == 1]


def authors_in(text: str) -> list[str]:
    """The people that a title or a variable names, among those that constants are named after."""
    names = (constant.name.split("-")[0] for constant in CATALOGUE.values())
    # Shorter names, such as KN, turn up inside other words.
    authors = [name for name in names if len(name) > 3 and name in text.lower()]
    known = CATALOGUE.values()
    return [name for name in authors if any(name in one.source.lower() for one in known)]


def is_author(name: str, constant: Constant) -> bool:
    return name in f"{constant.name} {constant.source}".lower()


def _sides(word: str) -> Setting:
    return "sides", "1" if word.lower() in ("one", "1") else "2"
