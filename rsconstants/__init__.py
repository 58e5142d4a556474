"""Ranking-and-selection constants to 12 digits, with a table checker and procedures.

Only what is exported here and from `rsconstants.procedures` is public.
"""

import importlib
from typing import TYPE_CHECKING

from rsconstants._errors import ConvergenceError as ConvergenceError
from rsconstants._errors import DataError as DataError
from rsconstants._errors import DomainError as DomainError
from rsconstants._errors import Error as Error

__version__ = "0.3.0"
_HOMES = {
    "Enclosure": "api.proving",
    "IdentifiedTable": "checking.identified",
    "PaulsonBounds": "constants.families.three_way",
    "Report": "checking.report",
    "Solution": "constants.case",
    "achieved_pstar": "api.solving",
    "check": "checking.check",
    "identify": "checking.identify",
    "prove": "api.proving",
    "solve": "api.solving",
    "table": "reports.tabulating",
}

if TYPE_CHECKING:
    from rsconstants import procedures as procedures
    from rsconstants.api.functions import *  # noqa: F403
    from rsconstants.api.proving import Enclosure as Enclosure
    from rsconstants.api.proving import prove as prove
    from rsconstants.api.solving import achieved_pstar as achieved_pstar
    from rsconstants.api.solving import solve as solve
    from rsconstants.checking.check import check as check
    from rsconstants.checking.identified import IdentifiedTable as IdentifiedTable
    from rsconstants.checking.identify import identify as identify
    from rsconstants.checking.report import Report as Report
    from rsconstants.constants.case import Solution as Solution
    from rsconstants.constants.families.three_way import PaulsonBounds as PaulsonBounds
    from rsconstants.reports.tabulating import table as table
else:

    def _homes():
        from rsconstants.constants.catalogue import CATALOGUE

        return {constant.function: "api.functions" for constant in CATALOGUE.values()} | _HOMES

    def __getattr__(name):
        """Load each name on first use, so that a look-up on the command line starts fast."""
        if name == "__all__":
            return sorted(["ConvergenceError", "DataError", "DomainError", "Error", *_homes()])
        if name == "procedures":
            return importlib.import_module(f"{__name__}.procedures")
        if name not in _homes():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = importlib.import_module(f"{__name__}.{_homes()[name]}")
        return globals().setdefault(name, getattr(home, name))

    def __dir__():
        return [*__getattr__("__all__"), "__version__", "procedures"]
