"""Small trees that every translator builds."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sutra.base.diagnostics import CompileError
from sutra.frontends.core.model.tree import Block, Function, Invalid, Let, Name, Node, Param, temporary


def evaluate_once(values: Sequence[Node], use: Callable[..., Node]) -> Node:
    """`use(*names)`, with a name for each of `values`, which are evaluated once and in order."""
    names = [temporary() for _ in values]
    return Block([*map(Let, names, values), use(*map(Name, names))])


def function_of(count: int, body: Callable[[list[Node]], Node], name: str = "") -> Function:
    """A function of `count` parameters, whose result is `body(arguments)`."""
    names = [temporary() for _ in range(count)]
    return Function(name, [Param(each) for each in names], body([Name(each) for each in names]))


def defer_errors(translate: Callable[[], Node]) -> Node:
    """What `translate` makes. If it raises an error, that is reported only if the entry reaches this code."""
    try:
        return translate()
    except CompileError as error:
        return Invalid(error)
