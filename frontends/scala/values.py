"""How Scala's values are held.

A `List` is a core list. Any other collection is a record around one, on the heap if it is mutable. An instance is
a variant with a case for each class, on the heap if it has an identity or is recursive; a lone case class is a record.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NoReturn, cast

from sutra.frontends.scala.model import Template
from sutra.plugin import (
    Context,
    Value,
    aggregates,
    choices,
    exceptions,
    hash_index,
    lattice,
    lists,
    objects,
    records,
    text,
    vsa,
)
from sutra.plugin.integers import Integer
from sutra.plugin.types import (
    BOOL,
    CHAR,
    NEVER,
    NUMBER,
    TEXT,
    UNIT,
    VECTOR,
    Case,
    Closure,
    Items,
    List,
    Record,
    Ref,
    Tuple,
    Type,
    Variant,
)
from sutra.plugin.values import NOTHING, UNIT_VALUE, items_of, record_of

if TYPE_CHECKING:
    from sutra.frontends.scala.language import Scala

INT, LONG = Integer(32, name="Int"), Integer(64, name="Long")
NUMERIC: list[Type] = [CHAR, INT.type, LONG.type, NUMBER]
"""Each widens to those after it."""
SIMPLE: dict[str, Type] = {
    **dict(zip(("Char", "Int", "Long", "Double"), NUMERIC, strict=True)),
    **{"Boolean": BOOL, "String": TEXT, "Unit": UNIT, "SutraVector": VECTOR},
}
ITEMS = ("%items",)
INDEX = "%index"
"""The second field of a set or a map: the `hash_index` of its members or its keys."""


def scala(context: Context) -> Scala:
    return cast("Scala", context.language)


def builtin(context: Context, name: str) -> Template:
    return scala(context).templates[f"scala.{name}"]


def is_collection(type_: Type) -> bool:
    return isinstance(type_, Record) and type_.fields[:1] == ITEMS


def classes(context: Context, value: Value) -> list[Template]:
    """The classes that `value` can have here."""
    type_ = aggregates.plain(context, value).type
    if isinstance(type_, Closure | choices.Choice):
        return [builtin(context, "Function")]
    if isinstance(type_, Variant | Record):
        keys = [type_.name] if isinstance(type_, Record) else [case.name for case in type_.cases]
        if not scala(context).templates.keys() >= set(keys):
            raise context.error("'this' is used outside a class or an object")
        return [scala(context).templates[key] for key in keys]
    if type_ == NEVER:
        raise context.unsupported("reading a field before it is initialised")
    name = next((name for name, simple in SIMPLE.items() if simple == type_), "Tuple")
    return [builtin(context, "List" if isinstance(type_, List | Items) else name)]


def is_instance(context: Context, value: Value, template: Template) -> Value:
    found = classes(context, value)
    return is_one_of(context, value, [each for each in found if template in each.ancestry])


def is_one_of(context: Context, value: Value, templates: Sequence[Template]) -> Value:
    if len(templates) == len(classes(context, value)):
        return context.literal(True)
    result = context.literal(False)
    for template in templates:
        result = context.either(result, aggregates.is_case(context, value, template.key))
    return result


def narrow(context: Context, value: Value, template: Template) -> Value:
    """A value that is known to be a `template`, without its other cases."""
    if not isinstance(variant := value.type, Variant):
        return value
    triples = zip(classes(context, value), variant.cases, value.parts, strict=True)
    kept = {case: payload for each, case, payload in triples if template in each.ancestry}
    return Value(Variant(tuple(kept), ()), value.leaves[:1]).with_parts(list(kept.values()))


def by_class(context: Context, value: Value, arms: Sequence[tuple[list[Template], Callable[[], Value]]]) -> Value:
    """The arm whose classes include the value's. The last is taken without a test."""
    (templates, first), *rest = arms
    if not rest:
        return first()
    return context.branch(is_one_of(context, value, templates), first, lambda: by_class(context, value, rest))


def instance(context: Context, template: Template, fields: Sequence[Value] | None = None) -> Value:
    """A new instance. By default, no field is set."""
    fields = [NOTHING] * len(template.slots) if fields is None else fields
    if template.is_record:
        return records.of(template.key, template.slots, fields)
    content = aggregates.construct(context, template.case, *fields)
    if not template.on_heap:
        return content
    if template.is_recursive:
        made = objects.box(context, content, template.family[0].key)
    else:
        made = objects.new(context, content)
    if template.type_params:
        note_generic(context, made, content.type)
    return made


def _numbers_in(type_: Type, path: tuple[object, ...] = ()) -> Iterator[tuple[object, ...]]:
    if type_ in NUMERIC:
        yield *path, type_
    for position, part in enumerate(type_.parts):
        if isinstance(type_, Variant):
            yield from _numbers_in(part, (*path, type_.cases[position]))
        else:  # the items of a list are all one place
            yield from _numbers_in(part, (*path, 0 if isinstance(type_, Items) else position))


def note_generic(context: Context, target: Value, stored: Type) -> None:
    """The objects in a pool have one type, so a `Box[Int]` beside a `Box[Double]` would widen."""
    if isinstance(target.type, objects.Object) and target.leaves:
        seen = scala(context).pooled.setdefault(target.type.site, set())
        seen.update(_numbers_in(stored))
        if len({each[:-1] for each in seen}) < len(seen):
            raise context.unsupported("using this generic class with two types of number")


def fields_of(context: Context, value: Value, template: Template) -> list[Value]:
    value = aggregates.plain(context, value)
    return (value if template.is_record else aggregates.payload(context, value, template.key)).parts


def with_field(context: Context, this: Value, template: Template, slot: str, value: Value) -> Value:
    """`this` with a field set: in place if it is on the heap."""
    position = list(template.slots).index(slot)
    if isinstance(this.type, Ref):
        if template.type_params:
            only = [value if each == slot else NOTHING for each in template.slots]
            note_generic(context, this, aggregates.construct(context, template.case, *only).type)
        place = aggregates.payload(context, this, template.key)
        aggregates.update(
            context, place, lambda old: old.with_parts([*old.parts[:position], value, *old.parts[position + 1 :]])
        )
        return this
    fields = fields_of(context, this, template)
    return instance(context, template, [*fields[:position], value, *fields[position + 1 :]])


def assigned(context: Context, old: Value, new: Value) -> Value:
    """`new`, as a variable that holds `old` takes it: a variable's type never narrows."""
    try:
        return new if new.type.cells else context.coerce(new, lattice.join(old.type, new.type, context.language))
    except lattice.Mismatch:
        return new


def items(context: Context, value: Value) -> Value:
    """The items of any collection, as a core list."""
    value = aggregates.plain(context, value)
    if value.type == TEXT:
        return text.to_chars(context, value)
    if isinstance(value.type, List | Items):
        return value
    if is_collection(value.type):
        return value.parts[0]
    if classes(context, value)[0].is_a("Option"):
        some, empty = builtin(context, "Some"), context.zero(List(NEVER))
        held = is_instance(context, value, some)
        return context.branch(held, lambda: make_list(context, *fields_of(context, value, some)), lambda: empty)
    raise context.unsupported(f"iterating over a value of type {classes(context, value)[0].name}")


def make_list(context: Context, *elements: Value) -> Value:
    return lists.as_list(context, items_of(elements))


def is_ordered(context: Context, value: Value) -> bool:
    template = classes(context, value)[0]
    return not template.is_a("Unordered") or template.is_a("ListMap")


def collection(context: Context, kind: str, elements: Value) -> Value:
    """A new collection of the built-in class `kind`."""
    elements = items(context, elements)
    if kind == "String" and lists.element_of(elements := lists.as_list(context, elements)) in (CHAR, NEVER):
        return text.of_chars(context, elements)
    if kind == "List":
        return elements
    template = builtin(context, "Vector" if kind == "String" else kind)
    content = record_of(template.key, {ITEMS[0]: elements})
    if template.is_a("Set") or template.is_a("Map"):
        content = indexed(context, template, elements, hash_index.empty(context))
    return objects.new(context, content) if template.is_a("Mutable") else content


def keys_of(context: Context, template: Template, elements: Value) -> Value:
    return lists.column(context, elements, 0) if template.is_a("Map") else elements


def indexed(context: Context, template: Template, elements: Value, index: Value) -> Value:
    """A set or a map, given the index of a first part of its elements."""
    index = hash_index.extended(context, index, keys_of(context, template, lists.as_list(context, elements)))
    return record_of(template.key, {ITEMS[0]: elements, INDEX: index})


def like(context: Context, model: Value, elements: Value) -> Value:
    """What `model.map` gives, if its results are `elements`."""
    template = classes(context, model)[0]
    if (found := template.find("rebuilt")) is None:
        return collection(context, template.name, elements)
    return context.call(context.function(found[1].functions[0], library=True), [model, elements])


def replace_items(context: Context, target: Value, elements: Value) -> Value:
    """A set or a map is replaced by another, whose index it takes."""
    aggregates.update(
        context, target, lambda old: old.with_parts(elements.parts if old.parts[1:] else [items(context, elements)])
    )
    return target


def to_loop_over(context: Context, value: Value, in_any_order: bool) -> Value:
    if not (in_any_order or is_ordered(context, value)):
        raise context.unsupported("a loop over a Map or a Set, whose order depends on hashes,", "sort it first")
    elements = lists.as_list(context, items(context, value))
    if lists.element_of(elements) == NEVER or lists.length(context, elements).constant != 0:
        return elements
    # The body must be elaborated even so, since it decides the type of the result.
    hidden = [vsa.ReverseOp(column) for column in elements.leaves]
    for op in hidden:
        context.insert(op)
    return Value(elements.type, tuple(op.results[0] for op in hidden))


def throw(context: Context, exception: Value) -> NoReturn:
    def describe(case: Case, payload: Value) -> str:
        template = scala(context).templates[case.name]
        message = dict(zip(template.slots, payload.parts, strict=True)).get("getMessage", UNIT_VALUE).constant
        return f"{template.name}: {message}" if message and isinstance(message, str) else template.name

    exceptions.throw(context, exception, describe)


def throw_if(context: Context, condition: Value, name: str, message: str) -> None:
    template = builtin(context, name)
    if not exceptions.is_caught(context, template.key):
        return context.fail_if(condition, f"{name}: {message}")
    fields = [context.literal(message)] * len(template.slots)
    context.branch(condition, lambda: throw(context, instance(context, template, fields)), lambda: UNIT_VALUE)


def is_tuple(type_: Type) -> bool:
    return type(type_) is Tuple
