"""What the prelude's `external`s name, and the primitives that the translator calls itself."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import NoReturn

from xdsl.ir import Operation

from sutra.frontends.ocaml import literals, predefined
from sutra.plugin import (
    Context,
    Value,
    aggregates,
    comparison,
    decimals,
    exceptions,
    hash_index,
    lists,
    objects,
    operators,
    preludes,
    primitives,
    printable,
    records,
    sorted_table,
    text,
    tree,
    types,
    unification,
    vectors,
    vsa,
)
from sutra.plugin.integers import Integer, choose, raw
from sutra.plugin.primitives import Primitive, applying
from sutra.plugin.types import CHAR, INT, NUMBER, TEXT, Case, Closure, Leaf, List, Ref, Variant
from sutra.plugin.values import items_of

WIDTHS = {63: Integer(63), 32: Integer(32, name="int32"), 64: Integer(64, name="int64")}
_INT = WIDTHS[63]
INTEGERS: dict[unification.Declaration | None, types.Type] = {
    predefined.INT.head: INT,
    predefined.INT32.head: WIDTHS[32].type,
    predefined.INT64.head: WIDTHS[64].type,
}
_PREDEFINED = "Failure Invalid_argument Not_found Division_by_zero Match_failure Assert_failure End_of_file"
EXCEPTIONS = {name: Case(name, tag) for tag, name in enumerate(_PREDEFINED.split())}
_MESSAGES = {
    "Match_failure": "no pattern matches the value (Match_failure)",
    "Assert_failure": "assertion failed (Assert_failure)",
    "Division_by_zero": "division by zero (Division_by_zero)",
}
_HASHED_VALUES = 10


def construct(case: Case, payload: Sequence[tree.Node]) -> tree.Node:
    return tree.Prim(lambda context, *parts: aggregates.construct(context, case, *parts), payload)


def none() -> tree.Node:
    return construct(predefined.OPTION.constructors["None"].case, [])


def some(value: tree.Node) -> tree.Node:
    return construct(predefined.OPTION.constructors["Some"].case, [value])


def _describe(case: Case, payload: Value) -> str:
    """Only what is known at compile time can be part of a message."""
    if case.name in _MESSAGES:
        return _MESSAGES[case.name]
    if not payload.parts:
        return f"exception {case.name}"
    return f"exception {case.name}({', '.join(map(_show, payload.parts))})"


def _show(value: Value) -> str:
    if value.type not in (TEXT, INT) or value.constant is None:
        return "_"
    return f'"{printable(literals.as_text(value.constant))}"' if value.type == TEXT else str(value.constant)


def throw(context: Context, exception: Value) -> NoReturn:
    exceptions.throw(context, exception, _describe)


def _throw_if(context: Context, condition: Value, name: str, *message: str) -> None:
    exception = aggregates.construct(context, EXCEPTIONS[name], *map(context.literal, message))
    primitives.throw_if(context, condition, exception, _describe)


def make_list(context: Context, *items: Value, keeps_texts: bool) -> Value:
    """Functions, and texts that may be embedded, stay known item by item."""

    def must_stay_known(type_: types.Type) -> bool:
        return isinstance(type_, Closure) or (keeps_texts and type_ == TEXT) or any(map(must_stay_known, type_.parts))

    return items_of(items) if any(must_stay_known(item.type) for item in items) else lists.make(context, *items)


def retype(context: Context, value: Value, type_: types.Type) -> Value:
    return value.typed(type_)


def is_between(context: Context, value: Value, low: Value, high: Value) -> Value:
    return context.both(context.compare("ge", value, low), context.compare("le", value, high))


def embed(context: Context, value: Value) -> Value:
    return vectors.embed(context, value, literals.as_text)


def _wrapped(kind: type[Operation], *literal: str) -> Primitive:
    return lambda context, *values: _INT.wrap(context, context.apply(kind, *literal, *values))


def _divide(context: Context, a: Value, b: Value, kind: type[Operation], wraps: bool = False) -> Value:
    _throw_if(context, context.compare("eq", b, 0), "Division_by_zero")
    result = context.apply(kind, a, b)
    return _INT.wrap(context, result) if wraps and b.constant in (None, -1) else result


def _truncate(context: Context, number: Value) -> Value:
    """OCaml leaves NaN and what is out of range unspecified. These are the results on x86-64."""
    fits = context.compare("lt", context.apply(vsa.MathOp, "abs", number), 2.0**63)
    return choose(context, fits, context.apply(vsa.ConvertOp, number, result=vsa.INT), context.literal(-(2**63)))


def _comparison(predicate: str) -> Primitive:
    return lambda context, a, b: comparison.compare(context, predicate, a, b)


def _compare(context: Context, a: Value, b: Value) -> Value:
    """Unlike `<`, this orders NaN: equal to itself, and below all else."""
    outcome = comparison.three_way(context, a, b)
    unordered = context.compare("eq", outcome, comparison.UNORDERED)
    if a.type == NUMBER:
        by_kind = comparison.three_way(context, context.compare("eq", a, a), context.compare("eq", b, b))
        return choose(context, unordered, by_kind, outcome)
    if primitives.may_hold_nan(a.type):
        context.fail_if(unordered, "'compare' on values that hold a NaN is not supported")
    return outcome


def _same(context: Context, a: Value, b: Value) -> Value:
    """`==`, where it does not depend on how OCaml happens to share memory."""
    if isinstance(a.type, Ref):
        return objects.same(context, a, b)
    for type_ in (a.type, b.type):
        is_constant = isinstance(type_, Variant) and not any(payload.items for payload in type_.payloads)
        if is_constant or type_ in (INT, CHAR, types.BOOL, types.UNIT, List(types.NEVER)):
            return comparison.equal(context, a, b)
    raise context.unsupported(f"physical equality on {a.type}", "use '=' or '<>'")


def _checked(context: Context, sequence: Value, index: Value) -> Value:
    items = aggregates.plain(context, sequence)
    outside = context.either(
        context.compare("lt", index, 0), context.compare("ge", index, lists.length(context, items))
    )
    _throw_if(context, outside, "Invalid_argument", "index out of bounds")
    return items


def _get(context: Context, sequence: Value, index: Value) -> Value:
    return lists.get_unchecked(context, _checked(context, sequence, index), index)


def _set(context: Context, array: Value, index: Value, item: Value) -> Value:
    return aggregates.store(context, array, lists.set_unchecked(context, _checked(context, array, index), index, item))


def _step(context: Context, reference: Value, by: int) -> Value:
    value = raw(context, vsa.AddOp, records.get_field(context, reference, "contents"), by)
    return records.set_field(context, reference, _INT.wrap(context, value), "contents")


def _find(context: Context, test: Value, sequence: Value) -> Value:
    """The position of the first item that passes, or the length."""
    size = lists.length(context, sequence)

    def goes_on(index: Value) -> Value:
        def fails() -> Value:
            return context.negate(context.call(test, [lists.get_unchecked(context, sequence, index)]))

        return context.branch(context.compare("lt", index, size), fails, lambda: context.literal(False))

    return context.iterate(context.literal(0), goes_on, lambda index: raw(context, vsa.AddOp, index, 1))


def _slot_of(context: Context, index: Value, keys: Value, key: Value) -> Value:
    def equal(a: Value, b: Value) -> Value:
        if a.type in (INT, CHAR, TEXT):
            return context.compare("eq", a, b)
        return context.compare("eq", _compare(context, a, b), 0)

    return hash_index.find(context, index, keys, key, equal)


def _hash(context: Context, mix_word: Value, mix_string: Value, value: Value) -> Value:
    """Feeds the parts of a value to the mixers, breadth first, as OCaml's `Hashtbl.hash` does."""
    state, pending, count = context.literal(0), [value], 0
    for part in pending:
        if count == _HASHED_VALUES:
            break
        if isinstance(part.type, Leaf):
            count += 1
        if part.type == TEXT:
            state = context.call(mix_string, [state, part])
            continue
        if part.type in (INT, CHAR):
            tagged = raw(context, vsa.BitOrOp, raw(context, vsa.ShiftLeftOp, part, 1), 1)
            high = raw(context, vsa.BitXorOp, *(raw(context, vsa.ShiftRightOp, tagged, by) for by in (32, 63)))
            word = raw(context, vsa.BitAndOp, raw(context, vsa.BitXorOp, high, tagged), 0xFFFFFFFF)
        elif type(part.type) is types.Tuple and part.parts:
            word = context.literal(len(part.parts) << 10)
            pending += part.parts
        else:
            raise context.unsupported(f"hashing {part.type}, which going through a Hashtbl needs,")
        state = context.call(mix_word, [state, word])
    return state


def _known(context: Context, value: Value) -> int:
    if value.constant is None:
        raise context.unsupported("a precision that is not known at compile time")
    return int(value.constant)


def _refuse(context: Context, name: Value, why: Value) -> NoReturn:
    raise context.unsupported(f"'{name.constant}'", why.constant)


_WRAPPING: dict[str, type[Operation]] = {**operators.BY_NAME, "shift_left": vsa.ShiftLeftOp}
_OPS: dict[str, type[Operation]] = {
    **_WRAPPING,
    "fadd": vsa.AddOp,
    "fsub": vsa.SubOp,
    "fmul": vsa.MulOp,
    "fdiv": vsa.DivOp,
    "frem": vsa.RemOp,
    "pow": vsa.PowOp,
    "atan2": vsa.Atan2Op,
    "not": vsa.NotOp,
    "land": vsa.BitAndOp,
    "lor": vsa.BitOrOp,
    "lxor": vsa.BitXorOp,
    "shift_right": vsa.ShiftRightOp,
}

PRIMITIVES: dict[str, Primitive] = {
    **{name: applying(kind) for name, kind in _OPS.items()},
    **{f"{name}63": _wrapped(kind) for name, kind in _WRAPPING.items()},
    **{name: applying(vsa.MathOp, name) for name in vsa.MathOp.FUNCTIONS},
    **{name: _comparison(name) for name in vsa.CompareOp.PREDICATES},
    **{f"wrap{bits}": Integer(bits).wrap for bits in (32, 63)},
    **{f"shift_right_logical{bits}": Integer(bits).shift_right_logical for bits in WIDTHS},
    "neg63": _wrapped(vsa.MathOp, "neg"),
    "quot63": partial(_divide, kind=vsa.QuotOp, wraps=True),
    "quot": partial(_divide, kind=vsa.QuotOp),
    "rem": partial(_divide, kind=vsa.RemOp),
    "float": _INT.to_number,
    "truncate": _truncate,
    "nan": lambda context, _: context.literal(math.nan),
    "compare": _compare,
    "same": _same,
    "identity": lambda context, value: value,
    "code": lambda context, char: char.typed(INT),
    "char": lambda context, code: code.typed(CHAR),
    "raise": throw,
    "print": primitives.skip_output,
    "refuse": _refuse,
    "give_up": preludes.give_up,
    "call": lambda context, function, *arguments: context.call(function, arguments),
    "new": objects.new,
    "load": aggregates.load,
    "store": aggregates.store,
    "deref": partial(records.get_field, name="contents"),
    "assign": partial(records.set_field, name="contents"),
    "incr": partial(_step, by=1),
    "decr": partial(_step, by=-1),
    "length": primitives.size,
    "get": _get,
    "set": _set,
    "item": lists.get_unchecked,
    "with_item": lists.set_unchecked,
    "concat": lists.concat,
    "slice": lists.slice_of,
    "reverse": lists.reverse,
    "repeat": lists.repeat,
    "map": primitives.map_list,
    "filter": primitives.filter_list,
    "fold": primitives.fold_list,
    "find": _find,
    "explode": text.to_chars,
    "implode": text.of_chars,
    "of_char": text.of_char,
    "digits": text.of_int,
    "fixed": lambda context, places, value: decimals.fixed(context, value, _known(context, places)),
    "significant": lambda context, count, value: decimals.significant(context, value, _known(context, count)),
    "hash": _hash,
    "sort": primitives.sort_list,
    "overwrite": lists.overwrite,
    "swap_remove": lists.swap_remove,
    "index_empty": lambda context, _: hash_index.empty(context),
    "index_find": _slot_of,
    "index_extended": hash_index.extended,
    "index_without": hash_index.without,
    **{f"table_{name}": primitive for name, primitive in sorted_table.PRIMITIVES.items()},
}
WRITERS = ("store", "assign", "incr", "decr", "set")
"""The primitives that change their first argument."""
