"""Which public functions each constant has, and their arguments."""

import ast
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.constants.constant import Constant
from rsconstants.routines.source import definitions

# A function has one result and no optional argument, so these constants need several functions.
_SEVERAL = {
    "paulson-bounds": {
        "paulson_mean_inner": "mean_inner",
        "paulson_mean_outer": "mean_outer",
        "paulson_variance_inner": "variance_inner",
        "paulson_variance_outer": "variance_outer",
    },
    "bernoulli-n": {"bernoulli_n": "at the worst p", "bernoulli_n_at": "at a known p"},
}


class Routine(NamedTuple):
    """A public function."""

    name: str
    constant: Constant
    variant: str
    """What sets it apart, if its constant has several."""

    @property
    def arguments(self) -> list[str]:
        node = definitions()[self.name].node
        assert isinstance(node, ast.FunctionDef)
        return [argument.arg for argument in node.args.args]

    @property
    def summary(self) -> str:
        title = f"{self.constant.title}: {self.variant}" if self.variant else self.constant.title
        return f"{title}. Source: {self.constant.source}."


def routines_of(constant: Constant) -> list[Routine]:
    variants = _SEVERAL.get(constant.name, {constant.function: ""})
    return [Routine(name, constant, variant) for name, variant in variants.items()]


@cache
def routines() -> dict[str, Routine]:
    """Every public function, by name."""
    return {one.name: one for constant in CATALOGUE.values() for one in routines_of(constant)}


def chosen_routines(names: Sequence[str]) -> list[Routine]:
    """Those of these constants or functions, each once. With no names, all of them."""
    known = {name: [routine] for name, routine in routines().items()}
    for constant in CATALOGUE.values():
        known[constant.name] = routines_of(constant)
        known.setdefault(constant.function, known[constant.name])
    chosen = {}
    for name in names or CATALOGUE:
        if name not in known:
            raise DomainError(
                f"constant = {name!r} is not known: choose from {', '.join(CATALOGUE)}."
            )
        chosen.update({routine.name: routine for routine in known[name]})
    return list(chosen.values())
