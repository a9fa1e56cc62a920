"""Constants, patterns and the cases of a match."""

from __future__ import annotations

from collections.abc import Sequence

from sutra.frontends.ocaml import inference, literals, primitives
from sutra.frontends.ocaml.declarations import Declarations, tag_case
from sutra.frontends.ocaml.environment import Binding, Names, local_name
from sutra.plugin import CompileError, aggregates, exhaustiveness, patterns, quantity, tree, types, unification
from sutra.plugin.exhaustiveness import Constructed
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import ANYTHING, Clause, Pattern
from sutra.plugin.unification import Type

Bound = dict[tuple[str, str], Binding]
"""The names that a pattern binds."""


class Patterns(Declarations):
    def constant(self, node: Syntax, expected: Type, sign: str = "") -> tree.Literal:
        text = self.text(node)
        type_: Type
        try:
            match node.type:
                case "number" | "signed_number":
                    number, type_ = literals.number(sign + text)
                    literal = tree.Literal(number, primitives.INTEGERS.get(unification.head_of(type_)))
                case "character":
                    code = literals.unescape(text[1:-1])
                    if len(code) != 1:
                        raise ValueError(f"a char is one byte, which {text} is not")
                    literal, type_ = tree.Literal(ord(code), types.CHAR), inference.CHAR
                case "string":
                    literal, type_ = tree.Literal(literals.unescape(text[1:-1])), inference.STRING
                case "quoted_string":
                    content = text[text.index("|") + 1 : text.rindex("|")]
                    literal, type_ = tree.Literal(literals.as_bytes(content)), inference.STRING
                case "boolean":
                    literal, type_ = tree.Literal(text == "true"), inference.BOOL
                case _:
                    literal, type_ = tree.Literal(None), inference.UNIT
        except ValueError as error:
            raise CompileError(str(error), self.location(node)) from None
        self.unify(node, type_, expected)
        return literal

    def bind(self, node: Syntax, type_: Type, bound: Bound, inner: Pattern = ANYTHING) -> Pattern:
        name = self.name(node)
        self.unify(node, type_, bound.setdefault(("value", name), Binding(local_name(name), type_)).type)
        return patterns.Bind(local_name(name), inner)

    def pattern(self, node: Syntax, type_: Type, bound: Bound) -> Pattern:
        if node.has_error:
            raise self.syntax_error(node)
        parts = self.children(node)
        match node.type:
            case "any_pattern":
                return ANYTHING
            case "value_pattern" | "value_name" | "parenthesized_operator":
                return self.bind(node, type_, bound)
            case "unit":
                self.constant(node, type_)
                return ANYTHING
            case "boolean":
                flag = self.constant(node, type_)
                return Constructed(patterns.equal_to(flag), (), flag.value, 2)
            case "number" | "signed_number" | "character" | "string" | "quoted_string":
                return patterns.equal_to(self.constant(node, type_))
            case "range_pattern":
                low, high = sorted((self.constant(part, type_) for part in parts), key=lambda end: end.value)
                return patterns.Satisfies(lambda subject: tree.Prim(primitives.is_between, [subject, low, high]))
            case "parenthesized_pattern" | "typed_pattern":
                self.annotate(node, type_)
                return self.pattern(parts[0], type_, bound)
            case "alias_pattern":
                return self.bind(parts[1], type_, bound, self.pattern(parts[0], type_, bound))
            case "or_pattern":
                return self.either([self.pattern(part, type_, bound) for part in parts])
            case "tuple_pattern":
                self.unify(node, inference.TUPLE(*(items := [self.fresh() for _ in parts])), type_)
                inner = [self.pattern(part, item, bound) for part, item in zip(parts, items, strict=True)]
                return Constructed(patterns.TupleOf(inner), inner)
            case "empty_list" | "list_pattern" | "cons_pattern":
                return self._list_pattern(node, type_, bound)
            case "array_pattern":
                self.unify(node, inference.ARRAY(item := self.fresh()), type_)
                return patterns.loaded(patterns.ListOf([self.pattern(part, item, bound) for part in parts]))
            case "record_pattern":
                return self._record_pattern(node, type_, bound)
            case "constructor_path":
                return self._constructor_pattern(node, None, type_, bound)
            case "constructor_pattern":
                return self._constructor_pattern(parts[0], parts[-1], type_, bound)
            case "tag" | "tag_pattern":
                self.unify(node, inference.TAGGED, type_)
                case = tag_case(self.text(parts[0] if parts else node), bool(parts))
                return patterns.CaseOf(case.name, [self.pattern(part, self.fresh(), bound) for part in parts[1:]])
            case "local_open_pattern":
                with self.changed():
                    self.open(parts[0])
                    return self.pattern(parts[1], type_, bound)
        raise self.unsupported(node)

    def open(self, path: Syntax) -> None:
        names: Names = self.module(path).names()
        hidden = {key for key, value in names.items() if isinstance(value, Binding) and value.is_recent}
        self.add({key: value for key, value in names.items() if key not in hidden or key not in self.names})

    def either(self, options: Sequence[Pattern]) -> Pattern:
        return options[0] if len(options) == 1 else patterns.Either(options[0], self.either(options[1:]))

    def unwrapped(self, node: Syntax) -> Syntax:
        while node.type in ("parenthesized_pattern", "parenthesized_expression"):
            node = self.children(node)[0]
        return node

    def payload_parts(self, path: Syntax, argument: Syntax | None, count: int) -> list[Syntax]:
        """The pattern or expression for each of a constructor's `count` arguments."""
        parts = [] if argument is None else [argument]
        if argument is not None and count != 1:
            inner = self.unwrapped(argument)
            if inner.type == "any_pattern":
                return [inner] * count
            parts = self.children(inner) if inner.type.startswith("tuple_") else parts
        if len(parts) != count:
            message = f"'{self.name(path)}' takes {quantity(count, 'argument')}, but got {len(parts)}"
            raise CompileError(message, self.location(path))
        return parts

    def _constructor_pattern(self, path: Syntax, argument: Syntax | None, type_: Type, bound: Bound) -> Pattern:
        constructor, payload = self.constructor(path, type_)
        parts = self.payload_parts(path, argument, len(payload))
        inner = [self.pattern(part, item, bound) for part, item in zip(parts, payload, strict=True)]
        name = constructor.case.name
        whole = patterns.CaseOf(name, [patterns.loaded(patterns.TupleOf(inner))] if constructor.boxed else inner)
        return Constructed(whole, inner, name, len(constructor.owner.constructors) or None)

    def _list_pattern(self, node: Syntax, type_: Type, bound: Bound) -> Pattern:
        self.unify(node, inference.LIST(item := self.fresh()), type_)
        heads = []
        while node.type == "cons_pattern":
            heads.append(self.field(node, "left"))
            node = self.field(node, "right")
        is_closed = node.type in ("empty_list", "list_pattern")
        first = [self.pattern(part, item, bound) for part in heads + (self.children(node) if is_closed else [])]
        rest = None if is_closed else self.pattern(node, type_, bound)
        chain = rest or Constructed(patterns.ListOf([]), (), "[]", 2)
        for position in reversed(range(len(first))):
            chain = Constructed(patterns.ListOf(first[position:], rest), [first[position], chain], "::", 2)
        return chain

    def _record_pattern(self, node: Syntax, type_: Type, bound: Bound) -> Pattern:
        parts = self.of_type(node, "field_pattern")
        whole = self.record([self.children(part)[0] for part in parts], type_)
        fields = dict.fromkeys(whole.head.fields, ANYTHING)
        for part in parts:
            path, inner = self.children(part)[0], part.child_by_field_name("pattern")
            self.annotate(part, item := unification.inside(whole, whole.head.fields[self.name(path)]))
            fields[self.name(path)] = self.pattern(inner, item, bound) if inner else self.bind(path, item, bound)
        pattern = patterns.RecordOf(fields)
        return Constructed(patterns.loaded(pattern) if whole.head.is_object else pattern, list(fields.values()))

    def clause(self, case: Syntax, pattern: Syntax, subject: Type, result: Type) -> Clause:
        bound: Bound = {}
        matched = self.pattern(pattern, subject, bound)
        with self.changed():
            self.add(bound)
            guards = [self.expression(self.children(g)[0], inference.BOOL) for g in self.of_type(case, "guard")]
            body = self.expression(self.field(case, "body"), result)
        return Clause(matched, body, guards[0] if guards else None, self.place(case))

    def failure(self, name: str, node: Syntax) -> tree.Node:
        """Raises `Match_failure` or `Assert_failure`."""
        where = [tree.Literal(part) for part in (literals.as_bytes(self.source.name), *node.start_point)]
        where[1].value += 1
        exception = primitives.construct(primitives.EXCEPTIONS[name], [tree.Prim(aggregates.make_tuple, where)])
        return tree.Prim(primitives.throw, [exception], location=self.place(node))

    def match(self, node: Syntax, subject: tree.Node, clauses: Sequence[Clause]) -> tree.Node:
        return exhaustiveness.match(subject, clauses, self.failure("Match_failure", node))

    def destructure(self, node: Syntax, pattern: Pattern, value: tree.Node) -> list[tree.Node]:
        return exhaustiveness.destructure(pattern, value, self.failure("Match_failure", node))
