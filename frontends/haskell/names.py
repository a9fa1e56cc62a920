"""Declaring names, looking them up, and using what they stand for."""

from __future__ import annotations

from typing import Any

from sutra.frontends.haskell import types
from sutra.frontends.haskell.model import Arguments, Binding, Site, Term, call
from sutra.frontends.haskell.monomorphise import no_instance, reference
from sutra.frontends.haskell.state import State
from sutra.frontends.haskell.types import Ground
from sutra.plugin import CompileError, did_you_mean, tree, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import Type, Variable, arrow


def look_up(state: State, namespace: str, node: Syntax) -> Any:
    name = state.name(node)
    if (namespace, name) in state.scope:
        return state.scope[namespace, name]
    if state.missing:
        raise state.unsupported(node, f"'{name}', which may come from {' or '.join(state.missing)},")
    if name[0].isupper() and "." in name:
        raise state.unsupported(node, f"'{name}'")
    hint = did_you_mean(name, [known for space, known in state.scope if space == namespace])
    raise CompileError(f"'{name}' is not defined, or is not supported{hint}", state.location(node))


def use(state: State, binding: Binding, node: Syntax) -> Term:
    chosen: dict[Type, Type] = {}
    type_, location = unification.instantiate(binding.type, state.level, chosen), state.place(node)
    doubles = [
        (min(found), new)
        for old, new in chosen.items()
        if isinstance(old, Variable) and (found := old.classes & types.ONLY_DOUBLE)
    ]

    def code(site: Site, arguments: Arguments) -> tree.Node:
        try:
            for class_, subject in doubles:
                if site.ground(subject) != Ground(types.DOUBLE):
                    raise no_instance(class_, site.ground(subject))
            result = site.output.use(site, binding, site.ground(type_), arguments)
        except CompileError as error:
            result = tree.Invalid(error.located(location))
        result.location = result.location or location
        return result

    return Term(type_, code)


def call_prelude(state: State, name: str, node: Syntax, *arguments: Term) -> Term:
    """The Prelude's `name`, whatever the program calls by it, applied to `arguments`."""
    return apply(state, node, use(state, state.output.prelude["value", name], node), *arguments)


def apply(state: State, node: Syntax, function: Term, *arguments: Term) -> Term:
    result = function.type
    for argument in arguments:
        callee, parameter, result = result, state.fresh(), state.fresh()
        state.unify(node, callee, arrow(parameter, result))
        state.unify(node, argument.type, parameter)
    return Term(result, lambda site, more: function.code(site, [*(each(site) for each in arguments), *more]))


def variable(name: str, type_: Type) -> Binding:
    def emit(site: Site, ground: Ground, arguments: Arguments) -> tree.Node:
        return call(reference(name, ground, site), arguments)

    return Binding(name, lambda: type_, emit)


def declare(state: State, name: str, type_: Type, known_as: str | None = None) -> str:
    binding = state.scope["value", name] = variable(known_as or state.unique(name), type_)
    return binding.name
