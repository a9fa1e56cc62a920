"""Arithmetic, comparisons and logic, made total where LLVM's own are undefined. Each rule serves lanes too."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from xdsl.dialects import llvm
from xdsl.dialects.builtin import f32, f64, i1, i64
from xdsl.ir import Attribute, Operation, SSAValue

from sutra.dialects import vsa
from sutra.passes.vsa_to_llvm.code import Code

Rule = Callable[..., SSAValue]
"""Takes the code, the op and its lowered operands."""

TYPES: dict[Attribute, Attribute] = {vsa.INT: i64, vsa.NUMBER: f64, vsa.TRUTH: f64, vsa.BOOL: i1}
_INTRINSICS = {"abs": "fabs", "round": "roundeven"}


def _arithmetic(on_ints: Any, on_floats: Any = None) -> Rule:
    """Each is an op of the dialect, or the name of an intrinsic."""

    def rule(code: Code, op: Operation, a: SSAValue, b: SSAValue) -> SSAValue:
        how = on_ints if op.results[0].type == vsa.INT else on_floats
        return code.intrinsic(how, a, b) if isinstance(how, str) else code.binary(how, a, b)

    return rule


def _divide(
    code: Code, op: vsa.ArithmeticOp | vsa.IntegerOp, kind: type[Operation], a: SSAValue, b: SSAValue
) -> SSAValue:
    """By 1 in place of 0 and of -1, at which the processor traps. The quotient by -1 is then negated."""
    if vsa.constant_value(op.rhs) not in (None, 0, -1):
        return code.binary(kind, a, b)
    one = code.like(1, b)
    result = code.binary(kind, a, code.select(code.compare("ule", code.binary(llvm.AddOp, b, one), 1), one, b))
    if kind is llvm.SRemOp:
        return result
    return code.select(code.compare("eq", b, -1), code.binary(llvm.SubOp, code.like(0, a), a), result)


def _crosses_zero(code: Code, rest: SSAValue, b: SSAValue) -> SSAValue:
    """Whether a remainder and its divisor have opposite signs."""
    opposite = code.compare("slt", code.binary(llvm.XOrOp, rest, b), 0)
    return code.binary(llvm.AndOp, code.compare("ne", rest, 0), opposite)


def _rem(code: Code, op: vsa.ArithmeticOp, a: SSAValue, b: SSAValue) -> SSAValue:
    return _divide(code, op, llvm.SRemOp, a, b) if op.result.type == vsa.INT else code.binary(llvm.FRemOp, a, b)


def _mod(code: Code, op: vsa.ModOp, a: SSAValue, b: SSAValue) -> SSAValue:
    rest = _rem(code, op, a, b)
    if op.result.type == vsa.INT:
        return code.select(_crosses_zero(code, rest, b), code.binary(llvm.AddOp, rest, b), rest)
    crossed = code.compare("olt", code.binary(llvm.FMulOp, rest, _sign(code, b)), 0.0)
    return code.select(crossed, code.binary(llvm.FAddOp, rest, b), rest)


def _quot(code: Code, op: vsa.IntegerOp, a: SSAValue, b: SSAValue) -> SSAValue:
    return _divide(code, op, llvm.SDivOp, a, b)


def _floor_div(code: Code, op: vsa.FloorDivOp, a: SSAValue, b: SSAValue) -> SSAValue:
    crossed = _crosses_zero(code, _divide(code, op, llvm.SRemOp, a, b), b)
    return code.binary(llvm.SubOp, _quot(code, op, a, b), code.op(llvm.ZExtOp, a.type, crossed))


def _shift(kind: type[Operation]) -> Rule:
    return lambda code, op, a, b: code.binary(kind, a, code.binary(llvm.AndOp, b, code.like(63, b)))


def _sign(code: Code, x: SSAValue) -> SSAValue:
    """Zero and NaN are their own signs."""
    return code.select(code.compare("one", x, 0.0), code.intrinsic("copysign", code.like(1.0, x), x), x)


def _math(code: Code, op: vsa.MathOp, x: SSAValue) -> SSAValue:
    name = op.function.data
    if op.result.type == vsa.INT:
        if name == "sign":
            return code.intrinsic("smax", code.intrinsic("smin", x, code.like(1, x)), code.like(-1, x))
        negated = code.binary(llvm.SubOp, code.like(0, x), x)
        return negated if name == "neg" else code.intrinsic("smax", x, negated)
    if name == "neg":
        return code.op(llvm.FNegOp, x.type, x)
    if name == "sigmoid":
        one, power = code.like(1.0, x), code.intrinsic("exp", code.op(llvm.FNegOp, x.type, x))
        return code.binary(llvm.FDivOp, one, code.binary(llvm.FAddOp, one, power))
    if name == "single":
        return code.op(llvm.FPExtOp, x.type, code.op(llvm.FPTruncOp, code.wide(f32), x))
    return _sign(code, x) if name == "sign" else code.intrinsic(_INTRINSICS.get(name, name), x)


def _compare(code: Code, op: vsa.CompareOp, a: SSAValue, b: SSAValue) -> SSAValue:
    name = op.predicate.data
    if op.lhs.type in (vsa.NUMBER, vsa.TRUTH):
        return code.compare("une" if name == "ne" else f"o{name}", a, b)
    sign = "u" if op.lhs.type == vsa.BOOL else "s"
    return code.compare(name if name in ("eq", "ne") else sign + name, a, b)


def _convert(code: Code, op: vsa.ConvertOp, x: SSAValue) -> SSAValue:
    source, target = op.input.type, code.wide(TYPES[op.result.type])
    if x.type == target:
        return x
    if source == vsa.BOOL:
        one = 1 if op.result.type == vsa.INT else 1.0
        return code.select(x, code.constant(one, target), code.constant(-one, target))
    if op.result.type == vsa.BOOL:
        return code.compare("sgt", x, 0) if source == vsa.INT else code.compare("ogt", x, 0.0)
    if source == vsa.INT:
        return code.op(llvm.SIToFPOp, target, x)
    return code.intrinsic(f"fptosi.sat.{f'v{code.lanes}' if code.lanes else ''}i64", x, result=target)


def _not(code: Code, op: Operation, a: SSAValue) -> SSAValue:
    return code.negate(a) if op.results[0].type == vsa.BOOL else code.op(llvm.FNegOp, a.type, a)


def _and(code: Code, op: Operation, a: SSAValue, b: SSAValue) -> SSAValue:
    """(1 + a)(1 + b)(1 + (1 - a)(1 - b)) / 2 - 1, so that a false operand gives exactly false."""
    if op.results[0].type == vsa.BOOL:
        return code.binary(llvm.AndOp, a, b)
    one = code.like(1.0, a)
    both = code.binary(llvm.FMulOp, *(code.binary(llvm.FAddOp, one, x) for x in (a, b)))
    neither = code.binary(llvm.FMulOp, *(code.binary(llvm.FSubOp, one, x) for x in (a, b)))
    product = code.binary(llvm.FMulOp, both, code.binary(llvm.FAddOp, one, neither))
    return code.binary(llvm.FSubOp, code.binary(llvm.FMulOp, product, code.like(0.5, a)), one)


def _or(code: Code, op: Operation, a: SSAValue, b: SSAValue) -> SSAValue:
    if op.results[0].type == vsa.BOOL:
        return code.binary(llvm.OrOp, a, b)
    return code.binary(llvm.FSubOp, code.like(0.0, a), _and(code, op, _not(code, op, a), _not(code, op, b)))


def _xnor(code: Code, op: Operation, a: SSAValue, b: SSAValue) -> SSAValue:
    return code.compare("eq", a, b) if op.results[0].type == vsa.BOOL else code.binary(llvm.FMulOp, a, b)


def _negated(rule: Rule) -> Rule:
    return lambda code, op, a, b: _not(code, op, rule(code, op, a, b))


def _constant(code: Code, op: vsa.ConstantOp) -> SSAValue:
    value = op.literal("value")
    return code.constant(-value if op.result.type == vsa.BOOL else value, code.wide(TYPES[op.result.type]))


RULES: dict[type[Operation], Rule] = {
    vsa.ConstantOp: _constant,
    vsa.AddOp: _arithmetic(llvm.AddOp, llvm.FAddOp),
    vsa.SubOp: _arithmetic(llvm.SubOp, llvm.FSubOp),
    vsa.MulOp: _arithmetic(llvm.MulOp, llvm.FMulOp),
    vsa.MinOp: _arithmetic("smin", "minimum"),
    vsa.MaxOp: _arithmetic("smax", "maximum"),
    vsa.DivOp: _arithmetic(None, llvm.FDivOp),
    vsa.PowOp: _arithmetic(None, "pow"),
    vsa.Atan2Op: _arithmetic(None, "atan2"),
    vsa.BitAndOp: _arithmetic(llvm.AndOp),
    vsa.BitOrOp: _arithmetic(llvm.OrOp),
    vsa.BitXorOp: _arithmetic(llvm.XOrOp),
    vsa.RemOp: _rem,
    vsa.ModOp: _mod,
    vsa.QuotOp: _quot,
    vsa.FloorDivOp: _floor_div,
    vsa.ShiftLeftOp: _shift(llvm.ShlOp),
    vsa.ShiftRightOp: _shift(llvm.AShrOp),
    vsa.MathOp: _math,
    vsa.CompareOp: _compare,
    vsa.ConvertOp: _convert,
    vsa.ChooseOp: lambda code, op, condition, a, b: code.select(condition, a, b),
    vsa.NotOp: _not,
    vsa.AndOp: _and,
    vsa.OrOp: _or,
    vsa.XnorOp: _xnor,
    vsa.NandOp: _negated(_and),
    vsa.NorOp: _negated(_or),
    vsa.XorOp: _negated(_xnor),
}
