"""Values that depend on no argument."""

from __future__ import annotations

from enum import StrEnum
from typing import Any, ClassVar

from xdsl.dialects.builtin import ArrayAttr, StringAttr
from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import irdl_op_definition, prop_def
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.globals import DefineLikeOp, GlobalLikeOp, ParameterLikeOp
from sutra.dialects.literals import enum_def, from_attribute, int_def, is_rectangular
from sutra.dialects.support import ConstantLikeOp, Materializer, PackedConstant, PureOp, first, require
from sutra.dialects.vsa.types import (
    BOOL,
    INT,
    MATRIX,
    NUMBER,
    TEXT,
    TRUTH,
    VECTOR,
    ListType,
    StackType,
    TensorType,
    VectorType,
    rank_of,
    tensor,
)


def _fits(value: Any, type_: Attribute) -> bool:
    if isinstance(type_, ListType):
        return isinstance(value, tuple) and all(_fits(item, type_.element) for item in value)
    if isinstance(type_, TensorType):
        item_type = tensor(type_.rank.data - 1) if type_.rank.data > 1 else NUMBER
        if not (isinstance(value, tuple) and all(_fits(item, item_type) for item in value)):
            return False
        return is_rectangular(value, type_.rank.data)
    if type_ in (INT, BOOL):
        return isinstance(value, int) and (-(2**63) <= value < 2**63 if type_ == INT else value in (0, 1))
    return isinstance(value, str) if type_ == TEXT else isinstance(value, float) and type_ in (NUMBER, TRUTH)


@irdl_op_definition
class ConstantOp(ConstantLikeOp):
    """A scalar, a text, or a list or tensor of them. A bool is written 1 (true) or 0 (false)."""

    name = "vsa.constant"

    @staticmethod
    def fits(value: Any, type_: Attribute) -> bool:
        return _fits(value, type_)


MATERIALIZER = Materializer(ConstantOp)
"""For a dialect whose folds give constants of `vsa`'s types: list it among that `Dialect`'s interfaces."""


@irdl_op_definition
class PackedOp(PackedConstant):
    """A large tensor, as one array: its sizes, and the Base64 of its entries as little-endian doubles, row by row."""

    name = "vsa.packed"

    def verify_(self) -> None:
        self.verify_sizes(self.result.type.rank.data if isinstance(self.result.type, TensorType) else 0)


def constant_value(value: SSAValue) -> Any:
    """The Python value of a `vsa.constant`, or None if `value` is something else."""
    if type(op := value.owner) is not ConstantOp:
        return None
    literal = from_attribute(op.properties["value"])
    return bool(literal) if value.type == BOOL else literal


@irdl_op_definition
class ZeroOp(PureOp):
    """The zero vector, an empty list, or a tensor whose every size is 1 and whose entry is 0."""

    name = "vsa.zero"

    def verify_(self) -> None:
        type_ = self.result.type
        require(isinstance(type_, VectorType | ListType | TensorType), "a vector, a list or a tensor", type_)


@irdl_op_definition
class EmbedOp(PureOp):
    """The substrate's unit vector for a text, with a zero synthetic block."""

    name = "vsa.embed"
    LITERALS: ClassVar = ("text",)
    text = prop_def(StringAttr)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return VECTOR


@irdl_op_definition
class EmbedAllOp(PureOp):
    """The matrix whose rows are the embeddings of the texts."""

    name = "vsa.embed_all"
    LITERALS: ClassVar = ("texts",)
    texts = prop_def(ArrayAttr[StringAttr])

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return MATRIX


class RandomKind(StrEnum):
    """What the rows of `vsa.random` are."""

    UNIT = "unit"
    SIGNS = "signs"


@irdl_op_definition
class RandomOp(PureOp):
    """`count` rows of full width, fixed by `key` and the seed.

    A "unit" row is a Gaussian direction of length 1 in the semantic block, and zero in the synthetic one.
    A "signs" row is +1 or -1 on each semantic axis, and +1 on each synthetic one.
    """

    name = "vsa.random"
    LITERALS: ClassVar = ("kind", "key", "count")
    kind = enum_def(RandomKind)
    key = prop_def(StringAttr)
    count = int_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return MATRIX

    def verify_(self) -> None:
        super().verify_()
        if self.count.data < 1:
            raise VerifyException(f"expected at least one row, got {self.count.data}")


class ShapedOp(PureOp):
    """A tensor that is made from its sizes. Each is a number, or "D" for a full vector's width."""

    sizes = prop_def(ArrayAttr)

    def verify_(self) -> None:
        sizes = self.literal("sizes")
        if not (sizes and all(size == "D" or (isinstance(size, int) and size > 0) for size in sizes)):
            raise VerifyException('expected sizes that are above 0, or "D"')
        require(self.result.type == tensor(len(sizes)), f"a result of rank {len(sizes)}", self.result.type)


@irdl_op_definition
class ZerosOp(ShapedOp):
    """A tensor whose every entry is 0."""

    name = "vsa.zeros"
    LITERALS: ClassVar = ("sizes",)


@irdl_op_definition
class GaussianOp(ShapedOp):
    """A tensor of standard normal entries, fixed by `key` and the seed."""

    name = "vsa.gaussian"
    LITERALS: ClassVar = ("key", "sizes")
    key = prop_def(StringAttr)


@irdl_op_definition
class TrainableOp(ParameterLikeOp):
    """The module's parameter `symbol`, which starts at `initial`. It stands in the initialiser."""

    name = "vsa.trainable"

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types[0] == NUMBER or rank_of(types[0]), "a number, a vector or a tensor", *types)
        return first(types)


@irdl_op_definition
class GlobalOp(GlobalLikeOp):
    """The value that the initialiser's `vsa.define` gave `symbol`."""

    name = "vsa.global"


@irdl_op_definition
class DefineOp(DefineLikeOp):
    """Publishes a value of the initialiser to the functions."""

    name = "vsa.define"

    def verify_(self) -> None:
        require(not isinstance(self.value.type, StackType), "a value that is not a stack", self.value.type)
