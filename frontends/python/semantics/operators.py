"""The arithmetic operators. Numbers, texts and tensors have theirs here, and all else has special methods."""

from __future__ import annotations

from sutra.frontends.python.semantics import calls, comparing, errors, numbers, tensors
from sutra.frontends.python.semantics.values import NUMBERS, TENSOR, class_of, each, each_pair, family
from sutra.plugin import Context, Value, lists, vsa
from sutra.plugin.types import INT

SYMBOLS = {
    "add": "+",
    "sub": "-",
    "mul": "*",
    "matmul": "@",
    "truediv": "/",
    "floordiv": "//",
    "mod": "%",
    "pow": "**",
    "lshift": "<<",
    "rshift": ">>",
    "and": "&",
    "or": "|",
    "xor": "^",
}
"""By the names of their special methods."""


def _built_in(context: Context, name: str, a: Value, b: Value) -> Value | None:
    families = {family(a), family(b)}
    if families <= set(NUMBERS):
        return numbers.binary(context, name, a, b)
    if TENSOR in families:
        return tensors.binary(context, name, a, b)
    return lists.concat(context, a, b) if (name, families) == ("add", {"text"}) else None


def binary(context: Context, a: Value, b: Value, name: str, in_place: bool = False) -> Value:
    def apply(x: Value, y: Value) -> Value:
        def unsupported() -> Value:
            names = " and ".join(f"'{class_of(context, side).name}'" for side in (x, y))
            errors.fault(context, f"TypeError: unsupported operand type(s) for {SYMBOLS[name]}: {names}")

        return (
            _built_in(context, name, x, y)
            or (calls.special(context, x, f"__i{name}__", y) if in_place else None)
            or comparing.by_methods(context, x, y, f"__{name}__", f"__r{name}__", unsupported)
        )

    return each_pair(context, a, b, apply)


def unary(context: Context, value: Value, name: str) -> Value:
    """`name` is "neg", "pos", "invert" or "abs"."""

    def apply(one: Value) -> Value:
        if family(one) == TENSOR and name in ("neg", "abs"):
            return context.apply(vsa.MathOp, name, one).typed(one.type)
        found = (
            numbers.unary(context, name, one) if family(one) in NUMBERS else calls.special(context, one, f"__{name}__")
        )
        return found or errors.wrong_type(context, one, "a number")

    return each(context, value, apply)


def extreme(context: Context, predicate: Value, best: Value, other: Value) -> Value:
    """A step of `min`, with "lt", or of `max`, with "gt"."""
    if best.type == other.type == INT:
        return context.apply(vsa.MinOp if predicate.constant == "lt" else vsa.MaxOp, best, other)
    wins = comparing.truth(context, comparing.order(context, other, best, predicate.constant))
    return context.branch(wins, lambda: other, lambda: best)
