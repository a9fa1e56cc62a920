"""Regular expressions as values. Each pattern is a kind of its own, so a list or a branch may hold several."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from sutra.frontends.core.dynamic import functions, kinds, texts
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.library import regex, regex_dialects
from sutra.frontends.core.library.regex_automaton import Anchor
from sutra.frontends.core.model.values import Value, items_of, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

REGEX = "regex"
"""The family."""


def wrap(pattern: Value, mark: str = "") -> Value:
    """The value for what `regex.make` gave. `mark` is the language's to use, and ends the name of the kind."""
    known = regex.pattern_in(pattern)
    return kinds.wrap(f"{REGEX}/{known.source}/{id(known.dialect)}/{known.flags}/{mark}", pattern)


def make(context: Context, source: Value, dialect: Value, flags: Value) -> Value:
    """`dialect` is the name of one, such as "JAVA"."""
    if flags.constant is None:
        raise context.unsupported("a regular expression whose flags are known only at run time")
    return wrap(regex.make(context, source, getattr(regex_dialects, dialect.constant), flags.constant))


def make_perl(context: Context, source: Value, flags: Value) -> Value:
    """`make` in PCRE's dialect, where the flag `u` reads characters and not bytes."""
    dialect = "PCRE_UNICODE" if "u" in (flags.constant or "") else "PCRE"
    others = flags if flags.constant is None else context.literal(flags.constant.replace("u", ""))
    return make(context, source, context.literal(dialect), others)


def each(context: Context, value: Value, work: Callable[[Value], Value]) -> Value:
    """`work` for each pattern that `value` may be."""
    return kinds.accept(context, value, [REGEX], lambda one: work(one.parts[0]))


def first(context: Context, value: Value, text: Value, start: Value, anchor: Value) -> Value:
    """`regex.first`. `anchor` is "anywhere", "start" or "whole"."""
    text, start = texts.plain(context, text), kinds.expect(context, start, "int")
    return each(context, value, lambda pattern: regex.first(context, pattern, text, start, Anchor(anchor.constant)))


def every(context: Context, value: Value, text: Value, most: Value) -> Value:
    """`regex.every`."""
    text, most = texts.plain(context, text), kinds.expect(context, most, "int")
    return each(context, value, lambda pattern: regex.every(context, pattern, text, most))


def groups(context: Context, value: Value, text: Value, match: Value, missing: Value) -> Value:
    """The list of the whole and each group, with `missing` for one that took no part."""
    text, match = texts.plain(context, text), kinds.expect(context, match, "list")

    def one(number: int) -> Value:
        found = partial(regex.group, context, text, match, number)
        return context.branch(regex.took_part(context, match, number), found, lambda: missing) if number else found()

    return each(context, value, lambda pattern: items_of(list(map(one, range(regex.pattern_in(pattern).groups + 1)))))


def names(context: Context, value: Value) -> Value:
    """The list of the name and the number of each group that has a name."""

    def listed(pattern: Value) -> Value:
        return items_of(
            [tuple_of(list(map(context.literal, pair))) for pair in regex.pattern_in(pattern).names.items()]
        )

    return each(context, value, listed)


def between(context: Context, text: Value, matches: Value) -> Value:
    """`regex.between`."""
    return regex.between(context, texts.plain(context, text), lists.as_list(context, matches))


def split_as_java(context: Context, value: Value, text: Value, limit: Value) -> Value:
    """`regex.split_as_java`."""
    text, limit = texts.plain(context, text), kinds.expect(context, limit, "int")
    return each(context, value, lambda pattern: regex.split_as_java(context, pattern, text, limit))


def substitute(context: Context, value: Value, text: Value, matches: Value, template: Value) -> Value:
    """`text` with each of `matches` replaced as a template such as `$1` says."""
    text, template = texts.plain(context, text), texts.plain(context, template)
    return each(context, value, lambda pattern: regex.substitute(context, pattern, text, matches, template))


def replace(context: Context, text: Value, matches: Value, function: Value) -> Value:
    """`text` with each of `matches` replaced by what `function` gives for it."""

    def replacement(match: Value) -> Value:
        return texts.plain(context, functions.call(context, function, match))

    return regex.replace(context, texts.plain(context, text), matches, replacement)


def source(context: Context, value: Value) -> Value:
    """The pattern as it was written."""
    return each(context, value, lambda pattern: context.literal(regex.pattern_in(pattern).source))


PRIMITIVES: dict[str, Callable[..., Value]] = {
    "regex": make,
    "perl_regex": make_perl,
    "regex_first": first,
    "regex_every": every,
    "regex_groups": groups,
    "regex_names": names,
    "regex_between": between,
    "regex_split": split_as_java,
    "regex_substitute": substitute,
    "regex_replace": replace,
    "regex_source": source,
}
"""By the names that preludes call them."""
