"""Statements: declarations, branches and returns."""

from __future__ import annotations

from sutra.frontends.su import syntax
from sutra.frontends.su.language import notes_of
from sutra.frontends.su.semantics import calls, views
from sutra.frontends.su.semantics.types import A_VECTOR, ANY, FULL, Declared, describe, sizes_of
from sutra.frontends.su.translate.assignments import (
    loop_by_reference,
    rebinding_call,
    translate_assignment,
    translate_unpack,
)
from sutra.frontends.su.translate.loops import loop_statement, translate_block
from sutra.frontends.su.translate.names import read, resolve_type
from sutra.frontends.su.translate.operands import converted, translate_condition
from sutra.frontends.su.translate.state import State, prim
from sutra.plugin import Context, Value, limits, lists, tree, vsa
from sutra.plugin.types import NUMBER
from sutra.plugin.values import items_of

_LISTED_ZEROS = 128


def _zeros(context: Context, declared: Declared, count: int) -> Value:
    zero = views.zero_of(context, declared)
    return items_of([zero] * count) if count <= _LISTED_ZEROS else lists.repeat(context, zero, context.literal(count))


def _trainable(context: Context, value: Value, name: str) -> Value:
    if value.type != NUMBER and not sizes_of(value.type):
        raise context.error(f"a trainable must start at a number, a vector or a matrix, not {describe(value.type)}")
    notes_of(context).full_axes[name] = tuple(size == FULL for size in sizes_of(value.type))
    return context.apply(vsa.TrainableOp, name, value).typed(value.type)


def _returned(context: Context, value: Value) -> Value:
    calls.check_stays(context, value.type, "returned")
    return value


def translate_statement(state: State, node: syntax.Statement) -> None:
    match node:
        case syntax.Block():
            state.statements(node.statements)  # the names of a bare block stay visible after it
        case syntax.Declaration():
            _declaration(state, node)
        case syntax.Assignment():
            translate_assignment(state, node)
        case syntax.Evaluate(value=syntax.LoopCall() as call):
            loop_by_reference(state, call)
        case syntax.Evaluate():
            if not (isinstance(node.value, syntax.Call) and rebinding_call(state, node.value)):
                state.emit(state.expression(node.value))
        case syntax.Unpack():
            translate_unpack(state, node)
        case syntax.If():
            condition, then = translate_condition(state, node.condition), translate_block(state, node.then)
            otherwise = translate_block(state, node.otherwise) if node.otherwise else None
            state.emit(tree.If(condition, then, otherwise, location=node.at))
        case syntax.Return() if state.routine.loop is None:
            _return(state, node)
        case _:
            loop_statement(state, node)


def _return(state: State, node: syntax.Return) -> None:
    routine = state.routine
    routine.returns = True
    if routine.result is None:
        state.error("'return' is outside a function", node.at)
    elif node.value is not None:
        declared = (routine.receiver.declared or ANY) if routine.receiver else routine.result
        value = prim(_returned, converted(state, node.value, declared), at=node.value.at)
        state.emit(tree.Return(value, location=node.at))
    elif routine.result.kind in ("void", "any"):
        state.emit(tree.Return(read(state, routine.receiver, node.at) if routine.receiver else None, location=node.at))
    else:
        state.diagnostics.warn(f"this 'return' has no value, so it gives the zero of '{routine.result}'", node.at)
        state.emit(tree.Return(prim(views.zero_of, declared=routine.result), location=node.at))


def _declaration(state: State, node: syntax.Declaration) -> None:
    _check_declaration(state, node)
    declared = resolve_type(state, node.type) if node.type else None
    embeds = node.form == "var" and isinstance(node.value, syntax.Constant) and node.value.kind == "string"
    if declared is None and (node.form == "role" or embeds):
        declared = A_VECTOR
    if node.count is not None:
        value = prim(_zeros, declared=declared or A_VECTOR, count=node.count)
        declared = Declared("list", (declared or A_VECTOR,))
    elif node.value is None:
        value = prim(views.zero_of, declared=declared or ANY)
    else:
        value = converted(state, node.value, declared or ANY)
    if node.form == "trainable":
        value = prim(_trainable, value, name=node.name)
    variable = state.declare(node, node.name, declared, value)
    variable.constant = node.form == "const"
    if node.waits and node.type and state.routine is not state.top:
        state.waiting.append(variable)


def _check_declaration(state: State, node: syntax.Declaration) -> None:
    at_top = state.routine is state.top
    if node.count is not None and (node.value or node.waits):
        state.error(f"'var[{node.count}]' is a list of zeros, and takes no initialiser", node.at)
    elif node.count is not None and node.count > limits.WRITTEN_COUNT:
        state.error(f"a list of {node.count:,} items is over the limit of {limits.WRITTEN_COUNT:,}", node.at)
    elif node.waits and node.type is None:
        state.error(f"'wait' needs a written type, as in 'int {node.name} = wait;'", node.at)
    elif at_top and (node.waits or node.form == "slot"):
        state.error(f"'{'wait' if node.waits else 'slot'}' cannot be used at the top level", node.at)
    elif node.form == "trainable":
        if state.scope is not state.top_scope:
            state.error("a 'trainable' can only be declared at the top level", node.at)
        elif resolve_type(state, node.type).kind not in ("number", "vector", "matrix"):
            state.error("a 'trainable' must be a number, vector or matrix", node.at)
        elif node.name in state.trainables:
            state.error(f"there is already a trainable '{node.name}'", node.at)
        state.trainables.add(node.name)
