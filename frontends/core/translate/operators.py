"""The operators that most languages have: the op or predicate of each, and the two that short-circuit."""

from __future__ import annotations

from collections.abc import Mapping

from xdsl.ir import Operation

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.model.tree import If, Literal, Node

ARITHMETIC: Mapping[str, type[Operation]] = {"+": vsa.AddOp, "-": vsa.SubOp, "*": vsa.MulOp}
"""The ops that serve both ints and floats."""
FLOAT_ARITHMETIC: Mapping[str, type[Operation]] = {**ARITHMETIC, "/": vsa.DivOp, "%": vsa.RemOp}
"""With the divisions of floats. Languages differ in how they divide ints."""
BITWISE: Mapping[str, type[Operation]] = {"&": vsa.BitAndOp, "|": vsa.BitOrOp, "^": vsa.BitXorOp}
"""The ops on the bits of ints."""

NAMES: Mapping[str, str] = {"+": "add", "-": "sub", "*": "mul"}
"""What the methods of `integers.Integer` call each of `ARITHMETIC`."""
BY_NAME: Mapping[str, type[Operation]] = {NAMES[symbol]: op for symbol, op in ARITHMETIC.items()}
"""`ARITHMETIC`, under those names."""

ORDERINGS: Mapping[str, Predicate] = {"<": Predicate.LT, "<=": Predicate.LE, ">": Predicate.GT, ">=": Predicate.GE}
"""Predicates for `Context.compare`."""
COMPARISONS: Mapping[str, Predicate] = {"==": Predicate.EQ, "!=": Predicate.NE, **ORDERINGS}
"""With equality, as C writes it."""


def and_then(a: Node, b: Node) -> Node:
    """`a && b`, for a bool `a`. `b` is evaluated only if `a` holds."""
    return If(a, b, Literal(False))


def or_else(a: Node, b: Node) -> Node:
    """`a || b`, for a bool `a`. `b` is evaluated only if `a` does not hold."""
    return If(a, Literal(True), b)
