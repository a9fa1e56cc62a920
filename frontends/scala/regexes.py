"""What the prelude's `Regex` is written over."""

from __future__ import annotations

import re

from sutra.frontends.scala.values import INT
from sutra.plugin import Context, Value, regex
from sutra.plugin.primitives import Primitive, calling

_LITERAL = r"([^.$|()\[\]{}^?*+\\]|\\\W)+"


def _literal(context: Context, source: Value) -> Value:
    """The one text that a pattern matches, or "" if there may be several. Splitting at it needs no automaton."""
    is_literal = source.constant is not None and re.fullmatch(_LITERAL, source.constant)
    return context.literal(re.sub(r"\\(.)", r"\1", source.constant) if is_literal else "")


def _first(context: Context, pattern: Value, text: Value, anchor: Value) -> Value:
    return regex.first(context, pattern, text, context.literal(0), regex.Anchor(anchor.constant))


PRIMITIVES: dict[str, Primitive] = {
    "regex": lambda context, source: regex.make(context, source, regex.JAVA),
    "regexBound": lambda context, match, group, side: regex.bound(context, match, group, side.constant).typed(INT.type),
    "regexEvery": regex.every,
    "regexFirst": _first,
    "regexGroupCount": lambda context, pattern: context.literal(regex.pattern_in(pattern).groups, INT.type),
    "regexLiteral": _literal,
    "regexReplace": lambda context, text, matches, f: regex.replace(context, text, matches, calling(context, f)),
    "regexSplit": regex.split_as_java,
    "regexSubstitute": regex.substitute,
}
