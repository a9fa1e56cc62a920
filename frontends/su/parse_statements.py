"""The grammar of statements, and recovery from a syntax error."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, TypeVar

from sutra.frontends.su import syntax
from sutra.frontends.su.cursor import Abandon
from sutra.frontends.su.parse_expressions import ExpressionParser

LOOP_KINDS = ("do_while", "while_loop", "iterative_loop", "foreach_loop")
MODIFIERS = ("public", "private", "static")

_T = TypeVar("_T")
_LATER = {
    "async": "'async' is not supported",
    "try": "'try' / 'catch' is not supported",
    "catch": "'try' / 'catch' is not supported",
    "recur": "'recur' is not supported",
    "recurring": "'recurring' is not supported",
    "implicit": "'implicit' is not supported",
    "method": "a 'method' outside a class is not supported",
}


class Unclosed(Exception):
    """A top-level item starts inside a block whose `}` is missing."""


class StatementParser(ExpressionParser):
    unclosed = 0
    """How many of the open blocks have no closing brace anywhere."""

    def recovering(self, parse: Callable[[], _T], into: list[_T]) -> None:
        """Add what `parse` reads to `into`. After an error, move on to the next statement instead."""
        start = self.index
        try:
            into.append(parse())
        except Abandon:
            self.skip_statement(start)

    def skip_statement(self, start: int) -> None:
        failed = self.index
        self.index = start
        in_header = self.sees("for")
        while not self.sees("END"):
            if self.sees("}") and self.index > start:
                return
            if self.sees("{") and self.index in self.closer:
                self.index, in_header = self.closer[self.index] + 1, False
                if self.index > failed and self.token.kind not in ("else", "catch", ";", ")", ",", "]"):
                    return
                continue
            token = self.advance()
            ends_line = token.kind == "BAD" and self.source.text.startswith("\n", token.end)
            if self.index > failed and (ends_line or token.kind == "}" or (token.kind == ";" and not in_header)):
                return

    def semicolon(self) -> None:
        if self.accept(";"):
            return
        end = self.tokens[self.index - 1].end
        if self.sees("BAD") or not (
            self.token.kind in ("}", "END") or "\n" in self.source.text[end : self.token.start]
        ):
            raise self.expected("';'")
        self.report("expected ';' at the end of the statement", self.source.location(end))

    def braced(self, parse: Callable[[], _T]) -> list[_T]:
        """`{`, whatever `parse` reads any number of times, and `}`."""
        at, unclosed = self.here, self.index not in self.closer
        self.expect("{", "(braces around a body are required)")
        items: list[_T] = []
        self.unclosed += unclosed
        try:
            with self.nested():
                while not self.accept("}"):
                    if self.sees("END"):
                        raise Unclosed
                    self.recovering(parse, items)
        except Unclosed:
            if unclosed and self.tokens[-2].kind != "BAD":
                self.report("this '{' is never closed", at)
            raise
        finally:
            self.unclosed -= unclosed
        return items

    def block(self) -> syntax.Block:
        return syntax.Block(self.here, self.braced(self.statement))

    def sees_function(self) -> bool:
        """Whether a function's definition starts here, rather than a variable of type `function`."""
        return self.sees("function") and self.peek(1).kind != "." and self.peek(2).kind not in ("=", ";")

    def statement(self) -> syntax.Statement:
        kind, at = self.token.kind, self.here
        if kind in _LATER:
            raise self.fail(_LATER[kind])
        if self.sees_function() or kind in (*MODIFIERS, *LOOP_KINDS, "class", "intrinsic"):
            if self.unclosed:
                raise Unclosed
            if kind in (*LOOP_KINDS, "class"):
                raise self.fail(f"'{kind}' declarations belong at the top level")
            raise self.fail("a nested 'function' is not supported: move it to the top level, or write an arrow")
        if kind == "{":
            return self.block()
        if kind == "if":
            return self.conditional()
        if kind in ("while", "for", "foreach") or self.sees("loop", "("):
            return self.inline_loop()
        statement = self.short_statement()
        self.semicolon()
        if isinstance(statement, syntax.Evaluate):
            statement.at = at
        return statement

    def short_statement(self) -> syntax.Statement:
        """A statement that ends with a semicolon."""
        at = self.here
        if self.accept("do"):
            body = self.block()
            self.expect("while", "after the body of 'do'")
            return syntax.While(at, self.condition(), body, tests_first=False)
        if self.accept("return"):
            return syntax.Return(at, None if self.token.kind in (";", "}") else self.expression())
        if self.accept("pass"):
            values: list[syntax.Expression | None] = []
            while self.accept(",") if values else not self.sees(";"):
                values.append(None if self.accept("replace") else self.expression())
            return syntax.Pass(at, values)
        if self.sees("NAME", ";") and self.token.value in ("break", "continue"):
            return syntax.Break(at) if self.advance().value == "break" else syntax.Continue(at)
        if self.sees("(", "NAME", ","):
            self.advance()
            names = self.separated(lambda: syntax.Name(self.here, self.name()), ")")
            self.variables.update(name.name for name in names)
            self.expect("=")
            if not self.sees("loop"):
                raise self.fail("only a loop call can be unpacked, as in '(a, b) = loop name(...);'")
            return syntax.Unpack(at, names, self.loop_call())
        return self.declaration() or self.simple()

    def condition(self) -> syntax.Expression:
        self.expect("(")
        condition = self.expression()
        if self.sees("="):
            raise self.fail("expected ')', got '='; to compare, write '=='")
        self.expect(")")
        return condition

    def conditional(self) -> syntax.If:
        at = self.here
        self.expect("if")
        condition, then = self.condition(), self.block()
        if not self.accept("else"):
            return syntax.If(at, condition, then, None)
        if not self.sees("if"):
            return syntax.If(at, condition, then, self.block())
        with self.nested():
            return syntax.If(at, condition, then, self.conditional())

    def inline_loop(self) -> syntax.Statement:
        at, kind = self.here, self.advance().kind
        if kind == "while":
            return syntax.While(at, self.condition(), self.block())
        self.expect("(")
        if kind == "for":
            start = None if self.sees(";") else self.declaration() or self.simple()
            self.expect(";")
            condition = None if self.sees(";") else self.expression()
            self.expect(";")
            step = None if self.sees(")") else self.simple()
            self.expect(")")
            return syntax.While(at, condition, self.block(), start=start, step=step)
        if kind == "foreach":
            type_ = None if self.accept("var") else self.type()
            name = self.variable()
            self.expect("in")
            items = self.expression()
            self.expect(")")
            return syntax.Foreach(at, type_, name, items, self.block())
        control = self.expression()
        counter = self.variable() if self.accept("as") else None
        self.expect(")")
        return syntax.Repeat(at, control, counter, self.block())

    def variable(self) -> str:
        self.variables.add(name := self.name())
        return name

    def sees_typed_name(self, ahead: int = 0) -> bool:
        end = self.after_type(ahead)
        if end is None or self.peek(ahead).value.lower() == "not":
            return False
        if self.peek(end + 1).kind in ("=", ";") and isinstance(self.peek(end).value, str):
            return self.peek(end).kind not in ("STRING", "CHAR")
        return self.peek(end).kind == "NAME" and not self.operator(end)

    def declaration(self) -> syntax.Declaration | None:
        form: Literal["plain", "slot", "trainable", "var", "const", "role"]
        word = self.token.value if self.sees("NAME") else None
        type_, count = None, None
        if self.accept("var"):
            form = "var"
            if self.accept("["):
                count = self.expect("INT").value
                self.expect("]")
            if self.sees_typed_name():
                raise self.fail("'var' takes no type before the name: write 'T x' or 'var x : T'")
        elif self.accept("const"):
            form, type_ = "const", self.type() if self.sees_typed_name() else None
        elif word == "role" and self.sees("NAME", "NAME", "="):
            form = "role"
            self.advance()
        elif self.sees("slot") or (word == "trainable" and self.sees_typed_name(1)):
            form, type_ = "slot" if self.advance().kind == "slot" else "trainable", self.type()
        elif self.sees_typed_name():
            form, type_ = "plain", self.type()
        else:
            return None
        declaration = syntax.Declaration(self.here, form, self.variable(), type_, None, count=count)
        if form == "var" and self.accept(":"):
            declaration.type = self.type()
        if form in ("const", "role") or self.sees("="):
            self.expect("=", f"and a value for '{declaration.name}'")
            start = self.token.start
            declaration.waits = self.sees("wait", ";") and form not in ("const", "role") and self.accept("wait")
            if not declaration.waits:
                declaration.value, declaration.value_span = self.expression(), self.span_from(start)
        return declaration

    def simple(self) -> syntax.Statement:
        target = self.expression()
        kind, at = self.token.kind, self.here
        if kind not in ("=", "+=", "-=", "*=", "/=", "++", "--"):
            return syntax.Evaluate(target.at, target)
        root = target
        while isinstance(root, syntax.Member | syntax.Index):
            root = root.receiver
        if not isinstance(root, syntax.Name):
            raise self.fail("only a variable, or an item or field of one, can be assigned", target.at)
        self.advance()
        value = syntax.Constant(at, "int", 1) if kind in ("++", "--") else self.expression()
        return syntax.Assignment(at, target, None if kind == "=" else kind[0], value)
