"""Calls of functions, builtins, methods and loops, and `new`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins import probability, registry
from sutra.frontends.su.semantics import calls, conversions, views
from sutra.frontends.su.semantics.calls import Builtin, MethodCall
from sutra.frontends.su.semantics.types import A_VECTOR, Class, UseSite, object_of
from sutra.frontends.su.translate.names import (
    class_named,
    declared_type,
    find_builtin,
    is_special,
    report_unknown,
    resolve_type,
)
from sutra.frontends.su.translate.operands import check_count, converted, note_embedded, site_of
from sutra.frontends.su.translate.state import State, prim
from sutra.frontends.su.vocabulary import TYPE_NAMES
from sutra.plugin import Context, Value, aggregates, did_you_mean, tree

VOID_BUILTINS = ("add", "Add")
_SPECIAL_FORMS = ("unsafeCast", "unsafeOverride")


class LoopResult(NamedTuple):
    last: tree.Node
    """The tuple of the last state. For the loop of an instance, that comes first."""
    arguments: Sequence[syntax.Expression]
    """What each item of the tuple started as."""


def _call(context: Context, callee: Value, *arguments: Value, sites: Sequence[UseSite]) -> Value:
    return calls.call(context, callee, arguments, sites)


def _new_object(context: Context, *values: Value, cls: Class) -> Value:
    return object_of(cls, cls.root, dict(zip(cls.fields, values, strict=True)))


def translate_call(state: State, node: syntax.Call) -> tree.Node:
    for type_ in node.type_arguments:
        resolve_type(state, type_)
    callee = node.callee
    if isinstance(callee, syntax.Member) and class_named(state, callee.receiver) is None:
        if isinstance(name := callee.receiver, syntax.Name) and not state.find(name.name):
            known = [*state.visible(), *registry.MEMBERS]
            return report_unknown(state, name.name, name.at, "name", known)
        receiver = state.expression(callee.receiver)
        method = method_call(state, callee, node.arguments)
        return prim(method.value, receiver, *map(state.expression, node.arguments), at=callee.at)
    if special := _special_form(state, node) or _seeded_call(state, node) or _query(state, node):
        return special
    _check_arguments(state, node)
    return _invoke(state, state.expression(callee), node.arguments, node)


def _invoke(state: State, callee: tree.Node, arguments: Sequence[syntax.Expression], node: syntax.Node) -> tree.Node:
    sites = [site_of(state, argument) for argument in arguments]
    return prim(_call, callee, *map(state.expression, arguments), at=node.at, sites=sites)


def _check_arguments(state: State, node: syntax.Call) -> None:
    """Check the count, and note embedded literals, where the callee is known by name."""
    callee, given = node.callee, len(node.arguments)
    builtin: Builtin | None = None
    if isinstance(callee, syntax.Member) and (owner := class_named(state, callee.receiver)):
        if owner in state.classes and (method := state.classes[owner].all_methods().get(callee.name)):
            count = method.arity if method.static else method.arity + 1
            check_count(state, f"{owner}.{callee.name}", count, count, given, node)
            return
        builtin = registry.find(callee.name, owner)
    elif isinstance(callee, syntax.TopLevelName) or (isinstance(callee, syntax.Name) and not state.find(callee.name)):
        function = None if state.routine.is_method else state.functions.get(callee.name)
        if function is None or function.body is None:
            builtin = find_builtin(state, callee.name)
        elif check_count(state, callee.name, len(function.parameters), len(function.parameters), given, node):
            for argument, parameter in zip(node.arguments, function.parameters, strict=True):
                note_embedded(state, argument, resolve_type(state, parameter.type, tuple(function.type_parameters)))
    if builtin and check_count(state, builtin.name, builtin.fewest, builtin.most, given, node) and builtin.embeds:
        for argument in node.arguments:
            note_embedded(state, argument, A_VECTOR)


def _special_form(state: State, node: syntax.Call) -> tree.Node | None:
    """The builtins that need more than their arguments' values."""
    name = next((name for name in _SPECIAL_FORMS if is_special(state, node.callee, name)), None)
    if name is None:
        return None
    arguments = [state.expression(argument) for argument in node.arguments]
    if not check_count(state, name, 1, 1, len(arguments), node) or name == "unsafeOverride":
        return tree.Block(arguments)
    if len(node.type_arguments) != 1:
        return state.error("'unsafeCast' needs the new type: write 'unsafeCast<T>(x)'", node.at)
    return prim(conversions.relabel, arguments[0], at=node.at, declared=resolve_type(state, node.type_arguments[0]))


def _seeded_call(state: State, node: syntax.Call) -> tree.Node | None:
    """A random builtin, whose key is the enclosing declaration and the call's ordinal in it."""
    name = next((name for name in registry.SEEDED if is_special(state, node.callee, name)), None)
    if name is None:
        return None
    builtin = registry.SEEDED[name]
    arguments = [state.expression(argument) for argument in node.arguments]
    if not check_count(state, name, builtin.fewest, builtin.most, len(arguments), node):
        return tree.Block(arguments)
    state.draws[state.declaration] += 1
    return prim(builtin.function, *arguments, at=node.at, key=f"{state.declaration}#{state.draws[state.declaration]}")


def _query(state: State, node: syntax.Call) -> tree.Node | None:
    """A query evaluates its first argument itself, in each of its worlds."""
    if (name := next((name for name in probability.QUERIES if is_special(state, node.callee, name)), None)) is None:
        return None
    arguments, count = [state.expression(argument) for argument in node.arguments], probability.QUERIES[name][1]
    if not check_count(state, name, count, count, len(arguments), node):
        return tree.Block(arguments)
    function = tree.Function(name, [], arguments[0], location=node.at)
    return prim(probability.ask, function, *arguments[1:], at=node.at, name=name)


def method_call(state: State, node: syntax.Member, arguments: Sequence[syntax.Expression]) -> MethodCall:
    name, builtin = node.name, registry.find_method(node.name)
    extensions = {name: cls for name, cls in state.classes.items() if name in TYPE_NAMES}
    cls = declared_type(state, node.receiver).cls
    classes = [*extensions.values(), cls] if cls else state.classes.values()
    methods = {name: method for each in classes for name, method in each.all_methods().items()}
    if name not in methods and builtin is None:
        what = f"'{cls.name}' has no method" if cls else "unknown method"
        known = [*methods, *registry.names("String"), "Add", "add", "item"]
        state.error(f"{what} '{name}'{did_you_mean(name, known)}", node.at)
    elif cls and name in methods:
        check_count(state, name, *methods[name].counts_on_receiver(), len(arguments), node)
    return MethodCall(name, [site_of(state, a) for a in arguments], extensions, builtin, name in VOID_BUILTINS)


def translate_new(state: State, node: syntax.New) -> tree.Node:
    name, given = node.type.name, len(node.arguments)
    if name in TYPE_NAMES and check_count(state, f"new {name}", 0, 0, given, node):
        return prim(views.zero_of, at=node.at, declared=resolve_type(state, node.type))
    if name in state.classes and name not in TYPE_NAMES:
        cls = state.classes[name]
        if check_count(state, f"new {name}", len(cls.fields), len(cls.fields), given, node):
            fields = zip(node.arguments, cls.fields.values(), strict=True)
            values = [converted(state, argument, declared) for argument, declared in fields]
            return prim(_new_object, *values, at=node.at, cls=cls)
    elif name not in TYPE_NAMES:
        report_unknown(state, name, node.at, "class", [])
    return tree.Block([state.expression(argument) for argument in node.arguments])


def _find_loop(state: State, node: syntax.LoopCall) -> tuple[str, syntax.LoopDeclaration] | None:
    """The loop that a call names, if the call gives it the right number of arguments."""
    cls = state.classes.get(node.owner) if node.owner else state.routine.cls
    keys = [f"{each.name}.{node.name}" for each in (cls.lineage() if cls else ())]
    if not node.owner and not state.routine.is_method:
        keys.append(node.name)
    if (key := next((key for key in keys if key in state.loops), None)) is None:
        written = f"{node.owner}.{node.name}" if node.owner else node.name
        if written in state.loops:
            state.error(f"a method cannot use the top-level '{written}'; declare the loop in the class", node.at)
        else:
            state.error(f"unknown loop '{written}'{did_you_mean(written, state.loops)}", node.at)
        return None
    count = len(state.loops[key].state) + 1
    return (key, state.loops[key]) if check_count(state, key, count, count, len(node.state) + 1, node) else None


def loop_call(state: State, node: syntax.LoopCall, by_reference: bool = False) -> LoopResult | None:
    """The call of a declared loop, or None after an error."""
    if (found := _find_loop(state, node)) is None:
        for argument in (node.control, *node.state):
            state.expression(argument)
        return None
    key, loop = found
    on_instance = "." in key and not loop.static
    if on_instance and not by_reference:
        state.error(f"'{key}' is not static, so only the by-reference form applies: 'loop {key}(o, ...);'", node.at)
        return None
    if on_instance or loop.kind == "foreach_loop":
        arguments = [node.control, *node.state]
    else:
        state.expression(node.control)  # only checked: the declaration has its own condition or count
        arguments = node.state
    last = _invoke(state, tree.Name(f"loop {key}"), arguments, node)
    return LoopResult(last, arguments if on_instance else node.state)


def loop_value(state: State, node: syntax.LoopCall) -> tree.Node:
    if (found := loop_call(state, node)) is None:
        return tree.Literal(None)
    if len(node.state) != 1:
        message = "a loop used as a value needs exactly one state parameter; unpack it: '(a, b) = loop ...;'"
        return state.error(message, node.at)
    return prim(aggregates.item, found.last, position=0)
