"""Pass pipelines written as text, with our passes and those of the `sutra.passes` entry point group."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from importlib.metadata import entry_points

from xdsl.passes import ModulePass
from xdsl.utils.arg_spec import parse_pipeline
from xdsl.utils.exceptions import ArgSpecParseError

from sutra.base.diagnostics import CompileError, did_you_mean
from sutra.driver.ir import first_line

_QUOTED = r'"(?:[^"\\]|\\.)*"'


def available_passes() -> dict[str, Callable[[], type[ModulePass]]]:
    """Every pass by name. A plugin that cannot be used is left out, with a warning."""
    from sutra.passes.registry import PASSES

    passes = dict(PASSES)
    for point in entry_points(group="sutra.passes"):
        try:
            if point.name in passes:
                raise ValueError("another pass has that name")
            found = point.load()
            if not (isinstance(found, type) and issubclass(found, ModulePass)):
                raise TypeError("it is not a subclass of xdsl's ModulePass")
        except Exception as error:  # someone else's code may raise anything
            warnings.warn(f"the pass plugin '{point.name}' ({point.value}) is left out: {error}", stacklevel=1)
        else:
            passes[point.name] = _constant(found)
    return passes


def _constant(found: type[ModulePass]) -> Callable[[], type[ModulePass]]:
    return lambda: found


def parse_passes(text: str) -> list[ModulePass]:
    """The passes of `builtin.module(a, b{option=1})`, or of the bare list."""
    text = text.strip()
    if wrapped := re.fullmatch(r"builtin\.module\s*\((.*)\)", text, re.DOTALL):
        text = wrapped[1].strip()
    if not text:
        return []
    if re.search(r"[()]", re.sub(_QUOTED, "", text)):
        raise CompileError("a pipeline cannot be nested: write 'builtin.module(a,b)' or 'a,b'")
    text = re.sub(rf"({_QUOTED})|\s*,\s*", lambda match: match[1] or ",", text)
    try:
        specs = list(parse_pipeline(text))
    except ArgSpecParseError as error:
        raise CompileError(
            f"cannot read the pipeline '{text}': {str(error).strip().splitlines()[-1].strip()}"
        ) from None
    known = available_passes()
    passes = []
    for spec in specs:
        if spec.name not in known:
            hint = did_you_mean(spec.name, known) or "; --list-passes shows them all"
            raise CompileError(f"unknown pass '{spec.name}'{hint}")
        try:
            passes.append(known[spec.name]().from_pass_spec(spec))
        except ValueError as error:
            raise CompileError(f"bad options for the pass '{spec.name}': {first_line(error)}") from None
    return passes
