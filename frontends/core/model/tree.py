"""The core tree: what every frontend translates its syntax into.

Every node is an expression; a statement is one whose value is the empty tuple. Operands are evaluated left to
right. Names are resolved lexically: locals, then top-level variables, functions and constants, then the
library. A name that starts with `%` is a temporary and never appears in output; `@` is reserved.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from sutra.base.diagnostics import CompileError, Location
from sutra.frontends.core.model.types import Type
from sutra.frontends.core.model.values import Value

_temporaries = itertools.count()


def temporary() -> str:
    """A name that no other part of the tree uses."""
    return f"%{next(_temporaries)}"


def is_temporary(name: str) -> bool:
    """Whether `temporary` made `name`. Its number depends on what was compiled before, so no output may show it."""
    return name[:1] == "%" and name[1:].isdigit()


@dataclass(eq=False)
class Node:
    """An expression."""

    _: KW_ONLY
    location: Location | None = None
    """None means the location of the node around this one."""


@dataclass(eq=False)
class Literal(Node):
    """An int, float, bool, string, or None for the empty tuple. `type` overrides the Python value's own."""

    value: Any
    type: Type | None = None


@dataclass(eq=False)
class Name(Node):
    """A variable or a function. With `library`, the library's, even if the program has the name too."""

    name: str
    library: bool = False


@dataclass(eq=False)
class Prim(Node):
    """`function(context, *values)`: a Python function that emits ops for the values of `arguments`."""

    function: Callable[..., Value]
    arguments: Sequence[Node] = ()


def with_key(function: Callable[..., Value], operand: Node, key: object) -> Prim:
    """`function(context, operand, key)`, for a primitive whose last argument is plain Python."""
    return Prim(lambda context, value: function(context, value, key), [operand])


@dataclass(eq=False)
class Block(Node):
    """A scope. Its value is its last statement's."""

    statements: Sequence[Node]


@dataclass(eq=False)
class Let(Node):
    """Declares `name` until the end of the nearest `Block`. With no value, it is assigned later."""

    name: str
    value: Node | None


@dataclass(eq=False)
class Assign(Node):
    """Gives a declared variable a new value."""

    name: str
    value: Node


@dataclass(eq=False)
class Borrow(Node):
    """A reference to a variable. `aggregates` reads and writes through it."""

    name: str


@dataclass(eq=False)
class If(Node):
    """The condition is a bool, or a truth that blends the arms. If it is a constant, one arm is elaborated."""

    condition: Node
    then: Node
    otherwise: Node | None = None


@dataclass(eq=False)
class Loop(Node):
    """`while (test) { body; step }`. `Continue` goes on at `step`. With no test it runs until it is left."""

    test: Node | None
    body: Node
    step: Node | None = None
    label: str | None = None


@dataclass(eq=False)
class ForEach(Node):
    """Runs `body` with `name` as each item of a list, a text or a tensor. A list of known length is unrolled."""

    name: str
    items: Node
    body: Node
    label: str | None = None


@dataclass(eq=False)
class Labelled(Node):
    """A body that a `Break` with this label leaves."""

    label: str
    body: Node


@dataclass(eq=False)
class Break(Node):
    """Leaves the nearest loop, or the loop or `Labelled` that has `label`, giving it `value`."""

    label: str | None = None
    value: Node | None = None


@dataclass(eq=False)
class Continue(Node):
    """Ends this tick of the nearest loop, or of the loop that has `label`."""

    label: str | None = None


@dataclass(eq=False)
class Return(Node):
    """Leaves the nearest `Function`, giving it `value` or else the empty tuple."""

    value: Node | None = None


@dataclass(eq=False)
class Fail(Node):
    """A run-time error."""

    message: str


@dataclass(eq=False)
class Try(Node):
    """`exceptions.DONE` of the body's value, or `THROWN` of what it throws. `caught` is the constructors, or all."""

    body: Node
    caught: frozenset[str] | None = None


@dataclass(eq=False)
class Invalid(Node):
    """Code that could not be translated. It is an error only if elaboration reaches it."""

    error: CompileError


@dataclass(frozen=True)
class Param:
    """`type` is what the host passes if the function is exported. It does not constrain calls in the program."""

    name: str
    type: Type | None = None


@dataclass(eq=False, repr=False)
class Function(Node):
    """A function; as an expression, a closure. Variables that are ever assigned are captured by reference."""

    name: str
    params: Sequence[Param]
    body: Node


@dataclass(eq=False)
class LetFunctions(Node):
    """Declares local functions that can call themselves and each other."""

    functions: Sequence[Function]


@dataclass(eq=False)
class Call(Node):
    """Calls a function value."""

    callee: Node
    arguments: Sequence[Node]
