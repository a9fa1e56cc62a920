"""Groups tokens into declarations. A broken definition harms only what uses it."""

from __future__ import annotations

from dataclasses import replace

from sutra.frontends.fsharp.model import THIS
from sutra.frontends.fsharp.parse_expressions import ExpressionParser
from sutra.frontends.fsharp.syntax import Form
from sutra.frontends.fsharp.tokens import Tokens
from sutra.plugin import CompileError, SourceFile, unsupported

_MEMBERS = ("member", "static", "override")


def parse(source: SourceFile) -> list[Form]:
    return _Parser(Tokens(source), 0, len(source.text)).declarations(0)


class _Parser(ExpressionParser):
    def declarations(self, column: int) -> list[Form]:
        found = []
        while self.token.column >= column:
            if self.accept(";;", ";"):
                continue
            flags, start = self.modifiers(), self.index
            try:
                with self.indented():
                    found.append(form := self._declaration(flags))
                if not self.token.first and self.token.text not in (";;", ";"):
                    raise self.error()
                if self.token.column > self.tokens[start].column and self.token.first and form.kind != "header":
                    raise self.error(": the line is indented further than its block")
                form.flags |= flags
            except CompileError as error:
                if self.tokens[start].text not in ("let", "type"):
                    raise
                found = [form for form in found if form.location != self.tokens[start].location]
                found.append(self._broken(start, error))
        return found

    def _broken(self, start: int, error: CompileError) -> Form:
        """Passes over a definition, and keeps the names that it defines and those that it mentions."""
        keyword, self.index = self.tokens[start], start + 1
        heads = [self.index]
        while (
            self.token.column > keyword.column or not self.token.first or self.token.text in ("and", "|", ")", "]", "}")
        ):
            if self.take().text in (("and", "|", "=") if keyword.text == "type" else ("and",)):
                heads.append(self.index)
        tokens = self.tokens[start : self.index]
        end, defined, kind = self.index, [], "function"
        for self.index in heads:
            self.modifiers("rec", "mutable")
            defined.append(self.operator_name() or self.take().text.strip("`"))
            kind = "value" if self.token.text in ("=", ":") else kind
        self.index = end
        if "(" in defined[:1] or "," in [token.text for token in tokens[:3]]:
            raise error  # there is no telling which names the pattern hides
        parts = [Form("name", token.location, text=token.text) for token in tokens if token.kind == "name"]
        return Form(
            "broken", keyword.location, parts, "type" if keyword.text == "type" else kind, frozenset(defined), error
        )

    def _declaration(self, flags: frozenset[str]) -> Form:
        token, location = self.token, self.token.location
        if token.kind == "directive":
            if (word := self.take().text.split()[0]) in ("#load", "#if"):
                raise unsupported(f"'{word}'", location, "a program is one file, compiled one way")
            return Form("header", location)
        if token.text == "let":
            return self.let()
        if self.accept("open"):
            self.accept("type")
            return Form("open", location, text=self.path())
        if self.accept("namespace", "module"):
            if "rec" in self.modifiers("rec"):
                raise unsupported(f"'{token.text} rec'", location)
            name = self.path()
            if not self.accept("="):
                return Form("header", location)
            if not self.token.first:
                return Form("alias", location, [Form("name", location, text=self.path())], name)
            return Form("module", location, self.declarations(token.column + 1), name)
        if self.accept("type"):
            return Form("types", location, self.separated(lambda: self._type_definition(flags), "and"))
        if self.accept("exception"):
            return Form("exception", location, [self._case()])
        if self.accept("extern"):
            self._extern_type()
            name = self.name()
            self.expect("(")
            parameters = [] if self.token.text == ")" else self.separated(self._extern_parameter, ",")
            self.expect(")")
            return Form("extern", location, parameters, name)
        return Form("statement", location, [self.expression()])

    def _extern_type(self) -> None:
        self.path()
        if self.accept("["):
            self.expect("]")

    def _extern_parameter(self) -> Form:
        self._extern_type()
        return Form("name", self.token.location, text=self.name())

    def _type_definition(self, outer: frozenset[str]) -> Form:
        """Its parts are its fields, its cases or the type that it stands for, and then its members."""
        flags, location = self.modifiers(), self.token.location
        variables = [Form("type", location, text=self.name())] if self.token.text.startswith("'") else []
        name = self.path()
        variables += self.type_arguments()
        flags |= self.modifiers()
        kind, parts = "extension", list[Form]()
        if self.token.text == "(":
            kind, parts = "class", [self._constructor(name)]
        elif self.accept("="):
            self.modifiers()
            if self.accept("{"):
                kind, parts = "record", self.enclosed(self._field, "}")
            elif self.accept("|") or self.ahead().text in ("of", "|", "="):
                kind, parts = "union", self.separated(self._case, "|")
            elif self.token.kind == "mark" and self.token.text != "(":
                raise unsupported("an interface, or a class with no constructor,", location)
            else:
                kind, parts = "abbreviation", [self.type()]
        if "ReferenceEquality" in flags | outer:
            raise unsupported("'ReferenceEquality'", location)
        if "Struct" in flags | outer and any("mutable" in form.flags for part in parts for form in part.walk()):
            raise unsupported("a mutable struct", location)
        self.accept("with")
        while self.token.text in _MEMBERS:
            with self.indented():
                modifiers = self.modifiers(*_MEMBERS)
                parts.append(self._member(modifiers))
        if self.token.text in ("abstract", "default", "inherit", "interface", "new", "val"):
            raise unsupported(f"'{self.token.text}' in a type", self.token.location)
        self.accept("end")
        parts += [Form("variable", location, text=variable.text) for variable in variables]
        return Form(kind, location, parts, name, flags)

    def _constructor(self, name: str) -> Form:
        """A class's parameter, and its `let` and `do`."""
        location, parameter, statements = self.token.location, self.simple_pattern(), []
        if self.token.text == "as":
            raise unsupported("naming the instance in its constructor", self.token.location)
        self.expect("=")
        column = self.token.column
        while self.token.column == column and self.token.text in ("let", "do"):
            with self.indented():
                statements.append(self.let() if self.token.text == "let" else self.expression())
        statements = [replace(each, flags=each.flags | {"field"}) for each in statements]
        return Form("constructor", location, [parameter, Form("block", location, statements)], name)

    def _member(self, flags: frozenset[str]) -> Form:
        location = self.token.location
        if self.token.text in ("val", "let", "do"):
            raise unsupported(f"'{'static' if 'static' in flags else 'member'} {self.token.text}'", location)
        *subject, name = [operator] if (operator := self.operator_name()) else self.separated(self.name, ".")
        if name in ("Equals", "CompareTo") and "override" in flags:
            raise unsupported(f"overriding '{name}'", location)
        self.type_arguments()
        this = Form("name", location, text=THIS)
        parameters = [Form("both", location, [this, Form("name", location, text=each)]) for each in subject]
        parameters += self.parameters()
        if self.token.text == "with":
            raise unsupported("a property with 'get' or 'set'", self.token.location)
        return Form("function", location, [*parameters, self.body()], name, flags)

    def _field(self) -> Form:
        flags, location, name = self.modifiers("mutable"), self.token.location, self.name()
        self.expect(":")
        return Form("field", location, [self.type()], name, flags)

    def _case(self) -> Form:
        def part() -> Form:
            location, name = self.token.location, self.name() if self.ahead().text == ":" else ""
            self.accept(":")
            return Form("field", location, [self.simple_type()], name)

        self.modifiers()
        location, name = self.token.location, self.name()
        if self.token.text == "=":
            raise unsupported("an enum", location, "use a union")
        return Form("case", location, self.separated(part, "*") if self.accept("of") else [], name)
