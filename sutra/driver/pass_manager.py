"""Runs a pipeline one pass at a time: it verifies after each, times each, and prints the IR around those asked for."""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp
from xdsl.passes import ModulePass

from sutra.dialects import program
from sutra.dialects.support import location_of
from sutra.dialects.verification import refusals, verify_after
from sutra.driver.pipelines import FUNCTION, MODULE, Nested, Step
from sutra.passes import pipeline


@dataclass(frozen=True)
class Dumps:
    """When to print the IR. A pass that is a whole pipeline is printed around only if it is named."""

    to_text: Callable[[ModuleOp], str]
    report: Callable[[str], None]
    before: Collection[str] = ()
    after: Collection[str] = ()
    before_all: bool = False
    after_all: bool = False
    only_changed: bool = False


class Timer:
    def __init__(self) -> None:
        self._seconds: dict[str, float] = defaultdict(float)

    @contextmanager
    def __call__(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        try:
            yield
        finally:
            self._seconds[name] += time.perf_counter() - start

    def __str__(self) -> str:
        total = sum(self._seconds.values())
        rows = [*self._seconds.items(), ("total", total)]
        return "\n".join(f"{seconds * 1000:10.1f} ms {seconds / total:7.1%}  {name}" for name, seconds in rows)


@dataclass(frozen=True)
class PassManager:
    context: Context
    dumps: Dumps
    timer: Timer

    def run(self, steps: Sequence[Step], module: ModuleOp, anchor: str = MODULE) -> None:
        for step in steps:
            if isinstance(step, ModulePass):
                self._run_pass(step, module, anchor)
            elif step.anchor == FUNCTION:
                self.run(step.steps, module, FUNCTION)
            else:
                for inner in [op for op in module.ops if isinstance(op, ModuleOp)]:
                    self.run(step.steps, inner)

    def _run_pass(self, step: ModulePass, module: ModuleOp, anchor: str) -> None:
        dumps, parts = self.dumps, _parts(step, module)
        if step.name in dumps.before or (dumps.before_all and not parts):
            dumps.report(f"// IR before {step.name}\n{dumps.to_text(module)}")
        shown = step.name in dumps.after or (dumps.after_all and not parts)
        earlier = dumps.to_text(module) if shown and dumps.only_changed else None
        if parts:
            self.run(parts, module)
        else:
            scope = _functions_alone(module) if anchor == FUNCTION else nullcontext()
            with self.timer(step.name), refusals(step.name, location_of(module)), scope:
                step.apply(self.context, module)
        if shown and (text := dumps.to_text(module)) != earlier:
            dumps.report(f"// IR after {step.name}\n{text}")
        with self.timer("(verify)"):
            verify_after(step.name, module)


def _parts(step: Step, module: ModuleOp) -> Sequence[ModulePass]:
    """The passes of one that is a whole pipeline."""
    if isinstance(step, pipeline.LowerPass):
        return pipeline.default_pipeline(program.get_options(module))
    if isinstance(step, pipeline.LowerKernelsPass):
        return pipeline.kernel_pipeline(program.get_options(module))
    return ()


def spelled_out(steps: Sequence[Step], module: ModuleOp) -> Nested:
    """The pipeline as it runs on `module`, with `sutra-lower` and its like replaced by their passes."""
    flat: list[Step] = []
    for step in steps:
        parts: Sequence[Step] = _parts(step, module)
        flat += parts or [step]
    return Nested(MODULE, flat)


@contextmanager
def _functions_alone(module: ModuleOp) -> Iterator[None]:
    """Hides the module's other ops. The functions stay together, so that a pass can look at what a call does."""
    block, ops = module.body.block, list(module.ops)
    for op in ops:
        if not isinstance(op, FuncOp):
            block.detach_op(op)
    try:
        yield
    finally:
        for op in ops:
            if op.parent is not None:
                block.detach_op(op)
            block.add_op(op)
