"""What the host sees: an entry for each top-level name, with strings as texts."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import ModuleOp

from sutra.frontends.haskell import demand, early, infinite, types
from sutra.frontends.haskell.instances import NO_IO, Output
from sutra.frontends.haskell.model import Binding
from sutra.frontends.haskell.types import Ground
from sutra.plugin import CompileError, Context, Value, lists, text, tree, unification, unsupported
from sutra.plugin import types as core
from sutra.plugin.choices import ChoosesFunctions
from sutra.plugin.elaboration import EndlessRecursion
from sutra.plugin.limits import AMPLE_CAPACITY
from sutra.plugin.scopes import Scope
from sutra.plugin.unification import GENERIC, Declaration, Type, Variable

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
    capacity = AMPLE_CAPACITY

    def finish(self, module: ModuleOp) -> None:
        early.finish(module)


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
            arguments.append(_receive(context, value, result[1]))
            result = result[2]
        if result[0] is types.IO:
            raise context.unsupported("I/O", NO_IO)
        function = context.evaluator.evaluate(output.use(output.site(), binding, type_, ()), Scope())
        return _convert(context, context.call(function, arguments) if arguments else function, result, inward=False)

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
        param = names[position] if position < len(names) else "arg"
        while any(param == other.name for other in params):
            param += str(position + 1)
        is_generic = any(isinstance(part, Variable) and part.level == GENERIC for part in unification.parts_of(kind))
        params.append(tree.Param(param, None if is_generic else _host_type(types.ground(kind, {}))))
    return params


def _is_container(head: Declaration) -> bool:
    """The library's own constructors end in an underscore."""
    return head.name in ("Map", "Set", "Array") and f"{head.name}_" in head.constructors


def _host_type(type_: Ground) -> core.Type | None:
    head = types.head_of_value(type_)
    if type_ == types.TEXT or head in _LEAVES:
        return _LEAVES.get(head, core.TEXT)
    if head.recursive or _is_container(head):
        return None
    rows: Sequence[Sequence[Ground]] = [types.payload_of(type_, each) for each in head.constructors.values()]
    found = [[_host_type(part) for part in row] for row in rows or [type_[1:]]]
    if any(None in row for row in found):
        return None
    payloads = tuple(core.Tuple(tuple(filter(None, row))) for row in found)
    if head.fields:
        return core.Record(payloads[0].items, next(iter(head.constructors)), tuple(head.fields))
    if rows:
        return core.Variant(tuple(each.case for each in head.constructors.values()), payloads)
    return core.List(*payloads[0].items) if head is types.LIST else payloads[0] if types.is_tuple(head) else None


def _guess(given: core.Type) -> Ground:
    if isinstance(given, core.List | core.Tuple):
        head = types.LIST if isinstance(given, core.List) else types.tuple_head(len(given.parts))
        return (head, *map(_guess, given.parts))
    return next(((head,) for head, each in _LEAVES.items() if each == given), types.TEXT)


def _learn(type_: Type, given: core.Type, known: dict[Variable, Ground]) -> None:
    """A type variable takes the argument's type. Where whole numbers meet others, all are `Double`s."""
    found: dict[Variable, Ground] = {}
    types.match(type_, _guess(given), found)
    for variable, guess in found.items():
        if guess != (types.INTEGER,) and variable.level == GENERIC:
            known.setdefault(variable, guess)


def _receive(context: Context, value: Value, type_: Ground) -> Value:
    if (wanted := _host_type(type_)) is None:
        raise context.unsupported(f"an argument of type {types.show(type_)} from the host")
    if value.type != wanted and _with_numbers(value.type) != _with_numbers(wanted):
        raise context.error(f"expected an argument of type {types.show(type_)}, got {value.type}")
    return _convert(context, value, type_, inward=True)


def _with_numbers(type_: core.Type) -> core.Type:
    return core.NUMBER if type_ == core.INT else type_.with_parts(list(map(_with_numbers, type_.parts)))


def _convert(context: Context, value: Value, type_: Ground, inward: bool) -> Value:
    head = types.head_of_value(type_)
    if _is_container(head):
        raise context.unsupported(f"returning a value of type {head.name} to the host", "convert it to a list")
    if infinite.finite(context, value).type == core.NEVER or head.recursive:
        return value
    if type_ == types.TEXT:
        return (text.to_chars if inward else text.of_chars)(context, value)
    if head is types.DOUBLE:
        return context.coerce(value, core.NUMBER)
    if head is types.LIST:
        held = types.held_in(type_)
        widens = inward and value.type != _host_type(type_)
        if not (widens or types.CHAR in held or any(map(_is_container, held))):
            return value
        return lists.map_items(context, lambda item: _convert(context, item, type_[1], inward), value)

    def each(whole: Value, kinds: Sequence[Ground]) -> Value:
        return whole.with_parts([_convert(context, *pair, inward) for pair in zip(whole.parts, kinds, strict=True)])

    rows = {name: types.payload_of(type_, constructor) for name, constructor in head.constructors.items()}
    if isinstance(value.type, core.Variant) and rows:
        return value.with_parts([each(p, rows[c.name]) for c, p in zip(value.type.cases, value.parts, strict=True)])
    return each(value, next(iter(rows.values()), type_[1:])) if head.fields or types.is_tuple(head) else value
