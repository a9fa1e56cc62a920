"""Gives IR the options that the user set, and refuses one that comes too late to have its effect."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from xdsl.dialects.builtin import ModuleOp

from sutra.base.diagnostics import CompileError, Location
from sutra.base.options import DEFAULT_CAPACITY
from sutra.dialects import program
from sutra.dialects.links import ops_in

_FIXED_BY_STAGE = {
    "softhalt": ("max_steps", "capacity"),
    "tensor_op": ("max_steps", "capacity", "max_depth", "binding", "seed"),
    "llvm": ("max_steps", "capacity", "max_depth"),
}
"""What is settled once a dialect appears. A pass that stays in `vsa` says so itself, with `program.fix_option`."""


def override_options(module: ModuleOp, given: Mapping[str, Any], location: Location) -> None:
    recorded = program.get_options(module)
    wanted = recorded.updated(**given)
    fixed = set(program.fixed_options(module))
    for kind in {type(op) for op in ops_in(module)}:
        fixed.update(_FIXED_BY_STAGE.get(kind.dialect_name(), ()))
    in_force = recorded.updated(capacity=recorded.capacity or DEFAULT_CAPACITY)
    for name, value in given.items():
        if name in fixed and value not in (getattr(recorded, name), getattr(in_force, name)):
            flag, before = f"--{name.replace('_', '-')}", getattr(in_force, name)
            lowered = f"without {flag}" if before is None else f"with {flag} {before}"
            remedy = "give it to the command that lowers the program"
            raise CompileError(f"{flag} can no longer apply: this IR was lowered {lowered}; {remedy}", location)
    program.set_options(module, wanted)
