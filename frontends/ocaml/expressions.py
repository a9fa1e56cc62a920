"""The rules for expressions, but for functions and `let`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from sutra.frontends.ocaml import predefined, primitives
from sutra.frontends.ocaml.declarations import apply_annotation, tag_case
from sutra.frontends.ocaml.environment import Binding, NewObject
from sutra.frontends.ocaml.formats import translate_format
from sutra.frontends.ocaml.functions import Argument, apply, right_to_left, translate_argument, translate_name
from sutra.frontends.ocaml.names import find_constructor, find_record, look_up, open_module
from sutra.frontends.ocaml.patterns import (
    build_match,
    payload_parts,
    raise_located,
    translate_clause,
    translate_constant,
)
from sutra.frontends.ocaml.predefined import BOOL, INT, UNIT
from sutra.frontends.ocaml.state import Rule, State
from sutra.plugin import CompileError, aggregates, lists, objects, patterns, records, tree, unification
from sutra.plugin.effects import Write
from sutra.plugin.exhaustiveness import Constructed
from sutra.plugin.grammar import Syntax
from sutra.plugin.handlers import handle
from sutra.plugin.patterns import Clause, Pattern
from sutra.plugin.unification import Type

_SEQUENCES = {"array_get_expression": "Array", "string_get_expression": "String"}


def _string(state: State, node: Syntax, expected: Type) -> tree.Node:
    if unification.head_of(expected) is predefined.FORMAT:
        return translate_format(state, node, translate_constant(state, node, predefined.STRING).value, expected)
    return translate_constant(state, node, expected)


def _parenthesized_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    apply_annotation(state, node, expected)
    return state.expression(state.children(node)[0], expected)


def _application_expression(state: State, node: Syntax, expected: Type, extra: Sequence[Argument] = ()) -> tree.Node:
    function, *arguments = state.children(node)
    if function.type in ("constructor_path", "tag") and len(arguments) == 1 and not extra:
        return _construction(state, function, expected, arguments[0])
    return apply(state, node, function, [*(translate_argument(state, each) for each in arguments), *extra], expected)


def _infix_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    left, operator, right = (state.field(node, name) for name in ("left", "operator", "right"))
    binding = look_up(state, "value", operator)
    if not (binding.in_library and state.text(operator) in ("|>", "@@")):
        result = apply(
            state, node, binding, [translate_argument(state, left), translate_argument(state, right)], expected
        )
        if not state.in_prelude:
            result.location = state.location(operator)
        return result
    function, operand = (right, left) if state.text(operator) == "|>" else (left, right)
    argument = translate_argument(state, operand)
    if operand is left:  # its type may tell which record or constructor the function means
        found = state.fresh()
        value = state.expression(operand, found)

        def translated(type_: Type) -> tree.Node:
            state.unify(operand, found, type_)
            return value

        argument = Argument("", translated)
    if function.type == "application_expression":
        result = _application_expression(state, function, expected, [argument])
    else:
        result = apply(state, node, function, [argument], expected)
    result.location = state.place(function)
    return result


def _prefix_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    operator, operand = state.children(node)
    return apply(state, node, look_up(state, "value", operator), [translate_argument(state, operand)], expected)


def _sign_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    operator, operand = state.children(node)
    if state.unwrapped(operand).type == "number":
        return translate_constant(state, state.unwrapped(operand), expected, state.text(operator)[0])
    return apply(
        state, node, state.names["value", f"~{state.text(operator)}"], [translate_argument(state, operand)], expected
    )


def _sequence_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    *first, last = state.children(node)
    return tree.Block([*(state.expression(p, state.fresh()) for p in first), state.expression(last, expected)])


def _if_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    condition, *arms = state.children(node)
    if len(arms) == 1:
        state.unify(node, UNIT, expected)
    test = state.expression(condition, BOOL)
    then, *otherwise = (state.expression(state.children(arm)[0], expected) for arm in arms)
    return tree.If(test, then, *otherwise)


def _loop_body(state: State, node: Syntax, expected: Type) -> tree.Node:
    state.unify(node, UNIT, expected)
    return tree.Block([state.expression(part, state.fresh()) for part in state.children(state.children(node)[-1])])


def _while_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    return tree.Loop(state.expression(state.field(node, "condition"), BOOL), _loop_body(state, node, expected))


def _for_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    first, last = (state.expression(state.field(node, name), INT) for name in ("from", "to"))
    name = state.text(state.field(node, "name"))
    step = -1 if state.of_type(node, "downto") else 1
    state.add({("value", name): Binding(name, INT)})
    counter, end = tree.temporary(), tree.temporary()
    loop = tree.Loop(
        tree.Prim(primitives.PRIMITIVES["le" if step > 0 else "ge"], [tree.Name(counter), tree.Name(end)]),
        tree.Block([tree.Let(name, tree.Name(counter)), _loop_body(state, node, expected)]),
        tree.Assign(counter, tree.Prim(primitives.PRIMITIVES["add"], [tree.Name(counter), tree.Literal(step)])),
    )
    return tree.Block([tree.Let(counter, first), tree.Let(end, last), loop])


def _assert_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    condition = state.field(node, "expression")
    failure = raise_located(state, "Assert_failure", node)
    if state.text(state.unwrapped(condition)) == "false":
        return failure
    state.unify(node, UNIT, expected)
    return tree.If(state.expression(condition, BOOL), tree.Literal(None), failure)


def _refutation_case(state: State, node: Syntax, expected: Type) -> tree.Node:
    return raise_located(state, "Match_failure", node)


def _lazy_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    def thunk(type_: Type) -> tree.Node:
        result = state.fresh()
        unification.unify(type_, unification.arrow(UNIT, result))
        return tree.Function("", [tree.Param("_")], state.expression(state.children(node)[0], result))

    return apply(
        state, node, state.output.prelude["Lazy"].names()["value", "from_fun"], [Argument("", thunk)], expected
    )


def _local_open_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    path, *inner = state.children(node)
    open_module(state, path)
    return state.expression(inner[0], expected) if inner else tree.Literal(None)


def _tuple_items(state: State, node: Syntax, expected: Type) -> list[tree.Node]:
    parts = state.children(node)
    items = [state.fresh() for _ in parts]
    state.unify(node, predefined.TUPLE(*items), expected)
    return list(map(state.expression, parts, items))


def _tuple_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    return right_to_left(_tuple_items(state, node, expected), partial(tree.Prim, aggregates.make_tuple))


def _list_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    kind = predefined.ARRAY if node.type == "array_expression" else predefined.LIST
    item = state.fresh()
    state.unify(node, kind(item), expected)
    make = partial(primitives.make_list, keeps_texts=state.output.embeds)
    items = right_to_left([state.expression(part, item) for part in state.children(node)], partial(tree.Prim, make))
    return tree.Prim(objects.new, [items]) if kind is predefined.ARRAY else items


def _cons_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    item = state.fresh()
    state.unify(node, predefined.LIST(item), expected)
    operands = list(map(state.expression, state.children(node), (item, expected)))
    return right_to_left(operands, partial(tree.Prim, lists.prepend))


def _construction(state: State, node: Syntax, expected: Type, argument: Syntax | None = None) -> tree.Node:
    if node.type == "tag":
        state.unify(node, predefined.TAGGED, expected)
        case = tag_case(state.text(node), argument is not None)
        return primitives.construct(case, [state.expression(argument, state.fresh())] if argument else [])
    constructor, types = find_constructor(state, node, expected)
    payload = list(map(state.expression, payload_parts(state, node, argument, len(types)), types))

    def build(parts: list[tree.Node]) -> tree.Node:
        if constructor.boxed:
            name = f"{constructor.owner.name}.{constructor.case.name}"
            parts = [tree.with_key(objects.box, tree.Prim(aggregates.make_tuple, parts), name)]
        return primitives.construct(constructor.case, parts)

    return right_to_left(payload, build)


def _record_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    parts, source = state.of_type(node, "field_expression"), node.child_by_field_name("record")
    paths = [state.children(part)[0] for part in parts]
    old, found = tree.temporary(), state.fresh()
    before = []
    if source:  # `{ source with ... }`
        before.append(tree.Let(old, state.expression(source, found)))
        known = unification.head_of(found)
        if known and known.fields:
            unification.unify(state.instance(known), expected)
    whole = find_record(state, paths, expected, complete=source is None)
    declaration, given = whole.head, {}
    for part, path in zip(parts, paths, strict=True):
        name = state.name(path)
        type_ = unification.inside(whole, declaration.fields[name])
        apply_annotation(state, part, type_)
        if body := part.child_by_field_name("body"):
            given[name] = state.expression(body, type_)
        else:
            given[name] = translate_name(state, state.children(path)[-1], type_)
    if source:
        original = state.instance(declaration)
        state.unify(source, found, original)
        for name in declaration.fields.keys() - given.keys():
            state.unify(source, *(unification.inside(side, declaration.fields[name]) for side in (original, whole)))
    fields = [given.get(name) or tree.with_key(records.get_field, tree.Name(old), name) for name in declaration.fields]
    make = partial(records.make, declaration=declaration)
    return tree.Block([*before, right_to_left(fields, partial(tree.Prim, make))])


def _select_field(state: State, node: Syntax) -> tuple[tree.Node, str, Type, bool]:
    """For `record.name`: the record, the name, the field's type, and whether the record is mutable."""
    found = state.fresh()
    record = state.expression(state.field(node, "record"), found)
    path = state.field(node, "field")
    whole, name = find_record(state, [path], found), state.name(path)
    return record, name, unification.inside(whole, whole.head.fields[name]), whole.head.mutable


def _field_get_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    record, name, type_, _ = _select_field(state, node)
    state.unify(node, type_, expected)
    return tree.with_key(records.get_field, record, name)


def _array_get_expression(state: State, node: Syntax, expected: Type, *value: Syntax) -> tree.Node:
    """`a.(i)` is `Array.get a i`, and `a.(i) <- v` is `Array.set a i v`."""
    parts = state.children(node)
    if len(parts) != 2:
        raise state.unsupported(node, "a user-defined indexing operator")
    module = "Bytes" if value and node.type == "string_get_expression" else _SEQUENCES[node.type]
    name = "set" if value else "get"
    if (binding := state.names["module", module].names().get(("value", name))) is None:
        raise CompileError(f"unknown name '{module}.{name}'", state.location(node))
    return apply(state, node, binding, [translate_argument(state, part) for part in (*parts, *value)], expected)


def _set_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    target, value = state.children(node)
    if target.type in _SEQUENCES:
        return _array_get_expression(state, target, expected, value)
    if target.type != "field_get_expression":
        raise state.unsupported(target, "assigning to this")
    record, name, type_, mutable = _select_field(state, target)
    if not mutable:
        raise state.unsupported(target, f"assigning to the field '{name}'", "it is not mutable")
    state.unify(node, UNIT, expected)
    kind = tree.Prim if isinstance(record, NewObject) else Write
    operands = [record, state.expression(value, type_)]
    return right_to_left(operands, partial(kind, partial(records.set_field, name=name)))


def _match_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    syntax, type_ = state.field(node, "expression"), state.fresh()
    cases = [(case, state.field(case, "pattern")) for case in state.of_type(node, "match_case")]
    if state.unwrapped(syntax).type == "tuple_expression":  # never built, and evaluated from the left
        subject: tree.Node = tree.Prim(aggregates.make_tuple, _tuple_items(state, state.unwrapped(syntax), type_))
    else:
        subject = state.expression(syntax, type_)
    clauses, handlers = [], []
    for case, pattern in cases:
        if (inner := state.unwrapped(pattern)).type == "exception_pattern":
            handlers.append(translate_clause(state, case, state.children(inner)[0], predefined.EXN, expected))
        else:
            clauses.append(translate_clause(state, case, pattern, type_, expected))
    if not handlers:
        return build_match(state, node, subject, clauses)
    return _handle(subject, handlers, lambda value: build_match(state, node, value, clauses))


def _try_expression(state: State, node: Syntax, expected: Type) -> tree.Node:
    body = state.expression(state.field(node, "expression"), expected)
    cases = state.of_type(node, "match_case")
    handlers = [translate_clause(state, case, state.field(case, "pattern"), predefined.EXN, expected) for case in cases]
    return _handle(body, handlers)


def _handle(
    body: tree.Node, clauses: Sequence[Clause], then: Callable[[tree.Node], tree.Node] = lambda value: value
) -> tree.Node:
    names = [name for clause in clauses for name in _caught_by(clause.pattern)]
    return handle(body, clauses, names, primitives.throw, then)


def _caught_by(pattern: Pattern) -> list[str | None]:
    """The exceptions that a pattern may match. None stands for all."""
    if isinstance(pattern, patterns.Bind):
        return _caught_by(pattern.pattern)
    if isinstance(pattern, patterns.Either):
        return _caught_by(pattern.a) + _caught_by(pattern.b)
    return [str(pattern.constructor) if isinstance(pattern, Constructed) else None]


RULES: dict[str, Rule] = {
    "number": translate_constant,
    "character": translate_constant,
    "boolean": translate_constant,
    "unit": translate_constant,
    "string": _string,
    "quoted_string": _string,
    "parenthesized_expression": _parenthesized_expression,
    "typed_expression": _parenthesized_expression,
    "application_expression": _application_expression,
    "infix_expression": _infix_expression,
    "prefix_expression": _prefix_expression,
    "sign_expression": _sign_expression,
    "sequence_expression": _sequence_expression,
    "if_expression": _if_expression,
    "while_expression": _while_expression,
    "for_expression": _for_expression,
    "assert_expression": _assert_expression,
    "refutation_case": _refutation_case,
    "lazy_expression": _lazy_expression,
    "local_open_expression": _local_open_expression,
    "tuple_expression": _tuple_expression,
    "list_expression": _list_expression,
    "empty_list": _list_expression,
    "array_expression": _list_expression,
    "cons_expression": _cons_expression,
    "constructor_path": _construction,
    "tag": _construction,
    "record_expression": _record_expression,
    "field_get_expression": _field_get_expression,
    "array_get_expression": _array_get_expression,
    "string_get_expression": _array_get_expression,
    "set_expression": _set_expression,
    "match_expression": _match_expression,
    "try_expression": _try_expression,
}
