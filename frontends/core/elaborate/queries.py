"""Queries over uncertain values, and the one that a public function with an uncertain result gets."""

from __future__ import annotations

from collections.abc import Callable

from xdsl.dialects.builtin import UnitAttr
from xdsl.dialects.func import CallOp
from xdsl.ir import Attribute, Block, Region

from sutra.dialects import prob, vsa
from sutra.dialects.enums import Predicate
from sutra.dialects.links import ops_of
from sutra.dialects.prob import Question
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.scopes import uses
from sutra.frontends.core.model.types import NUMBER, List, Tuple, Type, Variant
from sutra.frontends.core.model.values import Value

_ANSWERS = {Question.CHANCE: NUMBER, Question.CHANCES: List(NUMBER), Question.LOG_EVIDENCE: NUMBER}


def ask(context: Context, question: Question, work: Callable[[], Value]) -> Value:
    """Elaborate `work` in worlds of its own. What it changes or throws stays in them."""
    handler, context.handler = context.handler, None
    try:
        arm = context.flow.run_apart(work, Block(), context.store.mark())
    finally:
        context.handler = handler
    if None not in arm.exits:  # Every world fails, unless it is dropped first.
        evidence = _emit(context, Question.LOG_EVIDENCE, arm.block, Value(Tuple(())))
        if question != Question.LOG_EVIDENCE:
            context.fail(prob.IMPOSSIBLE)
        return evidence
    if (value := arm.exits[None].value).type.cells:
        raise context.unsupported("a query that gives a mutable value or a function", "give a copy, such as a list")
    return _emit(context, question, arm.block, value)


def _emit(context: Context, question: Question, block: Block, value: Value) -> Value:
    block.add_op(vsa.YieldOp(*value.leaves))
    context.insert(query := prob.QueryOp(question, Region(block)))
    return Value(_ANSWERS.get(question, value.type), tuple(query.results))


def comparable(context: Context, value: Value) -> Value:
    """`value` with zeros for the payloads of its other cases, so that equal values have equal leaves."""
    if not _has_payloads(value.type):
        return value
    if isinstance(value.type, List):
        return lists.map_items(context, lambda item: comparable(context, item), value)
    parts = [comparable(context, part) for part in value.parts]
    if isinstance(value.type, Variant):
        for index, (case, part) in enumerate(zip(value.type.cases, parts, strict=True)):
            holds = context.emit(vsa.CompareOp(Predicate.EQ, value.leaves[0], context.constant(case.tag, vsa.INT)))
            leaves = [context.emit(vsa.ChooseOp(holds, leaf, context.zero_leaf(leaf.type))) for leaf in part.leaves]
            parts[index] = Value(part.type, tuple(leaves))
    return value.with_parts(parts)


def _has_payloads(type_: Type) -> bool:
    return (isinstance(type_, Variant) and len(type_.leaves) > 1) or any(map(_has_payloads, type_.parts))


def _is_uncertain(context: Context) -> bool:
    """Whether the function that is being written draws or observes outside any query, itself or in a call."""
    functions, blocks = context.compilation.specialiser.functions(), [context.entry]
    while blocks:
        for op in ops_of(blocks.pop()):
            if isinstance(op, prob.EFFECTS):
                return True
            if isinstance(op, CallOp) and (callee := functions.pop(op.callee.root_reference.data, None)):
                blocks.append(callee.body.block)
            elif not isinstance(op, prob.QueryOp):
                blocks += [region.block for region in op.regions]
    return False


def close(context: Context, name: str, result: Value) -> tuple[Value, dict[str, Attribute]]:
    """The result and the marks of the public function `name`. If it is uncertain, all its ops go into one query."""
    program, marks = context.compilation.program, dict[str, Attribute]()
    others = [tree.Block(program.body), *(f for other, f in program.functions.items() if other != name)]
    if any(name in uses(node).free for node in others):
        marks[prob.OPTIONAL] = UnitAttr()
    if _is_uncertain(context):
        marks[prob.UNCERTAIN] = UnitAttr()
        result, worlds = comparable(context, result), Block()
        worlds.add_ops([context.entry.detach_op(op) for op in ops_of(context.entry)])
        result = _emit(context, Question.LIKELIEST, worlds, result)
    return result, marks
