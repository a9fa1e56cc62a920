"""What the host sees: an entry for each top-level name, with strings as texts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import cast

from xdsl.dialects.builtin import ModuleOp

from sutra.frontends.haskell import demand, distributions, speculation, streams, types
from sutra.frontends.haskell.model import Binding
from sutra.frontends.haskell.monomorphise import NO_IO, Output
from sutra.frontends.haskell.types import Ground
from sutra.plugin import (
    CompileError,
    Context,
    Value,
    aggregates,
    host,
    objects,
    records,
    text,
    tree,
    unification,
    unsupported,
)
from sutra.plugin import types as core
from sutra.plugin.choices import ChoosesFunctions
from sutra.plugin.elaboration import EndlessRecursion
from sutra.plugin.limits import AMPLE_CAPACITY
from sutra.plugin.scopes import Scope
from sutra.plugin.unification import GENERIC, Declaration, Type, Variable
from sutra.plugin.values import tuple_of

_LEAVES: dict[Declaration, core.Type] = {
    types.INTEGER: core.INT,
    types.INT: core.INT,
    types.DOUBLE: core.NUMBER,
    types.BOOL: core.BOOL,
    types.CHAR: core.CHAR,
    types.VECTOR: core.VECTOR,
}


class Haskell(ChoosesFunctions):
    curried = True
    boxes_payloads = True
    capacity = AMPLE_CAPACITY

    def present(self, context: Context, value: Value) -> Value:
        """The site of a box remembers the type, which tells the strings in it."""
        if not (isinstance(value.type, objects.Object) and value.type.site.recursive):
            return value
        (type_, case), *_ = cast("tuple[tuple[Ground, core.Case], ...]", value.type.site.outline)
        payload = types.payload_of(type_, types.head_of_value(type_).constructors[case.name])
        shown = host.convert_parts(context, partial(_convert, inward=False), aggregates.load(context, value), payload)
        return records.of(case.name, type_.head.fields, shown.parts) if type_.head.fields else shown

    def finish(self, module: ModuleOp) -> None:
        speculation.finish(module)


def entry(output: Output, name: str, binding: Binding) -> tree.Function:
    """Code is generated only when the entry is elaborated, since its arguments may decide its type."""
    try:
        whole = binding.type
        kinds = [kind for _, kind in unification.parameters_of(whole)[0]]
        params = _params(binding.params, kinds)
    except CompileError as error:
        return tree.Function(name, [], tree.Invalid(error.located(binding.location)), location=binding.location)

    def run(context: Context, *values: Value) -> Value:
        known: dict[Variable, Ground] = {}
        for kind, value in zip(kinds, values, strict=True):
            _learn(kind, value.type, known)
        type_ = result = types.ground(whole, known)
        arguments = []
        for value in values:
            arguments.append(_receive(context, value, result.parameter))
            result = result.result
        if result.head is types.IO:
            raise context.unsupported("I/O", NO_IO)
        function = context.evaluator.evaluate(output.use(output.site(), binding, type_, ()), Scope())
        value = context.call(function, arguments) if arguments else function
        if distributions.is_distribution(result):  # The host gets its likeliest value, as for any uncertain result.
            value, result = distributions.run(context, value), result.arguments[0]
        return _convert(context, value, result, inward=False)

    def checked(context: Context, *values: Value) -> Value:
        try:
            return run(context, *values)
        except EndlessRecursion as error:
            what = "a recursion with no end, such as one that builds an infinite list,"
            raise unsupported(what, error.location, demand.NEEDS_LAZINESS) from None
        except CompileError as error:
            raise error if error.location else context.error(error.message) from None

    body = tree.Prim(checked, [tree.Name(param.name) for param in params])
    return tree.Function(name, params, body, location=binding.location)


def _params(names: Sequence[str], kinds: Sequence[Type]) -> list[tree.Param]:
    params: list[tree.Param] = []
    for position, kind in enumerate(kinds):
        param = host.parameter_name(names[position] if position < len(names) else "arg", params)
        is_generic = any(isinstance(part, Variable) and part.level == GENERIC for part in unification.parts_of(kind))
        params.append(tree.Param(param, None if is_generic else _host_type(types.ground(kind, {}))))
    return params


def _is_container(head: Declaration) -> bool:
    """The library's own constructors end in an underscore."""
    return head.name in ("Map", "Set", "Array") and f"{head.name}_" in head.constructors


def _host_type(type_: Ground) -> core.Type | None:
    links = host.Links[Ground]()
    return links.close(_layout(type_, links))


def _layout(type_: Ground, links: host.Links[Ground], is_node: bool = False) -> core.Type | None:
    head = types.head_of_value(type_)
    if type_ == types.TEXT or head in _LEAVES:
        return _LEAVES.get(head, core.TEXT)
    if _is_container(head):
        return None
    if head.recursive and not is_node:
        return links.link(type_, type_, lambda: _layout(type_, links, is_node=True))
    if head is types.LIST:
        return host.list_type(_layout(type_.arguments[0], links))
    if types.is_tuple(head):
        return host.tuple_type(_layout(part, links) for part in type_.arguments)
    constructors = head.constructors.values()
    payloads = [[_layout(part, links) for part in types.payload_of(type_, each)] for each in constructors]
    if head.fields:
        return host.record_type(next(iter(head.constructors)), head.fields, payloads[0])
    return host.variant_type([each.case for each in constructors], payloads) if constructors else None


def _guess(given: core.Type) -> Ground:
    if isinstance(given, core.List | core.Tuple):
        head = types.LIST if isinstance(given, core.List) else types.tuple_head(len(given.parts))
        return Ground(head, tuple(map(_guess, given.parts)))
    return next((Ground(head) for head, each in _LEAVES.items() if each == given), types.TEXT)


def _learn(type_: Type, given: core.Type, known: dict[Variable, Ground]) -> None:
    """A type variable takes the argument's type. Where whole numbers meet others, all are `Double`s."""
    found: dict[Variable, Ground] = {}
    types.match(type_, _guess(given), found)
    for variable, guess in found.items():
        if guess != Ground(types.INTEGER) and variable.level == GENERIC:
            known.setdefault(variable, guess)


def _receive(context: Context, value: Value, type_: Ground) -> Value:
    if (wanted := _host_type(type_)) is None:
        raise context.unsupported(f"an argument of type {types.show(type_)} from the host")
    if value.type != wanted and _with_numbers(value.type) != _with_numbers(wanted):
        raise context.error(f"expected an argument of type {types.show(type_)}, got {value.type}")
    if not host.is_linked(wanted):
        return _convert(context, value, type_, inward=True)
    _layout(type_, links := host.Links[Ground]())
    return host.receive_linked(
        context,
        value,
        lambda node, kind: _convert(context, node, type_ if kind is None else links.declared[kind], True),
    )


def _with_numbers(type_: core.Type) -> core.Type:
    return core.NUMBER if type_ == core.INT else type_.with_parts(list(map(_with_numbers, type_.parts)))


def _convert(context: Context, value: Value, type_: Ground, inward: bool) -> Value:
    head = types.head_of_value(type_)
    if isinstance(value.type, host.Built):
        return value.parts[0]
    if _is_container(head):
        raise context.unsupported(f"returning a value of type {head.name} to the host", "convert it to a list")
    if streams.finite(context, value).type == core.NEVER:
        return value
    if type_ == types.TEXT:
        return (text.to_chars if inward else text.of_chars)(context, value)
    if head is types.DOUBLE:
        return context.coerce(value, core.NUMBER)
    convert = partial(_convert, inward=inward)
    if head is types.LIST:
        held = types.held_in(type_)
        widens = inward and (host.holds_built(value.type) or value.type != _host_type(type_))
        needs_loop = widens or types.CHAR in held or any(_is_container(each) or each.recursive for each in held)
        return host.convert_parts(context, convert, value, type_.arguments) if needs_loop else value
    if types.is_tuple(head):
        return host.convert_parts(context, convert, value, type_.arguments)
    payloads = {name: types.payload_of(type_, constructor) for name, constructor in head.constructors.items()}
    if head.fields and (only := next(iter(head.constructors.values()))).boxed:  # The host sees a record.
        if not inward:
            return value.parts[0].parts[0]
        fields = host.convert_parts(context, convert, tuple_of(value.parts), payloads[only.case.name])
        return aggregates.construct(context, only.case, objects.box(context, fields, (type_, only.case)))
    if isinstance(value.type, core.Variant) and payloads:

        def payload(case: core.Case, part: Value) -> Value:
            is_boxed = head.constructors[case.name].boxed
            made = part if is_boxed and not inward else host.convert_parts(context, convert, part, payloads[case.name])
            return tuple_of([objects.box(context, made, (type_, case))]) if is_boxed and inward else made

        return value.with_parts(list(map(payload, value.type.cases, value.parts)))
    return host.convert_parts(context, convert, value, next(iter(payloads.values()))) if head.fields else value
