"""Calls: finding a member by the receiver's class, and fitting arguments to its parameter lists."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from sutra.frontends.scala import numbers, values
from sutra.frontends.scala.language import conform
from sutra.frontends.scala.model import Declared, Lists, Member, Method, Parameter, Template
from sutra.frontends.scala.values import NUMERIC, SIMPLE
from sutra.plugin import Context, Value, aggregates, choices, lists, objects, text
from sutra.plugin.types import BOOL, CHAR, TEXT, UNIT, Closure, Leaf, Static
from sutra.plugin.values import UNIT_VALUE, tuple_of

THUNK = "by name"
"""The name of the function that stands for an argument which may be passed by name."""
MISSING = Value(Static("a missing argument"))
SPREAD = "*"

Group = Sequence[tuple[str | None, Value]]
"""One list of arguments, each with its name, or `SPREAD`, or None."""


@dataclass(frozen=True)
class Call:
    name: str
    groups: Sequence[Group] = ()
    type_args: tuple[Declared, ...] = ()
    within: Template | None = None
    """A class that the receiver is known to have."""
    is_super: bool = False
    table: Mapping[str, Value] = field(default_factory=dict)
    """The program's functions that this call may reach."""

    def function(self, context: Context, name: str, owner: Template) -> Value:
        if name in self.table:
            return self.table[name]
        evaluator, in_library = context.evaluator, context.evaluator.in_library
        evaluator.in_library = False  # the library calls the program's `toString`
        try:
            return context.function(name, owner.library)
        finally:
            evaluator.in_library = in_library


def invoke(context: Context, receiver: Value, call: Call) -> Value:
    """`receiver.name(...)`."""
    if isinstance(receiver.type, Leaf) and [len(group) for group in call.groups] == [1]:
        operand = call.groups[0][0][1]
        if call.name == "+" and TEXT in (receiver.type, operand.type):
            return lists.concat(context, show(context, receiver), show(context, operand))
        if (result := numbers.binary(context, call.name, receiver, operand)) is not None:
            return result
    if call.name == "apply" and isinstance(receiver.type, Closure | choices.Choice):
        return call_function(context, [receiver], call)
    if values.is_tuple(receiver.type) and call.name[0] == "_" and call.name[1:].isdigit():
        return _apply_rest(context, aggregates.item(context, receiver, int(call.name[1:]) - 1), call, 0)

    found = [each for each in values.classes(context, receiver) if not call.within or call.within in each.ancestry]
    if not found:
        context.fail("the receiver has another class")
    arms: dict[object, tuple[list[Template], partial[Value]]] = {}
    for template in found:
        target = template.find(call.name, call.within if call.is_super else None)
        if target is None and call.name == "copy" and template.is_case:
            arms[template] = [template], partial(_copy, context, receiver, template, call)
        elif target is None and call.name == "toString":
            arms[template] = [template], partial(_describe, context, receiver, template)
        elif target and target[1].slot:
            arms[template] = [template], partial(_read, context, receiver, template, target[1], call)
        elif target := target or values.builtin(context, "Any").find(call.name):
            owner, member = target
            classes, _ = arms.setdefault(owner, ([], partial(_call_member, context, receiver, owner, member, call)))
            classes.append(template)
    if not arms and len(extensions := values.scala(context).extensions.get(call.name, [])) == 1 and call.table:
        constructor = call.function(context, extensions[0].qualify("new"), extensions[0])
        return invoke(context, context.call(constructor, [receiver]), call)
    if not arms:
        why = "its order depends on hashes; sort it first" if _needs_order(context, found[0], call.name) else ""
        raise context.unsupported(f"'{call.name}' on a value of type {found[0].name}", why)
    declared = {each.slots[call.name].builtin for each in found if call.name in each.slots}
    if len(declared & {"Int", "Long", "Double", "Char"}) > 1:
        raise context.unsupported(f"reading '{call.name}', whose type differs from class to class,", "use a pattern")
    return values.by_class(context, receiver, list(arms.values()))


def _needs_order(context: Context, template: Template, name: str) -> bool:
    return template.is_a("Unordered") and values.builtin(context, "Seq").find(name) is not None


def _read(context: Context, receiver: Value, template: Template, member: Member, call: Call) -> Value:
    value = values.fields_of(context, receiver, template)[list(template.slots).index(member.slot)]
    values.classes(context, value)  # refuses a field that is not set yet
    if list(call.groups) == [[]] and value.type == TEXT:  # `getMessage()`
        return value
    return _apply_rest(context, value, call, 0)


def _call_member(context: Context, receiver: Value, owner: Template, member: Member, call: Call) -> Value:
    overloads = [call.function(context, name, owner) for name in member.functions]
    if not owner.is_object:
        overloads = [each.with_parts([*each.parts, receiver]) for each in overloads]
    return call_function(context, overloads, call)


def _copy(context: Context, receiver: Value, template: Template, call: Call) -> Value:
    given = [
        (name or each.name, value) for each, (name, value) in zip(template.parameters, call.groups[0], strict=False)
    ]
    old = zip(template.parameters, values.fields_of(context, receiver, template), strict=False)
    group = {each.name: value for each, value in old} | dict(given)
    constructor = call.function(context, template.qualify("new"), template)
    return call_function(context, [constructor], replace(call, groups=[list(group.items())]))


def write(context: Context, receiver: Value, value: Value, name: str, within: Template | None) -> Value:
    """`receiver.name = value`."""

    def store(template: Template) -> Value:
        old = values.fields_of(context, receiver, template)[list(template.slots).index(name)]
        new = conform(context, value, template.slots[name])
        new = new if template.type_params and receiver.leaves else values.assigned(context, old, new)
        values.with_field(context, receiver, template, name, new)
        return UNIT_VALUE

    found = [each for each in values.classes(context, receiver) if not within or within in each.ancestry]
    arms = [([each], partial(store, each)) for each in found if name in each.slots and each.has_identity]
    if not arms:
        raise context.unsupported(f"assigning to '{name}' of this value")
    return values.by_class(context, receiver, arms)


def has_member(context: Context, receiver: Value, name: str) -> Value:
    return context.literal(any(each.find(name) for each in values.classes(context, receiver)))


def show(context: Context, value: Value) -> Value:
    return value if value.type == TEXT else invoke(context, value, Call("toString"))


def _describe(context: Context, value: Value, template: Template) -> Value:
    """The `toString` that the compiler writes."""
    if value.type == CHAR:
        return text.of_char(context, value)
    if value.type == BOOL:
        return context.branch(value, lambda: context.literal("true"), lambda: context.literal("false"))
    if value.type in NUMERIC or value.type == TEXT:
        return value if value.type == TEXT else text.of_int(context, value)
    if template.is_case and template.is_object:
        return context.literal(template.name)
    if objects.is_recursive(value.type) or not (template.is_case or values.is_tuple(value.type)):
        raise context.unsupported(f"the default 'toString' of {template.name}")
    parts = values.fields_of(context, value, template)[: len(template.parameters)] if template.is_case else value.parts
    result = context.literal(f"{template.name}(" if template.is_case else "(")
    for position, part in enumerate(parts):
        result = lists.concat(context, result, context.literal("," if position else ""))
        result = lists.concat(context, result, show(context, part))
    return lists.concat(context, result, context.literal(")"))


def _apply_rest(context: Context, value: Value, call: Call, used: int) -> Value:
    if len(call.groups) <= used:
        return value
    return invoke(context, value, Call("apply", call.groups[used:], table=call.table))


def _open_lists(callee: Value) -> Lists | None:
    """The parameter lists that a method has not been given yet. None for a function that is not a method."""
    if not isinstance(closure := callee.type, Closure) or not isinstance(method := closure.function, Method):
        return None
    held, remaining = len(closure.items) - len(closure.names) - method.bound, method.lists
    while held > 0:
        held, remaining = held - len(remaining[0]), remaining[1:]
    return remaining


def _suits(callee: Value, call: Call, exactly: bool) -> bool:
    parameters, group = next(iter(_open_lists(callee) or ()), ()), next(iter(call.groups), ())
    needed = [each for each in parameters if not (each.default or each.repeated or each.type.name == "Zero")]
    if len(group) < len(needed) or (len(group) > len(parameters) and not any(each.repeated for each in parameters)):
        return False
    for parameter, (_, value) in zip(parameters, group, strict=False):
        wanted = SIMPLE.get(parameter.type.builtin or "")
        if not exactly and wanted in NUMERIC and value.type in NUMERIC:
            if numbers.widest(value.type, wanted) != wanted:
                return False
        elif (wanted or (parameter.type.template and isinstance(value.type, Leaf))) and wanted != value.type:
            return False
    return True


def call_function(context: Context, overloads: Sequence[Value], call: Call) -> Value:
    if len(overloads) > 1:
        suited = [f for f in overloads if _suits(f, call, True)] or [f for f in overloads if _suits(f, call, False)]
        if len(suited) != 1:
            raise context.unsupported(f"choosing an overload of '{call.name}' for these arguments")
        overloads = suited
    (callee,) = overloads
    if isinstance(callee.type, choices.Choice):
        return choices.dispatch(context, callee, lambda chosen: call_function(context, [chosen], call))
    if not isinstance(closure := callee.type, Closure):
        raise context.unsupported(f"a field and a method both named '{call.name}'")
    if (open_lists := _open_lists(callee)) is None:
        arguments = [forced(context, value) for _, value in call.groups[0]]
        if len(closure.function.params) == 1 and len(arguments) > 1:
            arguments = [tuple_of(arguments)]  # a block of cases
        return _apply_rest(context, context.call(callee, arguments), call, 1)

    method = closure.function
    assert isinstance(method, Method)
    bound, arguments = dict(zip(method.type_params, call.type_args, strict=False)), []
    for position, parameters in enumerate(open_lists):
        if position >= len(call.groups) and any(not each.default and each.type.name != "Zero" for each in parameters):
            return callee.with_parts([*callee.parts, *arguments])
        group = call.groups[position] if position < len(call.groups) else ()
        arguments += _fit(context, call.name, parameters, group, bound)
    result = context.call(callee, arguments)
    result = conform(context, result, method.result.given(bound)) if bound else result
    if isinstance(result.type, objects.Object) and any(each.template is None for each in call.type_args):
        values.scala(context).pooled.setdefault(result.type.site, set())
    empty_parentheses = closure.in_library and not open_lists and list(call.groups) == [[]]
    return _apply_rest(context, result, call, len(open_lists) + empty_parentheses)


def _is_thunk(value: Value) -> bool:
    return isinstance(value.type, Closure) and value.type.function.name == THUNK


def forced(context: Context, value: Value) -> Value:
    return context.call(value, []) if _is_thunk(value) else value


def _check_argument(context: Context, value: Value, parameter: Parameter) -> None:
    wanted = SIMPLE.get(parameter.type.builtin or "", UNIT)
    if wanted in (UNIT, value.type) or parameter.by_name:
        return
    if not (wanted in NUMERIC and value.type in NUMERIC and numbers.widest(wanted, value.type) == wanted):
        raise context.error(
            f"expected {parameter.type.name} for '{parameter.name}', got {values.classes(context, value)[0].name}"
        )


def _fit(
    context: Context, name: str, parameters: Sequence[Parameter], group: Group, bound: Mapping[str, Declared]
) -> list[Value]:
    if len(parameters) == 1 and not parameters[0].repeated and len(group) > 1:
        group = [(None, tuple_of([forced(context, value) for _, value in group]))]
    positional = [value for label, value in group if label in (None, SPREAD)]
    named, arguments = {label: value for label, value in group if label not in (None, SPREAD)}, []
    for parameter in parameters:
        declared = parameter.type.given(bound)
        if parameter.repeated:
            given, positional = [conform(context, forced(context, value), declared) for value in positional], []
            is_spread = any(label == SPREAD for label, _ in group)
            value = values.items(context, given[0]) if is_spread else values.make_list(context, *given)
        elif parameter.name in named or positional:
            value = named.pop(parameter.name) if parameter.name in named else positional.pop(0)
            value = value if parameter.by_name else forced(context, value)
            value = conform(context, value, declared) if bound and not _is_thunk(value) else value
            _check_argument(context, value, parameter)
        elif declared.name == "Zero" and (zero := SIMPLE.get(declared.args[0].builtin or "")) not in (None, TEXT, UNIT):
            assert zero is not None
            value = context.zero(zero)
        elif declared.name == "Zero":
            raise context.unsupported("an array that starts out as null", "use Array.fill")
        elif parameter.default:
            value = MISSING
        else:
            raise context.error(f"'{name}' needs an argument for '{parameter.name}'")
        arguments.append(value)
    if positional or named:
        raise context.unsupported(f"calling '{name}' with these arguments")
    return arguments
