"""Values that depend on no argument. None of them has batch axes.

In a shape, a size is a number, "d" for the embedding's width, or "D" for a full vector's, d + 100.
"""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.dialects.builtin import ArrayAttr, StringAttr
from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import irdl_op_definition, prop_def
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.globals import DefineLikeOp, GlobalLikeOp, ParameterLikeOp
from sutra.dialects.literals import from_attribute, int_def, is_rectangular
from sutra.dialects.support import ConstantLikeOp, PackedConstant, PureOp, require
from sutra.dialects.tensor_op.types import (
    FLOATS,
    MATRIX,
    TEXT,
    VECTOR,
    DenseType,
    RaggedType,
    StackType,
    as_dense,
    dense,
)


def _fits(value: Any, type_: Attribute) -> bool:
    if isinstance(type_, RaggedType):
        if isinstance(value, str):
            return type_ == TEXT
        return isinstance(value, tuple) and all(_fits(item, type_.item) for item in value)
    if not isinstance(type_, DenseType):
        return False
    if type_.rank:
        row = dense(type_.element, type_.rank - 1)
        if not (isinstance(value, tuple) and all(_fits(item, row) for item in value)):
            return False
        return is_rectangular(value, type_.rank)
    if type_.element in FLOATS:
        return isinstance(value, float)
    return isinstance(value, int) and (value in (0, 1) if type_.element == "bool" else -(2**63) <= value < 2**63)


@irdl_op_definition
class ConstantOp(ConstantLikeOp):
    """A literal: a scalar, or nested arrays for a dense or ragged type.

    A bool is 1 or 0. For `ragged<i64>`, also as an item of a list, a string stands for its code points.
    """

    name = "tensor_op.constant"

    @staticmethod
    def fits(value: Any, type_: Attribute) -> bool:
        return _fits(value, type_)


@irdl_op_definition
class PackedOp(PackedConstant):
    """A large literal, as one array: its sizes, and the Base64 of its little-endian doubles. Build time only."""

    name = "tensor_op.packed"

    def verify_(self) -> None:
        self.verify_sizes(as_dense(self.result.type, FLOATS).rank)


def scalar_value(value: SSAValue) -> bool | int | float | None:
    """The Python value of a constant of rank 0, or None if `value` is something else."""
    if type(op := value.owner) is not ConstantOp or type(type_ := value.type) is not DenseType or type_.rank:
        return None
    literal: int | float = from_attribute(op.properties["value"])
    return bool(literal) if type_.element == "bool" else literal


class ShapedOp(PureOp):
    """A source with a symbolic shape."""

    shape = prop_def(ArrayAttr)

    def verify_(self) -> None:
        shape = self.literal("shape")
        if not all(size in ("d", "D") or (isinstance(size, int) and size > 0) for size in shape):
            raise VerifyException('expected sizes that are above 0, "d" or "D"')
        type_ = as_dense(self.result.type, FLOATS)
        require(type_.rank == len(shape), f"a result of rank {len(shape)}", type_)


@irdl_op_definition
class ZerosOp(ShapedOp):
    """torch.zeros(shape)"""

    name = "tensor_op.zeros"
    LITERALS: ClassVar = ("shape",)


@irdl_op_definition
class EyeOp(PureOp):
    """torch.eye(D)"""

    name = "tensor_op.eye"

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return MATRIX


@irdl_op_definition
class EmbedOp(PureOp):
    """The substrate's unit vector for a text, with a zero synthetic block: shape [D]. Build time only."""

    name = "tensor_op.embed"
    LITERALS: ClassVar = ("text",)
    text = prop_def(StringAttr)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return VECTOR


@irdl_op_definition
class EmbedAllOp(PureOp):
    """One row for each text, as `tensor_op.embed` gives it: shape [n, D]. Build time only."""

    name = "tensor_op.embed_all"
    LITERALS: ClassVar = ("texts",)
    texts = prop_def(ArrayAttr[StringAttr])

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return MATRIX


@irdl_op_definition
class GaussianOp(ShapedOp):
    """Standard normal entries in f64: `draws.gaussian(seed, key, shape)`. Build time only."""

    name = "tensor_op.gaussian"
    LITERALS: ClassVar = ("seed", "key", "shape")
    seed = int_def()
    key = prop_def(StringAttr)


@irdl_op_definition
class HaarOp(PureOp):
    """A [D, D] rotation in f64, the identity on the synthetic block: `draws.haar(seed, key, d)`. Build time only."""

    name = "tensor_op.haar"
    LITERALS: ClassVar = ("seed", "key")
    seed = int_def()
    key = prop_def(StringAttr)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return dense("f64", 2)


@irdl_op_definition
class ParameterOp(ParameterLikeOp):
    """The module's parameter `symbol`, which starts at `initial`.

    It stands in the initialiser, where a `tensor_op.define` publishes it: that global is the parameter.
    """

    name = "tensor_op.parameter"

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return as_dense(types[0], FLOATS)


@irdl_op_definition
class GlobalOp(GlobalLikeOp):
    """The dense or ragged value that the initialiser's `tensor_op.define` gave `symbol`."""

    name = "tensor_op.global"


@irdl_op_definition
class DefineOp(DefineLikeOp):
    """Publishes a value of the initialiser, which the build stores. `symbol` may be any text."""

    name = "tensor_op.define"

    def verify_(self) -> None:
        require(not isinstance(self.value.type, StackType), "a value that is not a stack", self.value.type)


BUILD_TIME_OPS = (PackedOp, ZerosOp, EyeOp, EmbedOp, EmbedAllOp, GaussianOp, HaarOp, ParameterOp, DefineOp)
"""What a compiled module cannot do: these run only in the initialiser."""
