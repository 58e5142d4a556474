"""Translate the functions, records and constants of the portable source."""

import ast
from collections import Counter
from collections.abc import Mapping
from itertools import takewhile
from typing import NamedTuple

from rsconstants.routines.expressions import COUNTER, OPERATORS, Expressions, outside
from rsconstants.routines.language import Language, fill
from rsconstants.routines.source import Definition, documented, names_in

Source = Mapping[str, Definition]


class Public(NamedTuple):
    """What users are told of a function, and whether its value is a whole number."""

    doc: str
    whole: bool


def declaration(language: Language, source: Source, name: str) -> str:
    """A constant or a record."""
    node, doc, lines = source[name]
    if isinstance(node, ast.Assign):
        value = Expressions(language, source, lines, {}).of(node.value).text
        spelled = language.names.constant(name)
        text = fill(language.constant, name=spelled, value=value)
    else:
        members = [
            _noted(language, note, _member(language, one)) for one, note in documented(node.body)
        ]
        spelled = language.names.record(name)
        text = fill(language.record, name=spelled, members="\n".join(members))
    if not text:
        return ""
    return fill(language.once, name=spelled, text=_noted(language, doc, text))


def function(language: Language, source: Source, name: str, public: Public | None = None) -> str:
    """A function, which is private unless it is described for users."""
    return _Function(language, source, name, public).text()


def export(language: Language, source: Source, name: str, public: Public, inner: str) -> str:
    """What shows a public function to users. `inner` names the class that holds its code."""
    return fill(language.export, inner=inner, **_Function(language, source, name, public).heading())


def _member(language: Language, node: ast.stmt) -> str:
    match node:
        case ast.AnnAssign(ast.Name(name), ast.Name(kind), None):
            zero = "false" if kind == "bool" else "0"
            return _typed(language, language.member, language.names.field(name), kind, zero=zero)
    raise outside(node)


def _noted(language: Language, note: str, text: str) -> str:
    return f"{language.comment.of(note)}\n{text}" if note else text


def _type(language: Language, kind: str) -> str:
    return language.types.get(kind) or (language.names.record(kind) if kind.istitle() else kind)


def _typed(language: Language, template: str, name: str, kind: str, **more: str) -> str:
    return fill(template, name=name, type=_type(language, kind), **more)


class _Function:
    def __init__(
        self, language: Language, source: Source, name: str, public: Public | None
    ) -> None:
        node, doc, self.lines = source[name]
        assert isinstance(node, ast.FunctionDef) and node.returns
        self.language, self.source, self.node, self.public = language, source, node, public
        self.doc = public.doc if public else doc
        self.name = language.names.public(name) if public else language.names.private(name)
        self.gives_int = bool(public and public.whole and language.whole)
        self.returns = "int" if self.gives_int else ast.unparse(node.returns)
        self.parameters = {one.arg: ast.unparse(one.annotation or one) for one in node.args.args}
        self.locals: dict[str, str] = {}
        self.assignments = Counter(
            one.id
            for one in ast.walk(node)
            if isinstance(one, ast.Name) and isinstance(one.ctx, ast.Store)
        )

    def heading(self) -> dict[str, str]:
        """The pieces that a caller needs to know."""
        language, variable = self.language, self.language.names.variable
        parameters = []
        for name, kind in self.parameters.items():
            template = language.record_parameter if kind.istitle() else ""
            parameters.append(
                _typed(language, template or language.parameter, variable(name), kind)
            )
        return {
            "name": self.name,
            "type": _type(language, self.returns),
            "doc": language.doc.of(self.doc),
            "parameters": ", ".join(parameters),
            "arguments": ", ".join(map(variable, self.parameters)),
        }

    def text(self) -> str:
        language = self.language
        template = language.public if self.public else language.private
        if self.returns == "None" and language.procedure:
            template = language.procedure
        body = self._block([one for one, _ in documented(self.node.body)], self.parameters)
        text = fill(
            template,
            locals=self._locals(),
            body="\n".join([*self._opening(), body]),
            **self.heading(),
        )
        return fill(language.once, name=self.name, text=text)

    def _opening(self) -> list[str]:
        """The checks of a public function's arguments, and any constants that must be local."""
        language, lines = self.language, []
        for name, kind in self.parameters.items():
            if self.public and kind in language.guards:
                lines.append(fill(language.guards[kind], name=language.names.variable(name)))
        if language.local_constants:
            constants = [name for name in names_in(self.node) if name.isupper()]
            lines += [declaration(language, self.source, name) for name in constants]
        return lines

    def _locals(self) -> str:
        language, lines = self.language, []
        for name, kind in self.locals.items():
            array = "()" if kind == "list" else ""
            variable = language.names.variable(name)
            lines.append(_typed(language, language.local, variable, kind, array=array))
        return "\n".join(filter(None, lines))

    def _block(self, body: list[ast.stmt], outer: Mapping[str, str]) -> str:
        """A variable is in sight until the end of the block that first assigns it, as in C."""
        scope, texts = dict(outer), []
        for node in body:
            above = reversed([line.strip() for line in self.lines[: node.lineno - 1]])
            comment = [*takewhile(lambda line: line.startswith("#"), above)][::-1]
            note = "\n".join(line.removeprefix("# ") for line in comment)
            texts.append(_noted(self.language, note, self._statement(node, scope)))
        return "\n".join(filter(None, texts))

    def _statement(self, node: ast.stmt, scope: dict[str, str]) -> str:
        language = self.language
        code = Expressions(language, self.source, self.lines, scope).of
        # A language without exceptions passes a failure up as its function's result.
        failed = language.words.get(f"failed {self.returns}", "")
        match node:
            case ast.Assign([ast.Name(name)], value) if name not in scope:
                return self._declare(name, value, scope)
            case ast.Assign([target], value):
                old, new = code(target), code(value)
                if old.type != new.type:
                    raise outside(node, f"changes a type from {old.type} to {new.type}")
                return fill(language.assign, name=old.text, value=new.text)
            case ast.AugAssign(target, operator, value):
                whole = ast.Assign([target], ast.BinOp(target, operator, value), lineno=node.lineno)
                spelled_out, symbol = self._statement(whole, scope), OPERATORS[type(operator)][0]
                name, change = code(target).text, code(value).text
                return (
                    fill(language.update, name=name, operator=symbol, value=change) or spelled_out
                )
            case ast.If(test, body, otherwise):
                return fill(
                    language.either if otherwise else language.when,
                    test=code(test).text,
                    body=self._block(body, scope),
                    otherwise=self._block(otherwise, scope),
                )
            case ast.While(test, body, []):
                return fill(language.repeat, test=code(test).text, body=self._block(body, scope))
            case ast.For(ast.Name(name), ast.Call(ast.Name("range"), [count]), body, []):
                self.locals[name] = "int"
                inside = self._block(body, {**scope, name: COUNTER})
                return fill(language.loop, name=name, count=code(count).text, body=inside)
            case ast.Return(ast.expr() as value):
                return self._return(code(value).text, is_last=node is self.node.body[-1])
            case ast.Raise(ast.Call(ast.Name(error), [ast.Constant(str(message))])):
                template = language.refuse if error == "ValueError" else language.give_up
                return fill(template, message=message, failed=failed)
            case ast.Expr(ast.Call(ast.Name(name), arguments)):
                texts = ", ".join(code(argument).text for argument in arguments)
                name = language.names.private(name)
                return fill(language.check, function=name, arguments=texts, failed=failed)
        raise outside(node)

    def _return(self, value: str, is_last: bool) -> str:
        language = self.language
        if self.gives_int:
            value = fill(language.whole, value=value)
        template = language.finish if is_last and language.finish else language.leave
        return fill(template, value=value, function=self.name)

    def _declare(self, name: str, value: ast.expr, scope: dict[str, str]) -> str:
        language = self.language
        code = Expressions(language, self.source, self.lines, scope).of
        match value:
            case ast.BinOp(ast.List([ast.Constant(0.0)]), ast.Mult(), count):
                template, kind, text = language.new_array, "list", code(count).text
            case ast.Call(ast.Name(record), []) if record.istitle():
                template, kind, text = language.new_record, record, ""
            case _:
                once = self.assignments[name] == 1 and language.declare_once
                template, (text, kind, _) = once or language.declare, code(value)
        if name in self.source or self.locals.setdefault(name, kind) != kind:
            raise outside(value, f"goes into {name}, which already means something else")
        scope[name] = kind
        return _typed(language, template, language.names.variable(name), kind, value=text)
