"""A PDF is read as it prints, or its cell or page is named as not read."""

import io
import zlib

import pytest
from helpers import pdf_of
from hypothesis import given, settings
from hypothesis import strategies as st
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from rsconstants import DataError
from rsconstants.readers.formats.reading import Selection, sheet_of
from rsconstants.readers.notation import unmarked
from rsconstants.readers.sheet import Unreadable, line_up

TYPE3 = "/Subtype/Type3/FontBBox[0 0 9 9]/FontMatrix[.001 0 0 .001 0 0]/FirstChar 48/Widths[600 600 600]"
RESOURCES = f"""/Resources<</Font<<
/F<</Subtype/Type1/BaseFont/Courier>> /S<</Subtype/Type1/BaseFont/Symbol>>
/Z<</Subtype/Type1/BaseFont/ZapfDingbats>>
/U<</Subtype/Type1/BaseFont/Courier/FirstChar 49/Widths[600 600]/Encoding<</Differences[49/g7/uniF02D]>>>>
/T<<{TYPE3}/Encoding<</Differences[48/a48/a49/BD]>>>> >>
/ExtGState<</Clear<</ca 0>>>> /XObject<</X 5 0 R/Picture 6 0 R>> >>"""
SCAN = "q 600 0 0 800 0 0 cm /Picture Do Q "


def stream(content, entries=""):
    data = content if isinstance(content, bytes) else content.encode("latin-1")
    return f"<</Length {len(data)}{entries}>>\nstream\n".encode() + data + b"\nendstream"


def pdf(content, page="", form="", packing="", second=""):
    """Two pages, written by hand. Courier at size 10 is 6 points wide."""
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count 2/Kids[3 0 R 7 0 R]/MediaBox[0 0 600 800]{RESOURCES}>>".encode(),
        f"<</Type/Page/Parent 2 0 R/Contents 4 0 R{page}>>".encode(),
        stream(content, packing),
        stream(form, "/Subtype/Form/BBox[0 0 100 20]"),
        stream("x", "/Subtype/Image/Width 1/Height 1/BitsPerComponent 8/ColorSpace/DeviceGray"),
        b"<</Type/Page/Parent 2 0 R/Contents 8 0 R>>",
        stream(second),
    ]
    data, index = b"%PDF-1.7\n", "xref\n0 9\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        index += f"{len(data):010} 00000 n \n"
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    return data + f"{index}trailer\n<</Root 1 0 R/Size 9>>\nstartxref\n{len(data)}\n%%EOF".encode()


def text(operators, x=100, y=700):
    return f"q BT /F 10 Tf {x} {y} Td {operators} ET Q "


def read(*parts, **options):
    return sheet_of(pdf(*parts, **options), Selection())


def cells(sheet):
    """The rows, with ? for a cell that is unreadable."""
    return [
        ["?" if isinstance(one, Unreadable) else one for one in row.cells] for row in sheet.rows
    ]


@pytest.mark.parametrize(
    ("operators", "expected"),
    [
        ("(2.57)Tj /F 7 Tf 4 Ts (1)Tj", "2.57^1"),
        ("(2.57)Tj 4 Ts (1)Tj", "2.57^1"),
        ("/F 7 Tf 4 Ts (1)Tj /F 10 Tf 0 Ts (2.57)Tj", "2.57^1"),
        ("/F 7 Tf 4 Ts (1)Tj /F 10 Tf 0 Ts (2.57*)Tj", "?"),
        ("(2.)Tj /F 7 Tf 4 Ts (1)Tj", "?"),
        ("(2.57)Tj /F 7 Tf -2 Ts (1)Tj", "?"),
        ("(n)Tj /F 7 Tf -2 Ts (0)Tj", "n0"),
        ("(2)Tj /S 10 Tf [-222(\\264)-222]TJ /F 10 Tf (10)Tj /F 7 Tf 4 Ts (-3)Tj", "2×10^-3"),
        ("(2)Tj /S 10 Tf (.)Tj /F 10 Tf (57)Tj", "2.57"),
        ("(2)Tj 3 Ts (.)Tj 0 Ts (57)Tj", "2.57"),
        ("/S 10 Tf [(-)-222]TJ /F 10 Tf (5.4)Tj", "−5.4"),
        ("/S 10 Tf (a)Tj 50 0 Td (\\245)Tj", "α ∞"),
        ("[(10)-167(000)-250(20)]TJ", "10000 20"),
        ("3 Tc (10 )Tj (2.)Tj (57)Tj", "10 2.57"),
        ("[(2)-300(.)-300(5)-300(7)]TJ", "2.57"),
        ("40 Tc (23)Tj (4)Tj", "2 3 4"),
        ("/U 10 Tf (1)Tj /F 10 Tf (5.4)Tj", "?"),
        ("/U 10 Tf (2)Tj /F 10 Tf (5.4)Tj", "?"),
        ("/Z 10 Tf (4)Tj", "?"),
        ("/T 10 Tf (10)Tj 50 0 Td (12)Tj", "10 ?"),
        ("(2.5)Tj 3 Tr (7)Tj", "2.5"),
        ("(2.5)Tj /Clear gs (7)Tj", "2.5"),
        ("(2.5)Tj 1 g (7)Tj", "?"),
        ("1 g (2.57)Tj", "2.57"),
        ("(11.5)Tj .3 .1 Td (11.5)Tj", "11.5"),
        ("(2.57)Tj 0 0 Td (2.61)Tj", "?"),
        ("(25)Tj 0 0 Td (25)Tj 485 0 Td (2.57)Tj", "25 ?"),
    ],
)
def test_a_line(operators, expected):
    assert cells(read(text(operators))) == [expected.split()]


def test_the_operators_that_start_a_line():
    assert cells(read(text("12 TL (1.5)Tj (2.5)' 0 0 (3.5)\""))) == [["1.5"], ["2.5"], ["3.5"]]


def test_turned_text_follows_the_upright_text():
    turned = "q 0 1 -1 0 800 0 cm " + text("(2 -2.5)Tj 0 -12 Td (3 3.5)Tj") + "Q "
    sheet = read(turned + text("(The upright text is longer)Tj"))
    assert cells(sheet)[1:] == [["2", "-2.5"], ["3", "3.5"]]
    assert sheet.rows[2].place(1) == "page 1, line 3, column 2"


def test_a_form_is_placed_and_clipped_and_leaves_the_page_as_it_was():
    form = "1 0 0 1 0 5 cm BT (2.5)Tj 200 0 Td (hidden)Tj ET"
    sheet = read("/F 10 Tf q 1 0 0 1 150 695 cm /X Do Q " + text("(10)Tj"), form=form)
    assert (cells(sheet), sheet.unread) == ([["10", "2.5"]], [])


def test_a_short_row_stands_under_its_columns():
    sheet = read(text("(10)Tj 60 0 Td (2.614)Tj 60 0 Td (3.166)Tj 6 -12 Td (2.93)Tj"))
    assert line_up(sheet.rows[1].spans, sheet.rows[0].spans) == [2]


@pytest.mark.parametrize(("flags", "count"), [("print", 1), ("hidden", 0)])
def test_a_filled_field_is_named_unless_it_is_hidden(flags, count):
    canvas = Canvas(out := io.BytesIO())
    canvas.drawString(50, 700, "10")
    canvas.acroForm.textfield(value="-2.614", x=100, y=695, height=18, annotationFlags=flags)
    canvas.showPage()
    canvas.save()
    sheet = sheet_of(out.getvalue(), Selection())
    assert (cells(sheet), len(sheet.unread)) == ([["10"]], count)


def test_the_invisible_text_of_a_scan_is_read_apart_from_its_stamp():
    sheet = read(SCAN + text("3 Tr (10 2.614)Tj 0 Tr (77)Tj"))
    assert (cells(sheet), sheet.unread) == ([["10", "2.614"], ["77"]], [])


@pytest.mark.parametrize(
    ("content", "page", "reason"),
    [
        (SCAN, "", "no text"),
        ("q 600 0 0 800 0 0 cm BI /W 1/H 1 ID ( EI Q " + text("(a)Tj"), "", "large picture"),
        ("0 0 m 9 9 l S " + text("(7)Tj"), "", "no text"),
        (SCAN + text("(Table 1)Tj"), "", "large picture"),
        (text("(a)Tj 300 0 Td (2.5)Tj"), "/CropBox[0 0 300 800]", "beyond the edge"),
        ("0 0 200 800 re W n " + text("(a)Tj 300 0 Td (2.5)Tj"), "", "beyond the edge"),
        ("", "/Annots[<</Subtype/Widget/V(2.5)>>]", "filled field"),
        ("/Lost Do", "", "missing"),
        ("BT (2.5)Tj ET", "", "damaged"),
    ],
)
def test_what_is_not_read_is_named(content, page, reason):
    sheet = read(content, page, second=text("(10 3.5)Tj"))
    ((place, given_reason),) = sheet.unread
    assert place == "page 1"
    assert reason in given_reason
    assert "2.5" not in str(cells(sheet))
    assert cells(sheet)[-1] == ["10", "3.5"]


def test_a_clipped_label_does_not_join_the_number_in_the_next_cell():
    label = "q 0 0 130 800 re W n " + text("(Policy with a long name)Tj") + "Q "
    assert cells(read(label + text("(2.5)Tj", 160))) == [["Polic", "2.5"]]


def test_a_logo_a_printers_note_and_a_blank_page_are_not_named():
    logo = "q 50 0 0 50 0 0 cm /Picture Do Q " + text("(Proof of May 16, 2007)Tj", y=820)
    assert read(logo + text("(10 2.5)Tj"), second="1 g 0 0 600 800 re f").unread == []


def test_damaged_packing_is_named():
    packed = zlib.compress(text("(2.5)Tj").encode(), 0).replace(b"2.5", b"2.6")
    with pytest.raises(DataError, match="page 1 of the PDF cannot be read: it is damaged"):
        read(packed, packing="/Filter/FlateDecode")


def test_a_file_that_opens_without_a_password():
    data = pdf_of([[["10", "2.5"]]], encrypt=StandardEncryption("", "owner", canCopy=0))
    assert cells(sheet_of(data, Selection())) == [["10", "2.5"]]


def test_limits():
    with pytest.raises(DataError, match="unpacks to more than 50 MB"):
        read(zlib.compress(b" " * 50_000_001, 1), packing="/Filter/FlateDecode")
    with pytest.raises(DataError, match="unpacks to more than 50 MB"):
        read("/X Do " * 51, form="BT ET %" + "x" * 1_000_000)
    with pytest.raises(DataError, match="100 levels"):
        read("/X Do", form="/X Do")
    with pytest.raises(DataError, match="1,000,000 cells"):
        read("(1)Tj " * 1_000_001)


# Each of these may stand anywhere in a number, and prints nothing.
SILENT = ["", "[20]TJ", "[-40]TJ", "1 0 0 rg", "/Span BMC EMC", "3 Tr [(7)600]TJ 0 Tr", "2 Tr"]
MARK = "/F 7 Tf 4 Ts (1)Tj /F 10 Tf 0 Ts"
UNKNOWN = [
    "/U 10 Tf (1)Tj /F 10 Tf",
    "/U 10 Tf (2)Tj /F 10 Tf",
    "/T 10 Tf (2)Tj /F 10 Tf",
    "/Z 10 Tf (4)Tj /F 10 Tf",
    "1 g (7)Tj 0 g",
    "/F 7 Tf -2 Ts (1)Tj /F 10 Tf 0 Ts",
]
TURNS = ["1 0 0 1 0 0", "0 1 -1 0 600 0", "-1 0 0 -1 600 800", "0 -1 1 0 0 800"]
TABLE = [["10", "-2.614", "0.5"], ["20", "11.25", "-300"]]


@pytest.mark.parametrize("extras", [[], UNKNOWN])
@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(data=st.data())
def test_a_cell_has_its_true_value_or_is_unreadable(extras, data):
    def pick(options):
        return data.draw(st.sampled_from(options))

    content = f"{pick(TURNS)} cm {pick([0, 0, 1, 3])} Tc "
    for line, row in enumerate(TABLE):
        for column, value in enumerate(row):
            # A kern moves back by the width alone, so the hidden digit goes without spacing.
            silent = [one for one in SILENT if "Tr [" not in one or content.count(" 0 Tc ")]
            pieces = [f"({character})Tj {pick(silent)}" for character in value]
            pieces.insert(pick(range(len(value) + 1)), pick(["", *extras]))
            operators = " ".join([*pieces, pick(["", MARK])])
            for shift in pick([[0], [0, 0.3]]):
                content += text(operators, 50 + 120 * column + shift, 500 - 14 * line)
    found = cells(read(content, f"/Rotate {pick([0, 90, 180, 270])}"))
    for true_row, row in zip(TABLE, found, strict=True):
        for value, cell in zip(true_row, row, strict=True):
            assert unmarked(cell) == value or (extras and cell == "?")
