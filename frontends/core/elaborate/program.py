"""What a frontend hands to elaboration: the trees of one file, and the rules of its language."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from sutra.frontends.core.elaborate.language import Language
from sutra.frontends.core.model.tree import Function, Node


@dataclass
class Program:
    """One source file."""

    functions: Mapping[str, Function]
    body: Sequence[Node] = ()
    """Top-level statements, run once and in order. The names that their `Let`s declare are global."""
    constants: Mapping[str, Node] = field(default_factory=dict)
    """Globals that are evaluated only if an exported function reaches them, each after those it needs."""
    library: Mapping[str, Function] = field(default_factory=dict)
    """Functions that see each other, and behind those the program's functions, such as the methods of a trait.

    Their ops and errors take the location of the program's call.
    """
    exports: Collection[str] | None = None
    """The functions to give the host, where their parameters' types are known. None means all."""
    language: Language = field(default_factory=Language)
    changes: Mapping[str, Collection[str]] | None = None
    """For a constant with side effects, those whose contents it may change: it is evaluated if one of them is.

    If this is given, constants are evaluated in the order in which they stand.
    """
