"""Formulas that build `tensor_op` ops, so that a lowering reads like its equation.

Arithmetic on `Term`s aligns ranks and element types the way PyTorch would if there were no batch axes.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from xdsl.ir import Attribute, Operation, SSAValue

from sutra.dialects import tensor_op as t
from sutra.dialects.links import insert_before
from sutra.dialects.support import SimpleOp, suggest_name

Operand: TypeAlias = "Term | int | float"
_LONGEST_STEM = 24


class TermBuilder:
    """Puts new ops before `anchor`, with its source location."""

    def __init__(self, anchor: Operation, made: dict[Hashable, SSAValue] | None = None) -> None:
        """`made` is shared by the builders of one conversion, which go through each block in order."""
        self.anchor = anchor
        self.made = {} if made is None else made

    def once(self, key: Hashable, make: Callable[[], Term]) -> Term:
        """What `make` gave the first time in this block, so that many ops can share a constant."""
        place = (self.anchor.parent, key)
        if place not in self.made:
            self.made[place] = make().value
        return Term(self, self.made[place])

    def insert(self, op: Operation) -> None:
        op.location = self.anchor.location
        insert_before(op, self.anchor)

    def __call__(self, kind: type[SimpleOp], *arguments: Any, result: Attribute | None = None) -> Term:
        """The result of a new op. `arguments` are its literals, then its operands."""
        op = kind(*[item.value if type(item) is Term else item for item in arguments], result=result)
        self.insert(op)
        return Term(self, op.results[0])

    def constant(self, value: int | float, element: str) -> Term:
        typed = float(value) if element in t.FLOATS else value
        return self.once((repr(typed), element), lambda: self(t.ConstantOp, typed, result=t.dense(element)))

    def pair(self, a: Operand, b: Operand) -> tuple[Term, Term]:
        """Two operands in one element type. A number takes the other's; an f64 that meets a vector is rounded."""
        if not isinstance(a, Term):
            assert isinstance(b, Term)
            return self.constant(a, b.element), b
        if not isinstance(b, Term):
            return a, self.constant(b, a.element)
        return (a.to("real"), b) if b.element == "real" else (a, b.to(a.element))

    def elementwise(self, kind: type[SimpleOp], a: Operand, b: Operand, *literals: str) -> Term:
        return self(kind, *literals, *aligned(self.pair(a, b)))

    def where(self, condition: Term, if_true: Operand, if_false: Operand) -> Term:
        return self(t.WhereOp, *aligned([condition, *self.pair(if_true, if_false)]))

    def signs(self, positive: Term, element: str) -> Term:
        """+1 where a condition holds, and -1 elsewhere."""
        return self.where(positive, self.constant(1, element), self.constant(-1, element))


def aligned(terms: Sequence[Term]) -> Sequence[Term]:
    """The terms at one rank. A literal scalar has no batch axes, so it needs no new axis."""
    if not (rank := max([term.rank for term in terms])):
        return terms
    return [term if term.rank == rank or term.literal is not None else term.at_rank(rank) for term in terms]


@dataclass(slots=True)
class Term:
    """A value of a `tensor_op` type, and the place where ops on it go."""

    build: TermBuilder
    value: SSAValue

    @property
    def element(self) -> str:
        return t.type_of(self.value).element

    @property
    def rank(self) -> int:
        return t.type_of(self.value).rank

    @property
    def is_ragged(self) -> bool:
        return isinstance(self.value.type, t.RaggedType)

    @property
    def literal(self) -> int | float | None:
        """The value, if this is a scalar constant."""
        return t.scalar_value(self.value)

    def named(self, name: str) -> Term:
        suggest_name(self.value, name)
        return self

    def named_after(self, source: Term, suffix: str) -> Term:
        owner = source.value.owner
        stem = source.value.name_hint or (owner.text.data[:_LONGEST_STEM] if isinstance(owner, t.EmbedOp) else "")
        return self.named(f"{stem}_{suffix}")

    def to(self, element: str) -> Term:
        if element == self.element:
            return self
        if element == "real" and isinstance(known := self.literal, float):
            return self.build.constant(known, element)
        return self.build(t.CastOp, self, result=t.dense(element, self.rank))

    def unsqueeze(self, axis: int) -> Term:
        return self.build(t.UnsqueezeOp, axis, self)

    def at_rank(self, rank: int) -> Term:
        """With new first axes, of size 1, up to `rank`."""
        return self if self.rank >= rank else self.unsqueeze(-1 - self.rank).at_rank(rank)

    def slice(self, start: int, stop: int, axis: int = -1) -> Term:
        return self.build(t.SliceOp, axis, start, stop, self)

    def math(self, function: str) -> Term:
        return self.build(t.MathOp, function, self)

    def compare(self, predicate: str, other: Operand) -> Term:
        return self.build.elementwise(t.CompareOp, self, other, predicate)

    def _reduced_rank(self, keep: bool) -> int:
        return self.rank if keep else self.rank - 1

    def reduce(self, kind: str, axis: int = -1, *, keep: bool = False) -> Term:
        return self.build(t.ReduceOp, kind, axis, self, result=t.dense(self.element, self._reduced_rank(keep)))

    def norm(self, *, keep: bool = False) -> Term:
        return self.build(t.NormOp, self, result=t.dense(self.element, self._reduced_rank(keep)))

    def argmax(self, *, keep: bool = False) -> Term:
        return self.build(t.ArgmaxOp, self, result=t.dense("i64", self._reduced_rank(keep)))

    def iota(self, axis: int = -1) -> Term:
        return self.build(t.IotaOp, axis, self)

    def __add__(self, other: Operand) -> Term:
        return self.build.elementwise(t.AddOp, self, other)

    def __sub__(self, other: Operand) -> Term:
        return self.build.elementwise(t.SubOp, self, other)

    def __rsub__(self, other: float) -> Term:
        return self.build.elementwise(t.SubOp, other, self)

    def __mul__(self, other: Operand) -> Term:
        return self.build.elementwise(t.MulOp, self, other)

    def __truediv__(self, other: Operand) -> Term:
        return self.build.elementwise(t.DivOp, self, other)

    def __and__(self, other: Operand) -> Term:
        return self.build.elementwise(t.AndOp, self, other)

    def __or__(self, other: Operand) -> Term:
        return self.build.elementwise(t.OrOp, self, other)

    def __matmul__(self, other: Term) -> Term:
        return self.build(t.MatmulOp, self, other)
