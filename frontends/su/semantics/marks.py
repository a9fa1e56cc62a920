"""Marks on the ops that the whole-program step must come back to. It removes them."""

from __future__ import annotations

import enum
import json
from typing import NamedTuple

from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Operation, SSAValue

from sutra.plugin import Value

_ATTRIBUTE = "su.mark"


class Kind(enum.StrEnum):
    CHAIN = enum.auto()
    """The end of a long chain of `&&` or `||`."""
    ADD = enum.auto()
    """The placeholder for the permutation of an Axon's `add`."""
    ITEM = enum.auto()
    """The same, for `item`."""
    KEY = enum.auto()
    """An Axon's key that is a text known only at run time."""


class Mark(NamedTuple):
    kind: Kind
    key: str | None = None
    """For an `add` or an `item`, its key if that is a known text."""
    terms: int = 0
    """The length of a chain."""


def put(value: Value, mark: Mark) -> Value:
    """Mark the op that makes `value`. The mark is an attribute, so that a copy of the op has it too."""
    if isinstance(op := value.ssa.owner, Operation):
        op.attributes[_ATTRIBUTE] = StringAttr(json.dumps(mark))
    return value


def read(value: SSAValue) -> Mark | None:
    return _decode(value.owner.attributes.get(_ATTRIBUTE)) if isinstance(value.owner, Operation) else None


def remove(op: Operation) -> Mark | None:
    """The op's mark, which it then no longer has."""
    return _decode(op.attributes.pop(_ATTRIBUTE, None))


def _decode(attribute: object) -> Mark | None:
    if not isinstance(attribute, StringAttr):
        return None
    kind, key, terms = json.loads(attribute.data)
    return Mark(Kind(kind), key, terms)
