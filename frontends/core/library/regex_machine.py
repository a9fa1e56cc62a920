"""Runs an automaton over a text, following all of its choices at once: Pike's machine.

A *thread* is a state with the bounds of the groups so far. The threads are kept in order of priority, and only the
first to reach a state at a position goes on. So a search takes O(states · length) time, in lists of a fixed size.
"""

from __future__ import annotations

from collections.abc import Sequence

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.loops import repeat_while
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.library.regex_automaton import ACCEPT, DEAD, Automaton, State
from sutra.frontends.core.model.types import BOOL, INT, List
from sutra.frontends.core.model.values import Value, tuple_of


def _read(context: Context, table: Sequence[int], index: Value) -> Value:
    if len(set(table)) == 1:
        return context.literal(table[0])
    known = context.literal(tuple(table), List(BOOL if isinstance(table[0], bool) else INT))
    return lists.get_unchecked(context, known, index)


def _is_member(context: Context, automaton: Automaton, set_: Value, class_: Value) -> Value:
    place = raw(context, vsa.AddOp, raw(context, vsa.MulOp, set_, len(automaton.members[0])), class_)
    return _read(context, [holds for row in automaton.members for holds in row], place)


def classify(context: Context, automaton: Automaton, text: Value) -> Value:
    """The class of each character, found by bisection."""
    steps = (len(automaton.edges) - 1).bit_length()
    edges = [*automaton.edges, *[2**31] * (2**steps - len(automaton.edges))]

    def class_of(character: Value) -> Value:
        index = context.literal(0)
        for step in reversed(range(steps)):
            later = raw(context, vsa.AddOp, index, 1 << step)
            is_past = context.compare(Predicate.GE, character.typed(INT), _read(context, edges, later))
            index = choose(context, is_past, later, index)
        class_ = _read(context, automaton.classes, index)
        if automaton.doubtful is not None:
            message = "the text has a character that is not supported under this pattern, such as one outside ASCII"
            context.fail_if(_is_member(context, automaton, context.literal(automaton.doubtful), class_), message)
        return class_

    return lists.map_items(context, class_of, text)


def search(context: Context, automaton: Automaton, groups: int, classes: Value, start: Value, avoid: Value) -> Value:
    """The tuple of the bounds of the first match from `start` on that does not end at `avoid`; all -1 if none does.

    The threads of one position are a stack that grows down from `base`. Those of the next are written up from `base`
    in another list, which is then that stack.
    """
    states, none = automaton.states, context.literal(-1)
    base = context.literal(1 + sum(state.also != DEAD for state in states))
    unset = [none] * (2 * groups + 2)
    room = context.literal(base.constant + 1 + sum(state.advances for state in states))
    threads = lists.repeat(context, tuple_of([context.literal(automaton.start), *unset]), room)
    length = lists.length(context, classes)

    def put(stack: Value, index: Value, is_wanted: Value, state: Value, bounds: Sequence[Value]) -> Value:
        return lists.set_unchecked(context, stack, choose(context, is_wanted, index, none), tuple_of([state, *bounds]))

    def moved(index: Value, is_wanted: Value, step: int) -> Value:
        return choose(context, is_wanted, raw(context, vsa.AddOp, index, step), index)

    def at_position(position: Value, stack: Value, end: Value, later: Value, seen: Value, best: Value) -> list[Value]:
        def follow(top: Value, stack: Value, filled: Value, later: Value, seen: Value, best: Value) -> list[Value]:
            number, *bounds = lists.get_unchecked(context, stack, top).parts
            is_new = context.compare(Predicate.NE, lists.get_unchecked(context, seen, number), position)
            number = choose(context, is_new, number, context.literal(DEAD))
            now = dict(
                zip(State._fields, (_read(context, row, number) for row in zip(*states, strict=True)), strict=True)
            )

            saved = choose(context, now["clears"], none, position)
            bounds = [
                choose(context, context.compare(Predicate.EQ, now["slot"], slot), saved, old)
                for slot, old in enumerate(bounds)
            ]
            place = raw(context, vsa.AddOp, position, now["offset"])
            is_inside = context.both(
                context.compare(Predicate.GE, place, 0), context.compare(Predicate.LT, place, length)
            )
            class_ = choose(context, is_inside, lists.get_unchecked(context, classes, place), context.literal(0))
            target = choose(context, _is_member(context, automaton, now["test"], class_), now["yes"], now["no"])

            lives, forks = (context.compare(Predicate.NE, state, DEAD) for state in (target, now["also"]))
            goes, stays = context.both(lives, now["advances"]), context.both(lives, context.negate(now["advances"]))
            stack = put(stack, top, forks, now["also"], bounds)
            top = moved(moved(top, context.negate(forks), 1), stays, -1)
            stack, later = put(stack, top, stays, target, bounds), put(later, filled, goes, target, bounds)

            # A match ends the threads of lower priority. Those of higher priority may still replace it.
            wins = context.both(
                context.compare(Predicate.EQ, number, ACCEPT), context.compare(Predicate.NE, position, avoid)
            )
            best = tuple_of([choose(context, wins, new, old) for new, old in zip(bounds, best.parts, strict=True)])
            seen = lists.set_unchecked(context, seen, number, position)
            return [choose(context, wins, end, top), stack, moved(filled, goes, 1), later, seen, best]

        _, stack, filled, later, seen, best = repeat_while(
            context,
            [base, stack, base, later, seen, best],
            lambda top, *_: context.compare(Predicate.LT, top, end),
            follow,
        )
        return [raw(context, vsa.AddOp, position, 1), later, filled, stack, seen, best]

    seen = lists.repeat(context, none, context.literal(len(states)))
    first = [start, threads, raw(context, vsa.AddOp, base, 1), threads, seen, tuple_of(unset)]
    return repeat_while(context, first, lambda _, __, end, *___: context.compare(Predicate.GT, end, base), at_position)[
        -1
    ]
