"""The first layer of the translator: its state, looking names up, and types."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import tree_sitter_ocaml

from sutra.frontends.ocaml import inference
from sutra.frontends.ocaml.environment import Module, Names, Output
from sutra.plugin import CompileError, Location, SourceFile, did_you_mean, tree, unification
from sutra.plugin.grammar import Syntax, Translator
from sutra.plugin.types import Case
from sutra.plugin.unification import Applied, Constructor, Declaration, Type, Variable

_IGNORED = ("attribute", "item_attribute", "floating_attribute", "attribute_id", "shebang")


def _function_body(node: Syntax) -> Syntax | None:
    is_function = node.type == "let_binding" and any(child.type == "parameter" for child in node.children)
    return node.child_by_field_name("body") if is_function else None


class Declarations(Translator):
    def __init__(self, source: SourceFile, output: Output, names: Names, in_prelude: bool = False) -> None:
        super().__init__(source, tree_sitter_ocaml.language_ocaml())
        self.refuse_stray_errors(_function_body)
        self.output = output
        self.names = names
        self.in_prelude = in_prelude
        self.site: Location | None = None
        """Where the program applied the prelude's functor that is being translated."""
        self.path = ""
        """The modules around the code, as a prefix."""
        self.level = 0
        self.variables: dict[str, Type] = {}
        """The type variables that annotations have named."""
        self.expected: Type = Variable()

    @contextmanager
    def changed(self, **state: Any) -> Iterator[None]:
        """Set attributes for a while. `names` is always put back."""
        saved = {key: getattr(self, key) for key in ("names", *state)}
        vars(self).update(state)
        try:
            yield
        finally:
            vars(self).update(saved)

    def add(self, names: Names) -> None:
        self.names = {**self.names, **names}

    def children(self, node: Syntax) -> list[Syntax]:
        return [child for child in super().children(node) if child.type not in _IGNORED]

    def of_type(self, node: Syntax, *types: str) -> list[Syntax]:
        return [child for child in node.children if child.type in types]

    def place(self, node: Syntax) -> Location | None:
        """Where the user should look. That is never inside the prelude."""
        return self.site if self.in_prelude else self.location(node)

    def expression(self, node: Syntax, expected: Type) -> tree.Node:
        with self.changed(expected=expected):
            result = self.translate(node)
        if self.in_prelude:
            result.location = self.site
        return result

    def fresh(self) -> Variable:
        return Variable(self.level)

    def instance(self, declaration: Declaration) -> Applied:
        return declaration(*(self.fresh() for _ in declaration.parameters))

    def unify(self, node: Syntax, found: Type, expected: Type) -> None:
        if not unification.unify(found, expected):
            message = f"expected a value of type {inference.show(expected)}, got {inference.show(found)}"
            raise CompileError(message, self.location(node))

    def name(self, node: Syntax) -> str:
        """The last part of a path, without an operator's brackets."""
        while node.type.endswith("_path") or node.type == "parenthesized_operator":
            node = self.children(node)[-1]
        return self.text(node)

    def scope(self, path: Syntax) -> Names:
        """The names among which the last part of `path` is looked for."""
        parts = self.children(path) if path.type.endswith("_path") else []
        return self.module(parts[0]).names() if len(parts) > 1 else self.names

    def module(self, path: Syntax) -> Module:
        module: Module | None = self.scope(path).get(("module", self.name(path)))
        if module is None:
            raise self.unsupported(path, f"the module '{self.text(path)}'")
        return module

    def look_up(self, namespace: str, path: Syntax) -> Any:
        scope, name = self.scope(path), self.name(path)
        if (namespace, name) in scope:
            return scope[namespace, name]
        if scope is not self.names and self.module(self.children(path)[0]).in_library:
            raise self.unsupported(path, f"'{self.text(path)}'")
        hint = did_you_mean(name, [known for space, known in scope if space == namespace])
        raise CompileError(f"unknown {namespace.replace('value', 'name')} '{name}'{hint}", self.location(path))

    def type_expression(self, node: Syntax) -> Type:
        """A type that Sutra does not know stands for any type, so that it harms only code that needs it."""
        parts = self.children(node)
        match node.type:
            case "type_variable":
                return self.variables.setdefault(self.text(node), Variable(min(self.level, 1)))
            case "parenthesized_type":
                return self.type_expression(parts[0])
            case "tuple_type":
                return inference.TUPLE(*map(self.type_expression, parts))
            case "function_type" if parts[0].type == "labeled_argument_type":
                label, inner = self.children(parts[0])
                parameter, mark = self.type_expression(inner), "?" * self.text(parts[0]).startswith("?")
                parameter = inference.OPTION(parameter) if mark else parameter
                return unification.arrow(parameter, self.type_expression(parts[1]), mark + self.text(label))
            case "function_type":
                return unification.arrow(self.type_expression(parts[0]), self.type_expression(parts[1]))
            case "type_constructor_path":
                return self._named_type(node, [])
            case "constructed_type":
                return self._named_type(parts[-1], [self.type_expression(part) for part in parts[:-1]])
        return self.fresh()

    def _named_type(self, path: Syntax, arguments: Sequence[Type]) -> Type:
        try:
            count, make = self.look_up("type", path)
        except CompileError:
            return self.fresh()
        type_: Type = make(*arguments) if count == len(arguments) else self.fresh()
        return type_

    def annotate(self, node: Syntax, type_: Type) -> None:
        """Apply the annotation of `node`, if it has one."""
        if (annotation := node.child_by_field_name("type")) is not None:
            self.unify(node, self.type_expression(annotation), type_)

    def define_types(self, node: Syntax) -> Names:
        bindings = self.of_type(node, "type_binding")
        defined: dict[tuple[str, str], Any] = {}
        scope, declared = dict(self.names), []
        for binding in bindings:
            name, body = self.name(self.field(binding, "name")), binding.child_by_field_name("body")
            variables = [self.text(variable) for variable in self.of_type(binding, "type_variable")]
            if self.of_type(binding, "+="):
                continue
            make: Callable[..., Type]
            if body is not None and body.type not in ("variant_declaration", "record_declaration"):
                make = self._alias(body, variables, scope)
            elif body is None and name == "vector":
                make = inference.VECTOR.head
            else:
                make = Declaration(self.path + name, [Variable() for _ in variables])
                declared.append((make, body, dict(zip(variables, make.parameters, strict=True))))
            defined["type", name] = len(variables), make
        if not self.of_type(node, "nonrec"):
            scope.update(defined)
        for declaration, body, parameters in declared:
            with self.changed(names=scope, variables=parameters, level=unification.GENERIC):
                defined |= self._define_body(declaration, body) if body else {}
        for declaration, _, _ in declared:
            declaration.recursive = declaration in unification.declarations_in(declaration.contents)
            for constructor in declaration.constructors.values():
                constructor.boxed = declaration in unification.declarations_in(constructor.payload)
        return defined

    def _alias(self, body: Syntax, variables: Sequence[str], scope: Names) -> Callable[..., Type]:
        expanding = False

        def expand(*arguments: Type) -> Type:
            nonlocal expanding
            if expanding:
                return Variable()
            expanding = True
            try:
                with self.changed(names=scope, variables=dict(zip(variables, arguments, strict=True))):
                    return self.type_expression(body)
            finally:
                expanding = False

        return expand

    def _define_body(self, declaration: Declaration, body: Syntax) -> dict[tuple[str, str], Any]:
        if body.type == "record_declaration":
            self._define_fields(declaration, body)
            return {("field", name): (declaration, *self.names.get(("field", name), ())) for name in declaration.fields}
        cases = [(self.text(self.children(part)[0]), self._payload(part, declaration)) for part in self.children(body)]
        # Constant constructors compare below all others.
        for tag, (name, payload) in enumerate(sorted(cases, key=lambda case: bool(case[1]))):
            declaration.constructors[name] = Constructor(Case(name, tag), declaration, payload)
        return {("constructor", name): constructor for name, constructor in declaration.constructors.items()}

    def _define_fields(self, declaration: Declaration, body: Syntax) -> None:
        for part in self.children(body):
            name = self.text(self.of_type(part, "field_name")[0])
            declaration.fields[name] = self.type_expression(self.field(part, "type"))
            declaration.mutable |= bool(self.of_type(part, "mutable"))

    def _payload(self, node: Syntax, owner: Declaration) -> list[Type]:
        parts = self.children(node)[1:]
        if self.of_type(node, ":"):
            parts = parts[:-1]  # the result of a generalised constructor
        if parts and parts[0].type == "record_declaration":
            record = Declaration(self.text(self.children(node)[0]), owner.parameters)
            self._define_fields(record, parts[0])
            return [record(*owner.parameters)]
        return [self.type_expression(part) for part in parts]

    def define_exception(self, node: Syntax) -> Names:
        declaration = self.children(node)[0]
        name, counts = self.text(self.children(declaration)[0]), self.output.exceptions
        if self.of_type(declaration, "="):
            return {("constructor", name): self.look_up("constructor", self.children(declaration)[-1])}
        full = self.path + name
        counts[full] += 1
        case = Case(full + "'" * (counts[full] - 1), counts.total())
        owner = inference.EXN.head
        return {("constructor", name): Constructor(case, owner, self._payload(declaration, owner))}

    def constructor(self, path: Syntax, expected: Type) -> tuple[Constructor, list[Type]]:
        """The constructor that `path` means where `expected` is wanted, and the types of its payload."""
        known = unification.head_of(expected)
        found = (known and known.constructors.get(self.name(path))) or self.look_up("constructor", path)
        self.unify(path, whole := self.instance(found.owner), expected)
        return found, [unification.inside(whole, part) for part in found.payload]

    def record(self, paths: Sequence[Syntax], expected: Type, complete: bool = False) -> Applied:
        """The record type that has the fields `paths`: the one expected, or else the latest."""
        names, known = {self.name(path) for path in paths}, unification.head_of(expected)
        first = max(paths, key=lambda path: len(self.children(path)))
        candidates = [known] if known and known.fields else self.look_up("field", first)
        fitting = [c for c in candidates if (names == set(c.fields) if complete else names <= set(c.fields))]
        if not fitting:
            fields = set(candidates[0].fields)
            problem = f"has no field '{min(names - fields)}'" if names - fields else "needs all of its fields"
            raise CompileError(f"the record type {candidates[0].name} {problem}", self.location(first))
        self.unify(first, whole := self.instance(fitting[0]), expected)
        return whole


def tag_case(name: str, has_payload: bool) -> Case:
    """A polymorphic variant's constructor. They compare by OCaml's hash of the name, constant ones first."""
    code = 0
    for character in name.removeprefix("`"):
        code = (223 * code + ord(character)) % 2**31
    return Case(name, (code - 2**31 if code >= 2**30 else code) + has_payload * 2**32)
