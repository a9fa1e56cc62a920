"""An evaluator for the `vsa` dialect: plain Python and numpy, one row at a time, with ordinary branches.

It shares no lowering, folding or run-time code with the compiler, so each is a check on the other.

    interpret(module, "main")                 # Python values in and out, by the function's signature
    interpret_flat(module, "f", 3, "text")    # one value per IR argument; a tuple of results
    Evaluator(module).call("f", 3)            # several calls, with the initialiser run once
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp

from sutra.backends.interpreter import host
from sutra.backends.interpreter.machine import Machine
from sutra.backends.interpreter.space import Space
from sutra.base.diagnostics import CompileError, RunError, did_you_mean
from sutra.dialects import program
from sutra.dialects.support import location_of

if TYPE_CHECKING:
    from sutra.substrates import Substrate

__all__ = ["Evaluator", "interpret", "interpret_flat"]


class Evaluator:
    """A `vsa` module whose initialiser has run. The module's own substrate is opened if one is needed."""

    def __init__(
        self,
        module: ModuleOp,
        substrate: Substrate | None = None,
        machine: Callable[[ModuleOp, Space], Machine] = Machine,
        weights: Mapping[str, Any] | None = None,
    ) -> None:
        """`weights` has arrays for trainables, by their names, to be used in place of their first values."""
        self._functions = program.functions(module)
        self.space = Space(module, substrate)
        self._machine = machine(module, self.space)
        self._machine.weights = weights or {}
        if program.INITIALISER in self._functions:
            self._run(self._functions[program.INITIALISER], [])

    def call(self, name: str, *arguments: Any) -> Any:
        """The function's result as a Python value. Vectors and tensors are numpy arrays."""
        function = self._find(name)
        if (signature := program.get_signature(function)) is None:
            results = self.call_flat(name, *arguments)
            return results[0] if len(results) == 1 else results or None
        flat = self._read(function, [shape for _, shape in signature.params], arguments)
        return host.from_flat(signature.result, iter(self._run(function, flat)))

    def call_flat(self, name: str, *arguments: Any) -> tuple[Any, ...]:
        """One Python value for each of the IR's arguments and results, whatever the signature says."""
        function = self._find(name)
        flat = self._read(function, [host.shape_of(type_) for type_ in function.function_type.inputs], arguments)
        results = iter(self._run(function, flat))
        return tuple(host.from_flat(host.shape_of(type_), results) for type_ in function.function_type.outputs)

    def _find(self, name: str) -> FuncOp:
        signatures = [(program.get_signature(function), function) for function in self._functions.values()]
        known = {signature.name: function for signature, function in signatures if signature} | self._functions
        if name not in known:
            raise CompileError(f"there is no function '{name}'{did_you_mean(name, known)}")
        return known[name]

    def _read(self, function: FuncOp, shapes: list[Any], arguments: tuple[Any, ...]) -> list[Any]:
        name, place = function.sym_name.data, location_of(function)
        if len(arguments) != len(shapes):
            raise RunError(f"'{name}' takes {len(shapes)} argument(s), got {len(arguments)}", place)
        try:
            return [v for pair in zip(shapes, arguments, strict=True) for v in host.to_flat(*pair, self.space)]
        except ValueError as error:
            raise RunError(f"wrong argument for '{name}': {error}", place) from None

    def _run(self, function: FuncOp, arguments: list[Any]) -> tuple[Any, ...]:
        with np.errstate(all="ignore"):  # NaN and infinity are ordinary values
            return self._machine.run(function, arguments)


def interpret(module: ModuleOp, name: str, *arguments: Any, substrate: Substrate | None = None) -> Any:
    """Run the initialiser, then one function, on Python values. A failure raises a located `RunError`."""
    return Evaluator(module, substrate).call(name, *arguments)


def interpret_flat(module: ModuleOp, name: str, *arguments: Any, substrate: Substrate | None = None) -> tuple[Any, ...]:
    """As `interpret`, for IR without signatures: a value for each argument, and a tuple of the results."""
    return Evaluator(module, substrate).call_flat(name, *arguments)
