"""Reading, writing and calling the properties of objects, arrays and strings."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import partial, reduce

from sutra.frontends.typescript import operators, values
from sutra.frontends.typescript.values import ARRAY, OBJECT, TABLE, Class, each, refuse
from sutra.plugin import Context, Value, lists, records, text, tree, vsa
from sutra.plugin.dynamic import kinds, ordered_table
from sutra.plugin.integers import raw
from sutra.plugin.types import NEVER, TEXT, Record
from sutra.plugin.values import items_of, record_of, tuple_of

Methods = Mapping[str, Value]
"""The program's methods that an access may reach, by their functions' names."""

_PROTOTYPES = {ARRAY: "Array", "text": "String", "float": "Number", "bool": "Boolean"}
_INHERITED = (
    "constructor",
    "toString",
    "valueOf",
    "hasOwnProperty",
    "isPrototypeOf",
    "toLocaleString",
    "propertyIsEnumerable",
    "__proto__",
)
_PAST_THE_END = "index out of range (to get undefined, test the value at once with ?., ??, || or ===)"


def _class_of(context: Context, value: Value, held: Value | None) -> Class:
    name = held.type.name if held and isinstance(held.type, Record) else ""
    return values.typescript(context).classes[name or "%" + _PROTOTYPES.get(kinds.family(value), "Object")]


def _fields(held: Value | None) -> dict[str, Value]:
    return records.fields_of(held) if held else {}


def _method(context: Context, name: tree.Name, methods: Methods) -> Value:
    if not name.library and name.name not in methods:
        refuse(context, f"calling '{name.name}' by a computed name")
    return context.function(name.name, library=True) if name.library else methods[name.name]


def each_form(context: Context, value: Value, what: str, work: Callable[[Value, Value | None], Value]) -> Value:
    """`work(value, held)` for each kind of value, and for each record or table that an object may hold."""

    def on_kind(one: Value) -> Value:
        if kinds.family(one) == "atom":
            context.fail(f"TypeError: cannot use {what} of null or undefined")
        if kinds.family(one) != OBJECT:
            return work(one, None)
        return each(context, values.content(context, one), lambda held: work(one, held))

    return each(context, value, on_kind)


def _read(context: Context, value: Value, held: Value | None, name: str, methods: Methods) -> Value:
    class_ = _class_of(context, value, held)
    if (found := _fields(held).get(name)) is not None:
        return values.undefined(context) if found.type == NEVER else found
    if getter := class_.find(f"get {name}"):
        return values.call(context, _method(context, getter, methods), value, items_of([]))
    if class_.find(name):
        refuse(context, f"taking the method '{name}' as a value")
    if held and kinds.family(held) == TABLE:
        return _look_up(context, held, context.literal(name))
    is_built_in = class_.name != "Object" and class_.ancestry[-1].library
    if held is None or name in _INHERITED or (is_built_in and name != "cause"):
        refuse(context, f"'{name}' of {values.describe(value) if held is None else class_.name}")
    return values.undefined(context)


def get(context: Context, value: Value, name: str, methods: Methods) -> Value:
    return each_form(context, value, f"'{name}'", lambda one, held: _read(context, one, held, name, methods))


def send(context: Context, value: Value, arguments: Value, name: str, methods: Methods) -> Value:
    """`value.name(...arguments)`."""

    def run(one: Value, held: Value | None) -> Value:
        if name not in _fields(held) and (method := _class_of(context, one, held).find(name)):
            return values.call(context, _method(context, method, methods), one, arguments)
        return values.call(context, _read(context, one, held, name, methods), one, arguments)

    return each_form(context, value, f"'{name}'", run)


def interpolated(context: Context, value: Value, name: str, methods: Methods) -> Value:
    """`${value}`, which calls an object's `toString`."""

    def convert(one: Value) -> Value:
        return operators.to_text(
            context, send(context, one, items_of([]), name, methods) if kinds.family(one) == OBJECT else one
        )

    return each(context, value, convert)


def _with(context: Context, held: Value, key: Value, new: Value) -> Value:
    """A record or a table with one more entry, or a changed one."""
    if isinstance(held.type, Record) and key.constant is not None:
        if key.constant == "__proto__":
            refuse(context, "'__proto__'")
        return record_of(held.type.name, {**_fields(held), key.constant: new})
    table = _table(context, held)
    return ordered_table.put(context, table, _position(context, table, key), key, new)


def put(context: Context, value: Value, new: Value, name: str, methods: Methods) -> Value:
    def write(one: Value, held: Value | None) -> Value:
        class_ = _class_of(context, one, held)
        if setter := class_.find(f"set {name}"):
            values.call(context, _method(context, setter, methods), one, items_of([new]))
        elif held is None or class_.find(f"get {name}"):
            refuse(context, f"assigning to '{name}' of {values.describe(one)}")
        else:
            values.set_content(context, one, _with(context, held, context.literal(name), new))
        return values.undefined(context)

    each_form(context, value, f"'{name}'", write)
    return new


def _table(context: Context, held: Value) -> Value:
    if not isinstance(held.type, Record):
        return held
    if held.type.name:
        refuse(context, "a computed key on an instance of a class")
    keys = lists.build(context, [context.literal(name) for name in held.type.fields], TEXT)
    return ordered_table.make(context, keys, lists.make(context, *held.parts))


def _position(context: Context, table: Value, key: Value) -> Value:
    """Where `key` is, or -1."""
    if lists.length(context, table.parts[0]).constant == 0:
        position = context.literal(-1)
    else:
        position = ordered_table.slot_of(context, table, key, partial(context.compare, "eq"))
    inherited = reduce(context.either, (context.compare("eq", key, context.literal(name)) for name in _INHERITED))
    missing = context.compare("lt", position, 0)
    context.fail_if(context.both(missing, inherited), "a key that every object inherits is not supported; use a Map")
    return position


def _look_up(context: Context, held: Value, key: Value) -> Value:
    table = _table(context, held)
    return values.item_or_undefined(context, table.parts[1], _position(context, table, key))


def _put(context: Context, items: Value, index: Value, new: Value) -> Value:
    """`items` with `new` at an index up to its length."""
    size = lists.length(context, items)
    if size.constant == 0 or context.compare("eq", index, size).constant:
        return lists.append(context, items, new)
    if not context.compare("lt", index, size).constant:
        extra = raw(context, vsa.SubOp, raw(context, vsa.AddOp, index, 1), size)
        items = lists.concat(
            context, items, lists.slice_of(context, lists.make(context, new), context.literal(0), extra)
        )
    return lists.set_unchecked(context, items, index, new)


def _key(context: Context, key: Value) -> Value:
    def convert(one: Value) -> Value:
        if kinds.family(one) != "float":
            return operators.to_text(context, one)
        large = context.compare("gt", context.apply(vsa.MathOp, "abs", one), 2.0**53)
        whole = values.to_int(context, one)
        odd = context.either(large, context.compare("ne", values.to_float(context, whole), one))
        context.fail_if(odd, "a key that is a fraction, or above 2^53, is not supported")
        return text.of_int(context, whole)

    return each(context, key, convert)


def _index(context: Context, key: Value) -> Value:
    """A number as an int: -1 if it is not whole."""

    def convert(one: Value) -> Value:
        if kinds.family(one) not in ("float", "atom"):
            refuse(context, f"{values.describe(one)} as an index")
        if kinds.family(one) == "atom":
            return context.literal(-1)
        whole = values.to_int(context, one)
        exact = context.compare("eq", values.to_float(context, whole), one)
        return context.apply(vsa.ChooseOp, exact, whole, context.literal(-1)) if exact.constant is not True else whole

    return each(context, key, convert)


def sequence(context: Context, value: Value) -> Value:
    """The list in an array, or a text. The prelude also passes bare lists."""

    def unwrap(one: Value) -> Value:
        if kinds.family(one) not in (ARRAY, "text", "list"):
            refuse(context, f"using {values.describe(one)} as an array")
        return values.content(context, one) if kinds.family(one) == ARRAY else one

    return each(context, value, unwrap)


def get_keyed(context: Context, value: Value, key: Value, may_be_missing: bool) -> Value:
    """`value[key]`."""

    def read(one: Value, held: Value | None) -> Value:
        if held is None:
            items, index = sequence(context, one), _index(context, key)
            if may_be_missing:
                return values.item_or_undefined(context, items, index)
            lists.check_index(context, items, index, _PAST_THE_END)
            return values.item(context, items, index)
        name = _key(context, key)
        return _look_up(context, held, name) if name.constant is None else _read(context, one, held, name.constant, {})

    return each_form(context, value, "an item", read)


def put_keyed(context: Context, value: Value, key: Value, new: Value) -> Value:
    def write(one: Value, held: Value | None) -> Value:
        if held is not None and (name := _key(context, key)).constant is not None:
            put(context, one, new, name.constant, {})
        elif held is not None:
            values.set_content(context, one, _with(context, held, name, new))
        elif kinds.family(one) == ARRAY:
            items, index = values.content(context, one), _index(context, key)
            beyond = context.compare("gt", index, lists.length(context, items))
            message = "writing outside an array, except just after its end, is not supported"
            context.fail_if(context.either(context.compare("lt", index, 0), beyond), message)
            values.set_content(context, one, _put(context, items, index, new))
        else:
            refuse(context, f"assigning to an item of {values.describe(one)}")
        return values.undefined(context)

    each_form(context, value, "an item", write)
    return new


def has(context: Context, key: Value, value: Value, own: bool = False) -> Value:
    """`key in value`."""

    def test(one: Value, held: Value | None) -> Value:
        if held is None:
            refuse(context, f"looking for a key in {values.describe(one)}")
        name, class_ = _key(context, key), _class_of(context, one, held)
        if isinstance(held.type, Record) and (known := name.constant) is not None:
            if class_.name != "Object" and not any(each.fields.get(known, True) for each in class_.ancestry[:1]):
                refuse(context, "looking for an optional field of a class")
            inherited = known in _INHERITED or any(class_.find(f"{kind}{known}") for kind in ("", "get ", "set "))
            return context.literal(known in held.type.fields or (inherited and not own))
        return context.compare("ge", _position(context, _table(context, held), name), 0)

    return each_form(context, value, "'in'", test)


def _without(context: Context, held: Value, name: Value) -> Value:
    if isinstance(held.type, Record) and name.constant is not None:
        return record_of(held.type.name, {k: v for k, v in _fields(held).items() if k != name.constant})
    table = _table(context, held)
    return ordered_table.remove(context, table, _position(context, table, name))


def delete(context: Context, value: Value, key: Value) -> Value:
    def remove(one: Value, held: Value | None) -> Value:
        if held is None:
            refuse(context, f"'delete' on {values.describe(one)}")
        values.set_content(context, one, _without(context, held, _key(context, key)))
        return context.literal(True)

    return each_form(context, value, "'delete'", remove)


def _own(context: Context, value: Value, held: Value | None) -> Value:
    """The record or table of an object's own entries."""
    class_ = _class_of(context, value, held)
    if held is None or (class_.name != "Object" and (class_.ancestry[-1].library or not all(class_.fields.values()))):
        refuse(context, f"listing the keys of {values.describe(value) if held is None else class_.name}")
    return record_of("", {k: v for k, v in _fields(held).items() if k[:1] != "#"}) if _fields(held) else held


def entries(context: Context, value: Value) -> Value:
    """A list of the keys and one of the values, in the order of insertion, and whether a key may be an index."""

    def listed(one: Value, held: Value | None) -> Value:
        own = _own(context, one, held)
        numbered = not isinstance(own.type, Record) or any(re.fullmatch(r"\d+", name) for name in own.type.fields)
        return tuple_of([*ordered_table.in_order(context, _table(context, own)).parts[:2], context.literal(numbered)])

    return each_form(context, value, "the keys", listed)


def merged(context: Context, held: Value, source: Value) -> Value:
    """The record or table of `{...held, ...source}`."""

    def add(one: Value, other: Value | None) -> Value:
        own = _own(context, one, other)
        if isinstance(own.type, Record):
            return reduce(
                lambda a, entry: with_entry(context, a, context.literal(entry[0]), entry[1]), _fields(own).items(), held
            )

        columns = ordered_table.in_order(context, own).parts[:2]

        def step(state: Value) -> Value:
            index, table = state.parts
            entry = (lists.get_unchecked(context, column, index) for column in columns)
            return tuple_of([raw(context, vsa.AddOp, index, 1), with_entry(context, table, *entry)])

        start = tuple_of([context.literal(0), each(context, held, lambda form: _table(context, form))])
        size = lists.length(context, own.parts[0])
        return context.iterate(start, lambda state: context.compare("lt", state.parts[0], size), step).parts[1]

    def present() -> Value:
        return each_form(context, values.without_atoms(context, source), "the keys", add)

    return context.branch(values.is_nullish(context, source), lambda: held, present)


def others(context: Context, source: Value, *keys: Value) -> Value:
    """A copy of an object without some keys."""
    held = merged(context, record_of("", {}), source)
    for key in keys:
        held = each(context, held, partial(_without, context, name=key))
    return values.new(context, OBJECT, held)


def with_entry(context: Context, held: Value, key: Value, new: Value) -> Value:
    return each(context, held, lambda form: _with(context, form, _key(context, key), new))


def is_instance(context: Context, value: Value, class_: Class) -> Value:
    def test(one: Value, held: Value | None) -> Value:
        is_object = held is not None or kinds.family(one) in (ARRAY, "function")
        found = is_object and (
            class_.name == "Object" or any(c is class_ for c in _class_of(context, one, held).ancestry)
        )
        return context.literal(found)

    def present() -> Value:
        return each_form(context, values.without_atoms(context, value), "'instanceof'", test)

    return context.branch(values.is_nullish(context, value), lambda: context.literal(False), present)
