"""The `FILE|DIR` of a command line, and its `--entry`."""

from __future__ import annotations

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING

from sutra.cli import options
from sutra.driver.calls import Function
from sutra.driver.compiled import Compiled
from sutra.driver.settings import Settings
from sutra.driver.unit import Unit

if TYPE_CHECKING:
    from sutra.driver.executable import Executable


def open_function(parser: argparse.ArgumentParser, args: argparse.Namespace, as_module: bool = True) -> Function:
    """The entry of a source file or of a build, ready to call. With `as_module`, its runners are PyTorch builds."""
    settings = options.settings(args)
    if os.path.isdir(args.file):
        if settings.backend == "interpreter":
            parser.error("--interpret needs a source file, not a build")
        built = _load(parser, args, settings)
        return (built if as_module else Compiled.of(built)).function(args.entry)
    compiled = Compiled(Unit.read(args.file, options.compile_options(args), args.language), settings)
    return (
        Function(compiled.unit, args.entry, compiled.tensors, settings) if as_module else compiled.function(args.entry)
    )


def _load(parser: argparse.ArgumentParser, args: argparse.Namespace, settings: Settings) -> Executable:
    from sutra.driver.executable import Executable
    from sutra.substrates import MODELS

    built = Executable.load(Path(args.file), settings)
    for name, value in options.compile_options(args).items():
        if name == "embedding" and value in MODELS:
            value = MODELS[value][0]
        if value != getattr(built.options, name) and name != "separator":  # That one is also for --data.
            flag = "-O0" if name == "optimize" else f"--{name.replace('_', '-')}"
            parser.error(f"{flag} cannot change a finished build; give it to 'sutra build'")
    return built
