"""What a piece of LaTeX prints. Most pieces are plain text, and need no parser."""

import re

from rsconstants.readers.formats.raised import with_carets

_MARKUP = re.compile(r"[\\${}~]|--")


def untex(text: str, whole: bool = True) -> str:
    """What a piece of LaTeX prints. It is `Unreadable` if that is not known."""
    return with_carets(marked_tex(text, whole))


def marked_tex(text: str, whole: bool = True) -> str:
    """As `untex`, for LaTeX within other text: a raised mark may belong to a number outside it."""
    if not _MARKUP.search(text):
        return " ".join(text.split())
    from rsconstants.readers.formats.tex.printing import printed

    return printed(text, whole)
