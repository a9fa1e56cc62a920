"""Elixir's patterns, and the matches and clauses that hold them."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sutra.frontends.elixir.expressions import Expressions
from sutra.plugin import patterns, tree
from sutra.plugin.dynamic import maps, matching
from sutra.plugin.dynamic.matching import Variables
from sutra.plugin.grammar import Syntax
from sutra.plugin.patterns import Clause, Pattern
from sutra.plugin.tree import Node

_CONSTANTS = (
    "integer",
    "float",
    "char",
    "boolean",
    "nil",
    "atom",
    "quoted_atom",
    "alias",
    "string",
    "charlist",
    "sigil",
)


class Patterns(Expressions):
    def pattern(self, node: Syntax, variables: Variables) -> Pattern:
        def inner(part: Syntax) -> Pattern:
            return self.pattern(part, variables)

        operator, text = self.operator(node), self.text(node)
        if node.type in _CONSTANTS or operator in ("-", "+", "@") or text == "__MODULE__":
            return matching.equal_to(self.translate(node))
        match operator or node.type:
            case "identifier":
                return patterns.ANYTHING if text == "_" else variables.bind(text)
            case "^":
                return matching.equal_to(self.translate(self.field(node, "operand")))
            case "block" if len(self.children(node)) == 1:
                return inner(self.children(node)[0])
            case "\\\\":
                return inner(self.field(node, "left"))
            case "=":
                return matching.AllOf([*map(inner, self.sides(node))])
            case "<>" if self.field(node, "left").type == "string":
                return matching.prefixed(self.constant_text(self.field(node, "left")), inner(self.field(node, "right")))
            case "tuple":
                return matching.tuple_of([*map(inner, self.children(node))])
            case "pair":
                return matching.tuple_of(
                    [matching.equal_to(self.atom(self.key(node))), inner(self.field(node, "value"))]
                )
            case "list" | "keywords":
                items, tail = self.items(node)
                return matching.list_of([*map(inner, items)], tail and inner(tail))
            case "..":
                ends = map(matching.atom, (maps.STRUCT, "first", "last"))
                wanted = [matching.equal_to(matching.atom(f"{maps.MODULE}Range")), *map(inner, self.sides(node))]
                return matching.MapOf([*zip(ends, wanted, strict=True)])
            case "map":
                entries = [(self._key(key), inner(value)) for key, value in self.entries(node)[1]]
                if struct := self.child(node, "struct"):
                    if self.module_name(name := self.children(struct)[0], self.module):
                        self.struct_of(name)
                    entries.insert(0, (matching.atom(maps.STRUCT), inner(name)))
                return matching.MapOf(entries)
            case "bitstring":
                parts = self.segments(node)
                if any(kind == "binary" and value.type != "string" for value, kind in parts[:-1]):
                    raise self.unsupported(node, "a binary segment that is not the last")
                return matching.binary(
                    [(self.constant_text(v) if v.type == "string" else inner(v), k) for v, k in parts]
                )
        raise self.unsupported(node, "this pattern")

    def _key(self, key: str | Syntax) -> Node:
        if isinstance(key, str):
            return self.atom(key)
        return self.translate(self.field(key, "operand") if self.operator(key) == "^" else key)

    def statements(self, node: Syntax) -> list[Node]:
        """An expression whose matches declare names for what follows. The last statement gives its value."""
        if node.type == "block" and not node.has_error:
            return [statement for inner in self.children(node) for statement in self.statements(inner)] or [
                matching.nil()
            ]
        if self.operator(node) != "=" or node.has_error:
            return [self.translate(node)]
        left, right = self.sides(node)
        *before, value = self.statements(right)
        pattern = self.pattern(left, variables := Variables())
        self.declare(variables.names)
        return [*before, *variables.destructure(pattern, value, self.location(node))]

    def declare(self, names: Sequence[str]) -> None:
        self.bound, self.leaked = self.bound.union(names), self.leaked.difference(names)

    def leaking(self, statements: Sequence[Node]) -> Node:
        """A block whose names Elixir would keep in scope after it."""
        self.leaked |= {let.name for let in statements if isinstance(let, tree.Let)}
        return tree.Block(statements)

    def on_block(self, node: Syntax) -> Node:
        return self.leaking(self.statements(node))

    def body(self, nodes: Sequence[Syntax]) -> Node:
        leaked = self.leaked
        statements = [statement for node in nodes for statement in self.statements(node)]
        self.leaked = leaked
        return tree.Block(statements or [matching.nil()])

    def clause(self, params: Sequence[Syntax], guard: Syntax | None, body: Callable[[], Node]) -> Clause:
        """A clause whose pattern is the tuple of `params`."""
        variables, alternatives, leaked = Variables(), [], self.leaked
        pattern = patterns.TupleOf([self.pattern(param, variables) for param in params])
        self.declare(variables.names)
        while guard:
            first, guard = self.sides(guard) if self.operator(guard) == "when" else (guard, None)
            alternatives.append([self.translate(first)])
        result, self.leaked = body(), leaked
        return variables.clause(pattern, matching.guard(alternatives) if alternatives else None, result)

    def arrow(self, node: Syntax) -> tuple[list[Syntax], Syntax | None, Callable[[], Node]]:
        """The patterns, the guard and the body of `a, b when guard -> body`."""
        if node.type != "stab_clause":
            raise self.syntax_error(node)
        left, guard, right = node.child_by_field_name("left"), None, node.child_by_field_name("right")
        if left and self.operator(left) == "when":
            left, guard = self.sides(left)
        return self.children(left) if left else [], guard, lambda: self.body(self.children(right) if right else [])

    def clauses(self, nodes: Sequence[Syntax], count: int = 1) -> list[Clause]:
        if len(nodes) == 1 and nodes[0].type == "block":
            nodes = self.children(nodes[0])
        for node in nodes:
            if len(self.arrow(node)[0]) != count:
                raise self.syntax_error(node)
        return [self.clause(*self.arrow(node)) for node in nodes]

    def case(self, subject: Node, clauses: Sequence[Clause], otherwise: Node | None = None) -> Node:
        failure = otherwise or matching.fail("no clause matches the value")
        return patterns.match(matching.make_tuple([subject]), clauses, failure)
