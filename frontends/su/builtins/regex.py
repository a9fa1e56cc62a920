"""Regular expressions, which are written as Python's."""

from __future__ import annotations

from sutra.frontends.su.builtins.registry import builtin
from sutra.frontends.su.semantics import views
from sutra.plugin import Context, Value, lists, regex


def _read(context: Context, text: Value, pattern: Value) -> tuple[Value, Value]:
    source = context.literal(views.known(context, pattern, str, "the pattern"))
    return regex.make(context, source, regex.PYTHON), views.as_text(context, text)


def _number(context: Context, pattern: Value, group: Value | None) -> int:
    number: int = views.known(context, group, int, "the group") if group else 0
    if not 0 <= number <= regex.pattern_in(pattern).groups:
        raise context.error(f"the pattern has no group {number}")
    return number


@builtin("regex_match")
def regex_match(context: Context, text: Value, pattern: Value) -> Value:
    found = regex.first(context, *_read(context, text, pattern), context.literal(0), regex.Anchor.WHOLE)
    return regex.took_part(context, found)


@builtin("regex_search")
def regex_search(context: Context, text: Value, pattern: Value) -> Value:
    return regex.took_part(context, regex.first(context, *_read(context, text, pattern), context.literal(0)))


@builtin("regex_find")
def regex_find(context: Context, text: Value, pattern: Value, group: Value | None = None) -> Value:
    pattern, text = _read(context, text, pattern)
    found = regex.first(context, pattern, text, context.literal(0))
    return regex.group(context, text, found, _number(context, pattern, group))


@builtin("regex_find_all")
def regex_find_all(context: Context, text: Value, pattern: Value, group: Value | None = None) -> Value:
    pattern, text = _read(context, text, pattern)
    number, matches = _number(context, pattern, group), regex.every(context, pattern, text)
    return lists.map_items(context, lambda match: regex.group(context, text, match, number), matches)


@builtin("regex_split")
def regex_split(context: Context, text: Value, pattern: Value) -> Value:
    pattern, text = _read(context, text, pattern)
    return regex.between(context, text, regex.every(context, pattern, text))


@builtin("regex_replace")
def regex_replace(context: Context, text: Value, pattern: Value, replacement: Value) -> Value:
    pattern, text = _read(context, text, pattern)
    replacement = views.as_text(context, replacement)
    return regex.substitute(context, pattern, text, regex.every(context, pattern, text), replacement)
