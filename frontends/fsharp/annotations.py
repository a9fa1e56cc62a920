"""What a written type does to a value: it widens an int, and gives a type to a zero or an empty collection."""

from __future__ import annotations

import re

from sutra.frontends.fsharp.model import LEAVES, SEQUENCES, Annotation
from sutra.frontends.fsharp.numbers import WIDE, ZERO, has_zero
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import Context, Value, objects, tree, types


def constrains(written: Annotation) -> bool:
    return bool(written.arguments) or LEAVES.get(written.name) in WIDE


def annotated(value: tree.Node, written: Annotation) -> tree.Node:
    return tree.with_key(conform, value, written) if constrains(written) else value


def literal_type(form: Form) -> Annotation:
    """The type of a wide literal, which the branches or items after it are widened to."""
    if form.kind != "number":
        return Annotation()
    if re.fullmatch(r"[^uU]*L", form.text):
        return Annotation("int64")
    return Annotation("float") if "." in form.text else Annotation()


def conform(context: Context, value: Value, written: Annotation) -> Value:
    return context.coerce(value, _fitted(context, value.type, written))


def _fitted(context: Context, found: types.Type, written: Annotation, is_pooled: bool = False) -> types.Type:
    """The type that `found` must become. The objects that it refers to are changed in place."""
    leaf = LEAVES.get(written.name)
    if found == ZERO and (leaf or written.declaration or written.arguments):
        if leaf is None or not has_zero(leaf):
            raise context.unsupported(f"the default value of {written.name}", "fill the array with Array.create")
        return leaf
    if found == types.INT and leaf in WIDE:
        if is_pooled:
            raise context.unsupported(f"widening an int to {written.name} in a nested array", "convert it")
        return LEAVES[written.name]
    if isinstance(found, objects.Object) and not objects.is_recursive(found):
        content = context.store.contents[found.cell]
        inner = Annotation("list", [written]) if found.path else written
        if (fitted := _fitted(context, content.type, inner, bool(found.path))) != content.type:
            context.write(found.cell, context.coerce(content, fitted))
        return found
    if found == types.List(types.NEVER) and written.name in SEQUENCES and written.arguments:
        return types.List(_flat(written.arguments[0]))
    parts = _parts(found, written)
    if not parts or len(parts) != len(found.parts):
        return found
    return found.with_parts([_fitted(context, *pair, is_pooled) for pair in zip(found.parts, parts, strict=True)])


def _flat(written: Annotation) -> types.Type:
    """A scalar, a text or a tuple of them. Any other type is left for the items to tell."""
    if written.name != "*":
        return types.NEVER if written.name == "vector" else LEAVES.get(written.name, types.NEVER)
    parts = tuple(map(_flat, written.arguments))
    return types.NEVER if types.NEVER in parts else types.Tuple(parts)


def _parts(found: types.Type, written: Annotation) -> list[Annotation]:
    if isinstance(found, types.List | types.Items):
        return list(written.arguments) * len(found.parts) if written.name in SEQUENCES else []
    if isinstance(found, types.Variant):
        return [written.payloads.get(case.name, Annotation()) for case in found.cases]
    if isinstance(found, types.Record):
        return written.fields
    return list(written.arguments) if type(found) is types.Tuple and written.name == "*" else []
