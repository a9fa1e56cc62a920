"""torch.compile, set up to compute what eager torch does."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import torch

_OPTIONS: dict[str, Any] = {
    # Ints wrap, which C++ does only when asked. Inductor has no option for more flags, so this one carries it.
    "cpp.enable_floating_point_contract_flag": "off -fwrapv",
    # These rewrites hold for finite floats only, and take time.
    "pattern_matcher": False,
    "joint_graph_constant_folding": False,
    # Inlining a value at each use takes exponential time over a chain of ticks. Fusion joins them up again.
    "realize_reads_threshold": 0,
    "max_fusion_size": 1024,
    # Dynamo's guards have checked the sizes already.
    "size_asserts": False,
    "cpp.dynamic_threads": True,
}


class CompilerFault(Exception):
    """torch.compile could not compile a function. The message is its reason."""


def compiled(function: Callable[..., Any], whole: bool = False) -> Callable[..., Any]:
    """`function` under Inductor, which keeps what it builds in its own cache. `whole` allows no graph break."""
    from torch._dynamo.exc import FailOnRecompileLimitHit, TorchDynamoException

    fast = torch.compile(function, fullgraph=whole, options=dict(_OPTIONS))

    def run(*arguments: Any) -> Any:
        try:
            return fast(*arguments)
        except (TorchDynamoException, FailOnRecompileLimitHit) as error:
            raise CompilerFault(str(error).strip().partition("\n")[0][:200]) from error

    return run
