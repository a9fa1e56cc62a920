"""How values are held, in registers and in memory."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from xdsl.dialects import llvm
from xdsl.dialects.builtin import DenseIntOrFPElementsAttr, IntAttr, TensorType, f64, i8, i64
from xdsl.ir import Attribute, SSAValue

from sutra.dialects import kernel, vsa
from sutra.passes.vsa_to_llvm.code import PTR, VOID, Code, Unit, struct
from sutra.passes.vsa_to_llvm.ownership import is_counted
from sutra.passes.vsa_to_llvm.scalars import TYPES

VIEW = struct(PTR, PTR)
LIST = struct(PTR, PTR, i64)


def types_of(type_: Attribute) -> list[Attribute]:
    return [PTR, PTR, i64] if is_counted(type_) else [TYPES[type_]]


def item_type(type_: Attribute) -> Attribute:
    return type_.element if isinstance(type_, vsa.StackType) else vsa.element_of(type_)


def item_size(type_: Attribute) -> int:
    return kernel.size_of(item_type(type_))


def address(code: Code, data: SSAValue, index: SSAValue | int, size: SSAValue | int) -> SSAValue:
    return data if index == 0 else code.call("sutra.at", PTR, data, index, size)[0]


def load(code: Code, type_: Attribute, place: SSAValue) -> list[SSAValue]:
    return [code.load(code.wide(part), address(code, place, n, 8)) for n, part in enumerate(types_of(type_))]


def store(code: Code, values: Sequence[SSAValue], place: SSAValue) -> None:
    for n, value in enumerate(values):
        code.store(value, address(code, place, n, 8))


class Constants:
    """Constant lists, as globals. A global cannot point to another, so `prepare` fills those of nested lists."""

    def __init__(self, unit: Unit) -> None:
        self._unit, self._prepare = unit, Code(unit, [])
        self._names: dict[tuple[str, Attribute], str] = {}

    def address(self, code: Code, items: Sequence[Any], type_: Attribute) -> SSAValue:
        if (key := (repr(items), type_)) not in self._names:
            self._names[key] = self._define(items, vsa.element_of(type_))
        code.block.add_op(op := llvm.AddressOfOp(self._names[key], PTR))
        return op.result

    def _define(self, items: Sequence[Any], type_: Attribute) -> str:
        if not is_counted(type_):
            values = list(map(ord, items)) if isinstance(items, str) else items
            return self._global(values, i8 if type_ == vsa.BOOL else i64 if type_ == vsa.INT else f64, constant=True)
        code = self._prepare
        data = self.address(code, [inner for item in items for inner in _parts(item)] or _one_of(type_), type_)
        name = self._global([word for item in items for word in (0, 0, len(item))], i64, constant=False)
        code.block.add_op(table := llvm.AddressOfOp(name, PTR))
        code.call("sutra.nest", VOID, table.result, len(items), data, item_size(type_))
        return name

    def _global(self, values: Sequence[Any], element: Any, constant: bool) -> str:
        name = f"constant.{len(self._unit.symbols)}"
        value = DenseIntOrFPElementsAttr.from_list(TensorType(element, [len(values)]), values)
        type_ = llvm.LLVMArrayType(IntAttr(len(values)), element)
        self._unit.symbols[name] = llvm.GlobalOp(type_, name, "private", constant=constant, value=value)
        return name

    def finish(self) -> None:
        self._prepare.give(VOID, [])
        self._prepare.finish(kernel.PREPARE, VOID)


def _parts(item: Any) -> Sequence[Any]:
    return list(map(ord, item)) if isinstance(item, str) else item


def _one_of(type_: Attribute) -> list[Any]:
    """A list with one item, since a global cannot be empty."""
    item = vsa.element_of(type_)
    return [() if is_counted(item) else 0 if item in (vsa.INT, vsa.BOOL) else 0.0]
