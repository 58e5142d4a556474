"""The literals of source code to rows, each literal a part, with the comments that describe it."""

import bisect
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rsconstants._errors import DataError
from rsconstants.readers.formats import plain
from rsconstants.readers.formats.source_code import fortran
from rsconstants.readers.formats.source_code.brackets import Program
from rsconstants.readers.formats.source_code.literals import Leaf, Name, leaves_of
from rsconstants.readers.formats.source_code.scalars import is_number, unreadable
from rsconstants.readers.formats.source_code.tokens import Kind, Token, tabulated
from rsconstants.readers.notation import counts_up, is_value
from rsconstants.readers.sheet import Row, Sheet, Unread, collect, refuse_many_numbers

_DOCUMENT = re.compile(r"\A\s*<|\\begin\{(?:tab|long|array)|^ *+\|? *+:?--++:? *+\|", re.MULTILINE)
_MARKUP = re.compile(r"<[^<>]*>|\\[A-Za-z]+")
_NUMBER = r"(?:\d*\.?\d+|inf(?:inity)?\b|∞)"
_SETTING = re.compile(
    rf"[^\W\d][\w*]{{0,20}} ?[=:] ?{_NUMBER}(?![\w.]| ?(?:-|to|, ?\d))", re.IGNORECASE
)
_LABEL = re.compile(
    rf"(?:([^\W\d]\w{{0,20}}) )?({_NUMBER})(?: ([^\W\d][\w.]{{0,20}}))?:?", re.IGNORECASE
)
_MOST_ABOVE = 15
"""How many lines of comments above a literal may be its title and header."""
_LONGEST_LABELS, _LONGEST_HEADER = 200, 300
"""Only so many characters of a comment are searched for each, since the search is slow."""
_RUN = re.compile(r"(?<![\w.])\d*+\.\d++(?:[\s,;]++-?\d*+\.\d++){3,}+")
"""Four or more decimals, with nothing else between them."""
_LOOP = re.compile(r"\s*(?:for|foreach|if|elif|while)\b")
"""One line of numbers that a program loops over, or tests for, is no table."""


class _Table(NamedTuple):
    name: Name | None
    leaves: Sequence[Leaf]


def read(text: str) -> Sheet | None:
    """The rows, if the text has more of a table in its literals than outside them."""
    if not re.search(r"[(\[{`]|(?i:\bdata\b)|<<|\"\"\"|'''|[=-] ?[\"']", text):
        return None
    if _DOCUMENT.search(text) and _has_own_table(text):
        return None
    refuse_many_numbers(text, ",)]}")
    fixed = fortran.is_fixed_form(text)
    text, unread = fortran.as_free_form(text) if fixed else (text, [])
    program = Program(text, fixed)
    tables = list(_tables(leaves_of(program.top)))
    if not tables:
        return None
    lines = text.split("\n")
    cells = [cell for _, leaves in tables for leaf in leaves for cell in (*leaf.keys, *leaf.cells)]
    decimals = sum(cell.text.count(".") for cell in cells)
    taken = program.branches.hidden_lines.union(*(cell.lines for cell in cells))
    outside = _outside(lines, taken, program.comments)
    comments = _comments(program.comments)
    printed = (comments[at] for at in comments.keys() - taken if _is_printed(lines[at - 1]))
    if _is_table_elsewhere(decimals, outside, printed):
        return None
    used = set(map(id, cells))
    spare = [number for number in program.numbers if id(number) not in used]
    rows = collect(
        row._replace(part=part)
        for part, table in enumerate(tables, 1)
        for row in (*_rows(table, comments, lines), *_left_over(table.leaves, spare))
    )
    unread += [*program.branches.unread, *_lost_lists(outside)]
    return Sheet(rows, "source code", code=True, unread=unread)


def _is_table_elsewhere(decimals: int, outside: Iterable[str], comments: Iterable[str]) -> bool:
    """Whether the file's table is in its text or comments, and not among its literals' `decimals`.

    Comments may hold an old copy of a literal. More than twice as many numbers are a program's
    output.
    """
    in_text = _tabulated(outside, decimals + 1) >= max(1, decimals)
    return in_text or _tabulated(comments, 2 * decimals + 1) > 2 * decimals


def _is_printed(line: str) -> bool:
    """Whether a comment's line looks like printed output, and not like a row of a literal."""
    return not line.rstrip().endswith((",", ";", "}", "]", "&"))


def _tables(leaves: Sequence[Leaf]) -> Iterator[_Table]:
    for (name, is_string), run in itertools.groupby(leaves, lambda one: (one.name, one.is_string)):
        found = list(run)
        if is_string:
            yield from (_Table(name, [leaf]) for leaf in found)
        elif _is_table(found):
            yield _Table(name, _with_names_unreadable(_with_subscripts(found)))


def _is_table(leaves: Sequence[Leaf]) -> bool:
    numbers = sum(is_number(cell) for leaf in leaves for cell in leaf.cells)
    return numbers > 2 and any(
        len(leaf.cells) > 1 or leaf.keys or leaf.subscripts for leaf in leaves
    )


def _with_names_unreadable(leaves: Sequence[Leaf]) -> list[Leaf]:
    """A name stands in place of a number, unless it is beside the columns of numbers."""
    numeric = [at for leaf in leaves for at, cell in enumerate(leaf.cells) if is_number(cell)]
    columns = range(min(numeric), max(numeric) + 1)

    def checked(at: int, cell: Token) -> Token:
        is_name = cell.kind is Kind.WORD and not is_value(cell.text)
        return unreadable([cell]) if is_name and (at in columns or len(leaves) == 1) else cell

    return [
        leaf._replace(cells=list(itertools.starmap(checked, enumerate(leaf.cells))))
        for leaf in leaves
    ]


def _outside(lines: Sequence[str], taken: set[int], comments: Sequence[Token]) -> list[str]:
    """The lines without their comments. Those that are taken are left empty."""
    outside = ["" if at in taken else line for at, line in enumerate(lines, 1)]
    pieces = {
        at: piece
        for comment in comments
        for at, piece in enumerate(comment.text.split("\n"), comment.line - 1)
    }
    for at, piece in pieces.items():
        outside[at] = "".join(outside[at].rsplit(piece, 1)) if piece else outside[at]
    return outside


def _lost_lists(outside: Sequence[str]) -> Iterator[Unread]:
    text, line, start = "\n".join(outside), 1, 0
    for run in _RUN.finditer(text):
        line, start = line + text.count("\n", start, run.start()), run.start()
        if "\n" in run[0] or not _LOOP.match(outside[line - 1]):
            yield Unread(f"the numbers from line {line}", "they are in no list that can be read")


def _left_over(leaves: Sequence[Leaf], spare: Sequence[Token]) -> Iterator[Row]:
    """Subscripts, sizes and whatever else stands on a literal's lines, for the report to list."""
    start = bisect.bisect_left(spare, leaves[0].cells[0].line, key=lambda token: token.line)
    end = bisect.bisect_right(spare, leaves[-1].cells[-1].line, key=lambda token: token.line)
    # Minified code has many literals on one line, and each would list the whole line's numbers.
    end = min(end, start + 100 * len(leaves))
    for line, tokens in itertools.groupby(spare[start:end], lambda token: token.line):
        yield Row(line, [" ".join(token.text for token in tokens)], aside=True)


def _has_own_table(markup: str) -> bool:
    """Whether a document has a table outside its scripts. The smallest has four numbers."""
    text = re.sub(r"(?is)<(script|style)\b.*?(?:</\1|\Z)", "", markup)
    return _tabulated(text.split("\n"), 4) >= 4


def _tabulated(lines: Iterable[str], enough: int) -> int:
    """How many numbers stand in lines that are little else, counting no further than `enough`."""
    count = 0
    for line in lines:
        count += tabulated(_MARKUP.sub(" ", line))
        if count >= enough:
            break
    return count


def _comments(tokens: Sequence[Token]) -> dict[int, str]:
    """By line, without their marks."""
    found: dict[int, str] = {}
    for token in tokens:
        for line, text in enumerate(token.text.split("\n"), token.line):
            words = text.strip().lstrip("/*#!%'\"").removesuffix("*/").strip("'\" ").split()
            # A line may have thousands of comments. Its first 50 words are enough for a title.
            found[line] = " ".join([*found.get(line, "").split()[:50], *words])
    return found


def _label(comment: str) -> list[str]:
    """What a comment beside a row says of it: `df = 5`, `5 df` or `5`."""
    if short := _LABEL.fullmatch(comment):
        name = short[1] or short[3]
        return [] if name in ("row", "Row") else [f"{name} = {short[2]}" if name else short[2]]
    return [setting.replace(":", "=") for setting in _SETTING.findall(comment[:_LONGEST_LABELS])]


def _with_subscripts(leaves: Sequence[Leaf]) -> list[Leaf]:
    """Subscripts are labels, unless they just count from 0 or 1."""
    labels = []
    for at in range(min(len(leaf.subscripts) for leaf in leaves)):
        seen = list(dict.fromkeys(leaf.subscripts[at].text for leaf in leaves))
        if len(seen) > 1 and not counts_up(seen):
            labels.append(at)
    return [
        leaf._replace(keys=(*(leaf.subscripts[at] for at in labels), *leaf.keys)) for leaf in leaves
    ]


def _rows(table: _Table, comments: Mapping[int, str], lines: Sequence[str]) -> Iterator[Row]:
    name, leaves = table
    start = min(leaves[0].cells[0].line, name.line if name else len(lines))
    above = start - 1
    while above in comments and start - above <= _MOST_ABOVE and _is_comment(lines[above - 1]):
        above -= 1
    if name:
        yield Row(name.line, [name.text], aside=True)
    if leaves[0].is_string:
        for line in range(above + 1, start):
            yield from _comment_row(line, comments[line])
        yield from _string_rows(leaves[0].cells[0])
    else:
        yield from _list_rows(leaves, comments, start, above)


def _string_rows(string: Token) -> Iterator[Row]:
    text = re.sub(r"(?m)(?:\\n)?\\?$", "", string.text.replace("\\t", "\t"))
    try:
        rows = plain.read(text).rows
    except DataError as error:
        raise DataError(f"in the string that starts on line {string.line}, {error}") from None
    return (row._replace(line=row.line + string.line - 1) for row in rows)


def _list_rows(
    leaves: Sequence[Leaf], comments: Mapping[int, str], start: int, done: int
) -> Iterator[Row]:
    """The literal starts on the line `start`, and its comments after the line `done`."""
    pieces = [piece for leaf in leaves for piece in _pieces(leaf, len(leaves) == 1, comments)]
    sharing = Counter(
        line for leaf, _ in pieces for line in {leaf.cells[0].line, leaf.cells[-1].line}
    )
    fields: tuple[str, ...] = ()
    columns: Counter[int] = Counter()
    for leaf, closed in pieces:
        first, last = leaf.cells[0].line, leaf.cells[-1].line
        labels = []
        for line in filter(comments.__contains__, range(done + 1, last + 1)):
            label = _label(comments[line])
            beside = line in (first, last) and sharing[line] == 1
            just_above = line == first - 1 and line >= start
            if beside or (just_above and label and "=" not in label[0]):
                labels += label
            elif line < first:
                yield from _comment_row(line, comments[line])
        done = max(done, last)
        keys = _keys(leaf, labels)
        if leaf.fields and leaf.fields != fields:
            fields = leaf.fields
            yield Row(first, [*[""] * len(keys), *fields])
        cells, places = [*keys, *leaf.cells], []
        for cell in cells:
            line = max(first, cell.line)
            places.append((line, columns[line]))
            columns[line] += 1
        texts = [cell.text for cell in cells]
        yield Row(first, texts, width=len(texts) if closed else None, keys=len(keys), places=places)


def _keys(leaf: Leaf, labels: Sequence[str]) -> list[Token]:
    """A row's keys, after the labels in its comments, unless the row says the same itself."""
    printed = [cell.text for cell in (*leaf.keys, leaf.cells[0])]
    if any(re.split("= ?", label)[-1] in printed for label in labels):
        return list(leaf.keys)
    kept = [label for label in labels if "=" in label or not leaf.keys]
    return [*(Token(Kind.STRING, label, leaf.cells[0].line) for label in kept), *leaf.keys]


def _is_comment(line: str) -> bool:
    return bool(re.match(r"\s*(?:[/*#!%']|--|[({][*-])", line))


def _pieces(leaf: Leaf, alone: bool, comments: Mapping[int, str]) -> list[tuple[Leaf, bool]]:
    """A list's rows, and whether brackets close each. A flat list has no rows but its lines."""
    lines = {cell.line for cell in leaf.cells}
    labelled = len(lines) > 1 and all(_label(comments.get(line, "")) for line in lines)
    if leaf.fields or not (labelled or (alone and not leaf.keys)):
        return [(leaf, True)]
    runs = itertools.groupby(leaf.cells, lambda cell: cell.line)
    return [(leaf._replace(cells=list(cells)), False) for _, cells in runs]


def _comment_row(line: int, text: str) -> Iterator[Row]:
    """A list such as `[P*, n0, k, h]` or `k = 2, 3, 4` may be a header."""
    if listed := re.search(
        r"(?:^|(?<=[\[({]))(?:[\w*= .]{1,12}, ?){2,}[\w*= .]{1,12}(?=[\])}]|$)",
        text[:_LONGEST_HEADER],
    ):
        if listed.start() > 1:
            yield from _comment_row(line, text[: listed.start() - 1])
        text = listed[0].replace(",", " ")
    yield from (row._replace(aside=True) for row in plain.spaced(text.replace("|", " "), line))
