"""An entry for each top-level name, and which top-level code must run before it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from sutra.frontends.ocaml import predefined, primitives
from sutra.frontends.ocaml.environment import Binding, Names, Output
from sutra.frontends.ocaml.host import host_type, receive
from sutra.plugin import CompileError, effects, tree, unification
from sutra.plugin.host import parameter_name


def values_of(names: Names, prefix: str = "") -> Iterator[tuple[str, Binding]]:
    """The program's own values that are in view at its end, by their full names."""
    for (namespace, name), item in names.items():
        if namespace == "value" and not item.in_library and item.pending is None and item.inline is None:
            yield prefix + name, item
        elif namespace == "module" and not item.in_library:
            try:
                inner = item.names()
            except CompileError:
                continue
            yield from values_of(inner, f"{prefix}{name}.")


def is_function(binding: Binding) -> bool:
    return unification.head_of(binding.type) is unification.ARROW


def entry(name: str, binding: Binding) -> tree.Function:
    """The host passes every argument by position, but for `()` and optional ones, which take their defaults."""
    params: list[tree.Param] = []
    arguments: list[tree.Node] = []
    written = iter(binding.parameters)
    for label, type_ in unification.parameters_of(binding.type)[0]:
        param, head = next(written, None) or label or "arg", unification.head_of(type_)
        is_ignored = name == "main" and param == "arg" and head is None  # `let main _ = ...`
        if label.startswith("?"):
            arguments.append(primitives.none())
        elif head is predefined.UNIT.head or is_ignored:
            arguments.append(tree.Literal(None))
        else:
            params.append(tree.Param(parameter_name(param, params), host_type(type_)))
            arguments.append(tree.with_key(receive, tree.Name(params[-1].name), type_))
    body = tree.Call(binding.reference(), arguments) if arguments else binding.reference()
    return tree.Function(name, params, body, location=binding.location)


def changes(output: Output, main: Binding | None) -> dict[str, set[str]]:
    """For each constant that may write to older ones, those."""
    held = {name: unification.declarations_in([type_]) for name, type_ in output.types.items()}
    # These types do not show what state a value hides, or whether using it writes.
    closures = {name for name, named in held.items() if named & {unification.ARROW, predefined.TAGGED.head}}
    mutable = closures | {name for name, named in held.items() if any(each.mutable for each in named)}
    if not mutable:
        return {}
    definitions = {**output.library, **output.functions, **output.constants}

    @cache
    def writes(name: str) -> bool:
        return name in closures or (name in definitions and effects.contains(definitions[name], effects.Write))

    return effects.changes(
        output.constants, definitions.get, main.name if main else None, lambda name: name in mutable, writes
    )
