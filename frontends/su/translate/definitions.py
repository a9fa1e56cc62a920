"""A whole file: its functions, classes, loop declarations and top-level statements."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins import registry
from sutra.frontends.su.semantics.calls import Builtin
from sutra.frontends.su.semantics.types import A_VECTOR, ANY, Class, Method
from sutra.frontends.su.translate.expressions import translate_expression
from sutra.frontends.su.translate.loops import declared_loop
from sutra.frontends.su.translate.names import class_type, resolve_type
from sutra.frontends.su.translate.operands import check_count
from sutra.frontends.su.translate.routines import (
    declare_parameter,
    declare_parameters,
    is_new,
    routine_of,
    translate_body,
)
from sutra.frontends.su.translate.state import Origin, Routine, State, prim
from sutra.frontends.su.translate.statements import translate_statement
from sutra.frontends.su.vocabulary import LATER_FUNCTIONS, LATER_TYPES, OVERLOADABLE, TYPE_NAMES
from sutra.plugin import Diagnostics, did_you_mean, tree

_OPERAND_COUNTS = {"!": (1,), "+": (1, 2), "-": (1, 2)}
"""The other operators take two."""


def translate(items: Sequence[syntax.Item], diagnostics: Diagnostics, in_library: bool = False) -> State:
    """A name that outlives its loop must be declared before the loop. That shows only later, so it takes two goes."""
    leaked: set[Origin] = set()

    def attempt() -> State:
        state = State(diagnostics, leaked, in_library, translate_expression, translate_statement)
        _translate_items(state, items)
        return state

    first = attempt()
    return attempt() if leaked else first


def _operand_count(node: syntax.Function) -> int:
    return len(node.parameters) if node.static else len(node.parameters) + 1


def _method_key(node: syntax.Function) -> str:
    return f"{node.name}{_operand_count(node)}" if node.name in OVERLOADABLE else node.name


def _translate_items(state: State, items: Sequence[syntax.Item]) -> None:
    for item in items:
        _announce(state, item)
    classes = [item for item in items if isinstance(item, syntax.Class)]
    for node in classes:
        _announce_members(state, node, state.classes[node.name])
    for item in items:
        if isinstance(item, syntax.Statement):
            state.declaration = item.name if isinstance(item, syntax.Declaration) else ""
            state.statements([item])
    for item in items:
        if isinstance(item, syntax.Function):
            _define_function(state, item, item.name, None)
        elif isinstance(item, syntax.LoopDeclaration):
            _define_loop(state, item, item.name, None)
    for node in classes:
        for method in node.methods:
            _define_function(state, method, f"{node.name}.{_method_key(method)}", state.classes[node.name])
        for loop in node.loops:
            _define_loop(state, loop, f"{node.name}.{loop.name}", state.classes[node.name])
    for name in state.hidden:
        _alias(state, name)
    for variable in state.waiting:
        if not variable.assigned:
            state.error(f"'{variable.origin.name}' waits for a value, but is never assigned", variable.origin.node.at)


def _announce(state: State, item: syntax.Item) -> None:
    """Make a definition's name known, so that it can be used above the definition."""
    if isinstance(item, syntax.Function) and is_new(state, "function", item.name, item.name in state.functions, item):
        state.functions[item.name] = item
    elif isinstance(item, syntax.LoopDeclaration) and is_new(state, "loop", item.name, item.name in state.loops, item):
        state.loops[item.name] = item
    elif isinstance(item, syntax.Class) and is_new(state, "class", item.name, item.name in state.classes, item):
        name, parent = item.parent.name, None
        if name in TYPE_NAMES or name in LATER_TYPES:
            root = resolve_type(state, item.parent)
            parent = state.classes.get(name)
        elif parent := state.classes.get(name):
            root = parent.root
        else:
            root, hint = A_VECTOR, did_you_mean(name, [*TYPE_NAMES, *state.classes])
            state.error(f"'{name}' is neither a built-in type nor a class declared above{hint}", item.parent.at)
        state.classes[item.name] = Class(item.name, root, parent)


def _announce_members(state: State, node: syntax.Class, cls: Class) -> None:
    for field in node.fields:
        if cls.name in TYPE_NAMES:
            state.error(f"a field cannot be added to the built-in type '{cls.name}'", field.at)
        elif is_new(state, "field", field.name, field.name in cls.all_fields(), field):
            cls.fields[field.name] = resolve_type(state, field.type)
    for method in node.methods:
        key, operands = _method_key(method), _operand_count(method)
        if method.name in OVERLOADABLE and operands not in _OPERAND_COUNTS.get(method.name, (2,)):
            state.error(f"'{method.name}' cannot take {operands} operands, counting any 'this'", method.at)
        if is_new(state, "method", method.name, key in cls.methods, method):
            result = resolve_type(state, method.result, tuple(method.type_parameters))
            cls.methods[key] = Method(f"{cls.name}.{key}", len(method.parameters), result, method.static)
    for loop in node.loops:
        if is_new(state, "loop", loop.name, f"{cls.name}.{loop.name}" in state.loops, loop):
            state.loops[f"{cls.name}.{loop.name}"] = loop


def _define_function(state: State, node: syntax.Function, symbol: str, cls: Class | None) -> None:
    state.declaration, generics = symbol, tuple(node.type_parameters)
    result = resolve_type(state, node.result, generics)
    routine = Routine(result=result, is_method=cls is not None, cls=cls, generics=generics)
    with routine_of(state, routine, symbol, node) as function:
        if cls and not node.static:
            this = declare_parameter(state, function, node, "this", class_type(cls))
            routine.receiver = this if result.kind == "void" else None
        variables = declare_parameters(state, function, node.parameters)
        if node.body is not None:
            translate_body(state, node.body, f"'{node.name}'", node)
        elif builtin := _intrinsic(state, node):
            state.emit(prim(builtin.function, *(tree.Name(variable.symbol) for variable in variables)))
    state.definitions.setdefault(symbol, function)


def _alias(state: State, name: str) -> None:
    """The function again, under a name that no variable can hide."""
    original = state.definitions[name]
    params = [tree.Param(tree.temporary()) for _ in original.params]
    body = tree.Call(tree.Name(name), [tree.Name(param.name) for param in params])
    state.definitions[f"function {name}"] = replace(original, params=params, body=body)


def _intrinsic(state: State, node: syntax.Function) -> Builtin | None:
    builtin = registry.find(node.name)
    if node.name in LATER_FUNCTIONS:
        state.error(f"'{node.name}' is not supported", node.at)
    elif builtin is None:
        state.error(f"there is no builtin '{node.name}'{did_you_mean(node.name, registry.names())}", node.at)
    elif check_count(state, node.name, builtin.fewest, builtin.most, len(node.parameters), node):
        return builtin
    return None


def _define_loop(state: State, node: syntax.LoopDeclaration, key: str, cls: Class | None) -> None:
    state.declaration = key
    with routine_of(state, Routine(cls=cls), f"loop {key}", node) as function:
        first = declare_parameter(state, function, node, "this", class_type(cls)) if cls and not node.static else None
        if node.kind == "foreach_loop":
            assert isinstance(node.control, syntax.Name)
            if first:
                state.scope.variables[node.control.name] = replace(first)
            else:
                first = declare_parameter(state, function, node.control, node.control.name, ANY)
        declared_loop(state, node, first, declare_parameters(state, function, node.state))
    state.definitions.setdefault(function.name, function)
