"""What a symbol stands for, as a value and at the head of a call."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

from sutra.frontends.clojure import language
from sutra.frontends.clojure.state import Rule, State
from sutra.plugin import CompileError, did_you_mean, quantity
from sutra.plugin.dynamic import functions, matching
from sutra.plugin.dynamic.definitions import Definitions, builtin
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Call, Literal, Name, Node, Prim

_STATIC_FIELDS = {
    "Math/PI": math.pi,
    "Math/E": math.e,
    "Long/MAX_VALUE": 2**63 - 1,
    "Long/MIN_VALUE": -(2**63),
    "Integer/MAX_VALUE": 2**31 - 1,
    "Integer/MIN_VALUE": -(2**31),
}
_REASONS = {
    "a compiled program has no I/O; return the value instead": "println print prn printf slurp spit read-line",
    "a compiled program has no mutable state": "atom swap! reset! ref volatile! transient doseq dotimes while set!",
    "a compiled program has no threads": "future pmap promise agent deliver",
    "it is lazy": "lazy-seq lazy-cat repeatedly delay",
}


def _owner(state: State, node: Syntax, name: str) -> tuple[Definitions, str]:
    """Where a function is defined, and its full name there."""
    if name in state.refused:
        raise state.unsupported(node, state.refused[name])
    known = state.prelude.definitions.arities
    if name in state.definitions.arities and (state.starts.get(name, 0) <= node.start_byte or name not in known):
        return state.definitions, name
    space, slash, rest = name.partition("/")
    full = state.aliases.get(space + slash, space + slash) + rest if space else name
    full = full.removeprefix("clojure.core/").replace("clojure.math/", "Math/")
    if full in known:
        return state.prelude.definitions, full
    for reason, names in _REASONS.items():
        if name in names.split():
            raise state.unsupported(node, f"'{name}'", reason)
    if slash:
        raise state.unsupported(node, f"'{full}'", "it is not defined in this file")
    similar = did_you_mean(name, [*state.starts, *state.locals])
    raise CompileError(f"'{name}' is not defined, or not supported{similar}", state.location(node))


def _is_value(state: State, node: Syntax, name: str) -> bool:
    defined = name in state.constants and name not in state.refused and state.starts[name] <= node.start_byte
    return name in state.locals or defined


def _sym_lit(state: State, node: Syntax) -> Node:
    name = state.symbol(node)
    if _is_value(state, node, name):
        return Name(tree_name(name))
    if name in _STATIC_FIELDS:
        return Literal(_STATIC_FIELDS[name])
    owner, name = _owner(state, node, name)
    variadic = owner.arities.get(f"{name}&", {})
    keys = [*owner.arities[name].values(), *variadic.values()]
    return overloaded([Name(key, owner.library) for key in keys], bool(variadic))


def tree_name(name: str) -> str:
    """The core keeps `%` for its temporaries."""
    return f"argument {name[1:] or 1}" if name.startswith("%") else name


def overloaded(closures: Sequence[Node], variadic: bool) -> Node:
    if len(closures) == 1 and not variadic:
        return closures[0]
    return Prim(partial(functions.overloaded, variadic=variadic), closures)


def call_prelude(state: State, name: str, *arguments: Node) -> Node:
    return _call_arity(state.prelude.definitions, name, arguments) or matching.fail(name)


def _call_arity(owner: Definitions, name: str, arguments: Sequence[Node]) -> Node | None:
    if callee := owner.find(name, len(arguments)):
        return Call(callee, arguments)
    for count, key in owner.arities.get(f"{name}&", {}).items():
        if len(arguments) >= count - 1:
            rest = matching.make_list(arguments[count - 1 :])
            return Call(Name(key, owner.library), [*arguments[: count - 1], rest])
    return None


def translate_call(state: State, head: Syntax, arguments: Sequence[Node]) -> Node:
    name = state.symbol(head)
    if head.type == "kwd_lit" and len(arguments) in (1, 2):
        return call_prelude(state, "get", arguments[0], state.translate(head), *arguments[1:])
    if head.type != "sym_lit" or _is_value(state, head, name):
        return Prim(functions.call, [state.translate(head), *arguments])
    if name.startswith("prim/") and state.is_prelude:
        return Prim(language.PRIMITIVES[name.removeprefix("prim/")], arguments)
    if name.startswith("sutra/") and (found := builtin(name.removeprefix("sutra/").replace("-", "_"), arguments)):
        return found
    owner, full = _owner(state, head, name)
    if call := _call_arity(owner, full, arguments):
        return call
    what = f"'{name}' with {quantity(len(arguments), 'argument')}"
    if owner.library:
        raise state.unsupported(head, what)
    raise CompileError(f"there is no {what}", state.location(head))


RULES: dict[str, Rule] = {
    "sym_lit": _sym_lit,
}
