"""The second layer: literals, operator chains and patterns."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, TypeAlias

from sutra.frontends.haskell import demand, infinite, literals, primitives, types
from sutra.frontends.haskell.annotations import Annotations
from sutra.frontends.haskell.instances import reference
from sutra.frontends.haskell.model import Arguments, Binding, Site, Term, call, term
from sutra.frontends.haskell.types import Ground
from sutra.plugin import CompileError, patterns, precedence, tree, unification
from sutra.plugin import types as core
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import Type

Matcher: TypeAlias = Callable[[Site], patterns.Pattern]
_Part: TypeAlias = Callable[[Type], Matcher]


def variable(name: str, type_: Type) -> Binding:
    def emit(site: Site, ground: Ground, arguments: Arguments) -> tree.Node:
        return call(reference(name, ground, site), arguments)

    return Binding(name, lambda: type_, emit)


def anything(site: Site) -> patterns.Pattern:
    return patterns.ANYTHING


def _demanding(pattern: patterns.Pattern) -> patterns.Pattern:
    """Reads its subject even if it neither tests nor names anything."""
    return patterns.Bind(tree.temporary(), pattern)


class Patterns(Annotations):
    def literal(self, node: Syntax, sign: int = 1) -> Term:
        node = self.children(node)[0] if node.type == "literal" else node
        text = self.text(node)
        try:
            if node.type == "integer":
                return self._number(node, sign * literals.integer(text), "Num", "fromInteger")
            if node.type == "float":
                return self._number(node, sign * float(text.replace("_", "")), "Fractional", "fromDouble_")
            value = literals.string(text)
        except (ValueError, OverflowError):
            raise self.syntax_error(node) from None
        if node.type == "char":
            return term(types.CHAR(), lambda _: tree.Literal(ord(value), core.CHAR))
        codes = tuple(map(ord, value))
        return term(types.applied(types.LIST, types.CHAR()), lambda _: tree.Literal(codes, core.List(core.CHAR)))

    def _number(self, node: Syntax, value: int | float, class_: str, conversion: str) -> Term:
        head = types.INTEGER if isinstance(value, int) else types.DOUBLE
        converted = self.standard(conversion, node, term(head(), lambda _: primitives.number(value, head)))
        self.unify(node, converted.type, type_ := self.fresh(class_))

        def make(site: Site) -> tree.Node:
            wanted = site.ground(type_)[0]
            is_plain = wanted in (head, types.DOUBLE) or (wanted, head) == (types.INT, types.INTEGER)
            result = primitives.number(value, wanted) if is_plain else converted(site)
            result.location = self.place(node)
            return result

        return term(type_, make)

    def chain(self, node: Syntax) -> Iterator[tuple[str, Syntax]]:
        """Each "operand", "operator" and "minus" in the order written. The grammar's own grouping is wrong."""
        pending = [("operand", node)]
        while pending:
            kind, node = pending.pop()
            if kind == "operand" and node.type == "infix":
                left, right = self.field(node, "left_operand"), self.field(node, "right_operand")
                pending += [("operand", right), ("operator", self.field(node, "operator")), ("operand", left)]
            elif kind == "operand" and node.type == "negation" and node.child_by_field_name("expression"):
                pending += [("operand", self.field(node, "expression")), ("minus", node)]
            else:
                yield kind, node

    def operator(self, node: Syntax, build: Callable[..., object]) -> precedence.Operator[Any]:
        level, side = self.look_up("value", node).fixity
        return precedence.Operator(self.name(node), level, side, build, self.location(node))

    def declare(self, name: str, type_: Type, known_as: str | None = None) -> str:
        binding = self.scope["value", name] = variable(known_as or self.unique(name), type_)
        return binding.name

    def pattern(self, node: Syntax, type_: Type) -> Matcher:
        """Its variables are added to the innermost scope."""
        parts = self.children(node)
        match node.type:
            case "wildcard":
                return anything
            case "variable" | "as":
                name = self.declare(self.text(parts[0] if parts else node), type_)
                inner = self.pattern(parts[1], type_) if parts else anything
                return lambda site: patterns.Bind(name, inner(site))
            case "parens":
                return self.pattern(parts[0], type_)
            case "strict":
                inner = self.pattern(parts[0], type_)
                return lambda site: _demanding(inner(site))
            case "signature":
                variables: dict[str, Type] = {}
                chosen: dict[Type, Type] = {}
                self.unify(
                    node, unification.instantiate(self.type_expression(parts[1], variables), self.level, chosen), type_
                )
                self.scope.update({("variable", name): chosen[each] for name, each in variables.items()})
                return self.pattern(parts[0], type_)
            case "literal" | "negation":
                value = self.literal(parts[0], -1 if node.type == "negation" else 1)
                self.unify(node, value.type, type_)
                equals = self.standard("==", node, value)
                return lambda site: patterns.Satisfies(lambda subject: equals.code(site, [subject]))
            case "tuple" | "unit":
                kinds = [self.fresh() for _ in parts]
                self.unify(node, types.tuple_type(kinds), type_)
                items = list(map(self.pattern, parts, kinds))
                return lambda site: _demanding(patterns.TupleOf([item(site) for item in items]))
            case "list":
                self.unify(node, types.applied(types.LIST, element := self.fresh()), type_)
                items = [self.pattern(part, element) for part in parts]
                return lambda site: infinite.ListOf([item(site) for item in items])
            case "infix":
                chain: list[_Part | precedence.Operator[_Part]] = [
                    partial(self.pattern, part) if kind == "operand" else self.operator(part, self._infix(part))
                    for kind, part in self.chain(node)
                ]
                return precedence.regroup(chain)(type_)
            case "apply" | "constructor" | "qualified":
                arguments: list[_Part] = []
                while node.type == "apply":
                    node, argument = self.children(node)
                    arguments.insert(0, partial(self.pattern, argument))
                return self._constructor(node, arguments, type_)
            case "record":
                return self._constructor(parts[0], self._fields(parts[0], parts[1:]), type_)
        raise self.unsupported(node, "a lazy pattern" if node.type == "irrefutable" else None)

    def _infix(self, node: Syntax) -> Callable[[_Part, _Part], _Part]:
        return lambda left, right: partial(self._constructor, node, [left, right])

    def _fields(self, constructor: Syntax, written: Sequence[Syntax]) -> list[_Part]:
        def pun(name: str, type_: Type) -> Matcher:
            local = self.declare(name, type_)
            return lambda _: patterns.Bind(local)

        names, has_rest = self.look_up("value", constructor).fields, any(self.text(f) == ".." for f in written)
        found: dict[str, _Part] = {name: partial(pun, name) if has_rest else lambda _: anything for name in names}
        for field in written:
            if self.text(field) != "..":
                label, *inner = self.children(field)
                if (name := self.name(label)) not in names:
                    raise CompileError(f"{self.text(constructor)} has no field '{name}'", self.location(label))
                found[name] = partial(self.pattern, inner[0]) if inner else partial(pun, name)
        known = self.look_up("value", constructor).constructor
        return list(found.values()) or [lambda _: anything] * len(known.payload if known else ())

    def _constructor(self, node: Syntax, arguments: Sequence[_Part], type_: Type) -> Matcher:
        binding: Binding = self.look_up("value", node)
        parameters, result = unification.parameters_of(unification.instantiate(binding.type, self.level, {}))
        if not binding.constructor and binding.name not in (":", "True", "False"):
            raise self.unsupported(node, f"matching on '{binding.name}'")
        if len(parameters) != len(arguments):
            message = f"'{binding.name}' has {len(parameters)} fields, but the pattern has {len(arguments)}"
            raise CompileError(message, self.location(node))
        self.unify(node, result, type_)
        items = [argument(parameter) for argument, (_, parameter) in zip(arguments, parameters, strict=True)]

        def make(site: Site) -> patterns.Pattern:
            inner = [item(site) for item in items]
            if binding.constructor:
                whole = primitives.constructor_pattern(binding.constructor, inner)
                return patterns.View(demand.eager, whole) if binding.is_newtype else _demanding(whole)
            if binding.name == ":":
                return infinite.ListOf(inner[:1], inner[1])
            return patterns.equal_to(tree.Literal(binding.name == "True"))

        return make
