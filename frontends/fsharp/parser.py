"""Groups tokens into declarations. A broken definition harms only what uses it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from sutra.frontends.fsharp.cursor import Cursor
from sutra.frontends.fsharp.model import THIS
from sutra.frontends.fsharp.parse_expressions import parse_body, parse_expression, parse_let
from sutra.frontends.fsharp.parse_patterns import parse_parameters, parse_simple_pattern
from sutra.frontends.fsharp.parse_types import parse_simple_type, parse_type, parse_type_arguments
from sutra.frontends.fsharp.syntax import Form
from sutra.frontends.fsharp.tokens import Tokens
from sutra.plugin import CompileError, SourceFile, unsupported

_MEMBERS = ("member", "static", "override")


def parse(source: SourceFile) -> list[Form]:
    return _declarations(Cursor(Tokens(source), 0, len(source.text)), 0)


def _declarations(cursor: Cursor, column: int) -> list[Form]:
    found = []
    while cursor.token.column >= column:
        if cursor.accept(";;", ";"):
            continue
        flags, start = cursor.modifiers(), cursor.index
        try:
            with cursor.indented():
                form = _declaration(cursor, flags)
                found.append(form)
            if not cursor.token.first and cursor.token.text not in (";;", ";"):
                raise cursor.error()
            if cursor.token.column > cursor.tokens[start].column and cursor.token.first and form.kind != "header":
                raise cursor.error(": the line is indented further than its block")
            form.flags |= flags
        except CompileError as error:
            if cursor.tokens[start].text not in ("let", "type"):
                raise
            found = [form for form in found if form.location != cursor.tokens[start].location]
            found.append(_broken(cursor, start, error))
    return found


def _broken(cursor: Cursor, start: int, error: CompileError) -> Form:
    """Passes over a definition, and keeps the names that it defines and those that it mentions."""
    keyword, cursor.index = cursor.tokens[start], start + 1
    heads = [cursor.index]
    while (
        cursor.token.column > keyword.column
        or not cursor.token.first
        or cursor.token.text in ("and", "|", ")", "]", "}")
    ):
        if cursor.take().text in (("and", "|", "=") if keyword.text == "type" else ("and",)):
            heads.append(cursor.index)
    tokens = cursor.tokens[start : cursor.index]
    end, defined, kind = cursor.index, [], "function"
    for cursor.index in heads:
        cursor.modifiers("rec", "mutable")
        defined.append(cursor.operator_name() or cursor.take().text.strip("`"))
        kind = "value" if cursor.token.text in ("=", ":") else kind
    cursor.index = end
    if "(" in defined[:1] or "," in [token.text for token in tokens[:3]]:
        raise error  # there is no telling which names the pattern hides
    parts = [Form("name", token.location, text=token.text) for token in tokens if token.kind == "name"]
    return Form(
        "broken", keyword.location, parts, "type" if keyword.text == "type" else kind, frozenset(defined), error
    )


def _declaration(cursor: Cursor, flags: frozenset[str]) -> Form:
    token, location = cursor.token, cursor.token.location
    if token.kind == "directive":
        if (word := cursor.take().text.split()[0]) in ("#load", "#if"):
            raise unsupported(f"'{word}'", location, "a program is one file, compiled one way")
        return Form("header", location)
    if token.text == "let":
        return parse_let(cursor)
    if cursor.accept("open"):
        cursor.accept("type")
        return Form("open", location, text=cursor.path())
    if cursor.accept("namespace", "module"):
        if "rec" in cursor.modifiers("rec"):
            raise unsupported(f"'{token.text} rec'", location)
        name = cursor.path()
        if not cursor.accept("="):
            return Form("header", location)
        if not cursor.token.first:
            return Form("alias", location, [Form("name", location, text=cursor.path())], name)
        return Form("module", location, _declarations(cursor, token.column + 1), name)
    if cursor.accept("type"):
        return Form("types", location, cursor.separated(lambda: _type_definition(cursor, flags), "and"))
    if cursor.accept("exception"):
        return Form("exception", location, [_case(cursor)])
    if cursor.accept("extern"):
        _extern_type(cursor)
        name = cursor.name()
        cursor.expect("(")
        parameters = [] if cursor.token.text == ")" else cursor.separated(partial(_extern_parameter, cursor), ",")
        cursor.expect(")")
        return Form("extern", location, parameters, name)
    return Form("statement", location, [parse_expression(cursor)])


def _extern_type(cursor: Cursor) -> None:
    cursor.path()
    if cursor.accept("["):
        cursor.expect("]")


def _extern_parameter(cursor: Cursor) -> Form:
    _extern_type(cursor)
    return Form("name", cursor.token.location, text=cursor.name())


def _type_definition(cursor: Cursor, outer: frozenset[str]) -> Form:
    """Its parts are its fields, its cases or the type that it stands for, and then its members."""
    flags, location = cursor.modifiers(), cursor.token.location
    variables = [Form("type", location, text=cursor.name())] if cursor.token.text.startswith("'") else []
    name = cursor.path()
    variables += parse_type_arguments(cursor)
    flags |= cursor.modifiers()
    kind, parts = "extension", list[Form]()
    if cursor.token.text == "(":
        kind, parts = "class", [_constructor(cursor, name)]
    elif cursor.accept("="):
        cursor.modifiers()
        if cursor.accept("{"):
            kind, parts = "record", cursor.enclosed(partial(_field, cursor), "}")
        elif cursor.accept("|") or cursor.ahead().text in ("of", "|", "="):
            kind, parts = "union", cursor.separated(partial(_case, cursor), "|")
        elif cursor.token.kind == "mark" and cursor.token.text != "(":
            raise unsupported("an interface, or a class with no constructor,", location)
        else:
            kind, parts = "abbreviation", [parse_type(cursor)]
    if "ReferenceEquality" in flags | outer:
        raise unsupported("'ReferenceEquality'", location)
    if "Struct" in flags | outer and any("mutable" in form.flags for part in parts for form in part.walk()):
        raise unsupported("a mutable struct", location)
    cursor.accept("with")
    while cursor.token.text in _MEMBERS:
        with cursor.indented():
            modifiers = cursor.modifiers(*_MEMBERS)
            parts.append(_member(cursor, modifiers))
    if cursor.token.text in ("abstract", "default", "inherit", "interface", "new", "val"):
        raise unsupported(f"'{cursor.token.text}' in a type", cursor.token.location)
    cursor.accept("end")
    parts += [Form("variable", location, text=variable.text) for variable in variables]
    return Form(kind, location, parts, name, flags)


def _constructor(cursor: Cursor, name: str) -> Form:
    """A class's parameter, and its `let` and `do`."""
    location, parameter, statements = cursor.token.location, parse_simple_pattern(cursor), []
    if cursor.token.text == "as":
        raise unsupported("naming the instance in its constructor", cursor.token.location)
    cursor.expect("=")
    column = cursor.token.column
    while cursor.token.column == column and cursor.token.text in ("let", "do"):
        with cursor.indented():
            statements.append(parse_let(cursor) if cursor.token.text == "let" else parse_expression(cursor))
    statements = [replace(each, flags=each.flags | {"field"}) for each in statements]
    return Form("constructor", location, [parameter, Form("block", location, statements)], name)


def _member(cursor: Cursor, flags: frozenset[str]) -> Form:
    location = cursor.token.location
    if cursor.token.text in ("val", "let", "do"):
        raise unsupported(f"'{'static' if 'static' in flags else 'member'} {cursor.token.text}'", location)
    *subject, name = [operator] if (operator := cursor.operator_name()) else cursor.separated(cursor.name, ".")
    if name in ("Equals", "CompareTo") and "override" in flags:
        raise unsupported(f"overriding '{name}'", location)
    parse_type_arguments(cursor)
    this = Form("name", location, text=THIS)
    parameters = [Form("both", location, [this, Form("name", location, text=each)]) for each in subject]
    parameters += parse_parameters(cursor)
    if cursor.token.text == "with":
        raise unsupported("a property with 'get' or 'set'", cursor.token.location)
    return Form("function", location, [*parameters, parse_body(cursor)], name, flags)


def _field(cursor: Cursor) -> Form:
    flags, location, name = cursor.modifiers("mutable"), cursor.token.location, cursor.name()
    cursor.expect(":")
    return Form("field", location, [parse_type(cursor)], name, flags)


def _case(cursor: Cursor) -> Form:
    def part() -> Form:
        location = cursor.token.location
        name = cursor.name() if cursor.ahead().text == ":" else ""
        cursor.accept(":")
        return Form("field", location, [parse_simple_type(cursor)], name)

    cursor.modifiers()
    location, name = cursor.token.location, cursor.name()
    if cursor.token.text == "=":
        raise unsupported("an enum", location, "use a union")
    return Form("case", location, cursor.separated(part, "*") if cursor.accept("of") else [], name)
