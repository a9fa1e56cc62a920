"""Where the values of a recursion are kept between segments."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from xdsl.ir import Attribute

from sutra.dialects import vsa


class Register(NamedTuple):
    """A variable of the loop. A row is in one segment at a time, so segments share registers by type."""

    role: str
    type: Attribute
    ordinal: int = 0
    owner: Hashable = None
    """Set for tensors, which cannot share: all rows must agree on their sizes."""


def has_sizes(type_: Attribute) -> bool:
    return has_sizes(type_.element) if isinstance(type_, vsa.ListType) else isinstance(type_, vsa.TensorType)


def allot(role: str, types: Iterable[Attribute], owner: Hashable) -> list[Register]:
    """A different register for each of `types`."""
    counts: Counter[Attribute] = Counter()
    registers = []
    for type_ in types:
        registers.append(Register(role, type_, counts[type_], owner if has_sizes(type_) else None))
        counts[type_] += 1
    return registers
