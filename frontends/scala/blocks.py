"""Blocks, local definitions, methods and function literals."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sutra.frontends.scala import dispatch, primitives
from sutra.frontends.scala.annotations import MISSING_TYPES, checked_type, parameter_lists, read_type, read_type_params
from sutra.frontends.scala.language import conformed
from sutra.frontends.scala.model import UNKNOWN, Lists, MemberKind, Method, Parameter
from sutra.frontends.scala.names import read_import
from sutra.frontends.scala.nodes import discard
from sutra.frontends.scala.patterns import bound_names, no_match, translate_pattern
from sutra.frontends.scala.state import THIS, VALUES, Local, Rule, State, value_kind
from sutra.plugin import patterns, preludes, tree
from sutra.plugin.grammar import Syntax
from sutra.plugin.trees import defer_errors


def note_method(state: State, name: str, node: Syntax) -> None:
    """Record what a call of any method of this name must allow for."""
    clauses = node.children_by_field_name("parameters")
    clauses = [clause for clause in clauses if clause.type == "parameters"]
    state.world.lists[name] = max(state.world.lists.get(name, 1), len(clauses))
    for group, clause in enumerate(clauses):
        for position, each in enumerate(clause.named_children if "=>" in state.text(clause) else ()):
            if (type_ := each.child_by_field_name("type")) and type_.type == "lazy_parameter_type":
                state.world.by_name |= {(name, group, position), (name, group, state.name(each))}


def nested_function(state: State, name: str, params: Sequence[str], body: Callable[[], tree.Node]) -> tree.Function:
    with state.scope(*params):
        state.locals.pop("return", None)
        return tree.Function(name, [tree.Param(each) for each in params], body())


def translate_method(state: State, node: Syntax, name: str, bound: bool = False) -> Method:
    written = node.child_by_field_name("type" if node.type in VALUES else "return_type")
    is_procedure = written is None and not any(child.type == "=" for child in node.children)
    result = read_type(state, written)

    def body() -> tree.Node:
        checked_type(state, written)
        if node.has_error:
            raise state.syntax_error(node)
        if node.type == "function_declaration":
            return _foreign(state, node)
        state.locals["return"] = Local(type=result)
        value = state.expression(state.field(node, "value" if node.type in VALUES else "body"))
        return discard(value) if is_procedure or result.builtin == "Unit" else conformed(value, result)

    name = primitives.NATIVE + state.name(node) if node.type == "function_declaration" else name
    method = make_method(state, name, parameter_lists(state, node), bound, body)
    method.type_params, method.result, method.location = read_type_params(state, node), result, state.location(node)
    return method


def _foreign(state: State, node: Syntax) -> tree.Node:
    if (primitive := primitives.builtin(state.name(node))) is None:
        raise state.unsupported(node, f"the native method '{state.name(node)}'", "it is not one of Sutra's builtins")
    return tree.Prim(primitive, [tree.Name(each.name) for group in parameter_lists(state, node) for each in group])


def make_method(state: State, name: str, lists: Lists, bound: bool, body: Callable[[], tree.Node]) -> Method:
    """A `bound` method takes `this` first."""
    parameters = [each for group in lists for each in group]
    params = [tree.Param(THIS)] if bound else []
    statements = []
    with state.scope(*(each.name for each in params)):
        for each in parameters:
            host = None if each.by_name or each.repeated else state.world.language.host_type(each.type)
            params.append(tree.Param(each.name, host))
            statements += _bind_parameter(state, each)
        missing = [each.type.name for each in parameters if each.type.name in MISSING_TYPES]
        if missing:
            statements.append(tree.Prim(preludes.refuse, [tree.Literal(f"the type {missing[0]}")]))
        else:
            statements.append(defer_errors(body))
    return Method(name, params, tree.Block(statements), lists, bound)


def _bind_parameter(state: State, parameter: Parameter) -> list[tree.Node]:
    """Brings a parameter into view, with its default and its declared type."""
    value: tree.Node = tree.Name(parameter.name)
    if parameter.default:
        missing = tree.Prim(lambda context, given: context.literal(given == dispatch.MISSING), [value])
        value = tree.If(missing, state.expression(parameter.default), value)
    if not (parameter.by_name or parameter.repeated):
        value = conformed(value, parameter.type)
    state.locals[parameter.name] = Local(MemberKind.BY_NAME if parameter.by_name else MemberKind.VAL, parameter.type)
    return [] if isinstance(value, tree.Name) else [tree.Let(parameter.name, value)]


def translate_block(state: State, nodes: Sequence[Syntax]) -> tree.Node:
    """A block. A method can be used from the `val` before it on."""
    found: list[tree.Node] = []
    with state.scope():
        for position, node in enumerate(nodes):
            if position == 0 or nodes[position - 1].type in (*VALUES, "import_declaration"):
                found += _local_methods(state, nodes[position:])
            if node.type in VALUES:
                found += translate_definition(state, node)
            elif node.type == "import_declaration":
                state.template.imports = [*state.template.imports, *read_import(state, node)]
            elif node.type != "function_definition":
                value = state.expression(node)
                found.append(value if position == len(nodes) - 1 else discard(value))
    return tree.Block(found)


def _local_methods(state: State, nodes: Sequence[Syntax]) -> list[tree.Node]:
    run: list[Syntax] = []
    for node in nodes:
        if node.type in (*VALUES, "import_declaration"):
            break
        if node.type == "function_definition":
            if any(state.name(node) == state.name(other) for other in run):
                raise state.unsupported(node, "overloading a local method")
            run.append(node)
            state.locals[state.name(node)] = Local(MemberKind.DEF)
            note_method(state, state.name(node), node)
    return [tree.LetFunctions([translate_method(state, node, state.name(node)) for node in run])] if run else []


def translate_definition(state: State, node: Syntax) -> list[tree.Node]:
    """A `val` or a `var`, as local variables."""
    if state.has(node, "lazy") and (state.locals or not state.template.is_object):
        raise state.unsupported(node, "a lazy val here", "use a val or a def")
    pattern, declared = state.field(node, "pattern"), checked_type(state, node.child_by_field_name("type"))
    if (written := state.field(node, "value")).type == "wildcard":
        raise state.unsupported(written, "a default initial value", "write the value")
    value = conformed(state.expression(written), declared)
    is_plain = pattern.type in ("identifier", "identifiers")
    names = bound_names(state, pattern)
    if is_plain:
        lets: list[tree.Node] = [tree.Let(name, value, location=state.location(node)) for name in names]
    else:
        lets = patterns.destructure(translate_pattern(state, pattern), value, no_match())
    state.locals |= dict.fromkeys(names, Local(value_kind(node), declared if is_plain else UNKNOWN))
    return lets


def _block(state: State, node: Syntax) -> tree.Node:
    return translate_block(state, state.children(node))


def _lambda_expression(state: State, node: Syntax) -> tree.Node:
    written, *body = state.children(node)
    bindings = state.children(written) if written.type == "bindings" else [written]
    names = [state.text(each).partition(":")[0].strip() for each in bindings]
    names = [tree.temporary() if name == "_" else name for name in names]

    def translated() -> tree.Node:
        types = [read_type(state, each.child_by_field_name("type")) for each in bindings]
        pairs = [(name, type_) for name, type_ in zip(names, types, strict=True) if type_ != UNKNOWN]
        lets = [tree.Let(name, conformed(tree.Name(name), type_)) for name, type_ in pairs]
        return tree.Block([*lets, translate_block(state, body)])

    return nested_function(state, "", names, translated)


RULES: dict[str, Rule] = {
    "block": _block,
    "indented_block": _block,
    "lambda_expression": _lambda_expression,
}
