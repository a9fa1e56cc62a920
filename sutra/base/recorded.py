"""Compile options that a source file carries, on a line such as `// @options: {"dim": 64, "seed": 3}`.

`sutra train` writes the line, since trained weights hold only under the options that they were trained with.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from sutra.base.diagnostics import CompileError
from sutra.base.options import Options
from sutra.base.source import SourceFile
from sutra.base.trained import marked_line


def options_line(options: Mapping[str, Any]) -> str:
    """Without what starts the comment."""
    return f"@options: {json.dumps({name: value for name, value in options.items() if value is not None})}"


def overridden(recorded: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """`recorded`, with what the user gave. A revision is that of one model, so it goes when a model is given."""
    return {name: value for name, value in recorded.items() if name != "revision" or "embedding" not in given} | dict(
        given
    )


def recorded_options(source: SourceFile) -> dict[str, Any]:
    """What the source's `@options` line sets."""
    if (found := marked_line(source, "options")) is None:
        return {}
    place = source.location(found.start())
    try:
        options = json.loads(found[1])
    except (ValueError, RecursionError):
        options = None
    kinds = {"embedding": str, "binding": str, "optimize": bool}
    if not isinstance(options, dict) or any(type(v) is not kinds.get(name, type(v)) for name, v in options.items()):
        raise CompileError("""expected a JSON object of options, as in '@options: {"seed": 3}'""", place)
    try:
        Options().updated(**options)
    except CompileError as error:
        raise CompileError(error.message, place) from None
    return options
