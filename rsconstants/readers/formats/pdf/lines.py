"""Placed characters to lines of text, spaced so that columns stand under each other.

Distances are in ems: parts of the size of the type.
"""

import bisect
import itertools
import re
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rsconstants.readers.formats.decoding import tidied
from rsconstants.readers.formats.pdf.glyphs import Glyph
from rsconstants.readers.formats.raised import Run, marked, with_carets
from rsconstants.readers.sheet import GAP, Unreadable, joined

_WORD_GAP = 0.15
"""Less than a thin space, which is 0.167, and more than TeX leaves after the italic P of P*."""
_DIGIT_GAP = 0.18
"""More than the thin space of 10 000, and less than the narrowest space between two numbers."""
_COLUMN_GAP = 0.7
"""More than the widest single space, which is a typewriter's 0.6."""
_SAME_LINE = 0.65
"""A footnote's mark is raised by up to 0.5, and the next line is at least 1 away."""
_OFF_LINE = 0.12
"""Less than a subscript is lowered, which is 0.14 or more."""
_MOST_COLUMNS = 2000
"""Tiny type must not make lines that are nearly all spaces."""
_LOOSE_NUMBER = re.compile(
    r"(?<!\S)(?:[-−–] ?)?(?:\d ){1,20}\.(?: \d){1,20}(?!\S)"  # Spaced out, as 2 . 5 7
    r"|(?<=\d) [.·] (?=\d)|(?<=\d) × (?=10\^)"  # TeX puts spaces around these signs,
    r"|(?:^|(?<=  ))− (?=\.?\d)"  # and at times after a minus.
)


def lines_of(glyphs: Sequence[Glyph]) -> Iterator[str]:
    """From the top down. A line is `Unreadable` if one of its words has a gap."""
    shown = _shown(glyphs)
    if not shown:
        return
    margin = min(glyph.left for glyph in shown)
    extent = max(glyph.right for glyph in shown) - margin
    usual_width = statistics.median(glyph.right - glyph.left for glyph in shown)
    column_width = max(usual_width, extent / _MOST_COLUMNS) or 1
    for line in _by_line(shown):
        pieces: list[str] = []
        length, end = 0, margin
        for word in _words(line):
            first = word[0]
            spaces = round((first.left - margin) / column_width) - length
            if pieces:
                apart = first.left - end > _COLUMN_GAP * first.size or first.spaces > 1
                spaces = max(2, spaces) if apart else 1
            pieces += [" " * spaces, _text_of(word)]
            length, end = length + spaces + len(pieces[-1]), word[-1].right
        if pieces:
            yield joined(pieces, lambda text: _LOOSE_NUMBER.sub(_closed_up, tidied(text)))


def _shown(glyphs: Sequence[Glyph]) -> list[Glyph]:
    """Without the clipped characters. One that touched a clipped one is marked as `clipped`."""
    cut = set()
    for at, (one, other) in enumerate(itertools.pairwise(glyphs)):
        if one.clipped != other.clipped and abs(other.left - one.right) < _WORD_GAP * one.size:
            cut |= {at, at + 1}
    return [
        glyph._replace(clipped=True) if at in cut else glyph
        for at, glyph in enumerate(glyphs)
        if not glyph.clipped
    ]


def _closed_up(number: re.Match[str]) -> str:
    return number[0].replace(" ", "")


def _by_line(glyphs: Sequence[Glyph]) -> list[list[Glyph]]:
    """The fullest baselines start the lines, and each other baseline joins the nearest one."""
    levels: dict[tuple[float, float], list[Glyph]] = defaultdict(list)
    base = previous = glyphs[0]
    for glyph in glyphs:
        # A mark stays with the text that it follows, even if the next column has a nearer line.
        follows = abs(glyph.left - previous.right) < _WORD_GAP * base.size
        near = abs(glyph.baseline - base.baseline) < _SAME_LINE * base.size
        if not (follows and near and glyph.size < base.size):
            base = glyph
        levels[-round(base.baseline, 1), base.size].append(glyph)
        previous = glyph
    starts: list[tuple[float, float]] = []
    for level in sorted(levels, key=lambda level: -len(levels[level])):
        at = bisect.bisect(starts, level)
        close = [one for one in starts[max(0, at - 2) : at + 2] if _share_a_line(one, level)]
        if close:
            levels[min(close, key=lambda one: round(abs(one[0] - level[0])))] += levels[level]
        else:
            starts.insert(at, level)
    return [sorted(levels[level], key=lambda glyph: glyph.left) for level in starts]


def _share_a_line(one: tuple[float, float], other: tuple[float, float]) -> bool:
    """Each is a depth and a size. Type that is three times as large is a watermark."""
    small, large = sorted((one[1], other[1]))
    return large <= 3 * small and abs(one[0] - other[0]) <= min(_SAME_LINE * large, small)


def _words(line: Sequence[Glyph]) -> list[list[Glyph]]:
    # Spacing under half an em throughout a line is its style. Wider spacing makes columns: Excel
    # prints the headings 2 3 4 as the one word 234.
    spacing = max(0, min(glyph.spacing for glyph in line))
    if spacing >= line[0].size / 2:
        spacing = 0
    words = [[line[0]]]
    for glyph in line[1:]:
        last = words[-1][-1]
        size, gap = max(last.size, glyph.size), glyph.left - last.right - spacing
        widest = _DIGIT_GAP if (last.text + glyph.text).isdigit() else _WORD_GAP
        moved = max(glyph.left - last.left, abs(glyph.baseline - last.baseline))
        if glyph.text == last.text and moved < (last.right - last.left) / 3:
            # Bold type is faked by drawing a character again, under a third of its width away.
            words[-1][-1] = last._replace(right=glyph.right)
        elif gap > widest * size or (glyph.spaces and gap > 0):
            words.append([glyph])
        else:
            words[-1].append(glyph)
    return words


def _text_of(word: Sequence[Glyph]) -> str:
    text = "".join(glyph.text for glyph in word)
    if GAP in text:
        return Unreadable(text, "the PDF does not say which character one of its signs is")
    if re.search(r"\d", text) and (reason := _doubt(word)):
        return Unreadable(text + GAP, reason)
    base = max(word, key=lambda glyph: glyph.size)
    runs = [Run(glyph.text, _rise(glyph, base)) for glyph in word]
    return with_carets(marked(runs)) if any(run.rise for run in runs) else text


def _rise(glyph: Glyph, base: Glyph) -> int:
    """A point or a minus of full size keeps its meaning, at whatever height it is printed."""
    height = glyph.baseline - base.baseline
    if abs(height) <= _OFF_LINE * base.size or not (glyph.size < base.size or glyph.text.isalnum()):
        return 0
    return 1 if height > 0 else -1


def _doubt(word: Sequence[Glyph]) -> str | None:
    """Why the digits of a word may not be the number that they seem to be."""
    if any(glyph.clipped for glyph in word):
        return "a part of it is cut off"
    if len({glyph.white for glyph in word}) > 1:
        return "a part of it is white, and may be hidden"
    if any(itertools.starmap(_hides_a_digit, itertools.pairwise(word))):
        return "other text is printed over it"
    return None


def _hides_a_digit(one: Glyph, other: Glyph) -> bool:
    """Kerning moves characters together by far less than half of their width."""
    narrower = min(one.right - one.left, other.right - other.left)
    return one.right - other.left > narrower / 2 and (one.text.isdigit() or other.text.isdigit())
