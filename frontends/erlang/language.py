"""How Erlang's values differ from Elixir's, and how the host sees its strings."""

from __future__ import annotations

from typing import ClassVar

from sutra.plugin import Context, Value, lists, text
from sutra.plugin.dynamic import DynamicLanguage, kinds, sequences
from sutra.plugin.types import CHAR, TEXT, Items, List

_FORMATTED = "the result of io_lib:format before lists:flatten"


class Erlang(DynamicLanguage):
    """A string is a list of ints. Their type remembers that they came from text, which decides what the host sees."""

    has_nil = False
    opaque = ("formatted",)
    words: ClassVar = {**DynamicLanguage.words, "text": "a binary", "formatted": _FORMATTED}

    def from_host(self, context: Context, value: Value) -> Value:
        return text.to_chars(context, value) if value.type == TEXT else super().from_host(context, value)

    def present(self, context: Context, value: Value) -> Value:
        if kinds.family(value) == "formatted":
            return value.parts[0]
        if not isinstance(value.type, Items | List) or set(value.type.parts) != {CHAR}:
            return super().present(context, value)
        codes = lists.as_list(context, value)

        def unprintable(index: Value) -> Value:
            code = lists.get_unchecked(context, codes, index)
            space = context.both(context.compare("ge", code, ord("\t")), context.compare("le", code, ord("\r")))
            control = context.both(context.compare("lt", code, ord(" ")), context.negate(space))
            return context.either(control, context.compare("ge", code, 0xD800))

        size = lists.length(context, codes)
        printable = context.compare("eq", sequences.search(context, size, unprintable), size)
        return context.branch(
            context.both(printable, context.compare("gt", size, 0)),
            lambda: text.of_chars(context, codes),
            lambda: codes.typed(List(context.literal(0).type)),
        )
