"""torch.compile, set up to compute what eager torch does."""

from __future__ import annotations

from collections.abc import Callable, Sequence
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


def compiled(
    function: Callable[..., Any], whole: bool = False, fixed: Sequence[torch.Tensor] = ()
) -> Callable[..., Any]:
    """`function` under Inductor, which keeps what it builds in its own cache.

    `whole` allows no graph break. `fixed` are scalars that it reads and that never change: they become literals.
    """
    from torch._dynamo.exc import FailOnRecompileLimitHit, TorchDynamoException

    def backend(graph: torch.fx.GraphModule, inputs: list[Any]) -> Any:
        sources = graph.graph.find_nodes(op="placeholder")
        for node, value in zip(sources, inputs, strict=True):
            if (known := literals.get(id(value))) is not None:
                with graph.graph.inserting_after(sources[-1]):
                    form = {"dtype": value.dtype, "device": value.device}
                    node.replace_all_uses_with(graph.graph.call_function(torch.full, ((), known[1]), form))
        graph.recompile()
        return torch._inductor.compile(graph, inputs, dict(_OPTIONS))

    literals = {id(tensor): (tensor, tensor.item()) for tensor in fixed}  # Held, so that each id stays its own.
    fast = torch.compile(function, fullgraph=whole, backend=backend)

    def run(*arguments: Any) -> Any:
        try:
            return fast(*arguments)
        except (TorchDynamoException, FailOnRecompileLimitHit) as error:
            raise CompilerFault(str(error).strip().partition("\n")[0][:200]) from error

    return run
