"""Traces each role back to the text or the seeded row that it is, which is what seeds a `qr` rotation.

An embedding's bytes cannot serve: they change in the last digit with the size of the batch that made them.
"""

from __future__ import annotations

from collections import defaultdict
from typing import TypeAlias

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp, UnrealizedConversionCastOp
from xdsl.ir import BlockArgument, Operation, SSAValue

from sutra.base.diagnostics import CompileError
from sutra.dialects import program, vsa
from sutra.dialects import tensor_op as t
from sutra.dialects.support import location_of
from sutra.passes.support.rewriting import walk
from sutra.passes.vsa_to_tensor.sources import random_key

RoleKeys: TypeAlias = dict[Operation, tuple[str, ...]]
"""For each op that binds, the key of each of its roles."""
_Keys: TypeAlias = tuple[str, ...] | None
"""One key for a vector, one for each row of a matrix or list, or None for a value that has none."""


class _Tracer:
    def __init__(self, module: ModuleOp) -> None:
        self.defined: dict[str, SSAValue] = {}
        self.calls: dict[str, list[func.CallOp]] = defaultdict(list)
        self.known: dict[SSAValue, _Keys] = {}
        for op in walk(module):
            if isinstance(op, vsa.DefineOp):
                self.defined[op.symbol.data] = op.value
            elif isinstance(op, func.CallOp):
                self.calls[op.callee.root_reference.data].append(op)

    def keys(self, value: SSAValue) -> _Keys:
        if value not in self.known:
            self.known[value] = None  # what a cycle finds
            self.known[value] = self._of_argument(value) if isinstance(value, BlockArgument) else self._of_result(value)
        return self.known[value]

    def _of_result(self, value: SSAValue) -> _Keys:
        match op := value.owner:
            case vsa.EmbedOp():
                return (f"role:{op.text.data}",)
            case vsa.EmbedAllOp():
                return tuple(f"role:{text}" for text in op.literal("texts"))
            case vsa.RandomOp():
                return tuple(f"row:{random_key(op)}:{row}" for row in range(op.count.data))
            case vsa.GlobalOp() if op.symbol.data in self.defined:
                return self.keys(self.defined[op.symbol.data])
            case vsa.ConvertOp() | UnrealizedConversionCastOp() if op.operands:
                return self.keys(op.operands[0])
            case t.WhereOp() if t.scalar_value(op.if_false) is not None:  # a gate: the other rows do not matter
                return self.keys(op.if_true)
            case vsa.StackOp() | vsa.ListOp() if vsa.rank_of(op.inputs[0].type) == 1:
                rows = [self.keys(row) for row in op.inputs]
                return tuple(row[0] for row in rows if row) if all(rows) else None
            case vsa.RowOp() | vsa.GetOp() if vsa.rank_of(value.type) == 1:
                keys, index = self.keys(op.input), vsa.constant_value(op.index)
                return (keys[index],) if keys and index is not None and 0 <= index < len(keys) else None
        return None

    def _of_argument(self, argument: BlockArgument) -> _Keys:
        parent = argument.block.parent_op()
        if isinstance(parent, t.LoopOp):
            from_end = argument.index - len(argument.block.args)
            return self.keys(parent.operands[from_end]) if -from_end <= len(parent.given) else None
        if isinstance(parent, func.FuncOp) and not program.is_public(parent):
            passed = {self.keys(call.arguments[argument.index]) for call in self.calls[parent.sym_name.data]}
            return passed.pop() if len(passed) == 1 else None
        return None


def role_keys(module: ModuleOp) -> RoleKeys:
    """The keys of all roles in `module`. It is an error if a role has none."""
    tracer = _Tracer(module)
    found: RoleKeys = {}
    for op in walk(module):
        if isinstance(op, vsa.BindOp | vsa.UnbindOp | vsa.RotationOp | vsa.BindsOp):
            traced = [tracer.keys(role) for role in (op.roles if isinstance(op, vsa.BindsOp) else [op.role])]
            if not all(traced):
                raise CompileError(
                    "the 'qr' binding needs a constant role, an embedded text or a random vector, but this role is "
                    "computed; use --binding angular, which takes any role",
                    location_of(op),
                )
            found[op] = tuple(key for keys in traced for key in keys or ())
    return found
