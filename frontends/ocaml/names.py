"""Finding what a path names."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sutra.frontends.ocaml.environment import Binding, Module, Names
from sutra.frontends.ocaml.state import State
from sutra.plugin import CompileError, did_you_mean, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import Applied, Constructor, Type


def _names_for(state: State, path: Syntax) -> Names:
    """The names among which the last part of `path` is looked for."""
    parts = state.children(path) if path.type.endswith("_path") else []
    return find_module(state, parts[0]).names() if len(parts) > 1 else state.names


def find_module(state: State, path: Syntax) -> Module:
    module: Module | None = _names_for(state, path).get(("module", state.name(path)))
    if module is None:
        raise state.unsupported(path, f"the module '{state.text(path)}'")
    return module


def look_up(state: State, namespace: str, path: Syntax) -> Any:
    scope, name = _names_for(state, path), state.name(path)
    if (namespace, name) in scope:
        return scope[namespace, name]
    if scope is not state.names and find_module(state, state.children(path)[0]).in_library:
        raise state.unsupported(path, f"'{state.text(path)}'")
    hint = did_you_mean(name, [known for space, known in scope if space == namespace])
    what = "name" if namespace == "value" else namespace
    raise CompileError(f"unknown {what} '{name}'{hint}", state.location(path))


def find_constructor(state: State, path: Syntax, expected: Type) -> tuple[Constructor, list[Type]]:
    """The constructor that `path` means where `expected` is wanted, and the types of its payload."""
    known = unification.head_of(expected)
    found = (known and known.constructors.get(state.name(path))) or look_up(state, "constructor", path)
    whole = state.instance(found.owner)
    state.unify(path, whole, expected)
    return found, [unification.inside(whole, part) for part in found.payload]


def find_record(state: State, paths: Sequence[Syntax], expected: Type, complete: bool = False) -> Applied:
    """The record type that has the fields `paths`: the one expected, or else the latest."""
    names, known = {state.name(path) for path in paths}, unification.head_of(expected)
    first = max(paths, key=lambda path: len(state.children(path)))
    candidates = [known] if known and known.fields else look_up(state, "field", first)
    fitting = [c for c in candidates if (names == set(c.fields) if complete else names <= set(c.fields))]
    if not fitting:
        fields = set(candidates[0].fields)
        problem = f"has no field '{min(names - fields)}'" if names - fields else "needs all of its fields"
        raise CompileError(f"the record type {candidates[0].name} {problem}", state.location(first))
    whole = state.instance(fitting[0])
    state.unify(first, whole, expected)
    return whole


def open_module(state: State, path: Syntax) -> None:
    names: Names = find_module(state, path).names()
    hidden = {key for key, value in names.items() if isinstance(value, Binding) and value.is_recent}
    state.add({key: value for key, value in names.items() if key not in hidden or key not in state.names})
