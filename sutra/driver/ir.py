"""IR as text: parsing, verifying and printing it, with every fault a located `CompileError`."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp, UnknownLoc
from xdsl.ir import Region
from xdsl.printer import Printer
from xdsl.utils.exceptions import DiagnosticException, ParseError

from sutra.base.diagnostics import CompileError, Location
from sutra.base.source import SourceFile
from sutra.dialects import prob
from sutra.dialects.links import ops_in
from sutra.dialects.support import location_of, to_location_attribute
from sutra.dialects.verification import first_line, verify
from sutra.driver.ir_checks import check_attributes, check_functions
from sutra.driver.ir_parser import LocatingParser

__all__ = ["chunks", "first_line", "parse", "to_text", "verify"]

_SEPARATOR = re.compile(r"^// -----[ \t]*$", re.MULTILINE)
_BLANK = re.compile(r"(?:\s|//[^\n]*)*+")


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
        parser = LocatingParser(context, source, start, end)
        try:
            module = parser.parse_module()
        except RecursionError:
            parser.raise_error("this is nested too deeply")
    except ParseError as error:
        raise CompileError(error.msg, source.location(start + error.span.start)) from None
    except (DiagnosticException, ValueError) as error:
        raise CompileError(first_line(error), Location(source.name)) from None
    if isinstance(module.location, UnknownLoc):  # The text has no `builtin.module` of its own.
        module.location = to_location_attribute(Location(source.name))
    if len(module.regions) != 1 or len(module.body.blocks) != 1:
        raise CompileError("expected 'builtin.module' to have one region of one block", location_of(module))
    for op in ops_in(module):
        if isinstance(op, prob.QueryOp) and len(op.regions) == 2 and not op.regions[1].blocks:
            op.detach_region(1)  # See `_Printer`.
    verify(module)
    check_functions(module)
    check_attributes(module)
    return module


class _Printer(Printer):
    def print_regions(self, regions: Sequence[Region]) -> None:
        """MLIR finds no function from inside an unknown op that has just one region, so a query gets an empty one."""
        is_query = len(regions) == 1 and isinstance(regions[0].parent, prob.QueryOp)
        super().print_regions([*regions, Region()] if is_query else regions)


def to_text(module: ModuleOp, *, debuginfo: bool = False, generic: bool = False) -> str:
    stream = io.StringIO()
    _Printer(stream=stream, print_debuginfo=debuginfo, print_generic_format=generic).print_op(module)
    return stream.getvalue() + "\n"
