"""One value with everything that a hand calculation needs to use it."""

from collections.abc import Iterator

from rsconstants.constants.case import complement, show
from rsconstants.constants.constant import ANY_ALPHA
from rsconstants.output.grid import Grid, combinations
from rsconstants.output.numbers import Style


def explanation(grid: Grid, style: Style) -> Iterator[str]:
    """For a grid of one cell, or of one cell's parts."""
    constant, given = grid.constant, next(combinations(grid.axes))
    given.pop("value", None)
    case = constant.case(given | ANY_ALPHA if grid.of_pstar else given)
    names = constant.parts or ["P*" if grid.of_pstar else constant.symbol]
    values = [
        f"{name} = {style.text(cell)}   (estimated error {cell.error:.0e}; {cell.source})"
        for name, cell in zip(names, grid.cells, strict=True)
        if cell
    ]
    conventions = [f"k = {case.k} systems, the best included"]
    if constant.freedom:
        origin = (
            f", from {constant.freedom.text} with n0 = {show(given['n0'])}" if "n0" in given else ""
        )
        conventions.append(f"df = {show(case.df)} degrees of freedom{origin}")
    if not grid.of_pstar:
        conventions.append(
            f"P* = {show(complement(case.alpha))}, alpha = 1 - P* = {show(case.alpha)}"
        )
    if rest := grid.fixed(but=("k", "dim", "n0", "df", "pstar", "alpha", "lam", "d", "alpha_k")):
        conventions.append(rest)
    derived = constant.conventions(case)
    sections = {
        grid.title: values,
        "Equation": constant.equation.splitlines(),
        "Conventions": conventions
        + [line for line in derived if not (grid.of_pstar and "alpha_k" in line)],
        "How to use it": constant.usage.splitlines(),
        "Source": [constant.source],
    }
    yield "\n".join(
        title + "\n" + "".join(f"  {line}\n" for line in lines) for title, lines in sections.items()
    )
