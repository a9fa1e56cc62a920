"""Lists, text and the stacks of a recursion. Every op is total: bounds are checked by a `vsa.fail`."""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.interfaces import HasCanonicalizationPatternsInterface
from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def, result_def, traits_def, var_operand_def
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern
from xdsl.traits import MemoryAllocEffect
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.literals import int_def, to_attribute
from sutra.dialects.support import Folded, PureOp, SimpleOp, first, require
from sutra.dialects.vsa.constants import ConstantOp, ZeroOp, constant_value
from sutra.dialects.vsa.folding import FoldableOp
from sutra.dialects.vsa.types import (
    BOOL,
    INT,
    TEXT,
    BoolType,
    IntType,
    ListType,
    StackType,
    element_of,
)

_LONGEST_CONSTANT = 1 << 16
"""Doubling a text sixty times must not happen in the compiler."""


@irdl_op_definition
class ListOp(FoldableOp):
    """The list of the operands."""

    name = "vsa.make_list"
    inputs = var_operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(len(set(types)) == 1, "one or more items of one type", *types)
        return ListType(types[0])

    def evaluate(self, *constants: Any) -> Any:
        return constants


@irdl_op_definition
class RepeatOp(PureOp):
    """A list of `count` copies of a value."""

    name = "vsa.repeat"
    LITERALS: ClassVar = ("count",)
    count = int_def()
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return ListType(types[0])

    def verify_(self) -> None:
        super().verify_()
        if self.count.data < 0:
            raise VerifyException(f"expected a count of 0 or more, got {self.count.data}")


@irdl_op_definition
class FillOp(PureOp):
    """A list as long as `like`, with `item` at every place."""

    name = "vsa.fill"
    like = operand_def()
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        return ListType(types[1])


@irdl_op_definition
class LengthOp(FoldableOp, HasCanonicalizationPatternsInterface):
    """The number of items."""

    name = "vsa.length"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        return INT

    def evaluate(self, *constants: Any) -> Any:
        return len(constants[0])

    def fold(self) -> Folded:
        """A list that is written out has a constant length."""
        length = _written_length(self.input)
        return None if length is None else (to_attribute(length),)

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (LengthOfOriginal(),)


@irdl_op_definition
class GetOp(FoldableOp):
    """The item at `index`, from 0. Out of range it is some value of the type, which must not matter."""

    name = "vsa.get"
    input = operand_def()
    index = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return element_of(types[0])

    def evaluate(self, *constants: Any) -> Any:
        items, index = constants
        if not 0 <= index < len(items):
            return None
        if self.input.type == TEXT:
            return ord(items[index])
        return bool(items[index]) if self.result.type == BOOL else items[index]

    def fold(self) -> Folded:
        """[a, b, ...][1] = b, and any item of a list of copies of a is a."""
        source = self.input.owner
        if isinstance(source, RepeatOp | FillOp):
            return (source.item,)
        if isinstance(source, ListOp):
            index = constant_value(self.index)
            if index is not None and 0 <= index < len(source.inputs):
                return (source.inputs[index],)
        return super().fold()


@irdl_op_definition
class SetOp(PureOp):
    """The list with the item at `index` replaced. An index out of range changes nothing."""

    name = "vsa.set"
    input = operand_def()
    index = operand_def(IntType)
    item = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(element_of(types[0]) == types[2], "a list and an item of its type", *types)
        return first(types)


@irdl_op_definition
class ConcatOp(FoldableOp):
    """The items of `lhs`, then those of `rhs`."""

    name = "vsa.concat"
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        require(types[0] == types[1], "two lists of one type", *types)
        return first(types)

    def evaluate(self, *constants: Any) -> Any:
        a, b = constants
        return a + b if len(a) + len(b) <= _LONGEST_CONSTANT else None

    def fold(self) -> Folded:
        """xs + [] = [] + xs = xs"""
        for xs, other in ((self.lhs, self.rhs), (self.rhs, self.lhs)):
            if _written_length(other) == 0:
                return (xs,)
        return super().fold()


@irdl_op_definition
class SliceOp(FoldableOp):
    """The items from `start` up to `stop`, both first limited to 0 ... length. Empty if stop <= start."""

    name = "vsa.slice"
    input = operand_def()
    start = operand_def(IntType)
    stop = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        return first(types)

    def evaluate(self, *constants: Any) -> Any:
        items, start, stop = constants
        return items[max(start, 0) : max(stop, 0)]


@irdl_op_definition
class ReverseOp(FoldableOp):
    """The items, last first."""

    name = "vsa.reverse"
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element_of(types[0])
        return first(types)

    def evaluate(self, *constants: Any) -> Any:
        return constants[0][::-1]


@irdl_op_definition
class DigitsOp(FoldableOp):
    """An int in decimal, with `-` if it is negative."""

    name = "vsa.digits"
    input = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return TEXT

    def evaluate(self, *constants: Any) -> Any:
        return str(constants[0])


@irdl_op_definition
class NewStackOp(SimpleOp):
    """A stack with nothing written."""

    name = "vsa.new_stack"
    result = result_def()
    # Not pure: `cse` must not merge two stacks, which are written in place.
    traits = traits_def(MemoryAllocEffect())

    def verify_(self) -> None:
        require(isinstance(self.result.type, StackType), "a stack", self.result.type)


@irdl_op_definition
class WriteFrameOp(PureOp):
    """The stack with `item` at `depth`, in the rows where `when` holds. Depth rises by one at a time."""

    name = "vsa.write_frame"
    stack = operand_def(StackType)
    depth = operand_def(IntType)
    item = operand_def()
    when = operand_def(BoolType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0].element == types[2], "a stack and an item of its type", *types)
        return first(types)


@irdl_op_definition
class ReadFrameOp(PureOp):
    """The item at `depth`. Where none was written it is some value of the type, which must not matter."""

    name = "vsa.read_frame"
    stack = operand_def(StackType)
    depth = operand_def(IntType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        element: Attribute = types[0].element
        return element


def _written_length(xs: SSAValue) -> int | None:
    match op := xs.owner:
        case ListOp():
            return len(op.inputs)
        case RepeatOp():
            return op.count.data
        case ZeroOp():
            return 0
        case ConstantOp():
            return len(constant_value(xs))
    return None


_KEEP_LENGTH = (SetOp, FillOp, ReverseOp)


class LengthOfOriginal(RewritePattern):
    """length(set(xs, i, a)) = length(xs), and so for `fill` and `reverse`.

    All the lengths of what is made from `xs` change at once. One by one, a chain of sets would take quadratic time.
    """

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: LengthOp, rewriter: PatternRewriter, /) -> None:
        original = op.input
        while isinstance(source := original.owner, _KEEP_LENGTH):
            original = source.operands[0]
        pending = [] if original is op.input else [original]
        while pending:
            xs = pending.pop()
            for use in list(xs.uses):
                user = use.operation
                if isinstance(user, _KEEP_LENGTH) and use.index == 0:
                    pending.append(user.result)
                elif isinstance(user, LengthOp) and xs is not original:
                    user.operands[0] = original
                    rewriter.notify_op_modified(user)
