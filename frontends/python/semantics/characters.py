"""What kind of character a code point is, and its other case, from tables that Python itself fills."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from sutra.plugin import Context, Value, lists
from sutra.plugin.types import INT

_LAST = 0x52F
"""The end of Latin, Greek and Cyrillic. Tables for all of Unicode would be in every program that has a text."""
_ASCII_SPACES = [(9, 13), (28, 32)]
_OTHER_SPACES = [(0x2000, 0x200A), *((code, code) for code in map(ord, "\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000"))]
_IRREGULAR = "\uffff"
"""In a table of cases: the other case has several characters, or depends on the neighbours."""


@cache
def _table(method: str) -> str:
    answer: Callable[[str], object] = getattr(str, method)

    def entry(character: str) -> str:
        if isinstance(found := answer(character), bool):
            return "ny"[found]
        return _IRREGULAR if len(str(found)) > 1 or (character, method) == ("Σ", "lower") else str(found)

    return "".join(entry(chr(code)) for code in range(_LAST + 1))


def _look_up(context: Context, method: str, code: Value) -> Value:
    what = f"'{method}' of a character beyond Latin, Greek and Cyrillic is not supported"
    context.fail_if(context.compare("gt", code, _LAST), what)
    return lists.get_unchecked(context, context.literal(_table(method)), code).typed(INT)


def _within(context: Context, code: Value, first: int, last: int) -> Value:
    return context.both(context.compare("ge", code, first), context.compare("le", code, last))


def is_space(context: Context, code: Value) -> Value:
    def among(spans: list[tuple[int, int]]) -> Value:
        found = context.literal(False)
        for first, last in spans:
            found = context.either(found, _within(context, code, first, last))
        return found

    return context.branch(context.compare("lt", code, 128), lambda: among(_ASCII_SPACES), lambda: among(_OTHER_SPACES))


def test(context: Context, method: Value, code: Value) -> Value:
    """A bool: what a method such as "isalpha" says of one character."""
    return context.compare("eq", _look_up(context, method.constant, code), ord("y"))


def other_case(context: Context, method: Value, code: Value) -> Value:
    """The code point that "upper", "lower", "title" or "casefold" makes of one."""
    found = _look_up(context, method.constant, code)
    what = f"'{method.constant}' of a character such as ß or Σ, which has no one other case, is not supported"
    context.fail_if(context.compare("eq", found, ord(_IRREGULAR)), what)
    return found
