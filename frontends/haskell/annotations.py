"""The first layer of the translator: its state, looking names up, and types."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sutra.frontends.haskell import types
from sutra.frontends.haskell.instances import Output, no_instance
from sutra.frontends.haskell.model import Arguments, Binding, Scope, Site, Term
from sutra.plugin import CompileError, Location, SourceFile, did_you_mean, tree, unification
from sutra.plugin.grammar import Syntax, Translator, import_grammar
from sutra.plugin.unification import GENERIC, Declaration, Type, Variable, arrow

_IGNORED = ("pragma", "haddock", "comment")
_WRAPPERS = ("prefix_id", "infix_id", "field_name")


class Annotations(Translator):
    def __init__(self, source: SourceFile, output: Output, scope: Scope, in_library: bool) -> None:
        super().__init__(source, import_grammar("tree_sitter_haskell", "haskell", source).language())
        self.output = output
        self.scope = scope
        self.in_library = in_library
        self.level = 0
        self.scopes_variables = False
        """Whether `ScopedTypeVariables` is on."""
        self.taken: Counter[str] = Counter()
        """The local names of the top-level definition that is being translated."""
        self.missing: list[str] = []
        """The imports and declarations that we could not take in, and from which an unknown name may come."""

    def expression(self, node: Syntax) -> Term:
        raise NotImplementedError

    @contextmanager
    def changed(self, **state: Any) -> Iterator[None]:
        """Set attributes for a while. `scope` is always put back."""
        saved = {key: getattr(self, key) for key in ("scope", *state)}
        vars(self).update(state)
        try:
            yield
        finally:
            vars(self).update(saved)

    def children(self, node: Syntax | None) -> list[Syntax]:
        return [child for child in node.named_children if child.type not in _IGNORED] if node else []

    def parts(self, node: Syntax, name: str) -> list[Syntax]:
        """The children of the field `name`, if there is one."""
        return self.children(node.child_by_field_name(name))

    def place(self, node: Syntax) -> Location | None:
        return None if self.in_library else self.location(node)

    def name(self, node: Syntax) -> str:
        """Without brackets or backticks."""
        while node.type in _WRAPPERS and self.children(node):
            node = self.children(node)[0]
        return self.text(node).strip("`() ")

    def unique(self, name: str) -> str:
        self.taken[name] += 1
        stem = name if name[0].isalpha() or name[0] == "_" else f"op{name}"
        return stem if self.taken[name] == 1 else f"{stem} {self.taken[name]}"

    def look_up(self, namespace: str, node: Syntax) -> Any:
        name = self.name(node)
        if (namespace, name) in self.scope:
            return self.scope[namespace, name]
        if self.missing:
            raise self.unsupported(node, f"'{name}', which may come from {' or '.join(self.missing)},")
        if name[0].isupper() and "." in name:
            raise self.unsupported(node, f"'{name}'")
        hint = did_you_mean(name, [known for space, known in self.scope if space == namespace])
        raise CompileError(f"'{name}' is not defined, or is not supported{hint}", self.location(node))

    def fresh(self, *classes: str) -> Variable:
        return Variable(self.level, classes=frozenset(classes))

    def unify(self, node: Syntax, found: Type, expected: Type) -> None:
        if not unification.unify(found, expected):
            heads = {unification.head_of(found), unification.head_of(expected)}
            if heads == {types.APPLY, unification.ARROW} and "_" in (types.show(found), types.show(expected)):
                raise self.unsupported(node, "a function as a functor or a monad")
            message = f"expected a value of type {types.show(expected)}, got {types.show(found)}"
            raise CompileError(message, self.location(node))

    def typed(self, node: Syntax, expected: Type) -> Term:
        found = self.expression(node)
        self.unify(node, found.type, expected)
        return found

    def use(self, binding: Binding, node: Syntax) -> Term:
        chosen: dict[Type, Type] = {}
        type_, location = unification.instantiate(binding.type, self.level, chosen), self.place(node)
        doubles = [
            (min(found), new)
            for old, new in chosen.items()
            if isinstance(old, Variable) and (found := old.classes & types.ONLY_DOUBLE)
        ]

        def code(site: Site, arguments: Arguments) -> tree.Node:
            try:
                for class_, subject in doubles:
                    if site.ground(subject) != (types.DOUBLE,):
                        raise no_instance(class_, site.ground(subject))
                result = site.output.use(site, binding, site.ground(type_), arguments)
            except CompileError as error:
                result = tree.Invalid(error.located(location))
            result.location = result.location or location
            return result

        return Term(type_, code)

    def standard(self, name: str, node: Syntax, *arguments: Term) -> Term:
        """The Prelude's `name`, whatever the program calls by it, applied to `arguments`."""
        return self.apply(node, self.use(self.output.prelude["value", name], node), *arguments)

    def apply(self, node: Syntax, function: Term, *arguments: Term) -> Term:
        result = function.type
        for argument in arguments:
            self.unify(node, result, arrow(parameter := self.fresh(), result := self.fresh()))
            self.unify(node, argument.type, parameter)
        return Term(result, lambda site, more: function.code(site, [*(each(site) for each in arguments), *more]))

    def type_expression(self, node: Syntax, variables: dict[str, Type]) -> Type:
        """Type variables that are neither in scope nor in `variables` are added to it, as generic ones."""

        def inner(part: Syntax) -> Type:
            if part.type == "forall":
                raise self.unsupported(part, "a higher-rank type")
            return self.type_expression(part, variables)

        parts = self.children(node)
        match node.type:
            case "variable":
                name = self.text(node)
                return self.scope.get(("variable", name)) or variables.setdefault(name, Variable())
            case "parens" | "strict_field" | "lazy_field" | "field" | "forall":
                return inner(parts[-1])
            case "context":
                self.constrain(parts[0], variables)
                return inner(parts[-1])
            case "function":
                return arrow(inner(parts[0]), inner(parts[-1]))
            case "tuple" | "unit":
                return types.tuple_type(list(map(inner, parts)))
            case "prefix_tuple":
                return types.tuple_head(self.text(node).count(",") + 1)()
            case "list" | "prefix_list":
                return types.applied(types.LIST, *map(inner, parts))
            case "apply" | "name" | "qualified":
                arguments: list[Type] = []
                while node.type == "apply":
                    node, argument = self.children(node)
                    arguments.insert(0, inner(argument))
                count, make = (
                    (0, lambda _: inner(node)) if node.type not in ("name", "qualified") else self._named(node)
                )
                if len(arguments) < count:
                    raise self.unsupported(node, "a type synonym without all its arguments")
                result: Type = make(arguments[:count])
                for each in arguments[count:]:
                    result = types.APPLY(result, each)
                return result
        raise self.unsupported(node, f"this kind of type ({node.type.replace('_', ' ')})")

    def _named(self, node: Syntax) -> tuple[int, Callable[[Sequence[Type]], Type]]:
        """A type that we do not have has no instances, so it harms only code that needs it."""
        key = "type", self.text(node)
        if key not in self.scope:
            self.scope.maps[-1][key] = named_type(Declaration(key[1]))
        found: tuple[int, Callable[[Sequence[Type]], Type]] = self.scope[key]
        return found

    def constrain(self, node: Syntax, variables: dict[str, Type]) -> None:
        parts = self.children(node)
        if node.type in ("parens", "tuple"):
            for part in parts:
                self.constrain(part, variables)
        elif node.type == "apply" and parts[1].type == "variable":
            variable = self.type_expression(parts[1], variables)
            if isinstance(variable, Variable) and variable.level == GENERIC:
                variable.classes |= {self.text(parts[0])}


def named_type(declaration: Declaration) -> tuple[int, Callable[[Sequence[Type]], Type]]:
    """An entry of the "type" namespace: how many arguments it needs, and the type that they make."""
    return 0, lambda _: declaration()
