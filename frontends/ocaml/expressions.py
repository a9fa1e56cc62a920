"""Expressions. Each method finds the type that is wanted of it in `self.expected`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from sutra.frontends.ocaml import formats, inference, primitives
from sutra.frontends.ocaml.declarations import tag_case
from sutra.frontends.ocaml.environment import Binding, NewObject, Write
from sutra.frontends.ocaml.functions import Argument, Functions, right_to_left
from sutra.frontends.ocaml.inference import BOOL, INT, UNIT
from sutra.plugin import CompileError, aggregates, lists, objects, patterns, tree, unification
from sutra.plugin.exhaustiveness import Constructed
from sutra.plugin.grammar import Syntax
from sutra.plugin.handlers import handle
from sutra.plugin.patterns import Clause, Pattern
from sutra.plugin.unification import Type

_SEQUENCES = {"array_get_expression": "Array", "string_get_expression": "String"}


class Expressions(Functions):
    def on_number(self, node: Syntax) -> tree.Node:
        return self.constant(node, self.expected)

    on_character = on_boolean = on_unit = on_number

    def on_string(self, node: Syntax) -> tree.Node:
        if unification.head_of(self.expected) is not inference.FORMAT:
            return self.constant(node, self.expected)
        text, printer = self.constant(node, inference.STRING).value, (self.fresh(), self.fresh())
        try:
            function, holes = formats.translate(text, self.output, printer, self.fresh)
        except formats.UnknownConversion as error:
            raise self.unsupported(node, f"the conversion '{error}'") from None
        type_: Type = (result := self.fresh())
        for hole in reversed(holes):
            type_ = unification.arrow(hole, type_)
        self.unify(node, inference.FORMAT(type_, *printer, result), self.expected)
        return function

    on_quoted_string = on_string

    def on_parenthesized_expression(self, node: Syntax) -> tree.Node:
        self.annotate(node, self.expected)
        return self.expression(self.children(node)[0], self.expected)

    on_typed_expression = on_parenthesized_expression

    def on_application_expression(self, node: Syntax, extra: Sequence[Argument] = ()) -> tree.Node:
        function, *arguments = self.children(node)
        if function.type in ("constructor_path", "tag") and len(arguments) == 1 and not extra:
            return self.on_constructor_path(function, arguments[0])
        return self.apply(node, function, [*map(self.argument, arguments), *extra])

    def on_infix_expression(self, node: Syntax) -> tree.Node:
        left, operator, right = (self.field(node, name) for name in ("left", "operator", "right"))
        binding = self.look_up("value", operator)
        if not (binding.in_library and self.text(operator) in ("|>", "@@")):
            result = self.apply(node, binding, [self.argument(left), self.argument(right)])
            if not self.in_prelude:
                result.location = self.location(operator)
            return result
        function, operand = (right, left) if self.text(operator) == "|>" else (left, right)
        argument = self.argument(operand)
        if operand is left:  # its type may tell which record or constructor the function means
            value = self.expression(operand, found := self.fresh())

            def translated(type_: Type) -> tree.Node:
                self.unify(operand, found, type_)
                return value

            argument = Argument("", translated)
        if function.type == "application_expression":
            result = self.on_application_expression(function, [argument])
        else:
            result = self.apply(node, function, [argument])
        result.location = self.place(function)
        return result

    def on_prefix_expression(self, node: Syntax) -> tree.Node:
        operator, operand = self.children(node)
        return self.apply(node, self.look_up("value", operator), [self.argument(operand)])

    def on_sign_expression(self, node: Syntax) -> tree.Node:
        operator, operand = self.children(node)
        if self.unwrapped(operand).type == "number":
            return self.constant(self.unwrapped(operand), self.expected, self.text(operator)[0])
        return self.apply(node, self.names["value", f"~{self.text(operator)}"], [self.argument(operand)])

    def on_sequence_expression(self, node: Syntax) -> tree.Node:
        *first, last = self.children(node)
        return tree.Block([*(self.expression(p, self.fresh()) for p in first), self.expression(last, self.expected)])

    def on_if_expression(self, node: Syntax) -> tree.Node:
        condition, *arms = self.children(node)
        if len(arms) == 1:
            self.unify(node, UNIT, self.expected)
        test = self.expression(condition, BOOL)
        then, *otherwise = (self.expression(self.children(arm)[0], self.expected) for arm in arms)
        return tree.If(test, then, *otherwise)

    def _loop_body(self, node: Syntax) -> tree.Node:
        self.unify(node, UNIT, self.expected)
        return tree.Block([self.expression(part, self.fresh()) for part in self.children(self.children(node)[-1])])

    def on_while_expression(self, node: Syntax) -> tree.Node:
        return tree.Loop(self.expression(self.field(node, "condition"), BOOL), self._loop_body(node))

    def on_for_expression(self, node: Syntax) -> tree.Node:
        first, last = (self.expression(self.field(node, name), INT) for name in ("from", "to"))
        name, step = self.text(self.field(node, "name")), -1 if self.of_type(node, "downto") else 1
        self.add({("value", name): Binding(name, INT)})
        counter, end = tree.temporary(), tree.temporary()
        loop = tree.Loop(
            tree.Prim(primitives.PRIMITIVES["le" if step > 0 else "ge"], [tree.Name(counter), tree.Name(end)]),
            tree.Block([tree.Let(name, tree.Name(counter)), self._loop_body(node)]),
            tree.Assign(counter, tree.Prim(primitives.PRIMITIVES["add"], [tree.Name(counter), tree.Literal(step)])),
        )
        return tree.Block([tree.Let(counter, first), tree.Let(end, last), loop])

    def on_assert_expression(self, node: Syntax) -> tree.Node:
        condition, failure = self.field(node, "expression"), self.failure("Assert_failure", node)
        if self.text(self.unwrapped(condition)) == "false":
            return failure
        self.unify(node, UNIT, self.expected)
        return tree.If(self.expression(condition, BOOL), tree.Literal(None), failure)

    def on_refutation_case(self, node: Syntax) -> tree.Node:
        return self.failure("Match_failure", node)

    def on_lazy_expression(self, node: Syntax) -> tree.Node:
        def thunk(type_: Type) -> tree.Node:
            unification.unify(type_, unification.arrow(UNIT, result := self.fresh()))
            return tree.Function("", [tree.Param("_")], self.expression(self.children(node)[0], result))

        return self.apply(node, self.output.prelude["Lazy"].names()["value", "from_fun"], [Argument("", thunk)])

    def on_local_open_expression(self, node: Syntax) -> tree.Node:
        path, *inner = self.children(node)
        self.open(path)
        return self.expression(inner[0], self.expected) if inner else tree.Literal(None)

    def _items(self, node: Syntax) -> list[tree.Node]:
        parts = self.children(node)
        self.unify(node, inference.TUPLE(*(items := [self.fresh() for _ in parts])), self.expected)
        return list(map(self.expression, parts, items))

    def on_tuple_expression(self, node: Syntax) -> tree.Node:
        return right_to_left(self._items(node), partial(tree.Prim, aggregates.make_tuple))

    def on_list_expression(self, node: Syntax) -> tree.Node:
        kind = inference.ARRAY if node.type == "array_expression" else inference.LIST
        self.unify(node, kind(item := self.fresh()), self.expected)
        make = partial(primitives.make_list, keeps_texts=self.output.embeds)
        items = right_to_left([self.expression(part, item) for part in self.children(node)], partial(tree.Prim, make))
        return tree.Prim(objects.new, [items]) if kind is inference.ARRAY else items

    on_empty_list = on_array_expression = on_list_expression

    def on_cons_expression(self, node: Syntax) -> tree.Node:
        self.unify(node, inference.LIST(item := self.fresh()), self.expected)
        operands = list(map(self.expression, self.children(node), (item, self.expected)))
        return right_to_left(operands, partial(tree.Prim, lists.prepend))

    def on_constructor_path(self, node: Syntax, argument: Syntax | None = None) -> tree.Node:
        if node.type == "tag":
            self.unify(node, inference.TAGGED, self.expected)
            case = tag_case(self.text(node), argument is not None)
            return primitives.construct(case, [self.expression(argument, self.fresh())] if argument else [])
        constructor, types = self.constructor(node, self.expected)
        payload = list(map(self.expression, self.payload_parts(node, argument, len(types)), types))

        def build(parts: list[tree.Node]) -> tree.Node:
            if constructor.boxed:
                name = f"{constructor.owner.name}.{constructor.case.name}"
                parts = [tree.with_key(objects.box, tree.Prim(aggregates.make_tuple, parts), name)]
            return primitives.construct(constructor.case, parts)

        return right_to_left(payload, build)

    on_tag = on_constructor_path

    def on_record_expression(self, node: Syntax) -> tree.Node:
        parts, source = self.of_type(node, "field_expression"), node.child_by_field_name("record")
        paths, old = [self.children(part)[0] for part in parts], tree.temporary()
        before = [tree.Let(old, self.expression(source, found := self.fresh()))] if source else []
        if source and (known := unification.head_of(found)) and known.fields:
            unification.unify(self.instance(known), self.expected)
        whole = self.record(paths, self.expected, complete=source is None)
        declaration, given = whole.head, {}
        for part, path in zip(parts, paths, strict=True):
            self.annotate(part, type_ := unification.inside(whole, declaration.fields[self.name(path)]))
            if body := part.child_by_field_name("body"):
                given[self.name(path)] = self.expression(body, type_)
            else:
                with self.changed(expected=type_):
                    given[self.name(path)] = self.on_value_path(self.children(path)[-1])
        if source:
            self.unify(source, found, original := self.instance(declaration))
            for name in declaration.fields.keys() - given.keys():
                self.unify(source, *(unification.inside(side, declaration.fields[name]) for side in (original, whole)))
        fields = [
            given.get(name) or tree.with_key(primitives.field, tree.Name(old), name) for name in declaration.fields
        ]
        make = partial(primitives.make_record, declaration=declaration)
        return tree.Block([*before, right_to_left(fields, partial(tree.Prim, make))])

    def _field(self, node: Syntax) -> tuple[tree.Node, str, Type, bool]:
        record, path = self.expression(self.field(node, "record"), found := self.fresh()), self.field(node, "field")
        whole, name = self.record([path], found), self.name(path)
        return record, name, unification.inside(whole, whole.head.fields[name]), whole.head.mutable

    def on_field_get_expression(self, node: Syntax) -> tree.Node:
        record, name, type_, _ = self._field(node)
        self.unify(node, type_, self.expected)
        return tree.with_key(primitives.field, record, name)

    def on_array_get_expression(self, node: Syntax, *value: Syntax) -> tree.Node:
        """`a.(i)` is `Array.get a i`, and `a.(i) <- v` is `Array.set a i v`."""
        if len(parts := self.children(node)) != 2:
            raise self.unsupported(node, "a user-defined indexing operator")
        module = "Bytes" if value and node.type == "string_get_expression" else _SEQUENCES[node.type]
        name = "set" if value else "get"
        if (binding := self.names["module", module].names().get(("value", name))) is None:
            raise CompileError(f"unknown name '{module}.{name}'", self.location(node))
        return self.apply(node, binding, [self.argument(part) for part in (*parts, *value)])

    on_string_get_expression = on_array_get_expression

    def on_set_expression(self, node: Syntax) -> tree.Node:
        target, value = self.children(node)
        if target.type in _SEQUENCES:
            return self.on_array_get_expression(target, value)
        if target.type != "field_get_expression":
            raise self.unsupported(target, "assigning to this")
        record, name, type_, mutable = self._field(target)
        if not mutable:
            raise self.unsupported(target, f"assigning to the field '{name}'", "it is not mutable")
        self.unify(node, UNIT, self.expected)
        kind = tree.Prim if isinstance(record, NewObject) else Write
        operands = [record, self.expression(value, type_)]
        return right_to_left(operands, partial(kind, partial(primitives.set_field, name=name)))

    def on_match_expression(self, node: Syntax) -> tree.Node:
        syntax, result, type_ = self.field(node, "expression"), self.expected, self.fresh()
        cases = [(case, self.field(case, "pattern")) for case in self.of_type(node, "match_case")]
        if self.unwrapped(syntax).type == "tuple_expression":  # never built, and evaluated from the left
            with self.changed(expected=type_):
                subject: tree.Node = tree.Prim(aggregates.make_tuple, self._items(self.unwrapped(syntax)))
        else:
            subject = self.expression(syntax, type_)
        clauses, handlers = [], []
        for case, pattern in cases:
            if (inner := self.unwrapped(pattern)).type == "exception_pattern":
                handlers.append(self.clause(case, self.children(inner)[0], inference.EXN, result))
            else:
                clauses.append(self.clause(case, pattern, type_, result))
        if not handlers:
            return self.match(node, subject, clauses)
        return _handle(subject, handlers, lambda value: self.match(node, value, clauses))

    def on_try_expression(self, node: Syntax) -> tree.Node:
        body = self.expression(self.field(node, "expression"), self.expected)
        cases = self.of_type(node, "match_case")
        handlers = [self.clause(case, self.field(case, "pattern"), inference.EXN, self.expected) for case in cases]
        return _handle(body, handlers)


def _handle(
    body: tree.Node, clauses: Sequence[Clause], then: Callable[[tree.Node], tree.Node] = lambda value: value
) -> tree.Node:
    names = [name for clause in clauses for name in _constructors(clause.pattern)]
    return handle(body, clauses, names, primitives.throw, then)


def _constructors(pattern: Pattern) -> list[str | None]:
    """The exceptions that a pattern may match. None stands for all."""
    if isinstance(pattern, patterns.Bind):
        return _constructors(pattern.pattern)
    if isinstance(pattern, patterns.Either):
        return _constructors(pattern.a) + _constructors(pattern.b)
    return [str(pattern.constructor) if isinstance(pattern, Constructed) else None]
