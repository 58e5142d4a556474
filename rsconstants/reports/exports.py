"""A grid as one self-contained source file: the axes, the values, and an exact look-up.

Every language gets the same shape: a list of values for each argument, and a flat list of cells
with NaN where a cell does not exist. Only names from the catalogue and numbers go into the code.
"""

import math
import textwrap
from collections.abc import Callable, Iterable
from typing import NamedTuple

from rsconstants._errors import DomainError
from rsconstants.api.grids import Grid
from rsconstants.constants.case import show
from rsconstants.reports.captions import conventions, title
from rsconstants.reports.formats import Order, Writer
from rsconstants.reports.numbers import Style
from rsconstants.routines.identifiers import pascal, unit_name

_JAVA_TEXT = 60_000
"""A string constant holds under 64 KB, as does a method; strings cost a method almost nothing."""


class _Table(NamedTuple):
    name: str
    comment: list[str]
    axes: dict[str, list[float]]
    values: list[float]


def _numbers(values: Iterable[float], inf: str, nan: str, indent: str, end: str = "") -> str:
    words = [nan if math.isnan(x) else inf if x == math.inf else repr(x) for x in values]
    lines = [", ".join(words[at : at + 4]) for at in range(0, len(words), 4)]
    return f",{end}\n{indent}".join(lines)


def _commented(table: _Table, mark: str, missing: str) -> str:
    return "".join(f"{mark} {line}".rstrip() + "\n" for line in [*table.comment, missing])


def _c(table: _Table) -> str:
    def array(name: str, values: list[float]) -> str:
        body = _numbers(values, "INFINITY", "NAN", " " * 8)
        return f"    static const double {name}[] = {{\n        {body}}};\n"

    steps = "".join(
        f"    for (at = 0; at < {len(values)} && {name}_axis[at] != {name}; at++) {{}}\n"
        f"    if (at == {len(values)}) return NAN;\n"
        f"    cell = cell * {len(values)} + at;\n"
        for name, values in table.axes.items()
    )
    signature = f"double {table.name}({', '.join(f'double {name}' for name in table.axes)})"
    return (
        _commented(table, "//", "An entry that is not in the table gives NAN: test with isnan().")
        + f"#include <math.h>\n\n{signature};\n\n{signature}\n{{\n"
        + "".join(array(f"{name}_axis", values) for name, values in table.axes.items())
        + array("values", table.values)
        + f"    long at, cell = 0;\n{steps}    return values[cell];\n}}\n"
    )


def _java(table: _Table) -> str:
    def array(values: list[float]) -> str:
        text = " ".join(map(repr, values)).replace("inf", "Infinity").replace("nan", "NaN")
        chunks = [text[at : at + _JAVA_TEXT] for at in range(0, len(text), _JAVA_TEXT)]
        literals = [
            " +\n        ".join(f'"{chunk[at : at + 80]}"' for at in range(0, len(chunk), 80))
            for chunk in chunks
        ]
        return "parse(\n        " + ",\n        ".join(literals) + ")"

    axes = ",\n        ".join(array(values) for values in table.axes.values())
    return (
        _commented(
            table, "//", "An entry that is not in the table throws IllegalArgumentException."
        )
        + f"""public final class {table.name} {{
    private {table.name}() {{}}

    public static double lookup({", ".join(f"double {name}" for name in table.axes)}) {{
        double[] key = {{{", ".join(table.axes)}}};
        int cell = 0;
        for (int axis = 0; axis < key.length; axis++) {{
            int at = 0;
            while (at < AXES[axis].length && AXES[axis][at] != key[axis]) at++;
            if (at == AXES[axis].length) throw missing(key);
            cell = cell * AXES[axis].length + at;
        }}
        if (Double.isNaN(VALUES[cell])) throw missing(key);
        return VALUES[cell];
    }}

    private static IllegalArgumentException missing(double[] key) {{
        return new IllegalArgumentException(
            "no entry for ({", ".join(table.axes)}) = " + java.util.Arrays.toString(key));
    }}

    // Numbers are kept as text because an array literal would overflow Java's 64 KB method limit.
    private static double[] parse(String... pieces) {{
        return java.util.Arrays.stream(String.join("", pieces).split(" "))
            .mapToDouble(Double::parseDouble).toArray();
    }}

    private static final double[][] AXES = {{
        {axes}}};

    private static final double[] VALUES = {array(table.values)};
}}
"""
    )


def _r(table: _Table) -> str:
    axes = ",\n    ".join(
        f"c({_numbers(axis, 'Inf', 'NA', ' ' * 6)})" for axis in table.axes.values()
    )
    names = ", ".join(table.axes)
    return (
        _commented(table, "#", "An entry that is not in the table stops with an error.")
        + f"""{table.name} <- local({{
  axes <- list(
    {axes})
  values <- c(
    {_numbers(table.values, "Inf", "NA", " " * 4)})
  function({names}) {{
    key <- list({names})
    cell <- 0
    for (axis in seq_along(axes)) {{
      cell <- cell * length(axes[[axis]]) + match(as.numeric(key[[axis]]), axes[[axis]]) - 1
    }}
    found <- values[cell + 1]
    if (anyNA(found)) stop("no entry for ({names}) = ", toString(key))
    found
  }}
}})
"""
    )


def _matlab(table: _Table) -> str:
    def array(values: list[float]) -> str:
        return f"[{_numbers(values, 'Inf', 'NaN', ' ' * 4, ' ...')}]"

    names = ", ".join(table.axes)
    axes = ", ...\n    ".join(map(array, table.axes.values()))
    return (
        f"function value = {table.name}({names})\n"
        + _commented(table, "%", "An entry that is not in the table raises an error.")
        + f"""persistent grid values
if isempty(values)
  grid = {{ ...
    {axes}}};
  values = {array(table.values)};
end
key = {{{names}}};
offset = 0;
for index = 1:numel(grid)
  [known, at] = ismember(double(key{{index}}), grid{{index}});
  if ~all(known(:))
    error('rsconstants:missing', 'no entry for ({names}) = %s', num2str([key{{:}}]));
  end
  offset = offset * numel(grid{{index}}) + at - 1;
end
value = reshape(values(offset + 1), size(offset));
if any(isnan(value(:)))
  error('rsconstants:missing', 'no entry for ({names}) = %s', num2str([key{{:}}]));
end
end
"""
    )


def _python(table: _Table) -> str:
    axes = ",\n    ".join(
        f"[{_numbers(axis, 'inf', 'nan', ' ' * 5)}]" for axis in table.axes.values()
    )
    names = ", ".join(table.axes)
    return (
        _commented(table, "#", "An entry that is not in the table raises KeyError.")
        + f"""from math import inf, isnan, nan  # noqa: F401


def {table.name}({names}):
    key, cell = [{names}], 0
    if all(part in axis for part, axis in zip(key, _AXES)):
        for part, axis in zip(key, _AXES):
            cell = cell * len(axis) + axis.index(part)
        if not isnan(_VALUES[cell]):
            return _VALUES[cell]
    raise KeyError(f"no entry for ({names}) = {{key}}")


_AXES = [
    {axes},
]
_VALUES = [
    {_numbers(table.values, "inf", "nan", " " * 4)},
]
"""
    )


_WRITERS: dict[str, Callable[[_Table], str]] = {
    "c": _c,
    "java": _java,
    "r": _r,
    "matlab": _matlab,
    "python": _python,
}


def writer(form: str, order: Order) -> Writer:
    if order.style != Style() or "value" in order.axes:
        raise DomainError(
            f"--format {form} holds the constants at full double precision: drop --decimals, "
            "--digits, --round and --value."
        )
    name = order.constant.function
    name = unit_name(pascal(name) if form == "java" else name, form, order.stem)
    return lambda grid: [_source(grid, form, name)]


def _source(grid: Grid, form: str, name: str) -> str:
    """The file's text. Optional parameters that have one value are built in, not arguments."""
    constant = grid.constant
    built_in = [
        key
        for key, axis in grid.axes.items()
        if isinstance(axis[0], tuple) or (key in constant.optional and len(axis) == 1)
    ]

    axes = {
        key: [
            float(value if isinstance(value, int | float) else at) for at, value in enumerate(axis)
        ]
        for key, axis in grid.axes.items()
        if key not in built_in
    }
    notes = [f"{title(grid)}, written by rsconstants.", *constant.equation.splitlines(), ""]
    notes += [conventions(grid), *constant.usage.splitlines(), ""]
    notes += [f"{key} = {show(grid.axes[key][0])}" for key in built_in]
    for key in axes:
        if isinstance(grid.axes[key][0], str):
            codes = ", ".join(f"{at} is {word}" for at, word in enumerate(grid.axes[key]))
            notes.append(f"{key}: {codes}")
    if "independent" in axes:
        notes.append("independent: 0 is false, 1 is true")
    notes.append(
        "The error is at most 1e-12. Arguments must match exactly: nothing is interpolated."
    )
    comment = [line for note in notes for line in textwrap.wrap(note, 96) or [""]]
    values = [cell.value if cell else math.nan for cell in grid.cells]
    return _WRITERS[form](_Table(name, comment, axes, values))
