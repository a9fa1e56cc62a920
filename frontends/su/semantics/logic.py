"""Comparisons and connectives."""

from __future__ import annotations

from xdsl.ir import Operation

from sutra.frontends.su.semantics import marks, views
from sutra.frontends.su.semantics.arithmetic import each_item, entrywise, spread
from sutra.frontends.su.semantics.types import (
    describe,
    is_raw,
    is_real,
    is_scalar,
    is_text,
    is_truth,
    is_whole,
    sizes_of,
)
from sutra.plugin import Context, MathFunction, Predicate, Value, layout, vsa
from sutra.plugin.operators import COMPARISONS
from sutra.plugin.types import BOOL, COMPLEX, INT, NUMBER, TRUTH, VECTOR

CONNECTIVES: dict[str, type[Operation]] = {
    "&&": vsa.AndOp,
    "||": vsa.OrOp,
    "xor": vsa.XorOp,
    "xnor": vsa.XnorOp,
    "nand": vsa.NandOp,
    "nor": vsa.NorOp,
}
LONGEST_CHAIN = 8
"""Along a longer chain of `&&` or `||`, the first terms get next to no gradient."""
_LARGEST_INT_AS_NUMBER = 2.0**63 - 1024


def compare(context: Context, operator: str, a: Value, b: Value) -> Value:
    return spread(context, lambda x, y: _compare(context, operator, x, y), a, b)


def _compare(context: Context, operator: str, a: Value, b: Value) -> Value:
    predicate, types = COMPARISONS[operator], (a.type, b.type)
    orders = not predicate.is_equality
    if all(map(is_truth, types)) and orders:
        context.warn(f"'{operator}' of two truths compares their values crisply")
    elif types == (BOOL, BOOL):
        return context.compare(predicate, a, b)
    elif all(map(is_truth, types)):
        same = context.apply(vsa.XnorOp, sharpen(context, a), sharpen(context, b))
        return same if predicate == Predicate.EQ else context.negate(same)
    if all(map(is_real, types)):
        return compare_reals(context, predicate, a, b)
    if all(map(is_text, types)):
        return context.compare(predicate, views.as_text(context, a), views.as_text(context, b))
    if all(map(is_scalar, types)):
        pairs = zip(views.as_complex(context, a).parts, views.as_complex(context, b).parts, strict=True)
        real, imaginary = (context.compare(predicate, x, y) for x, y in pairs)
        if orders:
            return real
        return context.both(real, imaginary) if predicate == Predicate.EQ else context.either(real, imaginary)
    if any(map(is_raw, types)) and not (VECTOR in types and all(map(views.may_be_full, types))):
        return entrywise(context, a, b, vsa.CompareOp, predicate)
    if not all(is_scalar(type_) or is_text(type_) or views.may_be_full(type_) for type_ in types):
        raise context.error(f"'{operator}' cannot take {describe(a.type)} and {describe(b.type)}")
    if orders:
        context.warn(f"'{operator}' of {describe(a.type)} and {describe(b.type)} compares only their real axes")
        return context.compare(predicate, views.axis(context, a, layout.REAL), views.axis(context, b, layout.REAL))
    if VECTOR not in types:
        context.warn(f"'{operator}' of {describe(a.type)} and {describe(b.type)} is the cosine of their lifts")
    elif a.type != b.type and not any(map(is_raw, types)) and any(map(views.is_axon_item, (a, b))):
        context.warn(f"an Axon's item is a vector, so '{operator}' is a cosine; store it in a typed variable first")
    same = cosine(context, a, b)
    return same if predicate == Predicate.EQ else context.negate(same)


def cosine(context: Context, a: Value, b: Value) -> Value:
    """The cosine of two lifts, as a truth."""
    a, b = (v if is_raw(v.type) else views.as_vector(context, v) for v in (a, b))
    if not all(len(sizes_of(value.type)) == 1 for value in (a, b)):
        raise context.error("expected two vectors, got a matrix")
    return views.scalar_as(context, context.apply(vsa.SimilarityOp, a, b), TRUTH)


def compare_reals(context: Context, predicate: str, a: Value, b: Value) -> Value:
    """An exact comparison, even of a number with an int that no double holds."""
    if is_whole(a.type) and is_whole(b.type):
        return context.compare(predicate, a, b)
    x, y = views.as_number(context, a), views.as_number(context, b)
    small = any(value.constant is not None and abs(value.constant) < 2**53 for value in (a, b))
    if small or not (is_whole(a.type) or is_whole(b.type)):
        return context.compare(predicate, x, y)
    # Rounding keeps order, so only a tie of the doubles is in doubt. The largest ints must not round up to 2^63.
    limit = context.literal(_LARGEST_INT_AS_NUMBER)
    x, y = (context.apply(vsa.MinOp, n, limit) if is_whole(v.type) else n for v, n in ((a, x), (b, y)))
    exact = context.compare(predicate, views.scalar_as(context, a, INT), views.scalar_as(context, b, INT))
    return views.choose(context, context.compare(Predicate.EQ, x, y), exact, context.compare(predicate, x, y))


def sharpen(context: Context, truth: Value) -> Value:
    """sign(t), as a truth."""
    sign = context.apply(vsa.MathOp, MathFunction.SIGN, views.scalar_as(context, truth, NUMBER))
    return views.scalar_as(context, sign, TRUTH)


def defuzzy(context: Context, value: Value) -> Value:
    def apply(value: Value) -> Value:
        if is_raw(value.type):
            return context.apply(vsa.MathOp, MathFunction.SIGN, value).typed(value.type)
        embedding = value.type == VECTOR and isinstance(value.ssa.owner, vsa.EmbedOp)
        if embedding or is_text(value.type) or value.type in (INT, NUMBER, COMPLEX):
            what = "an embedding" if embedding else describe(value.type)
            context.warn(f"'defuzzy' reads only the truth axis, so {what} gives 'unknown'; make it a truth first")
            return context.zero(TRUTH)
        return value if value.type == BOOL else sharpen(context, views.as_truth(context, value))

    return each_item(context, apply, value)


def connect(context: Context, operator: str, a: Value, b: Value) -> Value:
    def apply(a: Value, b: Value) -> Value:
        a, b = (value if is_raw(value.type) else views.as_truth(context, value) for value in (a, b))
        if is_raw(a.type) or is_raw(b.type):
            return entrywise(context, a, b, CONNECTIVES[operator])
        if a.type != b.type:
            a, b = views.scalar_as(context, a, TRUTH), views.scalar_as(context, b, TRUTH)
        return context.apply(CONNECTIVES[operator], a, b)

    return spread(context, apply, a, b)


def negate(context: Context, value: Value) -> Value:
    def apply(value: Value) -> Value:
        value = value if is_raw(value.type) else views.as_truth(context, value)
        return context.negate(value).typed(value.type)

    return each_item(context, apply, value)


def connect_for_loop(context: Context, a: Value, b: Value, operator: str) -> Value:
    """The outermost `&&` or `||` of a loop's condition: min or max."""
    a, b = views.as_truth(context, a), views.as_truth(context, b)
    if a.type == b.type == BOOL:
        return connect(context, operator, a, b)
    kind = vsa.MinOp if operator == "&&" else vsa.MaxOp
    return views.as_truth(context, context.apply(kind, views.as_number(context, a), views.as_number(context, b)))


def is_positive(context: Context, value: Value) -> Value:
    """A yes or no decision: whether a condition is above 0."""
    truth = views.as_truth(context, value)
    if truth.type == TRUTH:
        context.fail_if(context.compare(Predicate.NE, truth, truth), "the condition is NaN")
    return views.scalar_as(context, truth, BOOL)


def note_chain(value: Value, terms: int) -> Value:
    """Mark the end of a long chain, for a warning if it turns out to depend on a `trainable`."""
    if terms > LONGEST_CHAIN and len(value.leaves) == 1 and value.type != BOOL and value.constant is None:
        marks.put(value, marks.Mark(marks.Kind.CHAIN, terms=terms))
    return value
