"""Formats in the style of C's `printf`, which are taken apart at compile time. A prelude writes each value."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from sutra.frontends.core.elaborate import lists
from sutra.frontends.core.model.tree import Literal, Node, Prim


@dataclass(frozen=True)
class Conversion:
    """One of a format's holes, such as `%-8.2f`."""

    text: str
    """All of it, for a message."""
    flags: str
    width: str | None
    precision: str | None
    letter: str

    @staticmethod
    def of(match: re.Match[str]) -> Conversion:
        """From a pattern with four groups: the flags, the width, the precision without its dot, and the letter."""
        flags, width, precision, letter = match.groups()
        return Conversion(match[0], flags, width, precision, letter)

    def has_only(self, flags: str) -> bool:
        """Whether it has no flags but these."""
        return set(self.flags) <= set(flags)

    @property
    def sign(self) -> str:
        """What goes before a number that is not negative."""
        if "+" in self.flags:
            return "+"
        return " " if " " in self.flags else ""

    @property
    def aligns_left(self) -> bool:
        """Whether the padding goes after the value."""
        return "-" in self.flags

    @property
    def pads_with_zeros(self) -> bool:
        """Whether the padding is zeros and not spaces."""
        return "0" in self.flags


def split(template: str, syntax: re.Pattern[str]) -> Iterator[str | Conversion]:
    """The conversions that `syntax` finds (see `Conversion.of`), and the text around them. `%%` is a conversion."""
    position = 0
    for match in syntax.finditer(template):
        yield template[position : match.start()]
        yield Conversion.of(match)
        position = match.end()
    yield template[position:]


def join(pieces: Iterable[Node]) -> Node:
    """The text of `pieces`, one after another. Neighbouring literals become one, and empty ones are left out."""
    merged: list[Node] = []
    for piece in pieces:
        if not isinstance(piece, Literal):
            merged.append(piece)
        elif merged and isinstance(merged[-1], Literal):
            merged[-1] = Literal(merged[-1].value + piece.value)
        elif piece.value:
            merged.append(piece)
    whole, *rest = merged or [Literal("")]
    for piece in rest:
        whole = Prim(lists.concat, [whole, piece])
    return whole
