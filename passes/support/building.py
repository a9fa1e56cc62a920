"""Making and reshaping ops, for passes that are not a set of patterns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from xdsl.dialects.builtin import LocationAttr
from xdsl.dialects.func import FuncOp
from xdsl.ir import Attribute, Block, Operation, Region, SSAValue

from sutra.dialects import program, vsa
from sutra.dialects.links import copy, drop_operands, insert_before, ops_of, replace_uses
from sutra.dialects.support import SimpleOp
from sutra.passes.support.rewriting import walk

_Op = TypeVar("_Op", bound=Operation)

UNSPECIFIED = "sutra.unspecified"
"""Marks a constant that an arm yields for a result that nothing then reads: any value would do."""


@dataclass(frozen=True)
class Builder:
    """Adds ops to a block, before `anchor` or else at its end, and gives them one source location."""

    block: Block
    location: LocationAttr
    anchor: Operation | None = None

    @classmethod
    def before(cls, op: Operation, located_as: Operation | None = None) -> Builder:
        """A builder that inserts before `op`, with the location of `located_as` or else of `op`."""
        assert op.parent is not None
        return cls(op.parent, (located_as or op).location, op)

    def at(self, op: Operation) -> Builder:
        """The same place, with the location of `op`."""
        return Builder(self.block, op.location, self.anchor)

    def place(self, op: _Op) -> _Op:
        """Insert an op that has its own location."""
        if self.anchor is None:
            self.block.add_op(op)
        else:
            insert_before(op, self.anchor)
        return op

    def add(self, op: _Op) -> _Op:
        """Insert an op here, with this builder's location."""
        op.location = self.location
        return self.place(op)

    def value(self, op: Operation, name: str | None = None) -> SSAValue:
        """Insert an op, and give its first result, under the hint `name`."""
        result = self.add(op).results[0]
        result.name_hint = name
        return result

    def constant(self, value: Any, type_: Attribute = vsa.INT) -> SSAValue:
        """A new `vsa.constant`."""
        return self.value(vsa.ConstantOp(value, result=type_))

    def compare(self, predicate: str, value: SSAValue, bound: Any, name: str | None = None) -> SSAValue:
        """Compare a value with a constant."""
        return self.value(vsa.CompareOp(predicate, value, self.constant(bound, value.type)), name)

    def copy(self, op: Operation, mapping: dict[SSAValue, SSAValue]) -> Operation:
        """Insert a copy of `op` that reads its operands through `mapping`, and add its results to that."""
        return self.place(copy_of(op, mapping))


def copy_of(op: _Op, mapping: dict[SSAValue, SSAValue]) -> _Op:
    if isinstance(op, SimpleOp):
        return copy(op, mapping)
    # xdsl's `clone` takes time in proportion to size times depth.
    clone = op.clone_without_regions(mapping)
    for region, target in zip(op.regions, clone.regions, strict=True):
        block = block_for(region.block.args)
        mapping.update(zip(region.block.args, block.args, strict=True))
        block.add_ops([copy_of(inner, mapping) for inner in ops_of(region.block)])
        target.add_block(block)
    return clone


def block_for(values: Sequence[SSAValue]) -> Block:
    """An empty block with arguments typed and named as `values`."""
    block = Block(arg_types=[value.type for value in values])
    for argument, value in zip(block.args, values, strict=True):
        argument.name_hint = value.name_hint
    return block


def add_argument(block: Block, type_: Attribute, name: str | None, index: int | None = None) -> SSAValue:
    argument = block.insert_arg(type_, len(block.args) if index is None else index)
    argument.name_hint = name
    return argument


def terminator(region: Region) -> Operation:
    assert region.block.last_op is not None
    return region.block.last_op


def substitute(old: Iterable[SSAValue], new: Iterable[SSAValue]) -> None:
    """Make the users of each old value use the new one, which takes the name if it has none."""
    for before, after in zip(old, new, strict=True):
        after.name_hint = after.name_hint or before.name_hint
        replace_uses(before, after)


def discard(op: Operation) -> None:
    """Remove an op whose users, if any, are being removed too."""
    if op.parent is not None:
        op.parent.detach_op(op)
    for inner in (op, *walk(op)) if op.regions else (op,):
        drop_operands(inner)


def reshape(op: _Op, operands: Sequence[SSAValue], kept: Sequence[SSAValue], added: Sequence[Attribute] = ()) -> _Op:
    """Replace `op` by one with the same regions, these operands, the `kept` results and then `added` ones."""
    new = type(op).create(
        operands=operands,
        result_types=[*(result.type for result in kept), *added],
        properties=op.properties,
        attributes=op.attributes,
        regions=[op.detach_region(region) for region in op.regions],
    )
    Builder.before(op).add(new)
    substitute(kept, new.results[: len(kept)])
    discard(op)
    return new


def add_state(loop: vsa.WhileOp, initial: SSAValue, name: str) -> vsa.WhileOp:
    """Give a loop one more piece of state, the last. The caller adds its next value to the body's yield."""
    loop = reshape(loop, [*loop.initial, initial], loop.results, [initial.type])
    loop.results[-1].name_hint = name
    for region in loop.regions:
        add_argument(region.block, initial.type, name)
    return loop


def append_operand(op: Operation, value: SSAValue) -> None:
    op.operands = (*op.operands, value)


def retype(function: FuncOp) -> None:
    """Make a function's type agree with its arguments and its return."""
    results = terminator(function.body).operand_types
    function.function_type = program.function_type(tuple(function.body.block.arg_types), tuple(results))


def captured(op: Operation) -> list[SSAValue]:
    """The values from outside that `op` and the ops in it use."""
    if not op.regions:
        return list(op.operands)
    ops = [op, *walk(op)]
    inside = {*ops, *(block for inner in ops for region in inner.regions for block in region.blocks)}
    return list(dict.fromkeys(value for inner in ops for value in inner.operands if value.owner not in inside))


def blank(type_: Attribute, builder: Builder) -> SSAValue:
    """Some value of a type, for a register that is written before it is read."""
    if isinstance(type_, vsa.StackType):
        return builder.value(vsa.NewStackOp(result=type_))
    if isinstance(type_, vsa.ListType) or vsa.rank_of(type_):
        return builder.value(vsa.ZeroOp(result=type_))
    return builder.constant("" if type_ == vsa.TEXT else 0 if type_ in (vsa.INT, vsa.BOOL) else 0.0, type_)
