"""Ranking-and-selection constants to 12 digits, with a table checker and procedures.

Only what is exported here and from `rsconstants.procedures` is public.
"""

import importlib
from typing import TYPE_CHECKING, Any

from rsconstants._errors import ConvergenceError, DataError, DomainError
from rsconstants._functions.general import achieved_pstar, solve
from rsconstants._functions.named import (
    bechhofer_z,
    dudewicz_dalal_h1,
    kn_eta,
    kn_h_squared,
    koenig_law_h2,
    koenig_law_h3,
    multivariate_t_g,
    paulson_a,
    paulson_bounds,
    paulson_n0,
    rinott_h,
)
from rsconstants.constants.case import Solution

if TYPE_CHECKING:
    from rsconstants.checking.check import check

__version__ = "0.1.0"
__all__ = [
    "ConvergenceError",
    "DataError",
    "DomainError",
    "Solution",
    "achieved_pstar",
    "bechhofer_z",
    "check",
    "dudewicz_dalal_h1",
    "kn_eta",
    "kn_h_squared",
    "koenig_law_h2",
    "koenig_law_h3",
    "multivariate_t_g",
    "paulson_a",
    "paulson_bounds",
    "paulson_n0",
    "rinott_h",
    "solve",
]


def __getattr__(name: str) -> Any:
    """Load the larger parts on first use, so that a look-up starts fast."""
    if name == "check":
        return importlib.import_module("rsconstants.checking.check").check
    if name == "procedures":
        return importlib.import_module("rsconstants.procedures")
    raise AttributeError(f"module 'rsconstants' has no attribute {name!r}")
