"""Python's own values across the boundary, for `sutra.jit`.

The host's shapes have no dict with any keys, no set, no instance and no list of mixed kinds. Each crosses as a record
with one field, whose name is a tag. `encode` and `decode` are the host's side, and `Tagged` is the program's.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sutra.frontends.python import language
from sutra.frontends.python.model import Class
from sutra.frontends.python.semantics import calls, comparing, errors, iteration, mappings, values
from sutra.frontends.python.semantics.values import DICT, FROZEN_SET, LIST, OBJECT, SET, family
from sutra.plugin import Context, Value, host, lists, records, tree
from sutra.plugin.dynamic import kinds, ordered_table
from sutra.plugin.types import BOOL, INT, NEVER, NUMBER, TEXT, Items, Leaf, List, Record, Variant
from sutra.plugin.values import items_of, record_of, tuple_of

_FLAT = {bool: BOOL, int: INT, float: NUMBER, str: TEXT}
_MIXED, _LONG, _RANGE = "mixed", "tuple", "range"
_COLLECTIONS: Mapping[str, Callable[[Any], Any]] = {DICT: dict, SET: set, FROZEN_SET: frozenset, _LONG: tuple}
_LONGEST_FIXED = 32
"""A longer tuple is passed as a list is, so that each length needs no version of the function."""


def fields_of(instance: Any) -> dict[str, Any]:
    if hasattr(instance, "_fields"):
        return dict(zip(instance._fields, instance, strict=True))
    if hasattr(instance, "__dict__"):
        return dict(vars(instance))
    names = [field.name for field in dataclasses.fields(instance)] if dataclasses.is_dataclass(instance) else []
    return {name: getattr(instance, name) for name in names or getattr(instance, "__slots__", [])}


def encode(value: Any, key_of: Callable[[type], str]) -> tuple[Any, object]:
    """An argument as the host's shapes can say it, and something that is equal for arguments of one shape."""
    kind = type(value)
    if kind in _FLAT or value is None:
        return value, kind
    if kind is list:
        return _encode_items(value, key_of)
    if kind is tuple and 0 < len(value) <= _LONGEST_FIXED:
        pairs = [encode(item, key_of) for item in value]
        return tuple(item for item, _ in pairs), tuple(shape for _, shape in pairs)
    if kind is dict:
        inner, shape = encode((list(value), list(value.values())), key_of)
    elif kind in (tuple, set, frozenset):
        inner, shape = _encode_items(list(value), key_of)
    elif kind is range:
        inner, shape = (value.start, value.stop, value.step), None
    elif kind.__module__ == "numpy" and value.ndim == 0:
        return encode(value.item(), key_of)
    elif kind.__module__.partition(".")[0] in ("builtins", "collections", "numpy", "torch") or callable(value):
        raise ValueError(f"a compiled function cannot take a value of type '{kind.__name__}' here")
    else:
        fields = {name: encode(item, key_of) for name, item in fields_of(value).items()}
        inner, shape = {name: item for name, (item, _) in fields.items()}, tuple((n, s) for n, (_, s) in fields.items())
        return {key_of(kind): inner}, (kind, shape)
    return {kind.__name__: inner}, (kind, shape)


def _encode_items(items: list[Any], key_of: Callable[[type], str]) -> tuple[Any, object]:
    """Items of several shapes go as a list for each shape, and each item's list and place in it."""
    if len(types := set(map(type, items))) <= 1 and types <= _FLAT.keys():
        return items, (list, *types)
    groups: dict[object, list[Any]] = {}
    places, numbers = [], dict[object, int]()
    for item, shape in (encode(item, key_of) for item in items):
        group = groups.setdefault(shape, [])
        places.append((numbers.setdefault(shape, len(numbers)), len(group)))
        group.append(item)
    encoded = next(iter(groups.values())) if len(groups) == 1 else {_MIXED: (places, *groups.values())}
    return encoded, (list, *groups)


def decode(value: Any, classes: Mapping[str, Any]) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(decode(item, classes) for item in value)
    if not isinstance(value, dict):
        return value
    ((tag, inner),) = value.items()
    if tag == _RANGE:
        return range(*inner)
    if tag in _COLLECTIONS:
        return _COLLECTIONS[tag](decode(inner, classes))
    fields = {name: decode(item, classes) for name, item in inner.items()}
    if hasattr(class_ := classes[tag], "_fields"):
        return class_(**fields)
    made = class_.__new__(class_)
    for name, item in fields.items():
        object.__setattr__(made, name, item)
    return made


def constant_list(items: Sequence[Any]) -> tree.Node:
    return tree.Literal(tuple(items), List(_FLAT[type(items[0])]))


def instance(context: Context, *fields: Value, class_: Class, names: Sequence[str]) -> Value:
    """One that has these attributes. Its `__init__` has run already."""
    class_.attributes += [name for name in names if name not in class_.all_attributes()]
    made = errors.blank(context, class_, values.new_tuple(context, items_of([])))
    for name, value in zip(names, fields, strict=True):
        calls.set_field(context, made, value, name)
    return made


class Tagged(language.Python):
    def from_host(self, context: Context, value: Value) -> Value:
        if not isinstance(value.type, Record):
            return super().from_host(context, value)
        ((tag, inner),) = records.fields_of(value).items()
        if tag == _MIXED:
            return values.new_list(context, self._merged(context, *inner.parts))
        if tag == _RANGE:
            return calls.prelude(context, "range.__new__", *inner.parts)
        if tag == DICT:
            keys, items = (values.content(context, self.from_host(context, part)) for part in inner.parts)
            return mappings.of_columns(context, keys, items)
        if tag in _COLLECTIONS:
            return calls.prelude(context, f"{tag}.__new__", self.from_host(context, inner))
        fields = {name: self.from_host(context, item) for name, item in records.fields_of(inner).items()}
        return instance(context, *fields.values(), class_=self.classes[tag], names=list(fields))

    def _merged(self, context: Context, places: Value, *groups: Value) -> Value:
        def item(place: Value) -> Value:
            number, index = place.parts
            options = [(context.compare("eq", number, n), group) for n, group in enumerate(groups)]
            return kinds.choose(
                context, options, lambda group: self.from_host(context, lists.get_unchecked(context, group, index))
            )

        return lists.map_items(context, item, places)

    def shown(self, context: Context, value: Value) -> Value:
        tag = family(value)
        if tag == DICT:
            inner = language.entries(context, value)
        elif tag in (SET, FROZEN_SET, _LONG):
            inner = iteration.collected(context, iteration.in_any_order(context, value))
        elif tag == _RANGE:
            inner = tuple_of(value.parts)
        else:
            tag, inner = values.detail(value), language.attributes(context, value)
        return record_of("", {tag: inner})


def frozen(context: Context, value: Value) -> Value:
    """All that can change in a value, with no reference in it."""
    if not value.type.cells:
        return value
    if isinstance(value.type, Variant):
        return values.each(context, value, lambda one: frozen(context, one))
    if isinstance(value.type, kinds.Wrapper) and family(value) in values.ON_THE_HEAP:
        with values.inside(context, "passing to sutra.jit", value):
            held = values.content(context, value)
            if family(value) not in (LIST, OBJECT):
                held = tuple_of([*held.parts[:2], ordered_table.deletions(held)])
            return frozen(context, tuple_of(held.parts) if family(value) == OBJECT else held)
    return host.map_parts(context, frozen, value) if family(value) in ("list", "tuple") else values.none(context)


def _same(context: Context, a: Value, b: Value) -> Value:
    def test(x: Value, y: Value) -> Value:
        if x == y or NEVER in (x.type, y.type) or lists.is_tensor(x):
            return context.literal(True)
        if family(x) != family(y):
            return context.literal(False)
        if isinstance(x.type, Leaf):
            equal = context.compare("eq", x, y)
            are_nan = context.both(context.compare("ne", x, x), context.compare("ne", y, y))
            return context.either(equal, are_nan) if x.type == NUMBER else equal
        if family(x) == "atom":
            return comparing.identical(context, x, y)
        xs, ys = (side if isinstance(side.type, List | Items) else items_of(side.parts) for side in (x, y))
        return comparing.equal_items(context, xs, ys, lambda p, q: _same(context, p, q))

    return context.literal(True) if a == b else values.each_pair(context, a, b, test)


def require_same(context: Context, before: Value, value: Value, what: str) -> Value:
    """The program has a copy, so the caller would not see the change."""
    changed = context.negate(_same(context, before, frozen(context, value)))
    context.fail_if(changed, f"a function under sutra.jit must not change {what}; change a copy, and return it")
    return value
