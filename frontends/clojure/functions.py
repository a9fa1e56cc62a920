"""Functions, which may have several arities, and conditions on their arguments and results."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sutra.frontends.clojure import language
from sutra.frontends.clojure.bindings import apply_hint, repeatable
from sutra.frontends.clojure.names import overloaded, tree_name
from sutra.frontends.clojure.state import Form, State
from sutra.plugin import CompileError
from sutra.plugin.dynamic import matching
from sutra.plugin.grammar import Syntax
from sutra.plugin.tree import Block, Function, If, Let, LetFunctions, Name, Node, Param, Prim


class Arity(NamedTuple):
    params: Syntax
    """The parameter vector."""
    body: Sequence[Syntax]


def read_arities(state: State, forms: Sequence[Syntax]) -> list[Arity]:
    """Of what follows a function's name. One that takes any number of arguments comes last."""
    for index, form in enumerate(forms):
        if form.type == "vec_lit":
            return [Arity(form, forms[index + 1 :])]
    found = [Arity(items[0], items[1:]) for items in map(state.list_items, forms) if items]
    return sorted(found, key=lambda arity: state.is_variadic(arity.params))


def translate_arity(state: State, name: str, arity: Arity) -> Function:
    params, forms = arity
    targets = [param for param in state.items(params) if state.symbol(param) != "&"]
    names = [state.symbol(target) for target in targets]
    names = [n if names.count(n) == 1 and n else f"argument {i + 1}" for i, n in enumerate(names)]
    values: list[Node] = list(map(Name, names))
    if state.is_variadic(params):
        values[-1] = Prim(language.sequence, [values[-1]])
    with state.scope():
        body = repeatable(state, targets, values, lambda: _checked(state, forms))
    return Function(name, list(map(Param, names)), apply_hint(state, params, body), location=state.location(params))


def _checked(state: State, forms: Sequence[Syntax]) -> Node:
    """A function's body, which may start with a map of conditions."""
    if len(forms) < 2 or forms[0].type != "map_lit":
        return state.body(forms)
    conditions = {state.symbol(key): state.items(value) for key, value in state.pairs(forms[0])}
    statements = [translate_assertion(state, test) for test in conditions.get(":pre", [])]
    result = state.body(forms[1:])
    if ":post" not in conditions:
        return Block([*statements, result])
    state.locals |= {"%"}
    statements.append(Let(tree_name("%"), result))
    statements += [translate_assertion(state, test) for test in conditions[":post"]]
    return Block([*statements, Name(tree_name("%"))])


def translate_assertion(state: State, test: Syntax) -> Node:
    failure = matching.fail(f"assertion failed: {' '.join(state.text(test).split())[:60]}")
    return If(matching.truthy(state.translate(test)), matching.nil(), failure, location=state.location(test))


def _closures(state: State, node: Syntax, name: str, forms: Sequence[Form]) -> tuple[list[Function], bool]:
    arities = read_arities(state, [state.part(node, forms, index) for index in range(len(forms))])
    if not arities:
        raise CompileError("the function has no parameter vector", state.location(node))
    return [translate_arity(state, name, arity) for arity in arities], state.is_variadic(arities[-1].params)


def translate_fn(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    if (first := state.part(node, forms, 0)).type != "sym_lit":
        return overloaded(*_closures(state, node, "", forms))
    return _recursive(state, node, [forms], lambda: state.translate(first))


def translate_letfn(state: State, node: Syntax, forms: Sequence[Form]) -> Node:
    definitions = [state.items(each) for each in state.items(state.part(node, forms, 0))]
    return _recursive(state, node, definitions, lambda: state.body(forms[1:]))


def _recursive(state: State, node: Syntax, definitions: Sequence[Sequence[Form]], body: Callable[[], Node]) -> Node:
    """Functions that see each other. Each arity is a function of its own, and each name is made of them."""
    names = [state.symbol(state.part(node, forms, 0)) for forms in definitions]
    group, lets = [], []
    with state.scope(*names):
        for name, forms in zip(names, definitions, strict=True):
            closures, variadic = _closures(state, node, name, forms[1:])
            for index, closure in enumerate(closures):
                closure.name = f"{name} {index}"
            group += closures
            lets.append(Let(name, overloaded([Name(closure.name) for closure in closures], variadic)))
        for closure in group:
            own = {param.name for param in closure.params}
            closure.body = Block([*(let for let in lets if let.name not in own), closure.body])
        return Block([LetFunctions(group), *lets, body()])
