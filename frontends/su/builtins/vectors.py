"""Embedding, binding, bundling and searching."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from xdsl.ir import Operation

from sutra.frontends.su.builtins.registry import builtin, in_library, register, seeded
from sutra.frontends.su.semantics import containers, logic, views
from sutra.frontends.su.semantics.calls import call
from sutra.frontends.su.semantics.types import (
    BASE,
    FULL,
    Dictionary,
    Instance,
    describe,
    is_list,
    is_raw,
    is_real,
    is_scalar,
    is_text,
    is_truth,
    object_of,
    raw,
    sizes_of,
)
from sutra.plugin import Context, Predicate, Value, limits, lists, vsa
from sutra.plugin.types import COMPLEX, NUMBER, TEXT, TRUTH, VECTOR, List, Type

register("hashmap_set", containers.hashmap_set, 3, 3, embeds=True)
register("Axon.axon_add .add", views.axon_add, 3, 3)
register("Axon.axon_item .item", views.axon_item, 2, 2)
in_library("displacement", 2)
in_library("hashmap_get", 2)
in_library("permute compose", 2)


@builtin(".Add")
def add_entry(context: Context, table: Value, key: Value, item: Value) -> Value:
    if not isinstance(table.type, Dictionary):
        raise context.error(f"{describe(table.type)} has no method 'Add'; an Axon's is 'add'")
    return containers.set_item(context, table, key, item)


def known_texts(context: Context, value: Value, what: str) -> list[str] | None:
    """The texts of a list, or None if `value` is not a list."""
    if not is_list((value := views.plain(context, value)).type):
        return None
    if value.type == List(TEXT) and value.constant is not None:
        return list(value.constant)
    return [views.known(context, item, str, what) for item in views.known_items(context, value)]


@builtin("Embedding.embed", embeds=True)
def embed(context: Context, value: Value) -> Value:
    what = "the text to embed"
    if (texts := known_texts(context, value, what)) is None:
        return views.embed(context, views.known(context, value, str, what))
    if not texts:
        raise context.error("there is no text to embed: the list is empty")
    views.require_model(context)
    context.compilation.strings.update(dict.fromkeys(texts))
    return context.apply(vsa.EmbedAllOp, texts).typed(raw((len(texts), FULL)))


@seeded("random_vectors")
def random_vectors(context: Context, count: Value, *, key: str) -> Value:
    rows = views.known(context, count, int, "the number of random vectors")
    if not 1 <= rows <= limits.WRITTEN_COUNT:
        raise context.error(f"the number of random vectors must be from 1 to {limits.WRITTEN_COUNT:,}, not {rows}")
    return context.apply(vsa.RandomOp, "unit", key, rows).typed(raw((rows, FULL)))


def _binding(context: Context, kind: type[Operation], *operands: Value) -> Value:
    """A matrix of roles or of vectors is taken row by row."""
    values, rows = [], []
    for operand in operands:
        value = views.meaning(context, operand)
        if len(sizes := sizes_of(value.type)) == 2:
            views.same_size(context, sizes[1], FULL)
            rows.append(sizes[0])
        values.append(value if len(sizes) == 2 else views.as_vector(context, value))
    sizes = (views.same_size(context, rows[0], rows[-1]), FULL) if rows else (FULL,)
    return context.apply(kind, *values).typed(raw(sizes))


@builtin("bind", embeds=True)
def bind(context: Context, role: Value, value: Value) -> Value:
    return _binding(context, vsa.BindOp, role, value)


@builtin("unbind", embeds=True)
def unbind(context: Context, role: Value, value: Value) -> Value:
    return _binding(context, vsa.UnbindOp, role, value)


@builtin("bundle", embeds=True)
def bundle(context: Context, first: Value, *others: Value) -> Value:
    vectors = [views.meaning(context, value) for value in (first, *others)]
    if all(is_raw(vector.type) and len(sizes_of(vector.type)) == 1 for vector in vectors):
        total = context.apply(vsa.ReduceOp, "sum", context.apply(vsa.TransposeOp, views.stack(context, vectors)))
        return context.apply(vsa.NormalizeOp, total).typed(vectors[0].type)
    return context.apply(vsa.BundleOp, *(views.as_vector(context, vector) for vector in vectors))


@builtin("similarity", embeds=True)
def similarity(context: Context, a: Value, b: Value) -> Value:
    a, b = views.plain(context, a), views.plain(context, b)
    if len(sizes_of(a.type)) == 2:
        a, b = b, a
    entries = is_list(b.type) and all(map(is_real, b.type.parts)) and (is_raw(a.type) or is_list(a.type))
    if isinstance(b.type, List) and b.type.element == VECTOR:
        return context.apply(vsa.SimilarityOp, containers.query(context, a, b), b).typed(List(NUMBER))
    many = (is_list(b.type) and not entries) or len(sizes_of(b.type)) > 1
    b = containers.candidates(context, b) if many else views.meaning(context, b)
    result = context.apply(vsa.SimilarityOp, containers.query(context, a, b), b)
    return result.typed(List(NUMBER) if is_list(b.type) else raw(sizes_of(b.type)[:-1]))


@builtin("eq")
def equal(context: Context, a: Value, b: Value) -> Value:
    return logic.cosine(context, a, b)


@builtin("Equals")
def weighted_equal(context: Context, a: Value, b: Value, weight: Value | None = None) -> Value:
    cosine = logic.cosine(context, a, b)
    if weight is None:
        return cosine
    product = context.apply(vsa.MulOp, views.as_number(context, weight), views.as_number(context, cosine))
    return views.as_truth(context, product)


def _have_fields(types: Sequence[Type]) -> bool:
    """Whether these are all instances, with fields that would be lost if they were seen as vectors."""
    objects = [type_ for type_ in types if isinstance(type_, Instance)]
    return len(objects) == len(types) and any(name != BASE for type_ in objects for name in type_.fields)


@builtin("argmax_cosine", embeds=True)
def argmax_cosine(context: Context, query: Value, among: Value) -> Value:
    items, among = views.plain(context, among), containers.candidates(context, among)
    index = context.apply(vsa.ArgmaxCosineOp, containers.query(context, query, among), among)
    if is_list(items.type) and _have_fields(items.type.parts):
        return lists.get_unchecked(context, items, index)
    return lists.get_unchecked(context, among, index) if is_list(among.type) else views.row(context, among, index)


@builtin("nearest_string", embeds=True)
def nearest_string(context: Context, vector: Value) -> Value:
    return context.apply(vsa.NearestStringOp, views.full(context, vector))


@builtin("Memory.zero_vector hashmap_new Axon.axon_new")
def zero_vector(context: Context) -> Value:
    return context.zero(VECTOR)


@builtin("permutation_key")
def permutation_key(context: Context, name: Value) -> Value:
    key = views.known(context, name, str, "the name of a permutation")
    return views.row(context, context.apply(vsa.RandomOp, "signs", key, 1).typed(raw((1, FULL))), context.literal(0))


@builtin("identity_permutation")
def identity_permutation(context: Context) -> Value:
    return context.apply(vsa.AddOp, context.zero(VECTOR), context.literal(1.0))


@builtin("select")
def select(context: Context, scores: Value, options: Value) -> Value:
    scores, options = views.plain(context, scores), views.plain(context, options)
    if len(sizes_of(scores.type)) == 1 and is_raw(options.type) and len(sizes := sizes_of(options.type)) <= 2:
        views.same_size(context, sizes_of(scores.type)[0], sizes[0])
        mixed = context.apply(vsa.MatmulOp, context.apply(vsa.SoftmaxOp, scores), options)
        return views.tensor_of(context, mixed, sizes[1:])
    scores, options = views.as_sequence(context, scores), views.as_sequence(context, options)
    if not (is_list(scores.type) and is_list(options.type)):
        raise context.error("'select' takes a list of scores and a list of options")
    weights, choices = lists.known_items(context, scores), lists.known_items(context, options)
    if weights is not None and choices is not None:
        if len(weights) != len(choices) or not weights:
            raise context.error(
                f"'select' needs one score per option: got {len(weights)} scores, {len(choices)} options"
            )
    elif known := weights or choices:
        differ = context.compare(Predicate.NE, lists.length(context, scores), lists.length(context, options))
        context.fail_if(differ, "'select' needs one score per option")
        positions = [context.literal(index) for index in range(len(known))]
        weights, choices = ([lists.get_unchecked(context, xs, i) for i in positions] for xs in (scores, options))
    elif any(map(is_text, options.type.parts)):
        raise context.error("'select' over text needs a list of known length; write 'options[argmax(scores)]'")
    else:
        return call(context, context.function("select_from_list", library=True), [scores, options])
    return _mix(context, [views.as_number(context, w) for w in weights], choices)


def _mix_fields(context: Context, scores: list[Value], options: list[Value]) -> Value:
    """Instances mix field by field, as they do in a branch."""
    common = reduce(context.join, (option.type for option in options))
    assert isinstance(common, Instance)
    columns = zip(*(context.coerce(option, common).parts for option in options), strict=True)
    mixed = [_mix(context, scores, list(column)) for column in columns]
    return object_of(common.cls, common.root, dict(zip(common.fields, mixed, strict=True)))


def _mix(context: Context, scores: list[Value], options: list[Value]) -> Value:
    if _have_fields([option.type for option in options]):
        return _mix_fields(context, scores, options)
    options = [views.plain(context, option) for option in options]
    types = [option.type for option in options]
    if all(map(is_text, types)):
        context.warn("'select' over text garbles it on a near tie; 'options[argmax(scores)]' picks one intact")
        options = [views.as_text(context, option) for option in options]
    elif all(map(is_real, types)):
        options = [
            views.scalar_as(context, option, TRUTH if all(map(is_truth, types)) else NUMBER) for option in options
        ]
    elif all(map(is_scalar, types)) and COMPLEX in types:
        parts = zip(*(views.as_complex(context, option).parts for option in options), strict=True)
        return views.complex_of(*(_mix(context, scores, list(part)) for part in parts))
    else:
        options = [views.meaning(context, option) for option in options]
        sizes = sizes_of(views.stack(context, options).type)[1:]
        options = [views.tensor_of(context, option, sizes) for option in options]
    return context.apply(vsa.SelectOp, *scores, *options).typed(options[0].type)
