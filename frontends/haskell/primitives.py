"""What the library's `foreign import`s name, and how constructors are laid out."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NoReturn

from xdsl.ir import Operation

from sutra.frontends.haskell import demand, speculation, streams, types
from sutra.frontends.haskell.model import Arguments, Site, saturated
from sutra.frontends.haskell.monomorphise import NO_IO
from sutra.frontends.haskell.types import Ground
from sutra.plugin import (
    Context,
    Value,
    aggregates,
    comparison,
    float_format,
    foreign,
    lists,
    objects,
    operators,
    patterns,
    printable,
    probability,
    ranges,
    records,
    sorted_table,
    sorting,
    text,
    tree,
    vectors,
    vsa,
)
from sutra.plugin.integers import Integer
from sutra.plugin.ir import wrap
from sutra.plugin.primitives import Primitive, applying
from sutra.plugin.types import CHAR, INT, List, Variant
from sutra.plugin.unification import Constructor, Declaration
from sutra.plugin.values import UNIT_VALUE, leaf, tuple_of

_INT = Integer(64)
_TOO_LARGE = "an Integer that does not fit in 64 bits is not supported"


def number(value: int | float, type_: Declaration) -> tree.Node:
    if type_ is types.DOUBLE:
        return tree.Literal(float(value) if value < 2**1024 - 2**970 else math.inf)
    if type_ is types.INT or value == wrap(int(value)):
        return tree.Literal(wrap(int(value)))
    return demand.Partial(lambda context: context.fail(_TOO_LARGE))


def _is_record(constructor: Constructor) -> bool:
    return bool(constructor.owner.fields) and not constructor.boxed


def construct(constructor: Constructor, site: Site, type_: Ground, arguments: Arguments) -> tree.Node:
    while type_.is_function:
        type_ = type_.result

    def make(context: Context, *payload: Value) -> Value:
        if _is_record(constructor):
            return records.of(constructor.case.name, constructor.owner.fields, payload)
        if constructor.boxed:
            payload = (objects.box(context, tuple_of(payload), (type_, constructor.case)),)
        return aggregates.construct(context, constructor.case, *payload)

    return saturated(len(constructor.payload), partial(holding, make), arguments)


def holding(make: Primitive, *parts: tree.Node) -> tree.Node:
    """A value whose parts Haskell would leave unevaluated."""
    return tree.Prim(make, list(map(demand.eager, parts)))


def constructor_pattern(constructor: Constructor, parts: Sequence[patterns.Pattern]) -> patterns.Pattern:
    if _is_record(constructor):
        return patterns.TupleOf(parts)
    if constructor.boxed:
        parts = [patterns.loaded(patterns.TupleOf(parts))]
    return patterns.CaseOf(constructor.case.name, parts)


def _on_lists(primitive: Primitive) -> Primitive:
    return lambda context, *values: primitive(context, *(streams.finite(context, value) for value in values))


def _while(context: Context, test: Value, step: Value, state: Value) -> Value:
    return context.iterate(state, speculation.calling(context, test), speculation.calling(context, step))


def _unrolled(context: Context, test: Value, step: Value, state: Value) -> Value:
    """A short loop, whose ticks are spelt out for as long as its test is known."""

    def goes_on(state: Value) -> Value:
        return context.call(test, [state])

    while (known := goes_on(state).constant) is True:
        state = context.call(step, [state])
    return state if known is False else context.iterate(state, goes_on, lambda now: context.call(step, [now]))


def _error(context: Context, message: Value) -> NoReturn:
    """Only the start of a message that is known at compile time can be shown."""
    start, dots = message.leaves[0], ""
    while isinstance(start.owner, vsa.ConcatOp):
        start, dots = start.owner.operands[0], "..."
    codes = vsa.constant_value(start)
    context.fail(printable("".join(map(chr, codes))) + dots if codes else "'error' was called")


def _divide(context: Context, a: Value, b: Value, kind: type[Operation]) -> Value:
    context.fail_if(context.compare("eq", b, 0), "divide by zero")
    if kind in (vsa.QuotOp, vsa.FloorDivOp):
        context.fail_if(_INT.division_overflows(context, a, b), "arithmetic overflow")
    return context.apply(kind, a, b)


def _exact(context: Context, a: Value, b: Value, operation: str) -> Value:
    return _INT.trapping(context, operation, a, b, _TOO_LARGE)


def _whole(context: Context, value: Value) -> Value:
    fits = context.both(context.compare("ge", value, -(2.0**63)), context.compare("lt", value, 2.0**63))
    context.fail_if(context.negate(fits), _TOO_LARGE)
    return context.apply(vsa.ConvertOp, value, result=vsa.INT)


def _compare(context: Context, a: Value, b: Value, predicate: str) -> Value:
    if List(CHAR) in (a.type, b.type):  # as texts they need no loop
        a, b = text.of_chars(context, a), text.of_chars(context, b)
    return comparison.compare(context, predicate, a, b)


def _refuse_io(context: Context, name: str) -> NoReturn:
    raise context.unsupported(f"I/O ('{name}')", NO_IO)


def _decimal(context: Context, value: Value) -> Value:
    digits, exponent = float_format.digits(context, value).parts
    return tuple_of([text.to_chars(context, digits), exponent])


def _chances(context: Context, work: Value, equal: Value, values: Value) -> Value:
    run = partial(context.call, work, [UNIT_VALUE])
    return probability.chances(context, run, streams.finite(context, values), lambda _, *a: context.call(equal, a))


_OPS: dict[str, type[Operation]] = {
    **operators.BY_NAME,
    "fdiv": vsa.DivOp,
    "pow": vsa.PowOp,
    "atan2": vsa.Atan2Op,
    "not": vsa.NotOp,
    "and": vsa.BitAndOp,
    "or": vsa.BitOrOp,
    "xor": vsa.BitXorOp,
    "shl": vsa.ShiftLeftOp,
    "shr": vsa.ShiftRightOp,
}
_DIVISIONS = {"div": vsa.FloorDivOp, "mod": vsa.ModOp, "quot": vsa.QuotOp, "rem": vsa.RemOp}

_TOTAL: dict[str, Primitive] = {
    **{name: applying(kind) for name, kind in _OPS.items()},
    **{name: applying(vsa.MathOp, name) for name in vsa.MathOp.FUNCTIONS},
    **{name: _on_lists(partial(_compare, predicate=name)) for name in vsa.CompareOp.PREDICATES},
    "popcount": _INT.count_ones,
    "double": _INT.to_number,
    "same": lambda context, value: value,
    "second": lambda context, _, value: value,
    "code": lambda context, char: char.typed(INT),
    "char": lambda context, code: code.typed(CHAR),
    "tag": lambda context, value: leaf(value.leaves[0]) if isinstance(value.type, Variant) else context.literal(0),
    "digits": lambda context, value: text.to_chars(context, text.of_int(context, value)),
    "length": _on_lists(lists.length),
    "item": _on_lists(lists.get_unchecked),
    "concat": streams.concat,
    "slice": _on_lists(lists.slice_of),
    "reverse": _on_lists(lists.reverse),
    "map": _on_lists(lambda context, f, items: lists.map_items(context, speculation.calling(context, f), items)),
    "filter": _on_lists(lambda context, f, items: lists.filter_items(context, speculation.calling(context, f), items)),
    "fold": _on_lists(
        lambda context, f, first, items: lists.fold(context, speculation.calling(context, f), first, items)
    ),
    "with_item": _on_lists(lists.set_unchecked),
    "sort": _on_lists(
        lambda context, in_order, items: sorting.sort(context, items, speculation.calling(context, in_order))
    ),
    **{f"table_{name}": _on_lists(primitive) for name, primitive in sorted_table.PRIMITIVES.items()},
    "endless": streams.make,
    "is_endless": streams.is_stream,
    "first": streams.first,
    "rest": streams.rest,
    "never_nothing": streams.never_nothing,
}
_PARTIAL: dict[str, Primitive] = {
    **{f"exact_{name}": partial(_exact, operation=name) for name in operators.BY_NAME},
    **{name: partial(_divide, kind=kind) for name, kind in _DIVISIONS.items()},
    "repeat": _on_lists(lists.repeat),
    "count": ranges.progression,
    "whole": _whole,
    "decimal": _decimal,
    "while": _while,
    "unrolled": _unrolled,
    **{f"sutra.{name}": _on_lists(primitive) for name, (primitive, _) in foreign.BUILTINS.items()},
    "chances": _chances,
    "then": lambda context, first, rest: context.call(rest, [context.call(first, [UNIT_VALUE])]),
}
_LAZY = ("concat", "repeat", "endless", "fold", "while")
"""The primitives whose arguments Haskell may not need."""
_FORMS: dict[str, Callable[..., tree.Node]] = {
    "&&": operators.and_then,
    "||": operators.or_else,
    "true": lambda: tree.Literal(True),
    "error": lambda message: demand.Bottom(_error, [message]),
    "undefined": lambda: demand.Bottom(lambda context: context.fail("Prelude.undefined")),
}


def builder(primitive: str, name: str) -> Callable[..., tree.Node]:
    """The tree for a call of `primitive`, which the library knows as `name`."""
    if primitive in _FORMS:
        return _FORMS[primitive]
    if primitive == "io":
        return lambda *_: demand.Partial(partial(_refuse_io, name=name))
    kind, table = (tree.Prim, _TOTAL) if primitive in _TOTAL else (demand.Partial, _PARTIAL)
    return lambda *arguments: kind(
        table[primitive], list(map(demand.eager, arguments)) if primitive in _LAZY else arguments
    )


def builtin(target: str) -> Callable[..., tree.Node] | None:
    """One of Sutra's vector builtins, which take and give texts where Haskell has lists of characters."""
    if not target.startswith("sutra.") or (found := vectors.BUILTINS.get(target.removeprefix("sutra."))) is None:
        return None

    def run(context: Context, *values: Value) -> Value:
        primitive, count = found
        if count not in (None, len(values)):
            raise context.error(f"'{target}' takes {count} arguments, but is declared with {len(values)}")
        result = primitive(context, *(text.of_chars(context, v) if v.type == List(CHAR) else v for v in values))
        return text.to_chars(context, result) if result.type.leaves == (vsa.TEXT,) else result

    return lambda *arguments: demand.Partial(run, arguments)


def cons(item: tree.Node, items: tree.Node) -> tree.Node:
    return holding(lambda context, one, rest: streams.concat(context, lists.make(context, one), rest), item, items)
