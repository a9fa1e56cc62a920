"""What the host sees: an entry for each top-level name, and the types of its parameters."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial, reduce

from sutra.frontends.ocaml import inference, primitives
from sutra.frontends.ocaml.environment import Binding, Names
from sutra.plugin import (
    CompileError,
    Context,
    Shape,
    Value,
    aggregates,
    comparison,
    lists,
    objects,
    text,
    tree,
    types,
    unification,
)
from sutra.plugin.choices import ChoosesFunctions
from sutra.plugin.integers import choose
from sutra.plugin.limits import AMPLE_CAPACITY
from sutra.plugin.unification import Applied, Type
from sutra.plugin.values import tuple_of

_LEAVES: dict[unification.Declaration | None, types.Type] = {
    **primitives.INTEGERS,
    inference.FLOAT.head: types.NUMBER,
    inference.BOOL.head: types.BOOL,
    inference.CHAR.head: types.CHAR,
    inference.STRING.head: types.TEXT,
    inference.BYTES.head: types.TEXT,
    inference.UNIT.head: types.UNIT,
    inference.VECTOR.head: types.VECTOR,
}
_ABSTRACT = "_sealed"
"""The field that marks a type of the prelude whose layout is not OCaml's, and so must not show."""


class OCaml(ChoosesFunctions):
    curried = True
    capacity = AMPLE_CAPACITY

    def shape(self, type_: types.Type) -> Shape | None:
        integer = next((width for width in primitives.WIDTHS.values() if width.type == type_), None)
        return integer.shape if integer else "bytes" if type_ == types.TEXT else None

    def type_of(self, shape: Shape) -> types.Type | None:
        return types.INT if shape == primitives.WIDTHS[63].shape else None

    def present(self, context: Context, value: Value) -> Value:
        if _is_abstract(value.type):
            raise context.unsupported(
                "returning a table, map, set, queue or buffer", "convert it to a list or a string"
            )
        return value

    def three_way(self, context: Context, a: Value, b: Value) -> Value | None:
        """Arrays compare by length first."""
        x, y = aggregates.plain(context, a), aggregates.plain(context, b)
        if _is_abstract(x.type):
            raise context.unsupported("comparing tables, maps, sets, queues or buffers", "use the module's 'equal'")
        if not (isinstance(a.type, types.Ref) and isinstance(x.type, types.List | types.Items)):
            return None
        by_length = comparison.three_way(context, lists.length(context, x), lists.length(context, y))
        return choose(context, context.compare("eq", by_length, 0), comparison.three_way(context, x, y), by_length)


def _is_abstract(type_: types.Type) -> bool:
    return isinstance(type_, types.Record) and _ABSTRACT in type_.fields


def values_of(names: Names, prefix: str = "") -> Iterator[tuple[str, Binding]]:
    """The program's own values that are in view at its end, by their full names."""
    for (namespace, name), item in names.items():
        if namespace == "value" and not item.in_library and item.pending is None and item.inline is None:
            yield prefix + name, item
        elif namespace == "module" and not item.in_library:
            try:
                inner = item.names()
            except CompileError:
                continue
            yield from values_of(inner, f"{prefix}{name}.")


def is_function(binding: Binding) -> bool:
    return unification.head_of(binding.type) is unification.ARROW


def entry(name: str, binding: Binding) -> tree.Function:
    """The host passes every argument by position, but for `()` and optional ones, which take their defaults."""
    params: list[tree.Param] = []
    arguments: list[tree.Node] = []
    written = iter(binding.parameters)
    for label, type_ in unification.parameters_of(binding.type)[0]:
        param = next(written, None) or label or "arg"
        if label.startswith("?") or unification.head_of(type_) is inference.UNIT.head:
            arguments.append(primitives.none() if label.startswith("?") else tree.Literal(None))
            continue
        if name == "main" and param == "arg" and isinstance(unification.resolve(type_), unification.Variable):
            arguments.append(tree.Literal(None))  # `let main _ = ...`
            continue
        while any(param == other.name for other in params):
            param += str(len(params) + 1)
        params.append(tree.Param(param, _host_type(type_)))
        arguments.append(tree.with_key(_receive, tree.Name(param), type_))
    body = tree.Call(binding.reference(), arguments) if arguments else binding.reference()
    return tree.Function(name, params, body, location=binding.location)


def _host_type(type_: Type) -> types.Type | None:
    """None where the argument must tell."""
    try:
        return _known_type(type_)
    except LookupError:
        return None


def _known_type(type_: Type) -> types.Type:
    if not isinstance(whole := unification.resolve(type_), Applied) or whole.head.recursive:
        raise LookupError
    head = whole.head
    if head in (inference.LIST, inference.ARRAY):
        return types.List(_known_type(whole.arguments[0]))
    if head is inference.TUPLE:
        return types.Tuple(tuple(map(_known_type, whole.arguments)))
    if head.fields and _ABSTRACT not in head.fields:
        fields = tuple(_known_type(unification.inside(whole, part)) for part in head.fields.values())
        return types.Record(fields, head.name, tuple(head.fields))
    if constructors := head.constructors.values():
        payloads = [tuple(_known_type(unification.inside(whole, part)) for part in c.payload) for c in constructors]
        return types.Variant(tuple(c.case for c in constructors), tuple(map(types.Tuple, payloads)))
    return _LEAVES[head]


def _receive(context: Context, value: Value, type_: Type) -> Value:
    """A host value as an OCaml value of `type_`. Where the type is generic, its form is only the host's guess."""
    if not isinstance(whole := unification.resolve(type_), Applied):
        return value
    head, found = whole.head, value.type
    if head.recursive or _ABSTRACT in head.fields or head is unification.ARROW:
        raise context.unsupported(f"an argument of type {inference.show(whole)} from the host")
    if head in _LEAVES:
        value = _receive_leaf(context, value, whole)
        return objects.new(context, value) if head.mutable else value
    if head in (inference.LIST, inference.ARRAY) and (isinstance(found, types.List) or type(found) is types.Tuple):
        convert = partial(_receive, context, type_=whole.arguments[0])
        if not isinstance(found, types.List):
            value = lists.make(context, *map(convert, value.parts))
        elif not _is_ready(found.element, whole.arguments[0]):
            value = lists.map_items(context, convert, value)
        return objects.new(context, value) if head.mutable else value
    if head is inference.TUPLE and isinstance(found, types.List):  # JSON has only arrays
        count = len(whole.arguments)
        context.fail_if(
            context.compare("ne", lists.length(context, value), count), f"expected a tuple of {count} items"
        )
        value = tuple_of([lists.get_unchecked(context, value, context.literal(i)) for i in range(count)])
    if head is inference.TUPLE and type(value.type) is types.Tuple and len(value.parts) == len(whole.arguments):
        return tuple_of(list(map(partial(_receive, context), value.parts, whole.arguments)))
    if head.fields and isinstance(found, types.Record) and set(found.fields) == set(head.fields):
        parts = [
            _receive(context, aggregates.field(context, value, n), unification.inside(whole, t))
            for n, t in head.fields.items()
        ]
        return primitives.make_record(context, *parts, declaration=head)
    if head.constructors and (variant := _receive_variant(context, value, whole)) is not None:
        return variant
    raise context.error(f"expected an argument of type {inference.show(whole)}, got {found}")


def _is_ready(found: types.Type, type_: Type) -> bool:
    """Whether a host value needs no conversion, which saves a loop over a list."""
    if isinstance(whole := unification.resolve(type_), unification.Variable):
        return True
    if whole.head in (inference.LIST, inference.TUPLE):
        alike = type(found) is (types.List if whole.head is inference.LIST else types.Tuple)
        return alike and len(found.parts) == len(whole.arguments) and all(map(_is_ready, found.parts, whole.arguments))
    named = unification.declarations_in([whole])
    return found == _host_type(whole) and not any(each.mutable or each is inference.CHAR.head for each in named)


def _receive_leaf(context: Context, value: Value, type_: Applied) -> Value:
    wanted = _LEAVES[type_.head]
    if (value.type, wanted) == (types.INT, types.NUMBER):
        return context.coerce(value, wanted)
    if (value.type, wanted) == (types.TEXT, types.CHAR):
        context.fail_if(context.compare("ne", lists.length(context, value), 1), "expected one character")
        value = lists.get_unchecked(context, text.to_chars(context, value), context.literal(0))
    if value.type.leaves != wanted.leaves:
        raise context.error(f"expected an argument of type {inference.show(type_)}, got {value.type}")
    if wanted == types.CHAR:
        context.fail_if(context.compare("gt", value, 255), "a char is one byte")
    return value.typed(wanted)


def _receive_variant(context: Context, value: Value, whole: Applied) -> Value | None:
    constructors, found = whole.head.constructors, value.type

    def payload(given: Value, name: str) -> Value:
        parts = [unification.inside(whole, part) for part in constructors[name].payload]
        return _receive(context, given, inference.TUPLE(*parts))

    if isinstance(found, types.Variant):
        return value.with_parts([payload(part, case.name) for case, part in zip(found.cases, value.parts, strict=True)])
    if isinstance(found, types.Record) and len(found.fields) == 1 and (name := found.fields[0]) in constructors:
        given = tuple_of(value.parts) if len(constructors[name].payload) == 1 else value.parts[0]
        return aggregates.construct(context, constructors[name].case, *payload(given, name).parts)
    if found == types.UNIT and whole.head is inference.OPTION:
        return aggregates.construct(context, constructors["None"].case)
    cases = tuple(constructor.case for constructor in constructors.values() if not constructor.payload)
    if found != types.TEXT or not cases:
        return None
    tests = [(context.compare("eq", value, context.literal(case.name)), context.literal(case.tag)) for case in cases]
    tag = reduce(lambda rest, test: choose(context, test[0], test[1], rest), tests, context.literal(-1))
    context.fail_if(context.compare("lt", tag, 0), f"expected a constructor of {whole.head.name}")
    return tag.typed(types.Variant(cases, (types.UNIT,) * len(cases)))
