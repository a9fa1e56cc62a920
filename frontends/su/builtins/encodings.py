"""The encodings of classical hyperdimensional computing, over vectors of +1 and -1, and their factorisation."""

from __future__ import annotations

from functools import partial, reduce

from sutra.frontends.su.builtins.lists import total
from sutra.frontends.su.builtins.registry import builtin, seeded
from sutra.frontends.su.builtins.tensors import matmul
from sutra.frontends.su.builtins.vectors import random_vectors
from sutra.frontends.su.semantics import containers, views
from sutra.frontends.su.semantics.arithmetic import entrywise
from sutra.frontends.su.semantics.calls import call
from sutra.frontends.su.semantics.types import FULL, describe, is_list, is_raw, is_real, is_text, raw, sizes_of
from sutra.plugin import Context, Value, lists, vsa
from sutra.plugin.types import INT, NEVER, VECTOR
from sutra.plugin.values import items_of, tuple_of

_MOST_STEPS = 65_536
_LONGEST_NGRAM = 64
_DEFAULT_ROUNDS = 100


def _library(context: Context, name: str, *arguments: Value) -> Value:
    return call(context, context.function(name, library=True), arguments)


@seeded("random_signs")
def random_signs(context: Context, count: Value, *, key: str) -> Value:
    rows = random_vectors(context, count, key=key)
    return context.apply(vsa.MathOp, "sign", rows).typed(rows.type)


def _graded(context: Context, name: str, count: Value, key: str) -> Value:
    """The library's function `name` of four random vectors and the numbers from 0 up to `count`."""
    steps = views.known(context, count, int, "the number of vectors")
    if not 2 <= steps <= _MOST_STEPS:
        raise context.error(f"the number of vectors must be from 2 to {_MOST_STEPS:,}, not {steps}")
    numbers = context.literal(tuple(map(float, range(steps))), raw((steps,)))
    return _library(context, name, random_vectors(context, context.literal(4), key=key), numbers)


@seeded("level_vectors")
def level_vectors(context: Context, count: Value, *, key: str) -> Value:
    return _graded(context, "level_rows", count, key)


@seeded("circular_vectors")
def circular_vectors(context: Context, count: Value, *, key: str) -> Value:
    return _graded(context, "circular_rows", count, key)


def _encode(context: Context, name: str, vectors: Value, numbers: Value, *bounds: Value) -> Value:
    numbers = views.plain(context, numbers)
    is_flat = is_list(numbers.type) and all(is_real(kind) or kind == NEVER for kind in numbers.type.parts)
    if not (is_real(numbers.type) or is_flat or (is_raw(numbers.type) and len(sizes_of(numbers.type)) == 1)):
        raise context.error(f"expected a number, a list of them or a raw vector, got {describe(numbers.type)}")
    scalars = [views.as_number(context, bound) for bound in bounds]
    return _library(context, name, containers.candidates(context, vectors), numbers, *scalars)


@builtin("encode_level")
def encode_level(context: Context, vectors: Value, numbers: Value, low: Value, high: Value) -> Value:
    return _encode(context, "nearest_level", vectors, numbers, low, high)


@builtin("encode_circular")
def encode_circular(context: Context, vectors: Value, numbers: Value, period: Value) -> Value:
    return _encode(context, "nearest_phase", vectors, numbers, period)


@builtin("_rows_at")
def rows_at(context: Context, vectors: Value, places: Value) -> Value:
    """The vectors at one place or many, each of which is a whole number in range, or else NaN."""
    if is_list(places.type) or (is_raw(places.type) and is_list(vectors.type)):
        return lists.map_items(context, partial(rows_at, context, vectors), views.as_sequence(context, places))
    any_place = total(context, places) if is_raw(places.type) else places
    context.fail_if(context.compare("ne", any_place, any_place), "the number to encode is NaN, or has no phase")
    if not is_raw(places.type):
        return containers.get_item(context, vectors, views.scalar_as(context, places, INT))
    sizes = (sizes_of(places.type)[0], sizes_of(vectors.type)[1])
    return context.apply(vsa.TakeRowsOp, vectors, places).typed(raw(sizes))


@builtin("ngrams")
def ngrams(context: Context, symbols: Value, size: Value, alphabet: Value | None = None) -> Value:
    symbols, count = views.plain(context, symbols), views.known(context, size, int, "the length of an n-gram")
    if not 1 <= count <= _LONGEST_NGRAM:
        raise context.error(f"the length of an n-gram must be from 1 to {_LONGEST_NGRAM}, not {count}")
    if is_text(symbols.type):
        letters = "" if alphabet is None else views.known(context, alphabet, str, "the alphabet")
        if alphabet is not None and not letters:
            raise context.error("the alphabet is empty")
        return context.apply(vsa.NgramsOp, count, letters, views.as_text(context, symbols))
    if alphabet is not None:
        raise context.error(f"an alphabet goes with a text, not with {describe(symbols.type)}")
    if len(sizes := sizes_of(symbols.type)) == 2:
        views.same_size(context, sizes[1], FULL)
    elif not (is_list(symbols.type) and all(kind in (VECTOR, NEVER) for kind in symbols.type.parts)):
        raise context.error(f"expected a text, a list of full vectors or a matrix, got {describe(symbols.type)}")
    return _library(context, "ngrams_of_vectors", symbols, context.literal(count))


def _codebook(context: Context, value: Value) -> Value:
    if len(sizes_of((matrix := containers.candidates(context, value)).type)) != 2:
        raise context.error("a codebook must be a matrix, or a list of vectors whose length is known at compile time")
    return matrix


@builtin("factorize")
def factorize(context: Context, product: Value, codebooks: Value, rounds: Value | None = None) -> Value:
    """A resonator network. Each estimate starts as all its candidates at once; they are then cleaned up in turn."""
    if not (given := views.try_items(context, views.plain(context, codebooks))):
        raise context.error("expected a list of one or more codebooks, whose length is known at compile time")
    books = [_codebook(context, book) for book in given]
    for book in books:
        product = containers.query(context, product, book)
    most = context.literal(_DEFAULT_ROUNDS) if rounds is None else views.as_int(context, rounds, "the number of rounds")
    context.fail_if(context.compare("lt", most, 1), "'factorize' needs at least one round")

    def goes_on(state: Value) -> Value:
        _, has_moved, done = state.parts
        return context.both(has_moved, context.compare("lt", done, most))

    def step(state: Value) -> Value:
        estimates, has_moved = state.parts[0].parts, context.literal(False)
        for index, book in enumerate(books):
            others = estimates[:index] + estimates[index + 1 :]
            rest = reduce(lambda a, b: entrywise(context, a, b, vsa.MulOp), others, product)
            cleaned = matmul(context, matmul(context, book, rest), book)
            estimate = context.apply(vsa.MathOp, "sign", cleaned).typed(cleaned.type)
            change = context.apply(vsa.NormOp, entrywise(context, estimate, estimates[index], vsa.SubOp))
            estimates[index], has_moved = estimate, context.either(has_moved, context.compare("gt", change, 0.0))
        return tuple_of([tuple_of(estimates), has_moved, context.apply(vsa.AddOp, state.parts[2], context.literal(1))])

    start = tuple_of([tuple_of([total(context, book) for book in books]), context.literal(True), context.literal(0)])
    settled = context.iterate(start, goes_on, step).parts[0].parts
    # Two factors may both come out negated, which leaves their product as it is.
    scores = (context.apply(vsa.MathOp, "abs", matmul(context, *pair)) for pair in zip(books, settled, strict=True))
    return items_of([context.apply(vsa.ArgmaxOp, each) for each in scores])
