"""Calls. The cells that a callee can reach go in as arguments, and those it writes come back as results."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from xdsl.ir import Block

from sutra.base.diagnostics import quantity
from sutra.dialects import vsa
from sutra.dialects.program import new_call
from sutra.frontends.core.elaborate import choices, closures, exceptions
from sutra.frontends.core.elaborate.exits import Label, Leave
from sutra.frontends.core.elaborate.merging import NeedsWholeArms
from sutra.frontends.core.model.scopes import uses
from sutra.frontends.core.model.store import pack
from sutra.frontends.core.model.types import NEVER, Closure
from sutra.frontends.core.model.values import Value

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context


def call(context: Context, callee: Value, arguments: Sequence[Value], is_tail: bool = False) -> Value:
    closure = callee.type
    if isinstance(closure, choices.Choice):
        return choices.dispatch(context, callee, lambda function: call(context, function, arguments, is_tail))
    if not isinstance(closure, Closure):
        raise context.error(f"expected a function to call, got {closure}")
    if len(closure.items) > len(closure.names):
        parts = callee.parts
        held = parts[len(closure.names) :]
        return call(context, callee.with_parts(parts[: len(closure.names)]), [*held, *arguments], is_tail)
    wanted = len(closure.function.params)
    if len(arguments) != wanted:
        if not context.language.curried:
            name = f"'{closure.function.name}'" if closure.function.name else "the function"
            raise context.error(f"{name} takes {quantity(wanted, 'argument')}, but got {len(arguments)}")
        if len(arguments) < wanted:
            return callee.with_parts([*callee.parts, *arguments])
        return call(context, call(context, callee, arguments[:wanted]), arguments[wanted:], is_tail)
    holds_its_own_kind = closure.function in context.compilation.pools.functions
    if closure.in_library and not holds_its_own_kind and not context.compilation.specialiser.is_recursive(closure):
        return run_body(context, callee, closure, arguments)
    result = _call_specialised(context, callee, closure, arguments)
    return result if is_tail else exceptions.after_call(context, result)


def run_body(context: Context, callee: Value, closure: Closure, arguments: Sequence[Value]) -> Value:
    """Elaborate a function's body in place."""
    evaluator, flow, function = context.evaluator, context.flow, closure.function
    saved = evaluator.in_library, evaluator.mutated, evaluator.outermost, flow.loop_depth, flow.loop_exits
    evaluator.in_library, evaluator.mutated, flow.loop_depth = closure.in_library, uses(function).mutated, 0

    def attempt(whole_arms: bool) -> Value:
        def body(label: Label) -> Value:
            scope = closures.enter(context, callee, closure, arguments)
            if not closure.in_library:
                evaluator.outermost = scope
            if whole_arms:
                return evaluator.evaluate_whole_arms(function.body, scope, lambda value: flow.leave(label, value))
            return evaluator.evaluate(function.body, scope)

        return flow.labelled("function", None, body)

    try:
        block = Block()
        try:
            arm = flow.run_apart(lambda: attempt(False), block, context.store.mark())
        except NeedsWholeArms:
            block.drop_all_references()
            try:
                return attempt(True)
            except NeedsWholeArms:
                raise context.unsupported("leaving an expression under a condition between true and false") from None
        return flow.proceed(flow.adopt(arm))
    finally:
        evaluator.in_library, evaluator.mutated, evaluator.outermost, flow.loop_depth, flow.loop_exits = saved


def _call_specialised(context: Context, callee: Value, closure: Closure, arguments: Sequence[Value]) -> Value:
    hidden = [context.pools, exceptions.for_callee(context)]
    inputs, cells = pack([*hidden, callee, *arguments], context.store.contents, -1)
    target = context.compilation.specialiser.specialise(context, closure, inputs)
    operands = context.coerce(inputs, target.inputs).leaves
    op = new_call(target.symbol, operands, target.outputs.leaves)
    context.insert(op)
    if target.outputs == NEVER:
        raise Leave({})
    leaves = [
        context.constant(target.texts[index], result.type) if index in target.texts else result
        for index, result in enumerate(op.results)
    ]
    theirs = dict(zip(target.cells, cells, strict=True))
    result, *contents = context.store.unpack(Value(target.outputs, tuple(leaves)), theirs)
    for cell, value in zip(target.written, contents, strict=True):
        context.write(theirs[cell], value)
    return result


def known_texts(context: Context, value: Value) -> dict[int, object]:
    """The leaves that are constant texts, or lists of them, by position. `embed` needs them to stay known."""
    kept = vsa.TEXT, vsa.ListType(vsa.TEXT), *[vsa.ListType(vsa.INT)] * context.language.knows_strings
    found = {i: vsa.constant_value(leaf) for i, leaf in enumerate(value.leaves) if leaf.type in kept}
    return {index: text for index, text in found.items() if text is not None}
