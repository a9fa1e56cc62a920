"""What the prelude's `RegExp` is written over. A match's bounds are ints, which the prelude never reads itself."""

from __future__ import annotations

import re

from sutra.frontends.typescript import values
from sutra.frontends.typescript.values import ARRAY, OBJECT, each, to_float
from sutra.plugin import Context, Value, lists, objects, regex
from sutra.plugin.dynamic import kinds, regexes, texts
from sutra.plugin.primitives import Primitive
from sutra.plugin.values import items_of, record_of

_MATCH = f"{ARRAY}/match"
"""An array that also has an `index` and `groups`."""


def _make(context: Context, source: Value, flags: Value) -> Value:
    if not isinstance(letters := flags.constant, str):
        raise context.unsupported("a regular expression whose flags are known only at run time")
    if "u" not in letters and {r"\p", r"\P", r"\u{"} & set(re.findall(r"\\u\{|\\.", str(source.constant))):
        raise context.unsupported(r"'\p' or '\u{' in a regular expression without the flag 'u'")
    pattern = regex.make(context, source, regex.JAVASCRIPT, letters.replace("g", "").replace("u", ""))
    return regexes.wrap(pattern, "g" * ("g" in letters))


def _is_global(context: Context, pattern: Value) -> Value:
    return each(context, pattern, lambda one: context.literal(str(one.type).endswith("/g")))


def _groups(context: Context, pattern: Value, text: Value, match: Value) -> Value:
    return regexes.groups(context, pattern, text, match, values.undefined(context))


def _result(context: Context, pattern: Value, text: Value, match: Value) -> Value:
    """What `exec` gives."""

    def made(one: Value) -> Value:
        found, names = _groups(context, one, text, match), regex.pattern_in(one.parts[0]).names
        named = record_of("", {name: found.parts[number] for name, number in names.items()})
        groups = values.new(context, OBJECT, named) if names else values.undefined(context)
        index = to_float(context, regex.bound(context, match, 0, 0))
        return kinds.wrap(f"{_MATCH}/{list(names)}", objects.new(context, found), index, groups)

    return each(context, pattern, made)


def _extra(context: Context, array: Value, number: Value) -> Value:
    return array.parts[int(number.constant)] if len(array.parts) > 1 else values.undefined(context)


def _replace(context: Context, text: Value, matches: Value, function: Value) -> Value:
    def replacement(match: Value) -> Value:
        return texts.plain(context, values.call(context, function, values.undefined(context), items_of([match])))

    return regex.replace(context, text, matches, replacement)


def _first(context: Context, pattern: Value, text: Value, start: Value) -> Value:
    match = regexes.first(context, pattern, text, values.to_int(context, start), context.literal("anywhere"))
    return lists.as_list(context, match)


PRIMITIVES: dict[str, Primitive] = {
    "regex": _make,
    "regexBound": lambda context, match, side: to_float(context, regex.bound(context, match, 0, int(side.constant))),
    "regexEvery": lambda context, r, text, most: regexes.every(context, r, text, values.to_int(context, most)),
    "regexExtra": _extra,
    "regexFirst": _first,
    "regexGroups": _groups,
    "regexIsGlobal": _is_global,
    "regexReplace": _replace,
    "regexResult": _result,
    "regexSource": regexes.source,
    "regexSubstitute": regexes.substitute,
}
