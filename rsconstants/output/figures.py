"""What every plot shares: the optional import, the settings, and saving."""

import io
import os
import warnings
from collections.abc import Callable
from typing import Any

from rsconstants._errors import DomainError
from rsconstants.output.files import whole_file

_SETTINGS: dict[Any, Any] = {
    # Text stays text: searchable in SVG and PDF, and never read as mathematics or TeX.
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "text.parse_math": False,
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "savefig.dpi": 130,
}


def prepare(path: str) -> None:
    """Refuse, before any work, a plot that could not be saved."""
    if os.path.splitext(path)[1].lower() not in (".png", ".svg", ".pdf"):
        raise DomainError(f"--plot {path} is not allowed: the name must end in .png, .svg or .pdf.")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise DomainError(f"--plot {path} is not allowed: its folder does not exist.")
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise DomainError(
            "--plot needs matplotlib: run `pip install matplotlib`, "
            'or `pip install ".[plot]"` in a clone.'
        ) from None


def save(draw: Callable[[Any], None], path: str) -> str | None:
    """Let `draw` fill a new figure, and write it whole. Returns a caution, if there is one."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    image, form = io.BytesIO(), os.path.splitext(path)[1][1:].lower()
    with rc_context(_SETTINGS), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = Figure(figsize=(8, 4.8), layout="constrained")
        draw(figure)
        figure.savefig(image, format=form)
    with whole_file(path) as file:
        file.write(image.getvalue())
    if form != "svg" and any("missing from" in str(warning.message) for warning in caught):
        return "the plot's font lacks some characters of the labels; a .svg file shows them all."
    return None


def line_style(index: int) -> dict[str, str]:
    """Forty lines that can be told apart."""
    return {"color": f"C{index % 10}", "linestyle": ("-", "--", "-.", ":")[index // 10 % 4]}


def legend(figure: Any, lines: list[Any], labels: list[str]) -> None:
    """A legend beside the plot. Labels are set afterwards, as matplotlib hides a leading `_`."""
    box = figure.legend(
        lines, ["x"] * len(lines), loc="outside right center", frameon=False, fontsize=9
    )
    for text, label in zip(box.get_texts(), labels, strict=True):
        text.set_text(label)
