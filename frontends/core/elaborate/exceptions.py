"""Exceptions, which are values of a variant type.

A throw that no `tree.Try` around it can catch is a plain run-time error, and costs nothing more. Inside a `Try`, it
is an early exit. A function called from there is specialised for what is caught, and gets a cell in which to leave
the exception when it returns early. The caller looks in the cell, except after a tail call, which stays one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NoReturn

from sutra.frontends.core.elaborate import aggregates
from sutra.frontends.core.elaborate.exits import Label, Leave
from sutra.frontends.core.model import tree
from sutra.frontends.core.model.types import NEVER, Case, Ref, Static, Variant
from sutra.frontends.core.model.values import NOTHING, UNIT_VALUE, Value, tuple_of

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

DONE, THROWN = Case("done", 0), Case("thrown", 1)
"""The cases of a `Try`'s value."""


@dataclass(frozen=True)
class Handler:
    """The nearest `Try` around the code being elaborated."""

    caught: frozenset[str] | None
    """The constructors that this `Try` or one around it may catch. None means all."""
    cell: int
    label: Label | None = None
    """The end of the `Try`, if it is in this function."""


def attempt(context: Context, body: Callable[[], Value], caught: frozenset[str] | None) -> Value:
    """The value of a `tree.Try`: `DONE` of what `body` gives, or `THROWN` of what it throws."""
    outer = context.handler
    if outer is not None:
        caught = None if caught is None or outer.caught is None else caught | outer.caught
    (cell,) = aggregates.new(context, aggregates.construct(context, DONE)).type.cells

    def work(label: Label) -> Value:
        context.handler = Handler(caught, cell, label)
        try:
            return aggregates.construct(context, DONE, body())
        finally:
            context.handler = outer

    return context.flow.labelled("try", None, work)


def is_caught(context: Context, name: str) -> bool:
    """Whether a `Try` around this code may catch the constructor `name`."""
    return context.handler is not None and (context.handler.caught is None or name in context.handler.caught)


def throw(context: Context, exception: Value, describe: Callable[[Case, Value], str]) -> NoReturn:
    """`describe(case, payload)` is the message of the run-time error, if nothing catches that constructor."""
    if not isinstance(variant := exception.type, Variant):
        raise context.error(f"expected an exception, got {variant}")
    uncaught = [(c, p) for c, p in zip(variant.cases, exception.parts, strict=True) if not is_caught(context, c.name)]
    for case, payload in uncaught:
        if len(uncaught) == len(variant.cases) and case == variant.cases[-1]:
            context.fail(describe(case, payload))
        context.fail_if(aggregates.is_case(context, exception, case.name), describe(case, payload))
    _leave(context, exception)


def _leave(context: Context, exception: Value) -> NoReturn:
    assert context.handler is not None
    thrown = aggregates.construct(context, THROWN, exception)
    if context.handler.label is not None:
        context.flow.leave(context.handler.label, thrown)
    context.write(context.handler.cell, thrown)
    context.flow.leave(context.flow.labels[0], NOTHING)


def for_callee(context: Context) -> Value:
    """The hidden argument that tells a function what is caught."""
    if (handler := context.handler) is None:
        return UNIT_VALUE
    return tuple_of([Value(Static(handler.caught)), Value(Ref(handler.cell))])


def enter(context: Context, hidden: Value, function: tree.Function) -> None:
    """Set up the context of a function that was given `hidden`."""
    if hidden.parts:
        context.handler = Handler(hidden.parts[0].constant, hidden.type.cells[0])
        context.tail_calls = set(_tail_calls(function.body))


def after_call(context: Context, result: Value) -> Value:
    """Go on in the rows where the call threw nothing."""
    if (handler := context.handler) is None:
        return result
    outcome = context.store.contents[handler.cell]
    if (thrown := aggregates.is_case(context, outcome, THROWN.name)).constant is False:
        if result.type == NEVER:
            raise Leave({})
        return result
    context.write(handler.cell, aggregates.construct(context, DONE))

    def pass_on() -> Value:
        _leave(context, aggregates.payload(context, outcome, THROWN.name).parts[0])

    return pass_on() if result.type == NEVER else context.branch(thrown, pass_on, lambda: result)


def _tail_calls(node: tree.Node | None) -> Iterator[tree.Node]:
    match node:
        case tree.Call():
            yield node
        case tree.Block(statements=[*_, last]):
            yield from _tail_calls(last)
        case tree.If():
            yield from _tail_calls(node.then)
            yield from _tail_calls(node.otherwise)
