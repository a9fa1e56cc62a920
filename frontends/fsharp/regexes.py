"""What the prelude's `Regex` is written over."""

from __future__ import annotations

from collections.abc import Callable

from sutra.frontends.fsharp.model import INT
from sutra.plugin import Context, Value, lists, primitives, regex
from sutra.plugin.types import TEXT

_OPTIONS = {1: "i", 2: "m", 8: "", 16: "s", 32: "x", 512: ""}
"""The values of `RegexOptions`. `Compiled` and `CultureInvariant` change nothing here."""


def _make(context: Context, source: Value, options: Value) -> Value:
    if not isinstance(options.constant, int) or options.constant & ~sum(_OPTIONS):
        raise context.unsupported("this overload of a method of 'Regex', or options that are known only at run time,")
    return regex.make(context, source, regex.DOTNET, "".join(v for k, v in _OPTIONS.items() if options.constant & k))


def _names(context: Context, pattern: Value) -> Value:
    """The name of each group, which is its number if it was given none."""
    known = regex.pattern_in(pattern)
    names = {number: name for name, number in known.names.items()}
    return lists.build(context, [context.literal(names.get(n, str(n))) for n in range(known.groups + 1)], TEXT)


PRIMITIVES: dict[str, tuple[Callable[..., Value], int]] = {
    "regex": (_make, 2),
    "regexBound": (lambda context, match, n, side: regex.bound(context, match, n, side.constant).typed(INT.type), 3),
    "regexBetween": (regex.between, 2),
    "regexEvery": (regex.every, 3),
    "regexFirst": (lambda context, pattern, text: regex.first(context, pattern, text, context.literal(0)), 2),
    "regexNames": (_names, 1),
    "regexReplace": (
        lambda context, text, all_, f: regex.replace(context, text, all_, primitives.calling(context, f)),
        3,
    ),
    "regexSubstitute": (regex.substitute, 4),
}
