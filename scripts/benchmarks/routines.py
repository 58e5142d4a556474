"""The speed of the generated routines, and of the calculator, each timed by its own clock."""

import itertools
import statistics
import tempfile
from functools import partial
from pathlib import Path

import browser
import drivers
from try_routines import SLOW, call

from benchmarks.timing import Table, pyprs, seconds
from benchmarks.values import points
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.routines import listing

_ORDINARY = [(3, 5, 0.9), (10, 20, 0.95), (100, 10, 0.99)]


def routines() -> Table:
    peer, rows = pyprs().rinott, []
    others = [
        call(function, k=k, m=2, n0=n0, df=n0 - 1, pstar=pstar)
        for function in listing.routines()
        for k, n0, pstar in _ORDINARY
    ]
    for name, driver in drivers.DRIVERS.items():
        if not driver.is_present:
            continue
        chosen = points(20 if name in SLOW else 200)
        theirs = statistics.median(seconds(partial(peer, k, 0.95, n0 - 1)) for k, n0 in chosen[:20])
        calls = [call("rinott_h", k=k, n0=n0) for k, n0 in chosen]
        with tempfile.TemporaryDirectory() as folder:
            times = [time for _, time in drivers.run(name, calls + others, Path(folder))]
        ours = statistics.median(times[: len(calls)])
        slowest, (function, _) = max(zip(times[len(calls) :], others, strict=True))
        rows.append(
            [
                name,
                f"{ours * 1e3:.3g} ms",
                f"{theirs / ours:.3g}",
                f"{times[0] * 1e3:.3g} ms",
                f"{slowest * 1e3:,.{int(slowest < 0.01)}f} ms, `{function}`",
            ]
        )
    return [
        "Routine",
        "Rinott's h",
        "Times as fast as PyPRS",
        "Its first call",
        "Slowest call",
    ], rows


# Types a k, and gives the milliseconds that the handler took, and those until the answer showed.
# That is a refusal if a sample size is over the limit.
_TYPE = """const [k, done] = arguments, field = document.getElementById("k");
const value = document.getElementById("value"), start = performance.now();
field.value = k;
field.dispatchEvent(new Event("input"));
const held = performance.now() - start;
const refused = () => document.querySelector("[aria-invalid=true]");
new MutationObserver(() => {
  if (value.textContent || refused()) done([held, performance.now() - start]);
}).observe(document.body, { childList: true, subtree: true, attributes: true });"""


def calculator() -> Table:
    ordinary = [f"constant={name}" for name, one in CATALOGUE.items() if not one.parts]
    corner = [
        "constant=rinott&n0=2&alpha=1e-6",
        "constant=multivariate-t&df=2&pstar=0.5&rho=0.9&sides=2",
    ]
    rows = []
    with browser.Browser() as page:
        for what, links, sizes in (
            ("Each constant's example, with k from 11 to 100", ordinary, [11, 23, 47, 99]),
            ("The slowest corners, with k near 10⁷", corner, [9_000_000, 9_900_000]),
        ):
            times = []
            for link, k in itertools.product(links, sizes):
                page.visit(link)
                times.append(page.execute_async_script(_TYPE, k))
            held, shown = zip(*times, strict=True)
            figures = (statistics.median(shown), max(shown), max(held))
            rows.append([what, *(f"{figure:.0f} ms" for figure in figures)])
    return [
        "From a keystroke to the value",
        "Median",
        "Longest",
        "Longest in the key's handler",
    ], rows
