"""Write a branch that blends with crisp branches and arithmetic, for a target that has only those."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Region, SSAValue
from xdsl.passes import ModulePass

from sutra.dialects import vsa
from sutra.dialects.enums import MathFunction, Predicate
from sutra.passes.outline_kernels.scalar import is_scalar_type
from sutra.passes.support.building import Builder, blank, block_for, discard, substitute
from sutra.passes.support.rewriting import walk

_Build = Callable[..., Sequence[SSAValue]]


@dataclass(frozen=True)
class ExpandBlendsPass(ModulePass):
    """Writes a branch that blends with crisp branches and arithmetic.

    if c then a else b, on a truth, is: a if c ≥ 1; b if c ≤ -1; and otherwise (1+c)/2 · a + (1-c)/2 · b.

    An arm runs only if it has weight. Branches that give vectors stay as they are.
    """

    name = "expand-blends"
    runs_on_functions = True

    def apply(self, ctx: Context, op: ModuleOp) -> None:
        for branch in [inner for inner in walk(op) if isinstance(inner, vsa.IfOp)]:
            if branch.condition.type == vsa.TRUTH and all(map(is_scalar_type, branch.result_types)):
                _expand(branch)


def _region(build: _Build, around: Builder, arguments: Sequence[SSAValue] = ()) -> Region:
    inner = Builder(block_for(arguments) if arguments else Block(), around.location)
    inner.add(vsa.YieldOp(*build(inner, *inner.block.args)))
    return Region(inner.block)


def _expand(op: vsa.IfOp) -> None:
    builder, c = Builder.before(op), op.condition
    reached = builder.compare(Predicate.GT, c, -1.0), builder.compare(Predicate.LT, c, 1.0)

    def blanks(inner: Builder) -> list[SSAValue]:
        return [blank(type_, inner) for type_ in op.result_types]

    arms = zip(reached, [op.detach_region(region) for region in op.regions], strict=True)
    first, second = (builder.add(vsa.IfOp(when, arm, _region(blanks, builder))).results for when, arm in arms)

    def mixed(inner: Builder) -> list[SSAValue]:
        one, half, truth = inner.constant(1.0, vsa.NUMBER), inner.constant(0.5, vsa.NUMBER), _number(inner, c)
        weights = [inner.value(vsa.MulOp(inner.value(kind(one, truth)), half)) for kind in (vsa.AddOp, vsa.SubOp)]
        return [_mix(inner, weights, a, b) for a, b in zip(first, second, strict=True)]

    def alone(inner: Builder) -> list[SSAValue]:
        return [inner.value(vsa.ChooseOp(reached[0], a, b)) for a, b in zip(first, second, strict=True)]

    both = builder.value(vsa.AndOp(*reached))
    substitute(op.results, builder.add(vsa.IfOp(both, _region(mixed, builder), _region(alone, builder))).results)
    discard(op)


def _number(builder: Builder, value: SSAValue) -> SSAValue:
    return builder.value(vsa.ConvertOp(value, result=vsa.NUMBER))


def _mix(builder: Builder, weights: Sequence[SSAValue], a: SSAValue, b: SSAValue) -> SSAValue:
    if isinstance(a.type, vsa.ListType | vsa.TextType):
        return _mix_lists(builder, weights, a, b)
    terms = [builder.value(vsa.MulOp(w, _number(builder, x))) for w, x in zip(weights, (a, b), strict=True)]
    total = builder.value(vsa.AddOp(*terms))
    if a.type == vsa.INT:
        total = builder.value(vsa.MathOp(MathFunction.ROUND, total))
    return builder.value(vsa.ConvertOp(total, result=a.type))


def _mix_lists(builder: Builder, weights: Sequence[SSAValue], a: SSAValue, b: SSAValue) -> SSAValue:
    """Item by item, with zero past the end of the shorter. A text ends after its last code point."""
    lengths = [builder.value(vsa.LengthOp(x)) for x in (a, b)]
    longer = builder.value(vsa.ChooseOp(builder.value(vsa.CompareOp(Predicate.LT, *lengths)), b, a))
    count, zero = builder.value(vsa.MaxOp(*lengths)), builder.constant(0)

    def test(inner: Builder, index: SSAValue, *_: SSAValue) -> list[SSAValue]:
        return [inner.value(vsa.CompareOp(Predicate.LT, index, count))]

    def tick(inner: Builder, index: SSAValue, items: SSAValue, end: SSAValue) -> list[SSAValue]:
        pair = []
        for source, length in zip((a, b), lengths, strict=True):
            item, inside = (
                inner.value(vsa.GetOp(source, index)),
                inner.value(vsa.CompareOp(Predicate.LT, index, length)),
            )
            pair.append(inner.value(vsa.ChooseOp(inside, item, blank(item.type, inner))))
        item, following = _mix(inner, weights, *pair), inner.value(vsa.AddOp(index, inner.constant(1)))
        is_text = a.type == vsa.TEXT
        end = inner.value(vsa.ChooseOp(inner.compare(Predicate.GT, item, 0), following, end)) if is_text else following
        return [following, inner.value(vsa.SetOp(items, index, item)), end]

    state = [zero, longer, zero]
    _, items, end = builder.add(
        vsa.WhileOp(state, _region(test, builder, state), _region(tick, builder, state))
    ).results
    return builder.value(vsa.SliceOp(items, zero, end))
