"""Finds a language's frontend by file extension, through the `sutra.frontends` entry point group."""

from __future__ import annotations

from functools import cache
from importlib.metadata import EntryPoint, entry_points

from sutra.frontends.core.frontend import Frontend

from sutra.base.diagnostics import CompileError, Location


@cache
def _entry_points() -> dict[str, EntryPoint]:
    return {point.name.lower(): point for point in entry_points(group="sutra.frontends")}


def extensions() -> list[str]:
    return sorted(_entry_points())


def frontend_for(extension: str, location: Location | None = None) -> Frontend:
    """Only the frontend that is asked for is imported, so a broken plugin breaks no other language."""
    point = _entry_points().get(extension.removeprefix(".").lower())
    if point is None:
        known = ", ".join(f".{name}" for name in extensions())
        raise CompileError(f"there is no frontend for '.{extension.removeprefix('.')}'; there are {known}", location)
    try:
        frontend = point.load()()
    except CompileError:
        raise
    except Exception as error:  # a plugin can raise anything
        raise CompileError(f"the frontend {point.value} failed to load: {error!r}", location) from None
    if not isinstance(frontend, Frontend):
        raise CompileError(f"{point.value} is not a subclass of Frontend", location)
    return frontend
