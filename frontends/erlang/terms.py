"""Literals, variables, tuples, lists, binaries and maps."""

from __future__ import annotations

from collections.abc import Iterator

from sutra.frontends.erlang.macros import expand_macro, is_macro_argument
from sutra.frontends.erlang.state import Rule, State
from sutra.plugin import CompileError, escapes
from sutra.plugin.dynamic import maps, matching
from sutra.plugin.escapes import Escapes
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Literal, Name, Node, Prim
from sutra.plugin.types import CHAR, List

_ESCAPES = Escapes(
    escapes.c_letters("befnrtv") | {"s": " ", "d": "\x7f"},
    {
        r"x\{([0-9a-fA-F]{1,5})\}": escapes.hexadecimal,
        r"x([0-9a-fA-F]{2})": escapes.hexadecimal,
        r"([0-7]{1,3})": escapes.octal,
        r"\^(.)": lambda letter: chr(ord(letter) % 32),
    },
)


def unquote(state: State, node: Syntax) -> str:
    """The characters of a string, an atom or a char."""
    if node.type == "concatables":
        return "".join(unquote(state, part) for part in state.children(node))
    if node.type not in ("string", "atom", "char"):
        raise state.unsupported(node, "a macro next to a string")
    text = state.text(node)
    if text[0] == "$":
        text = text[1:]
    elif text[0] in "'\"":
        text = text[1:-1]
    return _ESCAPES.unescape(text)


def _integer(state: State, node: Syntax) -> Node:
    base, _, digits = state.text(node).rpartition("#")
    try:
        return Literal(int(digits, int(base or 10)))
    except ValueError:
        raise state.syntax_error(node) from None


def _float(state: State, node: Syntax) -> Node:
    if "#" in state.text(node):  # the grammar knows floats with a base, which OTP 25 does not
        raise state.syntax_error(node)
    return Literal(float(state.text(node)))


def _char(state: State, node: Syntax) -> Node:
    return Literal(ord(unquote(state, node)), CHAR)


def _atom(state: State, node: Syntax) -> Node:
    return matching.atom_or_bool(unquote(state, node))


def _string(state: State, node: Syntax) -> Node:
    text = unquote(state, node)
    return Literal(tuple(map(ord, text)), List(CHAR)) if text else matching.make_list([])


def _paren_expr(state: State, node: Syntax) -> Node:
    return state.translate_field(node, "expr")


def _var(state: State, node: Syntax) -> Node:
    if is_macro_argument(state, node):
        with expand_macro(state, node) as argument:
            return state.translate(argument)
    check_safe(state, node)
    if state.text(node) not in state.bound:
        raise CompileError(f"the variable '{state.text(node)}' is unbound", state.location(node))
    return Name(state.text(node))


def check_safe(state: State, node: Syntax) -> None:
    if state.text(node) in state.unsafe - state.bound:
        raise state.unsupported(node, f"using '{state.text(node)}' outside the part of an expression that binds it")


def _tuple(state: State, node: Syntax) -> Node:
    made = matching.make_tuple(state.translate_all(state.children(node)))
    return made if state.is_prelude else matching.data(made)


def list_items(state: State, node: Syntax) -> tuple[list[Syntax], Syntax | None]:
    items = state.children(node)
    if items and items[-1].type == "pipe":
        return [*items[:-1], state.field(items[-1], "lhs")], state.field(items[-1], "rhs")
    return items, None


def _list(state: State, node: Syntax) -> Node:
    items, tail = list_items(state, node)
    return matching.make_list(state.translate_all(items), tail and state.translate(tail))


def binary_segments(state: State, node: Syntax) -> Iterator[tuple[Syntax | str, str]]:
    """Each part of `<<...>>`, with "binary", "utf8" or "byte"."""
    for part in state.children(node):
        value, types = state.field(part, "element"), part.child_by_field_name("types")
        kind = state.text(types).strip("/ ") if types else "byte"
        if part.child_by_field_name("size") or kind not in ("binary", "utf8", "byte"):
            raise state.unsupported(part, "a segment other than a byte, utf8 or binary")
        if value.type == "string" and kind != "utf8" and not unquote(state, value).isascii():
            raise state.unsupported(part, "a binary that is not UTF-8")
        yield (unquote(state, value), "binary") if value.type == "string" else (value, kind)


def _binary(state: State, node: Syntax) -> Node:
    def part(value: Syntax | str) -> Node:
        return Literal(value) if isinstance(value, str) else state.translate(value)

    return matching.make_binary([(part(value), kind) for value, kind in binary_segments(state, node)])


def _entry(state: State, node: Syntax) -> list[Node]:
    return [state.translate_field(node, part) for part in ("key", "value")]


def _map_expr(state: State, node: Syntax) -> Node:
    return Prim(maps.make, [part for entry in state.fields(node, "fields") for part in _entry(state, entry)])


def _map_expr_update(state: State, node: Syntax) -> Node:
    result = state.translate_field(node, "expr")
    for entry in state.fields(node, "fields"):
        must_exist = any(child.type == ":=" for child in entry.children)
        result = Prim(maps.replace if must_exist else maps.put, [result, *_entry(state, entry)])
    return result


RULES: dict[str, Rule] = {
    "integer": _integer,
    "float": _float,
    "char": _char,
    "atom": _atom,
    "string": _string,
    "concatables": _string,
    "paren_expr": _paren_expr,
    "var": _var,
    "tuple": _tuple,
    "list": _list,
    "binary": _binary,
    "map_expr": _map_expr,
    "map_expr_update": _map_expr_update,
}
