"""The states of uncertain values. In the module they are more batch axes; here they are folded into the only one."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from xdsl.ir import Operation

from sutra.deploy.onnx import dense, lists
from sutra.deploy.onnx.graph import Term, count_to, where
from sutra.deploy.onnx.lists import Ragged, each
from sutra.dialects import tensor_op as t

Counts = tuple[int, ...]
"""The sizes of the batch axes after that of the rows. They broadcast, from the last."""


class Batched(NamedTuple):
    """The first axis of each term of `value` has the size 1, or else an entry for each row in each state."""

    value: Any
    counts: Counts = ()


def common_counts(operands: Sequence[Batched]) -> Counts:
    return np.broadcast_shapes(*(operand.counts for operand in operands))


@dataclass(frozen=True)
class States:
    rows: Term

    def _size(self, counts: Counts) -> Term:
        return self.rows * math.prod(counts)

    def _sources(self, part: Term, counts: Counts, wanted: Counts) -> Term:
        """For each row in each `wanted` state, its entry of `part`."""
        graph, counts = part.graph, (1,) * (len(wanted) - len(counts)) + counts
        entries = count_to(self._size(counts)).reshape([self.rows, graph.ints(*counts)], len(wanted) + 1)
        sources = entries.reshaped("Expand", graph.ints(1, *wanted)).reshape([graph.ints(-1)], 1)
        # One that all share stays so.
        return sources.resized(0, where(part.size(0).equals(1), 1, self._size(wanted)))

    def broadcast(self, operand: Batched, wanted: Counts) -> Any:
        def repeated(part: Term) -> Term:
            if part.known is not None:
                return part
            return part.reshaped("Gather", self._sources(part, operand.counts, wanted))

        return operand.value if math.prod(operand.counts) == math.prod(wanted) else each(repeated, operand.value)

    def look_up(self, table: Batched, index: Batched) -> Batched:
        """The table is not repeated for each state: it often has an item for each, which would square its size."""
        counts = common_counts([table, index])
        places = self.broadcast(index, counts)

        def item(part: Term) -> Term:
            return dense.take(part, places, self._sources(part, table.counts, counts) if counts else None)

        items = table.value.items if isinstance(table.value, Ragged) else dense.not_empty(table.value)
        return Batched(each(item, items), counts)

    def spread(self, op: t.SpreadOp, x: Batched) -> Batched:
        return Batched(x.value, (*x.counts, 1))

    def across(self, op: t.AcrossOp, x: Batched) -> Batched:
        counts, count = (*x.counts, op.count.data), self.rows.graph.ints(op.count.data)

        def folded(part: Term) -> Term:
            part = part.expand(0, self._size(x.counts))
            return part.reshape([self._size(counts), part.sizes(2)], part.rank - 1)

        items = lists.widen(x.value, count).items if isinstance(x.value, Ragged) else x.value
        return Batched(each(folded, items), counts)

    def collect(self, op: t.CollectOp, x: Batched) -> Batched:
        counts, count = (*x.counts[:-1], op.count.data), self.rows.graph.ints(op.count.data)

        def unfolded(part: Term) -> Term:
            part = part.expand(0, self._size(counts))
            return part.reshape([self._size(counts[:-1]), count, part.sizes(1)], part.rank + 1)

        items = each(unfolded, self.broadcast(x, counts))
        return Batched(Ragged(items, count) if isinstance(items, Ragged) else items, counts[:-1])


RULES: dict[type[Operation], Callable[..., Batched]] = {
    t.SpreadOp: States.spread,
    t.AcrossOp: States.across,
    t.CollectOp: States.collect,
    t.TakeOp: lambda states, op, table, index: states.look_up(table, index),
    t.RaggedGetOp: lambda states, op, table, index: states.look_up(table, index),
}
