"""What a name means: a type, a variable, a function, a builtin or a member."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.su import syntax
from sutra.frontends.su.builtins import registry
from sutra.frontends.su.semantics import calls, views
from sutra.frontends.su.semantics.calls import Builtin
from sutra.frontends.su.semantics.types import A_VECTOR, ANY, Class, Declared
from sutra.frontends.su.translate.state import State, Variable, prim
from sutra.frontends.su.vocabulary import LATER_FUNCTIONS, LATER_TYPES, TYPE_NAMES
from sutra.plugin import Context, Location, Value, did_you_mean, tree
from sutra.plugin.types import NEVER, Static

_UNBOUND = {
    "this": "'this' exists only in a method or loop of a class that is not static",
    "iterator": "'iterator' exists only in an 'iterative_loop' or a 'loop (N)'",
    "element": "'element' exists only in a 'foreach_loop'",
}


def class_type(cls: Class) -> Declared:
    """A class that reuses a built-in type's name only adds members to it."""
    return Declared(TYPE_NAMES[cls.name]) if cls.name in TYPE_NAMES else Declared("class", cls=cls)


def resolve_type(state: State, type_: syntax.TypeName | None, generics: tuple[str, ...] | None = None) -> Declared:
    generics = state.routine.generics if generics is None else generics
    if type_ is None or type_.name in generics:
        return ANY
    if type_.name in state.classes and type_.name not in TYPE_NAMES:
        return class_type(state.classes[type_.name])
    written = [argument for argument in type_.arguments if isinstance(argument, syntax.TypeName)]
    if type_.name in LATER_TYPES or len(written) < len(type_.arguments):
        sized = "" if type_.name in LATER_TYPES else "sized "
        state.error(f"the {sized}type '{type_.name}' is not supported", type_.at)
        return ANY
    if type_.name not in TYPE_NAMES:
        hint = did_you_mean(type_.name, [*TYPE_NAMES, *state.classes, *generics])
        state.diagnostics.warn(f"unknown type '{type_.name}' is treated as 'vector'{hint}", type_.at)
        return A_VECTOR
    arguments = tuple(resolve_type(state, argument, generics) for argument in written)
    kind = TYPE_NAMES[type_.name]
    return Declared(kind, arguments if kind in ("list", "map", "dict") else ())


def builtin_value(builtin: Builtin) -> tree.Node:
    return prim(lambda context: Value(Static(builtin)))


def _or_zero(context: Context, value: Value, declared: Declared) -> Value:
    """A variable of a loop body that never ran."""
    if value.type != NEVER:
        return value
    return context.literal(0) if declared == ANY else views.zero_of(context, declared)


def read(state: State, variable: Variable, at: Location) -> tree.Node:
    name = tree.Name(state.use(variable), location=at)
    return prim(_or_zero, name, at=at, declared=variable.declared or ANY) if variable.hoisted else name


def function_name(state: State, name: str, at: Location) -> tree.Node | None:
    if name not in state.functions or state.routine.is_method:
        return None
    if state.functions[name].body is None and (builtin := registry.find(name)):
        return builtin_value(builtin)
    return tree.Name(name, state.in_library, location=at)


def find_builtin(state: State, name: str) -> Builtin | None:
    return registry.find(name) or (registry.PRIVATE.get(name) if state.in_library else None)


def translate_name(state: State, node: syntax.Name) -> tree.Node:
    if variable := state.find(node.name):
        return read(state, variable, node.at)
    if function := function_name(state, node.name, node.at):
        return function
    if builtin := find_builtin(state, node.name):
        return builtin_value(builtin)
    return report_unknown(state, node.name, node.at, "name", [*state.visible(), *state.functions, *registry.names()])


def report_unknown(state: State, name: str, at: Location, kind: str, known: Sequence[str]) -> tree.Node:
    if name in LATER_FUNCTIONS or name in LATER_TYPES:
        return state.error(f"'{name}' is not supported", at)
    if state.routine.is_method and (name in state.top_scope.variables or name in state.functions):
        return state.error(f"a method cannot use the top-level '{name}'; pass it as an argument", at)
    if name in _UNBOUND:
        return state.error(_UNBOUND[name], at)
    hint = did_you_mean(name, [*known, *state.classes])
    if name in state.loops:
        hint = f"; call a loop as 'loop {name}(...)'"
    elif name in registry.CONSTANTS["Math"]:
        hint = f"; did you mean 'Math.{name}'?"
    elif state.routine.cls and name in state.routine.cls.all_fields() | state.routine.cls.all_methods():
        hint = f"; did you mean 'this.{name}'?"
    elif name in state.classes or name in registry.MEMBERS:
        return state.error(f"'{name}' is a class, not a value; write 'new {name}(...)' or name a member", at)
    return state.error(f"unknown {kind} '{name}'{hint}", at)


def class_named(state: State, node: syntax.Expression) -> str | None:
    """The class that `node` names, if it names one."""
    if not isinstance(node, syntax.Name) or state.find(node.name):
        return None
    return node.name if node.name in state.classes or node.name in registry.MEMBERS else None


def translate_member(state: State, node: syntax.Member) -> tree.Node:
    name, at = node.name, node.at
    if (owner := class_named(state, node.receiver)) is None:
        check_field(state, node)
        return prim(calls.get_field, state.expression(node.receiver), at=at, name=name)
    methods = state.classes[owner].all_methods() if owner in state.classes else {}
    if name in methods:
        return tree.Name(methods[name].symbol, location=at)
    if name in registry.CONSTANTS.get(owner, {}):
        return tree.Literal(registry.CONSTANTS[owner][name], location=at)
    if builtin := registry.find(name, owner) or (registry.METHODS.get(name) if owner == "Axon" else None):
        return builtin_value(builtin)
    if name in LATER_FUNCTIONS:
        return state.error(f"'{owner}.{name}' is not supported", at)
    known = [*methods, *registry.names(owner), *registry.CONSTANTS.get(owner, {})]
    return state.error(f"'{owner}' has no member '{name}'{did_you_mean(name, known)}", at)


def check_field(state: State, node: syntax.Member) -> None:
    cls = declared_type(state, node.receiver).cls
    fields = cls.all_fields() if cls else [name for each in state.classes.values() for name in each.fields]
    if node.name not in fields:
        what = f"'{cls.name}' has no field" if cls else "unknown field"
        state.error(f"{what} '{node.name}'{did_you_mean(node.name, fields)}", node.at)


def declared_type(state: State, node: syntax.Expression) -> Declared:
    """The type that the source declares for an expression, where that is plain to see."""
    match node:
        case syntax.Name() if variable := state.find(node.name):
            return variable.declared or ANY
        case syntax.Member() if cls := declared_type(state, node.receiver).cls:
            return cls.all_fields().get(node.name, ANY)
        case syntax.Index() if (container := declared_type(state, node.receiver)).kind in ("list", "map"):
            return container.argument(1 if container.kind == "map" else 0)
        case syntax.New() if node.type.name in state.classes:
            return resolve_type(state, node.type)
        case syntax.Call(callee=syntax.Name(name=name)) if not state.find(name) and name in state.functions:
            return resolve_type(state, state.functions[name].result, tuple(state.functions[name].type_parameters))
    return ANY


def is_special(state: State, node: syntax.Expression, name: str) -> bool:
    """Whether `node` is the builtin `name`, which the program has not hidden."""
    if not (isinstance(node, syntax.Name) and node.name == name) or state.find(name):
        return False
    return name not in state.functions or state.functions[name].body is None or state.routine.is_method
