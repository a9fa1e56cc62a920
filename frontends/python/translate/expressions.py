"""Expressions."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sutra.frontends.python.semantics import (
    calls,
    comparing,
    core,
    formatting,
    iteration,
    mappings,
    operators,
    sequences,
    values,
)
from sutra.frontends.python.translate import functions, loops, names
from sutra.frontends.python.translate.loops import condition, iterable
from sutra.frontends.python.translate.state import State, atom, none, prim
from sutra.frontends.python.translate.targets import ends_of, held, send
from sutra.plugin import Context, Value, lists, tree
from sutra.plugin.dynamic import boxes, kinds

OPERATORS: Mapping[type[ast.operator], str] = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.MatMult: "matmul",
    ast.Div: "truediv",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.Pow: "pow",
    ast.LShift: "lshift",
    ast.RShift: "rshift",
    ast.BitAnd: "and",
    ast.BitOr: "or",
    ast.BitXor: "xor",
}
_UNARY: Mapping[type[ast.unaryop], str] = {ast.USub: "neg", ast.UAdd: "pos", ast.Invert: "invert"}
_ORDERS: Mapping[type[ast.cmpop], str] = {ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"}
_TESTS: Mapping[type[ast.cmpop], Callable[..., Value]] = {
    ast.Eq: comparing.equal,
    ast.NotEq: comparing.unequal,
    **dict.fromkeys((ast.Is, ast.IsNot), comparing.identical),
    **dict.fromkeys((ast.In, ast.NotIn), sequences.contains),
}
_IN_ANY_ORDER = {
    f"builtins.{name}" for name in ["all", "any", "frozenset", "len", "max", "min", "set", "sorted", "sum"]
}


def literal(state: State, node: ast.AST, value: object) -> tree.Node:
    if value is None or value is Ellipsis:
        return none() if value is None else atom(values.ELLIPSIS)
    if not isinstance(value, int | float | str):
        raise state.unsupported(node, f"a value of type '{type(value).__name__}'")
    if isinstance(value, int) and not -(2**63) <= value < 2**63:
        raise state.unsupported(node, "an int of more than 64 bits")
    return tree.Literal(value)


def negated(test: tree.Node) -> tree.Node:
    return prim(Context.negate, test)


def _unary(state: State, node: ast.UnaryOp) -> tree.Node:
    match node:
        case ast.UnaryOp(op=ast.Not()):
            return negated(condition(state, node.operand))
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int(number))):
            return literal(state, node, -number)
    return prim(operators.unary, state.expression(node.operand), name=_UNARY[type(node.op)])


def _binary(state: State, node: ast.BinOp) -> tree.Node:
    return prim(
        operators.binary, state.expression(node.left), state.expression(node.right), name=OPERATORS[type(node.op)]
    )


def _either(state: State, node: ast.BoolOp) -> tree.Node:
    result = state.expression(node.values[-1])
    for operand in reversed(node.values[:-1]):
        made: list[tree.Node] = []
        first = held(state.expression(operand), made)
        arms = (result, first) if isinstance(node.op, ast.And) else (prim(kinds.without_nil, first), result)
        result = tree.Block([*made, tree.If(prim(comparing.truth, first), *arms)])
    return result


def _compared(operator: ast.cmpop, a: tree.Node, b: tree.Node) -> tree.Node:
    if type(operator) in _ORDERS:
        return prim(comparing.order, a, b, predicate=_ORDERS[type(operator)])
    test = prim(_TESTS[type(operator)], a, b)
    return negated(test) if isinstance(operator, ast.IsNot | ast.NotIn) else test


def _compare(state: State, node: ast.Compare) -> tree.Node:
    def chain(left: tree.Node, links: Sequence[tuple[ast.cmpop, ast.expr]]) -> tree.Node:
        (operator, operand), *rest = links
        if not rest:
            return _compared(operator, left, state.expression(operand))
        made: list[tree.Node] = []
        left, right = held(left, made), held(state.expression(operand), made)
        holds = prim(comparing.truth, _compared(operator, left, right))
        return tree.Block([*made, tree.If(holds, chain(right, rest), tree.Literal(False))])

    return chain(state.expression(node.left), list(zip(node.ops, node.comparators, strict=True)))


def _named(state: State, node: ast.NamedExpr) -> tree.Node:
    made: list[tree.Node] = []
    value = held(state.expression(node.value), made)
    return tree.Block([*made, state.assign(node, node.target.id, value), value])


def _items(state: State, nodes: Sequence[ast.expr]) -> tree.Node:
    """The core list of a display's items, or of a call's arguments."""
    starred = tuple(isinstance(node, ast.Starred) for node in nodes)
    pieces = [
        prim(iteration.collected, iterable(state, node.value))
        if isinstance(node, ast.Starred)
        else state.expression(node)
        for node in nodes
    ]
    return prim(iteration.joined, *pieces, starred=starred) if any(starred) else prim(lists.make_items, *pieces)


def _tuple(state: State, node: ast.Tuple) -> tree.Node:
    made = prim(values.new_tuple, _items(state, node.elts))
    return made if state.module.in_library else prim(boxes.made, made)


def _set(state: State, node: ast.Set) -> tree.Node:
    if any(isinstance(each, ast.Starred) for each in node.elts):
        return tree.Prim(
            lambda context, items: calls.prelude(context, "set.__new__", items), [_items(state, node.elts)]
        )
    entries = [part for each in node.elts for part in (state.expression(each), tree.Literal(0))]
    return prim(mappings.of_entries, *entries, kind=values.SET)


def _dict(state: State, node: ast.Dict) -> tree.Node:
    pairs = [
        (key and state.expression(key), state.expression(value))
        for key, value in zip(node.keys, node.values, strict=True)
    ]
    if None not in node.keys:
        return prim(mappings.of_entries, *(part for pair in pairs for part in pair if part), kind=values.DICT)
    made: list[tree.Node] = []
    table = held(prim(mappings.empty, kind=values.DICT), made)
    made += [prim(mappings.put, table, key, value) if key else send(table, "update", value) for key, value in pairs]
    return tree.Block([*made, table])


def _subscript(state: State, node: ast.Subscript) -> tree.Node:
    if isinstance(node.slice, ast.Slice):
        return prim(sequences.get_slice, state.expression(node.value), *ends_of(state, node.slice))
    return prim(sequences.get, state.expression(node.value), state.expression(node.slice))


def _is_super(state: State, node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and state.path(node.func) == "builtins.super"


def _attribute(state: State, node: ast.Attribute) -> tree.Node:
    if _is_super(state, node.value):
        owner, receiver = state.routine.owner, state.routine.receiver
        if (
            owner is None
            or receiver is None
            or ast.unparse(node.value) not in ("super()", f"super({owner.name}, {receiver})")
        ):
            raise state.unsupported(node, "'super' outside a method, or for another class")
        return prim(calls.inherited, tree.Name(receiver), class_=owner, name=node.attr)
    if binding := state.resolved(node):
        return state.read(node, binding)
    return prim(calls.get, state.expression(node.value), name=state.mangled(node.attr))


def _consumed(state: State, node: ast.Call, path: str) -> tree.Node | None:
    """A builtin whose one argument is a generator expression, as a plain loop."""
    match path.removeprefix("builtins."), node.args, node.keywords:
        case "sum", [ast.GeneratorExp() as items], []:
            return loops.summed(state, items)
        case "any" | "all" as name, [ast.GeneratorExp() as items], []:
            return loops.searched(state, items, name == "any")
        case "min" | "max" as name, [ast.GeneratorExp() as items], []:
            return loops.extreme(state, items, name)
    return None


def _arguments(state: State, node: ast.Call, path: str) -> tree.Node:
    is_consumer = path.removeprefix("builtins.") in names.CONSUMERS or (not path and names.callee_name(node) == "join")
    if len(node.args) != 1 or isinstance(only := node.args[0], ast.Starred) or not is_consumer:
        return _items(state, node.args)
    in_any_order = path in _IN_ANY_ORDER and all(keyword.arg != "key" for keyword in node.keywords)
    if isinstance(only, ast.GeneratorExp):
        return prim(lists.make_items, prim(values.new_list, loops.listed(state, only, in_any_order)))
    return prim(lists.make_items, iterable(state, only, in_any_order) if path else state.expression(only))


def _call(state: State, node: ast.Call) -> tree.Node:
    path = state.path(node.func)
    if path.startswith("core.") and (state.module.in_library or state.module.place):
        return prim(core.PRIMITIVES[path.removeprefix("core.")], *map(state.expression, node.args))
    if path == "builtins.hash" and not (state.module.in_library or state.routine.name.endswith(".__hash__")):
        raise state.unsupported(node, "'hash' outside a '__hash__'", "its values would not be CPython's")
    if loop := _consumed(state, node, path):
        return loop
    keywords = [keyword.arg for keyword in node.keywords if keyword.arg]
    if len(keywords) < len(node.keywords):
        raise state.unsupported(node, "'**' in a call")
    given = [_arguments(state, node, path), *(state.expression(keyword.value) for keyword in node.keywords)]
    match node.func:
        case ast.Attribute(value=owner, attr=name) if state.binding(node.func) is None and not _is_super(state, owner):
            return prim(calls.send, state.expression(owner), *given, name=state.mangled(name), keywords=keywords)
    return prim(calls.call_written, state.expression(node.func), *given, keywords=keywords)


def _field(state: State, node: ast.FormattedValue) -> tree.Node:
    parts = node.format_spec.values if isinstance(node.format_spec, ast.JoinedStr) else []
    template = "".join(str(part.value) if isinstance(part, ast.Constant) else formatting.WIDTH for part in parts)
    computed = [state.expression(part.value) for part in parts if isinstance(part, ast.FormattedValue)]
    conversion = None if node.conversion < 0 else chr(node.conversion)

    def write(context: Context, value: Value, *pieces: Value) -> Value:
        specification, widths = template, []
        for piece in pieces:  # A constant may be any part of it, and anything else only the width.
            is_known = piece.constant is not None
            specification = specification.replace(formatting.WIDTH, str(piece.constant) if is_known else "\1", 1)
            widths += [] if is_known else [piece]
        specification = specification.replace("\1", formatting.WIDTH)
        return formatting.formatted(
            context, formatting.converted(context, value, conversion), specification, *widths[:1]
        )

    return tree.Prim(write, [state.expression(node.value), *computed])


def _interpolated(state: State, node: ast.JoinedStr) -> tree.Node:
    return prim(formatting.concatenated, *map(state.expression, node.values))


TRANSLATORS: Mapping[type[ast.AST], Callable[[State, Any], tree.Node]] = {
    ast.Constant: lambda state, node: literal(state, node, node.value),
    ast.Name: State.variable,
    ast.UnaryOp: _unary,
    ast.BinOp: _binary,
    ast.BoolOp: _either,
    ast.Compare: _compare,
    ast.IfExp: lambda state, node: tree.If(
        condition(state, node.test), *map(state.expression, (node.body, node.orelse))
    ),
    ast.NamedExpr: _named,
    ast.List: lambda state, node: prim(values.new_list, _items(state, node.elts)),
    ast.Tuple: _tuple,
    ast.Set: _set,
    ast.Dict: _dict,
    ast.Subscript: _subscript,
    ast.Attribute: _attribute,
    ast.Call: _call,
    ast.JoinedStr: _interpolated,
    ast.FormattedValue: _field,
    ast.Lambda: functions.lambda_,
    ast.ListComp: loops.list_comprehension,
    ast.SetComp: loops.table_comprehension,
    ast.DictComp: loops.table_comprehension,
    ast.GeneratorExp: loops.generator_expression,
}
