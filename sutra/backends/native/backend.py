"""The back ends `auto` and `native`."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.dialects.builtin import ModuleOp

from sutra.backends.base import Backend, Job, Runner
from sutra.backends.signatures import signature_of
from sutra.base.limits import with_deep_stack
from sutra.dialects import failures, kernel, program
from sutra.passes.outline_kernels.scalar import ScalarFacts
from sutra.passes.support.building import copy_of
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import require_none, walk


class AutoBackend(Backend):
    """A program with no vectors runs without torch. Any other gets its PyTorch form, which then calls kernels."""

    optimise_at_once = False

    def build(self, module: ModuleOp, job: Job) -> Runner:
        if not with_deep_stack(lambda: survey(module)).is_scalar:
            return job.tensors(module)
        from sutra.backends.native.runner import NativeRunner

        runner = NativeRunner(with_deep_stack(lambda: copy_of(module, {})), self.optimise_at_once)
        if not runner.covers_all():
            return job.tensors(module)
        job.check_options(module)
        runner.initialise()
        return runner


class NativeBackend(AutoBackend):
    """No kernel starts as a draft, so no later call waits for the optimiser."""

    optimise_at_once = True


@dataclass(frozen=True)
class Survey:
    """What a module offers to kernels, as far as can be seen before it is optimised."""

    is_scalar: bool = False
    scalar: tuple[str, ...] = ()
    """The public functions with no vectors, by their names in the source."""
    looping: tuple[str, ...] = ()
    """Those with a loop or a recursion."""
    initialiser_loops: bool = False


def survey(module: ModuleOp) -> Survey:
    if any(op.dialect_name() not in ("func", "vsa") for op in walk(module)):
        require_none(module, (kernel.LaunchOp,), "needs its kernel, which IR text does not hold")
        return Survey()
    if any(map(failures.can_fail, program.functions(module).values())):
        return Survey()
    facts = ScalarFacts(graph := CallGraph(module))
    public = {function: signature_of(function).name for function in graph.ops if program.is_public(function)}
    return Survey(
        len(facts.scalar) == len(graph.ops),
        tuple(name for function, name in public.items() if function in facts.scalar),
        tuple(name for function, name in public.items() if function in facts.looping),
        graph.functions.get(program.INITIALISER) in facts.looping,
    )
