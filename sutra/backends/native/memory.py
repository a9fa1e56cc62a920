"""Columns of values, as kernels hold them and as Python does."""

from __future__ import annotations

import ctypes
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from xdsl.ir import Attribute

from sutra.backends.native.loading import runtime
from sutra.dialects import kernel, vsa

TYPECODES: dict[Attribute, str] = {vsa.INT: "q", vsa.NUMBER: "d", vsa.TRUTH: "d", vsa.BOOL: "b"}
LIST_WORDS = 3
_BLOCK = 2**14
"""Text is encoded this many characters at a time, which stay in the processor's cache."""


class Lists(NamedTuple):
    """A list for each row: their lengths, and all their items, one list after another."""

    lengths: Sequence[int]
    items: Flat


Flat: TypeAlias = "array[Any] | Lists"


@dataclass(frozen=True)
class Column:
    """A value for each row, in a kernel's layout. A stride of 0 gives all rows the same."""

    address: int
    stride: int
    holder: object = None
    """Keeps the memory alive, and that of the lists in it."""

    def shared(self) -> Column:
        return Column(self.address, 0, self.holder)


def address_of(values: array[Any]) -> int:
    return values.buffer_info()[0]


def blank(type_: Attribute, count: int) -> array[Any]:
    """Room for `count` values, all zero or empty."""
    return array(TYPECODES[type_], [0]) * count if type_ in TYPECODES else array("q", [0]) * (LIST_WORDS * count)


def column_of(flat: Flat) -> Column:
    """The items are not copied. Their lists have no owner, so a kernel never writes to them."""
    if not isinstance(flat, Lists):
        return Column(address_of(flat), flat.itemsize, flat)
    items, lists = column_of(flat.items), blank(vsa.TEXT, len(flat.lengths))
    lists[2::LIST_WORDS] = array("q", flat.lengths)
    runtime().nest(address_of(lists), len(flat.lengths), items.address, items.stride)
    return Column(address_of(lists), kernel.size_of(vsa.TEXT), (lists, items))


def read(type_: Attribute, values: array[Any]) -> Flat:
    """A kernel's results, with their lists copied out of its memory."""
    if type_ in TYPECODES:
        return values
    item, lengths = vsa.element_of(type_), values[2::LIST_WORDS]
    items = blank(item, sum(lengths))
    runtime().gather(address_of(values), len(lengths), kernel.size_of(item), 0, address_of(items))
    return Lists(lengths, read(item, items))


def code_points(text: str) -> array[int]:
    points = blank(vsa.INT, len(text))
    for start in range(0, len(text), _BLOCK):
        units = array("I", text[start : start + _BLOCK].encode("utf-32-le", "surrogatepass"))
        runtime().widen(address_of(units), len(units), address_of(points) + start * points.itemsize)
    return points


def text_of(points: array[int]) -> str:
    """One character for each item: U+FFFD if it is no code point."""
    units = array("I", [0]) * len(points)
    runtime().narrow(address_of(points), len(points), address_of(units))
    return str(units, "utf-32-le", "replace")


def contiguous(column: Column, size: int, rows: int) -> Column:
    """A column of scalars, with a copy for each row if they share one."""
    if column.stride:
        return column
    copies = array("b", ctypes.string_at(column.address, size)) * rows
    return Column(address_of(copies), size, copies)
