"""`sutra check`: compile as far as `tensor_op`, with no model and no torch, and report what is wrong."""

from __future__ import annotations

import argparse
import json
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sutra.base.diagnostics import Diagnostic, SutraError
from sutra.cli import options, shell
from sutra.driver.unit import Unit

_IMPORTS_LANG = re.compile(rb"^(from|import) sutra\.lang\b", re.MULTILINE)
_EXAMPLES = """\
  sutra check examples
  sutra check --json --language su - < unsaved.su
"""


def main(argv: Sequence[str]) -> int:
    parser = options.new_parser("sutra check", "Report errors and warnings without running anything.", _EXAMPLES)
    parser.add_argument(
        "files", metavar="FILE", nargs="+", help="source files, folders of them, or - for standard input"
    )
    parser.add_argument("--entry", metavar="NAME", help="a function that must be there and must compile")
    parser.add_argument("--json", action="store_true", help="print the messages as one JSON array, for editors")
    options.add_compile_options(parser)
    args = parser.parse_intermixed_args(argv)
    _try_plugins()
    found, seen = [], set[Diagnostic]()
    for file in (file for given in args.files for file in _sources(given, parser)):
        messages = [message for message in _check(file, args) if message not in seen]  # An import's would repeat.
        seen.update(messages)
        if not args.json:
            shell.report(*messages)
        found += [_to_json(message, file) for message in messages]
    if args.json:
        print(json.dumps(found, indent=2))
    return shell.FAILED if any(message["severity"] == "error" for message in found) else 0


def _sources(given: str, parser: argparse.ArgumentParser) -> list[str]:
    """Of a folder: the `.su` files at any depth, and the Python files that import `sutra.lang`."""
    if not os.path.isdir(given):
        return [given]
    found = []
    for folder, inner, names in os.walk(given):
        inner[:] = sorted(name for name in inner if name[0] != "." and not Path(folder, name, "pyvenv.cfg").exists())
        for path in sorted(Path(folder, name) for name in names):
            if path.suffix.lower() == ".su" or (
                path.suffix == ".py" and path.is_file() and _IMPORTS_LANG.search(path.read_bytes())
            ):
                found.append(str(path))
    if not found:
        parser.error(f"'{given}' holds no .su file, and no Python that imports sutra.lang; name the files")
    return found


def _try_plugins() -> None:
    """Warn of each that is broken or clashes. Other commands import only those that the program needs."""
    from sutra.dialects import PLUGIN_DIALECTS
    from sutra.frontends.registry import FRONTENDS
    from sutra.passes.lower_plugins import LOWERINGS

    for registry in (FRONTENDS, PLUGIN_DIALECTS, LOWERINGS):
        registry.try_all()


def _check(file: str, args: argparse.Namespace) -> list[Diagnostic]:
    messages: list[Diagnostic] = []
    try:
        unit = Unit.read(file, options.compile_options(args), args.language)
        unit.lower(unit.to_ir(messages.append, entry=args.entry))
    except SutraError as error:
        messages += error.diagnostics
    return sorted(dict.fromkeys(messages), key=lambda d: (d.location.line, d.location.column) if d.location else (0, 0))


def _to_json(diagnostic: Diagnostic, file: str) -> dict[str, Any]:
    place = diagnostic.location
    return {
        "file": place.file if place else file,
        "line": place.line if place else 0,
        "column": place.column if place else 0,
        "severity": diagnostic.severity,
        "message": diagnostic.message,
    }
