"""Writing ops of xdsl's `llvm` dialect, one function at a time."""

from __future__ import annotations

import functools
from collections.abc import Sequence

from xdsl.dialects import llvm
from xdsl.dialects.builtin import (
    DenseArrayBase,
    DenseIntOrFPElementsAttr,
    FloatAttr,
    IntegerAttr,
    StringAttr,
    SymbolRefAttr,
    VectorType,
    f64,
    i1,
    i8,
    i32,
    i64,
)
from xdsl.ir import Attribute, Block, Operation, Region, SSAValue

PTR = llvm.LLVMPointerType()
VOID = llvm.LLVMVoidType()
_SUFFIXES: dict[Attribute, str] = {i1: "i1", i8: "i8", i64: "i64", f64: "f64"}


def struct(*fields: Attribute) -> Attribute:
    return llvm.LLVMStructType.from_type_list(fields)


def _fields(type_: Attribute) -> Sequence[Attribute]:
    return type_.types.data if isinstance(type_, llvm.LLVMStructType) else ()


def suffix(type_: Attribute) -> str:
    """A type as the names of intrinsics spell it."""
    if isinstance(type_, VectorType):
        return f"v{type_.element_count()}{_SUFFIXES[type_.element_type]}"
    return _SUFFIXES[type_]


# xdsl verifies an attribute when it is made, which takes longer than making the op that holds it.
@functools.cache
def _segments(*sizes: int) -> Attribute:
    return DenseArrayBase.from_list(i32, sizes)


@functools.cache
def _position(index: int) -> Attribute:
    return DenseArrayBase.from_list(i64, [index])


@functools.cache
def _predicate(name: str, is_float: bool) -> Attribute:
    return IntegerAttr((llvm.FCmpPredicateFlag if is_float else llvm.ICmpPredicateFlag)(name).to_int(), i64)


@functools.lru_cache(maxsize=256)
def _symbol(name: str) -> Attribute:
    return SymbolRefAttr(name)


class Unit:
    """The functions, declarations and globals of the module that is being written."""

    def __init__(self) -> None:
        self.symbols: dict[str, Operation] = {}

    def declare(self, name: str, inputs: Sequence[Attribute], result: Attribute, body: Region | None = None) -> None:
        kind = llvm.LLVMFunctionType(inputs, result)
        self.symbols[name] = llvm.FuncOp(name, kind, llvm.LinkageAttr("external"), body=body)


class Code:
    """Adds ops to the end of `block`. With `lanes`, each scalar is a vector with that many rows."""

    def __init__(self, unit: Unit, inputs: Sequence[Attribute], lanes: int = 0) -> None:
        self.unit, self.lanes = unit, lanes
        self._top = Block(arg_types=inputs)
        """Holds the constants and the allocas."""
        self.arguments: Sequence[SSAValue] = self._top.args
        self.block = Block()
        self._blocks = [self._top, self.block]
        self._constants: dict[tuple[Attribute, str], SSAValue] = {}

    def finish(self, name: str, result: Attribute) -> None:
        self._top.add_op(llvm.BrOp(self._blocks[1]))
        self.unit.declare(name, self._top.arg_types, result, Region(self._blocks))

    def wide(self, type_: Attribute) -> Attribute:
        return VectorType(type_, [self.lanes]) if self.lanes else type_

    def op(self, kind: type[Operation], type_: Attribute, *operands: SSAValue, **properties: Attribute) -> SSAValue:
        self.block.add_op(op := kind.create(operands=operands, result_types=[type_], properties=properties))
        return op.results[0]

    def binary(self, kind: type[Operation], a: SSAValue, b: SSAValue) -> SSAValue:
        return self.op(kind, a.type, a, b)

    def constant(self, value: float, type_: Attribute = i64) -> SSAValue:
        """A scalar, or a vector with `value` in each lane. The only pointer and the only struct are zero."""
        if (key := (type_, repr(value))) not in self._constants:
            op: Operation
            if type_ == PTR or isinstance(type_, llvm.LLVMStructType):
                op = llvm.ZeroOp.create(result_types=[type_])
            elif isinstance(type_, VectorType):
                values = [value] * type_.element_count()
                op = llvm.ConstantOp(DenseIntOrFPElementsAttr.from_list(type_, values), type_)
            else:
                op = llvm.ConstantOp(FloatAttr(value, f64) if type_ == f64 else IntegerAttr(int(value), type_), type_)  # type: ignore[call-overload]
            self._top.add_op(op)
            self._constants[key] = op.results[0]
        return self._constants[key]

    def like(self, value: float, model: SSAValue) -> SSAValue:
        return self.constant(value, model.type)

    def variable(self, type_: Attribute) -> SSAValue:
        count = self.constant(1)
        slot = llvm.AllocaOp(count, type_, 8)
        # To llvmlite an alloca has a typed pointer, through which only that type may be stored.
        self._top.add_ops([slot, opaque := llvm.BitcastOp(slot, PTR)])
        return opaque.result

    def compare(self, predicate: str, a: SSAValue, b: SSAValue | float) -> SSAValue:
        """`predicate` is LLVM's, such as `slt` or `oeq`."""
        is_wide = isinstance(a.type, VectorType)
        is_float = a.type == (self.wide(f64) if is_wide else f64)
        other = b if isinstance(b, SSAValue) else self.like(b, a)
        kind, flag = llvm.FCmpOp if is_float else llvm.ICmpOp, _predicate(predicate, is_float)
        return self.op(kind, self.wide(i1) if is_wide else i1, a, other, predicate=flag)

    def negate(self, condition: SSAValue) -> SSAValue:
        return self.binary(llvm.XOrOp, condition, self.like(-1, condition))

    def select(self, condition: SSAValue, a: SSAValue, b: SSAValue) -> SSAValue:
        if condition.type == i1:
            return self.op(llvm.SelectOp, a.type, condition, a, b)
        # xdsl's select takes no vector of conditions. LLVM makes one again out of these masks.
        if a.type == self.wide(f64):
            bits = (self.op(llvm.BitcastOp, self.wide(i64), value) for value in (a, b))
            return self.op(llvm.BitcastOp, a.type, self.select(condition, *bits))
        mask = condition if a.type == condition.type else self.op(llvm.SExtOp, a.type, condition)
        taken, other = self.binary(llvm.AndOp, mask, a), self.binary(llvm.AndOp, self.negate(mask), b)
        return self.binary(llvm.OrOp, taken, other)

    def intrinsic(self, name: str, *operands: SSAValue, result: Attribute | None = None) -> SSAValue:
        """`llvm.<name>`, in its form for the type of the first operand."""
        intrin, sizes = StringAttr(f"llvm.{name}.{suffix(operands[0].type)}"), _segments(len(operands), 0)
        type_ = result or operands[0].type
        return self.op(llvm.CallIntrinsicOp, type_, *operands, intrin=intrin, operandSegmentSizes=sizes)

    def call(self, name: str, result: Attribute, *arguments: SSAValue | int) -> list[SSAValue]:
        """The result of a function, or the fields of the struct that it gives. One that is unknown is declared."""
        operands = [self.constant(value) if isinstance(value, int) else value for value in arguments]
        if name not in self.unit.symbols:
            self.unit.declare(name, [operand.type for operand in operands], result)
        op = llvm.CallOp.create(
            operands=operands,
            result_types=[] if result is VOID else [result],
            properties={"callee": _symbol(name), "operandSegmentSizes": _segments(len(operands), 0)},
        )
        self.block.add_op(op)
        fields = enumerate(_fields(result))
        parts = [self.op(llvm.ExtractValueOp, field, op.results[0], position=_position(n)) for n, field in fields]
        return parts or list(op.results)

    def load(self, type_: Attribute, address: SSAValue) -> SSAValue:
        """A bool is a byte in memory."""
        if type_ == self.wide(i1):
            return self.compare("ne", self.load(self.wide(i8), address), 0)
        return self.op(llvm.LoadOp, type_, address, **_alignment(type_))

    def store(self, value: SSAValue, address: SSAValue) -> None:
        if value.type == self.wide(i1):
            value = self.op(llvm.ZExtOp, self.wide(i8), value)
        self.block.add_op(llvm.StoreOp.create(operands=[value, address], properties=_alignment(value.type)))

    def enter(self, block: Block) -> Sequence[SSAValue]:
        """Go on in a new block, and give its arguments. Blocks are listed in this order, which puts uses last."""
        self._blocks.append(block)
        self.block = block
        return block.args

    def jump(self, target: Block, *values: SSAValue) -> None:
        self.block.add_op(llvm.BrOp.create(operands=values, successors=[target]))

    def branch(self, condition: SSAValue, if_true: Block, if_false: Block, *values: SSAValue) -> None:
        """`values` go to `if_true`."""
        properties = {"operandSegmentSizes": _segments(1, len(values), 0)}
        targets = [if_true, if_false]
        self.block.add_op(
            llvm.CondBrOp.create(operands=[condition, *values], successors=targets, properties=properties)
        )

    def leave_if(self, condition: SSAValue, target: Block, *values: SSAValue) -> None:
        self.branch(condition, target, following := Block(), *values)
        self.enter(following)

    def give(self, result: Attribute, values: Sequence[SSAValue]) -> None:
        """Return. A struct is made of `values`, with zeros after them."""
        if isinstance(result, llvm.LLVMStructType):
            whole = self.constant(0, result)
            for index, value in enumerate(values):
                whole = self.op(llvm.InsertValueOp, result, whole, value, position=_position(index))
            values = [whole]
        self.block.add_op(llvm.ReturnOp.create(operands=values))


def _alignment(type_: Attribute) -> dict[str, Attribute]:
    """LLVM would take a vector to be aligned to its whole size."""
    return {"alignment": IntegerAttr(1, i64)} if isinstance(type_, VectorType) else {}
