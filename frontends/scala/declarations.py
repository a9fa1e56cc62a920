"""Finds the classes, objects and members of a file, and what its names refer to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from sutra.frontends.scala.language import Scala
from sutra.frontends.scala.model import ORDERED, UNKNOWN, Declared, Lists, Parameter, Template
from sutra.plugin import CompileError, SourceFile, tree
from sutra.plugin.grammar import Lazy, Syntax, Translator

_TEMPLATES = {"class_definition": "class", "trait_definition": "trait", "object_definition": "object"}
_PACKAGES = ("scala", "collection", "immutable", "java", "lang", "util", "control", "Predef")
_IGNORED_PARENTS = ("App", "AnyRef", "AnyVal", "Product", "Serializable")
VALUES = ("val_definition", "var_definition")


@dataclass
class World:
    """What the program and the prelude share."""

    language: Scala = field(default_factory=Scala)
    prelude: Template = field(default_factory=lambda: Template("scala", "object", library=True))
    library: Lazy[tree.Function] = field(default_factory=Lazy)
    functions: Lazy[tree.Function] = field(default_factory=Lazy)
    constants: Lazy[tree.Node] = field(default_factory=Lazy)
    mutable: set[str] = field(default_factory=set)
    exports: list[str] = field(default_factory=list)
    by_name: set[tuple[str, int, int | str]] = field(default_factory=set)
    """Each method's name, with the list and the position or name of a parameter that it takes by name."""
    lists: dict[str, int] = field(default_factory=dict)
    """The most parameter lists that a method of each name has."""
    candidates: dict[str, list[str]] = field(default_factory=dict)
    """The program's functions that a member of each name may be."""

    def add_aliases(self) -> None:
        """Give the prelude's classes and objects their other names."""
        prelude = self.prelude
        prelude.objects["mutable"] = mutable = Template("mutable", "object", prelude, True)
        for name in ("ArrayBuffer", "ListBuffer", "Queue", "HashSet", "HashMap", "StringBuilder"):
            for alias in (name, name.removeprefix("Hash")):
                mutable.types[alias], mutable.objects[alias] = prelude.types[name], prelude.objects[name]
        for alias, name in (("Math", "math"), ("Seq", "List"), ("IndexedSeq", "Vector")):
            prelude.objects[alias] = prelude.objects[name]
        prelude.types["IndexedSeq"] = prelude.types["Seq"]


class Declarations(Translator):
    def __init__(self, source: SourceFile, grammar: object, world: World, root: Template) -> None:
        super().__init__(source, grammar)
        self.world, self.template, self.library = world, root, root.library
        self.templates = [root]
        root.syntax = self.root
        self.refuse_stray_errors(lambda n: n.child_by_field_name("body") if n.type == "function_definition" else None)
        self._collect(root)

    def body(self, template: Template) -> Iterator[Syntax]:
        def flatten(node: Syntax | None) -> Iterator[Syntax]:
            for child in self.children(node) if node else ():
                yield from flatten(child.child_by_field_name("body")) if child.type == "package_clause" else [child]

        node = template.syntax
        return flatten(node if node is None or template.outer is None else node.child_by_field_name("body"))

    def name(self, node: Syntax) -> str:
        return self.text(self.field(node, "name")).strip("`")

    def has(self, node: Syntax, word: str) -> bool:
        """Whether a definition has this keyword or modifier."""
        return any(c.type == word or (c.type == "modifiers" and self.has(c, word)) for c in node.children)

    def _collect(self, outer: Template) -> None:
        for node in self.body(outer):
            if self.has(node, "implicit") and "Ordering" in self.text(node):
                raise self.unsupported(node, "an implicit Ordering")
            if node.type == "import_declaration":
                outer.imports += self.imported(node)
            elif node.type == "type_definition" and (type_ := node.child_by_field_name("type")):
                outer.types[self.name(node)] = type_
            elif (
                node.type in _TEMPLATES
                and outer.kind == "object"
                and (self.library or self.name(node) != "SutraVector")
            ):
                kind = "trait" if self.has(node, "abstract") else _TEMPLATES[node.type]
                template = self.add_template(Template(self.name(node), kind, outer, self.library, node))
                template.is_case, template.type_params = self.has(node, "case"), self.type_params(node)
                self._collect(template)

    def add_template(self, template: Template) -> Template:
        assert template.outer is not None
        template.tag = len(self.world.language.templates)
        self.world.language.templates[template.key] = template
        self.templates.append(template)
        if template.kind == "object":
            template.outer.objects[template.name] = template
        else:
            template.outer.types[template.name] = template
        return template

    def link(self, template: Template) -> None:
        """Find a template's parents."""
        clause = template.syntax and template.syntax.child_by_field_name("extend")
        for node in clause.children_by_field_name("type") if clause else ():
            if not node.is_named or self.text(node) in _IGNORED_PARENTS:
                continue
            parent = self.declared(node, template.outer).template
            if parent is None or (
                parent.library and not self.library and not (parent.is_a("Throwable") or parent.key == ORDERED)
            ):
                template.refusal = f"extending {self.text(node)}"
                continue
            above = [parent]
            for each in above:
                above += each.parents
            if template in above:
                raise self.unsupported(node, "a class that extends itself")
            template.parents.append(parent)
            parent.children.append(template)

    def imported(self, node: Syntax) -> list[tuple[list[str], str]]:
        *before, last = self.children(node)
        path = [self.text(each) for each in before]
        found = []
        for each in self.children(last) if last.type == "namespace_selectors" else [last]:
            if each.type == "arrow_renamed_identifier":
                found.append(([*path, self.name(each)], self.text(self.field(each, "alias"))))
            else:
                found.append((path, "_") if self.text(each) == "_" else ([*path, self.text(each)], self.text(each)))
        return found

    def scopes(self, template: Template | None) -> Iterator[tuple[Template, str | None, str]]:
        """Where a name is looked for, from the inside out: each owner, and a renaming (local, real) if there is one."""
        while template:
            yield template, None, ""
            for path, alias in reversed(template.imports):
                if owner := self.object_at(path if alias == "_" else path[:-1], template):
                    yield (owner, None, "") if alias == "_" else (owner, alias, path[-1])
            template = template.outer
        yield self.world.prelude, None, ""

    def object_at(self, path: list[str], start: Template | None) -> Template | None:
        """The object that a path names. The packages of the standard library are all one."""
        found = None
        for name in path:
            if name in _PACKAGES and found in (None, self.world.prelude):
                found = self.world.prelude
                continue
            while found is None and start and name not in start.objects:
                start = start.outer
            if (found := (found or start or self.world.prelude).objects.get(name)) is None:
                return None
        return found

    def owners(self, name: str, template: Template | None) -> Iterator[tuple[Template, str]]:
        for owner, alias, real in self.scopes(template):
            if alias in (None, name):
                yield owner, real or name

    def declared(self, node: Syntax | None, template: Template | None = None, depth: int = 0) -> Declared:
        template = template or self.template
        if node is None or depth > 32:
            return UNKNOWN
        inner = self.children(node)

        def each(nodes: list[Syntax]) -> tuple[Declared, ...]:
            return tuple(self.declared(child, template, depth + 1) for child in nodes)

        match node.type:
            case "lazy_parameter_type" | "repeated_parameter_type" | "annotated_type":
                return each(inner[:1])[0]
            case "tuple_type":
                return Declared(",", each(inner)) if len(inner) > 1 else each(inner)[0]
            case "function_type":
                return Declared("=>", each([*self.children(inner[0]), inner[1]]))
            case "generic_type":
                (base,) = each(inner[:1])
                return base if base.args else Declared(base.name, each(self.children(inner[1])), base.template)
            case "type_identifier" | "stable_type_identifier":
                *path, name = self.text(node).split(".")
                if path and (holder := self.object_at(path, template) or self._imported_object(path, template)):
                    places = [(holder, name)]
                else:
                    places = [] if path else list(self.owners(name, template))
                for owner, real in places:
                    if isinstance(found := owner.types.get(real), Template):
                        return Declared(found.name, (), found)
                    if found is not None:
                        return self.declared(found, owner, depth + 1)
                return Declared(name)
        return UNKNOWN

    def _imported_object(self, path: list[str], template: Template) -> Template | None:
        return next(
            (owner.objects[real] for owner, real in self.owners(path[0], template) if real in owner.objects), None
        )

    def type_params(self, node: Syntax) -> tuple[str, ...]:
        clause = next((child for child in node.children if child.type == "type_parameters"), None)
        names = (self.text(child).lstrip("+-") for child in (self.children(clause) if clause else ()))
        return tuple(name for name in names if name.isidentifier())

    def parameter_lists(self, node: Syntax, template: Template | None = None) -> Lists:
        def parameter(each: Syntax) -> Parameter:
            type_ = each.child_by_field_name("type")
            kind, default = type_ and type_.type, each.child_by_field_name("default_value")
            declared = self.declared(type_, template)
            return Parameter(
                self.name(each), declared, kind == "lazy_parameter_type", kind == "repeated_parameter_type", default
            )

        clauses = [child for child in node.children if child.type in ("parameters", "class_parameters")]
        seen: set[str] = set()
        for each in (each for clause in clauses for each in self.children(clause)):
            if self.name(each) in seen:
                raise CompileError(f"there are two parameters named '{self.name(each)}'", self.location(each))
            seen.add(self.name(each))
        return tuple(tuple(map(parameter, self.children(clause))) for clause in clauses)

    def note_method(self, name: str, node: Syntax) -> None:
        """Record what a call of any method of this name must allow for."""
        clauses = node.children_by_field_name("parameters")
        clauses = [clause for clause in clauses if clause.type == "parameters"]
        self.world.lists[name] = max(self.world.lists.get(name, 1), len(clauses))
        for group, clause in enumerate(clauses):
            for position, each in enumerate(clause.named_children if "=>" in self.text(clause) else ()):
                if (type_ := each.child_by_field_name("type")) and type_.type == "lazy_parameter_type":
                    self.world.by_name |= {(name, group, position), (name, group, self.name(each))}

    def bound_names(self, pattern: Syntax) -> list[str]:
        """The names that the left side of a `val` declares."""
        if pattern.type == "identifier":
            return [self.text(pattern)] if self.text(pattern) != "Nil" else []
        return [name for child in self.children(pattern) for name in self.bound_names(child)]
