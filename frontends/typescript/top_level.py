"""The top level of a file: functions, variables, classes, enums and namespaces."""

from __future__ import annotations

import re
from functools import partial

from sutra.frontends.typescript import builtins, properties
from sutra.frontends.typescript.assignments import declare, destructure
from sutra.frontends.typescript.classes import declare_class
from sutra.frontends.typescript.functions import translate_function
from sutra.frontends.typescript.nodes import binary, undefined
from sutra.frontends.typescript.state import Global, Kind, State
from sutra.frontends.typescript.syntax import FUNCTIONS, bound_names, descendants
from sutra.frontends.typescript.values import Function
from sutra.plugin import foreign, lists, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.scopes import uses

_DEFINITIONS = (*FUNCTIONS, "function_declaration", "generator_function_declaration", "method_definition")
_DRIVER = re.compile(r"(console|process|module|require|exports|assert|main|describe|test|it)\b|if \(require\.main")


def read_file(state: State) -> None:
    """Find the globals. Each is translated when it is first used."""
    state.refuse_stray_errors(lambda node: node.child_by_field_name("body") if node.type in _DEFINITIONS else None)
    for node in state.children(state.root):
        _declare(state, node)


def _declare(state: State, node: Syntax) -> None:
    inner, written = state.children(node), node.child_by_field_name("name")
    name = state.namespace + (state.text(written) if written else "")
    match node.type:
        case "export_statement":
            if declaration := node.child_by_field_name("declaration"):
                _declare(state, declaration)
        case "ambient_declaration" if inner[0].type == "function_signature":
            _foreign(state, inner[0])
        case "import_statement":
            imported = [state.text(each) for each in descendants(node) if each.type == "identifier"]
            state.globals.update({each: Global(Kind.IMPORT, each) for each in imported})
        case "function_declaration" | "generator_function_declaration":
            state.add_function(name, lambda: translate_function(state, node, name), Kind.FUNCTION)
        case "lexical_declaration" | "variable_declaration":
            for declarator in inner:
                _variable(state, declarator, Kind.CONST if node.children[0].type == "const" else Kind.LET)
        case "class_declaration" | "abstract_class_declaration":
            declare_class(state, node, name)
        case "interface_declaration" | "type_alias_declaration":
            state.types[name] = node
        case "enum_declaration":
            state.types[name] = node
            _enum(state, node, name)
        case "expression_statement" if inner[0].type == "internal_module":
            _declare(state, inner[0])
        case "internal_module":
            outer, state.namespace = state.namespace, f"{name}."
            state.globals.setdefault(name, Global(Kind.NAMESPACE, name, state.is_prelude))
            for member in state.children(state.field(node, "body")):
                _declare(state, member)
            state.namespace = outer
        case "ambient_declaration" | "function_signature" | "hash_bang_line":
            pass
        case _ if not _DRIVER.match(state.text(node)) and not _calls_main(state, node):
            state.world.constants.add(tree.temporary(), state.later(lambda: state.translate(node)))


def _calls_main(state: State, node: Syntax) -> bool:
    return bool(re.search(r"(?<![\w.])main\s*\(", state.text(node)))


def _foreign(state: State, node: Syntax) -> None:
    if (name := state.text(state.field(node, "name"))) not in foreign.BUILTINS:
        return
    count = foreign.BUILTINS[name][1]
    params = [tree.Param(tree.temporary()) for _ in range(1 if count is None else count)]
    given = [tree.Name(each.name) for each in params]
    arguments = tree.Prim(properties.sequence if count is None else lists.make_items, given)
    body = tree.with_key(builtins.call, arguments, name)
    state.world.library.add(f"sutra.{name}", lambda: Function(name, params, body, has_rest=count is None))
    state.globals[name] = Global(Kind.FUNCTION, f"sutra.{name}", library=True)


def _variable(state: State, node: Syntax, kind: Kind) -> None:
    pattern, value = state.field(node, "name"), node.child_by_field_name("value")
    name = state.namespace + state.text(pattern)
    if kind is Kind.CONST and value and value.type in FUNCTIONS and not value.child_by_field_name("name"):
        state.add_function(name, lambda: translate_function(state, value, name), Kind.FUNCTION)
    elif pattern.type == "identifier":
        state.add_variable(name, kind, value, lambda: _initial(state, name, kind, value))
        if value and _calls_main(state, value):
            error = state.unsupported(value, "calling 'main' at the top level")
            state.world.constants.add(name, lambda: tree.Invalid(error))
    else:
        _destructured(state, node, kind)


def _destructured(state: State, node: Syntax, kind: Kind) -> None:
    """`const [a, b] = value`: one hidden constant lists the parts, and each name takes its own."""
    pattern = state.field(node, "name")
    names, whole = bound_names(state, pattern), tree.temporary()

    def parts() -> tree.Node:
        lets = destructure(state, pattern, state.translate_field(node, "value"), declare)
        return tree.Block([*lets, tree.Prim(lists.make_items, [tree.Name(name) for name in names])])

    state.add_variable(whole, Kind.CONST, None, parts)
    for position, name in enumerate(names):
        operands = [tree.Name(whole, location=state.location(pattern)), tree.Literal(position)]
        state.add_variable(state.namespace + name, kind, None, partial(tree.Prim, lists.get_unchecked, operands))


def _initial(state: State, name: str, kind: Kind, node: Syntax | None) -> tree.Node:
    value = state.translate(node) if node else undefined()
    if kind is Kind.CONST and name in uses(value).free:  # a function in it calls the result
        return tree.Block([tree.Let(name, None), tree.Assign(name, value), tree.Name(name)])
    return value


def _enum(state: State, node: Syntax, name: str) -> None:
    state.globals[name] = enum = Global(Kind.ENUM, name)
    value: tree.Node = tree.Literal(-1.0)
    for each in state.children(state.field(node, "body")):
        if written := each.child_by_field_name("value"):
            earlier = [tree.Let(key, known) for key, known in enum.members.items() if key in state.text(written)]
            with state.scope(enum.members):
                value = state.translate(written)
            value = value if isinstance(value, tree.Literal) else tree.Block([*earlier, value])
        elif isinstance(value, tree.Literal) and isinstance(value.value, float):
            value = tree.Literal(value.value + 1)
        else:
            value = binary("+", value, tree.Literal(1.0))
        enum.members[state.text(each.child_by_field_name("name") or each).strip("'\"")] = value
