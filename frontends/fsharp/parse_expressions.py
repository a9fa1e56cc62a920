"""Groups tokens into expressions, by F#'s table of operators and its offside rule."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import Literal

from sutra.frontends.fsharp.cursor import Cursor
from sutra.frontends.fsharp.parse_patterns import parse_parameters, parse_pattern
from sutra.frontends.fsharp.parse_types import parse_type, parse_type_arguments
from sutra.frontends.fsharp.syntax import CLOSERS, LITERALS, Form
from sutra.frontends.fsharp.tokens import Token
from sutra.plugin import CompileError, unsupported
from sutra.plugin.precedence import Operator, regroup

_TABLE: tuple[tuple[str, Literal["left", "right"]], ...] = (
    (r"\|\|$", "left"),
    (r"&&$", "left"),
    (r"\.*([<>=|&$]|!=)", "left"),  # with the pipes, and every bit operator but ^^^
    (r"\.*[@^]", "right"),
    (r"::", "right"),
    (r"\.*[-+]", "left"),
    (r"\.*([/%]|\*(?!\*))", "left"),
    (r"\.*\*\*", "right"),
)
_KEYWORD_FORMS = ("if", "match", "function", "fun", "try", "for", "while", "yield", "assert", "lazy", "do")
_REFUSED = ("use", "null", "return", "struct")
_BUILDERS = ("async", "backgroundTask", "query", "task")
_HOLE = re.compile(r"\{\{|\\.|\{([^{}]*)\}", re.DOTALL)


def _block(cursor: Cursor) -> Form:
    """Statements in one column, or parted by semicolons."""
    location, statements = cursor.token.location, []
    with cursor.indented():
        while True:
            cursor.opening = cursor.index
            statements.append(parse_let(cursor) if cursor.token.text == "let" else _range(cursor))
            joined = cursor.accept(";") or (statements[-1].kind == "let" and cursor.accept("in"))
            aligned = cursor.token.column >= cursor.edge if cursor.token.first else joined
            if not (aligned and _starts_expression(cursor)):
                break
            if cursor.token.first and cursor.token.column > cursor.edge and not joined:
                raise cursor.error(": the line is indented further than its block")
    if statements[-1].kind == "let":
        raise CompileError("syntax error: this 'let' has no expression after it", statements[-1].location)
    return statements[0] if len(statements) == 1 else Form("block", location, statements)


def parse_let(cursor: Cursor) -> Form:
    keyword = cursor.take()
    if cursor.token.text == "!":
        raise unsupported("'let!'", keyword.location)
    flags, bindings = cursor.modifiers("rec"), [_binding(cursor)]
    while cursor.token.text == "and" and (not cursor.token.first or cursor.token.column >= keyword.column):
        cursor.take()
        bindings.append(_binding(cursor))
    return Form("let", keyword.location, bindings, flags=flags)


def _binding(cursor: Cursor) -> Form:
    """A "function" of parameters and a body, or a "value" of a pattern and a body."""
    flags, start = cursor.modifiers("mutable"), cursor.index
    location = cursor.token.location
    name = cursor.operator_name() or (cursor.token.kind == "name" and cursor.path())
    parse_type_arguments(cursor)
    if name and cursor.token.text == "<":
        raise unsupported("this constraint on a type parameter", cursor.token.location)
    if name and (parameters := parse_parameters(cursor)):
        return Form("function", location, [*parameters, parse_body(cursor)], name, flags)
    if name and cursor.token.text in ("=", ":"):
        pattern = Form("name", location, text=name, flags=frozenset({"binds"}))
    else:
        cursor.index = start
        pattern = parse_pattern(cursor)
    body = parse_body(cursor)
    if pattern.kind == "name" and body.kind == "function" and "mutable" not in flags:
        return Form("function", location, body.parts, pattern.text, flags)
    return Form("value", location, [pattern, body], flags=flags)


def parse_body(cursor: Cursor) -> Form:
    annotation = parse_type(cursor) if cursor.accept(":") else None
    cursor.expect("=")
    if not cursor.onside:
        raise cursor.error(": expected an indented expression")
    body = _block(cursor)
    return Form("typed", body.location, [body, annotation]) if annotation else body


def _range(cursor: Cursor) -> Form:
    parts = cursor.separated(partial(parse_expression, cursor), "..")
    return parts[0] if len(parts) == 1 else Form("range", parts[0].location, parts)


def parse_expression(cursor: Cursor) -> Form:
    parts = [_operation(cursor)]
    while _hangs(cursor) and cursor.accept(","):
        cursor.opening = cursor.index
        parts.append(_operation(cursor))
    result = parts[0] if len(parts) == 1 else Form("tuple", parts[0].location, parts)
    if (token := cursor.token).text in ("<-", ":="):
        cursor.take()
        with cursor.indented(cursor.edge):
            value = _block(cursor) if cursor.token.first else parse_expression(cursor)
        return Form("assign" if token.text == "<-" else "infix", token.location, [result, value], token.text)
    if cursor.accept(":", ":>"):
        return Form("typed", result.location, [result, parse_type(cursor)])
    return result


def _is_sign(cursor: Cursor) -> bool:
    """`f -1` is an application, and `f - 1` and `f-1` are subtractions."""
    return cursor.token.text in ("-", "+") and not cursor.token.touches and cursor.ahead().touches


def _starts_atom(cursor: Cursor) -> bool:
    token = cursor.token
    return token.kind in ("name", *LITERALS) or token.text in (*CLOSERS, "!", "~~~", *_REFUSED)


def _starts_expression(cursor: Cursor) -> bool:
    return _starts_atom(cursor) or cursor.token.text in (*_KEYWORD_FORMS, "let", "new", "-", "+")


def _hangs(cursor: Cursor) -> bool:
    """Whether an operator belongs to the block being read. It may hang out by its width and a space."""
    return not cursor.token.first or cursor.token.column + len(cursor.token.text) + 1 >= cursor.edge


def _infix(cursor: Cursor) -> Operator[Form] | None:
    token = cursor.token
    if (token.kind != "operator" and token.text != "::") or _is_sign(cursor) or not _hangs(cursor):
        return None
    for level, (pattern, side) in enumerate(_TABLE):
        if re.match(pattern, token.text):
            cursor.take()
            return Operator(token.text, level, side, lambda *ab: Form("infix", token.location, ab, token.text))
    return None


def _operation(cursor: Cursor) -> Form:
    chain: list[Form | Operator[Form]] = [_operand(cursor)]
    while operator := _infix(cursor):
        cursor.opening = cursor.index
        chain += [operator, _operand(cursor)]
    return regroup(chain)


def _operand(cursor: Cursor) -> Form:
    token = cursor.token
    if token.text == "let":
        return _block(cursor)
    if token.text in _KEYWORD_FORMS:
        cursor.take()
        with cursor.indented(cursor.edge):
            return _keyword_form(cursor, token)
    if cursor.accept("-", "+"):
        with cursor.indented(cursor.edge):
            return _signed(token, _operand(cursor))
    cursor.accept("new")
    parts = [_postfix(cursor)]
    while cursor.onside and (_starts_atom(cursor) or _is_sign(cursor)):
        parts.append(_signed(cursor.take(), _postfix(cursor)) if _is_sign(cursor) else _postfix(cursor))
    return parts[0] if len(parts) == 1 else Form("apply", token.location, parts)


def _signed(sign: Token, operand: Form) -> Form:
    if sign.text == "-" and operand.kind == "number" and operand.text[0] != "-":
        return Form("number", sign.location, text=f"-{operand.text}")
    return Form("apply", sign.location, [Form("name", sign.location, text=f"~{sign.text}"), operand])


def _postfix(cursor: Cursor) -> Form:
    if (token := cursor.token).text in ("!", "~~~"):
        cursor.take()
        return Form("apply", token.location, [Form("name", token.location, text=token.text), _postfix(cursor)])
    result = _atom(cursor)
    if token.text != "_":
        return _suffixes(cursor, result)
    result.text = "%subject"  # `_.Name` is a function
    return Form("function", token.location, [result, _suffixes(cursor, result)])


def _suffixes(cursor: Cursor, result: Form) -> Form:
    while True:
        location = cursor.token.location
        if result.kind in ("name", "member") and (arguments := parse_type_arguments(cursor)):
            result.types = arguments
        if cursor.token.text == "(" and cursor.token.touches and result.kind not in LITERALS:
            result = Form("apply", result.location, [result, _atom(cursor)])
        elif cursor.token.text == "[" and cursor.token.touches:
            result = _index(cursor, result)
        elif not cursor.accept("."):
            return result
        elif cursor.token.text == "[":
            result = _index(cursor, result)
        else:
            result = Form("member", location, [result], cursor.name())


def _index(cursor: Cursor, subject: Form) -> Form:
    location = cursor.take().location
    with cursor.indented(-1):
        parts = [Form("number", location, text="0") if cursor.token.text == ".." else parse_expression(cursor)]
        if cursor.accept(".."):
            parts.append(
                Form("number", location, text="2147483647") if cursor.token.text == "]" else parse_expression(cursor)
            )
    cursor.expect("]")
    return Form("index" if len(parts) == 1 else "slice", location, [subject, *parts])


def _atom(cursor: Cursor) -> Form:
    token, location = cursor.token, cursor.token.location
    if token.kind == "name" and cursor.ahead().text == "{" and (token.text == "seq" or token.text in _BUILDERS):
        if cursor.take().text != "seq":
            raise unsupported(f"the computation expression '{token.text}'", location)
        cursor.take()
        return Form("seq", location, _contents(cursor, "}"))
    if token.kind == "name":
        return Form("name", location, text=cursor.name())
    if token.kind in LITERALS:
        cursor.take()
        if token.kind == "number" and parse_type_arguments(cursor):
            raise unsupported("a unit of measure", location)
        if token.kind == "string" and "$" in token.text[:2].partition('"')[0]:
            return Form("interpolated", location, list(_holes(cursor, token)), token.text)
        return Form(token.kind, location, text=token.text)
    if name := cursor.operator_name():
        return Form("name", location, text=name)
    if token.text in _REFUSED:
        raise unsupported(f"'{token.text}'", location)
    if token.text not in CLOSERS:
        raise cursor.error()
    cursor.take()
    if token.text[0] == "{":
        return _record(cursor, token)
    parts = _contents(cursor, CLOSERS[token.text])
    if token.text[0] == "[":
        return Form("list" if token.text == "[" else "array", location, parts)
    return Form("brackets" if parts else "tuple", location, parts)


def _contents(cursor: Cursor, closer: str) -> list[Form]:
    parts = [] if cursor.token.text == closer else [_block(cursor)]
    cursor.expect(closer)
    return parts


def _holes(cursor: Cursor, token: Token) -> Iterator[Form]:
    """Each hole, with what follows its expression, such as `:F2`, as its text."""
    for match in _HOLE.finditer(token.text):
        if match[1] is not None:
            code = re.sub(r"(,\s*-?\d+)?(:[\w.#]+)?$", "", match[1], count=1)
            start = token.offset + match.start(1)
            inner = Cursor(cursor.source, start, start + len(code))
            yield Form("hole", token.location, [_block(inner)], match[1][len(code) :])
            if inner.token.kind != "end":
                raise inner.error()


def _record(cursor: Cursor, opener: Token) -> Form:
    if cursor.token.text == "new":
        raise unsupported("an object expression", opener.location)
    start = cursor.index
    if cursor.token.text in _KEYWORD_FORMS or cursor.token.text in ("let", "return", "use"):
        raise unsupported("a computation expression", opener.location)
    with cursor.indented():
        source = [_operand(cursor)]
    if cursor.token.text == "..":
        cursor.index = start
        return Form("seq", opener.location, _contents(cursor, "}"))
    if not cursor.accept("with"):
        cursor.index, source = start, []

    def field() -> Form:
        location, name = cursor.token.location, cursor.path()
        cursor.expect("=")
        cursor.opening = cursor.index
        return Form("field", location, [_block(cursor) if cursor.token.first else parse_expression(cursor)], name)

    fields = cursor.enclosed(field, CLOSERS[opener.text])
    if len({part.text for part in fields}) < len(fields):
        raise CompileError("a field is given twice", opener.location)
    return Form("copy" if source else "record", opener.location, [*source, *fields], opener.text)


def _continues(cursor: Cursor, *words: str) -> bool:
    return (not cursor.token.first or cursor.token.column >= cursor.edge) and cursor.accept(*words)


def _keyword_form(cursor: Cursor, keyword: Token) -> Form:
    kind, location = keyword.text, keyword.location
    if kind == "do":
        return Form("do", location, [_block(cursor)])
    if kind in ("yield", "assert", "lazy"):
        if kind == "yield" and cursor.accept("!"):
            kind = "yield!"
        return Form(kind, location, [_range(cursor)])
    if kind == "if":
        return _if(cursor, keyword)
    if kind == "fun":
        parameters = parse_parameters(cursor)
        cursor.expect("->")
        return Form("function", location, [*parameters, _block(cursor)])
    if kind == "function":
        subject = Form("name", location, text="%subject")
        return Form("function", location, [subject, Form("match", location, [subject, *_rules(cursor)])])
    if kind == "for":
        return _for(cursor, keyword)
    subject = _block(cursor)
    if kind == "while":
        return Form(kind, location, [subject, _loop_body(cursor)])
    if cursor.token.text == "finally":
        raise unsupported("'finally'", cursor.token.location)
    cursor.expect("with")
    return Form(kind, location, [subject, *_rules(cursor)])


def _if(cursor: Cursor, keyword: Token) -> Form:
    parts = [_block(cursor)]
    cursor.expect("then")
    parts.append(_block(cursor))
    token = cursor.token
    if _continues(cursor, "elif", "else"):
        chained = token.text == "elif" or (not cursor.token.first and cursor.accept("if"))
        with cursor.indented(cursor.edge):
            parts.append(_if(cursor, token) if chained else _block(cursor))
    return Form("if", keyword.location, parts)


def _for(cursor: Cursor, keyword: Token) -> Form:
    pattern = parse_pattern(cursor)
    if cursor.accept("="):
        first = parse_expression(cursor)
        step = [Form("number", keyword.location, text="-1")] if cursor.accept("downto") else []
        if not step:
            cursor.expect("to")
        items = Form("range", first.location, [first, *step, parse_expression(cursor)])
    else:
        cursor.expect("in")
        items = _block(cursor)
    if cursor.accept("->"):
        cursor.opening = cursor.index
        value = _block(cursor) if cursor.token.first else parse_expression(cursor)
        return Form("for", keyword.location, [pattern, items, Form("yield", keyword.location, [value], "->")])
    return Form("for", keyword.location, [pattern, items, _loop_body(cursor)])


def _loop_body(cursor: Cursor) -> Form:
    cursor.expect("do")
    body = _block(cursor)
    _continues(cursor, "done")
    return body


def _rules(cursor: Cursor) -> list[Form]:
    """Each is a pattern, a body and perhaps a guard. A bar further left belongs to a match around this one."""
    edge, rules = cursor.edge, list[Form]()
    if cursor.token.first:
        bar = cursor.token.column if cursor.token.text == "|" else cursor.token.column - len("| ")
        edge = min(edge, bar)
    cursor.accept("|")
    with cursor.indented(edge):
        while not rules or _continues(cursor, "|"):
            cursor.opening = cursor.index
            pattern = parse_pattern(cursor)
            guard = [_block(cursor)] if cursor.accept("when") else []
            cursor.expect("->")
            rules.append(Form("rule", pattern.location, [pattern, _block(cursor), *guard]))
    return rules
