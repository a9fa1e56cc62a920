"""Keep only the length of a list whose items nothing reads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue
from xdsl.passes import ModulePass
from xdsl.rewriter import Rewriter

from sutra.dialects import kernel, vsa
from sutra.dialects.enums import Predicate
from sutra.passes.support.building import Builder, discard, substitute
from sutra.passes.support.graphs import connected
from sutra.passes.support.rewriting import walk

_MADE = (vsa.ListOp, vsa.RepeatOp, vsa.ZeroOp, vsa.ConstantOp, vsa.FillOp)
_PASSED_ON = (vsa.ConcatOp, vsa.SliceOp, vsa.ReverseOp, vsa.SetOp)


@dataclass(frozen=True)
class ForgetItemsPass(ModulePass):
    """Replaces a list whose items nothing reads by its length, and each `vsa.fill` by a `kernel.copies`.

    Tensor code reaches a length that is known only at run time by doubling a list. Here that takes no memory.
    """

    name = "forget-items"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        ops = list(walk(op))
        groups = connected(pair for inner in ops for pair in _same_items(inner) if _is_list(pair[0]))
        unread = {value for group in groups if all(map(_is_unread, group)) for value in group}
        for inner in ops:
            if isinstance(inner, vsa.LengthOp) and inner.input.type == vsa.INT:
                _replace(inner, inner.input)
            elif inner.regions:
                arguments = (argument for region in inner.regions for block in region.blocks for argument in block.args)
                for value in unread.intersection([*inner.results, *arguments]):
                    Rewriter.replace_value_with_new_type(value, vsa.INT)
            elif inner.results and inner.results[0] in unread:
                _replace(inner, _length(inner, Builder.before(inner)))
            elif isinstance(inner, vsa.FillOp):
                builder = Builder.before(inner)
                _replace(inner, builder.value(kernel.CopiesOp(_length(inner, builder), inner.item)))


def _is_list(value: SSAValue) -> bool:
    return isinstance(value.type, vsa.ListType)


def _same_items(op: Operation) -> Iterator[tuple[SSAValue, SSAValue]]:
    """The pairs of values that hand their items to one another."""
    if isinstance(op, vsa.IfOp):
        for region in op.regions:
            yield from zip(op.results, vsa.yielded(region), strict=True)
    elif isinstance(op, vsa.WhileOp):
        for values in (op.initial, op.test.block.args, op.body.block.args, vsa.yielded(op.body)):
            yield from zip(op.results, values, strict=True)
    elif isinstance(op, _PASSED_ON):
        yield from ((op.result, operand) for operand in op.operands if operand.type == op.result.type)
    elif isinstance(op, _MADE):
        yield op.result, op.result


def _is_unread(value: SSAValue) -> bool:
    maker = value.owner if isinstance(value.owner, Operation) else value.owner.parent_op()
    if not isinstance(maker, (*_MADE, *_PASSED_ON, vsa.IfOp, vsa.WhileOp)):
        return False
    for use in value.uses:
        user = use.operation
        is_measured = isinstance(user, vsa.LengthOp | vsa.FillOp) and use.index == 0
        is_passed_on = isinstance(user, _PASSED_ON) and user.result.type == value.type
        if not (is_measured or is_passed_on or isinstance(user, vsa.YieldOp | vsa.WhileOp)):
            return False
    return True


def _replace(op: Operation, value: SSAValue) -> None:
    substitute(op.results, [value])
    discard(op)


def _length(op: Operation, builder: Builder) -> SSAValue:
    """The length of the result of `op`, whose operands from the same group are ints already."""
    match op:
        case vsa.ListOp():
            return builder.constant(len(op.inputs))
        case vsa.RepeatOp():
            return builder.constant(op.count.data)
        case vsa.ZeroOp() | vsa.ConstantOp():
            return builder.constant(len(vsa.constant_value(op.result) or ()))
        case vsa.FillOp() if op.like.type != vsa.INT:
            return builder.value(vsa.LengthOp(op.like))
        case vsa.ConcatOp():
            total = builder.value(vsa.AddOp(op.lhs, op.rhs))
            builder.add(vsa.FailOp(kernel.OUT_OF_MEMORY, builder.compare(Predicate.LT, total, 0)))
            return total
        case vsa.SliceOp():
            start = builder.value(vsa.MaxOp(op.start, builder.constant(0)))
            stop = builder.value(vsa.MaxOp(builder.value(vsa.MinOp(op.stop, op.input)), start))
            return builder.value(vsa.SubOp(stop, start))
    return op.operands[0]
