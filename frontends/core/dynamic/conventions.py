"""How the builtins of probability take dynamic values, whose kinds may be known only at run time."""

from __future__ import annotations

from sutra.frontends.core.dynamic import functions, kinds, numbers, ordering
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library.foreign import Conventions
from sutra.frontends.core.model.values import Value


class DynamicConventions(Conventions):
    """Those of the Erlang machine and of Clojure."""

    def run(self, context: Context, function: Value) -> Value:
        """A function of no arguments."""
        return functions.call(context, function)

    def items(self, context: Context, collection: Value) -> Value:
        """A list, a vector or a finite sequence."""
        return kinds.accept(context, collection, ["list", "seq"], _unwrapped)

    def number(self, context: Context, value: Value) -> Value:
        """An embedding stays as it is, since it has a mean too."""
        return value if kinds.family(value) == "embedding" else numbers.as_float(context, value)

    def condition(self, context: Context, value: Value) -> Value:
        """What `if` would take."""
        return kinds.truthy(context, value) if kinds.rules(context).has_nil else kinds.expect(context, value, "bool")

    def equal(self, context: Context, a: Value, b: Value) -> Value:
        """As the keys of a map are."""
        return ordering.equal(context, a, b)


def _unwrapped(items: Value) -> Value:
    return items.parts[0] if kinds.family(items) == "seq" else items
