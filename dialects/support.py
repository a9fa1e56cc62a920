"""What the dialects share: one custom syntax, plain-data attributes and source locations."""

from __future__ import annotations

import base64
import math
import re
import sys
from array import array
from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter
from typing import Any, ClassVar, Self

from xdsl.dialects.builtin import (
    ArrayAttr,
    FileLineColLoc,
    FloatAttr,
    IntAttr,
    StringAttr,
    f64,
)
from xdsl.ir import Attribute, Operation, Region, SSAValue
from xdsl.irdl import prop_def, result_def, traits_def
from xdsl.parser import Parser, UnresolvedOperand
from xdsl.printer import Printer
from xdsl.traits import Pure
from xdsl.utils.exceptions import VerifyException

from sutra.base.diagnostics import Location
from sutra.dialects.definitions import Op
from sutra.dialects.links import initialise

_type_of = attrgetter("type")


def to_attribute(value: Any) -> Attribute:
    """Nested ints, floats, strings and sequences as an attribute. A bool is 0 or 1."""
    if isinstance(value, (str, int)):
        # The cache would keep a packed tensor alive.
        return StringAttr(value) if type(value) is str and len(value) > 4096 else _exact_attribute(value)
    if isinstance(value, float):
        return _float_attribute(value.hex())
    return ArrayAttr([to_attribute(item) for item in value])


# Making an attribute verifies it, which takes longer than making the op that holds it.
@lru_cache(maxsize=4096)
def _exact_attribute(value: str | int) -> Attribute:
    return StringAttr(value) if isinstance(value, str) else IntAttr(int(value))


@lru_cache(maxsize=1024)
def _float_attribute(digits: str) -> Attribute:
    """By its digits, since 0.0 and -0.0 are equal keys."""
    return FloatAttr(float.fromhex(digits), f64)


def from_attribute(attribute: Attribute) -> Any:
    """The inverse of `to_attribute`, with sequences as tuples."""
    if type(attribute) is StringAttr or type(attribute) is IntAttr:
        return attribute.data
    if type(attribute) is FloatAttr:
        return attribute.value.data
    if isinstance(attribute, ArrayAttr):
        return tuple(from_attribute(item) for item in attribute.data)
    raise VerifyException(f"expected a number, a string or an array of them, got {attribute}")


def print_literal(printer: Printer, value: Any) -> None:
    if isinstance(value, str):
        printer.print_string_literal(value)
    elif isinstance(value, tuple):
        with printer.in_square_brackets():
            printer.print_list(value, lambda item: print_literal(printer, item))
    else:
        # MLIR's floats need a dot: 1e-12 is written 1.0e-12.
        printer.print_string(re.sub(r"^(-?\d+)e", r"\1.0e", repr(value)))


def parse_literal(parser: Parser) -> Any:
    if (text := parser.parse_optional_str_literal()) is not None:
        return text
    if (data := parser.parse_optional_bytes_literal()) is not None:
        try:
            return data.decode()
        except UnicodeDecodeError:
            parser.raise_error("expected UTF-8 text")
    items = parser.parse_optional_comma_separated_list(parser.Delimiter.SQUARE, lambda: parse_literal(parser))
    if items is not None:
        return tuple(items)
    if (truth := parser.parse_optional_boolean()) is not None:
        return truth
    sign = -1 if parser.parse_optional_punctuation("-") else 1
    if word := parser.parse_optional_keyword_in(("inf", "nan")):
        return math.copysign(float(word), sign)
    return sign * parser.parse_number()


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
    def infer(cls, *types: Any) -> Attribute | None:
        """The result type for operands of `types`, or None if they leave it open. Raises if they are wrong."""
        return None

    def literal(self, name: str) -> Any:
        return from_attribute(self.properties[name])

    def verify_(self) -> None:
        expected = self.infer(*self.operand_types)
        if expected is not None and self.results[0].type != expected:
            raise VerifyException(f"expected a result of type {expected}, got {self.results[0].type}")

    def print(self, printer: Printer) -> None:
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


def pack_numbers(numbers: array[float]) -> str:
    """Doubles as the Base64 of their little-endian bytes."""
    if sys.byteorder == "big":
        (numbers := numbers[:]).byteswap()
    return base64.b64encode(numbers).decode()


class PackedConstant(PureOp):
    """A tensor that is too large to write out: its sizes, and its entries row by row, as `pack_numbers` gives them."""

    LITERALS: ClassVar = ("sizes", "entries")
    sizes = prop_def(ArrayAttr[IntAttr])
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


def expect_types(what: str, actual: Sequence[Attribute], expected: Sequence[Attribute]) -> None:
    if tuple(actual) != tuple(expected):
        wanted, got = (", ".join(map(str, types)) for types in (expected, actual))
        raise VerifyException(f"expected {what} of types ({wanted}), got ({got})")


def to_location_attribute(location: Location) -> FileLineColLoc:
    # A file name need not be valid Unicode, but IR text must be.
    name = location.file.encode(errors="replace").decode()
    attribute = FileLineColLoc.__new__(FileLineColLoc)
    # Its constructor would spend far longer in verifying that these are a string and two ints.
    for field, part in (("filename", name), ("line", location.line), ("column", location.column)):
        object.__setattr__(attribute, field, _exact_attribute(part))
    return attribute


def nearest_location(op: Operation) -> FileLineColLoc | None:
    """The location of `op`, or else of the nearest op around it."""
    current: Operation | None = op
    while current is not None:
        if type(place := current.location) is FileLineColLoc:
            return place
        current = current.parent_op()
    return None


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
