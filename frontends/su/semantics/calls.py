"""Calls of functions, methods and overloaded operators, and the fields of an instance."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from sutra.frontends.su.semantics import arithmetic, logic, views
from sutra.frontends.su.semantics.conversions import convert
from sutra.frontends.su.semantics.types import (
    Class,
    Declared,
    DeclaredFunction,
    Instance,
    Method,
    UseSite,
    describe,
    fields_of,
    is_list,
    is_text,
    object_of,
)
from sutra.plugin import Context, Value, did_you_mean, quantity
from sutra.plugin.operators import COMPARISONS
from sutra.plugin.types import CHAR, VECTOR, Closure, Static, Type


@dataclass(frozen=True)
class Builtin:
    """`most` is None where there is no limit on the number of arguments."""

    name: str
    function: Callable[..., Value]
    fewest: int
    most: int | None
    embeds: bool = False
    """Whether a string literal among its arguments is embedded."""

    def __str__(self) -> str:
        return f"function {self.name}"


def arity_error(name: str, fewest: int, most: int | None, given: int) -> str | None:
    if given >= fewest and (most is None or given <= most):
        return None
    if most is None:
        wanted = f"at least {quantity(fewest, 'argument')}"
    elif most == fewest:
        wanted = quantity(most, "argument")
    else:
        wanted = f"{fewest} or {quantity(most, 'argument')}"
    return f"{name} takes {wanted}, but got {given}"


def check_stays(context: Context, type_: Type, verb: str) -> None:
    """Refuse to let an arrow leave the function whose locals it mentions."""
    if isinstance(type_, Closure):
        if isinstance(type_.function, DeclaredFunction) and (local := type_.function.captured):
            raise context.error(f"an arrow that mentions the local '{local}' cannot be {verb}; make it a parameter")
    elif is_list(type_) or isinstance(type_, Instance):
        for part in type_.parts:
            check_stays(context, part, verb)


def call(context: Context, callee: Value, arguments: Sequence[Value], sites: Sequence[UseSite] = ()) -> Value:
    """Each argument is converted to its parameter's type here, so that a warning points at the call."""
    for argument in arguments:
        check_stays(context, argument.type, "passed")
    type_ = callee.type
    if isinstance(type_, Static) and isinstance(builtin := type_.value, Builtin):
        if message := arity_error(f"'{builtin.name}'", builtin.fewest, builtin.most, len(arguments)):
            raise context.error(message)
        return builtin.function(context, *arguments)
    if not (isinstance(type_, Closure) and isinstance(type_.function, DeclaredFunction)):
        raise context.error(f"this is {describe(type_)}, not a function")
    if len(arguments) == len(declared := type_.function.declared):
        unwritten = len(arguments) - len(sites)  # such as the receiver
        sites = [UseSite()] * unwritten + list(sites)
        arguments = [convert(context, *each) for each in zip(arguments, declared, sites, strict=True)]
    return context.call(callee, arguments)


def class_of(value: Value) -> Class | None:
    return value.type.cls if isinstance(value.type, Instance) else None


def _built_in_classes(type_: Type) -> list[str]:
    """The built-in classes that a value belongs to, the nearest last."""
    if type_ == CHAR:
        return ["String", "Character"]
    if is_text(type_):
        return ["String"]
    return ["Axon"] if type_ == VECTOR else []


@dataclass(frozen=True)
class MethodCall:
    """`receiver.name(...)`, which is resolved once the receiver's type is known."""

    name: str
    sites: Sequence[UseSite]
    extensions: Mapping[str, Class]
    """The program's classes that add to a built-in type."""
    builtin: Builtin | None
    changes_base: bool
    """Whether the builtin is a `void` method, which gives the receiver's new value."""

    def methods(self, context: Context, receiver: Value) -> dict[str, Method]:
        type_ = views.base_of(context, receiver).type
        classes = [*map(self.extensions.get, _built_in_classes(type_)), class_of(receiver)]
        return {name: method for cls in classes if cls for name, method in cls.all_methods().items()}

    def value(self, context: Context, receiver: Value, *arguments: Value) -> Value:
        methods = self.methods(context, receiver)
        if method := methods.get(self.name):
            if message := arity_error(f"'{self.name}'", *method.counts_on_receiver(), len(arguments)):
                raise context.error(message)
            passed = arguments if method.static and len(arguments) == method.arity else (receiver, *arguments)
            return call(context, context.function(method.symbol), passed, self.sites)
        if self.builtin is None:
            hint = did_you_mean(self.name, methods)
            raise context.error(f"{describe(receiver.type)} has no method '{self.name}'{hint}")
        fewest, most = self.builtin.fewest - 1, self.builtin.most and self.builtin.most - 1
        if message := arity_error(f"'{self.name}'", fewest, most, len(arguments)):
            raise context.error(message)
        if not self.changes_base:
            return self.builtin.function(context, receiver, *arguments)
        return with_base(receiver, self.builtin.function(context, views.base_of(context, receiver), *arguments))

    def receiver_after(self, context: Context, receiver: Value, *arguments: Value) -> Value:
        """The call as a statement: a `void` method gives the receiver's new value."""
        result = self.value(context, receiver, *arguments)
        method = self.methods(context, receiver).get(self.name)
        rebinds = method.changes_receiver if method else self.changes_base
        if rebinds and isinstance(receiver.type, Instance):  # an inherited method must not change its class
            return object_of(receiver.type.cls, receiver.type.root, fields_of(result))
        return result if rebinds else receiver


def with_base(value: Value, base: Value) -> Value:
    """`value` with its root value replaced, keeping any class and fields."""
    if not isinstance(value.type, Instance):
        return base
    return object_of(value.type.cls, value.type.root, fields_of(value) | fields_of(base))


def _field_type(context: Context, value: Value, name: str) -> Declared:
    fields = cls.all_fields() if (cls := class_of(value)) else {}
    if name not in fields:
        raise context.error(f"{describe(value.type)} has no field '{name}'{did_you_mean(name, fields)}")
    return fields[name]


def get_field(context: Context, value: Value, name: str) -> Value:
    declared = _field_type(context, value, name)
    return fields_of(value).get(name) or views.zero_of(context, declared)


def set_field(context: Context, value: Value, content: Value, name: str, site: UseSite) -> Value:
    content = convert(context, content, _field_type(context, value, name), site)
    assert isinstance(value.type, Instance)
    return object_of(value.type.cls, value.type.root, fields_of(value) | {name: content})


def _overloaded(context: Context, operator: str, *operands: Value) -> Value | None:
    for cls in map(class_of, operands):
        if cls and (method := cls.all_methods().get(f"{operator}{len(operands)}")):
            return call(context, context.function(method.symbol), operands)
    return None


def binary(context: Context, a: Value, b: Value, operator: str) -> Value:
    if result := _overloaded(context, operator, a, b):
        return result
    if operator == "!=" and (result := _overloaded(context, "==", a, b)):
        return logic.negate(context, result)
    if operator in COMPARISONS:
        return logic.compare(context, operator, a, b)
    if operator in logic.CONNECTIVES:
        return logic.connect(context, operator, a, b)
    return arithmetic.arithmetic(context, operator, a, b)


def unary(context: Context, value: Value, operator: str) -> Value:
    if result := _overloaded(context, operator, value):
        return result
    if operator == "!":
        return logic.negate(context, value)
    return value if operator == "+" else arithmetic.negative(context, value)
