"""What is written as a call: a special form, a function, a closure, or a field after a dot."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.elixir.clauses import guarded_clause, match_clauses
from sutra.frontends.elixir.forms import FORMS
from sutra.frontends.elixir.names import NO_PROCESSES, call_named, call_prelude
from sutra.frontends.elixir.state import Rule, State
from sutra.plugin.dynamic import functions, maps, matching
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Literal, Node, Prim

_REFUSED = {"receive": NO_PROCESSES, "quote": "", "unquote": ""}


def _call(state: State, node: Syntax) -> Node:
    return translate_call(state, node, [])


def translate_call(state: State, node: Syntax, first: Sequence[Node]) -> Node:
    """A call, with the arguments `first` before those that it has."""
    target = state.field(node, "target") if node.type == "call" else node
    name, given = state.text(target), state.arguments(node)
    if name in FORMS and node.type == "call":
        return FORMS[name](state, node, first)
    if name in _REFUSED:
        raise state.unsupported(node, f"'{name}'", _REFUSED[name])
    if name == "match?" and len(given) == 2:
        subject = state.translate(given[1])
        return match_clauses(subject, [guarded_clause(state, given[0], lambda: Literal(True))], Literal(False))
    if name in ("put_in", "update_in") and len(given) == 2 and not first:
        return call_prelude(state, f"Kernel.{name}", *_path(state, given[0]), state.translate(given[1]))
    arguments = [*first, *state.translate_all(given)]
    if target.type == "dot":
        return _call_dotted(state, node, target, arguments)
    return call_named(state, node, None, name, arguments)


def _call_dotted(state: State, node: Syntax, dot: Syntax, arguments: Sequence[Node]) -> Node:
    """`closure.(x)`, `Module.function(x)` or `map.key`."""
    left, right = state.field(dot, "left"), dot.child_by_field_name("right")
    if right is None:
        return Prim(functions.call, [state.translate(left), *arguments])
    if state.text(dot) == "Exception.message" and _overrides_message(state):
        raise state.unsupported(node, "Exception.message, where an exception defines message/1,")
    if module := state.module_name(left, state.module):
        return call_named(state, node, module, state.text(right), arguments)
    if arguments or state.child(node, "arguments"):
        raise state.unsupported(node, "calling a module that is chosen at run time")
    return Prim(maps.fetch, [state.translate(left), matching.atom_or_bool(state.text(right))])


def _overrides_message(state: State) -> bool:
    exceptions = [module for module in state.modules.values() if module.is_exception]
    return any(state.definitions.find(f"{module.name}.message", 1) for module in exceptions)


def _path(state: State, node: Syntax) -> tuple[Node, Node]:
    """The value and the keys of `value.a[b]`. A key after a dot must be there."""
    keys: list[Node] = []
    while node.type == "access_call" or (node.type == "call" and not state.child(node, "arguments")):
        target = state.field(node, "target")
        if node.type == "access_call":
            keys.insert(0, state.translate_field(node, "key"))
            node = target
        else:
            name = matching.atom_or_bool(state.text(state.field(target, "right")))
            keys.insert(0, call_prelude(state, "Access.key!", name))
            node = state.field(target, "left")
    return state.translate(node), matching.make_list(keys)


RULES: dict[str, Rule] = {
    "call": _call,
}
