"""Draws, observations and queries. A query takes a `Work`, which it runs in each world."""

from __future__ import annotations

from collections.abc import Callable

from xdsl.ir import SSAValue

from sutra.dialects import prob, vsa
from sutra.dialects.enums import Predicate
from sutra.dialects.prob import Question
from sutra.frontends.core.elaborate import aggregates, lists, queries
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import comparison
from sutra.frontends.core.model.types import INT, NUMBER, List, is_leaf
from sutra.frontends.core.model.values import UNIT_VALUE, Value, leaf, tuple_of

Work = Callable[[], Value]
"""Elaborates the argument of a query, in the worlds that the query opens."""


def _emit(context: Context, op: prob.DrawOp | prob.FlipOp | prob.ObserveOp) -> tuple[SSAValue, ...]:
    context.compilation.draws = True
    context.insert(op)
    return tuple(op.results)


def draw_among(context: Context, scores: Value, count: Value) -> Value:
    """i, with probability softmax(scores)ᵢ. There must be `count` scores, which are a list or a tensor of numbers."""
    numbers, size = lists.as_list(context, scores), lists.length(context, scores)
    if numbers.type.leaves != List(NUMBER).leaves:
        raise context.error(f"expected a list of numbers as the scores, got {scores.type}")
    if size != count:
        differ = context.compare(Predicate.NE, size, count)
        if differ.constant:
            raise context.error(f"there are {size.constant} scores for {count.constant} options")
        context.fail_if(differ, "a draw needs as many scores as options")
    return Value(INT, _emit(context, prob.DrawOp(size.constant or count.constant or 0, numbers.ssa)))


def draw(context: Context, scores: Value, options: Value | None = None) -> Value:
    """`options[i]`, or else i, with probability softmax(scores)ᵢ."""
    scores, options = aggregates.plain(context, scores), options and aggregates.plain(context, options)
    outcome = draw_among(context, scores, lists.length(context, options or scores))
    return lists.get_unchecked(context, options, outcome) if options else outcome


def flip(context: Context, truth: Value) -> Value:
    """True with probability (1 + t) / 2, for a truth or a number t, limited to [-1, 1]."""
    if not is_leaf((truth := aggregates.plain(context, truth)).type, vsa.TRUTH, vsa.NUMBER, vsa.BOOL):
        raise context.error(f"expected a number from -1 to 1, got {truth.type}")
    return leaf(_emit(context, prob.FlipOp(context.apply(vsa.ConvertOp, truth, result=vsa.TRUTH).ssa))[0])


def _crisp(context: Context, value: Value, name: str) -> Value:
    if is_leaf((value := aggregates.plain(context, value)).type, vsa.TRUTH):
        raise context.error(f"'{name}' needs a crisp bool, and this truth may be a fraction t; write flip(t) or t > 0")
    if not is_leaf(value.type, vsa.BOOL):
        raise context.error(f"'{name}' needs a bool, got {value.type}")
    return value


def observe(context: Context, condition: Value) -> Value:
    """Drops the world unless a bool holds."""
    _emit(context, prob.ObserveOp(_crisp(context, condition, "observe").ssa))
    return UNIT_VALUE


def chance(context: Context, work: Work) -> Value:
    """The probability that `work` gives true."""
    return queries.ask(context, Question.CHANCE, lambda: _crisp(context, work(), "chance"))


def chances(
    context: Context, work: Work, values: Value, equal: Callable[[Context, Value, Value], Value] = comparison.equal
) -> Value:
    """The list of the probabilities that `work` gives each of `values`."""
    values = aggregates.plain(context, values)
    if not (known := lists.known_items(context, values)):
        return lists.map_items(context, lambda value: chance(context, lambda: equal(context, work(), value)), values)

    def compare() -> Value:
        outcome = work()
        return tuple_of([_crisp(context, equal(context, outcome, value), "chances") for value in known])

    return queries.ask(context, Question.CHANCES, compare)


def expected(context: Context, work: Work) -> Value:
    """The mean of the number, vector or tensor that `work` gives."""

    def measure() -> Value:
        if is_leaf((value := aggregates.plain(context, work())).type, vsa.INT):
            return context.apply(vsa.ConvertOp, value, result=vsa.NUMBER)
        if not (is_leaf(value.type, vsa.NUMBER, vsa.TRUTH) or lists.is_tensor(value)):
            raise context.error(f"'expected' needs a number or a vector, got {value.type}")
        return value

    return queries.ask(context, Question.EXPECTED, measure)


def likeliest(context: Context, work: Work) -> Value:
    """The most probable value of `work`."""
    return queries.ask(context, Question.LIKELIEST, lambda: queries.comparable(context, work()))


def best_case(context: Context, work: Work) -> Value:
    """The value of `work` in the most probable world."""
    return queries.ask(context, Question.BEST_CASE, work)


def log_evidence(context: Context, work: Work) -> Value:
    """The logarithm of the probability that all that `work` observes holds."""

    def run() -> Value:
        work()
        return UNIT_VALUE

    return queries.ask(context, Question.LOG_EVIDENCE, run)
