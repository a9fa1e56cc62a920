"""For a pass or a lowering. `ir` has what reads the module."""

from sutra.passes.support.building import Builder, block_for
from sutra.passes.support.graphs import CallGraph
from sutra.passes.support.rewriting import apply_patterns, require_none

__all__ = ["Builder", "CallGraph", "apply_patterns", "block_for", "require_none"]
