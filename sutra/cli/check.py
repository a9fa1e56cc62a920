"""`sutra check`: compile as far as `tensor_op`, with no model and no torch, and report what is wrong."""

from __future__ import annotations

import argparse
import json
from collections.abc import Sequence
from typing import Any

from sutra.base.diagnostics import Diagnostic, SutraError
from sutra.cli import options, shell
from sutra.driver.unit import Unit

_EXAMPLES = """\
  sutra check examples/*.su
  sutra check --json --language su - < unsaved.su
"""


def main(argv: Sequence[str]) -> int:
    parser = options.new_parser("sutra check", "Report errors and warnings without running anything.", _EXAMPLES)
    parser.add_argument("files", metavar="FILE", nargs="+", help="source files, or - for standard input")
    parser.add_argument("--entry", metavar="NAME", help="a function that must be there and must compile")
    parser.add_argument("--json", action="store_true", help="print the messages as one JSON array, for editors")
    options.add_compile_options(parser)
    args = parser.parse_intermixed_args(argv)
    _try_plugins()
    found = []
    for file in args.files:
        messages = _check(file, args)
        if not args.json:
            shell.report(*messages)
        found += [_to_json(message, file) for message in messages]
    if args.json:
        print(json.dumps(found, indent=2))
    return shell.FAILED if any(message["severity"] == "error" for message in found) else 0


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
