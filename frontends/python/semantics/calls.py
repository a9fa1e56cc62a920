"""Calls, attributes and classes. Which function a call reaches, and where each argument goes, is settled here."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from sutra.frontends.python.model import Class, Function, Member, Role
from sutra.frontends.python.semantics import errors, values
from sutra.frontends.python.semantics.values import CLASS, MISSING, OBJECT, UNBOUND, class_of, each, family, rules
from sutra.plugin import Context, Value, aggregates, lists, quantity, records
from sutra.plugin.dynamic import kinds
from sutra.plugin.types import Closure, Items
from sutra.plugin.values import items_of

Keywords = Mapping[str, Value]
_STAND_INS = {"dict": "collections._Mapping", "tuple": "typing.NamedTuple"}
"""The prelude's classes for what are subclasses of these in CPython."""
_BUILT_IN = {kind.__name__: kind for kind in (int, bool, float, str, list, tuple, dict, set, frozenset, range)}


def call(context: Context, callee: Value, arguments: Value, keywords: Keywords | None = None) -> Value:
    """`callee(*arguments, **keywords)`, where `arguments` is a core list."""
    named = keywords or {}

    def run(function: Value) -> Value:
        match family(function):
            case "function":
                return _enter(context, function, arguments, named)
            case "method":
                method, receiver = function.parts
                return _enter(context, method, lists.prepend(context, receiver, arguments), named)
            case "class":
                return _instantiate(context, rules(context).classes[values.detail(function)], arguments, named)
        if (member := class_of(context, function).find("__call__")) is None:
            errors.wrong_type(context, function, "something to call")
        return call(context, _read_member(context, function, member), arguments, named)

    return each(context, callee, run)


def call_written(context: Context, callee: Value, arguments: Value, *named: Value, keywords: Sequence[str]) -> Value:
    return call(context, callee, arguments, dict(zip(keywords, named, strict=True)))


def prelude(context: Context, name: str, *arguments: Value) -> Value:
    return call(context, context.function(name, library=True), items_of(arguments))


def special(context: Context, value: Value, name: str, *arguments: Value) -> Value | None:
    """`type(value).name(value, *arguments)`, or None if there is no such method. `value` is not a union."""
    member = class_of(context, value).find(name)
    return member and call(context, _read_member(context, value, member), items_of(arguments))


def _enter(context: Context, function: Value, arguments: Value, keywords: Keywords) -> Value:
    closure = function.type
    assert isinstance(closure, Closure) and isinstance(closure.function, Function)
    given = _matched(context, closure.function, arguments, keywords, closure.in_library)
    language = rules(context)
    saved = language.guesses, language.open_types
    if not closure.in_library:  # One version of it serves all its callers.
        language.guesses, language.open_types = 0, []
    try:
        return context.call(function, given)
    finally:
        language.guesses, language.open_types = saved


def _matched(context: Context, target: Function, arguments: Value, keywords: Keywords, is_ours: bool) -> list[Value]:
    """A value for each parameter."""
    names, size = [param.name for param in target.params], lists.length(context, arguments)
    title = f"{target.name.removesuffix('.__new__').removesuffix('.__init__')}()"
    count = min(size.constant, target.positional) if isinstance(arguments.type, Items) else None
    if count is None:
        count = len([name for name in names[: target.positional] if name not in keywords])
        if target.optional.intersection(names[:count]):
            values.refuse(context, "unpacking a list of unknown length into parameters with defaults")
        errors.fault_if(context, context.compare("lt", size, count), f"TypeError: {title} gets too few arguments")
    if not target.has_rest:
        most = f"TypeError: {title} takes at most {quantity(target.positional, 'positional argument')}"
        errors.fault_if(context, context.compare("gt", size, count), most)
    given = {name: lists.get_unchecked(context, arguments, context.literal(n)) for n, name in enumerate(names[:count])}
    if target.has_rest:
        rest = lists.slice_of(context, arguments, context.literal(count), size)
        given[names[target.positional]] = values.new_tuple(context, rest)
    for name, value in keywords.items():
        if is_ours and name not in names:
            values.refuse(context, f"the argument '{name}' of {title}")
        if name in given or name not in names[target.positional_only :]:
            errors.fault(context, f"TypeError: {title} got an unexpected or repeated argument '{name}'")
        given[name] = value
    if lacking := [name for name in names if name not in given and name not in target.optional]:
        errors.fault(context, f"TypeError: {title} is missing the argument '{lacking[0]}'")
    return [given.get(name) or kinds.atom(context, MISSING) for name in names]


def _instantiate(context: Context, class_: Class, arguments: Value, keywords: Keywords) -> Value:
    if maker := class_.members.get("__new__"):
        return call(context, _value_of(context, maker), arguments, keywords)
    if lacking := class_.unimplemented():
        errors.fault(context, f"TypeError: the class {class_.name} is abstract: it lacks {', '.join(lacking)}")
    instance = errors.blank(context, class_, values.new_tuple(context, arguments))
    if initialiser := class_.find("__init__"):
        call(context, _read_member(context, instance, initialiser), arguments, keywords)
    elif keywords or lists.length(context, arguments).constant != 0:
        errors.fault(context, f"TypeError: {class_.name}() takes no arguments")
    return instance


def _value_of(context: Context, member: Member) -> Value:
    return context.function(member.symbol, library=member.in_library)


def _read_member(context: Context, receiver: Value, member: Member) -> Value:
    found = _value_of(context, member)
    match member.role:
        case Role.METHOD:
            return kinds.wrap(f"method/{member.symbol}", found, receiver)
        case Role.CLASS:
            owner = receiver if family(receiver) == CLASS else values.class_value(class_of(context, receiver))
            return kinds.wrap(f"method/{member.symbol}", found, owner)
        case Role.PROPERTY:
            return call(context, found, items_of([receiver]))
        case Role.VALUE if kinds.is_a(context, found, "function").constant is not False:
            values.refuse(context, "a function that is assigned in the body of a class", "write a 'def'")
    return found


def _of_class(context: Context, value: Value, name: str) -> Value:
    class_ = rules(context).classes[values.detail(value)]
    if name == "__name__":
        return context.literal(class_.name)
    if (member := class_.find(name)) is None or member.role is Role.PROPERTY:
        values.refuse(context, f"the attribute '{name}' of the class {class_.name}")
    return _read_member(context, value, member) if member.role is Role.CLASS else _value_of(context, member)


def _attribute(context: Context, value: Value, name: str, use: Callable[[Value], Value]) -> Value:
    """`use` of the attribute of a value that is not a union."""
    if family(value) == CLASS:
        return use(_of_class(context, value, name))
    class_ = class_of(context, value)
    member, absent = class_.find(name), f"AttributeError: '{class_.name}' object has no attribute '{name}'"
    fields = records.fields_of(values.content(context, value)) if family(value) == OBJECT else {}
    if name in fields and (member is None or member.role is not Role.PROPERTY):
        if member is None:
            return use(errors.bound(context, fields[name], absent))
        return context.branch(
            kinds.is_atom(context, fields[name], UNBOUND),
            lambda: use(_read_member(context, value, member)),
            lambda: use(errors.bound(context, fields[name], absent)),
        )
    if member is not None:
        return use(_read_member(context, value, member))
    if name == "__class__":
        return use(values.class_value(class_))
    is_real = hasattr(_BUILT_IN[class_.key], name) if class_.key in _BUILT_IN else class_.in_library
    if name.startswith("__") or (is_real and family(value) != "atom"):
        values.refuse(context, f"the attribute '{name}' of {class_.name.lstrip('_')}")
    errors.fault(context, absent)


def get(context: Context, value: Value, name: str) -> Value:
    return each(context, value, lambda one: _attribute(context, one, name, lambda found: found))


def send(
    context: Context, value: Value, arguments: Value, *named: Value, name: str, keywords: Sequence[str] = ()
) -> Value:
    """`value.name(*arguments)`, with no bound method that would have to join with others."""

    def use(method: Value) -> Value:
        return call_written(context, method, arguments, *named, keywords=keywords)

    return each(context, value, lambda one: _attribute(context, one, name, use))


def inherited(context: Context, receiver: Value, *, class_: Class, name: str) -> Value:
    """`super().name`, in a method of `class_`."""
    member = class_.parent.find(name) if class_.parent else None
    if member is None and name == "__init__":
        return context.function("_do_nothing", library=True)
    if member is None:
        values.refuse(context, f"'{name}' of super(), which no class of the program defines,")
    return each(context, receiver, lambda one: _read_member(context, one, member))


def set_field(context: Context, instance: Value, new: Value, name: str) -> Value:
    return values.set_content(
        context, instance, aggregates.with_field(context, values.content(context, instance), name, new)
    )


def put(context: Context, value: Value, new: Value, name: str) -> Value:
    """`value.name = new`"""

    def write(one: Value) -> Value:
        class_ = class_of(context, one)
        if family(one) in (CLASS, "function"):
            values.refuse(context, f"assigning to an attribute of a {family(one)} in this way")
        if special(context, one, f"{name}=", new) is not None:
            return values.none(context)
        is_property = (member := class_.find(name)) is not None and member.role is Role.PROPERTY
        if family(one) != OBJECT or is_property or any(each.is_frozen for each in class_.ancestry()):
            errors.fault(context, f"AttributeError: cannot assign to '{name}' of '{class_.name}'")
        if name not in class_.all_attributes():
            values.refuse(context, f"adding the attribute '{name}' to a {class_.name}", "set it in '__init__' first")
        return set_field(context, one, new, name)

    return each(context, value, write)


def is_instance(context: Context, value: Value, classes: Value) -> Value:
    def test(one: Value, wanted: Value) -> Value:
        if values.is_fixed(wanted):
            return context.literal(any(is_instance(context, one, part).constant for part in wanted.parts))
        if family(wanted) != CLASS:
            values.refuse(context, "'isinstance' with anything but a class or a tuple of classes")
        class_, key = class_of(context, one), values.detail(wanted)
        return context.literal(class_.is_a(key) or class_.is_a(_STAND_INS.get(key, key)))

    return values.each_pair(context, value, classes, test)


def supplied(context: Context, given: Value, function: Function) -> Value:
    """The arguments of the call that gave the parameters of `function` these values."""
    parts = given.parts
    arguments = [part for part in parts[: function.positional] if kinds.known_atoms(part) != [MISSING]]
    if len(parts) > function.positional + function.has_rest or arguments != parts[: len(arguments)]:
        values.refuse(context, "passing a keyword argument through a decorator")
    rest = values.items_in(context, parts[-1]) if function.has_rest else items_of([])
    return lists.concat(context, items_of(arguments), rest)


def narrowed(context: Context, value: Value, classes: Value, holds: bool) -> Value:
    """A value of which `isinstance` has said `holds`, without the kinds that it then cannot have."""
    options = kinds.alternatives(context, value)
    kept = [(test, one) for test, one in options if is_instance(context, one, classes).constant in (holds, None)]
    return kinds.choose(context, kept, lambda one: one) if 0 < len(kept) < len(options) else value
