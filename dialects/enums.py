"""The words that `vsa` and `tensor_op` share. Each member is equal to the string that IR text has for it."""

from __future__ import annotations

import operator
from enum import StrEnum
from typing import Any


class Predicate(StrEnum):
    """How two values are compared."""

    EQ = "eq"
    NE = "ne"
    LT = "lt"
    LE = "le"
    GT = "gt"
    GE = "ge"

    def holds(self, a: Any, b: Any) -> bool:
        """Whether it holds of two Python values."""
        return bool(getattr(operator, self)(a, b))

    @property
    def negated(self) -> Predicate:
        """The predicate that holds where this one does not, as long as there is no NaN."""
        return _NEGATIONS[self]

    @property
    def is_equality(self) -> bool:
        """Whether it needs no order."""
        return self in (Predicate.EQ, Predicate.NE)


_NEGATIONS = {
    Predicate.EQ: Predicate.NE,
    Predicate.NE: Predicate.EQ,
    Predicate.LT: Predicate.GE,
    Predicate.GE: Predicate.LT,
    Predicate.GT: Predicate.LE,
    Predicate.LE: Predicate.GT,
}


class MathFunction(StrEnum):
    """A function of one number. `SINGLE` rounds to the nearest float32, and `SIGMOID` is 1 / (1 + exp(-x))."""

    NEG = "neg"
    ABS = "abs"
    SIGN = "sign"
    FLOOR = "floor"
    CEIL = "ceil"
    TRUNC = "trunc"
    ROUND = "round"
    SINGLE = "single"
    SQRT = "sqrt"
    EXP = "exp"
    LOG = "log"
    LOG2 = "log2"
    LOG10 = "log10"
    SIN = "sin"
    COS = "cos"
    TAN = "tan"
    ASIN = "asin"
    ACOS = "acos"
    ATAN = "atan"
    SINH = "sinh"
    COSH = "cosh"
    TANH = "tanh"
    SIGMOID = "sigmoid"


INT_FUNCTIONS = (MathFunction.NEG, MathFunction.ABS, MathFunction.SIGN)
"""The functions that also take an int."""
