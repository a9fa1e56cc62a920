"""The last layer: a file's imports, data types, classes, instances and definitions."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any

from sutra.frontends.haskell import derive, primitives, types
from sutra.frontends.haskell.annotations import named_type
from sutra.frontends.haskell.bindings import Variables
from sutra.frontends.haskell.expressions import Expressions
from sutra.frontends.haskell.model import Arguments, Binding, Class, Instance, Site, saturated
from sutra.frontends.haskell.types import Ground
from sutra.plugin import CompileError, SourceFile, patterns, tree, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.types import Case
from sutra.plugin.unification import GENERIC, Constructor, Declaration, Type, Variable, arrow

Names = Mapping[tuple[str, str], Any]

_CHANGES_MEANING = re.compile(
    r"\bX?(CPP|Strict|StrictData|RebindableSyntax|Overloaded\w+|NegativeLiterals|LexicalNegation|NumDecimals|"
    r"NoMonomorphismRestriction|ExtendedDefaultRules|TemplateHaskell|Deriving(?:Via|Strategies)|ApplicativeDo|MonadComprehensions|DeriveAnyClass)\b"
)


class Modules(Expressions):
    @property
    def module_name(self) -> str:
        header = next((node for node in self.root.children if node.type == "header"), None)
        return self.text(self.field(header, "module")) if header else "Main"

    def module(self, find: Callable[[str], Names | None]) -> dict[tuple[str, str], Any]:
        """Declare the file's names, and give them. `find` gives the names of a module, if we have it."""
        if self.root.has_error:
            raise self.syntax_error(self.root)
        for node in (node for node in self.root.children if node.type == "pragma"):
            if found := _CHANGES_MEANING.search(self.text(node)):
                raise self.unsupported(node, f"the extension {found[1]}")
            self.scopes_variables |= "ScopedTypeVariables" in self.text(node)
        imports = self.parts(self.root, "imports")
        if not self.in_library and "Prelude" not in [self.text(self.field(node, "module")) for node in imports]:
            self.scope.update(find("Prelude") or {})
            self.scope.update({(space, f"Prelude.{name}"): it for (space, name), it in (find("Prelude") or {}).items()})
        for node in imports:
            self._import(node, find(self.text(self.field(node, "module"))))
        self.scope = self.scope.new_child(own := dict[tuple[str, str], Any]())
        declarations = self.parts(self.root, "declarations")

        def each(*kinds: str) -> list[Syntax]:
            return [node for node in declarations if node.type in kinds]

        for node in each("default_types", "top_splice"):
            raise self.unsupported(node)
        for node in each("type_synonym"):
            self._synonym(node)
        data = {node: self._data(node) for node in each("data_type", "newtype")}
        for node, declaration in data.items():
            self._constructors(node, declaration)
        for declaration in data.values():
            declaration.recursive = declaration in unification.declarations_in(declaration.contents)
            for constructor in declaration.constructors.values():
                constructor.boxed = declaration in unification.declarations_in(constructor.payload)
        for node in each("class"):
            self._class(node)
        for node in each("foreign_import"):
            self._foreign(node)
        own |= {("value", name): binding for name, binding in self.definitions(declarations).items()}
        self.fixities(declarations)
        if not self.in_library:
            self.scope.parents.update({(space, f"{self.module_name}.{name}"): it for (space, name), it in own.items()})
        instances = [self._instance(node) for node in each("instance")]
        if not self.in_library:
            self.settle([item for (space, _), item in own.items() if space == "value"])
            for instance in filter(None, instances):
                with suppress(CompileError):  # raised again where the instance is used
                    self.settle(list(instance.methods().values()))
        return own

    def _import(self, node: Syntax, names: Names | None) -> None:
        words, listed = {child.type for child in node.children}, node.child_by_field_name("names")
        module = self.text(self.field(node, "module"))
        items = [self.children(item) for item in self.children(listed)]
        wanted = {self.name(item[0]) for item in items}
        if names is None:
            self.missing.append(f"the import of {module}")
            return
        for item in (item for item in items if item[1:]):  # a type with its constructors, or a class with its methods
            if class_ := names.get(("class", self.name(item[0]))):
                wanted.update(class_.methods)
            elif (entry := names.get(("type", self.name(item[0])))) and not entry[0]:
                head = entry[1]([]).head
                wanted.update(head.constructors, head.fields, ("True", "False") if head is types.BOOL else ())
        prefix = self.text(node.child_by_field_name("alias") or self.field(node, "module"))
        for (space, name), item in names.items():
            if listed is None or (name in wanted) != ("hiding" in words):
                self.scope[space, f"{prefix}.{name}"] = item
                is_repeat = (space, name) in self.scope and item is self.output.prelude.get((space, name))
                if "qualified" not in words and not is_repeat:
                    self.scope[space, name] = item

    def _parameters(self, node: Syntax) -> list[str]:
        return [re.split(r"[\s:]", self.text(part).lstrip("( "))[0] for part in self.parts(node, "patterns")]

    def _synonym(self, node: Syntax) -> None:
        names, scope = self._parameters(node), self.scope
        active: list[Syntax] = []

        def expand(arguments: Sequence[Type]) -> Type:
            if active:
                raise CompileError("the type synonym is defined in terms of itself", self.location(node))
            active.append(node)
            try:
                with self.changed(scope=scope):
                    return self.type_expression(self.field(node, "type"), dict(zip(names, arguments, strict=True)))
            finally:
                active.clear()

        self.scope["type", self.text(self.children(node)[0])] = len(names), expand

    def _data(self, node: Syntax) -> Declaration:
        name = self.text(node.child_by_field_name("name") or self.children(node)[0])
        declaration = Declaration(name, [Variable() for _ in self._parameters(node)])
        is_vector = name == "Vector" and len(self.children(node)) == 1
        self.scope["type", name] = named_type(types.VECTOR if is_vector else declaration)
        return declaration

    def _constructors(self, node: Syntax, declaration: Declaration) -> None:
        variables: dict[str, Type] = dict(zip(self._parameters(node), declaration.parameters, strict=True))
        written = [node.child_by_field_name("constructor")] if node.type == "newtype" else []
        written += [part.child_by_field_name("constructor") for part in self.parts(node, "constructors")]
        whole, bindings = types.applied(declaration, *declaration.parameters), []
        try:
            shapes = [self._constructor_shape(part or node, variables) for part in written]
            if len(variables) > len(declaration.parameters):
                raise self.unsupported(node, "an existential type")
        except CompileError:
            self.missing.append(f"the data type {declaration.name}")
            return
        for tag, (name, fields, payload) in enumerate(shapes):
            constructor = declaration.constructors[name] = Constructor(Case(name, tag), declaration, payload)
            type_ = partial(types.function_type, payload, whole)
            binding = Binding(name, type_, partial(primitives.construct, constructor), constructor=constructor)
            self.scope["value", name], binding.fields, binding.is_newtype = binding, fields, node.type == "newtype"
            bindings.append(binding)
            if len(shapes) == 1:
                declaration.fields.update(zip(fields, payload, strict=False))
            for field, part in zip(fields, payload, strict=False):
                select = partial(_select, bindings, field)
                self.scope["value", field] = Binding(field, partial(arrow, whole, part), select)
        infix = [part is not None and part.type == "infix" for part in written]
        for clause in node.children_by_field_name("deriving"):
            for name in set(re.findall(r"\w+", self.text(clause))).intersection(derive.CLASSES if bindings else ()):
                if name != "Enum" or not declaration.contents:
                    self._derive(name, whole, bindings, infix)

    def _constructor_shape(self, node: Syntax, variables: dict[str, Type]) -> tuple[str, list[str], list[Type]]:
        if node.type == "infix":
            left, name, right = self.children(node)
            parts = [left, right]
        elif node.type in ("prefix", "record", "newtype_constructor"):
            name, *parts = self.children(node)
        else:
            raise self.unsupported(node)
        if not parts or parts[0].type not in ("fields", "record"):
            return self.name(name), [], [self.type_expression(part, variables) for part in parts]
        fields = {
            self.name(label): self.type_expression(self.field(field, "type"), variables)
            for field in self.children(parts[0])
            for label in field.children_by_field_name("name")
        }
        return self.name(name), list(fields), list(fields.values())

    def _derive(self, name: str, type_: Type, constructors: Sequence[Binding], infix: Sequence[bool]) -> None:
        def methods() -> Mapping[str, Binding]:
            source = SourceFile("deriving", derive.methods(name, constructors, infix))
            scope = self.output.prelude.new_child({("value", f"C{i}"): each for i, each in enumerate(constructors)})
            translator = Modules(source, self.output, scope, in_library=True)
            declarations = translator.parts(translator.root, "declarations")
            return translator.methods(self.output.prelude["class", name], type_, declarations, {})

        self.output.instances.setdefault(self.output.standard_class(name), []).append(
            Instance(type_, cache(methods), derived=True)
        )

    def _class(self, node: Syntax) -> None:
        name, parameters = self.text(self.field(node, "name")), self._parameters(node)
        if len(parameters) != 1:
            self.missing.append(f"the class {name}, which has not one parameter")
            return
        class_ = self.scope["class", name] = self.output.standard_class(name) if self.in_library else Class(name)
        declarations, scope = self.parts(node, "declarations"), self.scope

        def declared(signature: Syntax) -> Type:
            with self.changed(scope=scope):
                return self.type_expression(signature, {parameters[0]: class_.variable})

        for method, signature in self.signatures(declarations).items():
            emit = partial(self.output.method, class_, method)
            self.scope["value", method] = Binding(method, cache(partial(declared, signature)), emit)
            class_.methods[method] = self.scope["value", method]
        class_.defaults = self.methods(class_, class_.variable, declarations, {parameters[0]: class_.variable})
        self.fixities(declarations)

    def _instance(self, node: Syntax) -> Instance | None:
        """An instance of a class that we do not have is left out: nothing can call its methods."""
        name, written = node.child_by_field_name("name"), self.parts(node, "patterns")
        if name is None or len(written) != 1 or (class_ := self.scope.get(("class", self.text(name)))) is None:
            return None
        try:
            type_, scope = self.type_expression(written[0], variables := Variables()), self.scope
        except CompileError:
            return None

        def methods() -> Mapping[str, Binding]:
            with self.changed(scope=scope, level=0):
                return self.methods(class_, type_, self.parts(node, "declarations"), variables)

        self.output.instances.setdefault(class_, []).append(instance := Instance(type_, cache(methods)))
        return instance

    def methods(
        self, class_: Class, type_: Type, declarations: Sequence[Syntax], head: Variables
    ) -> dict[str, Binding]:
        def given(name: str, variables: Variables) -> Type:
            variables.update(head)
            return unification.instantiate(class_.methods[name].type, GENERIC, {class_.variable: type_})

        found = self.definitions(declarations, given=given)
        if unknown := sorted(found.keys() - class_.methods.keys()):
            raise self.unsupported(declarations[0], f"defining '{unknown[0]}' as a method of {class_.name}")
        return found

    def _foreign(self, node: Syntax) -> None:
        """`foreign import ccall "sutra.bind" bind :: ...`. The library names its primitives in the same way."""
        signature, entity = self.field(node, "signature"), node.child_by_field_name("entity")
        name, scope = self.name(self.field(signature, "name")), self.scope
        target = self.text(entity).strip('"') if entity else name

        @cache
        def declared() -> Type:
            with self.changed(scope=scope):
                return self.type_expression(self.field(signature, "type"), {})

        def emit(site: Site, type_: Ground, arguments: Arguments) -> tree.Node:
            build = primitives.builder(target, name) if self.in_library else primitives.builtin(target)
            if build is None:
                raise self.unsupported(node, f"the foreign function '{target}'")
            return saturated(len(unification.parameters_of(declared())[0]), build, arguments)

        self.scope["value", name] = Binding(name, declared, emit)


def _select(owners: Sequence[Binding], field: str, site: Site, type_: Ground, arguments: Arguments) -> tree.Node:
    name, clauses = tree.temporary(), []
    for owner in owners:
        if owner.constructor and field in owner.fields:
            parts = [patterns.Bind(name) if each == field else patterns.ANYTHING for each in owner.fields]
            clauses.append(patterns.Clause(primitives.constructor_pattern(owner.constructor, parts), tree.Name(name)))
    failure = tree.Fail(f"the value has no field '{field}'")
    return saturated(1, lambda record: patterns.match(record, clauses, failure), arguments)
