"""Runs the ops of a query over its tables. Both arms of a branch run, and a variable says which states are in each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import numpy as np
from xdsl.ir import Attribute, Block, Operation, Region, SSAValue

from sutra.dialects import prob, vsa, worlds
from sutra.dialects.enums import Predicate
from sutra.dialects.links import ops_of
from sutra.dialects.support import location_of
from sutra.dialects.vsa import BOOL, INT, TRUTH, ListType
from sutra.dialects.worlds import Merging
from sutra.passes.prob_to_worlds import loops
from sutra.passes.prob_to_worlds.analysis import is_harmless
from sutra.passes.prob_to_worlds.paths import choose, entering, run_certain
from sutra.passes.prob_to_worlds.state import State, Value
from sutra.passes.prob_to_worlds.tables import Factor, Indices, Table, Variable, within
from sutra.passes.prob_to_worlds.terms import FALSE, TRUE, Constant, Frames, zero_of
from sutra.passes.support.building import blank, captured
from sutra.passes.support.rewriting import is_pure


def run_block(state: State, block: Block) -> list[Value]:
    """The values that the block ends with. Those of a loop's region no longer have names."""
    outer = state.code.source
    *ops, end = ops_of(block)
    for op in ops:
        state.code.source = op
        for result, value in zip(op.results, _run(state, op), strict=True):
            state.values[result] = value
            state.riding.discard(result)
            if isinstance(value, Variable) and result.name_hint:
                value.label = f"'{result.name_hint}'"
        _release(state, op)
    state.code.source = outer
    results = [state.look(value) for value in end.operands]
    if not isinstance(end.parent_op(), prob.QueryOp):
        _release(state, end)
    return results


def _release(state: State, op: Operation) -> None:
    state.riding.update(state.query.analysis.retiring.get(op, ()))
    for value in state.query.analysis.dying.get(op, ()):
        state.values.pop(value, None)


def _run(state: State, op: Operation) -> Sequence[Value]:
    match op:
        case prob.DrawOp():
            return [_draw(state, op)]
        case prob.ObserveOp():
            return _observe(state, state.look(op.condition))
        case vsa.FailOp():
            return _fail(state, op)
        case vsa.IfOp():
            return _branch(state, op)
        case vsa.WhileOp():
            return loops.run_loop(state, op)
        case vsa.NewStackOp():
            return [Frames()]
        case vsa.ZeroOp() if (zero := zero_of(op.result.type)) is not None:
            return [zero]
        case vsa.GlobalOp() if isinstance(known := state.look(op.result), Constant):
            return [known]
        case vsa.CompareOp() if op.result in state.query.analysis.steering:
            return [_steer(state, op)]
    if is_pure(op):
        return [state.apply(op, [state.look(value) for value in op.operands])]
    for value in state.query.analysis.uncertain.intersection(captured(op)):
        raise state.code.error(prob.read_from_outside(value))
    return run_certain(state, op)


def _steer(state: State, op: vsa.CompareOp) -> Value:
    """Settled at once, so that a counter and its stop flag agree in each state, and the loop is seen to end."""
    if (opposite := state.query.analysis.steering[op.result]) is not None and opposite in state.values:
        return state.compute(vsa.NotOp, (state.values[opposite], BOOL))
    result = state.apply(op, [state.look(value) for value in op.operands])
    return result if isinstance(result, Constant) else state.settle(result, BOOL) or result


def _draw(state: State, op: prob.DrawOp) -> Value:
    code, scores, active = state.code, state.look(op.scores), state.active()
    if not (count := op.count.data or state.query.sizes.count(op.scores)):
        raise code.error(
            "the number of scores must be known when compiling, and be 1 or more. "
            "Give options whose number is known, as in draw(scores, range(10))"
        )
    table = state.join([scores, active], count)
    rows, groups = state.combinations(table, [scores])
    if isinstance(scores, Variable) or active is not None:
        each = code.in_states([row[0] for row in rows], op.scores.type)
        weights = _outcomes_in_states(state, table, groups, each, len(rows), count)
    else:
        weights = code(worlds.OutcomesOp, count, 0, code.value(scores, op.scores.type))
    is_drawn = np.ones(table.size, dtype=np.bool_) if active is None else state.holds(active)
    repeats = np.where(is_drawn, count, 1)
    states, outcomes = np.repeat(np.arange(table.size), repeats), within(repeats)
    places, total = groups[states] * count + outcomes, len(rows) * count
    table.select(states)
    if not is_drawn.all():  # A state that is not here takes a weight of 1, from a second copy of the weights.
        twice = code(worlds.AcrossOp, total + 1, code(worlds.TakeOp, (*range(total), 0), weights))
        is_real = code.constants([True] * total + [False], BOOL)
        weights = code(worlds.WeightsOp, total + 1, code(vsa.ChooseOp, is_real, twice, code.constant(0.0, vsa.NUMBER)))
        places, total = np.where(is_drawn[states], places, total), total + 1
    table.factors.append(Factor(weights, total, places))
    outcome = table.add(INT, [Constant(index) for index in range(count)], outcomes)
    outcome.label = f"the draw at {place.line}:{place.column}" if (place := location_of(op)) else None
    if state.query.trail is not None:
        _note(state, state.query.trail, op, outcome)
    return outcome


def _outcomes_in_states(
    state: State, table: Table, groups: Indices, scores: SSAValue, rows: int, count: int
) -> SSAValue:
    """The weights of `count` outcomes for each of `rows` lists of scores. State i draws from row `groups[i]`.

    Scores that no world uses may be anything, NaN too. They are replaced for what they are, and not for being unused,
    so that the softmax of a table of rules is computed once for a whole batch.
    """
    code = state.code
    largest = code(worlds.MergeOp, Merging.MAX, count, code(worlds.OutcomesOp, count, rows, scores))
    are_valid = code.is_possible(code(worlds.AcrossOp, rows, largest))
    factors = table.factors
    table.factors = [*factors, Factor(code.mask(code(vsa.NotOp, are_valid), rows), rows, groups)]
    code.builder.add(vsa.FailOp(prob.NOT_A_SCORE, state.reached(table)))
    table.factors = factors
    flat = code.constant((0.0,) * count, scores.type)
    return code(worlds.OutcomesOp, count, rows, code(vsa.ChooseOp, are_valid, scores, flat))


def _note(state: State, trail: SSAValue, op: Operation, outcome: Variable) -> None:
    key, place, ints = state.hold(outcome, INT), location_of(op), ListType(INT)
    where = [(Constant(number), INT) for number in ((place.line, place.column) if place else (0, 0))]
    entry = state.compute(vsa.ListOp, *where, (outcome, INT))
    longer = state.compute(vsa.ConcatOp, (state.values[trail], ints), (entry, ints))
    state.values[trail] = choose(state, state.active() or TRUE, longer, state.values[trail], ints)
    del state.values[key]


def _where_active(state: State, condition: Value, otherwise: Constant) -> Variable:
    return state.as_variable(choose(state, state.active() or TRUE, condition, otherwise, BOOL), BOOL)


def _mask(state: State, holds: Variable) -> Factor:
    used, places = np.unique(holds.codes, return_inverse=True)
    bools = state.code.in_states([holds.terms[index] for index in used.tolist()], BOOL)
    return Factor(state.code.mask(bools, len(used)), len(used), places)


def _may_be(variable: Variable, excluded: Constant) -> np.ndarray:
    return np.array([term != excluded for term in variable.terms])[variable.codes]


def _observe(state: State, condition: Value) -> Sequence[Value]:
    holds = _where_active(state, condition, TRUE)
    holds.table.observed, holds.table.possible = True, None
    state.keep(holds.table, _may_be(holds, FALSE))
    if not state.holds(holds).all():
        holds.table.factors.append(_mask(state, holds))
    return ()


def _fail(state: State, op: vsa.FailOp) -> Sequence[Value]:
    code, condition = state.code, state.look(op.condition)
    if condition == FALSE:
        return ()
    if not isinstance(condition, Variable | Constant):
        code.builder.add(vsa.FailOp(op.message.data, code.both(code.value(condition, BOOL), state.reached())))
        return ()
    fails = _where_active(state, condition, FALSE)
    table, chosen = fails.table, _may_be(fails, FALSE)
    if chosen.any():
        factors = table.factors
        table.factors = factors if (state.holds(fails) == chosen).all() else [*factors, _mask(state, fails)]
        code.builder.add(vsa.FailOp(op.message.data, state.reached(table, chosen)))
        table.factors = factors
        state.keep(table, _may_be(fails, TRUE))
    return ()


def _branch(state: State, op: vsa.IfOp) -> Sequence[Value]:
    condition = state.look(op.condition)
    if isinstance(condition, Constant) and (op.condition.type == BOOL or abs(condition.value) >= 1):
        return run_block(state, (op.then_region if condition.value > 0 else op.else_region).block)
    if op not in state.query.analysis.mixed and not any(isinstance(state.look(v), Frames) for v in captured(op)):
        return run_certain(state, op)
    with _sides(state, op, condition) as sides:
        arms = [_arm(state, op, region, side) for region, side in zip(op.regions, sides, strict=True)]
        results: list[SSAValue] = []
        for result, a, b in zip(op.results, *arms, strict=True):
            is_certain = result not in state.query.analysis.uncertain
            value = _merge(state, op, [condition] if is_certain or is_harmless(op) else sides, a, b, result.type)
            results.append(state.hold(value, result.type))
            if not state.query.analysis.is_decisive(result):
                state.riding.add(results[-1])
        return [state.values.pop(key) for key in results]


@contextmanager
def _sides(state: State, op: vsa.IfOp, condition: Value) -> Iterator[list[Value]]:
    """Whether each arm is reached, as variables of constants. Harmless arms just run in all states."""
    if is_harmless(op):
        yield [TRUE, TRUE]
        return
    keys: list[SSAValue] = []
    for predicate, bound in ((Predicate.GT, -1.0), (Predicate.LT, 1.0)):
        if op.condition.type == TRUTH:
            side = state.compute(partial(vsa.CompareOp, predicate), (condition, TRUTH), (Constant(bound), TRUTH))
        else:
            side = state.compute(vsa.NotOp, (state.values[keys[0]], BOOL)) if keys else condition
        keys.append(state.hold(state.settle(side, BOOL) or side, BOOL))
    yield [state.values[key] for key in keys]
    for key in keys:
        del state.values[key]


def _arm(state: State, op: vsa.IfOp, region: Region, side: Value) -> list[Value | None]:
    """The arm's values, or None for each if no state is in it."""
    with entering(state, side) as is_entered:
        return [*run_block(state, region.block)] if is_entered else [None] * len(op.results)


def _merge(state: State, op: vsa.IfOp, sides: list[Value], a: Value | None, b: Value | None, type_: Attribute) -> Value:
    """`sides` is the condition, or whether each arm is reached."""
    if a is None or b is None:
        return a or b or zero_of(type_) or blank(type_, state.code.builder)
    if op.condition.type == BOOL:
        return choose(state, sides[0], a, b, type_)
    blend = state.compute(_blend, (state.look(op.condition), TRUTH), (a, type_), (b, type_))
    if len(sides) == 1:
        return blend
    return choose(state, sides[0], choose(state, sides[1], blend, a, type_), b, type_)


def _blend(condition: SSAValue, a: SSAValue, b: SSAValue) -> Operation:
    return vsa.IfOp(condition, *(Region(Block([vsa.YieldOp(value)])) for value in (a, b)))
