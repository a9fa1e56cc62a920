"""Which rows get to a place in the program."""

from __future__ import annotations

from dataclasses import dataclass, field

from xdsl.ir import Block, SSAValue

from sutra.dialects import kleene, vsa, worlds
from sutra.dialects.enums import Predicate
from sutra.passes.support.building import Builder


@dataclass
class Reach:
    """A function's body, a loop's region or an arm, whose ops are being added to the end of `block`."""

    block: Block
    depth: int
    partial: bool
    """Whether some rows may not get here."""
    known: SSAValue | None = None
    origin: tuple[Reach, vsa.IfOp, bool] | None = None
    gated: dict[SSAValue, SSAValue] = field(default_factory=dict)

    @classmethod
    def start(cls, block: Block, mask: SSAValue | None) -> Reach:
        return cls(block, 0, mask is not None, mask)

    def inside(self, block: Block) -> Reach:
        return Reach(block, self.depth + 1, False)

    def arm(self, branch: vsa.IfOp, taken: bool) -> Reach:
        return Reach(self.block, self.depth + 1, True, origin=(self, branch, taken))

    def in_states(self, builder: Builder) -> Reach:
        """The same, for values that have an axis for the states of `worlds`."""
        return Reach(self.block, self.depth, True, builder.value(worlds.SpreadOp(self.mask())))

    def mask(self) -> SSAValue | None:
        """The bool that says so, or None for all rows. It is computed when first asked for."""
        if self.known is None and self.origin is not None:
            outer, branch, taken = self.origin
            builder, condition = Builder(self.block, branch.location), branch.condition
            if condition.type == vsa.TRUTH:
                condition = (
                    builder.compare(Predicate.GT, condition, -1.0)
                    if taken
                    else builder.compare(Predicate.LT, condition, 1.0)
                )
            elif not taken:
                condition = builder.value(kleene.NotOp(condition))
            self.known = outer.restrict(condition, builder)
            self.known.name_hint = self.known.name_hint or "reach"
        return self.known

    def restrict(self, condition: SSAValue, builder: Builder) -> SSAValue:
        """`condition`, in the rows that get here."""
        mask = self.mask()
        return condition if mask is None else builder.value(kleene.AndOp(mask, condition))
