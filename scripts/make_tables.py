"""Regenerate tables/*.csv."""

import itertools
import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

from report import ROOT

from rsconstants.constants.case import Solution, show
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.compute import compute
from rsconstants.constants.constant import NoSuchCell

K = [*range(2, 21), 25, 30, 40, 50, 75, 100, 200, 500, 1000]
N0 = [*range(2, 22), 25, 30, 40, 50, 60, 70, 80, 90, 100, math.inf]
USUAL_N0 = [2, 3, 4, 5, 10, 15, 20, 25, 30, 40, 50, 100]
DF = [*range(1, 21), 24, 25, 30, 40, 50, 60, 80, 100, 120, math.inf]
PSTAR = [0.75, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999]

_TWO_STAGE = {"k": K, "n0": N0, "pstar": PSTAR}
_SUBSET = {"k": range(2, 11), "m": range(1, 10), "n0": N0, "pstar": PSTAR}
_KN = {"k": K, "n0": USUAL_N0, "pstar": PSTAR, "c": [1], "independent": [False, True]}
_T = {"pstar": PSTAR, "rho": [0.5]}

GRIDS: dict[str, list[dict[str, Any]]] = {
    "rinott": [_TWO_STAGE],
    "dudewicz-dalal": [_TWO_STAGE],
    "koenig-law": [_SUBSET],
    "koenig-law-h3": [_SUBSET],
    "bechhofer": [{"k": K, "pstar": PSTAR, "rho": [0.0, 0.1, 0.3, 0.5, 0.7, 0.9], "sides": [1, 2]}],
    "multivariate-t": [
        {"k": K, "df": DF, **_T, "sides": [1, 2]},
        # Nelson and Matejcik's df = (k − 1)(n0 − 1).
        *({"k": [k], "df": [(k - 1) * (n0 - 1) for n0 in USUAL_N0], **_T, "sides": [1]} for k in K),
    ],
    "kn": [_KN],
    "kn-h-squared": [_KN],
    "paulson-n0": [{"k": K, "sd_ratio": [1.05, 1.1, 1.2, 1.25, 1.5, 2.0], "pstar": PSTAR}],
}


def lines(name: str) -> Iterator[str]:
    constant, columns = CATALOGUE[name], list(GRIDS[name][0])
    cases = {}
    for row in sorted({row for grid in GRIDS[name] for row in itertools.product(*grid.values())}):
        try:
            cases[row] = constant.case(dict(zip(columns, row, strict=True)))
        except NoSuchCell:
            continue
    found = dict(compute(constant, list(cases.values())))
    yield ",".join([*columns, "value", "error"])
    for at, row in enumerate(cases):
        solution = found[at]
        if not isinstance(solution, Solution):
            raise solution
        error = Context(1, ROUND_CEILING).plus(Decimal(solution.error))
        yield ",".join([*map(show, row), repr(solution.value), show(float(error))])


if __name__ == "__main__":
    for name in GRIDS:
        text = "\n".join(lines(name)) + "\n"
        (ROOT / "tables" / f"{name}.csv").write_text(text, encoding="ascii", newline="\n")
        print(f"{name}: {text.count(chr(10)) - 1:,} rows, {len(text):,} bytes")
