"""Code that only some states get to."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from xdsl.ir import Attribute, Operation

from sutra.dialects import vsa
from sutra.dialects.vsa import BOOL
from sutra.passes.prob_to_worlds.state import State, Value, as_term
from sutra.passes.prob_to_worlds.tables import Variable
from sutra.passes.prob_to_worlds.terms import TRUE, Constant
from sutra.passes.support.building import captured


def choose(state: State, condition: Value, a: Value, b: Value, type_: Attribute) -> Value:
    if isinstance(condition, Constant):
        return a if condition.value else b
    return a if a is b else state.compute(vsa.ChooseOp, (condition, BOOL), (a, type_), (b, type_))


@contextmanager
def entering(state: State, condition: Value) -> Iterator[bool]:
    """Go on in the states where `condition`, which is settled, holds. Says whether there are any."""
    if isinstance(condition, Constant):
        yield condition.value
        return
    outer = state.path
    active = state.compute(vsa.AndOp, (state.active() or TRUE, BOOL), (condition, BOOL))
    assert isinstance(active, Variable)
    inside = state.holds(active)
    key = state.hold(active, BOOL)
    state.path = outer if inside.all() else key
    yield bool(inside.any())
    state.path = outer
    del state.values[key]


def run_certain(state: State, op: Operation) -> Sequence[Value]:
    """Copy an op that reads nothing uncertain. It runs if any world gets to it."""
    inputs = [state.code.value(as_term(state.look(value)), value.type) for value in captured(op)]
    return state.code.copy_if(state.reached(), op, inputs)
