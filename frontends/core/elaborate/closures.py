"""Function values: what they capture, and how names inside them are found."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from sutra.base.diagnostics import did_you_mean
from sutra.frontends.core.elaborate import aggregates, objects
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.scopes import Scope, Variable, uses
from sutra.frontends.core.model.types import Closure, Record, Ref
from sutra.frontends.core.model.values import Value, leaves_of, record_of, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_BOXED = "%captured"
"""The only name of a closure whose captured values are a record in a pool."""


def look_up(context: Context, name: str, scope: Scope, library: bool) -> Value:
    program, top_level = context.compilation.program, context.compilation.top_level
    if not library and (variable := scope.find(name)):
        return context.store.contents[variable.cell]
    calls_back = name not in program.library and name in program.functions
    if not library and (calls_back or not context.evaluator.in_library):
        if variable := scope.find(f"@{name}"):
            return context.store.contents[variable.cell]
        if (value := top_level.read(context, name)) is not None:
            return value
        if name in program.functions:
            context.compilation.call_graph.of_name(name)
            globals_ = _globals_reached(context, [name], scope)
            return _closures(context, [program.functions[name]], globals_, together=False, in_library=False)[0]
        if name in context.compilation.variables:
            what = "this value" if name.startswith("%") else f"'{name}'"
            raise context.error(f"{what} is used before its declaration has run")
    if name in program.library:
        context.compilation.call_graph.of_name(name, in_library=True)
        return Value(Closure((), program.library[name], in_library=True))
    known = [*program.functions, *context.compilation.variables, *context.names.values(), *program.library]
    raise context.error(f"unknown name '{name}'{did_you_mean(name, known)}")


def capture(context: Context, functions: Sequence[tree.Function], scope: Scope, together: bool) -> list[Value]:
    """A closure for each function. Those defined `together` can call each other, and capture the same names."""
    own = {function.name for function in functions} if together else set()
    free = {name: scope.find(name) for function in functions for name in uses(function).free if name not in own}
    variables = {name: variable for name, variable in free.items() if variable}
    if not context.evaluator.in_library:
        variables |= _globals_reached(context, [name for name in free if name not in variables], scope)
    return _closures(context, functions, variables, together, context.evaluator.in_library)


def _globals_reached(context: Context, names: Sequence[str], scope: Scope) -> dict[str, Variable]:
    """The top-level variables that are passed from call to call, rather than read as constants."""
    if not context.compilation.top_level.passes_variables:
        return {}
    found = {f"@{name}": scope.find(f"@{name}") for name in sorted(context.compilation.call_graph.variables(names))}
    return {name: variable for name, variable in found.items() if variable}


def _closures(
    context: Context,
    functions: Sequence[tree.Function],
    variables: dict[str, Variable],
    together: bool,
    in_library: bool,
) -> list[Value]:
    store = context.store
    store.referenced.update(variable.cell for variable in variables.values() if variable.mutable)
    values = [Value(Ref(v.cell)) if v.mutable else store.contents[v.cell] for v in variables.values()]
    shared = frozenset(name for name, variable in variables.items() if variable.mutable)
    names = tuple(variables)
    if context.language.boxes_closures and objects.must_box(context, functions[0], tuple_of(values).type):
        record = record_of("", dict(zip(names, values, strict=True)))
        names, values = (_BOXED,), [objects.box(context, record, functions[0])]
    types, group = tuple(value.type for value in values), tuple(functions) if together else ()
    return [
        Value(Closure(types, function, names, shared, group, in_library), leaves_of(values)) for function in functions
    ]


def enter(context: Context, callee: Value, closure: Closure, arguments: Sequence[Value]) -> Scope:
    """The scope of a closure's body: its captured names, its group and its parameters."""
    scope, evaluator = Scope(), context.evaluator
    names, captured = closure.names, callee
    if names == (_BOXED,):
        captured = aggregates.load(context, callee.parts[0])
        assert isinstance(captured.type, Record)
        names = captured.type.fields
    for name, value in zip(names, captured.parts, strict=True):
        if name in closure.shared and isinstance(value.type, Ref):
            scope.variables[name] = Variable(value.type.cell, True)
            context.names[value.type.cell] = name.removeprefix("@")
        else:
            evaluator.declare(scope, name, value)
    for function in closure.group:
        evaluator.declare(scope, function.name, callee.typed(replace(closure, function=function)))
    for param, argument in zip(closure.function.params, arguments, strict=True):
        evaluator.declare(scope, param.name, argument)
    return scope
