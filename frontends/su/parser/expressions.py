"""The grammar of expressions."""

from __future__ import annotations

from typing import Literal

from sutra.frontends.su import syntax
from sutra.frontends.su.parser.blocks import parse_block
from sutra.frontends.su.parser.state import Parser
from sutra.frontends.su.parser.types import after_type, parse_parameters, parse_type
from sutra.frontends.su.vocabulary import COMPARISONS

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


def parse_expression(parser: Parser) -> syntax.Expression:
    with parser.nested():
        condition = _binary(parser, 0)
        if not parser.sees("?"):
            return condition
        at = parser.here
        parser.advance()
        if_true = parse_expression(parser)
        parser.expect(":", "after the first branch of '?'")
        return syntax.Conditional(at, condition, if_true, parse_expression(parser))


def operator_at(parser: Parser, ahead: int = 0) -> str | None:
    """The binary operator that a token spells, if any."""
    token = parser.peek(ahead)
    word = token.value.lower() if token.kind == "NAME" else token.kind
    word = _SPELLINGS.get(word, word)
    return word if word in _LEVEL else None


def _binary(parser: Parser, lowest: int) -> syntax.Expression:
    left = _unary(parser)
    while (operator := operator_at(parser)) and (level := _LEVEL[operator]) >= lowest:
        links = []
        while (operator := operator_at(parser)) and _LEVEL[operator] == level:
            at = parser.here
            parser.advance()
            links.append(syntax.Link(at, operator, _binary(parser, level + 1)))
        left = syntax.Chain(left.at, left, links)
    return left


def _operand_follows(parser: Parser, word: str, ahead: int) -> bool:
    """Whether `word`, a `not` or a type in brackets, applies to what starts `ahead` tokens on."""
    kind = parser.peek(ahead).kind
    if kind in _STARTS_OR_CONTINUES or (kind == "NAME" and operator_at(parser, ahead)):
        return word not in parser.variables
    return kind in _STARTS_ONLY


def _sees_cast(parser: Parser) -> bool:
    name = parser.peek(1).value
    if not parser.sees("(") or (end := after_type(parser, 1)) is None or parser.peek(end).kind != ")":
        return False
    return (name in parser.types or name in parser.type_parameters) and _operand_follows(parser, name, end + 1)


def _unary(parser: Parser) -> syntax.Expression:
    token, at = parser.token, parser.here
    negates = token.kind == "NAME" and token.value.lower() == "not" and _operand_follows(parser, token.value, 1)
    if negates or token.kind in ("-", "+", "!", "~"):
        parser.advance()
        with parser.nested():
            return syntax.Unary(at, token.kind if token.kind in ("-", "+") else "!", _unary(parser))
    if _sees_cast(parser):
        parser.advance()
        type_ = parse_type(parser)
        parser.expect(")")
        with parser.nested():
            return syntax.Cast(at, type_, _unary(parser))
    base = _postfix(parser)
    if not parser.sees("^"):
        return base
    power = parser.here
    parser.advance()
    with parser.nested():
        return syntax.Chain(at, base, [syntax.Link(power, "^", _unary(parser))])


def _sees_type_arguments(parser: Parser) -> bool:
    closer = parser.closer.get(parser.index)
    if not parser.sees("<") or closer is None or parser.index in parser.numeric_angles:
        return False
    return parser.tokens[closer + 1].kind == "("


def _postfix(parser: Parser) -> syntax.Expression:
    start = parser.token.start
    value = _atom(parser)
    length = 0
    while True:
        length += 1
        parser.check_depth(length)
        if parser.accept("."):
            value = syntax.Member(parser.here, value, parser.name())
        elif parser.sees("["):
            value = _subscript(parser, value)
        elif parser.sees("(") or _sees_type_arguments(parser):
            types = parser.separated(parse_type, ">") if parser.accept("<") else []
            value = syntax.Call(value.at, value, types, _arguments(parser), parser.span_from(start))
        else:
            return value


def _subscript(parser: Parser, receiver: syntax.Expression) -> syntax.Expression:
    """`[i]`, or `[start:stop]`, where either bound may be left out."""
    at = parser.here
    parser.advance()
    first = None if parser.sees(":") else parse_expression(parser)
    if first and not parser.sees(":"):
        parser.expect("]")
        return syntax.Index(at, receiver, first)
    parser.advance()
    stop = None if parser.sees("]") else parse_expression(parser)
    parser.expect("]")
    return syntax.Slice(at, receiver, first, stop)


def _arguments(parser: Parser) -> list[syntax.Expression]:
    parser.expect("(")
    return parser.separated(parse_expression, ")")


def _sees_arrow(parser: Parser) -> bool:
    if (closer := parser.closer.get(parser.index)) is None:
        return False
    ahead: int | None = closer + 1 - parser.index
    if ahead and parser.peek(ahead).kind == ":":
        ahead = after_type(parser, ahead + 1)
    return ahead is not None and parser.peek(ahead).kind == "=>"


def _atom(parser: Parser) -> syntax.Expression:
    kind, at = parser.token.kind, parser.here
    if kind in _CONSTANTS:
        return syntax.Constant(at, _CONSTANTS[kind], parser.advance().value)
    if kind in _TRUTHS:
        return syntax.Constant(at, "truth", _TRUTHS[parser.advance().kind])
    if kind in ("NAME", "this"):
        return syntax.Name(at, parser.advance().value)
    if kind in _MISPLACED:
        raise parser.fail(_MISPLACED[kind])
    if kind == "loop":
        return parse_loop_call(parser)
    if kind == "(" and _sees_arrow(parser):
        return _arrow(parser)
    if parser.accept("("):
        value = parse_expression(parser)
        if parser.sees(","):
            raise parser.fail("there is no '(a, b)' value: write the list '[a, b]'")
        parser.expect(")")
        return value
    if parser.accept("["):
        return syntax.ListLiteral(at, parser.separated(parse_expression, "]"))
    if parser.accept("{"):
        entries = parser.separated(_entry, "}")
        return syntax.MapLiteral(at, [key for key, _ in entries], [value for _, value in entries])
    if parser.accept('$"'):
        return syntax.Interpolation(at, _pieces(parser))
    if parser.sees("function", "."):
        parser.index += 2
        return syntax.TopLevelName(parser.here, parser.name())
    if parser.accept("new"):
        return syntax.New(parser.here, parse_type(parser), _arguments(parser))
    raise parser.expected("an expression")


def _entry(parser: Parser) -> tuple[syntax.Expression, syntax.Expression]:
    key = parse_expression(parser)
    parser.expect(":", "after a map's key")
    return key, parse_expression(parser)


def _pieces(parser: Parser) -> list[syntax.Expression]:
    parts = []
    while not parser.accept("END_STRING"):
        if parser.accept("HOLE"):
            parts.append(parse_expression(parser))
            parser.expect("END_HOLE")
        else:
            parts.append(_atom(parser))
    return parts


def _arrow(parser: Parser) -> syntax.Arrow:
    at = parser.here
    parameters = parse_parameters(parser)
    result = parse_type(parser) if parser.accept(":") else None
    parser.expect("=>")
    if parser.sees("{"):
        return syntax.Arrow(at, parameters, result, parse_block(parser))
    value = parse_expression(parser)
    return syntax.Arrow(at, parameters, result, syntax.Block(value.at, [syntax.Return(value.at, value)]))


def parse_loop_call(parser: Parser) -> syntax.LoopCall:
    parser.expect("loop")
    at, owner, name = parser.here, None, parser.name()
    if parser.accept("."):
        at, owner, name = parser.here, name, parser.name()
    if not (arguments := _arguments(parser)):
        raise parser.fail("a loop call takes its condition, count or list first, and then its state", at)
    return syntax.LoopCall(at, owner, name, arguments[0], arguments[1:])
