"""`%%sutra`, for IPython and Jupyter. `%load_ext sutra` adds it."""

from __future__ import annotations

import argparse
import shlex
import shutil
import subprocess
from typing import Any

import sutra
from sutra.base.diagnostics import SutraError
from sutra.base.options import BINDINGS
from sutra.driver.settings import BACKENDS


class Graph:
    """A picture where Graphviz is installed, and else the text that it would draw."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __repr__(self) -> str:
        return self.text

    def _repr_svg_(self) -> str | None:
        if not (dot := shutil.which("dot")):
            return None
        return subprocess.run([dot, "-Tsvg"], input=self.text, capture_output=True, encoding="utf-8", check=True).stdout


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="%%sutra", description="Compile the cell into a variable.")
    add = parser.add_argument
    add("name", nargs="?", default="program", help="the variable that gets the sutra.Program (default: program)")
    add("--dot", action="store_true", help="show the program's graph")
    add("--language", default="su", metavar="EXT")
    add("--entry", metavar="NAME")
    add("--embedding", metavar="MODEL")
    add("--binding", choices=BINDINGS)
    add("--backend", choices=BACKENDS)
    add("--dim", type=int)
    add("--seed", type=int)
    return parser


def register(shell: Any) -> None:
    from IPython.core.error import UsageError

    def cell_magic(line: str, cell: str) -> Graph | None:
        """%%sutra [NAME] [--dot] [--language EXT] [options]: compile the cell, and put the program in NAME."""
        try:
            keywords = vars(_parser().parse_args(shlex.split(line)))
        except SystemExit:  # It has printed why.
            return None
        name, shows, language = (keywords.pop(key) for key in ("name", "dot", "language"))
        if not name.isidentifier():
            raise UsageError(f"{name!r} cannot be the name of a variable")
        try:
            # The magic's own line counts too.
            program = sutra.compile_source(f"\n{cell}", language, name="<cell>", **keywords)
        except SutraError as error:
            raise UsageError(f"\n{error}") from None  # IPython shows it with no traceback.
        shell.user_ns[name] = program
        return Graph(program.dot()) if shows else None

    shell.register_magic_function(cell_magic, "cell", "sutra")
