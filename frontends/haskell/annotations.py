"""Written types."""

from __future__ import annotations

from sutra.frontends.haskell import types
from sutra.frontends.haskell.model import TypeName
from sutra.frontends.haskell.state import State
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import GENERIC, Declaration, Type, Variable, arrow


def translate_type(state: State, node: Syntax, variables: dict[str, Type]) -> Type:
    """Type variables that are neither in scope nor in `variables` are added to it, as generic ones."""

    def inner(part: Syntax) -> Type:
        if part.type == "forall":
            raise state.unsupported(part, "a higher-rank type")
        return translate_type(state, part, variables)

    parts = state.children(node)
    match node.type:
        case "variable":
            name = state.text(node)
            return state.scope.get(("variable", name)) or variables.setdefault(name, Variable())
        case "parens" | "strict_field" | "lazy_field" | "field" | "forall":
            return inner(parts[-1])
        case "context":
            _constrain(state, parts[0], variables)
            return inner(parts[-1])
        case "function":
            return arrow(inner(parts[0]), inner(parts[-1]))
        case "tuple" | "unit":
            return types.tuple_type(list(map(inner, parts)))
        case "prefix_tuple":
            return types.tuple_head(state.text(node).count(",") + 1)()
        case "list" | "prefix_list":
            return types.applied(types.LIST, *map(inner, parts))
        case "apply" | "name" | "qualified":
            arguments: list[Type] = []
            while node.type == "apply":
                node, argument = state.children(node)
                arguments.insert(0, inner(argument))
            if node.type in ("name", "qualified"):
                named = _find_type(state, node)
                if len(arguments) < named.arity:
                    raise state.unsupported(node, "a type synonym without all its arguments")
                result, arguments = named.make(arguments[: named.arity]), arguments[named.arity :]
            else:
                result = inner(node)
            for each in arguments:
                result = types.APPLY(result, each)
            return result
    raise state.unsupported(node, f"this kind of type ({node.type.replace('_', ' ')})")


def _find_type(state: State, node: Syntax) -> TypeName:
    """A type that we do not have has no instances, so it harms only code that needs it."""
    key = "type", state.text(node)
    if key not in state.scope:
        state.scope.maps[-1][key] = TypeName.of(Declaration(key[1]))
    found: TypeName = state.scope[key]
    return found


def _constrain(state: State, node: Syntax, variables: dict[str, Type]) -> None:
    parts = state.children(node)
    if node.type in ("parens", "tuple"):
        for part in parts:
            _constrain(state, part, variables)
    elif node.type == "apply" and parts[1].type == "variable":
        variable = translate_type(state, parts[1], variables)
        if isinstance(variable, Variable) and variable.level == GENERIC:
            variable.classes |= {state.text(parts[0])}
