"""`sutra repl`: declarations persist, and an expression prints its value."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress

from sutra.base.diagnostics import SutraError
from sutra.cli import options, shell
from sutra.editor.session import Session, is_complete

_EXAMPLES = """\
  sutra repl
  echo 'similarity("cat", "dog")' | sutra repl
"""
_GREETING = "Declare things, or type an expression. :source prints the program so far, and :quit or Ctrl-D ends."


def main(argv: Sequence[str]) -> int:
    parser = options.new_parser("sutra repl", "Write a .su program line by line.", _EXAMPLES)
    options.add_model_options(parser)
    options.add_compile_options(parser)
    options.add_run_options(parser)
    args = parser.parse_args(argv)
    session, has_failed = Session(options.compile_options(args), options.settings(args)), False
    if is_terminal := sys.stdin.isatty():
        with suppress(ImportError):  # Importing it gives `input` its history. Windows has its own.
            importlib.import_module("readline")
        shell.report(_GREETING)
    for entry in _entries(is_terminal):
        try:
            if entry.strip() == ":quit":
                break
            if (shown := session.text.strip("\n") if entry.strip() == ":source" else session.enter(entry)) is not None:
                shell.write_lines([shown])
        except SutraError as error:
            shell.report(error)
            has_failed = True
        except KeyboardInterrupt:
            if not is_terminal:
                raise
            shell.report("interrupted")
    return shell.FAILED if has_failed and not is_terminal else 0


def _entries(is_terminal: bool) -> Iterator[str]:
    text = ""
    while True:
        try:
            text += input(("... " if text else ">>> ") if is_terminal else "").removeprefix("\ufeff") + "\n"
        except EOFError:
            yield from filter(str.strip, [text])
            return
        except KeyboardInterrupt:
            if not is_terminal:
                raise
            text = ""
            shell.report("")
            continue
        if text.lstrip().startswith(":") or is_complete(text):
            yield text
            text = ""
