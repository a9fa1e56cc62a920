"""IR as text: parsing, verifying and printing it, with every fault a located `CompileError`."""

from __future__ import annotations

import io
import re

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.printer import Printer
from xdsl.utils.exceptions import DiagnosticException, ParseError

from sutra.base.diagnostics import CompileError, Location
from sutra.base.source import SourceFile
from sutra.dialects.verification import first_line, verify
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
        module = LocatingParser(context, source, start, end).parse_module()
    except ParseError as error:
        raise CompileError(error.msg, source.location(start + error.span.start)) from None
    except (DiagnosticException, ValueError) as error:
        raise CompileError(first_line(error), Location(source.name)) from None
    verify(module)
    return module


def to_text(module: ModuleOp, *, debuginfo: bool = False, generic: bool = False) -> str:
    stream = io.StringIO()
    Printer(stream=stream, print_debuginfo=debuginfo, print_generic_format=generic).print_op(module)
    return stream.getvalue() + "\n"
