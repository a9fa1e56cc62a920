"""Constants, patterns and the cases of a match."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.ocaml import literals, predefined, primitives
from sutra.frontends.ocaml.declarations import apply_annotation, tag_case
from sutra.frontends.ocaml.environment import Binding, local_name
from sutra.frontends.ocaml.names import find_constructor, find_record, open_module
from sutra.frontends.ocaml.state import State
from sutra.plugin import CompileError, aggregates, exhaustiveness, patterns, quantity, tree, types, unification
from sutra.plugin.exhaustiveness import Constructed
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import ANYTHING, Clause, Pattern
from sutra.plugin.unification import Type

Bound = dict[tuple[str, str], Binding]
"""The names that a pattern binds."""


def translate_constant(state: State, node: Syntax, expected: Type, sign: str = "") -> tree.Literal:
    text = state.text(node)
    type_: Type
    try:
        match node.type:
            case "number" | "signed_number":
                number, type_ = literals.number(sign + text)
                literal = tree.Literal(number, primitives.INTEGERS.get(unification.head_of(type_)))
            case "character":
                code = literals.unescape(text[1:-1])
                if len(code) != 1:
                    raise ValueError(f"a char is one byte, which {text} is not")
                literal, type_ = tree.Literal(ord(code), types.CHAR), predefined.CHAR
            case "string":
                literal, type_ = tree.Literal(literals.unescape(text[1:-1])), predefined.STRING
            case "quoted_string":
                content = text[text.index("|") + 1 : text.rindex("|")]
                literal, type_ = tree.Literal(literals.as_bytes(content)), predefined.STRING
            case "boolean":
                literal, type_ = tree.Literal(text == "true"), predefined.BOOL
            case _:
                literal, type_ = tree.Literal(None), predefined.UNIT
    except ValueError as error:
        raise CompileError(str(error), state.location(node)) from None
    state.unify(node, type_, expected)
    return literal


def _bind(state: State, node: Syntax, type_: Type, bound: Bound, inner: Pattern = ANYTHING) -> Pattern:
    name = state.name(node)
    state.unify(node, type_, bound.setdefault(("value", name), Binding(local_name(name), type_)).type)
    return patterns.Bind(local_name(name), inner)


def translate_pattern(state: State, node: Syntax, type_: Type, bound: Bound) -> Pattern:
    if node.has_error:
        raise state.syntax_error(node)
    parts = state.children(node)
    match node.type:
        case "any_pattern":
            return ANYTHING
        case "value_pattern" | "value_name" | "parenthesized_operator":
            return _bind(state, node, type_, bound)
        case "unit":
            translate_constant(state, node, type_)
            return ANYTHING
        case "boolean":
            flag = translate_constant(state, node, type_)
            return Constructed(patterns.equal_to(flag), (), flag.value, 2)
        case "number" | "signed_number" | "character" | "string" | "quoted_string":
            return patterns.equal_to(translate_constant(state, node, type_))
        case "range_pattern":
            low, high = sorted((translate_constant(state, part, type_) for part in parts), key=lambda end: end.value)
            return patterns.Satisfies(lambda subject: tree.Prim(primitives.is_between, [subject, low, high]))
        case "parenthesized_pattern" | "typed_pattern":
            apply_annotation(state, node, type_)
            return translate_pattern(state, parts[0], type_, bound)
        case "alias_pattern":
            return _bind(state, parts[1], type_, bound, translate_pattern(state, parts[0], type_, bound))
        case "or_pattern":
            return _either([translate_pattern(state, part, type_, bound) for part in parts])
        case "tuple_pattern":
            items = [state.fresh() for _ in parts]
            state.unify(node, predefined.TUPLE(*items), type_)
            inner = [translate_pattern(state, part, item, bound) for part, item in zip(parts, items, strict=True)]
            return Constructed(patterns.TupleOf(inner), inner)
        case "empty_list" | "list_pattern" | "cons_pattern":
            return _list_pattern(state, node, type_, bound)
        case "array_pattern":
            item = state.fresh()
            state.unify(node, predefined.ARRAY(item), type_)
            return patterns.loaded(patterns.ListOf([translate_pattern(state, part, item, bound) for part in parts]))
        case "record_pattern":
            return _record_pattern(state, node, type_, bound)
        case "constructor_path":
            return _constructor_pattern(state, node, None, type_, bound)
        case "constructor_pattern":
            return _constructor_pattern(state, parts[0], parts[-1], type_, bound)
        case "tag" | "tag_pattern":
            state.unify(node, predefined.TAGGED, type_)
            case = tag_case(state.text(parts[0] if parts else node), bool(parts))
            return patterns.CaseOf(
                case.name, [translate_pattern(state, part, state.fresh(), bound) for part in parts[1:]]
            )
        case "local_open_pattern":
            with state.nested():
                open_module(state, parts[0])
                return translate_pattern(state, parts[1], type_, bound)
    raise state.unsupported(node)


def _either(options: Sequence[Pattern]) -> Pattern:
    return options[0] if len(options) == 1 else patterns.Either(options[0], _either(options[1:]))


def payload_parts(state: State, path: Syntax, argument: Syntax | None, count: int) -> list[Syntax]:
    """The pattern or expression for each of a constructor's `count` arguments."""
    parts = [] if argument is None else [argument]
    if argument is not None and count != 1:
        inner = state.unwrapped(argument)
        if inner.type == "any_pattern":
            return [inner] * count
        parts = state.children(inner) if inner.type.startswith("tuple_") else parts
    if len(parts) != count:
        message = f"'{state.name(path)}' takes {quantity(count, 'argument')}, but got {len(parts)}"
        raise CompileError(message, state.location(path))
    return parts


def _constructor_pattern(state: State, path: Syntax, argument: Syntax | None, type_: Type, bound: Bound) -> Pattern:
    constructor, payload = find_constructor(state, path, type_)
    parts = payload_parts(state, path, argument, len(payload))
    inner = [translate_pattern(state, part, item, bound) for part, item in zip(parts, payload, strict=True)]
    name = constructor.case.name
    whole = patterns.CaseOf(name, [patterns.loaded(patterns.TupleOf(inner))] if constructor.boxed else inner)
    return Constructed(whole, inner, name, len(constructor.owner.constructors) or None)


def _list_pattern(state: State, node: Syntax, type_: Type, bound: Bound) -> Pattern:
    item = state.fresh()
    state.unify(node, predefined.LIST(item), type_)
    heads = []
    while node.type == "cons_pattern":
        heads.append(state.field(node, "left"))
        node = state.field(node, "right")
    is_closed = node.type in ("empty_list", "list_pattern")
    first = [
        translate_pattern(state, part, item, bound) for part in heads + (state.children(node) if is_closed else [])
    ]
    rest = None if is_closed else translate_pattern(state, node, type_, bound)
    chain = rest or Constructed(patterns.ListOf([]), (), "[]", 2)
    for position in reversed(range(len(first))):
        chain = Constructed(patterns.ListOf(first[position:], rest), [first[position], chain], "::", 2)
    return chain


def _record_pattern(state: State, node: Syntax, type_: Type, bound: Bound) -> Pattern:
    parts = state.of_type(node, "field_pattern")
    whole = find_record(state, [state.children(part)[0] for part in parts], type_)
    fields = dict.fromkeys(whole.head.fields, ANYTHING)
    for part in parts:
        path, inner = state.children(part)[0], part.child_by_field_name("pattern")
        item = unification.inside(whole, whole.head.fields[state.name(path)])
        apply_annotation(state, part, item)
        fields[state.name(path)] = (
            translate_pattern(state, inner, item, bound) if inner else _bind(state, path, item, bound)
        )
    pattern = patterns.RecordOf(fields)
    return Constructed(patterns.loaded(pattern) if whole.head.is_object else pattern, list(fields.values()))


def translate_clause(state: State, case: Syntax, pattern: Syntax, subject: Type, result: Type) -> Clause:
    bound: Bound = {}
    matched = translate_pattern(state, pattern, subject, bound)
    with state.nested():
        state.add(bound)
        guards = [state.expression(state.children(g)[0], predefined.BOOL) for g in state.of_type(case, "guard")]
        body = state.expression(state.field(case, "body"), result)
    return Clause(matched, body, guards[0] if guards else None, state.place(case))


def raise_located(state: State, name: str, node: Syntax) -> tree.Node:
    """Raises `Match_failure` or `Assert_failure`."""
    row, column = node.start_point
    where = [tree.Literal(literals.as_bytes(state.source.name)), tree.Literal(row + 1), tree.Literal(column)]
    exception = primitives.construct(primitives.EXCEPTIONS[name], [tree.Prim(aggregates.make_tuple, where)])
    return tree.Prim(primitives.throw, [exception], location=state.place(node))


def build_match(state: State, node: Syntax, subject: tree.Node, clauses: Sequence[Clause]) -> tree.Node:
    return exhaustiveness.match(subject, clauses, raise_located(state, "Match_failure", node))


def destructure(state: State, node: Syntax, pattern: Pattern, value: tree.Node) -> list[tree.Node]:
    return exhaustiveness.destructure(pattern, value, raise_located(state, "Match_failure", node))
