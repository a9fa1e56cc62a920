"""Text in a language whose strings are UTF-16. Below U+10000 a code point is one unit, so the rest is refused."""

from __future__ import annotations

import re

from sutra.base.diagnostics import Location, unsupported
from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model.types import CHAR, TEXT, List
from sutra.frontends.core.model.values import Value

_WHAT = "a character above U+FFFF, which takes two UTF-16 units,"


def literal(text: str, location: Location) -> str:
    """`text`, or an error if it has a character that takes two units."""
    if re.search("[\ud800-\udfff\U00010000-\U0010ffff]", text):
        raise unsupported(_WHAT, location)
    return text


def check(context: Context, value: Value) -> Value:
    """An argument from the host, failing if any text in it has such a character."""
    if value.type == CHAR:
        context.fail_if(context.compare(Predicate.GT, value, 0xFFFF), f"{_WHAT} is not supported")
    elif value.type == TEXT or isinstance(value.type, List):
        if any(_innermost(ir) == vsa.TEXT for ir in value.type.leaves):
            lists.for_each(context, lambda item: check(context, item), value)
    else:
        for part in value.parts:
            check(context, part)
    return value


def _innermost(ir: object) -> object:
    return _innermost(vsa.element_of(ir)) if isinstance(ir, vsa.ListType) else ir
