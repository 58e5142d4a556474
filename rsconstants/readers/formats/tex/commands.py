"""The LaTeX commands that are known, beyond the symbols that pylatexenc has a character for.

Arguments are written as pylatexenc does: `{` is required, `[` is optional, and `*` is a star.
"""

from typing import NamedTuple

from rsconstants.readers.formats.apart import APART
from rsconstants.readers.formats.raised import END, LOW, UP


class Command(NamedTuple):
    arguments: str
    prints: str
    """With #1 for what the first argument prints, and so on."""


def _each(names: str, arguments: str, prints: str = "") -> dict[str, Command]:
    return dict.fromkeys(names.split(), Command(arguments, prints))


BETWEEN_ROWS = {
    **_each("hline hdashline toprule midrule bottomrule addlinespace pagebreak nopagebreak", "["),
    **_each("cline cdashline cmidrule hhline Xhline noalign label arrayrulecolor SetRow", "[{"),
    **_each("morecmidrules firsthline lasthline newpage", ""),
    **_each("specialrule", "{{{"),
    **_each("rowcolor", "[{[["),
}
_SWITCHES = """bf it rm sf tt sc sl em bfseries mdseries itshape upshape slshape scshape rmfamily
    sffamily ttfamily normalfont boldmath unboldmath tiny scriptsize footnotesize small normalsize
    large Large LARGE huge Huge displaystyle textstyle scriptstyle selectfont centering raggedright
    raggedleft Centering RaggedRight RaggedLeft arraybackslash noindent relax protect strut
    mathstrut smallskip medskip bigskip clearpage maketitle begingroup endgroup left right big Big
    bigl bigr unskip ignorespaces leavevmode nobreak allowbreak , ! / - @"""
_STYLES = """textbf textit textrm textsf texttt textsc textsl textup textmd textnormal emph text
    mathbf mathit mathrm mathsf mathtt mathcal mathbb mathnormal boldsymbol bm pmb underline uline
    ul hl mbox hbox fbox boxed ensuremath operatorname mathord mathbin smash llap rlap clap
    centerline title"""
# Each word is a name and then its one character.
_SYMBOLS = r"""textminus− textperiodcentered· textasciicircum^ percent% ddag‡ ddagger‡ S§ checkmark✓
    textless< lt< textgreater> gt> textunderscore_ setminus\ diagdown\ backslash\ textbackslash\
    ast* star* textasteriskcentered* && %% $$ ## __ {{ }}"""
_ACCENTS = """'\u0301 `\u0300 "\u0308 ^\u0302 ~\u0303 =\u0304 .\u0307 c\u0327 v\u030c u\u0306
    H\u030b hat\u0302 widehat\u0302 tilde\u0303 widetilde\u0303 bar\u0304 overline\u0304"""
COMMANDS = {
    **BETWEEN_ROWS,
    **_each(_SWITCHES, ""),
    **_each(_STYLES, "{", "#1"),
    **_each(
        "color cellcolor SetCell usepackage documentclass pagestyle thispagestyle robustify", "[{"
    ),
    **_each(
        "vspace vphantom extracolsep captionsetup sisetup fontseries fontshape fontfamily", "*[{"
    ),
    **_each("setlength addtolength setcounter fontsize", "{{"),
    **_each("columncolor", "[{[["),
    **_each("rowcolors", "*[{{{"),
    **_each("hspace phantom hphantom footnote tablefootnote tnote", "*[{", APART),
    **_each("footnotemark bigstrut", "[", APART),
    **_each("quad qquad enspace hfill hfil vline newline linebreak par", "", f" {APART}"),
    **_each("\\ tabularnewline", "*[", f" {APART}"),
    **_each("; : space xspace", "", " "),
    **_each("item", "[", " #1 "),
    **_each("section subsection subsubsection paragraph caption subcaption", "*[{", "#3"),
    **_each("makecell thead shortstack num numprint tablenum si unit", "*[{", "#3"),
    **_each("textcolor colorbox rotatebox href", "[{{", "#3"),
    **_each("adjustbox", "{{", "#2"),
    **_each("scalebox", "{[{", "#3"),
    **_each("makebox framebox", "[[{", "#3"),
    **_each("resizebox", "*{{{", "#4"),
    **_each("raisebox", "{[[{", f"{APART}#4{APART}"),
    **_each("parbox", "[[[{{", "#5"),
    **_each("multirow", "[{[{[{", "#6"),
    **_each("multirowcell", "{[[{", "#4"),
    **_each("multicolumn", "{{{", "#3"),
    **_each("SI qty", "[{{", f"#2 {APART}#3"),
    **_each("diagbox backslashbox slashbox", "[[{{", "#3 \\ #4"),
    **_each("cite citep citet", "*[[{", "[#4]"),
    **_each("textsubscript", "{", f"{LOW}#1{END}"),
    **_each("sqrt", "[{", "#1√#2"),
    **_each("frac dfrac tfrac nicefrac sfrac", "{{", f"{APART}#1/#2{APART}"),
    **_each("rule", "[{{", APART),
    **_each("textsuperscript", "{", f"{UP}#1{END}"),
    **{name: Command("", name) for name in (" ", "min", "max", "log", "ln", "exp", "Pr")},
    **{word[:-1]: Command("", word[-1]) for word in _SYMBOLS.split()},
    **{word[:-1]: Command("{", "#1" + word[-1]) for word in _ACCENTS.split()},
}
ENVIRONMENTS = {
    **_each("document center flushleft flushright small footnotesize scriptsize landscape", ""),
    **_each("table table* sidewaystable threeparttable tablenotes", "["),
    **_each("tabular array subtable adjustbox", "[{"),
    **_each("minipage", "[[[{"),
}

TABLES = r"tabular[*xy]?|longtable\*?|array|(?:long|tall)?tblr|(?:super|xl)tabular|NiceTabular"
"""A pattern for the environments that are tables."""
