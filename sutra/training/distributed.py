"""The processes of a run: one, or those that `torchrun` started."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

import torch
from torch import Tensor, distributed

from sutra.base.diagnostics import RunError

_PATIENCE = timedelta(days=1)
"""The others wait while one process embeds the table."""


@dataclass(frozen=True)
class Group:
    rank: int = 0
    size: int = 1
    local_rank: int = 0
    device: torch.device | None = None
    """Where this process computes. None in a run of one process."""

    def total(self, value: Tensor) -> Tensor:
        """The sum over all processes."""
        if self.size > 1:
            distributed.all_reduce(value := value.clone())
        return value

    def wait(self) -> None:
        self.total(torch.zeros(1, device=self.device)).item()

    def agree(self, number: int) -> bool:
        """Whether every process has this number, which is under 2^40."""
        mine = torch.tensor(number, device=self.device)
        return not self.total((self.total(mine) != mine * self.size).long())

    @contextmanager
    def in_turn(self) -> Iterator[None]:
        """One process on each machine goes first, and so fills the cache for the others."""
        if self.local_rank:
            self.wait()
        yield
        if not self.local_rank:
            self.wait()

    def share(self, module: torch.nn.Module) -> torch.nn.Module:
        """`module`, with its gradients averaged over the processes."""
        if self.size == 1:
            return module
        # A branch or a loop may leave a trainable out of one batch.
        return torch.nn.parallel.DistributedDataParallel(module, find_unused_parameters=True)


@contextmanager
def joined(device: torch.device) -> Iterator[Group]:
    """Join the processes that the environment names, if it names several."""
    if "RANK" not in os.environ or os.environ.get("WORLD_SIZE", "1") == "1":
        yield Group()
        return
    started_here = not distributed.is_initialized()
    try:
        local_rank = int(os.environ.get("LOCAL_RANK", "0"))
        if device.type == "cuda":
            torch.cuda.set_device(device := torch.device("cuda", local_rank if device.index is None else device.index))
        if started_here:
            distributed.init_process_group("nccl" if device.type == "cuda" else "gloo", timeout=_PATIENCE)
    except (ValueError, RuntimeError) as error:
        raise RunError(f"cannot join the other processes: {str(error).strip().splitlines()[0]}") from None
    yield Group(distributed.get_rank(), distributed.get_world_size(), local_rank, device)
    if started_here:  # not after an error, when the others may never answer
        distributed.destroy_process_group()
