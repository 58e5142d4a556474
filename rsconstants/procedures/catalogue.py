"""Every procedure by name. What each takes follows from its signature."""

import inspect
from collections.abc import Callable
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.parameters import Parameter
from rsconstants.procedures import fixed_stage, risk_aware, sequential
from rsconstants.procedures.arguments import QUANTILE_ESTIMATOR, RULES
from rsconstants.procedures.result import Result


class Procedure(NamedTuple):
    run: Callable[..., Result]
    selects: str
    example: str

    @property
    def name(self) -> str:
        return self.run.__name__.replace("_", "-")

    @property
    def keywords(self) -> dict[str, inspect.Parameter]:
        """Its own, besides those that all take."""
        found = inspect.signature(self.run).parameters
        return {name: one for name, one in found.items() if one.kind == one.KEYWORD_ONLY}

    @property
    def needed(self) -> list[str]:
        return [name for name, one in self.keywords.items() if one.default is one.empty]

    @property
    def rules(self) -> dict[str, Parameter]:
        return RULES | ({"estimator": QUANTILE_ESTIMATOR} if "quantiles" in self.keywords else {})


_STAGED, _RISK, _QUANTILES = (
    "--delta 1 --n0 20",
    "--delta 1 --sd-ratio 1.5",
    "--delta 1 --quantiles 0.8,0.9",
)
PROCEDURES = {
    procedure.name: procedure
    for procedure in (
        Procedure(
            fixed_stage.bechhofer,
            "The best mean in one stage, with a known variance",
            "--delta 1 --sigma 3",
        ),
        Procedure(
            fixed_stage.gupta,
            "A subset with the best mean, with a known variance",
            "--n 20 --sigma 3",
        ),
        Procedure(fixed_stage.rinott, "The best mean in two stages", _STAGED),
        Procedure(fixed_stage.dudewicz_dalal, "The best weighted mean in two stages", _STAGED),
        Procedure(
            fixed_stage.koenig_law, "m systems with the best, or the m best", f"{_STAGED} --m 2"
        ),
        Procedure(
            fixed_stage.nelson_matejcik,
            "The best mean in two stages, with common random numbers",
            _STAGED,
        ),
        Procedure(
            fixed_stage.clark_yang,
            "The best mean in two stages, with any common random numbers",
            _STAGED,
        ),
        Procedure(
            fixed_stage.nsgs, "The best mean in two stages, screening after the first", _STAGED
        ),
        Procedure(
            sequential.paulson, "The best mean sequentially, with a common variance", _STAGED
        ),
        Procedure(sequential.kn, "The best mean sequentially", _STAGED),
        Procedure(risk_aware.mvs, "The mean-variance efficient set", _RISK),
        Procedure(
            risk_aware.cmvs,
            "The best mean with no more variance than a standard",
            f"{_RISK} --standard Current",
        ),
        Procedure(risk_aware.rams, "The best mean less g standard deviations", "--delta 1 --g 1"),
        Procedure(fixed_stage.qbs, "Each system that no other beats at every quantile", _QUANTILES),
        Procedure(sequential.aq, "The best average of some quantiles", _QUANTILES),
    )
}


def find(name: str) -> Procedure:
    if (spelled := str(name).replace("_", "-")) in PROCEDURES:
        return PROCEDURES[spelled]
    raise DomainError(f"procedure = {name!r} is not known: choose from {', '.join(PROCEDURES)}.")
