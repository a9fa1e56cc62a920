"""The grammar of a whole file: functions, classes and loop declarations."""

from __future__ import annotations

from contextlib import suppress

from sutra.frontends.su import syntax
from sutra.frontends.su.parse_statements import LOOP_KINDS, MODIFIERS, StatementParser, Unclosed
from sutra.frontends.su.vocabulary import OVERLOADABLE
from sutra.plugin import Diagnostics, SourceFile


def parse(source: SourceFile, diagnostics: Diagnostics | None = None) -> list[syntax.Item]:
    """The items of a file. Raises a `CompileError` that holds every syntax error."""
    diagnostics = diagnostics or Diagnostics()
    parser = _Parser(source, diagnostics)
    items: list[syntax.Item] = []
    while not parser.sees("END"):
        with suppress(Unclosed):
            parser.recovering(parser.item, items)
    diagnostics.raise_errors()
    return items


class _Parser(StatementParser):
    def item(self) -> syntax.Item:
        if self.sees("class"):
            return self.class_()
        if self.token.kind in LOOP_KINDS:
            return self.loop_declaration(static=False)
        if not (self.sees_function() or self.token.kind in (*MODIFIERS, "intrinsic")):
            return self.statement()
        modifiers = self.modifiers(set())
        intrinsic = self.accept("intrinsic")
        if self.token.kind in ("method", "async", "implicit"):
            return self.statement()
        self.expect("function")
        self.modifiers(modifiers)
        if self.sees("operator") or self.peek(1).kind == "operator":
            raise self.fail("'function operator' is not supported: declare a 'method operator' in a class")
        if self.token.kind in ("async", "implicit"):
            return self.statement()
        return self.function(static=False, intrinsic=intrinsic)

    def modifiers(self, seen: set[str]) -> set[str]:
        while self.token.kind in MODIFIERS:
            if {self.token.kind, *seen} >= {"public", "private"}:
                self.report("a function cannot be both 'public' and 'private'")
            seen.add(self.advance().kind)
        return seen

    def function(self, *, static: bool, intrinsic: bool) -> syntax.Function:
        if self.sees("NAME", "("):
            raise self.fail(f"a result type must come before the name, as in 'vector {self.token.value}(...)'")
        result = None if self.accept("operator") else self.type()
        at = self.here
        if result is None and self.token.kind not in OVERLOADABLE:
            raise self.expected(f"an operator that can be overloaded ({' '.join(OVERLOADABLE)})")
        name = self.advance().kind if result is None else self.name()
        generics = self.separated(self.name, ">") if self.accept("<") else []
        outer, self.variables, self.type_parameters = self.variables, set(), generics
        try:
            parameters = self.parameters()
            if intrinsic:
                self.semicolon()
            return syntax.Function(at, name, generics, parameters, result, None if intrinsic else self.block(), static)
        finally:
            self.variables, self.type_parameters = outer, []

    def loop_declaration(self, *, static: bool) -> syntax.LoopDeclaration:
        kind = self.advance().kind
        at, name = self.here, self.name()
        self.expect("(")
        control = self.expression()
        if kind == "foreach_loop" and not isinstance(control, syntax.Name):
            raise self.fail("the first item of a 'foreach_loop' is a new name for the list", control.at)
        state = []
        while self.accept(","):
            state.append(self.parameter())
            if self.accept("="):
                self.expression()
        self.expect(")")
        return syntax.LoopDeclaration(at, kind, name, control, state, self.block(), static)

    def class_(self) -> syntax.Class:
        self.expect("class")
        at, name = self.here, self.name()
        self.expect("extends", f"and a parent, as in 'class {name} extends vector'")
        parent = self.type()
        members = self.braced(self.member)
        return syntax.Class(
            at,
            name,
            parent,
            [member for member in members if isinstance(member, syntax.Parameter)],
            [member for member in members if isinstance(member, syntax.Function)],
            [member for member in members if isinstance(member, syntax.LoopDeclaration)],
        )

    def member(self) -> syntax.Node:
        if self.accept("field"):
            field = self.parameter()
            self.semicolon()
            return field
        static = self.accept("static")
        if self.token.kind in LOOP_KINDS:
            return self.loop_declaration(static=static)
        intrinsic = static and self.accept("intrinsic")
        if self.accept("method"):
            return self.function(static=static, intrinsic=intrinsic)
        if self.unclosed and self.token.kind in ("function", "class"):
            raise Unclosed
        if self.sees("function"):
            raise self.fail("a class cannot hold a 'function': write 'method' or 'static method'")
        if self.token.kind in ("async", "implicit"):
            raise self.fail(f"'{self.token.kind}' is not supported")
        raise self.expected("a 'field', a 'method' or a loop declaration")
