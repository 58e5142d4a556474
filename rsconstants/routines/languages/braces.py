"""C, Java and C#."""

import html
import textwrap
from functools import partial

from rsconstants.routines.identifiers import camel, pascal
from rsconstants.routines.language import Comment, Language, Names, same

_ESCAPE = partial(html.escape, quote=False)
_C_FUNCTION = "$doc\nstatic inline $type $name($parameters)\n{\n\t$body\n}"

C = Language(
    name="c",
    title="C99 and C++",
    file="rsconstants.h",
    unit="""$header

// Each definition has a guard of its own, so that several such headers can be included together.
#if defined(RSCONSTANTS_ROUTINES) && !defined(RSCONSTANTS_ROUTINES_$version)
#error "Two versions of rsconstants wrote these headers. Write them all again with one version."
#endif
#define RSCONSTANTS_ROUTINES
#define RSCONSTANTS_ROUTINES_$version

#include <math.h>
#include <stdbool.h>

$declarations

$helpers

$publics""",
    once="#ifndef RSCONSTANTS_HAS_$name\n#define RSCONSTANTS_HAS_$name\n$text\n#endif",
    loading="Include this header, link with -lm, and call $call. Do not compile it with "
    "-ffast-math, which assumes that there is no NaN.",
    failure="returns NAN, as it does if it cannot converge: test it with isnan()",
    infinity="INFINITY",
    names=Names(
        private="rs_{}".format,
        constant=lambda name: f"RS_{name.upper()}",
        record=lambda name: f"rs_{name.lower()}",
    ),
    native=same("asinh erfc exp expm1 floor hypot lgamma log log1p sqrt")
    | {"abs": "fabs", "min": "fmin", "max": "fmax", "inf": "HUGE_VAL", "int": "(int)({})"},
    private=_C_FUNCTION,
    public=_C_FUNCTION,
    procedure="$doc\nstatic inline bool $name($parameters)\n{\n\t$body\n\treturn true;\n}",
    check="if (!$function($arguments)) {\n\treturn $failed;\n}",
    refuse="return $failed; // $message",
    give_up="return $failed; // $message",
    words={"failed float": "NAN", "failed None": "false"},
    constant="static const double $name = $value;",
    record="typedef struct {\n\t$members\n} $name;",
    new_record="$type $name;",
    # C++ has no arrays of variable length. The longest here has one place for each trial.
    new_array="double $name[2048] = {0};\nif ($value > 2048) {\n\treturn NAN;\n}",
)

_JAVA_CLASS = """/** Ranking-and-selection constants. */
public final class $name {
\t$declarations

\tprivate $name() {}

\t$publics

\t$helpers
}"""

JAVA = Language(
    name="java",
    title="Java",
    file="RsConstants.java",
    unit=f"$header\n\n{_JAVA_CLASS}",
    packaged_unit=f"$header\n\npackage $package;\n\n{_JAVA_CLASS}",
    loading="Add it to your project, and call $call.",
    public_call="$name.$function($arguments)",
    failure="throws IllegalArgumentException, or ArithmeticException if it does not converge",
    infinity="Double.POSITIVE_INFINITY",
    names=Names(camel, camel, camel, camel),
    native=same("abs exp expm1 floor hypot log log1p max min sqrt", "Math.{}".format)
    | {"pi": "Math.PI", "inf": "Double.POSITIVE_INFINITY", "int": "(int) ({})"},
    types={"float": "double", "bool": "boolean", "None": "void"},
    doc=Comment(" * ", "/**", " */", "/** {} */", _ESCAPE),
    private="$doc\nprivate static $type $name($parameters) {\n\t$body\n}",
    public="$doc\npublic static $type $name($parameters) {\n\t$body\n}",
    refuse='throw new IllegalArgumentException("$message");',
    give_up='throw new ArithmeticException("$message");',
    constant="private static final double $name = $value;",
    record="private static final class $name {\n\t$members\n}",
    new_record="$type $name = new $type();",
    new_array="double[] $name = new double[$value];",
)

# The class is partial, and each file keeps its code in an inner class, so that files do not clash.
_CSHARP_CLASS = """using global::System;

/// <summary>Ranking-and-selection constants.</summary>
public static partial class RsConstants
{
\t$exports

\tprivate static class $inner
\t{
\t\t$declarations

\t\t$publics

\t\t$helpers
\t}
}"""
_CSHARP_NESTED = textwrap.indent(_CSHARP_CLASS, "\t")

CSHARP = Language(
    name="csharp",
    title="C#",
    file="RsConstants.cs",
    unit=f"$header\n\n{_CSHARP_CLASS}",
    packaged_unit=f"$header\n\nnamespace $package\n{{\n{_CSHARP_NESTED}\n}}",
    export="$doc\npublic static $type $name($parameters)\n{\n\treturn $inner.$name($arguments);\n}",
    export_gap="\n\n",
    loading="Add it to your project, and call $call. A project may hold several such files. If two "
    "have a constant in common, give each its own namespace, with --package.",
    public_call="RsConstants.$function($arguments)",
    failure="throws ArgumentException, or ArithmeticException if it does not converge",
    infinity="double.PositiveInfinity",
    names=Names(pascal, pascal, camel, pascal),
    # Math.Asinh is missing from the .NET Framework.
    native=same("abs exp floor log max min sqrt", lambda name: f"Math.{pascal(name)}")
    | {"pi": "Math.PI", "inf": "double.PositiveInfinity", "int": "(int)({})"},
    doc=Comment("/// ", "/// <summary>", "/// </summary>", "/// <summary>{}</summary>", _ESCAPE),
    private="$doc\nprivate static $type $name($parameters)\n{\n\t$body\n}",
    public="internal static $type $name($parameters)\n{\n\t$body\n}",
    when="if ($test)\n{\n\t$body\n}",
    either="if ($test)\n{\n\t$body\n}\nelse\n{\n\t$otherwise\n}",
    repeat="while ($test)\n{\n\t$body\n}",
    loop="for (int $name = 0; $name < $count; $name++)\n{\n\t$body\n}",
    refuse='throw new ArgumentException("$message");',
    give_up='throw new ArithmeticException("$message");',
    constant="private const double $name = $value;",
    record="private sealed class $name\n{\n\t$members\n}",
    member="public $type $name;",
    new_record="var $name = new $type();",
    new_array="var $name = new double[$value];",
)
