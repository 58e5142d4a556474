"""HTML and Word: a cell is what it prints, or is unreadable."""

import io
import zipfile

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from rsconstants._errors import DataError
from rsconstants.readers.formats.reading import Selection, sheet_of
from rsconstants.readers.notation import Notation, unmarked
from rsconstants.readers.sheet import Unreadable

CSS = """<style>.up{vertical-align:super} .off{display:none} td .off.on{display:inline}
.minus::before{content:"\\2212"} .sort:after{content:"\\2195"} .odd:nth-child(2){display:none}
@media print{.wide{display:none}} .wide:hover{display:none} .no .wide{display:none}</style>"""
STYLES = """<w:styles xmlns:w="w">
<w:style w:styleId="Off"><w:rPr><w:vanish/></w:rPr></w:style>
<w:style w:styleId="Child"><w:basedOn w:val="Off"/></w:style>
<w:style w:styleId="Up"><w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style>
<w:style w:styleId="List"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>
</w:styles>"""


def html(body):
    return sheet_of((CSS + body).encode(), Selection())


def html_table(rows):
    return "<table>" + "".join("<tr><td>" + "<td>".join(row) for row in rows) + "</table>"


def word(body, **others):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, xml in {"document": f"<w:body>{body}</w:body>", **others}.items():
            archive.writestr(f"word/{name}.xml", f'<w:{name} xmlns:w="w">{xml}</w:{name}>')
        archive.writestr("word/styles.xml", STYLES)
    return sheet_of(file.getvalue(), Selection())


def word_table(rows):
    cells = ("".join(f"<w:tc><w:p>{cell}</w:p></w:tc>" for cell in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in cells) + "</w:tbl>"


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def field(instructions, result=None):
    step = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    stored = "" if result is None else step("separate") + run(result)
    return (
        f"{step('begin')}<w:r><w:instrText>{instructions}</w:instrText></w:r>{stored}{step('end')}"
    )


def texts(sheet):
    """None stands for an unreadable cell."""
    return [
        [None if isinstance(one, Unreadable) else one for one in row.cells] for row in sheet.rows
    ]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("<del>52</del><ins>3</ins>", "3"),
        ("<s>52</s>3", None),
        ('2.5<span class="up">1</span>', "2.5^1"),
        ('2.5<span style="position:relative;top:-3pt">1</span>', "2.5^1"),
        ("-<sup>1</sup>5.4", None),
        ('2<span class="off on">.</span>5', "2.5"),
        ('2<span class="off" style="display:inline">.</span>5', "2.5"),
        ('2<span class="wide">.</span>5', "2.5"),
        ('2<span class="Off">.</span>5', "2.5"),
        ('2<span class="odd">.</span>5', None),
        ('<span style="font-size:0">9<b style="font-size:9pt">2</b></span>', "2"),
        ('<span class="minus">5.4</span>', None),
        ('<span class="sort">k</span>', "k"),
        ("1<br>234", None),
        ("<p><sup>1</sup> 234</p>", "234^1"),
        ("2 \n <sup>123</sup>", "2^123"),
        ("2<!--\n-->.5", "2.5"),
        ('<font face="Symbol">a</font>', "α"),
        ('<input value="-2.5">', "-2.5"),
        ("<math> <mo>-</mo> <msup><mn>10</mn><mn>3</mn></msup></math>", "-10^3"),
        ("<math><mfrac><mn>1</mn><mn>2</mn></mfrac></math>", None),
        (
            '<span class="katex"><math><mn>2</mn><annotation>2</annotation></math><i>2</i></span>',
            "2",
        ),
        ("<mjx-container><svg></svg></mjx-container>5", None),
        ('<script type="math/tex">-2.5</script>', "-2.5"),
        ("<table><tr><td></table>", None),
    ],
)
def test_an_html_cell(cell, expected):
    assert texts(html(html_table([["1", cell, "7"]]))) == [["1", expected, "7"]]


def test_html_parts_that_are_not_read():
    sheet = html(
        '<img src="logo.png" height=20><p><img src="t.png"><iframe src="t.html"></iframe>'
        "<div hidden><table><tr><td>1<tr hidden><td>2</table></div>"
    )
    assert texts(sheet) == [["1"]]
    places = ["the <img> on line 3", "the <iframe> on line 3", "a part of table 1"]
    assert [part.place for part in sheet.unread] == places


@pytest.mark.parametrize(
    ("picture", "is_named"),
    [
        ('<img src="site-logo.png">', False),
        ('<img src="a.png" width=200 height=80>', False),
        ('<img src="a.png" style="height: 30px">', False),
        ('<img src="a.png" alt="">', False),
        ('<svg viewBox="0 0 24 24"></svg>', False),
        ('<header><img src="a.png" width=900 height=200></header>', False),
        ('<img src="a.png" alt="" width=600 height=400>', True),
        ('<img src="silicon.png" width="40%" style="border-width: 1px">', True),
    ],
)
def test_only_a_picture_that_may_be_a_table_is_named(picture, is_named):
    assert bool(html(picture + html_table([["1", "2"]])).unread) == is_named


def test_a_banner_of_pictures_is_no_table():
    assert texts(html(html_table([["<img src=logo.gif>", "Home"]]))) == [["", "Home"]]


def test_a_long_and_deep_page_keeps_its_table_and_line():
    sheet = html("<font>" * 3000 + "\n" * 70_000 + "</html>" + html_table([["1", "2"]]))
    assert [(row.line, row.cells) for row in sheet.rows] == [(70_003, ("1", "2"))]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (run("9", '<w:rStyle w:val="Child"/>') + run("2"), "2"),
        (run("9", '<w:rStyle w:val="Off"/><w:vanish w:val="0"/>'), "9"),
        (
            '<w:pPr><w:pStyle w:val="Off"/></w:pPr>'
            + run("9")
            + run("2", '<w:rStyle w:val="Off"/>'),
            "2",
        ),
        (run("2.5") + run("1", '<w:rStyle w:val="Up"/>'), "2.5^1"),
        (run("2", '<w:position w:val="2"/>') + run("5", '<w:position w:val="2"/>'), "25"),
        (run("1", '<w:rStyle w:val="Up"/>') + run("2.5"), "2.5^1"),
        (run("52", "<w:strike/>") + run("3"), None),
        ('<w:r><w:sym w:font="Symbol" w:char="F02D"/></w:r>' + run("5"), "-5"),
        ('<w:r><w:sym w:font="Wingdings" w:char="F02D"/></w:r>' + run("5"), None),
        (run("a", '<w:rFonts w:ascii="Symbol"/>'), "α"),
        (field("=SUM(ABOVE)", "-5"), "-5"),
        (field("SYMBOL 45") + run("5"), None),
        (
            f"<w:oMath><w:sSup><w:e>{run('10')}</w:e><w:sup>{run('3')}</w:sup></w:sSup></w:oMath>",
            "10^3",
        ),
        ('<w:pPr><w:pStyle w:val="List"/></w:pPr>' + run("5"), None),
        (run("1") + "</w:p><w:p>" + run("234"), None),
        ("<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>" + run("2.") + "</w:p><w:p>" + run("5"), "2.5"),
    ],
)
def test_a_word_cell(cell, expected):
    assert texts(word(word_table([[run("1"), cell, run("7")]]))) == [["1", expected, "7"]]


def test_automatic_row_numbers_are_left_out():
    item = '<w:pPr><w:pStyle w:val="List"/></w:pPr>'
    assert texts(word(word_table([[item, run("2.5"), item]]))) == [["", "2.5", None]]


def test_word_leaves_out_a_deleted_row_and_reads_a_text_box_once():
    table = word_table([[run("1")], [run("2")]])
    table = table.replace("<w:tr>", "<w:tr><w:trPr><w:del/></w:trPr>", 1)
    box = f"<w:pict><w:txbxContent>{table}</w:txbxContent></w:pict>"
    twice = f"<w:Choice>{box}</w:Choice><w:Fallback>{box}</w:Fallback>"
    body = f"<w:p><w:r><w:AlternateContent>{twice}</w:AlternateContent></w:r></w:p>"
    assert texts(word(body)) == [["2"]]


def test_word_parts_that_are_not_read():
    sheet = word(
        "<w:p><w:r><w:drawing><w:blip/></w:drawing></w:r></w:p><w:altChunk/>",
        footnotes=word_table([[run("1.5")] * 4]),
        footer1=f"<w:p>{run('12')}</w:p>",
    )
    places = ["the picture or object on line 1", "the altChunk after line 1", "the part footnotes"]
    assert [part.place for part in sheet.unread] == places


def test_word_that_nests_too_deep():
    with pytest.raises(DataError, match="100 levels"):
        word("<w:sdt>" * 200 + "</w:sdt>" * 200)


FORMATS = {
    "html": {
        "read": lambda rows: html(html_table(rows)),
        "text": [
            str,
            "<b>{}</b>".format,
            "<ins>{}</ins>".format,
            "<math><mn>{}</mn></math>".format,
        ],
        "minus": ["-", "&minus;", '<font face="Symbol">-</font>'],
        "silent": ["", "<wbr>", "&shy;", "<del>9</del>", "<i hidden>-</i>", '<b class="off">.</b>'],
        "marks": ["", "<sup>1</sup>", '<a class="up">2</a>', "<sub>3</sub>"],
        "unknown": ["<img src=m.gif>", "<x-y>9</x-y>", "<s>9</s>", '<i class="minus"></i>'],
    },
    "word": {
        "read": lambda rows: word(word_table(rows)),
        "text": [run, lambda text: f"<w:ins>{run(text)}</w:ins>", lambda text: field("REF", text)],
        "minus": [
            run("-"),
            "<w:r><w:noBreakHyphen/></w:r>",
            run("\uf02d", '<w:rFonts w:ascii="Symbol"/>'),
        ],
        "silent": [
            "",
            run("9", "<w:vanish/>"),
            f"<w:moveFrom>{run('-')}</w:moveFrom>",
            field("XE 9"),
        ],
        "marks": ["", run("1", '<w:rStyle w:val="FootnoteReference"/>')],
        "unknown": ["<w:r><w:pgNum/></w:r>", run("9", "<w:dstrike/>"), field("EQ 9"), "<w:f/>"],
    },
}


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("only_known", [True, False])
@settings(derandomize=True, max_examples=40, deadline=None, database=None, phases=[Phase.generate])
@given(values=st.lists(st.decimals(-99, 99, places=2), min_size=4, max_size=4), data=st.data())
def test_a_decorated_number_keeps_its_value_or_is_unreadable(name, only_known, values, data):
    form = FORMATS[name]

    def one_of(*kinds):
        return data.draw(st.sampled_from([choice for kind in kinds for choice in form[kind]]))

    def decorated(value):
        cell = ""
        for character in str(value):
            cell += one_of("silent") if only_known else one_of("silent", "marks", "unknown")
            cell += one_of("minus") if character == "-" else one_of("text")(character)
        return cell + one_of("silent") + one_of("marks")

    cells = list(map(decorated, values))
    found = [cell for row in form["read"]([cells[:2], cells[2:]]).rows for cell in row.cells]
    for cell, value in zip(found, values, strict=True):
        if only_known or not isinstance(cell, Unreadable):
            assert Notation(".", frozenset()).read(unmarked(cell)) == value
