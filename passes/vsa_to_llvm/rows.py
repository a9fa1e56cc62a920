"""What the host calls: `i64 rows.NAME(call, columns, start, stop)` runs a kernel on each row in that range.

`columns` has an address and a stride in bytes for the reach mask, each argument and each result. The function gives the
row that failed, or else `stop`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from xdsl.dialects import llvm
from xdsl.dialects.builtin import i1, i64
from xdsl.dialects.func import FuncOp
from xdsl.ir import Block, SSAValue

from sutra.dialects import kernel
from sutra.passes.vsa_to_llvm.code import PTR, Code, Unit
from sutra.passes.vsa_to_llvm.function import result_type, symbol_of
from sutra.passes.vsa_to_llvm.layout import address, load, store, types_of

Run = Callable[[Code, Sequence[SSAValue], Callable[[SSAValue], None]], Sequence[SSAValue]]
"""Takes the code, the flat arguments, and a function that gives the row up on a condition. Gives the flat results."""


def write_rows(unit: Unit, function: FuncOp, run: Run, lanes: int = 0) -> None:
    """With `lanes`, that many neighbouring rows are one step. All are reached, and each column is contiguous."""
    code = Code(unit, [PTR, PTR, i64, i64], lanes)
    _, table, start, stop = code.arguments
    inputs, outputs = function.function_type.inputs.data, function.function_type.outputs.data
    columns = [
        (code.load(PTR, address(code, table, 2 * n, 8)), code.load(i64, address(code, table, 2 * n + 1, 8)))
        for n in range(1 + len(inputs) + len(outputs))
    ]
    test, following, done = Block(arg_types=[i64]), Block(), Block(arg_types=[i64])
    code.jump(test, start)
    (row,) = code.enter(test)
    code.leave_if(code.compare("sge", row, stop), done, row)
    reach, *places = (address(code, data, row, stride) for data, stride in columns)
    if not lanes:
        code.leave_if(code.negate(code.load(i1, reach)), following)
    arguments = [part for type_, place in zip(inputs, places, strict=False) for part in load(code, type_, place)]
    results = iter(run(code, arguments, lambda failed: code.leave_if(failed, done, row)))
    for type_, place in zip(outputs, places[len(inputs) :], strict=True):
        store(code, [next(results) for _ in types_of(type_)], place)
    code.jump(following)
    code.enter(following)
    code.jump(test, code.binary(llvm.AddOp, row, code.constant(lanes or 1)))
    code.give(i64, code.enter(done))
    code.finish(kernel.rows_symbol(function.sym_name.data), i64)


def one_row(function: FuncOp) -> Run:
    def run(code: Code, arguments: Sequence[SSAValue], give_up: Callable[[SSAValue], None]) -> Sequence[SSAValue]:
        call, name = code.arguments[0], symbol_of(function.sym_name.data)
        results = code.call(name, result_type(function.function_type.outputs.data), call, *arguments)
        give_up(code.call("sutra.has_failed", i1, call)[0])
        return results

    return run
