"""The vector-symbolic operations, and the way in and out of the synthetic block."""

from __future__ import annotations

from typing import Any, ClassVar

from xdsl.dialects.builtin import ArrayAttr, IntAttr, StringAttr
from xdsl.ir import Attribute, SSAValue
from xdsl.irdl import irdl_op_definition, operand_def, prop_def, var_operand_def
from xdsl.utils.exceptions import VerifyException

from sutra.base import layout
from sutra.dialects.literals import int_def, literal_def
from sutra.dialects.support import PureOp, first, require
from sutra.dialects.vsa.types import (
    INT,
    MATRIX,
    NUMBER,
    ROW,
    TEXT,
    VECTOR,
    ListType,
    NumberType,
    TextType,
    VectorType,
    blends,
    rank_of,
)


class BindingOp(PureOp):
    """A role's rotation R, which is the identity on the synthetic block, applied to a vector.

    Either operand may be a matrix of full vectors: the op then works row by row.
    """

    role = operand_def()
    input = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(set(types) <= {VECTOR, MATRIX}, "vectors, or matrices of them", *types)
        return MATRIX if MATRIX in types else VECTOR


@irdl_op_definition
class BindOp(BindingOp):
    """R v"""

    name = "vsa.bind"


@irdl_op_definition
class UnbindOp(BindingOp):
    """Rᵀ v"""

    name = "vsa.unbind"


@irdl_op_definition
class RotationOp(PureOp):
    """The matrix R of a role, over the full width."""

    name = "vsa.rotation"
    role = operand_def(VectorType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return MATRIX


@irdl_op_definition
class BundleOp(PureOp):
    """Superposition: s / |s|, where s is the sum of the inputs; zero if s is."""

    name = "vsa.bundle"
    inputs = var_operand_def(VectorType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(types, "at least one vector to bundle")
        return VECTOR


@irdl_op_definition
class SimilarityOp(PureOp):
    """a·b / (|a| |b|), or 0 if either is zero.

    With a matrix or a list of vectors on the right, the cosine with each of its rows.
    """

    name = "vsa.similarity"
    lhs = operand_def()
    rhs = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        results: dict[Attribute, Attribute] = {
            VECTOR: NUMBER,
            ROW: NUMBER,
            MATRIX: ROW,
            ListType(VECTOR): ListType(NUMBER),
        }
        require(rank_of(types[0]) == 1 and types[1] in results, "a vector and one or many vectors", *types)
        return results[types[1]]


@irdl_op_definition
class ArgmaxCosineOp(PureOp):
    """The index of the candidate with the highest cosine: the first on a tie, and zero candidates last."""

    name = "vsa.argmax_cosine"
    query = operand_def()
    candidates = operand_def()

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        require(
            rank_of(types[0]) == 1 and types[1] in (MATRIX, ListType(VECTOR)),
            "a vector and candidates",
            *types,
        )
        return INT


@irdl_op_definition
class NgramsOp(PureOp):
    """Σₜ Πⱼ roll(s(text[t + j]), size - 1 - j), over every `size` characters in a row. The synthetic block is 0.

    s(c) is the product of three vectors of +1 and -1, which the seed fixes: one for each of the lowest three digits
    of c in base 128. Unless the alphabet is empty, a character that is not in it counts as 0.
    """

    name = "vsa.ngrams"
    LITERALS: ClassVar = ("size", "alphabet")
    size = int_def()
    alphabet = prop_def(StringAttr)
    text = operand_def(TextType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return VECTOR

    def verify_(self) -> None:
        super().verify_()
        if self.size.data < 1:
            raise VerifyException(f"expected a size of 1 or more, got {self.size.data}")


@irdl_op_definition
class NearestStringOp(PureOp):
    """Of the module's strings, the one whose embedding has the highest cosine with the vector."""

    name = "vsa.nearest_string"
    query = operand_def(VectorType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return TEXT


@irdl_op_definition
class SelectOp(PureOp):
    """Σ softmax(scores)ᵢ · optionᵢ. The operands are n scores, then n options.

    Texts mix position by position, with 0 past their ends, and round to the nearest code point. The result
    ends after its last code point that is not 0.
    """

    name = "vsa.select"
    inputs = var_operand_def()

    @property
    def scores(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[: len(self.inputs) // 2])

    @property
    def options(self) -> tuple[SSAValue, ...]:
        return tuple(self.inputs[len(self.inputs) // 2 :])

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        half = len(types) // 2
        paired = len(types) % 2 == 0 and set(types[:half]) == {NUMBER} and len(set(types[half:])) == 1
        require(paired and blends(types[-1]), "n numbers, then n options of one type that blends", *types)
        return first(types[half:])


@irdl_op_definition
class LiftOp(PureOp):
    """The vector that is `input` on one synthetic axis and zero elsewhere."""

    name = "vsa.lift"
    LITERALS: ClassVar = ("axis",)
    axis = int_def()
    input = operand_def(NumberType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return VECTOR

    def verify_(self) -> None:
        super().verify_()
        _check_axis(self.axis.data)


@irdl_op_definition
class AxisOp(PureOp):
    """One synthetic axis of a vector."""

    name = "vsa.axis"
    LITERALS: ClassVar = ("axis",)
    axis = int_def()
    input = operand_def(VectorType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return NUMBER

    def verify_(self) -> None:
        super().verify_()
        _check_axis(self.axis.data)


@irdl_op_definition
class LiftTextOp(PureOp):
    """The vector with the text flag at 1 and the code points on the text axes. The text must fit."""

    name = "vsa.lift_text"
    input = operand_def(TextType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return VECTOR


@irdl_op_definition
class ReadTextOp(PureOp):
    """The text axes, each rounded, up to the first that is not a code point above 0."""

    name = "vsa.read_text"
    input = operand_def(VectorType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return TEXT


@irdl_op_definition
class ShuffleOp(PureOp):
    """Synthetic axis i of the result is axis `sources[i]` of the input. The semantic block is kept."""

    name = "vsa.shuffle"
    LITERALS: ClassVar = ("sources",)
    sources = literal_def(ArrayAttr[IntAttr], "an array of integers")
    input = operand_def(VectorType)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        return VECTOR

    def verify_(self) -> None:
        super().verify_()
        if sorted(self.literal("sources")) != list(range(layout.SYNTHETIC)):
            raise VerifyException(f"expected a permutation of the {layout.SYNTHETIC} synthetic axes")


def _check_axis(axis: int) -> None:
    if not 0 <= axis < layout.SYNTHETIC:
        raise VerifyException(f"expected an axis from 0 to {layout.SYNTHETIC - 1}, got {axis}")
