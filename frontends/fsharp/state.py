"""Where the translation of a program, or of the prelude, stands."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from sutra.frontends.fsharp.model import Names, Output
from sutra.frontends.fsharp.syntax import Form
from sutra.plugin import CompileError, limits, tree, unsupported
from sutra.plugin.grammar import nested_too_deeply

Rule: TypeAlias = Callable[["State", Form], tree.Node]
"""Translates one kind of expression."""


@dataclass
class State:
    rules: Mapping[str, Rule]
    output: Output
    names: Names
    in_prelude: bool
    is_inline: bool = False
    """Inside an `inline` function, where an operator may have several types."""
    depth: int = 0

    @contextmanager
    def nested(self, names: Names | None = None) -> Iterator[None]:
        """A scope, which starts with `names` if they are given. What is set inside it is put back at its end."""
        saved = self.names, self.is_inline
        if names is not None:
            self.names = names
        try:
            yield
        finally:
            self.names, self.is_inline = saved

    def add(self, names: Names) -> None:
        self.names = {**self.names, **names}

    def expression(self, form: Form) -> tree.Node:
        """The tree for any expression. This is how the rules of one file reach those of the others."""
        return self.translate_by(self.rules.get(form.kind, _refuse), form)

    def translate_by(self, rule: Rule, form: Form) -> tree.Node:
        """An error becomes a `tree.Invalid`, so it is reported only if the entry reaches that code."""
        self.depth += 1
        try:
            if self.depth > limits.EXPRESSION_DEPTH:
                raise nested_too_deeply(form.location)
            with self.nested():
                result = rule(self, form)
        except CompileError as error:
            result = tree.Invalid(error)
        finally:
            self.depth -= 1
        result.location = None if self.in_prelude else result.location or form.location
        return result


def _refuse(state: State, form: Form) -> tree.Node:
    raise unsupported("'lazy'" if form.kind == "lazy" else f"'{form.kind}' here", form.location)
