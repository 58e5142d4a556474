"""The committed page, opened from the disk in a real browser."""

import math
import re
from urllib.parse import quote, urlencode

import browser
import pytest
from helpers import run
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

import rsconstants as rs
from rsconstants.constants.catalogue import CATALOGUE

RINOTT = "constant=rinott&k=10&n0=20&pstar=0.95"


def number(text):
    return float(text.replace("−", "-").replace("∞", "inf"))


class Page(browser.Browser):
    def at(self, name):
        return self.find_element("id", name)

    def text(self, name):
        return self.at(name).get_property("textContent")

    def type(self, name, text):
        self.at(name).send_keys(Keys.CONTROL + "a" + Keys.NULL + Keys.DELETE + text)
        self.settle()

    def pick(self, name, value):
        Select(self.at(name)).select_by_value(value)
        self.settle()

    def rows(self, name):
        cells = "[...row.cells].map((cell) => cell.textContent)"
        return self.execute_script(
            f"return [...document.querySelectorAll('#{name} tr')].map((row) => {cells})"
        )


@pytest.fixture(scope="module")
def window():
    if not (browser.CHROMIUM and browser.DRIVER):
        pytest.skip("chromium and chromedriver must be installed")
    with Page() as opened:
        yield opened


@pytest.fixture
def page(window):
    window.emulate(1100, 900)
    yield window
    assert window.get_log("browser") == []


def test_the_committed_page_is_current_small_and_whole(tmp_path):
    assert run("calculator --output", tmp_path / "page.html") == (0, "", "")
    text = (tmp_path / "page.html").read_text(encoding="utf-8")
    stale = text != browser.PAGE.read_text(encoding="utf-8")
    assert not stale, "run: rsconstants calculator --output docs/calculator.html"
    assert len(text.encode()) < 150_000 and "default-src 'none'" in text
    assert re.findall(r"""(?:src|href)=["'](.*?)["']""", text) == ["data:,"]


@pytest.mark.parametrize("opens, said", [(True, "Opened"), (False, "Open this")])
def test_without_output_it_opens_the_page(opens, said, monkeypatch, tmp_path):
    monkeypatch.setenv("RSCONSTANTS_CACHE_DIR", str(tmp_path / "new folder"))
    asked = []
    monkeypatch.setattr("webbrowser.open", lambda address: asked.append(address) or opens)
    outcome, written = run("calculator"), tmp_path / "new folder" / "calculator.html"
    assert asked == [written.as_uri()] and 'id="value"' in written.read_text(encoding="utf-8")
    assert outcome.err.startswith(said) and asked[0] in outcome.err


@pytest.mark.parametrize(
    "link",
    [
        *(f"constant={name}" for name, constant in CATALOGUE.items() if not constant.parts),
        "constant=bernoulli-n&k=3&delta=0.2&p=0.9&pstar=0.9",
        "constant=variance-subset&k=100&n0=2&pstar=0.999&goal=largest",
        "constant=rinott&k=20&n0=20&pstar=0.3",
        "constant=rinott&k=1e+6&df=1.5&alpha=1e-6",
        "constant=multivariate-t&dim=3&n0=5&alpha=5%&sides=2&rho=0,3",
        "constant=tukey&k=4&n0=6&pstar=0.99",
        "constant=kn-h-squared&k=1,000&df=inf&pstar=0.9&c=2&independent",
        "constant=paulson&k=3&n0=4&pstar=0.9&delta=2&variance=3&lam=0.7",
    ],
)
def test_the_value_is_that_of_the_command_and_the_call_shown(page, link):
    page.visit(link)
    true = float(run(page.text("command").removeprefix("rsconstants ")).out)
    assert eval(page.text("python").splitlines()[1], {"rs": rs}) == pytest.approx(true, rel=1e-11)
    assert float(page.text("value")) == pytest.approx(true, rel=6e-9, abs=2e-9)
    constant = CATALOGUE[page.at("constant").get_property("value")]
    assert len(page.text("usage")) > 40
    if constant.safe_side({}) < 0:
        assert true - 1e-3 <= float(page.text("rounded-down")) <= true
    elif not constant.whole:
        assert true <= float(page.text("rounded-up")) <= max(true + 1e-3, true * (1 + 1e-5))
    assert page.find_elements("css selector", "#table [aria-current]")
    assert page.find_elements("css selector", "#plot polyline")


@pytest.mark.parametrize("r", [5, 200])
def test_paulsons_bounds_are_rounded_to_their_safe_sides(page, r):
    given = {"k": 5, "pstar": 0.95, "delta": 1, "sd_ratio": 1.5, "r": r, "variance": 2}
    page.visit(f"constant=paulson-bounds&{urlencode(given)}")
    names, values, rounded = zip(*page.rows("bounds")[1:], strict=True)
    true = rs.paulson_bounds(**given)
    assert names == true._fields
    assert [number(text) for text in values] == pytest.approx(true, rel=1e-8)
    safe = rs.table("paulson-bounds", decimals=3, round="safe", **given).split()[1::2]
    assert [number(text) for text in rounded] == [float(text) for text in safe]


@pytest.mark.parametrize("name", [name for name, one in CATALOGUE.items() if not one.parts])
def test_working_backwards_gives_the_packages_pstar(page, name):
    page.visit(f"constant={name}")
    book = f"{float(page.text('value')):.3g}"
    page.at("backwards").click()
    page.type("book-value", book)
    true = float(run(page.text("command").removeprefix("rsconstants ")).out)
    assert f"--value {book}" in page.text("command")
    assert float(page.text("value")) == pytest.approx(true, abs=1e-5 * min(true, 1 - true))


@pytest.mark.parametrize(
    "link, shown",
    [
        ("constant=rinott&k=10&n0=20&value=3.87", "P* = 0.9495639"),
        ("constant=rinott&k=10&n0=20&value=387", "P* > 0.9999999999"),
        ("constant=rinott&k=10&n0=20&value=0.01", "P* ≤ 0.1"),
    ],
)
def test_a_link_may_hold_a_books_value(page, link, shown):
    page.visit(link)
    assert f"{page.text('symbol')} {page.text('value')}" == shown


@pytest.mark.parametrize("width", [320, 1100])
def test_the_purposes_are_whole_and_grouped_as_the_help_is(page, width):
    page.emulate(width, 900)
    page.visit(RINOTT)
    page.at("purpose").click()
    headings = [one.text for one in page.find_elements("css selector", "#purposes h2")]
    in_help = re.findall(r"^Constants to (.*):$", run("--help").out, re.MULTILINE)
    assert headings == [f"To {question}" for question in in_help]
    buttons = page.find_elements("css selector", "#purposes button")
    assert {one.text for one in buttons} == {one.purpose for one in CATALOGUE.values()}
    is_cut = "return arguments[0].some((one) => one.scrollWidth > one.clientWidth)"
    assert not page.execute_script(is_cut, [page.at("purpose"), *buttons])


def test_a_link_gives_its_own_parameters_and_conventions(page):
    page.visit("constant=multivariate-t&dim=3&n0=5&alpha=5%&sides=2&rho=0,3")
    assert page.text("command").endswith("t --dim 3 --n0 5 --alpha 0.05 --rho 0.3 --sides 2")
    for told in ("k = 4 systems", "df = 12 ", "P* = 0.95", "largest absolute value"):
        assert told in page.text("conventions")


def test_the_table_is_the_books(page):
    page.visit("constant=koenig-law&k=4&m=3&n0=23&pstar=0.9&decimals=4")
    (_, *heads), *rows = page.rows("table")
    assert heads == ["k = 2", "3", "4", "5", "6"] and "23" in [row[0] for row in rows]
    for n0, *cells in rows:
        values = rs.koenig_law_h2(k=[4, 5, 6], m=3, n0=int(n0), pstar=0.9)
        assert cells == ["–", "–", *(f"{value:.4f}" for value in values)]


def test_typing_changes_the_value_and_the_link_restores_it(page):
    page.visit(RINOTT)
    assert (page.text("value"), page.text("rounded-up")) == ("3.87527664", "3.876")
    page.type("k", "2")
    page.type("n0", "2")
    page.type("pstar", "90 %")
    page.pick("against", "k")
    assert float(page.text("value")) == pytest.approx(2 / math.tan(math.pi * 0.1), rel=1e-8)
    before = [page.text(name) for name in ("value", "table", "plot")]
    page.visit(page.current_url.partition("#")[2])
    assert [page.text(name) for name in ("value", "table", "plot")] == before
    assert "against k" in before[2]
    page.execute_script(f"location.hash = '{RINOTT}'")
    page.execute_async_script("setTimeout(arguments[0], 50)")
    assert page.text("value") == "3.87527664"


def test_another_spelling_keeps_the_value_and_another_constant_the_parameters(page):
    page.visit(RINOTT)
    page.pick("n0-as", "df")
    page.pick("pstar-as", "alpha")
    assert page.text("command") == "rsconstants rinott --k 10 --df 19 --alpha 0.05"
    page.at("purpose").click()
    page.find_element("css selector", "#purposes [value=screening-t]").click()
    page.settle()
    assert (page.text("value"), page.at("constant").get_property("value")) == (
        "2.81272763",
        "screening-t",
    )


@pytest.mark.parametrize(
    "field, text, message",
    [
        ("k", "", "Enter k"),
        ("k", "1", "whole number from 2"),
        ("k", "2.5", "whole number"),
        ("k", "10.000", "10000 or 10"),
        ("k", "1000%", "not a number"),
        ("k", "2e7", "10,000,000"),
        ("n0", "19.5", "whole number"),
        ("n0", "0x14", "not a number"),
        ("pstar", "95", "95%"),
        ("pstar", "0.9.5", "not a number"),
        ("pstar", "0.1", "blind pick"),
    ],
)
def test_bad_input_has_a_message_and_leaves_no_number(page, field, text, message):
    page.visit(f"{RINOTT}&variances=1,2&delta=1")
    page.type(field, text)
    assert message in page.text(page.at(field).get_attribute("aria-describedby"))
    assert page.at(field).get_attribute("aria-invalid") == "true"
    assert page.text("value") == "" and not re.search(r"\d\.\d\d", page.at("results").text)


@pytest.mark.parametrize(
    "link, field, message",
    [
        (f"{RINOTT}&df=5", "n0", "n0 and df"),
        (f"{RINOTT}&k=5", "constant", "k twice"),
        (f"{RINOTT}&rho=0.3", "constant", "does not take"),
        ("constant=paulson&k=3&pstar=0.95", "delta", "Enter delta"),
        ("constant=dunnett&sizes=3,4,5", "constant", "needs the package"),
        ("constant=constructor", "constant", "not known"),
        ("k=3&pstar=0.9&df=0.5", "df", "1 or more"),
        ("k=3&n0=9&alpha=1e-11", "alpha", "P* = 1 - alpha"),
        ("constant=kn&independent=perhaps", "independent", "true or false"),
    ],
)
def test_a_doubtful_link_gives_no_value(page, link, field, message):
    page.visit(link)
    assert message in page.text(f"{field}-problem") and page.text("value") == ""


@pytest.mark.parametrize("name", ["constant", "k", "variances", "decimals", "against", ""])
def test_text_from_a_link_stays_text(page, name):
    markup = quote('"><img id=planted src=x>')
    page.visit(f"{name}={markup}&delta=1" if name else markup)
    assert page.find_elements("id", "planted") == []


@pytest.mark.parametrize("name", ["rinott", "dudewicz-dalal"])
@pytest.mark.parametrize(
    "typed", ["14.52,7.96,0,1.25", "14,52 7,96 0 1,25", "14.52, 7.96; 0, 1.25,"]
)
def test_sample_sizes_are_the_packages(page, name, typed):
    page.visit(f"constant={name}&n0=20&pstar=0.9&delta=0,8&variances={quote(typed)}")
    plan = rs.procedures.sample_size(
        name, variances=[14.52, 7.96, 0, 1.25], n0=20, delta=0.8, pstar=0.9
    )
    _, _, _, totals, more, *weights = zip(*page.rows("sizes")[1:], strict=True)
    assert (tuple(map(int, totals)), tuple(map(int, more))) == (plan.sizes, plan.additional)
    assert [float(one) for row in weights for one in row] == pytest.approx(
        plan.weights or [], rel=1e-5
    )


def test_digits_in_groups_are_never_split_in_silence(page):
    page.visit(f"{RINOTT}&variances=1,234&delta=1")
    assert "Read as 2 variances" in page.text("sizes")
    page.at("variances").clear()
    paste = """const clipboardData = new DataTransfer();
        clipboardData.setData("text", arguments[1]);
        arguments[0].dispatchEvent(new ClipboardEvent("paste", { clipboardData }));"""
    page.execute_script(paste, page.at("variances"), "1 234,5\r\n2\u00a0345,6\r\n900,1\r\n")
    page.settle()
    assert [row[1] for row in page.rows("sizes")[1:]] == ["1234.5", "2345.6", "900.1"]


def test_what_was_typed_outlasts_a_visit_to_other_constants(page):
    page.visit("constant=rinott&k=2&n0=35&pstar=0.9&variances=1,2&delta=2")
    page.pick("constant", "bechhofer")
    page.pick("k-as", "dim")
    page.type("dim", "3")
    for name in ("paulson", "rinott"):
        page.pick("constant", name)
    assert page.current_url.endswith("#constant=rinott&k=4&n0=35&pstar=0.9&variances=1,2&delta=2")
    page.type("k", "7")
    page.pick("constant", "bechhofer")
    assert page.text("command") == "rsconstants bechhofer --k 7 --pstar 0.9"


def test_a_constant_that_it_lacks_is_never_replaced_unasked(page):
    page.visit("constant=scheffe&k=4&df=10&pstar=0.95")
    page.type("k", "5")
    assert page.text("value") == ""
    page.pick("constant", "rinott")
    assert float(page.text("value")) == pytest.approx(rs.rinott_h(k=5, df=10, pstar=0.95))


def test_variances_must_fit_k(page):
    page.visit(f"{RINOTT}&variances=1,2&delta=1")
    assert "2 of the k = 10" in page.text("sizes")
    page.type("variances", "1 " * 11)
    assert "k is only 10" in page.text("variances-problem") and page.rows("sizes") == []


def test_typing_does_not_wait_for_the_routines(page):
    page.visit(RINOTT)
    page.execute_script("rinottH = () => { throw new Error('on the page’s own thread'); }")
    page.type("k", "1000000")
    assert page.text("value") == "9.61320757"


def test_it_works_where_there_are_no_workers(page):
    source = {"source": "delete window.Worker"}
    added = page.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", source)
    page.visit(RINOTT)
    page.execute_cdp_cmd("Page.removeScriptToEvaluateOnNewDocument", added)
    page.type("n0", "2")
    assert page.text("value") == "79.6295233"


@pytest.mark.parametrize(
    "link",
    [
        "constant=paulson&df=1&k=1e7&alpha=1e-6&delta=1&variance=1",
        "constant=koenig-law&m=1&n0=9&pstar=0.9&variances=1,2&delta=1",
        "constant=kn",
        "constant=paulson-bounds",
        "constant=variance-subset&k=5&n0=11&value=0.2",
    ],
)
def test_a_phone_needs_no_sideways_scroll_and_the_keyboard_reaches_all(page, link):
    page.emulate(320, 640, "dark")
    page.visit(link)
    assert page.execute_script("return document.documentElement.scrollWidth") <= 320
    controls = [
        one for one in page.find_elements("css selector", "input, select") if one.is_displayed()
    ]
    assert all(one.accessible_name for one in controls)
    reached = []
    # The list of purposes, and each table that scrolls, is a stop too.
    for _ in range(len(controls) + 4):
        page.switch_to.active_element.send_keys(Keys.TAB)
        reached.append(page.switch_to.active_element)
    assert [one for one in reached if one in controls][: len(controls)] == controls


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_has_the_contrast_that_wcag_asks(page, scheme):
    page.emulate(1100, 900, scheme)
    page.visit(RINOTT)

    def luminance(name):
        script = f"return getComputedStyle(document.body).getPropertyValue('--{name}')"
        colour = page.execute_script(script).strip().replace("#fff", "#ffffff")[1:7]
        parts = [((byte / 255 + 0.055) / 1.055) ** 2.4 for byte in bytes.fromhex(colour)]
        return 0.2126 * parts[0] + 0.7152 * parts[1] + 0.0722 * parts[2] + 0.05

    assert (luminance("page") < 0.2) == (scheme == "dark")
    for ink in ("ink", "quiet", "accent", "problem"):
        for ground in ("page", "card", "tint"):
            assert abs(math.log(luminance(ink) / luminance(ground))) > math.log(4.5)
