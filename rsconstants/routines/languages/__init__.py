"""A description of each language that the routines are written in, and the choice among them."""

import json
from pathlib import Path

from rsconstants.routines.language import Language
from rsconstants.routines.languages.braces import CSHARP, JAVA, C
from rsconstants.routines.languages.javascript import (
    DECLARATIONS,
    JAVASCRIPT,
    JAVASCRIPT_MODULE,
    TYPESCRIPT,
)
from rsconstants.routines.languages.scripts import MATLAB, PYTHON, VBA, R

LANGUAGES = {
    "c": C,
    "java": JAVA,
    "csharp": CSHARP,
    "javascript": JAVASCRIPT,
    "typescript": TYPESCRIPT,
    "r": R,
    "matlab": MATLAB,
    "vba": VBA,
    "python": PYTHON,
}
OTHER_NAMES = {
    "cpp": "c",
    "c++": "c",
    "c#": "csharp",
    "js": "javascript",
    "ts": "typescript",
    "octave": "matlab",
    "excel": "vba",
}
# The longer endings come first.
_BY_ENDING = {
    (".d.ts", ".d.mts", ".d.cts"): DECLARATIONS,
    (".ts", ".mts", ".cts"): TYPESCRIPT,
    (".mjs",): JAVASCRIPT_MODULE,
    (".cjs",): JAVASCRIPT,
}


def language_for(form: str, path: str | None = None) -> Language:
    """The language of this name. A file's name and place choose among the forms of JavaScript."""
    language = LANGUAGES[OTHER_NAMES.get(form, form)]
    if path is None or language.name != "javascript":
        return language
    for endings, dialect in _BY_ENDING.items():
        if path.endswith(endings):
            return dialect
    if path.endswith(".js"):
        return JAVASCRIPT_MODULE if holds_modules(Path(path).parent) else JAVASCRIPT
    return language


def holds_modules(folder: Path) -> bool:
    """Whether Node.js takes a .js file here for an ES module. The nearest package.json decides."""
    folder = folder.resolve()
    for place in (folder, *folder.parents):
        try:
            project = json.loads((place / "package.json").read_bytes())
        except FileNotFoundError:
            continue
        except (OSError, ValueError):
            return False  # Node.js cannot read it either, and will say so.
        return isinstance(project, dict) and project.get("type") == "module"
    return False
