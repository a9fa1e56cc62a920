"""Kernels for a program that has a PyTorch module.

The module's own code stays the tensor graph. A second module, the *twin*, is emitted with launches in place of the
scalar loops, and is called instead whenever nothing is being traced.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from xdsl.dialects.builtin import ModuleOp

from sutra.backends.base import Runner
from sutra.backends.native import cuda, tensors
from sutra.backends.native.runner import Kernels, NativeRunner
from sutra.backends.torch.host import Host
from sutra.backends.torch.loading import Launch
from sutra.backends.torch.runtime.stacks import parts_of
from sutra.base.diagnostics import RunError
from sutra.base.limits import with_deep_stack
from sutra.dialects import failures, kernel, new_context, program
from sutra.passes import pipeline
from sutra.passes.outline_kernels import OutlineKernelsPass
from sutra.passes.support.building import copy_of
from sutra.passes.support.graphs import CallGraph


class Accelerator:
    def __init__(self, module: ModuleOp, make_twin: Callable[[ModuleOp, Launch], Host], optimise_at_once: bool) -> None:
        """`module` is in `vsa`, and is used up. `make_twin` builds a lowered module beside the program's own."""
        self.direct = NativeRunner(module, optimise_at_once)
        graph = CallGraph(module)
        launching = graph.running((kernel.LaunchOp,))
        self._launching = {signature.name for f in launching if (signature := program.get_signature(f))}
        self._covered = set(filter(self.direct.covers, self.direct.signatures))
        self._make_twin, self._twin, self._lock = make_twin, list[Host](), threading.Lock()

    def without_torch(self, name: str) -> Runner | None:
        """The runner of a function that is nothing but kernels."""
        return self.direct if name in self._covered else None

    def twin(self, name: str) -> Host | None:
        """The twin, if the function has a kernel."""
        if name not in self._launching:
            return None
        with self._lock:
            if not self._twin:
                self._twin.append(with_deep_stack(self._build_twin))
        return self._twin[0]

    def _build_twin(self) -> Host:
        module, kernels = copy_of(self.direct.module, {}), self.direct.kernels
        table: list[failures.Failure] = []
        first_codes = {}
        for symbol in kernels.functions:
            first_codes[symbol] = len(table) + 1
            table += kernels[symbol].failures
        failures.set_failures(module, table)
        pipeline.to_tensors(module)

        def launch(symbol: str, reach: Any, *arguments: Any) -> Sequence[Any]:
            parts = (part for value in (reach, *arguments) for part in parts_of(value))
            if device := next((part.device for part in parts if not part.is_cpu), None):
                return cuda.launch(kernels[symbol], first_codes[symbol], reach.to(device), arguments)
            return tensors.launch(kernels[symbol], first_codes[symbol], reach, arguments)

        return self._make_twin(module, launch)


def lower_for_build(module: ModuleOp) -> Launch:
    """Take `module` to `tensor_op`, but for the scalar loops of its initialiser. Gives what launches those."""
    pipeline.optimise(module)
    OutlineKernelsPass(initialiser_only=True).apply(new_context(), module)
    kernels = Kernels(module)
    pipeline.to_tensors(module)
    return partial(_launch_once, kernels)


def _launch_once(kernels: Kernels, symbol: str, reach: Any, *arguments: Any) -> Sequence[Any]:
    """A failure is raised at once, so that the emitted code need not list the initialiser's."""
    results = tensors.launch(kernels[symbol], 1, reach, arguments)
    if code := int(results[-1]):
        raise RunError(*kernels[symbol].failures[code - 1])
    return results
