"""Numbers, complex numbers, bits and truths."""

from __future__ import annotations

from functools import partial

from xdsl.ir import Operation

from sutra.frontends.su.builtins.registry import builtin, in_library, register
from sutra.frontends.su.semantics import calls, logic, views
from sutra.frontends.su.semantics.arithmetic import each_item, on_reals, spread
from sutra.frontends.su.semantics.provenance import acts_on_entries
from sutra.frontends.su.semantics.types import is_raw, is_truth, is_whole
from sutra.plugin import Context, Value, layout, vsa
from sutra.plugin.types import COMPLEX, INT

_ROUNDINGS = ("floor", "ceil", "trunc", "round")
_REAL_FUNCTIONS = ("exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "sigmoid")
_OPERATORS = {"logical_and": "&&", "logical_or": "||", "neq": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}


def _math(context: Context, value: Value, function: str) -> Value:
    def apply(value: Value) -> Value:
        if is_raw(value.type) or acts_on_entries(context, value):
            return context.apply(vsa.MathOp, function, value).typed(value.type)
        if value.type == COMPLEX and function == "abs":
            return context.call(context.function("modulus", library=True), [value])
        if is_whole(value.type) and function not in _REAL_FUNCTIONS:
            return value.typed(INT) if function in _ROUNDINGS else context.apply(vsa.MathOp, function, value)
        return context.apply(vsa.MathOp, function, views.as_number(context, value))

    return each_item(context, apply, value)


def _on_reals(context: Context, a: Value, b: Value, kind: type[Operation]) -> Value:
    return on_reals(context, kind, a, b)


def _on_bits(context: Context, a: Value, b: Value, kind: type[Operation]) -> Value:
    return spread(
        context, lambda *pair: context.apply(kind, *(views.as_int(context, v, "an operand") for v in pair)), a, b
    )


for _function in (*_REAL_FUNCTIONS, *_ROUNDINGS, "abs", "sign"):
    register(f"Math.{_function}", partial(_math, function=_function), 1, 1)
for _name, _operator in (_OPERATORS | {f"logical_{word}": word for word in ("nand", "xor", "xnor")}).items():
    register(_name, partial(calls.binary, operator=_operator), 2, 2)
register("Math.ln", partial(_math, function="log"), 1, 1)
register("Math.pow", partial(_on_reals, kind=vsa.PowOp), 2, 2)
register("Math.fmod", partial(_on_reals, kind=vsa.RemOp), 2, 2)
register("int_mod Math.mod Math.rotation_mod", partial(_on_reals, kind=vsa.ModOp), 2, 2)
register("Bits.band", partial(_on_bits, kind=vsa.BitAndOp), 2, 2)
register("Bits.bor", partial(_on_bits, kind=vsa.BitOrOp), 2, 2)
register("Bits.bxor", partial(_on_bits, kind=vsa.BitXorOp), 2, 2)
register("logical_not", partial(calls.unary, operator="!"), 1, 1)
register("defuzzy", logic.defuzzy, 1, 1)
register("real Numbers.make_real Numbers.realvec", partial(views.axis, index=layout.REAL), 1, 1)
register("imag", partial(views.axis, index=layout.IMAGINARY), 1, 1)
register("truth_axis", partial(views.axis, index=layout.TRUTH), 1, 1)
in_library("Math.clamp", 3)
in_library("Math.relu", 1)
in_library("Numbers.complex_mul", 2)
in_library("defuzzify_trit", 3)
for _name in ("cexp", "csin", "ccos", "realExp", "imaginaryExp"):
    in_library(f"Math.{_name}", 1)


@builtin("int_div")
def int_div(context: Context, a: Value, b: Value) -> Value:
    def apply(a: Value, b: Value) -> Value:
        if is_whole(a.type) and is_whole(b.type):
            return on_reals(context, vsa.FloorDivOp, a, b)
        return _math(context, on_reals(context, vsa.DivOp, a, b), "floor")

    return spread(context, apply, a, b)


@builtin("Numbers.make_complex")
def make_complex(context: Context, real: Value, imaginary: Value) -> Value:
    return views.complex_of(views.as_number(context, real), views.as_number(context, imaginary))


@builtin("Numbers.make_truth")
def make_truth(context: Context, value: Value) -> Value:
    return value if is_truth(value.type) else views.as_truth(context, views.as_number(context, value))
