"""The back end `torch`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sutra.backends.base import Backend, Job, Runner

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp


class TorchBackend(Backend):
    """The tensor graph alone: `building` makes it, `loading` runs its code, and `host` calls it."""

    def build(self, module: ModuleOp, job: Job) -> Runner:
        return job.tensors(module)
