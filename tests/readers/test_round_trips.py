import io
import re
from decimal import Decimal

import openpyxl
import pytest
from helpers import ROOT, pdf_of, run
from hypothesis import given, settings
from hypothesis import strategies as st

import rsconstants as rs
from rsconstants.constants.catalogue import CATALOGUE

TABLES = [
    "rinott --k 2:4 --n0 10,20 --pstar 0.9,0.95",
    "rinott --k 2,1000000 --df 1,2.5,inf --alpha 0.05,1e-12 --rows alpha,df",
    "rinott --k 2:7 --n0 20 --pstar 0.9 --decimals 0",
    "rinott --k 5 --n0 10,20 --pstar 0.9,0.95 --columns k --decimals 4 --round up",
    "rinott --k 5 --n0 20 --pstar 0.9 --rows n0",
    "koenig-law --k 2:5 --m 1:4 --n0 20,40 --pstar 0.7,0.9 --decimals 3",
    "koenig-law-h3 --k 2:5 --m 1:4 --n0 20 --pstar 0.9 --rows m --columns k --decimals 2",
    "koenig-law --k 2:4 --m 1:4 --n0 20,inf --pstar 0.4,0.9",
    "paulson --k 2,3 --pstar 0.9 --delta 1 --variance 2 --n0 9 --lam 0.1 --rows pstar,delta,variance,n0,lam",
    "bechhofer --dim 1:3 --pstar 0.9,0.99 --rho 0,0.5 --sides 1,2",
    "multivariate-t --k 2:4 --n0 5,10 --pstar 0.95 --sides 1,2 --columns sides",
    "kn --k 2,3 --n0 10,20 --pstar 0.95 --c 1,2 --independent",
    "kn-h-squared --k 2,3 --df 9,inf --pstar 0.95 --digits 25",
    "paulson --k 2,3 --pstar 0.95 --delta 0.5,1 --variance 2 --n0 10 --lam 0.1",
    "paulson-n0 --k 2:4 --pstar 0.9,0.95 --sd-ratio 1.1,1.5",
    "paulson-bounds --k 2 --pstar 0.95 --delta 0.1 --sd-ratio 1.1 --r 10,1000 --variance 1,2",
    "dunnett --sizes 6,4,5 --sides 1,2 --pstar 0.9,0.95",
    "dunnett --dim 1:3 --df 5,inf --sides 2 --pstar 0.95",
    "multinomial-n --k 2:4 --theta 1.5,2 --pstar 0.9,0.95",
    "bernoulli-n --k 2:4 --delta 0.2,0.5 --pstar 0.9",
    "bechhofer-n --k 2:4 --delta 0.1:0.3:0.1 --pstar 0.9 --sigma 1,2",
    *(
        f"{name} {one.example} --rows {'sides' if name == 'dunnett' else 'k'}"
        for name, one in CATALOGUE.items()
    ),
]


@pytest.mark.parametrize("form", ["text", "markdown", "latex", "html", "csv", "json"])
@pytest.mark.parametrize("command", TABLES)
def test_our_own_tables_read_back_clean(command, form):
    written = run(f"{command} --format {form}").out
    count = len(re.findall(r"[^,]\n", run(f"{command} --format csv").out)) - 1
    report = rs.check(command.split()[0], io.StringIO(written))
    assert (len(report.cells), report.summary["wrong"], report.problems) == (count, 0, [])
    assert report.summary["close"] == 0 or "--round up" in command


def test_a_shipped_table_checks_clean():
    assert rs.check("paulson-n0", ROOT / "tables" / "paulson-n0.csv").summary["correct"] == 1344


def rows_of(table, shape, spelling):
    pstars, dfs, ks, texts = table
    name_k, name_df, name_pstar = spelling

    def df_text(df):
        return "Inf" if df == float("inf") else str(df)

    if shape == "long":
        body = [[text, df_text(df), str(pstar), str(k)] for (pstar, df, k), text in texts.items()]
        return [["h", name_df, name_pstar, name_k], *body]
    rows = [[name_pstar, name_df, *(f"{name_k} = {k}" for k in ks)]] if shape == "grouped" else []
    for pstar in pstars:
        if shape == "blocks":
            rows += [[], [f"{name_pstar} = {pstar}"], [f"{name_df} \\ {name_k}", *map(str, ks)]]
        for df in dfs:
            group = [str(pstar) if df == dfs[0] else ""] if shape == "grouped" else []
            rows.append([*group, df_text(df), *(texts[pstar, df, k] for k in ks)])
    return rows


def saved(rows, form, comma, encoding, newline):
    if form == "xlsx":
        book, out = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(
                [float(text) if re.fullmatch(r"[\d.]+", text) else text or None for text in row]
            )
        book.save(out)
        return out.getvalue()
    rows = [[text.replace(".", ",") if comma else text for text in row] for row in rows]
    if form == "pdf":
        # Two pages, the second without its heading.
        rows = [[text.replace("ν", "nu") for text in row] for row in rows]
        rows = [["Tables"], *rows[:-1], ["", "17"]], [["Tables"], rows[-1], ["", "18"]]
        return pdf_of(rows)
    lines = {
        "csv": lambda row: ",".join(f'"{text}"' if "," in text else text for text in row),
        "semicolons": ";".join,
        "tabs": "\t".join,
        "aligned": lambda row: "".join(f"{text:>26}" for text in row),
        "pasted": lambda row: " ".join(filter(None, row)),
        "markdown": lambda row: f"| {' | '.join(row)} |",
        "latex": lambda row: " & ".join(row).replace("\\", r"$\backslash$") + r" \\",
    }[form]
    before, after = {
        "markdown": ("|---|---|", ""),
        "latex": (r"\begin{tabular}{rr}", r"\end{tabular}"),
    }.get(form, ("", ""))
    text = newline.join(
        ["Table 3: Rinott’s constant", before, *map(lines, rows), after, "From our own run."]
    )
    return (
        text.replace("ν", "nu").encode(encoding) if encoding == "cp1252" else text.encode(encoding)
    )


def some(values, least):
    return st.lists(st.sampled_from(values), min_size=least, max_size=4, unique=True).map(sorted)


@settings(max_examples=120)
@given(
    axes=st.tuples(
        some([0.75, 0.9, 0.95, 0.975], 1),
        some([1, 4, 9, 19, 49, float("inf")], 2),
        some([2, 3, 5, 10, 100, 1000], 3),
    ),
    decimals=st.integers(2, 6),
    drop_zeros=st.booleans(),
    shape=st.sampled_from(["long", "grouped", "blocks"]),
    spelling=st.tuples(
        *map(st.sampled_from, (["k", "K"], ["df", "ν", "NU"], ["P*", "confidence", "1-alpha"]))
    ),
    saving=st.tuples(
        st.sampled_from(
            ["csv", "semicolons", "tabs", "aligned", "pasted", "pdf", "markdown", "latex", "xlsx"]
        ),
        st.booleans(),
        st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
        st.sampled_from(["\n", "\r\n", "\r"]),
    ),
    typo=st.tuples(st.integers(0, 1000), st.sampled_from([-70, -11, -2, 2, 3, 41])),
)
def test_any_form_survives_and_a_planted_typo_is_found(
    axes, decimals, drop_zeros, shape, spelling, saving, typo
):
    keys = [(pstar, df, k) for pstar in axes[0] for df in axes[1] for k in axes[2]]
    values = {
        key: Decimal(f"{rs.rinott_h(pstar=key[0], df=key[1], k=key[2]):.{decimals}f}")
        for key in keys
    }

    def verdicts():
        texts = {
            key: f"{value.normalize() if drop_zeros else value:f}" for key, value in values.items()
        }
        report = rs.check(
            "rinott", io.BytesIO(saved(rows_of((*axes, texts), shape, spelling), *saving))
        )
        assert report.problems == []
        return {
            tuple(map(cell.parameters.get, ("pstar", "df", "k"))): cell.verdict
            for cell in report.cells
        }

    clean = dict.fromkeys(keys, "correct")
    assert verdicts() == clean
    planted = keys[typo[0] % len(keys)]
    values[planted] += Decimal(typo[1]).scaleb(-decimals)
    assert verdicts() == clean | {planted: "wrong"}


LANGUAGES = {
    "c": ("static const double t[][4] = {{{}}};", "{{{}}}", "{{{}, {}}}", ",", "f", "INFINITY"),
    "java": (
        "static {{{}}}",
        "new double[] {{{}}}",
        "t.put({}, {});",
        "",
        "d",
        "Integer.MAX_VALUE",
    ),
    "javascript": ("export const t = {{{}}};", "[{}]", "'{}': {}", ",", "", "Infinity"),
    "python": ("t = {{{}}}", "({})", "{}: {}", ",", "", "float('inf')"),
    "r": ("t <- list({})", "c({})", "`{}` = {}", ",", "", "Inf"),
    "rust": ("const T: &[(u32, [f64; 4])] = &[{}];", "[{}]", "({}, {})", ",", "_f64", "u32::MAX"),
    "matlab": ("t = {{{}}};", "[{}]", "{}, {}", ";", "", "Inf"),
    "fortran": ("t = (/ &{}/)", "{}", "{}, {}", ", &", "D0", "inf"),
}


@settings(max_examples=80)
@given(
    dfs=some([1, 4, 9, 19, 49, float("inf")], 2),
    ks=some([2, 3, 5, 10, 100, 1000], 3),
    decimals=st.integers(2, 6),
    style=st.tuples(st.sampled_from(list(LANGUAGES)), st.booleans(), st.booleans(), st.booleans()),
    typo=st.tuples(st.integers(0, 1000), st.sampled_from([-70, -11, -2, 2, 3, 41])),
)
def test_any_literal_survives_and_a_planted_typo_is_found(dfs, ks, decimals, style, typo):
    language, keyed, wrapped, drop_zeros = style
    whole, row, entry, between, suffix, infinity = LANGUAGES[language]
    values = {
        (df, k): Decimal(f"{rs.rinott_h(pstar=0.95, df=df, k=k):.{decimals}f}")
        for df in dfs
        for k in ks
    }

    def line(df):
        texts = [
            f"{values[df, k].normalize() if drop_zeros else values[df, k]:f}{suffix}" for k in ks
        ]
        listed = row.format(", ".join(texts).replace(", ", ",\n    ", wrapped))
        if keyed or language == "java":
            return entry.format(infinity if df == float("inf") else df, listed)
        return listed

    def verdicts():
        text = whole.format("\n  " + f"{between}\n  ".join(map(line, dfs)) + "\n")
        report = rs.check("rinott", io.StringIO(text), rows="df", df=dfs, k=ks, pstar=0.95)
        assert report.problems == []
        return {
            (cell.parameters["df"], cell.parameters["k"]): cell.verdict for cell in report.cells
        }

    clean = dict.fromkeys(values, "correct")
    assert verdicts() == clean
    planted = list(values)[typo[0] % len(values)]
    values[planted] += Decimal(typo[1]).scaleb(-decimals)
    assert verdicts() == clean | {planted: "wrong"}
