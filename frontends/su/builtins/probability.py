"""Uncertain values. The first argument of a query comes as a function, which the translator makes of the expression."""

from __future__ import annotations

from collections.abc import Callable

from sutra.frontends.su.builtins.registry import builtin
from sutra.frontends.su.semantics import containers, logic, views
from sutra.frontends.su.semantics.types import is_list, is_real, is_text
from sutra.plugin import Context, Value, comparison, lists, probability
from sutra.plugin.types import NUMBER, Items, List


@builtin("draw")
def draw(context: Context, scores: Value, options: Value | None = None) -> Value:
    scores = views.plain(context, scores)
    count = containers.length(context, options or scores)
    if isinstance(scores.type, Items):
        scores = lists.make(context, *(views.as_number(context, score) for score in scores.parts))
    elif isinstance(scores.type, List) and scores.type.element != NUMBER and is_real(scores.type.element):
        scores = lists.map_items(context, lambda score: views.as_number(context, score), scores)
    if options and (size := containers.length(context, scores)).constant not in (None, count.constant or size.constant):
        raise context.error(f"there are {size.constant} scores for {count.constant} options")
    outcome = probability.draw_among(context, scores, count)
    return containers.get_item(context, options, outcome) if options else outcome


@builtin("flip")
def flip(context: Context, truth: Value) -> Value:
    return probability.flip(context, views.as_truth(context, truth))


@builtin("observe")
def observe(context: Context, condition: Value) -> Value:
    return probability.observe(context, views.plain(context, condition))


def _equal(context: Context, a: Value, b: Value) -> Value:
    """Lists are equal as wholes here, and not item by item."""
    if all(is_real(side.type) or is_text(side.type) for side in (a, b)):
        return logic.compare(context, "==", a, b)
    return comparison.equal(context, *(lists.as_list(context, side) if is_list(side.type) else side for side in (a, b)))


def _chances(context: Context, work: probability.Work, values: Value) -> Value:
    known = views.try_items(context, values)
    values = views.as_sequence(context, values) if known is None else lists.make_items(context, *known)
    return probability.chances(context, work, values, _equal)


def _expected(context: Context, work: probability.Work) -> Value:
    def measure() -> Value:
        value = views.plain(context, work())
        return views.as_number(context, value) if is_real(value.type) else views.meaning(context, value)

    return probability.expected(context, measure)


QUERIES: dict[str, tuple[Callable[..., Value], int]] = {
    "chance": (probability.chance, 1),
    "chances": (_chances, 2),
    "expected": (_expected, 1),
    "likeliest": (probability.likeliest, 1),
    "best_case": (probability.best_case, 1),
    "log_evidence": (probability.log_evidence, 1),
}
"""Each query, and how many arguments it takes."""


def ask(context: Context, function: Value, *others: Value, name: str) -> Value:
    return QUERIES[name][0](context, lambda: context.call(function, []), *others)
