"""Turn the ops of plugins into ours, with the passes of the `sutra.lowerings` entry point group."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp, UnregisteredOp
from xdsl.ir import Operation
from xdsl.passes import ModulePass

from sutra.base.diagnostics import CompileError
from sutra.base.plugins import Registry, is_subclass
from sutra.dialects import DIALECTS, new_context
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of
from sutra.dialects.verification import refusals, verify_after
from sutra.passes.lower_plugins.loop_tests import move_out_tests


def _fault(dialect: str, value: type[ModulePass]) -> str | None:
    if not is_subclass(value, ModulePass) or not hasattr(value, "name"):
        return "it is not a subclass of xdsl's ModulePass with a name"
    return "one of its options has no default" if value.required_fields() else None


LOWERINGS: Registry[type[ModulePass]] = Registry("sutra.lowerings", "lowering", _fault, reserved=DIALECTS)


@dataclass(frozen=True)
class LowerPluginsPass(ModulePass):
    """Runs the lowering of each plugin's dialect that the module holds. One may lead to another plugin's ops."""

    name = "lower-plugins"

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        lowerings = LOWERINGS.names()
        rounds = 0
        while waiting := _waiting(op, lowerings):
            for dialect, first in waiting.items():
                if dialect not in lowerings:
                    raise _no_lowering(dialect, first)
                if rounds == len(lowerings):  # No chain of lowerings is longer than this.
                    raise CompileError(f"'{first.name}' is left after the lowering of '{dialect}'", location_of(first))
            for dialect, first in waiting.items():
                place = location_of(first)
                lowering = LOWERINGS.load(dialect, place)()
                with refusals(lowering.name, place):
                    lowering.apply(ctx, op)
                move_out_tests(op)
                verify_after(lowering.name, op)
            rounds += 1


def lower_plugins(module: ModuleOp) -> None:
    """Lower the ops of every plugin in `module`, in place."""
    LowerPluginsPass().apply(new_context(), module)


def _waiting(module: ModuleOp, lowerings: list[str]) -> dict[str, Operation]:
    """The first op of each dialect that the rest of the pipeline does not know."""
    ops = ops_in(module)
    dialects = {kind: kind.dialect_name() for kind in {type(op) for op in ops}}
    foreign = {
        kind
        for kind, dialect in dialects.items()
        if dialect in lowerings or dialect not in DIALECTS or issubclass(kind, UnregisteredOp)
    }
    first: dict[str, Operation] = {}
    for op in ops if foreign else ():
        if type(op) in foreign:
            first.setdefault(dialects[type(op)], op)
    return first


def _no_lowering(dialect: str, op: Operation) -> CompileError:
    if isinstance(op, UnregisteredOp):
        return CompileError(f"'{op.op_name.data}' is not registered, so it has no lowering", location_of(op))
    remedy = f"its plugin must register a pass as '{dialect}' in the entry point group sutra.lowerings"
    return CompileError(f"'{op.name}' has no lowering: {remedy}", location_of(op))
