"""JavaScript, as a script and as an ES module; TypeScript; and TypeScript's declarations."""

from rsconstants.routines.identifiers import camel
from rsconstants.routines.language import Language, Names, same, without_point

_FUNCTION = "$doc\nfunction $name($parameters) {\n\t$body\n}"
_TYPED_FUNCTION = "$doc\nfunction $name($parameters): $type {\n\t$body\n}"

JAVASCRIPT = Language(
    name="javascript",
    title="JavaScript",
    file="rsconstants.js",
    # Only an ES module has no `this` at its top level.
    unit="""$header

(function (exports, isModule) {
\t"use strict";

\tif (isModule && exports === globalThis) {
\t\tconsole.warn(
\t\t\t"This file of rsconstants is not an ES module, so it exports nothing. " +
\t\t\t\t"Rename it to end in .cjs, or run: rsconstants routine javascript --output FILE.mjs",
\t\t);
\t}

\t$declarations

\t$helpers

\t$publics

\t$exports
})(typeof exports === "object" ? exports : globalThis, this === undefined);""",
    loading="Load it with require(), or with a script tag, which makes its functions global. "
    "Then call $call. It is not an ES module: if import finds no export in it, rename it to end "
    "in .cjs, or generate a file whose name ends in .mjs.",
    export="exports.$name = $name;",
    failure="throws a RangeError, or an Error if it does not converge",
    infinity="Infinity",
    names=Names(camel, camel, camel, camel, number=without_point),
    native=same("abs asinh exp expm1 floor hypot log log1p max min sqrt", "Math.{}".format)
    | {"pi": "Math.PI", "inf": "Infinity", "int": "Math.trunc"},
    words={"==": "===", "!=": "!=="},
    guards={
        "float": 'if (typeof $name !== "number") throw new TypeError("$name must be a number");',
        "bool": "if (![false, true, 0, 1].includes($name)) {\n"
        '\tthrow new TypeError("$name must be true or false");\n}',
    },
    private=_FUNCTION,
    public=_FUNCTION,
    parameter="$name",
    declare="let $name = $value;",
    declare_once="const $name = $value;",
    loop="for (let $name = 0; $name < $count; $name++) {\n\t$body\n}",
    refuse='throw new RangeError("$message");',
    give_up='throw new Error("$message");',
    constant="const $name = $value;",
    record="class $name {\n\t$members\n}",
    member="$name = $zero;",
    new_record="const $name = new $type();",
    new_array="const $name = new Float64Array($value);",
    indent="  ",
)

JAVASCRIPT_MODULE = JAVASCRIPT._replace(
    unit="$header\n\n$declarations\n\n$helpers\n\n$publics\n\nexport {\n\t$exports\n};",
    loading="It is an ES module. Import its functions by name, and call $call.",
    export="$name,",
)

TYPESCRIPT = JAVASCRIPT_MODULE._replace(
    title="TypeScript",
    file="rsconstants.ts",
    types={"float": "number", "int": "number", "bool": "boolean", "None": "void"},
    private=_TYPED_FUNCTION,
    public=_TYPED_FUNCTION,
    parameter="$name: $type",
    # Under noUncheckedIndexedAccess, an element might be undefined.
    element="$name[$index]!",
)

DECLARATIONS = TYPESCRIPT._replace(
    unit="$header\n\n$exports",
    loading="It declares the types of the JavaScript file of the same name, which must hold the "
    "same constants. Import from that file, and call $call.",
    export="$doc\nexport declare function $name($parameters): $type;",
    export_gap="\n\n",
)
