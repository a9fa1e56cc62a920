"""How Erlang's values differ from Elixir's, and how the host sees its strings."""

from __future__ import annotations

from typing import ClassVar

from sutra.plugin import Context, Value, lists, text
from sutra.plugin.dynamic import DynamicLanguage, kinds, sequences
from sutra.plugin.types import CHAR, INT, TEXT, Items, List, Type, Variant

_ESCAPE = 27
_FORMATTED = "the result of io_lib:format before lists:flatten"


class Erlang(DynamicLanguage):
    """A string is a list of ints. Their type remembers that they may be text, which decides what the host sees."""

    has_nil = False
    opaque = ("formatted",)
    words: ClassVar = {**DynamicLanguage.words, "text": "a binary", "formatted": _FORMATTED}

    def from_host(self, context: Context, value: Value) -> Value:
        return text.to_chars(context, value) if value.type == TEXT else super().from_host(context, value)

    def join(self, a: Type, b: Type) -> Type | None:
        return CHAR if {a, b} == {INT, CHAR} else super().join(a, b)

    def present(self, context: Context, value: Value) -> Value:
        if kinds.family(value) == "formatted":
            return value.parts[0]
        if not isinstance(value.type, Items | List) or not _may_be_a_string(value.type):
            return super().present(context, value)
        if isinstance(value.type, List) and isinstance(value.type.element, Variant):
            return self._present_mixed(context, value)
        codes = lists.as_list(context, value)

        def unprintable(index: Value) -> Value:
            code = lists.get_unchecked(context, codes, index)
            space = context.both(context.compare("ge", code, ord("\b")), context.compare("le", code, ord("\r")))
            space = context.either(space, context.compare("eq", code, _ESCAPE))
            control = context.both(context.compare("lt", code, ord(" ")), context.negate(space))
            unused = context.both(context.compare("ge", code, 0x7F), context.compare("lt", code, 0xA0))
            return context.either(context.either(control, unused), context.compare("ge", code, 0xD800))

        size = lists.length(context, codes)
        printable = context.compare("eq", sequences.search(context, size, unprintable), size)
        return context.branch(
            context.both(printable, context.compare("gt", size, 0)),
            lambda: text.of_chars(context, codes),
            lambda: codes.typed(List(INT)),
        )

    def _present_mixed(self, context: Context, items: Value) -> Value:
        """A list whose items may be characters is a string where all of them are."""

        def is_other(index: Value) -> Value:
            return context.negate(kinds.is_a(context, lists.get_unchecked(context, items, index), "int"))

        def codes() -> Value:
            return self.present(
                context, lists.map_items(context, lambda item: kinds.narrow(context, item, "int"), items)
            )

        size = lists.length(context, items)
        return context.branch(
            context.compare("eq", sequences.search(context, size, is_other), size),
            codes,
            lambda: items.typed(_as_ints(items.type)),
        )


def _may_be_a_string(items: Items | List) -> bool:
    if isinstance(items, List) and isinstance(items.element, Variant):
        return any(payload.items == (CHAR,) for payload in items.element.payloads)
    return CHAR in items.parts and set(items.parts) <= {CHAR, INT}


def _as_ints(type_: Type) -> Type:
    """So that a list which is not a string is not looked at again."""
    cases = type_.parts[0]
    payloads = [part.with_parts([INT]) if part.parts == (CHAR,) else part for part in cases.parts]
    return List(cases.with_parts(payloads))
