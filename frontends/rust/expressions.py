"""Literals, tuples, arrays, structs, ranges, and the places that can be read, borrowed and assigned."""

from __future__ import annotations

import math
import struct
from functools import partial

from sutra.frontends.rust import boxes, calls, numbers, types
from sutra.frontends.rust.body import Body, Rule, Typed
from sutra.frontends.rust.items import Variant
from sutra.frontends.rust.paths import path_of
from sutra.frontends.rust.syntax import has_child, to_bytes
from sutra.frontends.rust.types import INTEGERS, UNIT, USIZE, Con, Ty, args_of, head
from sutra.plugin import aggregates, lists, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.types import CHAR

_RANGES = {
    (True, "..", True): "Range",
    (True, "..=", True): "RangeInclusive",
    (True, "..", False): "RangeFrom",
    (False, "..", True): "RangeTo",
    (False, "..=", True): "RangeToInclusive",
    (False, "..", False): "RangeFull",
}


def number(body: Body, node: Syntax, sign: int = 1) -> Typed:
    value, suffix = body.file.number(node)
    if suffix.endswith("128"):
        raise body.unsupported(f"the type '{suffix}'")
    type_ = Con(suffix) if suffix else body.solver.fresh("float" if isinstance(value, float) else "integer")

    def literal() -> tree.Node:
        if (integer := INTEGERS.get(head(type_))) is None:
            return tree.Literal(sign * (_single(value) if head(type_) == "f32" else value), numbers.FLOATS[head(type_)])
        if not integer.low <= sign * value <= integer.high:
            raise body.error(f"the literal {sign * value} is out of range for {integer.name}")
        return tree.Prim(lambda context: integer.literal(context, sign * int(value)))

    return Typed(type_, body.later(literal))


def _single(value: float) -> float:
    try:
        return float(struct.unpack("f", struct.pack("f", value))[0])
    except OverflowError:
        return math.inf


def _number(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    return number(body, node.named_children[0], -1) if node.type == "negative_literal" else number(body, node)


def _boolean(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    return Typed(types.BOOL, tree.Literal(body.file.text(node) == "true"))


def _text(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    text = body.file.string(node)
    is_bytes = body.file.text(node).startswith("b")
    byte = INTEGERS["u8"].type
    if node.type == "char_literal":
        if len(text) != 1:
            raise body.file.syntax_error(node)
        return Typed(types.U8 if is_bytes else types.CHAR, tree.Literal(ord(text), byte if is_bytes else CHAR))
    if is_bytes:
        items = tree.Prim(lists.make, [tree.Literal(ord(char), byte) for char in text])
        return Typed(Con("array", (types.U8, Con(f"#{len(text)}"))), items)
    return Typed(types.STRING, tree.Literal(to_bytes(text)))


def _tuple(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    parts = body.file.operands(node)
    type_ = Con("tuple", tuple(body.solver.fresh() for _ in parts))
    if expected:
        body.solver.attempt(type_, expected)
    items = [body.check(part, item).node for part, item in zip(parts, type_.args, strict=True)]
    return Typed(type_, tree.Prim(aggregates.make_tuple, items))


def array(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    item = args_of(expected)[0] if expected and head(expected) == "Vec" else body.solver.fresh()
    parts, length = body.file.operands(node), node.child_by_field_name("length")
    if length:
        repeated = calls.call_library(body, "_repeat", body.check(parts[0], item), body.check(length, USIZE))
        return Typed(Con("array", (item, body.scope.length(length))), repeated.node)
    items = [body.check(part, item).node for part in parts]
    made = (
        tree.Prim(lists.make, items) if items else body.coerce(calls.call_library(body, "_empty"), types.vec(item)).node
    )
    return Typed(Con("array", (item, Con(f"#{len(items)}"))), made)


def _struct(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    file, path = body.file, body.file.field(node, "name")
    if (found := calls.find_variant(body, path_of(file, path), path)) is None:
        raise body.unsupported(f"the type '{file.text(path)}'")
    variant, type_ = found
    if expected:
        body.solver.attempt(type_, expected)
    fields, statements = body.scope.fields(variant, type_), []
    values: dict[str, tree.Node] = {}
    for part in file.operands(file.field(node, "body")):
        name, value = tree.temporary(), file.operands(part)[-1]
        if part.type == "base_field_initializer":
            statements.append(tree.Let(name, body.check(value, type_).node))
            values = {field: _part(body, variant, i, tree.Name(name)) for i, field in enumerate(fields)} | values
            continue
        if (field := file.text(file.operands(part)[0]).removeprefix("r#")) not in fields:
            raise body.error(f"'{variant.name}' has no field '{field}'")
        statements.append(tree.Let(name, body.check(value, fields[field]).node))
        values[field] = tree.Name(name)
    if missing := [field for field in fields if field not in values]:
        raise body.error(f"the field '{missing[0]}' of '{variant.name}' is missing")
    made = calls.constructor(body, variant, type_).apply([values[field] for field in fields])
    return Typed(type_, tree.Block([*statements, made]))


def _range(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    symbol = next(child.type for child in node.children if child.type.startswith(".."))
    name = _RANGES.get((node.children[0].type != symbol, symbol, node.children[-1].type != symbol))
    if name is None:
        raise body.file.syntax_error(node)
    adt = body.crate.adts[f"std::{name}"]
    type_ = Con(adt.key, tuple(body.solver.fresh() for _ in adt.generics.names))
    ends = [body.check(part, type_.args[0]).node for part in body.file.operands(node)]
    if name == "RangeInclusive":
        ends.append(tree.Literal(False))  # its field `exhausted`
    return Typed(type_, calls.constructor(body, adt.variants[name], type_).apply(ends))


def _field(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    base, name = body.known(body.part(node, "value")), body.file.name(node, "field")
    fields = {str(i): item for i, item in enumerate(args_of(base.type))} if head(base.type) == "tuple" else {}
    if (adt := body.crate.adts.get(head(base.type))) and not adt.is_enum:
        fields = body.scope.fields(adt.variants[adt.name], base.type)
    if name not in fields:
        raise body.error(f"{base.type} has no field '{name}'")
    part = partial(_part, body, adt.variants[adt.name] if adt else None, list(fields).index(name))
    return Typed(fields[name], part(base.node), lambda: part(base.borrowed().node))


def _part(body: Body, variant: Variant | None, position: int, whole: tree.Node) -> tree.Node:
    """A field of a value, or its place in a place."""
    part = tree.with_key(aggregates.item, whole, position)
    return (
        tree.Prim(aggregates.load, [part]) if variant and boxes.boxed_fields(body.solver, variant)[position] else part
    )


def _index(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    parts, location = body.file.operands(node), body.solver.location
    base, index = body.known(body.infer(parts[0])), body.infer(parts[1]).peeled()
    if head(base.type) == "Vec" and body.solver.attempt(body.solver.known(index.type), USIZE):

        def item(sequence: tree.Node) -> tree.Node:
            at = partial(aggregates.index, message="index out of bounds")
            return tree.Prim(at, [sequence, index.node], location=location)

        return Typed(args_of(base.type)[0], item(base.node), lambda: item(base.borrowed().node))
    value = calls.call_trait(body, "Index", "index", base, index)

    def place() -> tree.Node:
        with body.at(node):
            return calls.call_trait(body, "IndexMut", "index_mut", base.borrowed(), index).node

    return Typed(body.solver.known(value.type), value.node, place)


def _reference(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    if not has_child(node, "mutable_specifier"):
        value = body.infer(body.file.field(node, "value"), expected)
        return Typed(value.type, value.node)
    inner = args_of(expected)[0] if expected and head(expected) == "&mut" else None
    return body.infer(body.file.field(node, "value"), inner).borrowed()


def _assignment(body: Body, node: Syntax, expected: Ty | None) -> Typed:
    name, statements = tree.temporary(), list[tree.Node]()

    def assign(target: Syntax, value: tree.Node) -> Ty:
        if body.file.text(target) == "_":
            return body.solver.fresh()
        if target.type == "tuple_expression":
            parts = enumerate(body.file.operands(target))
            return Con("tuple", tuple(assign(part, tree.with_key(aggregates.item, value, i)) for i, part in parts))
        typed = body.infer(target)
        statements.append(store(body, typed, value))
        return typed.type

    type_ = assign(body.file.field(node, "left"), tree.Name(name))
    return Typed(UNIT, tree.Block([tree.Let(name, body.part(node, "right", type_).node), *statements]))


def store(body: Body, target: Typed, value: tree.Node) -> tree.Node:
    if target.place is None:
        raise body.unsupported("assigning to this expression")
    if isinstance(place := target.place(), tree.Borrow):
        return tree.Assign(place.name, value)
    return tree.Prim(aggregates.store, [place, value])


RULES: dict[str, Rule] = {
    "integer_literal": _number,
    "float_literal": _number,
    "negative_literal": _number,
    "boolean_literal": _boolean,
    "char_literal": _text,
    "string_literal": _text,
    "raw_string_literal": _text,
    "unit_expression": _tuple,
    "tuple_expression": _tuple,
    "array_expression": array,
    "struct_expression": _struct,
    "range_expression": _range,
    "field_expression": _field,
    "index_expression": _index,
    "reference_expression": _reference,
    "assignment_expression": _assignment,
}
