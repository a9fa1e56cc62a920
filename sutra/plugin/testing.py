"""For a frontend's tests. `language` is the extension that it is registered under."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sutra.base.diagnostics import RunError
from sutra.base.limits import with_deep_stack
from sutra.base.source import SourceFile
from sutra.driver import ir
from sutra.driver.calls import Function
from sutra.driver.compiled import Compiled
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit

_QUIET = Settings(lambda warning: None, torch_compile=False)


def _unit(source: str, language: str, options: dict[str, Any]) -> Unit:
    return Unit(SourceFile(f"test.{language}", source), language, {"embedding": "random"} | options)


def to_vsa(source: str, language: str, **options: Any) -> str:
    """The verified IR of a program, as `sutra-opt` prints it."""
    module = _unit(source, language, options).to_ir(_QUIET.warn)
    with_deep_stack(lambda: ir.verify(module))
    return with_deep_stack(lambda: ir.to_text(module))


def run(source: str, language: str, *arguments: Any, entry: str = "main", **options: Any) -> Any:
    """The result of `entry`, or the `CompileError` or `RunError` that it raises. The embedding is `random`.

    The program runs in the reference interpreter, in torch at -O0 and optimised, and as machine code. If they differ
    by more than rounding, that is a fault in Sutra, and an `AssertionError`.
    """
    unit, plain = _unit(source, language, options), _unit(source, language, options | {"optimize": False})
    ways = {
        "the optimised module": (unit, "torch"),
        "the -O0 module": (plain, "torch"),
        "the native back end": (unit, "native"),
        "the interpreter": (unit, "interpreter"),
    }
    functions = {name: Compiled(its, replace(_QUIET, backend=way)).function(entry) for name, (its, way) in ways.items()}
    outcomes = {name: _outcome(function, arguments) for name, function in functions.items()}
    result = outcomes["the optimised module"]
    if not all(_agree(result, outcome) for outcome in outcomes.values()):
        raise AssertionError("; ".join(f"{name} gives {outcome!r}" for name, outcome in outcomes.items()))
    if isinstance(result, RunError):
        raise result
    return result


def _outcome(function: Function, arguments: tuple[Any, ...]) -> Any:
    try:
        return function.call(arguments)[1]
    except RunError as error:
        return error


def _agree(a: Any, b: Any) -> bool:
    a, b = (value.tolist() if hasattr(value, "tolist") else value for value in (a, b))
    if isinstance(a, RunError) and isinstance(b, RunError):
        return a.location == b.location
    if isinstance(a, dict) and isinstance(b, dict):
        return _agree(list(a.items()), list(b.items()))
    if isinstance(a, list | tuple) and isinstance(b, list | tuple):
        return len(a) == len(b) and all(map(_agree, a, b))
    if isinstance(a, float | complex) and isinstance(b, float | complex):
        return a == b or abs(a - b) <= 1e-5 * max(1, abs(a)) or (a != a and b != b)
    return bool(a == b)
