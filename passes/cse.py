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
from sutra.dialects.links import free, operands_of, ops_of
from sutra.passes.support.building import substitute
from sutra.passes.support.rewriting import is_pure


@dataclass(frozen=True)
class CommonSubexpressionPass(ModulePass):
    """Replaces a pure op, a call or a `vsa.fail` by an equal one that has always run before it.

    A repeated call or check adds nothing, since only a row's first failure counts.
    """

    name = "cse"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        _merge(op.body.block, {})


def _merge(block: Block, known: dict[Hashable, Operation]) -> None:
    added = []
    for op in ops_of(block):
        if op.regions:
            sees_outside = isinstance(op, vsa.IfOp | vsa.WhileOp)
            for inner in (inner for region in op.regions for inner in region.blocks):
                _merge(inner, known if sees_outside else {})
        elif (key := _key(op)) is not None:
            if (earlier := known.setdefault(key, op)) is op:
                added.append(key)
            else:
                substitute(op.results, earlier.results)
                free(op)
    for key in added:
        del known[key]


def _key(op: Operation) -> Hashable | None:
    if type(op) is vsa.FailOp:
        return (type(op), op.condition)
    if not (is_pure(op) or type(op) is CallOp):
        return None
    types = op.results[0].type if len(op.results) == 1 else op.result_types
    if op.properties or op.attributes:
        # Float attributes compare by their bits, so 0.0 and -0.0 stay apart.
        return (type(op), operands_of(op), types, *op.properties.items(), *op.attributes.items())
    return (type(op), operands_of(op), types)
