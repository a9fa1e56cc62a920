"""`sutra-opt`: run passes on IR, or on a source file's IR, and print the result."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from xdsl.dialects.builtin import ModuleOp

from sutra.base import process
from sutra.base.diagnostics import Diagnostic, Location, SutraError
from sutra.base.docstrings import summary
from sutra.base.limits import with_deep_stack
from sutra.cli import expectations, options, shell
from sutra.dialects import DIALECTS, PLUGIN_DIALECTS, new_context
from sutra.driver import ir, pipelines
from sutra.driver.pass_manager import Dumps, PassManager, Timer, spelled_out
from sutra.driver.unit import IR_LANGUAGE, Unit

_EXAMPLES = """\
  sutra-opt record.su                          the vsa dialect, as the frontend makes it
  sutra-opt record.su -p sutra-lower --print-ir-after-change
  sutra-opt test.mlir --pass-pipeline='builtin.module(inline,func.func(cse))'
  sutra-opt test.mlir --inline=small=4 --cse
  sutra-opt invalid.mlir --split-input-file --verify-diagnostics
"""
_SEPARATOR = "// -----\n"


def main(argv: Sequence[str] | None = None) -> int:
    return shell.start(_run, argv)


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("sutra-opt", "Run passes on IR or on a source file, and print the IR.", _EXAMPLES)
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", default="-", help="source, or IR in .mlir (default: IR on standard input)")
    passes = "'a,b' or 'builtin.module(a,func.func(b))'; several run in turn, and --a is the same as -p a"
    add("-p", "--pass-pipeline", metavar="PASSES", action="append", default=[], help=passes)
    add("-o", "--output", metavar="OUT", default="-", help="write the IR here (default: standard output)")
    add("--entry", metavar="NAME", help="the entry function (default: main)")
    add("--split-input-file", action="store_true", help="treat each part between '// -----' lines on its own")
    add("--verify-diagnostics", action="store_true", help="check messages against the 'expected-error' comments")
    add("--allow-unregistered-dialect", action="store_true", help="take ops of unknown dialects, in generic syntax")
    add("--print-debuginfo", action="store_true", help="print each op's source location")
    add("--print-op-generic", action="store_true", help="print ops in MLIR's generic syntax")
    add("--list-passes", action="store_true", help="list the passes with their options, and stop")
    add("--show-dialects", action="store_true", help="list the dialects and stop")
    add = parser.add_argument_group("printed to standard error").add_argument
    for when in ("before", "after"):
        add(f"--print-ir-{when}", metavar="PASSES", action="append", default=[], help=f"the IR {when} these passes")
        add(f"--print-ir-{when}-all", action="store_true", help=f"the IR {when} each pass")
    add("--print-ir-after-change", action="store_true", help="the IR after a pass, only if that changed it")
    add("--dump-pass-pipeline", action="store_true", help="the passes that will run")
    add("--timing", action="store_true", help="the time of each pass")
    options.add_compile_options(parser)
    return parser


def _respelled(word: str, parser: argparse.ArgumentParser, passes: pipelines.KnownPasses) -> str:
    """Our flag for one as `mlir-opt` also takes it: with one dash, with `mlir-` before it, or as a pass's name."""
    name, equals, value = word.lstrip("-").partition("=")
    if not word.startswith("-") or not name:
        return word
    if (flag := f"--{name.removeprefix('mlir-')}") in parser._option_string_actions:
        return f"{flag}{equals}{value}"
    if name in passes:
        return f"--pass-pipeline={name}{{{value}}}"
    return word


def _run(argv: Sequence[str]) -> int:
    process.expect_only_ir()
    parser, passes = _parser(), pipelines.available_passes()
    end = argv.index("--") if "--" in argv else len(argv)
    args = parser.parse_args([*(_respelled(word, parser, passes) for word in argv[:end]), *argv[end:]])
    options.refuse_overwrite(parser, args.file, args.output)
    if args.list_passes:
        shell.write_lines(_pass_list(passes))
        return 0
    if args.show_dialects:
        print(f"Available Dialects: {','.join(sorted([*DIALECTS, *PLUGIN_DIALECTS.try_all()]))}")
        return 0
    steps = [step for text in args.pass_pipeline for step in pipelines.parse_steps(text, passes)]
    context = new_context()
    context.allow_unregistered = args.allow_unregistered_dialect
    manager = PassManager(context, _dumps(args, passes), Timer())
    unit = Unit.read(args.file, options.compile_options(args), args.language)
    status = _process_parts(unit, args, partial(_process, unit, args, manager, steps))
    if args.timing:
        shell.report(manager.timer)
    return status


def _pass_list(passes: pipelines.KnownPasses) -> Iterator[str]:
    for name, load in sorted(passes.items()):
        yield f"{name:23} {summary(load())}"
        for option in pipelines.options_of(load()):
            default = f"(default: {option.default})" if option.default else ""
            yield f"  {f'{option.name}=<{option.type}>':23} {' '.join([*option.doc.split(), default])}".rstrip()


def _dumps(args: argparse.Namespace, passes: pipelines.KnownPasses) -> Dumps:
    def names(lists: list[str]) -> list[str]:
        return [pipelines.find_pass(name.strip(), passes).name for text in lists for name in text.split(",")]

    return Dumps(
        partial(ir.to_text, debuginfo=args.print_debuginfo, generic=args.print_op_generic),
        shell.report,
        before=names(args.print_ir_before),
        after=names(args.print_ir_after),
        before_all=args.print_ir_before_all,
        after_all=args.print_ir_after_all or (args.print_ir_after_change and not args.print_ir_after),
        only_changed=args.print_ir_after_change,
    )


_Warn = Callable[[Diagnostic], None]


def _process_parts(unit: Unit, args: argparse.Namespace, work: Callable[[int, int, _Warn], str]) -> int:
    """Gives the exit status. An error in one part does not stop the rest."""
    texts: list[str] = []
    status = 0
    for start, end in ir.chunks(unit.source) if args.split_input_file else [(0, len(unit.source.text))]:
        messages: list[Diagnostic] = []
        try:
            with unit.excerpts():
                text = with_deep_stack(partial(work, start, end, messages.append))
        except SutraError as error:
            messages += [_placed(message, unit) for message in error.diagnostics]
            text = None
        if args.verify_diagnostics:
            messages = expectations.mismatches(unit.source, start, end, messages)
        shell.report(*messages)
        if any(message.severity == "error" for message in messages):
            status = shell.FAILED
        if text is not None:
            if args.output == "-":
                sys.stdout.write(_SEPARATOR + text if texts else text)
            texts.append(text)
    if args.output != "-" and not status:
        shell.write_output(args.output, _SEPARATOR.join(texts))
    return status


def _placed(message: Diagnostic, unit: Unit) -> Diagnostic:
    return Diagnostic(message.severity, message.message, message.location or Location(unit.source.name))


def _process(
    unit: Unit,
    args: argparse.Namespace,
    manager: PassManager,
    steps: Sequence[pipelines.Step],
    start: int,
    end: int,
    warn: _Warn,
) -> str:
    with manager.timer("(read)"):
        module = _read(unit, args, start, end, warn)
    if args.dump_pass_pipeline:
        shell.report(spelled_out(steps, module))
    manager.run(steps, module)
    with manager.timer("(print)"):
        return manager.dumps.to_text(module)


def _read(unit: Unit, args: argparse.Namespace, start: int, end: int, warn: _Warn) -> ModuleOp:
    if unit.language == IR_LANGUAGE:
        return unit.parse_ir(start, end, entry=args.entry, allow_unregistered=args.allow_unregistered_dialect)
    module = unit.part(start, end).as_written(warn, entry=args.entry)
    ir.verify(module)
    return module
