"""What is known about ints at a place in a function. All of it is about true integers, which do not wrap."""

from __future__ import annotations

import contextlib
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from xdsl.ir import BlockArgument, OpResult, SSAValue

from sutra.dialects import vsa

SMALLEST, LARGEST = -(2**63), 2**63 - 1
_LONGEST = 2**48
"""No list that fits in memory is longer."""


class Affine(NamedTuple):
    """base + offset. The base is a value, a length, or None for 0."""

    base: Hashable
    offset: int = 0

    def plus(self, step: int) -> Affine:
        return Affine(self.base, self.offset + step)


ZERO = Affine(None)
_Pair = tuple[Hashable, Hashable]


class Facts:
    """Upper bounds on the differences of bases."""

    def __init__(self) -> None:
        self._gaps: dict[_Pair, int] = {}
        self._replaced: list[tuple[_Pair, int | None]] = []
        """What each change to `_gaps` replaced."""
        self._terms: dict[SSAValue, Affine] = {}
        self._same_length: dict[SSAValue, SSAValue] = {}

    @contextlib.contextmanager
    def scope(self) -> Iterator[None]:
        """What is assumed inside is forgotten afterwards."""
        start = len(self._replaced)
        yield
        while len(self._replaced) > start:
            pair, gap = self._replaced.pop()
            if gap is None:
                del self._gaps[pair]
            else:
                self._gaps[pair] = gap

    def term(self, value: SSAValue) -> Affine:
        known = vsa.constant_value(value)
        return self._terms.get(value, Affine(value)) if known is None else Affine(None, known)

    def define(self, value: SSAValue, term: Affine) -> None:
        self._terms[value] = term

    def range(self, term: Affine) -> tuple[int, int]:
        if term.base is None:
            return term.offset, term.offset
        low, high = -self._gaps.get((None, term.base), -SMALLEST), self._gaps.get((term.base, None), LARGEST)
        return low + term.offset, high + term.offset

    def limit(self, term: Affine, low: int, high: int) -> None:
        self._note(term, ZERO, high)
        self._note(ZERO, term, -low)

    def most(self, a: Affine, b: Affine) -> int:
        """An upper bound on a - b."""
        by_range = self.range(a)[1] - self.range(b)[0]
        gap = 0 if a.base == b.base else self._gaps.get((a.base, b.base))
        return by_range if gap is None else min(by_range, gap + a.offset - b.offset)

    def assume(self, a: Affine, b: Affine, gap: int) -> None:
        """a - b ≤ gap"""
        self._note(a, ZERO, self.range(b)[1] + gap)
        self._note(ZERO, b, gap - self.range(a)[0])
        self._note(a, b, gap)

    def _note(self, a: Affine, b: Affine, gap: int) -> None:
        if a.base != b.base and gap < self.most(a, b):
            self._replaced.append(((a.base, b.base), self._gaps.get((a.base, b.base))))
            self._gaps[a.base, b.base] = gap - a.offset + b.offset

    def length(self, xs: SSAValue) -> Affine:
        self.limit(term := Affine(("length", self._origin(xs))), 0, _LONGEST)
        return term

    def _origin(self, xs: SSAValue) -> SSAValue:
        """The earliest list that is sure to be as long as `xs`."""
        if xs not in self._same_length:
            self._same_length[xs] = xs  # A cycle through loop state ends here.
            self._same_length[xs] = self._source(xs)
        if (source := self._same_length[xs]) is not xs:
            source = self._same_length[xs] = self._origin(source)
        return source

    def _source(self, xs: SSAValue) -> SSAValue:
        if isinstance(xs, BlockArgument) and isinstance(loop := xs.block.parent_op(), vsa.WhileOp):
            if (state := loop.body.block.args[xs.index]) is not xs:
                return state
            return loop.initial[xs.index] if self._origin(vsa.yielded(loop.body)[xs.index]) is xs else xs
        if not isinstance(xs, OpResult):
            return xs
        if isinstance(op := xs.op, vsa.SetOp):
            return op.input
        if isinstance(op, vsa.IfOp) and op.condition.type == vsa.BOOL:
            a, b = (self._origin(vsa.yielded(region)[xs.index]) for region in op.regions)
            return a if a is b else xs
        if isinstance(op, vsa.WhileOp) and self._origin(state := op.body.block.args[xs.index]) is not state:
            return op.initial[xs.index]
        return xs
