"""What `re` is written over."""

from __future__ import annotations

import re

from sutra.frontends.python.semantics import calls, values
from sutra.plugin import Context, Value, regex
from sutra.plugin.dynamic import regexes, texts
from sutra.plugin.primitives import Primitive
from sutra.plugin.values import items_of

_LETTERS = {re.I: "i", re.M: "m", re.S: "s", re.X: "x", re.A: "a", re.U: ""}


def _make(context: Context, source: Value, flags: Value) -> Value:
    if not isinstance(flags.constant, int) or flags.constant & ~sum(_LETTERS):
        raise context.unsupported("a regular expression whose flags are not a constant made of I, M, S, X and A")
    letters = "".join(letter for flag, letter in _LETTERS.items() if flags.constant & flag)
    return regexes.wrap(regex.make(context, source, regex.PYTHON, letters))


def _escape(context: Context, text: Value) -> Value:
    if not isinstance(text.constant, str):
        raise context.unsupported("'re.escape' of a text that is known only at run time")
    return context.literal(re.escape(text.constant))


def _replace(context: Context, text: Value, matches: Value, function: Value) -> Value:
    def replacement(match: Value) -> Value:
        """`re` takes None for an empty text."""
        given = calls.call(context, function, items_of([match]))
        return values.each(
            context,
            given,
            lambda one: context.literal("") if values.family(one) == "atom" else texts.plain(context, one),
        )

    return regex.replace(context, texts.plain(context, text), matches, replacement)


PRIMITIVES: dict[str, Primitive] = {
    **regexes.PRIMITIVES,
    "regex": _make,
    "regex_escape": _escape,
    "regex_replace": _replace,
}
