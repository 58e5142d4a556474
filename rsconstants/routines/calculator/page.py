"""Put the page together."""

import json
from importlib import resources

from rsconstants import __version__
from rsconstants.routines import calculator
from rsconstants.routines.calculator.descriptions import descriptions, functions
from rsconstants.routines.files import functions_alone
from rsconstants.routines.languages.javascript import JAVASCRIPT

_SCRIPTS = "inputs solver writing backwards figures sizes form menus answer app"
"""The files of the page's own script, in the order in which they run."""


def _read(name: str) -> str:
    return (resources.files(calculator) / name).read_text(encoding="utf-8")


def page() -> str:
    described = json.dumps(descriptions(), ensure_ascii=False, indent=0)
    pieces = {
        "version": __version__,
        "style": _read("style.css"),
        # With no "<" in it, no description can end the script that holds it.
        "descriptions": described.replace("<", "\\u003c"),
        "routine": functions_alone(JAVASCRIPT, functions()),
        "script": "\n".join(_read(f"{name}.js") for name in _SCRIPTS.split()),
    }
    text = _read("page.html")
    for name, piece in pieces.items():
        text = text.replace(f"<!-- {name} -->", piece)
    return text
