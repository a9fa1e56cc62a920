"""Making an instance: its fields' first values, and the call of the parent's constructor."""

from __future__ import annotations

from sutra.frontends.typescript import properties, values
from sutra.frontends.typescript.nodes import access, call_value, undefined
from sutra.frontends.typescript.state import State
from sutra.frontends.typescript.syntax import member_name
from sutra.frontends.typescript.values import FORWARDED, OBJECT, THIS, Class, Function
from sutra.plugin import CompileError, Context, Value, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.values import NOTHING, record_of


def parameter_fields(state: State, constructor: Syntax | None) -> list[str]:
    written = state.children(state.field(constructor, "parameters")) if constructor else []
    fields = [each for each in written if state.modifier(each, "accessibility_modifier", "readonly")]
    for each in fields:
        if state.field(each, "pattern").type != "identifier":
            raise CompileError("a parameter property must be a plain name", state.location(each))
    return [state.text(state.field(each, "pattern")) for each in fields]


def declared_fields(state: State, class_: Class) -> list[Syntax]:
    fields = [each for each in state.members[class_.name] if each.type == "public_field_definition"]
    return [each for each in fields if not state.modifier(each, "static", "abstract", "declare")]


def new_function(state: State, class_: Class, node: Syntax, problem: str) -> Function:
    def allocate(context: Context) -> Value:
        """A field that is sure to be set starts with no type, so that it does not become a union."""
        fields = {name: NOTHING for name, is_set in class_.fields.items() if is_set}
        return values.new(context, OBJECT, record_of(class_.key, fields))

    arguments, this = tree.Name(FORWARDED), tree.Name(THIS)
    call = call_value(tree.Name(f"{class_.name}#constructor"), arguments, this)
    body: tree.Node = tree.Block([tree.Let(THIS, tree.Prim(allocate)), call, this])
    if problem:
        body = tree.Invalid(state.unsupported(node, problem))
    return Function(class_.name, [tree.Param(arguments.name)], body, has_rest=True, location=state.location(node))


def field_initialisers(state: State, class_: Class, constructor: Syntax | None) -> list[tree.Node]:
    given: list[tuple[str, tree.Node]] = [(name, tree.Name(name)) for name in parameter_fields(state, constructor)]
    outer, state.locals = state.locals, {THIS: THIS}
    fields = [(member_name(state, each), each.child_by_field_name("value")) for each in declared_fields(state, class_)]
    given += [(name, state.translate(value)) for name, value in fields if value]
    state.locals = outer
    return [access(state, properties.put, name, tree.Name(THIS), value) for name, value in given]


def call_parent(class_: Class, arguments: tree.Node) -> tree.Node:
    assert class_.parent is not None
    return call_value(tree.Name(f"{class_.parent.name}#constructor", class_.parent.library), arguments, tree.Name(THIS))


def super_call(state: State, node: Syntax, arguments: tree.Node) -> tree.Node:
    constructor: Syntax | None = node
    while constructor and constructor.type != "method_definition":
        constructor = constructor.parent
    if not state.owner or not (class_ := state.owner.class_) or not class_.parent:
        raise state.unsupported(node, "'super' here")
    return tree.Block([call_parent(class_, arguments), *field_initialisers(state, class_, constructor), undefined()])
