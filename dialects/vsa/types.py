"""The types of `vsa`. A value also has leading batch axes, which its type does not show."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import IntAttr
from xdsl.ir import Attribute, TypeAttribute
from xdsl.parser import AttrParser
from xdsl.printer import Printer
from xdsl.utils.exceptions import VerifyException

from sutra.dialects.definitions import UniqueType, type_definition
from sutra.dialects.support import require


@type_definition
class IntType(UniqueType):
    """A signed 64-bit integer. Arithmetic wraps."""

    name = "vsa.int"


@type_definition
class NumberType(UniqueType):
    """An IEEE double."""

    name = "vsa.number"


@type_definition
class BoolType(UniqueType):
    """A crisp truth: +1 or -1."""

    name = "vsa.bool"


@type_definition
class TruthType(UniqueType):
    """A truth as a double: +1 is true, 0 unknown and -1 false. It is not clamped."""

    name = "vsa.truth"


@type_definition
class TextType(UniqueType):
    """A sequence of code points. The list ops take it as a list of ints."""

    name = "vsa.text"


@type_definition
class VectorType(UniqueType):
    """A full vector, `[semantic | synthetic]`, of a width that is fixed only at emission."""

    name = "vsa.vector"


@type_definition
class TensorType(UniqueType):
    """A dense tensor of a known rank, in the precision of vectors. All rows of a batch share its sizes."""

    name = "vsa.tensor"
    rank: IntAttr

    @classmethod
    def parse_parameters(cls, parser: AttrParser) -> Sequence[Attribute]:
        with parser.in_angle_brackets():
            return [IntAttr(parser.parse_integer(allow_boolean=False, allow_negative=False))]

    def print_parameters(self, printer: Printer) -> None:
        printer.print_string(f"<{self.rank.data}>")

    def verify(self) -> None:
        if self.rank.data < 1:
            raise VerifyException(f"expected a rank of 1 or more, got {self.rank.data}")


@type_definition
class ListType(UniqueType):
    """A list, whose length may differ from row to row."""

    name = "vsa.list"
    element: Attribute

    def verify(self) -> None:
        _verify_element(self.element)


@type_definition
class StackType(UniqueType):
    """One field of the call frames of a recursion. Each value is used linearly: a write retires it."""

    name = "vsa.stack"
    element: Attribute

    def verify(self) -> None:
        _verify_element(self.element)


def _verify_element(element: Attribute) -> None:
    is_value = isinstance(element, TypeAttribute) and not isinstance(element, StackType)
    require(is_value, "items of a type that is not a stack", element)


INT = IntType()
NUMBER = NumberType()
BOOL = BoolType()
TRUTH = TruthType()
TEXT = TextType()
VECTOR = VectorType()


def tensor(rank: int) -> TensorType:
    return TensorType(IntAttr(rank))


ROW = tensor(1)
MATRIX = tensor(2)


def rank_of(type_: Attribute) -> int:
    """The rank of a vector or tensor, and 0 for anything else."""
    return type_.rank.data if isinstance(type_, TensorType) else int(type_ == VECTOR)


def blends(type_: Attribute) -> bool:
    """Whether a weighted sum of values of this type is one too."""
    return type_ in (NUMBER, TRUTH, TEXT) or rank_of(type_) > 0


def blends_in_a_branch(type_: Attribute) -> bool:
    """Lists of numbers, truths and vectors do too: item by item, with zero past the end of the shorter."""
    return blends(type_) or (isinstance(type_, ListType) and type_.element in (NUMBER, TRUTH, VECTOR))


def element_of(type_: Attribute) -> Attribute:
    """The type of the items of a list or a text."""
    require(isinstance(type_, ListType | TextType), "a list or a text", type_)
    return type_.element if isinstance(type_, ListType) else INT
