"""Patterns, each of which gives its core form once the types are known."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from sutra.frontends.haskell import demand, primitives, streams, types
from sutra.frontends.haskell.annotations import translate_type
from sutra.frontends.haskell.constants import translate_literal
from sutra.frontends.haskell.model import Binding, Site
from sutra.frontends.haskell.names import call_prelude, declare, look_up
from sutra.frontends.haskell.operators import flatten_chain, infix_operator
from sutra.frontends.haskell.state import State
from sutra.plugin import CompileError, patterns, precedence, tree, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import Type

Matcher: TypeAlias = Callable[[Site], patterns.Pattern]
_Part: TypeAlias = Callable[[Type], Matcher]


def anything(site: Site) -> patterns.Pattern:
    return patterns.ANYTHING


def _wildcard(type_: Type) -> Matcher:
    return anything


def _demanding(pattern: patterns.Pattern) -> patterns.Pattern:
    """Reads its subject even if it neither tests nor names anything."""
    return patterns.Bind(tree.temporary(), pattern)


def translate_pattern(state: State, node: Syntax, type_: Type) -> Matcher:
    """Its variables are added to the innermost scope."""
    parts = state.children(node)
    match node.type:
        case "wildcard":
            return anything
        case "variable" | "as":
            name = declare(state, state.text(parts[0] if parts else node), type_)
            inner = translate_pattern(state, parts[1], type_) if parts else anything
            return lambda site: patterns.Bind(name, inner(site))
        case "parens":
            return translate_pattern(state, parts[0], type_)
        case "strict":
            inner = translate_pattern(state, parts[0], type_)
            return lambda site: _demanding(inner(site))
        case "signature":
            variables: dict[str, Type] = {}
            chosen: dict[Type, Type] = {}
            declared = translate_type(state, parts[1], variables)
            state.unify(node, unification.instantiate(declared, state.level, chosen), type_)
            state.scope.update({("variable", name): chosen[each] for name, each in variables.items()})
            return translate_pattern(state, parts[0], type_)
        case "literal" | "negation":
            value = translate_literal(state, parts[0], -1 if node.type == "negation" else 1)
            state.unify(node, value.type, type_)
            equals = call_prelude(state, "==", node, value)
            return lambda site: patterns.Satisfies(lambda subject: equals.code(site, [subject]))
        case "tuple" | "unit":
            kinds = [state.fresh() for _ in parts]
            state.unify(node, types.tuple_type(kinds), type_)
            items = [translate_pattern(state, part, kind) for part, kind in zip(parts, kinds, strict=True)]
            return lambda site: _demanding(patterns.TupleOf([item(site) for item in items]))
        case "list":
            element = state.fresh()
            state.unify(node, types.applied(types.LIST, element), type_)
            items = [translate_pattern(state, part, element) for part in parts]
            return lambda site: streams.ListOf([item(site) for item in items])
        case "infix":
            chain: list[_Part | precedence.Operator[_Part]] = [
                partial(translate_pattern, state, part)
                if kind == "operand"
                else infix_operator(state, part, _infix_pattern(state, part))
                for kind, part in flatten_chain(state, node)
            ]
            return precedence.regroup(chain)(type_)
        case "apply" | "constructor" | "qualified":
            arguments: list[_Part] = []
            while node.type == "apply":
                node, argument = state.children(node)
                arguments.insert(0, partial(translate_pattern, state, argument))
            return _constructor_pattern(state, node, arguments, type_)
        case "record":
            return _constructor_pattern(state, parts[0], _field_patterns(state, parts[0], parts[1:]), type_)
    raise state.unsupported(node, "a lazy pattern" if node.type == "irrefutable" else None)


def _infix_pattern(state: State, node: Syntax) -> Callable[[_Part, _Part], _Part]:
    return lambda left, right: partial(_constructor_pattern, state, node, [left, right])


def _field_patterns(state: State, constructor: Syntax, written: Sequence[Syntax]) -> list[_Part]:
    def pun(name: str, type_: Type) -> Matcher:
        local = declare(state, name, type_)
        return lambda _: patterns.Bind(local)

    binding: Binding = look_up(state, "value", constructor)
    names = binding.fields
    has_rest = any(state.text(field) == ".." for field in written)
    found: dict[str, _Part] = {name: partial(pun, name) if has_rest else _wildcard for name in names}
    for field in written:
        if state.text(field) != "..":
            label, *inner = state.children(field)
            if (name := state.name(label)) not in names:
                raise CompileError(f"{state.text(constructor)} has no field '{name}'", state.location(label))
            found[name] = partial(translate_pattern, state, inner[0]) if inner else partial(pun, name)
    if not found and binding.constructor:  # `C {}` matches a constructor that has no named fields too
        return [_wildcard for _ in binding.constructor.payload]
    return list(found.values())


def _constructor_pattern(state: State, node: Syntax, arguments: Sequence[_Part], type_: Type) -> Matcher:
    binding: Binding = look_up(state, "value", node)
    parameters, result = unification.parameters_of(unification.instantiate(binding.type, state.level, {}))
    if not binding.constructor and binding.name not in (":", "True", "False"):
        raise state.unsupported(node, f"matching on '{binding.name}'")
    if len(parameters) != len(arguments):
        message = f"'{binding.name}' has {len(parameters)} fields, but the pattern has {len(arguments)}"
        raise CompileError(message, state.location(node))
    state.unify(node, result, type_)
    items = [argument(parameter) for argument, (_, parameter) in zip(arguments, parameters, strict=True)]

    def make(site: Site) -> patterns.Pattern:
        inner = [item(site) for item in items]
        if binding.constructor:
            whole = primitives.constructor_pattern(binding.constructor, inner)
            return patterns.View(demand.eager, whole) if binding.is_newtype else _demanding(whole)
        if binding.name == ":":
            return streams.ListOf(inner[:1], inner[1])
        return patterns.equal_to(tree.Literal(binding.name == "True"))

    return make
