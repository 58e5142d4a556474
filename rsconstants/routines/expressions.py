"""Translate an expression of the portable source, and work out its type."""

import ast
from collections.abc import Mapping
from typing import NamedTuple

from rsconstants.routines.language import Language, fill
from rsconstants.routines.source import Definition

# Each operator as C spells it, and how tightly it binds.
OPERATORS: dict[type, tuple[str, int]] = {
    ast.Or: ("||", 1),
    ast.And: ("&&", 2),
    ast.Eq: ("==", 3),
    ast.NotEq: ("!=", 3),
    ast.Lt: ("<", 3),
    ast.LtE: ("<=", 3),
    ast.Gt: (">", 3),
    ast.GtE: (">=", 3),
    ast.Add: ("+", 4),
    ast.Sub: ("-", 4),
    ast.Mult: ("*", 5),
    ast.Div: ("/", 5),
}
_COMPARISON, _SUM, _SIGN, _ATOM = 3, 4, 6, 7
COUNTER = "counter"
"""The type of a loop's variable, which in some languages runs from 1."""


class Code(NamedTuple):
    text: str
    type: str
    binding: int = _ATOM

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


def outside(node: ast.AST, why: str = "is outside the portable subset") -> SyntaxError:
    return SyntaxError(f"`{ast.unparse(node).splitlines()[0]}` {why}")


class Expressions(NamedTuple):
    language: Language
    source: Mapping[str, Definition]
    lines: list[str]
    scope: Mapping[str, str]
    """The type of each variable that is in sight."""

    def of(self, node: ast.expr) -> Code:
        match node:
            case ast.Constant():
                return self._literal(node)
            case ast.Name():
                return self._name(node)
            case ast.Attribute(record, field):
                return self._field(self.of(record), field)
            case ast.Subscript(array, index):
                name = self.of(array).text
                text = fill(self.language.element, name=name, index=self._index(index))
                return Code(text, "float")
            case ast.Call(ast.Name(name), arguments, []):
                return self._call(node, name, [self.of(argument) for argument in arguments])
        return self._operation(node)

    def _literal(self, node: ast.Constant) -> Code:
        if isinstance(node.value, bool):
            return Code(self.word(str(node.value).lower()), "bool")
        if not isinstance(node.value, int | float):
            raise outside(node)
        typed = self.lines[node.lineno - 1][node.col_offset : node.end_col_offset]
        return Code(self.language.names.number(typed), type(node.value).__name__)

    def _name(self, node: ast.Name) -> Code:
        language, name = self.language, node.id
        if self._counts_from_one(name):
            return Code(f"{name} - 1", "int", _SUM)
        if self.scope.get(name) == COUNTER:
            return Code(name, "int")
        if name in self.scope:
            return Code(language.names.variable(name), self.scope[name])
        if name in self.source:
            return Code(language.native.get(name) or language.names.constant(name), "float")
        raise outside(node)

    def _counts_from_one(self, name: str) -> bool:
        return self.scope.get(name) == COUNTER and self.language.first_index == 1

    def _index(self, node: ast.expr) -> str:
        if self.of(node).type != "int":
            raise outside(node, "is an index, but is not an int")
        if self.language.first_index == 0:
            return self.of(node).text
        if isinstance(node, ast.Name) and self._counts_from_one(node.id):
            return node.id
        return f"{self.of(node).text} + 1"

    def _operation(self, node: ast.expr) -> Code:
        match node:
            case ast.UnaryOp(ast.USub(), operand):
                inner = self.of(operand)
                return Code("-" + inner.within(_ATOM), inner.type, _SIGN)
            case ast.UnaryOp(ast.Not(), operand):
                return Code(self.word("!") + self.of(operand).within(_ATOM), "bool", _SIGN)
            case ast.BinOp(ast.Name(name), ast.Add(), ast.Constant(1)) if self._counts_from_one(
                name
            ):
                return Code(name, "int")
            case ast.BinOp(left, operator, right) if type(operator) in OPERATORS:
                return self._joined(node, operator, left, right)
            case ast.Compare(left, [comparison], [right]) if type(comparison) in OPERATORS:
                return self._joined(node, comparison, left, right)
            case ast.BoolOp(connective, operands):
                symbol, binding = OPERATORS[type(connective)]
                # Compilers warn of an `and` inside an `or` unless it has brackets.
                texts = [self.of(operand).within(_COMPARISON) for operand in operands]
                return Code(f" {self.word(symbol)} ".join(texts), "bool", binding)
        raise outside(node)

    def word(self, symbol: str) -> str:
        return self.language.words.get(symbol, symbol)

    def _joined(self, node: ast.expr, operator: ast.AST, left: ast.expr, right: ast.expr) -> Code:
        symbol, binding = OPERATORS[type(operator)]
        first, second = self.of(left), self.of(right)
        whole = first.type == second.type == "int"
        if whole and symbol == "/":
            raise outside(node, "divides whole numbers, which C would round down")
        text = f"{first.within(binding)} {self.word(symbol)} {second.within(binding + 1)}"
        if binding == _COMPARISON:
            return Code(text, "bool", binding)
        return Code(text, "int" if whole else "float", binding)

    def _call(self, node: ast.expr, name: str, arguments: list[Code]) -> Code:
        texts = [argument.text for argument in arguments]
        if template := self.language.native.get(name):
            text = template.format(*texts) if "{" in template else f"{template}({', '.join(texts)})"
            return Code(text, "int" if name == "int" else "float")
        function = self.source[name].node if name in self.source else None
        if not isinstance(function, ast.FunctionDef) or not function.returns:
            raise outside(node, f"calls a function that {self.language.title} lacks")
        text = f"{self.language.names.private(name)}({', '.join(texts)})"
        return Code(text, ast.unparse(function.returns))

    def _field(self, owner: Code, field: str) -> Code:
        kind = next(
            ast.unparse(one.annotation)
            for one in ast.walk(self.source[owner.type].node)
            if isinstance(one, ast.AnnAssign) and ast.unparse(one.target) == field
        )
        name = self.language.names.field(field)
        return Code(fill(self.language.field, name=owner.text, field=name), kind)
