"""A file's imports, data types, classes, instances and definitions."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any

from sutra.frontends.haskell import derive, primitives, types
from sutra.frontends.haskell.annotations import translate_type
from sutra.frontends.haskell.bindings import Variables, apply_fixities, collect_definitions, infer_all, signatures_in
from sutra.frontends.haskell.expressions import RULES
from sutra.frontends.haskell.model import Arguments, Binding, Class, Instance, Site, TypeName, saturated
from sutra.frontends.haskell.state import State
from sutra.frontends.haskell.types import Ground
from sutra.plugin import CompileError, SourceFile, foreign, patterns, tree, unification, vectors
from sutra.plugin.grammar import Syntax
from sutra.plugin.types import Case
from sutra.plugin.unification import GENERIC, Constructor, Declaration, Type, Variable, arrow

Names = Mapping[tuple[str, str], Any]

_CHANGES_MEANING = re.compile(
    r"\bX?(CPP|Strict|StrictData|RebindableSyntax|Overloaded\w+|NegativeLiterals|LexicalNegation|NumDecimals|"
    r"NoMonomorphismRestriction|ExtendedDefaultRules|TemplateHaskell|Deriving(?:Via|Strategies)|ApplicativeDo|MonadComprehensions|DeriveAnyClass)\b"
)


def declare_module(state: State, find: Callable[[str], Names | None]) -> dict[tuple[str, str], Any]:
    """Declare the file's names, and give them. `find` gives the names of a module, if we have it."""
    if state.root.has_error:
        raise state.syntax_error(state.root)
    for node in (node for node in state.root.children if node.type == "pragma"):
        if found := _CHANGES_MEANING.search(state.text(node)):
            raise state.unsupported(node, f"the extension {found[1]}")
        state.scopes_variables |= "ScopedTypeVariables" in state.text(node)
    imports = state.parts(state.root, "imports")
    if not state.in_library and "Prelude" not in [state.text(state.field(node, "module")) for node in imports]:
        for (space, name), item in (find("Prelude") or {}).items():
            state.scope[space, name] = state.scope[space, f"Prelude.{name}"] = item
    for node in imports:
        _add_import(state, node, find(state.text(state.field(node, "module"))))
    own: dict[tuple[str, str], Any] = {}
    state.scope = state.scope.new_child(own)
    declarations = state.parts(state.root, "declarations")

    def each(*kinds: str) -> list[Syntax]:
        return [node for node in declarations if node.type in kinds]

    for node in each("default_types", "top_splice"):
        raise state.unsupported(node)
    for node in each("type_synonym"):
        _declare_synonym(state, node)
    data = {node: _declare_data(state, node) for node in each("data_type", "newtype")}
    for node, declaration in data.items():
        _declare_constructors(state, node, declaration)
    for declaration in data.values():
        unification.mark_recursion(declaration)
    for node in each("class"):
        _declare_class(state, node)
    for node in each("foreign_import"):
        _declare_foreign(state, node)
    own |= {("value", name): binding for name, binding in collect_definitions(state, declarations).items()}
    apply_fixities(state, declarations)
    if not state.in_library:
        state.scope.parents.update({(space, f"{state.module_name}.{name}"): it for (space, name), it in own.items()})
    instances = [_declare_instance(state, node) for node in each("instance")]
    if not state.in_library:
        infer_all([item for (space, _), item in own.items() if space == "value"])
        for instance in filter(None, instances):
            with suppress(CompileError):  # raised again where the instance is used
                infer_all(list(instance.methods().values()))
    return own


def _add_import(state: State, node: Syntax, names: Names | None) -> None:
    words, listed = {child.type for child in node.children}, node.child_by_field_name("names")
    module = state.text(state.field(node, "module"))
    items = [state.children(item) for item in state.children(listed)]
    wanted = {state.name(item[0]) for item in items}
    if names is None:
        state.missing.append(f"the import of {module}")
        return
    for item in (item for item in items if item[1:]):  # a type with its constructors, or a class with its methods
        if class_ := names.get(("class", state.name(item[0]))):
            wanted.update(class_.methods)
        elif (entry := names.get(("type", state.name(item[0])))) and entry.arity == 0:
            head = entry.make([]).head
            wanted.update(head.constructors, head.fields, ("True", "False") if head is types.BOOL else ())
    prefix = state.text(node.child_by_field_name("alias") or state.field(node, "module"))
    for (space, name), item in names.items():
        if listed is None or (name in wanted) != ("hiding" in words):
            state.scope[space, f"{prefix}.{name}"] = item
            is_repeat = (space, name) in state.scope and item is state.output.prelude.get((space, name))
            if "qualified" not in words and not is_repeat:
                state.scope[space, name] = item


def _type_parameters(state: State, node: Syntax) -> list[str]:
    return [re.split(r"[\s:]", state.text(part).lstrip("( "))[0] for part in state.parts(node, "patterns")]


def _declare_synonym(state: State, node: Syntax) -> None:
    names, scope = _type_parameters(state, node), state.scope
    active: list[Syntax] = []

    def expand(arguments: Sequence[Type]) -> Type:
        if active:
            raise CompileError("the type synonym is defined in terms of itself", state.location(node))
        active.append(node)
        try:
            with state.nested(scope):
                return translate_type(state, state.field(node, "type"), dict(zip(names, arguments, strict=True)))
        finally:
            active.clear()

    state.scope["type", state.text(state.children(node)[0])] = TypeName(len(names), expand)


def _declare_data(state: State, node: Syntax) -> Declaration:
    name = state.text(node.child_by_field_name("name") or state.children(node)[0])
    declaration = Declaration(name, [Variable() for _ in _type_parameters(state, node)])
    is_vector = name == "Vector" and len(state.children(node)) == 1
    state.scope["type", name] = TypeName.of(types.VECTOR if is_vector else declaration)
    return declaration


def _declare_constructors(state: State, node: Syntax, declaration: Declaration) -> None:
    variables: dict[str, Type] = dict(zip(_type_parameters(state, node), declaration.parameters, strict=True))
    written = [node.child_by_field_name("constructor")] if node.type == "newtype" else []
    written += [part.child_by_field_name("constructor") for part in state.parts(node, "constructors")]
    whole, bindings = types.applied(declaration, *declaration.parameters), []
    try:
        shapes = [_constructor_shape(state, part or node, variables) for part in written]
        if len(variables) > len(declaration.parameters):
            raise state.unsupported(node, "an existential type")
    except CompileError:
        state.missing.append(f"the data type {declaration.name}")
        return
    for tag, (name, fields, payload) in enumerate(shapes):
        constructor = declaration.constructors[name] = Constructor(Case(name, tag), declaration, payload)
        type_ = partial(types.function_type, payload, whole)
        binding = Binding(name, type_, partial(primitives.construct, constructor), constructor=constructor)
        binding.fields, binding.is_newtype = fields, node.type == "newtype"
        state.scope["value", name] = binding
        bindings.append(binding)
        if len(shapes) == 1:
            declaration.fields.update(zip(fields, payload, strict=False))
        for field, part in zip(fields, payload, strict=False):
            select = partial(_select, bindings, field)
            state.scope["value", field] = Binding(field, partial(arrow, whole, part), select)
    if not bindings:
        return
    infix = [part is not None and part.type == "infix" for part in written]
    for clause in node.children_by_field_name("deriving"):
        for name in set(re.findall(r"\w+", state.text(clause))).intersection(derive.CLASSES):
            if name != "Enum" or not declaration.contents:
                _derive(state, name, whole, bindings, infix)


def _constructor_shape(state: State, node: Syntax, variables: dict[str, Type]) -> tuple[str, list[str], list[Type]]:
    if node.type == "infix":
        left, name, right = state.children(node)
        parts = [left, right]
    elif node.type in ("prefix", "record", "newtype_constructor"):
        name, *parts = state.children(node)
    else:
        raise state.unsupported(node)
    if not parts or parts[0].type not in ("fields", "record"):
        return state.name(name), [], [translate_type(state, part, variables) for part in parts]
    fields = {
        state.name(label): translate_type(state, state.field(field, "type"), variables)
        for field in state.children(parts[0])
        for label in field.children_by_field_name("name")
    }
    return state.name(name), list(fields), list(fields.values())


def _derive(state: State, name: str, type_: Type, constructors: Sequence[Binding], infix: Sequence[bool]) -> None:
    def methods() -> Mapping[str, Binding]:
        source = SourceFile("deriving", derive.methods(name, constructors, infix))
        scope = state.output.prelude.new_child({("value", f"C{i}"): each for i, each in enumerate(constructors)})
        derived = State(source, RULES, state.output, scope, in_library=True)
        declarations = derived.parts(derived.root, "declarations")
        return _method_definitions(derived, state.output.prelude["class", name], type_, declarations, {})

    state.output.instances.setdefault(state.output.standard_class(name), []).append(
        Instance(type_, cache(methods), derived=True)
    )


def _declare_class(state: State, node: Syntax) -> None:
    name, parameters = state.text(state.field(node, "name")), _type_parameters(state, node)
    if len(parameters) != 1:
        state.missing.append(f"the class {name}, which has not one parameter")
        return
    class_ = state.scope["class", name] = state.output.standard_class(name) if state.in_library else Class(name)
    declarations, scope = state.parts(node, "declarations"), state.scope

    def declared(signature: Syntax) -> Type:
        with state.nested(scope):
            return translate_type(state, signature, {parameters[0]: class_.variable})

    for method, signature in signatures_in(state, declarations).items():
        emit = partial(state.output.method, class_, method)
        state.scope["value", method] = Binding(method, cache(partial(declared, signature)), emit)
        class_.methods[method] = state.scope["value", method]
    class_.defaults = _method_definitions(
        state, class_, class_.variable, declarations, {parameters[0]: class_.variable}
    )
    apply_fixities(state, declarations)


def _declare_instance(state: State, node: Syntax) -> Instance | None:
    """An instance of a class that we do not have is left out: nothing can call its methods."""
    name, written = node.child_by_field_name("name"), state.parts(node, "patterns")
    if name is None or len(written) != 1 or (class_ := state.scope.get(("class", state.text(name)))) is None:
        return None
    try:
        variables = Variables()
        type_, scope = translate_type(state, written[0], variables), state.scope
    except CompileError:
        return None

    def methods() -> Mapping[str, Binding]:
        with state.nested(scope):
            state.level = 0
            return _method_definitions(state, class_, type_, state.parts(node, "declarations"), variables)

    instance = Instance(type_, cache(methods))
    state.output.instances.setdefault(class_, []).append(instance)
    return instance


def _method_definitions(
    state: State, class_: Class, type_: Type, declarations: Sequence[Syntax], head: Variables
) -> dict[str, Binding]:
    def given(name: str, variables: Variables) -> Type:
        variables.update(head)
        return unification.instantiate(class_.methods[name].type, GENERIC, {class_.variable: type_})

    found = collect_definitions(state, declarations, given=given)
    if unknown := sorted(found.keys() - class_.methods.keys()):
        raise state.unsupported(declarations[0], f"defining '{unknown[0]}' as a method of {class_.name}")
    return found


def _declare_foreign(state: State, node: Syntax) -> None:
    """`foreign import ccall "sutra.bind" bind :: ...`. The library names its primitives in the same way."""
    signature, entity = state.field(node, "signature"), node.child_by_field_name("entity")
    name, scope = state.name(state.field(signature, "name")), state.scope
    target = state.text(entity).strip('"') if entity else name

    @cache
    def declared() -> Type:
        with state.nested(scope):
            return translate_type(state, state.field(signature, "type"), {})

    def emit(site: Site, type_: Ground, arguments: Arguments) -> tree.Node:
        build = primitives.builder(target, name) if state.in_library else primitives.builtin(target)
        if build is None:
            draws = target.removeprefix("sutra.") in foreign.BUILTINS.keys() - vectors.BUILTINS.keys()
            hint = "draws have an order, so they are a monad: import Sutra.Probability" if draws else ""
            raise state.unsupported(node, f"the foreign function '{target}'", hint)
        return saturated(len(unification.parameters_of(declared())[0]), build, arguments)

    state.scope["value", name] = Binding(name, declared, emit)


def _select(owners: Sequence[Binding], field: str, site: Site, type_: Ground, arguments: Arguments) -> tree.Node:
    name, clauses = tree.temporary(), []
    for owner in owners:
        if owner.constructor and field in owner.fields:
            parts = [patterns.Bind(name) if each == field else patterns.ANYTHING for each in owner.fields]
            clauses.append(patterns.Clause(primitives.constructor_pattern(owner.constructor, parts), tree.Name(name)))
    failure = tree.Fail(f"the value has no field '{field}'")
    return saturated(1, lambda record: patterns.match(record, clauses, failure), arguments)
