"""Names in generated code."""

import re
from collections.abc import Collection

from rsconstants._errors import DomainError, keyword, setting

KEYWORDS = {
    "java": """abstract assert boolean break byte case catch char class const continue default do
        double else enum extends false final finally float for goto if implements import instanceof
        int interface long native new null package private protected public return short static
        strictfp super switch synchronized this throw throws transient true try void volatile while
        _""",
    "csharp": """abstract as base bool break byte case catch char checked class const continue
        decimal default delegate do double else enum event explicit extern false finally fixed float
        for foreach goto if implicit in int interface internal is lock long namespace new null
        object operator out override params private protected public readonly ref return sbyte
        sealed short sizeof stackalloc static string struct switch this throw true try typeof uint
        ulong unchecked unsafe ushort using virtual void volatile while""",
    "matlab": """break case catch classdef continue do else elseif end end_try_catch
        end_unwind_protect endfor endfunction endif endparfor endswitch endwhile for function global
        if otherwise parfor persistent return spmd switch try until unwind_protect
        unwind_protect_cleanup while""",
}
# Other names that no class may have, and those that the code needs and that a class would hide.
_NOT_FOR_A_CLASS = {
    "java": "permits record sealed var yield java Double IllegalArgumentException Math String",
    "matlab": "all any double error isempty ismember isnan num2str numel reshape size Inf NaN",
}
_LONGEST = {"java": 200, "matlab": 63}


def pascal(name: str) -> str:
    """RinottH for rinott_h."""
    return "".join(word[:1].upper() + word[1:].lower() for word in name.split("_"))


def camel(name: str) -> str:
    """rinottH for rinott_h."""
    return name[:1].lower() + pascal(name)[1:]


def unit_name(usual: str, form: str, stem: str | None, taken: Collection[str] = ()) -> str:
    """The name of the function or class. Java and MATLAB need it to be the file's own."""
    if form not in _LONGEST or stem is None:
        return usual
    is_identifier = re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", stem) and len(stem) <= _LONGEST[form]
    if not is_identifier or stem in [
        *KEYWORDS[form].split(),
        *_NOT_FOR_A_CLASS[form].split(),
        *taken,
    ]:
        raise DomainError(
            f"the file name {stem!r} is not allowed: {form} names the code after its file, so it "
            f"must be an identifier that neither {form} nor the code uses, such as {usual}."
        )
    return stem


def package_name(name: str, form: str) -> str:
    """The name of Java's package or C#'s namespace, checked."""
    if form not in ("java", "csharp"):
        raise DomainError(f"{keyword('package')} is only for java and csharp.")
    given = setting("package", repr(name[:60]))
    words = name.split(".")
    if not all(re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", word) for word in words):
        raise DomainError(
            f"{given} is not allowed: it must be identifiers with dots between, such as my.models."
        )
    if reserved := [word for word in words if word in KEYWORDS[form].split()]:
        raise DomainError(f"{given} is not allowed: {reserved[0]} is a keyword of {form}.")
    if form == "java" and words[0] == "java":
        raise DomainError(f"{given} is not allowed: Java keeps that name for its own packages.")
    return name
