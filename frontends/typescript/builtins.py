"""Sutra's builtins, which a `declare function` brings in."""

from __future__ import annotations

from sutra.frontends.typescript import operators, values
from sutra.frontends.typescript.properties import sequence
from sutra.frontends.typescript.values import ARRAY, OBJECT
from sutra.plugin import Context, Value, foreign, host, vectors
from sutra.plugin.dynamic import kinds, ordering
from sutra.plugin.types import INT, UNIT, List, Record
from sutra.plugin.values import items_of


class _Conventions(foreign.Conventions):
    def run(self, context: Context, function: Value) -> Value:
        return values.call(context, function, values.undefined(context), items_of([]))

    def items(self, context: Context, collection: Value) -> Value:
        return super().items(context, sequence(context, collection))

    def number(self, context: Context, value: Value) -> Value:
        return value if kinds.family(value) == "embedding" else operators.to_number(context, value)

    def condition(self, context: Context, value: Value) -> Value:
        return operators.truthy(context, value)

    def equal(self, context: Context, a: Value, b: Value) -> Value:
        """By content: an array that is made in a world is identical to none outside."""
        a, b = self.freeze(context, a), self.freeze(context, b)
        if a.type.cells or b.type.cells:
            raise context.unsupported("'chances' of values other than scalars, arrays and plain objects")
        return ordering.equal(context, a, b)

    def freeze(self, context: Context, value: Value) -> Value:
        if kinds.family(value) not in (ARRAY, OBJECT) or values.typescript(context).is_cyclic(context, value.type):
            return value
        held = values.content(context, value)
        if kinds.family(value) == OBJECT and not (isinstance(held.type, Record) and not held.type.name):
            return value
        if isinstance(held.type, List):
            return host.map_parts(context, self.freeze, held) if held.type.cells else held
        return held.with_parts([self.freeze(context, part) for part in held.parts])

    def thaw(self, context: Context, value: Value) -> Value:
        return values.undefined(context) if value.type == UNIT else values.typescript(context).from_host(context, value)


_BUILTINS = _Conventions().builtins()


def call(context: Context, arguments: Value, name: str) -> Value:
    given = arguments.parts
    if name in vectors.BUILTINS:
        given = [values.content(context, each) if kinds.family(each) == ARRAY else each for each in given]
    result = _BUILTINS[name][0](context, *given)
    return values.to_float(context, result) if result.type == INT else result
