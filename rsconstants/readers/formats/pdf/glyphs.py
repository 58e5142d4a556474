"""What a page of a PDF draws: its characters, each with its place, and how much is not text.

pdfminer parses the page. The characters are placed here, because its own devices ignore clipping,
and lose the character spacing after each string.
"""

import copy
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pdfminer.pdfdevice import PDFDevice
from pdfminer.pdfinterp import PDFPageInterpreter, PDFStackT
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, dict_value, list_value, resolve1, resolve_all, stream_value
from pdfminer.psparser import LIT, literal_name
from pdfminer.utils import MATRIX_IDENTITY, Matrix, Rect, apply_matrix_pt, get_bound, mult_matrix

from rsconstants.readers.formats.pdf.fonts import Fonts, character, em_of
from rsconstants.readers.sheet import MOST_NESTING, too_deep

_MOST_GLYPHS = 1_000_000
"""The most characters on one page. So many take about 400 MB."""
_FORM_COST = 1000
"""To start a form takes about as long as to parse this many bytes."""
_NOT_SHOWN = 2 | 32
"""An annotation's flags Hidden and NoView."""
_INLINE_PICTURE = re.compile(
    rb"\bBI\s*/(?:(?!A85|ASCII85)[^()]){1,500}?\bID\s.*?(?:EI\s|\Z)", re.DOTALL
)
_MISSING = "a part of it is missing from the file"


class Glyph(NamedTuple):
    """One character. Lengths are in points, along and across the direction of its text."""

    left: float
    right: float
    baseline: float
    size: float
    text: str
    spacing: float
    """The character spacing that is in force."""
    spaces: int
    """How many spaces were drawn just before it."""
    white: bool
    clipped: bool
    """It lies beyond the edge of the page, or of a frame such as a worksheet's cell."""


class Layer(NamedTuple):
    """Characters of different layers never share a line."""

    degrees: int
    invisible: bool


@dataclass
class Drawing:
    layers: dict[Layer, list[Glyph]] = field(default_factory=dict)
    pictured: float = 0
    """The share of the page that pictures cover."""
    painted: bool = False
    """Whether it has any line or shape that is not white."""
    flaws: list[str] = field(default_factory=list)


def _bounds(box: Sequence[float], matrix: Matrix) -> Rect:
    return get_bound(apply_matrix_pt(matrix, (x, y)) for x in box[::2] for y in box[1::2])


def _shared(one: Rect, other: Rect) -> Rect:
    left, bottom = max(one[0], other[0]), max(one[1], other[1])
    return left, bottom, max(left, min(one[2], other[2])), max(bottom, min(one[3], other[3]))


def _area(box: Rect) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _inside(box: Rect, x: float, y: float) -> bool:
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]


def _direction(x: float, y: float) -> int:
    """In degrees. The text of a scan may lean by up to 5 degrees, and is then set straight."""
    degrees = round(math.degrees(math.atan2(y, x)))
    if abs(math.remainder(degrees, 90)) <= 5:
        degrees = 90 * round(degrees / 90)
    return degrees % 360


def _is_white(colour: object) -> bool:
    return colour in (1, (1, 1, 1), (0, 0, 0, 0))


def _holds_text(note: Mapping[str, object]) -> bool:
    """Whether an annotation, which is not read, may print a number."""
    value = resolve1(note.get("V", dict_value(note.get("Parent")).get("V")))
    is_filled = isinstance(value, bytes) and bool(value)
    is_typed = literal_name(note.get("Subtype")) == "FreeText"
    return (is_filled or is_typed) and not resolve1(note.get("F", 0)) & _NOT_SHOWN


class Painter(PDFPageInterpreter):
    """Follows the operators of one page. `spend` is told the bytes of each form that is drawn."""

    def __init__(self, fonts: Fonts, spend: Callable[[int], None]) -> None:
        super().__init__(fonts, PDFDevice(fonts))
        self.spend, self.drawing = spend, Drawing()
        self.saved: list[tuple[Rect, bool]] = []
        self.transparent = False
        self.depth = self.spaces = self.count = 0

    def draw(self, page: PDFPage) -> Drawing:
        cos, sin = {90: (0, 1), 180: (-1, 0), 270: (0, -1)}.get(page.rotate, (1, 0))
        upright = (cos, -sin, sin, cos, 0, 0)
        self.paper = _shared(_bounds(page.mediabox, upright), _bounds(page.cropbox, upright))
        self.clip = self.paper
        if not all(isinstance(resolve1(part), PDFStream) for part in page.contents):
            self.drawing.flaws.append(_MISSING)
        self.render_contents(page.resources, page.contents, upright)
        if any(_holds_text(dict_value(note)) for note in list_value(page.annots)):
            self.drawing.flaws.append("it has a filled field or a typed note")
        return self.drawing

    def _form(self, form: PDFStream) -> None:
        if not re.search(b"BT|BI|Do", form.get_data()):
            self.drawing.painted = True
            return
        if self.depth >= MOST_NESTING:
            raise too_deep()
        self.spend(len(form.get_data()) + _FORM_COST)
        inner = copy.copy(self)
        inner.depth, inner.saved = self.depth + 1, []
        if resources := dict_value(form.get("Resources")):
            inner.init_resources(resources)
        a, b, c, d, e, f = resolve_all(form.get("Matrix", MATRIX_IDENTITY))
        inner.init_state(mult_matrix((a, b, c, d, e, f), self.ctm))
        _, inner.textstate, inner.graphicstate = self.get_current_state()
        inner.clip = _shared(self.clip, _bounds(resolve_all(form["BBox"]), inner.ctm))
        inner.execute([form])
        self.count = inner.count

    def execute(self, streams: Sequence[object]) -> None:
        """Pictures are emptied first, because pdfminer skips their data in quadratic time."""
        data = b"\n".join(stream_value(stream).get_data() for stream in streams)
        contents = PDFStream({}, _INLINE_PICTURE.sub(b"BI ID 0 EI ", data))
        contents.set_objid(0, 0)
        super().execute([contents])

    def do_Do(self, name: object) -> None:
        part = resolve1(self.xobjmap.get(literal_name(name)))
        if not isinstance(part, PDFStream):
            self.drawing.flaws.append(_MISSING)
        elif resolve1(part.get("Subtype")) is LIT("Form"):
            self._form(part)
        else:
            self.do_EI(part)

    def do_EI(self, picture: object) -> None:
        shown = _shared(self.clip, _bounds((0, 0, 1, 1), self.ctm))
        self.drawing.pictured += _area(shown) / _area(self.paper)

    def do_f(self) -> None:
        self.drawing.painted |= not _is_white(self.graphicstate.ncolor)
        self.curpath = []

    def do_S(self) -> None:
        self.drawing.painted = True
        self.curpath = []

    do_F = do_f_a = do_f
    do_B = do_B_a = do_S

    def do_W(self) -> None:
        """The clip is taken to be the rectangle around its path."""
        path: list[Any] = self.curpath
        points = [point for step in path for point in zip(step[1::2], step[2::2], strict=True)]
        self.clip = _shared(self.clip, get_bound(apply_matrix_pt(self.ctm, one) for one in points))

    do_W_a = do_W

    def do_gs(self, name: object) -> None:
        state = dict_value(dict_value(self.resources.get("ExtGState")).get(literal_name(name)))
        if "ca" in state:
            self.transparent = resolve1(state["ca"]) == 0

    def do_q(self) -> None:
        super().do_q()
        self.saved.append((self.clip, self.transparent))

    def do_Q(self) -> None:
        super().do_Q()
        if self.saved:
            self.clip, self.transparent = self.saved.pop()

    def pop(self, n: int) -> list[PDFStackT]:
        """Spare operands are dropped. pdfminer copies them at each operator, in quadratic time."""
        operands, self.argstack = self.argstack[-n:], []
        return operands

    def do__w(self, word_spacing: PDFStackT, spacing: PDFStackT, text: PDFStackT) -> None:
        """The operator `"` starts a new line, which pdfminer forgets."""
        self.do_T_a()
        super().do__w(word_spacing, spacing, text)

    def do_TJ(self, pieces: Any) -> None:
        state, font = self.textstate, self.textstate.font
        if font is None:
            raise ValueError("text has no font")
        a, b, c, d, e, f = mult_matrix(state.matrix, self.ctm)
        stretch, size = state.scaling / 100, state.fontsize
        degrees = _direction(a * size * stretch, b * size * stretch)
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        along, height = (a * cos + b * sin) * stretch, abs((d * cos - c * sin) * size) * em_of(font)
        # The rendering modes 3 and 7 paint nothing, and mode 0 only fills.
        invisible = state.render in (3, 7) or (self.transparent and state.render == 0)
        glyphs = self.drawing.layers.setdefault(Layer(degrees, invisible), [])
        white, at = _is_white(self.graphicstate.ncolor), state.linematrix[0]
        for piece in pieces:
            if not isinstance(piece, bytes):
                at -= piece * size * stretch / 1000  # Kerning is in thousandths of an em.
                continue
            self.count += len(piece)
            if self.count > _MOST_GLYPHS:
                raise ValueError(f"it has more than {_MOST_GLYPHS:,} characters")
            for code in font.decode(piece):
                text, width = character(font, code)
                x, y = at * a + state.rise * c + e, at * b + state.rise * d + f
                at += (width * size + state.charspace) * stretch
                if code == 32 and not font.is_multibyte():
                    at += state.wordspace * stretch
                if text.isspace():
                    if text not in "\u2009\u202f":  # These thin spaces separate thousands.
                        self.spaces += 1
                    continue
                left, width = x * cos + y * sin, width * size * along
                # The middle of a digit is a third of an em above the baseline.
                middle = (
                    x + cos * width / 2 - sin * height / 3,
                    y + sin * width / 2 + cos * height / 3,
                )
                clipped = not _inside(self.clip, *middle)
                spacing = state.charspace * along
                place = left, left + width, y * cos - x * sin, height
                glyphs.append(Glyph(*place, text, spacing, self.spaces, white, clipped))
                self.spaces = 0
        state.linematrix = (at, 0)
