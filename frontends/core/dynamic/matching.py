"""Trees that the dynamic languages all build: patterns, clauses with guards, short-circuits and `try`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import TYPE_CHECKING

from sutra.base.diagnostics import Location
from sutra.frontends.core.dynamic import boxes, errors, kinds, maps, ordering, sequences, texts
from sutra.frontends.core.dynamic.primitives import describe
from sutra.frontends.core.elaborate import aggregates, exceptions, lists
from sutra.frontends.core.model.tree import (
    Function,
    If,
    Let,
    Literal,
    Name,
    Node,
    Param,
    Prim,
    Try,
    temporary,
    with_key,
)
from sutra.frontends.core.model.values import Value
from sutra.frontends.core.translate import patterns
from sutra.frontends.core.translate.operators import or_else
from sutra.frontends.core.translate.patterns import AllOf, CaseOf, Clause, Pattern, TupleOf, View
from sutra.frontends.core.translate.trees import evaluate_once

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context


def atom(name: str) -> Node:
    """An expression for the atom of this name."""
    return Prim(lambda context: kinds.atom(context, name))


def atom_or_bool(name: str) -> Node:
    """An atom of the Erlang machine, where `true` and `false` are the bools."""
    return Literal(name == "true") if name in ("true", "false") else atom(name)


def nil() -> Node:
    """An expression for nil."""
    return atom(kinds.NIL)


def fail(message: str) -> Node:
    """An expression that is a run-time error, or in a guard, makes the guard false."""
    return Prim(lambda context: errors.fail(context, message))


def make_tuple(items: Sequence[Node]) -> Node:
    """An expression for a tuple. One that the program writes also goes through `data`."""
    return Prim(aggregates.make_tuple, items)


def data(value: Node) -> Node:
    """A tuple or a vector that the program writes, and so may nest without a bound."""
    return Prim(boxes.made, [value])


def make_list(items: Sequence[Node], tail: Node | None = None) -> Node:
    """`[items]`, or `[items | tail]`."""
    if tail is None:
        return Prim(lists.make_items, items)
    return reduce(lambda rest, item: Prim(sequences.prepend, [item, rest]), reversed(items), tail)


def truthy(value: Node) -> Node:
    """A bool: whether `value` is neither nil nor false."""
    return Prim(kinds.truthy, [value])


def boolean(value: Node) -> Node:
    """`value`, which must be a bool."""
    return with_key(kinds.expect, value, "bool")


def either(a: Node, b: Node) -> Node:
    """`a` if it is truthy, else `b`."""
    return evaluate_once([a], lambda first: If(truthy(first), Prim(kinds.without_nil, [first]), b))


def both(a: Node, b: Node) -> Node:
    """`b` if `a` is truthy, else `a`."""
    return evaluate_once([a], lambda first: If(truthy(first), b, Prim(kinds.when_falsy, [first])))


def guard(alternatives: Sequence[Sequence[Node]]) -> Node:
    """Whether all the tests of some alternative give true. An error only makes its alternative false."""

    def passed(context: Context, outcome: Value) -> Value:
        done = aggregates.is_case(context, outcome, exceptions.DONE.name)
        if done.constant is False:
            return done
        return context.both(done, aggregates.payload(context, outcome, exceptions.DONE.name).parts[0])

    def attempt(tests: Sequence[Node]) -> Node:
        whole = patterns.all_of(Prim(ordering.equal, [test, Literal(True)]) for test in tests) or Literal(True)
        return Prim(passed, [Try(whole, frozenset([errors.GUARD.name]))])

    return reduce(lambda rest, first: or_else(first, rest), map(attempt, reversed(alternatives)))


def equal_to(value: Node) -> Pattern:
    """Matches what is strictly equal to `value`: 1 does not match 1.0."""
    return patterns.Satisfies(lambda subject: Prim(ordering.equal, [subject, value]))


@dataclass
class OfKind(Pattern):
    """A value of one kind, which then matches `pattern`."""

    kind: str
    """A kind, such as "tuple/2", or a family, such as "tuple"."""
    pattern: Pattern
    """It may assume the kind."""

    def check(self, subject: Node) -> Node:
        """Whether the subject is of the kind."""
        return with_key(kinds.is_a, subject, self.kind)

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        """The subject, narrowed to the kind."""
        yield self.pattern, with_key(kinds.narrow, subject, self.kind)


def tuple_of(items: Sequence[Pattern]) -> Pattern:
    """Matches a tuple of just these items."""
    return OfKind(f"tuple/{len(items)}", TupleOf(items))


def list_of(first: Sequence[Pattern], rest: Pattern | None = None) -> Pattern:
    """`[first]`, or `[first | rest]`."""

    def held(context: Context, value: Value) -> Value:
        for kind in kinds.rules(context).opaque:
            errors.refuse_if(context, kinds.is_a(context, value, kind), f"matching {kinds.rules(context).word(kind)}")
        return value

    return View(lambda subject: Prim(held, [subject]), OfKind("list", patterns.ListOf(first, rest)))


@dataclass
class MapOf(Pattern):
    """A map that has at least these keys."""

    entries: Sequence[tuple[Node, Pattern]]
    """An expression for each key, and the pattern for its value."""

    def check(self, subject: Node) -> Node | None:
        """Whether the subject is a map that has the keys."""
        keys = [Prim(maps.has, [subject, key]) for key, _ in self.entries]
        return patterns.all_of([with_key(kinds.is_a, subject, "map"), *keys])

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        """The value under each key."""
        for key, pattern in self.entries:
            yield pattern, Prim(maps.fetch, [subject, key])


def prefixed(prefix: str, rest: Pattern) -> Pattern:
    """A text that starts with `prefix`."""
    starts = patterns.Satisfies(lambda text: Prim(texts.occurs_at, [text, Literal(prefix), Literal(0)]))
    after = View(lambda text: Prim(lists.slice_of, [text, Literal(len(prefix)), Prim(texts.size, [text])]), rest)
    return OfKind("text", AllOf([starts, after]))


def _ascii(context: Context, code: Value) -> Value:
    code = kinds.expect(context, code, "int")
    outside = context.either(context.compare("lt", code, 0), context.compare("gt", code, 127))
    errors.refuse_if(context, outside, "a single byte that is not ASCII")
    return code


def _starting_with(first: Pattern, rest: Pattern, byte: bool) -> Pattern:
    """A text's first code point, or its first byte, and the text after it."""

    def code(text: Node) -> Node:
        point = Prim(lists.get_unchecked, [text, Literal(0)])
        return Prim(_ascii, [point]) if byte else point

    after = View(lambda text: Prim(lists.slice_of, [text, Literal(1), Prim(texts.size, [text])]), rest)
    not_empty = patterns.ListOf([], patterns.ANYTHING, [patterns.ANYTHING])
    return OfKind("text", AllOf([not_empty, View(code, first), after]))


def _starting_with_bytes(count: int, first: Pattern, rest: Pattern) -> Pattern:
    def head(context: Context, text: Value) -> Value:
        part = lists.slice_of(context, text, context.literal(0), context.literal(count))
        lists.for_each(context, lambda code: _ascii(context, code), part)
        return part

    is_long = patterns.Satisfies(
        lambda text: Prim(
            lambda context, it: context.compare("eq", texts.size(context, head(context, it)), count), [text]
        )
    )
    after = View(lambda text: Prim(lists.slice_of, [text, Literal(count), Prim(texts.size, [text])]), rest)
    return OfKind("text", AllOf([is_long, View(lambda text: Prim(head, [text]), first), after]))


def binary(segments: Sequence[tuple[str | Pattern, str]]) -> Pattern:
    """`<<...>>`. A segment is a text, or a pattern for a "byte", "3" bytes, a "utf8" or, last, a "binary"."""
    result = equal_to(Literal(""))
    for value, kind in reversed(segments):
        if isinstance(value, str):
            result = prefixed(value, result)
        elif kind.isdigit():
            result = _starting_with_bytes(int(kind), value, result)
        else:
            result = OfKind("text", value) if kind == "binary" else _starting_with(value, result, kind == "byte")
    return result


def text_of(code: Node, byte: bool) -> Node:
    """The text of one code point, or of one byte."""
    return Prim(texts.of_codes, [make_list([Prim(_ascii, [code]) if byte else code])])


def make_binary(segments: Sequence[tuple[Node, str]]) -> Node:
    """The text of `<<...>>`. Each segment is a "binary", a "byte" or a "utf8" code point."""
    parts = [value if kind == "binary" else text_of(value, kind == "byte") for value, kind in segments]
    return Prim(texts.concat, [Literal(""), *parts])


@dataclass
class Variables:
    """The names that one pattern binds. A name that stands twice must match equal values."""

    names: list[str] = field(default_factory=list)
    """Those bound so far, in order."""
    _tests: list[Node] = field(default_factory=list)

    def bind(self, name: str) -> Pattern:
        """The pattern for a variable."""
        if name not in self.names:
            self.names.append(name)
            return patterns.Bind(name)
        again = temporary()
        self._tests.append(Prim(ordering.equal, [Name(name), Name(again)]))
        return patterns.Bind(again)

    def clause(self, pattern: Pattern, test: Node | None, body: Node, location: Location | None = None) -> Clause:
        """A clause for the whole pattern, with the guard `test`. It also checks the names that stand twice."""
        return Clause(pattern, body, patterns.all_of([*self._tests, test]), location)

    def destructure(self, pattern: Pattern, value: Node, location: Location) -> list[Node]:
        """Statements that declare the names, or fail. The last gives the value."""
        name, failure = temporary(), fail("the pattern does not match the value")
        failure.location = location
        if isinstance(pattern, patterns.Bind):
            return [Let(pattern.name, value), Name(pattern.name)]
        checks = [If(test, Literal(None), failure) for test in self._tests]
        return [Let(name, value), *patterns.destructure(pattern, Name(name), failure), *checks, Name(name)]


def function(name: str, count: int, clauses: Sequence[Clause], location: Location) -> Function:
    """A function whose clauses each have a `TupleOf` its arguments."""
    names = [_parameter(clauses, index) for index in range(count)]
    names = [name if names.index(name) == index else temporary() for index, name in enumerate(names)]
    failure = fail(f"no clause of {name or 'the function'} matches the arguments")
    body = patterns.match(make_tuple([*map(Name, names)]), clauses, failure)
    return Function(name, [*map(Param, names)], body, location=location)


def _parameter(clauses: Sequence[Clause], index: int) -> str:
    """The name that a clause gives an argument, marked so that it hides nothing in the other clauses."""
    for clause in reversed(clauses):
        if isinstance(clause.pattern, TupleOf) and isinstance(bound := clause.pattern.items[index], patterns.Bind):
            return bound.name if len(clauses) == 1 else f"{bound.name} "
    return f"argument {index + 1}"


def attempt(body: Node, handlers: Sequence[Clause], then: Callable[[Node], Node] = lambda value: value) -> Node:
    """`then(body)`, or the first handler that matches what `body` throws: a tuple of the class and the value."""

    def again(context: Context, thrown: Value) -> Value:
        errors.throw(context, thrown.parts[0], thrown.parts[1], f"uncaught {describe(thrown.parts[1])}")

    value, thrown = temporary(), temporary()
    caught = View(
        lambda exception: with_key(aggregates.payload, exception, errors.EXCEPTION.name), patterns.Bind(thrown)
    )
    handled = patterns.match(Name(thrown), handlers, Prim(again, [Name(thrown)]))
    outcomes = [
        Clause(CaseOf(exceptions.DONE.name, [patterns.Bind(value)]), then(Name(value))),
        Clause(CaseOf(exceptions.THROWN.name, [caught]), handled),
    ]
    return patterns.match(Try(body, frozenset([errors.EXCEPTION.name])), outcomes)
