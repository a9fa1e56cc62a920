"""Arrange list updates so that the old list is dead when the new one is made, and its memory can be used again."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass

from sutra.dialects import vsa
from sutra.passes.support.rewriting import apply_patterns, walk
from sutra.passes.update_in_place.patterns import ChoiceOfLists, Push, SetInner, SetToItself
from sutra.passes.update_in_place.sinking import sink_into_arms
from sutra.passes.update_in_place.slots import vacate_slot


@dataclass(frozen=True)
class UpdateInPlacePass(ModulePass):
    """Removes the second references that would make a reference-counted list be copied on a write.

    It turns concatenations of single items into pushes, moves updates into the arm that uses them, and empties a
    list's slot while the list that it held is being changed.
    """

    name = "update-in-place"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        patterns = Push(), ChoiceOfLists(), SetToItself(), SetInner()
        apply_patterns(op, *patterns, on=(vsa.ConcatOp, vsa.ChooseOp, vsa.SetOp))
        sink_into_arms(op)
        for update in [inner for inner in walk(op) if isinstance(inner, vsa.SetOp)]:
            vacate_slot(update)
