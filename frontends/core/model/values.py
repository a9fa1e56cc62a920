"""A value during elaboration: a type, and one SSA value for each of its leaves."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from xdsl.ir import SSAValue
from xdsl.utils.exceptions import VerifyException

from sutra.dialects import vsa
from sutra.frontends.core.model.types import NEVER, UNIT, Items, Leaf, Record, Static, Tuple, Type, Variant


@dataclass(unsafe_hash=True, slots=True)  # Never changed, but a frozen one takes three times as long to make.
class Value:
    """What an expression gives at compile time: its type, and the SSA values that will hold it at run time."""

    type: Type
    leaves: tuple[SSAValue, ...] = ()

    @property
    def ssa(self) -> SSAValue:
        """The only leaf."""
        if len(self.leaves) != 1:
            raise VerifyException(f"expected a number, a text or a vector, got {self.type}")
        return self.leaves[0]

    @property
    def constant(self) -> Any:
        """The Python value of a scalar, a text, a list of them or a `Static`, or None if it is not known."""
        if isinstance(self.type, Static):
            return self.type.value
        if isinstance(self.type, Items):
            items = tuple(part.constant for part in self.parts)
            return None if None in items else items
        return vsa.constant_value(self.leaves[0]) if len(self.leaves) == 1 else None

    @property
    def parts(self) -> list[Value]:
        """The items of a tuple, the fields of a record, or the payload of each case of a variant."""
        start = 1 if isinstance(self.type, Variant) else 0  # after the tag
        parts = []
        for part in self.type.parts:
            parts.append(Value(part, self.leaves[start : start + len(part.leaves)]))
            start += len(part.leaves)
        return parts

    def with_parts(self, parts: Sequence[Value]) -> Value:
        """The same kind of value, with other `parts`."""
        tag = self.leaves[:1] if isinstance(self.type, Variant) else ()
        return Value(self.type.with_parts([part.type for part in parts]), tag + leaves_of(parts))

    def typed(self, type_: Type) -> Value:
        """The same leaves, called something else."""
        return Value(type_, self.leaves)


@dataclass(frozen=True)
class Progression:
    """What is known of a list that `ranges` made: item i is first + i · step."""

    first: Value
    step: Value
    count: Value


NOTHING = Value(NEVER)
"""The value of an unassigned variable. It joins with any other."""
UNIT_VALUE = Value(UNIT)
"""The empty tuple, which is the value of a statement."""


def leaves_of(values: Iterable[Value]) -> tuple[SSAValue, ...]:
    """The SSA values of all of `values`, in order."""
    return tuple(leaf for value in values for leaf in value.leaves)


_leaf_type = lru_cache(maxsize=1024)(Leaf)


def leaf(ssa: SSAValue, name: str = "") -> Value:
    """The value of one SSA value. `name` is its `Leaf.name`."""
    return Value(_leaf_type(ssa.type, name), (ssa,))


def tuple_of(values: Sequence[Value], kind: type[Tuple] = Tuple) -> Value:
    """A tuple, or a value of the subclass `kind`."""
    return Value(kind(tuple(value.type for value in values)), leaves_of(values))


def items_of(values: Sequence[Value]) -> Value:
    """A list of known length."""
    return tuple_of(values, Items)


def record_of(name: str, fields: dict[str, Value]) -> Value:
    """A record, with its fields in the order given."""
    return Value(Record(tuple(v.type for v in fields.values()), name, tuple(fields)), leaves_of(fields.values()))
