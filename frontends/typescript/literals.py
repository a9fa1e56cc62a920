"""Numbers, strings, arrays and objects."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import reduce
from itertools import groupby

from sutra.frontends.typescript import primitives, properties, values
from sutra.frontends.typescript.nodes import access, undefined
from sutra.frontends.typescript.state import Rule, State
from sutra.frontends.typescript.values import OBJECT
from sutra.plugin import escapes, lists, printf, records, tree, utf16
from sutra.plugin.escapes import Escapes
from sutra.plugin.grammar import Syntax


def _code_point(digits: str) -> str:
    """One beyond Unicode is refused as any other above U+FFFF is."""
    return chr(min(int(digits, 16), 0x10000))


_ESCAPES = Escapes(
    escapes.c_letters("bfnrtv0") | {"\n": ""},
    dict.fromkeys([r"u\{([0-9a-fA-F]+)\}", r"u([0-9a-fA-F]{4})", r"x([0-9a-fA-F]{2})"], _code_point),
)


def _unescape(state: State, node: Syntax, written: str) -> str:
    return utf16.literal(_ESCAPES.unescape(written), state.location(node))


def _number(state: State, node: Syntax) -> tree.Node:
    if (written := state.text(node).lower().replace("_", "")).endswith("n"):
        raise state.unsupported(node, "a bigint")
    if re.match(r"0\d", written) or len(written) > 250:
        raise state.unsupported(node, f"the number {written[:20]}")
    return tree.Literal(float(int(written, 0) if written[:2] in ("0x", "0b", "0o") else written))


def _string(state: State, node: Syntax) -> tree.Node:
    return tree.Literal(_unescape(state, node, state.text(node)[1:-1]))


def _template_string(state: State, node: Syntax) -> tree.Node:
    def piece(part: Syntax) -> tree.Node:
        if part.type == "template_substitution":
            return access(state, properties.interpolated, "toString", state.translate(state.children(part)[0]))
        return tree.Literal(_unescape(state, part, state.text(part)))

    return printf.join(piece(part) for part in state.children(node))


def _boolean(state: State, node: Syntax) -> tree.Node:
    return tree.Literal(node.type == "true")


def _null(state: State, node: Syntax) -> tree.Node:
    return tree.Prim(values.null)


def _undefined(state: State, node: Syntax) -> tree.Node:
    return undefined()


def _regex(state: State, node: Syntax) -> tree.Node:
    source, _, flags = state.text(node)[1:].rpartition("/")
    written = [tree.Literal(text) for text in ("$regex", utf16.literal(source, state.location(node)), flags)]
    return tree.Prim(lambda context, name, *given: values.call_prelude(context, name.constant, *given), written)


def translate_items(state: State, nodes: Sequence[Syntax]) -> tree.Node:
    """A list of items, some of which may be spread."""
    runs: list[tree.Node] = []
    for is_spread, run in groupby(nodes, lambda node: node.type == "spread_element"):
        if is_spread:
            runs += [tree.Prim(primitives.spread, [state.translate(state.children(node)[0])]) for node in run]
        else:
            runs.append(tree.Prim(lists.make_items, state.translate_all(run)))
    return reduce(lambda a, b: tree.Prim(lists.concat, [a, b]), runs or [tree.Prim(lists.make_items)])


def _array(state: State, node: Syntax) -> tree.Node:
    if re.search(r"[\[,],", "".join(each.type for each in node.children if not each.is_extra)):
        raise state.unsupported(node, "an array with holes")
    return tree.Prim(values.new_array, [translate_items(state, state.children(node))])


def translate_key(state: State, node: Syntax) -> tree.Node:
    if node.type == "computed_property_name":
        return state.translate(state.children(node)[0])
    return state.translate(node) if node.type in ("string", "number") else tree.Literal(state.text(node))


def _object(state: State, node: Syntax) -> tree.Node:
    held: tree.Node = records.literal("", {})
    for each in state.children(node):
        if each.type == "spread_element":
            held = tree.Prim(properties.merged, [held, state.translate(state.children(each)[0])])
        elif each.type == "pair":
            value = state.translate_field(each, "value")
            held = tree.Prim(properties.with_entry, [held, translate_key(state, state.field(each, "key")), value])
        else:
            name = each.child_by_field_name("name") or each
            held = tree.Prim(properties.with_entry, [held, translate_key(state, name), state.translate(each)])
    return tree.Prim(lambda context, content: values.new(context, OBJECT, content), [held])


RULES: dict[str, Rule] = {
    "number": _number,
    "string": _string,
    "template_string": _template_string,
    "true": _boolean,
    "false": _boolean,
    "null": _null,
    "undefined": _undefined,
    "regex": _regex,
    "array": _array,
    "object": _object,
}
