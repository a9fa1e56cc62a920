"""`sutra-translate`: print a program as PyTorch, as `vsa` IR, as LLVM IR or as a graph."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from sutra.backends import torch as emit
from sutra.backends.dot import emit_dot
from sutra.backends.signatures import require_vsa
from sutra.base import process
from sutra.base.limits import with_deep_stack
from sutra.cli import options, shell
from sutra.driver import ir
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
    add("--emit", choices=("torch", "vsa", "llvm", "dot"), default="torch", help="what to print (default: torch)")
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
    settings = options.settings(args)
    unit = Unit.read(args.file, options.compile_options(args), args.language)
    module = unit.to_ir(settings.warn, entry=args.entry)
    if args.emit == "torch" and args.output.endswith(".py"):
        from sutra.driver.executable import Executable

        Executable.build(unit, module, settings).save(Path(args.output), args.force)
        return 0
    with unit.excerpts():
        if args.emit == "torch":
            text = with_deep_stack(partial(emit.emit_torch, unit.lower(module), source=unit.source))
        elif args.emit == "llvm":
            from sutra.backends.native.compiling import emit_llvm

            text = with_deep_stack(partial(emit_llvm, module))
        elif args.emit == "dot":
            text = with_deep_stack(partial(emit_dot, module))
        else:
            with_deep_stack(partial(require_vsa, module, "--emit=vsa"))
            text = with_deep_stack(partial(ir.to_text, module))
    shell.write_output(args.output, text)
    return 0
