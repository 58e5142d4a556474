"""LaTeX and Markdown give what they print, or an unreadable cell, and never another number."""

import subprocess
import sys
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rsconstants import DataError
from rsconstants.readers.formats.reading import Selection, sheet_of
from rsconstants.readers.notation import Notation, unmarked
from rsconstants.readers.sheet import GAP, Unreadable

MACROS = r"""\newcommand{\best}[1]{\textbf{#1}} \def\minus{$-$} \newcommand\hide[1]{}
\newcommand{\tint}[2][red]{\textcolor{#1}{#2}} \let\strong\best \def\again{\again}
\def\sym#1{\ifmmode^{#1}\else\(^{#1}\)\fi} \ifdraft\def\sign{-}\else\def\sign{}\fi
\newcolumntype{N}[1]{>{\raggedright\let\newline\\\arraybackslash$#1}r<{$}}
"""


def sheet(text):
    return sheet_of(text.encode(), Selection())


def latex(body, columns="rrr"):
    rows = sheet(f"{MACROS}\\begin{{tabular}}{{{columns}}}\n{body}\n\\end{{tabular}}").rows
    return [list(row.cells) for row in rows if row.part]


def markdown(body):
    return [list(row.cells) for row in sheet(f"| A | B |\n|--|--|\n{body}\n").rows[1:]]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"\textminus 5.4", "−5.4"),
        (r"--5.4", "–5.4"),
        (r"$- 5.4$", "-5.4"),
        (r"2$\cdot$57", "2·57"),
        (r"$2\times10^{3}$", "2×10^3"),
        (r"$5.2\pm1$", "5.2±1"),
        (r"$\frac12$", "1/2"),
        (r"$2\frac{1}{2}$", "2; 1/2"),
        (r"$\frac{1}{2+k}$", "1/(2+k)"),
        (r"$^{1}$2.57", "2.57^1"),
        (r"2.57$^\mathrm{a}$", "2.57^a"),
        (r"2.57$^{}$\footnote{See 3.}", "2.57"),
        (r"2.57\sym{**}", "2.57^**"),
        (r"\phantom{-1}2{,}57", "2,57"),
        (r"\rule{0pt}{2ex}\cellcolor[gray]{0.9}20", "20"),
        (r"\num{1,234}", "1.234"),
        (r"\makecell[r]{1\\234}", "1; 234"),
        (r"\begin{tabular}[c]{@{}c@{}}Mean\\wait\end{tabular}", "Mean wait"),
        (r"\diagbox[width=2cm]{$\nu$}{$k$}", "ν \\ k"),
        (r"Tamivi\'e \& P\^{}*", "Tamivié & P^*"),
        (r"\minus \strong{\tint[blue]{5}\tint{.2}}\hide{7}", "-5.2"),
        ("5.% 7 & 8\n  2", "5.2"),
        (r"\iffalse 1 & \ifx ab 2\fi \else 3\fi", "3"),
        (r"\NewDocumentCommand{\val}{m m}{#2#1}\val{.2}{5}", "5.2"),
        (r"\newrobustcmd\B{\fontseries{b}\selectfont}\B \numprint{5,2}", "5.2"),
        (r"\verb|5%|", "5%"),
    ],
)
def test_known_latex_is_read_as_it_prints(source, text):
    [[_, cell]] = latex(f"x & {source} \\\\")
    assert cell == text and not isinstance(cell, Unreadable)


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (r"$10^23$", "raised"),
        (r"\mysign 5.2", r"\mysign"),
        (r"\textbf{\sout{5.2}}", r"\sout"),
        (r"$\cancel{5}$", r"\cancel"),
        (r"\begin{odd}5.2\end{odd}", "odd"),
        (r"\rule[.5ex]{1em}{.4pt}5.2", r"\rule"),
        (r"\textcolor{white}{-}5.2", "white"),
        (r"\sign 5.2", r"\sign"),
        (r"\NewDocumentCommand{\val}{s m}{#2}\val{5.2}", "Document"),
        (r"\again 5.2", r"\again"),
        (r"$5.2", "not complete"),
        (r"\num[round-mode=places]{5.234}", "siunitx"),
    ],
)
def test_other_latex_is_unreadable(source, reason):
    [[label, cell]] = latex(f"x & {source} \\\\")
    assert reason in cell.reason and not isinstance(label, Unreadable)


@pytest.mark.parametrize(
    ("columns", "body", "rows"),
    [
        ("r@{.}lr", r"\multicolumn{2}{c}{A} & B \\ 2 & 57 & 3", [["A", "B"], ["2.57", "3"]]),
        ("*{2}{r@{}l}", "2 & .57 & 3 & .1", [["2.57", "3.1"]]),
        ("r>{$-}r<{$}N{-}", r"1 & 2 & 3 \\ 1 & \multicolumn{1}{c}{2}", [["1", "-2", "-3"], ["1", "2"]]),
        (r"D{,}{.}{3}S[table-format=1.3]", "1,234 & 2,345", [["1.234", "2.345"]]),
        (r"@{\extracolsep{\fill}}C{2cm}!{\vrule width 1pt}r@{\hskip 1em}r", "1 & 2 & 3", [["1", "2", "3"]]),
        ("rr", r"\specialrule{1pt}{0pt}{2pt}\cmidrule[1pt](lr){1-2}\rowcolor{red!10} {1} & 2", [["1", "2"]]),
        ("rr", r"& 1 \\ \multirow{-2}{*}{A} & 2", [["A", "1"], ["", "2"]]),
        ("rr", "\\begin{comment}\n1 & 2 \\\\\n\\end{comment}\n3 & 4", [["3", "4"]]),
        ("r", r"A \\ \endfirsthead B \\ \endhead C \\ \endfoot D \\ \endlastfoot 9 \kill 1", [["A"], ["1"], ["D"]]),
        ("cc", r"\begin{tabular}{rr}1 & 2\end{tabular} & \begin{tabular}{rr}3 & 4\end{tabular}", [["1", "2"], ["3", "4"]]),
    ],
)  # fmt: skip
def test_latex_rows_are_laid_out_as_they_print(columns, body, rows):
    assert latex(body, columns) == rows


def test_latex_keeps_its_lines_and_names_what_it_does_not_read():
    read = sheet(
        "\\newcommand{\\level}{%\n0.95}\n\\mytitle{$P^* = \\level$}\n\\input{more}\n"
        "\\begin{verbatim}\n1.5\n\\end{verbatim}\n\\begin{tabular}{rr} % two\n\\hline\n1 & 2\n\\end{tabular}"
    )
    assert (read.rows[0].line, read.rows[0].cells) == (3, (f"{GAP}P* = 0.95",))
    assert (read.rows[-1].line, read.rows[-1].cells) == (10, ("1", "2"))
    assert {part.place for part in read.unread} == {"\\input at line 4", "the block at line 5"}


@pytest.mark.parametrize(
    ("columns", "body", "words"),
    [
        ("r", "{" * 101 + "}" * 101, "100 levels"),
        ("r", "\\begin{tabular}{r}" * 102, "100 levels"),
        ("*{999999999}{r}", "1", "50 MB"),
        ("r", "\\def\\m#1{" + "#1" * 1000 + "}\\m{" + "1" * 60_000 + "}", "50 MB"),
        ("rr", "\\textbf{1 & 2", "never closed"),
    ],
    ids=range(5),
)
def test_latex_past_a_limit_is_refused(columns, body, words):
    with pytest.raises(DataError, match=words):
        latex(body, columns)


def test_pylatexenc_is_not_imported_for_other_text():
    code = (
        "import sys; from rsconstants.readers.formats.reading import *;"
        "sheet_of(b'|a|b|\\n|-|-|\\n|1|**2**|', Selection()); print('pylatexenc' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("&minus;**5.2**", "−5.2"),
        ("**_5.2_**", "5.2"),
        ("2.57**", "2.57**"),
        ("run_1_a", "run_1_a"),
        (r"\-5\.2 \| `a*b*`", "-5.2 | a*b*"),
        ("[5.2](a_(1).html)<!-- 7 -->[^note]", "5.2"),
        ("2.5[1](#note)", "2.5; 1"),
        ('2.57<sup><a href="#n">1</a></sup>', "2.57^1"),
        ("2.57$^1$", "2.57^1"),
        ("<sup>1</sup>2.57", "2.57^1"),
        ("n<sub>0</sub>", "n0"),
        ("1<br>234", "1; 234"),
        ('<span style="color: red">5.2</span>', "5.2"),
        (r"$-2\cdot57$", "-2·57"),
        ("$5 or $6", "$5 or $6"),
    ],
)
def test_known_markdown_is_read_as_it_prints(source, text):
    [[_, cell]] = markdown(f"| x | {source} |\n<!--\n| 1 | 2 |\n-->")
    assert cell == text and not isinstance(cell, Unreadable)


QUIET_LATEX = ["", "{}", r"\relax ", r"\hide{7}", "%7\n", r"\iffalse-7\fi ", r"\color{red!70}"]
STYLES = {
    latex: {
        "row": lambda cells: " & ".join(cells) + r" \\ \cline{1-2}",
        "minus": ["-", "$-$", "--", r"\textminus ", r"\minus "],
        "inside": QUIET_LATEX,
        "around": ["@", r"\best{@}", r"\tint{@}", r"\phantom{-1}@", r"{\bf @}", r"\scalebox{0.9}{@}"],
        "after": ["", "$^{1}$", r"\tnote{2}", r"\textsuperscript{3}", r"\hspace{2pt}"],
        "unknown": [r"\odd ", r"\odd{7}", r"\sout{7}", r"\begin{odd}7\end{odd}", r"\rule{1em}{1pt}"],
    },
    markdown: {
        "row": lambda cells: f"| {' | '.join(cells)} |",
        "minus": ["-", "&minus;", r"\-", "$-$", "&#45;"],
        "inside": ["", "<!-- 7 -->", "<b></b>"],
        "around": ["@", "**@**", "_@_", "[@](7.html)", '<font color="#777">@</font>'],
        "after": ["", "<sup>1</sup>", "[^2]", "<br>"],
        "unknown": ["~~7~~", "<del>7</del>", "<odd>", "![7](7.png)", "<span hidden>7</span>", r"$\odd$",
                    '<span style="display:none">7</span>'],
    },
}  # fmt: skip


@pytest.mark.parametrize("read", STYLES)
@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(rng=st.randoms(use_true_random=True))
def test_a_decorated_cell_has_its_true_value_or_is_unreadable(read, rng):
    style = STYLES[read]

    def decorated(value, known):
        pieces = [rng.choice(style["minus"]) if sign == "-" else sign for sign in str(value)]
        pieces.insert(rng.randint(0, len(pieces)), rng.choice(style["inside"]))
        if not known:
            pieces.insert(rng.randint(0, len(pieces)), rng.choice(style["unknown"]))
        return rng.choice(style["around"]).replace("@", "".join(pieces)) + rng.choice(
            style["after"]
        )

    table = [
        [(Decimal(rng.randint(-9999, 9999)).scaleb(-2), rng.random() < 0.7) for _ in range(2)]
        for _ in range(4)
    ]
    body = "\n".join(style["row"]([decorated(*cell) for cell in row]) for row in table)
    for cells, row in zip(read(body), table, strict=True):
        for cell, (value, known) in zip(cells, row, strict=True):
            assert isinstance(cell, Unreadable) != known, body
            if known:
                assert Notation(".", frozenset()).read(unmarked(cell)) == value, body
