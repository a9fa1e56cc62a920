"""An expression in its place: as a condition, in a chain of operators, or converted to a declared type."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sutra.frontends.su import syntax
from sutra.frontends.su.semantics import calls, conversions, logic, views
from sutra.frontends.su.semantics.types import A_VECTOR, Declared, UseSite
from sutra.frontends.su.translate.names import is_special
from sutra.frontends.su.translate.state import State, prim
from sutra.plugin import Value, tree

_LINKS_PER_TREE = 64


def translate_condition(state: State, node: syntax.Expression) -> tree.Node:
    return prim(views.as_truth, state.expression(node), at=node.at)


def loop_operand(state: State, node: syntax.Expression) -> tree.Node:
    """An expression whose outermost `&&`, `||` and `!` are min, max and negation."""
    if isinstance(node, syntax.Unary) and node.operator == "!":
        return prim(calls.unary, loop_operand(state, node.operand), at=node.at, operator="!")
    if isinstance(node, syntax.Chain) and node.links[0].operator in ("&&", "||"):
        return translate_chain(node, partial(loop_operand, state), logic.connect_for_loop)
    return state.expression(node)


def translate_chain(
    node: syntax.Chain, operand: Callable[[syntax.Expression], tree.Node], apply: Callable[..., Value]
) -> tree.Node:
    value = operand(node.first)
    earlier: list[tree.Node] = []
    for count, link in enumerate(node.links, 1):
        value = prim(apply, value, operand(link.operand), at=link.at, operator=link.operator)
        if count % _LINKS_PER_TREE == 0:  # a long chain must not become a deep tree
            earlier.append(tree.Let(name := tree.temporary(), value))
            value = tree.Name(name)
    if apply is calls.binary and node.links[0].operator in ("&&", "||"):
        value = prim(lambda _, result: logic.note_chain(result, len(node.links) + 1), value)
    return tree.Block([*earlier, value]) if earlier else value


def site_of(state: State, node: syntax.Expression) -> UseSite:
    quiet = isinstance(node, syntax.Call) and is_special(state, node.callee, "unsafeOverride")
    signed = node.operand if isinstance(node, syntax.Unary) else node
    return UseSite(None if state.in_library else node.at, isinstance(signed, syntax.Constant), quiet)


def converted(state: State, node: syntax.Expression, declared: Declared) -> tree.Node:
    note_embedded(state, node, declared)
    return prim(conversions.convert, state.expression(node), declared=declared, site=site_of(state, node))


def note_embedded(state: State, node: syntax.Expression, declared: Declared) -> None:
    declared = declared.cls.root if declared.cls else declared
    if isinstance(node, syntax.Constant) and node.kind == "string" and declared == A_VECTOR:
        state.embedded.setdefault(str(node.value), node.at)
    elif isinstance(node, syntax.ListLiteral):
        for item in node.items:
            note_embedded(state, item, declared.argument(0) if declared.kind == "list" else declared)
    elif isinstance(node, syntax.MapLiteral):
        for key, value in zip(node.keys, node.values, strict=True):
            note_embedded(state, key, declared.argument(0))
            note_embedded(state, value, declared.argument(1))


def check_count(state: State, name: str, fewest: int, most: int | None, given: int, node: syntax.Node) -> bool:
    if message := calls.arity_error(f"'{name}'", fewest, most, given):
        state.error(message, node.at)
    return message is None
