"""Sutra's builtins by their `.su` names, for languages that declare them as foreign functions.

They are those of `vectors` and of `probability`, and `trainable`. A query takes a function of no arguments, or of unit,
which it runs in each world.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeAlias

from sutra.dialects import vsa
from sutra.frontends.core.elaborate import aggregates, lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import comparison, loading, probability, vectors
from sutra.frontends.core.model.types import NUMBER, Closure, Items, List, is_leaf
from sutra.frontends.core.model.values import UNIT_VALUE, Value

Builtins: TypeAlias = Mapping[str, tuple[Callable[..., Value], int | None]]
"""Each primitive, and how many arguments it takes. None means one or more."""


class Conventions:
    """How a language holds what the builtins of probability take and give. Override what differs."""

    def run(self, context: Context, function: Value) -> Value:
        """Call the first argument of a query."""
        function = aggregates.plain(context, function)
        takes_none = isinstance(function.type, Closure) and not function.type.function.params
        return context.call(function, [] if takes_none else [UNIT_VALUE])

    def items(self, context: Context, collection: Value) -> Value:
        """The core list that a collection holds."""
        if not isinstance((items := aggregates.plain(context, collection)).type, Items | List):
            raise context.error(f"expected a list, got {items.type}")
        return items

    def number(self, context: Context, value: Value) -> Value:
        """Any kind of number, as a float."""
        if is_leaf((value := aggregates.plain(context, value)).type, vsa.INT):
            return context.apply(vsa.ConvertOp, value, result=vsa.NUMBER)
        return value

    def condition(self, context: Context, value: Value) -> Value:
        """A value that is tested, as a bool."""
        return value

    def equal(self, context: Context, a: Value, b: Value) -> Value:
        """A bool: whether an outcome is one of the values that `chances` lists."""
        return comparison.equal(context, a, b)

    def freeze(self, context: Context, value: Value) -> Value:
        """A value without references, which can leave its worlds."""
        return value

    def thaw(self, context: Context, value: Value) -> Value:
        """A frozen value, a list of chances or the empty tuple, as the language holds it."""
        return value

    def builtins(self) -> Builtins:
        """All the builtins, for this language."""
        return {
            **vectors.BUILTINS,
            "trainable": (lambda context, start: loading.trainable(context, start), 1),
            "draw": (self._draw, None),
            "draw_from": (self._draw, 2),
            "flip": (lambda context, truth: probability.flip(context, self.number(context, truth)), 1),
            "observe": (self._observe, 1),
            "chance": (partial(self._ask, probability.chance, self.condition), 1),
            "chances": (self._chances, 2),
            "expected": (partial(self._ask, probability.expected, self.number), 1),
            "likeliest": (partial(self._ask, probability.likeliest, self.freeze), 1),
            "best_case": (partial(self._ask, probability.best_case, self.freeze), 1),
            "log_evidence": (partial(self._ask, probability.log_evidence, lambda _, value: value), 1),
        }

    def _draw(self, context: Context, scores: Value, *options: Value) -> Value:
        if len(options) > 1:
            raise context.error(f"'draw' takes the scores and perhaps the options, not {1 + len(options)} arguments")
        scores = self.items(context, scores)
        if isinstance(scores.type, Items):
            scores = lists.make(context, *(self.number(context, score) for score in scores.parts))
        elif scores.type.leaves != List(NUMBER).leaves:
            scores = lists.map_items(context, partial(self.number, context), scores)
        return probability.draw(context, scores, *(self.items(context, each) for each in options))

    def _observe(self, context: Context, condition: Value) -> Value:
        return self.thaw(context, probability.observe(context, self.condition(context, condition)))

    def _chances(self, context: Context, function: Value, values: Value) -> Value:
        work = partial(self.run, context, function)
        return self.thaw(context, probability.chances(context, work, self.items(context, values), self.equal))

    def _ask(
        self, query: Callable[..., Value], convert: Callable[[Context, Value], Value], context: Context, function: Value
    ) -> Value:
        return self.thaw(context, query(context, lambda: convert(context, self.run(context, function))))


BUILTINS = Conventions().builtins()
"""Those of a language that holds its values as the core does."""


def takes(name: str, count: int) -> bool:
    """Whether the builtin `name` can be given `count` arguments."""
    wanted = BUILTINS[name][1]
    return count >= 1 if wanted is None else count == wanted
