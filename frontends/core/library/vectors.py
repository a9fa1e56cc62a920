"""Sutra's vector builtins, for languages that declare them as foreign functions.

`BUILTINS` has them by their `.su` names. Vectors are `VECTOR`, scores are `NUMBER`, and lists may be references.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

from xdsl.ir import Operation

from sutra.dialects import vsa
from sutra.frontends.core.elaborate import aggregates, lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model.types import NUMBER, TEXT, VECTOR, Items, List, Type
from sutra.frontends.core.model.values import Value


def _expect(context: Context, value: Value, type_: Type) -> Value:
    if (value := aggregates.plain(context, value)).type.leaves != type_.leaves:
        raise context.error(f"expected {type_}, got {value.type}")
    return value


def _on(kind: type[Operation], *types: Type) -> Callable[..., Value]:
    def primitive(context: Context, *values: Value) -> Value:
        if len(values) != len(types):
            raise context.error(f"the builtin takes {len(types)} arguments, but is declared with {len(values)}")
        return context.apply(kind, *(_expect(context, v, type_) for v, type_ in zip(values, types, strict=True)))

    return primitive


def _candidates(context: Context, vectors: Value) -> Value:
    vectors = lists.as_list(context, aggregates.plain(context, vectors))
    lists.check_index(context, vectors, context.literal(0), "there are no vectors to choose from")
    return _expect(context, vectors, List(VECTOR))


def embed(context: Context, text: Value, decode: Callable[[str], str] = str) -> Value:
    """`decode` is for a language whose texts are not code points."""
    known = _expect(context, text, TEXT).constant
    if known is None:
        raise context.error("the text to embed must be known at compile time; or take a vector parameter")
    return context.embed(decode(known))


def bundle(context: Context, *vectors: Value) -> Value:
    """Of several vectors, or of one list of them."""
    if len(vectors) == 1 and isinstance((whole := aggregates.plain(context, vectors[0])).type, Items | List):
        if not (known := lists.known_items(context, whole)):
            total = lists.fold(context, lambda a, b: add(context, a, b), context.zero(VECTOR), whole)
            return context.apply(vsa.BundleOp, total)
        vectors = tuple(known)
    return context.apply(vsa.BundleOp, *(_expect(context, vector, VECTOR) for vector in vectors))


def embed_each(context: Context, texts: Value) -> Value:
    """`embed` of each item of a list. A loop would not do, since each text must be known."""
    if (known := lists.known_items(context, texts)) is None:
        raise context.unsupported("embedding texts that are not known at compile time")
    return lists.make_items(context, *(embed(context, each) for each in known))


def argmax_index(context: Context, query: Value, candidates: Value) -> Value:
    """The position of the candidate with the highest cosine."""
    return context.apply(vsa.ArgmaxCosineOp, _expect(context, query, VECTOR), _candidates(context, candidates))


def argmax_cosine(context: Context, query: Value, candidates: Value) -> Value:
    """The candidate with the highest cosine."""
    candidates = _candidates(context, candidates)
    return lists.get_unchecked(context, candidates, argmax_index(context, query, candidates))


def select(context: Context, scores: Value, options: Value) -> Value:
    """The sum of the options, weighted by the softmax of the scores."""
    weights, choices = (lists.known_items(context, aggregates.plain(context, side)) for side in (scores, options))
    if not weights or not choices or len(weights) != len(choices):
        raise context.error("'select' takes as many scores as options, in lists whose length is known")
    kind = NUMBER if aggregates.plain(context, choices[0]).type.leaves == NUMBER.leaves else VECTOR
    operands = [_expect(context, w, NUMBER) for w in weights] + [_expect(context, c, kind) for c in choices]
    return context.apply(vsa.SelectOp, *operands)


add = _on(vsa.AddOp, VECTOR, VECTOR)
"""The primitive for the sum of two vectors."""

BUILTINS: Mapping[str, tuple[Callable[..., Value], int | None]] = {
    "embed": (embed, 1),
    "bind": (_on(vsa.BindOp, VECTOR, VECTOR), 2),
    "unbind": (_on(vsa.UnbindOp, VECTOR, VECTOR), 2),
    "bundle": (bundle, None),
    "similarity": (_on(vsa.SimilarityOp, VECTOR, VECTOR), 2),
    "argmax_cosine": (argmax_cosine, 2),
    "argmax_index": (argmax_index, 2),
    "nearest_string": (_on(vsa.NearestStringOp, VECTOR), 1),
    "select": (select, 2),
    "zero_vector": (lambda context: context.zero(VECTOR), 0),
    "add": (add, 2),
    "displacement": (_on(vsa.SubOp, VECTOR, VECTOR), 2),
    "hadamard": (_on(vsa.MulOp, VECTOR, VECTOR), 2),
    "scale": (_on(vsa.MulOp, NUMBER, VECTOR), 2),
    "dot": (_on(vsa.MatmulOp, VECTOR, VECTOR), 2),
    "norm": (_on(vsa.NormOp, VECTOR), 1),
    "normalize": (_on(vsa.NormalizeOp, VECTOR), 1),
}
"""Each primitive, and how many arguments it takes. None means one or more."""
