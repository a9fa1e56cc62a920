"""The types of `tensor_op`.

Every value has leading batch axes, possibly none, which broadcast between the operands of any op. A type
shows only the axes after them, so axes are always counted from the end: -1 is the last.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, ClassVar

from xdsl.dialects.builtin import IntAttr, StringAttr
from xdsl.ir import Attribute, SSAValue
from xdsl.parser import AttrParser
from xdsl.printer import Printer
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.definitions import UniqueType, type_definition
from sutra.dialects.support import require

ELEMENTS = ("bool", "i64", "f64", "real")
"""`real` is the precision of vectors: float32, unless the module is moved to another dtype."""
FLOATS = ("f64", "real")
NUMERIC = ("i64", *FLOATS)


@type_definition
class DenseType(UniqueType):
    """A tensor, written `<element>` or `<element, rank>`. All rows of a batch share its sizes."""

    name = "tensor_op.dense"
    element_name: StringAttr
    trailing: IntAttr

    if TYPE_CHECKING:  # xdsl would take them for parameters
        element: ClassVar[str]
        rank: ClassVar[int]

    def __post_init__(self) -> None:
        super().__post_init__()  # type: ignore[no-untyped-call]
        object.__setattr__(self, "element", self.element_name.data)
        object.__setattr__(self, "rank", self.trailing.data)

    @classmethod
    def parse_parameters(cls, parser: AttrParser) -> Sequence[Attribute]:
        with parser.in_angle_brackets():
            element = parser.parse_optional_keyword_in(ELEMENTS)
            if element is None:
                parser.raise_error(f"expected one of {', '.join(ELEMENTS)}")
            ranked = parser.parse_optional_punctuation(",")
            rank = parser.parse_integer(allow_boolean=False, allow_negative=False) if ranked else 0
            return [StringAttr(element), IntAttr(rank)]

    def print_parameters(self, printer: Printer) -> None:
        printer.print_string(f"<{self.element}, {self.rank}>" if self.rank else f"<{self.element}>")


@type_definition
class RaggedType(UniqueType):
    """A list of dense or ragged items: a padded tensor and a length for each row."""

    name = "tensor_op.ragged"
    item: Attribute

    def verify(self) -> None:
        require(isinstance(self.item, DenseType | RaggedType), "dense or ragged items", self.item)


@type_definition
class StackType(UniqueType):
    """One field of the call frames of a recursion. Each value is used linearly: a write retires it."""

    name = "tensor_op.frames"
    item: Attribute

    def verify(self) -> None:
        require(isinstance(self.item, DenseType | RaggedType), "dense or ragged items", self.item)


@cache
def dense(element: str, rank: int = 0) -> DenseType:
    return DenseType(StringAttr(element), IntAttr(rank))


BOOL = dense("bool")
I64 = dense("i64")
F64 = dense("f64")
VECTOR = dense("real", 1)
MATRIX = dense("real", 2)
TEXT = RaggedType(I64)


def as_dense(type_: Attribute, elements: Sequence[str] = ELEMENTS, min_rank: int = 0) -> DenseType:
    """`type_`, which must be dense, of one of `elements` and of at least `min_rank`."""
    if isinstance(type_, DenseType) and type_.element in elements and type_.rank >= min_rank:
        return type_
    rank = f", of rank {min_rank} or more" if min_rank else ""
    raise VerifyException(f"expected a dense tensor of {' or '.join(elements)}{rank}, got {type_}")


def type_of(value: SSAValue) -> DenseType:
    """The type of a value that must be dense."""
    type_ = value.type
    return type_ if type(type_) is DenseType else as_dense(type_)
