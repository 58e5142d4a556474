"""The CSV tables that ship with the package: where they are, and looking a case up in them."""

import math
import os
from functools import cache, lru_cache

from rsconstants.constants.case import Case, Solution, complement, exact, show
from rsconstants.constants.constant import Constant

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_FIELDS = {"pstar": "alpha", "n0": "df"}


def folder() -> str:
    """Inside the package when installed from a wheel; beside it in a checkout."""
    inside = os.path.join(_PACKAGE, "tables")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(_PACKAGE), "tables")


def path(name: str) -> str:
    """The file of the constant with this name. Not every constant has one."""
    return os.path.join(folder(), f"{name}.csv")


@cache
def load(name: str) -> tuple[list[str], dict[str, list[str]]]:
    """The parameter columns, and [parameters, value, error] by the text of the parameters."""
    try:
        with open(path(name), encoding="ascii") as file:
            header, *lines = file.read().splitlines()
    except FileNotFoundError:
        return [], {}
    return header.split(",")[:-2], {(row := line.rsplit(",", 2))[0]: row for line in lines}


@lru_cache(maxsize=4096, typed=True)
def _text(column: str, field: float) -> str:
    if column == "pstar":
        return show(complement(field))
    if column == "n0" and field < math.inf:
        return str(exact(field) + 1)
    return show(field)


def find(constant: Constant, case: Case) -> Solution | None:
    """The shipped value, if these very parameters are in the table."""
    columns, rows = load(constant.name)
    if not rows or case.lam is not None or case.alpha_k is not None:
        return None
    row = rows.get(
        ",".join([_text(name, getattr(case, _FIELDS.get(name, name))) for name in columns])
    )
    if row is None:
        return None
    return Solution(int(row[1]) if constant.whole else float(row[1]), float(row[2]), "table")
