"""The grammar of expressions."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Literal

from sutra.frontends.su import syntax
from sutra.frontends.su.cursor import Cursor
from sutra.frontends.su.vocabulary import COMPARISONS, LATER_TYPES, TYPE_NAMES
from sutra.plugin import Diagnostics, SourceFile

_LEVELS = (("||",), ("xor", "xnor", "nand", "nor"), ("&&",), COMPARISONS, ("+", "-"), ("*", "/", "%"))
_LEVEL = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators}
_SPELLINGS = {"|": "||", "or": "||", "&": "&&", "and": "&&"}
_TRUTHS = {"true": 1, "unknown": 0, "false": -1}
_CONSTANTS: dict[str, Literal["int", "number", "imaginary", "char", "string"]] = {
    "INT": "int",
    "FLOAT": "number",
    "IMAGINARY": "imaginary",
    "CHAR": "char",
    "STRING": "string",
    "PIECE": "string",
}
_STARTS_ONLY = {*_CONSTANTS, *_TRUTHS, "NAME", '$"', "this", "function", "new", "loop", "await", "!", "~", "(", "{"}
_STARTS_OR_CONTINUES = {"-", "+", "["}
_MISPLACED = {
    "wait": "'wait' can only be the whole initialiser of a declaration, as in 'int x = wait;'",
    "replace": "'replace' can only be a whole item of a 'pass'",
    "await": "'await' is not supported",
    "async": "'async' is not supported",
    "recur": "'recur' is not supported",
}


class ExpressionParser(Cursor, ABC):
    def __init__(self, source: SourceFile, diagnostics: Diagnostics) -> None:
        super().__init__(source, diagnostics)
        classes = (self.tokens[index + 1].value for index, token in enumerate(self.tokens) if token.kind == "class")
        self.types = {*TYPE_NAMES, *LATER_TYPES, *classes}
        self.type_parameters: list[str] = []
        self.variables: set[str] = set()
        """Names declared so far. One of them can hide a type's name, or `not`."""

    @abstractmethod
    def block(self) -> syntax.Block: ...

    def parameters(self) -> list[syntax.Parameter]:
        self.expect("(")
        parameters = self.separated(self.parameter, ")")
        self.variables.update(parameter.name for parameter in parameters)
        return parameters

    def expression(self) -> syntax.Expression:
        with self.nested():
            condition = self.binary(0)
            if not self.sees("?"):
                return condition
            at = self.here
            self.advance()
            if_true = self.expression()
            self.expect(":", "after the first branch of '?'")
            return syntax.Conditional(at, condition, if_true, self.expression())

    def operator(self, ahead: int = 0) -> str | None:
        """The binary operator that a token spells, if any."""
        token = self.peek(ahead)
        word = token.value.lower() if token.kind == "NAME" else token.kind
        word = _SPELLINGS.get(word, word)
        return word if word in _LEVEL else None

    def binary(self, lowest: int) -> syntax.Expression:
        left = self.unary()
        while (operator := self.operator()) and (level := _LEVEL[operator]) >= lowest:
            links = []
            while (operator := self.operator()) and _LEVEL[operator] == level:
                at = self.here
                self.advance()
                links.append(syntax.Link(at, operator, self.binary(level + 1)))
            left = syntax.Chain(left.at, left, links)
        return left

    def operand_follows(self, word: str, ahead: int) -> bool:
        """Whether `word`, a `not` or a type in brackets, applies to what starts `ahead` tokens on."""
        kind = self.peek(ahead).kind
        if kind in _STARTS_OR_CONTINUES or (kind == "NAME" and self.operator(ahead)):
            return word not in self.variables
        return kind in _STARTS_ONLY

    def sees_cast(self) -> bool:
        name = self.peek(1).value
        if not self.sees("(") or (end := self.after_type(1)) is None or self.peek(end).kind != ")":
            return False
        return (name in self.types or name in self.type_parameters) and self.operand_follows(name, end + 1)

    def unary(self) -> syntax.Expression:
        token, at = self.token, self.here
        negates = token.kind == "NAME" and token.value.lower() == "not" and self.operand_follows(token.value, 1)
        if negates or token.kind in ("-", "+", "!", "~"):
            self.advance()
            with self.nested():
                return syntax.Unary(at, token.kind if token.kind in ("-", "+") else "!", self.unary())
        if self.sees_cast():
            self.advance()
            type_ = self.type()
            self.expect(")")
            with self.nested():
                return syntax.Cast(at, type_, self.unary())
        base = self.postfix()
        if not self.sees("^"):
            return base
        power = self.here
        self.advance()
        with self.nested():
            return syntax.Chain(at, base, [syntax.Link(power, "^", self.unary())])

    def sees_type_arguments(self) -> bool:
        closer = self.closer.get(self.index)
        if not self.sees("<") or closer is None or self.index in self.numeric_angles:
            return False
        return self.tokens[closer + 1].kind == "("

    def postfix(self) -> syntax.Expression:
        start = self.token.start
        value = self.atom()
        length = 0
        while True:
            self.check_depth(length := length + 1)
            if self.accept("."):
                value = syntax.Member(self.here, value, self.name())
            elif self.sees("["):
                at = self.here
                self.advance()
                value = syntax.Index(at, value, self.expression())
                self.expect("]")
            elif self.sees("(") or self.sees_type_arguments():
                types = self.separated(self.type, ">") if self.accept("<") else []
                value = syntax.Call(value.at, value, types, self.arguments(), self.span_from(start))
            else:
                return value

    def arguments(self) -> list[syntax.Expression]:
        self.expect("(")
        return self.separated(self.expression, ")")

    def sees_arrow(self) -> bool:
        if (closer := self.closer.get(self.index)) is None:
            return False
        ahead: int | None = closer + 1 - self.index
        if ahead and self.peek(ahead).kind == ":":
            ahead = self.after_type(ahead + 1)
        return ahead is not None and self.peek(ahead).kind == "=>"

    def atom(self) -> syntax.Expression:
        kind, at = self.token.kind, self.here
        if kind in _CONSTANTS:
            return syntax.Constant(at, _CONSTANTS[kind], self.advance().value)
        if kind in _TRUTHS:
            return syntax.Constant(at, "truth", _TRUTHS[self.advance().kind])
        if kind in ("NAME", "this"):
            return syntax.Name(at, self.advance().value)
        if kind in _MISPLACED:
            raise self.fail(_MISPLACED[kind])
        if kind == "loop":
            return self.loop_call()
        if kind == "(" and self.sees_arrow():
            return self.arrow()
        if self.accept("("):
            value = self.expression()
            if self.sees(","):
                raise self.fail("there is no '(a, b)' value: write the list '[a, b]'")
            self.expect(")")
            return value
        if self.accept("["):
            return syntax.ListLiteral(at, self.separated(self.expression, "]"))
        if self.accept("{"):
            entries = self.separated(self.entry, "}")
            return syntax.MapLiteral(at, [key for key, _ in entries], [value for _, value in entries])
        if self.accept('$"'):
            return syntax.Interpolation(at, self.pieces())
        if self.sees("function", "."):
            self.index += 2
            return syntax.TopLevelName(self.here, self.name())
        if self.accept("new"):
            return syntax.New(self.here, self.type(), self.arguments())
        raise self.expected("an expression")

    def entry(self) -> tuple[syntax.Expression, syntax.Expression]:
        key = self.expression()
        self.expect(":", "after a map's key")
        return key, self.expression()

    def pieces(self) -> list[syntax.Expression]:
        parts = []
        while not self.accept("END_STRING"):
            if self.accept("HOLE"):
                parts.append(self.expression())
                self.expect("END_HOLE")
            else:
                parts.append(self.atom())
        return parts

    def arrow(self) -> syntax.Arrow:
        at = self.here
        parameters = self.parameters()
        result = self.type() if self.accept(":") else None
        self.expect("=>")
        if self.sees("{"):
            return syntax.Arrow(at, parameters, result, self.block())
        value = self.expression()
        return syntax.Arrow(at, parameters, result, syntax.Block(value.at, [syntax.Return(value.at, value)]))

    def loop_call(self) -> syntax.LoopCall:
        self.expect("loop")
        at, owner, name = self.here, None, self.name()
        if self.accept("."):
            at, owner, name = self.here, name, self.name()
        if not (arguments := self.arguments()):
            raise self.fail("a loop call takes its condition, count or list first, and then its state", at)
        return syntax.LoopCall(at, owner, name, arguments[0], arguments[1:])
