"""Compute each value once."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import CallOp
from xdsl.ir import Block, Operation
from xdsl.passes import ModulePass

from sutra.dialects import vsa
from sutra.passes.building import discard, substitute
from sutra.passes.rewriting import is_pure


@dataclass(frozen=True)
class CommonSubexpressionPass(ModulePass):
    """Replaces a pure op, a call or a `vsa.fail` by an equal one that has always run before it.

    A repeated call or check adds nothing, since only a row's first failure counts.
    """

    name = "cse"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        _merge(op.body.block, {})


def _merge(block: Block, known: dict[Hashable, Operation]) -> None:
    added = []
    for op in block.ops:
        if op.regions:
            sees_outside = isinstance(op, vsa.IfOp | vsa.WhileOp)
            for inner in (inner for region in op.regions for inner in region.blocks):
                _merge(inner, known if sees_outside else {})
        elif (key := _key(op)) is not None:
            if (earlier := known.setdefault(key, op)) is op:
                added.append(key)
            else:
                substitute(op.results, earlier.results)
                discard(op)
    for key in added:
        del known[key]


def _key(op: Operation) -> Hashable | None:
    if isinstance(op, vsa.FailOp):
        return (type(op), op.condition)
    if not (is_pure(op) or isinstance(op, CallOp)):
        return None
    # Float attributes compare by their bits, so 0.0 and -0.0 stay apart.
    return (type(op), *op.operands, *op.result_types, *op.properties.items(), *op.attributes.items())
