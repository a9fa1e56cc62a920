"""The `FILE|DIR` of a command line, and its `--entry`."""

from __future__ import annotations

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING

from sutra.cli import options
from sutra.driver.calls import Function, Runner
from sutra.driver.unit import Unit

if TYPE_CHECKING:
    from xdsl.dialects.builtin import ModuleOp


def open_function(parser: argparse.ArgumentParser, args: argparse.Namespace) -> Function:
    """The entry of a source file or of a build, ready to call."""
    interpret = getattr(args, "interpret", False)
    if os.path.isdir(args.file):
        if interpret:
            parser.error("--interpret needs a source file, not a build")
        return _from_build(parser, args)
    settings = options.settings(args)
    unit = Unit.read(args.file, options.compile_options(args), args.language)

    def make(module: ModuleOp) -> Runner:
        if interpret:
            from sutra.driver.interpreted import Interpreted

            return Interpreted(unit, module, settings)
        from sutra.driver.executable import Executable

        return Executable.build(unit, module, settings)

    return Function(unit, args.entry, make, settings)


def _from_build(parser: argparse.ArgumentParser, args: argparse.Namespace) -> Function:
    from sutra.driver.executable import Executable
    from sutra.substrates import MODELS

    built = Executable.load(Path(args.file), options.settings(args))
    for name, value in options.compile_options(args).items():
        if name == "embedding" and value in MODELS:
            value = MODELS[value][0]
        if value != getattr(built.options, name):
            flag = "-O0" if name == "optimize" else f"--{name.replace('_', '-')}"
            parser.error(f"{flag} cannot change a finished build; give it to 'sutra build'")
    return built.function(args.entry)
