"""Whether patterns cover every value, so that a match needs no failure and its last case no test."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from sutra.plugin.patterns import ANYTHING, Bind, Either, Pattern
from sutra.plugin.tree import Node

_EFFORT = 2_000
"""Steps after which to give up, and keep the failure."""


@dataclass
class Shaped(Pattern):
    """`pattern`, known to be the form `form` of the `forms` that its type has, around `inner` patterns."""

    pattern: Pattern
    inner: Sequence[Pattern] = ()
    form: Hashable = None
    forms: int | None = 1

    def parts(self, subject: Node) -> Iterator[tuple[Pattern, Node]]:
        yield self.pattern, subject


@dataclass
class Certain(Pattern):
    """A pattern that is known to match."""

    pattern: Pattern

    def bindings(self, subject: Node) -> dict[str, Node]:
        return self.pattern.bindings(subject)


def _options(pattern: Pattern) -> list[Pattern]:
    if isinstance(pattern, Bind):
        return _options(pattern.pattern)
    return _options(pattern.a) + _options(pattern.b) if isinstance(pattern, Either) else [pattern]


def is_exhaustive(patterns: Sequence[Pattern]) -> bool:
    steps = iter(range(_EFFORT))

    def covers(rows: list[list[Pattern]]) -> bool:
        if not rows or not rows[0] or next(steps, None) is None:
            return bool(rows) and not rows[0]
        split = [(option, row[1:]) for row in rows for option in _options(row[0])]
        forms = {head.form: head for head, _ in split if isinstance(head, Shaped)}
        if not forms or any(head.forms != len(forms) for head in forms.values()):
            return covers([rest for head, rest in split if head is ANYTHING])
        return all(
            covers(
                [
                    [*(head.inner if isinstance(head, Shaped) else [ANYTHING] * len(sample.inner)), *rest]
                    for head, rest in split
                    if head is ANYTHING or (isinstance(head, Shaped) and head.form == form)
                ]
            )
            for form, sample in forms.items()
        )

    return covers([[pattern] for pattern in patterns])
