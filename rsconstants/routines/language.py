"""What the translator must be told of a language."""

import textwrap
from collections.abc import Callable, Mapping
from string import Template
from typing import NamedTuple

Naming = Callable[[str], str]
WIDTH = 100


class Names(NamedTuple):
    """How each kind of name is spelled, from its spelling in Python."""

    public: Naming = str
    private: Naming = str
    variable: Naming = str
    field: Naming = str
    constant: Naming = str.upper
    record: Naming = str
    number: Naming = str


def same(names: str, spelled: Naming = str) -> dict[str, str]:
    """Native functions that are named after Python's."""
    return {name: spelled(name) for name in names.split()}


def without_point(number: str) -> str:
    """For a language in which 1 is as real as 1.0."""
    return number.removesuffix(".0")


class Comment(NamedTuple):
    """What starts each line, and for a block comment what opens and closes it."""

    mark: str
    opening: str = ""
    closing: str = ""
    short: str = ""
    """The form of a block comment that fits on one line."""
    escape: Naming = str

    def of(self, text: str, width: int = WIDTH - 7) -> str:
        lines = [
            piece
            for line in self.escape(text).splitlines()
            for piece in textwrap.wrap(line, width, subsequent_indent=_hanging(line)) or [""]
        ]
        if self.short and len(lines) == 1 and len(self.short.format(lines[0])) <= WIDTH - 4:
            return self.short.format(lines[0])
        marked = [(self.mark + line).rstrip() for line in lines]
        return "\n".join(
            [self.opening, *marked, self.closing] if self.opening and lines else marked
        )


def _hanging(line: str) -> str:
    return " " * (len(line) - len(line.lstrip()))


def fill(template: str, **pieces: str) -> str:
    """A template with its pieces in place. Each line of a piece takes the indent of the first."""
    lines = []
    for line in template.split("\n"):
        text = Template(line.lstrip("\t")).substitute(pieces)
        if text or not line:
            lines.append(textwrap.indent(text, line.removesuffix(line.lstrip("\t"))))
    return "\n".join(lines)


class Language(NamedTuple):
    """Templates, in which `$name` stands for a piece of code, and a tab for a level of indent.

    A line that holds only an empty piece is dropped. The defaults are those of the C family.
    """

    name: str
    """As the command takes it. The forms of JavaScript share one."""
    title: str
    file: str
    """The usual name of the file."""
    unit: str
    """The file, from $header, $name, $example and the pieces that `files` lists."""
    loading: str
    """How a user loads it and makes the $call."""
    failure: str
    """What a user sees outside the domain."""
    infinity: str
    names: Names
    native: Mapping[str, str]
    """A template for `str.format`, or just a name, for each function that it need not be given."""
    private: str
    """A function, from $doc, $type, $name, $parameters, $locals and $body."""
    public: str
    refuse: str
    """Report a bad argument, with a $message."""
    give_up: str
    """Report that a search did not converge."""
    constant: str
    record: str
    new_record: str
    new_array: str
    procedure: str = ""
    """A function that returns nothing, if it differs."""
    lone_unit: str = ""
    """The file, if it differs when it is named after its one public function."""
    packaged_unit: str = ""
    """The file, when it is to be in a $package."""
    public_call: str = "$function($arguments)"
    export: str = ""
    """What shows a public function to users, from its heading's pieces, $arguments and $inner."""
    export_gap: str = "\n"
    once: str = "$text"
    """A definition of this $name, kept from clashing with the same in another file."""
    whole: str = ""
    """A $value as an int, in a language that returns a sample size so."""
    guards: Mapping[str, str] = {}
    """For each type, what a public function does first with an argument $name."""
    types: Mapping[str, str] = {"float": "double", "None": "void"}
    words: Mapping[str, str] = {}
    """The operators and truth values that differ from C's."""
    comment: Comment = Comment("// ")
    doc: Comment = Comment(" * ", "/**", " */", "/** {} */")
    parameter: str = "$type $name"
    record_parameter: str = ""
    member: str = "$type $name;"
    local: str = ""
    """A declaration at the top of its function, for a language that wants them there."""
    declare: str = "$type $name = $value;"
    declare_once: str = ""
    """For a variable that is never assigned again, if that differs."""
    assign: str = "$name = $value;"
    update: str = "$name $operator= $value;"
    """Empty if there is no such statement."""
    check: str = "$function($arguments);"
    when: str = "if ($test) {\n\t$body\n}"
    either: str = "if ($test) {\n\t$body\n} else {\n\t$otherwise\n}"
    repeat: str = "while ($test) {\n\t$body\n}"
    loop: str = "for (int $name = 0; $name < $count; $name++) {\n\t$body\n}"
    leave: str = "return $value;"
    finish: str = ""
    """The last statement of a function, if it differs from an early return."""
    element: str = "$name[$index]"
    first_index: int = 0
    field: str = "$name.$field"
    local_constants: bool = False
    """Each function must define the constants that it uses."""
    indent: str = "    "
    continuation: str = ""
    gap: str = "\n\n"
    newline: str = "\n"
