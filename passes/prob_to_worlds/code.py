"""Writes the ops that compute terms and weights at run time."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

from xdsl.ir import Attribute, Block, Operation, Region, SSAValue

from sutra.base.diagnostics import CompileError
from sutra.dialects import vsa, worlds
from sutra.dialects.enums import Predicate
from sutra.dialects.support import location_of
from sutra.passes.prob_to_worlds.terms import Constant, Frames, Item, Term
from sutra.passes.support.building import Builder, blank, captured, copy_of

_Key = TypeVar("_Key", bound=Hashable)
UNKNOWN_DEPTH = (
    "a recursion that keeps uncertain values across its calls needs a depth that is known when compiling. "
    "Carry a summary in a loop or a tail call instead"
)
_SHARED = (vsa.ConstantOp, vsa.ZeroOp, vsa.GlobalOp, vsa.EmbedOp, vsa.EmbedAllOp, vsa.RandomOp)
"""These have no batch axes, so they need none for the states."""


def distinct(items: Sequence[_Key]) -> tuple[list[_Key], list[int]]:
    """The different items, in order, and the place of each item among them."""
    places: dict[_Key, int] = {}
    codes = [places.setdefault(item, len(places)) for item in items]
    return list(places), codes


class Code:
    """Adds ops to the end of a block. They get the location of `source`, the op that is being lowered."""

    def __init__(self, block: Block, source: Operation) -> None:
        self.block, self.source = block, source
        self.work = 0.0
        """A measure of the time spent so far, in ops."""
        self._collected: dict[SSAValue, SSAValue] = {}

    @property
    def builder(self) -> Builder:
        return Builder(self.block, self.source.location)

    def error(self, message: str) -> CompileError:
        return CompileError(message, location_of(self.source))

    def __call__(self, kind: Callable[..., Operation], *arguments: Any, **keywords: Any) -> SSAValue:
        self.work += 1
        return self.builder.value(kind(*arguments, **keywords))

    def constant(self, value: Any, type_: Attribute) -> SSAValue:
        return self(vsa.ZeroOp, result=type_) if value == () else self.builder.constant(value, type_)

    def value(self, term: Term, type_: Attribute) -> SSAValue:
        """A term as an ordinary value."""
        if isinstance(term, Constant):
            return self.constant(term.value, type_)
        if isinstance(term, Item):
            return self(vsa.GetOp, term.column, self.constant(term.index, vsa.INT))
        if isinstance(term, Frames):
            if term.items:
                raise self.error(UNKNOWN_DEPTH)
            return blank(type_, self.builder)
        return term

    def copy(self, op: Operation, operands: Sequence[SSAValue]) -> Operation:
        """`op` on other values, one for each that it captures."""
        if op.regions:
            return self.builder.add(copy_of(op, dict(zip(captured(op), operands, strict=True))))
        copy = copy_of(op, {})
        copy.operands = operands
        return self.builder.add(copy)

    def copy_if(self, reached: SSAValue | None, op: Operation, operands: Sequence[SSAValue]) -> Sequence[SSAValue]:
        """`copy`, for the rows where `reached` holds."""
        if reached is None:
            return self.copy(op, operands).results
        then, otherwise = Code(Block(), self.source), Code(Block(), self.source)
        results = then.copy(op, operands).results
        kept = [result for result in results if not isinstance(result.type, vsa.StackType)]
        then.builder.add(vsa.YieldOp(*kept))
        otherwise.builder.add(vsa.YieldOp(*[blank(result.type, otherwise.builder) for result in kept]))
        branch = self.builder.add(vsa.IfOp(reached, Region(then.block), Region(otherwise.block)))
        given = dict(zip(kept, branch.results, strict=True))
        return [given.get(result) or blank(result.type, self.builder) for result in results]

    def spread(self, value: SSAValue) -> SSAValue:
        return value if isinstance(value.owner, _SHARED) else self(worlds.SpreadOp, value)

    def constants(self, values: Sequence[Any], type_: Attribute = vsa.INT) -> SSAValue:
        """One constant in each state."""
        return self(worlds.AcrossOp, len(values), self.constant(tuple(values), vsa.ListType(type_)))

    def in_states(self, terms: Sequence[Term], type_: Attribute) -> SSAValue:
        """Term i in state i. Terms that come from several lists are chosen among."""
        if isinstance(type_, vsa.StackType):
            raise self.error(UNKNOWN_DEPTH)
        if len(set(terms)) == 1:
            return self.spread(self.value(terms[0], type_))
        sources = [term.column if isinstance(term, Item) else isinstance(term, Constant) for term in terms]
        if any(isinstance(term, Constant) and not _fits_a_list(term, type_) for term in terms):
            sources = [False if source is True else source for source in sources]
        result = None
        for source in distinct(sources)[0]:
            mine = [other is source for other in sources]
            filler = terms[mine.index(True)]
            part = self._from_one([t if m else filler for t, m in zip(terms, mine, strict=True)], source, type_)
            result = part if result is None else self(vsa.ChooseOp, self.constants(mine, vsa.BOOL), part, result)
        assert result is not None
        return result

    def _from_one(self, terms: Sequence[Any], source: SSAValue | bool, type_: Attribute) -> SSAValue:
        """`source` is the column of which all are items, True if all are constants, or False for any others."""
        if source is True:
            return self.constants([term.value for term in terms], type_)
        if source is False:
            different, places = distinct(terms)
            source, count = self(vsa.ListOp, *[self.value(term, type_) for term in different]), len(different)
        else:
            places, count = [term.index for term in terms], terms[0].count
        if places == list(range(count)):
            return self._collected.get(source) or self(worlds.AcrossOp, count, source)
        return self(vsa.GetOp, self.spread(source), self.constants(places))

    def collect(self, in_states: SSAValue, count: int) -> SSAValue:
        self._collected[column := self(worlds.CollectOp, count, in_states)] = in_states
        return column

    def column(self, in_states: SSAValue, count: int) -> list[Term]:
        column = self.collect(in_states, count)
        return [Item(column, index, count) for index in range(count)]

    def mask(self, holds: SSAValue, count: int) -> SSAValue:
        """Weights that are 1 in the states where a bool holds, and 0 in the others."""
        yes, no = self.constant(0.0, vsa.NUMBER), self.constant(worlds.IMPOSSIBLE, vsa.NUMBER)
        return self(worlds.WeightsOp, count, self(vsa.ChooseOp, holds, yes, no))

    def fixed(self, weights: Sequence[float]) -> SSAValue:
        return self(worlds.WeightsOp, len(weights), self.constants(weights, vsa.NUMBER))

    def is_possible(self, weight: SSAValue) -> SSAValue:
        return self.builder.compare(Predicate.GT, weight, worlds.BARELY_POSSIBLE, "possible")

    def both(self, a: SSAValue | None, b: SSAValue | None) -> SSAValue | None:
        """`a` and `b`, where None is true."""
        return self(vsa.AndOp, a, b) if a and b else a or b


def _fits_a_list(constant: Constant, type_: Attribute) -> bool:
    """An empty list of vectors has no literal."""
    while isinstance(type_, vsa.ListType):
        type_ = type_.element
    return not vsa.rank_of(type_)
