"""Regular expressions whose pattern is known at compile time. Of two matches that start together, Perl's rule picks.

A *match* is a list of ints: where the whole starts and ends, then each group. A start of -1 means that it took no part.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial, reduce

from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.elaborate.loops import repeat_while
from sutra.frontends.core.library import regex_automaton, regex_machine
from sutra.frontends.core.library.integers import choose, raw
from sutra.frontends.core.library.regex_automaton import Anchor, Automaton, Pattern
from sutra.frontends.core.library.regex_dialects import CONTROLS, Dialect, Refused
from sutra.frontends.core.model.types import INT, TEXT, List, Static
from sutra.frontends.core.model.values import Value, items_of, tuple_of


@contextmanager
def _located(context: Context) -> Iterator[None]:
    try:
        yield
    except Refused as refused:
        raise context.unsupported(f"in a regular expression, {refused}") from None
    except (re.error, OverflowError, ValueError) as error:
        raise context.error(f"this is not a regular expression: {getattr(error, 'msg', error)}") from None
    except RecursionError:
        raise context.error("this regular expression is nested too deeply") from None


def _automaton(context: Context, pattern: Value, anchor: Anchor) -> Automaton:
    with _located(context):
        return regex_automaton.build(pattern_in(pattern), anchor)


def make(context: Context, source: Value, dialect: Dialect, flags: str = "") -> Value:
    """A pattern, which takes no room at run time. `flags` has Python's letters: `i`, `m`, `s`, `x` and `a`."""
    if not isinstance(source.constant, str):
        raise context.unsupported("a regular expression that is known only at run time")
    pattern = Value(Static(Pattern(source.constant, flags, dialect)))
    _automaton(context, pattern, Anchor.ANYWHERE)
    return pattern


def pattern_in(pattern: Value) -> Pattern:
    """What `make` read."""
    assert isinstance(pattern.constant, Pattern)
    return pattern.constant


def first(context: Context, pattern: Value, text: Value, start: Value, anchor: Anchor = Anchor.ANYWHERE) -> Value:
    """The first match from `start` on, which is in the text or at its end. `took_part` says whether there is one."""
    automaton = _automaton(context, pattern, anchor)
    classes, groups = regex_machine.classify(context, automaton, text), pattern_in(pattern).groups
    return items_of(regex_machine.search(context, automaton, groups, classes, start, context.literal(-1)).parts)


def every(context: Context, pattern: Value, text: Value, most: Value | None = None) -> Value:
    """The list of the matches, which do not overlap. It stops at `most` of them, unless that is negative."""
    automaton, known, none = _automaton(context, pattern, Anchor.ANYWHERE), pattern_in(pattern), context.literal(-1)
    classes, length = regex_machine.classify(context, automaton, text), lists.length(context, text)

    def goes_on(matches: Value, start: Value, _: Value) -> Value:
        is_wanted = context.compare(Predicate.NE, lists.length(context, matches), most or none)
        return context.both(context.compare(Predicate.LE, start, length), is_wanted)

    def find(matches: Value, start: Value, avoid: Value) -> list[Value]:
        bounds = regex_machine.search(context, automaton, known.groups, classes, start, avoid).parts
        is_found, end = context.compare(Predicate.GE, bounds[0], 0), bounds[1]
        is_empty = context.compare(Predicate.EQ, bounds[0], end)
        if known.dialect.retries_after_empty:
            avoid = choose(context, is_empty, end, none)
        else:
            end = choose(context, is_empty, raw(context, vsa.AddOp, end, 1), end)
        match = lists.make(context, *bounds)
        matches = context.branch(is_found, lambda: lists.append(context, matches, match), lambda: matches)
        return [matches, choose(context, is_found, end, raw(context, vsa.AddOp, length, 1)), avoid]

    return repeat_while(context, [context.zero(List(List(INT))), context.literal(0), none], goes_on, find)[0]


def bound(context: Context, match: Value, number: Value | int, side: int) -> Value:
    """Where a group starts, for a `side` of 0, or ends, for 1."""
    return lists.get_unchecked(context, match, raw(context, vsa.AddOp, raw(context, vsa.MulOp, number, 2), side))


def took_part(context: Context, match: Value, number: Value | int = 0) -> Value:
    """A bool: whether a group matched. Group 0 is the whole."""
    return context.compare(Predicate.GE, bound(context, match, number, 0), 0)


def group(context: Context, text: Value, match: Value, number: Value | int = 0) -> Value:
    """What a group matched, which is empty if it took no part."""
    end = choose(context, took_part(context, match, number), bound(context, match, number, 1), context.literal(0))
    return lists.slice_of(context, text, bound(context, match, number, 0), end)


def between(context: Context, text: Value, matches: Value) -> Value:
    """The texts before, between and after the matches: one more than there are matches."""

    def step(state: Value, match: Value) -> Value:
        pieces, start = state.parts
        piece = lists.slice_of(context, text, start, bound(context, match, 0, 0))
        return tuple_of([lists.append(context, pieces, piece), bound(context, match, 0, 1)])

    pieces, start = lists.fold(context, step, tuple_of([context.zero(List(TEXT)), context.literal(0)]), matches).parts
    return lists.append(context, pieces, lists.slice_of(context, text, start, lists.length(context, text)))


def split_as_java(context: Context, pattern: Value, text: Value, limit: Value) -> Value:
    """`Pattern.split`: at most `limit` pieces if that is positive, and no empty ones at the end if it is 0."""
    zero, one = context.literal(0), context.literal(1)
    matches = every(context, pattern, text)
    count = lists.length(context, matches)
    starts_empty = context.compare(Predicate.EQ, bound(context, lists.get_unchecked(context, matches, zero), 0, 1), 0)
    skipped = choose(context, starts_empty, one, zero)
    most = choose(context, context.compare(Predicate.GT, limit, 0), raw(context, vsa.SubOp, limit, 1), count)
    pieces = between(context, text, lists.slice_of(context, matches, skipped, raw(context, vsa.AddOp, skipped, most)))
    count = lists.length(context, pieces)
    trims = context.both(context.compare(Predicate.EQ, limit, 0), context.compare(Predicate.GT, count, 1))

    def ends_empty(kept: Value) -> Value:
        size = lists.length(context, lists.get_unchecked(context, pieces, raw(context, vsa.SubOp, kept, 1)))
        is_empty = context.both(context.compare(Predicate.GT, kept, 0), context.compare(Predicate.EQ, size, 0))
        return context.both(trims, is_empty)

    return lists.slice_of(
        context, pieces, zero, context.iterate(count, ends_empty, lambda n: raw(context, vsa.SubOp, n, 1))
    )


def replace(context: Context, text: Value, matches: Value, replacement: Callable[[Value], Value]) -> Value:
    """`text` with `replacement(match)` in the place of each match.

    The result is written behind what is left of the text. A loop may keep a text as long as it came, so only a result
    that is longer than that is held to `--capacity`.
    """

    def step(state: Value, start: Value, stop: Value, new: Value) -> Value:
        queue, done = state.parts
        queue = lists.slice_of(context, queue, raw(context, vsa.SubOp, stop, done), lists.length(context, queue))
        queue = lists.concat(context, queue, lists.slice_of(context, text, done, start))
        return tuple_of([lists.concat(context, queue, new), stop])

    def at_match(state: Value, match: Value) -> Value:
        return step(state, bound(context, match, 0, 0), bound(context, match, 0, 1), replacement(match))

    state, length = (
        lists.fold(context, at_match, tuple_of([text, context.literal(0)]), matches),
        lists.length(context, text),
    )
    return step(state, length, length, context.literal("")).parts[0]


def substitute(context: Context, pattern: Value, text: Value, matches: Value, template: Value) -> Value:
    """`text` with each of `matches` replaced as a template such as `$1` says, in the pattern's dialect."""
    return replace(context, text, matches, _expansion(context, pattern, text, template))


def _expansion(context: Context, pattern: Value, text: Value, written: Value) -> Callable[[Value], Value]:
    known = pattern_in(pattern)
    if written.constant is None:
        sign = "$" if r"\$" in known.dialect.template else "\\"
        message = f"a '{sign}' or a backslash in a replacement that is known only at run time is not supported"

        def check(character: Value) -> None:
            signs = (context.compare(Predicate.EQ, character, ord(each)) for each in (sign, "\\"))
            context.fail_if(context.either(*signs), message)

        lists.for_each(context, check, written)
        return lambda _: written
    with _located(context):
        parts = list(_template_parts(known, written.constant))

    def expand(match: Value) -> Value:
        texts = (
            context.literal(part) if isinstance(part, str) else group(context, text, match, part) for part in parts
        )
        return reduce(partial(lists.concat, context), texts)

    return expand


def _template_parts(pattern: Pattern, written: str) -> Iterator[str | int]:
    """Texts, and the numbers of groups."""
    start = 0
    for found in re.finditer(pattern.dialect.template, written, re.DOTALL):
        yield written[start : found.start()]
        assert found.lastgroup is not None
        start, kind, detail = found.end(), found.lastgroup.rstrip("2"), found[found.lastgroup]
        number = {"whole": 0, "name": pattern.names.get(detail)}.get(kind, int(detail) if kind == "number" else None)
        if kind in ("text", "control"):
            yield CONTROLS[detail] if kind == "control" else detail
        elif number is None or number > pattern.groups:
            raise Refused(f"'{found[0]}' in the replacement, which names no group,")
        else:
            yield number
    yield written[start:]
