"""Truth, identity, equality, order and hashes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sutra.frontends.python.semantics import calls, errors, numbers, values
from sutra.frontends.python.semantics.values import (
    CLASS,
    LIST,
    NOT_IMPLEMENTED,
    NUMBERS,
    OBJECT,
    ON_THE_HEAP,
    TENSOR,
    class_of,
    each,
    each_pair,
    family,
    items_in,
)
from sutra.plugin import Context, Value, hashing, lists, objects, vsa
from sutra.plugin.dynamic import kinds, sequences
from sutra.plugin.integers import raw
from sutra.plugin.types import BOOL, NUMBER, Items, Variant
from sutra.plugin.values import UNIT_VALUE, leaf

SYMBOLS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}
_MIRRORED = {"lt": "gt", "le": "ge", "gt": "lt", "ge": "le", "eq": "eq", "ne": "ne"}
Equal = Callable[[Value, Value], Value]


def truth(context: Context, value: Value) -> Value:
    def test(one: Value) -> Value:
        match family(one):
            case "bool":
                return one
            case "int" | "float":
                return context.compare("ne", one, context.zero(one.type))
            case "atom":
                return context.negate(kinds.is_atom(context, one, kinds.NIL))
            case "text" | "tuple" | values.LIST:
                return context.compare("gt", lists.length(context, items_in(context, one)), 0)
            case values.TENSOR:
                values.refuse(context, "the truth of a vector or a tensor")
        found = calls.special(context, one, "__bool__") or calls.special(context, one, "__len__")
        return context.literal(True) if found is None else truth(context, found)

    return value if value.type == BOOL else each(context, value, test)


def identical(context: Context, a: Value, b: Value) -> Value:
    """`a is b`"""
    for atom, other in ((a, b), (b, a)):
        if len(names := kinds.known_atoms(atom)) == 1:
            return kinds.is_atom(context, other, names[0])

    def test(x: Value, y: Value) -> Value:
        if family(x) != family(y):
            return context.literal(False)
        if family(x) in ("atom", "bool"):
            return context.compare("eq", leaf(x.ssa), leaf(y.ssa))
        if family(x) == CLASS:
            return context.literal(x.type == y.type)
        if family(x) not in ON_THE_HEAP:
            values.refuse(context, f"'is' between values of type '{class_of(context, x).name}'", "compare with '=='")
        return objects.same(context, x.parts[0], y.parts[0])

    return each_pair(context, a, b, test)


def by_methods(
    context: Context, a: Value, b: Value, name: str, reflected: str, otherwise: Callable[[], Value]
) -> Value:
    """`a.name(b)`, or else `b.reflected(a)`, as long as these are missing or give `NotImplemented`."""
    attempts = [(a, name, b), (b, reflected, a)]
    left, right = class_of(context, a), class_of(context, b)
    is_own = reflected[2:-2] in _MIRRORED or right.find(reflected) != left.find(reflected)
    if right is not left and right.is_a(left.key) and is_own:  # A subclass is asked first.
        attempts.reverse()

    def attempt(number: int) -> Value:
        if number == len(attempts):
            return otherwise()
        if (result := calls.special(context, *attempts[number])) is None:
            return attempt(number + 1)
        declined = kinds.is_atom(context, result, NOT_IMPLEMENTED)
        return context.branch(
            declined, lambda: attempt(number + 1), lambda: kinds.without(context, result, f":{NOT_IMPLEMENTED}")
        )

    return attempt(0)


def equal(context: Context, a: Value, b: Value) -> Value:
    """`a == b`, as a bool."""
    return each_pair(context, a, b, partial(_equal, context))


def unequal(context: Context, a: Value, b: Value) -> Value:
    def test(x: Value, y: Value) -> Value:
        def opposite() -> Value:
            return context.negate(_equal(context, x, y))

        if family(x) in NUMBERS and family(y) in NUMBERS:
            return numbers.compare(context, "ne", x, y)
        return truth(context, by_methods(context, x, y, "__ne__", "__ne__", opposite))

    return each_pair(context, a, b, test)


def same_item(context: Context, a: Value, b: Value) -> Value:
    """`a is b or a == b`, which is how a container compares its items."""

    def test(x: Value, y: Value) -> Value:
        if x.type == y.type == NUMBER:
            both = context.both(context.compare("ne", x, x), context.compare("ne", y, y))
            context.fail_if(both, "comparing two NaNs inside containers is not supported")
        if family(x) == family(y) == OBJECT and class_of(context, x).find("__eq__"):
            return context.branch(
                identical(context, x, y), lambda: context.literal(True), lambda: _equal(context, x, y)
            )
        return _equal(context, x, y)

    return each_pair(context, a, b, test)


def _compare_texts(context: Context, predicate: str, a: Value, b: Value) -> Value:
    x, y = values.only_code(context, a), values.only_code(context, b)
    return context.compare(predicate, x, y) if x and y else context.compare(predicate, a, b)


def _equal(context: Context, a: Value, b: Value) -> Value:
    families = {family(a), family(b)}
    if families <= set(NUMBERS):
        return numbers.compare(context, "eq", a, b)
    if families == {"text"}:
        return _compare_texts(context, "eq", a, b)
    if TENSOR in families:
        values.refuse(context, "'==' on a vector or a tensor", "use 'similarity'")
    with values.inside(context, "comparing", a, b):
        if families in ({"tuple"}, {LIST}):
            return equal_items(context, items_in(context, a), items_in(context, b), partial(same_item, context))
        differ = len(families) > 1
        found = by_methods(
            context, a, b, "__eq__", "__eq__", lambda: context.literal(False) if differ else identical(context, a, b)
        )
        return truth(context, found)


def equal_items(context: Context, xs: Value, ys: Value, same: Equal) -> Value:
    """Of two core lists."""
    return context.branch(
        context.compare("eq", lists.length(context, xs), lists.length(context, ys)),
        lambda: _first_difference(context, xs, ys, same, lambda *_: context.literal(False), context.literal(True)),
        lambda: context.literal(False),
    )


def _first_difference(context: Context, xs: Value, ys: Value, same: Equal, differ: Equal, otherwise: Value) -> Value:
    """`differ` of the first pair of items that are not the `same`."""
    sizes = lists.length(context, xs), lists.length(context, ys)

    def pair(index: Value) -> tuple[Value, Value]:
        return lists.get_unchecked(context, xs, index), lists.get_unchecked(context, ys, index)

    def from_item(index: int) -> Value:
        if index == min(size.constant for size in sizes):
            return otherwise
        x, y = pair(context.literal(index))
        return context.branch(same(x, y), lambda: from_item(index + 1), lambda: differ(x, y))

    if isinstance(xs.type, Items) and isinstance(ys.type, Items):
        return from_item(0)
    if any(size.constant == 0 for size in sizes):
        return otherwise
    shorter = raw(context, vsa.MinOp, *sizes)
    index = sequences.search(context, shorter, lambda index: context.negate(same(*pair(index))))
    return context.branch(context.compare("lt", index, shorter), lambda: differ(*pair(index)), lambda: otherwise)


def order(context: Context, a: Value, b: Value, predicate: str) -> Value:
    """`a < b` and the like."""

    def test(x: Value, y: Value) -> Value:
        def unordered() -> Value:
            names = " and ".join(f"'{class_of(context, side).name}'" for side in (x, y))
            errors.fault(context, f"TypeError: '{SYMBOLS[predicate]}' not supported between instances of {names}")

        families = {family(x), family(y)}
        if families <= set(NUMBERS):
            return numbers.compare(context, predicate, x, y)
        if families == {"text"}:
            return _compare_texts(context, predicate, x, y)
        if TENSOR in families:
            values.refuse(context, f"'{SYMBOLS[predicate]}' on a vector or a tensor")
        if families not in ({"tuple"}, {LIST}):
            return by_methods(context, x, y, f"__{predicate}__", f"__{_MIRRORED[predicate]}__", unordered)
        xs, ys = items_in(context, x), items_in(context, y)
        by_length = context.compare(predicate, lists.length(context, xs), lists.length(context, ys))
        with values.inside(context, "ordering", x, y):
            inner = partial(order, context, predicate=predicate)
            return _first_difference(context, xs, ys, partial(same_item, context), inner, by_length)

    return each_pair(context, a, b, test)


def require_hashable(context: Context, key: Value) -> None:
    def check(one: Value) -> Value:
        class_ = class_of(context, one)
        nearest = next((each for each in class_.ancestry() if {"__eq__", "__hash__"} & each.members.keys()), None)
        if family(one) in (LIST, TENSOR) or (nearest and "__hash__" not in nearest.members):
            errors.fault(context, f"TypeError: unhashable type: '{class_.name}'")
        if family(one) == "tuple" and one.type.cells:
            with values.inside(context, "hashing", one):
                lists.map_items(context, lambda item: each(context, item, check), items_in(context, one))
        return UNIT_VALUE

    each(context, key, check)


def digest(context: Context, value: Value) -> Value | None:
    """The same for values that are equal. It is not CPython's hash."""
    if kinds.known_atoms(value):
        return leaf(value.ssa)
    if isinstance(value.type, Variant):
        return kinds.dispatch(context, value, partial(hashing.digest, context))
    if value.type == BOOL:
        return numbers.plain(context, value)
    if family(value) == "tuple" and not values.is_fixed(value):
        return hashing.digest(context, items_in(context, value))
    if isinstance(value.type, kinds.Wrapper):
        if (own := calls.special(context, value, "__hash__")) is not None:
            return numbers.integer(context, own)
        return hashing.identity(context, value.parts[0]) if family(value) == OBJECT else context.literal(0)
    return None
