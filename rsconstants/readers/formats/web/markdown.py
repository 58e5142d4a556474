"""Markdown tables as GitHub shows them, and the lines around them, to rows."""

import html
import io
import re
from collections.abc import Iterator

from rsconstants.constants.constant import MOST_CELLS
from rsconstants.readers.formats.apart import APART, kept_apart
from rsconstants.readers.formats.raised import END, LOW, UP, with_carets
from rsconstants.readers.formats.tex.pieces import marked_tex
from rsconstants.readers.sheet import Row, Sheet, collect, joined, too_many_cells, unknown

_RULE = re.compile(r"^ *+\|?(?: *+:?-++:? *+\|)+(?: *+:?-++:?)?[ \t]*$", re.MULTILINE)
_BAR = re.compile(r"(?<!\\)\|")
_COMMENT_BLOCK = re.compile(r"^ {0,3}<!--.*?(?:-->|\Z)", re.MULTILINE | re.DOTALL)
_MARKED = re.compile(r"[$*_`<&\\~\[]")
# The lengths are bounded so that a mark which is never closed costs little time.
_INLINE = r"""(?x)
    (?P<math>\\\(.{1,200}?\\\) | \$`[^`]{1,200}`\$ | \$\$[^$]{1,200}\$\$
        | \$(?:[\w.]{1,200}|(?=[^$]{0,200}[\\_^=+{-])[^$]{1,200})\$)
  | \\(?P<escaped>[!-/:-@\[-`{-~])
  | (?P<ticks>`{1,3})(?P<code>[^`]{1,200})(?P=ticks)
  | (?P<comment><!--.{0,200}?-->)
  | <(?P<tag>/?[A-Za-z][\w-]*+)(?P<attributes>[\s/][^<>]*+)?>
  | (?P<unknown>~~|<!--|!\[[^\[\]]*+\])
  | (?P<footnote>\[\^[^\[\]\s]++\](?!:))
  | \[(?P<link>[^\[\]]*+)\]\((?:[^()]|\([^()]*+\))*+\)
  | (?P<entity>&\#?\w{1,30};)
  | (?P<mark>(?<!\*)\*\*(?!\*)|(?<![\w*])(?:\*{1,3}+|_{1,3}+))(?!\s)
    (?P<stressed>(?:\\.|[^\\]){1,200}?)(?<!\s)(?P=mark)(?:(?<=\*\*)|(?!\w))
"""
_TAGS = {"sup": UP, "/sup": END, "sub": LOW, "/sub": END, "br": f" {APART}"}
_TAGS |= dict.fromkeys(["a", "/a", "p", "/p", "div", "/div"], APART)
_SILENT_TAG = re.compile(r"/?(?:b|i|u|em|strong|span|small|big|font|mark|ins|code|tt|center|nobr)")
_SILENT_ATTRIBUTES = re.compile(
    r"""(?xi)(?: [\s/]
    | (?:href|title|id|name|class|target|rel|align|color|size|face) = (?:"[^"]*"|'[^']*'|[^\s"']++)
    | style = ["'] (?:\s*+(?:color|background(?:-color)?|font-(?:weight|style)|text-align
        |white-space)\s*:(?!\s*transparent)[^;"']*+;?|\s*+text-decoration:\s*underline;?)*+ \s*["']
    )*+"""
)


def read(text: str) -> Sheet | None:
    """The rows, if the text has a Markdown table."""
    if "|" not in text or not _RULE.search(text):
        return None
    if text.count("|") > 2 * MOST_CELLS:
        raise too_many_cells()
    text = _COMMENT_BLOCK.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    return Sheet(collect(_rows(text)), "Markdown")


def _rows(text: str) -> Iterator[Row]:
    for number, line in enumerate(io.StringIO(text), 1):
        if not line.isspace() and not _RULE.match(line):
            cells = _BAR.split(line.strip().removeprefix("|"))
            if len(cells) > 1 and not cells[-1]:
                cells.pop()
            yield Row(number, [_cell(cell.strip()) for cell in cells], width=len(cells))


def _cell(source: str) -> str:
    if not _MARKED.search(source):
        return source
    return with_carets(joined([_inline(source.replace("\\|", "|"))], kept_apart))


def _inline(source: str) -> str:
    pieces, at = [], 0
    for found in re.finditer(_INLINE, source):
        pieces += [source[at : found.start()], _printed(found)]
        at = found.end()
    return joined([*pieces, source[at:]])


def _printed(found: re.Match[str]) -> str:
    if found["stressed"]:
        return _inline(found["stressed"])
    if found["math"]:
        return marked_tex(re.sub(r"(?<!\\)%", r"\\%", found[0].replace("`", "")))
    if found["tag"]:
        name = found["tag"].lower()
        known = name in _TAGS or _SILENT_TAG.fullmatch(name)
        if known and _SILENT_ATTRIBUTES.fullmatch(found["attributes"] or ""):
            return _TAGS.get(name, "")
        return unknown(found[0])
    if found["unknown"]:
        return unknown("~~struck text~~" if found[0] == "~~" else found[0])
    if found["link"] is not None:
        return joined([APART, _inline(found["link"]), APART])
    if found["entity"]:
        return html.unescape(found[0]) or unknown(found[0])
    return APART if found["footnote"] else found["escaped"] or found["code"] or ""
