"""Exceptions. One of .NET's holds its message, and whether that is word for word the one that .NET gives."""

from __future__ import annotations

from typing import NoReturn

from sutra.frontends.fsharp.model import BUILT_IN, UnionCase
from sutra.plugin import Context, Value, aggregates, exceptions, primitives, printable
from sutra.plugin.integers import choose
from sutra.plugin.types import TEXT, Case, Variant

EXN = f"{BUILT_IN}exn"
_CLASSES = (
    "Argument ArgumentOutOfRange DivideByZero Format IndexOutOfRange InvalidOperation KeyNotFound MatchFailure "
    "NotImplemented NullReference Overflow"
)
CLASSES = {name: UnionCase(f"{name}Exception", -1 - tag, EXN) for tag, name in enumerate(_CLASSES.split())}


def _describe(case: Case, payload: Value) -> str:
    """Only what is known at compile time can be part of a message."""
    known = [part.constant for part in payload.parts if part.type == TEXT and part.constant]
    return f"{case.name}: {printable(known[0])}" if known else f"exception {case.name}"


def throw(context: Context, exception: Value) -> NoReturn:
    exceptions.throw(context, exception, _describe)


def make(context: Context, name: Value, message: Value, exact: Value) -> Value:
    if message.type != TEXT:
        raise context.unsupported(f"making {name.constant}Exception from anything but a message")
    return aggregates.construct(context, CLASSES[name.constant], message, exact)


def throw_if(context: Context, condition: Value, name: str, message: str) -> None:
    is_exact = context.literal(name != "MatchFailure")
    exception = aggregates.construct(context, CLASSES[name], context.literal(message), is_exact)
    primitives.throw_if(context, condition, exception, _describe)


def no_match(context: Context) -> NoReturn:
    parts = "MatchFailure", "no pattern matches the value", False
    throw(context, make(context, *map(context.literal, parts)))


def message(context: Context, exception: Value) -> Value:
    assert isinstance(exception.type, Variant)
    result = context.literal("")
    for case, payload in zip(exception.type.cases, exception.parts, strict=True):
        here = aggregates.is_case(context, exception, case.name)
        is_ours = case.tag < 0 or case.name == "Failure"
        inexact = context.negate(payload.parts[1]) if case.tag < 0 else context.literal(not is_ours)
        context.fail_if(context.both(here, inexact), f"reading the message of this {case.name} is not supported")
        if is_ours:
            result = choose(context, here, payload.parts[0], result)
    return result
