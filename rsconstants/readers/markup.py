"""Markdown, LaTeX, HTML and JSON to rows."""

import io
import json
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from typing import Any

from rsconstants._errors import DataError
from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.sheet import Row, Sheet, collect, too_many_cells

_ARGUMENT = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_OPTION = r"(?:\[[^\]\n]{0,60}\])?"
_BEGIN = re.compile(
    rf"\\begin\{{(?:(?:tabular[*xy])\}}{_ARGUMENT}|(?:tabular|longtable|array|tblr)\}}){_OPTION}\s*{_ARGUMENT}"
)
_END = re.compile(r"\\end\{(?:tabular[*xy]?|longtable|array|tblr)\}")
_RULES = re.compile(
    rf"\\(?:hline|toprule|midrule|bottomrule|addlinespace|end(?:first)?head|end(?:last)?foot)\b{_OPTION}"
    rf"|\\(?:cline|cmidrule|noalign|label|rowcolor|cellcolor|[hv]?phantom|[hv]space|footnote|tnote|begin|end)(?:\([lr]*\))?{_OPTION}{_ARGUMENT}{_OPTION}"
)
_SYMBOLS = {
    "infty": "∞",
    "nu": "ν",
    "alpha": "α",
    "rho": "ρ",
    "eta": "η",
    "delta": "δ",
    "lambda": "λ",
    "sigma": "σ",
    "ast": "*",
    "star": "*",
    "dagger": "†",
    "textasciicircum": "^",
    "textemdash": "—",
    **dict.fromkeys(("backslash", "textbackslash", "setminus", "diagdown"), "\\"),
}
_MARKDOWN_RULE = re.compile(r"\s*\|?(?:\s*:?-+:?\s*\|)+(?:\s*:?-+:?)?\s*")


def read(text: str) -> Sheet | None:
    """The rows, if the text is in one of these forms."""
    head = text[:200_000]
    if re.match(r"\s*\[\s*[{\]]", head):
        kind, marks, rows = "JSON", '":', _json(text)
    elif "\\begin{" in text and _BEGIN.search(text):
        kind, marks, rows = "LaTeX", "&", _latex(text)
    elif re.search("<table[ >]", head, re.IGNORECASE):
        kind, marks, rows = "HTML", "<td", _html(text)
    elif any(len(line) < 20_000 and _MARKDOWN_RULE.fullmatch(line) for line in head.split("\n")):
        kind, marks, rows = "Markdown", "|", _markdown(text)
    elif re.search(r"\d *&[^\n]{0,2000}\\\\", head):
        kind, marks, rows = "LaTeX", "&", _latex("\\begin{tabular}{}" + text)
    else:
        return None
    if text.count(marks) > 2 * MOST_CELLS:
        raise too_many_cells()
    return Sheet(collect(rows), kind)


def _untex(text: str) -> str:
    """What a piece of LaTeX prints, near enough."""
    if not re.search(r"[\\${~]", text):
        return text
    text = re.sub(
        rf"\\(?:backslashbox|diagbox){_OPTION}{_ARGUMENT}{_ARGUMENT}", r"\1 \\backslash \2", text
    )
    text = re.sub(rf"\\multirow{_OPTION}{_ARGUMENT}(?:\*|{_ARGUMENT})", "", text)

    def printed(match: re.Match[str]) -> str:
        if match[1]:
            return _SYMBOLS.get(match[1], "")
        if match[2]:
            return {",": "", "!": "", "(": "", ")": "", ";": " "}.get(match[2], match[2])
        return " " if match[0] == "~" else ""

    return " ".join(re.sub(r"\\([A-Za-z]+)|\\(.)|[${}~]", printed, text).split())


def _latex(text: str) -> Iterator[Row]:
    text = re.sub(r"(?<!\\)((?:\\\\)*)%.*", r"\1", text)
    line = 1
    for float_text in re.split(r"(?=\\begin\{table\*?\})", text):
        # A caption speaks for its own table, even from below it.
        for caption in re.finditer(rf"\\caption{_OPTION}{_ARGUMENT}", float_text[:200_000]):
            yield Row(line + float_text.count("\n", 0, caption.start()), [_untex(caption[1])])
        rest = re.sub(
            rf"\\caption{_OPTION}{_ARGUMENT}", lambda match: "\n" * match[0].count("\n"), float_text
        )
        at = 0
        while at < len(rest):
            begin = _BEGIN.search(rest, at)
            for offset, words in enumerate(rest[at : begin.start() if begin else None].split("\n")):
                yield Row(line + offset, [_untex(_RULES.sub("", words))])
            line += rest.count("\n", at, begin.end() if begin else None)
            if not begin:
                break
            end = _END.search(rest, begin.end())
            body = rest[begin.end() : end.start() if end else None]
            yield from _tabular(body, line)
            line, at = line + body.count("\n"), end.end() if end else len(rest)


def _tabular(body: str, line: int) -> Iterator[Row]:
    for piece in re.split(rf"\\\\{_OPTION}|\\tabularnewline", body):
        content, cells = _RULES.sub("", piece), []
        for cell in re.split(r"(?<!\\)&", content):
            wide = re.search(rf"\\multicolumn\{{(\d{{1,3}})\}}{_ARGUMENT}", cell)
            cells.append(_untex(cell.replace(wide[0], "") if wide else cell))
            cells += [""] * (int(wide[1]) - 1 if wide else 0)
        yield Row(line + content[: len(content) - len(content.lstrip())].count("\n"), cells)
        line += piece.count("\n")


def _markdown(text: str) -> Iterator[Row]:
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) < 20_000 and _MARKDOWN_RULE.fullmatch(line):
            continue
        cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
        yield Row(number, [_unmark(cell.strip()) for cell in cells])


def _unmark(cell: str) -> str:
    cell = re.sub(
        r"\$[^$]{1,200}\$",
        lambda math: _untex(math[0]) if re.search(r"[\\_^]|^\$\w+\$$|[=-]", math[0]) else math[0],
        cell,
    )
    cell = re.sub(r"(?<![\w*\\])\*(\w+)\*(?![\w*])", r"\1", cell)
    if wrapped := re.fullmatch(r"(\*\*|__|`|\*|_)(.+?)\1", cell):
        cell = wrapped[2]
    return re.sub(r"\\([\\|*_#<>`\[\]])", r"\1", re.sub("</?su[bp]>", "", cell))


class _Tables(HTMLParser):
    """Each table row, and each paragraph or caption as a row of one cell."""

    def __init__(self) -> None:
        super().__init__()
        self.rows, self.skip = [Row(1, [""])], 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        in_cell = len(self.rows[-1].cells) > 1 and tag == "p"
        if tag in ("tr", "p", "caption", "h1", "h2", "h3", "h4") and not in_cell:
            self.rows.append(Row(self.getpos()[0], [] if tag == "tr" else [""]))
            self.skip = 0
        elif tag in ("td", "th"):
            self.rows[-1].cells.extend([""] * (1 + self.skip))
            span = dict(attrs).get("colspan") or "1"
            self.skip = min(int(span), 1000) - 1 if span.isdecimal() else 0

    def handle_endtag(self, tag: str) -> None:
        if tag == "tr":
            self.rows.append(Row(self.getpos()[0], [""]))

    def handle_data(self, data: str) -> None:
        if self.rows[-1].cells:
            self.rows[-1].cells[-1] += data


def _html(text: str) -> Iterator[Row]:
    parser = _Tables()
    parser.feed(text)
    yield from parser.rows


def _json(text: str) -> Iterator[Row]:
    """A list of objects: a header, then a row for each. Object n counts as line n + 1."""
    try:
        records = json.loads(text, parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise DataError(f"the file starts as JSON but cannot be read: {error}.") from None
    if not all(isinstance(record, dict) for record in records):
        raise DataError("a JSON file must be a list of objects.")
    flat: list[tuple[int, dict[str, Any]]] = []
    for number, record in enumerate(records, 1):
        parts = record.get("value")
        if isinstance(parts, dict):
            flat += [(number, record | {"bound": part, "value": parts[part]}) for part in parts]
        else:
            flat.append((number, record))
    names = list(dict.fromkeys(name for _, record in flat for name in record))
    if len(names) * len(flat) > 2 * MOST_CELLS:
        raise too_many_cells()
    yield Row(1, names)
    for number, record in flat:
        yield Row(
            number + 1, ["" if record.get(name) is None else str(record[name]) for name in names]
        )
