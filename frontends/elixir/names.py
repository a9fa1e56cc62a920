"""Which function a name in a call means: the file's, the prelude's, an operator or one of Sutra's builtins."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.elixir.state import State
from sutra.plugin import CompileError, did_you_mean, operators
from sutra.plugin.dynamic.definitions import builtin
from sutra.plugin.dynamic.primitives import PRIMITIVES
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Call, Node, Prim

_OPERATORS = {**operators.NAMES, **operators.ORDERINGS, "/": "divide", "==": "equal", "===": "same"}
_OPERATORS |= {"++": "concat", "<>": "text_concat"}
NO_PROCESSES = "a compiled program has no processes"
_REASONS = {
    "a compiled program has no I/O; return the value instead": ("IO", "File", "Logger", "System", ":io", "dbg"),
    NO_PROCESSES: ("Process", "Task", "Agent", "GenServer", "spawn", "spawn_link", "send", "self"),
    "streams are lazy; use Enum": ("Stream",),
}


def call_prelude(state: State, name: str, *arguments: Node) -> Node:
    callee = state.prelude.definitions.find(name, len(arguments))
    assert callee is not None, name
    return Call(callee, arguments)


def call_named(state: State, node: Syntax, module: str | None, name: str, arguments: Sequence[Node]) -> Node:
    """`module.name(arguments)`. With no module, the function may be imported."""
    if module == ":prim" and state.is_prelude:
        return Prim(PRIMITIVES[name], arguments)
    searched = [module] if module else [state.module.name, *state.module.imports, "Kernel"]
    for candidate in searched:
        owner = state if candidate in state.modules else state.prelude
        if callee := owner.definitions.find(f"{candidate}.{name}", len(arguments)):
            return Call(callee, arguments)
    if module in (None, "Kernel") and name in _OPERATORS and len(arguments) == 2:
        return Prim(PRIMITIVES[_OPERATORS[name]], arguments)
    if module == "Sutra" and (found := builtin(name, arguments)):
        return found
    if any(name in state.modules[candidate].macros for candidate in searched if candidate in state.modules):
        raise state.unsupported(node, f"the macro '{_qualified(module, name)}'")
    raise _undefined(state, node, module, name, len(arguments))


def _qualified(module: str | None, name: str) -> str:
    return f"{module}.{name}" if module else name


def _undefined(state: State, node: Syntax, module: str | None, name: str, count: int) -> CompileError:
    function = f"'{_qualified(module, name)}/{count}'"
    for reason, names in _REASONS.items():
        if (module or name) in names:
            return state.unsupported(node, function, reason)
    if module and module not in state.modules:
        reason = "" if module in state.prelude.modules else f"{module} is not defined in this file"
        return state.unsupported(node, function, reason)
    known = [key.rpartition(".")[2] for key in state.definitions.arities] + sorted(state.bound)
    what = f"name '{name}'" if node.type == "identifier" and not count else f"function {function}"
    return CompileError(f"the {what} is not defined, or not supported{did_you_mean(name, known)}", state.location(node))
