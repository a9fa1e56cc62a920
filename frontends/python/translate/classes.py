"""Classes: their members, and the attributes that their instances have."""

from __future__ import annotations

import ast
from collections.abc import Callable

from sutra.frontends.python.model import Class, Member, Role
from sutra.frontends.python.translate import dataclasses, functions, names
from sutra.frontends.python.translate.state import DataField, Routine, Scope, State
from sutra.plugin import tree

_ROLES = {
    "builtins.staticmethod": Role.STATIC,
    "builtins.classmethod": Role.CLASS,
    "builtins.property": Role.PROPERTY,
}
NO_PARENT = {"builtins.object", "abc.ABC", "typing.Generic", "typing.Protocol"}
UNSUPPORTED_METHODS = {
    *(
        "__new__",
        "__del__",
        "__getattr__",
        "__getattribute__",
        "__setattr__",
        "__init_subclass__",
        "__get__",
        "__set__",
    ),
}
_TOTAL_ORDERING = "functools.total_ordering"


def new_class(state: State, name: str, key: str, parent: Class | None) -> Class:
    class_ = state.world.rules.classes[key] = Class(name, key, state.module.in_library, parent)
    return class_


def can_be_parent(class_: Class) -> bool:
    return not class_.in_library or class_.is_a("BaseException") or class_.key == "typing.NamedTuple"


def _bases(node: ast.ClassDef) -> list[ast.expr]:
    """Without their type arguments."""
    return [base.value if isinstance(base, ast.Subscript) else base for base in node.bases]


def _parent(state: State, node: ast.ClassDef) -> Class | None:
    bases = [base for base in _bases(node) if state.path(base) not in NO_PARENT]
    if len(bases) > 1 or node.keywords:
        raise state.unsupported(node, "a class with several parents, or with a metaclass,")
    if not bases:
        return None
    if not isinstance(parent := state.resolved(bases[0]), Class) or not (
        state.module.in_library or can_be_parent(parent)
    ):
        raise state.unsupported(bases[0], f"a subclass of '{ast.unparse(bases[0])}'")
    return parent


def declare_class(state: State, node: ast.ClassDef, key: str, name_it: Callable[[Class], None]) -> list[tree.Node]:
    """Gives the top-level statements that its body comes to."""
    class_ = new_class(state, node.name, key, _parent(state, node))
    name_it(class_)
    bases = set(map(state.path, _bases(node)))
    if bases & {"abc.ABC", "typing.Protocol"} or (class_.parent and class_.parent.abstract is not None):
        class_.abstract = set()
    made: list[tree.Node] = []
    inner = State(state.world, state.module, Scope(None, {}), Routine(owner=class_))
    fields: list[DataField] = []
    for statement in node.body:
        match statement:
            case ast.FunctionDef():
                name, role = _role(inner, statement)
                add_method(state, class_, statement, name, role, functions.defaults_of(inner, statement, made))
                if class_.abstract is not None and "abc.abstractmethod" in map(inner.path, statement.decorator_list):
                    class_.abstract.add(inner.mangled(name))
            case ast.Assign(targets=[ast.Name(id="__match_args__")], value=ast.Tuple(elts=listed)):
                class_.match_args = tuple(str(each.value) for each in listed if isinstance(each, ast.Constant))
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                _add_value(inner, class_, name, value, made)
            case ast.AnnAssign(target=ast.Name(id=name)):
                found = dataclasses.read_field(inner, statement, made)
                if found is None and statement.value:
                    default = _add_value(inner, class_, name, statement.value, made)
                    found = DataField(name, default, statement.annotation)
                if "ClassVar" not in ast.unparse(statement.annotation):
                    fields.append(found or DataField(name, None, statement.annotation))
            case ast.Pass() | ast.Expr(value=ast.Constant()):
                pass
            case _:
                raise state.unsupported(statement, "this statement in the body of a class")
    options: dataclasses.Options | None = (
        None if class_.parent is None or class_.parent.key != "typing.NamedTuple" else dataclasses.NAMED_TUPLE
    )
    for decorator in node.decorator_list:
        if state.path(decorator) == _TOTAL_ORDERING:
            dataclasses.complete_order(state, class_, state.location(node), add_method)
        else:
            options = dataclasses.read_options(state, decorator)
    if options is not None:
        dataclasses.complete(state, class_, fields, options, state.location(node), add_method)
    return made


def _add_value(state: State, class_: Class, name: str, value: ast.expr, into: list[tree.Node]) -> tree.Node:
    if name.startswith("__") and name.endswith("__") and name != "__slots__":
        raise state.unsupported(value, f"assigning to '{name}' in a class")
    symbol = f"{class_.key}.{name}"
    into.append(tree.Let(symbol, state.expression(value), location=state.location(value)))
    class_.members[state.mangled(name)] = Member(Role.VALUE, symbol, False)
    assert state.scope is not None
    state.scope.symbols[name] = symbol
    return tree.Name(symbol)


def _role(state: State, node: ast.FunctionDef) -> tuple[str, Role]:
    match functions.decorators(state, node):
        case []:
            return node.name, Role.STATIC if node.name == "__new__" else Role.METHOD
        case [ast.Attribute(attr="setter")]:
            return f"{node.name}=", Role.METHOD
        case [decorator] if state.path(decorator) in _ROLES:
            return node.name, _ROLES[state.path(decorator)]
    raise state.unsupported(node, "this decorator on a method")


def add_method(
    state: State, class_: Class, node: names.Definition, name: str, role: Role, defaults: functions.Defaults
) -> None:
    if name in UNSUPPORTED_METHODS and not class_.in_library:
        raise state.unsupported(node, f"a class with '{name}'")
    outer = State(state.world, state.module, None, Routine(owner=class_))
    symbol, in_library = f"{class_.key}.{name}", state.module.in_library
    class_.members[outer.mangled(name)] = Member(role, symbol, in_library)
    title = f"{class_.name}.{name}"
    state.world.add_function(
        symbol, lambda: functions.translate_function(outer, node, title, defaults, class_), in_library
    )
    if role is Role.METHOD and (params := names.parameters(node)):
        stored = (each for top in names.body_of(node) for each in ast.walk(top) if _is_stored(each, params[0].arg))
        class_.attributes += [outer.mangled(each.attr) for each in stored if isinstance(each, ast.Attribute)]
        if name == "__init__":
            class_.initialised = _initialised(outer, class_, names.body_of(node), params[0].arg)


def _is_own(node: ast.AST, receiver: str) -> bool:
    return isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id == receiver


def _is_stored(node: ast.AST, receiver: str) -> bool:
    return _is_own(node, receiver) and isinstance(getattr(node, "ctx", None), ast.Store)


def _initialised(state: State, class_: Class, body: list[ast.stmt], receiver: str) -> frozenset[str]:
    """The attributes that the first statements set, before the instance is used in any other way."""
    found: set[str] = set()
    for statement in body:
        nodes = list(ast.walk(statement))
        own = [node for node in nodes if isinstance(node, ast.Attribute) and _is_own(node, receiver)]
        uses = sum(isinstance(node, ast.Name) and node.id == receiver for node in nodes)
        is_early = any(isinstance(node.ctx, ast.Load) and state.mangled(node.attr) not in found for node in own)
        leaves = any(isinstance(node, ast.Return) or getattr(node, "id", "") == "super" for node in nodes)
        if uses > len(own) or is_early or leaves or isinstance(statement, ast.AugAssign):
            break
        if isinstance(statement, ast.Assign | ast.AnnAssign) and statement.value:
            found.update(state.mangled(node.attr) for node in own if isinstance(node.ctx, ast.Store))
    return frozenset(found)
