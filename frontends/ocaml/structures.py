"""Modules, functors and the items inside them. A functor's body is translated again for each argument."""

from __future__ import annotations

import contextlib
from typing import Any, NoReturn

from sutra.frontends.ocaml.bindings import Bindings
from sutra.frontends.ocaml.environment import Binding, Module, Names
from sutra.plugin import CompileError, Location, tree
from sutra.plugin.grammar import Syntax

_OTHER_LIBRARIES = ("Base", "Core", "Core_kernel", "Batteries", "Containers", "StdLabels", "MoreLabels")
"""Modules that give the standard library's names other meanings."""


def _unknown(error: CompileError) -> Module:
    def names() -> NoReturn:
        raise error

    return Module(names)


class Structures(Bindings):
    def structure(self, node: Syntax) -> Names:
        """What the items of a file or a `struct` define."""
        defined: dict[tuple[str, str], Any] = {}
        with self.changed():
            for item in self.children(node):
                self.add(names := self._item(item))
                defined |= names
        return {key: value for key, value in defined.items() if not (self.in_prelude and key[1].startswith("_"))}

    def _item(self, node: Syntax) -> Names:
        parts = self.children(node)
        match node.type:
            case "value_definition":
                return self.define_values(node)
            case "external":
                return self.define_external(node)
            case "type_definition":
                return self.define_types(node)
            case "exception_definition":
                return self.define_exception(node)
            case "expression_item":
                with self.changed(variables={}):
                    self.add_constant(tree.temporary(), self.expression(parts[0], type_ := self.fresh()), type_, node)
            case "module_definition":
                return {key: module for part in parts for key, module in self._define_module(part).items()}
            case "module_type_definition":
                return {("signature", self.text(parts[0])): self._signature(parts[-1])}
            case "include_module":
                with contextlib.suppress(CompileError):
                    return self._module_expression(parts[0], self.path).names()
            case "open_module":
                self._open_item(parts[0])
        return {}

    def _open_item(self, path: Syntax) -> None:
        """A module that is not known, such as a test framework, is passed over."""
        library = self.text(path).partition(".")[0]
        if library in _OTHER_LIBRARIES and ("module", library) not in self.names:
            error = self.unsupported(path, f"the library '{self.text(path)}'", "use OCaml's standard library")
            theirs = [key for key, value in self.names.items() if getattr(value, "in_library", False)]
            unknown = {"module": _unknown(error), "value": Binding("", inline=tree.Invalid(error))}
            self.add({key: unknown[key[0]] for key in theirs})
        elif path.type != "module_path":
            self.add(self._module_expression(path, self.path).names())
        else:
            with contextlib.suppress(CompileError):
                self.open(path)

    def _define_module(self, node: Syntax) -> Names:
        if node.type != "module_binding" or node.child_by_field_name("body") is None:
            raise self.syntax_error(node)
        name = self.text(node.children[0])
        return {("module", name): self._functor(node, self.of_type(node, "module_parameter"), f"{self.path}{name}.")}

    def _functor(self, node: Syntax, parameters: list[Syntax], path: str) -> Module:
        """The body of `node`, once it has a module for each of `parameters`."""
        if not parameters:
            return self._sealed(self._module_expression(self.field(node, "body"), path), node)
        scope = self.names

        def apply(argument: Module, path: str, site: Location | None) -> Module:
            with self.changed(names=scope, site=site):
                self.add({("module", self.text(name)): argument for name in self.of_type(parameters[0], "module_name")})
                return self._functor(node, parameters[1:], path)

        return Module(_unknown(self.unsupported(node, "using a functor as a structure")).names, apply)

    def _module_expression(self, node: Syntax, path: str) -> Module:
        parts = self.children(node)
        if node.type == "structure":
            with self.changed(path=path):
                names = self.structure(node)
            return Module(lambda: names, in_library=self.in_prelude)
        try:
            match node.type:
                case "module_path":
                    return self.module(node)
                case "parenthesized_module_expression" | "typed_module_expression":
                    return self._sealed(self._module_expression(parts[0], path), node)
                case "functor":
                    return self._functor(node, self.of_type(node, "module_parameter"), path)
                case "module_application":
                    functor = self._module_expression(parts[0], path)
                    if functor.apply is None:
                        functor.names()
                        raise CompileError(f"'{self.text(parts[0])}' is not a functor", self.location(node))
                    argument = self._module_expression(parts[1], path) if parts[1:] else Module(dict)
                    return functor.apply(argument, path, self.place(node))
            raise self.unsupported(node)
        except CompileError as error:
            return _unknown(error)

    def _signature(self, node: Syntax) -> frozenset[str] | None:
        """The value names that a module type lets through, or None if they are not known."""
        if node.type in ("module_type_constraint", "parenthesized_module_type"):
            return self._signature(self.children(node)[0])
        if node.type == "module_type_path":
            with contextlib.suppress(CompileError):
                known: frozenset[str] | None = self.look_up("signature", node)
                return known
        if node.type != "signature":
            return None
        names = {self.name(self.children(item)[0]) for item in self.of_type(node, "value_specification", "external")}
        for item in self.of_type(node, "include_module_type"):
            if (included := self._signature(self.children(item)[0])) is None:
                return None
            names |= included
        return frozenset(names)

    def _sealed(self, module: Module, node: Syntax) -> Module:
        """`module` without the values that the signature on `node` hides, which `open` must not bring in."""
        signature = node.child_by_field_name("module_type")
        if signature is None or module.apply or (shown := self._signature(signature)) is None:
            return module
        return Module(lambda: {key: v for key, v in module.names().items() if key[0] != "value" or key[1] in shown})

    def on_let_expression(self, node: Syntax) -> tree.Node:
        item, body = self.children(node)[0], self.field(node, "body")
        if item.type == "value_definition":
            return self.let(item, body)
        if item.type == "open_module":
            self.open(self.children(item)[0])
        else:
            count = len(self.output.constants)
            # The module's definitions become top-level ones, so they must not need the function's variables.
            local = Binding("", inline=tree.Invalid(self.unsupported(item, "a local module that uses local variables")))
            hidden = {k: local for k, v in self.names.items() if k[0] == "value" and "#" not in v.name and not v.inline}
            with self.changed(names={**self.names, **hidden}):
                defined = self._item(item)
            if len(self.output.constants) > count:
                raise self.unsupported(item, "a local module that computes values")
            self.add(defined)
        return self.expression(body, self.expected)
