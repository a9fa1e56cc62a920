"""Verifies a module, with every fault a located `CompileError`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TypeAlias

from xdsl.dialects.builtin import FunctionType, ModuleOp, SymbolRefAttr
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Attribute, Operation, Region, SSAValue
from xdsl.utils.exceptions import DiagnosticException, VerifyException

from sutra.base.diagnostics import CompileError, Location
from sutra.dialects import failures, program
from sutra.dialects.globals import verify_definitions, verify_globals
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of

_Functions: TypeAlias = Mapping[Attribute | None, Attribute | None]
"""The type of each function, by its name."""


def first_line(error: BaseException) -> str:
    """xdsl's message on one line, without the dump of the IR that it attaches as a note."""
    return " ".join(str(error).split()).removeprefix("Operation does not verify: ")


@contextmanager
def refusals(name: str, location: Location | None) -> Iterator[None]:
    """Turns the exception by which an xdsl pass or target refuses into a `CompileError` that has its `name`."""
    try:
        yield
    except DiagnosticException as error:
        raise CompileError(f"{name}: {first_line(error)}", location) from None


def verify_after(name: str, module: ModuleOp) -> None:
    """`verify`, with the blame on the pass that has just run."""
    try:
        verify(module)
    except CompileError as error:
        raise CompileError(f"the IR is not valid after '{name}': {error.message}", error.location) from None


def verify(module: ModuleOp) -> None:
    """Check every op, and that each value is defined before its use, which xdsl leaves unchecked."""
    # These are not verified yet, so a property may be missing.
    declared = (op.properties for op in module.ops if isinstance(op, FuncOp))
    functions = {properties.get("sym_name"): properties.get("function_type") for properties in declared}
    _refuse_redefinitions(module)
    _verify(module, set(), functions)
    for function in program.functions(module).values():
        failures.verify_marks(function)
        if function.sym_name.data == program.INITIALISER:
            _verify_initialiser(function)
    verify_globals(ops_in(module))


def _refuse_redefinitions(module: ModuleOp) -> None:
    """xdsl would blame the module, which has no location."""
    names: set[Attribute] = set()
    for op in module.ops:
        if (name := op.properties.get("sym_name")) is not None:
            if name in names:
                raise CompileError(f"'{op.name}' defines {name} a second time", location_of(op))
            names.add(name)


def _verify_initialiser(function: FuncOp) -> None:
    outputs = function.function_type.outputs.data
    results = outputs[:-1] if failures.can_fail(function) else outputs
    if function.function_type.inputs.data or results:
        raise CompileError(f"expected '{program.INITIALISER}' to have no arguments or results", location_of(function))
    for block in function.body.blocks:
        verify_definitions(block)


def _is_sound_call(op: Operation, functions: _Functions) -> bool:
    """xdsl searches the whole module for each callee, so it is asked only about a call that this cannot pass."""
    callee = op.properties.get("callee")
    if not (isinstance(op, CallOp) and isinstance(callee, SymbolRefAttr)) or len(op.properties) > 1 or op.regions:
        return False
    expected = FunctionType.from_lists(op.operand_types, op.result_types)
    return not callee.nested_references.data and functions.get(callee.root_reference) == expected


def _verify(op: Operation, defined: set[SSAValue], functions: _Functions) -> None:
    for operand in op.operands:
        if operand not in defined:
            name = f"%{operand.name_hint}" if operand.name_hint else "a value"
            raise CompileError(f"'{op.name}' uses {name} before its definition", location_of(op))
    try:
        for region in op.regions:
            _verify_region(region, defined, functions)
    except (LookupError, ValueError, AttributeError):
        _verify_alone(op, functions)  # An inner op took this one on trust, so the fault may be here.
        raise
    _verify_alone(op, functions)


def _verify_alone(op: Operation, functions: _Functions) -> None:
    try:
        if op.next_op is None or not _is_sound_call(op, functions):
            op.verify(verify_nested_ops=False)
    except VerifyException as error:
        raise CompileError(f"'{op.name}': {first_line(error)}", location_of(op)) from None


def _verify_region(region: Region, defined: set[SSAValue], functions: _Functions) -> None:
    local: list[SSAValue] = []
    for block in region.blocks:
        local += block.args
        defined.update(block.args)
        for op in block.ops:
            _verify(op, defined, functions)
            local += op.results
            defined.update(op.results)
        owner = region.parent
        if block.last_op is None and owner is not None:
            try:
                block.verify()  # an empty block lacks its terminator
            except VerifyException as error:
                raise CompileError(first_line(error), location_of(owner)) from None
    defined.difference_update(local)
