"""How tensor code calls machine code, and the list updates that only machine code has.

A private function marked `KERNEL` is closed: it reads no global, and it and its callees hold only scalars, text and
lists of them.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any, ClassVar

from xdsl.dialects.builtin import StringAttr
from xdsl.dialects.func import FuncOp
from xdsl.ir import Attribute, Operation
from xdsl.irdl import irdl_op_definition, operand_def, prop_def, result_def, var_operand_def, var_result_def

from sutra.dialects import vsa
from sutra.dialects.definitions import dialect_of
from sutra.dialects.failures import Failure
from sutra.dialects.support import PureOp, SimpleOp, first, location_of, require
from sutra.dialects.vsa.types import IntType, ListType, StackType, element_of

KERNEL = "sutra.kernel"
LAST_READ = "sutra.last_read"
"""Marks a `vsa.read_frame` whose frame is never read again by a row that uses the value."""
OUT_OF_MEMORY = "the program ran out of memory"
PREPARE = "prepare"
"""The function of a lowered kernel's module that must run once before any other."""


def is_kernel(function: FuncOp) -> bool:
    return KERNEL in function.attributes


def rows_symbol(name: str) -> str:
    """The function of a lowered kernel that runs it on a range of rows."""
    return f"rows.{name}"


def size_of(type_: Attribute) -> int:
    """The bytes of a value in a kernel's memory. A list is an owner, the address of its items and their number."""
    return 1 if type_ == vsa.BOOL else 8 if type_ in (vsa.INT, vsa.NUMBER, vsa.TRUTH) else 24


@irdl_op_definition
class LaunchOp(SimpleOp):
    """The results of the compiled kernel `symbol`, in the rows where `reach` holds, and zeros in the others.

    It may fail. After `thread-failures` it has one more result, the last: its status.
    """

    name = "kernel.launch"
    LITERALS: ClassVar = ("symbol",)
    symbol = prop_def(StringAttr)
    reach = operand_def()
    inputs = var_operand_def()
    outputs = var_result_def()


class PushOp(PureOp):
    """A list with one more item."""

    input = operand_def()
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(element_of(types[0]) == types[1], "a list and an item of its type", *types)
        return first(types)


@irdl_op_definition
class PushBackOp(PushOp):
    """concat(input, [item])"""

    name = "kernel.push_back"


@irdl_op_definition
class PushFrontOp(PushOp):
    """concat([item], input)"""

    name = "kernel.push_front"


@irdl_op_definition
class SetInnerOp(PureOp):
    """set(input, outer, set(get(input, outer), inner, item))"""

    name = "kernel.set_inner"
    input = operand_def()
    outer = operand_def(IntType)
    inner = operand_def(IntType)
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(element_of(element_of(types[0])) == types[3], "a list of lists, and an item of those", *types)
        return first(types)


@irdl_op_definition
class CopiesOp(PureOp):
    """A list of `count` copies of `item`. The count is not negative."""

    name = "kernel.copies"
    count = operand_def(IntType)
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return ListType(types[1])


@irdl_op_definition
class TakeFrameOp(SimpleOp):
    """`vsa.read_frame` for the last time: the stack gives the list up, and keeps an empty one in its place."""

    name = "kernel.take_frame"
    stack = operand_def(StackType)
    depth = operand_def(IntType)
    result = result_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element: Attribute = types[0].element
        element_of(element)
        return element


_ALLOCATING = (
    *(vsa.ListOp, vsa.RepeatOp, vsa.SetOp, vsa.ConcatOp, vsa.ReverseOp, vsa.DigitsOp, vsa.WriteFrameOp),
    *(PushOp, SetInnerOp, CopiesOp),
)


def number_failures(ops: Iterable[Operation]) -> tuple[dict[Operation, int], list[Failure]]:
    """A code, from 1, for each check and each op that may run out of memory; and what each code means."""
    sites = [op for op in ops if isinstance(op, (vsa.FailOp, *_ALLOCATING))]
    table = [(op.message.data if isinstance(op, vsa.FailOp) else OUT_OF_MEMORY, location_of(op)) for op in sites]
    return {op: code for code, op in enumerate(sites, 1)}, table


KERNEL_DIALECT = dialect_of("kernel", [sys.modules[__name__]])
