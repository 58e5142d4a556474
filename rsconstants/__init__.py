"""Ranking-and-selection constants to 12 digits, with a table checker and procedures.

Only what is exported here and from `rsconstants.procedures` is public.
"""

import importlib
from typing import TYPE_CHECKING

from rsconstants._errors import ConvergenceError, DataError, DomainError

if TYPE_CHECKING:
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
    from rsconstants.checking.check import check
    from rsconstants.constants.case import Solution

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


_HOMES = {
    "Solution": "constants.case",
    "achieved_pstar": "_functions.general",
    "check": "checking.check",
    "solve": "_functions.general",
}

if not TYPE_CHECKING:

    def __getattr__(name):
        """Load each name on first use, so that a look-up on the command line starts fast."""
        if name == "procedures":
            return importlib.import_module(f"{__name__}.procedures")
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = importlib.import_module(f"{__name__}.{_HOMES.get(name, '_functions.named')}")
        return globals().setdefault(name, getattr(home, name))


def __dir__() -> list[str]:
    return [*__all__, "__version__", "procedures"]
