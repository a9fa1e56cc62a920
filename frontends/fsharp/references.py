"""Using what a name is bound to, as a value or in a call."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from sutra.frontends.fsharp import primitives
from sutra.frontends.fsharp.annotations import conform
from sutra.frontends.fsharp.model import THIS, Annotation, Binding, Role
from sutra.frontends.fsharp.state import State
from sutra.plugin import Context, Value, aggregates, objects, tree, trees, types
from sutra.plugin.effects import Write


class Make(tree.Prim):
    """A primitive that makes a mutable object."""


def _construct(context: Context, *given: Value, binding: Binding, written: Sequence[Annotation]) -> Value:
    assert binding.case is not None
    assert binding.form is not None
    parts = given[0].parts if len(written) > 1 and type(given[0].type) is types.Tuple else list(given)
    if len(parts) != len(written):
        raise context.error(f"'{binding.case.name}' has {len(written)} fields, but got {len(parts)}")
    parts = list(map(partial(conform, context), parts, written))
    if binding.owner and binding.owner.recurs_in([binding.form]):
        parts = [objects.box(context, aggregates.make_tuple(context, *parts), binding.case)]
    return aggregates.construct(context, binding.case, *parts)


def call_prelude(state: State, name: str, *arguments: tree.Node) -> tree.Node:
    return call(state, state.output.prelude["value", name], arguments)


def _primitive_of(binding: Binding) -> tuple[Callable[..., Value], int] | None:
    """The primitive that a built-in or a union's case is, and how many arguments it takes."""
    if binding.role is not Role.CASE:
        return (binding.primitive, binding.arity) if binding.primitive else None
    assert binding.form is not None
    names = binding.owner.names if binding.owner else binding.names
    written = [Annotation.of(part.parts[0], names) if part.parts else Annotation() for part in binding.form.parts]
    return partial(_construct, binding=binding, written=written), min(len(written), 1)


def reference(state: State, binding: Binding) -> tree.Node:
    if found := _primitive_of(binding):
        _, arity = found
        if arity == 0:
            return call(state, binding, [])
        return trees.function_of(arity, partial(call, state, binding), binding.name)
    name = place_of(binding)
    if {"field", "mutable"} <= binding.flags:
        return call_prelude(state, "!", name)
    return tree.Call(name, []) if binding.role is Role.PROPERTY else name


def place_of(binding: Binding) -> tree.Node:
    """A class keeps a mutable variable in a `ref`, which its functions and members share."""
    if binding.role is Role.FIELD:
        return tree.with_key(primitives.field, tree.Name(THIS), f"%{binding.name}")
    return tree.Name(binding.name, binding.in_library)


def call(state: State, binding: Binding, arguments: Sequence[tree.Node]) -> tree.Node:
    if binding.error:
        return tree.Invalid(binding.error)
    primitive, arity = _primitive_of(binding) or (None, 0)
    if primitive and arity == len(arguments):
        if primitive in primitives.WRITERS:
            return Write(primitive, arguments)
        return Make(primitive, arguments) if primitive is primitives.make_array else tree.Prim(primitive, arguments)
    return tree.Call(reference(state, binding), arguments) if arguments else reference(state, binding)
