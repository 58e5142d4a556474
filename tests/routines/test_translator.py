import re

import pytest
from helpers import refusal, run

import rsconstants as rs
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.routines import source, translator
from rsconstants.routines.languages import LANGUAGES
from rsconstants.routines.listing import routines, routines_of


def translated(body, language="c"):
    parsed = source.parse([f"def f(x: float, n: int) -> float:\n    {body}\n"])
    return translator.function(LANGUAGES[language], parsed, "f")


@pytest.mark.parametrize(
    "expression",
    ["x - (x - 1)", "x / (x * x)", "-(x + 1) * x", "-(-x)", "x - -x", "(x + 1) / 2 - x / 3 * 4"],
)
def test_brackets_that_matter_are_kept(expression):
    assert f"return {expression};" in translated(f"return {expression}")


@pytest.mark.parametrize(
    "body, why",
    [
        ("return n / 2", "divides whole numbers"),
        ("y = 0\n    y += x\n    return y", "changes a type"),
        ("if x > 0:\n        y = x\n    return y", "outside"),
        ("return x**2", "outside"),
        ("return x if 0 < x < 1 else 0", "outside"),
        ("return sin(x)", "lacks"),
    ],
)
def test_what_would_mean_something_else_is_refused(body, why):
    with pytest.raises(SyntaxError, match=why):
        translated(body)


def test_the_functions_and_the_order_of_their_arguments():
    assert {name: " ".join(one.arguments) for name, one in routines().items()} == {
        **dict.fromkeys(["rinott_h", "dudewicz_dalal_h1", "gsp_eta"], "k n0 pstar"),
        **dict.fromkeys(["koenig_law_h2", "koenig_law_h3"], "k m n0 pstar"),
        **dict.fromkeys(["kn_eta", "kn_h_squared"], "k n0 pstar c independent"),
        "bechhofer_z": "k pstar rho sides",
        "multivariate_t_g": "k df pstar rho sides",
        "tukey_q": "k df pstar",
        "screening_t": "k n0 pstar independent",
        "paulson_a": "k pstar delta variance df lam",
        "paulson_n0": "k pstar sd_ratio",
        **{
            f"paulson_{bound}": "k pstar delta sd_ratio r variance"
            for bound in rs.PaulsonBounds._fields
        },
        "dunnett_d": "k df pstar sides",
        "bechhofer_n": "k pstar delta sigma",
        "multinomial_n": "k pstar theta",
        "bernoulli_n": "k pstar delta",
        "bernoulli_n_at": "k pstar delta p",
        "variance_subset_c": "k n0 pstar largest",
        "variance_n": "k pstar sd_ratio largest",
        "feasibility_eta": "k n0 pstar constraints independent",
    }


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_constant_is_a_routine(language):
    text, names = run(f"routine {language}").out, LANGUAGES[language].names
    for constant in CATALOGUE.values():
        assert f"{constant.title}. Source:" in text
        for routine in routines_of(constant):
            # Once in the header, and again where it is defined.
            assert len(re.findall(rf"\b{names.public(routine.name)}\b", text)) >= 2


@pytest.mark.parametrize(
    "other, usual",
    [
        ("cpp", "c"),
        ("c++", "c"),
        ("C#", "csharp"),
        ("octave", "matlab"),
        ("js", "javascript"),
        ("ts", "typescript"),
        ("excel", "vba"),
    ],
)
def test_a_language_has_other_names(other, usual):
    assert run(f"routine {other} kn").out == run(f"routine {usual} kn").out != ""


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_file_is_plain_and_says_what_it_holds(language):
    text = run(f"routine {language}").out
    assert text.isascii() and "\t" not in text and not re.search(r" $", text, re.MULTILINE)
    assert max(map(len, text.splitlines())) <= 110
    for told in (
        rs.__version__,
        "1e-9",
        "the best included",
        "df = n0 - 1",
        "E_X Phi",
        "1 - 1e-10",
        "df = (k - 1)(n0 - 1)",
    ):
        assert told in text


def test_a_languages_own_functions_are_used():
    ours = {name: "midpoint rule" in run(f"routine {name} rinott").out for name in LANGUAGES}
    assert [name for name in ours if not ours[name]] == ["c", "r", "matlab", "python"]


def test_constants_go_by_either_name_and_once():
    assert run("routine C rinott_h kn rinott") == run("routine c rinott kn")


@pytest.mark.parametrize(
    "command, file, cause",
    [
        ("c --package my.models", "a.h", "only for java and csharp"),
        ("java --package 'a; class B {}'", "A.java", "identifiers with dots"),
        ("java --package my.new", "A.java", "new is a keyword"),
        ("csharp --package My.string", "A.cs", "string is a keyword"),
        ("c rinot", "a.h", "'rinot' is not known: choose from rinott"),
        ("java", "my-file.java", "identifier"),
        ("java", "Trapezoid.java", "identifier"),
        ("java", "ArithmeticException.java", "identifier"),
        ("matlab", "erfc.m", "identifier"),
        ("matlab", "rinott_h.m", "identifier"),
    ],
)
def test_refusals_write_nothing(command, file, cause, tmp_path):
    assert cause in refusal(run(f"routine {command} --output", tmp_path / file))
    assert not list(tmp_path.iterdir())
