"""The top level of a file: functions, variables, classes, enums and namespaces."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from sutra.frontends.typescript import primitives, properties, values
from sutra.frontends.typescript.expressions import Global, World, binary, undefined
from sutra.frontends.typescript.statements import FUNCTIONS, Statements, descendants
from sutra.frontends.typescript.values import FORWARDED, OBJECT, THIS, Class, Function
from sutra.plugin import CompileError, Context, SourceFile, Value, lists, tree, vectors
from sutra.plugin.grammar import Syntax
from sutra.plugin.scopes import uses
from sutra.plugin.values import NOTHING, record_of

_T = TypeVar("_T")
_DEFINITIONS = (*FUNCTIONS, "function_declaration", "generator_function_declaration", "method_definition")
_DRIVER = re.compile(r"(console|process|module|require|exports|assert|main|describe|test|it)\b|if \(require\.main")
_SCALARS = ("number", "string", "true", "false", "template_string", "unary_expression")


class Declarations(Statements):
    def __init__(self, source: SourceFile, grammar: object, world: World, library: bool) -> None:
        super().__init__(source, grammar)
        self.world, self.library, self.globals = world, library, world.prelude if library else {}
        self.types, self.methods, self.locals, self.namespace, self.owner = {}, {}, {}, "", None
        self._members: dict[str, list[Syntax]] = {}
        self.refuse_stray_errors(lambda node: node.child_by_field_name("body") if node.type in _DEFINITIONS else None)
        for node in self.children(self.root):
            self._declare(node)

    def _later(self, make: Callable[[], _T]) -> Callable[[], _T]:
        namespace, owner = self.namespace, self.owner

        def run() -> _T:
            self.namespace, self.owner, self.locals = namespace, owner, {}
            return make()

        return run

    def _add_function(self, name: str, make: Callable[[], tree.Function], kind: str | None = "function") -> None:
        (self.world.library if self.library else self.world.functions).add(name, self._later(make))
        if kind:
            self.globals[name] = Global(kind, name, self.library)
            self.world.exports += [] if self.library else [name]

    def _add_variable(self, name: str, kind: str, value: Syntax | None, make: Callable[[], tree.Node]) -> None:
        self.globals[name] = Global(kind, name)
        self.world.constants.add(name, self._later(lambda: self.guarded(make)))
        if kind == "let" or value is None or value.type not in _SCALARS:
            self.world.mutable.add(name)

    def _declare(self, node: Syntax) -> None:
        inner, written = self.children(node), node.child_by_field_name("name")
        name = self.namespace + (self.text(written) if written else "")
        match node.type:
            case "export_statement":
                if declaration := node.child_by_field_name("declaration"):
                    self._declare(declaration)
            case "ambient_declaration" if inner[0].type == "function_signature":
                self._foreign(inner[0])
            case "import_statement":
                for each in (self.text(each) for each in descendants(node) if each.type == "identifier"):
                    self.globals[each] = Global("import", each)
            case "function_declaration" | "generator_function_declaration":
                self._add_function(name, lambda: self.function(node, name))
            case "lexical_declaration" | "variable_declaration":
                for declarator in inner:
                    self._variable(declarator, "const" if node.children[0].type == "const" else "let")
            case "class_declaration" | "abstract_class_declaration":
                self._class(node, name)
            case "interface_declaration" | "type_alias_declaration":
                self.types[name] = node
            case "enum_declaration":
                self.types[name] = node
                self._enum(node, name)
            case "expression_statement" if inner[0].type == "internal_module":
                self._declare(inner[0])
            case "internal_module":
                outer, self.namespace = self.namespace, f"{name}."
                self.globals.setdefault(name, Global("namespace", name, self.library))
                for member in self.children(self.field(node, "body")):
                    self._declare(member)
                self.namespace = outer
            case "ambient_declaration" | "function_signature" | "hash_bang_line":
                pass
            case _ if not _DRIVER.match(self.text(node)) and not self._calls_main(node):
                self.world.constants.add(tree.temporary(), self._later(lambda: self.translate(node)))

    def _calls_main(self, node: Syntax) -> bool:
        return bool(re.search(r"(?<![\w.])main\s*\(", self.text(node)))

    def _foreign(self, node: Syntax) -> None:
        if (name := self.text(self.field(node, "name"))) not in vectors.BUILTINS:
            return
        count = vectors.BUILTINS[name][1]
        params = [tree.Param(tree.temporary()) for _ in range(1 if count is None else count)]
        given = [tree.Name(each.name) for each in params]
        arguments = tree.Prim(properties.sequence if count is None else lists.make_items, given)
        body = tree.with_key(primitives.foreign, arguments, name)
        self.world.library.add(f"sutra.{name}", lambda: Function(name, params, body, False, count is None))
        self.globals[name] = Global("function", f"sutra.{name}", library=True)

    def _variable(self, node: Syntax, kind: str) -> None:
        pattern, value = self.field(node, "name"), node.child_by_field_name("value")
        name = self.namespace + self.text(pattern)
        if kind == "const" and value and value.type in FUNCTIONS and not value.child_by_field_name("name"):
            self._add_function(name, lambda: self.function(value, name))
        elif pattern.type == "identifier":
            self._add_variable(name, kind, value, lambda: self._initial(name, kind, value))
            if value and self._calls_main(value):
                self.world.constants.add(
                    name, partial(tree.Invalid, self.unsupported(value, "calling 'main' at the top level"))
                )
        else:
            names, whole = self.bound_names(pattern), tree.temporary()

            def parts() -> tree.Node:
                bind = self.destructure(pattern, self.translate(self.field(node, "value")), self.let)
                return tree.Block([*bind, tree.Prim(lists.make_items, [tree.Name(each) for each in names])])

            self._add_variable(whole, "const", None, parts)
            for position, each in enumerate(names):
                operands = [tree.Name(whole, location=self.location(pattern)), tree.Literal(position)]
                part = partial(tree.Prim, lists.get_unchecked, operands)
                self._add_variable(self.namespace + each, kind, None, part)

    def _initial(self, name: str, kind: str, node: Syntax | None) -> tree.Node:
        value = self.translate(node) if node else undefined()
        if kind == "const" and name in uses(value).free:  # a function in it calls the result
            return tree.Block([tree.Let(name, None), tree.Assign(name, value), tree.Name(name)])
        return value

    def _enum(self, node: Syntax, name: str) -> None:
        self.globals[name] = enum = Global("enum", name)
        value: tree.Node = tree.Literal(-1.0)
        for each in self.children(self.field(node, "body")):
            if written := each.child_by_field_name("value"):
                earlier = [tree.Let(key, known) for key, known in enum.members.items() if key in self.text(written)]
                with self.scope(enum.members):
                    value = self.translate(written)
                value = value if isinstance(value, tree.Literal) else tree.Block([*earlier, value])
            elif isinstance(value, tree.Literal) and isinstance(value.value, float):
                value = tree.Literal(value.value + 1)
            else:
                value = binary("+", value, tree.Literal(1.0))
            enum.members[self.text(each.child_by_field_name("name") or each).strip("'\"")] = value

    def _has(self, node: Syntax, *words: str) -> str:
        return next((each.type for each in node.children if each.type in words), "")

    def _class(self, node: Syntax, name: str) -> None:
        class_, members = Class(name, self.library), self.children(self.field(node, "body"))
        self.world.language.classes["%" * self.library + name] = class_
        self.owner = self.globals[name] = Global("class", name, self.library, class_)
        self._members[name] = members
        problem = self._inherit(node, class_)
        for each in members:
            if each.type in ("method_definition", "public_field_definition"):
                self._member(each, class_)
        constructor = next(
            (m for m in members if m.type == "method_definition" and self._name(m) == "constructor"), None
        )
        self._note_fields(class_, constructor)
        self._add_function(f"{name}#constructor", lambda: self._constructor(class_, constructor), None)
        self._add_function(f"{name}#new", lambda: self._new(class_, node, problem), None)
        self.owner = None

    def _inherit(self, node: Syntax, class_: Class) -> str:
        """Find the parent, and say what is not supported about the class, if anything."""
        for each in descendants(node, ["statement_block", "formal_parameters"]):
            if each.type in ("decorator", "class_static_block", "computed_property_name") and not self.library:
                return f"a class with a {each.type.replace('_', ' ').removeprefix('class ')}"
            if each.type == "extends_clause":
                written = self.field(each, "value")
                parent = self.static(written) if written.type == "identifier" else None
                if (
                    not parent
                    or not parent.class_
                    or parent.class_ is class_
                    or (parent.library and not self.library and "Error" not in parent.name)
                ):
                    return f"extending {self.text(written)}"
                class_.parent = parent.class_
        return ""

    def _name(self, member: Syntax) -> str:
        return self.text(self.field(member, "name")).strip("'\"")

    def _member(self, node: Syntax, class_: Class) -> None:
        name, accessor, value = self._name(node), self._has(node, "get", "set"), node.child_by_field_name("value")
        if self._has(node, "static"):
            full = f"{class_.name}.{name}"
            if node.type == "public_field_definition":
                self._add_variable(full, "let", value, lambda: self.translate(value) if value else undefined())
            elif accessor != "set":
                self._add_function(full, lambda: self.function(node, full), "getter" if accessor else "function")
        elif node.type == "method_definition" and name != "constructor":
            key = f"{accessor} {name}".lstrip()
            class_.methods[key] = full = f"{class_.name}#{key}"
            self._add_function(full, lambda: self.function(node, full, is_method=True), None)
            self.methods.setdefault(name, []).append(full)

    def _parameter_fields(self, constructor: Syntax | None) -> list[str]:
        written = self.children(self.field(constructor, "parameters")) if constructor else []
        fields = [each for each in written if self._has(each, "accessibility_modifier", "readonly")]
        for each in fields:
            if self.field(each, "pattern").type != "identifier":
                raise CompileError("a parameter property must be a plain name", self.location(each))
        return [self.text(self.field(each, "pattern")) for each in fields]

    def _declared_fields(self, class_: Class) -> list[Syntax]:
        members = self._members[class_.name]
        return [
            m
            for m in members
            if m.type == "public_field_definition" and not self._has(m, "static", "abstract", "declare")
        ]

    def _note_fields(self, class_: Class, constructor: Syntax | None) -> None:
        class_.fields = {**(class_.parent.fields if class_.parent else {})}
        class_.fields |= dict.fromkeys(self._parameter_fields(constructor), True)
        class_.fields |= {self._name(m): True for m in self._declared_fields(class_) if m.child_by_field_name("value")}
        for statement in self.children(self.field(constructor, "body")) if constructor else ():
            if (found := re.match(r"this\.(#?\w+)\s*=[^=]", self.text(statement))) and not any(
                found[1] == self._name(each) for each in self._members[class_.name] if each.type == "method_definition"
            ):
                class_.fields[found[1]] = True
        for each in self._declared_fields(class_):
            class_.fields.setdefault(self._name(each), False)

    def _new(self, class_: Class, node: Syntax, problem: str) -> Function:
        def allocate(context: Context) -> Value:
            """A field that is sure to be set starts with no type, so that it does not become a union."""
            fields = {name: NOTHING for name, is_set in class_.fields.items() if is_set}
            return values.new(context, OBJECT, record_of("%" * class_.library + class_.name, fields))

        arguments, this = tree.Name(FORWARDED), tree.Name(THIS)
        call = self.call(tree.Name(f"{class_.name}#constructor"), arguments, this)
        body: tree.Node = tree.Block([tree.Let(THIS, tree.Prim(allocate)), call, this])
        body = tree.Invalid(self.unsupported(node, problem)) if problem else body
        return Function(class_.name, [tree.Param(arguments.name)], body, False, True, location=self.location(node))

    def _initialisers(self, class_: Class, constructor: Syntax | None) -> list[tree.Node]:
        given: list[tuple[str, tree.Node]] = [(name, tree.Name(name)) for name in self._parameter_fields(constructor)]
        outer, self.locals = self.locals, {THIS: THIS}
        fields = [(self._name(each), each.child_by_field_name("value")) for each in self._declared_fields(class_)]
        given += [(name, self.translate(value)) for name, value in fields if value]
        self.locals = outer
        return [self.access(properties.put, name, tree.Name(THIS), value) for name, value in given]

    def _constructor(self, class_: Class, node: Syntax | None) -> Function:
        name = f"{class_.name}#constructor"
        if node is not None:
            return self.function(node, name, True, lambda: [] if class_.parent else self._initialisers(class_, node))
        first = [self._call_parent(class_, tree.Name(FORWARDED))] if class_.parent else []
        body = tree.Block([*first, *self._initialisers(class_, None), undefined()])
        return Function(name, [tree.Param(THIS), tree.Param(FORWARDED)], body, True, True)

    def _call_parent(self, class_: Class, arguments: tree.Node) -> tree.Node:
        assert class_.parent is not None
        return self.call(
            tree.Name(f"{class_.parent.name}#constructor", class_.parent.library), arguments, tree.Name(THIS)
        )

    def super_call(self, node: Syntax, arguments: tree.Node) -> tree.Node:
        constructor: Syntax | None = node
        while constructor and constructor.type != "method_definition":
            constructor = constructor.parent
        if not self.owner or not (class_ := self.owner.class_) or not class_.parent:
            raise self.unsupported(node, "'super' here")
        return tree.Block([self._call_parent(class_, arguments), *self._initialisers(class_, constructor), undefined()])
