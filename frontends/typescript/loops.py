"""Loops, labels, `break` and `continue`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from sutra.frontends.typescript import primitives
from sutra.frontends.typescript.assignments import assign, declare, destructure
from sutra.frontends.typescript.expressions import translate_condition
from sutra.frontends.typescript.nodes import binary
from sutra.frontends.typescript.state import BREAK, Rule, State
from sutra.frontends.typescript.statements import NO_VALUE, translate_declaration
from sutra.frontends.typescript.syntax import SCOPES, bound_names, descendants
from sutra.plugin import tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.scopes import uses

_LOOPS = ("for_statement", "for_in_statement", "while_statement", "do_statement")


def _break_statement(state: State, node: Syntax) -> tree.Node:
    label = node.child_by_field_name("label")
    return tree.Break(state.text(label) if label else state.locals.get(BREAK))


def _continue_statement(state: State, node: Syntax) -> tree.Node:
    label = node.child_by_field_name("label")
    return tree.Continue(state.text(label) if label else None)


def _labeled_statement(state: State, node: Syntax) -> tree.Node:
    body = state.field(node, "body")
    if body.type in _LOOPS:  # a loop takes the label itself
        return state.translate(body)
    return tree.Labelled(_label(state, body) or "", state.translate(body))


def _label(state: State, node: Syntax) -> str | None:
    parent = node.parent
    return state.text(state.field(parent, "label")) if parent and parent.type == "labeled_statement" else None


def _loop_body(state: State, node: Syntax) -> tree.Node:
    with state.scope():
        state.locals.pop(BREAK, None)
        return state.translate_field(node, "body")


def _while_statement(state: State, node: Syntax) -> tree.Node:
    condition = translate_condition(state, state.field(node, "condition"))
    return tree.Loop(condition, _loop_body(state, node), None, _label(state, node))


def _do_statement(state: State, node: Syntax) -> tree.Node:
    leave = tree.If(translate_condition(state, state.field(node, "condition")), NO_VALUE, tree.Break())
    return tree.Loop(None, _loop_body(state, node), leave, _label(state, node))


def _for_statement(state: State, node: Syntax) -> tree.Node:
    start, test, step = (node.child_by_field_name(name) for name in ("initializer", "condition", "increment"))
    assert start is not None
    is_declaration = start.type in ("lexical_declaration", "variable_declaration")
    names = bound_names(state, start) if start.type == "lexical_declaration" else []
    with state.scope(names):
        first = translate_declaration(state, start) if is_declaration else [state.translate(start)]
        condition = translate_condition(state, test) if test and test.type != "empty_statement" else None
        advance = state.translate(step) if step else None
        # Each tick has its own copy of a variable, which matters if a function captures it.
        copies = {name: f"{name}'" for name in _captured(state, names, state.field(node, "body"))}
        state.locals |= copies
        body = _loop_body(state, node)
        if uses(body).assigned & set(copies.values()):
            raise state.unsupported(node, "assigning to a loop's variable in a body that also captures it")
    body = tree.Block([*(tree.Let(copy, tree.Name(name)) for name, copy in copies.items()), body])
    return tree.Block([*first, tree.Loop(condition, body, advance, _label(state, node))])


def _captured(state: State, names: Sequence[str], body: Syntax) -> list[str]:
    """Those of `names` that stand in a function inside `body`."""
    code = "\n".join(state.text(each) for each in descendants(body, SCOPES) if each.type in SCOPES)
    return [name for name in names if re.search(rf"\b{re.escape(name)}\b", code)]


def _for_in_statement(state: State, node: Syntax) -> tree.Node:
    pattern, kind = state.field(node, "left"), node.child_by_field_name("kind")
    if any(each.type in ("await", "var") for each in node.children):
        raise state.unsupported(node, "'for await', or 'var' here,")
    items = state.translate_field(node, "right")
    if state.field(node, "operator").type == "in":
        items = tree.Call(tree.Name("Object.keys", library=True), [items])
    source, started, index = (tree.Name(tree.temporary()) for _ in range(3))
    with state.scope(bound_names(state, pattern) if kind else []):
        item = tree.Prim(primitives.item, [source, index])
        bind = destructure(state, pattern, item, declare if kind else assign)
        body = tree.Block([*bind, _loop_body(state, node)])
    more = binary("<", index, tree.Prim(primitives.size, [source, started]))
    loop = tree.Loop(more, body, tree.Assign(index.name, binary("+", index, tree.Literal(1.0))), _label(state, node))
    begin = tree.Let(started.name, tree.Prim(primitives.start, [source]))
    return tree.Block([tree.Let(source.name, items), begin, tree.Let(index.name, tree.Literal(0.0)), loop])


RULES: dict[str, Rule] = {
    "break_statement": _break_statement,
    "continue_statement": _continue_statement,
    "labeled_statement": _labeled_statement,
    "while_statement": _while_statement,
    "do_statement": _do_statement,
    "for_statement": _for_statement,
    "for_in_statement": _for_in_statement,
}
