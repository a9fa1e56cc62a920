"""The grammar of types and parameters."""

from __future__ import annotations

from sutra.frontends.su import syntax
from sutra.frontends.su.lexer import Token
from sutra.frontends.su.parser.state import Parser


def after_type(parser: Parser, ahead: int = 0) -> int | None:
    """If a type could start `ahead` tokens on, how far ahead the token after it is."""
    if parser.peek(ahead).kind not in ("NAME", "function"):
        return None
    if parser.peek(ahead + 1).kind != "<":
        return ahead + 1
    closer = parser.closer.get(parser.index + ahead + 1)
    return None if closer is None else closer + 1 - parser.index


def parse_type(parser: Parser) -> syntax.TypeName:
    at = parser.here
    if parser.token.kind not in ("NAME", "function"):
        raise parser.expected("a type")
    name = parser.advance().value
    arguments: list[syntax.TypeName | int] = []
    if name != "function" and parser.accept("<"):
        with parser.nested():
            while not arguments or parser.accept(","):
                arguments.append(parser.advance().value if parser.sees("INT") else parse_type(parser))
        if parser.sees(">="):  # as in `var xs : list<int>= [1];`
            parser.tokens[parser.index] = Token("=", parser.token.start + 1, parser.token.end)
        else:
            parser.expect(">")
    return syntax.TypeName(at, name, arguments)


def parse_parameter(parser: Parser) -> syntax.Parameter:
    type_ = parse_type(parser)
    if parser.token.kind in (",", ")"):
        raise parser.fail(f"a parameter needs a type and a name, as in 'vector {type_.name}'", type_.at)
    return syntax.Parameter(parser.here, type_, parser.name())


def parse_parameters(parser: Parser) -> list[syntax.Parameter]:
    parser.expect("(")
    parameters = parser.separated(parse_parameter, ")")
    parser.variables.update(parameter.name for parameter in parameters)
    return parameters
