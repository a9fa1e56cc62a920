"""The `sutra` command. Each subcommand is a module here with `main(argv) -> int`, imported only when it runs."""

from __future__ import annotations

import argparse
import importlib
from collections.abc import Sequence

import sutra
from sutra.base.diagnostics import did_you_mean
from sutra.cli import shell

_COMMANDS = {
    "run": "compile a program, or load a build, and print its result",
    "check": "report errors and warnings without running anything",
    "build": "write a PyTorch module and its constants to a folder",
    "train": "fit a program's trainables to a table, and write the result as source",
    "eval": "print a program's accuracy on a table, and its most confused classes",
    "calibrate": "set a constant, such as a threshold, from validation data",
    "export": "write a function of a build as ONNX, which needs no torch, or as a torch.export archive",
    "serve": "answer HTTP requests with the functions of a build",
    "repl": "declare things and evaluate expressions, line by line",
    "lsp": "serve an editor over the Language Server Protocol",
}


def main(argv: Sequence[str] | None = None) -> int:
    return shell.start(_dispatch, argv)


def _dispatch(argv: Sequence[str]) -> int:
    if argv and argv[0] in _COMMANDS:
        status: int = importlib.import_module(f"{__name__}.{argv[0]}").main(argv[1:])
        return status
    commands = "".join(f"  {name:11}{summary}\n" for name, summary in _COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="sutra",
        usage="sutra COMMAND ...",
        description=f"Compile programs over frozen embeddings to PyTorch.\n\ncommands:\n{commands}",
        epilog="'sutra COMMAND --help' explains a command. sutra-opt and sutra-translate work on the IR.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="store_true", help="print the version and stop")
    if parser.parse_known_args(argv[:1])[0].version:
        print(f"sutra {sutra.__version__}")
        return 0
    choices = f"; choose one of {', '.join(_COMMANDS)}"
    if not argv:
        parser.error(f"a command is needed{choices}")
    parser.error(f"unknown command '{argv[0]}'{did_you_mean(argv[0], _COMMANDS) or choices}")
