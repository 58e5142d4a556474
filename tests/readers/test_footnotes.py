"""A footnote's mark never joins the number or the name beside it, in any format."""

import io
import zipfile

import openpyxl
import pytest
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

import rsconstants as rs
from rsconstants.readers.formats.reading import Selection, sheet_of
from rsconstants.readers.sheet import Unreadable


def printed(data):
    report = rs.check("rinott", io.BytesIO(data), n0=20, pstar=0.95)
    assert not report.problems
    return [(cell.parameters["k"], str(cell.printed)) for cell in report.cells]


@pytest.mark.parametrize(
    "cell",
    [
        "<sup>1</sup>2.452",
        "2.452<sup>1</sup><sup>2</sup>",
        "2.452<SUP class=note>123</SUP>",
        '2.452<a href="#f"><sup>3</sup></a>',
        '2.452<sup><a href="#f">[12]</a></sup>',
        "2.452^1^",
    ],
)
@pytest.mark.parametrize(
    "form", ["<table><tr><th>k<sup>2</sup><th>h<tr><td>2<td>{}</table>", "|k|h|\n|-|-|\n|2|{}|"]
)
def test_markup(form, cell):
    assert printed(form.format(cell).encode()) == [(2, "2.452")]


@pytest.mark.parametrize(
    "mark",
    [
        "<sub>1</sub>",
        '<span style="vertical-align: super">1</span>',
        '<span style="display:none"><span>9</span>9</span>',
        '<td style="display: none">9',
    ],
)
def test_styled_html(mark):
    page = f"<table><tr><th>k<th>h<tr><td>2<td>2.452{mark}</table>"
    assert printed(page.encode()) == [(2, "2.452")]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("<sup>1</sup>", None),
        ("<sup>1,2</sup>", None),
        ("<sup>2.57</sup>", "2.57"),
        ("5.<sup>2</sup>", None),
        ("2.5<sup>a</sup>7", None),
        ("0.0<sub>3</sub>5", None),
        ("<sup>1</sup>-2.5", "-2.5^1"),
        ("95%<sup>1</sup>", "95%^1"),
        ("k<sup>-1</sup>", "k^-1"),
    ],
)
@pytest.mark.parametrize(
    "form",
    [
        "<table><tr><td>2<td>{}</table>",
        "|k|h|\n|-|-|\n|2|{}|",
        "\\begin{{tabular}}{{rr}}2 & {}\\end{{tabular}}",
    ],
)
def test_one_rule_for_raised_text(form, cell, expected):
    if "tabular" in form:
        cell = cell.replace("<sup>", "$^{").replace("</sup>", "}$").replace("%", "\\%")
        cell = cell.replace("<sub>3</sub>", "\\textsubscript{3}")
    found = sheet_of(form.format(cell).encode(), Selection()).rows[-1].cells[1]
    assert (None if isinstance(found, Unreadable) else found) == expected


def test_pdf():
    texts = [["k", "h"], ["2", "2.452<super>1</super>"], ["5<super>2</super>", "3.385"]]
    file = io.BytesIO()
    SimpleDocTemplate(file).build([Table([list(map(Paragraph, row)) for row in texts])])
    assert printed(file.getvalue()) == [(2, "2.452"), (5, "3.385")]


def test_xlsx():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["k", "h"])
    book.active.append([2, "marked"])
    book.save(file)
    # openpyxl 3.1.2 cannot write rich text.
    runs = b'<r><t>2.452</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r>'
    rich = io.BytesIO()
    with zipfile.ZipFile(file) as plain, zipfile.ZipFile(rich, "w") as archive:
        for name in plain.namelist():
            archive.writestr(name, plain.read(name).replace(b"<t>marked</t>", runs))
    assert printed(rich.getvalue()) == [(2, "2.452")]


@pytest.mark.parametrize("style", ['<w:position w:val="8"/>', '<w:vertAlign w:val="superscript"/>'])
def test_docx(style):
    body = (
        '<w:document xmlns:w="w"><w:body><w:p><w:r><w:t>k h</w:t></w:r></w:p>'
        f"<w:p><w:r><w:t>2 2.452</w:t></w:r><w:r><w:rPr>{style}</w:rPr><w:t>1</w:t></w:r></w:p>"
        "</w:body></w:document>"
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("word/document.xml", body)
    assert printed(file.getvalue()) == [(2, "2.452")]
