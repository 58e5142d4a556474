"""R, MATLAB, VBA and Python."""

from rsconstants.routines.identifiers import camel, pascal
from rsconstants.routines.language import Comment, Language, Names, same, without_point

R = Language(
    name="r",
    title="R",
    file="rsconstants.R",
    unit="$header\n\n$declarations\n\n$helpers\n\n$publics",
    loading="Load it with source(), or put it in a package's R folder, and call $call. "
    "Vectors are recycled.",
    failure="stops with an error",
    infinity="Inf",
    names=Names(private=".rs_{}".format, constant=".RS_{}".format, number=without_point),
    native=same("abs asinh exp expm1 floor lgamma log log1p max min sqrt")
    | {"pi": "pi", "inf": "Inf", "int": "trunc"}
    | {"normal_tail": "stats::pnorm({}, lower.tail = FALSE)"},
    words={"true": "TRUE", "false": "FALSE"},
    guards={
        "float": "stopifnot(is.numeric($name), !is.na($name))\n$name <- as.double($name)",
        "bool": "if (!(is.logical($name) || is.numeric($name)) || !($name %in% c(0, 1))) {\n"
        '\tstop("$name must be TRUE or FALSE", call. = FALSE)\n}',
    },
    comment=Comment("# "),
    doc=Comment("# "),
    private="$doc\n$name <- function($parameters) {\n\t$body\n}",
    public="$doc\n$name <- Vectorize(function($parameters) {\n\t$body\n})",
    parameter="$name",
    declare="$name <- $value",
    assign="$name <- $value",
    update="",
    check="$function($arguments)",
    loop="for ($name in seq_len($count)) {\n\t$body\n}",
    leave="return($value)",
    finish="$value",
    refuse='stop("$message", call. = FALSE)',
    give_up='stop("$message", call. = FALSE)',
    constant="$name <- $value",
    record="",
    new_record="$name <- list()",
    new_array="$name <- numeric($value)",
    field="$name$$$field",
    first_index=1,
    indent="  ",
)

_MATLAB_FUNCTION = "function value = $name($parameters)\n\t$doc\n\t$body\nend"

MATLAB = Language(
    name="matlab",
    title="MATLAB and Octave",
    file="rsconstants.m",
    unit="""classdef $name
\t$header

\tmethods
\t\tfunction self = $name(varargin)
\t\t\t% Without this, a call to an old function of the same name would give an object.
\t\t\tif nargin > 0
\t\t\t\terror('rsconstants:usage', ['$name is a class of functions, not a function. ' ...
\t\t\t\t\t'Call, for example, $example.']);
\t\t\tend
\t\tend
\tend

\tmethods (Static)
\t\t$publics
\tend
end

$helpers""",
    lone_unit="$header\n\n$publics\n\n$helpers",
    loading="Keep the file's name, put it on the path, and call $call with scalars.",
    public_call="$name.$function($arguments)",
    failure="raises the error rsconstants:domain, or rsconstants:convergence",
    infinity="Inf",
    names=Names(number=without_point),
    native=same("abs asinh erfc exp expm1 floor hypot log log1p max min sqrt")
    | {"pi": "pi", "inf": "Inf", "int": "fix", "lgamma": "gammaln"},
    words={"!": "~", "!=": "~="},
    guards={
        "float": "validateattributes($name, {'numeric'}, {'real', 'scalar'}, '', '$name');\n"
        "$name = double($name);",
        "bool": "validateattributes($name, {'logical', 'numeric'}, {'binary', 'scalar'}, '', "
        "'$name');",
    },
    comment=Comment("% "),
    doc=Comment("% "),
    private=_MATLAB_FUNCTION,
    public=_MATLAB_FUNCTION,
    procedure="function $name($parameters)\n\t$doc\n\t$body\nend",
    parameter="$name",
    declare="$name = $value;",
    update="",
    when="if $test\n\t$body\nend",
    either="if $test\n\t$body\nelse\n\t$otherwise\nend",
    repeat="while $test\n\t$body\nend",
    loop="for $name = 1:$count\n\t$body\nend",
    leave="value = $value;\nreturn",
    finish="value = $value;",
    refuse="error('rsconstants:domain', '$message');",
    give_up="error('rsconstants:convergence', '$message');",
    constant="$name = $value;",
    local_constants=True,
    record="",
    new_record="$name = struct();",
    new_array="$name = zeros(1, $value);",
    element="$name($index)",
    first_index=1,
    continuation=" ...",
)

VBA = Language(
    name="vba",
    title="VBA",
    file="RsConstants.bas",
    unit="$header\n\nOption Explicit\n\n$declarations\n\n$publics\n\n$helpers",
    loading="In the Visual Basic editor, choose File > Import File, or paste this into a new "
    "module. Then call $call, in code or in a worksheet's formula.",
    failure="returns the error value #NUM!: in code, test it with IsError()",
    infinity="1E+300",
    names=Names(pascal, pascal, camel, pascal, number=lambda text: without_point(text).upper()),
    native=same("abs exp log", pascal) | {"sqrt": "Sqr", "floor": "Int", "int": "Fix"},
    types={"float": "Double", "int": "Long", "bool": "Boolean", "list": "Double"},
    words={
        "&&": "And",
        "||": "Or",
        "!": "Not ",
        "==": "=",
        "!=": "<>",
        "true": "True",
        "false": "False",
    },
    comment=Comment("' "),
    doc=Comment("' "),
    private="$doc\nPrivate Function $name($parameters) As $type\n\t$locals\n\t$body\nEnd Function",
    # 2036 is Excel's xlErrNum, a name that other hosts lack.
    public="""$doc
Public Function $name($parameters) As Variant
\t$locals
\tOn Error GoTo Failed
\t$body
\tExit Function
Failed:
\t$name = CVErr(2036) ' #NUM!
End Function""",
    procedure="$doc\nPrivate Sub $name($parameters)\n\t$locals\n\t$body\nEnd Sub",
    parameter="ByVal $name As $type",
    record_parameter="$name As $type",
    local="Dim $name$array As $type",
    declare="$name = $value",
    assign="$name = $value",
    update="",
    check="$function $arguments",
    when="If $test Then\n\t$body\nEnd If",
    either="If $test Then\n\t$body\nElse\n\t$otherwise\nEnd If",
    repeat="Do While $test\n\t$body\nLoop",
    loop="For $name = 0 To $count - 1\n\t$body\nNext $name",
    leave="$function = $value\nExit Function",
    finish="$function = $value",
    refuse='Err.Raise 5, "RsConstants", "$message"',
    give_up='Err.Raise 5, "RsConstants", "$message"',
    constant="Private Const $name As Double = $value",
    record="Private Type $name\n\t$members\nEnd Type",
    member="$name As $type",
    new_record="",
    new_array="ReDim $name(0 To $value - 1)",
    element="$name($index)",
    continuation=" _",
    newline="\r\n",
)

_PYTHON_FUNCTION = "def $name($parameters) -> $type:\n\t$doc\n\t$body"

PYTHON = Language(
    name="python",
    title="Python",
    file="rs_routines.py",
    unit="$header\n\nfrom math import $imports\n\n$declarations\n\n\n$publics\n\n\n$helpers",
    loading="Import it, and call $call.",
    failure="raises ValueError, or ArithmeticError if it does not converge",
    infinity="math.inf",
    names=Names(private="_{}".format, constant="_{}".format, record="_{}".format),
    native=same("abs asinh erfc exp expm1 floor hypot inf int lgamma log log1p max min pi sqrt"),
    types={"None": "None"},
    words={"&&": "and", "||": "or", "!": "not ", "true": "True", "false": "False"},
    guards={
        # A float32 would otherwise make all the arithmetic single precision.
        "float": "$name = float($name)",
        # Python takes any text for true, even "False".
        "bool": 'if $name not in (False, True):\n\traise ValueError("$name must be True or False")',
    },
    whole="int($value)",
    comment=Comment("# "),
    doc=Comment("", '"""', '"""', '"""{}"""'),
    private=_PYTHON_FUNCTION,
    public=_PYTHON_FUNCTION,
    parameter="$name: $type",
    declare="$name = $value",
    assign="$name = $value",
    update="$name $operator= $value",
    check="$function($arguments)",
    when="if $test:\n\t$body",
    either="if $test:\n\t$body\nelse:\n\t$otherwise",
    repeat="while $test:\n\t$body",
    loop="for $name in range($count):\n\t$body",
    leave="return $value",
    refuse='raise ValueError("$message")',
    give_up='raise ArithmeticError("$message")',
    constant="$name = $value",
    record="class $name:\n\t$members",
    member="$name: $type",
    new_record="$name = $type()",
    new_array="$name = [0.0] * $value",
    gap="\n\n\n",
)
