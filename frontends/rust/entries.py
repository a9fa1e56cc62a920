"""The functions that the host can call, under their plain names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sutra.frontends.rust import calls, host
from sutra.frontends.rust.annotations import Scope
from sutra.frontends.rust.instances import Instances
from sutra.frontends.rust.items import Function, Impl, Trait
from sutra.frontends.rust.solver import Solver
from sutra.frontends.rust.types import Ty, args_of, head, shallow
from sutra.plugin import CompileError, Context, Value, aggregates, tree
from sutra.plugin.host import is_linked
from sutra.plugin.types import UNIT, Type
from sutra.plugin.values import tuple_of


def add_entries(instances: Instances) -> list[str]:
    """Translate every function that is not generic, and give the names of those that the host is offered."""
    crate = instances.crate
    written = [f for f in crate.functions if f.body is not None and not isinstance(f.owner, Trait)]
    plain = {function: instances.instance(function, {}).name for function in written if not function.type_names}
    instances.translate_all()
    constants = [name for function, name in plain.items() if function.is_constant]
    offered = []
    for function in written:
        if function.is_constant or (function.key in instances.functions and plain.get(function) != function.key):
            continue
        entry = _entry(instances, function, [plain[function]] if function in plain else constants)
        if plain.get(function) == function.key and any(p.type and is_linked(p.type) for p in entry.params):
            entry = _converting(instances, function, entry)
        elif plain.get(function) == function.key:
            entry = replace(instances.functions[function.key], params=_typed(instances.functions[function.key], entry))
        instances.functions[function.key] = entry
        if not isinstance(function.owner, Impl) or function.owner.trait is None:
            offered.append(function.key)
    return offered


def _typed(function: tree.Function, entry: tree.Function) -> list[tree.Param]:
    return [tree.Param(own.name, other.type) for own, other in zip(function.params, entry.params, strict=True)]


def _converting(instances: Instances, function: Function, entry: tree.Function) -> tree.Function:
    """The function, which first makes the boxes of what the host passes. Its own calls pass it boxes already."""
    own, solver = instances.functions[function.key], Solver(instances.crate)
    lets = [
        tree.Let(
            param.name,
            tree.Prim(
                lambda context, value, type_=type_: host.receive(context, solver, value, type_), [tree.Name(param.name)]
            ),
        )
        for param, type_ in zip(own.params, _signature(solver, function)[1], strict=True)
    ]
    return replace(own, params=_typed(own, entry), body=tree.Block([*lets, own.body]))


def _signature(solver: Solver, function: Function) -> tuple[dict[str, Ty], list[Ty]]:
    given: dict[str, Ty] = {name: solver.fresh() for name in function.type_names}
    scope = Scope.of(solver, function, given)
    scope.require_bounds(function)
    return given, calls.signature(scope, function)[0]


def _converted_to(solver: Solver, param: Ty) -> Ty | None:
    """The `U` of a parameter that is any `AsRef<U>` or `Into<U>`. Every `U` is one."""
    found = (bound.arguments[0] for bound in solver.conversions if shallow(bound.subject) is shallow(param))
    return None if head(param) else next(found, None)


def _target(type_: Ty) -> Ty:
    return args_of(type_)[0] if head(type_) == "&mut" else type_


def _entry(instances: Instances, function: Function, mentions: Sequence[str]) -> tree.Function:
    """A function that takes the host's values for generic and `&mut` parameters.

    If the function returns nothing, this returns what it left behind its `&mut`s.
    """
    file = function.module.file
    names = [
        file.text(param.child_by_field_name("pattern") or (param.children or [param])[-1]) for param in function.params
    ]
    location = file.location(file.field(function.syntax, "name"))
    known: list[Type | None] = [UNIT] * len(names)

    def call(context: Context, *values: Value) -> Value:
        solver = Solver(instances.crate)
        solver.location = location
        given, params = _signature(solver, function)
        for param, type_, value in zip(params, known, values, strict=True):
            if type_ is None:
                solver.unify(_target(param), host.rust_type(context, value.type))
            elif (wanted := _converted_to(solver, param)) is not None:
                solver.unify(param, wanted)
        solver.finish()
        callee = instances.instance(function, given).name
        instances.translate_all()
        values = tuple(host.receive(context, solver, v, _target(p)) for p, v in zip(params, values, strict=True))
        arguments = [
            aggregates.new(context, v) if head(p) == "&mut" else v for p, v in zip(params, values, strict=True)
        ]
        result = context.call(context.function(callee), arguments)
        changed = [aggregates.load(context, a) for p, a in zip(params, arguments, strict=True) if head(p) == "&mut"]
        if result.type != UNIT or not changed:
            return result
        return changed[0] if len(changed) == 1 else tuple_of(changed)

    # Only the constants that an entry is seen to reach are evaluated.
    body: tree.Node = tree.Block(
        [
            tree.If(tree.Literal(False), tree.Block([tree.Name(name) for name in mentions])),
            tree.Prim(call, [tree.Name(name) for name in names]),
        ]
    )
    try:
        solver = Solver(instances.crate)
        known = [
            host.host_type(solver, _converted_to(solver, param) or _target(param))
            for param in _signature(solver, function)[1]
        ]
    except CompileError as error:
        body = tree.Invalid(error)
    return tree.Function(function.key, [*map(tree.Param, names, known)], body, location=location)
