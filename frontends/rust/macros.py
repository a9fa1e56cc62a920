"""The standard macros that need no I/O."""

from __future__ import annotations

import re
from collections.abc import Sequence

from sutra.frontends.rust import calls, control, expressions, operators, types
from sutra.frontends.rust.body import Body, Rule, Typed
from sutra.frontends.rust.items import Function
from sutra.frontends.rust.syntax import to_bytes
from sutra.frontends.rust.types import BOOL, NEVER, STRING, UNIT, USIZE, Ty, args_of, head
from sutra.plugin import lists, patterns, printf, tree
from sutra.plugin.grammar import Syntax

_PANICS = {
    "panic": "explicit panic",
    "unreachable": "internal error: entered unreachable code",
    "todo": "not yet implemented",
    "unimplemented": "not implemented",
}
_ASSERTIONS = {"assert_eq": "==", "assert_ne": "!="}
_OUTPUT = ("print", "println", "eprint", "eprintln", "dbg")
_PIECE = re.compile(r"\{\{|\}\}|\{(\w*)\s*(?::([^}]*))?\}|[^{}]+|.", re.DOTALL)
_FORMAT = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<^>]))?(?P<plus>\+)?(?P<prefix>#)?(?P<zero>0(?!\$))?(?P<width>\w+\$|\d+)?"
    r"(?:\.(?P<places>\w+\$|\d+))?(?P<kind>[?boxX]?)"
)
_RADIXES = {"b": 2, "o": 8, "x": 16, "X": 16}


def _macro(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    file, tokens = body.file, node.children[-1]
    name = file.name(node, "macro").rpartition("::")[2].removeprefix("debug_")
    if name in body.crate.macros:
        raise body.unsupported(f"the macro '{name}!'", "'macro_rules!' is expanded only at the top of the file")
    if name in _OUTPUT:
        raise body.unsupported(f"'{name}!'", "a compiled program has no I/O; return the text instead")
    if name == "matches":
        return _matches(body, node, tokens)
    if name == "vec":
        made = expressions.array(body, file.as_array(tokens), expected)
        return Typed(types.vec(args_of(made.type)[0]), made.node)
    if name not in (*_PANICS, *_ASSERTIONS, "assert", "format", "write", "writeln"):
        raise body.unsupported(f"the macro '{name}!'")
    arguments = file.operands(file.as_array(tokens))
    if name in _PANICS:
        message = _message(body, arguments)
        return Typed(NEVER, tree.Fail(message if message and name == "panic" else _joined(_PANICS[name], message)))
    needed = 2 if name in (*_ASSERTIONS, "write") else 1
    if len(arguments) < needed:
        raise body.error(f"'{name}!' needs more arguments")
    if name == "format":
        return _format(body, arguments)
    if name in ("write", "writeln"):
        destination = body.infer(arguments[0])
        text = _format(body, arguments[1:]).node if arguments[1:] else tree.Literal("")
        line = tree.Prim(lists.concat, [text, tree.Literal("\n")]) if name == "writeln" else text
        return calls.call_method(body, destination, "write_str", [Typed(STRING, line)])
    if name == "assert":
        test = body.check(arguments[0], BOOL)
        message = _message(body, arguments[1:]) or f"assertion failed: {' '.join(file.text(arguments[0]).split())}"
    else:
        test = operators.comparison(body, _ASSERTIONS[name], *(body.infer(a).peeled() for a in arguments[:2]))
        message = _joined(f"assertion `left {_ASSERTIONS[name]} right` failed", _message(body, arguments[2:]))
    return Typed(UNIT, tree.If(test.node, tree.Literal(None), tree.Fail(message)))


def _joined(reason: str, message: str) -> str:
    return f"{reason}: {message}" if message else reason


def _message(body: Body, arguments: Sequence[Syntax]) -> str:
    """A panic's template. A compiled failure carries no values, so its `{}`s stay as they are written."""
    is_literal = arguments and arguments[0].type.endswith("string_literal")
    return body.file.string(arguments[0]) if is_literal else ""


def _matches(body: Body, node: Syntax, tokens: Syntax) -> Typed:
    commas = [token for token in tokens.children if token.type == ","]
    if not commas:
        raise body.error("'matches!' needs a value and a pattern")
    end = tokens.children[-2] if tokens.children[-2] in commas[1:] else tokens.children[-1]
    value = body.infer(body.file.operands(body.file.as_array(tokens, commas[0]))[0])
    cases = control.clauses(body, body.file.as_arm(node, commas[0], end), value.type, False, lambda: tree.Literal(True))
    return Typed(BOOL, patterns.match(value.node, cases, tree.Literal(False)))


def _format(body: Body, arguments: Sequence[Syntax]) -> Typed:
    if not arguments[0].type.endswith("string_literal"):
        raise body.file.unsupported(arguments[0], "a template that is not a string literal")
    statements: list[tree.Node] = []
    given: dict[str, Typed] = {}
    for index, argument in enumerate(arguments[1:]):
        is_named = argument.type == "assignment_expression"
        value = body.infer(body.file.field(argument, "right") if is_named else argument).peeled()
        name = tree.temporary()
        statements.append(tree.Let(name, value.node))
        given[str(index)] = Typed(value.type, tree.Name(name))
        if is_named:
            given[body.file.name(argument, "left")] = given[str(index)]

    def look_up(key: str) -> Typed:
        if key in given:
            return given[key]
        if key in body.locals:
            return calls.variable(body, key).peeled()
        if (found := body.scope.find([key], is_value=True)) and isinstance(found[0], Function):
            constant = calls.instantiate(body, found[0])
            return Typed(constant.result, constant.apply([]))
        raise body.error(f"the template has no argument '{key}'")

    pieces: list[tree.Node] = []
    position = 0
    for piece in _PIECE.finditer(body.file.string(arguments[0])):
        if piece[1] is None:
            pieces.append(tree.Literal(to_bytes(piece[0][0] if piece[0] in ("{{", "}}") else piece[0])))
            continue
        form = _FORMAT.fullmatch(piece[2] or "")
        if form is None or (form["kind"] == "?" and (form["prefix"] or form["width"])):
            raise body.unsupported(f"the format '{piece[0]}'")
        counts = {
            key: look_up(text[:-1]) if text.endswith("$") else _literal(int(text))
            for key in ("width", "places")
            if (text := form[key])
        }
        pieces.append(_formatted(body, look_up(piece[1] or str(position)), form, counts).node)
        if not piece[1]:
            position += 1
    return Typed(STRING, tree.Block([*statements, printf.join(pieces)]))


def _literal(value: int | str | bool) -> Typed:
    if isinstance(value, str | bool):
        return Typed(STRING if isinstance(value, str) else BOOL, tree.Literal(value))
    return Typed(USIZE, tree.Literal(value, types.INTEGERS["usize"].type))


def _formatted(body: Body, value: Typed, form: re.Match[str], counts: dict[str, Typed]) -> Typed:
    kind = form["kind"]
    prefix = f"0{kind.lower()}" if form["prefix"] and kind else ""
    if kind in _RADIXES:
        digits = "0123456789ABCDEF" if kind == "X" else "0123456789abcdef"[: _RADIXES[kind]]
        text = calls.call_library(body, "_in_base", value, _literal(digits), _literal(prefix))
    elif "places" in counts:
        text = calls.call_trait(body, "Precision", "_with_precision", value, counts["places"])
    else:
        text = calls.call_library(body, "_debug" if kind else "_display", value)
    if form["plus"]:
        text = calls.call_library(body, "_with_sign", text)
    if "width" not in counts and not form["plus"]:
        return text

    def is_number() -> tree.Node:
        if not types.is_number(value.type) and (form["plus"] or head(value.type) not in ("String", "char", "bool")):
            raise body.unsupported(f"a width or a sign in the format of {value.type}", "call 'to_string' first")
        return tree.Literal(types.is_number(value.type))

    how = [to_bytes(form["fill"] or " "), form["align"] or "", bool(form["zero"]), len(prefix)]
    width, numeric = counts.get("width", _literal(0)), Typed(BOOL, body.later(is_number))
    return calls.call_library(body, "_pad", text, width, numeric, *map(_literal, how))


RULES: dict[str, Rule] = {"macro_invocation": _macro}
