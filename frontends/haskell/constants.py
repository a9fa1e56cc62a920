"""Literals as terms. A number has any type of its class, and is converted when that type is known."""

from __future__ import annotations

from sutra.frontends.haskell import literals, primitives, types
from sutra.frontends.haskell.model import Site, Term, term
from sutra.frontends.haskell.names import call_prelude
from sutra.frontends.haskell.state import State
from sutra.plugin import tree
from sutra.plugin import types as core
from sutra.plugin.grammar import Syntax


def translate_literal(state: State, node: Syntax, sign: int = 1) -> Term:
    node = state.children(node)[0] if node.type == "literal" else node
    text = state.text(node)
    try:
        if node.type == "integer":
            return _number(state, node, sign * literals.integer(text), "Num", "fromInteger")
        if node.type == "float":
            return _number(state, node, sign * float(text.replace("_", "")), "Fractional", "fromDouble_")
        value = literals.string(text)
    except (ValueError, OverflowError):
        raise state.syntax_error(node) from None
    if node.type == "char":
        return term(types.CHAR(), lambda _: tree.Literal(ord(value), core.CHAR))
    codes = tuple(map(ord, value))
    return term(types.applied(types.LIST, types.CHAR()), lambda _: tree.Literal(codes, core.List(core.CHAR)))


def _number(state: State, node: Syntax, value: int | float, class_: str, conversion: str) -> Term:
    head = types.INTEGER if isinstance(value, int) else types.DOUBLE
    converted = call_prelude(state, conversion, node, term(head(), lambda _: primitives.number(value, head)))
    type_ = state.fresh(class_)
    state.unify(node, converted.type, type_)

    def make(site: Site) -> tree.Node:
        wanted = site.ground(type_).head
        is_plain = wanted in (head, types.DOUBLE) or (wanted, head) == (types.INT, types.INTEGER)
        result = primitives.number(value, wanted) if is_plain else converted(site)
        result.location = state.place(node)
        return result

    return term(type_, make)
