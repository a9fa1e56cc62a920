"""`sutra-opt`: run passes on IR, or on a source file's IR, and print the result."""

from __future__ import annotations

import argparse
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass
from xdsl.utils.exceptions import DiagnosticException

from sutra.base import process
from sutra.base.diagnostics import CompileError, Diagnostic, Location, SutraError
from sutra.base.limits import with_deep_stack
from sutra.cli import expectations, options, shell
from sutra.dialects import new_context, program
from sutra.driver import ir, pipelines
from sutra.driver.unit import IR_LANGUAGE, Unit

_EXAMPLES = """\
  sutra-opt record.su                          the vsa dialect, as the frontend makes it
  sutra-opt record.su -p sutra-lower --print-ir-after-all
  sutra-opt test.mlir --pass-pipeline='builtin.module(inline,cse)'
"""


def main(argv: Sequence[str] | None = None) -> int:
    return shell.start(_run, argv)


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("sutra-opt", "Run passes on IR or on a source file, and print the IR.", _EXAMPLES)
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", default="-", help="source, or IR in .mlir (default: IR on standard input)")
    add("-p", "--pass-pipeline", metavar="PASSES", default="", help="'a,b' or 'builtin.module(a,b)'")
    add("-o", "--output", metavar="OUT", default="-", help="write the IR here (default: standard output)")
    add("--entry", metavar="NAME", help="the entry function (default: main)")
    add("--split-input-file", action="store_true", help="treat each part between '// -----' lines on its own")
    add("--verify-diagnostics", action="store_true", help="check messages against the 'expected-error' comments")
    add("--print-debuginfo", action="store_true", help="print each op's source location")
    add("--print-op-generic", action="store_true", help="print ops in MLIR's generic syntax")
    add("--print-ir-after-all", action="store_true", help="print the IR after each pass, to standard error")
    add("--timing", action="store_true", help="print the time of each pass, to standard error")
    add("--list-passes", action="store_true", help="list the passes and stop")
    options.add_compile_options(parser)
    return parser


def _run(argv: Sequence[str]) -> int:
    process.expect_only_ir()
    parser = _parser()
    args = parser.parse_args(argv)
    options.refuse_overwrite(parser, args.file, args.output)
    if args.list_passes:
        for name, load in sorted(pipelines.available_passes().items()):
            print(f"{name:24}{(load().__doc__ or '').strip().partition(chr(10))[0]}")
        return 0
    session = _Session(args, pipelines.parse_passes(args.pass_pipeline))
    unit = Unit.read(args.file, options.compile_options(args), args.language)
    texts: list[str] = []
    status = 0
    for start, end in ir.chunks(unit.source) if args.split_input_file else [(0, len(unit.source.text))]:
        messages: list[Diagnostic] = []
        read = partial(_read, unit, start, end, args.entry, messages.append)
        try:
            with unit.excerpts():
                text = with_deep_stack(partial(session.process, read, unit.source.name))
        except SutraError as error:
            messages += error.diagnostics
            text = None
        if args.verify_diagnostics:
            messages = expectations.mismatches(unit.source, start, end, messages)
        shell.report(*messages)
        if any(message.severity == "error" for message in messages):
            status = shell.FAILED
        if text is not None:
            texts.append(text)
            if args.output == "-":
                sys.stdout.write(("// -----\n" if len(texts) > 1 else "") + text)
    if args.output != "-" and not status:
        shell.write_output(args.output, "// -----\n".join(texts))
    if args.timing:
        shell.report(session.timing())
    return status


def _read(unit: Unit, start: int, end: int, entry: str | None, warn: Callable[[Diagnostic], None]) -> ModuleOp:
    if unit.language == IR_LANGUAGE:
        return unit.parse_ir(start, end, entry=entry)
    module = unit.part(start, end).to_ir(warn, entry=entry)
    ir.verify(module)
    return module


class _Session:
    """Runs the pipeline on each module, verifying after every pass."""

    def __init__(self, args: argparse.Namespace, passes: list[ModulePass]) -> None:
        self._passes = passes
        self._dump = args.print_ir_after_all
        self._print = partial(ir.to_text, debuginfo=args.print_debuginfo, generic=args.print_op_generic)
        self._seconds: dict[str, float] = defaultdict(float)

    def process(self, read: Callable[[], ModuleOp], file: str) -> str:
        with self._timed("(read)"):
            module = read()
        context = new_context()
        for step in self._steps(module):
            with self._timed(step.name):
                try:
                    step.apply(context, module)
                except DiagnosticException as error:  # how xdsl's passes and plugins refuse
                    raise CompileError(f"{step.name}: {ir.first_line(error)}", Location(file)) from None
            if self._dump:
                shell.report(f"// IR after {step.name}\n{self._print(module)}")
            with self._timed("(verify)"):
                try:
                    ir.verify(module)
                except CompileError as error:
                    message = f"the IR is not valid after '{step.name}': {error.message}"
                    raise CompileError(message, error.location) from None
        with self._timed("(print)"):
            return self._print(module)

    def _steps(self, module: ModuleOp) -> Iterator[ModulePass]:
        """The passes, with `sutra-lower` spelled out so that each of its steps is timed and shown."""
        for step in self._passes:
            if step.name == "sutra-lower":
                from sutra.passes.pipeline import default_pipeline

                yield from default_pipeline(program.get_options(module))
            else:
                yield step

    @contextmanager
    def _timed(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        try:
            yield
        finally:
            self._seconds[name] += time.perf_counter() - start

    def timing(self) -> str:
        total = sum(self._seconds.values())
        rows = [*self._seconds.items(), ("total", total)]
        return "\n".join(f"{seconds * 1000:10.1f} ms {seconds / total:7.1%}  {name}" for name, seconds in rows)
