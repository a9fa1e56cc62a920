"""IR as text: parsing, verifying and printing it, with every fault a located `CompileError`."""

from __future__ import annotations

import io
import re
from collections.abc import Mapping
from typing import TypeAlias

from xdsl.context import Context
from xdsl.dialects.builtin import FunctionType, ModuleOp, SymbolRefAttr, UnknownLoc
from xdsl.dialects.func import CallOp, FuncOp
from xdsl.ir import Attribute, Operation, Region, SSAValue
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.utils.exceptions import DiagnosticException, ParseError, VerifyException

from sutra.base.diagnostics import CompileError, Location, did_you_mean
from sutra.base.source import SourceFile
from sutra.dialects.support import location_of, to_location_attribute

_Functions: TypeAlias = Mapping[Attribute | None, Attribute | None]
"""The type of each function, by its name."""
_SEPARATOR = re.compile(r"^// -----[ \t]*$", re.MULTILINE)
_BLANK = re.compile(r"(?:\s|//[^\n]*)*+")


class _LocatingParser(Parser):
    """Gives each op that names no location the place where it was written."""

    def __init__(self, context: Context, source: SourceFile, start: int, end: int) -> None:
        super().__init__(context, source.text[start:end], source.name)
        self._source, self._start = source, start

    def parse_optional_str_literal(self) -> str | None:
        """xdsl prints a string that is not ASCII with escapes, and by itself would read that back as bytes."""
        if (data := self.parse_optional_bytes_literal()) is not None:
            try:
                return data.decode()
            except UnicodeDecodeError:
                self.raise_error("expected UTF-8 text")
        return super().parse_optional_str_literal()

    def parse_operation(self) -> Operation:
        location = self._source.location(self._start + self.pos)
        try:
            op = super().parse_operation()
        except (DiagnosticException, ValueError) as error:  # from an op's or an attribute's constructor
            raise CompileError(first_line(error), location) from None
        except ParseError as error:
            if unknown := re.fullmatch(r"Operation (.*) is not registered", error.msg):  # reported one token late
                hint = did_you_mean(unknown[1], (known.name for known in self.ctx.loaded_ops))
                raise CompileError(f"unknown operation '{unknown[1]}'{hint}", location) from None
            raise
        if isinstance(op.location, UnknownLoc):
            op.location = to_location_attribute(location)
        return op


def first_line(error: BaseException) -> str:
    """xdsl's message on one line, without the dump of the IR that it attaches as a note."""
    return " ".join(str(error).split()).removeprefix("Operation does not verify: ")


def chunks(source: SourceFile) -> list[tuple[int, int]]:
    """The start and end of each part of a file that `// -----` lines divide."""
    cuts = list(_SEPARATOR.finditer(source.text))
    return list(zip([0, *(c.end() for c in cuts)], [*(c.start() for c in cuts), len(source.text)], strict=True))


def parse(context: Context, source: SourceFile, start: int = 0, end: int | None = None) -> ModuleOp:
    """The verified module in `source.text[start:end]`."""
    end = len(source.text) if end is None else end
    if _BLANK.fullmatch(source.text, start, end):
        return ModuleOp([])
    try:
        module = _LocatingParser(context, source, start, end).parse_module()
    except ParseError as error:
        raise CompileError(error.msg, source.location(start + error.span.start)) from None
    except (DiagnosticException, ValueError) as error:
        raise CompileError(first_line(error), Location(source.name)) from None
    verify(module)
    return module


def verify(module: ModuleOp) -> None:
    """Check every op, and that each value is defined before its use, which xdsl leaves unchecked."""
    # These are not verified yet, so a property may be missing.
    declared = (op.properties for op in module.ops if isinstance(op, FuncOp))
    functions = {properties.get("sym_name"): properties.get("function_type") for properties in declared}
    _verify(module, set(), functions)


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
    for region in op.regions:
        _verify_region(region, defined, functions)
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


def to_text(module: ModuleOp, *, debuginfo: bool = False, generic: bool = False) -> str:
    stream = io.StringIO()
    Printer(stream=stream, print_debuginfo=debuginfo, print_generic_format=generic).print_op(module)
    return stream.getvalue() + "\n"
