"""A result of a recursive type, as the lists of the nodes that it reaches. `sutra.base.signature` has the form."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

from sutra.base.signature import LINKED
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists, loops, objects
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model.shapes import link_type
from sutra.frontends.core.model.types import INT, List, Tuple, Type
from sutra.frontends.core.model.values import UNIT_VALUE, Value, record_of


class Linker:
    """Numbers the nodes of each type in the order in which they are reached."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.pools: dict[Type, int] = {}
        """For each type of node, the cell of its pool."""
        self._reached: dict[Type, int] = {}
        """The cell of the list of the places in the pool that were reached."""
        self._numbers: dict[Type, int] = {}
        """The cell of the list of each place's number, or -1."""

    def link(self, value: Value) -> Value | None:
        """What stands for `value`, if that is a node."""
        context, held = self.context, self.context.language.reference_in(value).type
        if not isinstance(held, objects.Object) or len(value.leaves) > 1:
            return None
        if not objects.is_recursive(held) and not objects.holds_its_own_kind(context, held):
            return None
        objects.pool_together(context, held, held)  # One that holds itself may have had no need of a pool so far.
        self.pools.setdefault(value.type, held.cell)
        type_, place = link_type(list(self.pools).index(value.type)), Value(INT, value.leaves)
        if value.type not in self._reached:
            return place.typed(type_)
        reached, numbers = self._reached[value.type], self._numbers[value.type]
        number = lists.get_unchecked(context, context.store.contents[numbers], place)

        def add() -> Value:
            count = lists.length(context, context.store.contents[reached])
            context.write(reached, lists.append(context, context.store.contents[reached], place))
            context.write(numbers, lists.set_unchecked(context, context.store.contents[numbers], place, count))
            return count

        return context.branch(context.compare(Predicate.LT, number, 0), add, lambda: number).typed(type_)

    def find_types(self, root: Callable[[], Value], node: Callable[[Value], Value]) -> None:
        """Present the root and a node of each type, and keep only what that tells of the types."""
        self.context.flow.type_of(root)
        done = 0
        while done < len(self.pools):
            self.context.flow.type_of(partial(node, self.context.zero(list(self.pools)[done])))
            done += 1

    def gather(self, root: Callable[[], Value], node: Callable[[Value], Value]) -> Value:
        """The record of the root and of the nodes of each type."""
        context, store = self.context, self.context.store
        for type_, pool in self.pools.items():
            self._reached[type_] = store.allocate(context.zero(List(INT)))
            self._numbers[type_] = store.allocate(lists.fill(context, store.contents[pool], context.literal(-1)))
        done = {type_: store.allocate(lists.make(context)) for type_ in self.pools}
        fields = {"root": root()}

        def is_behind(type_: Type) -> Value:
            sizes = (lists.length(context, store.contents[cells[type_]]) for cells in (done, self._reached))
            return context.compare(Predicate.LT, *sizes)

        def next_node(type_: Type) -> Value:
            count = lists.length(context, store.contents[done[type_]])
            made = node(lists.get_unchecked(context, store.contents[self._reached[type_]], count).typed(type_))
            context.write(done[type_], lists.append(context, store.contents[done[type_]], made))
            return UNIT_VALUE

        def step() -> Value:
            for type_ in done:
                context.branch(is_behind(type_), partial(next_node, type_), lambda: UNIT_VALUE)
            return UNIT_VALUE

        loops.loop(context, lambda: reduce(context.either, map(is_behind, done)), step)
        for number, cell in enumerate(done.values()):
            is_payload = context.language.boxes_payloads and type(lists.element_of(store.contents[cell])) is Tuple
            fields[f"{number}{' payloads' * is_payload}"] = store.contents[cell]
        return record_of(LINKED, fields)
