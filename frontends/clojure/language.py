"""Clojure's values. A vector is a list; a list or a sequence is one wrapped as a "seq"; a keyword is an atom."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from sutra.frontends.clojure import hashing
from sutra.plugin import Context, Value, aggregates, comparison, exceptions, lists, vsa
from sutra.plugin.dynamic import DynamicLanguage, errors, functions, kinds, maps, numbers, ordering, sequences, texts
from sutra.plugin.dynamic.kinds import CHARACTER, family
from sutra.plugin.dynamic.primitives import PRIMITIVES as SHARED
from sutra.plugin.dynamic.primitives import Primitive
from sutra.plugin.integers import choose, raw
from sutra.plugin.types import INT, TEXT, Items, List, Tuple
from sutra.plugin.values import items_of

WIDE = "a character above U+FFFF, which Java counts as two,"


class Clojure(DynamicLanguage):
    overflow = "integer overflow: the result does not fit in 64 bits"
    finite_floats = False
    ordered_keys = 8
    sorts_keys = False
    opaque = ("endless",)
    atom_prefix = ":"
    words: ClassVar = {
        **DynamicLanguage.words,
        "atom": "nil or a keyword",
        "list": "a vector",
        "seq": "a sequence",
        "endless": "an endless sequence",
    }

    def order(self, context: Context, a: Value, b: Value) -> Value:
        """`compare`"""
        nils = [choose(context, kinds.is_atom(context, x, kinds.NIL), *map(context.literal, (1, 0))) for x in (b, a)]
        either = context.compare("gt", raw(context, vsa.AddOp, *nils), 0)
        return context.branch(either, lambda: raw(context, vsa.SubOp, *nils), lambda: _compare(context, a, b))

    def call_data(self, context: Context, callee: Value, arguments: Sequence[Value]) -> Value:
        if len(arguments) not in (1, 2):
            return super().call_data(context, callee, arguments)
        name = "call-data" if len(arguments) == 1 else "call-data/3"
        return context.call(context.function(name, library=True), [callee, *arguments])

    def from_host(self, context: Context, value: Value) -> Value:
        def check(code: Value) -> None:
            errors.refuse_if(context, context.compare("gt", code, 0xFFFF), WIDE)

        if value.type == TEXT:
            lists.for_each(context, check, value)
        value = super().from_host(context, value)
        return items_of(value.parts) if type(value.type) is Tuple else value

    def present(self, context: Context, value: Value) -> Value:
        if family(value) in ("endless", "exception", "reduced"):
            raise context.unsupported(f"returning {self.word(family(value))} to the host")
        return super().present(context, value)


def _compare(context: Context, a: Value, b: Value) -> Value:
    if {family(a), family(b)} <= {*numbers.NUMBERS}:
        return ordering.term_order(context, a, b)
    if family(a) != family(b) or family(a) not in ("atom", "text", "character", "bool", "list"):
        errors.fail(context, f"cannot compare {' with '.join(kinds.rules(context).word(family(x)) for x in (a, b))}")
    match family(a):
        case "bool":
            return comparison.three_way(context, a, b)
        case "character":
            return raw(context, vsa.SubOp, a, b)
        case "list":
            by_length = comparison.three_way(context, lists.length(context, a), lists.length(context, b))
            by_items = partial(ordering.lexicographic, context, a, b, partial(ordering.order, context))
            return context.branch(context.compare("eq", by_length, 0), by_items, lambda: by_length)
        case "atom":
            a, b = texts.of_atom(context, a), texts.of_atom(context, b)
    return ordering.lexicographic(context, a, b, partial(raw, context, vsa.SubOp))


def _as_vectors(context: Context, pairs: Value) -> Value:
    """A list of tuples as a list of vectors, which have the same leaves."""
    parts = [Items(part.items) if isinstance(part, Tuple) else part for part in pairs.type.parts]
    return pairs.typed(pairs.type.with_parts(parts))


def _by_hash(context: Context, items: Value, keys: Value) -> Value:
    if keys.type.cells:
        raise context.unsupported("going through a set or a map whose keys are of a recursive data type")
    ranks = lists.map_items(context, partial(hashing.rank, context), lists.as_list(context, keys))
    ranked = sequences.zip_lists(context, ranks, items)
    ranked = sequences.sort(context, ranked, lambda a, b: context.compare("le", a.parts[0], b.parts[0]))
    return lists.column(context, ranked, 1)


def items(context: Context, collection: Value, *, ordered: bool = True) -> Value:
    """The items of any collection, as a vector."""

    def work(value: Value) -> Value:
        match family(value):
            case "list":
                return value
            case "seq":
                return value.parts[0]
            case "text":
                return texts.codes(context, value).typed(List(CHARACTER))
            case "set":
                return _by_hash(context, value.parts[0], value.parts[0]) if ordered else value.parts[0]
            case "map":
                pairs = maps.entries(context, value)
                if ordered and not maps.name_of(value):
                    by_hash = partial(_by_hash, context, pairs, lists.column(context, pairs, 0))
                    return _as_vectors(context, context.branch(maps.is_large(context, value), by_hash, lambda: pairs))
                return _as_vectors(context, pairs)
            case "endless":
                raise context.unsupported("this use of an endless lazy sequence", "take from it first")
        others = context.negate(kinds.is_atom(context, value, kinds.NIL))
        errors.fail_if(context, others, f"expected a collection, got {kinds.rules(context).word(family(value))}")
        return items_of([])

    return kinds.dispatch(context, collection, work)


def lazy(context: Context, make: Value) -> Value:
    """The sequence of the items that `make()` gives. Clojure might compute them only after a `try` has ended."""
    if context.handler is None:
        return kinds.wrap("seq", functions.call(context, make))
    outcome = exceptions.attempt(context, lambda: functions.call(context, make), frozenset([errors.EXCEPTION.name]))
    thrown = aggregates.is_case(context, outcome, exceptions.THROWN.name)
    errors.refuse_if(context, thrown, "catching an exception from inside a lazy sequence")
    return kinds.wrap("seq", aggregates.payload(context, outcome, exceptions.DONE.name).parts[0])


def reduce(context: Context, vector: Value, initial: Value, step: Value) -> Value:
    """A fold that keeps the first `reduced` value. Where `step` never gives one, the checks fold away."""

    def unless_reduced(state: Value, done: Primitive, otherwise: Primitive) -> Value:
        return context.branch(
            kinds.is_a(context, state, "reduced"),
            lambda: done(kinds.narrow(context, state, "reduced")),
            lambda: otherwise(kinds.without(context, state, "reduced")),
        )

    def add(state: Value, item: Value) -> Value:
        return unless_reduced(state, lambda done: done, lambda going: functions.call(context, step, going, item))

    last = lists.fold(context, add, initial, sequences.walked(context, vector))
    return unless_reduced(last, lambda done: done.parts[0], lambda going: going)


def sequence(context: Context, vector: Value) -> Value:
    """nil for an empty vector, else a sequence of its items."""
    empty = context.compare("eq", sequences.length(context, vector), 0)
    return context.branch(empty, lambda: kinds.atom(context, kinds.NIL), lambda: kinds.wrap("seq", vector))


def vacated(context: Context, vector: Value, index: Value) -> Value:
    """A vector that lets go of the item that is about to be replaced, so that changing that item does not copy it."""
    if not isinstance(vector.type, List) or index.type != INT or not vector.type.element.parts:
        return vector
    return lists.set_unchecked(context, vector, index, context.zero(vector.type.element))


PRIMITIVES: dict[str, Primitive] = {
    **SHARED,
    "items": items,
    "members": partial(items, ordered=False),
    "lazy": lazy,
    "reduce": reduce,
    "wrapping_shift": partial(numbers.bitwise, op=vsa.ShiftLeftOp),
    "sequence": sequence,
    "pairs": lambda context, a, b: _as_vectors(context, sequences.zip_lists(context, a, b)),
    "code": lambda context, value: kinds.expect(context, value, "character").typed(INT),
    "character": lambda context, value: numbers.integer(context, value).typed(CHARACTER),
    "vacated": vacated,
    "without_nil": kinds.without_nil,
}
