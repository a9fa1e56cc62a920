"""Exact inference: each query becomes arithmetic on the weights of its joint states.

| Module | Does |
|---|---|
| `analysis` | which values are uncertain, and when each dies |
| `terms`, `domains` | a value in one state; the few values that a run-time one may have |
| `tables`, `state` | the joint states of correlated values, and applying an op to them |
| `steps`, `paths`, `loops` | draws, observations, failures, branches and loops |
| `early_exits` | a counted loop that some worlds leave early |
| `queries`, `answers`, `code` | the query's result, and the ops that compute it all |
"""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.base.diagnostics import CompileError
from sutra.dialects import prob, program
from sutra.passes.dce import remove_dead_code
from sutra.passes.support.building import discard
from sutra.passes.support.rewriting import contains, require_none
from sutra.passes.support.sizes import Sizes

_MOST_TICKS = 1_000
"""Of a loop that is unrolled, or whose states are searched for."""
_IF_OPTIONAL = 10_000, 100
"""The most states and ticks for a function that the host may never call. As the entry, it gets the usual limits."""


@dataclass(frozen=True)
class ProbToWorldsPass(ModulePass):
    """Keeps a table of joint states for each group of correlated values, and sums a value out when it dies.

    The states are found when compiling. Their weights, and values that depend on arguments, are left to run time.
    """

    name = "prob-to-worlds"

    max_states: int | None = None
    """The most states in one table. The default is the module's option."""

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        if not contains(op, (prob.QueryOp, *prob.EFFECTS)):
            return
        from sutra.passes.prob_to_worlds.queries import lower_queries  # It imports numpy.

        options, sizes = program.get_options(op), Sizes(op)
        limits = self.max_states or options.max_states, min(_MOST_TICKS, options.max_steps or _MOST_TICKS)
        for symbol, function in program.functions(op).items():
            is_optional = prob.OPTIONAL in function.attributes and symbol != program.get_entry(op)
            try:
                lower_queries(function, sizes, *(map(min, limits, _IF_OPTIONAL) if is_optional else limits))
            except CompileError:
                if not is_optional:
                    raise
                discard(function)
        require_none(op, prob.EFFECTS, "is outside a query; run expand-queries first")
        remove_dead_code(op)
