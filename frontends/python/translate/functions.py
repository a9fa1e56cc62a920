"""Functions and lambdas: their parameters, defaults and local variables."""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Mapping, Sequence

from sutra.frontends.python.model import Class, Function
from sutra.frontends.python.semantics import calls
from sutra.frontends.python.semantics.values import MISSING
from sutra.frontends.python.translate import names
from sutra.frontends.python.translate.annotations import host_type
from sutra.frontends.python.translate.liveness import Liveness, surely_assigned
from sutra.frontends.python.translate.loops import mention_methods
from sutra.frontends.python.translate.state import Routine, Scope, State, none, prim
from sutra.frontends.python.translate.targets import held
from sutra.plugin import lists, tree
from sutra.plugin.dynamic import kinds

Defaults = Mapping[str, tree.Node]
_WITHOUT_EFFECT = {"sutra.jit", "abc.abstractmethod", "typing.final", "typing.override", "functools.wraps"}


def written_defaults(node: names.Definition) -> dict[str, ast.expr]:
    given = node.args
    pairs = [*zip(reversed([*given.posonlyargs, *given.args]), reversed(given.defaults), strict=False)][::-1]
    return {p.arg: value for p, value in (*pairs, *zip(given.kwonlyargs, given.kw_defaults, strict=True)) if value}


def defaults_of(state: State, node: names.Definition, into: list[tree.Node]) -> Defaults:
    """Those that are not plain constants are evaluated now, `into` variables."""

    def default(value: ast.expr) -> tree.Node:
        is_plain = all(isinstance(part, ast.Constant | ast.UnaryOp | ast.unaryop) for part in ast.walk(value))
        return state.expression(value) if is_plain or state.module.in_library else held(state.expression(value), into)

    return {name: default(value) for name, value in written_defaults(node).items()}


def declared_once(body: Sequence[ast.stmt], liveness: Liveness, elsewhere: set[str]) -> set[str]:
    """The variables whose one assignment is a statement of `body` itself, and comes before every use."""
    counts = Counter(names.bound(body))
    direct = {name for node in body for name in surely_assigned(node) if counts[name] == 1}
    return direct - liveness.at_entry - elsewhere


def assigned_from_inside(body: Sequence[ast.stmt], kind: type[ast.Global | ast.Nonlocal]) -> set[str]:
    return {name for top in body for node in ast.walk(top) if isinstance(node, kind) for name in node.names}


def translate_function(
    outer: State, node: names.Definition, name: str, defaults: Defaults, owner: Class | None = None
) -> Function:
    params, body = names.parameters(node), names.body_of(node)
    param_names, liveness = [param.arg for param in params], Liveness(body)
    scope = Scope(outer.scope, {each: each for each in names.local_names(node)})
    scope.globals = names.declared(body, ast.Global)
    scope.unsure = liveness.at_entry.intersection(scope.symbols).difference(param_names)
    scope.shared = assigned_from_inside(body, ast.Nonlocal)
    scope.once = declared_once(body, liveness, {*param_names, *scope.shared})
    receiver = param_names[0] if owner and params else outer.routine.receiver
    routine = Routine(name, owner or outer.routine.owner, receiver, liveness.per_tick)
    state = State(outer.world, outer.module, scope, routine)

    made = mention_methods(state)
    for each, default in defaults.items():
        given = prim(kinds.without, tree.Name(each), name=f":{MISSING}")
        made.append(tree.Let(each, tree.If(prim(kinds.is_atom, tree.Name(each), name=MISSING), default, given)))
    variables = [each for each in scope.symbols if each not in param_names and each not in scope.once]
    made += [state.declaration(each, each in scope.unsure) for each in variables]
    if refused := _refused(state, node, scope):
        made.append(refused)
    whole = tree.Block([*made, *state.statements(body), none()])

    types = [
        None if p is node.args.vararg or outer.module.in_library else host_type(outer, p.annotation) for p in params
    ]
    return Function(
        name,
        [tree.Param(each, type_) for each, type_ in zip(param_names, types, strict=True)],
        whole,
        positional=len(node.args.posonlyargs) + len(node.args.args),
        positional_only=len(node.args.posonlyargs),
        has_rest=node.args.vararg is not None,
        optional=frozenset(defaults),
        location=None if outer.module.in_library else outer.location(node),
    )


def _refused(state: State, node: names.Definition, scope: Scope) -> tree.Node | None:
    if node.args.kwarg:
        return tree.Invalid(state.unsupported(node.args.kwarg, f"'**{node.args.kwarg.arg}'"))
    for inner in names.own_nodes(names.body_of(node)):
        if isinstance(inner, ast.Yield | ast.YieldFrom):
            return tree.Invalid(state.unsupported(inner, "'yield'", "return a list, or a generator expression"))
        if isinstance(inner, ast.Global) and scope.parent:
            outer = State(state.world, state.module, scope.parent)
            if hidden := [name for name in inner.names if outer.scope_of(name)]:
                return tree.Invalid(state.unsupported(inner, f"a global '{hidden[0]}' behind a variable of that name"))
    return None


def decorators(state: State, node: ast.FunctionDef) -> list[ast.expr]:
    """Those that do something."""
    named = ((each, each.func if isinstance(each, ast.Call) else each) for each in node.decorator_list)
    return [each for each, name in named if state.path(name) not in _WITHOUT_EFFECT]


def decorated(state: State, node: ast.FunctionDef, function: tree.Node) -> tree.Node:
    for decorator in reversed(decorators(state, node)):
        function = prim(calls.call, state.expression(decorator), prim(lists.make_items, function))
    return function


def lambda_(state: State, node: ast.Lambda) -> tree.Node:
    made: list[tree.Node] = []
    function = translate_function(state, node, "lambda", defaults_of(state, node, made))
    return tree.Block([*made, function])


def definition(state: State, node: ast.FunctionDef) -> list[tree.Node]:
    made: list[tree.Node] = []
    function = translate_function(state, node, node.name, defaults_of(state, node, made))
    return [*made, state.assign(node, node.name, decorated(state, node, function))]
