"""Literals, and quoted data."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from sutra.frontends.clojure import language
from sutra.frontends.clojure.names import call_prelude
from sutra.frontends.clojure.state import Rule, State
from sutra.plugin import escapes
from sutra.plugin.dynamic import kinds, maps, matching
from sutra.plugin.escapes import Escapes
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Literal, Node, Prim

_CHARACTERS = {"newline": "\n", "space": " ", "tab": "\t", "return": "\r", "backspace": "\b", "formfeed": "\f"}
_ESCAPES = Escapes(
    escapes.c_letters("bfnrt") | {'"': '"', "\\": "\\"},
    {r"u([\da-fA-F]{4})": escapes.hexadecimal, r"([0-7]{1,3})": escapes.octal},
    escapes.refuse,
)
_INTEGER = r"(?P<sign>[-+]?)(?:0x(?P<hex>[\da-f]+)|0(?P<octal>[0-7]+)|(?P<radix>\d+)r(?P<digits>\w+)|(?P<decimal>\d+))"


def _num_lit(state: State, node: Syntax) -> Node:
    text = state.text(node).lower()
    if found := re.fullmatch(_INTEGER, text):
        try:
            return Literal(_integer(found))
        except ValueError:
            raise state.syntax_error(node) from None
    if text[-1] in "nm" or "/" in text:
        raise state.unsupported(node, "a ratio" if "/" in text else "a BigInt or a BigDecimal")
    return Literal(float(text))


def _integer(found: re.Match[str]) -> int:
    for group, base in (("hex", 16), ("octal", 8), ("decimal", 10)):
        if found[group]:
            return int(found["sign"] + found[group], base)
    return int(found["sign"] + found["digits"], int(found["radix"]))


def _sym_val_lit(state: State, node: Syntax) -> Node:
    return Literal({"##Inf": math.inf, "##-Inf": -math.inf}.get(state.text(node), math.nan))


def _str_lit(state: State, node: Syntax) -> Node:
    try:
        text = _ESCAPES.unescape(state.text(node)[1:-1])
    except ValueError:
        raise state.syntax_error(node) from None
    if any(char >= "\U00010000" or "\ud800" <= char <= "\udfff" for char in text):
        raise state.unsupported(node, language.WIDE)
    return Literal(text)


def _regex_lit(state: State, node: Syntax) -> Node:
    return call_prelude(state, "re-pattern", Literal(state.text(node)[2:-1]))


def _char_lit(state: State, node: Syntax) -> Node:
    text = state.text(node)[1:]
    if len(text) > 1 and text not in _CHARACTERS:
        return Literal(int(text[1:], 16 if text[0] == "u" else 8), kinds.CHARACTER)
    return Literal(ord(_CHARACTERS.get(text, text)), kinds.CHARACTER)


def _bool_lit(state: State, node: Syntax) -> Node:
    return Literal(state.text(node) == "true")


def _nil_lit(state: State, node: Syntax) -> Node:
    return matching.nil()


def _kwd_lit(state: State, node: Syntax) -> Node:
    if "/" in state.text(node)[2:] or state.text(node).startswith("::"):
        raise state.unsupported(node, "a keyword with a namespace")
    return matching.atom(state.text(node))


def _collection(state: State, node: Syntax) -> Node:
    return _make_collection(state, node, state.translate_all(state.items(node)))


def _make_collection(state: State, node: Syntax, parts: Sequence[Node]) -> Node:
    if node.type == "map_lit":
        if len(parts) % 2:
            raise state.syntax_error(node)
        made = Prim(maps.make, parts)
        known = all(key.type == "kwd_lit" for key in state.items(node)[::2])
        return made if known else call_prelude(state, "without-duplicates", made, Literal(len(parts) // 2))
    vector = matching.make_list(parts)
    if node.type == "vec_lit":
        return vector if state.is_prelude else matching.data(vector)
    return call_prelude(state, "set" if node.type == "set_lit" else "as-seq", vector)


def translate_quoted(state: State, node: Syntax) -> Node:
    if node.type in ("sym_lit", "quoting_lit", "anon_fn_lit"):
        raise state.unsupported(node, "a symbol as a value")
    if state.items(node) or node.type == "list_lit":
        return _make_collection(state, node, [translate_quoted(state, item) for item in state.items(node)])
    return state.translate(node)


def _quoting_lit(state: State, node: Syntax) -> Node:
    return translate_quoted(state, state.field(node, "value"))


RULES: dict[str, Rule] = {
    "num_lit": _num_lit,
    "sym_val_lit": _sym_val_lit,
    "str_lit": _str_lit,
    "regex_lit": _regex_lit,
    "char_lit": _char_lit,
    "bool_lit": _bool_lit,
    "nil_lit": _nil_lit,
    "kwd_lit": _kwd_lit,
    "vec_lit": _collection,
    "map_lit": _collection,
    "set_lit": _collection,
    "quoting_lit": _quoting_lit,
}
