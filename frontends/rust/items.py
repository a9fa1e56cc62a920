"""What a file declares. Types and bodies stay as syntax until something uses them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from sutra.frontends.rust.syntax import File, has_child
from sutra.frontends.rust.types import VECTOR, Con
from sutra.plugin.grammar import Syntax

_UNSET = re.compile(r"(all\()?(test|doctest|feature|not\(debug_assertions)\b")
_SET = re.compile(r"debug_assertions|not\((test|feature)\b")


@dataclass(eq=False)
class Module:
    """A module, or a block that has items. A block sees the names of its `parent`."""

    file: File
    prefix: str = ""
    parent: Module | None = None
    is_block: bool = False
    in_library: bool = False
    types: dict[str, Item] = field(default_factory=dict)
    values: dict[str, Item] = field(default_factory=dict)
    imports: dict[str, list[str]] = field(default_factory=dict)
    globs: list[list[str]] = field(default_factory=list)

    def child(self, name: str, is_block: bool = False) -> Module:
        return Module(self.file, f"{self.prefix}{name}::", self, is_block, self.in_library)


@dataclass
class Generics:
    """Type and const parameters alike. Each `impl Trait` among a function's parameters is one, named by its place."""

    names: list[str] = field(default_factory=list)
    defaults: dict[str, Syntax] = field(default_factory=dict)
    bounds: list[tuple[str | Syntax, Syntax]] = field(default_factory=list)


@dataclass(eq=False)
class Declaration:
    name: str
    syntax: Syntax
    module: Module

    def __post_init__(self) -> None:
        self.key = self.module.prefix + self.name
        if not self.module.in_library:  # A program's faults show at once. It uses few of the library's items.
            self.generics = _generics(self.module.file, self.syntax)

    @cached_property
    def generics(self) -> Generics:
        return _generics(self.module.file, self.syntax)


@dataclass(eq=False)
class Function(Declaration):
    """A function, a `const` or a `static`."""

    owner: Impl | Trait | None = None
    abi: str | None = None

    @property
    def is_constant(self) -> bool:
        return self.syntax.type in ("const_item", "static_item")

    @property
    def body(self) -> Syntax | None:
        return self.syntax.child_by_field_name("value" if self.is_constant else "body")

    @property
    def params(self) -> list[Syntax]:
        params = self.syntax.child_by_field_name("parameters")
        return self.module.file.operands(params) if params else []

    @property
    def type_names(self) -> list[str]:
        """Every parameter that an instance fixes."""
        outer = self.owner.generics.names if self.owner else []
        if isinstance(self.owner, Trait):
            outer = ["Self", *outer]
        return outer + self.generics.names


@dataclass(eq=False)
class Variant:
    """A constructor: a case of an enum, or a struct. Positional fields are named "0", "1", ..."""

    name: str
    adt: Adt
    syntax: Syntax
    fields: dict[str, Syntax]
    is_default: bool = False


@dataclass(eq=False)
class Adt(Declaration):
    derives: set[str] = field(default_factory=set)
    variants: dict[str, Variant] = field(default_factory=dict)

    @property
    def is_enum(self) -> bool:
        return self.syntax.type == "enum_item"


@dataclass(eq=False)
class Alias(Declaration):
    pass


@dataclass(eq=False)
class Members(Declaration):
    members: dict[str, Function] = field(default_factory=dict)
    types: dict[str, Syntax] = field(default_factory=dict)


@dataclass(eq=False)
class Trait(Members):
    pass


@dataclass(eq=False)
class Impl(Members):
    trait: Trait | None = None


Item: TypeAlias = Module | Function | Variant | Adt | Alias | Trait | Con


def anonymous_name(node: Syntax) -> str:
    return f"impl {node.start_byte}"


def bounds_of(file: File, node: Syntax) -> list[Syntax]:
    """The traits in `A + B`, `impl A` or `dyn A`."""
    if node.type in ("trait_bounds", "bounded_type", "abstract_type", "dynamic_type"):
        return [bound for child in file.operands(node) for bound in bounds_of(file, child)]
    if node.type == "higher_ranked_trait_bound":
        return [file.field(node, "type")]
    return [] if node.type in ("removed_trait_bound", "use_bounds", "type_parameters") else [node]


def _abstract_types(node: Syntax) -> Iterator[Syntax]:
    if node.type == "abstract_type" or (node.type == "dynamic_type" and b"Iterator" in (node.text or b"")):
        yield node
    for child in node.named_children:
        yield from _abstract_types(child)


def _generics(file: File, node: Syntax) -> Generics:
    generics = Generics()
    for child in node.named_children:
        if child.type == "type_parameters":
            for param in child.named_children:
                if param.type in ("type_parameter", "const_parameter"):
                    name = file.name(param)
                    generics.names.append(name)
                    if default := param.child_by_field_name("default_type"):
                        generics.defaults[name] = default
                    if bounds := param.child_by_field_name("bounds"):
                        generics.bounds += [(name, bound) for bound in bounds_of(file, bounds)]
        elif child.type == "parameters" and re.search(r"impl|dyn", file.text(child)):
            for abstract in _abstract_types(child):
                name = anonymous_name(abstract)
                generics.names.append(name)
                generics.bounds += [(name, bound) for bound in bounds_of(file, abstract)]
        elif child.type == "trait_bounds":
            generics.bounds += [("Self", bound) for bound in bounds_of(file, child)]
        elif child.type == "where_clause":
            for predicate in file.children(child):
                left, bounds = file.field(predicate, "left"), file.field(predicate, "bounds")
                subject = file.text(left) if left.type == "type_identifier" else left
                generics.bounds += [(subject, bound) for bound in bounds_of(file, bounds) if left.type != "lifetime"]
    return generics


def attributed(file: File, parent: Syntax) -> Iterator[tuple[Syntax, str]]:
    """Each child that a build without tests keeps, with the text of its attributes."""
    attributes = ""
    for child in file.children(parent):
        if child.type in ("attribute_item", "inner_attribute_item"):
            attributes += re.sub(r"\s", "", file.text(child))
            continue
        conditions = re.findall(r"#\[cfg\((.*?)\)\]", attributes)
        if "#[test]" in attributes or any(map(_UNSET.match, conditions)):
            pass
        elif all(map(_SET.match, conditions)):
            yield child, attributes
        elif parent.type != "source_file" or child.type == "impl_item":  # other items are missed if they are used
            raise file.unsupported(child, "code under a 'cfg' that depends on the platform")
        attributes = ""


class Collector:
    """Enters items into their modules, and lists those that need more work."""

    def __init__(self) -> None:
        self.functions: list[Function] = []
        self.impls: list[Impl] = []
        self.adts: list[Adt] = []

    def collect(self, module: Module, parent: Syntax, abi: str | None = None) -> None:
        file = module.file
        for node, attributes in attributed(file, parent):
            match node.type:
                case "function_item" | "function_signature_item" | "const_item" | "static_item":
                    function = Function(file.name(node), node, module, abi=abi)
                    self.functions.append(function)
                    module.values[function.name] = function
                case "struct_item" | "enum_item":
                    self._adt(module, node, attributes)
                case "type_item":
                    module.types[file.name(node)] = Alias(file.name(node), node, module)
                case "associated_type" if abi == "sutra":
                    module.types[file.name(node)] = VECTOR
                case "trait_item":
                    module.types[file.name(node)] = trait = Trait(file.name(node), node, module)
                    self._members(trait)
                case "impl_item":
                    name = re.sub(r"<.*|[&\s]", "", file.name(node, "type"), flags=re.DOTALL)
                    impl = Impl(name, node, module)
                    self.impls.append(impl)
                    self._members(impl)
                case "mod_item" if body := node.child_by_field_name("body"):
                    module.types[file.name(node)] = inner = module.child(file.name(node))
                    self.collect(inner, body)
                case "foreign_mod_item" if body := node.child_by_field_name("body"):
                    self.collect(module, body, "sutra" if '"sutra"' in file.text(node).split("{")[0] else "C")
                case "use_declaration":
                    self._use(module, file.field(node, "argument"), [])

    def _adt(self, module: Module, node: Syntax, attributes: str) -> None:
        file = module.file
        derives = {name for names in re.findall(r"#\[derive\((.*?)\)", attributes) for name in names.split(",")}
        adt = Adt(file.name(node), node, module, derives)
        self.adts.append(adt)
        module.types[adt.name] = adt
        cases = attributed(file, file.field(node, "body")) if adt.is_enum else [(node, "")]
        for case, marks in cases:
            body, fields = case.child_by_field_name("body"), {}
            if body and body.type == "field_declaration_list":
                fields = {file.name(item): file.field(item, "type") for item, _ in attributed(file, body)}
            elif body:
                fields = {str(index): item for index, item in enumerate(body.children_by_field_name("type"))}
            adt.variants[file.name(case)] = Variant(file.name(case), adt, case, fields, "#[default]" in marks)
        if not adt.is_enum and not has_child(node, "field_declaration_list"):
            module.values[adt.name] = adt.variants[adt.name]

    def _members(self, owner: Members) -> None:
        assert isinstance(owner, Impl | Trait)
        file, body = owner.module.file, owner.syntax.child_by_field_name("body")
        if body is None:
            return
        for node, _ in attributed(file, body):
            if node.type in ("type_item", "associated_type"):
                owner.types[file.name(node)] = node
            elif node.type in ("function_item", "function_signature_item", "const_item"):
                owner.members[file.name(node)] = member = Function(file.name(node), node, owner.module, owner)
                member.key = f"{owner.key}::{member.name}"
                self.functions.append(member)

    def _use(self, module: Module, node: Syntax, prefix: list[str]) -> None:
        file = module.file

        def path(part: Syntax | None) -> list[str]:
            names = re.findall(r"\w+", file.text(part)) if part else []
            return prefix if names == ["self"] and prefix else prefix + names

        match node.type:
            case "use_list":
                for child in file.children(node):
                    self._use(module, child, prefix)
            case "scoped_use_list":
                self._use(module, file.field(node, "list"), path(node.child_by_field_name("path")))
            case "use_wildcard":
                module.globs.append(path(node))
            case "use_as_clause":
                module.imports[file.name(node, "alias")] = path(file.field(node, "path"))
            case _ if names := path(node):
                module.imports[names[-1]] = names
