"""What the domains of all the families share: the floor on P*, and cells that do not exist."""

from collections.abc import Iterator

from rsconstants._errors import DomainError, either, setting
from rsconstants.constants.case import Case, complement, show


class NoSuchCell(DomainError):
    """Each parameter is allowed, but not together. A table leaves such a cell blank."""


def require_above(case: Case, floor: float, ceiling: float, why: str) -> None:
    """P* must exceed `floor`. `ceiling` is 1 − floor, worked out without rounding."""
    if float(case.alpha) < ceiling:
        return
    # On the command line, the user may have given --alpha and --dim: so name no flag.
    name, pstar = either("pstar", "P*"), show(complement(case.alpha))
    hint = f" Did you mean {setting('alpha', pstar)}?" if case.alpha >= 0.75 else ""
    raise NoSuchCell(
        f"{name} = {pstar} (alpha = {show(case.alpha)}) is not allowed: with k = {case.k}, "
        f"{name} must exceed {floor:.12g} ({why}).{hint}"
    )


def above_chance(case: Case) -> None:
    require_above(case, 1 / case.k, (case.k - 1) / case.k, "1/k, the chance of a blind pick")


def above_zero(case: Case, achieved: Iterator[tuple[int, float]]) -> None:
    """`achieved` is a method's answer for a constant of 0."""
    _, floor = next(achieved)
    # The floor is itself an integral, good to about 1e-14.
    require_above(case, floor, 1 - floor - 1e-14, "what a constant of 0 gives")


def no_pstar_at_infinity(why: str) -> DomainError:
    """For a constant that loses its P* when the variance is known."""
    value = either("a value", "--value")
    return DomainError(f"{setting('df', 'inf')} is not allowed with {value}: {why}")
