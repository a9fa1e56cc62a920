"""Which values a build can compute ahead of any call."""

from __future__ import annotations

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Operation, SSAValue

from sutra.dialects import program
from sutra.dialects.globals import DefineLikeOp, GlobalLikeOp, ParameterLikeOp
from sutra.dialects.links import operands_of, ops_in
from sutra.passes.support.rewriting import is_pure, walk


def trained_symbols(module: ModuleOp) -> set[str]:
    """The globals that are a trainable, or that the initialiser computes from one."""
    initialiser = program.functions(module).get(program.INITIALISER)
    symbols: set[str] = set()
    trained: set[SSAValue] = set()

    def reads_trained(op: Operation) -> bool:
        if isinstance(op, ParameterLikeOp) or (isinstance(op, GlobalLikeOp) and op.symbol.data in symbols):
            return True
        return any(operand in trained for operand in op.operands)

    for op in initialiser.body.ops if initialiser else ():
        if reads_trained(op) or (op.regions and any(map(reads_trained, walk(op)))):
            trained.update(op.results)
            if isinstance(op, DefineLikeOp):
                symbols.add(op.symbol.data)
    return symbols


def constant_values(module: ModuleOp) -> set[SSAValue]:
    """The results of pure ops that depend on no argument, loop or trainable."""
    trained = trained_symbols(module)
    constants: set[SSAValue] = set()
    for op in ops_in(module):
        if not (constants.issuperset(operands_of(op)) and is_pure(op)) or isinstance(op, ParameterLikeOp):
            continue
        if not (isinstance(op, GlobalLikeOp) and op.symbol.data in trained):
            constants.update(op.results)
    return constants
