"""Erlang's operators, calls, clauses and control flow."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from sutra.frontends.erlang.terms import Terms
from sutra.plugin import patterns
from sutra.plugin.dynamic import formats, functions, kinds, matching, sequences
from sutra.plugin.dynamic.matching import Variables
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause
from sutra.plugin.tree import (
    Assign,
    Block,
    Function,
    If,
    Let,
    LetFunctions,
    Literal,
    Name,
    Node,
    Param,
    Prim,
    temporary,
)

_NO_PROCESSES = "a compiled program has no processes"
_GUARDS = {
    "abs",
    "byte_size",
    "ceil",
    "element",
    "float",
    "floor",
    "hd",
    "length",
    "map_get",
    "map_size",
    "round",
    "size",
}
_GUARDS |= {"tl", "trunc", "tuple_size", "is_atom", "is_binary", "is_boolean", "is_float", "is_function", "is_integer"}
_GUARDS |= {"is_list", "is_map", "is_map_key", "is_number", "is_record", "is_tuple"}


class Control(Terms):
    def function(self, module: str, clauses: Sequence[Syntax], key: str) -> Function:
        self.name, self.bound, self.unsafe = module, set(), set()
        if broken := next((form for form in clauses if form.has_error), None):
            raise self.syntax_error(broken)
        return self._function(key, [self.field(form, "clause") for form in clauses])

    def _function(self, name: str, nodes: Sequence[Syntax]) -> Function:
        heads = [self.fields(self.field(node, "args"), "args") for node in nodes]
        if len({*map(len, heads)}) > 1:
            raise self.syntax_error(nodes[-1])
        clauses = [self._clause(node, head, shadows=True)[0] for node, head in zip(nodes, heads, strict=True)]
        return matching.function(name, len(heads[0]), clauses, self.location(nodes[0]))

    @contextmanager
    def _scope(self, sealed: bool) -> Iterator[set[str]]:
        """Yields the set that will hold the variables bound inside. Those of a fun or a comprehension are `sealed`."""
        bound, unsafe, new = set(self.bound), set(self.unsafe), set[str]()
        try:
            yield new
        finally:
            new |= self.bound - bound
            self.bound, self.unsafe = bound, unsafe if sealed else self.unsafe

    def _clause(
        self, node: Syntax, params: Sequence[Syntax], shadows: bool, body: Callable[[], Node] | None = None
    ) -> tuple[Clause, set[str]]:
        """A clause whose pattern is the tuple of `params`, and the variables that it binds."""
        with self._scope(sealed=shadows) as new:
            variables = Variables()
            pattern = patterns.TupleOf([self.pattern(param, variables, shadows) for param in params])
            self.bound.update(variables.names)
            alternatives = self.fields(node.child_by_field_name("guard"), "clauses")
            tests = [[*map(self.translate, self.children(alternative))] for alternative in alternatives]
            result = body() if body else self._body(self.children(self.field(node, "body")))
            clause = variables.clause(pattern, matching.guard(tests) if tests else None, result)
        return clause, new

    def _body(self, nodes: Sequence[Syntax]) -> Block:
        return Block([statement for node in nodes for statement in self._statements(node, node is not nodes[-1])])

    def _statements(self, node: Syntax, followed: bool) -> list[Node]:
        """An expression that declares its variables for what follows. The last statement gives its value."""
        if node.type == "match_expr":
            *before, value = self._statements(self.field(node, "rhs"), followed)
            pattern = self.pattern(self.field(node, "lhs"), variables := Variables(), shadows=False)
            self.bound.update(variables.names)
            return [*before, *variables.destructure(pattern, value, self.location(node))]
        if node.type == "block_expr":
            return [statement for inner in self.children(node) for statement in self._statements(inner, True)]
        if node.type in ("case_expr", "if_expr") and followed:
            return self._branches(node, exports=True)
        return [self.translate(node)]

    def _branches(self, node: Syntax, exports: bool) -> list[Node]:
        """A `case` or an `if`. It `exports` the variables that all of its clauses bind."""
        *before, subject = (
            self._statements(self.field(node, "expr"), True) if node.type == "case_expr" else [Literal(None)]
        )
        made = [
            self._clause(clause, self.fields(clause, "pat"), shadows=False) for clause in self.fields(node, "clauses")
        ]
        if not made:
            raise self.syntax_error(node)
        shared = {name: temporary() for name in sorted(set.intersection(*(new for _, new in made))) if exports}
        self.unsafe.update(*(new for _, new in made))
        self.bound.update(shared)
        value = temporary()
        for clause, _ in made:
            if shared and isinstance(clause.body, Block):
                *steps, last = clause.body.statements
                kept = [Assign(slot, Name(name)) for name, slot in shared.items()]
                clause.body = Block([*steps, Let(value, last), *kept, Name(value)])
        result = self._case(subject, [clause for clause, _ in made], node)
        if not shared:
            return [*before, result]
        slots = [Let(slot, None) for slot in shared.values()]
        return [*before, *slots, Let(value, result), *(Let(n, Name(slot)) for n, slot in shared.items()), Name(value)]

    def _case(self, subject: Node, clauses: Sequence[Clause], node: Syntax) -> Node:
        failure = matching.fail(f"no clause of this '{node.type.removesuffix('_expr')}' matches")
        failure.location = self.location(node)
        return patterns.match(matching.make_tuple([subject]), clauses, failure)

    def _nested(self, statements: Callable[[], Sequence[Node]]) -> Node:
        with self._scope(sealed=False) as new:
            result = Block(statements())
        self.unsafe |= new
        return result

    def on_case_expr(self, node: Syntax) -> Node:
        return self._nested(lambda: self._branches(node, exports=False))

    on_if_expr = on_case_expr

    def on_match_expr(self, node: Syntax) -> Node:
        return self._nested(lambda: self._statements(node, False))

    def on_block_expr(self, node: Syntax) -> Node:
        return self._nested(lambda: self._body(self.children(node)).statements)

    def _operator(self, node: Syntax) -> str:
        return next(child.type for child in node.children if not child.is_named)

    def on_unary_op_expr(self, node: Syntax) -> Node:
        operand = self.translate(self.field(node, "operand"))
        if self._operator(node) == "-" and isinstance(operand, Literal) and type(operand.value) is int:
            return Literal(-operand.value)
        return self.call(node, "erlang", self._operator(node), [operand])

    def on_binary_op_expr(self, node: Syntax) -> Node:
        operator, (a, b) = self._operator(node), map(self.translate, self.children(node))
        if operator == "!":
            raise self.unsupported(node, "sending a message", _NO_PROCESSES)
        if operator in ("andalso", "orelse"):
            return If(matching.boolean(a), *((b, Literal(False)) if operator == "andalso" else (Literal(True), b)))
        return self.call(node, "erlang", operator, [a, b])

    def on_receive_expr(self, node: Syntax) -> Node:
        raise self.unsupported(node, "'receive'", _NO_PROCESSES)

    def _module(self, node: Syntax) -> str:
        name = self.word(node, "module")
        if name != "?MODULE" and not (
            name[0].islower() and self.word(node, "fun")[0] not in "ABCDEFGHIJKLMNOPQRSTUVWXYZ_("
        ):
            raise self.unsupported(node, "calling a module or a function whose name is chosen at run time")
        return self.name if name == "?MODULE" else name

    def on_call(self, node: Syntax) -> Node:
        callee, given = self.field(node, "expr"), self.fields(self.field(node, "args"), "args")
        if self.text(callee) == "is_record" and len(given) == 2 and self.text(given[1]) in self.records:
            clause = Clause(self.record_pattern(self.text(given[1])), Literal(True))
            return patterns.match(self.translate(given[0]), [clause], Literal(False))
        if self.text(callee) == "io_lib:format" and len(given) == 2:
            return self._format(node, *given)
        arguments = [*map(self.translate, given)]
        if callee.type == "atom":
            return self.call(node, None, self.unquote(callee), arguments)
        if callee.type == "remote":
            return self.call(node, self._module(callee), self.word(callee, "fun"), arguments)
        return Prim(functions.call, [self.translate(callee), *arguments])

    def _format(self, node: Syntax, template: Syntax, values: Syntax) -> Node:
        """Erlang gives a deep list of no defined shape, so the result is only good for flattening."""

        def write(found: re.Match[str], value: Node) -> Node | None:
            if places := re.fullmatch(r"~\.([1-9])f", found[0]):
                return self.call(node, "io_lib", "fixed", [value, Literal(int(places[1]))])
            return self.call(node, "io_lib", found[0][1].lower(), [value]) if found[0][1:] in (*"swpbBc",) else None

        if template.type == "string" and values.type == "list":
            items, escapes = [*map(self.translate, self.children(values))], {"~n": "\n", "~~": "~"}
            if text := formats.expand(self.unquote(template), r"~[-\d.*]*.?", escapes, items, write):
                return Prim(lambda _, value: kinds.wrap("formatted", value), [text])
        raise self.unsupported(node, "this format", "use a literal with ~s, ~w, ~p, ~b, ~c, ~.Nf or ~n, and a list")

    def on_internal_fun(self, node: Syntax) -> Node:
        name, count = self.name_and_arity(node)
        names = [temporary() for _ in range(count)]
        module = self._module(node) if node.type == "external_fun" else None
        return Function("", [*map(Param, names)], self.call(node, module, name, [*map(Name, names)]))

    on_external_fun = on_internal_fun

    def on_anonymous_fun(self, node: Syntax) -> Node:
        clauses = self.fields(node, "clauses")
        if not clauses[0].child_by_field_name("name"):
            return self._function("", clauses)
        with self._scope(sealed=True):
            self.bound.add(name := self.word(clauses[0], "name"))
            return Block([LetFunctions([self._function(name, clauses)]), Name(name)])

    def on_list_comprehension(self, node: Syntax) -> Node:
        def rest(steps: Sequence[Syntax]) -> Node:
            if not steps:
                return matching.make_list([self.translate(self.field(node, "expr"))])
            (step, *zipped), nothing = self.children(steps[0]), matching.make_list([])
            if zipped or step.type.endswith("_generator"):
                raise self.unsupported(step, "a generator that is not over one list")
            if step.type != "generator":
                *before, test = self._statements(step, True)
                passes = matching.guard([[test]]) if self._is_guard(step) else matching.boolean(test)
                return Block([*before, If(passes, rest(steps[1:]), nothing)])
            items, item = self.translate(self.field(step, "rhs")), temporary()
            clause, _ = self._clause(step, [self.field(step, "lhs")], True, lambda: rest(steps[1:]))
            body = patterns.match(matching.make_tuple([Name(item)]), [clause], nothing)
            return Prim(sequences.flat_map, [items, Function("", [Param(item)], body)])

        with self._scope(sealed=True):
            return rest(self.children(self.field(node, "lc_exprs")))

    def _is_guard(self, node: Syntax) -> bool:
        """Whether a filter could be a guard, in which case an error only makes it false."""
        if node.type == "call":
            name, count = self.text(self.field(node, "expr")), len(self.fields(self.field(node, "args"), "args"))
            if name.removeprefix("erlang:") not in _GUARDS or self.definitions.find(f"{self.name}.{name}", count):
                return False
        if node.type == "binary_op_expr" and self._operator(node) in ("++", "--"):
            return False
        others = ("case_expr", "if_expr", "match_expr", "block_expr", "try_expr", "catch_expr", "list_comprehension")
        return node.type not in others and all(map(self._is_guard, node.named_children))

    def on_try_expr(self, node: Syntax) -> Node:
        if after := node.child_by_field_name("after"):
            raise self.unsupported(after, "'after'")
        with self._scope(sealed=False):
            body = self._nested(lambda: self._body(self.fields(node, "exprs")).statements)
            clauses = [
                self._clause(clause, self.fields(clause, "pat"), False)[0] for clause in self.fields(node, "clauses")
            ]
        handlers = [*map(self._handler, self.fields(node, "catch"))]
        return matching.attempt(body, handlers, lambda value: self._case(value, clauses, node) if clauses else value)

    def _handler(self, node: Syntax) -> Clause:
        class_ = self.fields(node.child_by_field_name("class"), "class")
        clause, _ = self._clause(node, [*class_, self.field(node, "pat")], shadows=False)
        if not class_ and isinstance(clause.pattern, patterns.TupleOf):
            clause.pattern = patterns.TupleOf([matching.equal_to(matching.atom("throw")), *clause.pattern.items])
        return clause

    def on_catch_expr(self, node: Syntax) -> Node:
        thrown = temporary()
        result = self.call(node, "erlang", "caught", [Name(thrown)])
        return matching.attempt(self.translate(self.field(node, "expr")), [Clause(patterns.Bind(thrown), result)])
