"""From written types and bounds to types and obligations."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from sutra.frontends.rust import types
from sutra.frontends.rust.items import (
    Adt,
    Alias,
    Declaration,
    Function,
    Impl,
    Item,
    Module,
    Trait,
    Variant,
    anonymous_name,
    bounds_of,
)
from sutra.frontends.rust.paths import Found, Path, path_of
from sutra.frontends.rust.syntax import File, has_child
from sutra.frontends.rust.types import Con, Ty
from sutra.plugin import CompileError
from sutra.plugin.grammar import Syntax

if TYPE_CHECKING:
    from sutra.frontends.rust.solver import Solver

_OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "|": operator.or_,
    "<<": lambda a, b: a << min(abs(b), 64),
}
_NESTING = 64


@dataclass
class Bound:
    """`subject: trait<arguments, name = type, ...>`"""

    subject: Ty
    trait: Trait
    arguments: Sequence[Ty] = ()
    associated: dict[str, Ty] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self.subject}: {Con(self.trait.name, tuple(self.arguments))}"


@dataclass
class Scope:
    """Where a type is written: in a module, and in declarations whose parameters stand for `types`."""

    solver: Solver
    module: Module
    types: dict[str, Ty]
    declarations: tuple[Declaration, ...] = ()
    depth: int = 0
    hides: bool = False
    """Set on meeting an `impl Trait` whose real type only a function's body can tell."""

    @staticmethod
    def fresh(solver: Solver, impl: Impl) -> Scope:
        """The scope of an impl, with a new variable for each parameter."""
        return Scope.of(solver, impl, {name: solver.fresh() for name in impl.generics.names})

    @staticmethod
    def of(solver: Solver, declaration: Declaration, given: dict[str, Ty], depth: int = 0) -> Scope:
        owner = declaration.owner if isinstance(declaration, Function) else None
        scope = Scope(solver, declaration.module, dict(given), (declaration, owner) if owner else (declaration,), depth)
        if isinstance(impl := owner or declaration, Impl) and "Self" not in given:
            scope.types["Self"] = scope.lower(scope.file.field(impl.syntax, "type"))
        return scope

    @property
    def file(self) -> File:
        return self.module.file

    def find(self, names: list[str], is_value: bool = False) -> Found | None:
        return self.solver.crate.resolver.find(self.module, names, is_value)

    def lower(self, node: Syntax | None) -> Ty:
        if node is None:
            return types.UNIT
        file = self.file
        match node.type:
            case "unit_type" | "tuple_type":
                items = tuple(map(self.lower, file.operands(node)))
                return items[0] if len(items) == 1 and not has_child(node, ",") else Con("tuple", items)
            case "never_type":
                return types.NEVER
            case "reference_type":
                target = self.lower(file.field(node, "type"))
                return types.mutable(target) if has_child(node, "mutable_specifier") else target
            case "array_type":
                item = self.lower(file.field(node, "element"))
                length = node.child_by_field_name("length")
                return Con("array", (item, self.length(length))) if length else types.vec(item)
            case "function_type":
                params = [p.child_by_field_name("type") if p.type == "parameter" else p for p in self._inputs(node)]
                return Con("fn", tuple(map(self.lower, [*params, node.child_by_field_name("return_type")])))
            case "abstract_type" | "dynamic_type" | "bounded_type":
                return self._abstract(node)
            case "integer_literal" | "block":
                return self.length(node)
            case "type_identifier" if file.text(node) == "_":
                return self.solver.fresh()
            case "pointer_type" | "macro_invocation":
                raise file.unsupported(node)
        return self.path_type(path_of(file, node), node)

    def _inputs(self, node: Syntax) -> list[Syntax]:
        return self.file.operands(self.file.field(node, "parameters"))

    def _abstract(self, node: Syntax) -> Ty:
        inner = node
        while inner.type == "bounded_type":
            inner = self.file.operands(inner)[0]
        if anonymous_name(inner) in self.types:
            return self.types[anonymous_name(inner)]
        bounds = bounds_of(self.file, node)
        if bounds[0].type == "function_type":
            return self.lower(bounds[0])
        trait = self.trait(bounds[0]) if inner.type == "dynamic_type" else None
        if trait and not trait.module.in_library:
            self.solver.crate.objects[trait.key] = trait
            return Con("dyn", (Con(trait.key),))
        if trait and trait.name == "Error":
            return Con("std::AnyError")
        self.hides, hidden = True, self.solver.fresh()
        for bound in bounds:
            self.require(hidden, bound)
        return hidden

    def path_type(self, path: Path, node: Syntax, infers: bool = False) -> Ty:
        """With `infers`, as in an expression, arguments that are left out are inferred and not defaulted."""
        names = path.names
        if path.qualifier and path.qualifier.type == "qualified_type" and names:
            bound = self.bound(self.lower(self.file.field(path.qualifier, "type")), path.qualifier.children[-1])
            if bound is None:
                raise self.file.unsupported(node, f"the type '{self.file.text(node)}'")
            return self.solver.project(bound, names[0])
        if path.qualifier or names[0] in self.types:
            base = self.lower(path.qualifier) if path.qualifier else self.types[names[0]]
            rest = names if path.qualifier else names[1:]
        elif (found := self.find(names)) and isinstance(found[0], Adt | Alias | Con) and len(found[1]) < len(names):
            rest = found[1]
            base = self.applied(found[0], path.arguments[-1 - len(rest)], node, infers)
        elif (found := self.find(names, is_value=True)) and isinstance(found[0], Function):
            return self.length(node)
        else:
            raise self.file.unsupported(node, f"the type '{'::'.join(names)}'")
        for name in rest:
            base = self._associated(base, names[0], name, node)
        return base

    def applied(self, item: Item, written: Sequence[Syntax], node: Syntax, infers: bool = False) -> Ty:
        """A named type with its arguments."""
        given = [self.lower(argument) for argument in written]
        if isinstance(item, Con):
            if item.name not in ("Vec", "Box"):
                return item
            inner = given[0] if given else self.solver.fresh()
            return types.vec(inner) if item.name == "Vec" else inner
        assert isinstance(item, Adt | Alias)
        if self.depth > _NESTING:
            raise CompileError(f"the type '{item.name}' is defined by itself", self.file.location(node))
        scope = Scope.of(self.solver, item, dict(zip(item.generics.names, given, strict=False)), self.depth + 1)
        for name in item.generics.names[len(given) :]:
            default = None if infers else item.generics.defaults.get(name)
            scope.types[name] = scope.lower(default) if default else self.solver.fresh()
        if isinstance(item, Alias):
            return scope.lower(scope.file.field(item.syntax, "type"))
        return Con(item.key, tuple(scope.types.values()))

    def _associated(self, base: Ty, parameter: str, name: str, node: Syntax) -> Ty:
        owner = self.declarations[-1] if self.declarations else None
        if parameter == "Self" and isinstance(owner, Impl) and name in owner.types:
            return self.lower(self.file.field(owner.types[name], "type"))
        for trait, written in self.traits_of(parameter):
            if name in trait.types:
                own = [self.types[n] for n in trait.generics.names] if trait is owner else None
                arguments = [self.lower(a) for a in self.trait_arguments(written)] if written else own or []
                return self.solver.project(self.solver.with_defaults(Bound(base, trait, arguments)), name)
        if name in (iterable := self.solver.crate.lang("IntoIterator")).types:
            return self.solver.project(Bound(base, iterable), name)
        raise self.file.unsupported(node, f"the type '{self.file.text(node)}'")

    def traits_of(self, parameter: str) -> Iterator[tuple[Trait, Syntax | None]]:
        """The traits that a type parameter is declared to have, each with its bound if that is written here."""
        pending: list[tuple[Trait | None, Syntax | None]] = []
        for declaration in self.declarations:
            if parameter == "Self" and isinstance(declaration, Trait | Impl):
                pending.append((declaration if isinstance(declaration, Trait) else declaration.trait, None))
            pending += [(self.trait(b), b) for subject, b in declaration.generics.bounds if subject == parameter]
        seen = set()
        for trait, written in pending:
            if trait and (written or trait not in seen):
                seen.add(trait)
                yield trait, written
                outer = replace(self, module=trait.module)
                pending += [(outer.trait(b), None) for subject, b in trait.generics.bounds if subject == "Self"]

    def trait(self, node: Syntax) -> Trait | None:
        """None for one that the prelude lacks, such as `Send`, which then constrains nothing."""
        found = None if node.type == "function_type" else self.find(path_of(self.file, node).names)
        return found[0] if found and isinstance(found[0], Trait) else None

    def trait_arguments(self, node: Syntax) -> list[Syntax]:
        return [argument for argument in path_of(self.file, node).arguments[-1] if argument.type != "type_binding"]

    def bound(self, subject: Ty, node: Syntax) -> Bound | None:
        if (trait := self.trait(node)) is None:
            return None
        bindings = [a for a in path_of(self.file, node).arguments[-1] if a.type == "type_binding"]
        associated = {self.file.name(b): self.lower(self.file.field(b, "type")) for b in bindings}
        arguments = [self.lower(argument) for argument in self.trait_arguments(node)]
        return self.solver.with_defaults(Bound(subject, trait, arguments, associated))

    def require(self, subject: Ty, node: Syntax) -> None:
        if node.type == "function_type":
            self.solver.require_callable(subject, self.lower(node))
        elif bound := self.bound(subject, node):
            self.solver.require(bound)

    def require_bounds(self, declaration: Declaration) -> None:
        for subject, node in declaration.generics.bounds:
            self.require(self._subject(subject, node), node)

    def _subject(self, subject: str | Syntax, node: Syntax) -> Ty:
        return self.path_type(Path([subject], [[]]), node) if isinstance(subject, str) else self.lower(subject)

    def length(self, node: Syntax) -> Ty:
        """An array's length, as a type. One that `integer` cannot find is left open: few programs need it."""
        value = self.integer(node)
        return self.types.get(self.file.text(node)) or (self.solver.fresh() if value is None else Con(f"#{value}"))

    def integer(self, node: Syntax) -> int | None:
        """The value of a simple constant expression."""
        file, parts = self.file, self.file.operands(node)
        match node.type:
            case "integer_literal":
                return int(file.number(node)[0])
            case "char_literal":
                return ord(file.string(node))
            case "parenthesized_expression" | "block" | "unary_expression" if len(parts) == 1:
                value, sign = self.integer(parts[0]), file.text(node)[0]
                if value is not None and sign not in "!*":
                    return -value if sign == "-" else value
            case "binary_expression" if (symbol := file.name(node, "operator")) in _OPERATORS:
                a, b = map(self.integer, parts)
                return None if a is None or b is None else _OPERATORS[symbol](a, b)
            case "identifier" | "type_identifier" | "scoped_identifier" if self.depth < _NESTING:
                found = self.find(path_of(file, node).names, is_value=True)
                if found and isinstance(item := found[0], Function) and item.is_constant and item.body:
                    return Scope.of(self.solver, item, {}, self.depth + 1).integer(item.body)
        return None

    def fields(self, variant: Variant, type_: Ty) -> dict[str, Ty]:
        """The types of a constructor's fields, in a value of `type_`."""
        given = dict(zip(variant.adt.generics.names, types.args_of(type_), strict=True))
        scope = Scope.of(self.solver, variant.adt, {**given, "Self": type_})
        return {name: scope.lower(node) for name, node in variant.fields.items()}
