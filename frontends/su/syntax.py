"""The syntax tree of a `.su` file. Every node has the location that messages about it point to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Literal, TypeAlias

from sutra.plugin import Location
from sutra.plugin.editing import Span as Span


@dataclass(eq=False)
class Node:
    at: Location


@dataclass(eq=False)
class TypeName(Node):
    name: str
    arguments: list[TypeName | int]


@dataclass(eq=False)
class Parameter(Node):
    type: TypeName
    name: str


class Expression(Node):
    pass


class Statement(Node):
    pass


@dataclass(eq=False)
class Constant(Expression):
    """A truth's value is 1, 0 or -1; a char's is a string of length one."""

    kind: Literal["int", "number", "imaginary", "char", "string", "truth"]
    value: int | float | str


@dataclass(eq=False)
class Interpolation(Expression):
    parts: list[Expression]


@dataclass(eq=False)
class Name(Expression):
    """A name, or `this`."""

    name: str


@dataclass(eq=False)
class TopLevelName(Expression):
    """`function.name`"""

    name: str


@dataclass(eq=False)
class Unary(Expression):
    """`operator` is `-`, `+` or `!`."""

    operator: str
    operand: Expression


@dataclass(eq=False)
class Link(Node):
    """An operator, in its one canonical spelling, and the operand on its right."""

    operator: str
    operand: Expression


@dataclass(eq=False)
class Chain(Expression):
    """Operators of one level. It is flat, so that a long sum is not a deep tree."""

    first: Expression
    links: list[Link]


@dataclass(eq=False)
class Conditional(Expression):
    condition: Expression
    if_true: Expression
    if_false: Expression


@dataclass(eq=False)
class Cast(Expression):
    type: TypeName
    operand: Expression


@dataclass(eq=False)
class Member(Expression):
    receiver: Expression
    name: str


@dataclass(eq=False)
class Index(Expression):
    receiver: Expression
    index: Expression


@dataclass(eq=False)
class Slice(Expression):
    receiver: Expression
    start: Expression | None
    stop: Expression | None


@dataclass(eq=False)
class Call(Expression):
    callee: Expression
    type_arguments: list[TypeName]
    arguments: list[Expression]
    span: Span


@dataclass(eq=False)
class New(Expression):
    type: TypeName
    arguments: list[Expression]


@dataclass(eq=False)
class LoopCall(Expression):
    """`loop owner.name(control, state...)`"""

    owner: str | None
    name: str
    control: Expression
    state: list[Expression]


@dataclass(eq=False)
class ListLiteral(Expression):
    items: list[Expression]


@dataclass(eq=False)
class MapLiteral(Expression):
    keys: list[Expression]
    values: list[Expression]


@dataclass(eq=False)
class Arrow(Expression):
    """An expression body is held as a block that returns it."""

    parameters: list[Parameter]
    result: TypeName | None
    body: Block


@dataclass(eq=False)
class Block(Statement):
    statements: list[Statement]


@dataclass(eq=False)
class Declaration(Statement):
    form: Literal["plain", "slot", "trainable", "var", "const", "role"]
    name: str
    type: TypeName | None
    value: Expression | None
    value_span: Span | None = None
    waits: bool = False
    count: int | None = None
    """The 3 of `var[3]`."""


@dataclass(eq=False)
class Assignment(Statement):
    """`target = value`, or `target operator= value`. `x++` is `x += 1`."""

    target: Expression
    operator: str | None
    value: Expression


@dataclass(eq=False)
class Evaluate(Statement):
    value: Expression


@dataclass(eq=False)
class Unpack(Statement):
    names: list[Name]
    call: LoopCall


@dataclass(eq=False)
class If(Statement):
    condition: Expression
    then: Block
    otherwise: If | Block | None


@dataclass(eq=False)
class While(Statement):
    """`while`, `do ... while` and `for`."""

    condition: Expression | None
    body: Block
    tests_first: bool = True
    start: Statement | None = None
    step: Statement | None = None


@dataclass(eq=False)
class Foreach(Statement):
    type: TypeName | None
    name: str
    items: Expression
    body: Block


@dataclass(eq=False)
class Repeat(Statement):
    """`loop (control as name) body`"""

    control: Expression
    name: str | None
    body: Block


@dataclass(eq=False)
class Pass(Statement):
    """None stands for `replace`."""

    values: list[Expression | None]


@dataclass(eq=False)
class Return(Statement):
    value: Expression | None


@dataclass(eq=False)
class Break(Statement):
    pass


@dataclass(eq=False)
class Continue(Statement):
    pass


@dataclass(eq=False)
class Function(Node):
    """A function or a method. An operator is named by its symbol and has no result type; an intrinsic has no body."""

    name: str
    type_parameters: list[str]
    parameters: list[Parameter]
    result: TypeName | None
    body: Block | None
    static: bool = False


@dataclass(eq=False)
class LoopDeclaration(Node):
    kind: str
    name: str
    control: Expression
    state: list[Parameter]
    body: Block
    static: bool = False


@dataclass(eq=False)
class Class(Node):
    name: str
    parent: TypeName
    fields: list[Parameter]
    methods: list[Function]
    loops: list[LoopDeclaration]


@dataclass(eq=False)
class Import(Node):
    path: str
    span: Span
    """Of the literal."""
    items: list[Item]
    """Those of the file, with its own imports filled in. None are there if it was imported before."""


Item: TypeAlias = Function | LoopDeclaration | Class | Statement | Import


def walk(root: Node) -> Iterator[Node]:
    """`root` and every node under it, parents first and in source order."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        for field in reversed(fields(node)):
            value = getattr(node, field.name)
            children = reversed(value) if isinstance(value, list) else [value]
            pending.extend(child for child in children if isinstance(child, Node))
