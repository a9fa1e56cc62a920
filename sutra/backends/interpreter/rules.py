"""The table of what each straight-line op computes, and its registration with xdsl's interpreter.

An int is a Python int, a number or truth a float, a bool a bool, a list a tuple, a text a tuple of code
points, a vector or tensor a float32 array, and a stack a dict from depth to item.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from xdsl.interpreter import Interpreter, InterpreterFunctions, PythonValues, impl, register_impls
from xdsl.ir import Operation

from sutra.backends.interpreter.space import Space

Rule: TypeAlias = Callable[..., Any]
"""`(space, op, *operands) -> result`. It raises ValueError where sizes do not match."""

_RULES: dict[type[Operation], Rule] = {}


def rule(*op_types: type[Operation]) -> Callable[[Rule], Rule]:
    def register(function: Rule) -> Rule:
        _RULES.update(dict.fromkeys(op_types, function))
        return function

    return register


def formulas(table: dict[type[Operation], Callable[..., Any]]) -> None:
    """Register rules that need only their operands."""

    def on_operands(formula: Callable[..., Any]) -> Rule:
        return lambda space, op, *operands: formula(*operands)

    _RULES.update({op_type: on_operands(formula) for op_type, formula in table.items()})


def single(value: Any) -> Any:
    """A result rounded to the precision of vectors: an array, or a number if it has no axes."""
    array = np.asarray(value, dtype=np.float32)
    return array if array.ndim else float(array)


def double(value: Any) -> Any:
    return np.asarray(value, dtype=np.float64)


def has_rule(op_type: type[Operation]) -> bool:
    return op_type in _RULES


def apply_without_space(op: Any, *operands: Any) -> Any:
    """The result of an op that touches no vector."""
    return _RULES[type(op)](None, op, *operands)


def implementations(space: Space) -> InterpreterFunctions:
    def method(op_type: type[Operation], function: Rule) -> Any:
        def run(_: InterpreterFunctions, __: Interpreter, op: Operation, operands: PythonValues) -> PythonValues:
            return (function(space, op, *operands),)

        return impl(op_type)(run)

    methods = {f"run_{op_type.__name__}": method(op_type, function) for op_type, function in _RULES.items()}
    functions: type[InterpreterFunctions] = type("VsaFunctions", (InterpreterFunctions,), methods)
    return register_impls(functions)()
