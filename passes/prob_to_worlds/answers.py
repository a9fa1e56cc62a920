"""From the tables at the end of a query to what it asks for."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np
from xdsl.ir import Attribute, SSAValue

from sutra.dialects import prob, vsa, worlds
from sutra.dialects.enums import MathFunction, Predicate
from sutra.dialects.prob import Question
from sutra.dialects.vsa import BOOL, INT, NUMBER, ListType
from sutra.dialects.worlds import Merging
from sutra.passes.prob_to_worlds.code import Code
from sutra.passes.prob_to_worlds.state import State, Value
from sutra.passes.prob_to_worlds.tables import Factor, Table, Variable
from sutra.passes.prob_to_worlds.terms import FALSE, TRUE, Constant


def answer(state: State, query: prob.QueryOp, yielded: list[Value]) -> Sequence[SSAValue]:
    code, question, types = state.code, query.asks, [value.type for value in vsa.yielded(query.body)]
    if state.query.trail is not None:
        yielded, types = [state.values[state.query.trail]], [ListType(INT)]
    if question == Question.LOG_EVIDENCE:
        yielded, types = [], []
    state.values = {}
    keys = [state.hold(value, type_) for value, type_ in zip(yielded, types, strict=True)]
    state.riding = set(keys) if state.query.merging == Merging.MAX else set()
    table = state.join(yielded)
    variables = [state.as_variable(value, type_, table) for value, type_ in zip(yielded, types, strict=True)]
    state.values = dict(zip(keys, variables, strict=True))
    state.compact(table)
    table.factors = [Factor.of(table.weights(code), table.size)]

    evidence = total = table.total(code)
    for other in state.tables:
        if other.observed and other is not table:
            evidence = code(vsa.AddOp, evidence, other.total(code))
    code.builder.add(vsa.FailOp(prob.NOT_A_SCORE, code(vsa.CompareOp, Predicate.NE, evidence, evidence)))
    if question == Question.LOG_EVIDENCE:
        return [_as_logarithm(code, evidence)]
    if any(other.observed for other in state.tables):
        code.builder.add(vsa.FailOp(prob.IMPOSSIBLE, code(vsa.NotOp, code.is_possible(evidence))))

    match question:
        case Question.CHANCE:
            return [code(vsa.GetOp, _chances(code, table, variables, total), code.constant(0, INT))]
        case Question.CHANCES:
            return [_chances(code, table, variables, total)]
        case Question.EXPECTED:
            return [_expected(code, table, variables[0], total)]
        case Question.LIKELIEST:
            return _likeliest(state, table, variables)
        case Question.DISTRIBUTION:
            logarithms = _as_logarithm(code, _conditional(code, table.weights(code), table.size, total))
            return [code(worlds.CollectOp, table.size, x) for x in (*_in_states(code, variables), logarithms)]
    return [code.value(variable.in_state(0), variable.type) for variable in variables]


def _in_states(code: Code, variables: Sequence[Variable], states: Sequence[int] | None = None) -> list[SSAValue]:
    return [code.in_states([v.in_state(s) for s in states or range(v.table.size)], v.type) for v in variables]


def _as_logarithm(code: Code, weight: SSAValue) -> SSAValue:
    return code(vsa.ChooseOp, code.is_possible(weight), weight, code.constant(-math.inf, NUMBER))


def _conditional(code: Code, weights: SSAValue, count: int, total: SSAValue) -> SSAValue:
    """log p in each state"""
    return code(vsa.SubOp, code(worlds.AcrossOp, count, weights), code.spread(total))


def _chances(code: Code, table: Table, bools: list[Variable], total: SSAValue) -> SSAValue:
    """One state for each pair of a state and a bool that may hold in it."""
    pairs = [
        (index, state)
        for index, variable in enumerate(bools)
        for state in np.flatnonzero(np.array([term != FALSE for term in variable.terms])[variable.codes]).tolist()
    ]
    groups, states = np.array(pairs or [(-1, 0)]).T
    holding = Table(len(states), [], [Factor(table.weights(code), table.size, states)])
    terms = [bools[index].in_state(state) for index, state in pairs]
    if any(term != TRUE for term in terms):
        holding.factors.append(Factor.of(code.mask(code.in_states(terms, BOOL), len(terms)), len(terms)))
    weights, _ = holding.merged(code, Merging.SUM, groups, len(bools))
    chances = code(vsa.MathOp, MathFunction.EXP, _conditional(code, weights, len(bools), total))
    return code(worlds.CollectOp, len(bools), chances)


def _expected(code: Code, table: Table, variable: Variable, total: SSAValue) -> SSAValue:
    """Σ pᵢ · vᵢ, in which the value of an impossible state does not count, even if it is NaN."""
    logarithms, (values,) = _conditional(code, table.weights(code), table.size, total), _in_states(code, [variable])
    if variable.type == vsa.TRUTH:
        values = code(vsa.ConvertOp, values, result=NUMBER)
    nothing = code(vsa.ZeroOp, result=values.type) if vsa.rank_of(values.type) else code.constant(0.0, NUMBER)
    values = code(vsa.ChooseOp, code.is_possible(logarithms), values, nothing)
    mean = code(worlds.SumOp, table.size, code(vsa.MulOp, code(vsa.MathOp, MathFunction.EXP, logarithms), values))
    return mean if mean.type == variable.type else code(vsa.ConvertOp, mean, result=variable.type)


def _likeliest(state: State, table: Table, variables: list[Variable]) -> list[SSAValue]:
    code, count, weights = state.code, table.size, table.weights(state.code)
    rows = [[variable.in_state(index) for variable in variables] for index in range(count)]
    known = [
        place for place, terms in enumerate(zip(*rows, strict=True)) if all(isinstance(t, Constant) for t in terms)
    ]
    if len({tuple(getattr(row[place], "value", None) for place in known) for row in rows}) < count:
        weights = _with_equal_states(state, table, variables)
    best = code(vsa.GetOp, code(worlds.BestOp, count, weights), code.constant(0, INT))
    return [code(vsa.GetOp, code(worlds.CollectOp, count, x), best) for x in _in_states(code, variables)]


def _with_equal_states(state: State, table: Table, variables: list[Variable]) -> SSAValue:
    """For each state, the weight of all whose values turn out to equal its own."""
    code, count = state.code, table.size
    if count * count > state.query.max_states:
        raise code.error(
            f"the likeliest of {count:,} values that are known only at run time needs {count * count:,} comparisons, "
            f"and the limit is {state.query.max_states:,}. Use best_case, or raise --max-states"
        )
    own, other = zip(*itertools.product(range(count), repeat=2), strict=True)
    same = None
    for a, b in zip(_in_states(code, variables, own), _in_states(code, variables, other), strict=True):
        same = code.both(same, _equal(code, a, b, a.type))
    same = code(vsa.OrOp, same, code.constants([a == b for a, b in zip(own, other, strict=True)], BOOL))
    pairs = code(worlds.TimesOp, table.weights(code, np.array(other)), code.mask(same, count * count))
    return code(worlds.MergeOp, Merging.SUM, count, pairs)


def _equal(code: Code, a: SSAValue, b: SSAValue, type_: Attribute) -> SSAValue:
    if vsa.rank_of(type_):
        return code.builder.compare(Predicate.EQ, code(vsa.NormOp, code(vsa.SubOp, a, b)), 0.0)
    if type_ == ListType(INT):
        a, b = (code(vsa.ConvertOp, side, result=vsa.TEXT) for side in (a, b))
    elif isinstance(type_, ListType):
        raise code.error("the likeliest of lists with items known only at run time is not supported; use best_case")
    return code(vsa.CompareOp, Predicate.EQ, a, b)
