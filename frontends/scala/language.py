"""Scala's types: numbers widen to what is declared, and where they meet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sutra.frontends.scala import numbers, values
from sutra.frontends.scala.model import Declared, Method, Template
from sutra.frontends.scala.values import INT, ITEMS, LONG, NUMERIC, SIMPLE
from sutra.plugin import (
    Context,
    Shape,
    Value,
    aggregates,
    hashing,
    host,
    lattice,
    objects,
    records,
    shapes,
    tree,
    utf16,
    vsa,
)
from sutra.plugin.choices import Choice, ChoosesFunctions
from sutra.plugin.limits import AMPLE_CAPACITY
from sutra.plugin.types import NEVER, UNIT, Closure, Items, List, Record, Ref, Type, Variant
from sutra.plugin.values import UNIT_VALUE


@dataclass(eq=False, repr=False)
class _Typed(tree.Function):
    """A function whose arguments and result are widened to a function type."""

    declared: Declared | None = None


class Scala(ChoosesFunctions):
    capacity = AMPLE_CAPACITY

    def __init__(self) -> None:
        super().__init__()
        self.templates: dict[str, Template] = {}
        self.extensions: dict[str, list[Template]] = {}
        """The implicit classes that have a method of each name."""
        self.pooled: dict[object, set[tuple[object, ...]]] = {}
        """For each generic place that may be pooled, where numbers were put in it, and their types."""
        self._typed: dict[tuple[tree.Function, Declared], _Typed] = {}

    def join(self, a: Type, b: Type) -> Type | None:
        if a in NUMERIC and b in NUMERIC:
            return numbers.widest(a, b)
        if UNIT in (a, b):
            return UNIT
        x, y = self._sequence(a), self._sequence(b)
        if x and y and x[0] != y[0]:
            return Record((lattice.join(x[1], y[1], self),), "scala.Seq", ITEMS)
        return super().join(a, b)

    def _sequence(self, type_: Type) -> tuple[str, Type] | None:
        if isinstance(type_, Record) and values.is_collection(type_):
            template = self.templates[type_.name]
            return (template.name, type_.items[0]) if template.is_a("Seq") and not template.is_a("Mutable") else None
        return ("List", type_) if isinstance(type_, List | Items) else None

    def coerce(self, context: Context, value: Value, target: Type) -> Value | None:
        if target == UNIT:
            return UNIT_VALUE
        if values.is_collection(target) and len(target.parts) == 1:
            return context.coerce(values.items(context, value), target.parts[0]).typed(target)
        return super().coerce(context, value, target)

    def three_way(self, context: Context, a: Value, b: Value) -> Value | None:
        return numbers.difference(context, a, b) if isinstance(a.type, Ref | Record | Variant | List) else None

    def digest(self, context: Context, value: Value) -> Value | None:
        if isinstance(value.type, Ref) and numbers.is_compared_by_identity(values.classes(context, value)):
            return hashing.identity(context, value)
        is_wrapped = values.is_collection(aggregates.plain(context, value).type)
        return hashing.digest(context, values.items(context, value)) if is_wrapped else None

    def host_type(self, declared: Declared) -> Type | None:
        links = host.Links[Declared]()
        return links.close(self.core_type(declared, links))

    def core_type(
        self, declared: Declared, links: host.Links[Declared] | None = None, is_node: bool = False
    ) -> Type | None:
        """The type of every value of `declared`, if there is one that is not on the heap. `links` is for the host's."""
        name, template, from_host = declared.builtin, declared.template, links is not None
        if links and name == "Array" and any(each.is_recursive for each in _reached(declared)):
            return None
        if links and template and template.is_recursive and not template.has_identity and not is_node:
            return links.link(declared, declared, lambda: self.core_type(declared, links, is_node=True))
        if name in SIMPLE:
            return SIMPLE[name]
        if declared.name == "," or (template and template.is_a("Seq")):
            parts = host.tuple_type(self.core_type(each, links) for each in declared.args)
            if parts is None or not parts.items:
                return None
            if declared.name == ",":
                return parts
            if name == "List" or (from_host and name in ("Seq", "Array")):
                return List(parts.items[0])
            return Record((List(parts.items[0]),), "scala.Vector", ITEMS) if name == "Vector" else None
        if (
            template is None
            or not template.concrete
            or (template.on_heap and not is_node)
            or template.is_a("Throwable")
        ):
            return None
        for each in template.concrete:
            if not each.is_case or (from_host and len(each.slots) > len(each.parameters)):
                return None
        inner = links if is_node or any(each.is_recursive for each in _reached(declared)) else None
        payloads = [
            [self.core_type(field, inner) for field in self._field_types(each, declared)] for each in template.concrete
        ]
        if template.is_record or (is_node and len(template.family) == 1):
            return host.record_type(template.key, template.slots, payloads[0])
        return host.variant_type([each.case for each in template.concrete], payloads)

    def _field_types(self, template: Template, declared: Declared) -> list[Declared]:
        alike = len(template.type_params) == len(declared.args)
        bound = dict(zip(template.type_params, declared.args, strict=True)) if alike else {}
        return [type_.given(bound) for type_ in template.slots.values()]

    def widened(self, type_: Type, declared: Declared) -> Type:
        """What a value of `type_` becomes where `declared` is expected."""
        if isinstance(type_, Closure) and declared.name == "=>":
            return self._typed_function(type_, declared)
        if type_ == NEVER:
            return self.core_type(declared) or NEVER
        if type_ in NUMERIC:
            return numbers.widest(type_, wanted) if (wanted := SIMPLE.get(declared.builtin or "")) in NUMERIC else type_
        if values.is_tuple(type_) and declared.name == "," and len(type_.parts) == len(declared.args):
            return type_.with_parts(list(map(self.widened, type_.parts, declared.args)))
        if declared.template is None or isinstance(type_, Choice):
            return type_
        if values.is_collection(type_):
            return type_.with_parts([self.widened(type_.parts[0], declared), *type_.parts[1:]])
        if isinstance(type_, List | Items) and declared.args:
            item = Declared(",", declared.args) if declared.template.is_a("Map") else declared.args[0]
            return type_.with_parts([self.widened(part, item) for part in type_.parts])
        if isinstance(type_, Record):
            return self._widened_fields(type_, type_.name, declared)
        if isinstance(type_, Variant):
            pairs = zip(type_.payloads, type_.cases, strict=True)
            type_ = type_.with_parts([self._widened_fields(payload, case.name, declared) for payload, case in pairs])
            # With every case alive, each arm of a `match` has its say in the type of the result.
            return lattice.join(type_, whole, self) if isinstance(whole := self.core_type(declared), Variant) else type_
        return type_

    def _widened_fields(self, fields: Type, key: str, declared: Declared) -> Type:
        return fields.with_parts(
            list(map(self.widened, fields.parts, self._field_types(self.templates[key], declared)))
        )

    def _typed_function(self, closure: Closure, declared: Declared) -> Closure:
        function = closure.function
        widens = any(each.name in ("Long", "Double") for each in declared.mentions())
        if not widens or (isinstance(function, _Typed) and function.declared == declared):
            return closure
        if (function, declared) not in self._typed:
            *given, result = declared.args
            if len(function.params) == 1 and len(given) > 1:
                given = [Declared(",", tuple(given))]
            pairs = zip(reversed(function.params), reversed(given), strict=False)
            lets = [tree.Let(param.name, conformed(tree.Name(param.name), type_)) for param, type_ in pairs]
            body = tree.Block([*lets, conformed(function.body, result)])
            typed = _Typed(function.name, function.params, body, declared, location=function.location)
            self._typed[function, declared] = typed
        return replace(closure, function=self._typed[function, declared])

    def receive(self, context: Context, function: tree.Function, arguments: Sequence[Value]) -> Sequence[Value]:
        declared = [each.type for group in function.lists for each in group] if isinstance(function, Method) else []
        pairs = zip(arguments, declared, strict=False)
        return [self._receive(context, utf16.check(context, value), type_) for value, type_ in pairs]

    def _receive(self, context: Context, value: Value, declared: Declared) -> Value:
        if not host.is_linked(value.type):
            return _adopt(context, value, declared)
        links = host.Links[Declared]()
        if links.close(self.core_type(declared, links)) != value.type:
            raise context.unsupported("a deeply nested argument for this parameter", "give it a case class as its type")

        def convert(node: Value, kind: int | None) -> Value:
            node = host.without_built(context, node)
            if kind is None or (template := links.declared[kind].template) is None:
                return node
            content = (
                node if isinstance(node.type, Variant) else aggregates.construct(context, template.case, *node.parts)
            )
            return objects.box(context, content, template.family[0].key)

        return host.receive_linked(context, value, convert)

    def present(self, context: Context, value: Value) -> Value:
        type_ = value.type
        if isinstance(type_, Record):
            template = self.templates.get(type_.name)
            if template and template.is_a("Unordered"):
                raise context.unsupported("returning a Map or a Set to the host", "return a sorted list")
            if template and template.is_record:
                names = [each.name for each in template.parameters]
                return records.of(template.name, names, value.parts[: len(names)])
            return self.present(context, value.parts[0]) if values.is_collection(type_) else value
        if isinstance(type_, Variant) and not isinstance(type_, Choice):
            found = values.classes(context, value)
            if not all(each.is_case for each in found):
                raise context.unsupported("returning an instance of a class to the host", "make it a case class")
            kept = [part.parts[: len(each.parameters)] for each, part in zip(found, value.parts, strict=True)]
            if len(found[0].family) == 1 and found[0].is_class:
                return records.of(found[0].name, [each.name for each in found[0].parameters], kept[0])
            return value.with_parts([aggregates.make_tuple(context, *fields) for fields in kept])
        return value

    def shape(self, type_: Type) -> Shape | None:
        if type_ in (INT.type, LONG.type):
            return (INT if type_ == INT.type else LONG).shape
        if values.is_collection(type_):
            return shapes.shape_of(type_.parts[0], self)
        if isinstance(type_, Variant) and not isinstance(type_, Choice):
            payloads = [[shapes.shape_of(item, self) for item in payload.items] for payload in type_.payloads]
            pairs = zip(type_.cases, payloads, strict=True)
            return ["variant", *([self.templates[case.name].name, case.tag, *payload] for case, payload in pairs)]
        return None

    def type_of(self, shape: Shape) -> Type | None:
        return INT.type if shape == "int" else None


def conform(context: Context, value: Value, declared: Declared) -> Value:
    """`value`, where a `declared` is expected."""
    language = values.scala(context)
    if declared.builtin == "Unit":
        return UNIT_VALUE
    if not isinstance(value.type, Ref):
        return context.coerce(value, language.widened(value.type, declared))
    content = aggregates.load(context, value)
    if declared.args and (wider := language.widened(content.type, declared)) != content.type:
        if isinstance(content.type, Variant):
            values.note_generic(context, value, wider)
        aggregates.store(context, value, context.coerce(content, wider))  # it is invariant, so it was made just now
    return value


def conformed(node: tree.Node, declared: Declared) -> tree.Node:
    return tree.with_key(conform, node, declared) if declared.template or declared.args else node


def undecided(context: Context, condition: Value) -> Value:
    """A condition that is not a constant, so that both arms of an `if` have their say in its type."""
    if condition.constant is None:
        return condition
    context.insert(op := vsa.NotOp(context.negate(condition).ssa))
    return Value(condition.type, (op.results[0],))


def _reached(declared: Declared) -> list[Template]:
    """The classes that a value of this type may hold."""
    found = list(declared.mentions())
    for template in found:
        fields = (type_ for each in template.concrete if not each.library for type_ in each.slots.values())
        found += {inner for type_ in fields for inner in type_.mentions()}.difference(found)
    return found


def _adopt(context: Context, value: Value, declared: Declared) -> Value:
    """A list from the host, as the arrays that a parameter declares."""
    if not any(each.name == "Array" for each in declared.mentions()):
        return value
    if declared.name == ",":
        return host.convert_parts(context, _adopt, value, declared.args)
    if any(each.name == "Array" for each in declared.args[0].mentions()):
        elements = host.convert_parts(context, _adopt, values.items(context, value), declared.args)
        value = value.with_parts([elements]) if values.is_collection(value.type) else elements
    return values.collection(context, "Array", value) if declared.builtin == "Array" else value
