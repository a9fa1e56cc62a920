"""The links between ops, values and uses, read and written directly.

xdsl reaches each link through a property, a view or an abstract class, and those calls were most of a compilation.
Each function here does what the xdsl code that it names does. No other module touches xdsl's private fields for
speed, and `tests/passes/test_links.py` holds this one to xdsl's own results.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any, TypeVar

from xdsl.dialects.builtin import UNKNOWN_LOC
from xdsl.ir import Attribute, Block, Operation, OpResult, Region, SSAValue, SSAValues, Use
from xdsl.irdl import IRDLOperation, ResultDef

_Op = TypeVar("_Op", bound=Operation)

_valid_name = lru_cache(maxsize=4096)(SSAValue.extract_valid_name)

operands_of: Callable[[Operation], tuple[SSAValue, ...]] = attrgetter("_operands")
"""`tuple(op.operands)`"""


class _OneResult(SSAValues[Any]):
    """Quick to index. A slice of it is a plain tuple, which would not do for the variadic results that xdsl slices."""

    __getitem__ = tuple.__getitem__  # type: ignore[assignment]


_NO_VALUES: SSAValues[Any] = SSAValues()


@cache
def _has_one_result(kind: type[Operation]) -> bool:
    return issubclass(kind, IRDLOperation) and [type(r) for _, r in kind.get_irdl_definition().results] == [ResultDef]


class Result(OpResult):
    """An `OpResult` whose type and owner are plain fields."""

    __slots__ = ("_name", "_type", "first_use", "index", "op", "owner", "type")
    type: Attribute
    owner: Operation

    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(self, type_: Attribute, op: Operation, index: int) -> None:
        self.first_use = self._name = None
        self.type = self._type = type_
        self.owner = self.op = op
        self.index = index

    @property
    def name_hint(self) -> str | None:
        return self._name

    @name_hint.setter
    def name_hint(self, name: str | None) -> None:
        self._name = _valid_name(name)


def initialise(
    op: Operation, operands: Iterable[SSAValue], result_types: Sequence[Attribute], properties: dict[str, Attribute]
) -> None:
    """`Operation.__init__`, for an op without regions. It keeps `properties`, and does not copy them."""
    op._operands = values = SSAValues(operands)
    uses: list[Use] = []
    for value in values:
        following = value.first_use
        value.first_use = use = Use(op, len(uses), None, following)
        if following is not None:
            following._prev_use = use
        uses.append(use)
    op._operand_uses = tuple(uses)
    if len(result_types) == 1 and _has_one_result(type(op)):
        op.results = _OneResult((Result(result_types[0], op, 0),))
    else:
        op.results = SSAValues([Result(type_, op, index) for index, type_ in enumerate(result_types)])
    op.properties, op.attributes, op.location = properties, {}, UNKNOWN_LOC
    op.parent = op._next_op = op._prev_op = None


def create(
    kind: type[_Op], operands: Iterable[SSAValue], result_types: Sequence[Attribute], like: Operation | None = None
) -> _Op:
    """`kind.create`, for an op without regions, with the properties of `like`."""
    op = kind.__new__(kind)
    initialise(op, operands, result_types, {} if like is None else like.properties.copy())
    return op


def copy(op: _Op, mapping: dict[SSAValue, SSAValue]) -> _Op:
    """`op.clone(mapping)`, for an op without regions."""
    clone = create(type(op), map(mapping.get, op._operands, op._operands), [r.type for r in op.results], like=op)
    clone.location, clone.attributes = op.location, op.attributes.copy()
    for old, new in zip(op.results, clone.results, strict=True):
        mapping[old], new._name = new, old._name
    return clone


def insert_before(op: Operation, anchor: Operation) -> None:
    """`anchor.parent.insert_op_before(op, anchor)`, for an op that is in no block and does not hold `anchor`."""
    block, previous = anchor.parent, anchor._prev_op
    assert block is not None and op.parent is None
    op.parent, op._prev_op, op._next_op, anchor._prev_op = block, previous, anchor, op
    if previous is None:
        block._first_op = op
    else:
        previous._next_op = op


def set_operand(op: Operation, index: int, value: SSAValue) -> None:
    """`op.operands[index] = value`"""
    values, use = list(op._operands), op._operand_uses[index]
    values[index].remove_use(use)
    value.add_use(use)
    values[index] = value
    op._operands = SSAValues(values)


def replace_uses(old: SSAValue, new: SSAValue) -> None:
    """`old.replace_all_uses_with(new)`"""
    if old is not new:
        while (use := old.first_use) is not None:
            set_operand(use._operation, use._index, new)
        new._name = new._name or old._name


def drop_operands(op: Operation) -> None:
    """`op.operands = ()`"""
    for index, value in enumerate(op._operands):
        value.remove_use(op._operand_uses[index])
    op._operands, op._operand_uses = _NO_VALUES, ()


def free(op: Operation) -> None:
    """`Rewriter.erase_op(op)`, for an op without regions that nobody will look at again.

    The op lets go of its results, so its memory is free at once, with no cycle left for the garbage collector.
    """
    if op.parent is not None:
        op.parent.detach_op(op)
    drop_operands(op)
    op.results = _NO_VALUES


def ops_of(block: Block) -> list[Operation]:
    """`list(block.ops)`"""
    ops, op = [], block._first_op
    while op is not None:
        ops.append(op)
        op = op._next_op
    return ops


def ops_in(root: Operation | Region | Block) -> list[Operation]:
    """`list(root.walk())`, without `root` itself, and at the same cost at any depth."""
    ops: list[Operation] = []
    if isinstance(root, Block):
        pending = [root._first_op]
    else:
        pending = _first_ops((root,) if isinstance(root, Region) else root.regions)
    while pending:
        op = pending.pop()
        while op is not None:
            ops.append(op)
            if op.regions:
                pending.append(op._next_op)
                pending += _first_ops(op.regions)
                break
            op = op._next_op
    return ops


def _first_ops(regions: Sequence[Region]) -> list[Operation | None]:
    """The first op of each block, last block first."""
    firsts = []
    for region in reversed(regions):
        block = region._last_block
        while block is not None:
            firsts.append(block._first_op)
            block = block._prev_block
    return firsts
