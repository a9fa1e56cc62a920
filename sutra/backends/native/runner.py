"""Functions that are nothing but kernels, called on Python values. Nothing here imports torch."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from xdsl.dialects.builtin import ModuleOp
from xdsl.dialects.func import FuncOp, ReturnOp
from xdsl.ir import Operation, SSAValue

from sutra.backends.base import Runner, in_row, wrong_argument
from sutra.backends.native import memory, values
from sutra.backends.native.kernel import Kernel
from sutra.backends.native.loading import LOCK
from sutra.backends.native.memory import Column, Flat
from sutra.backends.signatures import add_signatures, public_signatures
from sutra.base.diagnostics import CompileError, RunError
from sutra.base.limits import with_deep_stack
from sutra.dialects import kernel, program, vsa
from sutra.dialects.support import location_of
from sutra.passes import pipeline
from sutra.passes.outline_kernels.scalar import is_scalar_type
from sutra.passes.outline_kernels.splitting import split_kernels


class Kernels:
    """The kernels that were split from a module, by their symbols. Each is prepared when it is first asked for."""

    def __init__(self, module: ModuleOp, optimise_at_once: bool = False) -> None:
        """`module` is outlined, and is left with launches in place of its kernels."""
        self.functions, self._optimise_at_once = split_kernels(module), optimise_at_once
        self._prepared: dict[str, Kernel] = {}

    def __getitem__(self, symbol: str) -> Kernel:
        if symbol not in self._prepared:
            with LOCK:
                if symbol not in self._prepared:
                    self._prepared[symbol] = with_deep_stack(
                        partial(Kernel, self.functions[symbol], self._optimise_at_once)
                    )
        return self._prepared[symbol]


def _defined_in_time(initialiser: Iterable[Operation]) -> dict[str, SSAValue]:
    """The globals' values. One that is read too early has none, which leaves its error to the tensor build."""
    defined: dict[str, SSAValue] = {}
    read: set[str] = set()
    for op in initialiser:
        if isinstance(op, vsa.GlobalOp):
            read.add(op.symbol.data)
        elif isinstance(op, vsa.DefineOp) and op.symbol.data not in read:
            defined[op.symbol.data] = op.value
    return defined


class NativeRunner(Runner):
    """Runs the functions that it `covers`: those whose host code only hands constants and arguments to kernels."""

    def __init__(self, module: ModuleOp, optimise_at_once: bool = False) -> None:
        """`module` is in `vsa`. It is changed into the host's code."""
        add_signatures(module)
        self.signatures, self.entry = public_signatures(module)
        self.module, self.options = module, program.get_options(module)
        with_deep_stack(partial(pipeline.outline, module))
        self.kernels = with_deep_stack(partial(Kernels, module, optimise_at_once))
        functions = program.functions(module)
        self._functions = {
            signature.name: function
            for function in functions.values()
            if program.is_public(function) and (signature := program.get_signature(function))
        }
        self._initialiser = functions.get(program.INITIALISER)
        ops = self._initialiser.body.ops if self._initialiser else ()
        self._defined = _defined_in_time(ops)
        self._constants: dict[SSAValue, tuple[Flat, Column]] = {}

    def covers(self, name: str) -> bool:
        function = self._functions[name]
        return all(map(is_scalar_type, function.function_type.inputs)) and all(map(self._can_run, function.body.ops))

    def _can_run(self, op: Operation) -> bool:
        if isinstance(op, vsa.GlobalOp):
            maker = self._defined[op.symbol.data].owner if op.symbol.data in self._defined else None
            return isinstance(maker, Operation) and self._can_run(maker)
        if isinstance(op, kernel.LaunchOp):
            return all(not isinstance(x.owner, Operation) or self._can_run(x.owner) for x in op.inputs)
        if isinstance(op, vsa.ConstantOp | vsa.ZeroOp):
            return is_scalar_type(op.result.type)
        return isinstance(op, ReturnOp | vsa.DefineOp)

    def covers_all(self) -> bool:
        ops = self._initialiser.body.ops if self._initialiser else ()
        return all(map(self._can_run, ops)) and all(map(self.covers, self.signatures))

    def initialise(self) -> None:
        """Run the top-level code, whose failure is a `CompileError`."""
        try:
            for op in self._initialiser.body.ops if self._initialiser else ():
                if isinstance(op, kernel.LaunchOp):
                    self._evaluate(op)
        except RunError as error:
            raise CompileError(error.reason, error.location) from None

    def _constant(self, value: SSAValue) -> tuple[Flat, Column]:
        """A value that depends on no argument, as one row."""
        while isinstance(value.owner, vsa.GlobalOp):
            value = self._defined[value.owner.symbol.data]
        if value not in self._constants:
            assert isinstance(value.owner, Operation)
            self._evaluate(value.owner)
        return self._constants[value]

    def _evaluate(self, op: Operation) -> None:
        if isinstance(op, kernel.LaunchOp):
            flats = self._launch(op, {}, 1)
        else:
            known = vsa.constant_value(op.results[0])
            flats = [values.literals(op.results[0].type, [() if known is None else known])]
        for result, flat in zip(op.results, flats, strict=True):
            self._constants[result] = flat, memory.column_of(flat).shared()

    def _launch(self, op: kernel.LaunchOp, known: dict[SSAValue, Flat], rows: int) -> list[Flat]:
        compiled = self.kernels[op.symbol.data]
        inputs = [memory.column_of(known[x]) if x in known else self._constant(x)[1] for x in op.inputs]
        with compiled.launch(inputs, rows) as outcome:
            if outcome.failure is not None:
                row, code = outcome.failure
                raise in_row(RunError(*compiled.failures[code - 1]), row)
            return list(map(memory.read, compiled.outputs, outcome.results))

    def run_one(self, name: str, arguments: Sequence[Any]) -> Any:
        try:
            return self._run(name, [[argument] for argument in arguments], 1)[0]
        except RunError as error:
            raise RunError(error.reason, error.location) from None

    def run_rows(self, name: str, columns: Sequence[Sequence[Any]]) -> list[Any]:
        return self._run(name, columns, len(columns[0]))

    def _run(self, name: str, columns: Sequence[Sequence[Any]], rows: int) -> list[Any]:
        function, signature = self._functions[name], self.signatures[name]
        try:
            flats = []
            for (param, shape), column in zip(signature.params, columns, strict=True):
                with wrong_argument(param, name):
                    flats += values.flatten(shape, column)
            return values.assemble(signature.result, iter(self._results(function, flats, rows)), rows)
        except MemoryError:
            raise RunError(kernel.OUT_OF_MEMORY, location_of(function)) from None

    def _results(self, function: FuncOp, arguments: list[Flat], rows: int) -> list[Flat]:
        known: dict[SSAValue, Flat] = dict(zip(function.args, arguments, strict=True))
        *ops, end = function.body.ops
        for op in ops:
            if isinstance(op, kernel.LaunchOp):
                known.update(zip(op.results, self._launch(op, known, rows), strict=True))
        return [known[x] if x in known else _repeated(self._constant(x)[0], rows) for x in end.operands]


def _repeated(flat: Flat, count: int) -> Flat:
    if isinstance(flat, memory.Lists):
        return memory.Lists(list(flat.lengths) * count, _repeated(flat.items, count))
    return flat * count
