"""The grammar of statements."""

from __future__ import annotations

from typing import Literal

from sutra.frontends.su import syntax
from sutra.frontends.su.parser.blocks import Unclosed, expect_semicolon, parse_block
from sutra.frontends.su.parser.expressions import operator_at, parse_expression, parse_loop_call
from sutra.frontends.su.parser.state import Parser
from sutra.frontends.su.parser.types import after_type, parse_type

LOOP_KINDS = ("do_while", "while_loop", "iterative_loop", "foreach_loop")
MODIFIERS = ("public", "private", "static")
_LATER = {
    "async": "'async' is not supported",
    "try": "'try' / 'catch' is not supported",
    "catch": "'try' / 'catch' is not supported",
    "recur": "'recur' is not supported",
    "recurring": "'recurring' is not supported",
    "implicit": "'implicit' is not supported",
    "method": "a 'method' outside a class is not supported",
}


def sees_function(parser: Parser) -> bool:
    """Whether a function's definition starts here, rather than a variable of type `function`."""
    return parser.sees("function") and parser.peek(1).kind != "." and parser.peek(2).kind not in ("=", ";")


def parse_statement(parser: Parser) -> syntax.Statement:
    kind, at = parser.token.kind, parser.here
    if kind in _LATER:
        raise parser.fail(_LATER[kind])
    if sees_function(parser) or kind in (*MODIFIERS, *LOOP_KINDS, "class", "intrinsic"):
        if parser.unclosed:
            raise Unclosed
        if kind in (*LOOP_KINDS, "class"):
            raise parser.fail(f"'{kind}' declarations belong at the top level")
        raise parser.fail("a nested 'function' is not supported: move it to the top level, or write an arrow")
    if kind == "{":
        return parse_block(parser)
    if kind == "if":
        return _conditional(parser)
    if kind in ("while", "for", "foreach") or parser.sees("loop", "("):
        return _inline_loop(parser)
    statement = _short_statement(parser)
    expect_semicolon(parser)
    if isinstance(statement, syntax.Evaluate):
        statement.at = at
    return statement


def _short_statement(parser: Parser) -> syntax.Statement:
    """A statement that ends with a semicolon."""
    at = parser.here
    if parser.accept("do"):
        body = parse_block(parser)
        parser.expect("while", "after the body of 'do'")
        return syntax.While(at, _condition(parser), body, tests_first=False)
    if parser.accept("return"):
        return syntax.Return(at, None if parser.token.kind in (";", "}") else parse_expression(parser))
    if parser.accept("pass"):
        values: list[syntax.Expression | None] = []
        has_more = not parser.sees(";")
        while has_more:
            values.append(None if parser.accept("replace") else parse_expression(parser))
            has_more = parser.accept(",")
        return syntax.Pass(at, values)
    if parser.sees("NAME", ";") and parser.token.value in ("break", "continue"):
        return syntax.Break(at) if parser.advance().value == "break" else syntax.Continue(at)
    if parser.sees("(", "NAME", ","):
        parser.advance()
        names = parser.separated(lambda _: syntax.Name(parser.here, parser.name()), ")")
        parser.variables.update(name.name for name in names)
        parser.expect("=")
        if not parser.sees("loop"):
            raise parser.fail("only a loop call can be unpacked, as in '(a, b) = loop name(...);'")
        return syntax.Unpack(at, names, parse_loop_call(parser))
    return _declaration(parser) or _assignment_or_value(parser)


def _condition(parser: Parser) -> syntax.Expression:
    parser.expect("(")
    condition = parse_expression(parser)
    if parser.sees("="):
        raise parser.fail("expected ')', got '='; to compare, write '=='")
    parser.expect(")")
    return condition


def _conditional(parser: Parser) -> syntax.If:
    at = parser.here
    parser.expect("if")
    condition, then = _condition(parser), parse_block(parser)
    if not parser.accept("else"):
        return syntax.If(at, condition, then, None)
    if not parser.sees("if"):
        return syntax.If(at, condition, then, parse_block(parser))
    with parser.nested():
        return syntax.If(at, condition, then, _conditional(parser))


def _inline_loop(parser: Parser) -> syntax.Statement:
    at, kind = parser.here, parser.advance().kind
    if kind == "while":
        return syntax.While(at, _condition(parser), parse_block(parser))
    parser.expect("(")
    if kind == "for":
        start = None if parser.sees(";") else _declaration(parser) or _assignment_or_value(parser)
        parser.expect(";")
        condition = None if parser.sees(";") else parse_expression(parser)
        parser.expect(";")
        step = None if parser.sees(")") else _assignment_or_value(parser)
        parser.expect(")")
        return syntax.While(at, condition, parse_block(parser), start=start, step=step)
    if kind == "foreach":
        type_ = None if parser.accept("var") else parse_type(parser)
        name = _variable(parser)
        parser.expect("in")
        items = parse_expression(parser)
        parser.expect(")")
        return syntax.Foreach(at, type_, name, items, parse_block(parser))
    control = parse_expression(parser)
    counter = _variable(parser) if parser.accept("as") else None
    parser.expect(")")
    return syntax.Repeat(at, control, counter, parse_block(parser))


def _variable(parser: Parser) -> str:
    parser.variables.add(name := parser.name())
    return name


def _sees_typed_name(parser: Parser, ahead: int = 0) -> bool:
    end = after_type(parser, ahead)
    if end is None or parser.peek(ahead).value.lower() == "not":
        return False
    if parser.peek(end + 1).kind in ("=", ";") and isinstance(parser.peek(end).value, str):
        return parser.peek(end).kind not in ("STRING", "CHAR")
    return parser.peek(end).kind == "NAME" and not operator_at(parser, end)


def _declaration(parser: Parser) -> syntax.Declaration | None:
    form: Literal["plain", "slot", "trainable", "var", "const", "role"]
    word = parser.token.value if parser.sees("NAME") else None
    type_, count = None, None
    if parser.accept("var"):
        form = "var"
        if parser.accept("["):
            count = parser.expect("INT").value
            parser.expect("]")
        if _sees_typed_name(parser):
            raise parser.fail("'var' takes no type before the name: write 'T x' or 'var x : T'")
    elif parser.accept("const"):
        form = "const"
        if _sees_typed_name(parser):
            type_ = parse_type(parser)
    elif word == "role" and parser.sees("NAME", "NAME", "="):
        form = "role"
        parser.advance()
    elif parser.accept("slot"):
        form, type_ = "slot", parse_type(parser)
    elif word == "trainable" and _sees_typed_name(parser, 1):
        parser.advance()
        form, type_ = "trainable", parse_type(parser)
    elif _sees_typed_name(parser):
        form, type_ = "plain", parse_type(parser)
    else:
        return None
    declaration = syntax.Declaration(parser.here, form, _variable(parser), type_, None, count=count)
    if form == "var" and parser.accept(":"):
        declaration.type = parse_type(parser)
    if form in ("const", "role") or parser.sees("="):
        parser.expect("=", f"and a value for '{declaration.name}'")
        start = parser.token.start
        declaration.waits = parser.sees("wait", ";") and form not in ("const", "role") and parser.accept("wait")
        if not declaration.waits:
            declaration.value, declaration.value_span = parse_expression(parser), parser.span_from(start)
    return declaration


def _assignment_or_value(parser: Parser) -> syntax.Statement:
    target = parse_expression(parser)
    kind, at = parser.token.kind, parser.here
    if kind not in ("=", "+=", "-=", "*=", "/=", "++", "--"):
        return syntax.Evaluate(target.at, target)
    root = target
    while isinstance(root, syntax.Member | syntax.Index):
        root = root.receiver
    if not isinstance(root, syntax.Name):
        raise parser.fail("only a variable, or an item or field of one, can be assigned", target.at)
    parser.advance()
    value = syntax.Constant(at, "int", 1) if kind in ("++", "--") else parse_expression(parser)
    return syntax.Assignment(at, target, None if kind == "=" else kind[0], value)
