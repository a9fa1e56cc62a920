"""`sutra-translate`: print a program as PyTorch, as `vsa` IR, as LLVM IR, as a graph, or as a plugin does."""

from __future__ import annotations

import argparse
import io
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from xdsl.utils.target import Target

from sutra.backends.targets import TARGETS, SourceContext, TorchTarget
from sutra.base import process
from sutra.base.diagnostics import CompileError, Location
from sutra.base.limits import with_deep_stack
from sutra.cli import options, shell
from sutra.dialects.verification import first_line, refusals
from sutra.driver.pipelines import read_spec
from sutra.driver.unit import Unit

_EXAMPLES = """\
  sutra-translate record.su --emit=vsa
  sutra-translate sieve.rs --emit=llvm                     the kernels, with their runtime
  sutra-opt record.su -p inline | sutra-translate --emit=torch
  sutra-translate record.su --emit=torch -o record.py      writes record.sdb too
  sutra-opt record.su -p sutra-lower | sutra-translate --emit=dot | dot -Tsvg -o record.svg
"""


def main(argv: Sequence[str] | None = None) -> int:
    return shell.start(_run, argv)


def _parser() -> argparse.ArgumentParser:
    description = "Translate a source file, or IR at any stage, lowering what is left."
    parser = options.new_parser("sutra-translate", description, _EXAMPLES)
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", default="-", help="source, or IR in .mlir (default: IR on standard input)")
    add("--emit", metavar="TARGET", default="torch", help=f"one of {', '.join(TARGETS.names())} (default: torch)")
    add("-o", "--output", metavar="OUT", default="-", help="write here; for torch, x.py gets its x.sdb beside it")
    add("--entry", metavar="NAME", help="the entry function (default: main)")
    options.add_force_option(parser)
    options.add_model_options(parser)
    options.add_compile_options(parser)
    return parser


def _run(argv: Sequence[str]) -> int:
    process.expect_only_ir()
    parser = _parser()
    args = parser.parse_args(argv)
    options.refuse_overwrite(parser, args.file, args.output)
    target = _target(parser, args.emit)
    settings = options.settings(args)
    unit = Unit.read(args.file, options.compile_options(args), args.language)
    if isinstance(target, TorchTarget) and args.output.endswith(".py"):
        from sutra.driver.executable import Executable

        built = Executable.build(unit, unit.to_ir(settings.warn, entry=args.entry), settings)
        built.save(Path(args.output), args.force)
        return 0
    module = unit.as_written(settings.warn, entry=args.entry)
    output = io.StringIO()
    with unit.excerpts(), refusals(target.name, Location(unit.source.name)):
        with_deep_stack(partial(target.emit, SourceContext.of(unit.source), module, output))
    shell.write_output(args.output, output.getvalue())
    return 0


def _target(parser: argparse.ArgumentParser, text: str) -> Target:
    """The target of `name`, or of `name{option=1}`."""
    try:
        spec = read_spec(text)
    except CompileError as error:
        parser.error(f"argument --emit: {error.message}")
    if spec.name not in (known := TARGETS.names()):
        parser.error(f"argument --emit: invalid choice: '{spec.name}' (choose from {', '.join(known)})")
    try:
        return TARGETS.load(spec.name).from_spec(spec)
    except ValueError as error:
        parser.error(f"bad options for the target '{spec.name}': {first_line(error)}")
