"""Whether patterns cover every value, so that a match needs no failure and its last clause no test.

The check is Maranget's ("Warnings for pattern matching", 2007). It sees through `Bind` and `Either`, and knows of a
type only what `Constructed` patterns tell. Any other pattern is taken to be one that may fail.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from sutra.frontends.core.model.tree import Node
from sutra.frontends.core.translate import patterns
from sutra.frontends.core.translate.patterns import ANYTHING, Bind, Clause, Either, Pattern

_MAX_STEPS = 2_000
"""The check can take exponential time. After so many steps it gives up, and the match keeps its failure."""


@dataclass
class Constructed(Pattern):
    """`pattern`, which is known to match the values that one constructor makes from what `arguments` match."""

    pattern: Pattern
    arguments: Sequence[Pattern] = ()
    constructor: Hashable = None
    constructors: int | None = 1
    """How many its type has. None if there is no end to them, as with exceptions."""

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        yield self.pattern, subject


@dataclass
class _Untested(Pattern):
    """A pattern that is known to match."""

    pattern: Pattern

    def bindings(self, subject: Node) -> dict[str, Node]:
        return self.pattern.bindings(subject)


def match(subject: Node, clauses: Sequence[Clause], otherwise: Node | None = None) -> Node:
    """`patterns.match`, which does not test the last clause if all that is left must match it."""
    unguarded = [clause.pattern for clause in clauses if clause.guard is None]
    if clauses and clauses[-1].guard is None and is_exhaustive(unguarded):
        clauses = [*clauses[:-1], replace(clauses[-1], pattern=_Untested(clauses[-1].pattern))]
    return patterns.match(subject, clauses, otherwise)


def destructure(pattern: Pattern, value: Node, otherwise: Node | None = None) -> list[Node]:
    """`patterns.destructure`, which does not test a pattern that cannot fail."""
    if not isinstance(pattern, Bind) and is_exhaustive([pattern]):
        pattern = _Untested(pattern)
    return patterns.destructure(pattern, value, otherwise)


def is_exhaustive(alternatives: Sequence[Pattern]) -> bool:
    """Whether every value is sure to match one of `alternatives`."""
    steps = 0

    def covers(rows: list[list[Pattern]]) -> bool:
        nonlocal steps
        if not rows:
            return False
        if not rows[0]:
            return True
        steps += 1
        if steps > _MAX_STEPS:
            return False
        rows = [[option, *rest] for first, *rest in rows for option in _options(first)]
        heads = {first.constructor: first for first, *_ in rows if isinstance(first, Constructed)}
        if heads and all(head.constructors == len(heads) for head in heads.values()):
            return all(covers(_specialised(rows, head)) for head in heads.values())
        return covers([rest for first, *rest in rows if first is ANYTHING])

    return covers([[pattern] for pattern in alternatives])


def _options(pattern: Pattern) -> list[Pattern]:
    if isinstance(pattern, Bind):
        return _options(pattern.pattern)
    if isinstance(pattern, Either):
        return _options(pattern.a) + _options(pattern.b)
    return [pattern]


def _specialised(rows: list[list[Pattern]], head: Constructed) -> list[list[Pattern]]:
    """The rows that match the constructor of `head`, with its arguments in place of their first column."""
    kept = []
    for first, *rest in rows:
        if first is ANYTHING:
            kept.append([ANYTHING] * len(head.arguments) + rest)
        elif isinstance(first, Constructed) and first.constructor == head.constructor:
            kept.append([*first.arguments, *rest])
    return kept
