"""No name in a generated file is one that its language or its platform has taken."""

import ast
import itertools
import keyword
import re

import pytest
from helpers import printed, require, run

from rsconstants.routines import source
from rsconstants.routines.identifiers import KEYWORDS
from rsconstants.routines.languages import LANGUAGES

# From the VBA language specification (MS-VBAL, 3.3.5.2). LibreOffice reserves fewer words.
VBA_RESERVED = """abs addressof and any array as attribute boolean byref byte byval call case cbool
    cbyte ccur cdate cdbl cdec cdecl cint circle clng close const csng cstr currency cvar cverr date
    debug decimal declare dim do doevents double each else elseif empty end endif enum eqv erase
    event exit false fix for friend function get global gosub goto if imp implements in input inputb
    int integer is lbound len lenb let like lock long loop lset me mod new next not nothing null on
    open option optional or paramarray preserve print private pset public put raiseevent redim rem
    resume return rset scale seek select set sgn shared single spc static stop string sub tab then
    to true type typeof ubound unlock until variant wend while with withevents write xor"""
RESERVED = {
    # C23 and C++23, then Microsoft's and GNU's extensions.
    "c": """alignas alignof and and_eq asm auto bitand bitor bool break case catch char class compl
        concept const consteval constexpr constinit continue decltype default delete do double else
        enum explicit export extern false final float for friend goto if import inline int long
        module mutable namespace new noexcept not not_eq nullptr operator or or_eq override private
        protected public register requires restrict return short signed sizeof static struct switch
        template this throw true try typedef typeid typename typeof union unsigned using virtual
        void volatile while xor xor_eq
        cdecl far fortran huge hyper interface linux near pascal small unix""",
    "java": KEYWORDS["java"] + " permits record sealed var yield",
    "csharp": KEYWORDS["csharp"] + " async await dynamic file record required scoped var yield",
    "javascript": """arguments await break case catch class const continue debugger default delete
        do else enum eval export extends false finally for function if implements import in
        instanceof interface let new null package private protected public return static super
        switch this throw true try typeof undefined var void while with yield""",
    "r": "break else for function if in next repeat while Inf NA NaN NULL FALSE TRUE",
    "matlab": KEYWORDS["matlab"] + " arguments enumeration events methods properties",
    "python": " ".join(keyword.kwlist),
}
MINGW = "x86_64-w64-mingw32"
STANDARD = "assert complex ctype errno float iso646 limits math signal stdio stdlib string time"
PLATFORMS = {
    "gcc": f"{STANDARD} fcntl netinet/in pthread sys/ioctl sys/param sys/stat termios unistd",
    f"{MINGW}-gcc": f"winsock2 windows windowsx objbase shlobj tchar {STANDARD}",
}


def variables_and_fields():
    """Every name that a portable function or record gives to something of its own."""
    nodes = [node for one in source.definitions().values() for node in ast.walk(one.node)]
    assigned = [node for node in nodes if isinstance(getattr(node, "ctx", None), ast.Store)]
    return {
        *(node.id for node in assigned if isinstance(node, ast.Name) and node.id.islower()),
        *(node.arg for node in nodes if isinstance(node, ast.arg)),
    }


@pytest.mark.parametrize("language", RESERVED)
def test_no_name_is_a_reserved_word(language):
    names, ours = LANGUAGES[language].names, variables_and_fields()
    spelled = {spell(name) for name in ours for spell in (names.variable, names.field)}
    spelled |= {names.private(name) for name in source.definitions()}
    assert {"pstar", "depth"} <= spelled
    assert spelled.isdisjoint(RESERVED[language].split())


@pytest.mark.parametrize("compiler", PLATFORMS)
def test_the_c_header_compiles_after_a_platforms_own(compiler, tmp_path):
    require(compiler)
    run("routine c --output", tmp_path / "rs.h")
    includes = "".join(f"#include <{name}.h>\n" for name in PLATFORMS[compiler].split())
    (tmp_path / "platform.c").write_text(includes)
    # A macro may also change a meaning and still compile.
    words = printed([compiler, "-E", "-dM", "platform.c"], tmp_path)
    macros = {name for before, name in itertools.pairwise(words) if before == "#define"}
    assert "EDOM" in macros
    assert macros.isdisjoint(variables_and_fields())
    main = '#include "rs.h"\nint main(void) { return rinott_h(10, 20, 0.95) < 3; }\n'
    (tmp_path / "main.c").write_text(includes + main)
    printed([compiler, "-Wall", "-Wextra", "-Werror", "main.c", "-lm"], tmp_path)


def test_the_c_header_compiles_as_cpp_after_windows_h(tmp_path):
    require(f"{MINGW}-g++")
    run("routine c++ --output", tmp_path / "rs.h")
    (tmp_path / "main.cpp").write_text(
        '#include <windows.h>\n#include <algorithm>\nusing namespace std;\n#include "rs.h"\n'
        "int main() { return rinott_h(10, 20, 0.95) < 3; }\n"
    )
    printed([f"{MINGW}-g++", "-Wall", "-Wextra", "-Werror", "main.cpp"], tmp_path)


def test_vba_keeps_the_rules_that_only_excel_would_enforce(tmp_path):
    run("routine vba --output", tmp_path / "RsConstants.bas")
    data = (tmp_path / "RsConstants.bas").read_bytes()
    assert data.count(b"\n") == data.count(b"\r\n")
    top, *procedures = re.split(
        r"\n(?:Private|Public) (?:Function|Sub) ", data.decode().replace(" _\r\n", " ")
    )
    shared = [
        *re.findall(r"Private (?:Const|Type) (\w+)", top),
        *(one.split("(")[0] for one in procedures),
    ]
    for procedure in procedures:
        # Names ignore case, and a variable would hide a function of its name.
        names = [name.lower() for name in [*shared, *re.findall(r"(\w+)(?:\(\))? As ", procedure)]]
        assert len(names) == len(set(names)) and set(names).isdisjoint(VBA_RESERVED.split())
    assert not re.search(r"^(Dim|Private \w+ As|Static)", top, re.MULTILINE)
