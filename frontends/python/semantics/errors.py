"""Exceptions. One that no `try` around it can catch is a plain run-time error, and no instance is made for it.

What is thrown is a variant whose case is the class that a handler names, and which holds the instance.
"""

from __future__ import annotations

from typing import NoReturn

from sutra.frontends.python.model import Class
from sutra.frontends.python.semantics import values
from sutra.frontends.python.semantics.values import OBJECT, UNBOUND, class_of, each, rules
from sutra.plugin import Context, Value, aggregates, exceptions
from sutra.plugin.dynamic import kinds
from sutra.plugin.types import NEVER, Variant
from sutra.plugin.values import NOTHING, UNIT_VALUE, record_of, tuple_of

BASE = "BaseException"


def blank(context: Context, class_: Class, arguments: Value) -> Value:
    """An instance before its `__init__` has run. An exception keeps the tuple of its `arguments`."""
    sure, unset = class_.surely_initialised(), kinds.atom(context, UNBOUND)
    fields = {name: NOTHING if name in sure else unset for name in class_.all_attributes()}
    if class_.is_a(BASE):
        fields["args"] = arguments
    return values.new(context, f"{OBJECT}/{class_.key}", record_of(class_.key, fields))


def handler_for(context: Context, class_: Class) -> str | None:
    """The class, of those that this one is, that a `try` around this code names."""
    return next((each.key for each in class_.ancestry() if exceptions.is_caught(context, each.key)), None)


def throw(context: Context, exception: Value, written: str = "") -> Value:
    """`raise`. `written` stands for a message that is not known at compile time."""

    def run(one: Value) -> Value:
        if not (class_ := class_of(context, one)).is_a(BASE):
            fault(context, "TypeError: exceptions must derive from BaseException")
        if (caught := handler_for(context, class_)) is None:
            arguments = aggregates.field(context, values.content(context, one), "args")
            known = arguments.parts[0].constant if values.is_fixed(arguments) and len(arguments.parts) == 1 else None
            context.fail(described(class_.name, known if isinstance(known, str) else written))
        exceptions.throw(context, aggregates.construct(context, rules(context).case(caught), one), lambda *_: "")

    return each(context, exception, run)


def described(class_name: str, message: str) -> str:
    return f"{class_name}: {message}" if message else class_name


def thrown(context: Context, outcome: Value) -> Value:
    """The instance in the value of a `tree.Try` that threw."""
    cases = aggregates.payload(context, outcome, exceptions.THROWN.name).parts[0]
    assert isinstance(cases.type, Variant)
    options = [
        (aggregates.is_case(context, cases, case.name), payload.parts[0])
        for case, payload in zip(cases.type.cases, cases.parts, strict=True)
    ]
    return kinds.choose(context, options, lambda instance: instance)


def fail(context: Context, class_name: str, message: str, argument: Value | None = None) -> NoReturn:
    """Raise one of Python's own exceptions. Its argument is the `message`, unless another is given."""
    class_ = rules(context).classes[class_name]
    if handler_for(context, class_) is not None:
        throw(context, blank(context, class_, tuple_of([argument or context.literal(message)])))
    context.fail(described(class_name, message))


def fail_if(context: Context, condition: Value, class_name: str, message: str, argument: Value | None = None) -> None:
    if condition.constant or handler_for(context, rules(context).classes[class_name]):
        context.branch(condition, lambda: fail(context, class_name, message, argument), lambda: UNIT_VALUE)
    else:
        context.fail_if(condition, described(class_name, message))


def fault(context: Context, message: str) -> NoReturn:
    """An error such as a `TypeError`, whose wording is not CPython's, and which therefore cannot be caught."""
    context.fail(_explained(context, message))


def fault_if(context: Context, condition: Value, message: str) -> None:
    if condition.constant:
        fault(context, message)
    context.fail_if(condition, _explained(context, message))


def _explained(context: Context, message: str) -> str:
    classes = rules(context).classes
    is_handled = handler_for(context, classes.get(message.partition(":")[0]) or classes["Exception"])
    return f"{message}; catching this error is not supported" if is_handled else message


def wrong_type(context: Context, value: Value, wanted: str) -> NoReturn:
    fault(context, f"TypeError: expected {wanted}, not '{class_of(context, value).name}'")


def bound(context: Context, value: Value, message: str) -> Value:
    """The value of a variable or an attribute, which must have one."""
    fault_if(context, context.literal(True) if value.type == NEVER else kinds.is_atom(context, value, UNBOUND), message)
    return kinds.without(context, value, f":{UNBOUND}")
