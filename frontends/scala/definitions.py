"""Turns the members of classes and objects into the program's functions and constants."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from sutra.frontends.scala import values
from sutra.frontends.scala.calls import THIS
from sutra.frontends.scala.comprehensions import Comprehensions
from sutra.frontends.scala.declarations import VALUES
from sutra.frontends.scala.dispatch import Call
from sutra.frontends.scala.expressions import discard
from sutra.frontends.scala.model import Declared, Member, Method, Template
from sutra.plugin import Context, Value, aggregates, tree
from sutra.plugin.grammar import Syntax

_T = TypeVar("_T")
_NOT_STATEMENTS = ("_definition", "_declaration", "self_type")
_DRIVER = re.compile(r"(print\w*|assert|main)\b")
_EFFECTS = re.compile(r"\b(var|Array|mutable|StringBuilder|eq|ne)\b|(?<!case )\bclass\b")
_SURELY_IMMUTABLE = re.compile(r'[-\d"\']|true|false')


class Definitions(Comprehensions):
    def define_all(self) -> None:
        for template in self.templates:
            self.link(template)
        for template in self.templates:
            if template.kind != "object":
                self._class(template)
        for template in self.templates:
            for node in self.body(template):
                self._define(template, node)

    def _later(self, template: Template, make: Callable[[], _T]) -> Callable[[], _T]:
        def run() -> _T:
            self.template, self.locals, self.placeholders = template, {}, []
            return make()

        return run

    def _add(self, template: Template, member: str, make: Callable[[str], Method]) -> str:
        table, name = self.world.library if self.library else self.world.functions, template.qualify(member)
        while name in table:
            name += "'"
        table.add(name, self._later(template, partial(make, name)))
        return name

    def _offer(self, template: Template, member: str, function: str) -> None:
        """Note a function that a call on an instance can reach."""
        if not self.library and (template.kind != "object" or template.parents or template.is_case):
            self.world.candidates.setdefault(member, []).append(function)

    def _define(self, template: Template, node: Syntax) -> None:
        is_native = node.type == "function_declaration" and template.kind == "object"
        if node.type == "function_definition" or is_native or self._is_lazy_method(template, node):
            if (name := self.text(self.field(node, "pattern")) if node.type in VALUES else self.name(node)) == THIS:
                template.constructors.append(
                    self._add(template, "new", lambda full: self._auxiliary(template, node, full))
                )
                return
            if template.syntax and self.has(template.syntax, "implicit"):
                self.world.language.extensions.setdefault(name, []).append(template)
                self._offer(template, name, template.qualify("new"))
            self.note_method(name, node)
            if name == "apply":
                self.note_method(template.name, node)
            is_launcher = name == "main" and any(self.parameter_lists(node, template))  # it must not be the entry
            function = self._add(
                template,
                "main(args)" if is_launcher else name,
                lambda full: self.method(node, full, template.kind != "object"),
            )
            if name not in template.members or template.members[name].kind != "def":
                template.members[name] = Member("def")
            template.members[name].functions.append(function)
            template.members[name].private = self._is_private(node)
            self._offer(template, name, function)
            if template.kind == "object" and not (self.library or is_native or is_launcher):
                self.world.exports.append(function)
        elif node.type in ("function_declaration", "val_declaration", "var_declaration"):
            template.members.setdefault(self.name(node), Member("abstract"))
        elif node.type in VALUES:
            declared = self.declared(node.child_by_field_name("type"), template)
            names = self.bound_names(self.field(node, "pattern"))
            for name in names:
                template.members[name] = Member(node.type[:3], [], declared, name * (template.kind != "object"))
                template.members[name].private = self._is_private(node)
            if template.kind == "object":
                self._globals(template, node, names)
        elif template.kind == "object" and self._is_statement(node) and not _DRIVER.match(self.text(node)):
            self.world.constants.add(tree.temporary(), self._later(template, lambda: discard(self.expression(node))))

    def _is_lazy_method(self, template: Template, node: Syntax) -> bool:
        """A lazy val is the same as a method in a file where nothing changes or has an identity."""
        is_lazy = (
            template.kind != "object" and self.has(node, "lazy") and self.field(node, "pattern").type == "identifier"
        )
        return is_lazy and not _EFFECTS.search(self.source.text)

    def _auxiliary(self, template: Template, node: Syntax, name: str) -> Method:
        def body() -> tree.Node:
            call = self.field(node, "body")
            call = inner[0] if call.type == "block" and len(inner := self.children(call)) == 1 else call
            if call.type != "call_expression":
                raise self.unsupported(node, "a constructor that does more than call another")
            earlier = [tree.Name(each) for each in template.constructors[: template.constructors.index(name)]]
            return self.call(earlier, Call(template.name), [self.group(self.field(call, "arguments"))])

        return self.function(name, self.parameter_lists(node), False, body)

    def _is_private(self, node: Syntax) -> bool:
        return any(child.type == "modifiers" and "private" in self.text(child) for child in node.children)

    def _is_statement(self, node: Syntax) -> bool:
        return not node.type.endswith(_NOT_STATEMENTS)

    def _globals(self, template: Template, node: Syntax, names: list[str]) -> None:
        def value() -> tree.Node:
            parts = [tree.Name(name) for name in names]
            return tree.Block(
                [*self.definition(node), tree.Prim(aggregates.make_tuple, parts) if parts[1:] else parts[0]]
            )

        if not names:
            return
        whole = tree.temporary() if names[1:] else template.qualify(names[0])
        self.world.constants.add(whole, self._later(template, lambda: self.guarded(value)))
        for position, name in enumerate(names):
            full = template.qualify(name)
            if names[1:]:
                self.world.constants.add(full, partial(tree.with_key, aggregates.item, tree.Name(whole), position))
            if node.type == "var_definition" or not _SURELY_IMMUTABLE.match(self.text(self.field(node, "value"))):
                self.world.mutable.add(full)
            if template.parents:
                reader = self._add(template, f"{name}#get", partial(_reader, full))
                template.members[name].functions.append(reader)
                self._offer(template, name, reader)

    def _class(self, template: Template) -> None:
        node = template.syntax
        assert node is not None and template.outer is not None
        written = [each for clause in node.children_by_field_name("class_parameters") for each in self.children(clause)]
        template.parameters = tuple(each for group in self.parameter_lists(node, template) for each in group)
        for parameter, each in zip(template.parameters, written, strict=True):
            is_public = template.is_case or self.has(each, "val") or self.has(each, "var")
            slot = parameter.name if is_public else template.qualify(parameter.name)
            member = Member("var" if self.has(each, "var") else "val", [], parameter.type, slot, self._is_private(each))
            template.members[slot] = member
        self._add(template, "init", lambda name: self._initialiser(template, name))
        if template.kind == "class":
            constructor = self._add(template, "new", lambda name: self._constructor(template, name))
            template.constructors.append(constructor)
            if template.is_case:
                companion = template.outer.objects.get(template.name) or self.add_template(
                    Template(template.name, "object", template.outer, self.library)
                )
                companion.members["apply"] = Member("def", [constructor])
                self._offer(template, "copy", constructor)

    def _constructor(self, template: Template, name: str) -> Method:
        assert template.syntax is not None
        arguments = [tree.Name(each.name) for each in template.parameters]

        def body() -> tree.Node:
            self._check(template)
            if not template.parents and not self._initialises(template):
                return tree.Prim(lambda context, *fields: values.instance(context, template, fields), arguments)
            return self._initialise(template, tree.Prim(lambda context: values.instance(context, template)))

        method = self.function(name, self.parameter_lists(template.syntax) or ((),), False, body)
        method.type_params, method.location = template.type_params, self.location(template.syntax)
        method.result = Declared(template.name, tuple(map(Declared, template.type_params)), template)
        return method

    def _check(self, template: Template) -> None:
        place = template.syntax if template.syntax and template.library == self.library else self.root
        for each in template.ancestry:
            if each.refusal:
                raise self.unsupported(place, each.refusal)
            for name in (name for name, member in each.members.items() if member.private):
                if sum(name in other.members for other in template.ancestry) > 1:
                    raise self.unsupported(place, f"a private '{name}' beside an inherited member of that name")

    def _initialises(self, template: Template) -> list[Syntax]:
        found = [node for node in self.body(template) if node.type in VALUES or self._is_statement(node)]
        return [node for node in found if not self._is_lazy_method(template, node)]

    def _initialiser(self, template: Template, name: str) -> Method:
        assert template.syntax is not None
        lists = self.parameter_lists(template.syntax) or ((),)
        return self.function(name, lists, True, lambda: self._initialise(template, tree.Name(THIS)))

    def _initialise(self, template: Template, this: tree.Node) -> tree.Node:
        """Set the fields of `this` in Scala's order: parameters, the superclass, traits, then the body."""

        def assign(name: str) -> tree.Node:
            slot = name if name in template.members else template.qualify(name)
            if slot not in template.slots:
                raise self.unsupported(template.syntax or self.root, f"a field and a method both named '{name}'")
            return tree.Let(THIS, tree.Prim(partial(_set_field, template, slot), [tree.Name(THIS), tree.Name(name)]))

        parameters = [assign(each.name) for each in template.parameters]
        found = [tree.Let(THIS, this), *parameters, *self.parents(template), *(parameters if template.parents else ())]
        with self.scope(THIS):
            for each in template.parameters:
                del self.locals[each.name]  # it is a field from here on
            for node in self._initialises(template):
                with self.scope():
                    if node.type in VALUES:
                        found += [*self.definition(node), *map(assign, self.bound_names(self.field(node, "pattern")))]
                    else:
                        found.append(discard(self.expression(node)))
        return tree.Block([*found, tree.Name(THIS)])

    def parents(self, template: Template) -> list[tree.Node]:
        """Statements that run the constructors of a template's parents on `this`."""
        clause = template.syntax and template.syntax.child_by_field_name("extend")
        groups = [self.group(each) for each in clause.children_by_field_name("arguments")] if clause else []
        found: list[tree.Node] = []
        done: set[Template] = set()
        for position, parent in enumerate(template.parents):
            if any(each in done and each.slots for each in parent.ancestry):
                raise self.unsupported(clause or self.root, "inheriting a trait with fields along two paths")
            done.update(parent.ancestry)
            bound = tree.Prim(_bind, [tree.Name(parent.qualify("init"), parent.library), tree.Name(THIS)])
            found.append(
                tree.Let(THIS, self.call([bound], Call(parent.name), (groups if position == 0 else []) or [[]]))
            )
        return found

    def singleton(self, template: Template) -> tree.Node:
        created = tree.Prim(lambda context: values.instance(context, template))
        self._check(template)
        if not template.slots:
            return created
        if template.has_identity and any(
            m.kind == "var" for each in template.ancestry[1:] for m in each.members.values()
        ):
            raise self.unsupported(template.syntax or self.root, "an object that inherits a 'var'")
        outer = self.template, self.locals
        self.template, self.locals = template.outer or template, {}
        try:
            return tree.Block([tree.Let(THIS, created), *self.parents(template), tree.Name(THIS)])
        finally:
            self.template, self.locals = outer


def _reader(variable: str, name: str) -> Method:
    return Method(name, [], tree.Name(variable))


def _bind(context: Context, function: Value, this: Value) -> Value:
    return function.with_parts([*function.parts, this])


def _set_field(owner: Template, slot: str, context: Context, this: Value, value: Value) -> Value:
    def store(template: Template) -> Value:
        return values.with_field(context, this, template, slot, value)

    found = [each for each in values.classes(context, this) if owner in each.ancestry]
    return values.by_class(context, this, [([each], partial(store, each)) for each in found])
