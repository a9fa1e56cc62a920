"""The grammar of a whole file: functions, classes and loop declarations."""

from __future__ import annotations

from sutra.frontends.su import syntax
from sutra.frontends.su.parser.blocks import Unclosed, braced, expect_semicolon, parse_block
from sutra.frontends.su.parser.expressions import parse_expression
from sutra.frontends.su.parser.state import Parser
from sutra.frontends.su.parser.statements import LOOP_KINDS, MODIFIERS, parse_statement, sees_function
from sutra.frontends.su.parser.types import parse_parameter, parse_parameters, parse_type
from sutra.frontends.su.vocabulary import OVERLOADABLE


def parse_item(parser: Parser) -> syntax.Item:
    if parser.sees("class"):
        return _class(parser)
    if parser.token.kind in LOOP_KINDS:
        return _loop_declaration(parser, static=False)
    if not (sees_function(parser) or parser.token.kind in (*MODIFIERS, "intrinsic")):
        return parse_statement(parser)
    modifiers = _modifiers(parser, set())
    intrinsic = parser.accept("intrinsic")
    if parser.token.kind in ("method", "async", "implicit"):
        return parse_statement(parser)
    parser.expect("function")
    _modifiers(parser, modifiers)
    if parser.sees("operator") or parser.peek(1).kind == "operator":
        raise parser.fail("'function operator' is not supported: declare a 'method operator' in a class")
    if parser.token.kind in ("async", "implicit"):
        return parse_statement(parser)
    return _function(parser, static=False, intrinsic=intrinsic)


def _modifiers(parser: Parser, seen: set[str]) -> set[str]:
    while parser.token.kind in MODIFIERS:
        if {parser.token.kind, *seen} >= {"public", "private"}:
            parser.report("a function cannot be both 'public' and 'private'")
        seen.add(parser.advance().kind)
    return seen


def _function(parser: Parser, *, static: bool, intrinsic: bool) -> syntax.Function:
    if parser.sees("NAME", "("):
        raise parser.fail(f"a result type must come before the name, as in 'vector {parser.token.value}(...)'")
    result = None if parser.accept("operator") else parse_type(parser)
    at = parser.here
    if result is None and parser.token.kind not in OVERLOADABLE:
        raise parser.expected(f"an operator that can be overloaded ({' '.join(OVERLOADABLE)})")
    name = parser.advance().kind if result is None else parser.name()
    generics = parser.separated(Parser.name, ">") if parser.accept("<") else []
    outer, parser.variables, parser.type_parameters = parser.variables, set(), generics
    try:
        parameters = parse_parameters(parser)
        if intrinsic:
            expect_semicolon(parser)
        return syntax.Function(
            at, name, generics, parameters, result, None if intrinsic else parse_block(parser), static
        )
    finally:
        parser.variables, parser.type_parameters = outer, []


def _loop_declaration(parser: Parser, *, static: bool) -> syntax.LoopDeclaration:
    kind = parser.advance().kind
    at, name = parser.here, parser.name()
    parser.expect("(")
    control = parse_expression(parser)
    if kind == "foreach_loop" and not isinstance(control, syntax.Name):
        raise parser.fail("the first item of a 'foreach_loop' is a new name for the list", control.at)
    state = []
    while parser.accept(","):
        state.append(parse_parameter(parser))
        if parser.accept("="):
            parse_expression(parser)
    parser.expect(")")
    return syntax.LoopDeclaration(at, kind, name, control, state, parse_block(parser), static)


def _class(parser: Parser) -> syntax.Class:
    parser.expect("class")
    at, name = parser.here, parser.name()
    parser.expect("extends", f"and a parent, as in 'class {name} extends vector'")
    parent = parse_type(parser)
    members = braced(parser, _member)
    return syntax.Class(
        at,
        name,
        parent,
        [member for member in members if isinstance(member, syntax.Parameter)],
        [member for member in members if isinstance(member, syntax.Function)],
        [member for member in members if isinstance(member, syntax.LoopDeclaration)],
    )


def _member(parser: Parser) -> syntax.Node:
    if parser.accept("field"):
        field = parse_parameter(parser)
        expect_semicolon(parser)
        return field
    static = parser.accept("static")
    if parser.token.kind in LOOP_KINDS:
        return _loop_declaration(parser, static=static)
    intrinsic = static and parser.accept("intrinsic")
    if parser.accept("method"):
        return _function(parser, static=static, intrinsic=intrinsic)
    if parser.unclosed and parser.token.kind in ("function", "class"):
        raise Unclosed
    if parser.sees("function"):
        raise parser.fail("a class cannot hold a 'function': write 'method' or 'static method'")
    if parser.token.kind in ("async", "implicit"):
        raise parser.fail(f"'{parser.token.kind}' is not supported")
    raise parser.expected("a 'field', a 'method' or a loop declaration")
