"""Speculative evaluation: arguments, fields and list items are computed before Haskell would, if it ever would.

A failure in one may not be the program's own, so its message says so. A loop in one gets a limit.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp, StringAttr, UnitAttr
from xdsl.ir import Block

from sutra.plugin import Context, Value, elaboration, vsa
from sutra.plugin.ir import program
from sutra.plugin.types import Closure

_MARK = "speculative"
_DOUBT = " (in a value computed early: if Haskell would never need it, that laziness is not supported)"
_MAX_STEPS = 10_000_000_000
"""Some seconds of machine code: more than a loop that ends is likely to take."""


def _marking(context: Context, work: Callable[[], Value]) -> Value:
    """`work()`, with the ops that `finish` looks for marked."""
    arm = context.flow.run_apart(work, Block(), context.store.mark())
    for op in arm.block.walk():
        if isinstance(op, vsa.FailOp | vsa.WhileOp | func.CallOp):
            op.attributes[_MARK] = UnitAttr()
    return context.flow.proceed(context.flow.adopt(arm))


def calling(context: Context, function: Value) -> Callable[..., Value]:
    return lambda *arguments: _marking(context, lambda: context.call(function, arguments))


def force(context: Context, thunk: Value) -> Value:
    closure = thunk.type
    assert isinstance(closure, Closure)
    return _marking(context, lambda: elaboration.run_body(context, thunk, closure, ()))


def finish(module: ModuleOp) -> None:
    functions = {op.sym_name.data: op for op in module.ops if isinstance(op, func.FuncOp)}
    speculative = [op for op in module.walk() if op.attributes.pop(_MARK, None) is not None]
    for op in speculative:
        if isinstance(op, func.CallOp) and (callee := functions.pop(op.callee.root_reference.data, None)):
            speculative += callee.walk()
    for failure in {op for op in speculative if isinstance(op, vsa.FailOp)}:
        failure.message = StringAttr(failure.message.data + _DOUBT)
    options = program.get_options(module)
    if options.max_steps is None and any(isinstance(op, vsa.WhileOp | func.CallOp) for op in speculative):
        program.set_options(module, replace(options, max_steps=_MAX_STEPS))
