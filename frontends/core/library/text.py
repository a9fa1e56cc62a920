"""Primitives on text. `lists` has the rest, since a text is a sequence of chars."""

from __future__ import annotations

from sutra.dialects import vsa
from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.model.types import CHAR, NEVER, TEXT, List, is_leaf
from sutra.frontends.core.model.values import Value


def of_char(context: Context, char: Value) -> Value:
    """The text of one char or code point."""
    return context.coerce(char.typed(CHAR), TEXT)


def of_chars(context: Context, chars: Value) -> Value:
    """The text of a list of chars or code points."""
    element = lists.element_of(chars := lists.as_list(context, chars))
    if element != NEVER and not is_leaf(element, vsa.INT):
        raise context.error(f"expected a list of characters, got {chars.type}")
    return chars if is_leaf(chars.type, vsa.TEXT) else context.apply(vsa.ConvertOp, chars, result=vsa.TEXT)


def to_chars(context: Context, text: Value) -> Value:
    """A text as a list of chars."""
    return context.apply(vsa.ConvertOp, text, result=vsa.ListType(vsa.INT)).typed(List(CHAR))


def of_int(context: Context, value: Value) -> Value:
    """An int in decimal."""
    return context.apply(vsa.DigitsOp, value)
