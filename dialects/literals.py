"""The plain data that an op holds: ints, floats, strings, the words of an enum, and arrays of them.

It is stored in MLIR's builtin attributes, so any MLIR tool reads our generic form: `<{axis = -1 : i64}>`.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import Any, Self, TypeVar, cast

from xdsl.dialects.builtin import ArrayAttr, BytesAttr, FloatAttr, IntAttr, IntegerAttr, StringAttr, f64, i1, i64
from xdsl.ir import Attribute, Data
from xdsl.irdl import AttrConstraint, irdl_to_attr_constraint, prop_def
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.utils.exceptions import VerifyException

_Attribute = TypeVar("_Attribute", bound=Attribute)
_Enum = TypeVar("_Enum", bound=StrEnum)
_LONGEST_CACHED_STRING = 4096
"""The cache would keep a packed tensor alive."""


def to_attribute(value: Any) -> Attribute:
    """Nested ints, floats, strings and sequences as an attribute. A bool is 0 or 1."""
    if isinstance(value, int):
        return _integer(value)
    if isinstance(value, str):
        return _string(value) if len(value) <= _LONGEST_CACHED_STRING else StringAttr(value)
    if isinstance(value, float):
        return _float(value.hex())
    return ArrayAttr([to_attribute(item) for item in value])


# Making an attribute verifies it, which takes longer than making the op that holds it.
@lru_cache(maxsize=4096)
def _integer(value: int) -> Attribute:
    if not -(2**63) <= value < 2**63:
        return IntegerAttr(value, value.bit_length() + 1)
    return unverified(IntegerAttr, value=IntAttr(int(value)), type=i64)


@lru_cache(maxsize=4096)
def _string(value: str) -> Attribute:
    return StringAttr(str(value))  # An enum's word is stored as plain text.


@lru_cache(maxsize=1024)
def _float(digits: str) -> Attribute:
    """By its digits, since 0.0 and -0.0 are equal keys."""
    return FloatAttr(float.fromhex(digits), f64)


def unverified(kind: type[_Attribute], **parameters: Attribute) -> _Attribute:
    """An attribute whose parameters are known to be right."""
    attribute = kind.__new__(kind)
    for name, parameter in parameters.items():
        object.__setattr__(attribute, name, parameter)
    return attribute


def from_attribute(attribute: Attribute) -> Any:
    """The inverse of `to_attribute`, with sequences as tuples."""
    if type(attribute) is IntegerAttr or type(attribute) is FloatAttr:
        return attribute.value.data
    if type(attribute) is StringAttr:
        return attribute.data
    if isinstance(attribute, ArrayAttr):
        return tuple(from_attribute(item) for item in attribute.data)
    raise VerifyException(f"expected a number, a string or an array of them, got {attribute}")


def respelled(attribute: Attribute) -> Attribute:
    """`attribute` as `to_attribute` would store it. What is not plain data is left for the verifier."""
    match attribute:
        case IntAttr():  # `#builtin.int<1>`, which release 0.1 printed
            return _integer(attribute.data)
        case IntegerAttr() if attribute.type != i64:
            return _integer(abs(attribute.value.data) if attribute.type == i1 else attribute.value.data)
        case BytesAttr():  # how xdsl parses a string that is not ASCII
            try:
                return StringAttr(attribute.data.decode())
            except UnicodeDecodeError:
                return attribute
        case ArrayAttr():
            return ArrayAttr([respelled(item) for item in attribute.data])
    return attribute


@dataclass(frozen=True)
class LiteralConstraint(AttrConstraint[Attribute]):
    """Declares a property whose accessor gives a `view` of what is stored. The view is what is verified."""

    view: Callable[[Attribute], Attribute]
    check: Callable[[Attribute], None]

    def verify(self, attr: Attribute, constraint_context: Any) -> None:
        self.check(self.view(attr))

    def mapping_type_vars(self, type_var_mapping: Any) -> Self:
        return self


def _without_int_types(attribute: Attribute) -> Attribute:
    if type(attribute) is IntegerAttr:
        return attribute.value
    if type(attribute) is ArrayAttr:
        return ArrayAttr([_without_int_types(item) for item in attribute.data])
    return attribute


def literal_def(kind: type[_Attribute], expected: str) -> _Attribute:
    """A property whose ints read as `IntAttr`. `expected` says in words what `kind` does."""
    constraint = irdl_to_attr_constraint(kind)

    def check(attribute: Attribute) -> None:
        if not constraint.verifies(attribute):
            raise VerifyException(f"expected {expected}, got {respelled(attribute)}")

    return cast(_Attribute, prop_def(LiteralConstraint(_without_int_types, check)))


def int_def() -> IntAttr:
    """An int property: `op.axis.data` is the int."""

    def check(attribute: Attribute) -> None:
        if not isinstance(attribute, IntAttr) or not -(2**63) <= attribute.data < 2**63:
            raise VerifyException(f"expected a 64-bit integer, got {respelled(attribute)}")

    return cast(IntAttr, prop_def(LiteralConstraint(_without_int_types, check)))


def enum_def(*enums: type[_Enum]) -> Data[_Enum]:
    """A property that is one of an enum's words, and is stored as a string: `op.predicate.data` is the member."""
    members = {member.value: StringAttr(member) for enum in enums for member in enum}

    def view(attribute: Attribute) -> Attribute:
        return members.get(attribute.data, attribute) if type(attribute) is StringAttr else attribute

    def check(attribute: Attribute) -> None:
        if not isinstance(attribute, StringAttr) or attribute.data not in members:
            got = f"'{attribute.data}'" if isinstance(attribute, StringAttr) else attribute
            raise VerifyException(f"expected one of {', '.join(members)}, got {got}")

    return cast(Data[_Enum], prop_def(LiteralConstraint(view, check)))


def is_rectangular(rows: tuple[Any, ...], rank: int) -> bool:
    """Whether arrays that are nested `rank` deep have one length at each depth, which only the last may leave at 0."""
    level = [rows]
    for _ in range(rank - 1):
        level = [row for rows in level for row in rows]
        if len({len(row) for row in level}) != 1:
            return False
    return True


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
