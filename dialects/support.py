"""What the dialects share: one custom syntax, and source locations."""

from __future__ import annotations

import base64
import math
import re
import sys
from array import array
from collections.abc import Mapping, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import Any, ClassVar, Self, TypeAlias

from xdsl.dialect_interfaces.constant_materialization import ConstantMaterializationInterface
from xdsl.dialects.builtin import (
    ArrayAttr,
    FileLineColLoc,
    IntAttr,
    StringAttr,
)
from xdsl.interfaces import HasFolderInterface
from xdsl.ir import Attribute, Operation, Region, SSAValue
from xdsl.irdl import prop_def, result_def, traits_def
from xdsl.parser import Parser, UnresolvedOperand
from xdsl.printer import Printer
from xdsl.traits import ConstantLike, Pure
from xdsl.utils.exceptions import VerifyException

from sutra.base.diagnostics import Location
from sutra.dialects.definitions import Op
from sutra.dialects.links import initialise
from sutra.dialects.literals import (
    from_attribute,
    literal_def,
    parse_literal,
    print_literal,
    respelled,
    to_attribute,
    unverified,
)

Folded: TypeAlias = Sequence[SSAValue | Attribute] | None
"""What `fold` gives: for each result a value that exists already, or a constant; or None if the op does not fold."""

_type_of = attrgetter("type")
_int_attribute = lru_cache(maxsize=4096)(IntAttr)


class SimpleOp(Op):
    """An op without regions, written `name literal, ..., %operand, ... : result types`.

    `LITERALS` names the properties, which hold plain data. `infer` is the op's typing rule: it gives the
    result type when the op is built, and the verifier holds the op to it.
    """

    LITERALS: ClassVar[tuple[str, ...]] = ()

    def __init__(self, *arguments: Any, result: Attribute | None = None) -> None:
        """`arguments` are the literals, then the operands. Give `result` where they do not imply it."""
        properties = {}
        for index, name in enumerate(self.LITERALS):
            properties[name] = to_attribute(arguments[index])
        operands: Sequence[SSAValue] = arguments[len(properties) :]
        result = result or self.infer(*map(_type_of, operands))
        initialise(self, operands, (result,) if result else (), properties)

    @classmethod
    def create(cls, *, properties: Mapping[str, Attribute] = {}, **parts: Any) -> Self:
        """The generic form comes this way, and may spell its literals otherwise than we do."""
        literals = {name: respelled(properties[name]) for name in cls.LITERALS if name in properties}
        return super().create(properties={**properties, **literals}, **parts)

    @classmethod
    def infer(cls, *types: Any) -> Attribute | None:
        """The result type for operands of `types`, or None if they leave it open. Raises if they are wrong."""
        return None

    def literal(self, name: str) -> Any:
        """The Python value of one of its `LITERALS`."""
        return from_attribute(self.properties[name])

    def verify_(self) -> None:
        """Check the result's type against `infer`."""
        expected = self.infer(*self.operand_types)
        if expected is not None and self.results[0].type != expected:
            raise VerifyException(f"expected a result of type {expected}, got {self.results[0].type}")

    def print(self, printer: Printer) -> None:
        """Write its literals, and then its operands."""

        def print_item(item: Any) -> None:
            if isinstance(item, SSAValue):
                printer.print_ssa_value(item)
            else:
                print_literal(printer, item)

        if items := [*map(self.literal, self.LITERALS), *self.operands]:
            printer.print_string(" ")
            printer.print_list(items, print_item)
        printer.print_op_attributes(self.attributes)
        print_result_types(printer, self)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        """Read what `print` writes."""
        properties = {}
        for name in cls.LITERALS:
            properties[name] = to_attribute(parse_literal(parser))
            parser.parse_optional_punctuation(",")
        operands = parse_operands(parser)
        attributes = parser.parse_optional_attr_dict()
        types = parse_result_types(parser)
        return cls.create(operands=operands, result_types=types, properties=properties, attributes=attributes)


class PureOp(SimpleOp):
    """A `SimpleOp` with one result and no effect."""

    result = result_def()
    traits = traits_def(Pure())


class ConstantLikeOp(PureOp, HasFolderInterface):
    """A dialect's constant. It folds to its literal, which is how xdsl's `ConstantLike` reads it."""

    LITERALS: ClassVar = ("value",)
    value = literal_def(Attribute, "a literal")
    traits = traits_def(ConstantLike())

    @staticmethod
    def fits(value: Any, type_: Attribute) -> bool:
        """Whether a literal can have the type."""
        raise NotImplementedError

    def verify_(self) -> None:
        if not self.fits(self.literal("value"), self.result.type):
            raise VerifyException(f"the value does not fit {self.result.type}")

    def fold(self) -> Folded:
        return (self.properties["value"],)


class Materializer(ConstantMaterializationInterface):
    """Makes the constants that a dialect's folds give, as ops of one kind."""

    def __init__(self, kind: type[ConstantLikeOp]) -> None:
        self.kind = kind

    def materialize_constant(self, value: Attribute, type: Attribute) -> Operation | None:
        try:
            literal = from_attribute(respelled(value))
        except VerifyException:
            return None
        return self.kind(literal, result=type) if self.kind.fits(literal, type) else None


def pack_numbers(numbers: array[float]) -> str:
    """Doubles as the Base64 of their little-endian bytes."""
    if sys.byteorder == "big":
        (numbers := numbers[:]).byteswap()
    return base64.b64encode(numbers).decode()


class PackedConstant(PureOp):
    """A tensor that is too large to write out: its sizes, and its entries row by row, as `pack_numbers` gives them."""

    LITERALS: ClassVar = ("sizes", "entries")
    sizes = literal_def(ArrayAttr[IntAttr], "an array of integers")
    entries = prop_def(StringAttr)

    def data(self) -> bytes:
        return base64.b64decode(self.entries.data, validate=True)

    def verify_sizes(self, rank: int) -> None:
        sizes = self.literal("sizes")
        try:
            if sizes and len(sizes) == rank and min(sizes) > 0 and len(self.data()) == 8 * math.prod(sizes):
                return
        except ValueError:
            pass
        raise VerifyException("expected one size for each axis, and 8 bytes in Base64 for each entry")


def first(types: Sequence[Attribute]) -> Attribute:
    """The typing rule of an op that keeps its first operand's type."""
    return types[0]


def parse_operands(parser: Parser) -> list[SSAValue]:
    """Zero or more values, each defined above its use."""
    names = parser.parse_optional_undelimited_comma_separated_list(
        parser.parse_optional_unresolved_operand, parser.parse_unresolved_operand
    )
    return [_resolve(parser, name) for name in names or ()]


def parse_operand(parser: Parser) -> SSAValue:
    return _resolve(parser, parser.parse_unresolved_operand())


def _resolve(parser: Parser, name: UnresolvedOperand) -> SSAValue:
    values = parser.ssa_values.get(name.operand_name, ())
    if name.index >= len(values):
        parser.raise_error("SSA value used before assignment", name.span)
    return values[name.index]


def print_result_types(printer: Printer, op: Operation) -> None:
    if op.results:
        printer.print_string(" : ")
        printer.print_list(op.result_types, printer.print_attribute)


def parse_result_types(parser: Parser) -> list[Attribute]:
    if parser.parse_optional_punctuation(":"):
        return list(parser.parse_comma_separated_list(parser.Delimiter.NONE, parser.parse_type))
    return []


def print_region(printer: Printer, region: Region) -> None:
    """` (%a, %b) { ... }`: the block's arguments by name alone, since the op's operands give their types."""
    if arguments := region.block.args:
        printer.print_string(" ")
        with printer.in_parens():
            printer.print_list(arguments, printer.print_ssa_value)
    printer.print_string(" ")
    printer.print_region(region, print_entry_block_args=False)


def parse_region(parser: Parser, types: Sequence[Attribute] = ()) -> Region:
    names = parser.parse_optional_comma_separated_list(
        parser.Delimiter.PAREN, lambda: parser.parse_argument(expect_type=False)
    )
    if len(names or ()) != len(types):
        parser.raise_error(f"expected {len(types)} block arguments")
    return parser.parse_region([name.resolve(type_) for name, type_ in zip(names or (), types, strict=True)])


def require(holds: Any, expected: str, *got: Attribute) -> None:
    """The one sentence of a typing rule that does not hold."""
    if not holds:
        raise VerifyException(f"expected {expected}, got {', '.join(map(str, got)) or 'nothing'}")


def expect_types(what: str, actual: Sequence[Attribute], expected: Sequence[Attribute]) -> None:
    if tuple(actual) != tuple(expected):
        wanted, got = (", ".join(map(str, types)) for types in (expected, actual))
        raise VerifyException(f"expected {what} of types ({wanted}), got ({got})")


def to_location_attribute(location: Location) -> FileLineColLoc:
    # A file name need not be valid Unicode, but IR text must be.
    name = location.file.encode(errors="replace").decode()
    line, column = _int_attribute(location.line), _int_attribute(location.column)
    return unverified(FileLineColLoc, filename=to_attribute(name), line=line, column=column)


def nearest_location(op: Operation) -> FileLineColLoc | None:
    """The location of `op`, or else of the nearest op around it."""
    current: Operation | None = op
    while current is not None:
        if type(place := current.location) is FileLineColLoc:
            return place
        if (inner := _place_inside(place)) is not None:
            return inner
        current = current.parent_op()
    return None


def _place_inside(location: Attribute) -> FileLineColLoc | None:
    """The first place in a location that MLIR made by naming, fusing or inlining others."""
    if isinstance(location, FileLineColLoc):
        return location
    parts = location.data if isinstance(location, ArrayAttr) else getattr(location, "parameters", ())
    return next(filter(None, map(_place_inside, parts)), None)


def location_of(op: Operation) -> Location | None:
    """Where `op`, or else the nearest op around it, came from."""
    place = nearest_location(op)
    return Location(place.filename.data, place.line.data, place.column.data) if place else None


def suggest_name(value: SSAValue, name: str) -> None:
    """Name a value after a source variable, unless it has a name. xdsl takes only ASCII names."""
    if value.name_hint is None:
        value.name_hint = _as_hint(name)


@lru_cache(maxsize=4096)
def _as_hint(name: str) -> str | None:
    return re.sub(r"_+(\d+)$", r"\1", re.sub(r"\W", "_", name, flags=re.ASCII)).lstrip("_0123456789") or None
