"""Equality and order between values of any kinds."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import TYPE_CHECKING

from sutra.dialects import vsa
from sutra.frontends.core.dynamic import boxes, kinds, maps, numbers, sequences, sets, texts
from sutra.frontends.core.dynamic.kinds import family
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.library import comparison
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.model.types import Items, Leaf, Record
from sutra.frontends.core.model.values import Value, leaf, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_RANKS = {"int": 0, "float": 0, "atom": 1, "bool": 1, "character": 2, "function": 3, "tuple": 4, "map": 5, "set": 5}
_RANKS |= {"list": 6, "seq": 6, "text": 7}
_Compare = Callable[[Value, Value], Value]


def _unwrapped(value: Value) -> Value:
    return value.parts[0] if family(value) == "seq" else value


def _check_comparable(context: Context, *values: Value) -> None:
    for value in values:
        if isinstance(value.type, kinds.Wrapper) and family(value) in kinds.rules(context).opaque:
            raise context.unsupported(f"comparing {kinds.rules(context).word(family(value))}")


def equal(context: Context, a: Value, b: Value, *, strict: bool = True) -> Value:
    """A bool. Unless `strict`, an int equals the float of the same value."""
    result = context.literal(False)
    for x_holds, x in kinds.alternatives(context, a):
        for y_holds, y in kinds.alternatives(context, b):
            if {family(x), family(y)} & {"list", "seq"}:
                _check_comparable(context, x, y)
            families = {family(_unwrapped(x)), family(_unwrapped(y))}
            if len(families) == 1 or (not strict and families == set(numbers.NUMBERS)):
                work = partial(_equal_alike, context, _unwrapped(x), _unwrapped(y), strict)
                both = context.branch(context.both(x_holds, y_holds), work, lambda: context.literal(False))
                result = context.either(result, both)
    return result


def _equal_alike(context: Context, a: Value, b: Value, strict: bool) -> Value:
    def all_equal(xs: Sequence[Value], ys: Sequence[Value]) -> Value:
        if len(xs) != len(ys):
            return context.literal(False)
        each = (equal(context, x, y, strict=strict) for x, y in zip(xs, ys, strict=True))
        return reduce(context.both, each, context.literal(True))

    def throughout(xs: Value, ys: Value, holds: Callable[[Value], Value]) -> Value:
        size = lists.length(context, xs)
        return context.branch(
            context.compare("eq", size, lists.length(context, ys)),
            lambda: context.compare("eq", sequences.search(context, size, lambda i: context.negate(holds(i))), size),
            lambda: context.literal(False),
        )

    def at(xs: Value, index: Value) -> Value:
        return lists.get_unchecked(context, xs, index)

    boxes.refuse_comparing(context, a, b)
    match family(a):
        case "int" | "float":
            return numbers.compare(context, a, b, predicate="eq")
        case "atom":
            if not set(kinds.known_atoms(a)) & set(kinds.known_atoms(b)):
                return context.literal(False)
            if len(kinds.known_atoms(a)) == len(kinds.known_atoms(b)) == 1:
                return context.literal(True)
            return context.compare("eq", leaf(a.ssa), leaf(b.ssa))
        case "bool" | "text" | "character":
            return context.compare("eq", a, b)
        case "tuple" | "list" if family(a) == "tuple" or (isinstance(a.type, Items) and isinstance(b.type, Items)):
            return all_equal(a.parts, b.parts)
        case "list":
            if 0 in (lists.length(context, a).constant, lists.length(context, b).constant):
                return context.compare("eq", lists.length(context, a), lists.length(context, b))
            return throughout(a, b, lambda i: equal(context, at(a, i), at(b, i), strict=strict))
        case "set":
            xs, ys = a.parts[0], b.parts[0]
            return throughout(xs, ys, lambda i: sets.has(context, b, at(xs, i)))
        case "map" if maps.name_of(a) != maps.name_of(b):
            return context.literal(False)
        case "map" if isinstance(a.type, Record) and isinstance(b.type, Record):
            if set(a.type.fields) != set(b.type.fields):
                return context.literal(False)
            return all_equal(a.parts, [b.parts[b.type.fields.index(key)] for key in a.type.fields])
        case "map":
            entries = maps.entries(context, a)

            def shared(index: Value) -> Value:
                key, value = at(entries, index).parts
                found = partial(equal, context, value, strict=strict)
                return maps.look_up(context, b, key, found, lambda: context.literal(False))

            return throughout(entries, maps.entries(context, b), shared)
    raise context.unsupported(f"comparing {family(a)}s")


def order(context: Context, a: Value, b: Value) -> Value:
    """An int with the sign of `a` - `b` in the language's order."""
    return _across(context, a, b, partial(kinds.rules(context).order, context))


def _across(context: Context, a: Value, b: Value, work: _Compare) -> Value:
    boxes.refuse_comparing(context, a, b)
    return kinds.dispatch(context, a, lambda x: kinds.dispatch(context, b, lambda y: work(x, y)))


def compare(context: Context, a: Value, b: Value, *, predicate: str) -> Value:
    """A bool: "lt", "le", "gt" or "ge" in the Erlang machine's order of all values."""

    def work(x: Value, y: Value) -> Value:
        if family(x) in numbers.NUMBERS and family(y) in numbers.NUMBERS:
            return numbers.compare(context, x, y, predicate=predicate)
        if family(x) == family(y) == "text":
            return context.compare(predicate, x, y)
        return context.compare(predicate, term_order(context, x, y), 0)

    return _across(context, a, b, work)


def term_at_most(context: Context, a: Value, b: Value) -> Value:
    """`a` <= `b` in the order of map keys, where every int is before every float."""
    return context.compare("le", _across(context, a, b, partial(term_order, context, keys=True)), 0)


def term_order(context: Context, a: Value, b: Value, keys: bool = False) -> Value:
    """Numbers, then atoms, tuples, maps, lists and texts. Neither value is a union."""

    def inner(x: Value, y: Value) -> Value:
        return _across(context, x, y, partial(term_order, context, keys=keys))

    _check_comparable(context, a, b)
    a, b = _unwrapped(a), _unwrapped(b)
    if (gap := _RANKS.get(family(a), 8) - _RANKS.get(family(b), 8)) != 0:
        return context.literal(1 if gap > 0 else -1)
    match family(a):
        case "int" | "float" if family(a) != family(b):
            if keys:
                return context.literal(-1 if family(a) == "int" else 1)
            below, above = (numbers.compare(context, a, b, predicate=predicate) for predicate in ("lt", "gt"))
            return choose(context, below, context.literal(-1), choose(context, above, *map(context.literal, (1, 0))))
        case "atom" | "bool":
            return comparison.three_way(context, texts.of_atom(context, a), texts.of_atom(context, b))
        case "tuple" if len(a.parts) != len(b.parts):
            return context.literal(-1 if len(a.parts) < len(b.parts) else 1)
        case "tuple":
            return _first_difference(context, a.parts, b.parts, inner)
        case "list":
            return lexicographic(context, a, b, inner)
        case "map" if isinstance(a.type, Record) and isinstance(b.type, Record) and a.type.fields == b.type.fields:
            return _first_difference(context, a.parts, b.parts, inner)
    if isinstance(a.type, Leaf) and family(a) in _RANKS:
        return comparison.three_way(context, a, b.typed(a.type))
    what = "maps whose keys may differ" if family(a) == "map" else f"{family(a)}s"
    raise context.unsupported(f"ordering {what}")


def _first_difference(context: Context, xs: Sequence[Value], ys: Sequence[Value], compare: _Compare) -> Value:
    if not xs or not ys:
        return context.literal(len(xs) - len(ys))
    first = compare(xs[0], ys[0])
    same = context.compare("eq", first, 0)
    return context.branch(same, lambda: _first_difference(context, xs[1:], ys[1:], compare), lambda: first)


def lexicographic(context: Context, a: Value, b: Value, compare: _Compare) -> Value:
    """The first `compare` of two lists' items that is not 0, or else the difference of their lengths."""
    if isinstance(a.type, Items) and isinstance(b.type, Items):
        return _first_difference(context, a.parts, b.parts, compare)
    sizes = lists.length(context, a), lists.length(context, b)
    by_length, shorter = raw(context, vsa.SubOp, *sizes), raw(context, vsa.MinOp, *sizes)
    if any(size.constant == 0 for size in sizes):
        return by_length

    def undecided(state: Value) -> Value:
        return context.both(context.compare("lt", state.parts[0], shorter), context.compare("eq", state.parts[1], 0))

    def step(state: Value) -> Value:
        outcome = compare(*(lists.get_unchecked(context, side, state.parts[0]) for side in (a, b)))
        return tuple_of([raw(context, vsa.AddOp, state.parts[0], 1), outcome])

    outcome = context.iterate(tuple_of([context.literal(0)] * 2), undecided, step).parts[1]
    return choose(context, context.compare("eq", outcome, 0), by_length, outcome)
