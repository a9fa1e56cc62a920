"""The fourth layer: expressions."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Sequence
from functools import partial

from sutra.frontends.haskell import primitives, types
from sutra.frontends.haskell.bindings import Bindings, invalid
from sutra.frontends.haskell.instances import let
from sutra.frontends.haskell.model import Binding, Site, Term, saturated, term
from sutra.frontends.haskell.patterns import variable
from sutra.plugin import CompileError, aggregates, limits, lists, patterns, precedence, tree, unification
from sutra.plugin.grammar import Syntax
from sutra.plugin.unification import arrow

_NEGATION = 6


class Expressions(Bindings):
    def expression(self, node: Syntax) -> Term:
        """Calls `of_<node type>`. An error is reported only if the entry reaches this code."""
        try:
            with self.changed(_depth=self._depth + 1):
                if self._depth > limits.EXPRESSION_DEPTH:
                    message = f"the code is nested deeper than the limit of {limits.EXPRESSION_DEPTH:,}"
                    raise CompileError(message, self.location(node))
                method: Callable[[Syntax], Term] | None = getattr(self, f"of_{node.type}", None)
                if method is None:
                    raise self.unsupported(node)
                return method(node)
        except CompileError as error:
            return invalid(self.fresh(), error)

    def of_variable(self, node: Syntax) -> Term:
        return self.use(self.look_up("value", node), node)

    of_constructor = of_qualified = of_prefix_id = of_variable

    def of_literal(self, node: Syntax) -> Term:
        return self.literal(node)

    def of_parens(self, node: Syntax) -> Term:
        return self.expression(self.children(node)[0])

    of_exp = of_parens

    def of_signature(self, node: Syntax) -> Term:
        declared = unification.instantiate(self.type_expression(self.field(node, "type"), {}), self.level, {})
        return self.typed(self.field(node, "expression"), declared)

    def of_apply(self, node: Syntax) -> Term:
        function, argument = self.children(node)
        if argument.type == "type_application":
            raise self.unsupported(argument)
        return self.apply(argument, self.expression(function), self.expression(argument))

    def of_infix(self, node: Syntax) -> Term:
        def item(kind: str, part: Syntax) -> Term | precedence.Operator[Term]:
            if kind == "minus":
                return precedence.Operator("-", _NEGATION, "prefix", partial(self.standard, "negate", part))
            return self.expression(part) if kind == "operand" else self.operator(part, partial(self._binary, part))

        chain = list(self.chain(node))
        if len(chain) > limits.EXPRESSION_DEPTH * 2:
            raise self.unsupported(node, f"a chain of over {limits.EXPRESSION_DEPTH:,} operators")
        if (last := chain[-1][1]).type != "signature":
            return precedence.regroup([item(*each) for each in chain])
        whole = precedence.regroup([item(*each) for each in (*chain[:-1], *self.chain(self.field(last, "expression")))])
        declared = unification.instantiate(self.type_expression(self.field(last, "type"), {}), self.level, {})
        self.unify(node, whole.type, declared)
        return whole

    def of_negation(self, node: Syntax) -> Term:
        number = node.child_by_field_name("number")
        return self.standard("negate", node, self.literal(number)) if number else self.of_infix(node)

    def _binary(self, node: Syntax, left: Term, right: Term) -> Term:
        """`$` and `.` are spelt out, so that the functions they join are called directly."""
        binding = self.look_up("value", node)
        if binding is self.output.prelude["value", "$"]:
            return self.apply(node, left, right)
        if binding is self.output.prelude["value", "."]:
            type_ = self.apply(node, self.use(binding, node), left, right).type
            return Term(
                type_, lambda site, more: saturated(1, lambda x: left.code(site, [right.code(site, [x])]), more)
            )
        return self.apply(node, self.use(binding, node), left, right)

    def of_left_section(self, node: Syntax) -> Term:
        operand = self.expression(self.field(node, "left_operand"))
        return self._section(node, operand, partial(self._binary, self.field(node, "operator")))

    def of_right_section(self, node: Syntax) -> Term:
        operator, operand = self.children(node)
        return self._section(node, self.expression(operand), lambda given, other: self._binary(operator, other, given))

    def _section(self, node: Syntax, operand: Term, combine: Callable[[Term, Term], Term]) -> Term:
        given = Binding(tree.temporary(), define=lambda: operand, location=self.place(node))
        return let([given], self._lambda(node, partial(combine, self.use(given, node))))

    def _lambda(self, node: Syntax, body: Callable[[Term], Term]) -> Term:
        parameter = variable(tree.temporary(), self.fresh())
        result = body(self.use(parameter, node))
        params = [tree.Param(parameter.name)]
        return term(arrow(parameter.type, result.type), lambda site: tree.Function("", params, result(site)))

    def of_lambda(self, node: Syntax) -> Term:
        return self.function(node, [(self.parts(node, "patterns"), node)])

    def _alternatives(self, node: Syntax) -> list[tuple[Sequence[Syntax], Syntax]]:
        return [([self.field(each, "pattern")], each) for each in self.parts(node, "alternatives")]

    def of_lambda_case(self, node: Syntax) -> Term:
        return self.function(node, self._alternatives(node))

    def of_case(self, node: Syntax) -> Term:
        subject, name = self.expression(self.children(node)[0]), tree.temporary()
        result = self.cases([name], [subject.type], self._alternatives(node), "")

        def make(site: Site) -> tree.Node:
            return tree.Block([site.output.demand.bind(name, subject(site), result(site))], location=self.place(node))

        return term(result.type, make)

    def of_multi_way_if(self, node: Syntax) -> Term:
        return self.cases([], [], [([], node)], "")

    def of_conditional(self, node: Syntax) -> Term:
        test, then = self.typed(self.field(node, "if"), types.BOOL()), self.expression(self.field(node, "then"))
        otherwise = self.typed(self.field(node, "else"), then.type)
        return term(then.type, lambda site: tree.If(test(site), then(site), otherwise(site)))

    def of_let_in(self, node: Syntax) -> Term:
        return let(self.local(self.parts(node, "binds")), self.expression(self.field(node, "expression")))

    def of_tuple(self, node: Syntax) -> Term:
        commas, written = [child.start_byte for child in node.children if child.type == ","], self.children(node)
        items = {bisect(commas, item.start_byte): self.expression(item) for item in written}
        return self._tuple(node, [items.get(position) for position in range(len(commas) + 1 if commas else 0)])

    of_unit = of_prefix_tuple = of_tuple

    def _tuple(self, node: Syntax, slots: Sequence[Term | None]) -> Term:
        """A function of the items that are left out, if any are."""
        if len(items := list(filter(None, slots))) < len(slots):
            gap = slots.index(None)
            return self._lambda(node, lambda item: self._tuple(node, [*slots[:gap], item, *slots[gap + 1 :]]))
        return term(types.tuple_type([item.type for item in items]), partial(_gather, aggregates.make_tuple, items))

    def of_list(self, node: Syntax) -> Term:
        element = self.fresh()
        items = [self.typed(item, element) for item in self.children(node)]
        return term(types.applied(types.LIST, element), partial(_gather, lists.make, items))

    def of_arithmetic_sequence(self, node: Syntax) -> Term:
        fields = {"From": "from", "Then": "step", "To": "to"}
        given = {word: part for word, field in fields.items() if (part := node.child_by_field_name(field))}
        return self.standard("enum" + "".join(given), node, *map(self.expression, given.values()))

    def of_list_comprehension(self, node: Syntax) -> Term:
        if len(qualifiers := node.children_by_field_name("qualifiers")) > 1:
            raise self.unsupported(node, "a parallel list comprehension")
        return self._comprehension(self.field(node, "expression"), self.children(qualifiers[0]))

    def _comprehension(self, item: Syntax, qualifiers: Sequence[Syntax]) -> Term:
        if qualifiers[0].type != "generator":
            return self._qualified(item, qualifiers, self._empty_list(), as_list=True)
        first, others = qualifiers[0], qualifiers[1:]
        pattern, items = self.field(first, "pattern"), self.expression(self.field(first, "expression"))
        if any(each.type == "generator" for each in others):
            name, skip = "concatMap_", self._empty_list()
        elif others or not self._always_matches(pattern):
            name, skip = "mapMaybe_", self.standard("Nothing", item)
        else:
            return self.standard("map", first, self._taking(pattern, partial(self.expression, item), None), items)
        body = partial(self._qualified, item, others, skip, as_list=name == "concatMap_")
        return self.standard(name, first, self._taking(pattern, body, skip), items)

    def _empty_list(self) -> Term:
        return term(types.applied(types.LIST, self.fresh()), partial(_gather, lists.make, []))

    def _qualified(self, item: Syntax, qualifiers: Sequence[Syntax], skip: Term, as_list: bool) -> Term:
        """The conditions and `let`s up to the next generator, and what follows them."""
        count = next((i for i, each in enumerate(qualifiers) if each.type == "generator"), len(qualifiers))

        def body() -> Term:
            if qualifiers[count:]:
                found = self._comprehension(item, qualifiers[count:])
            else:
                found = self.standard("single_" if as_list else "Just", item, self.expression(item))
            self.unify(item, found.type, skip.type)
            return found

        attempt = self.guarded(qualifiers[:count], body)
        return term(skip.type, lambda site: attempt(site, skip(site)))

    def _always_matches(self, node: Syntax) -> bool:
        if node.type == "constructor":
            known = self.look_up("value", node).constructor
            return known is not None and len(known.owner.constructors) == 1
        simple = node.type in ("variable", "wildcard", "tuple", "unit", "parens", "strict", "as", "apply")
        return simple and all(map(self._always_matches, self.children(node)))

    def _taking(self, pattern: Syntax, body: Callable[[], Term], otherwise: Term | None) -> Term:
        """`\\pattern -> body`, or `otherwise` where it does not match."""

        def matching(subject: Term) -> Term:
            with self.changed(scope=self.scope.new_child()):
                matcher, result = self.pattern(pattern, subject.type), body()
            if otherwise:
                self.unify(pattern, otherwise.type, result.type)

            def make(site: Site) -> tree.Node:
                clause = patterns.Clause(matcher(site), result(site))
                return patterns.match(subject(site), [clause], otherwise(site) if otherwise else None)

            return term(result.type, make)

        return self._lambda(pattern, matching)

    def of_do(self, node: Syntax) -> Term:
        return self._statements(self.children(node))

    def _statements(self, statements: Sequence[Syntax]) -> Term:
        first, rest = statements[0], partial(self._statements, statements[1:])
        if len(statements) == 1 or first.type not in ("let", "bind", "exp"):
            return self.expression(first)
        if first.type == "let":
            return let(self.local(self.parts(first, "binds")), rest())
        if first.type == "exp":
            return self.standard(">>=", first, self.expression(first), self._lambda(first, lambda _: rest()))
        action, pattern = self.expression(self.field(first, "expression")), self.field(first, "pattern")
        failure = None if self._always_matches(pattern) else self.standard("mismatch_", pattern)
        return self.standard(">>=", first, action, self._taking(pattern, rest, failure))

    def of_record(self, node: Syntax) -> Term:
        subject, *written = self.children(node)
        named = [field for field in written if self.text(field) != ".."]
        fields = {self.name(self.children(field)[0]): self.children(field)[-1] for field in named}
        values = {
            name: self.of_variable(part) if part.type == "field_name" else self.expression(part)
            for name, part in fields.items()
        }
        if subject.type != "constructor":
            return self._update(node, self.expression(subject), values)
        binding: Binding = self.look_up("value", subject)
        if named != written:
            values = {name: self.use(self.scope["value", name], node) for name in binding.fields} | values
        if set(binding.fields) != set(values):
            raise self.unsupported(node, f"building {binding.name} without exactly its fields")
        return self.apply(node, self.use(binding, subject), *(values[name] for name in binding.fields))

    def _update(self, node: Syntax, record: Term, values: dict[str, Term]) -> Term:
        """A match on each constructor that has the fields, which builds it again."""
        known = [found for (space, _), found in self.scope.items() if space == "value" and found.constructor]
        owners = [binding for binding in known if values.keys() <= set(binding.fields)]
        if not owners or not values:
            raise CompileError(f"no constructor has the fields {', '.join(values)}", self.location(node))
        result, rows = self.fresh(), []
        for owner in owners:
            parameters, whole = unification.parameters_of(self.use(owner, node).type)
            self.unify(node, record.type, whole)
            old = [variable(tree.temporary(), type_) for _, type_ in parameters]
            parts = [values.get(name) or self.use(kept, node) for name, kept in zip(owner.fields, old, strict=True)]
            new = self.apply(node, self.use(owner, node), *parts)
            self.unify(node, new.type, result)
            rows.append((primitives.constructor_pattern(owner.constructor, [patterns.Bind(v.name) for v in old]), new))
        return term(
            result, lambda site: patterns.match(record(site), [patterns.Clause(p, new(site)) for p, new in rows])
        )


def _gather(make: primitives.Primitive, items: Sequence[Term], site: Site) -> tree.Node:
    return primitives.holding(make, *(item(site) for item in items))
