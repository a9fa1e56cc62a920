"""A pattern as an automaton whose choices are in order of priority, built from the tree of Python's own parser."""

from __future__ import annotations

import enum
import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from sutra.base import limits
from sutra.frontends.core.library import regex_sets
from sutra.frontends.core.library.regex_dialects import PYTHON, Dialect, Refused, Translation
from sutra.frontends.core.library.regex_sets import EVERYTHING, Edges, compiler, parser

DEAD, ACCEPT = 0, 1
"""The numbers of the two states that lead nowhere."""
_SINGLE = ("LITERAL", "NOT_LITERAL", "ANY", "IN")
_REFUSED = {
    "GROUPREF": "a back-reference",
    "GROUPREF_EXISTS": "a condition on a group",
    "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive repetition",
}
_ANCHORS = {
    "AT_BEGINNING_STRING": r"(?<![\s\S])",
    "AT_END_STRING": r"(?![\s\S])",
    "AT_BEGINNING": r"\A",
    "AT_END": r"(?=\n?\Z)",
    "AT_BEGINNING, multiline": r"(?<![^\n])",
    "AT_END, multiline": r"(?![^\n])",
    "AT_BOUNDARY": r"(?=(?<=\w)(?!\w)|(?<!\w)(?=\w))",
    "AT_NON_BOUNDARY": r"(?!\b|\A\Z)",
}


class Anchor(enum.Enum):
    """Where a match may lie."""

    ANYWHERE = "anywhere"
    START = "start"
    """It begins where the search does."""
    WHOLE = "whole"
    """It also ends where the text does."""


class State(NamedTuple):
    """Goes to `yes` if the character `offset` places on is in the set `test`, else to `no`; failing that, to `also`."""

    yes: int = DEAD
    no: int = DEAD
    also: int = DEAD
    test: int = 0
    """Set 0 holds everywhere, even outside the text."""
    offset: int = 0
    advances: bool = False
    slot: int = -1
    """The bound that it sets: 2g where group g starts, and 2g + 1 where it ends."""
    clears: bool = False
    """It sets that bound to -1, and not to the position."""


@dataclass(frozen=True)
class Automaton:
    """Characters that no set tells apart are one *class*. Class 0 is that of the places outside the text."""

    states: Sequence[State]
    start: int
    edges: Edges
    classes: Sequence[int]
    """The class of the characters from each edge to the next."""
    members: Sequence[Sequence[bool]]
    """For each set, whether each class is in it."""
    doubtful: int | None
    """The set of the characters that are refused."""


@dataclass(frozen=True)
class Pattern:
    """A regular expression. Reading it raises `re.error` if it is not one, and `Refused` if it is not supported."""

    source: str
    flags: str
    dialect: Dialect

    def __str__(self) -> str:
        return f"the pattern /{self.source}/"

    @cached_property
    def parsed(self) -> tuple[Any, str]:
        """Python's tree, and the doubtful characters."""
        source, flags, doubtful = self.source, self.flags, ""
        if unknown := set(flags) - set(self.dialect.flags):
            raise Refused(f"the flag '{min(unknown)}'")
        if self.dialect is not PYTHON:
            translated = Translation(source, flags, self.dialect)
            source, flags, doubtful = translated.source, f"{translated.flags}a", translated.doubtful
        return parser.parse(source, sum(parser.FLAGS[letter] for letter in set(flags))), doubtful

    @property
    def groups(self) -> int:
        """How many there are, not counting the whole."""
        return int(self.parsed[0].state.groups) - 1

    @property
    def names(self) -> Mapping[str, int]:
        """The number of each group that has a name."""
        return dict(self.parsed[0].state.groupdict)


@lru_cache(maxsize=256)
def build(pattern: Pattern, anchor: Anchor) -> Automaton:
    """Each part is built after what follows it, and so knows where to go."""
    if pattern.groups > limits.PATTERN_GROUPS:
        raise Refused(f"a pattern of more than {limits.PATTERN_GROUPS} groups")
    (tree, doubtful), builder = pattern.parsed, _Builder(pattern.dialect)
    end = builder.add(State(ACCEPT, slot=1))
    if anchor is Anchor.WHOLE:
        end = builder.add(State(no=end, test=builder.set_of(EVERYTHING)))
    start = builder.add(State(builder.sequence(tree, tree.state.flags, end), slot=0))
    if anchor is Anchor.ANYWHERE:
        skip = builder.add(State(len(builder.states) + 1, test=builder.set_of(EVERYTHING), advances=True))
        start = builder.add(State(start, also=skip))
    refused = builder.set_of(regex_sets.in_class(doubtful)) if doubtful else None

    edges = sorted({0, *(edge for each in builder.sets for edge in each)} - {regex_sets.END})
    numbers = {(True, *[False] * len(builder.sets), "outside"): 0}
    rows = [(True, *(bisect_right(each, edge) % 2 == 1 for each in builder.sets), "inside") for edge in edges]
    classes = [numbers.setdefault(row, len(numbers)) for row in rows]
    members = [[bool(holds) for holds in column] for column in list(zip(*numbers, strict=True))[:-1]]
    return Automaton(builder.states, start, tuple(edges), classes, members, refused)


def _groups_in(part: Any) -> Iterator[int]:
    if isinstance(part, tuple) and part[0] is parser.SUBPATTERN and part[1][0]:
        yield part[1][0]
    if isinstance(part, tuple | list | parser.SubPattern):
        for inner in part:
            yield from _groups_in(inner)


def _anchor(code: Any, flags: int) -> Any:
    return parser.parse((flags & re.MULTILINE and _ANCHORS.get(f"{code}, multiline")) or _ANCHORS[str(code)])


def _inner_flags(flags: int, added: int, removed: int) -> int:
    return int(compiler._combine_flags(flags, added, removed))


class _Builder:
    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.states = [State(), State()]
        self.sets: dict[Edges, int] = {}
        self._numbers: dict[tuple[str, int], int] = {}
        self._parts = 0

    def add(self, state: State) -> int:
        self._spend()
        self.states.append(state)
        return len(self.states) - 1

    def _spend(self) -> None:
        self._parts += 1
        if self._parts > limits.PATTERN_STATES:
            raise Refused(f"a pattern of more than {limits.PATTERN_STATES:,} states, once its counts are written out,")

    def set_of(self, edges: Edges) -> int:
        return self.sets.setdefault(edges, len(self.sets) + 1)

    def _single(self, part: Any, flags: int) -> int:
        if (key := (repr(part), flags)) not in self._numbers:
            self._numbers[key] = self.set_of(regex_sets.matched_by(part, flags))
        return self._numbers[key]

    def sequence(self, parts: Any, flags: int, following: int) -> int:
        for part in reversed(list(parts)):
            following = self._part(part, flags, following)
        return following

    def _part(self, part: Any, flags: int, following: int) -> int:
        kind, detail = str(part[0]), part[1]
        if kind in _SINGLE:
            return self.add(State(following, test=self._single(part, flags), advances=True))
        if kind == "BRANCH":
            *others, last = (self.sequence(option, flags, following) for option in detail[1])
            for option in reversed(others):
                last = self.add(State(option, also=last))
            return last
        if kind == "SUBPATTERN":
            group, added, removed, inside = detail
            end = self.add(State(following, slot=2 * group + 1)) if group else following
            start = self.sequence(inside, _inner_flags(flags, added, removed), end)
            return self.add(State(start, slot=2 * group)) if group else start
        if kind in ("MAX_REPEAT", "MIN_REPEAT"):
            return self._repeat(detail, flags, following, is_greedy=kind == "MAX_REPEAT")
        return self._look([part], flags, 0, following, DEAD)

    def _repeat(self, detail: Any, flags: int, following: int, is_greedy: bool) -> int:
        least, most, body = detail
        if most > least and not body.getwidth()[0] and (most > 1 or self.dialect.clears_groups):
            raise Refused("repeating a part that may match nothing, as in '(a*)*',")  # No two languages agree on it.

        def once(then: int) -> int:
            self._spend()
            start = self.sequence(body, flags, then)
            for group in _groups_in(body) if self.dialect.clears_groups else ():
                start = self.add(State(start, slot=2 * group, clears=True))
            return start

        def choice(again: int) -> State:
            return State(again, also=following) if is_greedy else State(following, also=again)

        start = following
        if most == parser.MAXREPEAT:
            start = self.add(State())
            self.states[start] = choice(once(start))
        else:
            for _ in range(most - least):
                start = self.add(choice(once(start)))
        for _ in range(least):
            start = once(start)
        return start

    def _look(self, parts: Sequence[Any], flags: int, offset: int, yes: int, no: int) -> int:
        """Goes to `yes` if `parts` match from `offset` places on, and else to `no`. It takes no character."""
        if not parts:
            return yes
        self._spend()
        kind, detail, rest = str(parts[0][0]), parts[0][1], parts[1:]
        if kind in _SINGLE:
            then = self._look(rest, flags, offset + 1, yes, no)
            return self.add(State(then, no, test=self._single(parts[0], flags), offset=offset))
        if kind == "AT":
            return self._look([*_anchor(detail, flags), *rest], flags, offset, yes, no)
        if kind in ("ASSERT", "ASSERT_NOT"):
            direction, inside = detail
            shortest, longest = inside.getwidth()
            if direction < 0 and shortest != longest:
                raise Refused("a look behind whose length varies")
            then = self._look(rest, flags, offset, yes, no)
            outcomes = (then, no) if kind == "ASSERT" else (no, then)
            return self._look(list(inside), flags, offset - shortest * (direction < 0), *outcomes)
        for option in _options(kind, detail):
            no = self._look([*option, *rest], flags, offset, yes, no)
        return no


def _options(kind: str, detail: Any) -> Iterator[Sequence[Any]]:
    """The ways in which a part of a look ahead or behind can match."""
    if kind == "BRANCH":
        yield from map(list, detail[1])
    elif kind == "SUBPATTERN" and not any(detail[:3]):
        yield list(detail[3])
    elif kind == "SUBPATTERN":
        raise Refused("a group that captures, or that has flags, in a look ahead or behind")
    elif kind in ("MAX_REPEAT", "MIN_REPEAT"):
        least, most, body = detail
        if most > limits.PATTERN_LOOK:
            raise Refused(f"a look ahead of more than {limits.PATTERN_LOOK} repetitions")
        yield from (list(body) * count for count in range(least, most + 1))
    elif kind != "FAILURE":
        raise Refused(_REFUSED[kind])
