"""One value with everything that a hand calculation needs to use it."""

from collections.abc import Iterator

from rsconstants.api.grids import Grid, combinations
from rsconstants.constants.case import complement, show
from rsconstants.constants.constant import ANY_ALPHA, DIM, LEVEL, SIZE
from rsconstants.reports import intervals
from rsconstants.reports.captions import fixed, title
from rsconstants.reports.numbers import Style
from rsconstants.store import proof_record


def explanation(grid: Grid, style: Style) -> Iterator[str]:
    """For a grid of one cell, or of one cell's parts."""
    constant, given = grid.constant, next(combinations(grid.axes))
    given.pop("value", None)
    case = constant.case(given | ANY_ALPHA if grid.of_pstar else given)
    names = constant.parts.names if constant.parts else ["P*" if grid.of_pstar else constant.symbol]
    values = [
        f"{name} = {style.text(cell, side)}   (estimated error {cell.error:.0e}; {cell.source})"
        for name, cell, side in zip(names, grid.cells, grid.sides, strict=True)
        if cell
    ]
    # A constant with a k of its own selects no best system.
    conventions = [
        f"k = {case.k}" if "k" in constant.rules else f"k = {case.k} systems, the best included"
    ]
    if constant.freedom:
        origin = (
            f", from {constant.freedom.text} with n0 = {show(given['n0'])}" if "n0" in given else ""
        )
        conventions.append(f"df = {show(case.df)} degrees of freedom{origin}")
    if not grid.of_pstar:
        conventions.append(
            f"P* = {show(complement(case.alpha))}, alpha = 1 - P* = {show(case.alpha)}"
        )
    derived = [name for name, default in constant.optional.items() if default is None]
    if rest := fixed(grid, but=[*DIM, *SIZE, *LEVEL, *derived]):
        conventions.append(rest)
    sections = {
        title(grid): values + _proofs(grid),
        "Equation": constant.equation.splitlines(),
        "Conventions": conventions + constant.conventions(case),
        "How to use it": constant.usage.splitlines(),
        "Source": [constant.source],
    }
    yield "\n".join(
        head + "\n" + "".join(f"  {line}\n" for line in lines) for head, lines in sections.items()
    )


def _proofs(grid: Grid) -> list[str]:
    if grid.enclosures:
        return intervals.statements(grid)
    constant = grid.constant
    is_shipped = all(cell and cell.source == "table" for cell in grid.cells)
    if not (is_shipped and proof_record.is_proven(constant.name)):
        return []
    claim = "is proven to be exact" if constant.whole else "is proven to 1e-12"
    return [f"It comes from a proven table: every cell of {constant.name}.csv {claim}."]
