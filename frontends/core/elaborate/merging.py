"""Joins two arms into one `vsa.if` that yields all that differs between them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from xdsl.ir import Block, Operation, Region, SSAValue

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.dialects.support import suggest_name
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.exits import Arm, Exit, Exits, Label
from sutra.frontends.core.model.store import Mark, pack
from sutra.frontends.core.model.types import BOOL, CHAR, NEVER, NUMBER, TEXT, TRUTH, Leaf, List, Tuple, Type, is_leaf
from sutra.frontends.core.model.values import NOTHING, Value

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

_EXACT_IN_A_DOUBLE = 2**53


class NeedsWholeArms(Exception):
    """A blend of an arm that returns with one that goes on: the rest of the function must be inside the arms."""


def merge(context: Context, condition: Value, arms: tuple[Arm, Arm], mark: Mark) -> Exits:
    """Emit the branch, store the merged variables, and return the merged exits. The arms began at `mark`."""
    labels = list({**arms[0].exits, **arms[1].exits})
    blends = condition.ssa.type == vsa.TRUTH
    if blends and len(labels) > 1:
        raise NeedsWholeArms
    cells = sorted({c for arm in arms for c in arm.writes if c < mark.cell and _is_live(context, c, arm)})
    sides = [_outputs(context, arm, labels, cells, mark) for arm in arms]
    joined = context.join(sides[0].type, sides[1].type)
    unused = [_unused_leaves(side.type, joined) for side in sides]
    sides = [_in_arm(context, arm, side, joined) for arm, side in zip(arms, sides, strict=True)]
    if blends:
        soft = _blended_type(context, *sides)
        if soft != joined:
            sides = [_in_arm(context, arm, side, soft, exact=True) for arm, side in zip(arms, sides, strict=True)]
    merged = _emit(context, condition, arms, sides, unused)
    values = context.store.unpack(merged)
    for cell, value in zip(cells, values[2 * len(labels) :], strict=True):
        context.write(cell, value)
    return {label: Exit(values[2 * i], values[2 * i + 1]) for i, label in enumerate(labels)}


def _is_live(context: Context, cell: int, arm: Arm) -> bool:
    if cell in context.store.referenced:
        return bool(arm.exits)
    return any(label is None or cell < label.last_cell for label in arm.exits)


def _outputs(context: Context, arm: Arm, labels: list[Label | None], cells: list[int], mark: Mark) -> Value:
    values = []
    for label in labels:
        if label not in arm.exits:
            values += [context.literal(len(labels) == 1), NOTHING]
        else:
            exit_ = arm.exits[label]
            values += [exit_.taken if len(arm.exits) > 1 else context.literal(True), exit_.value]
    for cell in cells:
        values.append(arm.writes.get(cell, context.store.contents[cell]) if _is_live(context, cell, arm) else NOTHING)
    return pack(values, arm.writes, mark.cell)[0]


def _unused_leaves(side: Type, joined: Type) -> list[bool]:
    """For each leaf of the merged outputs, whether this side has no value for it."""
    if side == NEVER:
        return [True] * len(joined.leaves)
    if isinstance(side, Tuple) and type(side) is type(joined) is Tuple:
        return [unused for a, b in zip(side.parts, joined.parts, strict=True) for unused in _unused_leaves(a, b)]
    return [False] * len(joined.leaves)


def _in_arm(context: Context, arm: Arm, value: Value, type_: Type, exact: bool = False) -> Value:
    outer, context.block = context.block, arm.block
    try:
        if exact:
            _check_exact(context, value, type_)
        return context.coerce(value, type_)
    finally:
        context.block = outer


def _check_exact(context: Context, value: Value, type_: Type) -> None:
    if isinstance(value.type, Tuple):
        for part, wanted in zip(value.parts, type_.parts, strict=True):
            _check_exact(context, part, wanted)
    elif isinstance(value.type, List) and vsa.ListType(vsa.INT) in value.type.leaves and value.type != type_:
        lists.for_each(context, lambda item: _check_exact(context, item, type_.parts[0]), value)
    elif is_leaf(value.type, vsa.INT) and type_ == NUMBER:
        too_large = context.either(
            context.compare(Predicate.GT, value, _EXACT_IN_A_DOUBLE),
            context.compare(Predicate.LT, value, -_EXACT_IN_A_DOUBLE),
        )
        context.fail_if(too_large, "an int above 2^53 cannot be blended exactly; make the condition crisp")


def _blended_type(context: Context, a: Value, b: Value) -> Type:
    """The type of a weighted sum. What is the same on both sides keeps its type."""
    if a.leaves == b.leaves:
        return a.type
    if isinstance(a.type, Tuple):
        return a.type.with_parts([_blended_type(context, x, y) for x, y in zip(a.parts, b.parts, strict=True)])
    soft = _softened(a.type)
    if not all(map(vsa.blends_in_a_branch, soft.leaves)):
        raise context.error(f"a condition between true and false cannot blend a {a.type}; sharpen it by comparing")
    return soft


def _softened(type_: Type) -> Type:
    if not isinstance(type_, Leaf):
        return type_.with_parts([_softened(part) for part in type_.parts])
    if type_ == CHAR:
        return TEXT
    if vsa.blends(type_.ir):
        return type_
    return TRUTH if type_ == BOOL else NUMBER


def _is_inside(value: SSAValue, block: Block) -> bool:
    return isinstance(value.owner, Operation) and value.owner.parent is block


def _emit(
    context: Context, condition: Value, arms: tuple[Arm, Arm], sides: list[Value], unused: list[list[bool]]
) -> Value:
    true, false = context.literal(True).ssa, context.literal(False).ssa
    leaves: list[SSAValue | tuple[SSAValue, SSAValue]] = []
    for a, b, no_a, no_b in zip(sides[0].leaves, sides[1].leaves, *unused, strict=True):
        if a is b or (no_b and not _is_inside(a, arms[0].block)):
            leaves.append(a)
        elif no_a and not _is_inside(b, arms[1].block):
            leaves.append(b)
        elif (a, b) == (true, false):
            leaves.append(condition.ssa)
        elif (a, b) == (false, true):
            leaves.append(context.negate(condition).ssa)
        else:
            leaves.append((a, b))
    pairs = list(dict.fromkeys(leaf for leaf in leaves if isinstance(leaf, tuple)))
    results: dict[tuple[SSAValue, SSAValue], SSAValue] = {}
    if pairs or not all(arm.block.is_empty for arm in arms):
        for side, arm in enumerate(arms):
            end = vsa.YieldOp(*(pair[side] for pair in pairs))
            end.location = context.place()
            arm.block.add_op(end)
        op = vsa.IfOp(condition.ssa, Region(arms[0].block), Region(arms[1].block))
        context.insert(op)
        results = dict(zip(pairs, op.results, strict=True))
    for (a, b), result in results.items():
        if a.name_hint and a.name_hint == b.name_hint:
            suggest_name(result, a.name_hint)
    return Value(sides[0].type, tuple(results[leaf] if isinstance(leaf, tuple) else leaf for leaf in leaves))
