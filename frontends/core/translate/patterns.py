"""Pattern matching, built out of `If` and `Let`.

A pattern gives a test and some bindings, both as expressions over its subject. Tests short-circuit, so a part is
looked at only where it exists, and a case that the subject's type rules out is never elaborated.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from sutra.base.diagnostics import Location
from sutra.dialects import vsa
from sutra.dialects.enums import Predicate
from sutra.frontends.core.elaborate import aggregates, lists
from sutra.frontends.core.elaborate.context import Context
from sutra.frontends.core.library import comparison
from sutra.frontends.core.model.tree import Block, Fail, If, Let, Literal, Name, Node, Prim, temporary, with_key
from sutra.frontends.core.model.values import Value


def all_of(tests: Iterable[Node | None]) -> Node | None:
    """Short-circuit `and`. None stands for a test that always holds."""
    result = None
    for test in reversed([test for test in tests if test is not None]):
        result = test if result is None else If(test, result, Literal(False))
    return result


class Pattern:
    """Matches anything and binds nothing. A subclass gives its own test, its parts, or both."""

    def check(self, subject: Node) -> Node | None:
        """The test of the subject itself, or None if there is none."""
        return None

    def parts(self, subject: Node) -> Iterable[tuple[Pattern, Node]]:
        """The patterns inside this one, each with the expression that it must match."""
        return ()

    def test(self, subject: Node) -> Node | None:
        """The whole test, or None if every subject matches."""
        return all_of([self.check(subject), *(pattern.test(part) for pattern, part in self.parts(subject))])

    def bindings(self, subject: Node) -> dict[str, Node]:
        """The expression for each name that it binds, which is valid where the test holds."""
        return {name: node for pattern, part in self.parts(subject) for name, node in pattern.bindings(part).items()}


ANYTHING = Pattern()
"""The wildcard, `_`."""


@dataclass
class Bind(Pattern):
    """`name`, or `pattern as name`."""

    name: str
    pattern: Pattern = ANYTHING

    def test(self, subject: Node) -> Node | None:
        return self.pattern.test(subject)

    def bindings(self, subject: Node) -> dict[str, Node]:
        return {self.name: subject, **self.pattern.bindings(subject)}


@dataclass
class Satisfies(Pattern):
    """Matches where the expression `condition(subject)` holds: a range, or a type guard."""

    condition: Callable[[Node], Node]

    def check(self, subject: Node) -> Node:
        return self.condition(subject)


def equal_to(value: Node) -> Pattern:
    """Matches what is structurally equal to `value`."""
    return Satisfies(lambda subject: Prim(comparison.equal, [subject, value]))


@dataclass
class AllOf(Pattern):
    """Matches what all its members match, and binds the names of all."""

    members: Sequence[Pattern]
    """They are tested in order, so each may assume those before it."""

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        """The subject, for each member."""
        return ((member, subject) for member in self.members)


@dataclass
class View(Pattern):
    """Matches `pattern` against the expression `view(subject)`."""

    view: Callable[[Node], Node]
    pattern: Pattern

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        yield self.pattern, self.view(subject)


def loaded(pattern: Pattern) -> Pattern:
    """Matches `pattern` against what a reference points to."""
    return View(lambda reference: Prim(aggregates.load, [reference]), pattern)


@dataclass
class TupleOf(Pattern):
    """`(a, b, ...)`. The tuple may have more items."""

    items: Sequence[Pattern]

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        for position, pattern in enumerate(self.items):
            yield pattern, with_key(aggregates.item, subject, position)


@dataclass
class RecordOf(Pattern):
    """`{field: pattern, ...}`. The record may have more fields."""

    fields: Mapping[str, Pattern]

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        for name, pattern in self.fields.items():
            yield pattern, with_key(aggregates.field, subject, name)


@dataclass
class CaseOf(Pattern):
    """A constructor. `payload` may be shorter than the constructor's."""

    name: str
    payload: Sequence[Pattern] = ()

    def check(self, subject: Node) -> Node:
        return with_key(aggregates.is_case, subject, self.name)

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        yield TupleOf(self.payload), with_key(aggregates.payload, subject, self.name)


@dataclass
class ListOf(Pattern):
    """`[first..., rest, last...]`. With no `rest`, the length must be exact. `x :: xs` is `ListOf([x], xs)`."""

    first: Sequence[Pattern]
    rest: Pattern | None = None
    last: Sequence[Pattern] = ()

    def check(self, subject: Node) -> Node:
        def long_enough(context: Context, value: Value) -> Value:
            size = lists.length(context, aggregates.plain(context, value))
            return context.compare(
                Predicate.EQ if self.rest is None else Predicate.GE, size, len(self.first) + len(self.last)
            )

        return Prim(long_enough, [subject])

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        def from_end(count: int) -> Node:
            return with_key(_from_end, subject, count)

        for position, pattern in enumerate(self.first):
            yield pattern, Prim(aggregates.index_unchecked, [subject, Literal(position)])
        if self.rest is not None:
            yield self.rest, Prim(aggregates.window, [subject, Literal(len(self.first)), from_end(len(self.last))])
        for position, pattern in enumerate(self.last):
            yield pattern, Prim(aggregates.index_unchecked, [subject, from_end(len(self.last) - position)])


def _from_end(context: Context, sequence: Value, count: int) -> Value:
    size = lists.length(context, aggregates.plain(context, sequence))
    return context.apply(vsa.SubOp, size, context.literal(count)) if count else size


@dataclass
class Both(Pattern):
    """Matches what both patterns match, and binds the names of both."""

    a: Pattern
    b: Pattern

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        yield self.a, subject
        yield self.b, subject


@dataclass
class Either(Pattern):
    """`a | b`. Both bind the same names."""

    a: Pattern
    b: Pattern

    def test(self, subject: Node) -> Node | None:
        first, second = self.a.test(subject), self.b.test(subject)
        return first and second and If(first, Literal(True), second)

    def bindings(self, subject: Node) -> dict[str, Node]:
        test, others = self.a.test(subject) or Literal(True), self.b.bindings(subject)
        return {name: If(test, node, others[name]) for name, node in self.a.bindings(subject).items() if name in others}


@dataclass
class Clause:
    """One arm of a `match`. `guard` and `body` see the pattern's names."""

    pattern: Pattern
    body: Node
    guard: Node | None = None
    location: Location | None = None


def _lets(pattern: Pattern, subject: Node) -> list[Node]:
    return [Let(name, node) for name, node in pattern.bindings(subject).items()]


def match(subject: Node, clauses: Sequence[Clause], otherwise: Node | None = None) -> Node:
    """The body of the first clause that matches. By default, no match is a run-time error."""
    name = temporary()
    result = otherwise or Fail("no pattern matches the value")
    for clause in reversed(clauses):
        lets = _lets(clause.pattern, Name(name))
        test = all_of([clause.pattern.test(Name(name)), clause.guard and Block([*lets, clause.guard])])
        body = Block([*lets, clause.body], location=clause.location)
        result = body if test is None else If(test, body, result, location=clause.location)
    return Block([Let(name, subject), result])


def destructure(pattern: Pattern, value: Node, otherwise: Node | None = None) -> list[Node]:
    """Statements that declare a pattern's names in the block around them. `otherwise` must not complete."""
    if isinstance(pattern, Bind) and pattern.pattern is ANYTHING:
        return [Let(pattern.name, value)]
    name = temporary()
    test = pattern.test(Name(name))
    check = [If(test, Literal(None), otherwise or Fail("the pattern does not match the value"))] if test else []
    return [Let(name, value), *check, *_lets(pattern, Name(name))]
