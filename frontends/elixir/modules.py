"""Elixir's modules: their functions, attributes, structs, aliases and imports."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from sutra.plugin import SourceFile, tree
from sutra.plugin.dynamic.definitions import Definitions
from sutra.plugin.grammar import Syntax, Translator

_DEFINERS = ("def", "defp", "defguard", "defguardp")
_GENERATED = re.compile(r"(?:\bdefp? +|(?=@\w+ +[^\s,.=<>+*|/&-]))(@?\w+[?!]?)")


@dataclass
class Module:
    name: str
    aliases: dict[str, str] = field(default_factory=dict)
    imports: list[str] = field(default_factory=list)
    attributes: list[tuple[str, Syntax]] = field(default_factory=list)
    fields: dict[str, Syntax | None] | None = None
    """A struct's fields and their defaults."""
    is_exception: bool = False
    macros: set[str] = field(default_factory=set)
    computed: set[str] = field(default_factory=set)
    """The functions and `@attributes` that code in the module's body may define or add to."""


@dataclass
class Head:
    """One clause of a function."""

    node: Syntax
    params: list[Syntax]
    guard: Syntax | None


class Modules(Translator):
    def __init__(self, source: SourceFile, grammar: object, prelude: Modules | None) -> None:
        super().__init__(source, grammar)
        self.prelude = prelude or self
        self.definitions = Definitions(library=prelude is None)
        self.module = Module("Main")
        self.modules: dict[str, Module] = {}
        self.refuse_stray_errors(self._written_body)
        self._read(self.root, self.module)
        self.definitions.close()

    def function(self, module: Module, heads: Sequence[Head], key: str) -> tree.Function:
        raise NotImplementedError

    def with_defaults(self, module: Module, name: str, head: Head, count: int, key: str) -> tree.Function:
        raise NotImplementedError

    def operator(self, node: Syntax) -> str | None:
        found = node.child_by_field_name("operator") if node.type.endswith("_operator") else None
        return found and " ".join(self.text(found).split())

    def sides(self, node: Syntax) -> tuple[Syntax, Syntax]:
        return self.field(node, "left"), self.field(node, "right")

    def callee(self, node: Syntax) -> str | None:
        return self.text(self.field(node, "target")) if node.type == "call" else None

    def child(self, node: Syntax, type_: str) -> Syntax | None:
        return next((child for child in node.named_children if child.type == type_), None)

    def arguments(self, node: Syntax) -> list[Syntax]:
        found = self.child(node, "arguments")
        return self.children(found) if found else []

    def key(self, pair: Syntax) -> str:
        return self.text(self.field(pair, "key")).rstrip().removesuffix(":").strip("\"'")

    def options(self, node: Syntax) -> dict[str, list[Syntax]]:
        """A call's keywords and the sections of its `do` block, each as a list of expressions or clauses."""
        found: dict[str, list[Syntax]] = {}
        for keywords in self.arguments(node)[-1:]:
            if keywords.type == "keywords":
                found = {self.key(pair): [self.field(pair, "value")] for pair in self.children(keywords)}
        if block := self.child(node, "do_block"):
            found["do"] = []
            for part in self.children(block):
                if part.type.endswith("_block"):
                    found[part.type.removesuffix("_block")] = self.children(part)
                else:
                    found["do"].append(part)
        return found

    def module_name(self, node: Syntax, module: Module) -> str | None:
        """None if `node` is not the name of a module."""
        first, dot, rest = "".join(self.text(node).split()).partition(".")
        if first == "__MODULE__" and node.type in ("identifier", "dot"):
            return module.name + dot + rest
        return module.aliases.get(first, first) + dot + rest if node.type in ("alias", "atom") else None

    def _written_body(self, node: Syntax) -> Syntax | None:
        if self.callee(node) not in _DEFINERS:
            return None
        return self.child(node, "do_block") or next(iter(self.options(node).get("do", ())), None)

    def _read(self, body: Syntax, module: Module) -> None:
        self.modules[module.name] = module
        heads: dict[tuple[str, int], list[Head]] = {}
        for node in self.children(body):
            if self.callee(node) not in (*_DEFINERS, "defmodule", "defimpl", "defprotocol") and self.child(
                node, "arguments"
            ):
                module.computed.update(_GENERATED.findall(self.text(node)))
            if self.operator(node) == "@" and (given := self.arguments(operand := self.field(node, "operand"))):
                module.attributes.append((self.callee(operand) or "", given[0]))
            elif not self.arguments(node):
                continue
            elif self.callee(node) in _DEFINERS:
                self._read_function(node, module, heads)
            else:
                self._read_directive(node, module, body is self.root)

    def _read_directive(self, node: Syntax, module: Module, outermost: bool) -> None:
        first = self.arguments(node)[0]
        match self.callee(node):
            case "defmodule" if block := self.child(node, "do_block"):
                name = self.text(first)
                if not outermost:
                    module.aliases[name.partition(".")[0]] = f"{module.name}.{name.partition('.')[0]}"
                    name = f"{module.name}.{name}"
                self._read(block, Module(name, dict(module.aliases), list(module.imports)))
            case "defstruct" | "defexception" as kind:
                module.fields, module.is_exception = {}, kind == "defexception"
                if self.operator(first) == "@":
                    first = dict(module.attributes).get(self.text(first)[1:], first)
                for item in self.children(first) if first.type == "list" else [first]:
                    if item.type == "keywords":
                        module.fields |= {self.key(pair): self.field(pair, "value") for pair in self.children(item)}
                    else:
                        module.fields[self.text(item)[1:]] = None
            case "alias" if first.type == "dot" and self.field(first, "right").type == "tuple":
                for item in self.children(self.field(first, "right")):
                    parent = self.module_name(self.field(first, "left"), module)
                    module.aliases[self.text(item).rpartition(".")[2]] = f"{parent}.{self.text(item)}"
            case "alias" if target := self.module_name(first, module):
                short = self.options(node).get("as")
                module.aliases[self.text(short[0]) if short else target.rpartition(".")[2]] = target
            case "import" | "use" if target := self.module_name(first, module):
                module.imports.append(target)
            case "Module.register_attribute" | "Module.put_attribute" if self.arguments(node)[1:]:
                module.computed.add(f"@{self.text(self.arguments(node)[1])[1:]}")
            case "defmacro" | "defmacrop":
                module.macros.add(self.text(first).partition("(")[0])

    def _read_function(self, node: Syntax, module: Module, heads: dict[tuple[str, int], list[Head]]) -> None:
        call, guard = self.arguments(node)[0], None
        if self.operator(call) == "when":
            call, guard = self.sides(call)
        name = f"{module.name}.{self.callee(call) or self.operator(call) or self.text(call)}"
        head = Head(node, list(self.sides(call)) if call.type == "binary_operator" else self.arguments(call), guard)
        count, location, private = len(head.params), self.location(node), (self.callee(node) or "").endswith("p")
        if (name, count) not in heads:
            heads[name, count] = []
            self.definitions.add(name, count, partial(self.function, module, heads[name, count]), location, private)
        heads[name, count].append(head)
        for fewer in range(count - sum(self.operator(param) == "\\\\" for param in head.params), count):
            self.definitions.add(name, fewer, partial(self.with_defaults, module, name, head, fewer), location, private)
