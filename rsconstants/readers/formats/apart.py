"""Markup that prints nothing may still keep two numbers from running into one."""

import re

from rsconstants.readers.formats.raised import END, UP

APART = "\2"
"""Stands for what prints no character, but parts two numbers: a wide space, a break, a link."""
_BETWEEN_NUMBERS = re.compile(rf"(?<=\d)[ \n]*+{APART}[\s{APART}]*+(?=[.,]?\d)")


def kept_apart(text: str) -> str:
    """With single spaces, and a semicolon where two numbers would run into one."""
    if APART in text:
        text = re.sub(f"{APART}?([{UP}{END}]){APART}?", r"\1", text)  # A mark may be a link.
        text = _BETWEEN_NUMBERS.sub("; ", text).replace(APART, "")
    return " ".join(text.split())
