"""Run-time errors, exceptions, and guards, in which an error only makes the guard false.

An exception is a class ("error", "throw" or "exit") and a value. A program can catch those that it raises, and a
division by zero. Other errors end the run even inside a `try`, and their message says so.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

from sutra.frontends.core.elaborate import aggregates, exceptions
from sutra.frontends.core.model.types import Case
from sutra.frontends.core.model.values import UNIT_VALUE, Value

if TYPE_CHECKING:
    from sutra.frontends.core.elaborate.context import Context

GUARD, EXCEPTION = Case("guard", 0), Case("exception", 1)
"""What is thrown: the news that a guard has failed, or an exception with its class and its value."""


def _leave_guard(context: Context) -> None:
    if exceptions.is_caught(context, GUARD.name):
        exceptions.throw(context, aggregates.construct(context, GUARD), lambda *_: "")


def explained(context: Context, message: str) -> str:
    """`message`, which inside a `try` also says that the error cannot be caught."""
    return f"{message}; catching this error is not supported" if context.handler else message


def fail(context: Context, message: str) -> NoReturn:
    """A run-time error, or in a guard, the end of the guard."""
    _leave_guard(context)
    context.fail(explained(context, message))


def fail_if(context: Context, condition: Value, message: str) -> None:
    """`fail`, where `condition` holds."""
    if condition.constant or exceptions.is_caught(context, GUARD.name):
        context.branch(condition, lambda: fail(context, message), lambda: UNIT_VALUE)
    else:
        context.fail_if(condition, explained(context, message))


def throw(context: Context, class_: Value, value: Value, message: str) -> NoReturn:
    """`message` is the run-time error if nothing catches it."""
    _leave_guard(context)
    exceptions.throw(context, aggregates.construct(context, EXCEPTION, class_, value), lambda *_: message)


def refuse_if(context: Context, condition: Value, what: str) -> None:
    """A run-time error where the real language would go on."""
    context.fail_if(condition, f"{what} is not supported")
