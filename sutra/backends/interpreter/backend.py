"""The back end `interpreter`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import torch
from xdsl.dialects.builtin import ModuleOp

from sutra.backends.base import Backend, Job, Runner
from sutra.backends.interpreter import Evaluator
from sutra.backends.signatures import public_signatures, require_vsa
from sutra.backends.torch.runtime import printing
from sutra.base.limits import with_deep_stack
from sutra.dialects import program


class InterpreterBackend(Backend):
    def build(self, module: ModuleOp, job: Job) -> Runner:
        with_deep_stack(partial(require_vsa, module, "--interpret"))
        return Interpreted(module, job)


class Interpreted(Runner):
    """Runs a `vsa` module one row at a time, and reports results as emitted code does."""

    def __init__(self, module: ModuleOp, job: Job) -> None:
        self.options = program.get_options(module)
        self.signatures, self.entry = public_signatures(module)
        self._module, self._job, self._substrate = module, job, job.substrate(module)
        self._initialise(job.weights())

    def _initialise(self, weights: Mapping[str, Any]) -> None:
        self._evaluator, self._weights = Evaluator(self._module, self._substrate, weights=weights), weights

    def run_one(self, name: str, arguments: Sequence[Any]) -> Any:
        weights = self._job.weights()
        if any(not np.array_equal(weight, self._weights.get(key, ())) for key, weight in weights.items()):
            self._initialise(weights)
        return printing.reported(self.signatures[name].result, with_tensors(self._evaluator.call(name, *arguments)))

    def nearest(self, vector: Any) -> tuple[str, float] | None:
        space, query = self._evaluator.space, vector.numpy()
        if not space.strings:
            return None
        known = space.embed(space.strings)
        cosines = known @ query / (np.linalg.norm(query.astype(np.float64)) or 1)
        return space.strings[best := int(cosines.argmax())], float(cosines[best])


def with_tensors(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return torch.tensor(value)
    if isinstance(value, dict):
        return {name: with_tensors(part) for name, part in value.items()}
    return type(value)(map(with_tensors, value)) if isinstance(value, list | tuple) else value
