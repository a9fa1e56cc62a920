"""Sutra's builtins, which `sutra.lang` offers."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sutra.frontends.python.semantics import calls, comparing, errors, numbers, sequences, tensors, values
from sutra.frontends.python.semantics.values import LIST, TENSOR, family, items_in, rules
from sutra.plugin import Context, Value, foreign, host, limits, lists, loading, vectors, vsa
from sutra.plugin.types import INT, NUMBER, TEXT, UNIT, VECTOR, Items, List
from sutra.plugin.values import items_of


class _Conventions(foreign.Conventions):
    def run(self, context: Context, function: Value) -> Value:
        return calls.call(context, function, items_of([]))

    def items(self, context: Context, collection: Value) -> Value:
        if family(collection) == TENSOR:
            return lists.as_list(context, collection)
        return calls.prelude(context, "_items", collection)

    def number(self, context: Context, value: Value) -> Value:
        return value if family(value) == TENSOR else numbers.real(context, value)

    def condition(self, context: Context, value: Value) -> Value:
        return comparing.truth(context, value)

    def equal(self, context: Context, a: Value, b: Value) -> Value:
        return comparing.equal(context, a, b)

    def freeze(self, context: Context, value: Value) -> Value:
        if family(value) == LIST:
            value = items_in(context, value)
        return host.map_parts(context, self.freeze, value) if value.type.cells and value.type.parts else value

    def thaw(self, context: Context, value: Value) -> Value:
        if value.type == UNIT:
            return values.none(context)
        if family(value) == "list":
            inner = any(part.parts for part in value.type.parts)
            return values.new_list(context, host.map_parts(context, self.thaw, value) if inner else value)
        return value.with_parts([self.thaw(context, part) for part in value.parts]) if values.is_fixed(value) else value


def _known(context: Context, value: Value, type_: object, what: str) -> Value:
    if value.type != type_ or value.constant is None:
        raise context.error(f"{what} must be {'a str' if type_ == TEXT else 'an int'} that is known at compile time")
    return value


def _embed(context: Context, value: Value) -> Value:
    if context.compilation.options.embedding == "none":
        raise context.error("text cannot be embedded: the embedding is 'none'; choose a model, or 'random'")
    if family(value) not in (LIST, "tuple"):
        return vectors.embed(context, value)
    texts = [item.constant for item in lists.known_items(context, items_in(context, value)) or ()]
    if not texts or not all(isinstance(text, str) for text in texts):
        raise context.error("'embed' takes a str, or a list of at least one, that is known at compile time")
    context.compilation.strings.update(dict.fromkeys(texts))
    return context.apply(vsa.EmbedAllOp, texts).typed(tensors.VECTORS)


def _similarity(context: Context, a: Value, b: Value) -> Value:
    if family(a) != TENSOR:
        errors.wrong_type(context, a, "a vector")
    found = context.apply(vsa.SimilarityOp, a, tensors.candidates(context, b))
    return values.new_list(context, found.typed(List(NUMBER))) if family(b) != TENSOR else found


def _argmax_index(context: Context, query: Value, among: Value) -> Value:
    among = tensors.candidates(context, among)
    context.fail_if(context.compare("eq", lists.length(context, among), 0), "there are no vectors to choose from")
    return context.apply(vsa.ArgmaxCosineOp, query, among)


def _argmax_cosine(context: Context, query: Value, among: Value) -> Value:
    return sequences.item_at(context, tensors.candidates(context, among), _argmax_index(context, query, among))


def _of_tensor(kind: type[vsa.DenseOp]) -> Callable[..., Value]:
    return lambda context, scores: context.apply(kind, tensors.of(context, scores))


def _random_vectors(context: Context, count: Value, key: Value) -> Value:
    rows = _known(context, count, INT, "the number of random vectors").constant
    if not 1 <= rows <= limits.WRITTEN_COUNT:
        raise context.error(f"the number of random vectors must be from 1 to {limits.WRITTEN_COUNT:,}, not {rows}")
    return context.apply(vsa.RandomOp, "unit", _known(context, key, TEXT, "the key").constant, rows).typed(
        tensors.VECTORS
    )


def _load_matrix(context: Context, file: Value) -> Value:
    name = _known(context, file, TEXT, "the name of the file").constant
    tensor, matrix = loading.load_matrix(context, rules(context).notes, name)
    return tensors.with_axes(context, tensor, matrix.full)


def _load_texts(function: str, context: Context, *names: Value) -> Value:
    known = [_known(context, name, TEXT, "the name of a file or a column").constant for name in names]
    texts = loading.load(context, rules(context).notes, function, *known).texts
    return values.new_list(context, loading.list_of_texts(context, list(texts)))


def trainable(context: Context, start: Value, name: str) -> Value:
    start = numbers.real(context, start) if family(start) in values.NUMBERS else tensors.of(context, start)
    rules(context).notes.full_axes[name] = tensors.full_axes(start)
    return loading.trainable(context, start, name)


def _misplaced(context: Context, _: Value) -> Value:
    raise context.error("a trainable must be the whole value of a top-level name, as in 'gain = trainable(20.0)'")


def _on_lists(primitive: Callable[..., Value]) -> Callable[..., Value]:
    def unwrapping(context: Context, *arguments: Value) -> Value:
        given = [items_in(context, each) if family(each) in (LIST, "tuple") else each for each in arguments]
        return primitive(context, *(_floats(context, each) for each in given))

    return unwrapping


def _floats(context: Context, value: Value) -> Value:
    if isinstance(value.type, Items):
        return items_of([_floats(context, part) for part in value.parts])
    return numbers.real(context, value) if value.type == INT else value


_PLAIN = ("bind", "unbind", "bundle", "nearest_string", "select", "zero_vector", "dot", "norm", "normalize")
_UNCERTAIN = ("draw", "flip", "observe", "chance", "chances", "expected", "likeliest", "best_case", "log_evidence")
_SHARED = _Conventions().builtins()

BUILTINS: foreign.Builtins = {
    **{name: (_on_lists(_SHARED[name][0]), _SHARED[name][1]) for name in _PLAIN},
    **{name: _SHARED[name] for name in _UNCERTAIN},
    **{name: (partial(_load_texts, name), count) for name, count in loading.LOADS.items()},
    "load_matrix": (_load_matrix, 1),
    "embed": (_embed, 1),
    "similarity": (_similarity, 2),
    "argmax_index": (_argmax_index, 2),
    "argmax_cosine": (_argmax_cosine, 2),
    "argmax": (_of_tensor(vsa.ArgmaxOp), 1),
    "softmax": (_of_tensor(vsa.SoftmaxOp), 1),
    "log_softmax": (_of_tensor(vsa.LogSoftmaxOp), 1),
    "tensor": (tensors.of, 1),
    "random_vectors": (_random_vectors, 2),
    "trainable": (_misplaced, 1),
}
TYPES = {"Vector": VECTOR, "Matrix": tensors.VECTORS}
"""What the host passes for a parameter with one of these annotations."""
